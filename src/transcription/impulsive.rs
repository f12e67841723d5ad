//! The many-impulse optimum of a mission: its starts, and the choice among what they lead to.
//!
//! A start is a tour, a Lambert arc, or a grid of burns at fixed times that the optimizer has thinned out.

use super::attempt::{Attempt, FEASIBLE, LocalSolver};
use super::guess::{self, Guess, two_body};
use super::multistart::Multistart;
use super::refinement::{
    Candidate, gather, length, refine, settle, settle_flight, without_idle_burns,
};
use super::tours;
use crate::legs::BurnTimes;
use crate::mission::CheckedMission;
use crate::optimize::Method;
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
/// The share of the usual work that a search gets once the guessed dates have had their own. Its
/// refinement gets the square of it, since most of the tours then lead to the same optimum.
const WORK_AFTER_FIXED: f64 = 0.5;
/// A flight that was not optimized must save this share of the orbital speed, to be preferred.
const BETTER: f64 = 1e-5;
/// A grid has only to show where the burns belong, which it does long before it converges.
const GRID_ITERATIONS: usize = 150;
/// With no limit on its thrust, a lone leg can gain nearly a whole turn by diving toward the centre.
const TURN_MARGIN: f64 = 0.9;
/// The share of a grid that must burn when its burns are limited. Less differs little from a grid
/// with no limit, and more may not reach the target.
const SPREAD: f64 = 0.15;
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
        let work = if fixed.is_some() { WORK_AFTER_FIXED } else { 1.0 };
        let (tours, contenders) = tours::for_a_solve(mission, work);
        candidates.extend(fixed.and_then(|flight| settle_flight(&mut solver, flight)));
        let last_iteration = solver.iterations
            + (work * work * TOUR_ITERATIONS as f64) as usize / mission.legs.len();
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

/// The best candidate that passes the check, or else the nearest miss. If the very best fails it, one of
/// the `flights` may be better as it stands.
fn choose(
    solver: &LocalSolver,
    mut candidates: Vec<Candidate>,
    flights: Vec<Trajectory>,
) -> Option<Optimized> {
    candidates.sort_by(|a, b| a.rank().partial_cmp(&b.rank()).unwrap_or(std::cmp::Ordering::Equal));
    // The model does not know the central body's surface, so the best may pass through it.
    let cost = |trajectory: &Trajectory| {
        let flight = Flight::checked(solver.mission, trajectory);
        flight
            .faults
            .is_empty()
            .then(|| solver.mission.objective.cost(&flight.state, &solver.scales))
    };
    let best = candidates
        .iter()
        .enumerate()
        .find_map(|(rank, found)| Some((rank, cost(&found.trajectory)?)));
    let mut to_beat = best.map_or(f64::INFINITY, |(_, cost)| cost - BETTER);
    let mut as_it_stands = None;
    for flight in flights.into_iter().filter(|_| best.is_none_or(|(rank, _)| rank > 0)) {
        if let Some(cost) = cost(&flight).filter(|cost| *cost < to_beat) {
            (to_beat, as_it_stands) = (cost, Some(Optimized::untouched(flight)));
        }
    }
    as_it_stands
        .or_else(|| report(solver, candidates.into_iter().nth(best.map_or(0, |(rank, _)| rank))?))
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
