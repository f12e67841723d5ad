//! What a mission is optimized for.

use super::file::{MissionFile, NodeKind, ObjectiveName};
use super::node::Node;
use super::{Solution, limits};
use crate::error::{Error, within};
use crate::input::Quantity;
use crate::spacecraft::Spacecraft;

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Objective {
    #[default]
    FinalMass,
    /// The net mass, less so much for each day of flight.
    NetMass {
        kg_per_day: f64,
    },
    InitialMass,
    Time,
    Impact,
}

impl Objective {
    /// What a result achieves, in [`Self::unit`].
    pub fn value(self, result: &Solution) -> f64 {
        match self {
            Self::FinalMass => result.final_mass_kg,
            Self::NetMass { kg_per_day } => {
                result.net_mass_kg.unwrap_or(result.final_mass_kg)
                    - kg_per_day * result.flight_days()
            }
            Self::InitialMass => result.events[0].mass_kg,
            Self::Time => result.flight_days(),
            Self::Impact => result.impact_kg_km2_s2.unwrap_or(0.0),
        }
    }

    /// 1 if more is better, and -1 if less is.
    pub fn sense(self) -> f64 {
        if matches!(self, Self::InitialMass | Self::Time) { -1.0 } else { 1.0 }
    }

    pub fn unit(self) -> &'static str {
        match self {
            Self::Time => "days",
            Self::Impact => "kg km²/s²",
            _ => "kg",
        }
    }
}

pub fn objective(
    file: &MissionFile,
    spacecraft: &Spacecraft,
    nodes: &[Node],
) -> Result<Objective, Error> {
    let name = file.objective.unwrap_or(ObjectiveName::MaxFinalMass);
    let needs = |what: &str| Err(Error::new("objective", format!("needs {what}")));
    let last = &nodes[nodes.len() - 1];
    let has_ceiling = spacecraft.launcher.is_some() || spacecraft.mass_kg.max < limits::MASS_KG[1];
    match (name, file.kg_per_day) {
        (ObjectiveName::MassAndTime, None) => {
            Err(Error::new("kg_per_day", "is missing: it weighs the time against the mass"))
        }
        (ObjectiveName::MinInitialMass, None)
            if !spacecraft.mass_kg.is_free()
                || !nodes.iter().any(|stop| stop.mass_kg.is_some_and(|kg| kg[0] > 0.0)) =>
        {
            needs("a free `spacecraft.mass_kg`, and a node with a least `mass_kg`")
        }
        (ObjectiveName::MinInitialMass, None) => Ok(Objective::InitialMass),
        (ObjectiveName::MinTime, None)
            if !nodes
                .iter()
                .zip(&file.nodes)
                .any(|(_, node)| !matches!(node.date, Some(Quantity::Fixed(_)))) =>
        {
            needs("a free date")
        }
        (ObjectiveName::MinTime, None) => Ok(Objective::Time),
        _ if !has_ceiling => {
            Err(Error::new("spacecraft.mass_kg.max", "is missing. Give it, or a `launcher`"))
        }
        (ObjectiveName::MassAndTime, Some(kg)) => Ok(Objective::NetMass {
            kg_per_day: within("kg_per_day", kg, [0.0, limits::MASS_KG[1]])?,
        }),
        (_, Some(_)) => Err(Error::new("kg_per_day", "belongs to the objective `mass_and_time`")),
        (ObjectiveName::MaxFinalMass, None) => Ok(Objective::FinalMass),
        (ObjectiveName::MaxNetMass, None) => Ok(Objective::NetMass { kg_per_day: 0.0 }),
        (ObjectiveName::MaxImpact, None) if last.kind != NodeKind::Intercept => {
            needs("an `intercept` as the last node")
        }
        (ObjectiveName::MaxImpact, None) => Ok(Objective::Impact),
    }
}
