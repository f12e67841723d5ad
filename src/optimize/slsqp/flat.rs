//! A problem in plain coordinates.

use nalgebra::{DMatrix, DVector};

use super::chart::{Chart, Coordinates};
use crate::optimize::{Block, Derivatives, Problem, Set, Variable};

/// Weighs the violation against the objective when two points are compared.
pub const PENALTY: f64 = 30.0;
/// Below this violation the multipliers can be believed.
pub const CLOSE: f64 = 1e-3;
/// A length this close to a bound, relative to the upper bound, is on it.
const ON_BOUND: f64 = 1e-6;

/// It keeps its last evaluation, which the crate asks for row by row.
pub struct Flat<'a> {
    problem: &'a mut dyn Problem,
    /// Each block, with its chart and the index of its first coordinate.
    blocks: Vec<(Block, Chart, usize)>,
    derivatives: Derivatives,
    at: Vec<f64>,
    pub x: Vec<Variable>,
    exists: bool,
    /// 0 while any point that meets the constraints will do, and otherwise 1.
    pub objective_weight: f64,
    /// The objective, the problem's constraints, and then those of the charts.
    pub values: DVector<f64>,
    pub jacobian: DMatrix<f64>,
    /// For each constraint.
    pub row_bounds: Vec<[f64; 2]>,
    pub evaluations: usize,
    /// The least merit so far, and where it was.
    pub best: (f64, Vec<f64>),
}

impl<'a> Flat<'a> {
    /// The problem's controls get these coordinates, and its other vectors spherical ones.
    pub fn new(problem: &'a mut dyn Problem, coordinates: Coordinates) -> Self {
        let plain = Coordinates::Spherical { is_bounded: false };
        let mut charts: Vec<Chart> = problem
            .blocks()
            .iter()
            .map(|block| Chart { set: block.set, coordinates: plain })
            .collect();
        for (block, unit) in problem.controls() {
            charts[block].coordinates = match coordinates {
                Coordinates::Cartesian { epsilon } | Coordinates::CartesianFirst { epsilon } => {
                    Coordinates::Cartesian { epsilon: (epsilon / (unit * unit)).min(0.5) }
                }
                other => other,
            };
        }
        let (mut size, mut blocks) = (0, Vec::new());
        let mut row_bounds = vec![[0.0; 2]; problem.constraint_count()];
        for (block, chart) in problem.blocks().iter().zip(charts) {
            blocks.push((block.clone(), chart, size));
            size += chart.bounds().len();
            row_bounds.extend(chart.constraint_bounds());
        }
        Self {
            derivatives: Derivatives::zeros(problem.blocks()),
            at: Vec::new(),
            x: vec![Variable::zeros(); blocks.len()],
            exists: false,
            objective_weight: 1.0,
            values: DVector::zeros(1 + row_bounds.len()),
            jacobian: DMatrix::zeros(1 + row_bounds.len(), size),
            row_bounds,
            evaluations: 0,
            best: (f64::INFINITY, Vec::new()),
            blocks,
            problem,
        }
    }

    pub fn bounds(&self) -> Vec<(f64, f64)> {
        self.blocks.iter().flat_map(|(_, chart, _)| chart.bounds()).collect()
    }

    /// A natural size for each coordinate. They are powers of two, so that scaling is exact.
    pub fn units(&self, tau: f64) -> Vec<f64> {
        let blocks = self.blocks.iter().zip(&self.derivatives.scaling);
        let sizes = blocks.flat_map(|((_, chart, _), scaling)| chart.units((tau * scaling).sqrt()));
        sizes.map(|size| size.log2().round().exp2()).collect()
    }

    pub fn coordinates(&self, x: &[Variable]) -> Vec<f64> {
        self.blocks.iter().zip(x).flat_map(|((_, chart, _), x)| chart.write(x)).collect()
    }

    /// Evaluates the problem at `z`, and says whether it has a value there.
    pub fn visit(&mut self, z: &[f64]) -> bool {
        if self.at == z {
            return self.exists;
        }
        z.clone_into(&mut self.at);
        self.evaluations += 1;
        let readings: Vec<_> =
            self.blocks.iter().map(|(_, chart, first)| chart.read(&z[*first..])).collect();
        self.x = readings.iter().map(|reading| reading.lifted.xyz()).collect();
        let lengths: Vec<f64> = readings.iter().map(|reading| reading.lifted.w).collect();
        let mut own_row = 1 + self.problem.constraint_count();
        let objective = self.problem.values_with_lengths(
            &self.x,
            &lengths,
            &mut self.values.as_mut_slice()[1..own_row],
        );
        self.values[0] = self.objective_weight * objective.unwrap_or(f64::NAN);
        if objective.is_some() {
            self.problem.derivatives(&mut self.derivatives);
        }
        for (k, ((block, _, first), reading)) in self.blocks.iter().zip(&readings).enumerate() {
            for (column, axis) in (*first..).zip(&reading.axes) {
                self.jacobian[(0, column)] =
                    self.objective_weight * self.derivatives.objective[k].dot(axis);
                for (row, slope) in block.rows.clone().zip(self.derivatives.constraints(k)) {
                    self.jacobian[(1 + row, column)] = slope.dot(axis);
                }
            }
            if let Some((value, gradient)) = &reading.constraint {
                self.values[own_row] = *value;
                (*first..)
                    .zip(gradient)
                    .for_each(|(column, slope)| self.jacobian[(own_row, column)] = *slope);
                own_row += 1;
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
        let excess =
            |(value, [min, max]): (&f64, &[f64; 2])| (value - value.clamp(*min, *max)).powi(2);
        self.values.iter().skip(1).zip(&self.row_bounds).map(excess).sum::<f64>().sqrt()
    }

    /// Turns each block of zero length down the slope of the Lagrangian, or of the violation
    /// while the constraints are unmet. `z` is the point last visited.
    pub fn aim_idle_blocks(&self, z: &mut [f64]) {
        let weights = if self.violation() > CLOSE { None } else { self.multipliers(z) };
        let (of_objective, y) =
            weights.map_or((0.0, self.values.rows_range(1..).into_owned()), |y| (1.0, y));
        for (k, (block, chart, first)) in
            self.blocks.iter().enumerate().filter(|(_, (_, chart, _))| chart.can_idle())
        {
            if let Set::Shell { max, .. } = block.set
                && z[*first] <= ON_BOUND * max.min(1.0)
            {
                let rows = block.rows.clone().zip(self.derivatives.constraints(k));
                let price = rows
                    .fold(of_objective * self.derivatives.objective[k], |sum, (row, slope)| {
                        sum + y[row] * slope
                    });
                let aimed = chart.write(&-price.xyz());
                z[first + 1..first + aimed.len()].copy_from_slice(&aimed[1..]);
                if of_objective == 0.0 {
                    // Without some length the angles have no effect, and the crate has too few ways out.
                    z[*first] = (0.03
                        * (self.derivatives.scaling[k] / self.blocks.len() as f64).sqrt())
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
        let constraints = free.rows(1, self.problem.constraint_count());
        let normal = constraints * constraints.transpose();
        Some(-normal.cholesky()?.solve(&(constraints * free.row(0).transpose())))
    }
}
