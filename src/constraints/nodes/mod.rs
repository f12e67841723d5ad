//! Node conditions: constraints on the state at one node, or on the change between two.

use super::{AnyObjective, Defined, Definition, Measurement, MissionState, Scales};
use crate::astro::dual::Number;

register! {
    AnyNodeCondition, with_each:
    parking::SpiralsWithinStay,
    flyby::Flyby,
    declination::Declination,
    launcher::LauncherCapacity,
    mass::Mass,
    entry::EntryCorridor,
    orbit::Orbit,
    sun_angle::SunAngle,
    flight_time::FlightTime,
    propellant::Propellant,
    delta_v::DeltaV,
}

/// Stands for no bound on a row. It is far beyond any scaled value, and keeps the arithmetic finite.
pub const OPEN: f64 = 1e6;

pub trait NodeCondition: Defined {
    /// Adds its rows to the optimizer's problem. They should be smooth and of order one, and their
    /// number and bounds must not depend on the values in `state`.
    fn constrain<D: Number>(&self, state: &MissionState<D>, rows: &mut Rows<D>);

    /// Measures the check's flight, in the terms in which the user stated the condition.
    fn measure(&self, state: &MissionState<f64>, found: &mut Vec<Measurement>);

    /// What is left of it when the user's own limits are lifted, to see why a mission does not fly.
    fn relaxed(&self) -> Option<Self> {
        None
    }

    /// Whether it reads [`NodeState::delta_v_km_s`](super::NodeState::delta_v_km_s), which costs
    /// the problem a variable and a row for each leg.
    fn uses_delta_v(&self) -> bool {
        false
    }

    /// Whether some row waits for [`Rows::is_polishing`].
    fn has_deferred_rows(&self) -> bool {
        false
    }
}

/// A value that must lie between bounds.
pub struct Row<D> {
    /// The last node that it depends on. Rows are ordered by it, which keeps the Jacobian banded.
    pub node: usize,
    pub value: D,
    pub bounds: [f64; 2],
}

pub struct Rows<D> {
    pub all: Vec<Row<D>>,
    pub scales: Scales,
    /// The V-infinity at the last node, in the starting guess.
    pub guessed_arrival_km_s: f64,
    /// False until the problem has converged once.
    pub is_polishing: bool,
}

impl<D: Number> Rows<D> {
    pub fn require(&mut self, node: usize, value: D, bounds: [f64; 2]) {
        self.all.push(Row { node, value, bounds });
    }

    /// The same for a value and its bounds in physical units, of which `unit` is of order one.
    pub fn require_scaled(&mut self, node: usize, value: D, bounds: [f64; 2], unit: f64) {
        self.require(node, value / unit, bounds.map(|bound| bound / unit));
    }

    /// The same for an amount that is spent, and so cannot be negative. A lower bound of zero is
    /// moved out of the way, since any flight that coasts would lie exactly on it.
    pub fn require_spent(&mut self, node: usize, value: D, [min, max]: [f64; 2], unit: f64) {
        let min = if min > 0.0 || max == 0.0 { min } else { -max };
        self.require_scaled(node, value, [min, max], unit);
    }
}

impl AnyNodeCondition {
    /// Those whose keys stand in a node.
    pub fn of_nodes() -> impl Iterator<Item = &'static Definition> {
        Self::DEFINITIONS.iter().filter(|definition| definition.node_types().is_some())
    }

    pub fn constrain<D: Number>(&self, state: &MissionState<D>, rows: &mut Rows<D>) {
        with_each!(self, condition => condition.constrain(state, rows));
    }

    pub fn measure(&self, state: &MissionState<f64>, found: &mut Vec<Measurement>) {
        with_each!(self, condition => condition.measure(state, found));
    }

    pub fn relaxed(&self, objective: &AnyObjective) -> Option<Self> {
        if objective.depends_on(self) {
            return Some(self.clone());
        }
        with_each!(self, condition => condition.relaxed().map(Self::from))
    }

    /// Whether it can bound what the engine spends.
    pub fn limits_propellant(&self) -> bool {
        matches!(self, Self::DeltaV(_) | Self::Propellant(_) | Self::Mass(_))
    }

    pub fn uses_delta_v(&self) -> bool {
        with_each!(self, condition => condition.uses_delta_v())
    }

    pub fn has_deferred_rows(&self) -> bool {
        with_each!(self, condition => condition.has_deferred_rows())
    }
}
