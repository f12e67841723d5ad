//! The subproblem of the conic SQP, solved in its dual by a semismooth Newton method.
//!
//! The step d minimizes `g.d + sum |d_k|^2 / (2 t_k) + (w/2) |c + J d|^2` with every block inside
//! its set. At given multipliers y each block's step is a proximal operator, known in closed form.
//! That leaves a concave dual function of y alone, with one unknown for each constraint. Its
//! gradient is only piecewise smooth, hence the method of Qi and Sun, "A nonsmooth version of
//! Newton's method" (1993).

use nalgebra::{DMatrix, DVector};

use crate::optimize::block::{ProximalStep, lifted, step_limit};
use crate::optimize::{Block, Derivatives, Gradient, Problem, Variable};

/// More steps solve a hard subproblem better. An inexact step is still judged by the ratio test.
const MAX_NEWTON_STEPS: usize = 40;
/// Bounds the line search, which as a rule accepts its first or second trial.
const MAX_LINE_STEPS: usize = 40;
/// Added to the diagonal of the dual's Hessian as a share of its trace, so that rounding cannot make
/// the Cholesky factorization fail.
const RELATIVE_RIDGE: f64 = 1e-14;
/// The line search ends when the derivative is between these shares of its first value: a strong
/// Wolfe curvature condition. A narrower range costs trials, and a wider one Newton steps.
const CURVATURE_CONDITION: [f64; 2] = [-0.1, 0.3];
/// Lengthens a trial until the maximum is bracketed. More brackets it sooner, and less tightly.
const EXPANSION: f64 = 3.0;
/// A secant step stays within these shares of the bracket. Nearer the ends it is faster where the
/// dual is smooth, and stalls at a kink.
const SECANT_RANGE: [f64; 2] = [0.2, 0.8];

/// The weights of one subproblem.
#[derive(Debug, Clone, Copy)]
pub struct Weights {
    /// Multiplies every block's scaling to give its t.
    pub tau: f64,
    /// The share of the last step by which the centre of the proximal term is extrapolated.
    pub momentum: f64,
    /// 1 / w, which regularizes the dual.
    pub regularization: f64,
    /// The dual's gradient is small enough at
    /// `tolerance + relative_tolerance * sum |d_k|^2 / (2 t_k)`.
    pub tolerance: f64,
    pub relative_tolerance: f64,
}

/// A problem's linear model at a point, and the latest step from there.
pub struct Subproblem {
    blocks: Vec<Block>,
    derivatives: Derivatives,
    /// Each block at that point, lifted.
    from: Vec<Gradient>,
    /// The largest t for each block.
    step_limits: Vec<f64>,
    /// The step that led here.
    last_step: Vec<Gradient>,
    /// The gradient of the Lagrangian for each block: g + J'y.
    lagrangian_gradients: Vec<Gradient>,
    /// The change of those gradients along the Newton direction.
    gradient_changes: Vec<Gradient>,
    steps: Vec<ProximalStep>,
    pub multipliers: DVector<f64>,
    /// J d.
    pub constraint_change: DVector<f64>,
}

impl Subproblem {
    pub fn new(problem: &dyn Problem) -> Self {
        let blocks = problem.blocks().to_vec();
        let zeros = vec![Gradient::zeros(); blocks.len()];
        Self {
            derivatives: Derivatives::zeros(&blocks),
            step_limits: vec![f64::INFINITY; blocks.len()],
            from: zeros.clone(),
            last_step: zeros.clone(),
            lagrangian_gradients: zeros.clone(),
            gradient_changes: zeros,
            steps: vec![ProximalStep::default(); blocks.len()],
            multipliers: DVector::zeros(problem.constraint_count()),
            constraint_change: DVector::zeros(problem.constraint_count()),
            blocks,
        }
    }

