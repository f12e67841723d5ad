//! The `slsqp` crate, adapted to blocks.
//!
//! By default a vector block becomes a length and two angles, which makes its bounds simple and removes the
//! kink at zero length. The price is that a block of zero length cannot turn. So the crate runs
//! several times, and between runs each such block is aimed where the multipliers say it would help.

mod chart;
mod flat;

use std::cell::RefCell;

pub use chart::Coordinates;
use flat::{CLOSE, Flat, PENALTY};
use slsqp::{Func, StopTols};

use super::{Outcome, Problem, Variable};

const MAX_RUNS: usize = 30;
/// Runs that may fail to gain, each followed by one with shorter steps.
const MAX_FAILURES: usize = 4;
const EVALUATIONS_PER_RUN: usize = 250;
/// Far from the constraints the crate's estimate of the curvature soon goes bad. If short runs
/// do not get close, long ones take over.
const EVALUATIONS_WHEN_FAR: usize = 40;
/// The crate takes inequalities only, so each constraint becomes a pair this far either side of zero.
const BAND: f64 = 1e-12;
const FEASIBLE: f64 = 1e-10;
/// A run that gains less than this ends the search.
const SETTLED: f64 = 1e-7;
/// Stands in for every value at a point where the problem has none. The crate cannot take NaN.
const FORBIDDING: f64 = 1e6;

pub fn minimize(
    problem: &mut dyn Problem,
    start: Vec<Variable>,
    coordinates: Coordinates,
) -> Option<Outcome> {
    // The problem must have been evaluated to know the sizes of its controls.
    problem.values(&start, &mut vec![0.0; problem.constraint_count()])?;
    let mut flat = Flat::new(problem, coordinates);
    if !matches!(coordinates, Coordinates::CartesianFirst { .. }) {
        return descend(flat, &start);
    }
    flat.objective_weight = 0.0;
    let first = descend(flat, &start)?;
    let mut second = minimize(problem, first.x, Coordinates::Spherical { is_bounded: false })?;
    second.iterations += first.iterations;
    Some(second)
}

fn descend(mut flat: Flat, start: &[Variable]) -> Option<Outcome> {
    flat.visit(&flat.coordinates(start)).then_some(())?;
    let (mut tau, mut failures, mut converged) = (1.0, 0, false);
    let mut history = vec![[flat.values[0], flat.violation()]];
    for count in 0..MAX_RUNS {
        let (before, mut z) = flat.best.clone();
        let is_far = flat.violation() > CLOSE && count < MAX_RUNS / 3;
        let evaluations = if is_far { EVALUATIONS_WHEN_FAR } else { EVALUATIONS_PER_RUN };
        flat.aim_idle_blocks(&mut z);
        run(&mut flat, &z, tau, evaluations);
        let (after, z) = flat.best.clone();
        flat.visit(&z);
        history.push([flat.values[0], flat.violation()]);
        converged = flat.violation() <= FEASIBLE && before - after < SETTLED;
        if before - after < SETTLED.max(0.01 * PENALTY * flat.violation()) {
            (tau, failures) = (0.1 * tau, failures + 1);
        }
        if converged || failures == MAX_FAILURES {
            break;
        }
    }
    let (objective, violation) = (flat.values[0], flat.violation());
    Some(Outcome {
        x: flat.x,
        objective,
        violation,
        optimality: f64::NAN,
        converged,
        cut_short: false,
        iterations: flat.evaluations,
        history,
        multipliers: Vec::new(),
    })
}

/// One run of the crate, in coordinates scaled so that its first step has size `tau`.
///
/// Its answer is ignored for the best point that it visited: it reports success when it runs out
/// of evaluations and failure at true optima, and it may end far worse than it began.
fn run(flat: &mut Flat, start: &[f64], tau: f64, evaluations: usize) {
    let (row_bounds, units) = (flat.row_bounds.clone(), &flat.units(tau));
    let scaled =
        |z: &[f64]| -> Vec<f64> { z.iter().zip(units).map(|(z, unit)| z / unit).collect() };
    let unscaled =
        |s: &[f64]| -> Vec<f64> { s.iter().zip(units).map(|(s, unit)| s * unit).collect() };
    let bounds: Vec<_> = flat
        .bounds()
        .iter()
        .zip(units)
        .map(|((min, max), unit)| (min / unit, max / unit))
        .collect();
    let flat = &RefCell::new(flat);
    let function = |row: usize, sign: f64, offset: f64| {
        move |s: &[f64], gradient: Option<&mut [f64]>, (): &mut ()| {
            let mut flat = flat.borrow_mut();
            let exists = flat.visit(&unscaled(s));
            for ((out, slope), unit) in
                gradient.into_iter().flatten().zip(&flat.jacobian.row(row)).zip(units)
            {
                *out = sign * slope * unit;
            }
            if exists { sign * flat.values[row] - offset } else { FORBIDDING }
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
    let stop = Some(StopTols { ftol_abs: 1e-12, ..StopTols::default() });
    let _ =
        slsqp::minimize(objective, &scaled(start), &bounds, &constraints, (), evaluations, stop);
}
