//! From one start to a many-impulse optimum, by primer vector theory (Lion and Handelsman, 1968;
//! Jezewski and Rozendaal, 1968).
//!
//! The burns' times are freed, and a burn is added wherever a leg's primer vector is longer than 1,
//! until it nowhere is.

use super::attempt::{Attempt, FEASIBLE, LocalSolver};
use super::guess::Guess;
use crate::astro::Vec3;
use crate::mission::Primer;
use crate::order::sort_by_number;
use crate::trajectory::Trajectory;

/// The iterations of a round, and the rounds of adding burns: for a solve, and for a hop. A burn's
/// time lies in a flat valley, and each round adds a burn at every peak.
const ITERATIONS: [usize; 2] = [1500, 150];
const ROUNDS: [usize; 2] = [8, 2];
/// No round begins once the iterations of this many whole ones are spent.
const CREEPING_ROUNDS: usize = 3;
/// A primer vector no longer than this calls for no further burn. What such a burn could save is of
/// second order in the excess, and the multipliers are good to about a tenth of it.
const LONGEST_PRIMER: f64 = 1.001;
/// Burns within this share of a revolution are one. Within the second, one is tried in their place.
const SAME_TIME: f64 = 1e-4;
const NEAR_TIME: f64 = 0.05;
/// Objectives that differ by less than this, about 3 mm/s about the Sun, are equal.
const EQUAL: f64 = 1e-7;

pub struct Candidate<'a> {
    pub attempt: Attempt<'a>,
    /// Without its idle burns.
    pub trajectory: Trajectory,
    pub primers: Vec<Vec<Primer>>,
}

impl<'a> Candidate<'a> {
    /// An attempt that is kept in case nothing better comes of it.
    pub fn unconverged(mut attempt: Attempt<'a>) -> Option<Self> {
        attempt.revisit()?;
        attempt.outcome.converged = false;
        let trajectory = without_idle_burns(&attempt.problem.trajectory());
        Some(Self {
            primers: attempt.problem.primers(&attempt.outcome.multipliers),
            attempt,
            trajectory,
        })
    }

    pub fn is_optimal(&self) -> bool {
        self.attempt.outcome.converged
    }

    pub fn is_feasible(&self) -> bool {
        !self.rank().0
    }

    pub fn objective(&self) -> f64 {
        self.attempt.outcome.objective
    }

    pub fn rank(&self) -> (bool, f64) {
        let (is_infeasible, cost) = self.attempt.rank();
        (is_infeasible, cost + if self.is_optimal() { 0.0 } else { 10.0 * EQUAL })
    }
}

pub fn without_idle_burns(trajectory: &Trajectory) -> Trajectory {
    let legs = trajectory.legs.iter().map(|leg| leg.without_idle_impulses()).collect();
    Trajectory { legs, multipliers: Vec::new(), ..*trajectory }
}

/// Makes one burn of each run of neighbours in a grid, and goes on from there.
pub fn gather<'a>(solver: &mut LocalSolver<'a>, grid: &mut Attempt) -> Option<Candidate<'a>> {
    grid.revisit()?;
    settle(solver, Guess::gathering(solver.mission, &grid.problem.trajectory())?, None)
}

pub fn settle_flight<'a>(
    solver: &mut LocalSolver<'a>,
    flight: &Trajectory,
) -> Option<Candidate<'a>> {
    settle(solver, Guess::following(solver.mission, flight)?, None)
}

/// Refines a guess. The objective hardly tells two near burns from one, so one is tried as well.
pub fn settle<'a>(
    solver: &mut LocalSolver<'a>,
    guess: Guess,
    earlier: Option<&Trajectory>,
) -> Option<Candidate<'a>> {
    let found = refine(solver, guess, earlier)?;
    let simpler = Guess::following(solver.mission, &found.trajectory)
        .and_then(|mut guess| guess.merge_burns(NEAR_TIME).then_some(guess))
        .and_then(|guess| refine(solver, guess, None))
        .filter(|simpler| simpler.is_optimal() && simpler.objective() < found.objective() + EQUAL);
    Some(simpler.unwrap_or(found))
}

