//! What the optimizer's variables mean, in km, days and kg.

use super::problem::Transcription;
use crate::astro::State;
use crate::mission::{Iterate, Primer};
use crate::optimize::Variable;
use crate::spacecraft::Sizing;
use crate::trajectory::{LegTrajectory, Trajectory};

/// The turns by which a leg may pass the edge of its stated count. It covers the error of carrying
/// the bodies along their osculating orbits, and is less than the check allows.
const REVOLUTION_SLACK: f64 = 0.02;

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

    pub fn trajectory(&self) -> Trajectory {
        let (spacecraft, variables, z) = (&self.mission.spacecraft, &self.nodes.variables, &self.z);
        let leg = |index: usize| {
            let (dates, node) = (self.dates(index), &variables.nodes[index]);
            let body = self.mission.nodes[index]
                .state(self.mission.ephemeris, dates[0])
                .unwrap_or_default();
            let start =
                State::new(body.r + node.position.vector(z), body.v + node.vinf_out.vector(z));
            LegTrajectory { dates, start, arcs: self.legs[index].model.arcs(dates) }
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
            || mission.nodes.iter().all(|node| !node.date.is_free() && !node.stay_days.is_free())
            || self.visit(x).is_none()
        {
            return true;
        }
        self.legs.iter().enumerate().all(|(index, leg)| {
            let flown = (leg.model.turns() + self.nodes.drift(index), &leg.model.frame().pole());
            mission.has_stated_revolutions(index, self.dates(index), flown, REVOLUTION_SLACK)
        })
    }
}
