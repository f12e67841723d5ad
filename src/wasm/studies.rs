//! Searches and sweeps: whole for the package, and job by job for the page's Workers.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use wasm_bindgen::prelude::*;

use super::{answer, thrown};
use crate::clock::Stopwatch;
use crate::error::within;
use crate::study::search::{CHAINS, Hop};
use crate::{Error, Mission, Search, Shard, Sweep, SweepInput, SweepPoint, json};

fn text(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

#[derive(Deserialize, tsify::Tsify)]
#[serde(deny_unknown_fields)]
struct SearchOptions {
    /// By default 30, or no limit with `hops`.
    #[serde(default)]
    seconds: Option<f64>,
    /// In all, those of a resumed search included.
    #[serde(default)]
    hops: Option<u32>,
    #[serde(default)]
    seed: u32,
    #[serde(default)]
    #[tsify(type = "string")]
    shard: Shard,
}

#[derive(Deserialize, tsify::Tsify)]
#[serde(deny_unknown_fields)]
struct SweepOptions {
    #[serde(default)]
    vary: Vec<Variation>,
    #[serde(default)]
    #[tsify(type = "string")]
    shard: Shard,
}

#[derive(Deserialize, tsify::Tsify)]
#[serde(deny_unknown_fields)]
struct Variation {
    /// The path of a number or a date in the mission, or `flight_days`.
    field: String,
    #[tsify(type = "number | string")]
    from: serde_json::Value,
    #[tsify(type = "number | string")]
    to: serde_json::Value,
    /// By default 11.
    #[serde(default)]
    points: Option<u32>,
}

/// Whether a file is a saved study, rather than a mission or a result.
fn is_saved(file: &str, kind: &str) -> bool {
    #[derive(Deserialize)]
    struct Header {
        kind: String,
    }
    serde_json::from_str::<Header>(file).is_ok_and(|header| header.kind == kind)
}

fn open_search(file: &str, options: &SearchOptions) -> Result<Search, Error> {
    if is_saved(file, "search") {
        Search::from_json(file)
    } else {
        Search::new(&Mission::from_json(file)?, options.seed, options.shard)
    }
}

fn open_sweep(file: &str, options: &SweepOptions) -> Result<Sweep, Error> {
    if is_saved(file, "sweep") {
        return Sweep::from_json(file);
    }
    let input = |Variation { field, from, to, points }: &Variation| {
        let [from, to] =
            [from, to].map(|end| end.as_str().map_or_else(|| end.to_string(), str::to_owned));
        SweepInput::new(field, [&from, &to], points.unwrap_or(11))
    };
    Sweep::new(
        &Mission::from_json(file)?,
        options.vary.iter().map(input).collect::<Result<_, _>>()?,
    )
}

/// `keep` gets the search as a file when it ends.
#[wasm_bindgen(unchecked_return_type = "Solution")]
pub fn search(
    file: &str,
    options: &str,
    #[wasm_bindgen(unchecked_param_type = "(saved: string) => void")] keep: &js_sys::Function,
) -> Result<JsValue, JsValue> {
    answer(json::read("options", options).and_then(|options: SearchOptions| {
        let usual = if options.hops.is_some() { 1e8 } else { 30.0 };
        let (seconds, clock) =
            (within("seconds", options.seconds.unwrap_or(usual), [1e-3, 1e8])?, Stopwatch::start());
        let mut search = open_search(file, &options)?;
        search.run(options.hops.unwrap_or(u32::MAX), |_| {
            if clock.seconds() < seconds {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        super::tell(keep, &text(&search));
        search.best()
    }))
}

#[wasm_bindgen]
pub fn sweep(file: &str, options: &str) -> Result<String, JsValue> {
    let options: SweepOptions = json::read("options", options).map_err(thrown)?;
    let mut sweep = open_sweep(file, &options).map_err(thrown)?;
    sweep.run(options.shard, |_| ControlFlow::Continue(()));
    Ok(text(&sweep))
}

#[wasm_bindgen]
pub fn merge(first: &str, second: &str) -> Result<String, JsValue> {
    let merged = if is_saved(first, "search") {
        Search::from_json(first)
            .and_then(|mut all| all.merge(Search::from_json(second)?).map(|()| text(&all)))
    } else {
        Sweep::from_json(first)
            .and_then(|mut all| all.merge(Sweep::from_json(second)?).map(|()| text(&all)))
    };
    merged.map_err(thrown)
}

/// A search as the page sees it.
#[derive(Serialize, tsify::Tsify)]
pub struct SearchProgress {
    saved: String,
    hops: u32,
    /// Those that come next, in order. They can all be made at once.
    next: Vec<String>,
    unit: String,
    finds: Vec<FindSummary>,
}

#[derive(Serialize, tsify::Tsify)]
pub struct FindSummary {
    value: f64,
    bodies: Vec<String>,
    dates: Vec<[f64; 2]>,
}

/// Begins a search or takes up a saved one, and absorbs the outcomes of its next hops.
#[wasm_bindgen(js_name = advanceSearch, unchecked_return_type = "SearchProgress")]
pub fn advance_search(
    file: &str,
    options: &str,
    outcomes: Vec<String>,
) -> Result<JsValue, JsValue> {
    answer(json::read("options", options).and_then(|options| {
        let mut search = open_search(file, &options)?;
        for outcome in outcomes {
            search.absorb(json::read("outcome", &outcome)?);
        }
        let finds = search.finds().iter().map(|find| FindSummary {
            value: find.value,
            bodies: find.bodies.clone(),
            dates: find.dates_jd_tdb.clone(),
        });
        Ok(SearchProgress {
            saved: text(&search),
            hops: search.hops(),
            next: (search.hops()..u32::MAX)
                .take(CHAINS)
                .map(|number| text(&search.hop(number)))
                .collect(),
            unit: search.unit().into(),
            finds: finds.collect(),
        })
    }))
}

#[wasm_bindgen]
pub fn hop(hop: &str) -> Result<String, JsValue> {
    json::read::<Hop>("hop", hop).map(|hop| text(&hop.make())).map_err(thrown)
}

/// The result file of one find of a saved search.
#[wasm_bindgen(js_name = findOf)]
pub fn find_of(saved: &str, index: usize) -> Result<String, JsValue> {
    let search = Search::from_json(saved).map_err(thrown)?;
    Ok(search.finds().get(index).map(|find| &*find.result).unwrap_or(RawValue::NULL).get().into())
}

#[derive(Serialize, tsify::Tsify)]
pub struct SweepPlan {
    saved: String,
    /// The first point of each job, and the one after its last.
    runs: Vec<[usize; 2]>,
}

#[wasm_bindgen(js_name = planSweep, unchecked_return_type = "SweepPlan")]
pub fn plan_sweep(file: &str, options: &str) -> Result<JsValue, JsValue> {
    answer(json::read("options", options).and_then(|options| open_sweep(file, &options)).map(
        |sweep| SweepPlan {
            runs:
                sweep.runs(Shard::default()).into_iter().map(|run| [run.start, run.end]).collect(),
            saved: text(&sweep),
        },
    ))
}

/// Each point of a run, with its result file if it has one.
#[wasm_bindgen(js_name = sweepRun, unchecked_return_type = "[SweepPoint, string | null][]")]
pub fn sweep_run(saved: &str, first: usize, end: usize) -> Result<JsValue, JsValue> {
    answer(Sweep::from_json(saved).map(|sweep| {
        let outcomes = sweep.solve(first..end, &AtomicBool::new(false));
        outcomes
            .iter()
            .map(|outcome| (SweepPoint::of(outcome), outcome.as_ref().ok().map(text)))
            .collect::<Vec<_>>()
    }))
}

#[wasm_bindgen(js_name = sweepCsv)]
pub fn sweep_csv(saved: &str) -> Result<String, JsValue> {
    Sweep::from_json(saved).map(|sweep| sweep.to_csv()).map_err(thrown)
}
