//! Keys that take a whole number.

use serde::{Deserialize, Serialize};

use crate::error::{Error, within};

/// A whole number, which may be written as `50.0` or `5e1`.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Count(f64);

impl From<u32> for Count {
    fn from(count: u32) -> Self {
        Self(count.into())
    }
}

impl Count {
    /// Once it has been checked.
    pub fn get(self) -> u32 {
        self.0 as u32
    }

    pub fn within(self, field: &str, range: [u32; 2]) -> Result<u32, Error> {
        if within(field, self.0, range.map(f64::from))?.fract() == 0.0 {
            Ok(self.0 as u32)
        } else {
            Err(Error::new(field, format!("must be a whole number, not {}", self.0)))
        }
    }
}

impl Serialize for Count {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u32(self.get())
    }
}
