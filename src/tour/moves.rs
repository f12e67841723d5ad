//! The perturbations of basin hopping. Each changes the structure of a leg or two, and keeps the rest.

use std::ops::Range;

use fastrand::Rng;

use super::Tour;
use super::draws::Encounters;
use super::leg::Leg;
use super::model::Model;
use super::refine::Refiner;
use crate::astro::Vec3;

/// The chance that a tour is crossed with another, and that a return changes its resonance.
const RESONANCE_CHANCE: f64 = 0.6;
const CROSSOVER_CHANCE: f64 = 0.2;
/// Failing that, the chances of moving burns, of mirroring legs, and of shifting dates. The other moves draw legs again.
const CHANCES: [f64; 3] = [0.15, 0.1, 0.55];
/// The chance that a leg is drawn from the Lambert arcs, and the most noise on their costs.
const LAMBERT_CHANCE: f64 = 0.4;
const LAMBERT_NOISE: f64 = 0.1;
/// A shift may pass the bounds by this share of a leg, since the optimizer brings it back.
const OVERSHOOT: f64 = 0.05;

/// `None` if the move leaves the bounds, or leads to no flight.
pub fn moved(
    refiner: &mut Refiner,
    tour: &Tour,
    others: &[Tour],
    random: &mut Rng,
) -> Option<Vec<Leg>> {
    let (model, mut legs, count) = (refiner.model, tour.legs.clone(), tour.legs.len());
    let free: Vec<usize> =
        (0..=count).filter(|&node| model.windows[node][0] < model.windows[node][1]).collect();
    let (chance, leg) = (random.f64(), random.usize(..count));
    let mut redrawn = 0..0;
    if count > 1 && random.f64() < CROSSOVER_CHANCE {
        splice(model, &mut legs, &others[random.usize(..others.len())].legs, leg, random.bool())?;
        redrawn = leg..leg + 1;
    } else if model.is_return(leg) && model.has_room(leg) && random.f64() < RESONANCE_CHANCE {
        redrawn = change_resonance(model, &mut legs, leg, random)?;
    } else if chance < CHANCES[0] {
        for leg in [leg, random.usize(..count)] {
            legs[leg].share = random.f64();
        }
    } else if chance < CHANCES[0] + CHANCES[1] {
        // The mirror image in the bodies' planes is nearly as good.
        legs[leg..=random.usize(leg..count)].iter_mut().for_each(|leg| leg.vinf.z = -leg.vinf.z);
    } else if let Some(node) = random.choice(free).filter(|_| chance > 1.0 - CHANCES[2]) {
        redrawn = shift_dates(model, &mut legs, node, random)?;
    } else {
        redrawn = leg..count.min(leg + if random.f64() < 0.3 { 2 } else { 1 });
    }
    for index in redrawn {
        legs[index] = redraw(refiner, &legs, index, random)?;
    }
    Some(legs)
}

/// Takes the legs before one leg, or those after it, from another tour. That leg must be drawn again.
fn splice(
    model: &Model,
    legs: &mut [Leg],
    others: &[Leg],
    leg: usize,
    takes_later: bool,
) -> Option<()> {
    let (taken, side) = if takes_later { (leg + 1..legs.len(), 1) } else { (0..leg, 0) };
    legs[taken.clone()].copy_from_slice(&others[taken]);
    legs[leg].dates[side] = others[leg].dates[side];
    is_in_bounds(model, legs).then_some(())
}

fn is_in_bounds(model: &Model, legs: &[Leg]) -> bool {
    legs.iter().enumerate().all(|(index, leg)| {
        let margin = OVERSHOOT * leg.time();
        let is_near =
            |value: f64, [min, max]: [f64; 2]| (min - margin..=max + margin).contains(&value);
        is_near(leg.dates[1], model.windows[index + 1])
            && is_near(leg.time(), model.durations[index])
            && (index > 0 || is_near(leg.dates[0], model.windows[0]))
    })
}

