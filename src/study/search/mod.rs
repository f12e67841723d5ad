//! Global search by monotonic basin hopping, as in Algorithm 1 of Englander, Vavrina and Hinckley.
//!
//! Several chains take turns. A hop depends only on its own chain and its number, and the outcomes
//! are absorbed in order, so the answer does not depend on how many hops are made at once.

mod hop;

use std::ops::ControlFlow;

use fastrand::Rng;
pub use hop::{Find, Hop};
use serde::{Deserialize, Serialize};
use serde_json::value::{RawValue, to_raw_value};

use super::queue::run_in_order;
use super::saved::{self, Shard, StudyKind};
use crate::clock::Stopwatch;
use crate::error::Error;
use crate::mission::{FORMAT, Flyby, Mission, MissionFile, Objective, Solution};

/// Also the most hops that can be made at once.
pub const CHAINS: usize = 16;
const MOST_FINDS: usize = 60;
/// The hops without a gain after which a chain starts again: if it has nothing that flies, if it is
/// [`BEHIND`] the best, and otherwise.
const PATIENCE: [u32; 3] = [3, 8, 25];
const BEHIND: f64 = 0.05;
/// The chance that it then goes on from one of the best finds, and that it borrows their flybys.
const ADOPTING: f64 = 0.35;
const BORROWING: f64 = 0.4;
/// How often a sequence that the archive already has is drawn again.
const REDRAWS: usize = 2;

/// A search, with all that it needs to go on. As JSON it can be saved and resumed.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Search {
    format: u32,
    kind: StudyKind,
    mission: MissionFile,
    /// The result that the user began from.
    start: Option<Box<RawValue>>,
    seed: u32,
    shard: Shard,
    hops: u32,
    seconds: f64,
    chains: Vec<Chain>,
    /// Distinct flights that passed the check, the best first.
    archive: Vec<Find>,
    #[serde(skip)]
    objective: Objective,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Chain {
    flybys: Vec<Flyby>,
    current: Option<Find>,
    /// Hops since its last real gain.
    stalls: u32,
    /// The value that was [`BEHIND`] the best, at its last hop.
    bar: Option<f64>,
}

impl Search {
    /// Each shard of one seed makes hops of its own.
    ///
    /// # Errors
    /// If the mission's method has no segments to hop with.
    pub fn new(mission: &Mission, seed: u32, shard: Shard) -> Result<Self, Error> {
        if mission.checked.solver.needs_plain_leg() {
            return Err(Error::new(
                "solver.method",
                "must be `conic_sqp` or `slsqp`, for a search",
            ));
        }
        let mut search = Self {
            format: FORMAT,
            kind: StudyKind::Search,
            mission: mission.file.clone(),
            start: mission.previous.as_ref().and_then(|previous| to_raw_value(previous).ok()),
            seed,
            shard,
            hops: 0,
            seconds: 0.0,
            chains: vec![Chain::default()],
            archive: Vec::new(),
            objective: mission.checked.objective,
        };
        let mut random = Rng::with_seed(search.stream(u32::MAX));
        for _ in 1..CHAINS {
            search.chains.push(search.fresh_chain(&mut random));
        }
        Ok(search)
    }

