//! Global search by monotonic basin hopping (MBH), as in Algorithm 1 of Englander, Vavrina and
//! Hinckley's paper on operational constraints in EMTG.
//!
//! Several chains take turns. A hop depends only on its own chain and its number, and the outcomes
//! are recorded in order, so the answer does not depend on how many hops are made at once.

mod hop;

use std::ops::ControlFlow;

use fastrand::Rng;
use hop::SAME_VALUE;
pub use hop::{Find, Hop};
use serde::{Deserialize, Serialize};
use serde_json::value::{RawValue, to_raw_value};

use super::queue::run_in_order;
use super::saved::{self, Shard, StudyKind};
use crate::clock::Stopwatch;
use crate::constraints::AnyObjective;
use crate::error::Error;
use crate::mission::{FORMAT, Flyby, Mission, MissionFile, Solution};
use crate::solve::{flown_from_its_departure, objective_value, solve_without_advice};

/// The chains of hops, and so the most hops that can be made at once. More use more cores, and give
/// each chain fewer hops. A saved search must have this many.
pub const CHAINS: usize = 16;
/// A larger archive shows more optima, and makes a saved search larger.
const ARCHIVE_SIZE: usize = 60;

// A chain restarts after a number of hops with no improvement. More hops search its basin more
// thoroughly, and leave fewer for other basins.
/// That number while the chain has nothing that flies.
const PATIENCE_INFEASIBLE: u32 = 3;
/// That number while its flight is no contender.
const PATIENCE_BEHIND: u32 = 8;
/// That number for a contender.
const PATIENCE_CONTENDER: u32 = 25;
/// A flight within this share of the best is a contender. A wider margin loses fewer good basins,
/// and optimizes more flights in all their segments.
const CONTENDER_MARGIN: f64 = 0.05;
/// A relative improvement below this does not put off the restart. Less lets a chain creep for longer.
const MIN_IMPROVEMENT: f64 = 1e-3;
/// An infeasible find must reduce its chain's mismatch by this share. Less keeps a chain for longer
/// in a basin that may have no flight.
const MIN_MISMATCH_REDUCTION: f64 = 0.3;