    /// Takes the model at `x`, which the problem has just evaluated. False if it is not finite.
    pub fn linearize(&mut self, problem: &dyn Problem, x: &[Variable]) -> bool {
        problem.derivatives(&mut self.derivatives);
        for (k, block) in self.blocks.iter().enumerate() {
            self.last_step[k] = lifted(&x[k]) - self.from[k];
            self.from[k] = lifted(&x[k]);
            self.lagrangian_gradients[k] = self.derivatives.objective[k]
                + transpose_product(
                    self.derivatives.constraints(k),
                    &self.multipliers.as_slice()[block.rows.clone()],
                );
            self.step_limits[k] =
                step_limit(block.set, &self.from[k], &self.lagrangian_gradients[k]);
        }
        self.lagrangian_gradients.iter().map(Gradient::sum).sum::<f64>().is_finite()
    }

    /// Finds the step for the constraints `c`, starting from the last multipliers.
    pub fn solve(&mut self, c: &DVector<f64>, weights: Weights) {
        self.move_blocks(weights, 0.0);
        for remaining in (0..=MAX_NEWTON_STEPS).rev() {
            let proximal_term = self.update_constraint_change(weights.tau);
            let mut rest = c.clone();
            rest.axpy(-weights.regularization, &self.multipliers, 1.0);
            let gradient = &rest + &self.constraint_change;
            if remaining == 0
                || gradient.norm() <= weights.tolerance + weights.relative_tolerance * proximal_term
            {
                return;
            }
            let Some(direction) = self.newton_direction(&gradient, weights.regularization) else {
                return;
            };
            for (k, block) in self.blocks.iter().enumerate() {
                self.gradient_changes[k] = transpose_product(
                    self.derivatives.constraints(k),
                    &direction.as_slice()[block.rows.clone()],
                );
            }
            let offset = direction.dot(&rest);
            let curvature = weights.regularization * direction.norm_squared();
            let length = line_search(direction.dot(&gradient), |length| {
                offset - length * curvature + self.move_blocks(weights, length)
            });
            self.multipliers.axpy(length, &direction, 1.0);
            for (gradient, change) in
                self.lagrangian_gradients.iter_mut().zip(&self.gradient_changes)
            {
                *gradient += length * change;
            }
        }
    }

    /// Writes the point that the step reaches.
    pub fn write_trial_point(&self, x: &mut [Variable]) {
        for (x, step) in x.iter_mut().zip(&self.steps) {
            *x = step.to.xyz();
        }
    }

    /// g.d.
    pub fn objective_change(&self) -> f64 {
        let steps = self.steps.iter().zip(&self.from).map(|(step, from)| step.to - from);
        steps.zip(&self.derivatives.objective).map(|(step, gradient)| gradient.dot(&step)).sum()
    }

    /// The reduction of the Lagrangian's model in a proximal gradient step of size `tau`. It is zero
    /// exactly where the multipliers make the point stationary.
    pub fn optimality(&self, tau: f64) -> f64 {
        let reduction = |(k, block): (usize, &Block)| {
            let from = &self.from[k];
            let gradient = &self.lagrangian_gradients[k];
            let step = self.step_size(k, tau);
            let d = ProximalStep::new(block.set, from, gradient, step).to - from;
            -gradient.dot(&d) - d.xyz().norm_squared() / (2.0 * step)
        };
        self.blocks.iter().enumerate().map(reduction).sum()
    }

    #[inline]
    fn step_size(&self, block: usize, tau: f64) -> f64 {
        (tau * self.derivatives.scaling[block]).min(self.step_limits[block])
    }

    /// Moves every block for the multipliers `length` along the Newton direction, and returns the
    /// product of that direction with J d.
    fn move_blocks(&mut self, Weights { tau, momentum, .. }: Weights, length: f64) -> f64 {
        let mut derivative = 0.0;
        for (k, block) in self.blocks.iter().enumerate() {
            let (from, change) = (&self.from[k], &self.gradient_changes[k]);
            let centre = from + momentum * self.last_step[k];
            let gradient = self.lagrangian_gradients[k] + length * change;
            self.steps[k] =
                ProximalStep::new(block.set, &centre, &gradient, self.step_size(k, tau));
            derivative += dot(change, &(self.steps[k].to - from));
        }
        derivative
    }

