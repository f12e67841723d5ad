use nalgebra::SVector;

use super::condensed::Condensed;
use super::tape::{Scratch, Tape};
use super::*;

/// Tight enough for the throttles to reach their bounds to five places.
const CRITERIA: StoppingCriteria =
    StoppingCriteria { feasibility: 1e-10, optimality: 1e-9, max_iterations: 300 };

/// Compares the tape's gradient and Hessian with differences, for a weighted sum of all that a stage
/// and the terminal functions give.
pub fn assert_stage_derivatives(problem: &impl Staged, trajectory: &Trajectory, stage: usize) {
    fn total<S: Scalar>(problem: &impl Staged, inputs: &[S; INPUTS]) -> S {
        let (state, throttle) = split(inputs);
        let ((next, stage_cost), (cost, constraints)) =
            (problem.transition(&state, &throttle), problem.terminal(&state));
        let terms = next.into_iter().chain(constraints).chain([cost]).zip(1..);
        terms.fold(stage_cost, |sum, (term, k)| sum + term * f64::from(k).sin())
    }
    let exact = |inputs: SVector<f64, INPUTS>| {
        let (tape, mut scratch) = (Tape::default(), Scratch::default());
        let sum = total(problem, &tape.inputs(inputs.into()));
        let rows = tape.hessian([(sum, 1.0)], &mut scratch).to_vec();
        (scratch.gradient(sum), rows)
    };
    let here = SVector::from(trajectory.inputs(stage));
    let (gradient, hessian) = exact(here);
    for k in 0..INPUTS {
        let [ahead, behind] = [1e-7, -1e-7].map(|step| here + SVector::ith(k, step));
        let difference = (total(problem, &ahead.into()) - total(problem, &behind.into())) / 2e-7;
        assert!(
            (difference - gradient[k]).abs() < 1e-6 * (1.0 + difference.abs()),
            "{stage}, {k}: {difference}, {}",
            gradient[k]
        );
        let row = (exact(ahead).0 - exact(behind).0) / 2e-7;
        assert!(
            (row - hessian[k]).norm() < 1e-6 * (1.0 + row.norm()),
            "{stage}, {k}: {row}, {}",
            hessian[k]
        );
    }
}

/// The same for the first derivatives of the whole chain.
pub fn assert_chain_derivatives(problem: &impl Staged, trajectory: &Trajectory) {
    let mut watch = |_: &Trajectory| true;
    let mut condensed = Condensed::new(problem, trajectory.clone(), CRITERIA, &mut watch);
    let variables = condensed.variables();
    crate::optimize::tests::assert_derivatives(&mut condensed, &variables);
}

/// A cart that has 3 seconds to go 2 metres and stop, at up to 1 m/s2.
struct Cart;

/// The length of a stage, in seconds.
const STEP: f64 = 0.05;

impl Staged for Cart {
    fn start(&self, _: f64) -> [f64; STATES] {
        [0.0; STATES]
    }

    fn is_parameter_free(&self) -> bool {
        false
    }

    fn transition<S: Scalar>(&self, state: &[S; STATES], throttle: &[S; 4]) -> ([S; STATES], S) {
        let mut next = *state;
        next[0] = state[0] + (state[1] + throttle[0] * (0.5 * STEP)) * STEP;
        next[1] = state[1] + throttle[0] * STEP;
        (next, throttle[3] * STEP)
    }

    fn control_authority(&self, _: &[f64; STATES]) -> f64 {
        STEP
    }

    fn terminal<S: Scalar>(&self, state: &[S; STATES]) -> (S, Vec<S>) {
        (state[0].constant(0.0), vec![state[0] + -2.0, state[1]])
    }
}

#[test]
fn both_solvers_push_for_a_second_coast_for_one_and_brake_for_one() {
    for solver in [Solver::Conic, Solver::Hddp] {
        let idle = Controls { throttles: vec![Variable::zeros(); 60], parameter: 0.0 };
        let outcome =
            solver.minimize(&Cart, Trajectory::new(&Cart, idle).unwrap(), CRITERIA, &mut |_| true);
        assert!(outcome.converged && (outcome.trajectory.cost - 2.0).abs() < 1e-7, "{solver:?}");
        assert!(outcome.optimality.abs() < CRITERIA.optimality, "{solver:?}");
        for (k, throttle) in outcome.trajectory.controls.throttles.iter().enumerate() {
            assert!((throttle.x - [1.0, 0.0, -1.0][k / 20]).abs() < 1e-5, "{solver:?} at {k}");
        }
    }
}
