//! Holds the figures that a result reports against those of its flight.
//!
//! Both are walked as JSON, so a figure that is added to a result is checked from then on. The unit at
//! the end of a key says how closely it must agree.

use serde_json::Value;

use super::fault::Faults;
use crate::constraints::TOLERANCE;
use crate::error::{brief, quoted};
use crate::json;

/// The keys that tell of the input or of the optimizer's work, which a flight cannot confirm.
const NOT_FIGURES: [&str; 11] = [
    "format",
    "status",
    "message",
    "warnings",
    "iterations",
    "solve_seconds",
    "history",
    "residuals",
    "mission",
    "primer",
    "active_limits",
];
/// The error allowed in an angle. The point of an entry magnifies that of the V-infinity.
const DEGREES: f64 = 1e-3;
/// A figure below the top level mostly follows from another fault, so it ranks after any real one.
const DETAIL_SEVERITY: f64 = 1e-6 * TOLERANCE;

pub struct Comparison<'a> {
    /// The share by which a figure may differ.
    pub relative: f64,
    /// The natural scales. A figure near zero may differ by [`TOLERANCE`] of its own.
    pub length_km: f64,
    pub speed_km_s: f64,
    pub mass_kg: f64,
    /// The file as it was written. A figure that it leaves out is read as zero, and is no claim.
    pub written: &'a Value,
}

/// A figure that is wrong.
struct Discrepancy {
    /// With the items of the lists left out, as in `legs.end.r_km`.
    kind: String,
    severity: f64,
    text: String,
}

impl Comparison<'_> {
    /// Adds the worst of each kind of wrong figure.
    pub fn add_faults(&self, claimed: &Value, flown: &Value, faults: &mut Faults) {
        let mut worst = Vec::new();
        self.walk("", claimed, flown, &mut worst);
        for Discrepancy { kind, severity, text } in worst {
            let weight = if kind.contains('.') { DETAIL_SEVERITY } else { 0.5 };
            faults.add(severity.min(1.0) * weight, text);
        }
    }

    fn walk(&self, field: &str, claimed: &Value, flown: &Value, worst: &mut Vec<Discrepancy>) {
        match (claimed, flown) {
            (Value::Object(keys), Value::Object(_)) => {
                for (key, value) in
                    keys.iter().filter(|(key, _)| !NOT_FIGURES.contains(&key.as_str()))
                {
                    let field =
                        if field.is_empty() { key.clone() } else { format!("{field}.{key}") };
                    self.walk(&field, value, &flown[key], worst);
                }
            }
            (Value::Array(items), Value::Array(_)) if !items.iter().any(Value::is_number) => {
                for (index, item) in items.iter().enumerate() {
                    self.walk(&format!("{field}[{index}]"), item, &flown[index], worst);
                }
            }
            _ if claimed == flown => {}
            _ if *claimed == 0.0 && self.written.pointer(&json::pointer(field)).is_none() => {}
            _ => {
                let Some(severity) = self.error(field, claimed, flown) else { return };
                let kind: String = field
                    .chars()
                    .filter(|letter| !matches!(letter, '[' | ']' | '0'..='9'))
                    .collect();
                if worst.iter().all(|other| other.kind != kind || other.severity < severity) {
                    worst.retain(|other| other.kind != kind);
                    let text = format!(
                        "reports `{field}` as {}, where its flight gives {}",
                        shown(claimed),
                        shown(flown)
                    );
                    worst.push(Discrepancy { kind, severity, text });
                }
            }
        }
    }

    /// As a share of the figure's scale, if it is more than is allowed.
    fn error(&self, field: &str, claimed: &Value, flown: &Value) -> Option<f64> {
        let Some((claimed, flown)) = numbers(claimed).zip(numbers(flown)) else { return Some(1.0) };
        let size = flown.iter().fold(0.0, |size: f64, part| size.hypot(*part));
        let error = claimed.iter().zip(&flown).fold(0.0, |error: f64, (a, b)| error.hypot(a - b));
        let of_scale =
            |scale: f64| (error, self.relative * size + TOLERANCE * scale, size.max(scale));
        let (error, allowed, scale) = match field {
            _ if field.ends_with("_deg") => (180.0 - (error % 360.0 - 180.0).abs(), DEGREES, 180.0),
            _ if field.ends_with("jd_tdb") => (error, 100.0 * self.relative, 100.0),
            _ if field.ends_with("_km") => of_scale(self.length_km),
            _ if field.ends_with("_km_s") => of_scale(self.speed_km_s),
            _ if field.ends_with("_kg") => of_scale(self.mass_kg),
            _ => (error, self.relative * size.max(1.0), size.max(1.0)),
        };
        (error > allowed).then_some(error / scale)
    }
}

/// A number, or the parts of a vector.
fn numbers(value: &Value) -> Option<Vec<f64>> {
    match value {
        Value::Array(parts) => parts.iter().map(Value::as_f64).collect(),
        _ => Some(vec![value.as_f64()?]),
    }
}

fn shown(value: &Value) -> String {
    let ten_digits = |number: &f64| brief(format!("{number:.9e}").parse().unwrap_or(*number));
    match (value, numbers(value)) {
        (Value::Array(_), Some(parts)) => {
            format!("[{}]", parts.iter().map(ten_digits).collect::<Vec<_>>().join(", "))
        }
        (_, Some(number)) => ten_digits(&number[0]),
        (Value::String(text), _) => quoted(text),
        (Value::Null, _) => "nothing".into(),
        _ => "something".into(),
    }
}
