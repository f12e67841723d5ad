//! The radial-transverse-normal frame that moves with a spacecraft.

use nalgebra::Matrix3;

use super::{State, Vec3};

/// Unit vectors away from the centre, ahead in the orbit's plane, and along the angular momentum.
#[derive(Debug, Clone, Copy, Default)]
pub struct Rtn {
    pub radial: Vec3,
    pub transverse: Vec3,
    pub normal: Vec3,
    radius: f64,
    momentum: f64,
    radial_speed: f64,
}

impl Rtn {
    #[inline]
    pub fn of(state: &State) -> Self {
        let h = state.angular_momentum();
        let (radius, momentum) = (state.r.norm(), h.norm());
        let (radial, normal) = (state.r * radius.recip(), h * momentum.recip());
        let radial_speed = radial.dot(&state.v);
        Self { radial, transverse: normal.cross(&radial), normal, radius, momentum, radial_speed }
    }

    /// The three unit vectors as columns.
    #[inline]
    pub fn axes(&self) -> Matrix3<f64> {
        let Self { radial, transverse, normal, .. } = self;
        Matrix3::from_data(nalgebra::ArrayStorage([
            (*radial).into(),
            (*transverse).into(),
            (*normal).into(),
        ]))
    }

    #[inline]
    pub fn inertial(&self, local: &Vec3) -> Vec3 {
        local.x * self.radial + local.y * self.transverse + local.z * self.normal
    }

    #[inline]
    pub fn local(&self, inertial: &Vec3) -> Vec3 {
        Vec3::new(
            self.radial.dot(inertial),
            self.transverse.dot(inertial),
            self.normal.dot(inertial),
        )
    }

    /// Carries a gradient by the frame's rotation, given in local components, back to a gradient
    /// by the position and the velocity that define the frame.
    #[inline]
    pub fn pull_back(&self, by_rotation: &Vec3) -> State {
        let (roll, over_radius) = (by_rotation.x / self.momentum, self.radius.recip());
        let out_of_plane = by_rotation.y * over_radius + roll * self.radial_speed;
        State::new(
            by_rotation.z * over_radius * self.transverse - out_of_plane * self.normal,
            roll * self.radius * self.normal,
        )
    }
}
