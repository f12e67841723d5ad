//! The engine in a leg's units, and what one impulse takes from the mass.

use nalgebra::{Matrix3, SMatrix, Vector2, Vector4};
use num_dual::DualSVec64;

use super::Frame;
use crate::astro::dual::Number;
use crate::astro::{DAY_S, Vec3, power_series};
use crate::mission::CheckedMission;
use crate::spacecraft::{Propulsion, Sizing, YEAR_DAYS};

/// Its unit of mass is the guessed launch mass.
#[derive(Clone, Copy)]
pub struct Engine<'a> {
    pub mission: &'a CheckedMission,
    pub frame: Frame,
    pub law: MassLaw,
}

/// How a throttle becomes a delta-v and a loss of mass.
#[derive(Clone, Copy)]
pub enum MassLaw {
    /// The throttle is the delta-v itself, and the rocket equation gives the mass.
    Impulsive,
    /// The throttle is the delta-v that the whole leg would have at this rate. The integral of the
    /// squared acceleration, times this factor, adds to the reciprocal of the mass.
    VariableIsp(f64),
    /// The throttle is a share of the full flow, and the rocket equation gives the delta-v.
    LimitedThrust,
}

impl<'a> Engine<'a> {
    pub fn new(mission: &'a CheckedMission, frame: Frame) -> Self {
        let law = match mission.spacecraft.propulsion {
            Propulsion::Impulsive => MassLaw::Impulsive,
            Propulsion::VariableIsp { jet_power_kw } => MassLaw::VariableIsp(
                500.0 * mission.spacecraft.mass_kg.guess * frame.speed_km_s.powi(2)
                    / (frame.time_s() * jet_power_kw),
            ),
            _ => MassLaw::LimitedThrust,
        };
        Self { mission, frame, law }
    }

    /// The full thrust and its flow. With a count of `thrusters`, their switches are not smoothed.
    #[inline]
    pub fn output<D: Number>(
        &self,
        radius: D,
        years: D,
        sizing: Sizing<D>,
        thrusters: Option<u32>,
    ) -> [D; 2] {
        let spacecraft = &self.mission.spacecraft;
        let au = self.mission.sun_au(radius * self.frame.length_km);
        let [thrust_n, flow_kg_s] = spacecraft.output(sizing, au, years, thrusters);
        let scale = self.frame.time_s() / spacecraft.mass_kg.guess;
        let full = [thrust_n * (1e-3 * scale / self.frame.speed_km_s), flow_kg_s * scale];
        let (Propulsion::Thrusters(cluster), Some(count)) = (&spacecraft.propulsion, thrusters)
        else {
            return full;
        };
        let kw = spacecraft.available_kw(sizing, au, years).unwrap_or(0.0.into());
        full.map(|value| value * cluster.fading(kw, count))
    }

    /// The derivatives of the output by the radius, the years, the power and the Isp.
    pub fn output_jacobian(&self, at: Vector4<f64>, thrusters: Option<u32>) -> SMatrix<f64, 2, 4> {
        let output = |x: Vector4<DualSVec64<4>>| {
            Vector2::from(self.output(x.x, x.y, Sizing { power_kw: x.z, isp_s: x.w }, thrusters))
        };
        num_dual::jacobian(output, &at).1
    }

    pub fn years_per_unit(&self) -> f64 {
        self.frame.time_s() / (DAY_S * YEAR_DAYS)
    }

    pub fn is_sail(&self) -> bool {
        matches!(self.mission.spacecraft.propulsion, Propulsion::Sail { .. })
    }

    /// A sail's throttle is its normal, and it pushes by the square of that vector's radial part.
    /// For any other engine this is 1.
    #[inline]
    pub fn sail_factor(&self, throttle: &Vec3) -> f64 {
        if self.is_sail() { throttle.x * throttle.x.abs() } else { 1.0 }
    }
}

/// The derivative of a sail's push by its normal.
pub fn sail_jacobian(normal: &Vec3) -> Matrix3<f64> {
    (Matrix3::identity() * normal.x + 2.0 * normal * Vec3::x().transpose()) * normal.x.abs()
}

/// -ln(1 - x) / x: how much more delta-v a burn of the share x of the mass gives than it would at
/// constant mass.
#[inline]
pub fn rocket_factor(x: f64) -> f64 {
    /// Its Taylor series, which is exact to rounding for a small x, and faster than a logarithm.
    const SERIES: [f64; 8] =
        [1.0, 1.0 / 2.0, 1.0 / 3.0, 1.0 / 4.0, 1.0 / 5.0, 1.0 / 6.0, 1.0 / 7.0, 1.0 / 8.0];
    if x.abs() < 0.012 { power_series(&SERIES, x) } else { -(-x).ln_1p() / x }
}

#[inline]
pub fn rocket_factor_derivative(x: f64) -> f64 {
    if x.abs() < 1e-4 {
        0.5 + x * (2.0 / 3.0 + 0.75 * x)
    } else {
        ((1.0 - x).recip() - rocket_factor(x)) / x
    }
}
