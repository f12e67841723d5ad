//! Builds a [`Mission`] from types, with no JSON.
//!
//! Each name and unit is that of the [mission file](crate::Mission), and an error names the field
//! as the file would. A number or a range serves wherever a [`Quantity`] is wanted.
//!
//! ```
//! use thrustline::builder::{Constraint, Node, Propulsion, Spacecraft};
//! use thrustline::{Date, Mission};
//!
//! let date = |text: &str| text.parse::<Date>();
//! let mission = Mission::builder(Spacecraft::new(1000.0, Propulsion::constant(0.5, 3000.0)))
//!     .node(Node::launch("Earth").on(date("2022-08-01")?).vinf_km_s(..=1.0))
//!     .node(Node::rendezvous("Mars").on(date("2023-05-01")?..=date("2023-12-01")?))
//!     .constraint(Constraint::flight_time_days(..=350.0))
//!     .build()?;
//! assert!(thrustline::solve(&mission).status.flies());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod node;
mod spacecraft;

pub use node::{Leg, Node};
pub use spacecraft::{Power, Propulsion, Spacecraft};

use super::Mission;
use super::file::{LegSettings, MissionFile};
use super::sequence::Sequence;
use crate::bodies::{BodyDefinition, Ephemeris};
pub use crate::constraints::{Condition, Constraint, Objective};
use crate::error::Error;
pub use crate::input::{Bounds, Quantity};

/// A mission under construction. [`Mission::builder`] begins one.
#[derive(Debug, Clone)]
#[must_use]
pub struct MissionBuilder(MissionFile);

impl Mission {
    /// Begins a mission, to which the nodes are then added in order.
    pub fn builder(spacecraft: Spacecraft) -> MissionBuilder {
        MissionBuilder(MissionFile {
            spacecraft: Some(spacecraft.0),
            ..Self::builder_without_spacecraft().0
        })
    }

    /// Begins a mission that counts delta-v alone, by burns that take no time.
    pub fn builder_without_spacecraft() -> MissionBuilder {
        MissionBuilder(MissionFile {
            format: None,
            kind: None,
            name: None,
            central_body: None,
            ephemeris: None,
            bodies: Vec::new(),
            spacecraft: None,
            nodes: Vec::new(),
            legs: Vec::new(),
            constraints: Vec::new(),
            objective: None,
            objective_values: Default::default(),
            solver: None,
            sequence: None,
        })
    }
}

impl MissionBuilder {
    /// Any text. Results and exports repeat it.
    pub fn name(self, name: &str) -> Self {
        Self(MissionFile { name: Some(name.into()), ..self.0 })
    }

    /// By default, what the nodes' bodies orbit, or else the Sun.
    pub fn central_body(self, name: &str) -> Self {
        Self(MissionFile { central_body: Some(name.into()), ..self.0 })
    }

    /// By default, the best one that covers the dates.
    pub fn ephemeris(self, ephemeris: Ephemeris) -> Self {
        Self(MissionFile { ephemeris: Some(ephemeris), ..self.0 })
    }

    /// Adds a body for the nodes to name, such as one that [`import`](crate::import) has read.
    pub fn body(mut self, definition: BodyDefinition) -> Self {
        self.0.bodies.push(definition);
        self
    }

    /// Adds the next node. The first must be a launch or an orbit.
    pub fn node(mut self, node: Node) -> Self {
        self.0.nodes.push(node.0);
        self
    }

    /// Sets up the leg that leaves the node last added.
    pub fn leg(mut self, leg: Leg) -> Self {
        self.0.legs.resize(self.0.nodes.len().saturating_sub(1), LegSettings::default());
        self.0.legs.push(leg.0);
        self
    }

    /// Adds a constraint.
    pub fn constraint(mut self, constraint: Constraint) -> Self {
        self.0.constraints.push(constraint);
        self
    }

    /// By default, the greatest final mass, or with no spacecraft the least delta-v.
    pub fn objective(self, Objective { name, values }: Objective) -> Self {
        Self(MissionFile { objective: Some(name), objective_values: values, ..self.0 })
    }

    /// Lets a [`Search`](crate::Search) add up to `max_flybys` flybys of these bodies.
    pub fn optional_flybys(self, bodies: &[&str], max_flybys: u32) -> Self {
        let bodies = bodies.iter().map(|&name| name.into()).collect();
        let sequence = Sequence {
            bodies,
            max_flybys: max_flybys.into(),
            altitude_km: None,
            safe_altitudes: None,
        };
        Self(MissionFile { sequence: Some(sequence), ..self.0 })
    }

    /// Checks the mission.
    ///
    /// # Errors
    /// On the first value that is missing, out of place or out of range.
    pub fn build(self) -> Result<Mission, Error> {
        let mut file = self.0;
        if (1..file.nodes.len()).contains(&file.legs.len()) {
            file.legs.resize(file.nodes.len() - 1, LegSettings::default());
        }
        Mission::new(file)
    }
}
