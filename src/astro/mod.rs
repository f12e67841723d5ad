//! Time, orbits and the two-body problem.

pub mod anomaly;
pub mod dual;
pub mod elements;
pub mod entry;
pub mod equinoctial;
pub mod frames;
pub mod kepler;
pub mod lambert;
pub mod root;
pub mod rtn;
pub mod time;
mod universal;

pub use universal::power_series;

use nalgebra::Vector3;

/// The astronomical unit (IAU 2012).
pub const AU_KM: f64 = 149_597_870.7;
/// The seconds in a day.
pub const DAY_S: f64 = 86_400.0;

pub type Vec3 = Vector3<f64>;

/// Position and velocity, in any consistent units.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct State {
    pub r: Vec3,
    pub v: Vec3,
}

impl State {
    pub fn new(r: impl Into<Vec3>, v: impl Into<Vec3>) -> Self {
        Self { r: r.into(), v: v.into() }
    }

    pub fn angular_momentum(&self) -> Vec3 {
        self.r.cross(&self.v)
    }

    /// The reciprocal of the semi-major axis: positive for an ellipse, zero for a parabola.
    pub fn inverse_axis(&self, mu: f64) -> f64 {
        2.0 / self.r.norm() - self.v.norm_squared() / mu
    }

    pub fn is_finite(&self) -> bool {
        self.r.iter().chain(&self.v).all(|x| x.is_finite())
    }
}

/// Some unit vector at right angles to `direction`, as near to +z as it can be.
pub fn upward_normal(direction: &Vec3) -> Vec3 {
    let sideways = Vec3::z().cross(direction);
    direction.cross(&sideways).try_normalize(0.0).unwrap_or_else(Vec3::x)
}
