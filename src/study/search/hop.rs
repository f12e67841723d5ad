//! One hop of monotonic basin hopping: a perturbation, then a local optimization. Any thread or
//! Worker can make it alone.

use fastrand::Rng;
use serde::{Deserialize, Serialize};
use serde_json::value::{RawValue, to_raw_value};

use crate::mission::{Flyby, Mission, MissionFile, Solution};
use crate::solve::{hop, objective_value, solve_without_advice};
use crate::transcription::Perturbation;

/// Two flights are one optimum if their dates differ by less than this share of the flight time. A
/// larger share keeps the archive more varied, and may merge distinct optima.
const SAME_DATES: f64 = 0.02;
/// They are also one if their values differ by less than this share, with the same trade.
pub const SAME_VALUE: f64 = 1e-4;
/// The share of the hops from a contender that stay near it, in all its segments. More refines the
/// best optimum sooner, and explores less.
const NEAR_HOPS: f64 = 0.3;
/// A hop divides the sharpness of the path constraints' smooth minimum by up to this. A softer one
/// converges faster, but keeps further from a limit than it need.
const MAX_SOFTENING: f64 = 8.0;
/// The least mismatch of a find that failed the check, since zero would mean that it passed.
const MIN_MISMATCH: f64 = 1e-6;

#[derive(Serialize, Deserialize)]
pub struct Hop {
    /// With the chain's flybys in it.
    pub mission: MissionFile,
    pub flybys: Vec<Flyby>,
    /// The seed of its random numbers.
    pub seed: u64,
    /// The chain's result. With none, the start is drawn at random.
    pub from: Option<Box<RawValue>>,
    /// A find that flies with a better value than this is a contender for the best.
    pub threshold: Option<f64>,
    /// Whether to solve from there just as `solve` would, with no perturbation.
    pub is_unperturbed: bool,
}

/// A local optimum that a search has met.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Find {
    /// The objective, in [`Search::unit`](super::Search::unit).
    pub value: f64,
    /// The body at each node, or `-` for none.
    pub bodies: Vec<String>,
    /// The Julian days on which each leg starts and ends.
    pub dates_jd_tdb: Vec<[f64; 2]>,
    /// The complete revolutions of each leg.
    pub revolutions: Vec<u32>,
    /// How far it is from flying. Zero if it passed the check.
    pub(crate) mismatch: f64,
    pub(crate) flybys: Vec<Flyby>,
    pub(crate) result: Box<RawValue>,
}

impl Hop {
    /// `None` if it led to nothing better than where it began.
    pub fn make(self) -> Option<Find> {
        let mut mission = Mission::new(self.mission.clone()).ok()?;
        let mut result = self.optimize(&mut mission)?;
        result.solve_seconds = 0.0;
        result.history.drain(..result.history.len().saturating_sub(1));
        Some(Find {
            value: Some(objective_value(&mission.checked, &result))
                .filter(|value| value.is_finite())?,
            bodies: result
                .events
                .iter()
                .map(|event| event.body.as_deref().unwrap_or("-").to_owned())
                .collect(),
            dates_jd_tdb: result
                .legs
                .iter()
                .map(|leg| [leg.start.jd_tdb, leg.end.jd_tdb])
                .collect(),
            revolutions: result.legs.iter().map(|leg| leg.revolutions).collect(),
            mismatch: if result.status.flies() {
                0.0
            } else {
                result.history.last()?.mismatch.max(MIN_MISMATCH)
            },
            flybys: self.flybys,
            result: to_raw_value(&result).ok()?,
        })
    }

    /// Most hops are made in fewer segments, and only a contender gets all that the mission asks for.
    fn optimize(&self, mission: &mut Mission) -> Option<Solution> {
        let from: Option<Solution> =
            self.from.as_ref().and_then(|text| crate::json::read("from", text.get()).ok());
        if self.is_unperturbed {
            return Some(solve_without_advice(&Mission { previous: from, ..mission.clone() }));
        }
        let from = from.as_ref();
        let random = &mut Rng::with_seed(self.seed);
        let sense = mission.checked.objective.sense();
        // The cube makes most hops soft, and leaves a few sharp enough for a tight path constraint.
        mission.checked.solver.path_sharpness *= MAX_SOFTENING.powf(random.f64().powi(3) - 1.0);
        let is_contender = |result: &Solution| {
            result.status.flies()
                && self.threshold.is_none_or(|threshold| {
                    sense * (objective_value(&mission.checked, result) - threshold) > 0.0
                })
        };
        if from.is_some_and(is_contender) && random.f64() < NEAR_HOPS {
            return hop(mission, from, Perturbation::Near, from, random);
        }
        let coarse = Mission { checked: mission.checked.coarser(), ..mission.clone() };
        let result = hop(
            &coarse,
            from,
            if from.is_some() { Perturbation::Far } else { Perturbation::Restart },
            from,
            random,
        )?;
        if coarse.checked.legs == mission.checked.legs || !is_contender(&result) {
            return Some(result);
        }
        hop(mission, Some(&result), Perturbation::None, from, random)
    }
}

impl Find {
    /// The whole result. It is `None` only if a saved search was damaged.
    pub fn result(&self) -> Option<Solution> {
        crate::json::read("result", self.result.get()).ok()
    }

    pub(super) fn is_same_optimum(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|find| find.dates_jd_tdb.as_flattened());
        let near =
            SAME_DATES * own.last().zip(own.first()).map_or(0.0, |(last, first)| last - first);
        let is_near = own.iter().zip(others).all(|(a, b)| (a - b).abs() <= near);
        // A flight that ends in a coast is as good on any later date.
        let is_same_value = (self.value - other.value).abs() <= SAME_VALUE * self.value.abs();
        self.flybys == other.flybys
            && (is_same_value || (is_near && self.revolutions == other.revolutions))
    }
}
