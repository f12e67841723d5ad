//! The many-impulse optimum of a mission, by primer vector theory (Lion and Handelsman, 1968;
//! Jezewski and Rozendaal, 1968).
//!
//! A start is a tour, a Lambert arc, or a grid of burns at fixed times that the optimizer has thinned out.
//! The times are then freed, and a burn is added wherever a leg's primer vector is longer than 1,
//! until it nowhere is.

use super::attempt::{Attempt, FEASIBLE, LocalSolver};
use super::guess::{self, Guess, two_body};
use super::multistart::Multistart;
use super::tours;
use crate::astro::Vec3;
use crate::legs::BurnTimes;
use crate::mission::{CheckedMission, Primer};
use crate::optimize::Method;
use crate::order::sort_by_number;
use crate::trajectory::{Optimized, Trajectory};
use crate::verify::Flight;

/// The Lambert arcs of a lone leg, and the grids of any mission, that are refined. Each costs a few
/// solves, and may lead to another optimum.
const LAMBERT_STARTS: usize = 2;
const GRID_STARTS: usize = 3;
/// The most tours that a solve refines, and that a hop does. A solve begins no more once its
/// iterations times its legs pass the last figure.
const TOUR_STARTS: usize = 20;
const HOP_TOUR_STARTS: usize = 3;
const TOUR_ITERATIONS: usize = 6000;
/// A grid has only to show where the burns belong, which it does long before it converges.
const GRID_ITERATIONS: usize = 150;
/// With no limit on its thrust, a lone leg can gain nearly a whole turn by diving toward the centre.
const TURN_MARGIN: f64 = 0.9;
/// The share of a grid that must burn when its burns are limited. Less differs little from a grid
/// with no limit, and more may not reach the target.
const SPREAD: f64 = 0.15;
/// The iterations of a round, and the rounds of adding burns: for a solve, and for a hop. A burn's
/// time lies in a flat valley, and each round adds a burn at every peak.
const ITERATIONS: [usize; 2] = [1500, 150];
const ROUNDS: [usize; 2] = [8, 2];
/// A primer vector no longer than this calls for no further burn. What such a burn could save is of
/// second order in the excess, and the multipliers are good to about a tenth of it.
const LONGEST_PRIMER: f64 = 1.001;
/// Burns within this share of a revolution are one. Within the second, one is tried in their place.
const SAME_TIME: f64 = 1e-4;
const NEAR_TIME: f64 = 0.05;
/// Objectives that differ by less than this, about 3 mm/s about the Sun, are equal.
const EQUAL: f64 = 1e-7;

struct Candidate<'a> {
    attempt: Attempt<'a>,
    /// Without its idle burns.
    trajectory: Trajectory,
    primers: Vec<Vec<Primer>>,
}

/// `fixed` is the optimum of the same mission on its guessed dates.
pub fn optimize(
    mut solver: LocalSolver,
    near: &[&Trajectory],
    fixed: Option<&Trajectory>,
) -> Option<Optimized> {
    let mission = solver.mission;
    let warm = |earlier: &&Trajectory| {
        settle(&mut solver, Guess::following(mission, earlier)?, Some(earlier))
    };
    let mut candidates: Vec<Candidate> = near.iter().filter_map(warm).collect();
    // Starts that are flights as they stand, in case no optimum passes the check.
    let mut flights = Vec::from_iter(fixed.cloned());
    if !candidates.iter().any(Candidate::is_optimal)
        && (near.is_empty() || !mission.solver.single_start)
    {
        let (tours, contenders) =
            tours::for_a_solve(mission, if fixed.is_some() { 0.6 } else { 1.0 });
        candidates.extend(fixed.and_then(|flight| settle_flight(&mut solver, flight)));
        let last_iteration = solver.iterations + TOUR_ITERATIONS / mission.legs.len();
        for (rank, tour) in tours.into_iter().enumerate().take(TOUR_STARTS) {
            let is_wanted = rank < contenders || !candidates.iter().any(Candidate::is_feasible);
            if !is_wanted || solver.iterations > last_iteration {
                break;
            }
            candidates.extend(settle_flight(&mut solver, &tour));
            flights.push(tour);
        }
        // A tour has one burn in each leg, and none on the way to an orbit.
        let needs_more_burns =
            mission.legs.len() == 1 || mission.orbit(mission.legs.len()).is_some();
        if needs_more_burns || !candidates.iter().any(Candidate::is_feasible) {
            solver = add_grids(solver, &mut candidates, &mut flights);
        }
    }
    choose(&solver, candidates, flights)
}

