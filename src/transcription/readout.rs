//! What the optimizer's variables mean, in km, days and kg.

use super::problem::Transcription;
use crate::astro::{DAY_S, State};
use crate::constraints::AnyNodeCondition;
use crate::mission::{CheckedMission, Iterate, Primer};
use crate::optimize::Variable;
use crate::spacecraft::Sizing;
use crate::trajectory::{Arc, LegTrajectory, Trajectory};

/// An iterate, as an observer would want it.
#[cfg_attr(not(feature = "wasm"), expect(dead_code, reason = "only the page observes"))]
pub struct IterateView {
    pub trajectory: Trajectory,
    pub iterate: Iterate,
    /// Each leg's two halves, as their conics in the order flown: a start, and the two dates.
    pub halves: Vec<Vec<(State, [f64; 2])>>,
}

pub trait Observer {
    /// Offers each iterate of every attempt. Making one costs about as much as an iteration.
    fn live(&self, view: &dyn Fn() -> IterateView);

    /// Gives the iterates of the attempt that won, in order.
    fn replay(&self, view: IterateView);
}

/// Moves a burn at the instant of the launch into the V-infinity, as far as its upper bound allows.
fn leave_to_the_launch(leg: &mut LegTrajectory, body: &State, fastest_km_s: f64) {
    let Some(Arc::Impulse(burn)) = leg.arcs.first_mut() else { return };
    let (vinf, km_s) = (leg.start.v - body.v, burn.dv.norm());
    if km_s > 0.0 && vinf.dot(&burn.dv) >= 0.0 {
        let moved = burn.dv * ((fastest_km_s - vinf.norm()) / km_s).clamp(0.0, 1.0);
        (leg.start.v, burn.dv) = (leg.start.v + moved, burn.dv - moved);
    }
}

/// All of these speak of the point last evaluated.
impl Transcription<'_> {
    /// Rounding is not allowed to carry a date past its bounds.
    fn dates(&self, leg: usize) -> [f64; 2] {
        let ([from, to], origin_jd) =
            ([leg, leg + 1].map(|node| &self.mission.nodes[node]), self.nodes.variables.origin_jd);
        let [leaves, arrives] = self.nodes.days(leg, &self.z).map(|days| origin_jd + days);
        let arrived = origin_jd + self.nodes.variables.nodes[leg].date.number(&self.z);
        [
            from.date.nearest(arrived) + from.stay_days.nearest(leaves - arrived),
            to.date.nearest(arrives),
        ]
    }

    /// Whether the optimizer cannot tell the launch V-infinity from a burn at the same instant.
    fn launch_is_as_dear_as_a_burn(&self) -> bool {
        let (mission, objective) = (self.mission, &self.mission.objective);
        objective.counts_launch()
            && objective.counts_delta_v()
            && mission.nodes[0].parking.is_none()
            && !mission.node_conditions().any(|condition| {
                matches!(
                    condition,
                    AnyNodeCondition::LauncherCapacity(_) | AnyNodeCondition::Declination(_)
                )
            })
    }

    pub fn trajectory(&self) -> Trajectory {
        let (spacecraft, variables, z) = (&self.mission.spacecraft, &self.nodes.variables, &self.z);
        let leg = |index: usize| {
            let (dates, node) = (self.dates(index), &variables.nodes[index]);
            let body = self.mission.nodes[index]
                .state(self.mission.ephemeris, dates[0])
                .unwrap_or_default();
            let [r, v] = node.orbit.map_or([body.r, body.v], |orbit| orbit.state(z));
            // A Julian day is rounded by up to 20 microseconds. The spacecraft has gone on its way by
            // then, and a few revolutions would turn those centimetres into metres.
            let late_s = (dates[0] - variables.origin_jd - self.nodes.days(index, z)[0]) * DAY_S;
            let vinf = node.vinf_out.vector(z);
            let start = State::new(
                r + node.position.vector(z) + vinf * late_s.clamp(-1e-4, 1e-4),
                v + vinf,
            );
            let mut leg = LegTrajectory { dates, start, arcs: self.legs[index].model.arcs(dates) };
            if index == 0 && self.launch_is_as_dear_as_a_burn() {
                leave_to_the_launch(&mut leg, &body, self.mission.nodes[0].vinf_km_s[1]);
            }
            leg
        };
        Trajectory {
            mass_kg: spacecraft.mass_kg.nearest(variables.mass_kg(0, z)),
            sizing: Sizing {
                power_kw: spacecraft.power_kw.nearest(variables.power.number(z)),
                isp_s: spacecraft.isp_s.nearest(variables.isp.number(z)),
            },
            legs: (0..self.legs.len()).map(leg).collect(),
            entry_point: Some(variables.entry_point.map(|slot| slot.number(z))),
            multipliers: Vec::new(),
        }
    }

    /// For each leg, from the multipliers of all the rows.
    pub fn primers(&self, multipliers: &[f64]) -> Vec<Vec<Primer>> {
        let of = |index: usize| {
            let leg = &self.legs[index];
            leg.model
                .primer(multipliers.get(leg.rows.clone()).unwrap_or_default(), self.dates(index))
        };
        (0..self.legs.len()).map(of).collect()
    }

    pub fn view(&self) -> IterateView {
        let halves = self
            .legs
            .iter()
            .enumerate()
            .flat_map(|(index, leg)| leg.model.halves(self.dates(index)));
        let iterate = Iterate { mass_kg: self.final_mass_kg(), mismatch: self.violation };
        IterateView { trajectory: self.trajectory(), iterate, halves: halves.collect() }
    }

    pub fn final_mass_kg(&self) -> f64 {
        self.nodes.evaluate(&self.z).state.final_mass_kg()
    }

    /// On the dates of its guess.
    pub fn turns(&self, leg: usize) -> f64 {
        self.legs[leg].model.turns()
    }

    /// Whether the dates at `x` leave every leg with any count that it states. Where that is in
    /// doubt, `x` becomes the point last evaluated.
    pub fn has_stated_revolutions(&mut self, x: &[Variable]) -> bool {
        let mission = self.mission;
        if mission.legs.iter().all(|leg| leg.revolutions.is_none())
            || !mission.has_free_dates()
            || self.visit(x).is_none()
        {
            return true;
        }
        self.legs.iter().enumerate().all(|(index, leg)| {
            let flown = (leg.model.turns() + self.nodes.drift(index), &leg.model.frame().pole());
            mission.has_stated_revolutions(
                index,
                self.dates(index),
                flown,
                CheckedMission::REVOLUTION_SLACK,
            )
        })
    }
}
