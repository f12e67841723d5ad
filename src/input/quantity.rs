//! Keys that take either a plain value or an object.

use std::fmt;
use std::ops::{RangeFrom, RangeInclusive, RangeToInclusive};

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::astro::time::Date;
use crate::error::{Error, within};

/// A fixed value, or bounds between which the optimizer chooses.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged)]
#[non_exhaustive]
pub enum Quantity<T> {
    /// Exactly this.
    Fixed(T),
    /// Anything within the bounds.
    Free(Bounds<T>),
}

/// The limits of a free quantity, and where the optimizer starts.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Bounds<T> {
    /// The least value allowed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<T>,
    /// The greatest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<T>,
    /// Where the optimizer starts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub guess: Option<T>,
}

impl<T> Quantity<T> {
    /// With no bounds but those that its key always has.
    pub fn free() -> Self {
        Self::between(None, None)
    }

    fn between(min: Option<T>, max: Option<T>) -> Self {
        Self::Free(Bounds { min, max, guess: None })
    }

    /// The same bounds, with the optimizer starting from `guess`. A fixed value stays as it is.
    pub fn starting_at(self, guess: T) -> Self {
        match self {
            Self::Free(bounds) => Self::Free(Bounds { guess: Some(guess), ..bounds }),
            fixed => fixed,
        }
    }

    pub(crate) fn map<U>(self, convert: impl Fn(T) -> U) -> Quantity<U> {
        match self {
            Self::Fixed(value) => Quantity::Fixed(convert(value)),
            Self::Free(Bounds { min, max, guess }) => {
                let [min, max, guess] = [min, max, guess].map(|value| value.map(&convert));
                Quantity::Free(Bounds { min, max, guess })
            }
        }
    }
}

impl From<f64> for Quantity<f64> {
    fn from(value: f64) -> Self {
        Self::Fixed(value)
    }
}

impl From<Date> for Quantity<Date> {
    fn from(date: Date) -> Self {
        Self::Fixed(date)
    }
}

impl<T> From<RangeInclusive<T>> for Quantity<T> {
    fn from(range: RangeInclusive<T>) -> Self {
        let (min, max) = range.into_inner();
        Self::between(Some(min), Some(max))
    }
}

impl<T> From<RangeFrom<T>> for Quantity<T> {
    fn from(range: RangeFrom<T>) -> Self {
        Self::between(Some(range.start), None)
    }
}

impl<T> From<RangeToInclusive<T>> for Quantity<T> {
    fn from(range: RangeToInclusive<T>) -> Self {
        Self::between(None, Some(range.end))
    }
}

impl Quantity<f64> {
    /// Its bounds, which by default are the ends of `range`, and its guess.
    pub(crate) fn bounds(
        &self,
        field: &str,
        range: [f64; 2],
    ) -> Result<([f64; 2], Option<f64>), Error> {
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
