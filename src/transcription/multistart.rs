//! The choice among starting guesses and revolution counts.
//!
//! Each is a separate local problem. The plausible ones get a short trial each, and only those that
//! could still be the best are run to the end.

use super::guess::Guess;
use super::problem::Transcription;
use super::readout::Observer;
use super::variables::Units;
use crate::astro::Vec3;
use crate::mission::{CheckedMission, Iterate, Objective};
use crate::optimize::Outcome;
use crate::spacecraft::Propulsion;
use crate::trajectory::Optimized;
use crate::trajectory::Trajectory;

const TRIAL_ITERATIONS: usize = 40;
const FINAL_ITERATIONS: usize = 1000;
/// The most counts that are tried on each side of the likeliest, and that are run to the end.
const MAX_COUNTS: usize = 12;
const MAX_FINISHED: usize = 3;
/// A tour of more legs than this keeps the counts of a guess that works.
const MAX_WALKED_LEGS: usize = 3;
const MAX_POLISHES: usize = 8;
/// An attempt counts as closed below this mismatch. The check has the last word.
const CLOSED: f64 = 1e-9;
const NEARLY_CLOSED: f64 = 1e-4;
/// Roughly what it costs, in the objective, to close a unit of mismatch.
const PRICE_OF_MISMATCH: f64 = 10.0;
/// A hop is given up unless this many times its recent gain would win, or if its mismatch is
/// still this large and hardly falling.
const HOPE: f64 = 4.0;
const HOPELESS: f64 = 0.02;
/// Its iterations in the first round of polishing, and in each later one.
const HASTY_POLISH: [usize; 2] = [60, 8];
const MOST_REPLAYED: usize = 60;

struct Attempt<'a> {
    guess: Guess,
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

pub struct Multistart<'a> {
    mission: &'a CheckedMission,
    units: Units,
    observer: Option<&'a dyn Observer>,
    /// The best first.
    all: Vec<Attempt<'a>>,
    iterations: usize,
    /// Whether it is one hop of many, which another will finish if it is any good.
    is_hasty: bool,
}

impl<'a> Multistart<'a> {
    pub fn new(mission: &'a CheckedMission, observer: Option<&'a dyn Observer>) -> Self {
        Self {
            mission,
            units: Units::of(mission),
            observer,
            all: Vec::new(),
            iterations: 0,
            is_hasty: false,
        }
    }

    pub fn has_converged(&self) -> bool {
        self.all.first().is_some_and(|best| best.outcome.converged)
    }

    /// Follows a real flight, with its own revolutions.
    pub fn resume(&mut self, earlier: &Trajectory) {
        if let Some(attempt) = Guess::following(self.mission, earlier)
            .and_then(|guess| self.trial(guess, Some(earlier)))
        {
            self.insert(attempt);
        }
        self.finish();
    }

    /// The objective of a guess just as it stands.
    pub fn objective_of(&self, guess: &Guess) -> Option<f64> {
        let mut problem = Transcription::new(self.mission, guess, self.units, None)?;
        problem.visit(&problem.x.clone())
    }

    /// Follows a guess for as long as it might bring the objective below `bar`, and says whether it did.
    pub fn dare(&mut self, guess: Guess, bar: f64) -> bool {
        self.is_hasty = true;
        let Some(mut attempt) = self.trial(guess, None) else { return false };
        for budget in [1, 2, 4].map(|stage| stage * TRIAL_ITERATIONS) {
            // The bar was set by a flight that had been given back what the smoothing takes.
            if attempt.outcome.violation < NEARLY_CLOSED
                && attempt.problem.visit(&attempt.outcome.x).is_some()
                && attempt.problem.correct_distances(false)
            {
                self.advance(&mut attempt, TRIAL_ITERATIONS / 2);
            }
            let Outcome { objective, violation, cut_short, ref history, .. } = attempt.outcome;
            let [before, wide] = history[history.len().saturating_sub(budget / 2 + 1)];
            let hope = objective - HOPE * ((before - objective).max(0.0) + violation);
            if !cut_short || hope > bar || violation > (0.7 * wide).max(HOPELESS) {
                break;
            }
            self.advance(&mut attempt, budget);
        }
        attempt.outcome.cut_short = false;
        let has_won = attempt.outcome.violation
            < if bar.is_finite() { 1e-4 } else { 5.0 * HOPELESS }
            && attempt.outcome.objective < bar;
        self.insert(attempt);
        has_won
    }

    /// Tries every guess, and then walks away from the best one's counts while that pays.
    pub fn search(&mut self, guesses: Vec<Guess>) {
        for guess in guesses {
            self.begin(guess);
        }
        let legs = self.mission.legs.len();
        for leg in (0..legs).filter(|&leg| self.mission.legs[leg].revolutions.is_none()) {
            let Some(best) = self
                .all
                .first()
                .filter(|best| legs <= MAX_WALKED_LEGS || best.outcome.violation > 1e-3)
            else {
                break;
            };
            let (guess, first) = (best.guess.clone(), best.problem.legs[leg].turns);
            let step = if guess.legs[leg].turns > first { 1.0 } else { -1.0 };
            self.walk(&guess, leg, first, step);
            self.walk(&guess, leg, first, -step);
        }
        self.finish();
    }

