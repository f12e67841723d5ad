//! The many-impulse optimum: any number of burns, at free times, for the least delta-v.
//!
//! It starts from the best Lambert arcs, and from a row of burns at fixed times that the optimizer
//! thins out. Then it frees the times, and adds a burn wherever Lawden's primer vector is longer
//! than 1, until it nowhere is.

mod draft;
mod problem;

use draft::Draft;
pub use draft::{Kick, gathered};
use problem::{LARGEST_BURN, Timing, Transcription};

use super::starts;
use crate::astro::Vec3;
use crate::legs::frame::Frame;
use crate::mission::{Iterate, Plan, Primer};
use crate::optimize::{Method, Outcome};
use crate::order::sort_by_number;
use crate::spacecraft::mass_ratio;
use crate::trajectory::Optimized;
use crate::trajectory::{Controls, LegTrajectory};

const LAMBERT_STARTS: usize = 2;
/// The revolution counts that get a row of burns, and how many of those go on to free times.
const COUNTS: usize = 5;
const ROW_STARTS: usize = 3;
const ROW_ITERATIONS: usize = 150;
/// The share of a row that must burn, when its burns are limited.
const SPREAD: f64 = 0.15;
const ITERATIONS: usize = 1500;
const MAX_ROUNDS: usize = 8;
/// A primer vector no longer than this calls for no further burn.
const LONGEST_PRIMER: f64 = 1.001;
/// Burns within this share of a revolution are one. Within the second, they might as well be.
const SAME_TIME: f64 = 1e-4;
const NEAR_TIME: f64 = 0.05;
const PRIMER_SAMPLES: usize = 3;
/// The halves count as joined below this gap. The check has the last word.
const CLOSED: f64 = 1e-9;
/// Costs that differ by less than this are the same.
const AS_GOOD: f64 = 1e-7;

struct Candidate {
    draft: Draft,
    outcome: Outcome,
    /// Against the time in the frame's units.
    primer: Vec<(f64, Vec3)>,
}

struct Search<'a> {
    plan: &'a Plan,
    iterations: usize,
}

pub fn optimize(
    plan: &Plan,
    isp_s: f64,
    near: &[&LegTrajectory],
    flies: &dyn Fn(&Controls) -> bool,
) -> Optimized {
    let mut search = Search { plan, iterations: 0 };
    let warm = near.iter().filter_map(|leg| {
        let draft = Draft::following(plan, &Controls::of(leg), leg.dates)?;
        Some(if leg.burns.iter().any(|burn| burn.days > 0.0) { draft.gathered() } else { draft })
    });
    let mut candidates: Vec<Candidate> = warm.filter_map(|draft| search.settle(draft)).collect();
    let mut arcs = Vec::new();
    if !candidates.iter().any(|candidate| candidate.outcome.converged) {
        arcs.extend(
            starts::lambert_flights(plan).into_iter().filter(|arc| flies(arc)).take(LAMBERT_STARTS),
        );
        let follow = |arc| Draft::following(plan, arc, [plan.start.jd_tdb, plan.end.jd_tdb]);
        let drafts: Vec<Draft> = arcs.iter().filter_map(follow).chain(search.thin_rows()).collect();
        candidates.extend(drafts.into_iter().filter_map(|draft| search.settle(draft)));
    }
    let cost = |Candidate { draft, outcome, .. }: &Candidate| {
        (outcome.objective + if outcome.converged { 0.0 } else { AS_GOOD }) * draft.frame.speed_km_s
    };
    sort_by_number(&mut candidates, cost);
    let Some(best) =
        candidates.into_iter().find(|candidate| flies(&candidate.draft.controls(plan)))
    else {
        let coasting = || Controls::coasting(plan);
        return Optimized::nothing(arcs.into_iter().next().unwrap_or_else(coasting));
    };
    let frame = best.draft.frame;
    let iterate = |&[cost, mismatch]: &[f64; 2]| Iterate {
        mass_kg: plan.mass_kg * mass_ratio(cost * frame.speed_km_s, isp_s),
        mismatch,
    };
    let primer = |(time, vector): &(f64, Vec3)| Primer {
        jd_tdb: plan.start.jd_tdb + frame.days(*time),
        vector: (frame.velocity_km_s(vector) / frame.speed_km_s).into(),
    };
    Optimized {
        controls: best.draft.controls(plan),
        converged: best.outcome.converged,
        iterations: search.iterations,
        history: best.outcome.history.iter().map(iterate).collect(),
        primer: best.primer.iter().map(primer).collect(),
    }
}

