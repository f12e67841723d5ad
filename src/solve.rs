//! Trajectories: finding them, and flying them again to see that they hold.

use crate::schinder;
pub use crate::trajectory::Trajectory;
use crate::trajectory::{Controls, Optimized, UNFINISHED};
#[cfg(feature = "wasm")]
pub use crate::transcription::IterateView;
use crate::transcription::{self, impulsive, starts};
pub use crate::transcription::{Observer, Perturbation};
use crate::verify;
pub use crate::verify::Flight;

use crate::clock::timed;
use crate::error::grouped;
use crate::json;
use crate::mission::{CheckedMission, FORMAT, Iterate, Mission, Objective, Solution, Status};
use crate::spacecraft::{Engine, Propulsion};

/// A trajectory that was optimized and then flown again.
pub struct Trial {
    pub status: Status,
    pub trajectory: Trajectory,
    pub flight: Flight,
    pub iterations: usize,
    pub history: Vec<Iterate>,
}

/// Starts from the flights of similar missions in `near`, and from nothing if none leads anywhere.
pub fn attempt(checked: &CheckedMission, near: &[&Trajectory]) -> Trial {
    attempt_watched(checked, near, None)
}

fn attempt_watched(
    checked: &CheckedMission,
    near: &[&Trajectory],
    observer: Option<&dyn Observer>,
) -> Trial {
    let found = by_one_leg_method(checked, near)
        .unwrap_or_else(|| transcription::optimize(checked, near, observer));
    verified(checked, found)
}

fn verified(checked: &CheckedMission, mut found: Optimized<Trajectory>) -> Trial {
    // A guess may be so wild that its model overflows, and JSON has no way to say so.
    found.history.retain(|step| (step.mass_kg + step.mismatch).is_finite());
    let mut flight = verify::fly(checked, &found.controls);
    flight.legs[0].primer = found.primer;
    let status = match flight.faults.is_empty() {
        false => Status::Infeasible,
        true if found.converged && !checked.solver.feasible_only => Status::Optimal,
        true => Status::Feasible,
    };
    Trial {
        status,
        trajectory: found.controls,
        flight,
        iterations: found.iterations,
        history: found.history,
    }
}

/// The methods that take only a plain leg: the primer vector's, and Schinder's two.
fn by_one_leg_method(
    checked: &CheckedMission,
    near: &[&Trajectory],
) -> Option<Optimized<Trajectory>> {
    let has_own_method =
        checked.solver.needs_plain_leg() || checked.spacecraft.propulsion == Propulsion::Impulsive;
    let plan = (has_own_method && checked.is_plain_leg()).then(|| checked.guessed_plan(0))?;
    let trajectory = |controls: Controls| Trajectory::new(checked, vec![controls.leg_path(&plan)]);
    let Optimized { controls, converged, iterations, history, primer } = match plan.engine {
        Engine::Constant(thruster) => {
            schinder::shoot(&plan, thruster, checked.solver.steering_points?)
        }
        Engine::VariableIsp { jet_power_kw } => schinder::fit_spline(&plan, jet_power_kw),
        Engine::Impulsive { isp_s } => {
            let flies = |controls: &Controls| {
                verify::fly(checked, &trajectory(controls.clone())).faults.is_empty()
            };
            let near: Vec<_> =
                near.iter().filter_map(|trajectory| trajectory.legs.first()).collect();
            impulsive::optimize(&plan, isp_s, &near, &flies)
        }
    };
    Some(Optimized { controls: trajectory(controls), converged, iterations, history, primer })
}

/// Flies a plain impulsive leg along the conic that has these velocities at its ends.
#[cfg(feature = "wasm")]
pub fn fly_arc(checked: &CheckedMission, velocities: [crate::astro::Vec3; 2]) -> Flight {
    let plan = checked.guessed_plan(0);
    verify::fly(
        checked,
        &Trajectory::new(checked, vec![starts::two_burns(&plan, velocities).0.leg_path(&plan)]),
    )
}

