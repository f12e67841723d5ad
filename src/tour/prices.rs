//! What the objective pays for delta-v, launch V-infinity and time, all as speeds.

use crate::constraints::{AnyNodeCondition, AnyObjective, Scales};
use crate::mission::CheckedMission;

/// The price of a delta-v that the mission forbids, and of any other breach of it. It must exceed what
/// the breach could save. A higher one narrows the valleys that the optimizer has to follow.
pub const PENALTY: f64 = 8.0;
/// The price of a burn at a node that must be merged with the leg's own, or moved out of a forced coast.
const SECOND_BURN: f64 = 3.0;
/// The price of a delta-v that nothing limits or counts. It only keeps the burns finite.
const TOKEN: f64 = 0.02;
/// The usual worth of the whole guessed flight time, as a share of the orbital speed.
const FLIGHT_TIME: f64 = 0.3;

pub struct Prices {
    pub delta_v: f64,
    pub launch: f64,
    pub time: f64,
    /// For each leg: of its own burn, and of a burn at each end that makes up for a V-infinity that the
    /// node cannot give or take.
    pub burns: Vec<f64>,
    pub mismatches: Vec<[f64; 2]>,
}

impl Prices {
    /// If the mission [needs one](needs_multiplier), `multiplier` scales the objective against delta-v.
    pub fn new(mission: &CheckedMission, scales: &Scales, multiplier: f64) -> Self {
        let (delta_v, multiplier) = match (ignores_delta_v(mission), needs_multiplier(mission)) {
            (true, true) => (1.0, multiplier),
            (true, false) => (TOKEN, 1.0),
            (false, _) => (1.0, 1.0),
        };
        let (launch, per_day) = match &mission.objective {
            AnyObjective::Time(_) => (0.0, multiplier * FLIGHT_TIME / scales.guessed_flight_days),
            AnyObjective::MassAndTime(own) => (0.0, own.kg_per_day / scales.mass_kg),
            AnyObjective::LaunchEnergy(_) => (multiplier, 0.0),
            AnyObjective::TotalDeltaV(_) if mission.nodes[0].parking.is_none() => (1.0, 0.0),
            _ => (0.0, 0.0),
        };
        let mismatch = |max_burns: Option<u32>, coast_days: f64| match max_burns {
            Some(0) => PENALTY,
            Some(1) => SECOND_BURN,
            _ if coast_days > 0.0 => SECOND_BURN,
            _ => delta_v,
        };
        let legs = mission.legs.iter();
        Self {
            delta_v,
            launch,
            time: per_day * scales.days,
            burns: legs
                .clone()
                .map(|leg| if leg.max_burns == Some(0) { PENALTY } else { delta_v })
                .collect(),
            mismatches: legs
                .map(|leg| leg.coast_days.map(|days| mismatch(leg.max_burns, days)))
                .collect(),
        }
    }
}

fn ignores_delta_v(mission: &CheckedMission) -> bool {
    matches!(mission.objective, AnyObjective::Time(_) | AnyObjective::LaunchEnergy(_))
}

/// Whether delta-v is limited, and not counted. Its price is then that limit's Lagrange multiplier,
/// which is not known, so searches should try several.
pub fn needs_multiplier(mission: &CheckedMission) -> bool {
    ignores_delta_v(mission)
        && (!mission.is_impulsive()
            || mission.node_conditions().any(AnyNodeCondition::limits_propellant))
}
