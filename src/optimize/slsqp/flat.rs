//! Blocks as plain coordinates: a scalar as itself, a vector as its length and two angles.

use nalgebra::{DMatrix, DVector};

use crate::optimize::{Block, Derivatives, Problem, Set, Slope, Variable};

/// Weighs the violation against the objective when two points are compared.
pub const PENALTY: f64 = 30.0;
/// The largest unit of an angle, in radians.
const WIDEST_ANGLE: f64 = 4.0;
/// Below this violation the multipliers can be believed.
pub const CLOSE: f64 = 1e-3;
/// A length this close to a bound, relative to the upper bound, is on it.
const ON_BOUND: f64 = 1e-6;

/// A problem in flat coordinates. It keeps its last evaluation, which the crate asks for row by row.
pub struct Flat<'a> {
    problem: &'a mut dyn Problem,
    /// Each block, with the index of its first coordinate.
    blocks: Vec<(Block, usize)>,
    derivatives: Derivatives,
    at: Vec<f64>,
    pub x: Vec<Variable>,
    exists: bool,
    /// The objective, then the constraints.
    pub values: DVector<f64>,
    pub jacobian: DMatrix<f64>,
    pub evaluations: usize,
    /// The least merit so far, and where it was.
    pub best: (f64, Vec<f64>),
}

impl<'a> Flat<'a> {
    pub fn new(problem: &'a mut dyn Problem) -> Self {
        let mut size = 0;
        let mut blocks = Vec::new();
        for block in problem.blocks() {
            blocks.push((block.clone(), size));
            size += if matches!(block.set, Set::Shell { .. }) { 3 } else { 1 };
        }
        let rows = 1 + problem.constraint_count();
        Self {
            derivatives: Derivatives::zeros(problem.blocks()),
            at: Vec::new(),
            x: vec![Variable::zeros(); blocks.len()],
            exists: false,
            values: DVector::zeros(rows),
            jacobian: DMatrix::zeros(rows, size),
            evaluations: 0,
            best: (f64::INFINITY, Vec::new()),
            blocks,
            problem,
        }
    }

