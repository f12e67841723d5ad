//! What an optimizer needs to know about a problem.
//!
//! A problem has many small blocks of variables, each confined to a simple set, and a few
//! equality constraints that couple them. An inequality is an equality with a bounded slack.

use std::ops::Range;

use nalgebra::{Vector3, Vector4};

/// The value of one block. A scalar block uses the first component and leaves the others zero.
pub type Variable = Vector3<f64>;

/// A derivative by a block's three components and, fourth, by its length.
///
/// The length counts as a variable of its own, so a function of it may have a kink at zero.
pub type Gradient = Vector4<f64>;

/// Where a block may lie.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Set {
    /// A scalar between two bounds.
    Interval { min: f64, max: f64 },
    /// A vector whose length lies between two bounds.
    Shell { min: f64, max: f64 },
}

impl Set {
    /// How many numbers a block in it holds.
    pub fn size(self) -> usize {
        if matches!(self, Self::Interval { .. }) { 1 } else { 3 }
    }

    pub fn nearest(self, x: &Variable) -> Variable {
        match self {
            Self::Interval { min, max } => Variable::x() * x.x.clamp(min, max),
            Self::Shell { min, max } => {
                x.try_normalize(0.0).unwrap_or_else(Variable::x) * x.norm().clamp(min, max)
            }
        }
    }
}

/// One to three variables that are bounded together.
#[derive(Debug, Clone)]
pub struct Block {
    pub set: Set,
    /// The constraints that depend on it.
    pub rows: Range<usize>,
}

/// Minimize an objective, subject to constraints that must be zero. All should be of order one.
pub trait Problem {
    fn blocks(&self) -> &[Block];

    fn constraint_count(&self) -> usize;

    /// Writes the constraints and returns the objective, or `None` where they do not exist.
    fn values(&mut self, x: &[Variable], constraints: &mut [f64]) -> Option<f64>;

    /// The same, with each block's length given apart from its value.
    fn values_with_lengths(
        &mut self,
        x: &[Variable],
        _lengths: &[f64],
        constraints: &mut [f64],
    ) -> Option<f64> {
        self.values(x, constraints)
    }

    /// The blocks that SLSQP writes in the chosen [`Coordinates`](super::Coordinates). Each comes
    /// with the size of its unit, in the units of the root of the Cartesian epsilon.
    fn controls(&self) -> Vec<(usize, f64)> {
        Vec::new()
    }

    /// Writes the derivatives at the point last given to [`Self::values`], which had a value.
    fn derivatives(&self, out: &mut Derivatives);

    fn tolerances(&self) -> Tolerances {
        Tolerances { feasible: 1e-12, nearly_feasible: 1e-6, optimal: 1e-8 }
    }

    /// The multipliers, where the start is the answer to a problem much like this one.
    fn known_multipliers(&self) -> Option<&[f64]> {
        None
    }

    /// Called when the conic method has accepted the point last evaluated. False stops it.
    fn has_stepped(&mut self, _multipliers: &[f64]) -> bool {
        true
    }
}

/// The termination tolerances.
#[derive(Debug, Clone, Copy)]
pub struct Tolerances {
    /// The constraints count as met below this length.
    pub feasible: f64,
    /// Below this length a few Newton steps will meet them.
    pub nearly_feasible: f64,
    /// The bound on [`Outcome::optimality`](super::Outcome::optimality) at a solution.
    pub optimal: f64,
}

/// First derivatives, block by block.
#[derive(Debug, Clone)]
pub struct Derivatives {
    pub objective: Vec<Gradient>,
    /// The variable scaling: each block's step per unit of gradient, relative to the others.
    pub scaling: Vec<f64>,
    constraint_gradients: Vec<Gradient>,
    /// Where each block's gradients begin, and where the last ends.
    offsets: Vec<usize>,
}

impl Derivatives {
    pub fn zeros(blocks: &[Block]) -> Self {
        let mut offsets = vec![0];
        let mut total = 0;
        for block in blocks {
            total += block.rows.len();
            offsets.push(total);
        }
        Self {
            objective: vec![Gradient::zeros(); blocks.len()],
            scaling: vec![1.0; blocks.len()],
            constraint_gradients: vec![Gradient::zeros(); total],
            offsets,
        }
    }

    /// The gradients of the constraints in a block's `rows`.
    #[inline]
    pub fn constraints(&self, block: usize) -> &[Gradient] {
        &self.constraint_gradients[self.offsets[block]..self.offsets[block + 1]]
    }

    #[inline]
    pub fn constraints_mut(&mut self, block: usize) -> &mut [Gradient] {
        &mut self.constraint_gradients[self.offsets[block]..self.offsets[block + 1]]
    }
}
