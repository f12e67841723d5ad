//! Polak and Ribiere's conjugate gradients, for an objective with squared penalties.
//!
//! Heavy penalties make a narrow valley, which plain conjugate gradients take thousands of steps to
//! follow. Scaling each gradient by the penalties' own Gauss-Newton matrix takes that away.

use nalgebra::{DMatrix, DVector};

const MAX_LINE_STEPS: usize = 30;
/// The longest first try of a line search, in any one variable.
const LONGEST_STEP: f64 = 0.5;

/// Minimize an objective plus the sum of the squares of some residuals, with no constraints.
pub trait Penalized {
    /// The objective and the residuals.
    fn values(&self, x: &DVector<f64>) -> (f64, DVector<f64>);

    /// Their derivatives.
    fn slopes(&self, x: &DVector<f64>) -> (DVector<f64>, DMatrix<f64>);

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
    /// It has converged when the next step promises less than this.
    pub tolerance: f64,
}

/// Moves `x` downhill, shows each new point to `visit`, and returns whether it converged.
pub fn minimize(
    problem: &dyn Penalized,
    x: &mut DVector<f64>,
    settings: Settings,
    mut visit: impl FnMut(&DVector<f64>),
) -> bool {
    let mut direction = DVector::zeros(x.len());
    let mut last: Option<(DVector<f64>, f64)> = None;
    for _ in 0..settings.iterations {
        let ((objective, residuals), (slope, jacobian)) = (problem.values(x), problem.slopes(x));
        let gradient = slope + 2.0 * jacobian.tr_mul(&residuals);
        let mut scaling = 2.0 * normal_matrix(&jacobian);
        let ridge = settings.ridge + 1e-15 * scaling.trace();
        scaling.set_diagonal(&scaling.diagonal().add_scalar(ridge));
        let Some(scaled) = scaling.cholesky().map(|factors| factors.solve(&gradient)) else {
            return false;
        };
        let promise = scaled.dot(&gradient);
        if !promise.is_finite() || promise < settings.tolerance {
            return promise.is_finite();
        }
        let keep = last.map_or(0.0, |(old, promise)| scaled.dot(&(&gradient - old)) / promise);
        direction = keep.max(0.0) * direction - &scaled;
        let is_fresh = keep <= 0.0 || direction.dot(&gradient) > -0.1 * promise;
        if is_fresh {
            direction = -scaled;
        }
        let merit = |length: f64| problem.merit(&(&*x + length * &direction));
        let first = (LONGEST_STEP / direction.amax()).min(1.0);
        let here = objective + residuals.norm_squared();
        match line_search(here, direction.dot(&gradient), first, merit) {
            Some(length) => {
                x.axpy(length, &direction, 1.0);
                visit(x);
                last = Some((gradient, promise));
            }
            None if is_fresh => return false,
            None => last = None,
        }
    }
    false
}

/// The lower half of J'J. Where each residual depends on few variables, it skips most of the work.
fn normal_matrix(jacobian: &DMatrix<f64>) -> DMatrix<f64> {
    let mut lower = DMatrix::zeros(jacobian.ncols(), jacobian.ncols());
    for row in jacobian.row_iter() {
        let used: Vec<(usize, f64)> =
            row.iter().copied().enumerate().filter(|(_, slope)| *slope != 0.0).collect();
        for (k, &(j, first)) in used.iter().enumerate() {
            used[k..].iter().for_each(|&(i, second)| lower[(i, j)] += first * second);
        }
    }
    lower
}

/// Finds a length near the lowest point, by parabolas through the start and the latest try.
fn line_search(here: f64, slope: f64, first: f64, merit: impl Fn(f64) -> f64) -> Option<f64> {
    let (mut length, mut best) = (first, None);
    for _ in 0..MAX_LINE_STEPS {
        let value = merit(length);
        match best {
            Some((_, least)) if value >= least => break,
            _ if value < here => best = Some((length, value)),
            _ => {}
        }
        let bend = (value - here - slope * length).max(0.0);
        let factor = (-0.5 * slope * length / bend).clamp(0.1, 3.0);
        if best.is_some() && (factor - 1.0).abs() < 0.05 {
            break;
        }
        length *= factor;
    }
    best.map(|(length, _)| length)
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// Holds a problem's slopes to central differences.
    pub fn assert_slopes(problem: &dyn Penalized, x: &DVector<f64>) {
        let (gradient, jacobian) = problem.slopes(x);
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

        fn slopes(&self, x: &DVector<f64>) -> (DVector<f64>, DMatrix<f64>) {
            (DVector::repeat(2, 1.0), DMatrix::from_fn(1, 2, |_, j| 60.0 * x[j]))
        }
    }

    #[test]
    fn follows_a_curved_valley_to_its_lowest_point() {
        let mut x = DVector::from_vec(vec![0.9, -0.1]);
        assert_slopes(&Circle, &x);
        let settings = Settings { iterations: 100, ridge: 1.0, tolerance: 1e-12 };
        assert!(minimize(&Circle, &mut x, settings, |_| {}));
        assert!((x.add_scalar(0.5_f64.sqrt())).norm() < 1e-3, "{x}");
    }
}
