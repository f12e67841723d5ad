//! The spacecraft of a mission in numbers, with every field checked.

use super::file::{Propulsion, PropulsionKind, SpacecraftFile};
use super::limits;
use crate::error::{Error, positive, within};
use crate::spacecraft::{Engine, Spacecraft, Thruster};

/// Typical of gridded ion and Hall thrusters with their power electronics.
const DEFAULT_EFFICIENCY: f64 = 0.65;

/// Errors name fields within the spacecraft.
pub fn read(file: &SpacecraftFile) -> Result<Spacecraft, Error> {
    let mass_kg = number("mass_kg", Some(*file.mass_kg.fixed("mass_kg")?), limits::MASS_KG)?;
    let engine = engine(&file.propulsion).map_err(|error| error.inside("propulsion"))?;
    let efficiency = file.propulsion.efficiency.unwrap_or(DEFAULT_EFFICIENCY);
    let efficiency = within("propulsion.efficiency", efficiency, limits::EFFICIENCY)?;
    const PLANT: &str = "power_plant_kg_per_kw";
    let plant_kg = match (file.power_plant_kg_per_kw, engine.jet_power_kw()) {
        (Some(specific), Some(kw)) => {
            Some(within(PLANT, specific, limits::PLANT_KG_PER_KW)? * kw / efficiency)
        }
        (Some(_), None) => return Err(Error::new(PLANT, "needs an electric engine")),
        (None, _) => None,
    };
    Ok(Spacecraft { mass_kg, engine, plant_kg })
}

#[cfg(feature = "wasm")]
impl super::MissionFile {
    /// The same mission with another engine, and that engine's own method.
    pub fn with_engine(&self, engine: Engine) -> Self {
        let (kind, thrust_n, isp_s, jet_power_kw) = match engine {
            Engine::Constant(Thruster { thrust_n, isp_s }) => {
                (PropulsionKind::Constant, Some(thrust_n), Some(isp_s), None)
            }
            Engine::Impulsive { isp_s } => (PropulsionKind::Impulsive, None, Some(isp_s), None),
            Engine::VariableIsp { jet_power_kw } => {
                (PropulsionKind::VariableIsp, None, None, Some(jet_power_kw))
            }
        };
        let mut file = Self { solver: None, ..self.clone() };
        let (craft, is_electric) = (&mut file.spacecraft, engine.jet_power_kw().is_some());
        let (isp_s, efficiency) = (
            isp_s.map(super::quantity::Quantity::Fixed),
            craft.propulsion.efficiency.filter(|_| is_electric),
        );
        craft.propulsion = Propulsion { kind, thrust_n, isp_s, jet_power_kw, efficiency };
        craft.power_plant_kg_per_kw = craft.power_plant_kg_per_kw.filter(|_| is_electric);
        file
    }
}

fn engine(file: &Propulsion) -> Result<Engine, Error> {
    let isp = file.isp_s.as_ref().map(|isp| isp.fixed("isp_s").copied()).transpose()?;
    let (thrust, power) = (("thrust_n", file.thrust_n), ("jet_power_kw", file.jet_power_kw));
    let isp_s = || number("isp_s", isp, limits::ISP_S);
    let (engine, foreign) = match file.kind {
        PropulsionKind::Constant => {
            let thrust_n = number(thrust.0, thrust.1, limits::THRUST_N)?;
            (Engine::Constant(Thruster { thrust_n, isp_s: isp_s()? }), vec![power])
        }
        PropulsionKind::Impulsive => (
            Engine::Impulsive { isp_s: isp_s()? },
            vec![thrust, power, ("efficiency", file.efficiency)],
        ),
        PropulsionKind::VariableIsp => (
            Engine::VariableIsp { jet_power_kw: number(power.0, power.1, limits::POWER_KW)? },
            vec![thrust, ("isp_s", isp)],
        ),
    };
    match foreign.iter().find(|(_, value)| value.is_some()) {
        Some((key, _)) => Err(Error::new(*key, "does not belong to this type of propulsion")),
        None => Ok(engine),
    }
}

fn number(field: &str, value: Option<f64>, range: [f64; 2]) -> Result<f64, Error> {
    let value = value.ok_or_else(|| Error::new(field, "is missing"))?;
    within(field, positive(field, value)?, range)
}
