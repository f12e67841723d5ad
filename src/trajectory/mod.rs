//! Trajectories: finding them, and flying them again to see that they hold.

mod check;
mod continuous;
mod frame;
mod impulsive;
mod matching;
mod programme;
mod sims_flanagan;
mod starts;
mod sundman;

pub use check::Flight;
use programme::Controls;
pub use programme::Programme;
#[cfg(feature = "wasm")]
pub use sims_flanagan::Glimpse;
pub use sims_flanagan::{Leap, Watcher};
pub use sundman::Progress;
#[cfg(feature = "wasm")]
pub use sundman::Trace;

use crate::clock::timed;
use crate::error::grouped;
use crate::json;
use crate::mission::{FORMAT, Iterate, Itinerary, Mission, Objective, Primer, Solution, Status};
use crate::spacecraft::{Drive, Engine};

const UNFINISHED: &str = "The trajectory flies, but a better one may lie close by.";

/// The best trajectory that an optimizer found, by its own account.
struct Found<C = Controls> {
    controls: C,
    converged: bool,
    iterations: usize,
    history: Vec<Iterate>,
    primer: Vec<Primer>,
}

impl<C> Found<C> {
    /// What is reported when a model has no value even at its starting guess.
    fn nothing(controls: C) -> Self {
        Self { controls, converged: false, iterations: 0, history: Vec::new(), primer: Vec::new() }
    }
}

/// A trajectory that was optimized and then flown again.
pub struct Trial {
    pub status: Status,
    pub programme: Programme,
    pub flight: Flight,
    pub iterations: usize,
    pub history: Vec<Iterate>,
}

/// Starts from the flights of similar missions in `near`, and from nothing if none leads anywhere.
pub fn attempt(whole: &Itinerary, near: &[&Programme]) -> Trial {
    attempt_watched(whole, near, None)
}

fn attempt_watched(whole: &Itinerary, near: &[&Programme], watcher: Option<&dyn Watcher>) -> Trial {
    let found = by_one_leg_method(whole, near)
        .unwrap_or_else(|| sims_flanagan::optimize(whole, near, watcher));
    checked(whole, found)
}

fn checked(whole: &Itinerary, mut found: Found<Programme>) -> Trial {
    // A guess may be so wild that its model overflows, and JSON has no way to say so.
    found.history.retain(|step| (step.mass_kg + step.mismatch).is_finite());
    let mut flight = check::fly(whole, &found.controls);
    flight.legs[0].primer = found.primer;
    let status = match flight.faults.is_empty() {
        false => Status::Infeasible,
        true if found.converged && !whole.approach.is_content => Status::Optimal,
        true => Status::Feasible,
    };
    Trial {
        status,
        programme: found.controls,
        flight,
        iterations: found.iterations,
        history: found.history,
    }
}

/// The methods that take only a plain leg: the primer vector's, and Schinder's two.
fn by_one_leg_method(whole: &Itinerary, near: &[&Programme]) -> Option<Found<Programme>> {
    let has_own_method = whole.approach.needs_plain_leg() || whole.craft.drive == Drive::Impulsive;
    let plan = (has_own_method && whole.is_plain_leg()).then(|| whole.guessed_plan(0))?;
    let programme = |controls: Controls| Programme::new(whole, vec![controls.course(&plan)]);
    let Found { controls, converged, iterations, history, primer } = match plan.engine {
        Engine::Constant(thruster) => {
            continuous::shoot(&plan, thruster, whole.approach.steering_points?)
        }
        Engine::VariableIsp { jet_power_kw } => continuous::fit_spline(&plan, jet_power_kw),
        Engine::Impulsive { isp_s } => {
            let flies = |controls: &Controls| {
                check::fly(whole, &programme(controls.clone())).faults.is_empty()
            };
            let near: Vec<_> =
                near.iter().filter_map(|programme| programme.courses.first()).collect();
            impulsive::optimize(&plan, isp_s, &near, &flies)
        }
    };
    Some(Found { controls: programme(controls), converged, iterations, history, primer })
}

/// Flies a plain impulsive leg along the conic that has these velocities at its ends.
#[cfg(feature = "wasm")]
pub fn fly_arc(whole: &Itinerary, velocities: [crate::astro::Vec3; 2]) -> Flight {
    let plan = whole.guessed_plan(0);
    check::fly(
        whole,
        &Programme::new(whole, vec![starts::two_burns(&plan, velocities).0.course(&plan)]),
    )
}

/// Finds the best trajectory, and checks it by flying it again.
///
/// A mission that cannot be flown comes back as [`Status::Infeasible`], with the closest attempt.
pub fn solve(mission: &Mission) -> Solution {
    solve_watched(mission, None)
}

pub fn solve_watched(mission: &Mission, watcher: Option<&dyn Watcher>) -> Solution {
    let whole = &mission.whole;
    let previous = mission.previous.as_ref().map(|previous| Programme::of_result(whole, previous));
    let ((trial, message), solve_seconds) = timed(|| {
        let trial = attempt_watched(whole, &Vec::from_iter(&previous), watcher);
        match trial.status {
            Status::Infeasible => explain(whole, trial),
            Status::Optimal => (trial, None),
            _ => (trial, Some(UNFINISHED.to_owned())),
        }
    });
    Solution { message, solve_seconds, ..report(mission, trial) }
}

