//! Hybrid differential dynamic programming, HDDP (Lantoine and Russell, Journal of Optimization
//! Theory and Applications 154, 2012), with Levenberg-Marquardt damping.
//!
//! Each iteration makes a backward sweep for a feedback law, takes a step in the multipliers of the
//! augmented Lagrangian `cost + y . c + c' penalty c`, and makes a forward pass with that law.
//!
//! The published method shifts a stage's Hessian only as far as its trust region requires. Here it
//! is always shifted, by at least the stage's control authority over tau, so that one number, tau,
//! sets both the damping and the radius. `docs/spirals.md` lists the other departures.

mod subproblem;
mod sweep;

use subproblem::TrustRegion;
use sweep::{ControlLaw, CostToGo, Penalty, State, backward_sweep};

use super::{Constraints, Outcome, PARAMETER, Staged, StoppingCriteria, Trajectory};

/// Tau for a start with no multipliers. A larger one saves early iterations, and has more rejected.
const FIRST_TAU: f64 = 0.3;
/// Below this the steps are lost in rounding, and the method gives up.
const MIN_TAU: f64 = 1e-9;
/// Above this the damping no longer matters, and a rejection would take long to bring it back.
const MAX_TAU: f64 = 1e6;
/// The expected reduction is scaled up to this tau, so that heavy damping cannot pass for
/// convergence. A larger one makes the test stricter. A warm start begins here too.
const TEST_TAU: f64 = 10.0;

/// A step is taken if the ratio of the actual to the expected reduction is above this. It is low
/// because a rejected step wastes a backward sweep.
const ACCEPTABLE_RATIO: f64 = 0.05;
/// Below this ratio tau is halved, even though the step is taken.
const POOR_RATIO: f64 = 0.3;
/// Above this ratio tau is doubled. A lower one finds long steps sooner, and has more rejected.
const GOOD_RATIO: f64 = 0.7;
/// Within this of a ratio of 1 the quadratic model is as good as exact, and tau grows fourfold.
const EXACT_RATIO_MARGIN: f64 = 0.05;
/// Added to both reductions, so that a step at the level of rounding counts as good.
const ROUNDING: f64 = 1e-14;
/// An expected reduction may exceed the whole merit by this much, as it can when the merit is zero.
const OVERPROMISE_MARGIN: f64 = 1e-3;

/// Multipliers this large mean that the constraints cannot be met. They are of order one otherwise.
const MAX_MULTIPLIERS: f64 = 1e3;
/// The longest step of the multipliers, as a share of 1 + their length. A longer one arrives
/// sooner, but switches more stages on or off than the quadratic model knows of.
const MULTIPLIER_RADIUS: f64 = 0.3;
/// The forward passes of one line search on that step. Each costs far less than a backward sweep.
const MAX_FORWARD_PASSES: usize = 6;
/// The step has overshot if the constraints along it reverse by more than this share.
const MAX_OVERSHOOT: f64 = 0.5;
/// Bounds on the secant's factor for such a step, which make it shrink but not collapse.
const BACKTRACK_RANGE: [f64; 2] = [0.2, 0.7];
/// The factor for a step whose forward pass fails, and so gives no secant.
const BACKTRACK_ON_FAILURE: f64 = 0.3;

/// The penalty grows only below this violation. Further out, the curvature that asks for it is
/// not that of the solution.
const NEARLY_FEASIBLE: f64 = 1e-3;
/// Faster growth reaches a convex problem sooner, and overshoots into ill-conditioning.
const PENALTY_GROWTH: f64 = 3.0;
/// Beyond this norm, the penalty would allow only tiny steps along curved constraints.
const MAX_PENALTY: f64 = 1e3;

struct Hddp<'a, P> {
    problem: &'a P,
    nominal: Trajectory,
    trial: Trajectory,
    laws: Vec<ControlLaw>,
    penalty: Penalty,
    /// The reciprocal of the damping, and the trust-region radius of each throttle.
    tau: f64,
}

