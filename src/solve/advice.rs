//! The smallest changes that make an impossible mission fly. Each is enough by itself, and was flown.

use serde_json::{Value, json};

use super::least::least;
use super::lever::{Change, Lever, Written};
use super::{Trial, attempt, report};
use crate::json::pointer;
use crate::mission::{CheckedMission, Mission, Solution};
use crate::optimize::Method;
use crate::trajectory::Trajectory;
use crate::transcription::{self, Perturbation};
use crate::verify::Flight;

/// All the work that may be done, in iterations times segments: about a second. A clock would give
/// other advice on a slower machine.
const WORK: usize = 1_000_000;
/// What a try is taken to cost, in iterations, if it gives up without saying.
const FAILED_ITERATIONS: usize = 80;
/// A solve from nothing is tried only while the work for so many iterations is left.
const COLD_ITERATIONS: usize = 2000;
/// What a leg of an impulsive engine costs, in segments.
const IMPULSIVE_SEGMENTS: usize = 12;
/// A path constraint makes an iteration about so many times as dear.
const PATH_FACTOR: usize = 3;
/// Enough to choose from.
const MOST_OFFERS: usize = 3;

pub struct Offer {
    pub changes: Vec<Change>,
    /// A flight of the changed mission.
    #[cfg_attr(not(feature = "wasm"), expect(dead_code, reason = "only the page starts from it"))]
    pub result: Solution,
}

impl Offer {
    /// They follow "It flies with".
    pub fn words(&self) -> String {
        self.changes.iter().map(|change| &*change.words).collect::<Vec<_>>().join(" and ")
    }
}

/// The offers as a sentence, if there are any.
pub fn sentence(offers: &[Offer]) -> Option<String> {
    let words: Vec<String> = offers.iter().map(Offer::words).collect();
    (!words.is_empty()).then(|| format!("It flies with {}.", words.join(", or with ")))
}

/// `refusal` is the mission's infeasible result, from which the tries start.
pub fn offers(mission: &Mission, refusal: &Solution) -> Vec<Offer> {
    let checked = &mission.checked;
    if checked.solver.needs_plain_leg() || refusal.legs.len() != checked.legs.len() {
        return Vec::new();
    }
    let (file, closest) = (json!(mission.file), Trajectory::of_result(checked, refusal));
    let breaches = match Flight::of(checked, &closest).faults.is_empty() {
        true => Flight::checked(checked, &closest).breaches,
        false => Vec::new(),
    };
    let levers = Written { mission: checked, file: &file }.levers(&breaches);
    let (mut offers, mut work): (Vec<Offer>, _) = (Vec::new(), WORK);
    for (tried, lever) in levers.iter().enumerate() {
        let is_offered = |change: &Change| {
            offers.iter().flat_map(|offer| &offer.changes).any(|made| made.field == change.field)
        };
        if offers.len() == MOST_OFFERS || lever.changes(lever.failing).iter().all(is_offered) {
            continue;
        }
        let share = work / (levers.len() - tried).min(MOST_OFFERS - offers.len());
        // A tour is slow to solve from nothing, so that is its last resort.
        let may_start_cold = checked.legs.len() == 1 || (lever.adds_burns && offers.is_empty());
        let mut tries =
            Tries { file: &file, closest: &closest, work: share, may_start_cold, flown: None };
        let offer = tries.offer(lever).filter(|offer| !offer.changes.iter().all(is_offered));
        offers.extend(offer);
        work -= share - tries.work;
    }
    offers
}

/// The tries of one lever.
struct Tries<'a> {
    file: &'a Value,
    closest: &'a Trajectory,
    /// What is left to spend.
    work: usize,
    may_start_cold: bool,
    /// The latest that flew, which is the one with the smallest change.
    flown: Option<Trial>,
}

impl Tries<'_> {
    fn offer(&mut self, lever: &Lever) -> Option<Offer> {
        let flies = |setting| self.fly(&lever.changes(setting)).is_some();
        let setting = least(lever.failing, lever.rising.iter().copied(), lever.round_up, flies)?;
        let (mut changes, trial) = (lever.changes(setting), self.flown.take()?);
        // Of several fields that move together, the flight may need only some.
        for index in (0..changes.len()).rev() {
            let change = changes.remove(index);
            let is_spare = changed(self.file, &changes).is_some_and(|mission| {
                Flight::checked(&mission.checked, &trial.trajectory).faults.is_empty()
            });
            if !is_spare || changes.is_empty() {
                changes.insert(index, change);
            }
        }
        Some(Offer { result: report(&changed(self.file, &changes)?, trial), changes })
    }

    fn fly(&mut self, changes: &[Change]) -> Option<()> {
        (self.work > 0).then_some(())?;
        let mut mission = changed(self.file, changes)?.checked;
        mission.solver.method = Method::ConicSqp;
        let flown = self.warm(&mission).or_else(|| self.cold(&mission))?;
        self.flown = Some(flown);
        Some(())
    }

    /// A short optimization from the nearest flight, which gives up once it stalls.
    fn warm(&mut self, mission: &CheckedMission) -> Option<Trial> {
        let from = self.flown.as_ref().map_or(self.closest, |trial| &trial.trajectory);
        let random = &mut fastrand::Rng::with_seed(0);
        let found = transcription::hop(mission, Some(from), Perturbation::None, None, random);
        self.spend(mission, found.as_ref().map_or(FAILED_ITERATIONS, |found| found.iterations));
        Some(Trial::of(mission, found?)).filter(|trial| trial.status.flies())
    }

    /// The closest attempt may have the wrong revolutions or burns for the changed mission.
    fn cold(&mut self, mission: &CheckedMission) -> Option<Trial> {
        (self.may_start_cold && self.work > COLD_ITERATIONS * segments(mission)).then_some(())?;
        let trial = attempt(mission, &[]);
        self.spend(mission, trial.iterations);
        trial.status.flies().then_some(trial)
    }

    fn spend(&mut self, mission: &CheckedMission, iterations: usize) {
        self.work = self.work.saturating_sub(iterations.max(1) * segments(mission));
    }
}

fn segments(mission: &CheckedMission) -> usize {
    let count = match mission.is_impulsive() {
        true => IMPULSIVE_SEGMENTS * mission.legs.len(),
        false => mission.legs.iter().map(|leg| leg.segments).sum(),
    };
    count * if mission.path_constraints.is_empty() { 1 } else { PATH_FACTOR }
}

/// `None` if the changes leave no valid mission.
fn changed(file: &Value, changes: &[Change]) -> Option<Mission> {
    let mut file = file.clone();
    for Change { field, value, .. } in changes {
        let (parent, key) = field.rsplit_once('.')?;
        file.pointer_mut(&pointer(parent))?.as_object_mut()?.insert(key.into(), value.clone());
    }
    Mission::from_json(&file.to_string()).ok()
}
