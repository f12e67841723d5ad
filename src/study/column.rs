//! One mission optimized for one departure and many arrivals.
//!
//! A few anchors are solved from nothing, close enough together that no revolution count can win
//! between two of them and at neither. Each gap is then halved again and again, and the cell in the
//! middle starts from a blend of those at its ends. Where there are rival optima a neighbour can
//! mislead, so the middle is also solved from nothing, until a gap is reached in which every start
//! agrees.

use std::f64::consts::TAU;

use crate::astro::DAY_S;
use crate::mission::{CheckedMission, DatedLeg};
use crate::solve::{Trial, attempt};
use crate::trajectory::Trajectory;
use crate::verify::Flight;

/// The most turns of the target, and the most cells, from one anchor to the next. Closer
/// anchors miss fewer rival optima, and each is a solve from nothing.
const ANCHOR_TURNS: f64 = 0.25;
const ANCHOR_CELLS: usize = 16;
/// A finer grid has no more rival optima, so in a longer column the gaps grow to keep to this count.
const FEWEST_GAPS: usize = 4;
/// The widest gap in which the neighbours alone are trusted. A wider one is faster, and more
/// often keeps the lesser of two optima.
const TRUSTED_TURNS: f64 = 0.1;
/// The mismatch of a failed attempt falls by less than this for each turn of the target. A
/// lower figure skips more hopeless gaps, and may skip one in which something flies.
const STEEPEST_RECOVERY: f64 = 3.0;

/// Two masses that differ by less than this share belong to the same optimum.
const AGREEMENT: f64 = 1e-5;

/// A trajectory that passed its check.
#[derive(Debug, Clone, Copy)]
pub struct Cell {
    pub final_mass_kg: f64,
    #[cfg_attr(
        not(feature = "wasm-compare"),
        expect(dead_code, reason = "only the page plots it")
    )]
    pub delta_v_km_s: f64,
}

impl Cell {
    pub fn of(flight: &Flight) -> Self {
        Self { final_mass_kg: flight.final_mass_kg, delta_v_km_s: flight.delta_v_km_s }
    }
}

/// A cell is empty if no trajectory was found, or if its dates make no mission.
pub fn column(template: &CheckedMission, depart_jd: f64, arrivals_jd: &[f64]) -> Vec<Option<Cell>> {
    let dated = |(row, &jd): (usize, &f64)| Some((row, template.on_dates([depart_jd, jd]).ok()?));
    let missions: Vec<(usize, CheckedMission)> =
        arrivals_jd.iter().enumerate().filter_map(dated).collect();
    let mut cells = vec![None; arrivals_jd.len()];
    let Some((row, first)) = missions.first() else { return cells };
    let mut low = attempt(first, &[]);
    cells[*row] = cell(&low);
    let (mut rest, widest) = (missions.as_slice(), ANCHOR_CELLS.max(missions.len() / FEWEST_GAPS));
    while let [(_, anchor), later @ ..] = rest
        && !later.is_empty()
    {
        let is_near = |(_, mission): &&(usize, CheckedMission)| {
            turns_between(anchor, mission) <= ANCHOR_TURNS
        };
        let reach = later.iter().take(widest).take_while(is_near).count().max(1);
        let (row, mission) = &rest[reach];
        let high = attempt(mission, &[]);
        cells[*row] = cell(&high);
        fill(&rest[..=reach], [&low, &high], 1, &mut cells);
        (low, rest) = (high, &rest[reach..]);
    }
    cells
}

/// Fills the cells between the first and the last of `missions`, which gave `ends`. `agreements_due` counts the
/// halvings at which every start must yet agree before the neighbours are trusted.
fn fill(
    missions: &[(usize, CheckedMission)],
    ends: [&Trial; 2],
    agreements_due: u8,
    cells: &mut [Option<Cell>],
) {
    let [(_, first), _, .., (_, last)] = missions else { return };
    let flown: Vec<&Trial> = ends.into_iter().filter(|end| end.status.flies()).collect();
    let shortfall = |end: &&Trial| end.history.last().map_or(0.0, |last| last.mismatch);
    let recovery = STEEPEST_RECOVERY * turns_between(first, last);
    if flown.is_empty() && ends.iter().map(shortfall).sum::<f64>() > recovery {
        return;
    }
    let middle = missions.len() / 2;
    let (row, mission) = &missions[middle];
    let near: Vec<&Trajectory> = flown.iter().map(|end| &end.trajectory).collect();
    let (trial, agreements_due) =
        if agreements_due > 0 || turns_between(first, last) > TRUSTED_TURNS {
            let (best, doubt) = from_every_start(mission, &near);
            (best, if doubt { 2 } else { agreements_due.saturating_sub(1) })
        } else {
            let share = middle as f64 / (missions.len() - 1) as f64;
            let blend = if let [low, high] = near[..] { low.blended(high, share) } else { None };
            (attempt(mission, &Vec::from_iter(blend.as_ref().or(near.last().copied()))), 0)
        };
    cells[*row] = cell(&trial);
    fill(&missions[..=middle], [ends[0], &trial], agreements_due, cells);
    fill(&missions[middle..], [&trial, ends[1]], agreements_due, cells);
}

/// The best of a cold start and one from each neighbour, and whether there is still cause for doubt.
fn from_every_start(mission: &CheckedMission, near: &[&Trajectory]) -> (Trial, bool) {
    let mass = |trial: &Trial| cell(trial).map_or(0.0, |cell| cell.final_mass_kg);
    let (mut best, mut doubt) = (attempt(mission, &[]), near.len() < 2);
    for warm in near.iter().map(|leg| attempt(mission, &[leg])) {
        doubt |= (mass(&warm) - mass(&best)).abs() >= AGREEMENT * mass(&best);
        if mass(&warm) > mass(&best) {
            best = warm;
        }
    }
    (best, doubt)
}

fn cell(trial: &Trial) -> Option<Cell> {
    trial.status.flies().then(|| Cell::of(&trial.flight))
}

/// How much further round the centre the target gets between two arrivals, or the flight could.
fn turns_between(a: &CheckedMission, b: &CheckedMission) -> f64 {
    let (a, b) = (&a.guessed_leg(0), &b.guessed_leg(0));
    let angular_rate =
        |leg: &DatedLeg| leg.end.body.angular_momentum().norm() / leg.end.body.r.norm_squared();
    let seconds = (b.flight_days() - a.flight_days()).abs() * DAY_S;
    let of_flight = (b.natural_turns()[1] - a.natural_turns()[1]).abs();
    of_flight.max(angular_rate(a).max(angular_rate(b)) * seconds / TAU)
}
