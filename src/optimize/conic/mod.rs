//! Conic SQP: sequential programming with an exact penalty function and a proximal trust region.
//!
//! Only the constraints that couple the blocks are linearized. Each block's length and bounds stay
//! exact in the [`subproblem`], so a throttle goes to zero or to its limit with no smoothing. The
//! merit function is `f + rho |c|`, with the penalty parameter rho. The step size tau plays the part
//! of a trust-region radius, and second-order corrections avoid the Maratos effect.
//!
//! Those parts are in Nocedal and Wright, *Numerical Optimization* (second edition), chapters 15
//! and 18. The model has no Hessian, so convergence is linear, and Nesterov's momentum speeds it up.

mod subproblem;

use nalgebra::DVector;
use subproblem::{Subproblem, Weights};

use super::{Outcome, Problem, Tolerances, Variable};

/// Below this violation the multipliers are good estimates. A higher value adapts rho sooner, but
/// to multipliers that may still be far out.
const NEAR_FEASIBLE: f64 = 1e-3;
/// The step size at which optimality is measured. A longer step makes the test stricter where the
/// objective is flat, and costs iterations.
const OPTIMALITY_TAU: f64 = 10.0;

/// The first step size with no multipliers known. A longer one saves iterations on an easy problem,
/// and is rejected on a hard one.
const COLD_TAU: f64 = 0.1;
/// The same from the optimum of a similar problem, where the linear model holds much further.
const WARM_TAU: f64 = 10.0;
/// Below this step size the steps are lost in rounding, and the method gives up.
const MIN_TAU: f64 = 1e-12;
/// A longer step would gain little, and would make the subproblem's dual nearly nonsmooth.
const MAX_TAU: f64 = 1e4;

// The usual trust-region thresholds, on the ratio of the merit's actual reduction to the predicted
// one. Higher ones reject more steps, and lower ones accept steps that the model describes badly.
/// Above this ratio a step is accepted.
const ACCEPTABLE_RATIO: f64 = 0.05;
/// Up to this ratio tau shrinks.
const POOR_RATIO: f64 = 0.3;
/// Above this ratio tau grows, and no second-order correction is needed.
const GOOD_RATIO: f64 = 0.7;
/// Multiplies tau after a good step. Faster growth reaches long steps sooner, and overshoots more.
const TAU_GROWTH: f64 = 2.5;
/// The same with momentum, which lengthens the steps by itself and loses speed at each rejection.
const TAU_GROWTH_WITH_MOMENTUM: f64 = 1.3;
/// Multiplies tau after a poor step, or a rejected one for which momentum may be to blame.
const TAU_SHRINKAGE: f64 = 0.5;
/// Multiplies tau after any other rejection. Less means fewer rejections in a row, and shorter steps.
const TAU_SHRINKAGE_ON_REJECTION: f64 = 0.25;
/// The most second-order corrections of one step. Each costs an evaluation, and may save the step.
const MAX_CORRECTIONS: usize = 3;

/// The first penalty parameter. A higher one reaches the constraints sooner, in shorter steps.
const COLD_RHO: f64 = 30.0;
/// Multiplies rho, and divides tau, when the merit is stationary at an infeasible point.
const RHO_GROWTH: f64 = 10.0;
/// If that happens at this rho, the problem counts as locally infeasible. A higher value solves
/// problems with larger multipliers, and takes longer to give up.
const INFEASIBLE_RHO: f64 = 3000.0;
/// The penalty is exact only while rho exceeds the norm of the multipliers, so it follows this
/// multiple of that norm. A larger multiple is safer, but rejects good steps.
const RHO_MARGIN: f64 = 3.0;
/// The share of rho that one step must keep, so that one low estimate does not lose feasibility.
const RHO_DECAY: f64 = 0.5;
/// Keeps the constraints in the merit where the multipliers vanish, and the objective where they
/// diverge.
const RHO_RANGE: [f64; 2] = [0.1, RHO_GROWTH * INFEASIBLE_RHO];
/// The least factor on the subproblem's regularization. A lower one meets the constraints in fewer
/// steps, but conditions the dual worse.
const MIN_REGULARIZATION_FACTOR: f64 = 0.02;
/// The subproblem's error may be this share of the violation, or of the step's worth in the merit.
/// A lower share costs Newton steps, and a higher one spoils the predicted reduction.
const FORCING_TERM: f64 = 0.01;