    fn walk(&mut self, guess: &Guess, leg: usize, from: f64, step: f64) {
        let plan = guess.legs[leg].plan(self.mission, leg);
        let (fewest, most) = (plan.slowest_turns(), plan.natural_turns()[2]);
        let mut losses = 0;
        for turns in (1..=MAX_COUNTS).map(|count| from + step * count as f64) {
            // The more turns there are, the less it takes to gain or lose one.
            let margin =
                if self.has_converged() { 0.5 } else { 0.75 } + 0.1 * (fewest - 1.0).max(0.0);
            if turns <= 0.0 || !(fewest - margin..most + margin).contains(&turns) {
                return;
            }
            losses += usize::from(!self.begin(guess.with_turns(self.mission, leg, turns)));
            // Trials that were cut short rank only roughly, so then it takes two losses to stop.
            if losses > usize::from(self.all.iter().any(|attempt| attempt.outcome.cut_short)) {
                return;
            }
        }
    }

    fn trial(&mut self, guess: Guess, earlier: Option<&Trajectory>) -> Option<Attempt<'a>> {
        let mut problem = Transcription::new(self.mission, &guess, self.units, self.observer)?;
        if let Some(earlier) = earlier.filter(|_| !self.mission.is_plain_leg()) {
            problem.adopt(earlier);
        }
        problem.multipliers =
            earlier.map(|earlier| earlier.multipliers.clone()).unwrap_or_default();
        let start = problem.x.clone();
        let outcome =
            self.mission.solver.method.minimize(&mut problem, &start, TRIAL_ITERATIONS)?;
        problem.multipliers.clear();
        self.iterations += outcome.iterations;
        Some(Attempt { guess, problem, outcome })
    }

    /// Gives a guess its trial, and says whether it is the best so far.
    fn begin(&mut self, guess: Guess) -> bool {
        self.trial(guess, None).is_some_and(|attempt| self.insert(attempt) == 0)
    }

    fn go_on(&mut self, attempt: &mut Attempt) {
        self.advance(attempt, FINAL_ITERATIONS);
        attempt.outcome.cut_short = false;
    }

    fn advance(&mut self, Attempt { problem, outcome, .. }: &mut Attempt, budget: usize) {
        if let Some(mut further) = self.mission.solver.method.minimize(problem, &outcome.x, budget)
        {
            self.iterations += further.iterations;
            further.history.splice(..1, std::mem::take(&mut outcome.history));
            *outcome = further;
        }
    }

    /// Runs the leader to its end, until the leader is one that has ended.
    fn finish(&mut self) {
        for _ in 0..MAX_FINISHED {
            if !self.all.first().is_some_and(|best| best.outcome.cut_short) {
                return;
            }
            let mut leader = self.all.remove(0);
            self.go_on(&mut leader);
            self.insert(leader);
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

    /// Gathers a row of burns into a few, and frees their times.
    fn free_the_burns(&mut self, row: &mut Attempt) -> Option<Attempt<'a>> {
        row.problem.visit(&row.outcome.x)?;
        let mut few =
            self.trial(Guess::following(self.mission, &row.problem.trajectory())?, None)?;
        self.go_on(&mut few);
        let (is_open, cost) = row.rank();
        (few.rank() <= (is_open, cost + 1e-6)).then_some(few)
    }

    pub fn into_best(mut self) -> Option<Optimized<Trajectory>> {
        let mut best = std::mem::take(&mut self.all).into_iter().next()?;
        let is_impulsive = self.mission.spacecraft.propulsion == Propulsion::Impulsive;
        if is_impulsive && best.guess.legs[0].places.is_none() {
            best = self.free_the_burns(&mut best).unwrap_or(best);
        }
        for round in 0..MAX_POLISHES {
            best.problem.visit(&best.outcome.x)?;
            if !best.problem.sharpen(round >= if self.is_hasty { 1 } else { MAX_POLISHES / 2 })
                || best.outcome.violation > 1e-2
            {
                break;
            }
            self.advance(
                &mut best,
                if self.is_hasty { HASTY_POLISH[round.min(1)] } else { FINAL_ITERATIONS },
            );
        }
        let Attempt { mut problem, outcome, .. } = best;
        if let Some(observer) = self.observer {
            let trail = problem.trail.take();
            for x in trail.iter().step_by(trail.len().div_ceil(MOST_REPLAYED).max(1)) {
                problem.visit(x)?;
                observer.replay(problem.view());
            }
        }
        problem.visit(&outcome.x)?;
        let mut controls = problem.trajectory();
        if outcome.converged {
            controls.multipliers.clone_from(&outcome.multipliers);
        }
        for leg_path in controls.legs.iter_mut().filter(|_| is_impulsive) {
            leg_path.burns.retain(|burn| burn.dv != Vec3::zeros());
        }
        // Only an objective in the mass tells what the mass was at earlier steps.
        let is_by_mass =
            matches!(self.mission.objective, Objective::FinalMass | Objective::NetMass { .. });
        let (last_kg, unit_kg) =
            (problem.final_mass_kg(), if is_by_mass { self.units.mass_kg } else { 0.0 });
        let iterate = |&[cost, mismatch]: &[f64; 2]| Iterate {
            mass_kg: last_kg + (outcome.objective - cost) * unit_kg,
            mismatch,
        };
        let history = outcome.history.iter().map(iterate).collect();
        Some(Optimized {
            controls,
            converged: outcome.converged,
            iterations: self.iterations,
            history,
            primer: Vec::new(),
        })
    }
}
