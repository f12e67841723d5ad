//! Sequential programming that linearizes the coupling constraints and nothing else.
//!
//! Each block's length and bounds stay exact in the subproblem, so a throttle goes to zero or to
//! its limit with no smoothing. Steps are judged on the merit `f + rho |c|`, and their size tau
//! follows the ratio of the actual to the predicted fall, as in a trust-region method.

mod subproblem;

use nalgebra::DVector;
use subproblem::{Subproblem, Weights};

use super::{Outcome, Problem, Tolerances, Variable};

const MAX_CORRECTIONS: usize = 3;
const MAX_RESTORATIONS: usize = 12;

/// Below this length of the constraints, the multipliers can be believed.
const CLOSE: f64 = 1e-3;
/// The size of the step whose promise is the test of optimality.
const PROBE_TAU: f64 = 10.0;

const FIRST_TAU: f64 = 0.1;
const WARM_TAU: f64 = 10.0;
const TAU_RANGE: [f64; 2] = [1e-12, 1e4];
/// A step is taken if the merit falls by more than this share of the prediction.
const ACCEPTABLE: f64 = 0.05;
const POOR: f64 = 0.3;
const GOOD: f64 = 0.7;
const FIRST_RHO: f64 = 30.0;
/// A merit that is stationary at this rho with the constraints unmet means that they cannot be.
const LAST_RHO: f64 = 3000.0;

#[derive(Clone)]
struct Point {
    x: Vec<Variable>,
    objective: f64,
    constraints: DVector<f64>,
    /// Infinite where the problem has no value.
    violation: f64,
}

impl Point {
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

struct Search<'a> {
    problem: &'a mut dyn Problem,
    model: Subproblem,
    here: Point,
    trial: Point,
    tau: f64,
    rho: f64,
    /// Whether curvature has limited a step near the constraints. From then on the steps gather
    /// momentum, because a long narrow valley would otherwise take thousands of them.
    in_valley: bool,
    /// Counts the recent steps in the valley that were taken.
    streak: f64,
    history: Vec<[f64; 2]>,
    tolerances: Tolerances,
    is_stopped: bool,
}

pub fn minimize(problem: &mut dyn Problem, start: Vec<Variable>, budget: usize) -> Option<Outcome> {
    let mut search = Search::new(problem, start)?;
    let (mut iterations, mut converged, mut optimality) = (0, false, f64::INFINITY);
    while iterations < budget && search.tau > TAU_RANGE[0] {
        iterations += 1;
        search.model.solve(&search.here.constraints, search.weights());
        let (gap, violation) = (search.model.gap(PROBE_TAU), search.here.violation);
        optimality = gap;
        if violation < search.tolerances.nearly_feasible && gap < search.tolerances.optimal {
            converged = true;
            break;
        }
        if search.is_stalled(gap) {
            if search.rho >= LAST_RHO {
                break;
            }
            search.rho *= 10.0;
            search.tau /= 10.0;
            continue;
        }
        let ratio = search.try_step();
        search.resize(ratio);
        if ratio > ACCEPTABLE {
            if !search.accept() {
                break;
            }
            search.follow_multipliers();
        }
    }
    let multipliers = search.model.multipliers.as_slice().to_vec();
    search.restore();
    let Point { x, objective, violation, .. } = search.here;
    Some(Outcome {
        x,
        objective,
        violation,
        optimality,
        converged,
        iterations,
        history: search.history,
        multipliers,
        cut_short: iterations == budget && !converged,
    })
}

impl<'a> Search<'a> {
    fn new(problem: &'a mut dyn Problem, x: Vec<Variable>) -> Option<Self> {
        let constraints = DVector::zeros(problem.constraint_count());
        let mut here = Point { x, objective: 0.0, constraints, violation: 0.0 };
        here.evaluate(problem);
        let mut model = Subproblem::new(problem);
        let (mut tau, mut rho) = (FIRST_TAU, FIRST_RHO);
        if let Some(known) = problem.known_multipliers() {
            model.multipliers.copy_from_slice(known);
            (tau, rho) = (WARM_TAU, (3.0 * model.multipliers.norm()).max(1.0));
        }
        let usable = here.violation.is_finite() && model.linearize(problem, &here.x);
        usable.then(|| Self {
            tolerances: problem.tolerances(),
            is_stopped: false,
            problem,
            model,
            history: vec![[here.objective, here.violation]],
            trial: here.clone(),
            here,
            tau,
            rho,
            streak: 0.0,
            in_valley: false,
        })
    }

