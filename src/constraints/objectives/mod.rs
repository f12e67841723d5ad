//! Objectives. The first in the list is the default of a mission that has a spacecraft.

use super::{AnyNodeCondition, Defined, MissionState, Scales};
use crate::astro::dual::Number;

register! {
    AnyObjective, with_each:
    final_mass::FinalMass,
    net_mass::NetMass,
    initial_mass::InitialMass,
    time::Time,
    mass_and_time::MassAndTime,
    impact::Impact,
    delta_v::OwnDeltaV,
    total_delta_v::TotalDeltaV,
    c3::LaunchEnergy,
}

pub trait ObjectiveFunction: Defined {
    /// The unit of [`Self::value`].
    const UNIT: &str;
    const IS_MAXIMIZED: bool;
    /// Whether, for given dates and hardware, it is the final mass and a constant.
    const FOLLOWS_FINAL_MASS: bool = false;
    /// Whether it reads [`NodeState::delta_v_km_s`](super::NodeState::delta_v_km_s).
    const COUNTS_DELTA_V: bool = false;
    /// Whether it pays for [`MissionState::launch_vinf_km_s`].
    const COUNTS_LAUNCH: bool = false;

    /// What a flight achieves, as the user would state it.
    fn value<D: Number>(&self, state: &MissionState<D>) -> D;

    /// What the optimizer minimizes. It should change about as much as the delta-v does, in
    /// [`Scales::speed_km_s`].
    fn cost<D: Number>(&self, state: &MissionState<D>, scales: &Scales) -> D;

    /// Whether it would have no optimum without this condition.
    fn depends_on(&self, _condition: &AnyNodeCondition) -> bool {
        false
    }
}

impl AnyObjective {
    pub fn value(&self, state: &MissionState<f64>) -> f64 {
        with_each!(self, objective => objective.value(state))
    }

    pub fn cost<D: Number>(&self, state: &MissionState<D>, scales: &Scales) -> D {
        with_each!(self, objective => objective.cost(state, scales))
    }

    pub fn depends_on(&self, condition: &AnyNodeCondition) -> bool {
        with_each!(self, objective => objective.depends_on(condition))
    }

    pub fn unit(&self) -> &'static str {
        with_each!(self, objective => constants(objective).0)
    }

    /// 1 if a greater value is better, and -1 if a lesser one is.
    pub fn sense(&self) -> f64 {
        if with_each!(self, objective => constants(objective).1) { 1.0 } else { -1.0 }
    }

    pub fn follows_final_mass(&self) -> bool {
        with_each!(self, objective => constants(objective).2)
    }

    pub fn counts_delta_v(&self) -> bool {
        with_each!(self, objective => constants(objective).3)
    }

    pub fn counts_launch(&self) -> bool {
        with_each!(self, objective => constants(objective).4)
    }
}

fn constants<T: ObjectiveFunction>(_: &T) -> (&'static str, bool, bool, bool, bool) {
    (T::UNIT, T::IS_MAXIMIZED, T::FOLLOWS_FINAL_MASS, T::COUNTS_DELTA_V, T::COUNTS_LAUNCH)
}

impl Default for AnyObjective {
    fn default() -> Self {
        final_mass::FinalMass.into()
    }
}