/// The best optimum that a hop's tours lead to, if it beats the incumbent's objective.
pub fn hop_to(
    mut solver: LocalSolver,
    tours: &[Trajectory],
    to_beat: Option<f64>,
) -> Option<Optimized> {
    let settled =
        tours.iter().take(HOP_TOUR_STARTS).filter_map(|tour| settle_flight(&mut solver, tour));
    let is_better = |found: &Candidate| {
        to_beat.is_none_or(|objective| found.is_feasible() && found.objective() < objective)
    };
    let candidates = settled.filter(is_better).collect();
    Some(Optimized { primers: Vec::new(), ..choose(&solver, candidates, Vec::new())? })
}

/// The best candidate that passes the check, or else the first flight that does, or else the nearest miss.
fn choose(
    solver: &LocalSolver,
    mut candidates: Vec<Candidate>,
    flights: Vec<Trajectory>,
) -> Option<Optimized> {
    candidates.sort_by(|a, b| a.rank().partial_cmp(&b.rank()).unwrap_or(std::cmp::Ordering::Equal));
    // The model does not know the central body's surface, so the best may pass through it.
    let flies =
        |trajectory: &Trajectory| Flight::checked(solver.mission, trajectory).faults.is_empty();
    match candidates.iter().position(|candidate| flies(&candidate.trajectory)) {
        Some(best) => report(solver, candidates.swap_remove(best)),
        None => match flights.into_iter().find(flies) {
            Some(flight) => Some(Optimized::untouched(flight)),
            None => report(solver, candidates.into_iter().next()?),
        },
    }
}

/// Adds the optima that grids lead to, and for a lone leg those of its Lambert arcs.
fn add_grids<'a>(
    solver: LocalSolver<'a>,
    candidates: &mut Vec<Candidate<'a>>,
    flights: &mut Vec<Trajectory>,
) -> LocalSolver<'a> {
    let mission = solver.mission;
    let guesses = match flights.first().filter(|_| mission.legs.len() == 1) {
        Some(tour) => guess::cold(&tours::guessing(mission, tour)),
        None => guess::cold(mission),
    };
    let (mut solver, mut grids) = thin_grids(solver, guesses);
    if let [_] = mission.legs[..] {
        let dates =
            grids.first().map_or(mission.guessed_dates(0), |best| best.trajectory.legs[0].dates);
        for flight in clear_lambert_flights(mission, dates) {
            candidates.extend(settle_flight(&mut solver, &flight));
            flights.push(flight);
        }
    }
    candidates.extend(grids.iter_mut().filter_map(|grid| gather(&mut solver, &mut grid.attempt)));
    candidates.extend(grids.into_iter().next());
    solver
}

/// For a hop that has beaten its incumbent.
pub fn finish_hop<'a>(mut solver: LocalSolver<'a>, mut attempt: Attempt<'a>) -> Option<Optimized> {
    let refined = match attempt.guess.legs[0].burn_times {
        BurnTimes::Grid { .. } => gather(&mut solver, &mut attempt),
        BurnTimes::Free(_) => attempt.revisit().and_then(|()| {
            let flown = attempt.problem.trajectory();
            let guess = Guess::following(solver.mission, &without_idle_burns(&flown))?;
            refine(&mut solver, guess, Some(&flown))
        }),
    };
    let unrefined = Candidate::unconverged(attempt)?;
    let best = match refined {
        Some(refined) if refined.rank() <= unrefined.rank() => refined,
        _ => unrefined,
    };
    // A search keeps many results, and the primer vector would be most of each.
    Some(Optimized { primers: Vec::new(), ..report(&solver, best)? })
}

impl<'a> Candidate<'a> {
    /// An attempt that is kept in case nothing better comes of it.
    fn unconverged(mut attempt: Attempt<'a>) -> Option<Self> {
        attempt.revisit()?;
        attempt.outcome.converged = false;
        let trajectory = without_idle_burns(&attempt.problem.trajectory());
        Some(Self {
            primers: attempt.problem.primers(&attempt.outcome.multipliers),
            attempt,
            trajectory,
        })
    }

    fn is_optimal(&self) -> bool {
        self.attempt.outcome.converged
    }

    fn is_feasible(&self) -> bool {
        !self.rank().0
    }

    fn objective(&self) -> f64 {
        self.attempt.outcome.objective
    }

    fn rank(&self) -> (bool, f64) {
        let (is_infeasible, cost) = self.attempt.rank();
        (is_infeasible, cost + if self.is_optimal() { 0.0 } else { 10.0 * EQUAL })
    }
}

fn without_idle_burns(trajectory: &Trajectory) -> Trajectory {
    let legs = trajectory.legs.iter().map(|leg| leg.without_idle_impulses()).collect();
    Trajectory { legs, multipliers: Vec::new(), ..*trajectory }
}

