//! Trade studies: a mission solved at every value of one or two of its inputs.
//!
//! The points are cut into short runs along the first input, which are the jobs of threads, Workers
//! and shards. Within a run each point starts from its neighbour's solution, which is natural
//! parameter continuation.

mod input;

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering};

pub use input::SweepInput;
use serde::{Deserialize, Serialize};
use serde_json::value::{RawValue, to_raw_value};

use super::queue::run_in_order;
use super::saved::{self, Shard, StudyKind};
use crate::astro::time::Date;
use crate::error::Error;
use crate::mission::{FORMAT, Mission, MissionFile, Solution, Status, limits};

/// The most points in a run. Longer runs need fewer cold starts, and make fewer jobs to share out.
const LONGEST_RUN: usize = 10;
/// A second solve of a point replaces the first if it is better by this share. With less, the noise
/// of convergence would have the whole run solved again.
const MIN_IMPROVEMENT: f64 = 1e-6;

/// An output's name, and how to read it from a result.
type Output = (&'static str, fn(&Solution) -> Option<f64>);
/// In the order of the columns of the CSV.
const OUTPUTS: [Output; 14] = [
    ("final_mass_kg", |result| Some(result.final_mass_kg)),
    ("net_mass_kg", |result| result.net_mass_kg),
    ("launch_mass_kg", |result| Some(result.events.first()?.mass_kg)),
    ("delta_v_km_s", |result| Some(result.delta_v_km_s)),
    ("flight_days", |result| Some(result.flight_days())),
    ("launch_jd_tdb", |result| Some(result.events.first()?.jd_tdb)),
    ("c3_km2_s2", |result| Some(result.events.first()?.vinf_km_s.powi(2))),
    ("arrival_vinf_km_s", |result| Some(result.events.last()?.vinf_km_s)),
    ("engine_days", |result| {
        Some(
            result
                .legs
                .iter()
                .flat_map(|leg| &leg.impulses)
                .map(|burn| burn.days * burn.throttle)
                .sum(),
        )
    }),
    ("closest_approach_km", |result| Some(result.check.closest_approach_km)),
    ("entry_speed_km_s", |result| Some(result.events.last()?.entry?.relative_speed_km_s)),
    ("power_kw", |result| result.power_kw),
    ("isp_s", |result| result.isp_s),
    ("impact_kg_km2_s2", |result| result.impact_kg_km2_s2),
];

/// A sweep, done or not. As JSON it can be saved and resumed.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct Sweep {
    format: u32,
    kind: StudyKind,
    mission: MissionFile,
    /// The result that the user began from.
    #[cfg_attr(feature = "wasm", tsify(type = "unknown"))]
    start: Option<Box<RawValue>>,
    inputs: Vec<SweepInput>,
    /// The first input varies fastest. A point that is still to be solved is null.
    #[cfg_attr(feature = "wasm", tsify(type = "(SweepPoint | null)[]"))]
    points: Vec<Option<SweepPoint>>,
}

/// What became of the mission at one point of a sweep.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SweepPoint {
    /// It is also infeasible where the values make no mission.
    pub status: Status,
    /// Why it is not optimal.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// By name, such as `final_mass_kg`. There are none unless it flies.
    #[cfg_attr(feature = "wasm", tsify(type = "Record<string, number>"))]
    pub outputs: BTreeMap<String, f64>,
}

impl SweepPoint {
    pub(crate) fn of(outcome: &Result<Solution, Error>) -> Self {
        match outcome {
            Ok(result) => {
                let outputs = OUTPUTS
                    .iter()
                    .filter(|_| result.status.flies())
                    .filter_map(|(name, read)| Some((name.to_string(), read(result)?)));
                Self {
                    status: result.status,
                    message: result.message.clone(),
                    outputs: outputs.collect(),
                }
            }
            Err(error) => Self {
                status: Status::Infeasible,
                message: Some(error.to_string()),
                outputs: BTreeMap::new(),
            },
        }
    }
}

