//! The user's own limits, tested in physical units.

use super::{Checker, Flight, TOLERANCE};
use crate::astro::{AU_KM, Vec3};
use crate::error::grouped;
use crate::mission::{Event, Limit};

/// A value is at its bound within this many tolerances.
const TOUCH: f64 = 20.0;

/// A measured value, and the words for it.
struct Reading<'a> {
    value: f64,
    bounds: [f64; 2],
    tolerance: f64,
    /// Comes before the value.
    verb: &'a str,
    unit: &'a str,
    field: String,
}

impl Reading<'_> {
    fn fault(&self) -> Option<String> {
        let Self { value, bounds: [min, max], tolerance, verb, unit, ref field } = *self;
        let (excess, side, key) =
            if value < min { (min - value, "below", "min") } else { (value - max, "above", "max") };
        let key = if min == max { String::new() } else { format!(".{key}") };
        (excess > tolerance).then(|| {
            format!(
                "{verb} {} {unit}, which is {} {unit} {side} `{field}{key}`",
                grouped(value),
                grouped(excess)
            )
        })
    }

    fn record(&self, flight: &mut Flight) {
        flight.faults.extend(self.fault());
        let is_at = |bound: f64| (self.value - bound).abs() <= TOUCH * self.tolerance;
        let sides = self.bounds.into_iter().zip(["min", "max"]).filter(|(bound, _)| is_at(*bound));
        flight.touched.extend(sides.map(|(_, key)| format!("{}.{key}", self.field)));
    }
}

/// The same angle, within half a turn of the middle of some bounds.
fn near([min, max]: [f64; 2], degrees: f64) -> f64 {
    degrees - 360.0 * ((degrees - 0.5 * (min + max)) / 360.0).round()
}

