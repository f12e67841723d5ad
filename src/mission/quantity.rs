//! A value that is either fixed or left to the optimizer.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::error::Error;

/// A fixed value, or bounds between which the optimizer chooses.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(untagged)]
pub enum Quantity<T> {
    Fixed(T),
    Free(Bounds<T>),
}

/// The limits of a free quantity, and where the optimizer starts.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct Bounds<T> {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub guess: Option<T>,
}

impl<T> Quantity<T> {
    /// The value of a quantity that the optimizer cannot vary.
    pub fn fixed(&self, field: &str) -> Result<&T, Error> {
        match self {
            Self::Fixed(value) => Ok(value),
            Self::Free(_) => {
                Err(Error::new(field, "must be one fixed value: this release cannot vary it"))
            }
        }
    }
}

// By hand, because an untagged enum would forget which key inside the bounds was wrong.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for Quantity<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(QuantityVisitor(PhantomData))
    }
}

struct QuantityVisitor<T>(PhantomData<T>);

fn fixed<'de, T: Deserialize<'de>, E: de::Error>(
    value: impl IntoDeserializer<'de, E>,
) -> Result<Quantity<T>, E> {
    T::deserialize(value.into_deserializer()).map(Quantity::Fixed)
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for QuantityVisitor<T> {
    type Value = Quantity<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value, or an object with `min`, `max` or `guess`")
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Self::Value, E> {
        fixed(value)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Self::Value, E> {
        fixed(value)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Self::Value, E> {
        fixed(value)
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<Self::Value, E> {
        fixed(value)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        Bounds::deserialize(MapAccessDeserializer::new(map)).map(Quantity::Free)
    }
}
