//! Beam search: tours grow leg by leg, and at each node the cheapest for each date are kept.
//!
//! Every pair of dates on a grid is joined by its Lambert arcs. Legs with a burn cannot be listed so,
//! and are drawn at random and optimized. The most promising tours are then optimized as a whole.

use fastrand::Rng;

use super::Tour;
use super::draws::Encounters;
use super::grid::{Grid, Slot, reachable};
use super::hopping::is_same_optimum;
use super::model::Model;
use super::refine::{ROUGH, Refiner};
use crate::optimize::norms::Effort;
use crate::order::sort_by_number;

/// The legs with a burn that are optimized for a return to the same body, and half as many otherwise.
/// A tour and a date get no more than the second number, on average.
const BURNS: f64 = 600.0;
const BURNS_PER_PAIR: f64 = 40.0;
/// Each of those is the best of this many draws on each of this many dates.
const DRAWS: usize = 4;
const DRAWN_DATES: usize = 3;
/// The tours that are optimized whole at each node, and at the last. One is given up if it will not be
/// among so many contenders.
const REFINED: f64 = 40.0;
const REFINED_LAST: f64 = 120.0;
const CONTENDERS: usize = 12;

/// Whole tours, the cheapest first. `work` is a multiple of what a solve spends.
pub fn search(refiner: &mut Refiner, work: f64, random: &mut Rng) -> Vec<Tour> {
    let mut beam = Beam { refiner, random, work };
    let mut tours = vec![Tour::default()];
    for leg in 0..beam.refiner.model.leg_count() {
        let mut grid = Grid::new(beam.refiner.model, leg, tours, work, beam.random);
        beam.add_lambert_arcs(&mut grid);
        beam.add_burns(&mut grid);
        tours = beam.refine_some(grid.arrivals.into_iter().flat_map(|slot| slot.tours).collect());
    }
    tours
}

struct Beam<'a, 'b> {
    refiner: &'b mut Refiner<'a>,
    random: &'b mut Rng,
    work: f64,
}

fn encounters(leg: usize, from: &Slot, to: &Slot) -> Encounters {
    Encounters { leg, dates: [from.date, to.date], bodies: [from.body, to.body] }
}

impl Beam<'_, '_> {
    /// Each arc continues the tour for which it is cheapest.
    fn add_lambert_arcs(&mut self, Grid { leg, departures, arrivals }: &mut Grid) {
        let (model, leg) = (self.refiner.model, *leg);
        // An unpowered flyby costs at least its change of speed, which spares working out most turns.
        let keeps_speed = model.flybys[leg].is_some() && !model.is_powered(leg);
        let speed_price = if keeps_speed { model.prices.mismatches[leg][0] } else { 0.0 };
        for from in departures {
            let speeds: Vec<f64> = from.tours.iter().map(|tour| tour.vinf_in.norm()).collect();
            let fastest = speeds.iter().copied().fold(0.0, f64::max);
            let range = reachable(model, leg, from.date, arrivals);
            for to in &mut arrivals[range] {
                let ends = encounters(leg, from, to);
                ends.lambert_arcs(model, fastest, |arc, turns| {
                    let (leaving, vinf_in) = (arc.v1 - from.body.v, arc.v2 - to.body.v);
                    let (estimate, speed) = (model.estimate(leg + 1, &vinf_in), leaving.norm());
                    let arrival = model.arrival_cost(leg + 1, &vinf_in, &to.body) + estimate;
                    let (mut least, mut best) = (to.cost_to_beat(), None);
                    for (tour, before) in from.tours.iter().zip(&speeds) {
                        if tour.spent + arrival + speed_price * (speed - before).abs() < least {
                            let cost = tour.spent
                                + arrival
                                + model.departure_cost(leg, &tour.vinf_in, &leaving)
                                + model.time_cost(&tour.legs, ends.dates);
                            (least, best) =
                                if cost < least { (cost, Some(tour)) } else { (least, best) };
                        }
                    }
                    if let Some(tour) = best.filter(|_| to.wants(&vinf_in, least)) {
                        let legs =
                            [&tour.legs[..], &[ends.along(&arc, turns, self.random)]].concat();
                        to.insert(Tour { legs, spent: least - estimate, cost: least, vinf_in });
                    }
                });
            }
        }
    }

