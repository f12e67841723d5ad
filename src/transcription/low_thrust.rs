//! The optimum of a mission with low thrust: which starts it gets, and what follows if they stall.

use fastrand::Rng;

use super::attempt::LocalSolver;
use super::guess::{self, Guess};
use super::multistart::{MAX_WALKED_LEGS, Multistart};
use super::tours;
use crate::edition::IS_WHOLE;
use crate::mission::{CheckedMission, GuessName, Node};
use crate::spacecraft::Propulsion;
use crate::trajectory::{Optimized, Trajectory};

/// A sail that has turned edge-on has no gradient to turn back by, so one that stalls gets this many
/// random starts. Each costs a whole solve, and a third seldom helps.
const SAIL_RETRIES: u64 = 2;
/// The tours that get a trial, with their burns spread out. Burns only roughly stand for low thrust,
/// so the best tour need not lead to the best flight.
const TOURS: usize = 12;
/// The work of the tour search, for a lone leg and for several.
const TOUR_WORK: [f64; 2] = [0.2, 0.7];

/// `related` is the optimum of the same mission on its guessed dates, or without its stated revolutions.
pub fn optimize(
    solver: LocalSolver,
    near: &[&Trajectory],
    related: Option<&Trajectory>,
) -> Option<Optimized> {
    let mission = solver.mission;
    let options = &mission.solver;
    let mut multistart = Multistart::new(solver);
    near.iter().for_each(|earlier| multistart.resume(earlier));
    if !multistart.has_converged() && (near.is_empty() || !options.single_start) {
        let mut starts = cold_starts(mission);
        // The solve on fixed dates has already had the tours near them.
        let is_repeated =
            related.is_some() && mission.has_guessed_dates && mission.has_free_dates();
        let has_tours = needs_tours(mission) && !is_repeated;
        if has_tours {
            starts.extend(tour_starts(mission));
        }
        multistart.search(starts);
        if !has_tours && !multistart.has_converged() && mission.legs.len() > 1 {
            multistart.search(tour_starts(mission));
        }
        related.into_iter().for_each(|flight| multistart.resume(flight));
        if IS_WHOLE
            && guess::draws_dates(mission)
            && !options.single_start
            && !options.feasible_only
        {
            multistart.hop(&mut Rng::with_seed(options.seed));
        }
    }
    let may_retry =
        matches!(mission.spacecraft.propulsion, Propulsion::Sail { .. }) && !options.single_start;
    for retry in 1..=SAIL_RETRIES {
        if may_retry && !multistart.has_converged() {
            let mut random = mission.clone();
            (random.solver.guess, random.solver.seed) =
                (GuessName::Random, options.seed + 100 * retry);
            multistart.search(guess::cold(&random));
        }
    }
    let (mut solver, attempts) = multistart.into_ranked();
    let mut best = attempts.into_iter().next()?;
    solver.polish(&mut best);
    solver.report(best)
}

fn cold_starts(mission: &CheckedMission) -> Vec<Guess> {
    use Propulsion::{Constant, Powered, Thrusters};
    let can_spread_burns =
        matches!(mission.spacecraft.propulsion, Constant { .. } | Thrusters(_) | Powered);
    match mission.solver.guess {
        GuessName::Impulsive if can_spread_burns => {
            let burns = super::optimize(&mission.with_impulsive_engine(), &[], None).trajectory;
            Vec::from_iter(Guess::following(mission, &Trajectory::new(mission, burns.legs)))
        }
        _ => guess::cold(mission),
    }
}

/// Whether spirals and Lambert arcs are likely to miss the best flight: among many dates, among the
/// resonances of a return to the same body, or among the revolutions of many legs.
fn needs_tours(mission: &CheckedMission) -> bool {
    let is_return = |pair: &[Node]| pair[0].place == pair[1].place;
    guess::draws_dates(mission)
        || mission.legs.len() > MAX_WALKED_LEGS
        || mission.nodes.windows(2).any(is_return)
}

fn tour_starts(mission: &CheckedMission) -> Vec<Guess> {
    let options = &mission.solver;
    if options.guess != GuessName::Auto || options.single_start {
        return Vec::new();
    }
    let (tours, _) = tours::for_a_solve(mission, TOUR_WORK[usize::from(mission.legs.len() > 1)]);
    tours.iter().filter_map(|tour| Guess::following(mission, tour)).take(TOURS).collect()
}
