//! The canonical units and the axes in which a spiral is optimized.

use std::f64::consts::PI;

use crate::astro::{DAY_S, State, Vec3, equinoctial};
use crate::mission::{OrbitTransfer, Target};
use crate::optimize::staged::STATES;

/// The larger orbit has a semi-major axis of 1, and so has the gravitational parameter.
#[derive(Debug, Clone, Copy)]
pub struct CanonicalUnits {
    pub km: f64,
    pub seconds: f64,
    /// Whether the axes are turned half round about x. That makes a retrograde transfer prograde,
    /// away from the singularity of the elements at an inclination of 180 degrees.
    is_flipped: bool,
}

impl CanonicalUnits {
    pub fn new(transfer: &OrbitTransfer) -> Self {
        let OrbitTransfer { start, target, environment, .. } = transfer;
        let km = start.semi_major_axis().max(target.a_km.unwrap_or(0.0));
        Self {
            km,
            seconds: (km.powi(3) / environment.centre.mu_km3_s2).sqrt(),
            is_flipped: transfer.is_retrograde(),
        }
    }

    pub fn km_s(&self) -> f64 {
        self.km / self.seconds
    }

    pub fn days(&self) -> f64 {
        self.seconds / DAY_S
    }

    fn turned(&self, vector: Vec3) -> Vec3 {
        if self.is_flipped { Vec3::new(vector.x, -vector.y, -vector.z) } else { vector }
    }

    pub fn scaled(&self, physical: &State) -> State {
        State::new(self.turned(physical.r / self.km), self.turned(physical.v / self.km_s()))
    }

    pub fn elements(&self, physical: &State) -> [f64; 6] {
        equinoctial::elements(&self.scaled(physical)).into()
    }

    /// In km and km/s, and the transfer's own axes.
    pub fn physical(&self, &[momentum, f, g, h, k, longitude, ..]: &[f64; STATES]) -> State {
        let State { r, v } = equinoctial::state([momentum, f, g, h, k, longitude]);
        State::new(self.turned(r * self.km), self.turned(v * self.km_s()))
    }

    /// The target in these axes, with its size still in km. An equatorial orbit has its node on the x axis.
    pub fn target(&self, target: &Target) -> Target {
        let node = if target.is_equatorial() { Some(0.0) } else { target.node };
        if !self.is_flipped {
            return Target { node, ..*target };
        }
        // The ascending node becomes the descending one.
        let is_from_node = target.e == Some(0.0);
        Target {
            inclination: target.inclination.map(|angle| PI - angle),
            node: node.map(|angle| PI - angle),
            arg_periapsis: target.arg_periapsis.map(|angle| angle + PI),
            true_anomaly: target.true_anomaly.map(|angle| angle + PI * f64::from(is_from_node)),
            ..*target
        }
    }
}
