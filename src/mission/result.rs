//! The result file.

use serde::{Deserialize, Serialize};

use super::MissionFile;
use crate::astro::State;
use crate::constraints::nodes::entry::Entry;
use crate::spacecraft::Passage;

/// What became of a mission. Saved as JSON, it is also a valid input.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Solution {
    /// The version of the file.
    pub format: u32,
    /// Decided by flying the trajectory again, apart from the optimizer.
    pub status: Status,
    /// Why the status is not optimal: what was missed, and by how much.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// Reasons to doubt the inputs, such as a date far from the epoch of a body's elements.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    /// The mass at the end. When infeasible, this and what follows describe the closest attempt.
    pub final_mass_kg: f64,
    /// The final mass less the power plant, if the mission sizes one. It may be negative.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub net_mass_kg: Option<f64>,
    /// The impulses, escapes, captures and flybys' burns together. It leaves out what a launcher gives.
    pub delta_v_km_s: f64,
    /// The same with the launch V-infinity, unless an escape has paid for that. Every new result
    /// has it, and one that is read from a file may not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub total_delta_v_km_s: Option<f64>,
    /// Leaving the first node's parking orbit, before the first leg.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub escape: Option<Passage>,
    /// Entering the last node's parking orbit, after the last leg.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub capture: Option<Passage>,
    /// The reference power, if the optimizer chose it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub power_kw: Option<f64>,
    /// The Isp, if the optimizer chose it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub isp_s: Option<f64>,
    /// GTOC1's score, if that was the objective.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub impact_kg_km2_s2: Option<f64>,
    /// The bounds in the mission that the flight is pressed against, such as `constraints[0].days.max`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub active_limits: Vec<String>,
    /// What happens at each node.
    #[serde(default)]
    pub events: Vec<Event>,
    /// The optimizer's iterations, over all the revolution counts that were tried.
    pub iterations: usize,
    /// The time that solving and checking took.
    pub solve_seconds: f64,
    /// What the second flight measured.
    #[serde(default)]
    pub check: Check,
    /// How nearly the optimizer met its test of optimality.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub residuals: Option<Residuals>,
    /// How the start that won converged.
    #[serde(default)]
    pub history: Vec<Iterate>,
    pub(crate) mission: MissionFile,
    /// One for each pair of nodes.
    pub legs: Vec<Leg>,
}

impl Solution {
    /// Whether its mission has a spacecraft. If not, its masses are those of a stand-in, of 1000 kg
    /// at an Isp of 3000 s.
    pub fn has_spacecraft(&self) -> bool {
        self.mission.spacecraft.is_some()
    }

    /// From the launch to the last node.
    pub(crate) fn flight_days(&self) -> f64 {
        self.legs
            .last()
            .zip(self.legs.first())
            .map_or(0.0, |(last, first)| last.end.jd_tdb - first.start.jd_tdb)
    }
}

/// The spacecraft at a node.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Event {
    /// The body, if there is one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub body: Option<String>,
    /// The Julian day of the arrival, or of the launch.
    pub jd_tdb: f64,
    /// The time until it leaves again.
    pub stay_days: f64,
    /// After any capture or burn of a flyby, and before any drop or escape.
    pub mass_kg: f64,
    /// On arrival, or at the launch.
    pub vinf_km_s: f64,
    /// The square of a launch's V-infinity.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub c3_km2_s2: Option<f64>,
    /// What a launch adds to the total delta-v: its V-infinity, or else its escape. At a powered
    /// flyby, its burn.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub delta_v_km_s: Option<f64>,
    /// The angle of a launch above the body's equator.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub declination_deg: Option<f64>,
    /// The angle by which a flyby turns the V-infinity.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub turn_deg: Option<f64>,
    /// The lowest altitude of a flyby that turns at all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub altitude_km: Option<f64>,
    /// Entering the parking orbit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub capture: Option<Passage>,
    /// Leaving it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub escape: Option<Passage>,
    /// Meeting the atmosphere or the surface.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub entry: Option<Entry>,
}

