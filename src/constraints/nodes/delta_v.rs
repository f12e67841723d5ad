//! Bounds on the delta-v that the spacecraft spends between two nodes, with the escape from the first
//! and the capture at the last. What a launcher gives does not count.

use super::{NodeCondition, Rows};
use crate::astro::dual::Number;
use crate::constraints::{
    Constraint, Context, Defined, Definition, FROM, Measurement, MissionState, Placement, TO,
};
use crate::error::Error;
use crate::input::{Control, Key, Quantity, Values, limits};

const KM_S: Key = Key::new("km_s", "Delta-v", "km/s", Control::Limits([0.0, limits::SPEED_KM_S]));

impl Constraint {
    /// The delta-v that the spacecraft spends, without what a launcher gives.
    pub fn delta_v_km_s(km_s: impl Into<Quantity<f64>>) -> Self {
        Self::bounding::<DeltaV>(&KM_S, km_s)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct DeltaV {
    nodes: [usize; 2],
    km_s: [f64; 2],
}

impl Defined for DeltaV {
    const DEFINITION: Definition = Definition {
        name: "delta_v",
        title: "Delta-v",
        placement: Placement::Constraints,
        keys: &[KM_S, FROM, TO],
    };

    fn read(values: &Values, context: &Context) -> Result<Option<Self>, Error> {
        Ok(Some(Self { nodes: context.between(values)?, km_s: values.required_bounds(&KM_S)? }))
    }
}

impl DeltaV {
    fn spent_km_s<D: Number>(&self, state: &MissionState<D>) -> D {
        state.nodes[self.nodes[1]].delta_v_km_s - state.nodes[self.nodes[0]].delta_v_km_s
    }
}

impl NodeCondition for DeltaV {
    fn constrain<D: Number>(&self, state: &MissionState<D>, rows: &mut Rows<D>) {
        rows.require_spent(
            self.nodes[1],
            self.spent_km_s(state),
            self.km_s,
            rows.scales.speed_km_s,
        );
    }

    fn measure(&self, state: &MissionState<f64>, found: &mut Vec<Measurement>) {
        found.push(Measurement::of_speed(KM_S.name, "spends", self.spent_km_s(state), self.km_s));
    }

    fn uses_delta_v(&self) -> bool {
        true
    }
}
