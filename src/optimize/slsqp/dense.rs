//! A problem as a general solver takes it: one vector of coordinates, and a dense Jacobian.

use nalgebra::{DMatrix, DVector};

use super::coordinates::{Coordinates, Parameterization};
use crate::optimize::{Block, Derivatives, Problem, Set, Variable, conic};

/// The penalty parameter of the merit function by which the best point is chosen. It must exceed
/// the norm of the multipliers, and a much higher one would rank points by their violation alone.
pub const PENALTY: f64 = 30.0;
/// Below this violation the multipliers are good estimates. A higher value uses them sooner, when
/// they may still be far out.
pub const NEAR_FEASIBLE: f64 = 1e-3;
/// A length this close to a bound, relative to the upper bound, is on it.
const ON_BOUND: f64 = 1e-6;
/// The largest epsilon, in a block's own units. At 1 even a coast would be at the limit of thrust.
const MAX_EPSILON: f64 = 0.5;
/// Far from the constraints, a block of zero length is given this length, times the root of its
/// scaling over the number of blocks. More gives its angles more effect, and disturbs the point more.
const SEED_LENGTH: f64 = 0.03;
/// That length is at most this share of the block's upper bound.
const MAX_SEED_SHARE: f64 = 0.1;

/// It keeps its last evaluation, which the crate asks for row by row.
pub struct DenseProblem<'a> {
    problem: &'a mut dyn Problem,
    /// Each block, with its parameterization and the index of its first coordinate.
    blocks: Vec<(Block, Parameterization, usize)>,
    derivatives: Derivatives,
    at: Vec<f64>,
    pub x: Vec<Variable>,
    exists: bool,
    /// 0 while any point that meets the constraints will do, and otherwise 1.
    pub objective_weight: f64,
    /// The objective, the problem's constraints, and then those of the parameterizations.
    pub values: DVector<f64>,
    pub jacobian: DMatrix<f64>,
    /// For each constraint.
    pub row_bounds: Vec<[f64; 2]>,
    /// The norm of the amounts by which the constraints pass those bounds.
    pub violation: f64,
    /// The unweighted objective and the violation at each evaluation. One that fails repeats the last.
    pub trace: Vec<[f64; 2]>,
    /// The least merit so far, and where it was.
    pub best: (f64, Vec<f64>),
}

impl<'a> DenseProblem<'a> {
    /// The problem's controls get these coordinates, and its other vectors spherical ones.
    pub fn new(problem: &'a mut dyn Problem, coordinates: Coordinates) -> Self {
        let plain = Coordinates::Spherical { is_bounded: false };
        let mut parameterizations: Vec<Parameterization> = problem
            .blocks()
            .iter()
            .map(|block| Parameterization { set: block.set, coordinates: plain })
            .collect();
        for (block, unit) in problem.controls() {
            parameterizations[block].coordinates = match coordinates {
                Coordinates::Cartesian { epsilon } | Coordinates::CartesianFirst { epsilon } => {
                    Coordinates::Cartesian { epsilon: (epsilon / (unit * unit)).min(MAX_EPSILON) }
                }
                other => other,
            };
        }
        let (mut size, mut blocks) = (0, Vec::new());
        let mut row_bounds = vec![[0.0; 2]; problem.constraint_count()];
        for (block, parameterization) in problem.blocks().iter().zip(parameterizations) {
            blocks.push((block.clone(), parameterization, size));
            size += parameterization.bounds().len();
            row_bounds.extend(parameterization.constraint_bounds());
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
            violation: f64::INFINITY,
            trace: Vec::new(),
            best: (f64::INFINITY, Vec::new()),
            blocks,
            problem,
        }
    }

    pub fn bounds(&self) -> Vec<(f64, f64)> {
        self.blocks.iter().flat_map(|(_, parameterization, _)| parameterization.bounds()).collect()
    }

    /// The scale of each coordinate. They are powers of two, so that scaling is exact.
    pub fn scales(&self, tau: f64) -> Vec<f64> {
        let blocks = self.blocks.iter().zip(&self.derivatives.scaling);
        let sizes = blocks.flat_map(|((_, parameterization, _), scaling)| {
            parameterization.scales((tau * scaling).sqrt())
        });
        sizes.map(|size| size.log2().round().exp2()).collect()
    }

