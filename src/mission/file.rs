//! The mission file as it is written. `plan` checks it and gives it meaning.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::quantity::Quantity;
use crate::bodies::Ephemeris;
use crate::error::{Error, within};
use crate::optimize::Method;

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
    /// The Sun, unless this names a planet.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub central_body: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ephemeris: Option<Ephemeris>,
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
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct Propulsion {
    #[serde(rename = "type")]
    pub kind: PropulsionKind,
    /// The greatest thrust. The engine throttles down to zero.
    pub thrust_n: f64,
    pub isp_s: Quantity<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum PropulsionKind {
    Constant,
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

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct Solver {
    #[serde(default)]
    pub method: Method,
}
