//! The second flight of a spiral, and what it measures.

use std::f64::consts::{PI, TAU};

use super::propagator::{Point, Propagator};
use super::{TOLERANCE, exceeds};
use crate::astro::elements::Elements;
use crate::astro::{DAY_S, State, Vec3};
use crate::bodies::SUN;
use crate::mission::{OrbitTransfer, Snapshot, Spacing, SpiralCheck, Target};

/// A minimum within a stage is refined until it promises to fall by less than this, in a quantity
/// of order one: under 1 mm in a low orbit. Each factor of 100 costs about one more integration.
const MINIMUM_RESOLUTION: f64 = 1e-10;
/// A bound on those integrations. Two or three are usual.
const MAX_REFINEMENTS: usize = 12;
/// The step of a finite difference along the orbit, in radians: truncation against rounding.
const DIFFERENCE_STEP: f64 = 1e-7;

/// Every figure that a result reports of its flight.
pub struct Flight {
    pub start: Snapshot,
    pub end: Snapshot,
    pub days: f64,
    pub revolutions: f64,
    pub delta_v_km_s: f64,
    /// The greatest distance from the centre at the end of a stage.
    pub farthest_km: f64,
    pub check: SpiralCheck,
    /// Of the target, relative to the size of the orbit.
    pub miss: f64,
}

/// One stage as it was flown.
struct Stage {
    from: Point,
    to: Point,
    throttle: Vec3,
}

/// A quantity along the flight, and its rate per second.
#[derive(Clone, Copy)]
struct Reading {
    value: f64,
    rate: f64,
}

impl Flight {
    /// `turns` is the length of all the stages. The error is worded as a fault.
    pub fn fly(
        transfer: &OrbitTransfer,
        throttles: &[[f64; 3]],
        turns: f64,
    ) -> Result<Self, String> {
        let centre = &transfer.environment.centre;
        let stage_length = TAU * turns / throttles.len() as f64;
        let mut propagator = Propagator::new(transfer);
        let start = Point::start(transfer);
        let mut now = start;
        let mut closest_km = start.state().r.norm();
        let mut farthest_km = closest_km;
        let mut max_throttle: f64 = 0.0;
        let mut stages_in_eclipse = 0;
        for (k, throttle) in throttles.iter().map(|&parts| Vec3::from(parts)).enumerate() {
            let lost = || {
                format!("escapes, runs out of mass or cannot be followed in `throttle_rtn[{k}]`")
            };
            let to = propagator.advance(&now, &throttle, stage_length).ok_or_else(lost)?;
            let stage = Stage { from: now, to, throttle };
            closest_km = closest_km.min(stage.closest_km(&mut propagator).ok_or_else(lost)?);
            farthest_km = farthest_km.max(to.state().r.norm());
            max_throttle = max_throttle.max(throttle.norm());
            if transfer.environment.occulting_body.is_some() && throttle != Vec3::zeros() {
                let is_eclipsed = stage.is_eclipsed(transfer, &mut propagator).ok_or_else(lost)?;
                stages_in_eclipse += usize::from(is_eclipsed);
            }
            now = to;
        }
        let end = now.snapshot(transfer);
        let orbit = Elements::from_state(centre.mu_km3_s2, end.r_km, end.v_km_s).ok();
        let orbit = orbit.filter(|orbit| orbit.e < 1.0).ok_or("ends on an escape orbit")?;
        let a_km = orbit.semi_major_axis();
        let miss = miss(&transfer.target, &orbit);
        Ok(Self {
            start: start.snapshot(transfer),
            end,
            days: now.seconds() / DAY_S,
            revolutions: match transfer.spacing {
                Spacing::Time => now.revolutions(),
                _ if throttles.is_empty() => 0.0,
                _ => turns,
            },
            delta_v_km_s: transfer.thruster.exhaust_km_s() * (transfer.mass_kg / end.mass_kg).ln(),
            farthest_km,
            check: SpiralCheck {
                miss_km: miss * a_km,
                miss_km_s: miss * (centre.mu_km3_s2 / a_km).sqrt(),
                max_throttle,
                min_altitude_km: closest_km - centre.radius_km,
                stages_in_eclipse,
            },
            miss,
        })
    }

    pub fn misses_target(&self) -> bool {
        exceeds(self.miss, TOLERANCE)
    }

    /// How far it sinks below the minimum altitude, as a share of the radius there.
    pub fn depth(&self, OrbitTransfer { environment, .. }: &OrbitTransfer) -> f64 {
        (environment.min_altitude_km - self.check.min_altitude_km)
            / (environment.centre.radius_km + environment.min_altitude_km)
    }

    pub fn is_too_low(&self, transfer: &OrbitTransfer) -> bool {
        exceeds(self.depth(transfer), TOLERANCE)
    }
}

