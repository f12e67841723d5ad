//! Where an incoming hyperbola meets an atmosphere or a surface.
//!
//! The hyperbolas of one V-infinity and one flight-path angle reach a given radius on a circle about
//! the asymptote. That circle crosses a parallel of latitude twice, or not at all. The model is that
//! of Englander, Vavrina and Hinckley.

use nalgebra::Vector3;

use super::dual::{Number, length};

/// The share of the radius by which the parallel must cut into the circle: about 1 km at Earth.
/// Nearer its edge the place of entry moves without limit for a small change of the asymptote.
pub const EDGE: f64 = 1.5e-4;

/// What is asked of the point of entry. The angles are in radians.
#[derive(Debug, Clone, Copy)]
pub struct EntryTarget<D> {
    pub radius: D,
    /// Negative, for a descent.
    pub flight_path_angle: D,
    pub latitude: D,
    pub is_eastward: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct Interface<D> {
    /// From the body's centre.
    pub r: Vector3<D>,
    pub v: Vector3<D>,
    /// How far the parallel lies inside the circle's northern and southern edges, as shares of the
    /// radius. If either is negative, the point is the nearest that the circle has.
    pub margins: [D; 2],
    /// Zero while the latitude is in reach, and rising smoothly from there (the paper's Eq. 45).
    pub penalty: D,
}

pub fn interface<D: Number>(
    mu: f64,
    vinf: &Vector3<D>,
    north: &Vector3<D>,
    target: EntryTarget<D>,
) -> Interface<D> {
    let (excess, (climb, level)) = (length(vinf), target.flight_path_angle.sin_cos());
    let speed = (excess * excess + target.radius.recip() * (2.0 * mu)).sqrt();
    let momentum = target.radius * speed * level;
    let anomaly = (momentum * speed * climb).atan2(momentum * momentum / target.radius - mu);
    let asymptote = (momentum * excess).atan2((-mu).into());
    let (circle, before) = (asymptote + anomaly).sin_cos();

    let along = vinf / excess;
    let sideways = along.cross(north);
    let tilt = length(&sideways);
    let wanted = (target.latitude.sin() + before * along.dot(north)) / tilt;
    let most = circle * (1.0 - EDGE);
    let (up, penalty) = if wanted.re().abs() > most.re() {
        (most * wanted.re().signum(), ((wanted.abs() - most) / circle).powi(2))
    } else {
        (wanted, 0.0.into())
    };
    let across = (circle * circle - up * up).sqrt() * if target.is_eastward { 1.0 } else { -1.0 };
    let offset = (sideways.cross(&along) * up + sideways * across) / tilt;
    let outward = offset - along * before;
    let ahead = along * circle + offset * (before / circle);
    let room = circle * (1.0 - 2.0 * EDGE);
    Interface {
        r: outward * target.radius,
        v: (ahead * level + outward * climb) * speed,
        margins: [(room - wanted) * tilt, (room + wanted) * tilt],
        penalty,
    }
}

impl<D: Number> Interface<D> {
    /// Against air that turns about `north` at `rate`.
    pub fn relative_speed(&self, north: &Vector3<D>, rate: f64) -> D {
        length(&(self.v - north.cross(&self.r) * D::from(rate)))
    }

    /// The heading of the inertial velocity, from north through east.
    pub fn azimuth(&self, north: &Vector3<D>) -> D {
        let east = north.cross(&self.r);
        (self.v.dot(&east) * length(&self.r)).atan2(self.v.dot(&self.r.cross(&east)))
    }

    /// To the east of a meridian.
    pub fn longitude(&self, north: &Vector3<D>, meridian: &Vector3<D>) -> D {
        self.r.dot(&north.cross(meridian)).atan2(self.r.dot(meridian))
    }

    /// The angle of the Sun from the zenith.
    pub fn solar_phase(&self, to_sun: &Vector3<D>) -> D {
        length(&self.r.cross(to_sun)).atan2(self.r.dot(to_sun))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::astro::kepler::propagate;
    use crate::astro::{State, Vec3};
    use crate::testing::{seeded, vector};

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn flown_backward_it_leaves_along_the_asymptote(
            vinf in vector(2.0), flight_path_angle in -1.5..0.0, latitude in -1.5..1.5, is_eastward: bool,
        ) {
            prop_assume!(vinf.norm() > 0.1);
            let at = interface(1.0, &vinf, &Vec3::z(), EntryTarget { radius: 1.3, flight_path_angle, latitude, is_eastward });
            prop_assert!((propagate(1.0, &State::new(at.r, at.v), -1e10).v - vinf).norm() < 1e-6);
            prop_assert!((at.r.norm() - 1.3).abs() < 1e-12 && (at.r.angle(&at.v).cos() - flight_path_angle.sin()).abs() < 1e-9);
            prop_assert_eq!(at.r.cross(&at.v).z > 0.0, is_eastward);
            prop_assert_eq!(at.azimuth(&Vec3::z()) > 0.0, is_eastward);
            let is_reached = (at.r.z / 1.3 - latitude.sin()).abs() < 1e-12;
            prop_assert_eq!(is_reached, at.penalty == 0.0);
            prop_assert!(is_reached || at.margins[0].min(at.margins[1]) < 0.0);
        }
    }
}