/// A restart draws its elite find from this many of the best. More explores, and fewer exploits.
const ELITE_COUNT: usize = 20;
/// The chance that a chain restarts from that find. More exploits, and less explores.
const ELITE_RESTART_CHANCE: f64 = 0.35;
/// Failing that, the chance that it mutates that find's flybys, with the same trade.
const MUTATION_CHANCE: f64 = 0.4;
/// The chance that a mutation removes a flyby. More favours short sequences.
const REMOVAL_CHANCE: f64 = 0.3;
/// How often a sequence that the archive already has is drawn again. More favours new sequences,
/// even those that cannot be flown.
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
    objective: AnyObjective,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Chain {
    flybys: Vec<Flyby>,
    current: Option<Find>,
    /// The hops since its last improvement of at least [`MIN_IMPROVEMENT`].
    stalls: u32,
    /// The value that made a find a contender, at its last hop.
    #[serde(rename = "bar")]
    threshold: Option<f64>,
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
            objective: mission.checked.objective.clone(),
        };
        let mut random = Rng::with_seed(search.hop_seed(u32::MAX));
        for _ in 1..CHAINS {
            search.chains.push(search.restarted_chain(&mut random));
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
        other.archive.into_iter().for_each(|find| self.add_to_archive(find));
        Ok(())
    }

    /// The seed of a hop's random numbers.
    fn hop_seed(&self, number: u32) -> u64 {
        let origin =
            Rng::with_seed(u64::from(self.seed) << 32 | u64::from(self.shard.index())).u64(..);
        Rng::with_seed(origin ^ u64::from(number)).u64(..)
    }

    /// The hop of this number, which must be one of the next [`CHAINS`].
    pub(crate) fn hop(&self, number: u32) -> Hop {
        let chain = &self.chains[number as usize % CHAINS];
        let from = if number == 0 {
            self.start.clone()
        } else {
            chain.current.as_ref().map(|find| find.result.clone())
        };
        Hop {
            threshold: chain.threshold,
            mission: self.mission.with_flybys(&chain.flybys),
            flybys: chain.flybys.clone(),
            seed: self.hop_seed(number),
            from,
            is_unperturbed: number == 0,
        }
    }

    /// Records the outcome of the next hop: the acceptance rule, and then the restart rule.
    pub(crate) fn absorb(&mut self, outcome: Option<Find>) {
        let index = self.hops as usize % CHAINS;
        let mut random = Rng::with_seed(!self.hop_seed(self.hops));
        self.hops = self.hops.saturating_add(1);
        let mut chain = std::mem::take(&mut self.chains[index]);
        chain.stalls = chain.stalls.saturating_add(1);
        if let Some(find) = outcome {
            let gain = match &chain.current {
                Some(current) if current.mismatch > 0.0 || find.mismatch > 0.0 => {
                    (current.mismatch - find.mismatch) / current.mismatch - MIN_MISMATCH_REDUCTION
                }
                Some(current) => self.improvement(&find, current),
                None => 1.0,
            };
            if find.mismatch == 0.0 {
                self.add_to_archive(find.clone());
            }
            if gain > 0.0 {
                chain.current = Some(find);
            }
            if gain > MIN_IMPROVEMENT {
                chain.stalls = 0;
            }
        }
        let patience = match (&chain.current, self.archive.first()) {
            (Some(current), Some(best)) if current.mismatch == 0.0 => {
                if self.improvement(best, current) < CONTENDER_MARGIN {
                    PATIENCE_CONTENDER
                } else {
                    PATIENCE_BEHIND
                }
            }
            _ => PATIENCE_INFEASIBLE,
        };
        self.chains[index] =
            if chain.stalls < patience { chain } else { self.restarted_chain(&mut random) };
        self.chains[index].threshold = self
            .archive
            .first()
            .map(|best| best.value - self.objective.sense() * CONTENDER_MARGIN * best.value.abs());
    }

    /// By what share one find is better than another.
    fn improvement(&self, find: &Find, other: &Find) -> f64 {
        self.objective.sense() * (find.value - other.value) / other.value.abs().max(1e-300)
    }

    fn add_to_archive(&mut self, find: Find) {
        if self
            .archive
            .iter()
            .any(|old| old.is_same_optimum(&find) && self.improvement(&find, old) <= 0.0)
        {
            return;
        }
        self.archive.retain(|old| !old.is_same_optimum(&find));
        self.archive
            .insert(self.archive.partition_point(|old| self.improvement(&find, old) <= 0.0), find);
        self.archive.truncate(ARCHIVE_SIZE);
    }

    fn restarted_chain(&self, random: &mut Rng) -> Chain {
        // The cube favours the very best.
        let elite = self
            .archive
            .get((random.f64().powi(3) * self.archive.len().min(ELITE_COUNT) as f64) as usize);
        if let Some(find) = elite.filter(|_| random.f64() < ELITE_RESTART_CHANCE) {
            return Chain {
                flybys: find.flybys.clone(),
                current: Some(find.clone()),
                ..Chain::default()
            };
        }
        // Sequences that are not yet in the archive are favoured, or an early find would crowd them out.
        let is_known = |flybys: &[Flyby]| self.archive.iter().any(|find| find.flybys == flybys);
        let mut flybys = self.drawn_flybys(elite, random);
        for _ in 0..REDRAWS {
            if is_known(&flybys) && self.mission.sequence.is_some() {
                flybys = self.drawn_flybys(elite, random);
            }
        }
        Chain { flybys, ..Chain::default() }
    }

    /// A random sequence, or a mutation of the elite find's.
    fn drawn_flybys(&self, elite: Option<&Find>, random: &mut Rng) -> Vec<Flyby> {
        let Some(sequence) =
            self.mission.sequence.as_ref().filter(|sequence| !sequence.bodies.is_empty())
        else {
            return Vec::new();
        };
        let most = sequence.max_flybys.get() as usize;
        let mut flybys = elite
            .filter(|_| random.f64() < MUTATION_CHANCE)
            .map(|find| find.flybys.clone())
            .unwrap_or_default();
        let count = if flybys.is_empty() {
            random.usize(..=most)
        } else {
            if random.f64() < REMOVAL_CHANCE {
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

/// Optimizes a find to the end, since a hop stops early. That also checks a saved find again.
fn finished(find: &Find) -> Result<Solution, Error> {
    let mut mission = Mission::from_json(find.result.get())?;
    mission.checked.solver.single_start = true;
    let merit = |result: &Solution| {
        mission.checked.objective.sense() * objective_value(&mission.checked, result)
    };
    let further = solve_without_advice(&mission);
    let is_worse = |found: &Solution| {
        !further.status.flies() || merit(&further) - merit(found) < -SAME_VALUE * find.value.abs()
    };
    Ok(flown_from_its_departure(&mission).filter(is_worse).unwrap_or(further))
}
