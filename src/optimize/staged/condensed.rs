//! A chain of stages as one function of all its controls, for the conic method.

use nalgebra::SVector;

use super::tape::{Scratch, Tape};
use super::{Aim, CONDITIONS, INPUTS, Run, STATES, Staged, parts};
use crate::optimize::{Block, Derivatives, Gradient, Outcome, Problem, Set, Tolerances, Variable};

/// The conditions, and then the cost. An even length suits the processor.
type Sensitivity = SVector<f64, { CONDITIONS + 2 }>;

const PARAMETER: Set = Set::Interval { min: -30.0, max: 30.0 };

pub struct Condensed<'a, P> {
    problem: &'a P,
    blocks: Vec<Block>,
    count: usize,
    run: Run,
    aim: Aim,
    watch: &'a mut dyn FnMut(&Run) -> bool,
}

impl<'a, P: Staged> Condensed<'a, P> {
    pub fn new(problem: &'a P, run: Run, aim: Aim, watch: &'a mut dyn FnMut(&Run) -> bool) -> Self {
        let count = problem.end(run.last()).1.len();
        let throttles = run.controls.throttles.iter().map(|_| Set::Shell { min: 0.0, max: 1.0 });
        let sets = throttles.chain(problem.is_parameter_free().then_some(PARAMETER));
        let blocks = sets.map(|set| Block { set, rows: 0..count }).collect();
        Self { problem, blocks, count, run, aim, watch }
    }

    pub fn variables(&self) -> Vec<Variable> {
        let parameter = Variable::x() * self.run.controls.parameter;
        let throttles = self.run.controls.throttles.iter().copied();
        throttles.chain(self.problem.is_parameter_free().then_some(parameter)).collect()
    }

    pub fn into_run(mut self, outcome: &Outcome) -> Option<Run> {
        self.values(&outcome.x, &mut vec![0.0; self.count])?;
        self.run.multipliers.as_mut_slice()[..self.count].copy_from_slice(&outcome.multipliers);
        Some(self.run)
    }

    fn write(&self, out: &mut Derivatives, block: usize, slopes: [Sensitivity; 4]) {
        let row = |row| Gradient::from_fn(|k, _| slopes[k][row]);
        out.objective[block] = row(CONDITIONS);
        for (k, slope) in out.constraints_mut(block).iter_mut().enumerate() {
            *slope = row(k);
        }
    }
}

impl<P: Staged> Problem for Condensed<'_, P> {
    fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    fn constraint_count(&self) -> usize {
        self.count
    }

    fn values(&mut self, x: &[Variable], constraints: &mut [f64]) -> Option<f64> {
        if let Some(parameter) = x.get(self.run.controls.throttles.len()) {
            self.run.controls.parameter = parameter.x;
        }
        let flies = self.run.fly(self.problem, |k, _, _| x[k]);
        constraints.copy_from_slice(&self.run.conditions.as_slice()[..self.count]);
        flies.then_some(self.run.cost)
    }

    fn derivatives(&self, out: &mut Derivatives) {
        let (tape, mut scratch) = (Tape::<INPUTS>::default(), Scratch::default());
        let of_cost = Sensitivity::ith(CONDITIONS, 1.0);
        let stages = self.run.controls.throttles.len();
        let (cost, conditions) = self.problem.end(&parts(&tape.inputs(self.run.inputs(stages))).0);
        let seeds = conditions.into_iter().zip((0..).map(|k| Sensitivity::ith(k, 1.0)));
        let slopes = tape.pull_back(seeds.chain([(cost, of_cost)]), &mut scratch);
        let mut costate: [Sensitivity; STATES] = std::array::from_fn(|k| slopes[k]);
        for stage in (0..stages).rev() {
            let (state, throttle) = parts(&tape.inputs(self.run.inputs(stage)));
            let (next, cost) = self.problem.step(&state, &throttle);
            let seeds = next.into_iter().zip(costate).chain([(cost, of_cost)]);
            let slopes = tape.pull_back(seeds, &mut scratch);
            costate.copy_from_slice(&slopes[..STATES]);
            self.write(out, stage, std::array::from_fn(|k| slopes[STATES + k]));
            out.scaling[stage] = self.problem.authority(&self.run.states[stage]).recip();
        }
        if self.problem.is_parameter_free() {
            let none = Sensitivity::zeros();
            self.write(out, stages, [costate[STATES - 1], none, none, none]);
        }
    }

    fn tolerances(&self) -> Tolerances {
        Tolerances {
            feasible: self.aim.feasible,
            nearly_feasible: self.aim.feasible.max((300.0 * self.aim.optimal).min(3e-5)),
            optimal: self.aim.optimal,
        }
    }

    fn known_multipliers(&self) -> Option<&[f64]> {
        let known = &self.run.multipliers.as_slice()[..self.count];
        known.iter().any(|y| *y != 0.0).then_some(known)
    }

    fn has_stepped(&mut self, multipliers: &[f64]) -> bool {
        self.run.multipliers.as_mut_slice()[..self.count].copy_from_slice(multipliers);
        (self.watch)(&self.run)
    }
}
