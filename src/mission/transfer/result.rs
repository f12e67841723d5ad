//! The result file of an orbit transfer.

use serde::{Deserialize, Serialize};

use super::file::TransferFile;
use crate::mission::{Residuals, Snapshot, Status};

/// What became of an orbit transfer. Saved as JSON, it is also a valid input.
///
/// Where there is a `check`, every figure of the flight is that of the second flight. Otherwise it
/// is that of the optimizer's model.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Spiral {
    /// The version of the file.
    pub format: u32,
    /// Decided by flying the throttles again, apart from the optimizer.
    pub status: Status,
    /// Why the status is not optimal: what was missed, and what to change.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// Reasons to doubt the model.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    /// The mass at the end. When infeasible, this and what follows describe the closest attempt.
    pub final_mass_kg: f64,
    /// By the rocket equation.
    pub delta_v_km_s: f64,
    /// From the start to the end of the last stage.
    pub flight_days: f64,
    /// The stages together, in turns of the anomaly that spaces them. For stages equal in time,
    /// the turns that the spacecraft makes.
    pub revolutions: f64,
    /// The optimizers' iterations, on coarse stages and on fine ones.
    pub iterations: usize,
    /// The time that solving and checking took.
    pub solve_seconds: f64,
    /// The spacecraft at the start, in the axes of the central body's equator.
    pub start: Snapshot,
    /// The spacecraft at the end.
    pub end: Snapshot,
    /// What the second flight measured. A result that was stopped has had none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub check: Option<SpiralCheck>,
    /// How nearly the optimizer met its test of optimality. The constraints and the objective are
    /// shares of the transfer's rough delta-v. A result that was stopped has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub residuals: Option<Residuals>,
    /// What simpler theories say of the same transfer.
    pub estimates: SpiralEstimates,
    /// Each step that the optimizers took.
    #[serde(default)]
    pub history: Vec<SpiralIterate>,
    pub(crate) mission: TransferFile,
    /// For each stage, the radial, transverse and normal shares of full thrust, held throughout it.
    pub throttle_rtn: Vec<[f64; 3]>,
}

/// The measurements of an adaptive integration of the throttles, in Cartesian coordinates.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SpiralCheck {
    /// How far the final orbit lies from the target's elements, as a distance.
    pub miss_km: f64,
    /// The same, as a speed.
    pub miss_km_s: f64,
    /// The largest share of full thrust in any stage.
    pub max_throttle: f64,
    /// The least height above the equatorial radius.
    pub min_altitude_km: f64,
    /// How many stages thrust in the central body's shadow, where that is forbidden.
    pub stages_in_eclipse: usize,
}

/// Closed-form answers, which know nothing of perturbations and eclipses.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SpiralEstimates {
    /// Continuous thrust, between circles with the same semi-major axes and planes.
    pub edelbaum: Estimate,
    /// The cheapest pair of burns at the apsides, with those along the line where the planes meet.
    pub impulsive: Estimate,
}

/// The cost of one way to make a transfer.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Estimate {
    /// In all.
    pub delta_v_km_s: f64,
    /// From the first thrust to the last.
    pub flight_days: f64,
    /// At the spacecraft's own Isp.
    pub final_mass_kg: f64,
}

/// One step of an optimizer, by its own model. All but the mass are scaled to be of order one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SpiralIterate {
    /// The objective, with the multipliers' term added.
    pub cost: f64,
    /// The mass that it would deliver.
    pub mass_kg: f64,
    /// The terminal constraints, which end at zero.
    pub constraints: Vec<f64>,
    /// One for each of them.
    pub multipliers: Vec<f64>,
}
