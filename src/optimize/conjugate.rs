//! Preconditioned nonlinear conjugate gradients (Polak-Ribiere+), for a quadratic penalty function.
//!
//! See Nocedal and Wright, *Numerical Optimization* (second edition), section 5.2. Heavy penalties
//! make the problem ill-conditioned, and plain conjugate gradients then take thousands of steps.
//! The preconditioner is the penalties' own Gauss-Newton matrix.

use nalgebra::{DMatrix, DVector};

/// Bounds the line search. Its trials can shrink tenfold each, so this many reach any useful length.
const MAX_LINE_STEPS: usize = 30;
/// The longest first trial of a line search, in any one variable. A longer one saves trials where
/// the problem is nearly quadratic, and may jump to another basin where it is not.
const LONGEST_STEP: f64 = 0.5;
/// The range of the factor between one trial's length and the next. A wider one trusts the
/// interpolating parabola further.
const LENGTH_FACTORS: [f64; 2] = [0.1, 3.0];
/// The line search ends when that factor is this close to 1. Less costs trials, and keeps the
/// directions more nearly conjugate.
const LINE_TOLERANCE: f64 = 0.05;
/// The method restarts unless a direction descends at this share of the preconditioned gradient's
/// rate. More restarts more often, and less takes more poor steps.
const SUFFICIENT_DESCENT: f64 = 0.1;
/// Added to the preconditioner's diagonal as a share of its trace, so that rounding cannot make the
/// Cholesky factorization fail.
const RELATIVE_RIDGE: f64 = 1e-15;

/// Minimize an objective plus the sum of the squares of some residuals, with no constraints.
pub trait Penalized {
    /// The objective and the residuals.
    fn values(&self, x: &DVector<f64>) -> (f64, DVector<f64>);

    /// The objective's gradient and the residuals' Jacobian.
    fn derivatives(&self, x: &DVector<f64>) -> (DVector<f64>, DMatrix<f64>);

