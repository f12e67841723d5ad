//! Multi-start: the choice among starting guesses and revolution counts.
//!
//! Each is a separate local problem. The plausible ones get a short trial each, and only those that
//! could still be the best are run to the end.

use fastrand::Rng;

use super::attempt::{Attempt, FINAL_ITERATIONS, LocalSolver, TRIAL_ITERATIONS};
use super::guess::Guess;
use crate::trajectory::Trajectory;

/// The counts that are tried on each side of the likeliest. The walk nearly always stops sooner.
const MAX_COUNTS: usize = 12;
/// The leaders that are run to the end. Each costs a whole solve, and guards against a trial that
/// ranked them wrongly.
const MAX_FINISHED: usize = 3;
/// Where the dates were drawn there are many starts, and up to this many are run until one is
/// feasible. More give up on fewer missions, and take longer to refuse an impossible one.
const MAX_FINISHED_OF_DRAWN: usize = 8;
/// A tour of more legs than this keeps the counts of a guess whose violation is below the second.
/// Every count that is tried on any leg costs a trial of the whole tour.
pub const MAX_WALKED_LEGS: usize = 3;
const PROMISING: f64 = 1e-3;

/// The iterations of the hops times the segments, which is about half a second, and the most hops.
const HOP_WORK: usize = 220_000;
const MOST_HOPS: usize = 80;
/// A leg of more turns than this is a spiral.
const SPIRAL_TURNS: f64 = 2.0;

pub struct Multistart<'a> {
    solver: LocalSolver<'a>,
    /// The best first.
    attempts: Vec<Attempt<'a>>,
    /// What a leader gets after its trial.
    pub final_iterations: usize,
    /// The turns by which a count may lie outside those of the bodies' own orbits, once some attempt
    /// has converged and before. A wider margin tries flights that only a large delta-v can make.
    pub turn_margins: [f64; 2],
}

impl<'a> Multistart<'a> {
    pub fn new(solver: LocalSolver<'a>) -> Self {
        Self {
            solver,
            attempts: Vec::new(),
            final_iterations: FINAL_ITERATIONS,
            turn_margins: [0.5, 0.75],
        }
    }

    /// With the best attempt first.
    pub fn into_ranked(self) -> (LocalSolver<'a>, Vec<Attempt<'a>>) {
        (self.solver, self.attempts)
    }

    pub fn has_converged(&self) -> bool {
        self.attempts.first().is_some_and(|best| best.outcome.converged)
    }

    /// Follows a real flight, with its own revolutions.
    pub fn resume(&mut self, earlier: &Trajectory) {
        let guess = Guess::following(self.solver.mission, earlier);
        if let Some(attempt) =
            guess.and_then(|guess| self.solver.start(guess, Some(earlier), TRIAL_ITERATIONS))
        {
            self.insert(attempt);
        }
        self.finish();
    }

    /// Tries every guess, and then walks away from the best one's counts while that pays.
    pub fn search(&mut self, guesses: Vec<Guess>) {
        let (mission, legs) = (self.solver.mission, self.solver.mission.legs.len());
        for guess in
            guesses.into_iter().take(if mission.solver.single_start { 1 } else { usize::MAX })
        {
            self.try_guess(guess);
        }
        for leg in (0..legs).filter(|&leg| mission.legs[leg].revolutions.is_none()) {
            let is_worth_walking =
                |best: &&Attempt| legs <= MAX_WALKED_LEGS || best.outcome.violation > PROMISING;
            let Some(best) = self.attempts.first().filter(is_worth_walking) else { break };
            let (guess, first) = (best.guess.clone(), best.problem.turns(leg));
            let step = if guess.legs[leg].turns > first { 1.0 } else { -1.0 };
            self.walk(&guess, leg, first, step);
            self.walk(&guess, leg, first, -step);
        }
        self.finish();
    }

    /// Basin hopping from the best attempt, for as long as its work lasts. A tour of burns does not
    /// foretell the optima of a long spiral.
    pub fn hop(&mut self, random: &mut Rng) {
        let mission = self.solver.mission;
        let segments: usize = mission.legs.iter().map(|leg| leg.segments).sum();
        let last = self.solver.iterations + HOP_WORK / segments;
        for _ in 0..MOST_HOPS {
            let Some(best) = self.attempts.first_mut().filter(|_| self.solver.iterations < last)
            else {
                break;
            };
            if best.guess.legs.iter().all(|leg| leg.turns < SPIRAL_TURNS) {
                break;
            }
            let (is_infeasible, objective) = best.rank();
            let flown =
                best.revisit().and_then(|()| Guess::following(mission, &best.problem.trajectory()));
            if let Some(guess) = flown.and_then(|flown| flown.hopped(mission, true, random))
                && let Some(mut better) =
                    self.solver.improve_on((!is_infeasible).then_some(objective), guess)
            {
                better.outcome.cut_short = !better.outcome.converged;
                self.insert(better);
            }
        }
        self.finish();
    }

    fn walk(&mut self, guess: &Guess, leg: usize, from: f64, step: f64) {
        let mission = self.solver.mission;
        let dated = guess.legs[leg].dated(mission, leg);
        let (fewest, most) = (dated.slowest_turns(), dated.natural_turns()[2]);
        let mut losses = 0;
        for turns in (1..=MAX_COUNTS).map(|count| from + step * count as f64) {
            // The more turns there are, the less it takes to gain or lose one.
            let margin = self.turn_margins[usize::from(!self.has_converged())]
                + 0.1 * (fewest - 1.0).max(0.0);
            if turns <= 0.0 || !(fewest - margin..most + margin).contains(&turns) {
                return;
            }
            losses += usize::from(!self.try_guess(guess.with_turns(mission, leg, turns)));
            // Trials that were cut short rank only roughly, so then it takes two losses to stop.
            if losses > usize::from(self.attempts.iter().any(|attempt| attempt.outcome.cut_short)) {
                return;
            }
        }
    }

    /// Gives a guess its trial, and says whether it is the best so far.
    fn try_guess(&mut self, guess: Guess) -> bool {
        self.solver
            .start(guess, None, TRIAL_ITERATIONS)
            .is_some_and(|attempt| self.insert(attempt) == 0)
    }

    /// Runs the leader to its end, until the leader is one that has ended.
    fn finish(&mut self) {
        for finished in 0..MAX_FINISHED_OF_DRAWN {
            let is_feasible = |attempt: &Attempt| !attempt.outcome.cut_short && !attempt.rank().0;
            let may_go_on =
                || !self.solver.mission.has_guessed_dates && !self.attempts.iter().any(is_feasible);
            if finished >= MAX_FINISHED && !may_go_on() {
                break;
            }
            if !self.attempts.first().is_some_and(|best| best.outcome.cut_short) {
                return;
            }
            let mut leader = self.attempts.remove(0);
            self.solver.advance(&mut leader, self.final_iterations);
            leader.outcome.cut_short = false;
            self.insert(leader);
        }
        for mut attempt in std::mem::take(&mut self.attempts) {
            attempt.outcome.cut_short = false;
            self.insert(attempt);
        }
    }

    fn insert(&mut self, attempt: Attempt<'a>) -> usize {
        let place = self.attempts.partition_point(|other| other.rank() <= attempt.rank());
        self.attempts.insert(place, attempt);
        place
    }
}