/// The cost to go from the first stage, minimized over the parameter for any change of multipliers.
struct InitialExpansion {
    cost_to_go: CostToGo,
    /// The feedforward change of the parameter, and its feedback gain on the multipliers.
    parameter_step: f64,
    parameter_gain: Constraints,
    is_concave_in_parameter: bool,
}

pub fn minimize(
    problem: &impl Staged,
    start: Trajectory,
    criteria: StoppingCriteria,
    watch: &mut dyn FnMut(&Trajectory) -> bool,
) -> Outcome {
    let mut hddp = Hddp {
        problem,
        laws: vec![ControlLaw::default(); start.stages()],
        trial: start.clone(),
        tau: if start.multipliers == Constraints::zeros() { FIRST_TAU } else { TEST_TAU },
        nominal: start,
        penalty: Penalty::identity(),
    };
    let mut iterations = 0;
    let mut converged = false;
    let mut optimality = f64::INFINITY;
    while iterations < criteria.max_iterations && hddp.tau > MIN_TAU {
        iterations += 1;
        let expansion = hddp.backward_sweep();
        let violation = hddp.nominal.constraints.norm();
        optimality = -expansion.cost_to_go.expected_change * (TEST_TAU / hddp.tau).max(1.0);
        let is_stationary = optimality < criteria.optimality;
        converged = is_stationary && violation < criteria.feasibility;
        if converged {
            break;
        }
        let ratio = hddp.try_step(&expansion);
        // The penalty is what makes the augmented Lagrangian convex in the parameter.
        if expansion.is_concave_in_parameter
            && violation < NEARLY_FEASIBLE
            && hddp.penalty.norm() < MAX_PENALTY
        {
            hddp.penalty *= PENALTY_GROWTH;
        }
        // Once only the constraints are left, short steps meet them sooner, because they change
        // fewer of the active bounds.
        hddp.tau =
            (hddp.tau * tau_factor(ratio)).min(if is_stationary { TEST_TAU } else { MAX_TAU });
        if ratio > ACCEPTABLE_RATIO {
            std::mem::swap(&mut hddp.nominal, &mut hddp.trial);
            if !watch(&hddp.nominal) || hddp.nominal.multipliers.norm() > MAX_MULTIPLIERS {
                break;
            }
        }
    }
    Outcome { trajectory: hddp.nominal, converged, optimality, iterations }
}

fn tau_factor(ratio: f64) -> f64 {
    match ratio {
        r if (r - 1.0).abs() < EXACT_RATIO_MARGIN => 4.0,
        r if r > GOOD_RATIO => 2.0,
        r if r > POOR_RATIO => 1.0,
        r if r > ACCEPTABLE_RATIO => 0.5,
        _ => 0.25,
    }
}

