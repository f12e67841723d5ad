//! The canonical units and the axes in which a leg is optimized.

use std::f64::consts::TAU;

use nalgebra::{Matrix3, Vector3};

use crate::astro::dual::Number;
use crate::astro::equinoctial::{self, LONGITUDE};
use crate::astro::{DAY_S, State, Vec3, upward_normal};

/// Units that make the gravitational parameter 1 and the ends' distances near 1, and axes whose z
/// lies midway between the poles of the two orbits.
///
/// That keeps both orbits far from the one singularity of the equinoctial elements, so polar and
/// retrograde flights need no special case.
#[derive(Debug, Clone, Copy)]
pub struct Frame {
    pub length_km: f64,
    pub speed_km_s: f64,
    /// The axes as columns.
    axes: Matrix3<f64>,
}

impl Frame {
    pub fn between(mu_km3_s2: f64, ends: &[State; 2]) -> Self {
        let length_km = (ends[0].r.norm() * ends[1].r.norm()).sqrt();
        let [first, last] =
            ends.map(|end| end.angular_momentum().try_normalize(0.0).unwrap_or_else(Vec3::z));
        let z = (first + last).try_normalize(1e-6).unwrap_or_else(|| upward_normal(&first));
        let x = upward_normal(&z);
        Self {
            length_km,
            speed_km_s: (mu_km3_s2 / length_km).sqrt(),
            axes: Matrix3::from_columns(&[x, z.cross(&x), z]),
        }
    }

    pub fn pole(&self) -> Vec3 {
        self.axes.column(2).into()
    }

    /// The gradient by a position in this frame, from the gradient by that position in km.
    pub fn position_gradient(&self, per_km: &Vec3) -> Vec3 {
        self.axes.tr_mul(per_km) * self.length_km
    }

    pub fn time_s(&self) -> f64 {
        self.length_km / self.speed_km_s
    }

    pub fn time(&self, days: f64) -> f64 {
        days * DAY_S / self.time_s()
    }

    pub fn days(&self, time: f64) -> f64 {
        time * self.time_s() / DAY_S
    }

    /// The angle from the start to the end, without complete revolutions, in turns.
    pub fn part_turn(&self, ends: &[State; 2]) -> f64 {
        let [first, last] = ends.map(|end| equinoctial::elements(&self.state(&end))[LONGITUDE]);
        ((last - first) / TAU).rem_euclid(1.0)
    }

    pub fn state(&self, km: &State) -> State {
        State::new(self.axes.tr_mul(&km.r) / self.length_km, self.velocity(&km.v))
    }

    /// [`Self::state`] for numbers that may carry derivatives.
    pub fn scaled<D: Number>(&self, r_km: Vector3<D>, v_km_s: Vector3<D>) -> [Vector3<D>; 2] {
        [(r_km, self.length_km), (v_km_s, self.speed_km_s)].map(|(vector, unit)| {
            Vector3::from_fn(|axis, _| {
                (0..3).fold(D::from(0.0), |sum, k| sum + vector[k] * (self.axes[(k, axis)] / unit))
            })
        })
    }

    pub fn state_km(&self, state: &State) -> State {
        State::new(self.axes * state.r * self.length_km, self.velocity_km_s(&state.v))
    }

    pub fn velocity(&self, km_s: &Vec3) -> Vec3 {
        self.axes.tr_mul(km_s) / self.speed_km_s
    }

    pub fn velocity_km_s(&self, velocity: &Vec3) -> Vec3 {
        self.axes * velocity * self.speed_km_s
    }
}