impl Sweep {
    /// # Errors
    /// Unless there are one or two inputs, with at most 100,000 points, and some corner is a sound mission.
    pub fn new(mission: &Mission, inputs: Vec<SweepInput>) -> Result<Self, Error> {
        let start = mission.previous.as_ref().and_then(|previous| to_raw_value(previous).ok());
        let points = vec![None; count(&inputs)?];
        let sweep = Self {
            format: FORMAT,
            kind: StudyKind::Sweep,
            mission: mission.file.clone(),
            start,
            inputs,
            points,
        };
        let (across, all) = (sweep.inputs[0].values.len(), sweep.points.len());
        let corners =
            [0, across - 1, all / 2, all - across, all - 1].map(|index| sweep.mission_at(index));
        corners
            .into_iter()
            .reduce(|first, next| if next.is_ok() { next } else { first })
            .transpose()?;
        Ok(sweep)
    }

    /// Reads a saved sweep.
    ///
    /// # Errors
    /// If it is not one, or is damaged.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let sweep: Self = saved::read(StudyKind::Sweep, text)?;
        Mission::new(sweep.mission.clone()).map_err(|error| error.inside("mission"))?;
        if count(&sweep.inputs)? != sweep.points.len() {
            return Err(Error::new("points", "must be as many as the inputs make"));
        }
        Ok(sweep)
    }

    /// Whether it is the same sweep as `other`, however far either has gone.
    pub fn continues(&self, other: &Self) -> bool {
        (&self.mission, &self.inputs) == (&other.mission, &other.inputs)
    }

    /// Its one or two axes.
    pub fn inputs(&self) -> &[SweepInput] {
        &self.inputs
    }

    /// The first input varies fastest. `None` stands for a point that is still to be solved.
    pub fn points(&self) -> &[Option<SweepPoint>] {
        &self.points
    }

    /// How many points a shard has yet to solve.
    pub fn left(&self, shard: Shard) -> usize {
        self.runs(shard).iter().map(Range::len).sum()
    }

    /// Solves a shard's points on every core, until `progress` breaks off. That is called after
    /// each run of points, and at least twenty times a second.
    pub fn run(&mut self, shard: Shard, mut progress: impl FnMut(&Self) -> ControlFlow<()>) {
        let plan = Self { points: Vec::new(), ..self.clone() };
        let work = |run: Range<usize>, is_cancelled: &AtomicBool| {
            (
                run.start,
                plan.solve(run, is_cancelled).iter().map(SweepPoint::of).collect::<Vec<_>>(),
            )
        };
        run_in_order(self.runs(shard), work, |done| {
            let (first, points) = done.unwrap_or_default();
            self.points[first..]
                .iter_mut()
                .zip(points)
                .for_each(|(place, point)| *place = Some(point));
            progress(self).map_continue(|()| None)
        });
    }

    /// Takes the points that another shard has solved.
    ///
    /// # Errors
    /// If it is of another sweep.
    pub fn merge(&mut self, other: Self) -> Result<(), Error> {
        if !self.continues(&other) {
            return Err(Error::new("mission", "and the inputs are not the same in every sweep"));
        }
        self.points
            .iter_mut()
            .zip(other.points)
            .for_each(|(own, other)| *own = own.take().or(other));
        Ok(())
    }

    /// A row for each point: the inputs, the status, and every output that any point has.
    pub fn to_csv(&self) -> String {
        let has = |name: &&str| {
            self.points.iter().flatten().any(|point| point.outputs.contains_key(*name))
                && self.inputs.iter().all(|input| input.field != *name)
        };
        let names: Vec<&str> = OUTPUTS.iter().map(|output| output.0).filter(has).collect();
        // Only what a path is made of, so that no text in a saved sweep can become a formula.
        let plain = |input: &SweepInput| {
            input.field.replace(
                |letter: char| !letter.is_ascii_alphanumeric() && !"_.[]".contains(letter),
                "",
            )
        };
        let heading = self
            .inputs
            .iter()
            .map(plain)
            .chain(["status"].iter().chain(&names).map(|name| name.to_string()));
        let row = |(index, point): (usize, &Option<SweepPoint>)| {
            let inputs = self.settings(index).into_iter().map(|(input, value)| {
                match Date::from_jd_tdb(value) {
                    Ok(date) if input.is_date() => date.to_string(),
                    _ => value.to_string(),
                }
            });
            let status = point
                .as_ref()
                .map_or("pending".into(), |point| format!("{:?}", point.status).to_lowercase());
            let output = |name: &&str| Some(point.as_ref()?.outputs.get(*name)?.to_string());
            inputs
                .chain([status])
                .chain(names.iter().map(|name| output(name).unwrap_or_default()))
                .collect::<Vec<_>>()
                .join(",")
        };
        let lines = std::iter::once(heading.collect::<Vec<_>>().join(","))
            .chain(self.points.iter().enumerate().map(row));
        lines.collect::<Vec<_>>().join("\n")
    }

    fn settings(&self, mut index: usize) -> Vec<(&SweepInput, f64)> {
        let mut settings = Vec::new();
        for input in &self.inputs {
            settings.push((input, input.values[index % input.values.len()]));
            index /= input.values.len();
        }
        settings
    }

    fn mission_at(&self, index: usize) -> Result<Mission, Error> {
        input::mission_at(&self.mission, &self.settings(index))
    }

    /// Those of a shard that are still to be solved.
    pub(crate) fn runs(&self, shard: Shard) -> Vec<Range<usize>> {
        let across = self.inputs[0].values.len();
        let parts = across.div_ceil(LONGEST_RUN);
        let run = |job: usize| {
            let [first, last] =
                [0, 1].map(|end| job / parts * across + (job % parts + end) * across / parts);
            first..last
        };
        let jobs = (0..self.points.len() / across * parts).filter(|job| shard.holds(*job));
        jobs.map(run).filter(|run| self.points[run.clone()].contains(&None)).collect()
    }

    /// Continues forward along the run. Both ends also get a cold start, and if that finds a
    /// better optimum at the last, it is continued backward.
    pub(crate) fn solve(
        &self,
        run: Range<usize>,
        is_cancelled: &AtomicBool,
    ) -> Vec<Result<Solution, Error>> {
        let start: Option<Solution> =
            self.start.as_ref().and_then(|text| crate::json::read("start", text.get()).ok());
        let missions: Vec<_> = run.map(|index| self.mission_at(index)).collect();
        let mut best: Vec<Option<Solution>> = vec![None; missions.len()];
        let try_from = |best: &mut Option<Solution>, index: usize, previous: Option<Solution>| {
            let Some(mission) =
                missions[index].as_ref().ok().filter(|_| !is_cancelled.load(Ordering::Relaxed))
            else {
                return false;
            };
            let result =
                crate::solve::solve_without_advice(&Mission { previous, ..mission.clone() });
            let merit = |result: &Solution| {
                mission.checked.objective.sense()
                    * crate::solve::objective_value(&mission.checked, result)
            };
            let is_better = best.as_ref().is_none_or(|old| {
                result.status.flies()
                    && (!old.status.flies()
                        || merit(&result) - merit(old) > MIN_IMPROVEMENT * merit(old).abs())
            });
            if is_better {
                *best = Some(result);
            }
            is_better
        };
        let flown =
            |result: &Option<Solution>| result.clone().filter(|result| result.status.flies());
        let (last, mut is_new) = (missions.len() - 1, false);
        for index in 0..=last {
            let neighbour = best[..index].last().and_then(flown);
            let needs_cold_start = neighbour.is_none() || index == last;
            is_new = neighbour.is_none();
            if neighbour.is_some() {
                try_from(&mut best[index], index, neighbour);
            }
            for previous in
                start.clone().map(Some).into_iter().chain([None]).filter(|_| needs_cold_start)
            {
                is_new |= try_from(&mut best[index], index, previous);
            }
        }
        for index in (0..last).rev() {
            let neighbour =
                flown(&best[index + 1]).filter(|_| is_new || flown(&best[index]).is_none());
            is_new = neighbour.is_some() && try_from(&mut best[index], index, neighbour);
        }
        missions
            .into_iter()
            .zip(best)
            .map(|(mission, best)| {
                mission.and(best.ok_or_else(|| Error::new("sweep", "was stopped")))
            })
            .collect()
    }
}

fn count(inputs: &[SweepInput]) -> Result<usize, Error> {
    let count =
        inputs.iter().fold(1, |count: usize, input| count.saturating_mul(input.values.len()));
    match inputs {
        [] | [_, _, _, ..] => Err(Error::new("vary", "must name one or two inputs")),
        [first, second] if first.field == second.field => {
            Err(Error::new("vary", "names the same input twice"))
        }
        _ if !(1..=limits::SWEEP_POINTS).contains(&count) => {
            Err(Error::new("points", format!("must be from 1 to {} in all", limits::SWEEP_POINTS)))
        }
        _ => Ok(count),
    }
}
