//! Node conditions, path constraints and objectives.
//!
//! Each is one file, with one line in the `register!` list of its folder. The file says what its
//! keys are, how to read them, what the optimizer must hold, what the check measures, and how a
//! breach is worded. The reader, the schema, the TypeScript types and the page's forms follow from it.

#[macro_use]
mod definition;
mod context;
mod measurement;
pub mod nodes;
pub mod objectives;
pub mod paths;
mod state;
mod stated;
#[cfg(all(feature = "wasm", target_arch = "wasm32"))]
#[allow(dead_code, reason = "the lint cannot see that a custom section uses it")]
mod typescript;

pub use context::{Context, FROM, NodeFacts, TO};
pub use definition::{Defined, Definition, Placement};
pub use measurement::{Measurement, TOLERANCE};
pub use nodes::{AnyNodeCondition, OPEN, Row, Rows};
pub use objectives::AnyObjective;
pub use paths::AnyPathConstraint;
pub use state::{MissionState, NodeState, Scales};
pub use stated::{Condition, Constraint, Objective, ObjectiveName, listed_definitions};
