//! Initial guesses: spirals, chains of Lambert arcs, earlier flights, and random ones.

mod burns;
mod following;
mod lambert_tour;
mod orbit;
mod random;
mod shapes;
pub mod two_body;

use two_body::{hohmann_ends, hohmann_turns};

use super::stay;
use crate::astro::DAY_S;
use crate::legs::LegGuess;
use crate::mission::{CheckedMission, DatedLeg, Node};
use crate::spacecraft::Sizing;

/// How many sets of dates are drawn, where the bounds leave much room. Each costs a trial, and covers
/// its own part of the launch window.
const DATE_DRAWS: usize = 12;
/// Room for a date, as a share of its leg's usual time, below which one guess covers it. More saves
/// the draws, and risks a second optimum in the window.
const NARROW: f64 = 0.3;

#[derive(Debug, Clone)]
pub struct Guess {
    pub mass_kg: f64,
    pub sizing: Sizing<f64>,
    pub legs: Vec<LegGuess>,
    pub entry_point: Option<[f64; 3]>,
}

/// The guesses that need nothing but the mission, the likeliest first.
pub fn cold(mission: &CheckedMission) -> Vec<Guess> {
    let given: Vec<_> = (0..mission.legs.len()).map(|leg| mission.guessed_dates(leg)).collect();
    let draws_dates = draws_dates(mission);
    let mut random = fastrand::Rng::with_seed(mission.solver.seed);
    let drawn: Vec<_> = (0..if draws_dates { DATE_DRAWS } else { 0 })
        .map(|draw| {
            drawn_dates(mission, [(draw as f64 + 0.5) / DATE_DRAWS as f64, 1.0], &mut random)
        })
        .collect();

    let has_points = mission.nodes.iter().any(Node::is_free_point);
    let spirals = std::iter::once(&given)
        .chain(&drawn)
        .filter(|_| !has_points)
        .flat_map(|dates| stay::cleared(mission, dates))
        .filter_map(|dates| {
            dates.iter().enumerate().map(|(leg, dates)| spiral(mission, leg, *dates)).collect()
        })
        .enumerate()
        .flat_map(
            |(rank, legs)| {
                if rank == 0 { orbit::with_other_ends(mission, legs) } else { vec![legs] }
            },
        );
    // A lone leg of low thrust has no use for an arc that it cannot fly.
    let arcs = if mission.is_impulsive() || given.len() > 1 || draws_dates {
        lambert_tour::tours(mission, draws_dates)
    } else {
        Vec::new()
    };
    spirals.chain(arcs).map(|legs| Guess::of_legs(mission, legs)).collect()
}

/// Whether the dates have much room, and the user has not guessed them.
pub fn draws_dates(mission: &CheckedMission) -> bool {
    let has_room = |(index, node): (usize, &Node)| {
        node.date.max - node.date.min
            > NARROW * mission.usual_days(index.saturating_sub(1), node.date.guess)
    };
    !mission.has_guessed_dates && mission.nodes.iter().enumerate().any(has_room)
}

/// A launch at some share of its window, and flights of about `stretch` times the usual length.
fn drawn_dates(
    mission: &CheckedMission,
    [share, stretch]: [f64; 2],
    random: &mut fastrand::Rng,
) -> Vec<[f64; 2]> {
    let first = &mission.nodes[0].date;
    let mut jd = first.min + (first.max - first.min) * share;
    let leg = |leg: usize| {
        let (stay, next, usual) = (
            &mission.nodes[leg].stay_days,
            &mission.nodes[leg + 1].date,
            stretch * mission.usual_days(leg, jd),
        );
        let leaves = jd
            + stay.min
            + random.f64()
                * (stay.max - stay.min).min(2.0 * usual).min(0.5 * (next.max - jd - stay.min));
        let (earliest, wanted) = (
            next.min.max(leaves + mission.least_days(leg)),
            leaves + mission.legs[leg].nearest_days(usual * (2.0 * random.f64() - 0.6).exp2()),
        );
        jd = if (earliest..=next.max).contains(&wanted) {
            wanted
        } else {
            next.max - (next.max - earliest) * random.f64().powi(2)
        };
        [leaves, jd]
    };
    (0..mission.legs.len()).map(leg).collect()
}

impl Guess {
    fn of_legs(mission: &CheckedMission, legs: Vec<LegGuess>) -> Self {
        let legs = legs
            .into_iter()
            .enumerate()
            .map(|(index, leg)| shapes::steered(mission, index, leg))
            .collect();
        Self {
            mass_kg: mission.spacecraft.mass_kg.guess,
            sizing: mission.spacecraft.guessed_sizing(),
            legs,
            entry_point: None,
        }
    }

    /// The same, with one leg going another number of times round.
    pub fn with_turns(&self, mission: &CheckedMission, leg: usize, turns: f64) -> Self {
        let mut other = self.clone();
        let plain =
            spiral(mission, leg, self.legs[leg].dates).unwrap_or_else(|| self.legs[leg].clone());
        other.legs[leg] =
            shapes::steered(mission, leg, LegGuess { turns, is_flown: false, ..plain });
        other
    }
}

/// No thrust, and at each end the velocity nearest to that of a Hohmann transfer.
fn spiral(mission: &CheckedMission, leg: usize, dates: [f64; 2]) -> Option<LegGuess> {
    let dated = mission.dated_leg([leg, leg + 1], dates, orbit::spiral_ends(mission, leg, dates)?);
    (dates[1] > dates[0]).then(|| LegGuess {
        mass_ratio: dated.start_mass_kg() / mission.spacecraft.mass_kg.guess,
        ..LegGuess::coasting(dates, hohmann_ends(&dated), likeliest_turns(&dated))
    })
}

/// The share of the flight for which the engine must run to spiral from one orbit to the other.
fn spiral_duty(leg: &DatedLeg) -> f64 {
    let [from, to] = [&leg.start, &leg.end].map(|end| (leg.mu_km3_s2() / end.body.r.norm()).sqrt());
    let Some(thruster) = leg.thruster() else { return 0.0 };
    (thruster.burn_s(leg.start_mass_kg(), (from - to).abs()) / (leg.flight_days() * DAY_S)).min(1.0)
}

/// The turns of a steady spiral for as long as the engine needs to fly one, and of Hohmann's
/// ellipse for the rest of the time.
fn likeliest_turns(leg: &DatedLeg) -> f64 {
    let hohmann = hohmann_turns(leg);
    hohmann + spiral_duty(leg) * (leg.natural_turns()[1] - hohmann)
}
