//! What only the page calls. The package does not export these, so they are free to change.

use wasm_bindgen::prelude::*;

use super::{answer, thrown};
use crate::study::{advice, compare, layers, window};
use crate::{Mission, json};

#[wasm_bindgen(js_name = launchWindow, unchecked_return_type = "LaunchWindow")]
pub fn launch_window(request: &str) -> Result<JsValue, JsValue> {
    answer(json::read("request", request).and_then(|request| window::window(&request)))
}

#[wasm_bindgen(unchecked_return_type = "Comparison")]
pub fn compare(mission: &str) -> Result<JsValue, JsValue> {
    answer(Mission::from_json(mission).and_then(|mission| compare::compare(&mission)))
}

#[wasm_bindgen(unchecked_return_type = "Advice")]
pub fn advise(mission: &str) -> Result<JsValue, JsValue> {
    answer(Mission::from_json(mission).map(|mission| advice::advise(&mission)))
}

#[wasm_bindgen(js_name = porkchopLayer)]
pub fn porkchop_layer(request: &str) -> Result<Vec<f32>, JsValue> {
    json::read("request", request).and_then(|request| layers::layer(&request)).map_err(thrown)
}
