//! Sequential least-squares quadratic programming (SLSQP), from the `slsqp` crate, adapted to blocks.
//!
//! The method is that of Kraft, "A software package for sequential quadratic programming" (1988).
//!
//! By default a vector block becomes a length and two angles, which makes its bounds simple and
//! removes the kink at zero length. But then a block of zero length cannot turn. So the crate is
//! restarted, and between its runs each such block is turned to where the multipliers say it would
//! help.

mod coordinates;
mod dense;

use std::cell::RefCell;

pub use coordinates::Coordinates;
use dense::{DenseProblem, NEAR_FEASIBLE, PENALTY};
use slsqp::{Func, StopTols};

use super::{Outcome, Problem, Variable, conic};

/// More runs solve harder problems, and take longer to give up on infeasible ones.
const MAX_RUNS: usize = 30;
/// The runs that may fail to make progress. More try shorter steps, and take longer to give up.
const MAX_FAILURES: usize = 4;
/// Multiplies the size of the first step after such a run. There are few tries, so it is drastic.
const TAU_SHRINKAGE: f64 = 0.1;
/// A longer run keeps its BFGS estimate of the Hessian, and a shorter one turns zero blocks sooner.
const EVALUATIONS_PER_RUN: usize = 250;
/// Far from the constraints that estimate soon goes bad, so runs are this short there.
const EVALUATIONS_WHEN_FAR: usize = 40;
/// If this many short runs do not get near the constraints, long ones take over.
const MAX_SHORT_RUNS: usize = 10;
/// An experiment starts no further run after this many evaluations. More let a very slow solve
/// finish, and lengthen those that are stuck.
const MAX_TRACED_EVALUATIONS: usize = 1500;
/// The crate takes inequalities only, so each constraint becomes a pair this far either side of zero.
/// With no width, rounding would make the pair inconsistent.
const BAND: f64 = 1e-12;
/// Below this violation the constraints count as met. Rounding keeps the crate from going much lower.
const FEASIBLE: f64 = 1e-10;
/// A run ends at a feasible point when a step changes the objective by less than this. More saves
/// evaluations, and takes more slow steps for convergence.
const OBJECTIVE_TOLERANCE: f64 = 1e-12;
/// A run has made no progress if it reduces the merit by less than this. Less goes on restarting
/// for smaller gains.
const MIN_PROGRESS: f64 = 1e-7;
/// Nor has it if the reduction is below this share of the merit's penalty term. More gives up sooner
/// on an infeasible problem, and on a slow one.
const MIN_RELATIVE_PROGRESS: f64 = 0.01;
/// Stands in for every value at a point where the problem has none. The crate cannot take NaN.
const UNDEFINED: f64 = 1e6;

/// `run_limit` is that of [`Method::SlsqpTraced`](super::Method::SlsqpTraced).
pub fn minimize(
    problem: &mut dyn Problem,
    start: Vec<Variable>,
    coordinates: Coordinates,
    run_limit: Option<usize>,
) -> Option<Outcome> {
    let mut constraints = vec![0.0; problem.constraint_count()];
    // The problem must have been evaluated to know the sizes of its controls.
    problem.values(&start, &mut constraints)?;
    let mut dense = DenseProblem::new(problem, coordinates);
    let is_two_phase = matches!(coordinates, Coordinates::CartesianFirst { .. });
    if is_two_phase {
        dense.objective_weight = 0.0;
    }
    let mut history = run_with_restarts(&mut dense, &start, run_limit)?;
    let DenseProblem { mut x, mut trace, .. } = dense;
    if is_two_phase {
        let mut dense = DenseProblem::new(problem, Coordinates::Spherical { is_bounded: false });
        history = run_with_restarts(&mut dense, &x, run_limit)?;
        x = dense.x;
        trace.extend(dense.trace);
    }

    // Some coordinates keep a length that is not quite the vector's own. So the answer is judged
    // with the true lengths, once the conic method has restored feasibility for them.
    let Outcome { x, objective, violation, .. } = conic::minimize(problem, x, 0)?;
    problem.values(&x, &mut constraints)?;
    let optimality = conic::optimality(problem, &x);
    let tolerances = problem.tolerances();
    Some(Outcome {
        x,
        objective,
        violation,
        optimality,
        converged: violation < tolerances.nearly_feasible && optimality < tolerances.optimal,
        cut_short: false,
        iterations: trace.len(),
        history: if run_limit.is_some() { trace } else { history },
        multipliers: Vec::new(),
    })
}

