//! Hybrid differential dynamic programming (Lantoine and Russell, 2012).
//!
//! Each iteration sweeps backward for a feedback law, takes a step in the multipliers of the
//! augmented Lagrangian, and flies the law forward.

mod stage;
mod sweep;

use stage::Trust;
use sweep::{Law, Penalty, State, Value, sweep};

use super::{Aim, Conditions, Finish, Run, STATES, Staged};

const PARAMETER: usize = STATES - 1;
const FIRST_TAU: f64 = 0.3;
const TAU_RANGE: [f64; 2] = [1e-9, 1e6];
/// The expected reduction is judged as that of a region no smaller than this.
const PROBE_TAU: f64 = 10.0;
/// Multipliers this large mean that the conditions cannot be met.
const UNREACHABLE: f64 = 1e3;
/// The longest step of the multipliers, as a share of their size.
const REACH: f64 = 0.3;
const CLOSE: f64 = 1e-3;
const MAX_PENALTY: f64 = 1e3;
const MAX_FLIGHTS: usize = 6;

struct Search<'a, P> {
    problem: &'a P,
    here: Run,
    trial: Run,
    laws: Vec<Law>,
    penalty: Penalty,
    tau: f64,
}

/// The model at the first stage, with the parameter at its best for every change of multipliers.
struct Outset {
    value: Value,
    shift: f64,
    shift_by_multipliers: Conditions,
    is_concave: bool,
}

pub fn minimize(
    problem: &impl Staged,
    start: Run,
    aim: Aim,
    watch: &mut dyn FnMut(&Run) -> bool,
) -> Finish {
    let mut search = Search {
        problem,
        laws: vec![Law::default(); start.controls.throttles.len()],
        trial: start.clone(),
        tau: if start.multipliers == Conditions::zeros() { FIRST_TAU } else { PROBE_TAU },
        here: start,
        penalty: Penalty::identity(),
    };
    let (mut iterations, mut converged) = (0, false);
    while iterations < aim.iterations && search.tau > TAU_RANGE[0] {
        iterations += 1;
        let outset = search.sweep();
        let expected = -outset.value.expected * (PROBE_TAU / search.tau).max(1.0);
        converged = expected < aim.optimal && search.here.conditions.norm() < aim.feasible;
        if converged {
            break;
        }
        let ratio = search.step(&outset);
        // The penalty is what makes the Lagrangian convex in the parameter.
        if outset.is_concave
            && search.here.conditions.norm() < CLOSE
            && search.penalty.norm() < MAX_PENALTY
        {
            search.penalty *= 3.0;
        }
        search.tau *= match ratio {
            r if (r - 1.0).abs() < 0.05 => 4.0,
            r if r > 0.7 => 2.0,
            r if r > 0.3 => 1.0,
            r if r > 0.05 => 0.5,
            _ => 0.25,
        };
        // Short steps change fewer of the active bounds, and so meet the conditions sooner.
        search.tau = search.tau.min(if expected < aim.optimal { PROBE_TAU } else { TAU_RANGE[1] });
        if ratio > 0.05 {
            std::mem::swap(&mut search.here, &mut search.trial);
            if !watch(&search.here) || search.here.multipliers.norm() > UNREACHABLE {
                break;
            }
        }
    }
    Finish { run: search.here, converged, iterations }
}

impl<P: Staged> Search<'_, P> {
    fn sweep(&mut self) -> Outset {
        let trust = Trust { step: self.tau, radius: self.tau };
        let mut value = sweep(self.problem, &self.here, &self.penalty, trust, &mut self.laws);
        let (slope, bend) = (value.x[PARAMETER], value.xx[(PARAMETER, PARAMETER)]);
        let give = match self.problem.is_parameter_free() {
            true => (bend.abs() + self.tau.recip()).recip(),
            false => 0.0,
        };
        let mixed = value.xy.row(PARAMETER).transpose();
        value.expected -= 0.5 * give * slope * slope;
        value.y -= give * slope * mixed;
        value.yy -= give * mixed * mixed.transpose();
        Outset {
            value,
            shift: -give * slope,
            shift_by_multipliers: -give * mixed,
            is_concave: give * bend < 0.0,
        }
    }

    /// Flies the law, and returns the ratio of the actual to the expected reduction.
    fn step(&mut self, outset: &Outset) -> f64 {
        let value = &outset.value;
        let Run { cost, conditions, multipliers, .. } = &self.here;
        let stake = cost.abs() + (multipliers + self.penalty * conditions).dot(conditions).abs();
        // A model that promises more than there is has met a conjugate point in the sweep.
        if -value.expected > stake + 1e-3 {
            return 0.0;
        }
        let reach = REACH * (1.0 + self.here.multipliers.norm());
        let mut change = dual_step(value, reach);
        let mut ratio = 0.0;
        for _ in 0..MAX_FLIGHTS {
            let Some(effort) = self.fly(outset, &change) else {
                change *= 0.3;
                continue;
            };
            let multipliers = self.trial.multipliers;
            let merit = |run: &Run| {
                run.cost + (multipliers + self.penalty * run.conditions).dot(&run.conditions)
            };
            let gain = value.y - self.here.conditions + 0.5 * value.yy * change;
            let expected = effort - value.expected - gain.dot(&change);
            ratio = (merit(&self.here) - merit(&self.trial) + 1e-14) / (expected + 1e-14);
            let (before, after) = (change.dot(&value.y), change.dot(&self.trial.conditions));
            if after > -0.5 * before {
                break;
            }
            change *= (before / (before - after)).clamp(0.2, 0.7);
        }
        ratio
    }

    /// Returns what the shifts of the Hessians charged for the step.
    fn fly(&mut self, outset: &Outset, change: &Conditions) -> Option<f64> {
        let Self { here, laws, trial, .. } = self;
        trial.multipliers = here.multipliers + change;
        trial.controls.parameter =
            here.controls.parameter + outset.shift + outset.shift_by_multipliers.dot(change);
        let mut effort = 0.0;
        let flies = trial.fly(self.problem, |k, state, _| {
            let (from, off) =
                (&here.controls.throttles[k], State::from(*state) - State::from(here.states[k]));
            let throttle = laws[k].steer(from, &off, change);
            effort += 0.5 * (throttle - from).norm_squared() / laws[k].step;
            throttle
        });
        flies.then_some(effort)
    }
}

/// The change of the multipliers, no longer than `reach`, that raises the model most.
fn dual_step(value: &Value, reach: f64) -> Conditions {
    let mut shift = 1e-12 * value.yy.norm() + 1e-3 * value.y.norm() / reach;
    for _ in 0..30 {
        let shifted = Penalty::identity() * shift - value.yy;
        match shifted.cholesky().map(|factors| factors.solve(&value.y)) {
            Some(change) if change.norm() <= reach => return change,
            _ => shift *= 1.5,
        }
    }
    Conditions::zeros()
}
