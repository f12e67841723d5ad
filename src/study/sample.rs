//! Points along orbits and trajectories, close enough to be joined by straight lines.

use crate::astro::{AU_KM, DAY_S, State, Vec3, kepler};
use crate::bodies::{Ephemeris, Planet, SUN_MU_KM3_S2};

use super::porkchop::spaced;

/// The angle between points, in radians.
const STEP: f64 = 0.06;
const MAX_POINTS: usize = 4000;

/// A Julian day, and a position in au.
pub type Point = [f64; 4];

pub fn point(jd: f64, r_km: &Vec3) -> Point {
    [jd, r_km.x / AU_KM, r_km.y / AU_KM, r_km.z / AU_KM]
}

/// Adds the points of a coast about the Sun after `from_jd` and up to `to_jd`, and returns its end.
pub fn coast(points: &mut Vec<Point>, start: &State, [from_jd, to_jd]: [f64; 2]) -> State {
    let (mut jd, mut state) = (from_jd, *start);
    let least_step = (to_jd - from_jd) / MAX_POINTS as f64;
    for _ in 0..=MAX_POINTS {
        let radius = state.r.norm();
        let speed = state.v.norm().max((SUN_MU_KM3_S2 / radius).sqrt());
        jd = to_jd.min(jd + (STEP * radius / speed / DAY_S).max(least_step));
        state = kepler::propagate(SUN_MU_KM3_S2, start, (jd - from_jd) * DAY_S);
        points.push(point(jd, &state.r));
        if jd == to_jd {
            break;
        }
    }
    state
}

/// A planet's places between two dates.
pub fn trail(planet: Planet, ephemeris: Ephemeris, dates: [f64; 2]) -> Vec<Point> {
    let angle = std::f64::consts::TAU * (dates[1] - dates[0]) / planet.mean_orbit().period_days;
    let dates = spaced(dates, (angle / STEP).clamp(2.0, MAX_POINTS as f64) as u32);
    dates
        .into_iter()
        .filter_map(|jd| Some(point(jd, &planet.state(ephemeris, jd).ok()?.r)))
        .collect()
}

/// One whole turn of the orbit through a state about the Sun.
pub fn orbit(state: &State) -> Vec<Point> {
    let period_s =
        std::f64::consts::TAU / (SUN_MU_KM3_S2 * state.inverse_axis(SUN_MU_KM3_S2).powi(3)).sqrt();
    let mut points = vec![point(0.0, &state.r)];
    coast(&mut points, state, [0.0, period_s / DAY_S]);
    points
}
