//! Bounds on the propellant burnt between two nodes, with the escape from the first and the capture
//! at the last.

use super::{NodeCondition, Rows};
use crate::astro::dual::Number;
use crate::constraints::{
    Constraint, Context, Defined, Definition, FROM, Measurement, MissionState, Placement, TO,
};
use crate::error::Error;
use crate::input::{Control, Key, Quantity, Values, limits};

const KG: Key = Key::new("kg", "Propellant", "kg", Control::Limits([0.0, limits::MASS_KG[1]]));

impl Constraint {
    /// The propellant that the spacecraft burns.
    pub fn propellant_kg(kg: impl Into<Quantity<f64>>) -> Self {
        Self::bounding::<Propellant>(&KG, kg)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Propellant {
    nodes: [usize; 2],
    kg: [f64; 2],
}

impl Defined for Propellant {
    const DEFINITION: Definition = Definition {
        name: "propellant",
        title: "Propellant",
        placement: Placement::Constraints,
        keys: &[KG, FROM, TO],
    };

    fn read(values: &Values, context: &Context) -> Result<Option<Self>, Error> {
        context.require_spacecraft(KG.name)?;
        Ok(Some(Self { nodes: context.between(values)?, kg: values.required_bounds(&KG)? }))
    }
}

impl Propellant {
    fn burnt_kg<D: Number>(&self, state: &MissionState<D>) -> D {
        let [from, to] = self.nodes;
        let dropped_kg: f64 = state.nodes[from..to].iter().map(|node| node.drop_kg).sum();
        state.nodes[from].mass_kg - state.nodes[to].mass_kg - dropped_kg
    }
}

impl NodeCondition for Propellant {
    fn constrain<D: Number>(&self, state: &MissionState<D>, rows: &mut Rows<D>) {
        rows.require_spent(self.nodes[1], self.burnt_kg(state), self.kg, rows.scales.mass_kg);
    }

    fn measure(&self, state: &MissionState<f64>, found: &mut Vec<Measurement>) {
        let masses_kg = [self.burnt_kg(state), state.nodes[0].mass_kg];
        found.push(Measurement::of_mass(KG.name, "burns", masses_kg, self.kg));
    }
}