    fn merit(&self, x: &DVector<f64>) -> f64 {
        let (objective, residuals) = self.values(x);
        // An overflow must rank as the worst, and NaN would not.
        (objective + residuals.norm_squared()).min(f64::INFINITY)
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    pub iterations: usize,
    /// Stands in for the curvature that the residuals do not explain.
    pub ridge: f64,
    /// It has converged when the [`optimality`] is below this.
    pub tolerance: f64,
}

/// The merit function and its gradient at one point.
struct Linearization {
    merit: f64,
    gradient: DVector<f64>,
    preconditioned: DVector<f64>,
    /// The product of the two: the square of the Newton decrement.
    decrement: f64,
}

impl Linearization {
    /// `None` where the derivatives are not finite.
    fn at(problem: &dyn Penalized, x: &DVector<f64>, ridge: f64) -> Option<Self> {
        let (objective, residuals) = problem.values(x);
        let (objective_gradient, jacobian) = problem.derivatives(x);
        let gradient = objective_gradient + 2.0 * jacobian.tr_mul(&residuals);
        let mut preconditioner = 2.0 * normal_matrix(&jacobian);
        let ridge = ridge + RELATIVE_RIDGE * preconditioner.trace();
        preconditioner.set_diagonal(&preconditioner.diagonal().add_scalar(ridge));
        let preconditioned = preconditioner.cholesky()?.solve(&gradient);
        let decrement = preconditioned.dot(&gradient);
        let merit = objective + residuals.norm_squared();
        decrement.is_finite().then_some(Self { merit, gradient, preconditioned, decrement })
    }
}

/// The first-order measure that [`minimize`] tests: the reduction of the merit that its gradient
/// predicts for a Gauss-Newton step from `x`. It is infinite where the derivatives are not finite.
pub fn optimality(problem: &dyn Penalized, x: &DVector<f64>, settings: Settings) -> f64 {
    Linearization::at(problem, x, settings.ridge).map_or(f64::INFINITY, |here| here.decrement)
}

/// Moves `x` downhill, shows each new point to `visit`, and returns whether it converged.
pub fn minimize(
    problem: &dyn Penalized,
    x: &mut DVector<f64>,
    settings: Settings,
    mut visit: impl FnMut(&DVector<f64>),
) -> bool {
    let mut direction = DVector::zeros(x.len());
    let mut previous: Option<Linearization> = None;
    for _ in 0..settings.iterations {
        let Some(here) = Linearization::at(problem, x, settings.ridge) else { return false };
        if here.decrement < settings.tolerance {
            return true;
        }
        let beta = previous.map_or(0.0, |previous| {
            here.preconditioned.dot(&(&here.gradient - previous.gradient)) / previous.decrement
        });
        direction = beta.max(0.0) * direction - &here.preconditioned;
        let is_restart =
            beta <= 0.0 || direction.dot(&here.gradient) > -SUFFICIENT_DESCENT * here.decrement;
        if is_restart {
            direction = -&here.preconditioned;
        }
        let merit = |length: f64| problem.merit(&(&*x + length * &direction));
        let first = (LONGEST_STEP / direction.amax()).min(1.0);
        match line_search(here.merit, direction.dot(&here.gradient), first, merit) {
            Some(length) => {
                x.axpy(length, &direction, 1.0);
                visit(x);
                previous = Some(here);
            }
            None if is_restart => return false,
            None => previous = None,
        }
    }
    false
}

/// The lower half of J'J. Where each residual depends on few variables, it skips most of the work.
fn normal_matrix(jacobian: &DMatrix<f64>) -> DMatrix<f64> {
    let mut lower = DMatrix::zeros(jacobian.ncols(), jacobian.ncols());
    for row in jacobian.row_iter() {
        let used: Vec<(usize, f64)> =
            row.iter().copied().enumerate().filter(|(_, derivative)| *derivative != 0.0).collect();
        for (k, &(j, first)) in used.iter().enumerate() {
            used[k..].iter().for_each(|&(i, second)| lower[(i, j)] += first * second);
        }
    }
    lower
}

/// Finds a length near the lowest point, by quadratic interpolation between the start and the
/// latest trial.
fn line_search(here: f64, derivative: f64, first: f64, merit: impl Fn(f64) -> f64) -> Option<f64> {
    let (mut length, mut best) = (first, None);
    for _ in 0..MAX_LINE_STEPS {
        let value = merit(length);
        match best {
            Some((_, least)) if value >= least => break,
            _ if value < here => best = Some((length, value)),
            _ => {}
        }
        let quadratic_term = (value - here - derivative * length).max(0.0);
        let factor = (-0.5 * derivative * length / quadratic_term)
            .clamp(LENGTH_FACTORS[0], LENGTH_FACTORS[1]);
        if best.is_some() && (factor - 1.0).abs() < LINE_TOLERANCE {
            break;
        }
        length *= factor;
    }
    best.map(|(length, _)| length)
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// Holds a problem's derivatives to central differences.
    pub fn assert_derivatives(problem: &dyn Penalized, x: &DVector<f64>) {
        let (gradient, jacobian) = problem.derivatives(x);
        for j in 0..x.len() {
            let [plus, minus] = [1e-6, -1e-6].map(|step| {
                let mut x = x.clone();
                x[j] += step;
                problem.values(&x)
            });
            assert!(((plus.0 - minus.0) / 2e-6 - gradient[j]).abs() < 1e-7, "objective by {j}");
            let error = ((plus.1 - minus.1) / 2e-6 - jacobian.column(j)).norm();
            assert!(error < 1e-6 * (1.0 + jacobian.column(j).norm()), "column {j}: {error}");
        }
    }

    /// x + y, with a heavy penalty for leaving the unit circle.
    struct Circle;

    impl Penalized for Circle {
        fn values(&self, x: &DVector<f64>) -> (f64, DVector<f64>) {
            (x.sum(), DVector::repeat(1, 30.0 * (x.norm_squared() - 1.0)))
        }

        fn derivatives(&self, x: &DVector<f64>) -> (DVector<f64>, DMatrix<f64>) {
            (DVector::repeat(2, 1.0), DMatrix::from_fn(1, 2, |_, j| 60.0 * x[j]))
        }
    }

    #[test]
    fn follows_a_curved_valley_to_its_lowest_point() {
        let mut x = DVector::from_vec(vec![0.9, -0.1]);
        assert_derivatives(&Circle, &x);
        let settings = Settings { iterations: 100, ridge: 1.0, tolerance: 1e-12 };
        assert!(optimality(&Circle, &x, settings) > 1.0);
        assert!(minimize(&Circle, &mut x, settings, |_| {}));
        assert!(optimality(&Circle, &x, settings) < settings.tolerance);
        // At the origin the residual has no gradient, which leaves |(1, 1)|^2 over the ridge.
        assert_eq!(optimality(&Circle, &DVector::zeros(2), settings), 2.0);
        assert!((x.add_scalar(0.5_f64.sqrt())).norm() < 1e-3, "{x}");
    }
}
