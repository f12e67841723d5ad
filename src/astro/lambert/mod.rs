//! Lambert's problem: the conics that join two positions in a given time.
//!
//! The method is that of Izzo, "Revisiting Lambert's problem" (2015).

mod curve;

use curve::Curve;

use super::{Vec3, upward_normal};

/// The sense of a transfer, seen from +z.
///
/// In a plane that contains the z axis, prograde means the short way round.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Prograde,
    Retrograde,
}

/// Positions between which no transfer is defined.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Degenerate {
    #[error("the transfer angle is 0 degrees, which only a straight radial path can fly")]
    ZeroAngle,
    #[error(
        "the transfer angle is 180 degrees along the z axis, so no plane is prograde or retrograde"
    )]
    HalfTurnOverPole,
}

/// The velocities at the two ends of an arc.
#[derive(Debug, Clone, Copy)]
pub struct Ends {
    pub v1: Vec3,
    pub v2: Vec3,
}

/// Two positions and a direction, ready to be joined in any flight time.
pub struct Transfer {
    curve: Curve,
    /// Converts a flight time to the curve's unit.
    time_scale: f64,
    /// Izzo's gamma over each radius, and the radial and transverse unit vectors there.
    ends: [(f64, Vec3, Vec3); 2],
    /// The difference of the radii over the chord, and the root of 1 less its square.
    rho: f64,
    sigma: f64,
}

impl Transfer {
    /// At exactly 180 degrees every plane would do, and the one nearest the xy plane is taken.
    #[inline]
    pub fn new(mu: f64, r1: &Vec3, r2: &Vec3, direction: Direction) -> Result<Self, Degenerate> {
        let (radius1, radius2) = (r1.norm(), r2.norm());
        let (radial1, radial2) = (r1 * radius1.recip(), r2 * radius2.recip());
        let chord_vector = r2 - r1;
        let chord = chord_vector.norm();
        let semiperimeter = 0.5 * (radius1 + radius2 + chord);

        // Between close points the chord is exact, where the plain cross product cancels.
        let cross = r1.cross(if chord < radius2 { &chord_vector } else { r2 });
        let area = cross.norm();
        let sin_angle = area / (radius1 * radius2);
        let cos_angle = radial1.dot(&radial2);
        let short_normal = if sin_angle > 4.0 * f64::EPSILON {
            // Near 180 degrees rounding tilts the product, which must stay normal to the radii.
            if cos_angle < -0.99 {
                (cross - radial1 * radial1.dot(&cross)).normalize()
            } else {
                cross * area.recip()
            }
        } else if cos_angle > 0.0 {
            return Err(Degenerate::ZeroAngle);
        } else if radial1.xy().norm() == 0.0 {
            return Err(Degenerate::HalfTurnOverPole);
        } else {
            upward_normal(&radial1)
        };
        let larger_half = (0.5 * (1.0 + cos_angle.abs())).sqrt();
        let smaller_half = 0.5 * sin_angle / larger_half;
        let (sin_half, cos_half) =
            if cos_angle > 0.0 { (smaller_half, larger_half) } else { (larger_half, smaller_half) };

        let short_way = (short_normal.z >= 0.0) == (direction == Direction::Prograde);
        let sense = if short_way { 1.0 } else { -1.0 };
        let normal = sense * short_normal;
        let mean_radius = (radius1 * radius2).sqrt();
        let gamma = (0.5 * mu * semiperimeter).sqrt();
        let over_s = semiperimeter.recip();
        Ok(Self {
            curve: Curve {
                lambda: (sense * mean_radius * cos_half * over_s).clamp(-1.0, 1.0),
                k: chord * over_s,
            },
            time_scale: 2.0 * gamma * over_s * over_s,
            ends: [
                (gamma / radius1, radial1, normal.cross(&radial1)),
                (gamma / radius2, radial2, normal.cross(&radial2)),
            ],
            rho: -chord_vector.dot(&(r1 + r2)) / ((radius1 + radius2) * chord),
            sigma: 2.0 * mean_radius * sin_half / chord,
        })
    }

    /// The transfer that goes anticlockwise about `axis`.
    #[inline]
    pub fn about(mu: f64, r1: &Vec3, r2: &Vec3, axis: &Vec3) -> Result<Self, Degenerate> {
        let normal = r1.cross(r2);
        let agrees = if axis.x == 0.0 && axis.y == 0.0 {
            axis.z >= 0.0
        } else {
            (normal.dot(axis) >= 0.0) == (normal.z >= 0.0)
        };
        Self::new(mu, r1, r2, if agrees { Direction::Prograde } else { Direction::Retrograde })
    }

    /// Whether it sweeps more than half a turn, besides any complete revolutions.
    pub fn is_long_way(&self) -> bool {
        self.curve.lambda < 0.0
    }

    /// Every arc with up to `most` complete revolutions, and its count of them.
    #[inline]
    pub fn arcs(&self, tof: f64, most: u32) -> impl Iterator<Item = (u32, Ends)> {
        let pairs = (1..=most).map_while(move |count| {
            Some(self.with_revolutions(tof, count)?.map(|arc| (count, arc)))
        });
        std::iter::once((0, self.direct(tof))).chain(pairs.flatten())
    }

    /// The arc with no complete revolution. One exists for every positive flight time.
    #[inline]
    pub fn direct(&self, tof: f64) -> Ends {
        self.velocities(self.curve.direct(tof * self.time_scale))
    }

    /// The short-period and the long-period arc with one or more complete revolutions, if the
    /// flight time allows them.
    pub fn with_revolutions(&self, tof: f64, revolutions: u32) -> Option<[Ends; 2]> {
        let t = tof * self.time_scale;
        let between = self.curve.between_branches(t, revolutions)?;
        Some(
            [false, true].map(|is_long| {
                self.velocities(self.curve.branch(t, revolutions, between, is_long))
            }),
        )
    }

    /// One of those two.
    pub fn branch(&self, tof: f64, revolutions: u32, is_long_period: bool) -> Option<Ends> {
        let t = tof * self.time_scale;
        let between = self.curve.between_branches(t, revolutions)?;
        Some(self.velocities(self.curve.branch(t, revolutions, between, is_long_period)))
    }

    #[inline]
    fn velocities(&self, x: f64) -> Ends {
        let Curve { lambda, k } = self.curve;
        let [y, _, y_plus] = self.curve.y_terms(x);
        // Of lambda y - x and lambda y + x, one may cancel. Their product does not.
        let product = k * (lambda * lambda - x * x * (1.0 + lambda * lambda));
        let (mut difference, mut sum) = (lambda * y - x, lambda * y + x);
        if lambda * x > 0.0 {
            difference = product / sum;
        } else if lambda * x < 0.0 {
            sum = product / difference;
        }
        let [(scale1, radial1, ahead1), (scale2, radial2, ahead2)] = self.ends;
        let transverse = self.sigma * y_plus;
        Ends {
            v1: scale1 * ((difference - self.rho * sum) * radial1 + transverse * ahead1),
            v2: scale2 * (transverse * ahead2 - (difference + self.rho * sum) * radial2),
        }
    }
}
