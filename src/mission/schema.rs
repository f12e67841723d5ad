//! Keeps the published JSON Schemas the same as the types. `UPDATE_SCHEMAS=1 cargo test` rewrites them.

use schemars::{JsonSchema, schema_for};

use super::transfer::TransferFile;
use super::{MissionFile, Solution, Spiral};

/// A Thrustline mission, or an orbit transfer.
#[derive(JsonSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "only its schema is wanted")]
enum Mission {
    Mission(Box<MissionFile>),
    OrbitTransfer(Box<TransferFile>),
}

/// What Thrustline made of a mission, or of an orbit transfer.
#[derive(JsonSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "only its schema is wanted")]
enum Result {
    Solution(Box<Solution>),
    Spiral(Box<Spiral>),
}

#[test]
fn the_published_schemas_are_those_of_the_types() {
    for (name, schema) in [("mission", schema_for!(Mission)), ("result", schema_for!(Result))] {
        let (path, text) =
            (format!("schema/{name}.schema.json"), format!("{:#}\n", schema.as_value()));
        if std::env::var_os("UPDATE_SCHEMAS").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        assert!(std::fs::read_to_string(&path).unwrap() == text, "{path} is out of date");
    }
}
