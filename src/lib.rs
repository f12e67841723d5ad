//! Space mission design: Lambert transfers, porkchop plots and optimized low-thrust trajectories.
//!
//! ```
//! let mission = thrustline::Mission::from_json(r#"{
//!     "spacecraft": {
//!         "mass_kg": 1000,
//!         "propulsion": {"type": "constant", "thrust_n": 0.5, "isp_s": 3000}
//!     },
//!     "nodes": [
//!         {"type": "launch", "body": "Earth", "date": "2022-08-01"},
//!         {"type": "rendezvous", "body": "Mars", "date": "2023-07-17"}
//!     ]
//! }"#)?;
//! let result = thrustline::solve(&mission);
//! assert_eq!(result.status, thrustline::Status::Optimal);
//! assert_eq!(result.final_mass_kg.round(), 813.0);
//! # Ok::<(), thrustline::Error>(())
//! ```

mod astro;
mod bodies;
mod calculator;
mod check;
mod clock;
mod constraints;
mod error;
mod formats;
mod input;
mod json;
mod legs;
mod mission;
mod number;
mod optimize;
mod order;
mod schinder;
mod solve;
mod spacecraft;
mod spiral;
mod study;
#[cfg(test)]
mod testing;
mod trajectory;
mod transcription;
mod verify;
#[cfg(feature = "wasm-compare")]
mod wasm;

pub use astro::anomaly;
pub use astro::elements::Elements;
pub use astro::time::Date;
pub use bodies::{BodyDefinition, BodyKind, CatalogueEntry, Ephemeris, bodies};
pub use calculator::{
    BodyState, Branch, LambertArc, LambertArcs, LambertRequest, StateVector, lambert, propagate,
    state,
};
pub use check::{Verdict, check};
pub use constraints::nodes::entry::Entry;
pub use error::Error;
pub use formats::{
    ExportFormat, ExportRequest, Import, ImportedBody, ImportedHardware, export, import,
};
pub use mission::builder;
pub use mission::{
    Check, Estimate, Event, Impulse, Iterate, Leg, Mission, OrbitTransfer, Primer, Residuals,
    Snapshot, Solution, Spiral, SpiralCheck, SpiralEstimates, SpiralIterate, Status,
};
pub use solve::solve;
pub use spacecraft::Passage;
pub use spiral::Progress;
pub use study::ballistic::Way;
pub use study::porkchop::{Porkchop, PorkchopRequest, porkchop};
pub use study::race::{EpsilonRun, Race, RaceRun, race};
pub use study::saved::Shard;
pub use study::search::{Find, Search};
pub use study::sweep::{Sweep, SweepInput, SweepPoint};
