//! How many revolutions a transfer needs, from a model in which a few stand for all of them.

use super::model::{Cost, Freedom, Model, TIME};
use super::{estimate, guess};
use crate::astro::Vec3;
use crate::mission::{OrbitTransfer, Spacing, limits};
use crate::optimize::staged::{Aim, Solver};

const TURNS: f64 = 8.5;
const STAGES_PER_TURN: f64 = 24.0;
const FEWEST_STAGES: f64 = 24.0;
const AIM: Aim = Aim { feasible: 1e-6, optimal: 1e-4, iterations: 60 };
const MAX_ROUNDS: usize = 4;

pub struct Survey {
    pub revolutions: f64,
    pub days: f64,
    /// The steering of the small model, and its turns. There is none if that found no way.
    pub steering: Option<(Vec<Vec3>, f64)>,
}

/// The fastest flight, in time or in revolutions as the transfer counts them.
pub fn fastest(transfer: &OrbitTransfer) -> Survey {
    let mut plain =
        OrbitTransfer { spacing: Spacing::EccentricAnomaly, ..transfer.without_previous() };
    (plain.environment.j2_term_km2, plain.environment.moon, plain.target.true_anomaly) =
        (0.0, None, None);
    let mut model = Model::new(&plain);
    let is_by_time = transfer.is_min_time || transfer.spacing == Spacing::Time;
    (model.freedom, model.cost) =
        (Freedom::Haste, if is_by_time { Cost::Time } else { Cost::Haste });
    let per_turn = STAGES_PER_TURN * if model.shadow.is_some() { 3.0 } else { 1.0 };
    let fewest = limits::SPIRAL_REVOLUTIONS[0];
    let mut survey = Survey {
        revolutions: estimate::rough_revolutions(transfer).max(fewest),
        days: estimate::estimates(transfer).edelbaum.flight_days,
        steering: None,
    };
    let mut turns = survey.revolutions.clamp(1.0, TURNS);
    for _ in 0..MAX_ROUNDS {
        let stages = (turns * per_turn).max(FEWEST_STAGES) as usize;
        model.cut(turns, stages);
        let Some(start) = guess::idle(&model, stages, (survey.revolutions / turns).ln()) else {
            break;
        };
        let run = Solver::Conic.minimize(&model, start, AIM, &mut |_| true).run;
        if run.conditions.norm() > 1e-3 {
            break;
        }
        let haste = run.controls.parameter.exp();
        survey = Survey {
            revolutions: (turns * haste).max(fewest),
            days: run.last()[TIME] * model.axes.days(),
            steering: Some((run.controls.throttles, turns)),
        };
        // Within a few revolutions, haste is not the same as more of them.
        let next = (turns * haste.sqrt()).min(TURNS);
        if (next / turns - 1.0).abs() < 0.02 {
            break;
        }
        turns = next.max(fewest);
    }
    survey
}