impl Checker<'_> {
    /// A flyby's hyperbola has an eccentricity of 1 + r v^2 / mu, the cosecant of half its turn.
    pub(super) fn test_flyby(
        &mut self,
        index: usize,
        [before, after]: [Vec3; 2],
        tolerance_km_s: f64,
        event: &mut Event,
    ) {
        let stop = &self.mission.nodes[index];
        let Some(globe) = stop.globe() else { return };
        let (turn, speed) = (before.cross(&after).norm().atan2(before.dot(&after)), before.norm());
        let altitude = |turn: f64| {
            globe.mu_km3_s2 / (speed * speed) * ((0.5 * turn).sin().recip() - 1.0) - globe.radius_km
        };
        event.turn_deg = Some(turn.to_degrees());
        event.altitude_km = Some(altitude(turn)).filter(|km| *km < 1e12);
        if let Some(value) = event.altitude_km {
            let tolerance = (altitude(turn) - altitude(turn + tolerance_km_s / speed)).abs()
                + TOLERANCE * globe.radius_km;
            let (verb, field) =
                (&format!("passes {} at", stop.name()), format!("nodes[{index}].altitude_km"));
            Reading { value, bounds: stop.altitude_km, tolerance, verb, unit: "km", field }
                .record(&mut self.flight);
        }
    }

    pub(super) fn test_limits(&mut self) {
        let (mission, flight) = (self.mission, &self.flight);
        let (events, slack_kg) = (&flight.events, 10.0 * TOLERANCE * self.trajectory.mass_kg);
        let mut readings = Vec::new();
        let mut read = |value, bounds, tolerance, verb, unit, field| {
            readings.push(Reading { value, bounds, tolerance, verb, unit, field })
        };
        for (index, (stop, event)) in mission.nodes.iter().zip(events).enumerate() {
            let field = |key: &str| format!("nodes[{index}].{key}");
            if let (Some(bounds), Some(angle)) = (stop.declination_deg, event.declination_deg) {
                read(
                    angle,
                    bounds,
                    1e-5,
                    "leaves at a declination of",
                    "degrees",
                    field("declination_deg"),
                );
            }
            let (date, stay) = (stop.date, stop.stay_days);
            read(event.jd_tdb, [date.min, date.max], 1e-6, "is there on day", "JD", field("date"));
            read(
                event.stay_days,
                [stay.min, stay.max],
                1e-6,
                "stays for",
                "days",
                field("stay_days"),
            );
            // The speed was tested on arrival, and is read here only to see what it touches.
            let [slowest, fastest] = stop.vinf_km_s;
            read(
                event.vinf_km_s.clamp(slowest, fastest),
                stop.vinf_km_s,
                1e-6,
                "",
                "",
                field("vinf_km_s"),
            );
            if let Some((corridor, at)) = stop.entry.zip(event.entry) {
                let [altitude, angle, latitude] =
                    corridor.aims.map(|span| Some([span.min, span.max]));
                let on_arc = |bounds: Option<[f64; 2]>, angle: f64| {
                    bounds.map_or(angle, |bounds| near(bounds, angle))
                };
                for (key, value, bounds, verb, unit) in [
                    ("altitude_km", at.altitude_km, altitude, "enters at an altitude of", "km"),
                    (
                        "flight_path_angle_deg",
                        at.flight_path_angle_deg,
                        angle,
                        "enters at an angle of",
                        "degrees",
                    ),
                    (
                        "latitude_deg",
                        at.latitude_deg,
                        latitude,
                        "can enter no nearer than a latitude of",
                        "degrees",
                    ),
                    (
                        "relative_speed_km_s",
                        at.relative_speed_km_s,
                        corridor.relative_speed_km_s,
                        "enters at",
                        "km/s",
                    ),
                    (
                        "azimuth_deg",
                        on_arc(corridor.azimuth_deg, at.azimuth_deg),
                        corridor.azimuth_deg,
                        "enters on a heading of",
                        "degrees",
                    ),
                    (
                        "longitude_deg",
                        on_arc(corridor.longitude_deg, at.longitude_deg),
                        corridor.longitude_deg,
                        "enters at a longitude of",
                        "degrees",
                    ),
                    (
                        "solar_phase_deg",
                        at.solar_phase_deg,
                        corridor.solar_phase_deg,
                        "enters at a solar phase of",
                        "degrees",
                    ),
                ] {
                    if let Some(bounds) = bounds {
                        read(
                            value,
                            bounds,
                            if unit == "km/s" { 1e-6 } else { 1e-4 },
                            verb,
                            unit,
                            field(key),
                        );
                    }
                }
            }
            if let Some(bounds) = stop.mass_kg {
                read(event.mass_kg, bounds, slack_kg, "arrives with", "kg", field("mass_kg"));
            }
            if let (Some(capture), Some(escape)) = (event.capture, event.escape) {
                read(
                    capture.days + escape.days,
                    [0.0, event.stay_days],
                    1e-5,
                    "spirals for",
                    "days",
                    field("stay_days"),
                );
            }
        }
        for (index, limit) in mission.limits.iter().enumerate() {
            let field = |key: &str| format!("constraints[{index}].{key}");
            match *limit {
                Limit::FlightTime { nodes: [from, to], days } => {
                    let taken = events[to].jd_tdb - events[from].jd_tdb - events[from].stay_days;
                    read(taken, days, 1e-6, "takes", "days", field("days"));
                }
                Limit::Propellant { nodes: [from, to], kg } => {
                    let dropped: f64 =
                        mission.nodes[from..to].iter().map(|stop| stop.drop_kg).sum();
                    read(
                        events[from].mass_kg - events[to].mass_kg - dropped,
                        kg,
                        slack_kg,
                        "burns",
                        "kg",
                        field("kg"),
                    );
                }
                Limit::Distance { nodes, ref body, km, is_in_au } => {
                    let (unit, size) = if is_in_au { ("au", AU_KM) } else { ("km", 1.0) };
                    let [nearest, farthest] =
                        self.distances_km(nodes, body.as_ref()).map(|km| km / size);
                    let [least, most] = km.map(|km| km / size);
                    // The smooth limit is only brought to within 1e-5, and always from the safe side.
                    let tolerance =
                        |value: f64, is_safe: bool| value * if is_safe { 1e-5 } else { TOLERANCE };
                    read(
                        nearest,
                        [least, f64::INFINITY],
                        tolerance(nearest, nearest > least),
                        "comes within",
                        unit,
                        field(unit),
                    );
                    read(
                        farthest,
                        [-1.0, most],
                        tolerance(farthest, farthest < most),
                        "goes as far as",
                        unit,
                        field(unit),
                    );
                }
            }
        }
        let mut faults = Vec::new();
        let capacity_kg = mission
            .spacecraft
            .launcher
            .as_ref()
            .map(|launcher| launcher.capacity_kg(events[0].vinf_km_s.powi(2)));
        if let Some(excess) =
            capacity_kg.map(|kg| self.trajectory.mass_kg - kg).filter(|excess| *excess > slack_kg)
        {
            faults.push(format!(
                "is {} kg more than `spacecraft.launcher` lifts at a V-infinity of {} km/s",
                grouped(excess),
                grouped(events[0].vinf_km_s)
            ));
        }
        readings.iter().for_each(|reading| reading.record(&mut self.flight));
        self.flight.faults.extend(faults);
    }
}
