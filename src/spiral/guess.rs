//! The throttles that an optimizer starts from.

use super::model::{LONGITUDE, Model};
use crate::astro::Vec3;
use crate::optimize::staged::{Controls, Run, Staged};

/// An eccentricity or a tilt below this has no direction to speak of.
const DIRECTIONLESS: f64 = 1e-3;

/// No thrust at all, but for a nudge where the target needs a periapsis or a node to turn, and
/// the start has none.
pub fn idle(model: &Model, stages: usize, parameter: f64) -> Option<Run> {
    let start = model.start(parameter);
    let [periapsis, node] = [0, 1].map(|k| {
        let is_lacking = start[2 * k + 1].hypot(start[2 * k + 2]) < DIRECTIONLESS;
        f64::from(is_lacking && model.goal.needs_directions()[k])
    });
    let size = (0.1 / (model.authority(&start) * stages as f64)).min(0.1);
    let controls = Controls { throttles: vec![Vec3::zeros(); stages], parameter };
    Run::steered(model, controls, |_, state, _| {
        Vec3::new(0.0, periapsis, node) * (size * (state[LONGITUDE] - start[LONGITUDE]).cos())
    })
}

/// The same steering in other stages. Whole turns are repeated or left out, so that each throttle
/// keeps its place round the orbit.
pub fn resampled(old: &[Vec3], old_turns: f64, stages: usize, turns: f64) -> Vec<Vec3> {
    let throttle = |stage: usize| {
        let turn = (stage as f64 + 0.5) / stages as f64 * turns;
        let like = turn + (turn * (old_turns / turns - 1.0)).round();
        let like = like + f64::from(like < 0.0) - f64::from(like >= old_turns && like >= 1.0);
        old[((like / old_turns * old.len() as f64) as usize).min(old.len() - 1)]
    };
    (0..stages).map(throttle).collect()
}

/// How many stages of coasting after a run bring it to the target's place on the orbit.
pub fn stages_to_the_place(model: &Model, run: &Run, most: usize) -> usize {
    let coast =
        std::iter::successors(Some(*run.last()), |state| Some(model.step(state, &[0.0; 4]).0));
    let past: Vec<f64> =
        coast.take(most).filter_map(|state| model.goal.conditions(&state).pop()).collect();
    past.windows(2).position(|pair| pair[0] <= 0.0 && pair[1] > 0.0).unwrap_or(0)
}

/// The run that a result reports, whose throttles have already been through the shadow's gate.
pub fn reported(model: &Model, throttles: Vec<Vec3>) -> Option<Run> {
    Run::steered(model, Controls { throttles, parameter: 0.0 }, |_, state, throttle| {
        (throttle / model.sunlight(state).unwrap_or(1.0).max(1e-100)).cap_magnitude(1.0)
    })
}
