//! What to change when no trajectory is found.

use serde::Serialize;

use crate::mission::{Mission, MissionFile, Quantity};
use crate::trajectory::solve;

/// Each is a change that is enough by itself, and was flown. `None` if none was found.
#[derive(Debug, Serialize, tsify::Tsify)]
pub struct Advice {
    #[tsify(type = "number | null")]
    pub thrust_n: Option<f64>,
    #[tsify(type = "number | null")]
    pub flight_days: Option<f64>,
}

pub fn advise(mission: &Mission) -> Advice {
    let plan = &mission.plan;
    let flies = |edit: &dyn Fn(&mut MissionFile)| {
        let mut file = mission.file.clone();
        edit(&mut file);
        Mission::new(file).is_ok_and(|changed| solve(&changed).status.flies())
    };
    let with_thrust = |thrust_n| flies(&|file| file.spacecraft.propulsion.thrust_n = thrust_n);
    let with_days = |days| {
        flies(&|file| {
            file.nodes[1].date = Quantity::Fixed(format!("JD {}", plan.start.jd_tdb + days))
        })
    };
    Advice {
        thrust_n: least(plan.spacecraft.thrust_n, 1.6, two_digits, with_thrust),
        // A given state holds on one date only.
        flight_days: plan
            .end
            .planet
            .and_then(|_| least(plan.flight_days(), 1.12, f64::ceil, with_days)),
    }
}

/// The least round value above `failing` that `works`: it grows by `factor`, then bisects.
fn least(
    mut failing: f64,
    factor: f64,
    round_up: fn(f64) -> f64,
    works: impl Fn(f64) -> bool,
) -> Option<f64> {
    let mut working = (0..16).find_map(|_| {
        let value = round_up(failing * factor);
        if works(value) {
            return Some(value);
        }
        failing = value;
        None
    })?;
    for _ in 0..7 {
        let value = round_up(failing + 0.45 * (working - failing));
        if value >= working {
            break;
        }
        *(if works(value) { &mut working } else { &mut failing }) = value;
    }
    Some(working)
}

/// Rounds up to two significant digits.
fn two_digits(value: f64) -> f64 {
    let exponent = value.log10().floor() - 1.0;
    format!("{}e{exponent}", (value / 10f64.powf(exponent)).ceil()).parse().unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mars_in_200_days_needs_the_thrust_that_pykep_found_or_a_slower_flight() {
        let text =
            include_str!("../../examples/earth_mars_2022.json").replace("2023-07-17", "2023-02-17");
        let advice = advise(&Mission::from_json(&text).unwrap());
        // The reference's least thrust is 0.811 N. Schinder's front has 250 days, and not 240.
        assert_eq!(advice.thrust_n, Some(0.82));
        assert!((241.0..=250.0).contains(&advice.flight_days.unwrap()), "{advice:?}");
    }
}
