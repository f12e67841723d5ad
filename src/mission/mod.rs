//! The mission and result files: reading them, and checking that they make sense.

mod craft;
mod file;
pub mod limits;
mod plan;
mod quantity;
mod result;
mod terminal;

pub use file::MissionFile;
#[cfg(feature = "wasm")]
pub use file::{Count, MethodName, Solver};
pub use plan::Plan;
pub use result::{Check, Impulse, Iterate, Leg, Primer, Snapshot, Solution, Status};
use serde::Deserialize;
use serde::de::IgnoredAny;
pub use terminal::Terminal;

use crate::error::Error;
use crate::json;

/// The version of the mission and result files that this release writes.
pub const FORMAT: u32 = 1;

/// A mission that has been read and found sound. `docs/mission-file.md` describes its file.
#[derive(Debug, Clone, PartialEq)]
pub struct Mission {
    pub(crate) file: MissionFile,
    pub(crate) plan: Plan,
    /// The trajectory to start from, when the file was a result.
    pub(crate) previous: Option<Leg>,
}

/// Enough of a file to tell what it is.
#[derive(Deserialize)]
struct Header {
    format: Option<u32>,
    mission: Option<IgnoredAny>,
}

impl Mission {
    /// Reads a mission, or a result, whose trajectory then becomes the starting point.
    ///
    /// # Errors
    /// On the first field that is missing, unknown, of the wrong type or out of range.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        if text.trim_start().starts_with('[') {
            return Err(Error::new("mission", "must be an object, not a list"));
        }
        let header: Header = json::read("mission", text)?;
        check_format(header.format.unwrap_or(FORMAT))?;
        if header.mission.is_none() {
            return Self::new(json::read("mission", text)?);
        }
        let Solution { mission, legs, .. } = json::read("result", text)?;
        let mission = Self::new(mission).map_err(|error| error.inside("mission"))?;
        Ok(Self { previous: legs.into_iter().next(), ..mission })
    }

    pub(crate) fn new(mut file: MissionFile) -> Result<Self, Error> {
        // A result repeats its mission, which must mean the same when these defaults move on.
        check_format(*file.format.get_or_insert(FORMAT))?;
        file.ephemeris.get_or_insert_default();
        Ok(Self { plan: Plan::new(&file)?, file, previous: None })
    }
}

impl<'de> Deserialize<'de> for Mission {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(MissionFile::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

fn check_format(format: u32) -> Result<(), Error> {
    match format {
        FORMAT => Ok(()),
        0 => Err(Error::new("format", format!("must be {FORMAT}, not 0"))),
        _ => Err(Error::new(
            "format",
            format!("is {format}, and this release reads format {FORMAT}. Use a newer one"),
        )),
    }
}