/// One step of an optimizer, by its own model.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Iterate {
    /// The mass that it would deliver, leaving out any capture spiral.
    pub mass_kg: f64,
    /// How far it is from meeting the ends, relative to the size and speed of the orbits.
    pub mismatch: f64,
}

/// How nearly the optimizer's last point met its first-order test of optimality.
///
/// Both are in the optimizer's own units, in which the orbits' sizes and speeds are of order 1.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Residuals {
    /// The length of the vector of constraint violations.
    pub feasibility: f64,
    /// The gain in the objective that the linearized problem still promises for a long step.
    pub optimality: f64,
    /// For an impulsive engine, the greatest length of the primer vector.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_primer: Option<f64>,
}

/// How far a result can be trusted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// It flies, and it meets the optimizer's first-order test: see [`Residuals`]. That makes it a
    /// stationary point of the transcribed problem, which need not be the best one.
    Optimal,
    /// It flies, but the optimizer had not converged.
    Feasible,
    /// No trajectory was found. That is no proof that none exists.
    Infeasible,
    /// The work was interrupted.
    Stopped,
}

impl Status {
    /// Whether the trajectory meets every condition of its mission.
    pub fn flies(self) -> bool {
        matches!(self, Self::Optimal | Self::Feasible)
    }
}

/// The measurements of a numerical integration of the reported impulses.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Check {
    /// The largest distance from any node on its date.
    pub miss_km: f64,
    /// How far the speed relative to any node lies outside its bounds.
    pub miss_km_s: f64,
    /// The largest share of full thrust that any segment needs.
    pub max_throttle: f64,
    /// The least distance from the centre of the central body.
    pub closest_approach_km: f64,
}

/// The flight between two nodes: conic arcs from `start`, through the impulses, to `end`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Leg {
    /// The spacecraft as it leaves, V-infinity included.
    pub start: Snapshot,
    /// The spacecraft as it arrives.
    pub end: Snapshot,
    /// Complete revolutions about the central body.
    #[serde(default)]
    pub revolutions: u32,
    /// One at the middle of each segment, or each burn of an impulsive engine.
    pub impulses: Vec<Impulse>,
    /// For an impulsive engine, the primer vector along the flight.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub primer: Vec<Primer>,
}

/// Lawden's primer vector at one instant.
///
/// On an optimal flight it is never longer than 1, and at each burn it is the unit vector along it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Primer {
    /// The Julian day in TDB.
    pub jd_tdb: f64,
    /// In the inertial frame.
    pub vector: [f64; 3],
}

/// The spacecraft at one instant.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Snapshot {
    /// The Julian day in TDB.
    pub jd_tdb: f64,
    /// The position.
    pub r_km: [f64; 3],
    /// The velocity.
    pub v_km_s: [f64; 3],
    /// The mass.
    pub mass_kg: f64,
}

impl Snapshot {
    pub(crate) fn new(jd_tdb: f64, state: &State, mass_kg: f64) -> Self {
        Self { jd_tdb, r_km: state.r.into(), v_km_s: state.v.into(), mass_kg }
    }

    pub(crate) fn state(&self) -> State {
        State::new(self.r_km, self.v_km_s)
    }
}

/// The thrust of one segment, gathered into an instant.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Impulse {
    /// The Julian day in TDB.
    pub jd_tdb: f64,
    /// The change of velocity, in the inertial frame.
    pub dv_km_s: [f64; 3],
    /// The length of the segment, which is zero for an impulsive engine.
    #[serde(default)]
    pub days: f64,
    /// The share of full thrust, from 0 to 1. It is 1 for an engine with no limit on its thrust.
    #[serde(default)]
    pub throttle: f64,
    /// The power that is left for an `electric` engine.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub power_kw: Option<f64>,
    /// How many of its thrusters are on, whenever it thrusts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub thrusters: Option<u32>,
    /// The mass just after the impulse.
    #[serde(default)]
    pub mass_kg: f64,
}
