//! The file of an orbit transfer as it is written.

use serde::{Deserialize, Serialize};

use crate::mission::file::Count;
use crate::mission::hardware_file::SpacecraftFile;

/// A spiral from one orbit to another about the same body.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct TransferFile {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub format: Option<u32>,
    pub kind: TransferKind,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// By default, Earth.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub central_body: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub constants: Option<Constants>,
    pub spacecraft: SpacecraftFile,
    pub start: OrbitFile,
    /// What it leaves out is free.
    pub target: OrbitFile,
    /// Left out, a count is suggested.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub revolutions: Option<f64>,
    /// Takes the place of `revolutions` when the spacing is `time`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub flight_days: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stages_per_revolution: Option<Count>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub spacing: Option<Spacing>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub perturbations: Vec<Perturbation>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub coast_in_eclipse: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_altitude_km: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub objective: Option<TransferObjective>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub solver: Option<TransferSolver>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum TransferKind {
    OrbitTransfer,
}

/// Where the gravity, the radius, J2 and the Moon's orbit come from.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Constants {
    #[default]
    Catalogue,
    Aziz,
}

/// A preset, elements, or both. The angles are to the central body's equator.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct OrbitFile {
    /// Of the start. By default, J2000.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    /// With `v_km_s`, it gives the start in place of all that follows.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub r_km: Option<[f64; 3]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub v_km_s: Option<[f64; 3]>,
    /// The name of an orbit about Earth, such as `GTO`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub preset: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub a_km: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub e: Option<f64>,
    /// Of the periapsis and the apoapsis, in place of `a_km` and `e`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub altitudes_km: Option<[f64; 2]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub i_deg: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub node_deg: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arg_peri_deg: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub true_anomaly_deg: Option<f64>,
}

/// What is the same for every stage.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Spacing {
    #[default]
    EccentricAnomaly,
    TrueAnomaly,
    Time,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Perturbation {
    J2,
    Moon,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum TransferObjective {
    MaxFinalMass,
    MinTime,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct TransferSolver {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub method: Option<TransferMethod>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum TransferMethod {
    ConicSqp,
    Hddp,
    ConicThenHddp,
}
