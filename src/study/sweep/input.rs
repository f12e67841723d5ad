//! The inputs that a sweep varies, and the mission at given values of them.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::astro::time::Date;
use crate::error::{Error, quoted, within};
use crate::mission::{Mission, MissionFile, limits};
use crate::study::spaced;

/// The one input that is not a field: the time from the launch to the last node.
const FLIGHT_DAYS: &str = "flight_days";

/// One axis of a sweep.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SweepInput {
    /// The path of a number or a date in the mission, or `flight_days`.
    pub field: String,
    /// Dates are Julian days.
    pub values: Vec<f64>,
}

impl SweepInput {
    /// Even steps between two numbers, or two dates. Long steps of dates are rounded to whole days.
    ///
    /// # Errors
    /// If an end cannot be read, or the points are too many.
    pub fn new(field: &str, ends: [&str; 2], points: u32) -> Result<Self, Error> {
        let mut input = Self { field: field.trim().into(), values: Vec::new() };
        let read = |text: &str| match text.trim().parse::<f64>() {
            _ if input.is_date() => Date::read(&input.field, text).map(Date::jd_tdb),
            Ok(number) if number.abs() < 1e300 => Ok(number),
            _ => Err(Error::new(&input.field, format!("{} is not a number", quoted(text)))),
        };
        let ends = [read(ends[0])?, read(ends[1])?];
        within("points", points.into(), [1.0, limits::SWEEP_POINTS as f64])?;
        let is_whole =
            ["segments", "revolutions", "count"].iter().any(|key| input.field.ends_with(key));
        // Fifteen digits keep 0.3 from becoming 0.30000000000000004.
        let is_daily = input.is_date() && (ends[1] - ends[0]).abs() > 2.0 * f64::from(points);
        let tidy = |value: f64| {
            if is_daily {
                (value - ends[0]).round() + ends[0]
            } else if is_whole {
                value.round()
            } else {
                format!("{value:.14e}").parse().unwrap_or(value)
            }
        };
        input.values = spaced(ends, points).into_iter().map(tidy).collect();
        input.values.dedup();
        Ok(input)
    }

    /// Whether its values are Julian days.
    pub fn is_date(&self) -> bool {
        self.field.split('.').any(|key| key == "date")
    }

    fn set(&self, mission: &mut Value, value: f64) -> Result<(), Error> {
        let mut place = mission;
        for key in crate::json::pointer(&self.field).split('/').skip(1).take(20) {
            place = match (key.parse::<usize>(), place) {
                (Ok(index), Value::Array(list)) => list.get_mut(index),
                (Err(_), parent @ (Value::Object(_) | Value::Null)) => Some(&mut parent[key]),
                _ => None,
            }
            .ok_or_else(|| {
                Error::new("vary", format!("{} is not in this mission", quoted(&self.field)))
            })?;
        }
        *place = if self.is_date() { json!(written(value)) } else { json!(value) };
        Ok(())
    }
}

fn written(jd: f64) -> String {
    Date::from_jd_tdb(jd).map_or_else(|_| format!("JD {jd}"), |date| date.to_string())
}

/// The mission with each input at one of its values.
pub fn mission_at(file: &MissionFile, settings: &[(&SweepInput, f64)]) -> Result<Mission, Error> {
    let mut file = file.clone();
    file.legs.resize(file.nodes.len() - 1, Default::default());
    let mut mission = json!(file);
    for (input, value) in settings.iter().filter(|(input, _)| input.field != FLIGHT_DAYS) {
        input.set(&mut mission, *value)?;
    }
    if let Some((_, days)) = settings.iter().find(|(input, _)| input.field == FLIGHT_DAYS) {
        set_flight_time(
            &mut mission,
            file.nodes.len() - 1,
            within(FLIGHT_DAYS, *days, limits::FLIGHT_DAYS)?,
        );
    }
    Mission::from_json(&mission.to_string())
}

/// It takes the place of the last node's date, and of any limit on the whole flight's time.
fn set_flight_time(mission: &mut Value, last: usize, days: f64) {
    let is_whole_time = |limit: &Value| {
        limit["type"] == "flight_time"
            && limit["from"].as_u64().unwrap_or(0) == 0
            && limit["to"].as_u64().is_none_or(|to| to == last as u64)
    };
    let mut limits: Vec<Value> = mission["constraints"]
        .as_array()
        .into_iter()
        .flatten()
        .filter(|limit| !is_whole_time(limit))
        .cloned()
        .collect();
    let launch = mission["nodes"][0]["date"].as_str().and_then(|text| text.parse::<Date>().ok());
    mission["nodes"][last]["date"] = json!(launch.map(|date| written(date.jd_tdb() + days)));
    limits.extend(launch.is_none().then(|| json!({"type": "flight_time", "days": days})));
    mission["constraints"] = json!(limits);
}
