//! Minimizes a sum of Euclidean norms of nonlinear functions, within bounds on the variables.
//!
//! Each norm is smoothed to `sqrt(r^2 + epsilon^2)`, and epsilon shrinks as the steps do. A step is
//! the primal-dual Newton step of Andersen, Christiansen, Conn and Overton (2000) for the linearized
//! functions, with the damping of Levenberg and Marquardt and a second-order correction.
//!
//! It has no constraints, and it converges only as far as is needed to tell optima apart. In return
//! an iteration costs little more than an evaluation.

mod skyline;
mod terms;

use skyline::Skyline;
pub use terms::{Shape, Terms};

use crate::astro::Vec3;

/// The damping of the first step, and its limits. At the greatest, the steps are too short to matter.
const DAMPING: f64 = 0.3;
const DAMPING_RANGE: [f64; 2] = [1e-6, 1e5];
/// The usual thresholds on the ratio of the actual reduction to the predicted one.
const POOR_RATIO: f64 = 0.25;
const GOOD_RATIO: f64 = 0.65;
/// Epsilon shrinks by the second factor once a step promises less than the first share of it.
const SETTLED: f64 = 0.1;
const SHRINKAGE: f64 = 0.25;
/// How often a step is halved on the linear model, and solved again with more variables on their bounds.
const HALVINGS: usize = 6;
const BOUND_PASSES: usize = 3;
/// Progress is reviewed after every few iterations. A run is given up unless this many times its gain
/// since the last review would do.
const REVIEW: usize = 3;
const HOPE: f64 = 4.0;
/// On the diagonal, it holds a variable where the right-hand side puts it.
const STIFF: f64 = 1e20;

pub trait SumOfNorms {
    /// Adds the same terms, in the same order, at every `x`. `None` where it has no value.
    fn evaluate(&mut self, x: &[f64], terms: &mut Terms) -> Option<()>;

    /// The point last evaluated becomes the current one.
    fn accept(&mut self);

    /// Takes a step from `x`. To first order that must add the step, but it may follow a curve.
    fn retract(&self, x: &mut [f64], step: &[f64]);
}

#[derive(Debug, Clone, Copy)]
pub struct Variable {
    pub bounds: [f64; 2],
    /// The change over which the functions stay roughly linear.
    pub scale: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Effort {
    pub iterations: usize,
    /// The first and the last.
    pub epsilon: [f64; 2],
    /// It gives up once it seems unable to get below this sum.
    pub to_beat: f64,
}

/// It keeps its memory from one problem to the next.
#[derive(Default)]
pub struct Minimizer {
    current: Terms,
    trial: Terms,
    /// For each term, the estimate of its norm's gradient.
    duals: Vec<Vec3>,
    next_duals: Vec<Vec3>,
    /// For each term, its value after the step, by the linear model.
    predicted: Vec<Vec3>,
    hessian: Skyline,
    factor: Skyline,
    gradient: Vec<f64>,
    step: Vec<f64>,
    trial_x: Vec<f64>,
}

impl Minimizer {
    /// Improves `x`, and returns the sum there with no smoothing. `None` if it has none at the start.
    pub fn minimize(
        &mut self,
        problem: &mut impl SumOfNorms,
        variables: &[Variable],
        x: &mut Vec<f64>,
        Effort { iterations, epsilon: [mut epsilon, last_epsilon], to_beat }: Effort,
    ) -> Option<f64> {
        for terms in [&mut self.current, &mut self.trial] {
            terms.reset(variables.iter().map(|one| one.bounds[0] < one.bounds[1]));
        }
        clamp(x, variables);
        problem.evaluate(x, &mut self.current)?;
        problem.accept();
        self.duals.clear();
        self.duals.resize(self.current.all.len(), Vec3::zeros());
        let (mut damping, mut sum) = (DAMPING, self.current.sum(epsilon));
        let mut earlier = f64::INFINITY;
        for iteration in 1..=iterations {
            self.assemble(epsilon, variables.len());
            if self.solve(x, variables, damping).is_none() {
                break;
            }
            let promised = self.shorten_step(sum, epsilon);
            let mut gain = sum - self.try_step(problem, x, variables, epsilon);
            if gain < GOOD_RATIO * promised && gain.is_finite() {
                self.correct_step(epsilon);
                gain = sum - self.try_step(problem, x, variables, epsilon);
            }
            std::mem::swap(&mut self.duals, &mut self.next_duals);
            if gain > 0.0 {
                std::mem::swap(x, &mut self.trial_x);
                std::mem::swap(&mut self.current, &mut self.trial);
                problem.accept();
            }
            damping *= match gain / promised {
                ratio if ratio > GOOD_RATIO => 0.3,
                ratio if ratio > POOR_RATIO => 1.0,
                ratio if ratio > 0.0 => 2.5,
                _ => 6.0,
            };
            damping = damping.max(DAMPING_RANGE[0]);
            if promised < SETTLED * epsilon {
                let is_limited_by_damping = gain > GOOD_RATIO * promised && damping > 1e-3;
                if epsilon <= last_epsilon && !is_limited_by_damping {
                    break;
                }
                epsilon = (epsilon * SHRINKAGE).max(last_epsilon);
            }
            if iteration % REVIEW == 0 {
                let now = self.current.sum(0.0);
                if now - HOPE * (earlier - now).max(epsilon) > to_beat {
                    break;
                }
                earlier = now;
            }
            if damping > DAMPING_RANGE[1] {
                break;
            }
            sum = self.current.sum(epsilon);
        }
        Some(self.current.sum(0.0)).filter(|sum| sum.is_finite())
    }

