use nalgebra::SVector;

use super::condensed::Condensed;
use super::tape::{Scratch, Tape};
use super::*;

const AIM: Aim = Aim { feasible: 1e-10, optimal: 1e-9, iterations: 300 };

/// Compares the tape's slopes and Hessian with differences, for a weighted sum of all that a stage
/// and the end give.
pub fn assert_stage_derivatives(problem: &impl Staged, run: &Run, stage: usize) {
    fn total<S: Scalar>(problem: &impl Staged, inputs: &[S; INPUTS]) -> S {
        let (state, throttle) = parts(inputs);
        let ((next, toll), (cost, conditions)) =
            (problem.step(&state, &throttle), problem.end(&state));
        let terms = next.into_iter().chain(conditions).chain([cost]).zip(1..);
        terms.fold(toll, |sum, (term, k)| sum + term * f64::from(k).sin())
    }
    let exact = |inputs: SVector<f64, INPUTS>| {
        let (tape, mut scratch) = (Tape::default(), Scratch::default());
        let sum = total(problem, &tape.inputs(inputs.into()));
        let rows = tape.hessian([(sum, 1.0)], &mut scratch).to_vec();
        (scratch.gradient(sum), rows)
    };
    let here = SVector::from(run.inputs(stage));
    let (gradient, hessian) = exact(here);
    for k in 0..INPUTS {
        let [ahead, behind] = [1e-7, -1e-7].map(|step| here + SVector::ith(k, step));
        let slope = (total(problem, &ahead.into()) - total(problem, &behind.into())) / 2e-7;
        assert!(
            (slope - gradient[k]).abs() < 1e-6 * (1.0 + slope.abs()),
            "{stage}, {k}: {slope}, {}",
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
pub fn assert_chain_derivatives(problem: &impl Staged, run: &Run) {
    let mut watch = |_: &Run| true;
    let mut whole = Condensed::new(problem, run.clone(), AIM, &mut watch);
    let variables = whole.variables();
    crate::optimize::tests::assert_derivatives(&mut whole, &variables);
}

/// A cart that has 3 seconds to go 2 metres and stop, at up to 1 m/s2.
struct Cart;

const STEP: f64 = 0.05;

impl Staged for Cart {
    fn start(&self, _: f64) -> [f64; STATES] {
        [0.0; STATES]
    }

    fn is_parameter_free(&self) -> bool {
        false
    }

    fn step<S: Scalar>(&self, state: &[S; STATES], throttle: &[S; 4]) -> ([S; STATES], S) {
        let mut next = *state;
        next[0] = state[0] + (state[1] + throttle[0] * (0.5 * STEP)) * STEP;
        next[1] = state[1] + throttle[0] * STEP;
        (next, throttle[3] * STEP)
    }

    fn authority(&self, _: &[f64; STATES]) -> f64 {
        STEP
    }

    fn end<S: Scalar>(&self, state: &[S; STATES]) -> (S, Vec<S>) {
        (state[0].constant(0.0), vec![state[0] + -2.0, state[1]])
    }
}

#[test]
fn both_solvers_push_for_a_second_coast_for_one_and_brake_for_one() {
    for solver in [Solver::Conic, Solver::Hddp] {
        let idle = Controls { throttles: vec![Variable::zeros(); 60], parameter: 0.0 };
        let finish = solver.minimize(&Cart, Run::new(&Cart, idle).unwrap(), AIM, &mut |_| true);
        assert!(finish.converged && (finish.run.cost - 2.0).abs() < 1e-7, "{solver:?}");
        for (k, throttle) in finish.run.controls.throttles.iter().enumerate() {
            assert!((throttle.x - [1.0, 0.0, -1.0][k / 20]).abs() < 1e-5, "{solver:?} at {k}");
        }
    }
}