// A point is stationary and infeasible when both of the next two hold. Looser values give up
// sooner on an infeasible problem, and on more feasible ones.
/// The step would leave more than this share of the violation.
const STALLED_VIOLATION: f64 = 0.9;
/// The optimality measure is below this share of the merit's penalty term.
const STALLED_OPTIMALITY: f64 = 0.05;

/// The most steps of feasibility restoration. They converge quadratically, so few are needed.
const MAX_RESTORATIONS: usize = 12;
/// The accuracy of a restoration step, as a share of the violation. Less costs Newton steps.
const RESTORATION_ACCURACY: f64 = 1e-6;
/// Multiplies tau after a restoration step that fails. There are few tries, so it is drastic.
const RESTORATION_SHRINKAGE: f64 = 0.01;

#[derive(Clone)]
struct Iterate {
    x: Vec<Variable>,
    objective: f64,
    constraints: DVector<f64>,
    /// The norm of the constraints. It is infinite where the problem has no value.
    violation: f64,
}

impl Iterate {
    fn evaluate(&mut self, problem: &mut dyn Problem) {
        let objective = problem.values(&self.x, self.constraints.as_mut_slice());
        (self.objective, self.violation) = objective
            .map(|objective| (objective, self.constraints.norm()))
            .filter(|(objective, violation)| (objective + violation).is_finite())
            .unwrap_or((0.0, f64::INFINITY));
    }

    fn merit(&self, rho: f64) -> f64 {
        self.objective + rho * self.violation
    }
}

struct Solver<'a> {
    problem: &'a mut dyn Problem,
    subproblem: Subproblem,
    current: Iterate,
    trial: Iterate,
    /// The step size.
    tau: f64,
    /// The penalty parameter.
    rho: f64,
    /// Set once curvature has limited a step near the constraints. Without momentum, an
    /// ill-conditioned problem would take thousands of steps from there.
    has_momentum: bool,
    /// Nesterov's iteration count. Each accepted step adds one, and each rejection halves it.
    momentum_steps: f64,
    history: Vec<[f64; 2]>,
    tolerances: Tolerances,
    /// Whether the problem has asked to stop.
    is_stopped: bool,
}

/// Takes at most `budget` iterations. With none, it only restores feasibility.
pub fn minimize(problem: &mut dyn Problem, start: Vec<Variable>, budget: usize) -> Option<Outcome> {
    let mut solver = Solver::new(problem, start)?;
    let mut iterations = 0;
    let mut optimality = f64::INFINITY;
    let mut converged = false;
    while iterations < budget && solver.tau > MIN_TAU {
        iterations += 1;
        solver.solve_subproblem();

        optimality = solver.subproblem.optimality(OPTIMALITY_TAU);
        converged = solver.has_converged(optimality);
        if converged {
            break;
        }
        if solver.is_stationary_and_infeasible(optimality) {
            if solver.rho >= INFEASIBLE_RHO {
                break;
            }
            solver.raise_penalty();
            continue;
        }

        let ratio = solver.try_step();
        solver.update_step_size(ratio);
        if ratio > ACCEPTABLE_RATIO {
            if !solver.accept() {
                break;
            }
            solver.update_penalty();
        }
    }
    let multipliers = solver.subproblem.multipliers.as_slice().to_vec();
    solver.restore_feasibility();
    let Iterate { x, objective, violation, .. } = solver.current;
    Some(Outcome {
        x,
        objective,
        violation,
        optimality,
        converged,
        iterations,
        history: solver.history,
        multipliers,
        cut_short: iterations == budget && !converged,
    })
}