/// Moves a node's date by some periods of its body, or by a part of one. It moves alone, or with all
/// the dates to one side, or with a run of returns to the same body, which then keep their resonances.
/// Returns the legs that must be drawn again.
fn shift_dates(
    model: &Model,
    legs: &mut [Leg],
    node: usize,
    random: &mut Rng,
) -> Option<Range<usize>> {
    let (count, period, [opens, closes]) = (legs.len(), model.periods[node], model.windows[node]);
    let size = if closes - opens > period && random.bool() {
        period * (1.0 + 2.5 * random.f64().powi(2)).floor()
    } else {
        (closes - opens).min(period).min(2.0 * legs[node.min(count - 1)].time())
            * random.f64().powi(2)
    };
    let is_return = |leg: &usize| model.is_return(*leg);
    let [first, last] = match random.u8(..6) {
        0 => [0, node],
        1 => [node, count],
        2 => [node - (0..node).rev().take_while(is_return).count(), node],
        3 => [node, node + (node..count).take_while(is_return).count()],
        _ => [node; 2],
    };
    shift(legs, first..last + 1, if random.bool() { size } else { -size });
    let (before, after) = (first.checked_sub(1), Some(last).filter(|leg| *leg < count));
    let redrawn = before.or(after).zip(after.or(before)).map_or(0..0, |(from, to)| from..to + 1);
    is_in_bounds(model, legs).then_some(redrawn)
}

fn shift(legs: &mut [Leg], nodes: Range<usize>, time: f64) {
    for (index, leg) in legs.iter_mut().enumerate() {
        (0..2)
            .filter(|side| nodes.contains(&(index + side)))
            .for_each(|side| leg.dates[side] += time);
    }
}

/// Gives a return to the same body another resonance, or puts it on the other side of one. The earlier
/// dates give way, or the later ones, or both by whole periods. Returns the legs that must be drawn again.
fn change_resonance(
    model: &Model,
    legs: &mut [Leg],
    leg: usize,
    random: &mut Rng,
) -> Option<Range<usize>> {
    let (period, count) = (model.periods[leg], legs.len());
    let periods = legs[leg].time() / period;
    let offset = match random.u8(..3) {
        0 => periods - periods.round(),
        1 => periods.round() - periods,
        _ => (random.f64() - 0.5) * 0.7,
    };
    let gain =
        (periods.round() + f64::from([-1, 0, 0, 1][random.usize(..4)]) + offset - periods) * period;
    let later = period * f64::from([-1, 0, 0, 1][random.usize(..4)]);
    let next = (leg + 1..count).find(|next| !model.is_return(*next)).unwrap_or(count);
    let redrawn = match random.u8(..4) {
        0 if leg > 0 => {
            shift(legs, leg..leg + 1, -gain);
            leg - 1..leg + 1
        }
        1 if leg + 1 < count => {
            shift(legs, leg + 1..leg + 2, gain);
            leg..leg + 2
        }
        _ => {
            shift(legs, 0..leg + 1, later - gain);
            shift(legs, leg + 1..if random.bool() { next } else { count } + 1, later);
            leg..leg + 1
        }
    };
    is_in_bounds(model, legs).then_some(redrawn)
}

/// Another leg on the same dates, which fits the legs on both sides.
fn redraw(refiner: &mut Refiner, legs: &[Leg], index: usize, random: &mut Rng) -> Option<Leg> {
    let model = refiner.model;
    let ends = Encounters::new(model, index, legs[index].dates)?;
    let ([from, to], earlier) = (ends.bodies, &legs[..index]);
    let arriving = match earlier.last() {
        Some(before) => {
            before.fly(Encounters::new(model, index - 1, before.dates)?.bodies, None)?.vinf_in()
        }
        None => Vec3::zeros(),
    };
    // The next leg will give way, so its mismatch counts only by half.
    let next = legs.get(index + 1).map(|next| next.start(&to).v - to.v);
    let onward = |vinf_in: &Vec3| {
        next.map_or(0.0, |next| 0.5 * model.departure_cost(index + 1, vinf_in, &next))
    };
    let mut drawn: Vec<(f64, Leg)> = Vec::new();
    if random.f64() < LAMBERT_CHANCE {
        ends.lambert_arcs(model, arriving.norm(), |arc, turns| {
            let vinf_in = arc.v2 - to.v;
            let cost = model.departure_cost(index, &arriving, &(arc.v1 - from.v))
                + model.arrival_cost(index + 1, &vinf_in, &to)
                + onward(&vinf_in);
            drawn.push((cost + LAMBERT_NOISE * random.f64(), ends.along(&arc, turns, random)));
        });
    } else {
        let before = Tour { legs: earlier.to_vec(), vinf_in: arriving, ..Tour::default() };
        drawn.extend((0..random.usize(1..=3)).filter_map(|_| {
            let tour = refiner.extend(&before, ends.best_of(model, &arriving, 6, random)?.1)?;
            Some((tour.spent + onward(&tour.vinf_in), tour.legs[index]))
        }));
    }
    drawn.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, leg)| leg)
}
