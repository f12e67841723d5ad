//! The spacecraft as it is written. `hardware_keys` has its rules, and `spacecraft` reads it.

use serde::{Deserialize, Serialize};

use super::file::Count;
use crate::input::{NameOr, Quantity};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct SpacecraftFile {
    /// The mass at launch. With a launcher it may be left out, and is then free.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mass_kg: Option<Quantity<f64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub launcher: Option<NameOr<LauncherFile>>,
    pub propulsion: PropulsionFile,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub power: Option<PowerFile>,
    /// The mass of the power plant for each kW that it makes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub power_plant_kg_per_kw: Option<f64>,
}

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename = "Propulsion", deny_unknown_fields)]
pub struct PropulsionFile {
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
    /// The share of the electric power that reaches the exhaust, or of a perfect sail's push.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub efficiency: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub thruster: Option<NameOr<ThrusterFile>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub count: Option<Count>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub duty_cycle: Option<f64>,
    /// Replaces the thruster's own least power.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_power_kw: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub running: Option<Running>,
    /// The k of the logistic switches.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sharpness_per_kw: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub area_m2: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum PropulsionKind {
    #[default]
    Constant,
    Electric,
    Impulsive,
    VariableIsp,
    Sail,
}

/// How many of several thrusters run.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Running {
    Fewest,
    Most,
}

/// Polynomials in the power in kW, in ascending powers.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ThrusterFile {
    pub power_kw: [f64; 2],
    pub thrust_mn: Vec<f64>,
    pub flow_mg_s: Vec<f64>,
}

/// Points of the curve, which are joined by straight lines.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct LauncherFile {
    pub c3_km2_s2: Vec<f64>,
    pub mass_kg: Vec<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct PowerFile {
    #[serde(rename = "type")]
    pub kind: PowerKind,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kw_at_1au: Option<Quantity<f64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kw: Option<Quantity<f64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub array: Option<NameOr<ArrayFile>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bus_kw: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub margin: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub decay_per_year: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum PowerKind {
    Solar,
    Nuclear,
    Radioisotope,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ArrayFile {
    pub gammas: [f64; 5],
}