    /// Updates J d, and returns the proximal term, the sum of |d_k|^2 / (2 t_k).
    fn update_constraint_change(&mut self, tau: f64) -> f64 {
        let change = self.constraint_change.as_mut_slice();
        change.fill(0.0);
        let mut proximal_term = 0.0;
        for (k, block) in self.blocks.iter().enumerate() {
            let d = self.steps[k].to - self.from[k];
            if d == Gradient::zeros() {
                continue;
            }
            proximal_term += d.xyz().norm_squared() / self.derivatives.scaling[k];
            for (change, gradient) in
                change[block.rows.clone()].iter_mut().zip(self.derivatives.constraints(k))
            {
                *change += dot(gradient, &d);
            }
        }
        proximal_term / (2.0 * tau)
    }

    fn newton_direction(
        &self,
        dual_gradient: &DVector<f64>,
        regularization: f64,
    ) -> Option<DVector<f64>> {
        let size = dual_gradient.len();
        let mut hessian = DMatrix::zeros(size, size);
        let entries = hessian.as_mut_slice();
        for (k, (block, step)) in self.blocks.iter().zip(&self.steps).enumerate() {
            if step.is_fixed() {
                continue;
            }
            let gradients = self.derivatives.constraints(k);
            for (j, gradient) in gradients.iter().enumerate() {
                let response = step.response(gradient);
                let diagonal = (block.rows.start + j) * (size + 1);
                for (entry, other) in entries[diagonal..].iter_mut().zip(&gradients[j..]) {
                    *entry += dot(other, &response);
                }
            }
        }
        let ridge = regularization + RELATIVE_RIDGE * hessian.trace();
        hessian.as_mut_slice().iter_mut().step_by(size + 1).for_each(|entry| *entry += ridge);
        let direction = hessian.cholesky()?.solve(dual_gradient);
        // Where too few blocks are free to move, the dual is flat and Newton's step needs a limit.
        let (length, longest) = (direction.norm(), 1.0 + self.multipliers.norm());
        length.is_finite().then(|| direction * (longest / length).min(1.0))
    }
}

/// The dot product, summed in an order that suits two-lane SIMD.
#[inline]
fn dot(a: &Gradient, b: &Gradient) -> f64 {
    (a[0] * b[0] + a[2] * b[2]) + (a[1] * b[1] + a[3] * b[3])
}

/// J'y for one block.
#[inline]
fn transpose_product(gradients: &[Gradient], weights: &[f64]) -> Gradient {
    gradients
        .iter()
        .zip(weights)
        .fold(Gradient::zeros(), |sum, (gradient, weight)| sum + *weight * gradient)
}

/// Finds where a falling `derivative`, which starts at `first`, has nearly vanished. The length that
/// it returns is the last that it tried.
fn line_search(first: f64, mut derivative: impl FnMut(f64) -> f64) -> f64 {
    let (mut low, mut high) = ((0.0, first), None);
    let mut length = 1.0;
    for _ in 0..MAX_LINE_STEPS {
        let here = derivative(length);
        if (CURVATURE_CONDITION[0] * first..=CURVATURE_CONDITION[1] * first).contains(&here) {
            return length;
        }
        if here > 0.0 {
            low = (length, here);
        } else {
            high = Some((length, here));
        }
        length = match high {
            None => EXPANSION * length,
            Some((end, below)) => {
                low.0
                    + (end - low.0)
                        * (low.1 / (low.1 - below)).clamp(SECANT_RANGE[0], SECANT_RANGE[1])
            }
        };
    }
    derivative(low.0);
    low.0
}
