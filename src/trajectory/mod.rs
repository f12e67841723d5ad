//! Trajectories: finding them, and flying them again to see that they hold.

mod check;
mod continuous;
mod frame;
mod impulsive;
mod matching;
mod sims_flanagan;
mod starts;

use check::Controls;
pub use check::Flight;

use crate::clock::timed;
use crate::error::grouped;
use crate::mission::{FORMAT, Iterate, Leg, Mission, Plan, Primer, Solution, Status};
use crate::spacecraft::Engine;

/// The best trajectory that an optimizer found, by its own account.
struct Found {
    controls: Controls,
    converged: bool,
    iterations: usize,
    history: Vec<Iterate>,
    primer: Vec<Primer>,
}

impl Found {
    /// What is reported when a model has no value even at its starting guess.
    fn nothing(controls: Controls) -> Self {
        Self { controls, converged: false, iterations: 0, history: Vec::new(), primer: Vec::new() }
    }
}

/// A trajectory that was optimized and then flown again.
pub struct Trial {
    pub status: Status,
    pub flight: Flight,
    pub iterations: usize,
    pub history: Vec<Iterate>,
}

/// Starts from the flights of similar missions in `near`, and from nothing if none leads anywhere.
pub fn attempt(plan: &Plan, near: &[&Leg]) -> Trial {
    let mut found = match (plan.spacecraft.engine, plan.steering_points) {
        (Engine::Constant(thruster), None) => sims_flanagan::optimize(plan, thruster, near),
        (Engine::Constant(thruster), Some(points)) => continuous::shoot(plan, thruster, points),
        (Engine::Impulsive { isp_s }, _) => impulsive::optimize(plan, isp_s, near),
        (Engine::VariableIsp { jet_power_kw }, _) => continuous::fit_spline(plan, jet_power_kw),
    };
    // A guess may be so wild that its model overflows, and JSON has no way to say so.
    found.history.retain(|step| (step.mass_kg + step.mismatch).is_finite());
    let mut flight = check::fly(plan, &found.controls);
    flight.leg.primer = found.primer;
    let status = match flight.fault {
        Some(_) => Status::Infeasible,
        None if found.converged => Status::Optimal,
        None => Status::Feasible,
    };
    Trial { status, flight, iterations: found.iterations, history: found.history }
}

/// Flies an impulsive mission along the conic that has these velocities at its ends.
#[cfg(feature = "wasm")]
pub fn fly_arc(plan: &Plan, velocities: [crate::astro::Vec3; 2]) -> Flight {
    check::fly(plan, &starts::two_burns(plan, velocities).0)
}

/// Finds the trajectory that delivers the most mass, and checks it by flying it again.
///
/// A mission that cannot be flown comes back as [`Status::Infeasible`], with the closest attempt.
pub fn solve(mission: &Mission) -> Solution {
    let (plan, near) = (&mission.plan, Vec::from_iter(&mission.previous));
    let (Trial { status, flight, iterations, history }, solve_seconds) =
        timed(|| attempt(plan, &near));
    let message = match &flight.fault {
        Some(fault) => Some(not_found(plan, fault)),
        None if status == Status::Optimal => None,
        None => Some("The trajectory flies, but a better one may lie close by.".to_owned()),
    };
    Solution {
        format: FORMAT,
        status,
        message,
        warnings: plan.warnings(),
        final_mass_kg: flight.final_mass_kg,
        net_mass_kg: plan.spacecraft.plant_kg.map(|plant_kg| flight.final_mass_kg - plant_kg),
        delta_v_km_s: flight.delta_v_km_s,
        escape: flight.escape,
        capture: flight.capture,
        iterations,
        solve_seconds,
        check: flight.check,
        history,
        mission: mission.file.clone(),
        legs: vec![flight.leg],
    }
}

fn not_found(plan: &Plan, fault: &str) -> String {
    let thrust = match plan.spacecraft.engine {
        Engine::Constant(thruster) => format!(" at {} N", grouped(thruster.thrust_n)),
        _ => String::new(),
    };
    let days = grouped(plan.flight_days());
    format!("No trajectory found{thrust} in {days} days. The closest attempt {fault}.")
}