/// Optimizes the burns and their times, and adds burns until the primer vectors ask for no more.
pub fn refine<'a>(
    solver: &mut LocalSolver<'a>,
    guess: Guess,
    earlier: Option<&Trajectory>,
) -> Option<Candidate<'a>> {
    let (mission, effort) = (solver.mission, usize::from(solver.is_hop));
    let (mut best, mut next): (Option<Candidate>, _) = (None, Some(guess));
    let last_iteration = solver.iterations + CREEPING_ROUNDS * ITERATIONS[0];
    let mut added: Vec<Vec<f64>> = vec![Vec::new(); mission.legs.len()];
    for _ in 0..ROUNDS[effort] {
        let earlier = best.as_ref().map(|best| &best.trajectory).or(earlier);
        let Some(mut attempt) =
            next.take().and_then(|guess| solver.start(guess, earlier, ITERATIONS[effort]))
        else {
            break;
        };
        solver.polish(&mut attempt);
        attempt.outcome.cut_short = false;
        let multipliers = solver.multipliers(&mut attempt);
        if attempt.revisit().is_none() {
            break;
        }
        let (primers, trajectory) = (
            attempt.problem.primers(&multipliers),
            without_idle_burns(&attempt.problem.trajectory()),
        );

        next = Guess::following(mission, &trajectory);
        let has_merged = next.as_mut().is_some_and(|guess| guess.merge_burns(SAME_TIME));
        let peaks: Vec<Vec<f64>> = primers.iter().map(|primer| peaks(primer)).collect();
        let has_added = next.as_mut().is_some_and(|guess| guess.add_idle_burns(mission, &peaks));
        let outcome = &mut attempt.outcome;
        let gain = best.as_ref().map_or(1.0, |best| best.objective() - outcome.objective);
        // Where legs are ballistic the multipliers are not unique. Each idle burn holds the primer
        // vector down at its own time, so those that gained nothing stay for the next round.
        let is_degenerate = outcome.converged && gain < EQUAL;
        for (added, peaks) in added.iter_mut().zip(&peaks) {
            added.retain(|share| is_degenerate && !peaks.contains(share));
        }
        if let Some(guess) = &mut next {
            guess.add_idle_burns(mission, &added);
        }
        added.iter_mut().zip(peaks).for_each(|(added, peaks)| added.extend(peaks));
        outcome.converged &= !has_merged && !has_added;

        let is_feasible = outcome.violation < FEASIBLE;
        if let Some(beaten) = best.take_if(|_| is_feasible && gain > -EQUAL) {
            outcome.history.splice(..0, beaten.attempt.outcome.history);
        }
        let has_stalled = !has_merged && !is_degenerate && gain < EQUAL;
        let is_done =
            outcome.converged || !is_feasible || has_stalled || solver.iterations > last_iteration;
        best.get_or_insert(Candidate { attempt, trajectory, primers });
        if is_done {
            break;
        }
    }
    best
}

pub fn length(primer: &Primer) -> f64 {
    Vec3::from(primer.vector).norm()
}

/// The local maxima at which a leg's primer vector is too long, as shares of the time that it spans.
/// The highest comes first.
fn peaks(primer: &[Primer]) -> Vec<f64> {
    let at = |index: usize| primer.get(index).map_or(0.0, length);
    let is_peak =
        |&k: &usize| at(k) > LONGEST_PRIMER.max(at(k.wrapping_sub(1))) && at(k) >= at(k + 1);
    let since_start = |k: usize| primer[k].jd_tdb - primer[0].jd_tdb;
    let mut peaks: Vec<usize> = (0..primer.len()).filter(is_peak).collect();
    sort_by_number(&mut peaks, |&k| -at(k));
    peaks.into_iter().map(|k| since_start(k) / since_start(primer.len() - 1)).collect()
}
