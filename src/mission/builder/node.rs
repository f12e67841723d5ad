//! The nodes and the legs of a mission under construction.

use super::{Condition, Quantity};
use crate::astro::time::Date;
use crate::input::NodeKind;
use crate::mission::file::{LegSettings, NodeFile, StateFile};

/// A place that the spacecraft leaves, passes or reaches.
#[derive(Debug, Clone)]
#[must_use]
pub struct Node(pub(super) NodeFile);

impl Node {
    fn at(kind: NodeKind, body: &str) -> Self {
        Self(NodeFile { kind, body: Some(body.into()), ..NodeFile::default() })
    }

    /// The first node.
    pub fn launch(body: &str) -> Self {
        Self::at(NodeKind::Launch, body)
    }

    /// A gravity assist.
    pub fn flyby(body: &str) -> Self {
        Self::at(NodeKind::Flyby, body)
    }

    /// Matches the body's position and velocity.
    pub fn rendezvous(body: &str) -> Self {
        Self::at(NodeKind::Rendezvous, body)
    }

    /// Matches its position alone.
    pub fn intercept(body: &str) -> Self {
        Self::at(NodeKind::Intercept, body)
    }

    /// Enters its atmosphere, or lands. It needs a [`Condition::flight_path_angle_deg`].
    pub fn entry(body: &str) -> Self {
        Self::at(NodeKind::Entry, body)
    }

    /// A point in open space, which the optimizer chooses.
    pub fn point() -> Self {
        Self(NodeFile { kind: NodeKind::Point, ..NodeFile::default() })
    }

    /// A first or a last node anywhere on an orbit about the centre. It needs a condition such as
    /// [`Condition::a_au`], and what is left out is free.
    pub fn orbit() -> Self {
        Self(NodeFile { kind: NodeKind::Orbit, ..NodeFile::default() })
    }

    /// Puts a given state in place of the body. The date must then be fixed.
    pub fn at_state(self, r_km: [f64; 3], v_km_s: [f64; 3]) -> Self {
        Self(NodeFile { body: None, state: Some(StateFile { r_km, v_km_s }), ..self.0 })
    }

    /// A date, or a range of them.
    pub fn on(self, date: impl Into<Quantity<Date>>) -> Self {
        let written = |date: Date| match date.to_string() {
            text if text.parse::<Date>().is_ok_and(|read| read == date) => text,
            _ => format!("JD {}", date.jd_tdb()),
        };
        Self(NodeFile { date: Some(date.into().map(written)), ..self.0 })
    }

    /// The speed relative to the body.
    pub fn vinf_km_s(self, km_s: impl Into<Quantity<f64>>) -> Self {
        Self(NodeFile { vinf_km_s: Some(km_s.into()), ..self.0 })
    }

    /// The square of that speed, in its place.
    pub fn c3_km2_s2(self, km2_s2: impl Into<Quantity<f64>>) -> Self {
        Self(NodeFile { c3_km2_s2: Some(km2_s2.into()), ..self.0 })
    }

    /// Allows a burn at the periapsis of a flyby.
    pub fn powered(self) -> Self {
        Self(NodeFile { powered: Some(true), ..self.0 })
    }

    /// The time from a rendezvous until the spacecraft leaves again.
    pub fn stay_days(self, days: impl Into<Quantity<f64>>) -> Self {
        Self(NodeFile { stay_days: Some(days.into()), ..self.0 })
    }

    /// The mass that is left behind here.
    pub fn drop_kg(self, kg: f64) -> Self {
        Self(NodeFile { drop_kg: Some(kg), ..self.0 })
    }

    /// Begins, stays or ends in a circular orbit about the body.
    pub fn parking_altitude_km(self, km: f64) -> Self {
        Self(NodeFile { parking_altitude_km: Some(km), ..self.0 })
    }

    /// Makes that orbit an ellipse, up to this altitude.
    pub fn parking_apoapsis_km(self, km: f64) -> Self {
        Self(NodeFile { parking_apoapsis_km: Some(km), ..self.0 })
    }

    /// Leaves or enters that orbit, or powers a flyby, by one burn of a separate rocket.
    pub fn burn_isp_s(self, isp_s: f64) -> Self {
        Self(NodeFile { burn_isp_s: Some(isp_s), ..self.0 })
    }

    /// Adds a condition.
    pub fn with(mut self, condition: Condition) -> Self {
        self.0.conditions.extend(condition.0);
        self
    }
}

/// How the flight between two nodes is set up. By default the solver chooses everything.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Leg(pub(super) LegSettings);

impl Leg {
    /// The time from leaving one node to reaching the next.
    pub fn days(self, days: impl Into<Quantity<f64>>) -> Self {
        Self(LegSettings { days: Some(days.into()), ..self.0 })
    }

    /// For an impulsive engine, the most burns between the nodes. 0 is a ballistic leg.
    pub fn max_burns(self, count: u32) -> Self {
        Self(LegSettings { max_burns: Some(count.into()), ..self.0 })
    }

    /// How many segments it is cut into.
    pub fn segments(self, count: u32) -> Self {
        Self(LegSettings { segments: Some(count.into()), ..self.0 })
    }

    /// The complete revolutions about the central body.
    pub fn revolutions(self, count: u32) -> Self {
        Self(LegSettings { revolutions: Some(count.into()), ..self.0 })
    }

    /// Keeps the engine off for a time after the start, and before the end.
    pub fn coast_days(self, after_start: f64, before_end: f64) -> Self {
        let [coast_after_start_days, coast_before_end_days] = [after_start, before_end].map(Some);
        Self(LegSettings { coast_after_start_days, coast_before_end_days, ..self.0 })
    }
}
