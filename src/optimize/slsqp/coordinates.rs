//! Parameterizations of a vector block: the coordinate systems of McConaghy and Longuski,
//! "Parameterization effects on convergence when optimizing a low-thrust trajectory with gravity
//! assists" (2004), the GALLOP paper.

use std::f64::consts::TAU;

use crate::optimize::{Gradient, Set, Variable};

/// The largest scale of an angle, in radians. A larger one turns a vector in fewer steps, but lets
/// one step wrap round.
const MAX_ANGLE_SCALE: f64 = 4.0;
/// Bounded angles keep this far from the poles, in degrees, as in the paper.
const POLE_MARGIN: f64 = 2.0;
/// The bounds of a free coordinate.
const UNBOUNDED: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Coordinates {
    /// A length and two angles.
    Spherical { is_bounded: bool },
    /// Three components. Their length has a kink at zero, so `epsilon` is added to its square.
    Cartesian { epsilon: f64 },
    /// Cartesian until the constraints are met, and spherical from there.
    CartesianFirst { epsilon: f64 },
    /// A length and three components, with a constraint that they agree.
    MagnitudeCartesian,
    /// A length and a vector along the direction, whose own length lies between bounds.
    MagnitudeDirection { lengths: [f64; 2] },
}

/// One block in coordinates.
#[derive(Debug, Clone, Copy)]
pub struct Parameterization {
    pub set: Set,
    pub coordinates: Coordinates,
}

/// A block's value and derivatives at given coordinates.
pub struct Evaluation {
    /// Its value, and its length as the coordinates have it.
    pub lifted: Gradient,
    /// The derivative of that by each coordinate.
    pub partials: Vec<Gradient>,
    /// The value and the gradient of the parameterization's own constraint, if it has one.
    pub constraint: Option<(f64, Vec<f64>)>,
}

impl Parameterization {
    pub fn bounds(&self) -> Vec<(f64, f64)> {
        let (Set::Interval { min, max } | Set::Shell { min, max }) = self.set;
        let steepest = (90.0 - POLE_MARGIN).to_radians();
        match self.coordinates {
            _ if self.set.size() == 1 => vec![(min, max)],
            Coordinates::Spherical { is_bounded: true } => {
                vec![(min, max), (-TAU, TAU), (-steepest, steepest)]
            }
            Coordinates::Spherical { .. } => vec![(min, max), UNBOUNDED, UNBOUNDED],
            Coordinates::Cartesian { .. } | Coordinates::CartesianFirst { .. } => {
                vec![(-max, max); 3]
            }
            Coordinates::MagnitudeCartesian => {
                vec![(min, max), (-max, max), (-max, max), (-max, max)]
            }
            Coordinates::MagnitudeDirection { .. } => {
                vec![(min, max), UNBOUNDED, UNBOUNDED, UNBOUNDED]
            }
        }
    }

    /// The bounds of its own constraint.
    pub fn constraint_bounds(&self) -> Option<[f64; 2]> {
        let Set::Shell { max, .. } = self.set else { return None };
        match self.coordinates {
            Coordinates::Spherical { .. } => None,
            Coordinates::Cartesian { .. } | Coordinates::CartesianFirst { .. } => {
                Some([f64::NEG_INFINITY, max * max])
            }
            Coordinates::MagnitudeCartesian => Some([0.0; 2]),
            Coordinates::MagnitudeDirection { lengths } => {
                Some(lengths.map(|length| length * length))
            }
        }
    }

    /// Whether its first coordinate is a length that leaves the others meaningless at zero.
    pub fn is_singular_at_zero(&self) -> bool {
        self.set.size() == 3
            && matches!(
                self.coordinates,
                Coordinates::Spherical { .. } | Coordinates::MagnitudeDirection { .. }
            )
    }

    /// The scale of each coordinate, for a block that should move by `length`.
    pub fn scales(&self, length: f64) -> Vec<f64> {
        let unit = |index| {
            if index > 0 && self.is_singular_at_zero() {
                length.min(MAX_ANGLE_SCALE)
            } else {
                length
            }
        };
        (0..self.bounds().len()).map(unit).collect()
    }