/// One hop of a global search. It gives up on whatever will not beat a `rival` that flies.
pub fn hop(
    mission: &Mission,
    from: Option<&Solution>,
    leap: Leap,
    rival: Option<&Solution>,
    random: &mut fastrand::Rng,
) -> Option<Solution> {
    let whole = &mission.whole;
    let [from, rival] = [from, rival.filter(|rival| rival.status.flies())]
        .map(|result| result.map(|result| Programme::of_result(whole, result)));
    let trial =
        checked(whole, sims_flanagan::hop(whole, from.as_ref(), leap, rival.as_ref(), random)?);
    let message = (trial.status == Status::Feasible).then(|| UNFINISHED.to_owned());
    Some(Solution { message, ..report(mission, trial) })
}

/// The mission's earlier result, checked as it stands. It must have as many legs as the mission.
pub fn flown_again(mission: &Mission) -> Option<Solution> {
    let earlier = mission
        .previous
        .as_ref()
        .filter(|earlier| earlier.legs.len() == mission.whole.stages.len())?;
    let trial =
        checked(&mission.whole, Found::nothing(Programme::of_result(&mission.whole, earlier)));
    Some(Solution { message: Some(UNFINISHED.to_owned()), ..report(mission, trial) })
}

/// An optimizer spreads its failure over all the constraints. If the mission flies without the
/// user's own limits, that flight shows much better which of them is in the way.
fn explain(whole: &Itinerary, trial: Trial) -> (Trial, Option<String>) {
    let loose =
        whole.relaxed().map(|loose| attempt(&loose, &[])).filter(|loose| loose.status.flies());
    let Some(loose) = loose else {
        let thrust = match whole.craft.drive {
            Drive::Constant { thrust_n } => format!(" at {} N", grouped(thrust_n)),
            _ => String::new(),
        };
        let [first, last] =
            [&whole.stops[0], &whole.stops[whole.stages.len()]].map(|stop| stop.date);
        let days = if first.is_free() || last.is_free() {
            String::new()
        } else {
            format!(" in {} days", grouped(last.min - first.min))
        };
        let message = format!(
            "No trajectory found{thrust}{days}. The closest attempt {}.",
            trial.flight.complaint()
        );
        return (trial, Some(message));
    };
    let iterations = trial.iterations + loose.iterations;
    let again = attempt(whole, &[&loose.programme]);
    if again.status.flies() {
        return (Trial { iterations: iterations + again.iterations, ..again }, None);
    }
    let flight = check::fly(whole, &loose.programme);
    if flight.faults.is_empty() {
        return (Trial { flight, iterations, ..loose }, None);
    }
    let message = format!(
        "No trajectory found within the limits. Without them, the best one {}.",
        flight.complaint()
    );
    (Trial { status: Status::Infeasible, flight, iterations, ..loose }, Some(message))
}

/// An optimizer's iterate as a result, from which a later solve can go on.
#[cfg(feature = "wasm")]
pub fn interrupted(mission: &Mission, programme: Programme) -> Solution {
    let flight = check::fly(&mission.whole, &programme);
    report(
        mission,
        Trial { status: Status::Stopped, programme, flight, iterations: 0, history: Vec::new() },
    )
}

fn report(
    mission: &Mission,
    Trial { status, programme, flight, iterations, history }: Trial,
) -> Solution {
    let (whole, craft) = (&mission.whole, &mission.whole.craft);
    let doubts = whole
        .stops
        .iter()
        .zip(&flight.events)
        .filter_map(|(stop, event)| stop.body()?.warning(event.jd_tdb));
    let written = serde_json::json!(mission.file);
    let is_written = |field: &String| written.pointer(&json::pointer(field)).is_some();
    let active_limits =
        flight.touched.into_iter().filter(|field| status.flies() && is_written(field)).collect();
    Solution {
        format: FORMAT,
        status,
        message: None,
        warnings: doubts.collect(),
        final_mass_kg: flight.final_mass_kg,
        net_mass_kg: craft
            .plant_kg(programme.sizing)
            .map(|plant_kg| flight.final_mass_kg - plant_kg),
        delta_v_km_s: flight.delta_v_km_s,
        escape: flight.events[0].escape,
        capture: flight.events[whole.stages.len()].capture,
        power_kw: craft.power_kw.is_free().then_some(programme.sizing.power_kw),
        isp_s: craft.isp_s.is_free().then_some(programme.sizing.isp_s),
        impact_kg_km2_s2: (whole.objective == Objective::Impact).then_some(flight.impact_kg_km2_s2),
        active_limits,
        events: flight.events,
        iterations,
        solve_seconds: 0.0,
        check: flight.check,
        history,
        mission: mission.file.clone(),
        legs: flight.legs,
    }
}
