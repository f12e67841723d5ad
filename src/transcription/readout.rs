//! What the optimizer's variables mean, in km, days and kg.

use super::problem::Transcription;
use crate::astro::kepler::Coast;
use crate::astro::rtn::Rtn;
use crate::astro::{State, Vec3};
use crate::legs::half::{Burn as Flown, Half, rocket_factor};
use crate::legs::leg::LegModel;
use crate::mission::Iterate;
use crate::spacecraft::{Propulsion, Sizing};
use crate::trajectory::{Burn, LegTrajectory, Trajectory};

/// An iterate, as someone watching would want it.
#[cfg_attr(not(feature = "wasm"), expect(dead_code, reason = "only the page watches"))]
pub struct IterateView {
    pub trajectory: Trajectory,
    pub iterate: Iterate,
    /// Each leg's two halves, as their coasts in the order flown: a start, and the two dates.
    pub halves: Vec<Vec<(State, [f64; 2])>>,
}

pub trait Observer {
    /// Offers each iterate of every attempt. Making one costs about as much as an iteration.
    fn live(&self, view: &dyn Fn() -> IterateView);

    /// Gives the iterates of the attempt that won, in order.
    fn replay(&self, view: IterateView);
}

impl Transcription<'_> {
    fn dates(&self, leg: usize) -> [f64; 2] {
        let nodes = &self.mission.nodes;
        let [leaves, arrives] =
            self.nodes.days(leg, &self.z).map(|days| self.nodes.variables.origin_jd + days);
        let arrived =
            self.nodes.variables.origin_jd + self.nodes.variables.nodes[leg].date.number(&self.z);
        [
            nodes[leg].date.nearest(arrived) + nodes[leg].stay_days.nearest(leaves - arrived),
            nodes[leg + 1].date.nearest(arrives),
        ]
    }

    /// The point last evaluated.
    pub fn trajectory(&self) -> Trajectory {
        let (spacecraft, slots) = (&self.mission.spacecraft, &self.nodes.variables);
        let sizing = Sizing {
            power_kw: spacecraft.power_kw.nearest(slots.power.number(&self.z)),
            isp_s: spacecraft.isp_s.nearest(slots.isp.number(&self.z)),
        };
        let leg_path = |(index, leg): (usize, &LegModel)| {
            let (dates, mut start) =
                (self.dates(index), leg.motor.frame.state_km(&leg.halves[0].outset.state));
            if let Some(body) = self.mission.nodes[index].state(self.mission.ephemeris, dates[0]) {
                start = State::new(body.r, body.v + slots.nodes[index].leaving.vector(&self.z));
            }
            LegTrajectory { dates, start, burns: burns(leg, dates) }
        };
        Trajectory {
            multipliers: Vec::new(),
            mass_kg: spacecraft.mass_kg.nearest(slots.nodes[0].mass.number(&self.z)),
            sizing,
            legs: self.legs.iter().enumerate().map(leg_path).collect(),
            entry: Some(slots.aims.map(|slot| slot.number(&self.z))),
        }
    }

    pub fn view(&self) -> IterateView {
        let mut halves = Vec::new();
        for (index, leg) in self.legs.iter().enumerate() {
            for (half, mut jd) in leg.halves.iter().zip(self.dates(index)) {
                let coasts =
                    half.burns.iter().map(|burn| &burn.coast).chain([&half.last]).map(|coast| {
                        let from = jd;
                        jd += leg.motor.frame.days(coast.dt);
                        (leg.motor.frame.state_km(&coast.start), [from, jd])
                    });
                halves.push(coasts.collect());
            }
        }
        let iterate = Iterate { mass_kg: self.final_mass_kg(), mismatch: self.violation };
        IterateView { trajectory: self.trajectory(), iterate, halves }
    }

    pub fn final_mass_kg(&self) -> f64 {
        self.nodes.evaluate(&self.z).final_mass_kg
    }
}

/// Flies all of a leg's burns forward, each as it stands in its local frame. Where the halves do
/// not meet, that keeps the steering meaningful, and each burn is cut to what the engine can give.
fn burns(leg: &LegModel, [first_jd, last_jd]: [f64; 2]) -> Vec<Burn> {
    let (motor, forward): (_, &Half) = (&leg.motor, &leg.halves[0]);
    let (frame, spacecraft, outset) = (&motor.frame, &motor.mission.spacecraft, forward.outset);
    let is_impulsive = spacecraft.propulsion == Propulsion::Impulsive;
    let time = if is_impulsive { 0.0 } else { outset.span / leg.places.len() as f64 };
    let (mut state, mut mass, mut now) = (outset.state, outset.mass, 0.0);
    let burn = |(k, flown): (usize, &Flown)| {
        let (State { r, v }, change, place) = (flown.coast.end, flown.change(), leg.places[k]);
        let (before, dv) = if k < leg.forward_count { (v, change) } else { (v + change, -change) };
        let at = outset.lead + place * outset.span;
        let mut dv = Rtn::of(&State::new(r, before)).local(&dv);
        if dv != Vec3::zeros() {
            (state, now) = (Coast::new(&state, at - now).end, at);
            let [thrust, flow] = motor.output(
                state.r.norm(),
                forward.years_at(place),
                outset.sizing,
                leg.running[k],
            );
            let lit = if matches!(spacecraft.propulsion, Propulsion::Sail { .. }) {
                dv.normalize().x.powi(2)
            } else {
                1.0
            };
            let most = lit * thrust * time / mass * rocket_factor((flow * time / mass).min(0.999));
            // Rounding alone must not cut a burn, or the flight would drift from the optimizer's.
            dv = Rtn::of(&state).inertial(&if !spacecraft.propulsion.has_thrust_limit()
                || dv.norm() < most * (1.0 + 1e-9)
            {
                dv
            } else {
                dv.cap_magnitude(most)
            });
            dv = if dv.norm().is_finite() { dv } else { Vec3::zeros() };
            (state.v, mass) = (state.v + dv, mass * (-dv.norm() * flow / thrust).exp().min(1.0));
        }
        // Adding zero turns a coast's -0 into 0.
        let dv = frame.velocity_km_s(&dv).add_scalar(0.0);
        Burn {
            jd_tdb: (first_jd + frame.days(at)).min(last_jd),
            dv,
            days: frame.days(time),
            running: leg.running[k],
        }
    };
    leg.burns().enumerate().map(burn).collect()
}
