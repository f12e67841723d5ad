//! Single shooting, with gradients by the discrete adjoint method (Bryson and Ho, Applied Optimal
//! Control, chapter 2).
//!
//! The states are eliminated, so that the conic method sees one function of all the controls.

use nalgebra::SVector;

use super::tape::{Scratch, Tape};
use super::{
    INPUTS, MAX_CONSTRAINTS, PARAMETER, STATES, Staged, StoppingCriteria, Trajectory, split,
};
use crate::optimize::{Block, Derivatives, Gradient, Outcome, Problem, Set, Tolerances, Variable};

/// The derivatives of the constraints, and then of the cost, by one variable. A spare entry makes
/// the length even, which suits vector instructions.
type Adjoint = SVector<f64, { MAX_CONSTRAINTS + 2 }>;
/// Where an [`Adjoint`] has the cost.
const COST: usize = MAX_CONSTRAINTS;

/// Every block needs bounds. The parameter is a logarithm, so these never bind.
const PARAMETER_BOUNDS: Set = Set::Interval { min: -30.0, max: 30.0 };
/// Optimality is judged once the violation is below this multiple of its tolerance, and Newton
/// steps then remove the rest. A larger one stops sooner, at a point that those steps move more.
const NEARLY_FEASIBLE_FACTOR: f64 = 300.0;
/// A cap on that violation for loose tolerances, within which the Newton steps are reliable.
const MAX_NEARLY_FEASIBLE: f64 = 3e-5;

pub struct Condensed<'a, P> {
    problem: &'a P,
    blocks: Vec<Block>,
    constraint_count: usize,
    trajectory: Trajectory,
    criteria: StoppingCriteria,
    watch: &'a mut dyn FnMut(&Trajectory) -> bool,
}

impl<'a, P: Staged> Condensed<'a, P> {
    pub fn new(
        problem: &'a P,
        trajectory: Trajectory,
        criteria: StoppingCriteria,
        watch: &'a mut dyn FnMut(&Trajectory) -> bool,
    ) -> Self {
        let constraint_count = problem.terminal(trajectory.last()).1.len();
        let throttles = std::iter::repeat_n(Set::Shell { min: 0.0, max: 1.0 }, trajectory.stages());
        let sets = throttles.chain(problem.is_parameter_free().then_some(PARAMETER_BOUNDS));
        let blocks = sets.map(|set| Block { set, rows: 0..constraint_count }).collect();
        Self { problem, blocks, constraint_count, trajectory, criteria, watch }
    }

    pub fn variables(&self) -> Vec<Variable> {
        let parameter = Variable::x() * self.trajectory.controls.parameter;
        let throttles = self.trajectory.controls.throttles.iter().copied();
        throttles.chain(self.problem.is_parameter_free().then_some(parameter)).collect()
    }

    pub fn into_trajectory(mut self, outcome: &Outcome) -> Option<Trajectory> {
        self.values(&outcome.x, &mut vec![0.0; self.constraint_count])?;
        self.set_multipliers(&outcome.multipliers);
        Some(self.trajectory)
    }

    fn set_multipliers(&mut self, multipliers: &[f64]) {
        self.trajectory.multipliers.as_mut_slice()[..self.constraint_count]
            .copy_from_slice(multipliers);
    }

    fn write(&self, out: &mut Derivatives, block: usize, adjoints: [Adjoint; 4]) {
        let row = |row| Gradient::from_fn(|k, _| adjoints[k][row]);
        out.objective[block] = row(COST);
        for (k, gradient) in out.constraints_mut(block).iter_mut().enumerate() {
            *gradient = row(k);
        }
    }
}

impl<P: Staged> Problem for Condensed<'_, P> {
    fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    fn constraint_count(&self) -> usize {
        self.constraint_count
    }

    fn values(&mut self, x: &[Variable], constraints: &mut [f64]) -> Option<f64> {
        let trajectory = &mut self.trajectory;
        if let Some(parameter) = x.get(trajectory.stages()) {
            trajectory.controls.parameter = parameter.x;
        }
        let is_valid = trajectory.forward_pass(self.problem, |k, _, _| x[k]);
        constraints.copy_from_slice(&trajectory.constraints.as_slice()[..self.constraint_count]);
        is_valid.then_some(trajectory.cost)
    }

    fn derivatives(&self, out: &mut Derivatives) {
        let Self { problem, trajectory, .. } = self;
        let tape = Tape::<INPUTS>::default();
        let mut scratch = Scratch::default();
        let cost_seed = Adjoint::ith(COST, 1.0);
        let stages = trajectory.stages();
        let (cost, constraints) =
            problem.terminal(&split(&tape.inputs(trajectory.inputs(stages))).0);
        let seeds = constraints.into_iter().zip((0..).map(|k| Adjoint::ith(k, 1.0)));
        let adjoints = tape.adjoints(seeds.chain([(cost, cost_seed)]), &mut scratch);
        let mut costate: [Adjoint; STATES] = std::array::from_fn(|k| adjoints[k]);
        for stage in (0..stages).rev() {
            let (state, throttle) = split(&tape.inputs(trajectory.inputs(stage)));
            let (next, cost) = problem.transition(&state, &throttle);
            let seeds = next.into_iter().zip(costate).chain([(cost, cost_seed)]);
            let adjoints = tape.adjoints(seeds, &mut scratch);
            costate.copy_from_slice(&adjoints[..STATES]);
            self.write(out, stage, std::array::from_fn(|k| adjoints[STATES + k]));
            out.scaling[stage] = problem.control_authority(&trajectory.states[stage]).recip();
        }
        if problem.is_parameter_free() {
            let none = Adjoint::zeros();
            self.write(out, stages, [costate[PARAMETER], none, none, none]);
        }
    }

    fn tolerances(&self) -> Tolerances {
        let StoppingCriteria { feasibility, optimality, .. } = self.criteria;
        let nearly_feasible = (NEARLY_FEASIBLE_FACTOR * optimality).min(MAX_NEARLY_FEASIBLE);
        Tolerances {
            feasible: feasibility,
            nearly_feasible: nearly_feasible.max(feasibility),
            optimal: optimality,
        }
    }

    fn known_multipliers(&self) -> Option<&[f64]> {
        let known = &self.trajectory.multipliers.as_slice()[..self.constraint_count];
        known.iter().any(|y| *y != 0.0).then_some(known)
    }

    fn has_stepped(&mut self, multipliers: &[f64]) -> bool {
        self.set_multipliers(multipliers);
        (self.watch)(&self.trajectory)
    }
}
