//! What to change when Compare finds no trajectory. It solves from nothing, and so do these tries.

use serde::Serialize;

use super::window::tick_days;
use crate::mission::CheckedMission;
use crate::solve::attempt;
use crate::solve::least::{least, rounded_up};
use crate::spacecraft::Propulsion;

/// Each is a change that is enough by itself, and was flown. `None` if none was found.
#[derive(Debug, Serialize, tsify::Tsify)]
pub struct Advice {
    #[tsify(type = "number | null")]
    pub thrust_n: Option<f64>,
    #[tsify(type = "number | null")]
    pub flight_days: Option<f64>,
}

pub fn advise(mission: &CheckedMission) -> Advice {
    let Propulsion::Constant { thrust_n } = mission.spacecraft.propulsion else {
        return Advice { thrust_n: None, flight_days: None };
    };
    let flies = |changed: &CheckedMission| attempt(changed, &[]).status.flies();
    let with_thrust = |thrust_n| {
        let mut changed = mission.clone();
        changed.spacecraft.propulsion = Propulsion::Constant { thrust_n };
        flies(&changed)
    };
    let launch = mission.nodes[0].date.min;
    let with_days =
        |days| mission.on_dates([launch, launch + days]).is_ok_and(|later| flies(&later));
    let tick = tick_days(&mission.centre);
    let (days, two_digits) = (mission.nodes[1].date.min - launch, |value| rounded_up(value, 2));
    let round_days =
        |days: f64| (if tick < 1.0 { two_digits(days) } else { days } / tick).ceil() * tick;
    Advice {
        thrust_n: least(thrust_n, rising(thrust_n, 1.6), two_digits, with_thrust),
        flight_days: least(days, rising(days, 1.1), round_days, with_days),
    }
}

/// Values that grow from `failing` by `factor`, a little faster each time.
fn rising(failing: f64, factor: f64) -> impl Iterator<Item = f64> {
    (0..18).scan(failing, move |value, tries| {
        *value *= factor + 0.003 * f64::from(tries * tries);
        Some(*value)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mars_in_200_days_needs_the_thrust_that_pykep_found_or_a_slower_flight() {
        let text = include_str!("../../../examples/earth_mars_2022.json")
            .replace("2023-07-17", "2023-02-17");
        let advice = advise(&crate::Mission::from_json(&text).unwrap().checked);
        // The reference's least thrust is 0.811 N. Schinder's front has 250 days, and not 240.
        assert_eq!(advice.thrust_n, Some(0.82));
        assert!((241.0..=250.0).contains(&advice.flight_days.unwrap()), "{advice:?}");
    }
}
