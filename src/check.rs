//! Verifies a result that someone else has made.

use serde::Serialize;
use serde_json::{Value, json};

use crate::astro::Vec3;
use crate::error::Error;
use crate::json;
use crate::mission::{Mission, OrbitTransfer, Snapshot, Spiral};
use crate::solve::flown_as_it_stands;
use crate::verify::fault::{FATAL, Faults};
use crate::verify::figures::Comparison;

/// The share by which a reported figure may differ from the flight's. Two machines agree far better.
const AGREEMENT: f64 = 1e-7;
/// A spiral with no `residuals` may report its model's figures, which were integrated in fixed steps.
/// Those are good to the first share, and its end state to the second.
const MODEL_AGREEMENT: [f64; 2] = [1e-5, 1e-3];

/// The answer of [`check`].
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Verdict {
    /// Whether there is no fault.
    pub flies: bool,
    /// A sentence for each statement of the mission that is broken and each figure that is wrong,
    /// the worst first.
    pub faults: Vec<String>,
    /// What the flight delivers, if its mission has a spacecraft. This and the rest are missing if it
    /// could not be flown at all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub final_mass_kg: Option<f64>,
    /// What it spends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub delta_v_km_s: Option<f64>,
    /// Its largest miss in position.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub miss_km: Option<f64>,
    /// Its largest miss in speed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub miss_km_s: Option<f64>,
}

/// Flies a result, given as its JSON, just as it stands. It must keep every statement of its own
/// `mission`, and every figure that it reports must be that of the flight. Its `status` is ignored.
///
/// # Errors
/// If the text is not a result.
pub fn check(text: &str) -> Result<Verdict, Error> {
    let (flown, faults) =
        if OrbitTransfer::is_meant_by(text) { spiral(text) } else { mission(text) }?;
    let figure = |pointer: &str| flown.pointer(pointer).and_then(Value::as_f64);
    Ok(Verdict {
        flies: faults.is_empty(),
        faults: faults.worst_first().into_iter().map(|fault| format!("It {fault}.")).collect(),
        final_mass_kg: figure("/final_mass_kg")
            .filter(|_| flown.pointer("/mission/spacecraft").is_some()),
        delta_v_km_s: figure("/delta_v_km_s"),
        miss_km: figure("/check/miss_km"),
        miss_km_s: figure("/check/miss_km_s"),
    })
}

fn not_a_result() -> Error {
    Error::new(
        "result",
        "has no trajectory to check. Give what `solve --json` prints, not the mission",
    )
}

fn comparison<'a>(relative: f64, start: &Snapshot, written: &'a Value) -> Comparison<'a> {
    let (length_km, speed_km_s) = (start.state().r.norm(), start.state().v.norm());
    Comparison { relative, length_km, speed_km_s, mass_kg: start.mass_kg, written }
}

/// The flight as the JSON of a result, and its faults.
fn mission(text: &str) -> Result<(Value, Faults), Error> {
    let mission = Mission::from_json(text)?;
    let claimed = mission.previous.as_ref().ok_or_else(not_a_result)?;
    let Some((flown, mut faults)) = flown_as_it_stands(&mission) else {
        let (has, needs, mut faults) =
            (claimed.legs.len(), mission.checked.legs.len(), Faults::default());
        faults.add(FATAL, format!("has {has} `legs`, where its mission has {needs}"));
        return Ok((Value::Null, faults));
    };
    let (written, figures) = (json::read("result", text)?, json!(flown));
    comparison(AGREEMENT, &flown.legs[0].start, &written).add_faults(
        &json!(claimed),
        &figures,
        &mut faults,
    );
    Ok((figures, faults))
}

fn spiral(text: &str) -> Result<(Value, Faults), Error> {
    let mut transfer = OrbitTransfer::from_json(text)?;
    let mut claimed = transfer.previous.take().ok_or_else(not_a_result)?;
    let (flown, mut faults) = transfer.fly_result(&claimed);
    let Some(mut flown) = flown else { return Ok((Value::Null, faults)) };
    // The throttles are what was flown, and there may be half a million of them.
    (claimed.throttle_rtn, flown.throttle_rtn) = Default::default();
    let agreement = if claimed.residuals.is_some() { AGREEMENT } else { MODEL_AGREEMENT[0] };
    if claimed.residuals.is_none() {
        excuse_the_models_errors(&mut claimed, &flown);
    }
    let (claimed, figures) = (json!(claimed), json!(flown));
    comparison(agreement, &flown.start, &claimed).add_faults(&claimed, &figures, &mut faults);
    Ok((figures, faults))
}

/// The least altitude of such a result is only an estimate. The flight's own is held to the limit.
fn excuse_the_models_errors(claimed: &mut Spiral, flown: &Spiral) {
    let (own, true_end) = (claimed.end.state(), flown.end.state());
    let is_near = |own: Vec3, other: Vec3| (own - other).norm() < MODEL_AGREEMENT[1] * other.norm();
    if is_near(own.r, true_end.r) && is_near(own.v, true_end.v) {
        (claimed.end.r_km, claimed.end.v_km_s) = (flown.end.r_km, flown.end.v_km_s);
    }
    if let (Some(claimed), Some(flown)) = (&mut claimed.check, flown.check) {
        claimed.min_altitude_km = flown.min_altitude_km;
    }
}