impl Stage {
    fn closest_km(&self, propagator: &mut Propagator) -> Option<f64> {
        let unit_km = self.from.state().r.norm();
        let least = self.minimum(propagator, |point| {
            let State { r, v } = point.state();
            Reading { value: r.norm() / unit_km, rate: r.dot(&v) / (r.norm() * unit_km) }
        });
        Some(least? * unit_km)
    }

    /// Whether the central body hides any of the Sun at any time in the stage.
    fn is_eclipsed(&self, transfer: &OrbitTransfer, propagator: &mut Propagator) -> Option<bool> {
        let environment = &transfer.environment;
        let middle_s = 0.5 * (self.from.seconds() + self.to.seconds());
        let sun = environment.sun(middle_s);
        // Negative where the two discs overlap. Cosines keep it smooth on the shadow's axis.
        let clearance = |r: Vec3, seconds: f64| {
            let to_sun = sun.r + sun.v * (seconds - middle_s) - r;
            let angular_radius = |km: f64, to: Vec3| (km / to.norm()).min(1.0).asin();
            let radii = angular_radius(environment.centre.radius_km, r)
                + angular_radius(SUN.radius_km, to_sun);
            radii.cos() + to_sun.dot(&r) / (to_sun.norm() * r.norm())
        };
        let least = self.minimum(propagator, |point| {
            let State { r, v } = point.state();
            let step_s = DIFFERENCE_STEP * r.norm() / v.norm();
            let value = clearance(r, point.seconds());
            let ahead = clearance(r + v * step_s, point.seconds() + step_s);
            Reading { value, rate: (ahead - value) / step_s }
        });
        Some(least? < 0.0)
    }

    /// The least value of a quantity over the stage, by successive cubic interpolation (Nocedal and
    /// Wright, section 3.5). Each trial point is integrated to, so the value is one really reached.
    fn minimum(
        &self,
        propagator: &mut Propagator,
        read: impl Fn(&Point) -> Reading,
    ) -> Option<f64> {
        let (mut early, mut at_early) = (self.from, read(&self.from));
        let (mut late, mut at_late) = (self.to, read(&self.to));
        let mut least = at_early.value.min(at_late.value);
        for _ in 0..MAX_REFINEMENTS {
            let promise = cubic_minimum(at_early, at_late, late.seconds() - early.seconds());
            let Some((seconds, _)) =
                promise.filter(|(_, value)| *value < least - MINIMUM_RESOLUTION)
            else {
                break;
            };
            let trial = propagator.advance_seconds(&early, &self.throttle, seconds)?;
            let at_trial = read(&trial);
            least = least.min(at_trial.value);
            if at_trial.rate < 0.0 {
                (early, at_early) = (trial, at_trial);
            } else {
                (late, at_late) = (trial, at_trial);
            }
        }
        Some(least)
    }
}

/// The time and the value of the Hermite cubic's local minimum, if it lies between the readings.
fn cubic_minimum(first: Reading, last: Reading, seconds: f64) -> Option<(f64, f64)> {
    let rise = last.value - first.value;
    let linear = first.rate * seconds;
    let cubic = linear + last.rate * seconds - 2.0 * rise;
    let quadratic = rise - linear - cubic;
    let t = -linear / (quadratic + (quadratic * quadratic - 3.0 * cubic * linear).sqrt());
    let value = first.value + t * (linear + t * (quadratic + t * cubic));
    (t > 0.0 && t < 1.0).then_some((t * seconds, value))
}

/// The root sum of squares of the target's errors, each as a displacement of the orbit.
fn miss(target: &Target, orbit: &Elements) -> f64 {
    let sense = orbit.inclination.cos().signum();
    // Where the target has no node or no periapsis, angles run from the x axis or from the node.
    let from_x = if target.is_equatorial() { sense * orbit.node } else { 0.0 };
    let from_node = if target.e == Some(0.0) { orbit.arg_periapsis + from_x } else { 0.0 };
    let error = |to: Option<f64>, angle: f64| to.map(|to| (angle - to + PI).rem_euclid(TAU) - PI);
    let errors = [
        target.a_km.map(|a| orbit.semi_major_axis() / a - 1.0),
        target.e.map(|e| orbit.e - e),
        target.inclination.map(|angle| orbit.inclination - angle),
        error(target.node, orbit.node).map(|angle| angle * orbit.inclination.sin()),
        error(target.arg_periapsis, orbit.arg_periapsis + from_x).map(|angle| angle * orbit.e),
        error(target.true_anomaly, orbit.true_anomaly + from_node),
    ];
    errors.into_iter().flatten().fold(0.0, f64::hypot)
}