fn report(
    solver: &LocalSolver,
    Candidate { attempt, trajectory, primers }: Candidate,
) -> Option<Optimized> {
    let mut found = Optimized { trajectory, primers, ..solver.report(attempt)? };
    if let Some(residuals) = &mut found.residuals {
        residuals.max_primer = found.primers.iter().flatten().map(length).reduce(f64::max);
    }
    Some(found)
}

/// The cheapest Lambert arcs of a lone leg that stay above the central body's surface.
fn clear_lambert_flights(mission: &CheckedMission, dates: [f64; 2]) -> Vec<Trajectory> {
    let bodies = [0, 1]
        .map(|node| mission.nodes[node].state(mission.ephemeris, dates[node]).unwrap_or_default());
    let flights = two_body::lambert_flights(&mission.dated_leg([0, 1], dates, bodies));
    flights
        .into_iter()
        .map(|leg| Trajectory::new(mission, vec![leg]))
        .filter(|flight| {
            Flight::of(mission, flight).check.closest_approach_km > mission.centre.radius_km
        })
        .take(LAMBERT_STARTS)
        .collect()
}

/// The best few grids, in order. The best is also solved again with a limit on its burns, which makes
/// it behave like low thrust and may lead to another optimum.
fn thin_grids(
    solver: LocalSolver<'_>,
    guesses: Vec<Guess>,
) -> (LocalSolver<'_>, Vec<Candidate<'_>>) {
    let mission = solver.mission;
    let mut multistart = Multistart::new(LocalSolver { method: Method::ConicSqp, ..solver });
    multistart.final_iterations = GRID_ITERATIONS;
    if mission.legs.len() == 1 {
        multistart.turn_margins = [TURN_MARGIN; 2];
    }
    multistart.search(guesses);
    let (mut solver, attempts) = multistart.into_ranked();
    let mut grids: Vec<Candidate> =
        attempts.into_iter().take(GRID_STARTS).filter_map(Candidate::unconverged).collect();
    if let Some(best) = grids.first() {
        let mut spread = best.attempt.guess.clone();
        for (index, (leg, flown)) in spread.legs.iter_mut().zip(&best.trajectory.legs).enumerate() {
            let delta_v_km_s: f64 = flown.burns().map(|burn| burn.dv.norm()).sum();
            let largest_km_s = delta_v_km_s / (SPREAD * mission.legs[index].segments as f64);
            leg.burn_times =
                BurnTimes::Grid { largest_km_s: Some(largest_km_s).filter(|km_s| *km_s > 0.0) };
        }
        if mission.legs.len() == 1 || best.attempt.outcome.violation > FEASIBLE {
            grids.extend(
                solver.start(spread, None, GRID_ITERATIONS).and_then(Candidate::unconverged),
            );
        }
    }
    (LocalSolver { method: mission.solver.method, ..solver }, grids)
}

/// Makes one burn of each run of neighbours in a grid, and goes on from there.
fn gather<'a>(solver: &mut LocalSolver<'a>, grid: &mut Attempt) -> Option<Candidate<'a>> {
    grid.revisit()?;
    settle(solver, Guess::gathering(solver.mission, &grid.problem.trajectory())?, None)
}

fn settle_flight<'a>(solver: &mut LocalSolver<'a>, flight: &Trajectory) -> Option<Candidate<'a>> {
    settle(solver, Guess::following(solver.mission, flight)?, None)
}

/// Refines a guess. The objective hardly tells two near burns from one, so one is tried as well.
fn settle<'a>(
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
fn refine<'a>(
    solver: &mut LocalSolver<'a>,
    guess: Guess,
    earlier: Option<&Trajectory>,
) -> Option<Candidate<'a>> {
    let (mission, effort) = (solver.mission, usize::from(solver.is_hop));
    let (mut best, mut next): (Option<Candidate>, _) = (None, Some(guess));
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
        outcome.converged &= !has_merged && !has_added;

        let is_feasible = outcome.violation < FEASIBLE;
        let gain = best.as_ref().map_or(1.0, |best| best.objective() - outcome.objective);
        if let Some(beaten) = best.take_if(|_| is_feasible && gain > -EQUAL) {
            outcome.history.splice(..0, beaten.attempt.outcome.history);
        }
        let is_done = outcome.converged || !is_feasible || (!has_merged && gain < EQUAL);
        best.get_or_insert(Candidate { attempt, trajectory, primers });
        if is_done {
            break;
        }
    }
    best
}

fn length(primer: &Primer) -> f64 {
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
