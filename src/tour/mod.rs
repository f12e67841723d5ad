//! The search for the structure of a tour: its dates, revolutions, resonances and large burns.
//!
//! It works in a small model, known as MGA-1DSM: each leg is a coast, one burn and a Lambert arc. Here
//! every leg has its own V-infinity, and a mismatch at a node is paid for by a burn there. Any choice of
//! the variables is then a flight, and its cost is a sum of norms that takes about a millisecond to
//! optimize. The best tours are starts for the transcription, which has the mission's true engine and
//! all its constraints.

mod beam;
mod costs;
mod draws;
mod flight;
mod grid;
mod hopping;
mod leg;
mod model;
mod moves;
mod prices;
mod problem;
mod refine;
#[cfg(test)]
mod tests;

use fastrand::Rng;
use hopping::Archive;
use leg::Leg;
use model::Model;
pub use prices::needs_multiplier;
use refine::{ROUGH, Refiner};

use crate::astro::Vec3;
use crate::constraints::Scales;
use crate::edition::IS_WHOLE;
use crate::mission::{CheckedMission, Place};
use crate::trajectory::Trajectory;

/// A tour improves on another if it saves this share of the orbital speed, which is about 0.3 m/s.
const LEAST_SAVING: f64 = 1e-5;

/// The first legs of a mission, or all of them.
#[derive(Debug, Clone, Default)]
struct Tour {
    legs: Vec<Leg>,
    /// What it spends, and with an estimate of what its V-infinity will cost the later legs.
    spent: f64,
    cost: f64,
    /// At its end.
    vinf_in: Vec3,
}

impl Tour {
    fn end(&self) -> f64 {
        self.legs.last().map_or(0.0, |leg| leg.dates[1])
    }
}

/// A start for the transcription.
pub struct Start {
    pub trajectory: Trajectory,
    /// In the small model, as a share of the orbital speed.
    pub cost: f64,
}

impl Start {
    /// Whether another search has found the same optimum, or its mirror image.
    pub fn repeats(&self, other: &Self) -> bool {
        let mut legs = self.trajectory.legs.iter().zip(&other.trajectory.legs);
        (self.cost - other.cost).abs() < 10.0 * LEAST_SAVING
            && legs.all(|(own, other)| {
                (own.dates[0] - other.dates[0]).abs() < 0.1 * (own.dates[1] - own.dates[0])
            })
    }
}

/// Whether the mission has a structure to find, and nodes that the small model can describe.
pub fn applies_to(mission: &CheckedMission) -> bool {
    let last = mission.legs.len();
    let is_placed = |node: usize| {
        mission.nodes[node].place != Place::Free
            || (node == last && last > 1 && mission.orbit(last).is_some())
    };
    // The page's first view has only lone legs on fixed dates, and its module does without this one.
    IS_WHOLE && (last > 1 || mission.has_free_dates()) && (0..=last).all(is_placed)
}

pub struct TourSearch<'a> {
    pub mission: &'a CheckedMission,
    pub scales: Scales,
    /// A multiple of what a solve spends.
    pub work: f64,
    /// About 1. It is used only if the mission [needs one](needs_multiplier).
    pub multiplier: f64,
}

impl TourSearch<'_> {
    /// Distinct tours, the cheapest first. From a flight, only those that are cheaper than it.
    pub fn run(&self, from: Option<&Trajectory>, random: &mut Rng) -> Vec<Start> {
        let model = Model::new(self.mission, self.scales, self.multiplier);
        let (mut refiner, mut archive) = (Refiner::new(&model), Archive::default());
        let first = match from {
            Some(flight) => {
                Vec::from_iter(model.legs_of(flight).and_then(|legs| refiner.refine(&legs, ROUGH)))
            }
            None => beam::search(&mut refiner, self.work, random),
        };
        first.into_iter().for_each(|tour| archive.offer(&mut refiner, tour));
        let to_beat =
            from.and(archive.tours.first()).map_or(f64::INFINITY, |tour| tour.cost - LEAST_SAVING);
        archive.hop(&mut refiner, self.work, random);
        let start = |tour: &Tour| {
            Some(Start { trajectory: model.trajectory(&tour.legs)?, cost: tour.cost })
        };
        archive.tours.iter().filter(|tour| tour.cost < to_beat).filter_map(start).collect()
    }
}
