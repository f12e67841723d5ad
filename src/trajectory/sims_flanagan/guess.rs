//! Where the optimizer starts: from nothing, or from an earlier result.

use std::f64::consts::TAU;

use crate::astro::kepler::Coast;
use crate::astro::rtn::Rtn;
use crate::astro::{DAY_S, State, Vec3};
use crate::mission::{Leg, Plan};
use crate::spacecraft::Thruster;
use crate::trajectory::starts::{hohmann_ends, towards};

pub struct Guess {
    /// The spacecraft's states at the two ends, in km and km/s.
    pub ends: [State; 2],
    /// For each segment, the throttle in the local frame before its impulse and in the one after.
    throttles: Vec<[Vec3; 2]>,
    /// The angle swept about the centre, in turns, if the guess is a real flight.
    pub turns: Option<f64>,
}

impl Guess {
    /// No thrust, and at each end the velocity nearest to that of a Hohmann transfer.
    pub fn cold(plan: &Plan) -> Self {
        Self { ends: hohmann_ends(plan), throttles: vec![[Vec3::zeros(); 2]], turns: None }
    }

    /// Follows an earlier flight, which may have had other dates, segments or thrust. `None` if
    /// its numbers describe no flight.
    pub fn warm(plan: &Plan, thruster: Thruster, leg: &Leg) -> Option<Self> {
        let root_mu = plan.centre.mu_km3_s2.sqrt();
        let seconds = (leg.end.jd_tdb - leg.start.jd_tdb) * DAY_S;
        let full_burn_kg = thruster.flow_kg_s() * seconds / leg.impulses.len() as f64;
        let mut state = State::new(leg.start.r_km, Vec3::from(leg.start.v_km_s) / root_mu);
        let (mut now, mut mass_kg, mut sweep) = (leg.start.jd_tdb, plan.leg_mass_kg(), 0.0);
        let mut coast_until = |jd: f64, state: &mut State| {
            let coast = Coast::new(state, (jd - now) * DAY_S * root_mu);
            (*state, now, sweep) = (coast.end, jd, sweep + coast.sweep());
        };
        let mut throttles = Vec::new();
        for impulse in &leg.impulses {
            coast_until(impulse.jd_tdb, &mut state);
            let dv = Vec3::from(impulse.dv_km_s);
            let burnt_kg = plan.spacecraft.engine.burnt_kg(mass_kg, dv.norm(), 0.0);
            let steering =
                dv.try_normalize(0.0).unwrap_or_default() * (burnt_kg / full_burn_kg).min(1.0);
            let before = Rtn::of(&state).local(&steering);
            (state.v, mass_kg) = (state.v + dv / root_mu, mass_kg - burnt_kg);
            throttles.push([before, Rtn::of(&state).local(&steering)]);
        }
        coast_until(leg.end.jd_tdb, &mut state);
        let ends = [(&plan.start, &leg.start), (&plan.end, &leg.end)]
            .map(|(end, craft)| towards(end, &(craft.state().v - end.body.v), None));
        let sound = seconds > 0.0
            && !throttles.is_empty()
            && sweep.is_finite()
            && ends.iter().all(State::is_finite);
        sound.then(|| Self { ends, throttles, turns: Some(sweep / TAU) })
    }

    /// The throttle for segment `index` of `count`. The forward half sets its local frame before
    /// the impulse, and the backward half after.
    pub fn throttle(&self, index: usize, count: usize, forward: bool) -> Vec3 {
        let place = (index as f64 + 0.5) / count as f64 * self.throttles.len() as f64;
        self.throttles[place as usize][usize::from(!forward)]
    }
}
