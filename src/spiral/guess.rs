//! Initial guesses of the throttles.

use super::model::{LONGITUDE, Model};
use crate::astro::Vec3;
use crate::optimize::staged::{Controls, Staged, Trajectory};

/// Below this eccentricity or tan(i/2), the periapsis or the node is too ill-defined to steer by.
const NEARLY_SINGULAR: f64 = 1e-3;
/// The thrust that leaves such an orbit, as a share both of full thrust and of the transfer's
/// delta-v. More defines the direction better, and leaves the optimizer more to undo.
const PERTURBATION: f64 = 0.1;
/// Keeps the zero throttle of a stage in the shadow from becoming 0/0.
const LEAST_SUNLIGHT: f64 = 1e-100;

/// No thrust, as in Aziz and others. Where the constraints need a periapsis or a node and the start
/// has none, a small thrust gives it one.
pub fn ballistic(model: &Model, stages: usize, parameter: f64) -> Option<Trajectory> {
    let start @ [_, f, g, h, k, ..] = model.start(parameter);
    let lacks_periapsis = f.hypot(g) < NEARLY_SINGULAR && model.constraints.needs_periapsis();
    let lacks_node = h.hypot(k) < NEARLY_SINGULAR && model.constraints.needs_node();
    let direction = Vec3::new(0.0, lacks_periapsis.into(), lacks_node.into());
    let size = (PERTURBATION / (model.control_authority(&start) * stages as f64)).min(PERTURBATION);
    let controls = Controls { throttles: vec![Vec3::zeros(); stages], parameter };
    Trajectory::with_feedback(model, controls, |_, state, _| {
        direction * (size * (state[LONGITUDE] - start[LONGITUDE]).cos())
    })
}

/// The same steering on another mesh. Whole turns are repeated or left out, so that each throttle
/// keeps its anomaly.
pub fn resampled(old: &[Vec3], old_turns: f64, stages: usize, turns: f64) -> Vec<Vec3> {
    let throttle = |stage: usize| {
        let turn = (stage as f64 + 0.5) / stages as f64 * turns;
        let source = turn + (turn * (old_turns / turns - 1.0)).round();
        let source =
            source + f64::from(source < 0.0) - f64::from(source >= old_turns && source >= 1.0);
        let index = (source / old_turns * old.len() as f64) as usize;
        old.get(index).or(old.last()).copied().unwrap_or_default()
    };
    (0..stages).map(throttle).collect()
}

/// How many stages of coasting after a trajectory bring it to the target's true anomaly.
pub fn stages_to_target_anomaly(model: &Model, trajectory: &Trajectory, most: usize) -> usize {
    let coast = std::iter::successors(Some(*trajectory.last()), |state| {
        Some(model.transition(state, &[0.0; 4]).0)
    });
    // The anomaly's constraint is the last.
    let errors: Vec<f64> =
        coast.take(most).filter_map(|state| model.constraints.values(&state).pop()).collect();
    errors.windows(2).position(|pair| pair[0] <= 0.0 && pair[1] > 0.0).unwrap_or(0)
}

/// The trajectory of a result, whose throttles have already been multiplied by the sunlight function.
pub fn from_reported(model: &Model, throttles: Vec<Vec3>) -> Option<Trajectory> {
    Trajectory::with_feedback(
        model,
        Controls { throttles, parameter: 0.0 },
        |_, state, throttle| {
            (throttle / model.sunlight(state).unwrap_or(1.0).max(LEAST_SUNLIGHT)).cap_magnitude(1.0)
        },
    )
}
