//! The two methods of Schinder's paper, in which the thrust is continuous.
//!
//! Each turns its conditions into squared penalties and descends by conjugate gradients. A penalty
//! always leaves a miss, and so does cutting the thrust into the impulses that a result reports.
//! So at the end the method aims off by that miss, as a gunner does, until the impulses hit.

mod aim;
mod shooting;
mod spline;

use aim::Aim;
use nalgebra::DVector;
pub use shooting::shoot;
pub use spline::fit_spline;

use crate::mission::Iterate;
use crate::optimize::conjugate::{self, Penalized, Settings};
use crate::trajectory::Controls;
use crate::trajectory::Optimized;

const MAX_AIMS: usize = 8;
/// The miss at which aiming ends, and the one beyond which it would not help.
const HIT: f64 = 1e-10;
const HOPELESS: f64 = 0.02;

/// A way to describe a flight by a few numbers.
trait Form: Penalized {
    fn aim(&mut self) -> &mut Aim;

    fn controls(&self, x: &DVector<f64>) -> Controls;

    fn iterate(&self, x: &DVector<f64>) -> Iterate;
}

/// One start, on its way down.
struct Descent<F> {
    form: F,
    x: DVector<f64>,
    history: Vec<Iterate>,
    converged: bool,
}

impl<F: Form> Descent<F> {
    fn new(form: F, x: DVector<f64>) -> Self {
        Self { history: vec![form.iterate(&x)], form, x, converged: false }
    }

    fn descend(&mut self, settings: Settings) -> bool {
        let Self { form, x, history, .. } = self;
        conjugate::minimize(form, x, settings, |x| history.push(form.iterate(x)))
    }

    /// The start that got lowest, and the steps that the others took.
    fn best(all: Vec<Self>) -> Option<(Self, usize)> {
        let steps: usize = all.iter().map(|descent| descent.history.len()).sum();
        let merit = |descent: &Self| descent.form.merit(&descent.x);
        let sound = all.into_iter().filter(|descent| merit(descent).is_finite());
        let best = sound.min_by(|a, b| merit(a).total_cmp(&merit(b)))?;
        let others = steps - best.history.len();
        Some((best, others))
    }

    fn close(mut self, settings: Settings, other_steps: usize) -> Optimized {
        let mut controls = self.form.controls(&self.x);
        let mut miss = self.form.aim().correct(&controls);
        for _ in 0..MAX_AIMS {
            if !(HIT..HOPELESS).contains(&miss) {
                break;
            }
            let steps = self.history.len();
            self.descend(settings);
            let next = self.form.controls(&self.x);
            let next_miss = self.form.aim().correct(&next);
            if next_miss.min(f64::INFINITY) >= miss {
                self.history.truncate(steps);
                break;
            }
            (controls, miss) = (next, next_miss);
        }
        Optimized {
            controls,
            converged: self.converged,
            iterations: other_steps + self.history.len(),
            history: self.history,
            primer: Vec::new(),
        }
    }
}
