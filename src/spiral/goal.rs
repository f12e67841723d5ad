//! The conditions that a target's elements put on the end of a spiral.

use super::axes::Axes;
use super::estimate;
use super::model::LONGITUDE;
use crate::mission::{OrbitTransfer, Target};
use crate::optimize::staged::{Conditions, STATES, Scalar};

/// Keeps the length of a vector differentiable at zero.
const TINY: f64 = 1e-24;

/// Each condition is about the delta-v that it would take to meet it, over `size`.
pub struct Goal {
    /// In the axes of the model, and with its semi-major axis in their units.
    target: Target,
    /// About the delta-v of the whole transfer.
    pub size: f64,
    /// What the fixed steps get wrong, as a better integrator has measured it.
    bias: Conditions,
    /// Whether the place on the orbit is left for later.
    pub is_anywhere: bool,
}

impl Goal {
    pub fn new(transfer: &OrbitTransfer, axes: &Axes) -> Self {
        let mut target = axes.target(&transfer.target);
        target.a_km = target.a_km.map(|km| km / axes.km);
        let size = (estimate::rough_delta_v_km_s(transfer) / axes.km_s()).max(1e-3);
        Self { target, size, bias: Conditions::zeros(), is_anywhere: false }
    }

    pub fn periapsis(&self) -> Option<f64> {
        Some(self.target.a_km? * (1.0 - self.target.e.unwrap_or(0.0)))
    }

    /// Whether the conditions need an orbit with a periapsis, and one with a node, to have slopes.
    pub fn needs_directions(&self) -> [bool; 2] {
        let Target { e, inclination, node, arg_periapsis, true_anomaly, .. } = self.target;
        let is_circular = e == Some(0.0);
        let has_anomaly = true_anomaly.is_some();
        let needs_periapsis = e.is_some() || arg_periapsis.is_some() || has_anomaly;
        let needs_node = match (inclination, node) {
            (Some(_), Some(_)) => false,
            (None, None) => arg_periapsis.is_some() || (is_circular && has_anomaly),
            _ => true,
        };
        [needs_periapsis && !is_circular, needs_node]
    }

    /// Makes the conditions at a model's end those that are true of the real one.
    pub fn aim_off(&mut self, modelled: &[f64; STATES], real: &[f64; STATES]) {
        self.bias = Conditions::zeros();
        let [modelled, real] = [modelled, real].map(|state| self.conditions(state));
        for (bias, (modelled, real)) in self.bias.iter_mut().zip(modelled.iter().zip(real)) {
            *bias = real - modelled;
        }
    }

    pub fn conditions<S: Scalar>(&self, state: &[S; STATES]) -> Vec<S> {
        let named = self.named(state).into_iter().zip(&self.bias);
        named.map(|((_, value), bias)| value * self.size.recip() + *bias).collect()
    }

    pub fn named<S: Scalar>(&self, state: &[S; STATES]) -> Vec<(&'static str, S)> {
        let [momentum, f, g, h, k, ..] = *state;
        let Target { a_km, e, inclination, node, arg_periapsis, true_anomaly } = self.target;
        let fixed = |angle: f64| [angle.cos(), angle.sin()].map(|part| momentum.constant(part));
        let length = |[x, y]: [S; 2]| (x * x + y * y + TINY).root();
        let to_node = node.map_or([h + TINY.sqrt(), k], fixed);
        let to_periapsis = [f + TINY.sqrt(), g];
        let mut all = Vec::new();
        if let Some(a) = a_km {
            let speed = (-(f * f + g * g) + 1.0).root() * momentum.inverse();
            all.push(("a", speed + -a.sqrt().recip()));
        }
        match (e, arg_periapsis, node) {
            (Some(0.0), ..) => all.extend([("e, x", f * 0.6), ("e, y", g * 0.6)]),
            (Some(e), Some(argument), Some(node)) => {
                let [cos, sin] = fixed(argument + node);
                all.extend([("e, x", (f - cos * e) * 0.6), ("e, y", (g - sin * e) * 0.6)]);
            }
            _ => {
                all.extend(e.map(|e| ("e", (length([f, g]) + -e) * 0.6)));
                let lever = 0.6 * e.unwrap_or(0.3).max(0.01);
                all.extend(
                    arg_periapsis
                        .map(|angle| ("apsis", past(to_node, to_periapsis, angle) * lever)),
                );
            }
        }
        let tilt = inclination.map(|angle| (0.5 * angle).tan());
        let lever = 3.0 / (1.0 + tilt.unwrap_or(0.0).powi(2));
        match (tilt, node) {
            (Some(tilt), Some(_)) => {
                all.extend([
                    ("i, x", (h - to_node[0] * tilt) * lever),
                    ("i, y", (k - to_node[1] * tilt) * lever),
                ]);
            }
            (Some(tilt), None) => all.push(("i", (length([h, k]) + -tilt) * lever)),
            (None, Some(node)) => {
                all.push(("node", past(fixed(0.0), [h + TINY.sqrt(), k], node) * 0.5))
            }
            (None, None) => {}
        }
        let origin = if e == Some(0.0) { to_node } else { to_periapsis };
        all.extend(
            true_anomaly
                .filter(|_| !self.is_anywhere)
                .map(|angle| ("place", past(origin, state[LONGITUDE].cos_sin(), angle) * 0.1)),
        );
        all
    }
}

/// How far the angle from one direction to another is past `angle`, within half a turn.
fn past<S: Scalar>([a, b]: [S; 2], [x, y]: [S; 2], angle: f64) -> S {
    let (along, across, (sin, cos)) = (a * x + b * y, a * y - b * x, angle.sin_cos());
    S::angle([along * cos + across * sin, across * cos - along * sin])
}
