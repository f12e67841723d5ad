//! Discrete-time optimal control: a long chain of stages, each with a throttle vector no longer
//! than 1, and a few terminal constraints. The terms are those of Lantoine and Russell (2012).

mod condensed;
mod hddp;
mod tape;

use nalgebra::SVector;
pub use tape::Scalar;

use super::{Method, Variable};

/// The length of the state. Its last entry is a static parameter, which no stage changes.
pub const STATES: usize = 9;
/// Where the state has that parameter.
pub const PARAMETER: usize = STATES - 1;
/// A stage depends on its state, its throttle and the length of that throttle.
const INPUTS: usize = STATES + 4;
/// The most terminal constraints that a problem may have.
pub const MAX_CONSTRAINTS: usize = 6;

/// A number for each terminal constraint, and zeros after them.
pub type Constraints = SVector<f64, MAX_CONSTRAINTS>;

/// Minimize the sum of the stage costs and the terminal cost, with the terminal constraints zero.
/// The total cost and the constraints should be of order one. A state that is not valid has a NaN.
pub trait Staged {
    /// The first state, for a value of the parameter.
    fn start(&self, parameter: f64) -> [f64; STATES];

    fn is_parameter_free(&self) -> bool;

    /// The next state, and the cost of the stage. The throttle's fourth entry is its length.
    fn transition<S: Scalar>(&self, state: &[S; STATES], throttle: &[S; 4]) -> ([S; STATES], S);

    /// About how much full throttle in a stage can change the cost or the constraints. The solvers
    /// scale that stage's controls by it.
    fn control_authority(&self, state: &[f64; STATES]) -> f64;

    /// The terminal cost and the terminal constraints.
    fn terminal<S: Scalar>(&self, state: &[S; STATES]) -> (S, Vec<S>);
}

/// What the optimizer chooses.
#[derive(Debug, Clone, Default)]
pub struct Controls {
    pub throttles: Vec<Variable>,
    pub parameter: f64,
}

/// Controls, and the result of their forward pass.
#[derive(Debug, Clone, Default)]
pub struct Trajectory {
    pub controls: Controls,
    /// Before each stage, and after the last.
    pub states: Vec<[f64; STATES]>,
    pub cost: f64,
    pub constraints: Constraints,
    /// The optimizer's estimate of the y that makes `cost + y . constraints` stationary.
    pub multipliers: Constraints,
}

impl Trajectory {
    /// `None` if the controls lead to a state that is not valid.
    pub fn new(problem: &impl Staged, controls: Controls) -> Option<Self> {
        Self::with_feedback(problem, controls, |_, _, throttle| *throttle)
    }

    /// The same, with the control law of [`Self::forward_pass`].
    pub fn with_feedback(
        problem: &impl Staged,
        controls: Controls,
        law: impl FnMut(usize, &[f64; STATES], &Variable) -> Variable,
    ) -> Option<Self> {
        let mut trajectory = Self { controls, ..Self::default() };
        trajectory.forward_pass(problem, law).then_some(trajectory)
    }

    /// Goes through the stages, with each throttle replaced by what `law` makes of the stage's
    /// index, its state and that throttle. False if it comes to a state that is not valid.
    fn forward_pass(
        &mut self,
        problem: &impl Staged,
        mut law: impl FnMut(usize, &[f64; STATES], &Variable) -> Variable,
    ) -> bool {
        let mut state = problem.start(self.controls.parameter);
        self.states.clear();
        self.states.reserve_exact(self.controls.throttles.len() + 1);
        self.cost = 0.0;
        for (k, throttle) in self.controls.throttles.iter_mut().enumerate() {
            self.states.push(state);
            *throttle = law(k, &state, throttle);
            let cost;
            (state, cost) = problem.transition(&state, &lifted(throttle));
            self.cost += cost;
            if !state.iter().sum::<f64>().is_finite() {
                return false;
            }
        }
        self.states.push(state);
        let (cost, constraints) = problem.terminal(&state);
        self.cost += cost;
        self.constraints = Constraints::from_fn(|k, _| constraints.get(k).copied().unwrap_or(0.0));
        (self.cost + self.constraints.sum()).is_finite()
    }

    pub fn last(&self) -> &[f64; STATES] {
        &self.states[self.states.len() - 1]
    }

    pub fn stages(&self) -> usize {
        self.controls.throttles.len()
    }

    pub fn lagrangian(&self, multipliers: &Constraints) -> f64 {
        self.cost + multipliers.dot(&self.constraints)
    }

    /// The inputs of a stage, or of the terminal functions.
    fn inputs(&self, stage: usize) -> [f64; INPUTS] {
        let throttle = self.controls.throttles.get(stage).map_or([0.0; 4], lifted);
        std::array::from_fn(|k| *self.states[stage].get(k).unwrap_or_else(|| &throttle[k - STATES]))
    }
}

/// A throttle followed by its length. As an input of its own, the length has no kink at zero.
pub fn lifted(throttle: &Variable) -> [f64; 4] {
    [throttle.x, throttle.y, throttle.z, throttle.norm()]
}

/// The state and the lifted throttle.
fn split<S: Copy>(inputs: &[S; INPUTS]) -> ([S; STATES], [S; 4]) {
    (std::array::from_fn(|k| inputs[k]), std::array::from_fn(|k| inputs[STATES + k]))
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Solver {
    /// The conic SQP method: first derivatives alone, and all the stages in one step.
    Conic,
    /// Second derivatives too, and feedback from stage to stage.
    Hddp,
}

#[derive(Debug, Clone, Copy)]
pub struct StoppingCriteria {
    /// For the length of the vector of constraints.
    pub feasibility: f64,
    /// For the expected reduction: the fall in cost that a long step still promises.
    pub optimality: f64,
    pub max_iterations: usize,
}

/// Where a solver stopped.
pub struct Outcome {
    pub trajectory: Trajectory,
    pub converged: bool,
    /// The last expected reduction. It is infinite if none was computed.
    pub optimality: f64,
    pub iterations: usize,
}

impl Solver {
    /// Improves on `start`. `watch` sees each step that is taken, and says whether to go on.
    pub fn minimize(
        self,
        problem: &impl Staged,
        start: Trajectory,
        criteria: StoppingCriteria,
        watch: &mut dyn FnMut(&Trajectory) -> bool,
    ) -> Outcome {
        if self == Self::Hddp {
            return hddp::minimize(problem, start, criteria, watch);
        }
        let mut condensed = condensed::Condensed::new(problem, start.clone(), criteria, watch);
        let variables = condensed.variables();
        let found = Method::ConicSqp.minimize(&mut condensed, &variables, criteria.max_iterations);
        let outcome = found.and_then(|found| {
            Some(Outcome {
                trajectory: condensed.into_trajectory(&found)?,
                converged: found.converged,
                optimality: found.optimality,
                iterations: found.iterations,
            })
        });
        outcome.filter(|outcome| outcome.trajectory.multipliers.sum().is_finite()).unwrap_or(
            Outcome {
                trajectory: start,
                converged: false,
                optimality: f64::INFINITY,
                iterations: 0,
            },
        )
    }
}

#[cfg(test)]
pub mod tests;
