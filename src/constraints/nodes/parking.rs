//! The spirals into a parking orbit and out of it must fit within the stay.

use super::{NodeCondition, OPEN, Rows};
use crate::astro::dual::Number;
use crate::constraints::{Context, Defined, Definition, Measurement, MissionState, Placement};
use crate::error::Error;
use crate::input::{NodeTypes, Values};

#[derive(Debug, Clone, PartialEq)]
pub struct SpiralsWithinStay {
    node: usize,
}

impl Defined for SpiralsWithinStay {
    const DEFINITION: Definition = Definition {
        name: "spirals_within_stay",
        title: "Spirals within the stay",
        placement: Placement::Node(NodeTypes::STAY),
        keys: &[],
    };

    fn read(_: &Values, context: &Context) -> Result<Option<Self>, Error> {
        let spirals = context.node().parking.is_some_and(|orbit| !orbit.is_by_burn);
        Ok(spirals.then_some(Self { node: context.index }))
    }
}

impl NodeCondition for SpiralsWithinStay {
    fn constrain<D: Number>(&self, state: &MissionState<D>, rows: &mut Rows<D>) {
        let node = &state.nodes[self.node];
        let spare_days = node.departure_days - node.arrival_days - node.spiral_days;
        rows.require(self.node, spare_days / rows.scales.days, [0.0, OPEN]);
    }

    fn measure(&self, state: &MissionState<f64>, found: &mut Vec<Measurement>) {
        let node = &state.nodes[self.node];
        let stay = [0.0, node.departure_days - node.arrival_days];
        let spirals = Measurement::of_days("stay_days", "spirals for", node.spiral_days, stay);
        // The check's masses differ from the model's in the eighth digit, and a spiral is long.
        found.push(Measurement { tolerance: 1e-5, ..spirals });
    }

    fn relaxed(&self) -> Option<Self> {
        Some(self.clone())
    }
}