    pub fn coordinates(&self, x: &[Variable]) -> Vec<f64> {
        self.blocks
            .iter()
            .zip(x)
            .flat_map(|((_, parameterization, _), x)| parameterization.coordinates_of(x))
            .collect()
    }

    /// Evaluates the problem at `z`, and says whether it has a value there.
    pub fn evaluate(&mut self, z: &[f64]) -> bool {
        if self.at == z {
            return self.exists;
        }
        z.clone_into(&mut self.at);
        let evaluations: Vec<_> = self
            .blocks
            .iter()
            .map(|(_, parameterization, first)| parameterization.evaluate(&z[*first..]))
            .collect();
        self.x = evaluations.iter().map(|evaluation| evaluation.lifted.xyz()).collect();
        let lengths: Vec<f64> = evaluations.iter().map(|evaluation| evaluation.lifted.w).collect();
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
        for (k, ((block, _, first), evaluation)) in self.blocks.iter().zip(&evaluations).enumerate()
        {
            for (column, partial) in (*first..).zip(&evaluation.partials) {
                self.jacobian[(0, column)] =
                    self.objective_weight * self.derivatives.objective[k].dot(partial);
                for (row, gradient) in block.rows.clone().zip(self.derivatives.constraints(k)) {
                    self.jacobian[(1 + row, column)] = gradient.dot(partial);
                }
            }
            if let Some((value, gradient)) = &evaluation.constraint {
                self.values[own_row] = *value;
                (*first..)
                    .zip(gradient)
                    .for_each(|(column, entry)| self.jacobian[(own_row, column)] = *entry);
                own_row += 1;
            }
        }
        self.exists = (self.values.sum() + self.jacobian.sum()).is_finite();
        if !self.exists {
            self.jacobian.fill(0.0);
        }
        let excess =
            |(value, [min, max]): (&f64, &[f64; 2])| (value - value.clamp(*min, *max)).powi(2);
        self.violation =
            self.values.iter().skip(1).zip(&self.row_bounds).map(excess).sum::<f64>().sqrt();
        let entry = objective.filter(|_| self.exists).map(|objective| [objective, self.violation]);
        self.trace.extend(entry.or(self.trace.last().copied()));
        let merit = self.values[0] + PENALTY * self.violation;
        if self.exists && merit < self.best.0 {
            self.best = (merit, z.to_vec());
        }
        self.exists
    }

    /// Whether the point last evaluated passes the conic method's test of optimality.
    pub fn is_stationary(&self) -> bool {
        self.objective_weight == 0.0
            || conic::optimality(self.problem, &self.x) < self.problem.tolerances().optimal
    }

    /// Turns each block of zero length against the gradient of the Lagrangian, or of the
    /// violation while the constraints are unmet. `z` is the point last evaluated.
    pub fn orient_zero_blocks(&self, z: &mut [f64]) {
        let weights = if self.violation > NEAR_FEASIBLE { None } else { self.multipliers(z) };
        let (of_objective, y) =
            weights.map_or((0.0, self.values.rows_range(1..).into_owned()), |y| (1.0, y));
        for (k, (block, parameterization, first)) in self
            .blocks
            .iter()
            .enumerate()
            .filter(|(_, (_, parameterization, _))| parameterization.is_singular_at_zero())
        {
            if let Set::Shell { max, .. } = block.set
                && z[*first] <= ON_BOUND * max.min(1.0)
            {
                let rows = block.rows.clone().zip(self.derivatives.constraints(k));
                let lagrangian_gradient = rows
                    .fold(of_objective * self.derivatives.objective[k], |sum, (row, gradient)| {
                        sum + y[row] * gradient
                    });
                let oriented = parameterization.coordinates_of(&-lagrangian_gradient.xyz());
                z[first + 1..first + oriented.len()].copy_from_slice(&oriented[1..]);
                if of_objective == 0.0 {
                    // At zero length the angles have no effect, so the Jacobian may lack full rank.
                    z[*first] = (SEED_LENGTH
                        * (self.derivatives.scaling[k] / self.blocks.len() as f64).sqrt())
                    .min(MAX_SEED_SHARE * max);
                }
            }
        }
    }

    /// The least-squares multipliers, which best cancel the objective's gradient along the free
    /// coordinates.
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
