//! The terminal constraints that a target's elements put on the end of a spiral.
//!
//! Each is scaled to about the delta-v that it would take to meet it, over that of the whole
//! transfer. That takes the place of the penalty matrix that Aziz and others tune for each case.

use super::estimate;
use super::model::LONGITUDE;
use super::units::CanonicalUnits;
use crate::mission::{OrbitTransfer, Target};
use crate::optimize::staged::{Constraints, STATES, Scalar};

/// Added to the square of a vector's length, to keep that length differentiable at zero. Its root
/// is far below the tolerance of the check.
const SMOOTHING: f64 = 1e-24;
/// The least delta-v that scales a transfer, so that one between equal orbits has a scale too.
const MIN_DELTA_V_SCALE: f64 = 1e-3;

// The weights are delta-v over circular speed, for each unit of error. They need only be roughly
// right: they set how evenly the solvers work on the constraints, and not where they end.

/// Between the 1/2 of impulses at the apsides and the 0.65 of continuous thrust.
const ECCENTRICITY_WEIGHT: f64 = 0.6;
/// For tan(i/2). It is twice Edelbaum's pi/2 for a radian of inclination, rounded.
const INCLINATION_WEIGHT: f64 = 3.0;
/// For a radian of the node where the inclination is free: Edelbaum's cost at about 20 degrees.
const NODE_WEIGHT: f64 = 0.5;
/// For a radian of anomaly. It is small because coasting changes the anomaly for nothing.
const ANOMALY_WEIGHT: f64 = 0.1;
/// The cost of turning the apsides grows with the eccentricity. This stands in for a free one.
const TYPICAL_ECCENTRICITY: f64 = 0.3;
/// A smaller eccentricity counts as this, so that the apsides keep some weight.
const LEAST_ECCENTRICITY: f64 = 0.01;

pub struct TerminalConstraints {
    /// In canonical units and axes, its semi-major axis too.
    target: Target,
    /// About the delta-v of the whole transfer.
    pub delta_v_scale: f64,
    /// The error of the fixed steps, as the check's integrator has measured it.
    pub correction: Constraints,
    /// Whether the target's true anomaly is left out for now.
    pub is_anomaly_deferred: bool,
}

impl TerminalConstraints {
    pub fn new(transfer: &OrbitTransfer, units: &CanonicalUnits) -> Self {
        let mut target = units.target(&transfer.target);
        target.a_km = target.a_km.map(|km| km / units.km);
        let delta_v = estimate::rough_delta_v_km_s(transfer) / units.km_s();
        Self {
            target,
            delta_v_scale: delta_v.max(MIN_DELTA_V_SCALE),
            correction: Constraints::zeros(),
            is_anomaly_deferred: false,
        }
    }

    pub fn periapsis(&self) -> Option<f64> {
        Some(self.target.a_km? * (1.0 - self.target.e.unwrap_or(0.0)))
    }

    /// Whether the constraints are singular on a circular orbit.
    pub fn needs_periapsis(&self) -> bool {
        let Target { e, arg_periapsis, true_anomaly, .. } = self.target;
        e != Some(0.0) && (e.is_some() || arg_periapsis.is_some() || true_anomaly.is_some())
    }

    /// Whether they are singular on an equatorial one.
    pub fn needs_node(&self) -> bool {
        let Target { e, inclination, node, arg_periapsis, true_anomaly, .. } = self.target;
        match (inclination, node) {
            (Some(_), Some(_)) => false,
            (None, None) => arg_periapsis.is_some() || (e == Some(0.0) && true_anomaly.is_some()),
            _ => true,
        }
    }

    /// Offsets the constraints, so that at the model's end they have the values of the flown end.
    pub fn correct(&mut self, modelled: &[f64; STATES], flown: &[f64; STATES]) {
        self.correction = Constraints::zeros();
        let [modelled, flown] = [modelled, flown].map(|state| self.values(state));
        for (offset, (modelled, flown)) in
            self.correction.iter_mut().zip(modelled.iter().zip(flown))
        {
            *offset = flown - modelled;
        }
    }

