//! What each active limit costs, found by solving again without it.

use serde::Serialize;
use serde_json::{Value, json};

use crate::astro::time::Date;
use crate::json::pointer;
use crate::mission::{Mission, Solution};
use crate::solve::{objective_value, solve_without_advice};

#[derive(Debug, Serialize, tsify::Tsify)]
pub struct Cost {
    pub field: String,
    /// What the objective gains, in `unit`. There is none if the looser mission was not solved.
    #[tsify(type = "number | null")]
    pub gain: Option<f64>,
    pub unit: String,
    /// A date or a time cannot just go, and is instead eased by this much.
    #[tsify(type = "number | null")]
    pub eased_days: Option<f64>,
}

/// For a mission that was read from its result.
pub fn costs(mission: &Mission) -> Vec<Cost> {
    let Some(result) = &mission.previous else { return Vec::new() };
    let objective = &mission.checked.objective;
    let value = |result: &Solution| objective_value(&mission.checked, result);
    let cost = |field: &String| {
        let is_time = [".date.", "days."].iter().any(|key| field.contains(key));
        let eased_days = is_time.then(|| 10f64.powf((0.03 * result.flight_days()).log10().floor()));
        let gain = eased(mission, result, field, eased_days)
            .map(|looser| (objective.sense() * (value(&looser) - value(result))).max(0.0));
        Cost { field: field.clone(), gain, unit: objective.unit().into(), eased_days }
    };
    result.active_limits.iter().map(cost).collect()
}

fn eased(mission: &Mission, result: &Solution, field: &str, days: Option<f64>) -> Option<Solution> {
    let mut file = json!(mission.file);
    let bound = file.pointer_mut(&pointer(field))?;
    *bound = match (days.map(|days| if field.ends_with("min") { -days } else { days }), &*bound) {
        (Some(days), Value::String(date)) => {
            json!(format!("JD {}", date.parse::<Date>().ok()?.jd_tdb() + days))
        }
        (Some(days), number) => json!((number.as_f64()? + days).max(0.0)),
        (None, _) => Value::Null,
    };
    let mut looser = Mission::from_json(&file.to_string())
        .or_else(|_| {
            // An angle that goes round cannot lose just one of its bounds.
            *file.pointer_mut(&pointer(field.rsplit_once('.').unwrap_or_default().0)).ok_or(())? =
                Value::Null;
            Mission::from_json(&file.to_string()).map_err(drop)
        })
        .ok()?;
    (looser.previous, looser.checked.solver.single_start) = (Some(result.clone()), true);
    Some(solve_without_advice(&looser)).filter(|looser| looser.status.flies())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cost_is_the_mass_that_a_mission_without_the_limit_gains() {
        let text = include_str!("../../../examples/mars_ceres_10kw.json");
        let solved = |text: &str| crate::solve(&Mission::from_json(text).unwrap());
        let high = solved(&text.replace(r#""min": 200"#, r#""min": 2000"#));
        let [cost] = &costs(&Mission::from_json(&json!(high).to_string()).unwrap())[..] else {
            panic!()
        };
        let gain = solved(&text.replace(r#""min": 200"#, r#""min": 0"#)).final_mass_kg
            - high.final_mass_kg;
        assert_eq!(cost.field, "nodes[1].altitude_km.min");
        assert!(gain > 0.5 && (cost.gain.unwrap() - gain).abs() < 1e-3);
    }
}
