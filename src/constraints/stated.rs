//! Conditions, constraints and objectives as a user states them, before they are checked.
//!
//! The constructors of the public types stand in the file of what they construct.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::objectives::c3::LaunchEnergy;
use super::objectives::delta_v::OwnDeltaV;
use super::objectives::final_mass::FinalMass;
use super::objectives::total_delta_v::TotalDeltaV;
use super::{
    AnyNodeCondition, AnyObjective, AnyPathConstraint, Defined, Definition, FROM, Placement, TO,
};
use crate::error::unknown;
use crate::input::{Extended, Key, Quantity, Value, Values};

/// A condition to hold at one node.
#[derive(Debug, Clone, PartialEq)]
pub struct Condition(pub(crate) Values);

impl Condition {
    pub(super) fn bounding(key: &Key, bounds: impl Into<Quantity<f64>>) -> Self {
        Self(Values::default().with(key, Value::Quantity(bounds.into())))
    }
}

/// A constraint on the whole flight, or on the part between two nodes.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Constraint {
    #[serde(rename = "type")]
    pub(crate) name: &'static str,
    #[serde(flatten)]
    pub(crate) values: Values,
}

impl Constraint {
    pub(super) fn bounding<T: Defined>(key: &Key, bounds: impl Into<Quantity<f64>>) -> Self {
        Self { name: T::DEFINITION.name, values: Condition::bounding(key, bounds).0 }
    }

    /// Holds it only from one node to another. Nodes count from 0.
    pub fn between(mut self, from: u32, to: u32) -> Self {
        self.values.set(FROM.name, Value::Count(from.into()));
        self.values.set(TO.name, Value::Count(to.into()));
        self
    }
}

/// The types of the items of `constraints`.
pub fn listed_definitions() -> impl Iterator<Item = &'static Definition> + Clone {
    let all = AnyNodeCondition::DEFINITIONS.iter().chain(AnyPathConstraint::DEFINITIONS);
    all.filter(|definition| definition.placement == Placement::Constraints)
}

impl<'de> Deserialize<'de> for Constraint {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        struct Typed {
            #[serde(rename = "type", deserialize_with = "listed_name")]
            name: &'static Definition,
        }
        let keys: Vec<&Key> = listed_definitions().flat_map(|listed| listed.keys).collect();
        let mut values = Values::default();
        let typed = Typed::deserialize(Extended::new(deserializer, &keys, &mut values))?;
        Ok(Self { name: typed.name.name, values })
    }
}

fn listed_name<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<&'static Definition, D::Error> {
    named(&String::deserialize(deserializer)?, listed_definitions())
        .map_err(serde::de::Error::custom)
}

fn named(
    word: &str,
    definitions: impl Iterator<Item = &'static Definition> + Clone,
) -> Result<&'static Definition, String> {
    definitions.clone().find(|definition| definition.name == word).ok_or_else(|| {
        unknown("value", word, &definitions.map(|definition| definition.name).collect::<Vec<_>>())
    })
}

/// What a mission is optimized for.
#[derive(Debug, Clone, PartialEq)]
pub struct Objective {
    pub(crate) name: ObjectiveName,
    pub(crate) values: Values,
}

impl Objective {
    pub(super) fn of<T: Defined>(values: Values) -> Self {
        Self { name: ObjectiveName(T::DEFINITION.name), values }
    }
}

/// The value of a mission's `objective`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ObjectiveName(pub &'static str);

impl ObjectiveName {
    /// That of a mission that names none.
    pub fn usual(has_spacecraft: bool) -> Self {
        Self(if has_spacecraft { FinalMass::DEFINITION.name } else { OwnDeltaV::DEFINITION.name })
    }

    /// Whether a launch that states no V-infinity has a free one. The nodes are read before the
    /// objective is, so its name must tell.
    pub fn frees_launch(self) -> bool {
        [TotalDeltaV::DEFINITION.name, LaunchEnergy::DEFINITION.name].contains(&self.0)
    }
}

impl Serialize for ObjectiveName {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.0)
    }
}

impl<'de> Deserialize<'de> for ObjectiveName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let found = named(&String::deserialize(deserializer)?, AnyObjective::DEFINITIONS.iter());
        found.map(|definition| Self(definition.name)).map_err(serde::de::Error::custom)
    }
}
