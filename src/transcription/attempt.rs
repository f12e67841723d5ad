//! One local optimization from one guess: starting it, going on with it, and reporting it.

use super::guess::Guess;
use super::problem::Transcription;
use super::readout::Observer;
use super::variables;
use crate::constraints::Scales;
use crate::mission::{CheckedMission, Iterate, Residuals};
use crate::optimize::{Method, Outcome};
use crate::trajectory::{Optimized, Trajectory};

/// A guess's first trial. More rank the guesses better, and are wasted on all but one of them.
pub const TRIAL_ITERATIONS: usize = 40;
/// Enough for the narrowest valleys that we know. Only a solve that is failing uses them all.
pub const FINAL_ITERATIONS: usize = 1000;
/// The rounds of replacing the smoothed model by the true one. The later half only restores
/// feasibility, so that they cannot cycle.
const POLISH_ROUNDS: usize = 8;
/// The iterations of a hop's first round, and of each later one. The search finishes only its best.
const HOP_POLISH_ITERATIONS: [usize; 2] = [60, 8];
/// An attempt counts as feasible below this violation, a tenth of what the check allows.
pub const FEASIBLE: f64 = 1e-9;
/// Below this a few more iterations will make it feasible, so its objective can be believed.
const NEARLY_FEASIBLE: f64 = 1e-4;
/// Above this, polishing would be wasted.
const FAR_FROM_FEASIBLE: f64 = 1e-2;
/// The weight of the violation when unfinished attempts are ranked: about the size of a multiplier.
/// Less favours cheap attempts that will never close, and more favours dear ones that closed early.
const PENALTY: f64 = 10.0;
/// A hop terminates early unless this many times its recent gain would beat the incumbent. A wider
/// margin loses fewer good hops, and makes fewer hops in a second.
const EARLY_TERMINATION_MARGIN: f64 = 4.0;
/// It also ends if its violation is above this and has kept more than the second share of its size.
const STALLED_VIOLATION: f64 = 0.02;
const STALLED_SHARE: f64 = 0.7;
/// The iterates that an observer is shown afterwards. Each costs a check and a drawing.
const MOST_REPLAYED: usize = 60;

pub struct Attempt<'a> {
    pub guess: Guess,
    pub problem: Transcription<'a>,
    pub outcome: Outcome,
    /// False if its dates have carried it to another count than a leg states.
    has_stated_revolutions: bool,
}

impl Attempt<'_> {
    /// Lower is better. Those that ended infeasible come last, in the order of their violation.
    pub fn rank(&self) -> (bool, f64) {
        let Outcome { objective, violation, cut_short, .. } = self.outcome;
        match (self.has_stated_revolutions, violation <= FEASIBLE || cut_short) {
            (true, true) => (false, objective + PENALTY * violation),
            (true, false) => (true, violation),
            (false, _) => (true, 1.0 + violation),
        }
    }

    /// Makes the optimizer's last point the one that the problem speaks of.
    pub fn revisit(&mut self) -> Option<()> {
        self.problem.visit(&self.outcome.x).map(drop)
    }

    fn review(&mut self) {
        self.has_stated_revolutions = self.problem.has_stated_revolutions(&self.outcome.x);
        self.outcome.converged &= self.has_stated_revolutions;
    }
}

pub struct LocalSolver<'a> {
    pub mission: &'a CheckedMission,
    pub method: Method,
    pub scales: Scales,
    pub observer: Option<&'a dyn Observer>,
    /// Over all its attempts.
    pub iterations: usize,
    /// Whether this is one hop of many, which the search will finish if it is any good.
    pub is_hop: bool,
}

impl<'a> LocalSolver<'a> {
    pub fn new(mission: &'a CheckedMission, observer: Option<&'a dyn Observer>) -> Self {
        Self {
            mission,
            method: mission.solver.method,
            scales: variables::scales(mission),
            observer,
            iterations: 0,
            is_hop: false,
        }
    }

    pub fn for_a_hop(self) -> Self {
        Self { is_hop: true, ..self }
    }

    /// The objective of a guess just as it stands.
    pub fn objective_at(&self, guess: &Guess) -> Option<f64> {
        let mut problem = Transcription::new(self.mission, guess, self.scales, None)?;
        problem.visit(&problem.x.clone())
    }

