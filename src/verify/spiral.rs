//! Flies a spiral's throttles again in Cartesian coordinates, with an adaptive integrator.

use std::f64::consts::{PI, TAU};

use nalgebra::SVector;

use super::extrapolation::Extrapolation;
use crate::astro::elements::Elements;
use crate::astro::{DAY_S, State, Vec3};
use crate::bodies::SUN;
use crate::mission::{OrbitTransfer, Snapshot, Spacing, SpiralCheck};

/// The position, the velocity, the mass and the seconds since the start.
type Vector = SVector<f64, 8>;

/// A miss, relative to the size of the orbit, that is within the paper's 1e-6 in its own units.
pub const TOLERANCE: f64 = 5e-8;

pub struct Reflight {
    pub end: Snapshot,
    pub check: SpiralCheck,
    /// Relative to the size of the orbit.
    pub miss: f64,
}

impl Reflight {
    pub fn is_too_low(&self, OrbitTransfer { environment, .. }: &OrbitTransfer) -> bool {
        let slack_km = TOLERANCE * (environment.centre.radius_km + environment.min_altitude_km);
        self.check.min_altitude_km < environment.min_altitude_km - slack_km
    }
}

/// `turns` is the length of all the stages. `None` if the orbit opens or the mass runs out.
pub fn fly(transfer: &OrbitTransfer, throttles: &[[f64; 3]], turns: f64) -> Option<Reflight> {
    let environment = &transfer.environment;
    let mu = environment.centre.mu_km3_s2;
    let State { r, v } = transfer.start.state(mu);
    let mut now = Vector::from([r.x, r.y, r.z, v.x, v.y, v.z, transfer.mass_kg, 0.0]);
    let stride = TAU * turns / throttles.len() as f64;
    let (mut closest, mut stages_in_eclipse) = (r.norm(), 0);
    let (radian_s, mut integrator) = (transfer.turn_days() * DAY_S / TAU, Extrapolation::default());
    for throttle in throttles.iter().map(|&parts| Vec3::from(parts)) {
        let (before, State { r, v }) = (now, motion(&now));
        let [r, v] = [r.norm(), v.norm()];
        let scales = Vector::from([r, r, r, v, v, v, now[6], r / v]);
        now = integrator.advance(
            |at| rates(transfer, radian_s, at, &throttle),
            &now,
            stride,
            &scales,
        )?;
        closest = closest.min(lowest(mu, [&before, &now].map(motion)));
        let is_forbidden = environment.occulting_body.is_some() && throttle != Vec3::zeros();
        stages_in_eclipse += usize::from(is_forbidden && is_eclipsed(transfer, &before, &now));
    }
    let state = motion(&now);
    let orbit = Elements::from_state(mu, state.r.into(), state.v.into()).ok()?;
    let (a_km, miss) = (orbit.semi_major_axis(), miss(transfer, &orbit));
    let throttles = throttles.iter().map(|&parts| Vec3::from(parts).norm());
    let check = SpiralCheck {
        miss_km: miss * a_km,
        miss_km_s: miss * (mu / a_km).sqrt(),
        max_throttle: throttles.fold(0.0, f64::max),
        min_altitude_km: closest - environment.centre.radius_km,
        stages_in_eclipse,
    };
    let end = Snapshot::new(environment.start_jd + now[7] / DAY_S, &state, now[6]);
    (orbit.e < 1.0 && now[6] > 0.0).then_some(Reflight { end, check, miss })
}

fn motion(at: &Vector) -> State {
    State::new(at.fixed_rows::<3>(0), at.fixed_rows::<3>(3))
}