    pub fn coordinates_of(&self, x: &Variable) -> Vec<f64> {
        let direction = x.try_normalize(0.0).unwrap_or_else(Variable::x);
        let all = match self.coordinates {
            _ if self.set.size() == 1 => vec![x.x],
            Coordinates::Spherical { .. } => {
                vec![x.norm(), x.y.atan2(x.x), x.z.atan2(x.xy().norm())]
            }
            Coordinates::Cartesian { .. } | Coordinates::CartesianFirst { .. } => {
                vec![x.x, x.y, x.z]
            }
            Coordinates::MagnitudeCartesian => vec![x.norm(), x.x, x.y, x.z],
            Coordinates::MagnitudeDirection { .. } => {
                vec![x.norm(), direction.x, direction.y, direction.z]
            }
        };
        all.into_iter()
            .zip(self.bounds())
            .map(|(value, (min, max))| value.clamp(min, max))
            .collect()
    }

    pub fn evaluate(&self, z: &[f64]) -> Evaluation {
        let axis = |index: usize| Variable::ith(index, 1.0);
        let three = |first: usize| Variable::from_column_slice(&z[first..first + 3]);
        let doubled = |vector: Variable| vector.iter().map(|part| 2.0 * part).collect::<Vec<_>>();
        let (lifted, partials, constraint) = match self.coordinates {
            _ if self.set.size() == 1 => {
                (Gradient::new(z[0], 0.0, 0.0, z[0].abs()), vec![Gradient::x()], None)
            }
            Coordinates::Spherical { .. } => {
                let (sin, cos) = z[1].sin_cos();
                let (sin_latitude, cos_latitude) = z[2].sin_cos();
                let along =
                    Gradient::new(cos * cos_latitude, sin * cos_latitude, sin_latitude, 1.0);
                let turns = [
                    Gradient::new(-sin * cos_latitude, cos * cos_latitude, 0.0, 0.0),
                    Gradient::new(-cos * sin_latitude, -sin * sin_latitude, cos_latitude, 0.0),
                ];
                (z[0] * along, vec![along, z[0] * turns[0], z[0] * turns[1]], None)
            }
            Coordinates::Cartesian { epsilon } | Coordinates::CartesianFirst { epsilon } => {
                let (x, square) = (three(0), three(0).norm_squared() + epsilon);
                let partials =
                    (0..3).map(|index| axis(index).push(x[index] / square.sqrt())).collect();
                (x.push(square.sqrt()), partials, Some((square, doubled(x))))
            }
            Coordinates::MagnitudeCartesian => {
                let partials = std::iter::once(Gradient::w())
                    .chain((0..3).map(|index| axis(index).push(0.0)))
                    .collect();
                let gradient = [vec![-2.0 * z[0]], doubled(three(1))].concat();
                (
                    three(1).push(z[0]),
                    partials,
                    Some((three(1).norm_squared() - z[0] * z[0], gradient)),
                )
            }
            Coordinates::MagnitudeDirection { .. } => {
                let (unit, size) = (three(1).normalize(), three(1).norm());
                let turns = (0..3)
                    .map(|index| ((axis(index) - unit * unit[index]) * z[0] / size).push(0.0));
                let partials = std::iter::once(unit.push(1.0)).chain(turns).collect();
                (
                    z[0] * unit.push(1.0),
                    partials,
                    Some((size * size, [vec![0.0], doubled(three(1))].concat())),
                )
            }
        };
        Evaluation { lifted, partials, constraint }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_parameterization_inverts_its_coordinates_and_knows_its_derivatives() {
        let x = Variable::new(0.3, -0.4, 0.2);
        for coordinates in [
            Coordinates::Spherical { is_bounded: true },
            Coordinates::Cartesian { epsilon: 1e-3 },
            Coordinates::MagnitudeCartesian,
            Coordinates::MagnitudeDirection { lengths: [0.1, 10.0] },
        ] {
            let parameterization =
                Parameterization { set: Set::Shell { min: 0.0, max: 1.0 }, coordinates };
            let z = parameterization.coordinates_of(&x);
            let here = parameterization.evaluate(&z);
            assert!(
                (here.lifted.xyz() - x).norm() < 1e-15 && (here.lifted.w - x.norm()).abs() < 1e-3
            );
            for index in 0..z.len() {
                let [plus, minus] = [1e-6, -1e-6].map(|step| {
                    let mut z = z.clone();
                    z[index] += step;
                    parameterization.evaluate(&z)
                });
                assert!(((plus.lifted - minus.lifted) / 2e-6 - here.partials[index]).norm() < 1e-8);
                if let (Some(plus), Some(minus), Some((_, gradient))) =
                    (plus.constraint, minus.constraint, &here.constraint)
                {
                    assert!(((plus.0 - minus.0) / 2e-6 - gradient[index]).abs() < 1e-8);
                }
            }
        }
    }
}
