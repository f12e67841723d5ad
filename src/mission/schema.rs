//! Keeps the published JSON Schemas the same as the types and the tables of keys.
//! `UPDATE_SCHEMAS=1 cargo test --lib schema` rewrites them.
//!
//! Each choice of a `type` lists the keys that go with it under `x-keys`, from which the page builds
//! its forms.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema, schema_for};
use serde_json::{Map, Value, json};

use super::transfer::TransferFile;
use super::{MissionFile, Solution, Spiral, leg_options, node};
use crate::constraints::{
    AnyNodeCondition, AnyObjective, Constraint, Definition, ObjectiveName, listed_definitions,
};
use crate::input::{Control, Key, NodeKind};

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

const NODE_TITLES: [(NodeKind, &str); 6] = [
    (NodeKind::Launch, "Launch"),
    (NodeKind::Flyby, "Gravity assist"),
    (NodeKind::Rendezvous, "Rendezvous"),
    (NodeKind::Intercept, "Intercept"),
    (NodeKind::Entry, "Entry or landing"),
    (NodeKind::Point, "Free point"),
];

impl JsonSchema for Constraint {
    fn schema_name() -> Cow<'static, str> {
        "ConstraintFile".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let mut properties = properties(listed_definitions());
        properties.insert("type".into(), json!({"$ref": "#/$defs/ConstraintKind"}));
        json_schema!({"type": "object", "properties": properties, "required": ["type"], "additionalProperties": false})
    }
}

impl JsonSchema for ObjectiveName {
    fn schema_name() -> Cow<'static, str> {
        "ObjectiveName".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": "string", "oneOf": choices(AnyObjective::DEFINITIONS.iter())})
    }
}

/// What a validator needs to know of these definitions' keys.
fn properties<'a>(definitions: impl Iterator<Item = &'a Definition>) -> Map<String, Value> {
    let property = |key: &Key| match key.control {
        Control::Quantity(_) | Control::Limits(_) => {
            json!({"anyOf": [{"$ref": "#/$defs/Quantity"}, {"type": "null"}]})
        }
        Control::Body => json!({"type": ["string", "null"]}),
        Control::Choice(choices) => {
            json!({"enum": choices.iter().map(|(word, _)| Some(word)).chain([None]).collect::<Vec<_>>()})
        }
        _ => json!({"type": ["number", "null"]}),
    };
    definitions
        .flat_map(|definition| definition.keys)
        .map(|key| (key.name.into(), property(key)))
        .collect()
}

fn choices<'a>(definitions: impl Iterator<Item = &'a Definition>) -> Vec<Value> {
    let choice = |Definition { name, title, keys, .. }: &Definition| json!({"const": name, "title": title, "x-keys": keys.iter().map(described).collect::<Vec<_>>()});
    definitions.map(choice).collect()
}

/// What a form needs to know of a key.
fn described(key: &Key) -> Value {
    let (control, choices) = match key.control {
        Control::Number(_) => ("number", None),
        Control::Count(_) => ("count", None),
        Control::Quantity(_) => ("quantity", None),
        Control::Limits(_) => ("limits", None),
        Control::Choice(choices) => ("choice", Some(choices)),
        Control::Body => ("body", None),
        Control::FromNode => ("from_node", None),
        Control::ToNode => ("to_node", None),
    };
    let titled = |(word, title): &(&str, &str)| json!({"const": word, "title": title});
    let mut all = json!({
        "key": key.name,
        "title": key.title,
        "unit": key.unit,
        "control": control,
        "minimum": key.range().map(|[min, _]| min),
        "maximum": key.range().map(|[_, max]| max),
        "choices": choices.map(|choices| choices.iter().map(titled).collect::<Vec<_>>()),
        "blank": key.blank,
        "initial": key.initial.map(|text| serde_json::from_str::<Value>(text).unwrap()),
        "rare": key.is_rare.then_some(true),
        "instead_of": key.instead_of,
    });
    all.as_object_mut().unwrap().retain(|_, value| !value.is_null());
    all
}

fn node_choice((kind, title): (NodeKind, &str)) -> Value {
    let keys = node::keys().filter(|(_, types)| types.includes(kind, false)).map(|(key, types)| {
        let mut key = described(key);
        if types.is_never_last {
            key["never_last"] = json!(true);
        }
        key
    });
    json!({"const": kind, "title": title, "x-keys": keys.collect::<Vec<_>>()})
}

fn with_tables_of_keys(schema: Schema) -> Value {
    let mut schema = schema.to_value();
    let types = &mut schema["$defs"];
    for (name, keys) in [
        ("Node", properties(AnyNodeCondition::of_nodes())),
        ("MissionFile", properties(AnyObjective::DEFINITIONS.iter())),
    ] {
        types[name]["properties"].as_object_mut().unwrap().extend(keys);
    }
    types["NodeKind"] = json!({"type": "string", "oneOf": NODE_TITLES.map(node_choice)});
    types["ConstraintKind"] = json!({"type": "string", "oneOf": choices(listed_definitions())});
    types["LegSettings"]["x-keys"] = leg_options::KEYS.iter().map(described).collect();
    schema
}

#[test]
fn the_published_schemas_are_those_of_the_types() {
    for (name, schema) in [("mission", schema_for!(Mission)), ("result", schema_for!(Result))] {
        let path = format!("schema/{name}.schema.json");
        let text = format!("{:#}\n", with_tables_of_keys(schema));
        if std::env::var_os("UPDATE_SCHEMAS").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        assert!(std::fs::read_to_string(&path).unwrap() == text, "{path} is out of date");
    }
}

#[test]
fn a_key_that_two_definitions_share_takes_one_kind_of_value() {
    let places: [Vec<&Definition>; 3] = [
        AnyNodeCondition::of_nodes().collect(),
        listed_definitions().collect(),
        AnyObjective::DEFINITIONS.iter().collect(),
    ];
    for definitions in places {
        let all = properties(definitions.iter().copied());
        for definition in definitions {
            for (name, property) in properties([definition].into_iter()) {
                assert_eq!(all[&name], property, "`{name}` of {}", definition.name);
            }
        }
    }
}
