//! The step of the conic SQP, found through its dual.
//!
//! The step d minimizes `g.d + sum |d_k|^2 / (2 t_k) + (w/2) |c + J d|^2` with every block inside
//! its set. At given multipliers y each block's move is known in closed form, which leaves a
//! concave function of y alone, one unknown per constraint. Semismooth Newton maximizes it.

use nalgebra::{DMatrix, DVector};

use crate::optimize::block::{Move, lifted, step_ceiling};
use crate::optimize::{Block, Derivatives, Gradient, Problem, Variable};

const MAX_NEWTON_STEPS: usize = 40;
const MAX_LINE_STEPS: usize = 40;

/// The weights of one subproblem.
#[derive(Debug, Clone, Copy)]
pub struct Weights {
    /// Multiplies every block's mobility to give its t.
    pub tau: f64,
    /// The share of the last step by which the square's centre runs ahead.
    pub momentum: f64,
    /// The reciprocal of w.
    pub softness: f64,
    /// The dual's gradient is small enough at `tolerance + per_effort * sum |d_k|^2 / (2 t_k)`.
    pub tolerance: f64,
    pub per_effort: f64,
}

/// A problem's linear model at a point, and the latest step from there.
pub struct Subproblem {
    blocks: Vec<Block>,
    derivatives: Derivatives,
    from: Vec<Gradient>,
    /// The largest t for each block.
    ceilings: Vec<f64>,
    /// The step that led here.
    last_step: Vec<Gradient>,
    /// The slope of the Lagrangian for each block: g + J'y.
    prices: Vec<Gradient>,
    /// The change of the prices along the Newton direction.
    drifts: Vec<Gradient>,
    moves: Vec<Move>,
    pub multipliers: DVector<f64>,
    /// J d.
    pub change: DVector<f64>,
}

impl Subproblem {
    pub fn new(problem: &dyn Problem) -> Self {
        let blocks = problem.blocks().to_vec();
        let slopes = vec![Gradient::zeros(); blocks.len()];
        Self {
            derivatives: Derivatives::zeros(&blocks),
            ceilings: vec![f64::INFINITY; blocks.len()],
            from: slopes.clone(),
            last_step: slopes.clone(),
            prices: slopes.clone(),
            drifts: slopes,
            moves: vec![Move::default(); blocks.len()],
            multipliers: DVector::zeros(problem.constraint_count()),
            change: DVector::zeros(problem.constraint_count()),
            blocks,
        }
    }

    /// Takes the model at `x`, which the problem has just evaluated. False if it is not finite.
    pub fn linearize(&mut self, problem: &dyn Problem, x: &[Variable]) -> bool {
        problem.derivatives(&mut self.derivatives);
        for (k, block) in self.blocks.iter().enumerate() {
            self.last_step[k] = lifted(&x[k]) - self.from[k];
            self.from[k] = lifted(&x[k]);
            self.prices[k] = self.derivatives.objective[k]
                + combine(
                    self.derivatives.constraints(k),
                    &self.multipliers.as_slice()[block.rows.clone()],
                );
            self.ceilings[k] = step_ceiling(block.set, &self.from[k], &self.prices[k]);
        }
        self.prices.iter().map(Gradient::sum).sum::<f64>().is_finite()
    }

    /// Finds the step for the constraints `c`, starting from the last multipliers.
    pub fn solve(&mut self, c: &DVector<f64>, weights: Weights) {
        self.move_blocks(weights, 0.0);
        for remaining in (0..=MAX_NEWTON_STEPS).rev() {
            let effort = self.measure(weights.tau);
            let mut rest = c.clone();
            rest.axpy(-weights.softness, &self.multipliers, 1.0);
            let gradient = &rest + &self.change;
            if remaining == 0 || gradient.norm() <= weights.tolerance + weights.per_effort * effort
            {
                return;
            }
            let Some(direction) = self.newton_direction(&gradient, weights.softness) else {
                return;
            };
            for (k, block) in self.blocks.iter().enumerate() {
                self.drifts[k] = combine(
                    self.derivatives.constraints(k),
                    &direction.as_slice()[block.rows.clone()],
                );
            }
            let (level, fall) = (direction.dot(&rest), weights.softness * direction.norm_squared());
            let length = line_search(direction.dot(&gradient), |length| {
                level - length * fall + self.move_blocks(weights, length)
            });
            self.multipliers.axpy(length, &direction, 1.0);
            for (price, drift) in self.prices.iter_mut().zip(&self.drifts) {
                *price += length * drift;
            }
        }
    }

    /// Writes the point that the step reaches.
    pub fn destination(&self, x: &mut [Variable]) {
        for (x, step) in x.iter_mut().zip(&self.moves) {
            *x = step.to.xyz();
        }
    }

