//! Engines and the rocket equation.

/// Standard gravity, which turns a specific impulse into an exhaust speed.
const G0_KM_S2: f64 = 9.806_65e-3;

/// A spacecraft whose engine has the same thrust limit and specific impulse everywhere.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Spacecraft {
    /// The mass at launch.
    pub mass_kg: f64,
    pub thrust_n: f64,
    pub isp_s: f64,
}

impl Spacecraft {
    pub fn exhaust_km_s(&self) -> f64 {
        self.isp_s * G0_KM_S2
    }

    /// The rate at which the engine burns propellant at full thrust.
    pub fn flow_kg_s(&self) -> f64 {
        1e-3 * self.thrust_n / self.exhaust_km_s()
    }
}

/// The rocket equation: the share of its mass that a spacecraft keeps after a delta-v.
pub fn mass_ratio(delta_v_km_s: f64, isp_s: f64) -> f64 {
    (-delta_v_km_s / (isp_s * G0_KM_S2)).exp()
}
