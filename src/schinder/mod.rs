//! Schinder's two direct methods, in which the thrust is continuous: shooting, and a spline path.
//!
//! Each turns its conditions into squared penalties and descends by conjugate gradients. A penalty
//! always leaves a miss, and so does cutting the thrust into the impulses that a result reports.
//! So at the end the target is offset by that miss, again and again, until the impulses hit.

mod shooting;
mod spline;
mod target;

use nalgebra::DVector;
use target::Target;

use crate::mission::{CheckedMission, Iterate, Residuals};
use crate::optimize::conjugate::{self, Penalized, Settings};
use crate::spacecraft::Propulsion;
use crate::trajectory::{LegTrajectory, Optimized, Trajectory};
use crate::transcription::two_body;

/// Each offset of the target takes about two digits from the miss, and costs a short descent.
const MAX_OFFSETS: usize = 8;
/// The miss at which offsetting ends, a hundredth of what the check allows, and the one beyond which
/// it would not converge.
const HIT: f64 = 1e-10;
const TOO_FAR: f64 = 0.02;

/// For a mission of one plain leg whose `solver` names one of these methods.
pub fn optimize(mission: &CheckedMission) -> Optimized {
    let leg = mission.guessed_leg(0);
    let found = match (
        &mission.spacecraft.propulsion,
        leg.thruster().zip(mission.solver.steering_points),
    ) {
        (Propulsion::VariableIsp { jet_power_kw }, _) => spline::optimize(&leg, *jet_power_kw),
        (_, Some((thruster, points))) => shooting::optimize(&leg, thruster, points),
        _ => None,
    };
    found.unwrap_or_else(|| Optimized::untouched(two_body::coasting(mission)))
}

/// A way to describe a flight by a few numbers.
trait Parameterization: Penalized {
    fn target(&mut self) -> &mut Target;

    fn leg(&self, x: &DVector<f64>) -> LegTrajectory;

    fn iterate(&self, x: &DVector<f64>) -> Iterate;
}

/// One start, on its way down.
struct Descent<F> {
    model: F,
    x: DVector<f64>,
    history: Vec<Iterate>,
    converged: bool,
}

impl<F: Parameterization> Descent<F> {
    fn new(model: F, x: DVector<f64>) -> Self {
        Self { history: vec![model.iterate(&x)], model, x, converged: false }
    }

    fn descend(&mut self, settings: Settings) -> bool {
        let Self { model, x, history, .. } = self;
        conjugate::minimize(model, x, settings, |x| history.push(model.iterate(x)))
    }

    /// The start that got lowest, and the steps that the others took.
    fn best(all: Vec<Self>) -> Option<(Self, usize)> {
        let steps: usize = all.iter().map(|descent| descent.history.len()).sum();
        let merit = |descent: &Self| descent.model.merit(&descent.x);
        let sound = all.into_iter().filter(|descent| merit(descent).is_finite());
        let best = sound.min_by(|a, b| merit(a).total_cmp(&merit(b)))?;
        let others = steps - best.history.len();
        Some((best, others))
    }

    fn close(
        mut self,
        mission: &CheckedMission,
        settings: Settings,
        other_steps: usize,
    ) -> Optimized {
        let optimality = conjugate::optimality(&self.model, &self.x, settings);
        let mut leg = self.model.leg(&self.x);
        let mut miss = self.model.target().correct(&leg);
        for _ in 0..MAX_OFFSETS {
            if !(HIT..TOO_FAR).contains(&miss) {
                break;
            }
            let steps = self.history.len();
            self.descend(settings);
            let next = self.model.leg(&self.x);
            let next_miss = self.model.target().correct(&next);
            if next_miss.min(f64::INFINITY) >= miss {
                self.history.truncate(steps);
                break;
            }
            (leg, miss) = (next, next_miss);
        }
        Optimized {
            trajectory: Trajectory::new(mission, vec![leg]),
            residuals: Some(Residuals { feasibility: miss, optimality, max_primer: None }),
            converged: self.converged,
            iterations: other_steps + self.history.len(),
            history: self.history,
            primers: Vec::new(),
        }
    }
}
