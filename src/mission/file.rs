//! The mission file as it is written. `itinerary` checks it and gives it meaning.

use serde::{Deserialize, Serialize};

use super::hardware_file::SpacecraftFile;
use super::sequence::Sequence;
use crate::bodies::{BodyDefinition, Ephemeris};
pub use crate::input::Count;
use crate::input::Quantity;

/// A mission: a spacecraft, and the places that it leaves and reaches.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct MissionFile {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub format: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kind: Option<Kind>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// By default, what the nodes' bodies orbit, or else the Sun.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub central_body: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ephemeris: Option<Ephemeris>,
    /// The user's own bodies, for the nodes to name.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub bodies: Vec<BodyDefinition>,
    pub spacecraft: SpacecraftFile,
    /// A launch, and then at least one more.
    pub nodes: Vec<NodeFile>,
    /// One for each pair of nodes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub legs: Vec<LegSettings>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub constraints: Vec<ConstraintFile>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub objective: Option<ObjectiveName>,
    /// For `mass_and_time`: the mass that a day of flight is worth.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kg_per_day: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub solver: Option<Solver>,
    /// The flybys that a search may add.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sequence: Option<Sequence>,
}

impl MissionFile {
    /// The same spacecraft, kinds of node and solver, between other bodies on other Julian days.
    pub fn rerouted(&self, bodies: [&str; 2], dates: [f64; 2]) -> Self {
        let mut file = Self { central_body: None, sequence: None, ..self.clone() };
        for ((node, body), jd) in file.nodes.iter_mut().zip(bodies).zip(dates) {
            (node.body, node.state) = (Some(body.into()), None);
            node.date = Some(Quantity::Fixed(format!("JD {jd}")));
        }
        file.legs.iter_mut().for_each(|leg| leg.revolutions = None);
        file
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Mission,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum ObjectiveName {
    MaxFinalMass,
    MaxNetMass,
    MinInitialMass,
    MinTime,
    MassAndTime,
    MaxImpact,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ConstraintFile {
    #[serde(rename = "type")]
    pub kind: ConstraintKind,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub days: Option<Quantity<f64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kg: Option<Quantity<f64>>,
    /// Indices of nodes. By default, the first and the last.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub from: Option<Count>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<Count>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub body: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub au: Option<Quantity<f64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub km: Option<Quantity<f64>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum ConstraintKind {
    FlightTime,
    Propellant,
    Distance,
}

/// A place and a date. Give either `body` or `state`.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename = "Node", deny_unknown_fields)]
pub struct NodeFile {
    #[serde(rename = "type")]
    pub kind: NodeKind,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub body: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub state: Option<StateFile>,
    /// ISO 8601 or `JD 2459792.5`, in TDB unless it ends in `Z`, `UTC` or an offset.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub date: Option<Quantity<String>>,
    /// The speed relative to the body. By default it is 0 at a launch with no launcher, and free in passing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub vinf_km_s: Option<Quantity<f64>>,
    /// Begins or ends in an orbit about the body, instead of at its sphere of influence.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parking_altitude_km: Option<f64>,
    /// Makes that orbit an ellipse, up to this altitude.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parking_apoapsis_km: Option<f64>,
    /// Leaves or enters that orbit by one burn of a separate rocket.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub burn_isp_s: Option<f64>,
    /// Of a flyby, or of an entry.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub altitude_km: Option<Quantity<f64>>,
    /// Of the launch, above the body's equator.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub declination_deg: Option<Quantity<f64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stay_days: Option<Quantity<f64>>,
    /// The mass at this node, before any drop.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mass_kg: Option<Quantity<f64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub drop_kg: Option<f64>,
    /// This and the rest belong to an entry.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub flight_path_angle_deg: Option<Quantity<f64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub latitude_deg: Option<Quantity<f64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub direction: Option<Direction>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub relative_speed_km_s: Option<Quantity<f64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub azimuth_deg: Option<Quantity<f64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub longitude_deg: Option<Quantity<f64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub solar_phase_deg: Option<Quantity<f64>>,
}

/// With the body's rotation, or against it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Direction {
    Prograde,
    Retrograde,
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum NodeKind {
    #[default]
    Launch,
    Flyby,
    Rendezvous,
    Intercept,
    Entry,
    Point,
}

/// Stands in for a body on the node's date.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename = "NodeState", deny_unknown_fields)]
pub struct StateFile {
    pub r_km: [f64; 3],
    pub v_km_s: [f64; 3],
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct LegSettings {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub segments: Option<Count>,
    /// Complete revolutions about the central body. Left out, the best count is found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub revolutions: Option<Count>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub coast_after_start_days: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub coast_before_end_days: Option<f64>,
    /// The share of the segments that is flown forward.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub match_point: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Solver {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub method: Option<MethodName>,
    /// For `shooting`: how many directions steer each of its two arcs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub steering_points: Option<Count>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub guess: Option<GuessName>,
    /// For the random guess.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seed: Option<Count>,
    /// Stops at the first trajectory that flies.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub feasible_only: Option<bool>,
    /// For `slsqp`: how each impulse is written as numbers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub coordinates: Option<CoordinatesName>,
    /// What Cartesian coordinates add to the square of each impulse.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub epsilon_km2_s2: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum GuessName {
    Auto,
    Impulsive,
    Spiral,
    Sinusoid,
    Random,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum CoordinatesName {
    Spherical,
    SphericalBounded,
    Cartesian,
    CartesianThenSpherical,
    MagnitudeCartesian,
    MagnitudeUnitDirection,
    MagnitudeBoundedDirection,
    MagnitudeLongDirection,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum MethodName {
    ConicSqp,
    Slsqp,
    Shooting,
    Spline,
}
