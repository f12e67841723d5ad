//! Basin hopping on a population of whole tours.

use fastrand::Rng;

use super::Tour;
use super::leg::Leg;
use super::model::Model;
use super::moves::moved;
use super::refine::{FINE, ROUGH, Refiner};
use crate::optimize::norms::Effort;

/// A larger archive keeps more kinds of tour alive, and gives each fewer hops.
const ARCHIVE_SIZE: usize = 24;
/// The legs that a solve's hops may fly, at some 4 microseconds each: with little room for the dates,
/// and with much.
const FLIGHTS: [f64; 2] = [80e3, 300e3];
/// The hops end sooner if the best has not improved by the second figure within this many flights, times
/// the square of the number of legs.
const PATIENCE: [f64; 2] = [1.2e3, 12e3];
const LEAST_GAIN: f64 = 1e-4;
/// A move that fails at once counts as this many flights, which bounds the loop.
const LEAST_FLIGHTS: usize = 5;
/// What a finer optimization may still gain: on a tour that repeats a known optimum, and on a new one.
const ROUGHNESS: [f64; 2] = [2e-4, 2e-3];
/// Two tours are one optimum if their dates differ by less than this share of their bodies' periods,
/// and their V-infinities by less than the second share.
const SAME_DATE: f64 = 0.12;
const SAME_VINF: f64 = 0.6;

/// Distinct local optima, the cheapest first.
#[derive(Default)]
pub struct Archive {
    pub tours: Vec<Tour>,
}

impl Archive {
    /// A tour that may belong among the leaders is optimized further, so that those are ranked truly.
    pub fn offer(&mut self, refiner: &mut Refiner, mut tour: Tour) {
        let model = refiner.model;
        let to_beat = match self.tours.iter().find(|other| is_same_optimum(model, other, &tour)) {
            Some(same) => same.cost + ROUGHNESS[0],
            None => self.tours.get(2).map_or(f64::INFINITY, |third| third.cost + ROUGHNESS[1]),
        };
        if tour.cost < to_beat {
            let further = refiner.refine(&tour.legs, FINE);
            tour = further.filter(|further| further.cost < tour.cost).unwrap_or(tour);
        }
        let is_same = |other: &Tour| is_same_optimum(model, other, &tour);
        let has_turns =
            |(index, leg): (usize, &Leg)| model.allows_turns(index, leg.dates, leg.turns);
        if tour.legs.iter().enumerate().all(has_turns)
            && !self.tours.iter().any(|other| other.cost <= tour.cost && is_same(other))
        {
            self.tours.retain(|other| !is_same(other));
            self.tours.insert(self.tours.partition_point(|other| other.cost < tour.cost), tour);
            self.tours.truncate(ARCHIVE_SIZE);
        }
    }

    /// What a tour must cost less than, to have a fair chance of hops of its own.
    fn cost_to_beat(&self) -> f64 {
        self.tours.get(ARCHIVE_SIZE / 2).map_or(f64::INFINITY, |tour| tour.cost)
    }

    /// Hops until the best has not improved for a while, or the work is spent.
    pub fn hop(&mut self, refiner: &mut Refiner, work: f64, random: &mut Rng) {
        let legs = refiner.model.leg_count();
        let room = usize::from((0..legs).any(|leg| refiner.model.has_room(leg)));
        let last_flight = refiner.flights + (work * FLIGHTS[room]) as usize;
        let patience = (work * PATIENCE[room]) as usize * legs * legs;
        let (mut best, mut improved_at) = (f64::INFINITY, refiner.flights);
        while refiner.flights < last_flight.min(improved_at + patience) {
            refiner.flights += LEAST_FLIGHTS;
            // The cube favours the leaders.
            let rank = random.f64().powi(3) * self.tours.len() as f64;
            let Some(parent) = self.tours.get(rank as usize) else { return };
            if let Some(legs) = moved(refiner, parent, &self.tours, random)
                && let Some(tour) =
                    refiner.refine(&legs, Effort { to_beat: self.cost_to_beat(), ..ROUGH })
            {
                self.offer(refiner, tour);
            }
            if self.tours[0].cost < best - LEAST_GAIN {
                (best, improved_at) = (self.tours[0].cost, refiner.flights);
            }
        }
    }
}

pub fn is_same_optimum(model: &Model, a: &Tour, b: &Tour) -> bool {
    a.legs.iter().zip(&b.legs).enumerate().all(|(index, (a, b))| {
        let is_near = |side: usize| {
            (a.dates[side] - b.dates[side]).abs() < SAME_DATE * model.periods[index + side]
        };
        is_near(0)
            && (is_near(1) || model.is_open(index))
            && (a.turns - b.turns).abs() < 0.5
            && (a.vinf - b.vinf).norm() <= SAME_VINF * a.vinf.norm().max(0.02)
    })
}
