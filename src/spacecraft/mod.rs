//! Engines, power, launchers, the rocket equation, and the cost of leaving and entering parking orbits.

mod craft;
mod launcher;
mod parking;
mod power;
pub mod tables;
mod thrusters;

pub use craft::{Propulsion, Sizing, Spacecraft, Span};
pub use launcher::{Curve, Launcher};
pub use parking::{ParkingOrbit, Passage};
pub use power::{Array, Power};
pub use thrusters::Cluster;

/// Standard gravity, which turns a specific impulse into an exhaust speed.
pub const G0_KM_S2: f64 = 9.806_65e-3;

/// A Julian year, by which power decays.
pub const YEAR_DAYS: f64 = 365.25;

/// The propellant for a delta-v that is spread evenly over `seconds`, by an engine that runs at full
/// power and trades thrust for exhaust speed. The reciprocal of the mass grows at `a^2 / 2P`.
pub fn variable_isp_propellant_kg(
    jet_power_kw: f64,
    mass_kg: f64,
    delta_v_km_s: f64,
    seconds: f64,
) -> f64 {
    let growth = mass_kg * 500.0 * delta_v_km_s.powi(2) / (jet_power_kw * seconds);
    mass_kg * growth / (1.0 + growth)
}

/// An engine that has the same thrust limit and specific impulse everywhere.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Thruster {
    pub thrust_n: f64,
    pub isp_s: f64,
}

impl Thruster {
    pub fn exhaust_km_s(&self) -> f64 {
        self.isp_s * G0_KM_S2
    }

    /// The rate at which the engine burns propellant at full thrust.
    pub fn flow_kg_s(&self) -> f64 {
        1e-3 * self.thrust_n / self.exhaust_km_s()
    }

    /// How long a delta-v takes at full thrust.
    pub fn burn_s(&self, mass_kg: f64, delta_v_km_s: f64) -> f64 {
        -mass_kg * (-delta_v_km_s / self.exhaust_km_s()).exp_m1() / self.flow_kg_s()
    }
}

/// The rocket equation: the share of its mass that a spacecraft keeps after a delta-v.
pub fn mass_ratio(delta_v_km_s: f64, isp_s: f64) -> f64 {
    (-delta_v_km_s / (isp_s * G0_KM_S2)).exp()
}
