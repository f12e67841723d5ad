//! Where the optimizer starts.

mod ballistic;
mod following;
mod random;
mod shapes;

use super::stay;
use crate::astro::{DAY_S, State, Vec3};
use crate::mission::{CheckedMission, Place, Plan};
use crate::spacecraft::{Engine, Propulsion, Sizing};
use crate::transcription::starts::{hohmann_ends, hohmann_turns};

/// How many sets of dates are drawn, where the bounds leave much room.
const DATE_DRAWS: usize = 12;
/// Room for a date, as a share of its leg's usual time, below which one guess covers it.
const NARROW: f64 = 0.3;

#[derive(Debug, Clone)]
pub struct Guess {
    pub mass_kg: f64,
    pub sizing: Sizing<f64>,
    pub legs: Vec<LegGuess>,
    /// For the aims of an entry.
    pub entry: Option<[f64; 3]>,
}

#[derive(Debug, Clone)]
pub struct LegGuess {
    pub dates: [f64; 2],
    /// The spacecraft's states at the two ends, in km and km/s.
    pub ends: [State; 2],
    /// Roughly the angle swept about the centre.
    pub turns: f64,
    /// For each segment, the throttle in the local frame before its impulse and in the one after.
    /// Those of an engine with no limit on its thrust are in km/s.
    throttles: Vec<[Vec3; 2]>,
    /// For an impulsive engine, the shares of the leg at which its free burns fall.
    pub places: Option<Vec<f64>>,
    /// The share of the mass that is left at the end.
    pub kept: f64,
}

/// The guesses that need nothing but the mission, the likeliest first.
pub fn cold(mission: &CheckedMission) -> Vec<Guess> {
    let given: Vec<[f64; 2]> = (0..mission.legs.len())
        .map(|leg| {
            [
                mission.nodes[leg].date.guess + mission.nodes[leg].stay_days.guess,
                mission.nodes[leg + 1].date.guess,
            ]
        })
        .collect();
    let has_room = |(index, stop): (usize, &crate::mission::Node)| {
        stop.date.max - stop.date.min
            > NARROW * mission.usual_days(index.saturating_sub(1), stop.date.guess)
    };
    let roams = !mission.has_guessed_dates && mission.nodes.iter().enumerate().any(has_room);
    let mut random = fastrand::Rng::with_seed(mission.solver.seed);
    let drawn: Vec<_> = (0..if roams { DATE_DRAWS } else { 0 })
        .map(|draw| {
            drawn_dates(mission, [(draw as f64 + 0.5) / DATE_DRAWS as f64, 1.0], &mut random)
        })
        .collect();

    let is_impulsive = mission.spacecraft.propulsion == Propulsion::Impulsive;
    let has_points = mission.nodes.iter().any(|stop| stop.place == Place::Free);
    let spirals = std::iter::once(&given)
        .chain(&drawn)
        .filter(|_| !has_points)
        .flat_map(|dates| stay::cleared(mission, dates))
        .filter_map(|dates| {
            dates
                .iter()
                .enumerate()
                .map(|(leg, dates)| LegGuess::spiral(mission, leg, *dates))
                .collect()
        });
    // A lone leg of low thrust has no use for an arc that it cannot fly.
    let arcs = if is_impulsive || given.len() > 1 || roams {
        ballistic::tours(mission, roams)
    } else {
        Vec::new()
    };
    spirals.chain(arcs).map(|legs| Guess::of_legs(mission, legs)).collect()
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
            leaves + usual * (2.0 * random.f64() - 0.6).exp2(),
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
            entry: None,
        }
    }

    /// The same, with one leg going another number of times round.
    pub fn with_turns(&self, mission: &CheckedMission, leg: usize, turns: f64) -> Self {
        let mut other = self.clone();
        let plain = LegGuess::spiral(mission, leg, self.legs[leg].dates)
            .unwrap_or_else(|| self.legs[leg].clone());
        other.legs[leg] = shapes::steered(mission, leg, LegGuess { turns, ..plain });
        other
    }
}

impl LegGuess {
    fn coasting(dates: [f64; 2], ends: [State; 2], turns: f64) -> Self {
        Self { dates, ends, turns, throttles: Vec::new(), places: None, kept: 1.0 }
    }

    /// No thrust, and at each end the velocity nearest to that of a Hohmann transfer.
    fn spiral(mission: &CheckedMission, leg: usize, dates: [f64; 2]) -> Option<Self> {
        let body = |side: usize| mission.nodes[leg + side].state(mission.ephemeris, dates[side]);
        let plan = mission.plan([leg, leg + 1], dates, [body(0)?, body(1)?]);
        (dates[1] > dates[0]).then(|| Self {
            kept: plan.leg_mass_kg() / plan.mass_kg,
            ..Self::coasting(dates, hohmann_ends(&plan), likeliest_turns(&plan))
        })
    }

    /// The leg on these dates. A free point counts as a body.
    pub fn plan(&self, mission: &CheckedMission, leg: usize) -> Plan {
        let body = |side: usize| {
            mission.nodes[leg + side]
                .state(mission.ephemeris, self.dates[side])
                .unwrap_or(self.ends[side])
        };
        mission.plan([leg, leg + 1], self.dates, [0, 1].map(body))
    }

    /// The throttle for segment `index` of `count`. The forward half sets its local frame before
    /// the impulse, and the backward half after.
    pub fn throttle(&self, index: usize, count: usize, forward: bool) -> Vec3 {
        let place = (index as f64 + 0.5) / count as f64 * self.throttles.len() as f64;
        self.throttles
            .get(place as usize)
            .map_or_else(Vec3::zeros, |both| both[usize::from(!forward)])
    }
}

/// The share of the flight for which the engine must run to spiral from one orbit to the other.
fn spiral_duty(plan: &Plan) -> f64 {
    let [from, to] =
        [&plan.start, &plan.end].map(|end| (plan.centre.mu_km3_s2 / end.body.r.norm()).sqrt());
    let Engine::Constant(thruster) = plan.engine else { return 0.0 };
    (thruster.burn_s(plan.leg_mass_kg(), (from - to).abs()) / (plan.flight_days() * DAY_S)).min(1.0)
}

/// The turns of a steady spiral for as long as the engine needs to fly one, and of Hohmann's
/// ellipse for the rest of the time.
fn likeliest_turns(plan: &Plan) -> f64 {
    let hohmann = hohmann_turns(plan);
    hohmann + spiral_duty(plan) * (plan.natural_turns()[1] - hohmann)
}