    pub fn bounds(&self) -> Vec<(f64, f64)> {
        const ANGLE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);
        let of = |(block, _): &(Block, usize)| match block.set {
            Set::Interval { min, max } => vec![(min, max)],
            Set::Shell { min, max } => vec![(min, max), ANGLE, ANGLE],
        };
        self.blocks.iter().flat_map(of).collect()
    }

    /// A natural size for each coordinate. They are powers of two, so that scaling is exact.
    pub fn units(&self, tau: f64) -> Vec<f64> {
        let of = |((block, _), mobility): (&(Block, usize), &f64)| {
            let length = (tau * mobility).sqrt();
            match block.set {
                Set::Interval { .. } => vec![length],
                Set::Shell { .. } => {
                    vec![length, length.min(WIDEST_ANGLE), length.min(WIDEST_ANGLE)]
                }
            }
        };
        let sizes = self.blocks.iter().zip(&self.derivatives.mobility).flat_map(of);
        sizes.map(|size| size.log2().round().exp2()).collect()
    }

    pub fn coordinates(&self, x: &[Variable]) -> Vec<f64> {
        let of = |((block, _), x): (&(Block, usize), &Variable)| match block.set {
            Set::Interval { .. } => vec![x.x],
            Set::Shell { min, max } => [&[x.norm().clamp(min, max)], &angles(x)[..]].concat(),
        };
        self.blocks.iter().zip(x).flat_map(of).collect()
    }

    /// Evaluates the problem at `z`, and says whether it has a value there.
    pub fn visit(&mut self, z: &[f64]) -> bool {
        if self.at == z {
            return self.exists;
        }
        z.clone_into(&mut self.at);
        self.evaluations += 1;
        let frames: Vec<_> =
            self.blocks.iter().map(|(block, first)| frame(block.set, &z[*first..])).collect();
        for ((x, (_, first)), frame) in self.x.iter_mut().zip(&self.blocks).zip(&frames) {
            *x = z[*first] * frame[0].xyz();
        }
        let objective = self.problem.values(&self.x, &mut self.values.as_mut_slice()[1..]);
        self.values[0] = objective.unwrap_or(f64::NAN);
        if objective.is_some() {
            self.problem.derivatives(&mut self.derivatives);
        }
        for (k, ((block, first), frame)) in self.blocks.iter().zip(&frames).enumerate() {
            for (column, axis) in (*first..).zip(frame) {
                self.jacobian[(0, column)] = self.derivatives.objective[k].dot(axis);
                for (row, slope) in block.rows.clone().zip(self.derivatives.constraints(k)) {
                    self.jacobian[(1 + row, column)] = slope.dot(axis);
                }
            }
        }
        self.exists = (self.values.sum() + self.jacobian.sum()).is_finite();
        if !self.exists {
            self.jacobian.fill(0.0);
        }
        let merit = self.values[0] + PENALTY * self.violation();
        if self.exists && merit < self.best.0 {
            self.best = (merit, z.to_vec());
        }
        self.exists
    }

    pub fn violation(&self) -> f64 {
        self.values.rows_range(1..).norm()
    }

    /// Turns each block of zero length down the slope of the Lagrangian, or of the violation
    /// while the constraints are unmet. `z` is the point last visited.
    pub fn aim_idle_blocks(&self, z: &mut [f64]) {
        let weights = if self.violation() > CLOSE { None } else { self.multipliers(z) };
        let (of_objective, y) =
            weights.map_or((0.0, self.values.rows_range(1..).into_owned()), |y| (1.0, y));
        for (k, (block, first)) in self.blocks.iter().enumerate() {
            if let Set::Shell { max, .. } = block.set
                && z[*first] <= ON_BOUND * max.min(1.0)
            {
                let rows = block.rows.clone().zip(self.derivatives.constraints(k));
                let price = rows
                    .fold(of_objective * self.derivatives.objective[k], |sum, (row, slope)| {
                        sum + y[row] * slope
                    });
                z[first + 1..first + 3].copy_from_slice(&angles(&-price.xyz()));
                if of_objective == 0.0 {
                    // Without some length the angles have no effect, and the crate has too few ways out.
                    z[*first] = (0.03
                        * (self.derivatives.mobility[k] / self.blocks.len() as f64).sqrt())
                    .min(0.1 * max);
                }
            }
        }
    }

    /// The multipliers that best cancel the objective's gradient along the free coordinates.
    fn multipliers(&self, z: &[f64]) -> Option<DVector<f64>> {
        let mut free = self.jacobian.clone();
        for (column, (min, max)) in self.bounds().into_iter().enumerate() {
            if z[column] - min <= ON_BOUND || max - z[column] <= ON_BOUND {
                free.column_mut(column).fill(0.0);
            }
        }
        let constraints = free.rows_range(1..);
        let normal = constraints * constraints.transpose();
        Some(-normal.cholesky()?.solve(&(constraints * free.row(0).transpose())))
    }
}

/// The longitude and the latitude of a vector.
fn angles(x: &Variable) -> [f64; 2] {
    [x.y.atan2(x.x), x.z.atan2(x.xy().norm())]
}

/// The derivatives of a block's value and length by each of its coordinates.
fn frame(set: Set, z: &[f64]) -> Vec<Slope> {
    if matches!(set, Set::Interval { .. }) {
        return vec![Slope::x()];
    }
    let ((sin, cos), (up, level)) = (z[1].sin_cos(), z[2].sin_cos());
    vec![
        Slope::new(cos * level, sin * level, up, 1.0),
        z[0] * Slope::new(-sin * level, cos * level, 0.0, 0.0),
        z[0] * Slope::new(-cos * up, -sin * up, level, 0.0),
    ]
}