impl<P: Staged> Hddp<'_, P> {
    fn backward_sweep(&mut self) -> InitialExpansion {
        let region = TrustRegion { step: self.tau, radius: self.tau };
        let mut cost_to_go =
            backward_sweep(self.problem, &self.nominal, &self.penalty, region, &mut self.laws);
        let gradient = cost_to_go.x[PARAMETER];
        let curvature = cost_to_go.xx[(PARAMETER, PARAMETER)];
        let damped_inverse = match self.problem.is_parameter_free() {
            true => (curvature.abs() + self.tau.recip()).recip(),
            false => 0.0,
        };
        let mixed = cost_to_go.xy.row(PARAMETER).transpose();
        cost_to_go.expected_change -= 0.5 * damped_inverse * gradient * gradient;
        cost_to_go.y -= damped_inverse * gradient * mixed;
        cost_to_go.yy -= damped_inverse * mixed * mixed.transpose();
        InitialExpansion {
            cost_to_go,
            parameter_step: -damped_inverse * gradient,
            parameter_gain: -damped_inverse * mixed,
            is_concave_in_parameter: damped_inverse * curvature < 0.0,
        }
    }

    /// Makes the trial trajectory, with a line search on the step of the multipliers. Returns the
    /// ratio of the actual to the expected reduction.
    fn try_step(&mut self, expansion: &InitialExpansion) -> f64 {
        let cost_to_go = &expansion.cost_to_go;
        let Trajectory { cost, constraints, multipliers, .. } = &self.nominal;
        let merit_size =
            cost.abs() + (multipliers + self.penalty * constraints).dot(constraints).abs();
        // An expected reduction larger than the merit itself means that the sweep has diverged, as
        // the Riccati equation does at a conjugate point.
        if -cost_to_go.expected_change > merit_size + OVERPROMISE_MARGIN {
            return 0.0;
        }
        let mut change =
            multiplier_step(cost_to_go, MULTIPLIER_RADIUS * (1.0 + multipliers.norm()));
        let mut ratio = 0.0;
        for _ in 0..MAX_FORWARD_PASSES {
            let Some(damping_cost) = self.forward_pass(expansion, &change) else {
                // The failed pass has overwritten any trial trajectory before it.
                ratio = 0.0;
                change *= BACKTRACK_ON_FAILURE;
                continue;
            };
            // Both trajectories are judged with the new multipliers.
            let multipliers = self.trial.multipliers;
            let merit = |Trajectory { cost, constraints, .. }: &Trajectory| {
                cost + (multipliers + self.penalty * constraints).dot(constraints)
            };
            let response = cost_to_go.y - self.nominal.constraints + 0.5 * cost_to_go.yy * change;
            let expected = damping_cost - cost_to_go.expected_change - response.dot(&change);
            ratio = (merit(&self.nominal) - merit(&self.trial) + ROUNDING) / (expected + ROUNDING);
            // The derivative of the dual function along the step, at its two ends.
            let before = change.dot(&cost_to_go.y);
            let after = change.dot(&self.trial.constraints);
            if after > -MAX_OVERSHOOT * before {
                break;
            }
            change *= (before / (before - after)).clamp(BACKTRACK_RANGE[0], BACKTRACK_RANGE[1]);
        }
        ratio
    }

    /// Returns the damping terms of the step, which the quadratic model has and the merit does not.
    fn forward_pass(&mut self, expansion: &InitialExpansion, change: &Constraints) -> Option<f64> {
        let Self { nominal, laws, trial, .. } = self;
        trial.multipliers = nominal.multipliers + change;
        trial.controls.parameter = nominal.controls.parameter
            + expansion.parameter_step
            + expansion.parameter_gain.dot(change);
        let mut damping_cost = 0.0;
        let is_valid = trial.forward_pass(self.problem, |k, state, _| {
            let from = &nominal.controls.throttles[k];
            let deviation = State::from(*state) - State::from(nominal.states[k]);
            let throttle = laws[k].throttle(from, &deviation, change);
            damping_cost += 0.5 * (throttle - from).norm_squared() / laws[k].step;
            throttle
        });
        is_valid.then_some(damping_cost)
    }
}

/// The trust-region step of the multipliers: the change, no longer than `radius`, that raises the
/// quadratic model most. The Hessian's shift grows until the step fits.
fn multiplier_step(cost_to_go: &CostToGo, radius: f64) -> Constraints {
    /// The first shift, as a share of one that surely fits. A smaller one is nearer Newton's step.
    const FIRST_SHIFT: f64 = 1e-3;
    /// The least shift, as a share of the Hessian, which is singular where constraints are unused.
    const LEAST_SHIFT: f64 = 1e-12;
    /// Slower growth ends nearer the radius, after more factorizations.
    const SHIFT_GROWTH: f64 = 1.5;
    /// Enough to pass the shift that surely fits, a hundred times over.
    const MAX_SHIFTS: usize = 30;

    let CostToGo { y, yy, .. } = cost_to_go;
    let mut shift = LEAST_SHIFT * yy.norm() + FIRST_SHIFT * y.norm() / radius;
    for _ in 0..MAX_SHIFTS {
        let shifted = Penalty::identity() * shift - yy;
        match shifted.cholesky().map(|factors| factors.solve(y)) {
            Some(change) if change.norm() <= radius => return change,
            _ => shift *= SHIFT_GROWTH,
        }
    }
    Constraints::zeros()
}
