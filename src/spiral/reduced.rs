//! An estimate of the shortest transfer, from a reduced model of a few revolutions.
//!
//! In the limit of low thrust, a transfer depends only on the product of thrust and time, as in
//! orbit averaging. So a few revolutions with the thrust and the clock scaled up stand for many,
//! and the least scale that reaches the target tells how many are needed.

use super::model::{Cost, Model, Parameter, TIME};
use super::{estimate, guess};
use crate::astro::Vec3;
use crate::mission::{OrbitTransfer, Spacing, limits};
use crate::optimize::staged::{Solver, StoppingCriteria};

/// The most turns that the reduced model has. More come nearer the averaged limit, and take longer.
const MAX_TURNS: f64 = 8.5;
/// Enough to follow the steering round an orbit, for an estimate that is good to a few percent.
const STAGES_PER_TURN: f64 = 24.0;
/// The same with eclipses, where each stage that touches the shadow is lost whole.
const STAGES_PER_TURN_WITH_ECLIPSES: f64 = 72.0;
/// Even part of a turn needs enough controls to meet six constraints.
const FEWEST_STAGES: f64 = 24.0;
/// Loose, because the reduced model's own error is far larger.
const CRITERIA: StoppingCriteria =
    StoppingCriteria { feasibility: 1e-6, optimality: 1e-4, max_iterations: 60 };
/// Above this violation the reduced model has not reached the target, and its scale means nothing.
const MAX_VIOLATION: f64 = 1e-3;
/// The turns have settled when a round changes them by less than this share, which is about the
/// accuracy of the estimate.
const SETTLED: f64 = 0.02;
/// A bound on the rounds, each of which is a small solve. Long transfers need only one.
const MAX_ROUNDS: usize = 4;

pub struct ShortestTransfer {
    pub revolutions: f64,
    pub days: f64,
    /// `None` if the reduced model did not reach the target. The figures are then Edelbaum's.
    pub steering: Option<Steering>,
}

/// The reduced model's answer.
pub struct Steering {
    pub throttles: Vec<Vec3>,
    pub turns: f64,
}

/// The shortest in time or in revolutions, as the transfer counts them. It leaves out the
/// perturbations, which do not scale with the thrust.
pub fn shortest_transfer(transfer: &OrbitTransfer) -> ShortestTransfer {
    let mut reduced =
        OrbitTransfer { spacing: Spacing::EccentricAnomaly, ..transfer.without_previous() };
    reduced.environment.j2_term_km2 = 0.0;
    reduced.environment.moon = None;
    reduced.target.true_anomaly = None;
    let mut model = Model::new(&reduced);
    let is_by_time = transfer.is_min_time || transfer.spacing == Spacing::Time;
    model.parameter = Parameter::TimeScale;
    model.cost = if is_by_time { Cost::Time } else { Cost::TimeScale };
    let stages_per_turn =
        if model.shadow.is_some() { STAGES_PER_TURN_WITH_ECLIPSES } else { STAGES_PER_TURN };
    let fewest_turns = limits::SPIRAL_REVOLUTIONS[0];
    let mut shortest = ShortestTransfer {
        revolutions: estimate::rough_revolutions(transfer).max(fewest_turns),
        days: estimate::estimates(transfer).edelbaum.flight_days,
        steering: None,
    };
    let mut turns = shortest.revolutions.clamp(1.0, MAX_TURNS);
    for _ in 0..MAX_ROUNDS {
        let stages = (turns * stages_per_turn).max(FEWEST_STAGES) as usize;
        model.set_mesh(turns, stages);
        let Some(start) = guess::ballistic(&model, stages, (shortest.revolutions / turns).ln())
        else {
            break;
        };
        let found = Solver::Conic.minimize(&model, start, CRITERIA, &mut |_| true).trajectory;
        if found.constraints.norm() > MAX_VIOLATION {
            break;
        }
        let time_scale = found.controls.parameter.exp();
        shortest = ShortestTransfer {
            revolutions: (turns * time_scale).max(fewest_turns),
            days: found.last()[TIME] * model.units.days(),
            steering: Some(Steering { throttles: found.controls.throttles, turns }),
        };
        // A transfer of few revolutions is far from the averaged limit, so it is solved again with
        // nearer its own count. The square root damps that iteration.
        let next = (turns * time_scale.sqrt()).min(MAX_TURNS);
        if (next / turns - 1.0).abs() < SETTLED {
            break;
        }
        turns = next.max(fewest_turns);
    }
    shortest
}
