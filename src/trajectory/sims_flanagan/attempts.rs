//! The choice of the revolution count.
//!
//! Each count is a separate local problem. The plausible ones get a short trial each, and only
//! those that could still be the best are run to the end.

use super::guess::Guess;
use super::problem::Transcription;
use crate::astro::DAY_S;
use crate::mission::Plan;
use crate::optimize::Outcome;
use crate::spacecraft::Thruster;
use crate::trajectory::Found;
use crate::trajectory::frame::Frame;
use crate::trajectory::starts::hohmann_turns;

const TRIAL_ITERATIONS: usize = 40;
const FINAL_ITERATIONS: usize = 1000;
/// The most counts that are tried on each side of the likeliest, and that are run to the end.
const MAX_COUNTS: usize = 12;
const MAX_FINISHED: usize = 3;
/// An attempt counts as closed below this mismatch. The check has the last word.
const CLOSED: f64 = 1e-9;
/// Roughly what it costs, in the objective, to close a unit of mismatch.
const PRICE_OF_MISMATCH: f64 = 10.0;

struct Attempt<'a> {
    problem: Transcription<'a>,
    outcome: Outcome,
}

impl Attempt<'_> {
    /// Lower is better. Those that ended with the halves apart come last, by their mismatch.
    fn rank(&self) -> (bool, f64) {
        let Outcome { objective, violation, cut_short, .. } = self.outcome;
        if violation <= CLOSED || cut_short {
            (false, objective + PRICE_OF_MISMATCH * violation)
        } else {
            (true, violation)
        }
    }
}

pub struct Attempts<'a> {
    plan: &'a Plan,
    thruster: Thruster,
    /// The best first.
    all: Vec<Attempt<'a>>,
    iterations: usize,
}

impl<'a> Attempts<'a> {
    pub fn new(plan: &'a Plan, thruster: Thruster) -> Self {
        Self { plan, thruster, all: Vec::new(), iterations: 0 }
    }

    pub fn has_converged(&self) -> bool {
        self.all.first().is_some_and(|best| best.outcome.converged)
    }

    pub fn into_best(self) -> Option<Found> {
        let Attempt { mut problem, outcome } = self.all.into_iter().next()?;
        Some(Found {
            controls: problem.controls(&outcome.x)?,
            converged: outcome.converged,
            iterations: self.iterations,
            history: problem.history(&outcome.history),
            primer: Vec::new(),
        })
    }

    /// Tries the likeliest count, and walks away from it while that pays.
    pub fn search(&mut self, guess: &Guess) {
        let frame = Frame::between(self.plan.centre.mu_km3_s2, &guess.ends);
        let part = frame.part_turn(&guess.ends);
        let likeliest = guess.turns.unwrap_or_else(|| likeliest_turns(self.plan, self.thruster));
        let first =
            part + self.plan.revolutions.map_or((likeliest - part).round().max(0.0), f64::from);
        self.begin(frame, guess, first);
        if self.plan.revolutions.is_none() && guess.turns.is_none() {
            let step = if likeliest > first { 1.0 } else { -1.0 };
            self.walk(frame, guess, first, step);
            self.walk(frame, guess, first, -step);
        }
        self.finish();
    }

    fn walk(&mut self, frame: Frame, guess: &Guess, from: f64, step: f64) {
        let [fewest, _, most] = self.plan.natural_turns();
        let mut losses = 0;
        for turns in (1..=MAX_COUNTS).map(|count| from + step * count as f64) {
            let margin = if self.has_converged() { 0.5 } else { 0.75 };
            if turns <= 0.0 || !(fewest - margin..most + margin).contains(&turns) {
                return;
            }
            losses += usize::from(!self.begin(frame, guess, turns));
            // Trials that were cut short rank only roughly, so then it takes two losses to stop.
            if losses > usize::from(self.all.iter().any(|attempt| attempt.outcome.cut_short)) {
                return;
            }
        }
    }

    /// Gives one count its trial, and says whether it is the best so far.
    fn begin(&mut self, frame: Frame, guess: &Guess, turns: f64) -> bool {
        let mut problem = Transcription::new(self.plan, self.thruster, frame, turns);
        let start = problem.variables(guess);
        let Some(outcome) = self.plan.method.minimize(&mut problem, &start, TRIAL_ITERATIONS)
        else {
            return false;
        };
        self.iterations += outcome.iterations;
        self.insert(Attempt { problem, outcome }) == 0
    }

    /// Runs the leader to its end, until the leader is one that has ended.
    fn finish(&mut self) {
        for _ in 0..MAX_FINISHED {
            if !self.all.first().is_some_and(|best| best.outcome.cut_short) {
                return;
            }
            let Attempt { mut problem, mut outcome } = self.all.remove(0);
            if let Some(mut further) =
                self.plan.method.minimize(&mut problem, &outcome.x, FINAL_ITERATIONS)
            {
                self.iterations += further.iterations;
                further.history.splice(..1, outcome.history);
                outcome = further;
            }
            self.insert(Attempt { problem, outcome: Outcome { cut_short: false, ..outcome } });
        }
        for mut attempt in std::mem::take(&mut self.all) {
            attempt.outcome.cut_short = false;
            self.insert(attempt);
        }
    }

    fn insert(&mut self, attempt: Attempt<'a>) -> usize {
        let place = self.all.partition_point(|other| other.rank() <= attempt.rank());
        self.all.insert(place, attempt);
        place
    }
}

/// The turns of a steady spiral for as long as the engine needs to fly one, and of Hohmann's
/// ellipse for the rest of the time.
fn likeliest_turns(plan: &Plan, thruster: Thruster) -> f64 {
    let (spiral, hohmann) = (plan.natural_turns()[1], hohmann_turns(plan));
    let [from, to] =
        [&plan.start, &plan.end].map(|end| (plan.centre.mu_km3_s2 / end.body.r.norm()).sqrt());
    let burn_s = thruster.burn_s(plan.leg_mass_kg(), (from - to).abs());
    let share = (burn_s / (plan.flight_days() * DAY_S)).min(1.0);
    hohmann + share * (spiral - hohmann)
}