    /// Reads a saved search.
    ///
    /// # Errors
    /// If it is not one, or is damaged.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let search: Self = saved::read(StudyKind::Search, text)?;
        let checked =
            Mission::new(search.mission.clone()).map_err(|error| error.inside("mission"))?.checked;
        let chosen = search
            .chains
            .iter()
            .map(|chain| &chain.flybys)
            .chain(search.archive.iter().map(|find| &find.flybys));
        if search.chains.len() != CHAINS
            || chosen.flatten().any(|[leg, _]| *leg >= checked.legs.len())
        {
            return Err(Error::new("chains", "do not belong to this mission"));
        }
        Ok(Self { objective: checked.objective, ..search })
    }

    /// Whether it is the same search as `other`, however far either has gone.
    pub fn continues(&self, other: &Self) -> bool {
        (&self.mission, self.seed, self.shard) == (&other.mission, other.seed, other.shard)
    }

    /// The hops made so far.
    pub fn hops(&self) -> u32 {
        self.hops
    }

    /// The time spent in [`Self::run`].
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// The distinct flights that passed the check, the best first.
    pub fn finds(&self) -> &[Find] {
        &self.archive
    }

    /// Of a find's value.
    pub fn unit(&self) -> &'static str {
        self.objective.unit()
    }

    /// The best result, optimized to the end. If nothing flies, it is that of [`solve`](crate::solve), which says why.
    ///
    /// # Errors
    /// If a saved search was damaged.
    pub fn best(&self) -> Result<Solution, Error> {
        let result = match self.archive.first() {
            Some(find) => finished(find).map_err(|error| error.inside("archive[0].result"))?,
            None => crate::solve(&Mission::new(self.mission.clone())?),
        };
        Ok(Solution { solve_seconds: self.seconds, ..result })
    }

    /// Hops on every core until `hops` are made in all, or until `progress` breaks off. That is
    /// called after each hop, and at least twenty times a second.
    pub fn run(&mut self, hops: u32, mut progress: impl FnMut(&Self) -> ControlFlow<()>) {
        let (clock, before) = (Stopwatch::start(), self.seconds);
        let first = (self.hops..hops).take(CHAINS).map(|number| self.hop(number)).collect();
        run_in_order(
            first,
            |hop, _| hop.make(),
            |outcome| {
                let next = outcome.and_then(|find| {
                    self.absorb(find);
                    self.hops.checked_add(CHAINS as u32 - 1).filter(|number| *number < hops)
                });
                self.seconds = before + clock.seconds();
                progress(self).map_continue(|()| next.map(|number| self.hop(number)))
            },
        );
    }

    /// Adds the finds of another shard or seed.
    ///
    /// # Errors
    /// If it searched another mission.
    pub fn merge(&mut self, other: Self) -> Result<(), Error> {
        if other.mission != self.mission {
            return Err(Error::new("mission", "is not the same in every search"));
        }
        other.archive.into_iter().for_each(|find| self.keep(find));
        Ok(())
    }

    fn stream(&self, number: u32) -> u64 {
        let origin =
            Rng::with_seed(u64::from(self.seed) << 32 | u64::from(self.shard.index())).u64(..);
        Rng::with_seed(origin ^ u64::from(number)).u64(..)
    }

    /// Valid for the next [`CHAINS`] numbers. It depends on nothing but its own chain.
    pub(crate) fn hop(&self, number: u32) -> Hop {
        let chain = &self.chains[number as usize % CHAINS];
        let from = if number == 0 {
            self.start.clone()
        } else {
            chain.current.as_ref().map(|find| find.result.clone())
        };
        Hop {
            bar: chain.bar,
            mission: self.mission.with_flybys(&chain.flybys),
            flybys: chain.flybys.clone(),
            stream: self.stream(number),
            from,
            is_plain: number == 0,
        }
    }

    /// Takes the outcome of the next hop.
    pub(crate) fn absorb(&mut self, outcome: Option<Find>) {
        let (index, mut random) =
            (self.hops as usize % CHAINS, Rng::with_seed(!self.stream(self.hops)));
        self.hops = self.hops.saturating_add(1);
        let mut chain = std::mem::take(&mut self.chains[index]);
        chain.stalls = chain.stalls.saturating_add(1);
        if let Some(find) = outcome {
            let gain = match &chain.current {
                Some(now) if now.mismatch > 0.0 || find.mismatch > 0.0 => {
                    (now.mismatch - find.mismatch) / now.mismatch - 0.3
                }
                Some(now) => self.lead(&find, now),
                None => 1.0,
            };
            if find.mismatch == 0.0 {
                self.keep(find.clone());
            }
            if gain > 0.0 {
                (chain.current, chain.stalls) =
                    (Some(find), if gain > 1e-3 { 0 } else { chain.stalls });
            }
        }
        let standing = match (&chain.current, self.archive.first()) {
            (Some(now), Some(best)) if now.mismatch == 0.0 => {
                1 + usize::from(self.lead(best, now) < BEHIND)
            }
            _ => 0,
        };
        self.chains[index] =
            if chain.stalls < PATIENCE[standing] { chain } else { self.fresh_chain(&mut random) };
        self.chains[index].bar = self
            .archive
            .first()
            .map(|best| best.value - self.objective.sense() * BEHIND * best.value.abs());
    }

    /// By what share one find is better than another.
    fn lead(&self, find: &Find, other: &Find) -> f64 {
        self.objective.sense() * (find.value - other.value) / other.value.abs().max(1e-300)
    }

    fn keep(&mut self, find: Find) {
        if self.archive.iter().any(|old| old.is_like(&find) && self.lead(&find, old) <= 0.0) {
            return;
        }
        self.archive.retain(|old| !old.is_like(&find));
        self.archive.insert(self.archive.partition_point(|old| self.lead(&find, old) <= 0.0), find);
        self.archive.truncate(MOST_FINDS);
    }

    fn fresh_chain(&self, random: &mut Rng) -> Chain {
        let leader =
            self.archive.get((random.f64().powi(3) * self.archive.len().min(20) as f64) as usize);
        if let Some(find) = leader.filter(|_| random.f64() < ADOPTING) {
            return Chain {
                flybys: find.flybys.clone(),
                current: Some(find.clone()),
                ..Chain::default()
            };
        }
        // Flybys that have led nowhere yet get more than their share, or an early find crowds them out.
        let is_known = |flybys: &[Flyby]| self.archive.iter().any(|find| find.flybys == flybys);
        let mut flybys = self.drawn_flybys(leader, random);
        for _ in 0..REDRAWS {
            if is_known(&flybys) && self.mission.sequence.is_some() {
                flybys = self.drawn_flybys(leader, random);
            }
        }
        Chain { flybys, ..Chain::default() }
    }

    /// At random, or a change away from the leader's.
    fn drawn_flybys(&self, leader: Option<&Find>, random: &mut Rng) -> Vec<Flyby> {
        let Some(sequence) =
            self.mission.sequence.as_ref().filter(|sequence| !sequence.bodies.is_empty())
        else {
            return Vec::new();
        };
        let most = sequence.max_flybys.get() as usize;
        let mut flybys = leader
            .filter(|_| random.f64() < BORROWING)
            .map(|find| find.flybys.clone())
            .unwrap_or_default();
        let count = if flybys.is_empty() {
            random.usize(..=most)
        } else {
            if random.f64() < 0.3 {
                flybys.remove(random.usize(..flybys.len()));
            }
            (flybys.len() + usize::from(random.bool())).min(most)
        };
        for known in flybys.len()..count {
            let flyby = [
                random.usize(..self.mission.nodes.len() - 1),
                random.usize(..sequence.bodies.len()),
            ];
            flybys.insert(random.usize(..=known), flyby);
        }
        flybys.sort_by_key(|[leg, _]| *leg);
        flybys
    }
}

/// A hop stops short of the optimum. Going on also flies a saved find again, rather than trusting it.
fn finished(find: &Find) -> Result<Solution, Error> {
    let mut mission = Mission::from_json(find.result.get())?;
    mission.checked.solver.single_start = true;
    let (objective, further) = (mission.checked.objective, crate::solve(&mission));
    let is_worse = |found: &Solution| {
        !further.status.flies()
            || objective.sense() * (objective.value(&further) - objective.value(found))
                < -1e-4 * find.value.abs()
    };
    Ok(crate::solve::flown_again(&mission)
        .filter(|found| found.status.flies() && is_worse(found))
        .unwrap_or(further))
}