/// [`Outcome::optimality`] at `x`, for a method that gives no multipliers. It takes those that make
/// the measure least. `x` must be the point that the problem evaluated last.
pub fn optimality(problem: &dyn Problem, x: &[Variable]) -> f64 {
    let feasible = problem.tolerances().feasible;
    let weights = Weights {
        tau: OPTIMALITY_TAU,
        momentum: 0.0,
        regularization: RESTORATION_ACCURACY * feasible,
        tolerance: feasible,
        relative_tolerance: 0.0,
    };
    // With the constraints taken as met, the subproblem's dual is minus the measure.
    let met = DVector::zeros(problem.constraint_count());
    let mut subproblem = Subproblem::new(problem);
    // The blocks' step limits depend on the multipliers, so the first pass only estimates them.
    for _ in 0..2 {
        if !subproblem.linearize(problem, x) {
            return f64::INFINITY;
        }
        subproblem.solve(&met, weights);
    }
    subproblem.optimality(OPTIMALITY_TAU).max(0.0)
}

impl<'a> Solver<'a> {
    fn new(problem: &'a mut dyn Problem, x: Vec<Variable>) -> Option<Self> {
        let constraints = DVector::zeros(problem.constraint_count());
        let mut current = Iterate { x, objective: 0.0, constraints, violation: 0.0 };
        current.evaluate(problem);
        let mut subproblem = Subproblem::new(problem);
        let (mut tau, mut rho) = (COLD_TAU, COLD_RHO);
        if let Some(known) = problem.known_multipliers() {
            subproblem.multipliers.copy_from_slice(known);
            tau = WARM_TAU;
            rho = (RHO_MARGIN * subproblem.multipliers.norm()).max(1.0);
        }
        let usable = current.violation.is_finite() && subproblem.linearize(problem, &current.x);
        usable.then(|| Self {
            tolerances: problem.tolerances(),
            is_stopped: false,
            problem,
            subproblem,
            history: vec![[current.objective, current.violation]],
            trial: current.clone(),
            current,
            tau,
            rho,
            momentum_steps: 0.0,
            has_momentum: false,
        })
    }

    fn solve_subproblem(&mut self) {
        self.subproblem.solve(&self.current.constraints, self.weights());
    }

    /// The subproblem replaces the merit's `rho |c|` by a square with the same gradient here.
    fn weights(&self) -> Weights {
        let violation = self.current.violation.clamp(self.tolerances.feasible, 1.0);
        Weights {
            tau: self.tau,
            // Nesterov's schedule, k / (k + 3).
            momentum: self.momentum_steps / (self.momentum_steps + 3.0),
            regularization: violation / self.rho * self.regularization_factor(),
            tolerance: FORCING_TERM * violation,
            relative_tolerance: FORCING_TERM / self.rho,
        }
    }

    /// That square leaves the share `|y| / rho` of the violation after each step. Where the
    /// multipliers y are good estimates and steps are easy, a heavier square converges sooner.
    fn regularization_factor(&self) -> f64 {
        let share = self.subproblem.multipliers.norm() / self.rho;
        if self.current.violation < NEAR_FEASIBLE && !self.has_momentum {
            (share * share).clamp(MIN_REGULARIZATION_FACTOR, 1.0)
        } else {
            1.0
        }
    }

    fn has_converged(&self, optimality: f64) -> bool {
        self.current.violation < self.tolerances.nearly_feasible
            && optimality < self.tolerances.optimal
    }

    /// |c + J d|: the violation that the linearized constraints predict after the step.
    fn predicted_violation(&self) -> f64 {
        (&self.current.constraints + &self.subproblem.constraint_change).norm()
    }

    /// Whether the merit has nearly stopped falling while the constraints are still unmet.
    fn is_stationary_and_infeasible(&self, optimality: f64) -> bool {
        let violation = self.current.violation;
        violation >= self.tolerances.nearly_feasible
            && self.predicted_violation() > STALLED_VIOLATION * violation
            && optimality < STALLED_OPTIMALITY * self.rho * violation
    }

    fn raise_penalty(&mut self) {
        self.rho *= RHO_GROWTH;
        self.tau /= RHO_GROWTH;
    }

