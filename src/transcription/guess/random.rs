//! The guesses of monotonic basin hopping: drawn from nothing, or a perturbation of a flight with
//! the Pareto steps and the time hop of Englander and Englander (2014).

use fastrand::Rng;

use super::following::moved_ends;
use super::{Guess, drawn_dates, lambert_tour, spiral};
use crate::astro::Vec3;
use crate::constraints::nodes::flight_time::FlightTime;
use crate::legs::LegGuess;
use crate::mission::{CheckedMission, Node};
use crate::spacecraft::{Propulsion, Span};

/// Englander and Englander's. The steps have a mean but no variance: most are small, a few huge.
const PARETO_ALPHA: f64 = 1.4;
/// The scale of a step: of a time as a share of its leg, and of anything else as a share of its size.
/// Larger steps leave a basin more often, and converge less often.
const TIME_STEP: f64 = 0.02;
const STEP: f64 = 0.03;
/// The chances, in one hop, that some time moves by a synodic period, and that some leg's revolutions change.
/// More explores more families of flights, and refines each one less.
const TIME_HOP: f64 = 0.6;
const TURN_HOP: f64 = 0.3;

/// Two-sided, with a median size of 0.64.
fn pareto(random: &mut Rng) -> f64 {
    let size = (1.0 - random.f64()).powf(-PARETO_ALPHA.recip()) - 1.0;
    if random.bool() { size } else { -size }
}

fn pareto_step(random: &mut Rng) -> Vec3 {
    Vec3::from_fn(|_, _| (STEP * pareto(random)).clamp(-1.0, 1.0))
}

impl Guess {
    pub fn drawn(mission: &CheckedMission, random: &mut Rng) -> Option<Self> {
        let stretch = (3.0 * random.f64() - 1.0).exp2();
        let dates = within_bounds(mission, &drawn_dates(mission, [random.f64(), stretch], random));
        let has_points = mission.nodes.iter().any(Node::is_free_point);
        let share_of_arcs = match mission.spacecraft.propulsion {
            _ if has_points => 1.0,
            Propulsion::Impulsive => 0.8,
            _ if dates.len() > 1 => 0.2,
            _ => 0.0,
        };
        let legs = if random.f64() < share_of_arcs {
            let mut narrow = mission.clone();
            narrow.nodes[0].date = Span::fixed(dates[0][0]);
            narrow.has_guessed_dates = false;
            random.choice(lambert_tour::tours(&narrow, true))?
        } else {
            let leg = |(index, dates): (usize, &[f64; 2])| {
                let mut leg = spiral(mission, index, *dates)?;
                let [fewest, _, most] = leg.dated(mission, index).natural_turns();
                leg.turns += (random.f64() - 0.5) * 0.5 * (most - fewest);
                Some(leg)
            };
            dates.iter().enumerate().map(leg).collect::<Option<_>>()?
        };
        let mut guess = Self::of_legs(mission, legs);
        guess.mass_kg *= (-2.0 * random.f64().powi(3)).exp2();
        Some(guess)
    }