    /// The gradient of the smoothed sum, and the Hessian of its linear model.
    fn assemble(&mut self, epsilon: f64, size: usize) {
        self.hessian.reset(size, self.current.all.iter().map(|term| term.columns()));
        self.gradient.clear();
        self.gradient.resize(size, 0.0);
        for (term, dual) in self.current.all.iter().zip(&self.duals) {
            let slope = term.slope(epsilon);
            let curvature = term.curvature(dual, epsilon);
            for (k, (&row, gradient)) in term.columns().iter().zip(&term.gradients).enumerate() {
                self.gradient[row] += slope.dot(gradient);
                let (curved, entries) = (curvature * gradient, self.hessian.row_mut(row));
                for (&column, other) in term.columns()[..=k].iter().zip(&term.gradients) {
                    entries[column] += curved.dot(other);
                }
            }
        }
    }

    /// The damped Newton step. A variable that it would carry past a bound is held on that bound.
    fn solve(&mut self, x: &[f64], variables: &[Variable], damping: f64) -> Option<()> {
        for (index, one) in variables.iter().enumerate() {
            let ([min, max], slope) = (one.bounds, self.gradient[index]);
            let is_held = (x[index] <= min && slope >= 0.0) || (x[index] >= max && slope <= 0.0);
            self.hessian.row_mut(index)[index] +=
                if is_held { STIFF } else { damping / (one.scale * one.scale) };
        }
        for _ in 0..BOUND_PASSES {
            self.factor.factorize(&self.hessian)?;
            self.step.clear();
            self.step.extend(self.gradient.iter().map(|slope| -slope));
            self.factor.solve(&mut self.step);
            let mut is_inside = true;
            for (index, Variable { bounds: [min, max], scale }) in variables.iter().enumerate() {
                let allowed = self.step[index].clamp(min - x[index], max - x[index]);
                if (allowed - self.step[index]).abs() > 1e-9 * scale {
                    self.hessian.row_mut(index)[index] = STIFF;
                    (self.gradient[index], is_inside) = (-STIFF * allowed, false);
                }
                self.step[index] = allowed;
            }
            if is_inside {
                break;
            }
        }
        self.step.iter().all(|change| change.is_finite()).then_some(())
    }