impl Search<'_> {
    fn run(&mut self, method: Method, draft: &Draft, timing: Timing) -> Option<(Draft, Outcome)> {
        let mut problem = Transcription::new(self.plan, draft, timing);
        let budget = if timing == Timing::Free { ITERATIONS } else { ROW_ITERATIONS };
        let start = problem.variables(draft);
        let outcome = method.minimize(&mut problem, &start, budget)?;
        self.iterations += outcome.iterations;
        Some((problem.draft(&outcome.x)?, outcome))
    }

    /// Optimizes a row of burns for each likely revolution count, and in the best gathers each run
    /// of neighbours into one. With a limit on its burns a row behaves like low thrust, and may
    /// find another optimum, so that is tried too.
    fn thin_rows(&mut self) -> Vec<Draft> {
        let (plan, ends) = (self.plan, starts::hohmann_ends(self.plan));
        let frame = Frame::between(plan.centre.mu_km3_s2, &ends);
        let counts = starts::plausible_turns(plan, frame.part_turn(&ends), COUNTS);
        let row = |turns: f64| Draft::row(plan, frame, &ends, turns);
        let mut solve =
            |turns, largest| self.run(Method::ConicSqp, &row(turns), Timing::Fixed(largest));
        let mut solved: Vec<_> =
            counts.into_iter().filter_map(|turns| solve(turns, LARGEST_BURN)).collect();
        let cost = |outcome: &Outcome| outcome.objective + 10.0 * outcome.violation;
        sort_by_number(&mut solved, |each| cost(&each.1));
        solved.truncate(ROW_STARTS);
        let spread = solved.first().and_then(|(best, outcome)| {
            solve(best.turns, outcome.objective / (SPREAD * plan.segments as f64))
        });
        solved.into_iter().chain(spread).map(|(row, _)| row.gathered()).collect()
    }

    /// Refines a draft. The cost hardly tells two near burns from one, so one is tried as well.
    fn settle(&mut self, draft: Draft) -> Option<Candidate> {
        let found = self.refine(draft)?;
        let simpler = Some(found.draft.clone().tidied(NEAR_TIME))
            .filter(|simpler| simpler.burn_count() < found.draft.burn_count())
            .and_then(|simpler| self.refine(simpler))
            .filter(|other| {
                other.outcome.converged
                    && other.outcome.objective < found.outcome.objective + AS_GOOD
            });
        Some(simpler.unwrap_or(found))
    }

    /// Frees the times, and adds burns until the primer vector asks for no more.
    fn refine(&mut self, mut draft: Draft) -> Option<Candidate> {
        let mut best: Option<Candidate> = None;
        for _ in 0..MAX_ROUNDS {
            let Some((next, mut outcome)) = self.run(self.plan.method, &draft, Timing::Free) else {
                break;
            };
            let primer = self.primer(&next, &outcome).unwrap_or_default();
            let peaks = peaks(&primer);
            draft = next.clone().tidied(SAME_TIME);
            let (is_closed, is_tidy) =
                (outcome.violation < CLOSED, draft.burn_count() == next.burn_count());
            outcome.converged &= peaks.is_empty() && is_tidy;
            draft.insert(peaks.into_iter().map(Kick::idle));
            let gain = best.as_ref().map_or(1.0, |best| best.outcome.objective - outcome.objective);
            if let Some(earlier) = best.take_if(|_| is_closed && gain > -AS_GOOD) {
                outcome.history.splice(..0, earlier.outcome.history);
            }
            let is_done = outcome.converged || !is_closed || (is_tidy && gain < AS_GOOD);
            best.get_or_insert(Candidate { draft: next, outcome, primer });
            if is_done {
                break;
            }
        }
        best
    }

    /// What a small burn would be worth at each of many times, by the optimum's multipliers.
    fn primer(&mut self, draft: &Draft, outcome: &Outcome) -> Option<Vec<(f64, Vec3)>> {
        let multipliers = match self.plan.method {
            Method::ConicSqp => outcome.multipliers.clone(),
            _ => self.run(Method::ConicSqp, draft, Timing::Free)?.1.multipliers,
        };
        let mut probed = draft.clone();
        probed
            .insert(draft.even_times(PRIMER_SAMPLES * self.plan.segments.max(40)).map(Kick::idle));
        probed.kicks.dedup_by(|later, earlier| later.time == earlier.time && later.is_idle());
        let mut problem = Transcription::new(self.plan, &probed, Timing::Fixed(LARGEST_BURN));
        problem.primer(&probed, &multipliers)
    }
}

/// The times of the local maxima at which the primer vector is too long.
fn peaks(primer: &[(f64, Vec3)]) -> Vec<f64> {
    let length = |index: usize| primer.get(index).map_or(0.0, |(_, vector)| vector.norm());
    (0..primer.len())
        .filter(|&k| {
            length(k) > LONGEST_PRIMER.max(length(k.wrapping_sub(1))) && length(k) >= length(k + 1)
        })
        .map(|k| primer[k].0)
        .collect()
}