    /// Every variable takes a Pareto step, and a time or a revolution count may jump.
    pub fn hopped(
        &self,
        mission: &CheckedMission,
        may_jump: bool,
        random: &mut Rng,
    ) -> Option<Self> {
        let count = self.legs.len();
        let mut times: Vec<f64> = self.legs.iter().flat_map(|leg| leg.dates).collect();
        let is_free = |index: usize| {
            let node = &mission.nodes[index.div_ceil(2)];
            if index > 0 && index.is_multiple_of(2) {
                node.stay_days.is_free()
            } else {
                node.date.is_free()
            }
        };
        let hopping_time = random
            .choice((0..2 * count).filter(|index| is_free(*index)).collect::<Vec<_>>())
            .filter(|_| may_jump && random.f64() < TIME_HOP);
        for index in 0..2 * count {
            let (leg, [leaves, arrives]) = (index / 2, self.legs[index / 2].dates);
            let mut days = TIME_STEP * (arrives - leaves) * pareto(random);
            if hopping_time == Some(index) {
                days += period_days(mission, leg, leaves, random)
                    * if random.bool() { 1.0 } else { -1.0 };
            }
            // Either the later dates follow, or the next time gives up what this one gains.
            let moved = if random.bool() { 2 * count } else { index + 1 };
            times[index..moved].iter_mut().for_each(|jd| *jd += days);
        }
        let dates = within_bounds(mission, times.as_chunks().0);
        let hopping_leg =
            Some(random.usize(..count)).filter(|_| may_jump && random.f64() < TURN_HOP);

        let mut hopped = self.clone();
        for (index, (leg, dates)) in hopped.legs.iter_mut().zip(dates).enumerate() {
            (dates[1] > dates[0]).then_some(())?;
            leg.is_flown = false;
            let before = std::mem::replace(&mut leg.dates, dates);
            leg.turns *= (dates[1] - dates[0]) / (before[1] - before[0]);
            if hopping_leg == Some(index) {
                leg.turns += if random.bool() { 1.0 } else { -1.0 };
            }
            for (side, end) in leg.ends.iter_mut().enumerate() {
                let body = mission.nodes[index + side].state(mission.ephemeris, before[side]);
                end.v += pareto_step(random)
                    * body.map_or(0.1 * end.v.norm(), |body| (end.v - body.v).norm());
            }
            leg.ends = moved_ends(mission, index, leg, before);
            let is_afresh = (hopping_leg == Some(index)
                || hopping_time.is_some_and(|time| time / 2 == index))
                && random.bool();
            let size = leg.throttles.iter().map(|both| both[0].norm()).fold(0.0, f64::max);
            for both in &mut leg.throttles {
                let step = size * pareto_step(random);
                *both = both.map(|throttle| throttle + step);
            }
            if is_afresh && mission.spacecraft.propulsion != Propulsion::Impulsive {
                *leg = super::shapes::steered(
                    mission,
                    index,
                    LegGuess::coasting(dates, leg.ends, leg.turns),
                );
            }
        }
        let scales = pareto_step(random).map(f64::exp);
        hopped.mass_kg *= scales.x;
        (hopped.sizing.power_kw, hopped.sizing.isp_s) =
            (self.sizing.power_kw * scales.y, self.sizing.isp_s * scales.z);
        Some(hopped)
    }
}

/// The synodic period of a leg's two bodies. Between like or eccentric orbits that says little, so
/// half the time it is the period of one of them.
fn period_days(mission: &CheckedMission, leg: usize, jd: f64, random: &mut Rng) -> f64 {
    let rates = [leg, leg + 1].map(|index| {
        mission.nodes[index]
            .body()
            .map_or(mission.usual_days(leg, jd), |body| body.mean_orbit(jd).period_days)
            .recip()
    });
    let apart = (rates[0] - rates[1]).abs();
    if apart > 1e-3 * rates[0] && random.bool() { apart } else { rates[random.usize(..2)] }.recip()
}

/// The nearest dates, roughly, that keep their bounds, their order and the limits on the flight time.
fn within_bounds(mission: &CheckedMission, wanted: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut dates = wanted.to_vec();
    for FlightTime { nodes: [from, to], days: [least, most] } in mission.flight_times() {
        let (first, taken) = (dates[from][0], dates[to - 1][1] - dates[from][0]);
        let scale = taken.clamp(least, most) / taken;
        for jd in dates[from..].as_flattened_mut().iter_mut().filter(|_| taken > 0.0) {
            *jd += (*jd - first).min(taken) * (scale - 1.0);
        }
    }
    let mut arrived = mission.nodes[0].date.nearest(dates[0][0]);
    for (leg, dates) in dates.iter_mut().enumerate() {
        let leaves = arrived + mission.nodes[leg].stay_days.nearest(dates[0] - arrived);
        let shortest = mission.least_days(leg) + 0.1 * mission.usual_days(leg, leaves);
        arrived = mission.nodes[leg + 1].date.nearest(dates[1].max(leaves + shortest));
        *dates = [leaves, arrived];
    }
    dates
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_steps_follow_paretos_law_on_both_sides() {
        let mut random = Rng::with_seed(1);
        let steps: Vec<f64> = (0..200_000).map(|_| pareto(&mut random)).collect();
        for size in [-30.0, -1.0, 0.3, 9.0_f64] {
            let beyond = steps.iter().filter(|step| *step / size > 1.0).count() as f64 / 2e5;
            assert!((beyond / (0.5 * (1.0 + size.abs()).powf(-1.4)) - 1.0).abs() < 0.1, "{size}");
        }
    }
}