fn rates(transfer: &OrbitTransfer, radian_s: f64, at: &Vector, throttle: &Vec3) -> Vector {
    let (environment, State { r, v }) = (&transfer.environment, motion(at));
    let (mu, radius, momentum) = (environment.centre.mu_km3_s2, r.norm(), r.cross(&v));
    let (radial, normal) = (r / radius, momentum.normalize());
    let direction = throttle.x * radial + throttle.y * normal.cross(&radial) + throttle.z * normal;
    let gravity = mu / (radius * radius);
    let squash = 1.5 * environment.j2_term_km2 / (radius * radius);
    let mut push = direction * (1e-3 * transfer.thruster.thrust_n / at[6])
        - gravity * (1.0 + squash * (1.0 - 5.0 * radial.z * radial.z)) * radial
        - gravity * squash * 2.0 * radial.z * Vec3::z();
    if let Some(moon) = &environment.moon {
        let place = moon.state(environment.start_jd, at[7]).r;
        let pull = |towards: Vec3| towards * (moon.mu_km3_s2 / towards.norm().powi(3));
        push += pull(place - r) - pull(place);
    }
    let pace = match transfer.spacing {
        Spacing::EccentricAnomaly => radius / (2.0 * mu / radius - v.norm_squared()).sqrt(),
        Spacing::TrueAnomaly => radius * radius / momentum.norm(),
        Spacing::Time => radian_s,
    };
    let flow = throttle.norm() * transfer.thruster.flow_kg_s();
    Vector::from([v.x, v.y, v.z, push.x, push.y, push.z, -flow, 1.0]) * pace
}

/// The least radius in a stage, by the conic of the nearer end where the periapsis is inside it.
fn lowest(mu: f64, ends: [State; 2]) -> f64 {
    let [from, to] = ends.map(|end| end.r.dot(&end.v));
    let nearer = if from.abs() < to.abs() { ends[0] } else { ends[1] };
    match Elements::from_state(mu, nearer.r.into(), nearer.v.into()) {
        Ok(orbit) if from < 0.0 && to > 0.0 => (orbit.p / (1.0 + orbit.e)).min(ends[1].r.norm()),
        _ => ends[1].r.norm(),
    }
}

/// Whether the body hides any of the Sun at the ends of a stage, or at places along its arc.
fn is_eclipsed(transfer: &OrbitTransfer, from: &Vector, to: &Vector) -> bool {
    let environment = &transfer.environment;
    let (sun, [first, last]) = (environment.sun(0.5 * (from[7] + to[7])).r, [from, to].map(motion));
    let seconds = to[7] - from[7];
    [0.0, 0.25, 0.5, 0.75, 1.0].into_iter().any(|s: f64| {
        let (chord, rest) = (last.r - first.r, 1.0 - s);
        let bow = (first.v * seconds - chord) * rest - (last.v * seconds - chord) * s;
        let r = first.r + s * (chord + rest * bow);
        let sizes = (environment.centre.radius_km / r.norm()).min(1.0).asin()
            + (SUN.radius_km / (sun - r).norm()).asin();
        (sun - r).angle(&-r) < sizes
    })
}

/// The root sum of squares of the target's errors, each as a displacement of the orbit.
fn miss(transfer: &OrbitTransfer, orbit: &Elements) -> f64 {
    let target = &transfer.target;
    let sense = orbit.inclination.cos().signum();
    // Where the target has no node or no periapsis, angles run from the x axis or from the node.
    let from_x = if target.is_equatorial() { sense * orbit.node } else { 0.0 };
    let from_node = if target.e == Some(0.0) { orbit.arg_periapsis + from_x } else { 0.0 };
    let turned = |to: Option<f64>, angle: f64| to.map(|to| (angle - to + PI).rem_euclid(TAU) - PI);
    let errors = [
        target.a_km.map(|a| orbit.semi_major_axis() / a - 1.0),
        target.e.map(|e| orbit.e - e),
        target.inclination.map(|angle| orbit.inclination - angle),
        turned(target.node, orbit.node).map(|angle| angle * orbit.inclination.sin()),
        turned(target.arg_periapsis, orbit.arg_periapsis + from_x).map(|angle| angle * orbit.e),
        turned(target.true_anomaly, orbit.true_anomaly + from_node),
    ];
    errors.into_iter().flatten().fold(0.0, f64::hypot)
}