/// Finds the best trajectory, and checks it by flying it again.
///
/// A mission that cannot be flown comes back as [`Status::Infeasible`], with the closest attempt.
pub fn solve(mission: &Mission) -> Solution {
    solve_watched(mission, None)
}

pub fn solve_watched(mission: &Mission, observer: Option<&dyn Observer>) -> Solution {
    let checked = &mission.checked;
    let previous =
        mission.previous.as_ref().map(|previous| Trajectory::of_result(checked, previous));
    let ((trial, message), solve_seconds) = timed(|| {
        let trial = attempt_watched(checked, &Vec::from_iter(&previous), observer);
        match trial.status {
            Status::Infeasible => explain(checked, trial),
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
    perturbation: Perturbation,
    rival: Option<&Solution>,
    random: &mut fastrand::Rng,
) -> Option<Solution> {
    let checked = &mission.checked;
    let [from, rival] = [from, rival.filter(|rival| rival.status.flies())]
        .map(|result| result.map(|result| Trajectory::of_result(checked, result)));
    let trial = verified(
        checked,
        transcription::hop(checked, from.as_ref(), perturbation, rival.as_ref(), random)?,
    );
    let message = (trial.status == Status::Feasible).then(|| UNFINISHED.to_owned());
    Some(Solution { message, ..report(mission, trial) })
}

/// The mission's earlier result, checked as it stands. It must have as many legs as the mission.
pub fn flown_again(mission: &Mission) -> Option<Solution> {
    let earlier = mission
        .previous
        .as_ref()
        .filter(|earlier| earlier.legs.len() == mission.checked.legs.len())?;
    let trial = verified(
        &mission.checked,
        Optimized::nothing(Trajectory::of_result(&mission.checked, earlier)),
    );
    Some(Solution { message: Some(UNFINISHED.to_owned()), ..report(mission, trial) })
}

/// An optimizer spreads its failure over all the constraints. If the mission flies without the
/// user's own limits, that flight shows much better which of them is in the way.
fn explain(checked: &CheckedMission, trial: Trial) -> (Trial, Option<String>) {
    let loose =
        checked.relaxed().map(|loose| attempt(&loose, &[])).filter(|loose| loose.status.flies());
    let Some(loose) = loose else {
        let thrust = match checked.spacecraft.propulsion {
            Propulsion::Constant { thrust_n } => format!(" at {} N", grouped(thrust_n)),
            _ => String::new(),
        };
        let [first, last] =
            [&checked.nodes[0], &checked.nodes[checked.legs.len()]].map(|stop| stop.date);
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
    let again = attempt(checked, &[&loose.trajectory]);
    if again.status.flies() {
        return (Trial { iterations: iterations + again.iterations, ..again }, None);
    }
    let flight = verify::fly(checked, &loose.trajectory);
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
pub fn interrupted(mission: &Mission, trajectory: Trajectory) -> Solution {
    let flight = verify::fly(&mission.checked, &trajectory);
    report(
        mission,
        Trial { status: Status::Stopped, trajectory, flight, iterations: 0, history: Vec::new() },
    )
}

fn report(
    mission: &Mission,
    Trial { status, trajectory, flight, iterations, history }: Trial,
) -> Solution {
    let (checked, spacecraft) = (&mission.checked, &mission.checked.spacecraft);
    let doubts = checked
        .nodes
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
        net_mass_kg: spacecraft
            .plant_kg(trajectory.sizing)
            .map(|plant_kg| flight.final_mass_kg - plant_kg),
        delta_v_km_s: flight.delta_v_km_s,
        escape: flight.events[0].escape,
        capture: flight.events[checked.legs.len()].capture,
        power_kw: spacecraft.power_kw.is_free().then_some(trajectory.sizing.power_kw),
        isp_s: spacecraft.isp_s.is_free().then_some(trajectory.sizing.isp_s),
        impact_kg_km2_s2: (checked.objective == Objective::Impact)
            .then_some(flight.impact_kg_km2_s2),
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
