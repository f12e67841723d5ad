//! The orientation of a body, by the IAU's rotational elements.

use nalgebra::Vector3;

use crate::astro::DAY_S;
use crate::astro::dual::{Number, polynomial};
use crate::astro::time::CENTURY_DAYS;

/// The IAU's model of a rotation. Each list is a polynomial in the time since J2000.
#[derive(Debug, PartialEq)]
pub struct Spin {
    pub name: &'static str,
    /// The pole, by centuries.
    pub ra: [f64; 2],
    pub dec: [f64; 2],
    /// The prime meridian's angle from where the equator rises through the ICRF's, by days.
    pub meridian: [f64; 3],
    /// An angle by centuries, and what its sine, its cosine and its sine add to the three above.
    pub terms: &'static [([f64; 3], [f64; 3])],
}

/// A body's own axes at one instant.
#[derive(Debug, Clone, Copy)]
pub struct Orientation<D> {
    pub north: Vector3<D>,
    /// Towards latitude and longitude zero.
    pub meridian: Vector3<D>,
    /// About `north`, in radians a second. It is negative for Venus and Uranus.
    pub rate: f64,
}

impl Spin {
    /// In the ICRF.
    pub fn at<D: Number>(&self, days: D) -> Orientation<D> {
        let centuries = days / CENTURY_DAYS;
        let (mut ra, mut dec) = (polynomial(&self.ra, centuries), polynomial(&self.dec, centuries));
        let mut meridian_angle = polynomial(&self.meridian, days);
        let sin_cos = |degrees: D| (degrees * 1f64.to_radians()).sin_cos();
        for (angle, sizes) in self.terms {
            let (sin, cos) = sin_cos(polynomial(angle, centuries));
            (ra, dec, meridian_angle) =
                (ra + sin * sizes[0], dec + cos * sizes[1], meridian_angle + sin * sizes[2]);
        }
        let [(sin_ra, cos_ra), (sin_dec, cos_dec), (sin, cos)] =
            [ra, dec, meridian_angle].map(sin_cos);
        let north = Vector3::new(cos_dec * cos_ra, cos_dec * sin_ra, sin_dec);
        let node = Vector3::new(-sin_ra, cos_ra, 0.0.into());
        Orientation {
            north,
            meridian: node * cos + north.cross(&node) * sin,
            rate: self.meridian[1].to_radians() / DAY_S,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::tables::spins::SPINS;

    #[test]
    fn earth_keeps_sidereal_time_and_mars_has_its_known_pole() {
        let of = |name| SPINS.iter().find(|spin| spin.name == name).unwrap();
        for days in [0.0_f64, 8673.25] {
            // The Earth rotation angle of the IERS. The IAU's simple model is good to 0.4 degrees.
            let angle =
                std::f64::consts::TAU * (0.779_057_273_264 + 1.002_737_811_911_354_6 * days);
            let meridian = of("Earth").at(days).meridian;
            assert!((meridian.x - angle.cos()).hypot(meridian.y - angle.sin()) < 0.007);
        }
        let north = of("Mars").at(0.0_f64).north;
        assert!((north.z.asin().to_degrees() - 52.886).abs() < 1e-3);
        assert!((north.y.atan2(north.x).to_degrees() + 360.0 - 317.681).abs() < 1e-3);
    }
}
