//! The user's own limits, tested in physical units.

use super::{Checker, TOLERANCE};
use crate::astro::{AU_KM, Vec3};
use crate::error::grouped;
use crate::mission::{Event, Limit};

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
    fn fault(self) -> Option<String> {
        let Self { value, bounds: [min, max], tolerance, verb, unit, field } = self;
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
        let stop = &self.whole.stops[index];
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
            self.flight.faults.extend(
                Reading { value, bounds: stop.altitude_km, tolerance, verb, unit: "km", field }
                    .fault(),
            );
        }
    }

    pub(super) fn test_limits(&mut self) {
        let (whole, flight) = (self.whole, &self.flight);
        let (events, slack_kg) = (&flight.events, 10.0 * TOLERANCE * self.programme.mass_kg);
        let mut readings = Vec::new();
        let mut read = |value, bounds, tolerance, verb, unit, field| {
            readings.push(Reading { value, bounds, tolerance, verb, unit, field })
        };
        for (index, (stop, event)) in whole.stops.iter().zip(events).enumerate() {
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
        for (index, limit) in whole.limits.iter().enumerate() {
            let field = |key: &str| format!("constraints[{index}].{key}");
            match *limit {
                Limit::FlightTime { nodes: [from, to], days } => {
                    let taken = events[to].jd_tdb - events[from].jd_tdb - events[from].stay_days;
                    read(taken, days, 1e-6, "takes", "days", field("days"));
                }
                Limit::Propellant { nodes: [from, to], kg } => {
                    let dropped: f64 = whole.stops[from..to].iter().map(|stop| stop.drop_kg).sum();
                    read(
                        events[from].mass_kg - events[to].mass_kg - dropped,
                        kg,
                        slack_kg,
                        "burns",
                        "kg",
                        field("kg"),
                    );
                }
                Limit::Distance { least_km } => {
                    let [closest, least] =
                        [flight.check.closest_approach_km, least_km].map(|km| km / AU_KM);
                    read(
                        closest,
                        [least, f64::INFINITY],
                        TOLERANCE * least,
                        "comes within",
                        "au",
                        field("au"),
                    );
                }
            }
        }
        let mut faults: Vec<String> = readings.into_iter().filter_map(Reading::fault).collect();
        let capacity_kg = whole
            .craft
            .launcher
            .as_ref()
            .map(|launcher| launcher.capacity_kg(events[0].vinf_km_s.powi(2)));
        if let Some(excess) =
            capacity_kg.map(|kg| self.programme.mass_kg - kg).filter(|excess| *excess > slack_kg)
        {
            faults.push(format!(
                "is {} kg more than `spacecraft.launcher` lifts at a V-infinity of {} km/s",
                grouped(excess),
                grouped(events[0].vinf_km_s)
            ));
        }
        self.flight.faults.extend(faults);
    }
}
