//! What the Design view calls. The package does not export these, so they are free to change.

use wasm_bindgen::prelude::*;

use super::{answer, tell};
use crate::Mission;
use crate::study::page::{costs, design, offers};

#[wasm_bindgen(unchecked_return_type = "Design")]
pub fn design(
    mission: &str,
    #[wasm_bindgen(unchecked_param_type = "(sketch: Sketch) => void")] show: &js_sys::Function,
) -> Result<JsValue, JsValue> {
    answer(
        Mission::from_json(mission)
            .map(|mission| design::design(&mission, &|sketch| tell(show, sketch))),
    )
}

#[wasm_bindgen(unchecked_return_type = "Cost[]")]
pub fn costs(result: &str) -> Result<JsValue, JsValue> {
    answer(Mission::from_json(result).map(|mission| costs::costs(&mission)))
}

#[wasm_bindgen(unchecked_return_type = "Offer[]")]
pub fn offers(refusal: &str) -> Result<JsValue, JsValue> {
    answer(Mission::from_json(refusal).map(|mission| offers::offers(&mission)))
}

/// The ids of the built-in thrusters, arrays and launchers.
#[wasm_bindgen(unchecked_return_type = "[string[], string[], string[]]")]
pub fn hardware() -> Result<JsValue, JsValue> {
    use crate::spacecraft::tables::{ARRAYS, LAUNCHER_FITS, LAUNCHER_TABLES, THRUSTERS};
    let launchers =
        LAUNCHER_FITS.iter().map(|row| row.0).chain(LAUNCHER_TABLES.iter().map(|row| row.0));
    let ids: [Vec<&str>; 3] = [
        THRUSTERS.iter().map(|row| row.0).collect(),
        ARRAYS.iter().map(|row| row.0).collect(),
        launchers.collect(),
    ];
    answer(Ok(ids))
}
