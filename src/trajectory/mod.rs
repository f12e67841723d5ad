//! Trajectories: finding them, and flying them again to see that they hold.

mod check;
mod sims_flanagan;

use crate::clock::timed;
use crate::error::grouped;
use crate::mission::{FORMAT, Mission, Plan, Solution, Status};

/// Finds the trajectory that delivers the most mass, and checks it by flying it again.
///
/// A mission that cannot be flown comes back as [`Status::Infeasible`], with the closest attempt.
pub fn solve(mission: &Mission) -> Solution {
    let plan = &mission.plan;
    let ((found, flight), solve_seconds) = timed(|| {
        let found = sims_flanagan::optimize(plan, mission.previous.as_ref());
        let flight = check::fly(plan, &found.controls);
        (found, flight)
    });
    let (status, message) = match flight.fault {
        Some(fault) => (Status::Infeasible, Some(not_found(plan, &fault))),
        None if found.converged => (Status::Optimal, None),
        None => (
            Status::Feasible,
            Some("The trajectory flies, but a better one may lie close by.".to_owned()),
        ),
    };
    Solution {
        format: FORMAT,
        status,
        message,
        final_mass_kg: flight.leg.end.mass_kg,
        delta_v_km_s: found.controls.impulses.iter().map(|(_, dv)| dv.norm()).sum(),
        iterations: found.iterations,
        solve_seconds,
        check: flight.check,
        mission: mission.file.clone(),
        legs: vec![flight.leg],
    }
}

fn not_found(plan: &Plan, fault: &str) -> String {
    let (thrust, days) = (grouped(plan.spacecraft.thrust_n), grouped(plan.flight_days()));
    format!("No trajectory found at {thrust} N in {days} days. The closest attempt {fault}.")
}
