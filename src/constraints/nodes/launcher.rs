//! The launch mass may not exceed what the launcher lifts to the launch's C3.

use super::{NodeCondition, OPEN, Rows};
use crate::astro::dual::Number;
use crate::constraints::{Context, Defined, Definition, Measurement, MissionState, Placement};
use crate::error::{Error, grouped};
use crate::input::{NodeTypes, Values, limits};
use crate::spacecraft::Launcher;

#[derive(Debug, Clone, PartialEq)]
pub struct LauncherCapacity {
    launcher: Launcher,
    /// Whether the user asked for a least launch mass, which the launcher might not lift.
    has_least_mass: bool,
}

impl Defined for LauncherCapacity {
    const DEFINITION: Definition = Definition {
        name: "launcher",
        title: "Launcher",
        placement: Placement::Node(NodeTypes::LAUNCH),
        keys: &[],
    };

    fn read(_: &Values, context: &Context) -> Result<Option<Self>, Error> {
        let has_least_mass = context.spacecraft.mass_kg.min > limits::MASS_KG[0];
        Ok(context.spacecraft.launcher.clone().map(|launcher| Self { launcher, has_least_mass }))
    }
}

impl NodeCondition for LauncherCapacity {
    fn constrain<D: Number>(&self, state: &MissionState<D>, rows: &mut Rows<D>) {
        let launch = &state.nodes[0];
        let capacity_kg =
            self.launcher.capacity_kg(launch.vinf_out_km_s.dot(&launch.vinf_out_km_s));
        rows.require(0, (capacity_kg - launch.mass_kg) / rows.scales.mass_kg, [0.0, OPEN]);
    }

    fn measure(&self, state: &MissionState<f64>, found: &mut Vec<Measurement>) {
        let (mass_kg, vinf_km_s) = (state.nodes[0].mass_kg, state.nodes[0].vinf_out_km_s.norm());
        let capacity_kg = self.launcher.capacity_kg(vinf_km_s.powi(2));
        let complaint = format!(
            "is {} kg more than `spacecraft.launcher` lifts at a V-infinity of {} km/s",
            grouped(mass_kg - capacity_kg),
            grouped(vinf_km_s)
        );
        let mass = Measurement::of_mass("launcher", "weighs", [mass_kg; 2], [0.0, capacity_kg]);
        found.push(Measurement { complaint: Some(complaint), ..mass });
    }

    fn relaxed(&self) -> Option<Self> {
        (!self.has_least_mass).then(|| self.clone())
    }
}