    /// `earlier` is the flight that the guess follows, if it follows one.
    pub fn start(
        &mut self,
        mut guess: Guess,
        earlier: Option<&Trajectory>,
        budget: usize,
    ) -> Option<Attempt<'a>> {
        guess.limit_burns(self.mission);
        let mut problem = Transcription::new(self.mission, &guess, self.scales, self.observer)?;
        if let Some(earlier) = earlier {
            problem.multipliers.clone_from(&earlier.multipliers);
            if !self.mission.is_plain_leg() {
                problem.adopt(earlier);
            }
        }
        let start = problem.x.clone();
        let outcome = self.method.minimize(&mut problem, &start, budget)?;
        problem.multipliers.clear();
        self.iterations += outcome.iterations;
        let mut attempt = Attempt { guess, problem, outcome, has_stated_revolutions: true };
        attempt.review();
        Some(attempt)
    }

    pub fn advance(&mut self, attempt: &mut Attempt, budget: usize) {
        let Attempt { problem, outcome, .. } = attempt;
        if let Some(mut further) = self.method.minimize(problem, &outcome.x, budget) {
            self.iterations += further.iterations;
            further.history.splice(..1, std::mem::take(&mut outcome.history));
            *outcome = further;
            attempt.review();
        }
    }

    /// Those of an attempt's last point. Only the conic method gives any, so it may have to run there.
    pub fn multipliers(&mut self, Attempt { problem, outcome, .. }: &mut Attempt) -> Vec<f64> {
        if !outcome.multipliers.is_empty() {
            return outcome.multipliers.clone();
        }
        let conic = Method::ConicSqp.minimize(problem, &outcome.x, FINAL_ITERATIONS);
        conic.map(|outcome| outcome.multipliers).unwrap_or_default()
    }

    /// Follows a guess for as long as it might beat the incumbent's objective. `None` if it does not.
    pub fn improve_on(&mut self, incumbent: Option<f64>, guess: Guess) -> Option<Attempt<'a>> {
        let to_beat = incumbent.unwrap_or(f64::INFINITY);
        let mut attempt = self.start(guess, None, TRIAL_ITERATIONS)?;
        for budget in [1, 2, 4].map(|factor| factor * TRIAL_ITERATIONS) {
            // The incumbent's objective has no smoothing bias, so remove ours before comparing.
            if attempt.outcome.violation < NEARLY_FEASIBLE
                && attempt.revisit().is_some()
                && attempt.problem.correct_path_rows(false)
            {
                self.advance(&mut attempt, TRIAL_ITERATIONS / 2);
            }
            let Outcome { objective, violation, cut_short, ref history, .. } = attempt.outcome;
            let [earlier_objective, earlier_violation] =
                history[history.len().saturating_sub(budget / 2 + 1)];
            let recent_gain = (earlier_objective - objective).max(0.0);
            let at_best = objective - EARLY_TERMINATION_MARGIN * (recent_gain + violation);
            let is_stalled = violation > (STALLED_SHARE * earlier_violation).max(STALLED_VIOLATION);
            if !cut_short || at_best > to_beat || is_stalled {
                break;
            }
            self.advance(&mut attempt, budget);
        }
        attempt.outcome.cut_short = false;
        // With no incumbent that flies, even a rough flight is a place to hop from.
        let allowed = if incumbent.is_some() { NEARLY_FEASIBLE } else { 5.0 * STALLED_VIOLATION };
        (attempt.outcome.violation < allowed && attempt.outcome.objective < to_beat)
            .then_some(attempt)
    }

    /// Goes from the optimum of the smoothed model to that of the true one.
    pub fn polish(&mut self, attempt: &mut Attempt) {
        let first_late_round = if self.is_hop { 1 } else { POLISH_ROUNDS / 2 };
        for round in 0..POLISH_ROUNDS {
            if attempt.revisit().is_none()
                || !attempt.problem.sharpen(round >= first_late_round)
                || attempt.outcome.violation > FAR_FROM_FEASIBLE
            {
                break;
            }
            self.advance(
                attempt,
                if self.is_hop { HOP_POLISH_ITERATIONS[round.min(1)] } else { FINAL_ITERATIONS },
            );
        }
    }

    pub fn report(&self, Attempt { mut problem, outcome, .. }: Attempt) -> Option<Optimized> {
        if let Some(observer) = self.observer {
            let iterates = problem.iterates.take();
            for x in iterates.iter().step_by(iterates.len().div_ceil(MOST_REPLAYED).max(1)) {
                problem.visit(x)?;
                observer.replay(problem.view());
            }
        }
        problem.visit(&outcome.x)?;
        let mut trajectory = problem.trajectory();
        if outcome.converged {
            trajectory.multipliers.clone_from(&outcome.multipliers);
        }
        // Only an objective in the mass tells what the mass was at earlier steps.
        let (last_kg, tells_mass) =
            (problem.final_mass_kg(), self.mission.objective.follows_final_mass());
        let iterate = |&[objective, mismatch]: &[f64; 2]| {
            let saving = if tells_mass { outcome.objective - objective } else { 0.0 };
            Iterate { mass_kg: self.scales.mass_after_saving(last_kg, saving), mismatch }
        };
        Some(Optimized {
            trajectory,
            converged: outcome.converged,
            residuals: Some(Residuals {
                feasibility: outcome.violation,
                optimality: outcome.optimality,
                max_primer: None,
            }),
            iterations: self.iterations,
            history: outcome.history.iter().map(iterate).collect(),
            primers: Vec::new(),
        })
    }
}
