//! The local optimization of tours.

use super::Tour;
use super::leg::Leg;
use super::model::Model;
use super::problem::Problem;
use crate::optimize::norms::{Effort, Minimizer};

/// Enough to tell which optimum a new leg leads to, to rank whole tours, and to rank the leaders. The
/// last epsilons are about 30, 6 and 0.1 m/s near Earth.
pub const ONE_LEG: Effort = Effort { iterations: 8, epsilon: [3e-3, 1e-3], to_beat: f64::INFINITY };
pub const ROUGH: Effort = Effort { iterations: 25, epsilon: [5e-3, 2e-4], to_beat: f64::INFINITY };
pub const FINE: Effort = Effort { iterations: 80, epsilon: [2e-4, 3e-6], to_beat: f64::INFINITY };

pub struct Refiner<'a> {
    pub model: &'a Model<'a>,
    minimizer: Minimizer,
    /// The legs flown so far, which measures the work done.
    pub flights: usize,
}

impl<'a> Refiner<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        Self { model, minimizer: Minimizer::default(), flights: 0 }
    }

    /// Optimizes all the legs of a tour. One that is not whole keeps its last date.
    pub fn refine(&mut self, legs: &[Leg], effort: Effort) -> Option<Tour> {
        self.optimize(&Tour::default(), legs, legs.len() < self.model.leg_count(), effort)
    }

    /// Optimizes one more leg of a tour, on its own dates.
    pub fn extend(&mut self, before: &Tour, leg: Leg) -> Option<Tour> {
        self.optimize(before, &[leg], true, ONE_LEG)
    }

    fn optimize(
        &mut self,
        before: &Tour,
        legs: &[Leg],
        holds_end: bool,
        effort: Effort,
    ) -> Option<Tour> {
        let mut problem = Problem::new(self.model, before, legs);
        let (mut x, variables) = problem.variables(holds_end);
        let cost = self.minimizer.minimize(&mut problem, &variables, &mut x, effort);
        self.flights += problem.flights;
        let optimized = problem.current.iter().map(|flown| flown.leg);
        let (cost, vinf_in) = (before.spent + cost?, problem.current.last()?.vinf_in());
        Some(Tour {
            spent: cost - self.model.estimate(before.legs.len() + legs.len(), &vinf_in),
            cost,
            vinf_in,
            legs: before.legs.iter().copied().chain(optimized).collect(),
        })
    }
}