    /// g.d.
    pub fn objective_change(&self) -> f64 {
        let steps = self.moves.iter().zip(&self.from).map(|(step, from)| step.to - from);
        steps.zip(&self.derivatives.objective).map(|(step, slope)| slope.dot(&step)).sum()
    }

    /// How much the Lagrangian's model could still fall in a step of size `tau`. It is zero
    /// exactly where the multipliers make the point stationary.
    pub fn gap(&self, tau: f64) -> f64 {
        let gain = |(k, block): (usize, &Block)| {
            let (from, price, step) = (&self.from[k], &self.prices[k], self.step(k, tau));
            let d = Move::best(block.set, from, price, step).to - from;
            -price.dot(&d) - d.xyz().norm_squared() / (2.0 * step)
        };
        self.blocks.iter().enumerate().map(gain).sum()
    }

    #[inline]
    fn step(&self, block: usize, tau: f64) -> f64 {
        (tau * self.derivatives.scaling[block]).min(self.ceilings[block])
    }

    /// Moves every block at the prices `length` along the drifts, and returns drifts . d.
    fn move_blocks(&mut self, Weights { tau, momentum, .. }: Weights, length: f64) -> f64 {
        let mut slope = 0.0;
        for (k, block) in self.blocks.iter().enumerate() {
            let (from, drift) = (&self.from[k], &self.drifts[k]);
            let (centre, price) =
                (from + momentum * self.last_step[k], self.prices[k] + length * drift);
            self.moves[k] = Move::best(block.set, &centre, &price, self.step(k, tau));
            slope += dot(drift, &(self.moves[k].to - from));
        }
        slope
    }

    /// Updates J d, and returns the sum of |d_k|^2 / (2 t_k).
    fn measure(&mut self, tau: f64) -> f64 {
        let change = self.change.as_mut_slice();
        change.fill(0.0);
        let mut effort = 0.0;
        for (k, block) in self.blocks.iter().enumerate() {
            let d = self.moves[k].to - self.from[k];
            if d == Gradient::zeros() {
                continue;
            }
            effort += d.xyz().norm_squared() / self.derivatives.scaling[k];
            for (change, slope) in
                change[block.rows.clone()].iter_mut().zip(self.derivatives.constraints(k))
            {
                *change += dot(slope, &d);
            }
        }
        effort / (2.0 * tau)
    }

    fn newton_direction(&self, gradient: &DVector<f64>, softness: f64) -> Option<DVector<f64>> {
        let size = gradient.len();
        let mut lower = DMatrix::zeros(size, size);
        let entries = lower.as_mut_slice();
        for (k, (block, step)) in self.blocks.iter().zip(&self.moves).enumerate() {
            if step.is_stuck() {
                continue;
            }
            let slopes = self.derivatives.constraints(k);
            for (j, slope) in slopes.iter().enumerate() {
                let response = step.response(slope);
                let diagonal = (block.rows.start + j) * (size + 1);
                for (entry, other) in entries[diagonal..].iter_mut().zip(&slopes[j..]) {
                    *entry += dot(other, &response);
                }
            }
        }
        let ridge = softness + 1e-14 * lower.trace();
        lower.as_mut_slice().iter_mut().step_by(size + 1).for_each(|entry| *entry += ridge);
        let direction = lower.cholesky()?.solve(gradient);
        // Where too few blocks are free to move, the dual is flat and Newton's step is absurd.
        let (length, longest) = (direction.norm(), 1.0 + self.multipliers.norm());
        length.is_finite().then(|| direction * (longest / length).min(1.0))
    }
}

/// Summed in an order that takes two numbers at a time.
#[inline]
fn dot(a: &Gradient, b: &Gradient) -> f64 {
    (a[0] * b[0] + a[2] * b[2]) + (a[1] * b[1] + a[3] * b[3])
}

#[inline]
fn combine(slopes: &[Gradient], weights: &[f64]) -> Gradient {
    slopes.iter().zip(weights).fold(Gradient::zeros(), |sum, (slope, weight)| sum + *weight * slope)
}

/// Finds where a falling `slope`, which starts at `first`, has nearly vanished. The length that
/// it returns is the last that it tried.
fn line_search(first: f64, mut slope: impl FnMut(f64) -> f64) -> f64 {
    let (mut low, mut high) = ((0.0, first), None);
    let mut length = 1.0;
    for _ in 0..MAX_LINE_STEPS {
        let here = slope(length);
        if (-0.1 * first..=0.3 * first).contains(&here) {
            return length;
        }
        if here > 0.0 {
            low = (length, here);
        } else {
            high = Some((length, here));
        }
        length = match high {
            None => 3.0 * length,
            Some((end, below)) => low.0 + (end - low.0) * (low.1 / (low.1 - below)).clamp(0.2, 0.8),
        };
    }
    slope(low.0);
    low.0
}
