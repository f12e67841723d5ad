//! The day on which the spacecraft really leaves.
//!
//! With no V-infinity, a spacecraft that coasts after its launch stays beside its body. Every earlier
//! launch is then as good, or a little better, since a conic differs a little from the body's own
//! path. So an optimizer may launch months before the first burn.

use super::{Trial, attempt_from};
use crate::astro::DAY_S;
use crate::edition::IS_WHOLE;
use crate::mission::CheckedMission;
use crate::trajectory::{LegTrajectory, Optimized, Trajectory, flown_arcs};

/// The spacecraft has left once its burns add up to this share of its speed: 3 m/s at Earth.
const LEAST_BURN: f64 = 1e-4;
/// A wait of less than this many radians of the orbit is none: 84 minutes at Earth.
const LEAST_WAIT: f64 = 1e-3;
/// From its new launch the optimizer may wait again, though for less each time.
const ROUNDS: usize = 6;
/// The delta-v may rise by this many times what parts the body from the conic. A gap in the velocity
/// costs itself at the launch, and about as much again by what it does to the arrival.
const GAP_FACTOR: f64 = 2.0;
/// It may also rise by this share, because shorter segments model the thrust a little differently.
const SEGMENT_SHARE: f64 = 2e-3;
/// However little the delta-v rises, the objective may not lose more than this share.
const MOST_LOSS: f64 = 0.02;

/// Moves the launch to the first burn, as far as the mission allows, and optimizes again. The trial
/// stays as it is unless the new one flies and is as good.
pub fn launched_on_leaving(mission: &CheckedMission, mut trial: Trial) -> Trial {
    let launch = &mission.nodes[0];
    let may_wait = IS_WHOLE && launch.vinf_km_s[1] == 0.0 && launch.date.is_free();
    if !(may_wait && trial.status.flies()) {
        return trial;
    }
    for _ in 0..ROUNDS {
        match relaunched(mission, &trial) {
            Some(later) => trial = later,
            None => break,
        }
    }
    trial
}

fn relaunched(mission: &CheckedMission, trial: &Trial) -> Option<Trial> {
    let jd = leaving_jd(mission, &trial.trajectory)?;
    let body = mission.nodes[0].body()?.state(mission.ephemeris, jd).ok()?;
    let mut start = Trajectory { multipliers: Vec::new(), ..trial.trajectory.clone() };
    let burns = trial.trajectory.legs[0].burns().filter(|burn| burn.jd_tdb >= jd).copied();
    start.legs[0] = LegTrajectory::new([jd, start.legs[0].dates[1]], body, burns);

    let mut later = mission.clone();
    let date = &mut later.nodes[0].date;
    (date.min, date.guess) = (jd, date.guess.max(jd));
    let found = attempt_from(&later, &start);
    let mut history = trial.history.clone();
    history.extend(found.history);
    let iterations = trial.iterations + found.iterations;
    let moved = Trial::of(mission, Optimized { iterations, history, ..found });

    let arcs = flown_arcs(&trial.flight.legs[0], mission.centre.mu_km3_s2);
    let (drifted, _) = arcs.iter().find(|flown| flown.arc.dates()[1] >= jd)?.at(jd - 1e-6);
    let gap_km_s =
        (drifted.v - body.v).norm() + (drifted.r - body.r).norm() * body.v.norm() / body.r.norm();
    let most_km_s = (1.0 + SEGMENT_SHARE) * trial.flight.delta_v_km_s + GAP_FACTOR * gap_km_s;
    let [before, after] = [trial, &moved].map(|one| mission.objective.value(&one.flight.state));
    let loss = mission.objective.sense() * (before - after);
    let is_as_good =
        loss <= 0.0 || (moved.flight.delta_v_km_s <= most_km_s && loss <= MOST_LOSS * before.abs());
    (moved.status.flies() && is_as_good).then_some(moved)
}

/// The latest launch that leaves the burns where they are. `None` if that is the launch already.
fn leaving_jd(mission: &CheckedMission, trajectory: &Trajectory) -> Option<f64> {
    let leg = &trajectory.legs[0];
    let mut burnt_km_s = 0.0;
    let first = leg.burns().find(|burn| {
        burnt_km_s += burn.dv.norm();
        burnt_km_s > LEAST_BURN * leg.start.v.norm()
    })?;
    let by_the_burn = first.jd_tdb - 0.5 * first.days - mission.legs[0].coast_days[0];
    let jd = mission
        .flight_times()
        .filter(|limit| limit.nodes[0] == 0)
        .map(|limit| trajectory.legs[limit.nodes[1] - 1].dates[1] - limit.days[0])
        .fold(by_the_burn.min(mission.nodes[0].date.max), f64::min);
    let radian_days = leg.start.r.norm() / leg.start.v.norm() / DAY_S;
    (jd - leg.dates[0] > LEAST_WAIT * radian_days).then_some(jd)
}
