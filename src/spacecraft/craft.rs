//! A spacecraft: its engine, its power and its launcher.

use super::launcher::Launcher;
use super::power::Power;
use super::thrusters::Cluster;
use super::{G0_KM_S2, Thruster};
use crate::astro::dual::Number;

/// The push of sunlight at 1 au on a square metre of perfect mirror, for 1361 W/m^2.
const MIRROR_N_M2: f64 = 2.0 * 1361.0 / 299_792_458.0;

/// A number that the optimizer may vary between bounds. It is fixed if they are equal.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Span {
    pub min: f64,
    pub max: f64,
    pub guess: f64,
}

impl Span {
    pub fn fixed(value: f64) -> Self {
        Self { min: value, max: value, guess: value }
    }

    pub fn is_free(&self) -> bool {
        self.max > self.min
    }

    pub fn nearest(&self, value: f64) -> f64 {
        value.max(self.min).min(self.max)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Spacecraft {
    /// At launch, or in the first parking orbit.
    pub mass_kg: Span,
    pub launcher: Option<Launcher>,
    pub propulsion: Propulsion,
    /// Of an engine that has just one. Otherwise it has no effect.
    pub isp_s: Span,
    pub duty_cycle: f64,
    /// The share of the electric power that reaches the jet, where no curve says otherwise.
    pub efficiency: f64,
    pub power: Option<Power>,
    pub power_kw: Span,
    pub plant_kg_per_kw: Option<f64>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Propulsion {
    Constant {
        thrust_n: f64,
    },
    Thrusters(Cluster),
    /// It turns all the power there is into thrust, at one Isp.
    Powered,
    /// A flat mirror, by the area that a perfect one would need.
    Sail {
        area_m2: f64,
    },
    Impulsive,
    VariableIsp {
        jet_power_kw: f64,
    },
}

impl Propulsion {
    pub fn has_thrust_limit(&self) -> bool {
        !matches!(self, Self::Impulsive | Self::VariableIsp { .. })
    }
}

/// The two numbers of the hardware that the optimizer may choose.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Sizing<D> {
    pub power_kw: D,
    pub isp_s: D,
}

impl Spacecraft {
    pub fn guessed_sizing(&self) -> Sizing<f64> {
        Sizing { power_kw: self.power_kw.guess, isp_s: self.isp_s.guess }
    }

    /// The power for the engine, at a distance from the Sun and a time since launch.
    pub fn available_kw<D: Number>(&self, sizing: Sizing<D>, au: D, years: D) -> Option<D> {
        Some(self.power.as_ref()?.available_kw(sizing.power_kw, au, years))
    }

    /// The greatest thrust (N) and its flow (kg/s), averaged over the duty cycle. A sail's is that
    /// of facing the Sun. An engine with no limit gives 1 N, so that the ratio is its exhaust speed.
    pub fn output<D: Number>(
        &self,
        sizing: Sizing<D>,
        au: D,
        years: D,
        running: Option<u32>,
    ) -> [D; 2] {
        let exhaust_m_s = sizing.isp_s * (1e3 * G0_KM_S2);
        let kw = || self.available_kw(sizing, au, years).unwrap_or(0.0.into());
        let at_isp = |thrust_n: D| [thrust_n, thrust_n / exhaust_m_s];
        let full = match &self.propulsion {
            Propulsion::Constant { thrust_n } => at_isp((*thrust_n).into()),
            Propulsion::Thrusters(cluster) => cluster.output(kw(), running),
            Propulsion::Powered => at_isp(kw() * (2e3 * self.efficiency) / exhaust_m_s),
            Propulsion::Sail { area_m2 } => [au.powi(-2) * (area_m2 * MIRROR_N_M2), 0.0.into()],
            Propulsion::Impulsive | Propulsion::VariableIsp { .. } => at_isp(1.0.into()),
        };
        full.map(|value| value * self.duty_cycle)
    }

    /// The same for a spiral, whose formulas need some thrust, however little.
    pub fn output_in_orbit<D: Number>(&self, sizing: Sizing<D>, au: D, years: D) -> [D; 2] {
        let [thrust_n, flow_kg_s] = self.output(sizing, au, years, None);
        [thrust_n + 1e-20, flow_kg_s + 1e-24]
    }

    /// Whether [`Self::output`] is the same everywhere.
    pub fn is_steady(&self) -> bool {
        matches!(
            self.propulsion,
            Propulsion::Constant { .. } | Propulsion::Impulsive | Propulsion::VariableIsp { .. }
        )
    }

    /// The mass of what makes the power, if the mission counts it.
    pub fn plant_kg<D: Number>(&self, sizing: Sizing<D>) -> Option<D> {
        let kw = match self.propulsion {
            Propulsion::Constant { thrust_n } => {
                sizing.isp_s * (0.5 * thrust_n * G0_KM_S2 / self.efficiency)
            }
            Propulsion::VariableIsp { jet_power_kw } => (jet_power_kw / self.efficiency).into(),
            _ => sizing.power_kw,
        };
        Some(kw * self.plant_kg_per_kw?)
    }

    /// The steady engine that it resembles at a distance from the Sun, as it is guessed to be sized.
    /// `None` if its thrust has no limit.
    pub fn equivalent_thruster(&self, au: f64) -> Option<Thruster> {
        let sizing = self.guessed_sizing();
        match self.propulsion {
            Propulsion::Impulsive | Propulsion::VariableIsp { .. } => None,
            Propulsion::Constant { thrust_n } => {
                Some(Thruster { thrust_n: thrust_n * self.duty_cycle, isp_s: sizing.isp_s })
            }
            _ => {
                let [thrust_n, flow_kg_s] = self.output(sizing, au, 0.0, None);
                // At its best angle a sail pushes along the orbit with 0.385 of its full thrust.
                let thrust_n =
                    if flow_kg_s == 0.0 { 0.385 * thrust_n } else { thrust_n }.max(1e-12);
                Some(Thruster {
                    thrust_n,
                    isp_s: (thrust_n / flow_kg_s / (1e3 * G0_KM_S2)).min(1e6),
                })
            }
        }
    }
}
