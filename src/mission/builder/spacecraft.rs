//! The spacecraft of a mission under construction.

use super::Quantity;
use crate::input::NameOr;
use crate::mission::hardware_file::{
    PowerFile, PowerKind, PropulsionFile, PropulsionKind, SpacecraftFile,
};

/// A mass, an engine, and what powers and launches them.
#[derive(Debug, Clone)]
#[must_use]
pub struct Spacecraft(pub(super) SpacecraftFile);

impl Spacecraft {
    /// With a launcher, [`Quantity::free`] lets the mass be all that it can lift.
    pub fn new(mass_kg: impl Into<Quantity<f64>>, propulsion: Propulsion) -> Self {
        Self(SpacecraftFile {
            mass_kg: Some(mass_kg.into()),
            launcher: None,
            propulsion: propulsion.0,
            power: None,
            power_plant_kg_per_kw: None,
        })
    }

    /// A built-in launcher, such as `atlas_v_401`.
    pub fn launcher(self, name: &str) -> Self {
        Self(SpacecraftFile { launcher: Some(NameOr::Name(name.into())), ..self.0 })
    }

    /// The source that an electric engine needs.
    pub fn power(self, power: Power) -> Self {
        Self(SpacecraftFile { power: Some(power.0), ..self.0 })
    }

    /// Counts the mass of the power plant, which the net mass leaves out.
    pub fn power_plant_kg_per_kw(self, kg_per_kw: f64) -> Self {
        Self(SpacecraftFile { power_plant_kg_per_kw: Some(kg_per_kw), ..self.0 })
    }
}

/// An engine.
#[derive(Debug, Clone)]
#[must_use]
pub struct Propulsion(PropulsionFile);

impl Propulsion {
    fn of(kind: PropulsionKind) -> PropulsionFile {
        PropulsionFile { kind, ..PropulsionFile::default() }
    }

    /// The same greatest thrust everywhere.
    pub fn constant(thrust_n: f64, isp_s: impl Into<Quantity<f64>>) -> Self {
        let (thrust_n, isp_s) = (Some(thrust_n), Some(isp_s.into()));
        Self(PropulsionFile { thrust_n, isp_s, ..Self::of(PropulsionKind::Constant) })
    }

    /// Burns that take no time.
    pub fn impulsive(isp_s: f64) -> Self {
        Self(PropulsionFile { isp_s: Some(isp_s.into()), ..Self::of(PropulsionKind::Impulsive) })
    }

    /// Some of a built-in electric thruster, such as `nstar`. They need a [`Power`].
    pub fn thrusters(name: &str, count: u32) -> Self {
        let (thruster, count) = (Some(NameOr::Name(name.into())), Some(count.into()));
        Self(PropulsionFile { thruster, count, ..Self::of(PropulsionKind::Electric) })
    }

    /// An electric engine that uses all the [`Power`] there is, at one Isp.
    pub fn electric(isp_s: impl Into<Quantity<f64>>) -> Self {
        Self(PropulsionFile { isp_s: Some(isp_s.into()), ..Self::of(PropulsionKind::Electric) })
    }

    /// An engine that trades thrust for Isp without limit.
    pub fn variable_isp(jet_power_kw: f64) -> Self {
        Self(PropulsionFile {
            jet_power_kw: Some(jet_power_kw),
            ..Self::of(PropulsionKind::VariableIsp)
        })
    }

    /// A flat solar sail.
    pub fn sail(area_m2: f64) -> Self {
        Self(PropulsionFile { area_m2: Some(area_m2), ..Self::of(PropulsionKind::Sail) })
    }

    /// The share of the time for which the engine can run.
    pub fn duty_cycle(self, share: f64) -> Self {
        Self(PropulsionFile { duty_cycle: Some(share), ..self.0 })
    }

    /// The share of the power that reaches the exhaust, or of a perfect sail's push.
    pub fn efficiency(self, share: f64) -> Self {
        Self(PropulsionFile { efficiency: Some(share), ..self.0 })
    }
}

/// A source of electric power.
#[derive(Debug, Clone)]
#[must_use]
pub struct Power(PowerFile);

impl Power {
    fn of(kind: PowerKind) -> PowerFile {
        PowerFile {
            kind,
            kw_at_1au: None,
            kw: None,
            array: None,
            bus_kw: None,
            margin: None,
            decay_per_year: None,
        }
    }

    /// A solar array.
    pub fn solar(kw_at_1au: impl Into<Quantity<f64>>) -> Self {
        Self(PowerFile { kw_at_1au: Some(kw_at_1au.into()), ..Self::of(PowerKind::Solar) })
    }

    /// A reactor.
    pub fn nuclear(kw: impl Into<Quantity<f64>>) -> Self {
        Self(PowerFile { kw: Some(kw.into()), ..Self::of(PowerKind::Nuclear) })
    }

    /// A radioisotope generator, by its power at launch.
    pub fn radioisotope(kw: impl Into<Quantity<f64>>) -> Self {
        Self(PowerFile { kw: Some(kw.into()), ..Self::of(PowerKind::Radioisotope) })
    }

    /// A built-in model of how an array's power varies with distance, such as `emtg_default`.
    pub fn array(self, name: &str) -> Self {
        Self(PowerFile { array: Some(NameOr::Name(name.into())), ..self.0 })
    }

    /// What the rest of the spacecraft takes.
    pub fn bus_kw(self, kw: f64) -> Self {
        Self(PowerFile { bus_kw: Some(kw), ..self.0 })
    }

    /// The share that is held back.
    pub fn margin(self, share: f64) -> Self {
        Self(PowerFile { margin: Some(share), ..self.0 })
    }

    /// The share that is lost each year.
    pub fn decay_per_year(self, share: f64) -> Self {
        Self(PowerFile { decay_per_year: Some(share), ..self.0 })
    }
}
