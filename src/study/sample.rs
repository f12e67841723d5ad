//! The spacecraft at any instant of a flight, and the quantities that can be read off it.

use crate::astro::elements::Elements;
use crate::astro::rtn::Rtn;
use crate::astro::{State, Vec3};
use crate::mission::{CheckedMission, Leg, OrbitTransfer, Solution, Spiral};
use crate::trajectory::{FlownArc, flown_arcs};

/// Dates this close, in days, are the same.
const SAME_DATE: f64 = 1e-9;
/// A thrust arc covers the dates up to this many days beyond its ends, which are rounded.
const THRUST_REACH: f64 = 1e-6;
/// A throttle below this has no direction to speak of.
const COASTING: f64 = 1e-3;

#[derive(Debug, Clone, Copy, Default)]
pub struct Sample {
    pub jd: f64,
    pub state: State,
    pub mass_kg: f64,
    mu_km3_s2: f64,
    /// These are missing for an engine whose burns take no time.
    thrust_n: Option<f64>,
    throttle: Option<f64>,
    /// The direction of the thrust in the local frame.
    steering: Option<Vec3>,
    power_kw: Option<f64>,
    thrusters: Option<f64>,
    target: Option<State>,
    /// It stays at a body, between two legs.
    #[cfg_attr(not(feature = "wasm"), expect(dead_code, reason = "only the page's plots ask"))]
    pub is_parked: bool,
}

pub type Reading = fn(&Sample) -> Option<f64>;

/// By the names of a table's columns.
pub const READINGS: [(&str, Reading); 23] = [
    ("x_km", |at| Some(at.state.r.x)),
    ("y_km", |at| Some(at.state.r.y)),
    ("z_km", |at| Some(at.state.r.z)),
    ("vx_km_s", |at| Some(at.state.v.x)),
    ("vy_km_s", |at| Some(at.state.v.y)),
    ("vz_km_s", |at| Some(at.state.v.z)),
    ("mass_kg", |at| Some(at.mass_kg)),
    ("thrust_n", |at| at.thrust_n),
    ("throttle", |at| at.throttle),
    ("acceleration_mm_s2", |at| Some(1e3 * at.thrust_n? / at.mass_kg)),
    ("power_kw", |at| at.power_kw),
    ("thrusters", |at| at.thrusters),
    ("yaw_deg", |at| at.steering.map(|way| way.x.atan2(way.y).to_degrees())),
    ("pitch_deg", |at| at.steering.map(|way| way.z.atan2(way.xy().norm()).to_degrees())),
    ("radius_km", |at| Some(at.state.r.norm())),
    ("speed_km_s", |at| Some(at.state.v.norm())),
    ("target_distance_km", |at| Some((at.state.r - at.target?.r).norm())),
    ("a_km", |at| Some(at.elements()?.semi_major_axis())),
    ("e", |at| Some(at.elements()?.e)),
    ("i_deg", |at| Some(at.elements()?.inclination.to_degrees())),
    ("node_deg", |at| Some(at.elements()?.node.to_degrees())),
    ("arg_peri_deg", |at| Some(at.elements()?.arg_periapsis.to_degrees())),
    ("true_anomaly_deg", |at| Some(at.elements()?.true_anomaly.to_degrees())),
];

pub fn reading(key: &str) -> Option<Reading> {
    READINGS.iter().find(|(own, _)| *own == key).map(|(_, reading)| *reading)
}

impl Sample {
    /// With the engine's figures, if the arc is one of thrust.
    fn thrusting(self, arc: &FlownArc) -> Option<Self> {
        let (thrust_n, engine) = (arc.thrust_n()?, arc.engine?);
        let (dv, is_on) = (Vec3::from(engine.dv_km_s), engine.throttle > COASTING);
        Some(Self {
            thrust_n: Some(thrust_n),
            throttle: Some(engine.throttle),
            steering: Rtn::of(&self.state).local(&dv).try_normalize(0.0).filter(|_| is_on),
            power_kw: engine.power_kw,
            thrusters: engine.thrusters.map(|count| if is_on { count.into() } else { 0.0 }),
            ..self
        })
    }

    fn elements(&self) -> Option<Elements> {
        Elements::from_state(self.mu_km3_s2, self.state.r.into(), self.state.v.into()).ok()
    }
}

/// One for each date. Those are in order, and within the flight.
pub fn of_mission(mission: &CheckedMission, result: &Solution, dates: &[f64]) -> Vec<Sample> {
    let is_steered =
        result.legs.iter().flat_map(|leg| &leg.impulses).any(|impulse| impulse.days > 0.0);
    let idle = is_steered.then_some(0.0);
    let blank = Sample {
        mu_km3_s2: mission.centre.mu_km3_s2,
        thrust_n: idle,
        throttle: idle,
        ..Sample::default()
    };
    let mut samples = Vec::with_capacity(dates.len());
    for (index, leg) in result.legs.iter().enumerate() {
        let stay =
            dates[samples.len()..].iter().take_while(|jd| **jd < leg.start.jd_tdb - SAME_DATE);
        samples.extend(stay.map(|&jd| {
            let state =
                mission.nodes[index].state(mission.ephemeris, jd).unwrap_or(leg.start.state());
            Sample { jd, state, mass_kg: result.events[index].mass_kg, is_parked: true, ..blank }
        }));
        let rest = &dates[samples.len()..];
        let count = rest.partition_point(|jd| {
            *jd <= leg.end.jd_tdb + SAME_DATE || index + 1 == result.legs.len()
        });
        let target = |jd| mission.nodes[index + 1].body()?.state(mission.ephemeris, jd).ok();
        samples.extend(
            of_leg(leg, &rest[..count], blank).map(|at| Sample { target: target(at.jd), ..at }),
        );
    }
    samples
}

fn of_leg(leg: &Leg, dates: &[f64], blank: Sample) -> impl Iterator<Item = Sample> {
    let arcs = flown_arcs(leg, blank.mu_km3_s2);
    dates.iter().map(move |&jd| {
        // The last arc that has begun gives the state. Where two meet, the earlier gives the thrust.
        let begun = arcs.partition_point(|arc| arc.arc.dates()[0] <= jd + SAME_DATE);
        let start = (leg.start.state(), leg.start.mass_kg);
        let (state, mass_kg) = arcs.get(begun.saturating_sub(1)).map_or(start, |arc| arc.at(jd));
        let sample = Sample { jd, state, mass_kg, ..blank };
        let ended = arcs.partition_point(|arc| arc.arc.dates()[1] + THRUST_REACH < jd);
        let mut covering =
            arcs[ended..].iter().take_while(|arc| arc.arc.dates()[0] - THRUST_REACH <= jd);
        covering.find_map(|arc| sample.thrusting(arc)).unwrap_or(sample)
    })
}

/// One for each date, or with no dates one for each step of the model.
pub fn of_spiral(transfer: &OrbitTransfer, result: &Spiral, dates: Option<&[f64]>) -> Vec<Sample> {
    let sample = |(at, throttle): (crate::mission::Snapshot, Vec3)| Sample {
        jd: at.jd_tdb,
        state: transfer.environment.in_usual_axes(&at.state()),
        mass_kg: at.mass_kg,
        mu_km3_s2: transfer.environment.centre.mu_km3_s2,
        thrust_n: Some(throttle.norm() * transfer.thruster.thrust_n),
        throttle: Some(throttle.norm()),
        steering: Some(throttle).filter(|throttle| throttle.norm() > COASTING),
        ..Sample::default()
    };
    transfer.snapshots(result, dates).into_iter().map(sample).collect()
}
