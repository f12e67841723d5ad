//! Turning between the ICRF, the ecliptic of J2000, and planes given by their poles.

use nalgebra::Rotation3;

use super::Vec3;

/// The angle about x from the ICRF's equator to the ecliptic of J2000.
pub const OBLIQUITY_DEG: f64 = 84_381.448 / 3600.0;

/// Takes a vector from a plane's own axes to the ICRF. The plane has its pole at this right
/// ascension and declination, and its x axis where it rises through the equator.
pub fn plane_to_icrf([ra_deg, dec_deg]: [f64; 2]) -> Rotation3<f64> {
    Rotation3::from_axis_angle(&Vec3::z_axis(), (ra_deg + 90.0).to_radians())
        * Rotation3::from_axis_angle(&Vec3::x_axis(), (90.0 - dec_deg).to_radians())
}

pub fn icrf_to_ecliptic(vector: &Vec3) -> Vec3 {
    Rotation3::from_axis_angle(&Vec3::x_axis(), -OBLIQUITY_DEG.to_radians()) * vector
}
