//! Bounds on the time from leaving one node to reaching another.

use super::{NodeCondition, Rows};
use crate::astro::dual::Number;
use crate::constraints::{
    Constraint, Context, Defined, Definition, FROM, Measurement, MissionState, Placement, TO,
};
use crate::error::Error;
use crate::input::{Control, Key, Quantity, Values, limits};

const DAYS: Key =
    Key::new("days", "Flight time", "days", Control::Limits([0.0, limits::FLIGHT_DAYS[1]]));

impl Constraint {
    /// The time from leaving one node to reaching another.
    pub fn flight_time_days(days: impl Into<Quantity<f64>>) -> Self {
        Self::bounding::<FlightTime>(&DAYS, days)
    }
}

/// The schedule and the starting guesses read it too.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FlightTime {
    pub nodes: [usize; 2],
    pub days: [f64; 2],
}

impl Defined for FlightTime {
    const DEFINITION: Definition = Definition {
        name: "flight_time",
        title: "Flight time",
        placement: Placement::Constraints,
        keys: &[DAYS, FROM, TO],
    };

    fn read(values: &Values, context: &Context) -> Result<Option<Self>, Error> {
        Ok(Some(Self { nodes: context.between(values)?, days: values.required_bounds(&DAYS)? }))
    }
}

impl FlightTime {
    fn taken_days<D: Number>(&self, state: &MissionState<D>) -> D {
        state.nodes[self.nodes[1]].arrival_days - state.nodes[self.nodes[0]].departure_days
    }
}

impl NodeCondition for FlightTime {
    fn constrain<D: Number>(&self, state: &MissionState<D>, rows: &mut Rows<D>) {
        // A row that no variable moves could never lose the rounding of its Julian days.
        let [from, to] = self.nodes.map(|node| &state.nodes[node]);
        if from.has_free_date || from.has_free_stay || to.has_free_date {
            rows.require_scaled(self.nodes[1], self.taken_days(state), self.days, rows.scales.days);
        }
    }

    fn measure(&self, state: &MissionState<f64>, found: &mut Vec<Measurement>) {
        found.push(Measurement::of_days(DAYS.name, "takes", self.taken_days(state), self.days));
    }
}
