use std::collections::BTreeMap;
use std::fmt;

use proptest::prelude::*;
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use serde_json::value::RawValue;

use super::*;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Sample {
    number: f64,
    count: u16,
    flag: bool,
    name: String,
    vector: [f64; 2],
    items: Vec<Item>,
    table: BTreeMap<String, f64>,
    shape: Option<Shape>,
    raw: Option<Box<RawValue>>,
    any: Value,
    manual: Option<Manual>,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Item {
    mass_kg: f64,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Shape {
    Point,
    Circle(f64),
    Ring { inner: f64 },
}

/// Raises its errors from the visitor, after it has read a key as a string.
#[derive(Debug)]
struct Manual;

impl<'de> Deserialize<'de> for Manual {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Manual)
    }
}

impl<'de> Visitor<'de> for Manual {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self, A::Error> {
        Err(match map.next_key::<String>()?.as_deref() {
            None => de::Error::custom("needs a key"),
            Some("twice") => de::Error::duplicate_field("twice"),
            Some(key) => de::Error::unknown_field(key, &["twice"]),
        })
    }
}

fn strictly<T: DeserializeOwned>(text: &str) -> Option<T> {
    let mut reader = Reader::new(text);
    T::deserialize(&mut reader).ok().filter(|_| reader.end().is_ok())
}

#[test]
fn every_kind_of_value_is_read() {
    let text = r#" {"number": -0, "count": 65535, "flag": true, "n\u0061me": "\"é\n",
        "vector": [ 1e-3 , 2 ], "items": [{"mass_kg": 0.1, "other": [{}]}], "table": {"a": 1},
        "shape": {"ring": {"inner": 2}}, "raw": {"a" : [1.50]} , "any": [null, -1]} "#;
    let sample: Sample = read("file", text).unwrap();
    assert_eq!(sample.number.to_bits(), (-0.0_f64).to_bits());
    assert_eq!((sample.count, sample.flag, &*sample.name), (65535, true, "\"é\n"));
    assert_eq!((sample.vector, sample.items), ([0.001, 2.0], vec![Item { mass_kg: 0.1 }]));
    assert_eq!((sample.table["a"], sample.shape), (1.0, Some(Shape::Ring { inner: 2.0 })));
    assert_eq!(sample.raw.unwrap().get(), r#"{"a" : [1.50]}"#);
    assert_eq!(sample.any, serde_json::json!([null, -1]));
    assert!(sample.manual.is_none());
    let shapes = read("file", r#"["point", {"circle": 1}]"#);
    assert_eq!(shapes, Ok([Shape::Point, Shape::Circle(1.0)]));
}

#[test]
#[rustfmt::skip]
fn each_fault_has_its_path_and_its_words() {
    for (text, message) in [
        ("3", "file: must be an object, not `3`"),
        ("[3]", "file: must be an object"),
        (r#"{"number": null}"#, "number: must be a number, not null"),
        (r#"{"number": true}"#, "number: must be a number, not `true`"),
        (r#"{"number": "a`, expected b"}"#, "number: must be a number, not the text `a`,_expected_b`"),
        (r#"{"number": "1,500"}"#, "number: must be a number, not the text `1,500`, which is ambiguous: the comma may mark decimals or thousands. Use a point, or no mark"),
        (r#"{"number": 1e999}"#, "number: is too large a number"),
        (r#"{"count": -1}"#, "count: must be a whole number, zero or more, not `-1`"),
        (r#"{"count": 2.0}"#, "count: must be a whole number, zero or more, not `2.0`"),
        (r#"{"count": 65536}"#, "count: must be a whole number from 0 to 65535, not `65536`"),
        (r#"{"flag": 1.5}"#, "flag: must be true or false, not `1.5`"),
        (r#"{"name": 1}"#, "name: must be a string, not `1`"),
        (r#"{"vector": 1}"#, "vector: must be a list of length 2, not `1`"),
        (r#"{"vector": [1]}"#, "vector: must be a list of length 2"),
        (r#"{"vector": [1, 2, 3]}"#, "vector: must be a list of length 2"),
        (r#"{"vector": [1, []]}"#, "vector[1]: must be a number"),
        (r#"{"items": {}}"#, "items: must be a list"),
        (r#"{"items": [{"mass_kg": 1}, {}]}"#, "items[1].mass_kg: is missing"),
        (r#"{"items": [{"mass_kg": 1, "mass_kg": 1}]}"#, "items[0].mass_kg: is given twice"),
        (r#"{"table": {"a": null}}"#, "table.a: must be a number, not null"),
        (r#"{"numbr": 1}"#, "numbr: unknown key `numbr`. Did you mean `number`?"),
        (r#"{"": 1}"#, "file: unknown key ``. Use one of: number, count, flag, name, vector, items, table, shape, raw, any, manual"),
        (r#"{"shape": "pont"}"#, "shape: unknown value `pont`. Did you mean `point`?"),
        (r#"{"shape": 1}"#, "shape: must be one of point, circle, ring, not `1`"),
        (r#"{"shape": {}}"#, "shape: must be one of point, circle, ring"),
        (r#"{"shape": {"circle": 1, "point": null}}"#, "shape: has too many entries"),
        (r#"{"manual": {}}"#, "manual: needs a key"),
        (r#"{"manual": {"twice": 1}}"#, "manual.twice: is given twice"),
        (r#"{"manual": {"twise": 1}}"#, "manual.twise: unknown key `twise`. Did you mean `twice`?"),
        (r#"{"vector": [1, 2,]}"#, "vector: broken JSON: trailing comma at line 1 column 18"),
        (r#"{"raw": {"a": 1,}}"#, "raw: broken JSON: trailing comma at line 1 column 17"),
        (r#"{"flag": true} x"#, "file: broken JSON: trailing characters at line 1 column 16"),
        (r#"{"name": "\ud800"}"#, "name: broken JSON: unexpected end of hex escape at line 1 column 17"),
    ] {
        assert_eq!(read::<Sample>("file", text).unwrap_err().to_string(), message, "{text}");
    }
}

#[test]
fn deep_nesting_is_refused_before_the_stack_overflows() {
    let error = read::<Value>("file", &"[".repeat(1_000_000)).unwrap_err();
    assert_eq!(error.message, "is nested more than 128 levels deep");
}

/// Valid JSON with one piece inserted or one character removed, which often leaves it valid.
fn nearly_json() -> impl Strategy<Value = String> {
    const TEXT: &str =
        r#"{"a": [1, -20.5e1, true, null, [], {}], "b\n": {"c": "d", "e": [0, false]}}"#;
    let pieces = ["", ",", ":", "[", "]", "{", "}", "\"", "\\", "-", "0", ".", "e", " ", "\n", "é"];
    (0..TEXT.len(), 0..2_usize, prop::sample::select(pieces.to_vec()))
        .prop_map(|(at, cut, piece)| format!("{}{piece}{}", &TEXT[..at], &TEXT[at + cut..]))
}

proptest! {
    #![proptest_config(crate::testing::seeded(5000))]

    #[test]
    fn it_accepts_and_reads_what_serde_json_does(text in nearly_json()) {
        prop_assert_eq!(strictly::<Value>(&text), serde_json::from_str(&text).ok());
    }

    #[test]
    fn a_number_comes_back_to_the_bit(bits in any::<u64>()) {
        let number = f64::from_bits(bits);
        prop_assume!(number.is_finite());
        prop_assert_eq!(strictly::<f64>(&write(&number)).map(f64::to_bits), Some(bits));
    }
}