    /// Halves the step while that lowers the linear model, and returns the reduction that it predicts.
    fn shorten_step(&mut self, sum: f64, epsilon: f64) -> f64 {
        let terms = &self.current.all;
        self.predicted.clear();
        self.predicted.extend(terms.iter().map(|term| term.change(&self.step)));
        let model = |length: f64| -> f64 {
            let each = terms.iter().zip(&self.predicted);
            each.map(|(term, change)| term.shape.at(&(term.value + change * length), epsilon)).sum()
        };
        let (mut length, mut least) = (1.0, model(1.0));
        for _ in 0..HALVINGS {
            let shorter = model(0.5 * length);
            if shorter >= least {
                break;
            }
            (length, least) = (0.5 * length, shorter);
        }
        self.next_duals.clear();
        for ((term, change), dual) in terms.iter().zip(&mut self.predicted).zip(&self.duals) {
            self.next_duals.push(term.next_dual(dual, change, epsilon));
            *change = term.value + *change * length;
        }
        self.step.iter_mut().for_each(|change| *change *= length);
        (sum - least).max(1e-300)
    }

    /// The smoothed sum after the step, which is infinite where the problem has no value.
    fn try_step(
        &mut self,
        problem: &mut impl SumOfNorms,
        x: &[f64],
        variables: &[Variable],
        epsilon: f64,
    ) -> f64 {
        x.clone_into(&mut self.trial_x);
        problem.retract(&mut self.trial_x, &self.step);
        clamp(&mut self.trial_x, variables);
        self.trial.all.clear();
        let sum =
            problem.evaluate(&self.trial_x, &mut self.trial).map(|()| self.trial.sum(epsilon));
        sum.filter(|sum| sum.is_finite()).unwrap_or(f64::INFINITY)
    }

    /// Adds to the step what would undo the error of the linear model at the point just tried.
    fn correct_step(&mut self, epsilon: f64) {
        self.gradient.fill(0.0);
        for (index, term) in self.current.all.iter().enumerate() {
            let error = self.trial.all[index].value - self.predicted[index];
            let pull = term.curvature(&self.duals[index], epsilon) * error;
            for (&column, gradient) in term.columns().iter().zip(&term.gradients) {
                self.gradient[column] += pull.dot(gradient);
            }
        }
        self.factor.solve(&mut self.gradient);
        self.step.iter_mut().zip(&self.gradient).for_each(|(change, undone)| *change -= undone);
    }
}

fn clamp(x: &mut [f64], variables: &[Variable]) {
    x.iter_mut().zip(variables).for_each(|(x, one)| *x = x.max(one.bounds[0]).min(one.bounds[1]));
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sum of the distances from a point to some corners.
    struct Distances(Vec<Vec3>);

    impl SumOfNorms for Distances {
        fn evaluate(&mut self, x: &[f64], terms: &mut Terms) -> Option<()> {
            for corner in &self.0 {
                let by = [(0, Vec3::x()), (1, Vec3::y())];
                terms.add(Shape::norm(1.0), Vec3::new(x[0], x[1], 0.0) - corner, by);
            }
            Some(())
        }

        fn accept(&mut self) {}

        fn retract(&self, x: &mut [f64], step: &[f64]) {
            x.iter_mut().zip(step).for_each(|(x, change)| *x += change);
        }
    }

    #[test]
    fn finds_fermats_point_inside_a_triangle_on_a_corner_and_on_a_bound() {
        // The sides meet at 120 degrees, unless the triangle has a wider angle than that.
        for (apex, lowest, wanted) in
            [(2.0, -9.0, 3f64.sqrt().recip()), (0.3, -9.0, 0.3), (2.0, 1.0, 1.0)]
        {
            let mut problem = Distances(vec![-Vec3::x(), Vec3::x(), Vec3::y() * apex]);
            let variables = [-9.0, lowest].map(|min| Variable { bounds: [min, 9.0], scale: 1.0 });
            let (mut x, effort) = (
                vec![3.0, 5.0],
                Effort { iterations: 40, epsilon: [0.1, 1e-8], to_beat: f64::INFINITY },
            );
            Minimizer::default().minimize(&mut problem, &variables, &mut x, effort).unwrap();
            assert!(x[0].hypot(x[1] - wanted) < 1e-4, "{x:?}");
        }
    }
}
