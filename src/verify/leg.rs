//! The flight between two nodes, and what it asks of the engine.

use super::{Checker, TOLERANCE, taylor};
use crate::astro::{DAY_S, State, Vec3};
use crate::error::grouped;
use crate::mission::{Impulse, Leg, Snapshot};
use crate::spacecraft::{Engine, Propulsion};
use crate::trajectory::Burn;

/// The throttle of a burn that the engine could not make at all.
const IMPOSSIBLE: f64 = 1e6;

impl Checker<'_> {
    /// Returns the state in which the spacecraft arrives.
    pub(super) fn fly_leg(&mut self, index: usize) -> State {
        let (leg_path, centre) = (&self.trajectory.legs[index], &self.mission.centre);
        let [first_jd, last_jd] = leg_path.dates;
        let start = Snapshot::new(first_jd, &leg_path.start, self.mass_kg);
        let mut path = taylor::Path::new(centre.mu_km3_s2, centre.radius_km, leg_path.start);
        let (mut now, mut impulses) = (first_jd, Vec::with_capacity(leg_path.burns.len()));
        for burn in &leg_path.burns {
            if burn.dv != Vec3::zeros() || !self.mission.spacecraft.is_steady() {
                path.coast((burn.jd_tdb - now) * DAY_S);
                path.state.v += burn.dv;
                now = burn.jd_tdb;
            }
            impulses.push(self.burn(burn, &path.state.r));
        }
        path.coast((last_jd - now) * DAY_S);

        let [after, before] = self.mission.legs[index].coast_days;
        let powered = first_jd + after - 1e-6..=last_jd - before + 1e-6;
        let keeps_coasts =
            leg_path.burns.iter().filter(|burn| burn.dv != Vec3::zeros()).all(|burn| {
                [-0.5, 0.5].iter().all(|side| powered.contains(&(burn.jd_tdb + side * burn.days)))
            });
        let throttle = impulses.iter().map(|impulse| impulse.throttle).fold(0.0, f64::max);
        let faults = [
            (path.closest < centre.radius_km).then(|| format!("falls into {}", centre.title())),
            (!keeps_coasts).then(|| format!("thrusts in a forced coast of legs[{index}]")),
            (throttle >= IMPOSSIBLE).then(|| "thrusts with too little power or light".to_owned()),
            (1.0 + TOLERANCE..IMPOSSIBLE)
                .contains(&throttle)
                .then(|| format!("needs {} times the thrust", grouped(throttle))),
        ];
        let flight = &mut self.flight;
        flight.faults.extend(faults.into_iter().flatten());
        flight.check.max_throttle = flight.check.max_throttle.max(throttle);
        flight.check.closest_approach_km = flight.check.closest_approach_km.min(path.closest);
        let end = Snapshot::new(last_jd, &path.state, self.mass_kg);
        flight.legs.push(Leg {
            start,
            end,
            revolutions: path.turns() as u32,
            impulses,
            primer: Vec::new(),
        });
        path.state
    }

    fn burn(&mut self, &Burn { jd_tdb, dv, days, running }: &Burn, r_km: &Vec3) -> Impulse {
        let (spacecraft, sizing) = (&self.mission.spacecraft, self.trajectory.sizing);
        let (au, years) = (self.mission.sun_au(r_km.norm()), self.years_at(jd_tdb));
        let power_kw = spacecraft.available_kw(sizing, au, years);
        let thrusters = match (&spacecraft.propulsion, power_kw) {
            (Propulsion::Thrusters(cluster), Some(kw)) => {
                let can_run = |count: &u32| cluster.can_run(*count, kw * (1.0 + TOLERANCE));
                Some(running.filter(can_run).unwrap_or_else(|| cluster.running(kw)))
            }
            _ => None,
        };
        let [thrust_n, flow_kg_s] = spacecraft.output(sizing, au, years, thrusters);
        let (size, seconds) = (dv.norm(), days * DAY_S);
        let by_rocket_equation = || -self.mass_kg * (-1e3 * size * flow_kg_s / thrust_n).exp_m1();
        let (burnt_kg, throttle) = match spacecraft.propulsion {
            _ if size == 0.0 => (0.0, 0.0),
            _ if thrust_n <= 0.0 => (0.0, IMPOSSIBLE),
            Propulsion::Impulsive => (by_rocket_equation(), 1.0),
            Propulsion::VariableIsp { jet_power_kw } => {
                (Engine::VariableIsp { jet_power_kw }.burnt_kg(self.mass_kg, size, seconds), 1.0)
            }
            Propulsion::Sail { .. } => {
                // A flat mirror pushes along its normal, by the square of the cosine of its tilt.
                let lit = (dv.dot(r_km) / (size * r_km.norm())).max(0.0).powi(2);
                (0.0, 1e3 * size * self.mass_kg / (thrust_n * seconds * (lit + 1e-9)))
            }
            _ => (by_rocket_equation(), by_rocket_equation() / (flow_kg_s * seconds)),
        };
        self.mass_kg -= burnt_kg;
        self.flight.delta_v_km_s += size;
        Impulse {
            jd_tdb,
            dv_km_s: dv.into(),
            days,
            throttle: throttle.min(IMPOSSIBLE),
            power_kw,
            thrusters,
            mass_kg: self.mass_kg,
        }
    }
}
