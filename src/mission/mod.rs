//! The mission and result files: reading them, and checking that they make sense.

mod craft;
mod file;
mod hardware_file;
mod itinerary;
pub mod limits;
mod plan;
mod quantity;
mod result;
mod schedule;
mod solver;
mod stop;

#[cfg(feature = "wasm")]
pub use file::Count;
pub use file::{CoordinatesName, GuessName, MethodName, MissionFile, NodeKind, Solver};
#[cfg(feature = "wasm")]
pub use hardware_file::{Propulsion, PropulsionKind};
pub use itinerary::{Itinerary, Limit, Objective};
pub use plan::{Plan, Terminal};
pub use quantity::Quantity;
pub use result::{Check, Event, Impulse, Iterate, Leg, Primer, Snapshot, Solution, Status};
use serde::Deserialize;
use serde::de::IgnoredAny;
pub use stop::{Place, Stop};

use crate::error::Error;
use crate::json;

/// The version of the mission and result files that this release writes.
pub const FORMAT: u32 = 1;

/// A mission that has been read and found sound. `docs/mission-file.md` describes its file.
#[derive(Debug, Clone, PartialEq)]
pub struct Mission {
    pub(crate) file: MissionFile,
    pub(crate) whole: Itinerary,
    /// The trajectory to start from, when the file was a result.
    pub(crate) previous: Option<Previous>,
}

/// An earlier flight, of this mission or a similar one.
#[derive(Debug, Clone, PartialEq)]
pub struct Previous {
    pub legs: Vec<Leg>,
    pub mass_kg: Option<f64>,
    pub power_kw: Option<f64>,
    pub isp_s: Option<f64>,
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
        let Solution { mission, legs, power_kw, isp_s, events, .. } = json::read("result", text)?;
        let mission = Self::new(mission).map_err(|error| error.inside("mission"))?;
        Ok(Self {
            previous: Some(Previous {
                legs,
                mass_kg: events.first().map(|launch| launch.mass_kg),
                power_kw,
                isp_s,
            }),
            ..mission
        })
    }

    pub(crate) fn new(mut file: MissionFile) -> Result<Self, Error> {
        // A result repeats its mission, which must mean the same when these defaults move on.
        check_format(*file.format.get_or_insert(FORMAT))?;
        let whole = Itinerary::new(&file)?;
        file.ephemeris = Some(whole.ephemeris);
        Ok(Self { whole, file, previous: None })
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