    /// Evaluates the step, with second-order corrections if it needs them, and returns the ratio of
    /// the merit's actual reduction to the predicted one.
    fn try_step(&mut self) -> f64 {
        let predicted = self.rho * (self.current.violation - self.predicted_violation())
            - self.subproblem.objective_change();
        if predicted <= 0.0 {
            return 0.0;
        }
        let mut ratio = self.evaluate_trial() / predicted;
        for _ in 0..MAX_CORRECTIONS {
            if ratio > GOOD_RATIO || !ratio.is_finite() {
                break;
            }
            let before = ratio;
            let corrected = &self.trial.constraints - &self.subproblem.constraint_change;
            self.subproblem.solve(&corrected, self.weights());
            ratio = self.evaluate_trial() / predicted;
            // A correction that left most of the shortfall is not worth repeating.
            if 1.0 - ratio > GOOD_RATIO * (1.0 - before) {
                break;
            }
        }
        ratio
    }

    /// Evaluates the point that the subproblem's step reaches, and returns the merit's reduction.
    fn evaluate_trial(&mut self) -> f64 {
        self.subproblem.write_trial_point(&mut self.trial.x);
        self.trial.evaluate(self.problem);
        self.current.merit(self.rho) - self.trial.merit(self.rho)
    }

    fn update_step_size(&mut self, ratio: f64) {
        let factor = match ratio {
            r if r > GOOD_RATIO && self.has_momentum => TAU_GROWTH_WITH_MOMENTUM,
            r if r > GOOD_RATIO => TAU_GROWTH,
            r if r > POOR_RATIO => 1.0,
            r if r > ACCEPTABLE_RATIO || self.momentum_steps > 0.0 => TAU_SHRINKAGE,
            _ => TAU_SHRINKAGE_ON_REJECTION,
        };
        self.has_momentum |=
            (ratio <= POOR_RATIO || self.tau == MAX_TAU) && self.current.violation < NEAR_FEASIBLE;
        self.momentum_steps = if ratio > ACCEPTABLE_RATIO && self.has_momentum {
            self.momentum_steps + 1.0
        } else {
            (0.5 * self.momentum_steps).floor()
        };
        self.tau = (self.tau * factor).min(MAX_TAU);
    }

    /// Moves to the trial point. False if the problem asks to stop, or has no derivatives there.
    fn accept(&mut self) -> bool {
        std::mem::swap(&mut self.current, &mut self.trial);
        self.history.push([self.current.objective, self.current.violation]);
        self.is_stopped = !self.problem.has_stepped(self.subproblem.multipliers.as_slice());
        !self.is_stopped && self.subproblem.linearize(self.problem, &self.current.x)
    }

    fn update_penalty(&mut self) {
        if self.current.violation < NEAR_FEASIBLE {
            let wanted = RHO_MARGIN * self.subproblem.multipliers.norm();
            self.rho = wanted.max(RHO_DECAY * self.rho).clamp(RHO_RANGE[0], RHO_RANGE[1]);
        }
    }

    /// Meets the constraints to full precision, with steps too short to disturb the objective.
    fn restore_feasibility(&mut self) {
        let feasible = self.tolerances.feasible;
        if self.current.violation > NEAR_FEASIBLE || self.is_stopped {
            return;
        }
        for _ in 0..MAX_RESTORATIONS {
            let violation = self.current.violation;
            if violation <= feasible {
                break;
            }
            // The error of the linearization goes as tau squared, and must be below the violation.
            self.tau = self.tau.min(violation.sqrt());
            let weights = Weights {
                tau: self.tau,
                momentum: 0.0,
                regularization: RESTORATION_ACCURACY * feasible,
                tolerance: RESTORATION_ACCURACY * violation + 0.1 * feasible,
                relative_tolerance: 0.0,
            };
            self.subproblem.solve(&self.current.constraints, weights);
            self.evaluate_trial();
            if self.trial.violation >= violation {
                self.tau *= RESTORATION_SHRINKAGE;
            } else if !self.accept() {
                break;
            }
        }
    }
}