    fn weights(&self) -> Weights {
        let violation = self.here.violation.clamp(self.tolerances.feasible, 1.0);
        Weights {
            tau: self.tau,
            momentum: self.streak / (self.streak + 3.0),
            softness: violation / self.rho * self.give(),
            tolerance: 0.01 * violation,
            per_effort: 0.01 / self.rho,
        }
    }

    /// The square that stands in for the merit leaves the share `|y| / rho` of the violation after
    /// each step. Where the multipliers can be believed and steps are easy, a stiffer one ends sooner.
    fn give(&self) -> f64 {
        let left = self.model.multipliers.norm() / self.rho;
        if self.here.violation < CLOSE && !self.in_valley {
            (left * left).clamp(0.02, 1.0)
        } else {
            1.0
        }
    }

    /// Whether the merit has nearly stopped falling while the constraints are still unmet.
    fn is_stalled(&self, gap: f64) -> bool {
        let left = (&self.here.constraints + &self.model.change).norm();
        let violation = self.here.violation;
        violation >= self.tolerances.nearly_feasible
            && left > 0.9 * violation
            && gap < 0.05 * self.rho * violation
    }

    /// Evaluates the step, bends it back to the constraints if that is needed, and returns the
    /// ratio of the merit's actual fall to the predicted one.
    fn try_step(&mut self) -> f64 {
        let left = (&self.here.constraints + &self.model.change).norm();
        let predicted = self.rho * (self.here.violation - left) - self.model.objective_change();
        if predicted <= 0.0 {
            return 0.0;
        }
        let mut ratio = self.visit(predicted);
        for _ in 0..MAX_CORRECTIONS {
            if ratio > GOOD || !ratio.is_finite() {
                break;
            }
            let before = ratio;
            self.model.solve(&(&self.trial.constraints - &self.model.change), self.weights());
            ratio = self.visit(predicted);
            if 1.0 - ratio > GOOD * (1.0 - before) {
                break;
            }
        }
        ratio
    }

    fn visit(&mut self, predicted: f64) -> f64 {
        self.model.destination(&mut self.trial.x);
        self.trial.evaluate(self.problem);
        (self.here.merit(self.rho) - self.trial.merit(self.rho)) / predicted
    }

    fn resize(&mut self, ratio: f64) {
        let factor = match ratio {
            r if r > GOOD && self.in_valley => 1.3,
            r if r > GOOD => 2.5,
            r if r > POOR => 1.0,
            r if r > ACCEPTABLE => 0.5,
            _ if self.streak > 0.0 => 0.5,
            _ => 0.25,
        };
        self.in_valley |=
            (ratio <= POOR || self.tau == TAU_RANGE[1]) && self.here.violation < CLOSE;
        self.streak = if ratio > ACCEPTABLE && self.in_valley {
            self.streak + 1.0
        } else {
            (0.5 * self.streak).floor()
        };
        self.tau = (self.tau * factor).min(TAU_RANGE[1]);
    }

    /// Moves to the trial point. False if there is no model there to go on with.
    fn accept(&mut self) -> bool {
        std::mem::swap(&mut self.here, &mut self.trial);
        self.history.push([self.here.objective, self.here.violation]);
        self.is_stopped = !self.problem.has_stepped(self.model.multipliers.as_slice());
        !self.is_stopped && self.model.linearize(self.problem, &self.here.x)
    }

    /// Keeps rho safely above the multipliers, and no higher: too large a rho rejects good steps.
    fn follow_multipliers(&mut self) {
        let size = self.model.multipliers.norm();
        if self.here.violation < CLOSE {
            self.rho = (3.0 * size).max(0.5 * self.rho).clamp(0.1, 10.0 * LAST_RHO);
        }
    }

    /// Meets the constraints to full precision with steps too short to disturb the objective.
    fn restore(&mut self) {
        let feasible = self.tolerances.feasible;
        if self.here.violation > CLOSE || self.is_stopped {
            return;
        }
        for _ in 0..MAX_RESTORATIONS {
            let violation = self.here.violation;
            if violation <= feasible {
                break;
            }
            self.tau = self.tau.min(violation.sqrt());
            let weights = Weights {
                tau: self.tau,
                momentum: 0.0,
                softness: 1e-6 * feasible,
                tolerance: 1e-6 * violation + 0.1 * feasible,
                per_effort: 0.0,
            };
            self.model.solve(&self.here.constraints, weights);
            self.model.destination(&mut self.trial.x);
            self.trial.evaluate(self.problem);
            if self.trial.violation >= violation {
                self.tau *= 0.01;
            } else if !self.accept() {
                break;
            }
        }
    }
}