/// Leaves `dense` at the best point found. Returns the objective and the violation at the start and
/// after each run.
fn run_with_restarts(
    dense: &mut DenseProblem,
    start: &[Variable],
    run_limit: Option<usize>,
) -> Option<Vec<[f64; 2]>> {
    dense.evaluate(&dense.coordinates(start)).then_some(())?;
    let mut history = vec![[dense.values[0], dense.violation]];
    let mut tau = 1.0;
    let mut failures = 0;
    for count in 0..MAX_RUNS {
        let (before, mut z) = dense.best.clone();
        let is_far = dense.violation > NEAR_FEASIBLE && count < MAX_SHORT_RUNS;
        let usual_limit = if is_far { EVALUATIONS_WHEN_FAR } else { EVALUATIONS_PER_RUN };
        dense.orient_zero_blocks(&mut z);
        run(dense, &z, tau, run_limit.unwrap_or(usual_limit));
        let (after, z) = dense.best.clone();
        dense.evaluate(&z);
        history.push([dense.values[0], dense.violation]);

        let progress = before - after;
        if dense.violation <= FEASIBLE && (progress < MIN_PROGRESS || dense.is_stationary()) {
            break;
        }
        if progress < MIN_PROGRESS.max(MIN_RELATIVE_PROGRESS * PENALTY * dense.violation) {
            tau *= TAU_SHRINKAGE;
            failures += 1;
        }
        let is_spent = run_limit.is_some() && dense.trace.len() >= MAX_TRACED_EVALUATIONS;
        if failures == MAX_FAILURES || is_spent {
            break;
        }
    }
    Some(history)
}

/// One run of the crate, in coordinates scaled so that its first step has size `tau`.
///
/// Its answer is ignored for the best point that it visited: it reports success when it runs out
/// of evaluations and failure at true optima, and it may end far worse than it began.
fn run(dense: &mut DenseProblem, start: &[f64], tau: f64, evaluations: usize) {
    let row_bounds = dense.row_bounds.clone();
    let scales = &dense.scales(tau);
    let scaled =
        |z: &[f64]| -> Vec<f64> { z.iter().zip(scales).map(|(z, scale)| z / scale).collect() };
    let unscaled =
        |s: &[f64]| -> Vec<f64> { s.iter().zip(scales).map(|(s, scale)| s * scale).collect() };
    let bounds: Vec<_> = dense
        .bounds()
        .iter()
        .zip(scales)
        .map(|((min, max), scale)| (min / scale, max / scale))
        .collect();
    let dense = &RefCell::new(dense);
    let function = |row: usize, sign: f64, offset: f64| {
        move |s: &[f64], gradient: Option<&mut [f64]>, (): &mut ()| {
            let mut dense = dense.borrow_mut();
            let exists = dense.evaluate(&unscaled(s));
            for ((out, derivative), scale) in
                gradient.into_iter().flatten().zip(&dense.jacobian.row(row)).zip(scales)
            {
                *out = sign * derivative * scale;
            }
            let value = sign * dense.values[row] - offset;
            match row {
                _ if !exists => UNDEFINED,
                // The crate tests for convergence only where no constraint is above zero at all.
                // Without this tolerance it would spend all its evaluations at the optimum.
                1.. if dense.violation <= FEASIBLE => value.min(0.0),
                _ => value,
            }
        }
    };
    let pairs: Vec<_> = (1..)
        .zip(row_bounds)
        .flat_map(|(row, [min, max])| [(row, 1.0, max), (row, -1.0, -min)])
        .filter(|side| side.2.is_finite())
        .map(|(row, sign, bound)| function(row, sign, bound + BAND))
        .collect();
    let constraints: Vec<&dyn Func<()>> = pairs.iter().map(|side| side as &dyn Func<()>).collect();
    // The crate reads each constraint through the objective's type, so the two must be the same.
    let objective: &dyn Func<()> = &function(0, 1.0, 0.0);
    let stop = Some(StopTols { ftol_abs: OBJECTIVE_TOLERANCE, ..StopTols::default() });
    let _ =
        slsqp::minimize(objective, &scaled(start), &bounds, &constraints, (), evaluations, stop);
}
