//! The flybys that a search may add to a mission.

use serde::{Deserialize, Serialize};

use super::file::{Count, LegSettings, MissionFile, NodeFile};
use super::{CheckedMission, limits};
use crate::bodies::{Body, define};
use crate::constraints::{Condition, Constraint, FROM, TO};
use crate::error::Error;
use crate::input::{NodeKind, Quantity, Value};

/// The default for an added flyby. It clears the atmospheres of the inner planets.
const LEAST_ALTITUDE_KM: f64 = 200.0;
/// A leg that is cut up keeps at least this many segments in each part, if it had them. Fewer are
/// faster, and too coarse to rank the routes.
const FEWEST_SEGMENTS: u32 = 24;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Sequence {
    /// The candidates. Each may be used any number of times.
    pub bodies: Vec<String>,
    pub max_flybys: Count,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub altitude_km: Option<Quantity<f64>>,
    /// In place of `altitude_km`: each flyby keeps above its own body's safe altitude.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub safe_altitudes: Option<bool>,
}

/// A leg of the mission as it was written, and the index of a candidate.
pub type Flyby = [usize; 2];

impl Sequence {
    /// Every candidate must be fit for a flyby.
    pub fn check(&self, file: &MissionFile) -> Result<(), Error> {
        let room = (limits::NODES - file.nodes.len()).min(limits::ADDED_FLYBYS) as u32;
        self.max_flybys.within("sequence.max_flybys", [0, room])?;
        if self.bodies.len() > limits::NODES {
            return Err(Error::new(
                "sequence.bodies",
                format!("must be at most {}", limits::NODES),
            ));
        }
        if self.safe_altitudes == Some(true) && self.altitude_km.is_some() {
            return Err(Error::new(
                "sequence.safe_altitudes",
                "cannot be given with `altitude_km`",
            ));
        }
        for index in 0..self.bodies.len() {
            CheckedMission::new(&file.with_flybys(&[[0, index]])).map_err(|error| {
                match error.field.strip_prefix("nodes[1].") {
                    Some("body" | "type") => {
                        Error::new(format!("sequence.bodies[{index}]"), error.message)
                    }
                    Some(key) => Error::new(format!("sequence.{key}"), error.message),
                    None => error,
                }
            })?;
        }
        Ok(())
    }

    /// Of a flyby of one of the candidates.
    fn altitude_km(&self, candidate: usize, file: &MissionFile) -> Quantity<f64> {
        let safe_km = || {
            let name = self.bodies.get(candidate).filter(|_| self.safe_altitudes == Some(true))?;
            Body::named(name, &define(&file.bodies).ok()?).ok()?.safe_altitude_km()
        };
        self.altitude_km
            .clone()
            .unwrap_or_else(|| (safe_km().unwrap_or(LEAST_ALTITUDE_KM)..).into())
    }
}

impl MissionFile {
    /// With these flybys, which are in the order of their legs, and with no more to be chosen.
    pub fn with_flybys(&self, flybys: &[Flyby]) -> Self {
        let mut file = Self { sequence: None, ..self.clone() };
        let Some(sequence) = self.sequence.as_ref().filter(|_| !flybys.is_empty()) else {
            return file;
        };
        file.legs.resize(self.nodes.len() - 1, LegSettings::default());
        for &[leg, body] in flybys.iter().rev() {
            let node = NodeFile {
                kind: NodeKind::Flyby,
                body: sequence.bodies.get(body).cloned(),
                conditions: Condition::altitude_km(sequence.altitude_km(body, self)).0,
                ..NodeFile::default()
            };
            file.nodes.insert(leg + 1, node);
            let undivided = file.legs[leg].clone();
            let duration = undivided.days.map(Constraint::flight_time_days);
            file.constraints
                .extend(duration.map(|limit| limit.between(leg as u32, leg as u32 + 1)));
            let segments = undivided
                .segments
                .map(|count| (count.get() * 2 / 3).max(FEWEST_SEGMENTS).min(count.get()).into());
            let part =
                LegSettings { segments, max_burns: undivided.max_burns, ..LegSettings::default() };
            file.legs[leg] = LegSettings {
                coast_after_start_days: undivided.coast_after_start_days,
                ..part.clone()
            };
            file.legs.insert(
                leg + 1,
                LegSettings { coast_before_end_days: undivided.coast_before_end_days, ..part },
            );
            for constraint in &mut file.constraints {
                for key in [FROM, TO] {
                    if let Some(node) =
                        constraint.values.count(&key).filter(|node| node.get() as usize > leg)
                    {
                        constraint
                            .values
                            .set(key.name, Value::Count(node.get().saturating_add(1).into()));
                    }
                }
            }
        }
        file
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::Mission;

    #[test]
    fn safe_altitudes_are_each_bodys_own_and_not_the_default() {
        let altitudes = |keys: &str| {
            let text = include_str!("../../examples/ceres_any_route.json")
                .replace(r#""max_flybys""#, &format!(r#"{keys} "max_flybys""#));
            let file = json!(Mission::from_json(&text)?.file.with_flybys(&[[0, 0], [0, 1]]));
            Ok::<_, crate::Error>(
                [1, 2].map(|node| file["nodes"][node]["altitude_km"]["min"].clone()),
            )
        };
        assert_eq!(altitudes("").unwrap(), [200.0, 200.0]);
        assert_eq!(altitudes(r#""safe_altitudes": true,"#).unwrap(), [250.0, 300.0]);
        let both = altitudes(r#""safe_altitudes": true, "altitude_km": 500,"#);
        assert_eq!(both.unwrap_err().field, "sequence.safe_altitudes");
    }
}
