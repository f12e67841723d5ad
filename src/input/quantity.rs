//! Keys that take either a plain value or an object.

use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::error::{Error, within};

/// A fixed value, or bounds between which the optimizer chooses.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged)]
pub enum Quantity<T> {
    Fixed(T),
    Free(Bounds<T>),
}

/// The limits of a free quantity, and where the optimizer starts.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Bounds<T> {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub guess: Option<T>,
}

impl Quantity<f64> {
    pub fn free() -> Self {
        Self::Free(Bounds { min: None, max: None, guess: None })
    }

    /// Its bounds, which by default are the ends of `range`, and its guess.
    pub fn bounds(&self, field: &str, range: [f64; 2]) -> Result<([f64; 2], Option<f64>), Error> {
        match self {
            Self::Fixed(value) => Ok(([within(field, *value, range)?; 2], None)),
            Self::Free(Bounds { min, max, guess }) => {
                let min = within(&format!("{field}.min"), min.unwrap_or(range[0]), range)?;
                let max =
                    within(&format!("{field}.max"), max.unwrap_or(range[1]), [min, range[1]])?;
                let guess = guess.map(|guess| within(&format!("{field}.guess"), guess, [min, max]));
                Ok(([min, max], guess.transpose()?))
            }
        }
    }
}

/// The name of a built-in model, or a model of the user's own.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged)]
pub enum NameOr<T> {
    Name(String),
    Own(T),
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Quantity<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let expected = "a value, or an object with `min`, `max` or `guess`";
        deserializer.deserialize_any(Either { expected, plain: Self::Fixed, object: Self::Free })
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for NameOr<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let expected = "a name, or an object that defines one";
        deserializer.deserialize_any(Either { expected, plain: Self::Name, object: Self::Own })
    }
}

/// Reads a plain value or an object. An untagged enum would forget which key inside was wrong.
struct Either<Plain, Object, Value> {
    expected: &'static str,
    plain: fn(Plain) -> Value,
    object: fn(Object) -> Value,
}

impl<'de, P: Deserialize<'de>, O: Deserialize<'de>, V> Visitor<'de> for Either<P, O, V> {
    type Value = V;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.expected)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<V, E> {
        P::deserialize(value.into_deserializer()).map(self.plain)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<V, E> {
        P::deserialize(value.into_deserializer()).map(self.plain)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<V, E> {
        P::deserialize(value.into_deserializer()).map(self.plain)
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<V, E> {
        P::deserialize(value.into_deserializer()).map(self.plain)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V, A::Error> {
        O::deserialize(MapAccessDeserializer::new(map)).map(self.object)
    }
}
