//! The mission file as it is written. `plan` checks it and gives it meaning.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::quantity::Quantity;
use crate::bodies::{BodyDefinition, Ephemeris};
use crate::error::{Error, within};

/// A mission: a spacecraft, and the places that it leaves and reaches.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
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
    /// A launch, then a rendezvous or an intercept.
    pub nodes: Vec<Node>,
    /// One for each pair of nodes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub legs: Vec<LegSettings>,
    #[serde(default, skip_serializing)]
    pub constraints: Vec<IgnoredAny>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub objective: Option<Objective>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub solver: Option<Solver>,
}

impl MissionFile {
    /// The same spacecraft, kinds of node and solver, between other bodies on other Julian days.
    pub fn rerouted(&self, bodies: [&str; 2], dates: [f64; 2]) -> Self {
        let mut file = Self { central_body: None, ..self.clone() };
        for ((node, body), jd) in file.nodes.iter_mut().zip(bodies).zip(dates) {
            (node.body, node.state) = (Some(body.into()), None);
            node.date = Quantity::Fixed(format!("JD {jd}"));
        }
        file.legs.iter_mut().for_each(|leg| leg.revolutions = None);
        file
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Mission,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum Objective {
    MaxFinalMass,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct SpacecraftFile {
    /// The mass at launch.
    pub mass_kg: Quantity<f64>,
    pub propulsion: Propulsion,
    /// The mass of the power plant for each kW that the engine draws.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub power_plant_kg_per_kw: Option<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct Propulsion {
    #[serde(rename = "type")]
    pub kind: PropulsionKind,
    /// The greatest thrust. The engine throttles down to zero.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub thrust_n: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub isp_s: Option<Quantity<f64>>,
    /// The power of the exhaust of a `variable_isp` engine.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub jet_power_kw: Option<f64>,
    /// The share of the electric power that reaches the exhaust. It sizes the power plant.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub efficiency: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum PropulsionKind {
    Constant,
    Impulsive,
    VariableIsp,
}

/// A place and a date. Give either `body` or `state`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct Node {
    #[serde(rename = "type")]
    pub kind: NodeKind,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub body: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub state: Option<NodeState>,
    /// ISO 8601 or `JD 2459792.5`, in TDB unless it ends in `Z`, `UTC` or an offset.
    pub date: Quantity<String>,
    /// The speed relative to the body. By default it is 0 at a launch and free at an intercept.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub vinf_km_s: Option<Quantity<f64>>,
    /// Begins or ends in a circular orbit about the body, instead of at its sphere of influence.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parking_altitude_km: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum NodeKind {
    Launch,
    Rendezvous,
    Intercept,
}

/// Stands in for a body on the node's date.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct NodeState {
    pub r_km: [f64; 3],
    pub v_km_s: [f64; 3],
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct LegSettings {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub segments: Option<Count>,
    /// Complete revolutions about the central body. Left out, the best count is found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub revolutions: Option<Count>,
}

/// A whole number, which may be written as `50.0` or `5e1`.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Count(f64);

impl Count {
    pub fn within(self, field: &str, range: [u32; 2]) -> Result<u32, Error> {
        if within(field, self.0, range.map(f64::from))?.fract() == 0.0 {
            Ok(self.0 as u32)
        } else {
            Err(Error::new(field, format!("must be a whole number, not {}", self.0)))
        }
    }
}

impl Serialize for Count {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u32(self.0 as u32)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct Solver {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub method: Option<MethodName>,
    /// For `shooting`: how many directions steer each of its two arcs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub steering_points: Option<Count>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum MethodName {
    ConicSqp,
    Slsqp,
    Shooting,
    Spline,
}
