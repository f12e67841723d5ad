//! Problems that are a long chain of stages, each steered by a throttle vector no longer than 1.

mod condensed;
mod hddp;
mod tape;

use nalgebra::SVector;
pub use tape::Scalar;

use super::{Method, Variable};

/// The last of the states is a constant, which the optimizer may be free to choose.
pub const STATES: usize = 9;
/// A stage depends on its state, its throttle and the length of that throttle.
const INPUTS: usize = STATES + 4;
/// The most conditions that the end may have.
pub const CONDITIONS: usize = 6;

/// A number for each condition, and zeros after them.
pub type Conditions = SVector<f64, CONDITIONS>;

/// Minimize the stages' costs and the end's, with the end's conditions zero. The total cost and
/// the conditions should be of order one. A state that means nothing is NaN.
pub trait Staged {
    /// The first state, for a value of the parameter.
    fn start(&self, parameter: f64) -> [f64; STATES];

    fn is_parameter_free(&self) -> bool;

    /// The next state, and the cost of the stage.
    fn step<S: Scalar>(&self, state: &[S; STATES], throttle: &[S; 4]) -> ([S; STATES], S);

    /// About how much full throttle in a stage can do to the cost or the conditions.
    fn authority(&self, state: &[f64; STATES]) -> f64;

    /// The cost and the conditions.
    fn end<S: Scalar>(&self, state: &[S; STATES]) -> (S, Vec<S>);
}

/// What the optimizer chooses.
#[derive(Debug, Clone, Default)]
pub struct Controls {
    pub throttles: Vec<Variable>,
    pub parameter: f64,
}

/// Controls, and what comes of them.
#[derive(Debug, Clone, Default)]
pub struct Run {
    pub controls: Controls,
    /// Before each stage, and after the last.
    pub states: Vec<[f64; STATES]>,
    pub cost: f64,
    pub conditions: Conditions,
    /// The optimizer's estimate of the y that makes `cost + y . conditions` stationary.
    pub multipliers: Conditions,
}

impl Run {
    /// `None` if the controls lead to a state that means nothing.
    pub fn new(problem: &impl Staged, controls: Controls) -> Option<Self> {
        Self::steered(problem, controls, |_, _, throttle| *throttle)
    }

    /// The same, with the throttles of [`Self::fly`].
    pub fn steered(
        problem: &impl Staged,
        controls: Controls,
        steer: impl FnMut(usize, &[f64; STATES], &Variable) -> Variable,
    ) -> Option<Self> {
        let mut run = Self { controls, ..Self::default() };
        run.fly(problem, steer).then_some(run)
    }

    /// Goes through the stages, with each throttle replaced by what `steer` makes of the stage's
    /// index, its state and that throttle. False if it comes to a state that means nothing.
    fn fly(
        &mut self,
        problem: &impl Staged,
        mut steer: impl FnMut(usize, &[f64; STATES], &Variable) -> Variable,
    ) -> bool {
        let mut state = problem.start(self.controls.parameter);
        self.states.clear();
        self.states.reserve_exact(self.controls.throttles.len() + 1);
        self.cost = 0.0;
        for (k, throttle) in self.controls.throttles.iter_mut().enumerate() {
            self.states.push(state);
            *throttle = steer(k, &state, throttle);
            let cost;
            (state, cost) = problem.step(&state, &lifted(throttle));
            self.cost += cost;
            if !state.iter().sum::<f64>().is_finite() {
                return false;
            }
        }
        self.states.push(state);
        let (cost, conditions) = problem.end(&state);
        self.cost += cost;
        self.conditions = Conditions::from_fn(|k, _| conditions.get(k).map_or(0.0, |value| *value));
        (self.cost + self.conditions.sum()).is_finite()
    }

    pub fn last(&self) -> &[f64; STATES] {
        &self.states[self.states.len() - 1]
    }

    /// The inputs of a stage, or of the end.
    fn inputs(&self, stage: usize) -> [f64; INPUTS] {
        let throttle = self.controls.throttles.get(stage).map_or([0.0; 4], lifted);
        std::array::from_fn(|k| *self.states[stage].get(k).unwrap_or_else(|| &throttle[k - STATES]))
    }
}

pub fn lifted(throttle: &Variable) -> [f64; 4] {
    [throttle.x, throttle.y, throttle.z, throttle.norm()]
}

fn parts<S: Copy>(inputs: &[S; INPUTS]) -> ([S; STATES], [S; 4]) {
    (std::array::from_fn(|k| inputs[k]), std::array::from_fn(|k| inputs[STATES + k]))
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Solver {
    /// First derivatives alone, and all the stages in one step.
    Conic,
    /// Second derivatives too, and feedback from stage to stage.
    Hddp,
}

/// When to stop.
#[derive(Debug, Clone, Copy)]
pub struct Aim {
    /// The length of the conditions.
    pub feasible: f64,
    /// The fall in cost that another step may still promise.
    pub optimal: f64,
    pub iterations: usize,
}

/// Where a solver stopped.
pub struct Finish {
    pub run: Run,
    pub converged: bool,
    pub iterations: usize,
}

impl Solver {
    /// Improves on `start`. `watch` sees each step that is taken, and says whether to go on.
    pub fn minimize(
        self,
        problem: &impl Staged,
        start: Run,
        aim: Aim,
        watch: &mut dyn FnMut(&Run) -> bool,
    ) -> Finish {
        if self == Self::Hddp {
            return hddp::minimize(problem, start, aim, watch);
        }
        let mut whole = condensed::Condensed::new(problem, start.clone(), aim, watch);
        let variables = whole.variables();
        let outcome = Method::ConicSqp.minimize(&mut whole, &variables, aim.iterations);
        let finish = outcome.and_then(|outcome| {
            let (converged, iterations) = (outcome.converged, outcome.iterations);
            Some(Finish { run: whole.into_run(&outcome)?, converged, iterations })
        });
        finish.filter(|finish| finish.run.multipliers.sum().is_finite()).unwrap_or(Finish {
            run: start,
            converged: false,
            iterations: 0,
        })
    }
}

#[cfg(test)]
pub mod tests;
