//! The starts that the tour search offers to a solve and to a hop, and how much work it gets.

use fastrand::Rng;

use super::guess;
use super::variables::scales;
use crate::mission::CheckedMission;
use crate::order::sort_by_number;
use crate::spacecraft::Span;
use crate::tour::{self, Start, TourSearch};
use crate::trajectory::Trajectory;

/// A tour contends if it costs at most this share more than the best, and this share of the orbital
/// speed more again. That is about what further burns have been seen to save.
const MARGIN: [f64; 2] = [0.25, 0.004];
/// The multipliers that a solve tries, where a mission needs one.
const MULTIPLIERS: [f64; 3] = [1.0, 0.3, 3.0];
/// Where the dates have much room, several short searches find more than a long one. Each gets this
/// share of the work.
const RUNS: usize = 3;
const RUN_WORK: f64 = 0.4;
/// Room for a date, as a share of its legs, below which its guess is worth a solve of its own.
const NARROW: f64 = 0.75;

/// The most promising first, and how many of them contend for the best.
pub fn for_a_solve(mission: &CheckedMission, work: f64) -> (Vec<Trajectory>, usize) {
    if !tour::applies_to(mission) {
        return (Vec::new(), 0);
    }
    let scales = scales(mission);
    let tried = &MULTIPLIERS[..if tour::needs_multiplier(mission) { MULTIPLIERS.len() } else { 1 }];
    let is_wide = guess::draws_dates(mission) && mission.legs.len() > 1;
    let runs = if is_wide && tried.len() == 1 { RUNS } else { 1 };
    let work = if runs * tried.len() > 1 { work * RUN_WORK } else { work };
    let random = &mut Rng::with_seed(mission.solver.seed);
    let (mut contending, mut others) = (Vec::new(), Vec::new());
    for &multiplier in tried {
        let search = TourSearch { mission, scales, work, multiplier };
        let mut starts: Vec<Start> = (0..runs).flat_map(|_| search.run(None, random)).collect();
        sort_by_number(&mut starts, |start| start.cost);
        starts.dedup_by(|later, earlier| later.repeats(earlier));
        let count = contenders(&starts);
        for (rank, start) in starts.into_iter().enumerate() {
            if rank < count { &mut contending } else { &mut others }.push((rank, start.trajectory));
        }
    }
    for list in [&mut contending, &mut others] {
        sort_by_number(list, |(rank, _)| *rank as f64);
    }
    let count = contending.len();
    (contending.into_iter().chain(others).map(|(_, trajectory)| trajectory).collect(), count)
}

/// The contenders of a fresh search, or those that basin hopping finds to be cheaper than `from`.
pub fn for_a_hop(
    mission: &CheckedMission,
    from: Option<&Trajectory>,
    work: f64,
    random: &mut Rng,
) -> Vec<Trajectory> {
    let scales = scales(mission);
    let mut factor = |octaves: f64| (octaves * (2.0 * random.f64() - 1.0)).exp2();
    let (work, multiplier) = (work * factor(1.0), factor(2.0));
    let mut starts = TourSearch { mission, scales, work, multiplier }.run(from, random);
    starts.truncate(contenders(&starts));
    starts.into_iter().map(|start| start.trajectory).collect()
}

fn contenders(starts: &[Start]) -> usize {
    let limit =
        starts.first().map_or(0.0, |best| best.cost + MARGIN[0] * best.cost.abs() + MARGIN[1]);
    starts.partition_point(|start| start.cost <= limit)
}

/// The mission with its dates fixed at their guesses, if the user chose those or left little room
/// about them. Freeing the dates of its optimum can only improve it.
pub fn on_guessed_dates(mission: &CheckedMission) -> Option<CheckedMission> {
    let is_narrow = |leg: usize| {
        let [from, to] = [leg, leg + 1].map(|node| mission.nodes[node].date);
        let days = (to.guess - from.guess).max(mission.usual_days(leg, from.guess));
        (from.max - from.min).max(to.max - to.min) < NARROW * days
    };
    let is_chosen = mission.has_guessed_dates || (0..mission.legs.len()).all(is_narrow);
    (mission.legs.len() > 1 && mission.has_free_dates() && is_chosen).then(|| {
        let mut fixed = mission.clone();
        for node in &mut fixed.nodes {
            (node.date, node.stay_days) =
                (Span::fixed(node.date.guess), Span::fixed(node.stay_days.guess));
        }
        fixed.has_guessed_dates = true;
        fixed
    })
}

/// A tour by low thrust, without the revolutions that it states. Trying other counts makes other starts,
/// and one of those may lead to a better optimum with the stated ones.
pub fn without_counts(mission: &CheckedMission) -> Option<CheckedMission> {
    let has_counts = mission.legs.iter().any(|leg| leg.revolutions.is_some());
    (has_counts && mission.legs.len() > 1 && !mission.is_impulsive()).then(|| {
        let mut free = mission.clone();
        free.legs.iter_mut().for_each(|leg| leg.revolutions = None);
        free
    })
}

/// The mission of one leg, with a flight's dates as its guesses.
pub fn guessing(mission: &CheckedMission, flight: &Trajectory) -> CheckedMission {
    let mut guessed = mission.clone();
    for (node, jd) in guessed.nodes.iter_mut().zip(flight.legs[0].dates) {
        node.date.guess = node.date.nearest(jd);
    }
    guessed.has_guessed_dates = true;
    guessed
}