    pub fn values<S: Scalar>(&self, state: &[S; STATES]) -> Vec<S> {
        let named = self.named(state).into_iter().zip(&self.correction);
        named.map(|((_, value), offset)| value * self.delta_v_scale.recip() + *offset).collect()
    }

    /// Each constraint as a delta-v, with the label that the page gives it.
    pub fn named<S: Scalar>(&self, state: &[S; STATES]) -> Vec<(&'static str, S)> {
        let [momentum, f, g, h, k, ..] = *state;
        let Target { a_km, e, inclination, node, arg_periapsis, true_anomaly } = self.target;
        let direction = |angle: f64| [angle.cos(), angle.sin()].map(|part| momentum.constant(part));
        let length = |[x, y]: [S; 2]| (x * x + y * y + SMOOTHING).root();
        let to_own_node = [h + SMOOTHING.sqrt(), k];
        let to_node = node.map_or(to_own_node, direction);
        let to_periapsis = [f + SMOOTHING.sqrt(), g];
        let mut all = Vec::new();
        if let Some(a) = a_km {
            let circular_speed = (-(f * f + g * g) + 1.0).root() * momentum.inverse();
            all.push(("a", circular_speed + -a.sqrt().recip()));
        }
        let eccentricity_vector =
            |x: S, y: S| [("e, x", x * ECCENTRICITY_WEIGHT), ("e, y", y * ECCENTRICITY_WEIGHT)];
        match (e, arg_periapsis, node) {
            (Some(0.0), ..) => all.extend(eccentricity_vector(f, g)),
            (Some(e), Some(argument), Some(node)) => {
                let [cos, sin] = direction(argument + node);
                all.extend(eccentricity_vector(f - cos * e, g - sin * e));
            }
            _ => {
                all.extend(e.map(|e| ("e", (length([f, g]) + -e) * ECCENTRICITY_WEIGHT)));
                let weight =
                    ECCENTRICITY_WEIGHT * e.unwrap_or(TYPICAL_ECCENTRICITY).max(LEAST_ECCENTRICITY);
                let error = arg_periapsis.map(|angle| angle_error(to_node, to_periapsis, angle));
                all.extend(error.map(|error| ("apsis", error * weight)));
            }
        }
        let tan_half_i = inclination.map(|angle| (0.5 * angle).tan());
        let weight = INCLINATION_WEIGHT / (1.0 + tan_half_i.unwrap_or(0.0).powi(2));
        match (tan_half_i, node) {
            (Some(tan_half_i), Some(_)) => all.extend([
                ("i, x", (h - to_node[0] * tan_half_i) * weight),
                ("i, y", (k - to_node[1] * tan_half_i) * weight),
            ]),
            (Some(tan_half_i), None) => all.push(("i", (length([h, k]) + -tan_half_i) * weight)),
            (None, Some(node)) => {
                all.push(("node", angle_error(direction(0.0), to_own_node, node) * NODE_WEIGHT));
            }
            (None, None) => {}
        }
        if let Some(angle) = true_anomaly.filter(|_| !self.is_anomaly_deferred) {
            let origin = if e == Some(0.0) { to_node } else { to_periapsis };
            let error = angle_error(origin, state[LONGITUDE].cos_sin(), angle);
            all.push(("anomaly", error * ANOMALY_WEIGHT));
        }
        all
    }
}

/// The angle from one direction to another, less `angle`, within half a turn of zero.
fn angle_error<S: Scalar>([a, b]: [S; 2], [x, y]: [S; 2], angle: f64) -> S {
    let along = a * x + b * y;
    let across = a * y - b * x;
    let (sin, cos) = angle.sin_cos();
    S::angle([along * cos + across * sin, across * cos - along * sin])
}
