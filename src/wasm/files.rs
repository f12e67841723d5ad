//! Files in and out. They cross as text, which is what a large one is cheapest as.

use wasm_bindgen::prelude::*;

use super::{answer, thrown};
use crate::{formats, json};

/// The answer is the JSON of an `Import`.
#[wasm_bindgen(js_name = importFile)]
pub fn import_file(text: &str) -> Result<String, JsValue> {
    Ok(serde_json::to_string(&formats::import(text).map_err(thrown)?).unwrap_or_default())
}

#[wasm_bindgen(js_name = exportFile)]
pub fn export_file(result: &str, request: &str) -> Result<String, JsValue> {
    json::read("options", request)
        .and_then(|request| formats::export(result, &request))
        .map_err(thrown)
}

/// Each column of a table, and whether it is there by default.
#[wasm_bindgen(js_name = tableColumns, unchecked_return_type = "[string, boolean][]")]
pub fn table_columns() -> Result<JsValue, JsValue> {
    answer(Ok(formats::usual_columns()))
}
