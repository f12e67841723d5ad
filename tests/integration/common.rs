//! What the integration tests share.

use std::collections::HashMap;

use nalgebra::Vector3;
use serde_json::{Value, json};
use thrustline::{Mission, Solution, Status, propagate};

#[path = "../../src/testing.rs"]
pub mod testing;

pub const SUN_MU: f64 = 132_712_440_041.279_42;
pub const AUGUST_2022: f64 = 2_459_792.5;

pub struct Row(HashMap<String, String>);

impl Row {
    pub fn text(&self, column: &str) -> &str {
        &self.0[column]
    }

    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap()
    }

    /// The three columns whose names have x, y and z in place of the `*`.
    pub fn vector(&self, pattern: &str) -> [f64; 3] {
        ["x", "y", "z"].map(|axis| self.number(&pattern.replace('*', axis)))
    }
}

pub fn rows(file: &str) -> Vec<Row> {
    let mut reader = csv::Reader::from_path(format!("tests/reference/{file}")).unwrap();
    reader.deserialize().map(|row| Row(row.unwrap())).collect()
}

pub fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    (Vector3::from(a) - Vector3::from(b)).norm()
}

pub fn relative_error(got: [f64; 3], want: [f64; 3]) -> f64 {
    distance(got, want) / Vector3::from(want).norm()
}

pub fn read_json(path: impl AsRef<std::path::Path>) -> Value {
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

pub fn example(name: &str) -> Value {
    read_json(format!("examples/{name}.json"))
}

pub fn solve(mission: &Value) -> Solution {
    thrustline::solve(&Mission::from_json(&mission.to_string()).unwrap())
}

/// A rendezvous of 1000 kg at 3000 s between two states, each a position and a velocity.
pub fn rendezvous(from: [[f64; 3]; 2], to: [[f64; 3]; 2], days: f64, thrust_n: f64) -> Value {
    let node = |kind, [r, v]: [[f64; 3]; 2], jd: f64| json!({"type": kind, "date": format!("JD {jd}"), "state": {"r_km": r, "v_km_s": v}});
    json!({
        "spacecraft": {"mass_kg": 1000, "propulsion": {"type": "constant", "thrust_n": thrust_n, "isp_s": 3000}},
        "nodes": [node("launch", from, AUGUST_2022), node("rendezvous", to, AUGUST_2022 + days)],
    })
}

/// The value at a path such as `nodes/1/date`, which is made if it is missing.
pub fn place<'a>(value: &'a mut Value, path: &str) -> &'a mut Value {
    path.split('/').fold(value, |parent, key| match key.parse::<usize>() {
        Ok(index) => &mut parent[index],
        Err(_) => &mut parent[key],
    })
}

/// An example with some values set, at paths such as `nodes/1/date`.
pub fn edited(name: &str, changes: Value) -> Value {
    let mut mission = example(name);
    for (path, value) in changes.as_object().unwrap() {
        *place(&mut mission, path) = value.clone();
    }
    mission
}

pub fn optimal(mission: &Value) -> Solution {
    let result = solve(mission);
    assert_eq!(result.status, Status::Optimal, "{:?}", result.message);
    result
}

/// The dates and places of a flight about the Sun, twenty to a coast.
pub fn places(result: &Solution) -> Vec<(f64, [f64; 3])> {
    let mut all = Vec::new();
    for leg in &result.legs {
        let (mut r, mut v, mut now) = (leg.start.r_km, leg.start.v_km_s, leg.start.jd_tdb);
        let stops = leg.impulses.iter().map(|impulse| (impulse.jd_tdb, impulse.dv_km_s));
        for (jd, dv) in stops.chain([(leg.end.jd_tdb, [0.0; 3])]) {
            let at = |share: f64| propagate(SUN_MU, r, v, share * (jd - now) * 86_400.0).unwrap();
            all.extend(
                (1..=20)
                    .map(|step| f64::from(step) / 20.0)
                    .map(|share| (now + share * (jd - now), at(share).r)),
            );
            (r, v, now) = (at(1.0).r, (Vector3::from(at(1.0).v) + Vector3::from(dv)).into(), jd);
        }
        assert!(distance(r, leg.end.r_km) < 5.0);
    }
    all
}