    fn add_burns(&mut self, Grid { leg, departures, arrivals }: &mut Grid) {
        let (model, leg) = (self.refiner.model, *leg);
        let each =
            departures.iter().flat_map(|slot| slot.tours.iter().map(move |tour| (slot, tour)));
        let mut parents: Vec<(&Slot, &Tour)> = each.collect();
        sort_by_number(&mut parents, |(_, tour)| tour.cost);
        // Many dates hold nearly the same tour, and would crowd out the others.
        if leg > 0 {
            let tours: Vec<&Tour> = parents.iter().map(|(_, tour)| *tour).collect();
            parents = distinct(model, &tours, usize::MAX)
                .into_iter()
                .map(|index| parents[index])
                .collect();
        }
        let count =
            (BURNS * self.work).min(BURNS_PER_PAIR * (parents.len() * arrivals.len()) as f64);
        let is_hard = model.is_return(leg) || model.is_open(leg);
        for _ in 0..if is_hard { count } else { 0.5 * count } as usize {
            // The cube favours the cheap tours. At the launch all cost the same.
            let rank = self.random.f64().powi(if leg == 0 { 1 } else { 3 });
            let (from, parent) = parents[(rank * parents.len() as f64) as usize];
            let range = reachable(model, leg, from.date, arrivals);
            let drawn = (0..range.len().min(DRAWN_DATES)).filter_map(|_| {
                let index = self.random.usize(range.clone());
                let ends = encounters(leg, from, &arrivals[index]);
                Some((ends.best_of(model, &parent.vinf_in, DRAWS, self.random)?, index))
            });
            if let Some(((_, drawn), index)) = drawn.min_by(|a, b| a.0.0.total_cmp(&b.0.0))
                && let Some(tour) = self.refiner.extend(parent, drawn)
                && arrivals[index].wants(&tour.vinf_in, tour.cost)
            {
                arrivals[index].insert(tour);
            }
        }
    }

    /// Optimizes the cheapest tour of each kind whole, for the best few kinds. At the last node only those
    /// are kept. The cheapest comes first.
    fn refine_some(&mut self, mut tours: Vec<Tour>) -> Vec<Tour> {
        let model = self.refiner.model;
        sort_by_number(&mut tours, |tour| tour.cost);
        let is_whole = tours.first().is_some_and(|tour| tour.legs.len() == model.leg_count());
        let count = self.work * if is_whole { REFINED_LAST } else { REFINED };
        let chosen = distinct(model, &tours.iter().collect::<Vec<_>>(), count.ceil() as usize);
        let mut costs = Vec::new();
        for &index in &chosen {
            let to_beat = costs.get(CONTENDERS).copied().unwrap_or(f64::INFINITY);
            let refined = self.refiner.refine(&tours[index].legs, Effort { to_beat, ..ROUGH });
            if let Some(refined) = refined.filter(|refined| refined.cost < tours[index].cost) {
                costs.insert(costs.partition_point(|cost| *cost < refined.cost), refined.cost);
                tours[index] = refined;
            }
        }
        if is_whole {
            tours = chosen.into_iter().map(|index| std::mem::take(&mut tours[index])).collect();
        }
        sort_by_number(&mut tours, |tour| tour.cost);
        tours
    }
}

/// The indices of the first few tours that are each unlike all before them. Neighbouring dates hold
/// nearly the same tour, which would lead to the same optimum.
fn distinct(model: &Model, tours: &[&Tour], most: usize) -> Vec<usize> {
    let mut chosen: Vec<usize> = Vec::new();
    for (index, tour) in tours.iter().enumerate() {
        if chosen.len() < most
            && !chosen.iter().any(|&other| is_same_optimum(model, tours[other], tour))
        {
            chosen.push(index);
        }
    }
    chosen
}
