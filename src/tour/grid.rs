//! The dates that the beam search tries at each node, and the tours that it keeps for each.

use std::ops::Range;

use fastrand::Rng;

use super::Tour;
use super::model::Model;
use crate::astro::{State, Vec3};
use crate::order::sort_by_number;

/// A grid has this many dates in its body's period, and this many in the usual time of each leg
/// beside it. It has at most the third number, since the work grows as its square.
const PER_PERIOD: f64 = 48.0;
const PER_LEG: f64 = 28.0;
const MOST_DATES: f64 = 200.0;
/// The durations that are tried, and the longest stay, as multiples of a leg's usual time.
const DURATIONS: [f64; 2] = [0.08, 8.0];
const LONGEST_STAY: f64 = 4.0;
/// The tours that are kept at a node, and the least and the most that are kept for one date.
const BEAM: f64 = 600.0;
const PER_DATE: [f64; 2] = [3.0, 24.0];
/// Two V-infinities that differ by less than this share lead to the same later legs.
const ALIKE: f64 = 0.2;

/// The tours that reach a node, or leave it, on one date.
pub struct Slot {
    pub date: f64,
    pub body: State,
    pub tours: Vec<Tour>,
    room: usize,
}

impl Slot {
    fn new(model: &Model, node: usize, date: f64, room: usize) -> Option<Self> {
        Some(Self { date, body: model.body(node, date)?, tours: Vec::new(), room })
    }

    /// What a tour must cost less than, to be kept.
    pub fn cost_to_beat(&self) -> f64 {
        self.tours.get(self.room - 1).map_or(f64::INFINITY, |tour| tour.cost)
    }

    /// Whether a tour would be kept. It is not if a cheaper one arrives in nearly the same way.
    pub fn wants(&self, vinf_in: &Vec3, cost: f64) -> bool {
        cost < self.cost_to_beat()
            && !self.tours.iter().any(|tour| tour.cost <= cost && is_alike(&tour.vinf_in, vinf_in))
    }

    pub fn insert(&mut self, tour: Tour) {
        self.tours.retain(|other| !is_alike(&other.vinf_in, &tour.vinf_in));
        self.tours.insert(self.tours.partition_point(|other| other.cost < tour.cost), tour);
        self.tours.truncate(self.room);
    }
}

fn is_alike(a: &Vec3, b: &Vec3) -> bool {
    (a - b).norm_squared() <= ALIKE * ALIKE * a.norm_squared()
}

/// The two ends of a leg, each in the order of its dates.
pub struct Grid {
    pub leg: usize,
    pub departures: Vec<Slot>,
    pub arrivals: Vec<Slot>,
}

impl Grid {
    /// For the leg that follows some tours, the cheapest of which come first.
    pub fn new(model: &Model, leg: usize, tours: Vec<Tour>, work: f64, random: &mut Rng) -> Self {
        let mut spread = |node: usize, [first, last]: [f64; 2]| -> Vec<f64> {
            // The dates are shifted at random, so that each search sees others.
            let wanted = ((last - first) / step(model, node)).min(MOST_DATES * work.sqrt());
            let (count, shift) = (wanted.ceil().max(1.0), random.f64());
            (0..count as usize)
                .map(|k| first + (last - first) * (k as f64 + shift) / count)
                .collect()
        };
        let [shortest, longest] = model.stay(leg);
        let departures = if leg == 0 {
            after_stays(model, leg, &tours, spread(leg, model.windows[0]))
        } else if shortest < longest {
            let [first, last] = span(tours.iter().map(Tour::end));
            let latest = last + longest.min(shortest + LONGEST_STAY * model.usual[leg]);
            let window = [first + shortest, latest.min(model.windows[leg + 1][1])];
            after_stays(model, leg, &tours, spread(leg, window))
        } else {
            by_date(model, leg, tours)
        };

        let reach = departures.iter().map(|slot| arrival_window(model, leg, slot.date));
        let reach: Vec<[f64; 2]> = reach.filter(|[first, last]| first <= last).collect();
        // A grid of its own would miss a leg whose duration has little room.
        let mut dates = match reach.iter().all(|[first, last]| last - first < step(model, leg + 1))
        {
            true => reach.iter().map(|[first, last]| 0.5 * (first + last)).collect(),
            false => spread(leg + 1, span(reach.iter().flatten().copied())),
        };
        dates.dedup();
        let room =
            (BEAM * work / dates.len().max(1) as f64).clamp(PER_DATE[0], PER_DATE[1]) as usize;
        let arrivals = dates.into_iter().filter_map(|date| Slot::new(model, leg + 1, date, room));
        Self { leg, departures, arrivals: arrivals.collect() }
    }
}

/// The arrivals that are worth trying from one date.
pub fn reachable(model: &Model, leg: usize, departure: f64, arrivals: &[Slot]) -> Range<usize> {
    let [earliest, latest] = arrival_window(model, leg, departure);
    let first = arrivals.partition_point(|slot| slot.date < earliest - 1e-9);
    first..arrivals.partition_point(|slot| slot.date <= latest + 1e-9).max(first)
}

/// It ends before it begins if the next node cannot be reached in time.
fn arrival_window(model: &Model, leg: usize, departure: f64) -> [f64; 2] {
    let ([min, max], [opens, closes]) = (model.durations[leg], model.windows[leg + 1]);
    let [shortest, longest] = DURATIONS.map(|multiple| multiple * model.usual[leg]);
    let (first, last) = (opens.max(departure + min), closes.min(departure + max + 1e-12));
    [first.max((departure + shortest).min(0.5 * (departure + last))), last.min(first + longest)]
}

fn step(model: &Model, node: usize) -> f64 {
    let legs = node.saturating_sub(1)..model.leg_count().min(node + 1);
    legs.map(|leg| model.usual[leg] / PER_LEG).fold(model.periods[node] / PER_PERIOD, f64::min)
}

fn span(dates: impl Iterator<Item = f64>) -> [f64; 2] {
    let empty = [f64::INFINITY, f64::NEG_INFINITY];
    dates.fold(empty, |[first, last], date| [first.min(date), last.max(date)])
}

/// After a stay it does not matter how a tour arrived, so each date takes the cheapest that is in time.
fn after_stays(model: &Model, node: usize, tours: &[Tour], dates: Vec<f64>) -> Vec<Slot> {
    let [shortest, longest] = model.stay(node);
    let slot = |date: f64| {
        let is_in_time =
            |tour: &&Tour| node == 0 || (shortest..=longest).contains(&(date - tour.end()));
        let tours = vec![tours.iter().find(is_in_time)?.clone()];
        Some(Slot { tours, ..Slot::new(model, node, date, 1)? })
    };
    dates.into_iter().filter_map(slot).collect()
}

fn by_date(model: &Model, node: usize, mut tours: Vec<Tour>) -> Vec<Slot> {
    sort_by_number(&mut tours, Tour::end);
    let mut slots: Vec<Slot> = Vec::new();
    for tour in tours {
        let date = tour.end() + model.stay(node)[0];
        match slots.last_mut() {
            Some(slot) if slot.date == date => slot.tours.push(tour),
            _ => slots.extend(
                Slot::new(model, node, date, 1).map(|slot| Slot { tours: vec![tour], ..slot }),
            ),
        }
    }
    slots
}
