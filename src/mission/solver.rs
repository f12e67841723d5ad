//! How a mission is to be solved, with every field checked.

use super::file::{CoordinatesName, GuessName, MethodName, Solver};
use super::limits;
use crate::error::{Error, within};
use crate::optimize::{Coordinates, Method};
use crate::spacecraft::Propulsion;

const DEFAULT_STEERING_POINTS: u32 = 4;
/// GALLOP's own.
const DEFAULT_EPSILON_KM2_S2: f64 = 1e-10;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SolverOptions {
    name: MethodName,
    pub method: Method,
    /// Given for direct shooting, which then takes the place of the segments and the method.
    pub steering_points: Option<usize>,
    pub guess: GuessName,
    pub seed: u64,
    /// Whether any trajectory that flies will do.
    pub feasible_only: bool,
    /// Whether the first guess is the only one, as a fair experiment needs.
    pub single_start: bool,
    /// Of the smooth minimum over the limits on distance. A lower one converges faster, but at
    /// first keeps further from a limit than it need.
    pub path_sharpness: f64,
}

impl SolverOptions {
    /// Errors name fields within the solver.
    pub fn read(file: Solver, propulsion: &Propulsion) -> Result<Self, Error> {
        use MethodName::{ConicSqp, Shooting, Slsqp, Spline};
        let (suitable, listed): (&[MethodName], _) = match propulsion {
            Propulsion::Constant { .. } => {
                (&[ConicSqp, Slsqp, Shooting], "`conic_sqp`, `slsqp` or `shooting`")
            }
            Propulsion::VariableIsp { .. } => {
                (&[ConicSqp, Slsqp, Spline], "`conic_sqp`, `slsqp` or `spline`")
            }
            _ => (&[ConicSqp, Slsqp], "`conic_sqp` or `slsqp`"),
        };
        let name = file.method.unwrap_or(suitable[0]);
        if !suitable.contains(&name) {
            return Err(Error::new(
                "method",
                format!("must be {listed} for this type of propulsion"),
            ));
        }
        let has_segments = matches!(name, ConicSqp | Slsqp);
        let keys = [
            (
                "steering_points",
                file.steering_points.is_some(),
                name == Shooting,
                "the method `shooting`",
            ),
            ("coordinates", file.coordinates.is_some(), name == Slsqp, "the method `slsqp`"),
            ("epsilon_km2_s2", file.epsilon_km2_s2.is_some(), name == Slsqp, "the method `slsqp`"),
            ("guess", file.guess.is_some(), has_segments, "the methods `conic_sqp` and `slsqp`"),
            (
                "feasible_only",
                file.feasible_only.is_some(),
                has_segments,
                "the methods `conic_sqp` and `slsqp`",
            ),
        ];
        if let Some((key, .., home)) =
            keys.iter().find(|(_, is_given, is_allowed, _)| *is_given && !is_allowed)
        {
            return Err(Error::new(*key, format!("belongs to {home}")));
        }
        let epsilon = within(
            "epsilon_km2_s2",
            file.epsilon_km2_s2.unwrap_or(DEFAULT_EPSILON_KM2_S2),
            [1e-30, 1.0],
        )?;
        let coordinates = match file.coordinates.unwrap_or(CoordinatesName::Spherical) {
            CoordinatesName::Spherical => Coordinates::Spherical { is_bounded: false },
            CoordinatesName::SphericalBounded => Coordinates::Spherical { is_bounded: true },
            CoordinatesName::Cartesian => Coordinates::Cartesian { epsilon },
            CoordinatesName::CartesianThenSpherical => Coordinates::CartesianFirst { epsilon },
            CoordinatesName::MagnitudeCartesian => Coordinates::MagnitudeCartesian,
            CoordinatesName::MagnitudeUnitDirection => {
                Coordinates::MagnitudeDirection { lengths: [1.0, 1.0] }
            }
            CoordinatesName::MagnitudeBoundedDirection => {
                Coordinates::MagnitudeDirection { lengths: [0.1, 10.0] }
            }
            CoordinatesName::MagnitudeLongDirection => {
                Coordinates::MagnitudeDirection { lengths: [1.0, f64::INFINITY] }
            }
        };
        let points = file.steering_points.map_or(Ok(DEFAULT_STEERING_POINTS), |count| {
            count.within("steering_points", limits::STEERING_POINTS)
        })?;
        Ok(Self {
            name,
            method: if name == Slsqp { Method::Slsqp(coordinates) } else { Method::ConicSqp },
            steering_points: (name == Shooting).then_some(points as usize),
            guess: file.guess.unwrap_or(GuessName::Auto),
            seed: file.seed.map_or(Ok(0), |seed| seed.within("seed", [0, u32::MAX]))?.into(),
            single_start: false,
            path_sharpness: 200.0,
            feasible_only: file.feasible_only == Some(true),
        })
    }

    /// For one leg. A whole mission may have twice as many.
    pub fn most_segments(&self) -> u32 {
        if matches!(self.name, MethodName::Slsqp | MethodName::Spline) {
            limits::DENSE_SEGMENTS
        } else {
            limits::SEGMENTS
        }
    }

    pub fn needs_plain_leg(&self) -> bool {
        matches!(self.name, MethodName::Shooting | MethodName::Spline)
    }
}
