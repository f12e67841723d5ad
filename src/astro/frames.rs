//! Turning between the ICRF, the ecliptic of J2000, and planes given by their poles.

use nalgebra::{Rotation3, Vector3};

use super::Vec3;
use super::dual::Number;

/// The angle about x from the ICRF's equator to the ecliptic of J2000.
pub const OBLIQUITY_DEG: f64 = 84_381.448 / 3600.0;

/// Takes a vector from a plane's own axes to the ICRF. The plane has its pole at this right
/// ascension and declination, and its x axis where it rises through the equator.
pub fn plane_to_icrf([ra_deg, dec_deg]: [f64; 2]) -> Rotation3<f64> {
    Rotation3::from_axis_angle(&Vec3::z_axis(), (ra_deg + 90.0).to_radians())
        * Rotation3::from_axis_angle(&Vec3::x_axis(), (90.0 - dec_deg).to_radians())
}

pub fn icrf_to_ecliptic<D: Number>(vector: &Vector3<D>) -> Vector3<D> {
    tilted(vector, -OBLIQUITY_DEG)
}

pub fn ecliptic_to_icrf(vector: &Vec3) -> Vec3 {
    tilted(vector, OBLIQUITY_DEG)
}

fn tilted<D: Number>(vector: &Vector3<D>, degrees: f64) -> Vector3<D> {
    let (sin, cos) = degrees.to_radians().sin_cos();
    Vector3::new(vector.x, vector.y * cos - vector.z * sin, vector.y * sin + vector.z * cos)
}
