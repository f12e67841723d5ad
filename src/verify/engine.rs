//! What each burn takes from the spacecraft, and whether its engine could make it.

use super::Checker;
use super::fault::FATAL;
use crate::astro::{DAY_S, Vec3};
use crate::constraints::TOLERANCE;
use crate::error::grouped;
use crate::mission::Impulse;
use crate::spacecraft::{Propulsion, variable_isp_propellant_kg};
use crate::trajectory::Burn;

/// The throttle that is reported for a burn that the engine could not make at all. JSON has no infinity.
const IMPOSSIBLE: f64 = 1e6;

impl Checker<'_> {
    pub(super) fn burn(
        &mut self,
        &Burn { jd_tdb, dv, days, thrusters }: &Burn,
        r_km: &Vec3,
    ) -> Impulse {
        let (spacecraft, sizing) = (&self.mission.spacecraft, self.trajectory.sizing);
        let (au, years) = self.au_and_years(r_km, jd_tdb);
        let power_kw = spacecraft.available_kw(sizing, au, years);
        let thrusters = match (&spacecraft.propulsion, power_kw) {
            (Propulsion::Thrusters(cluster), Some(kw)) => {
                let can_run = |count: &u32| cluster.can_run(*count, kw * (1.0 + TOLERANCE));
                Some(thrusters.filter(can_run).unwrap_or_else(|| cluster.running(kw)))
            }
            _ => None,
        };
        let [thrust_n, flow_kg_s] = spacecraft.output(sizing, au, years, thrusters);
        let (km_s, seconds, mass_kg) = (dv.norm(), days * DAY_S, self.flight.final_mass_kg);
        let by_rocket_equation = || -mass_kg * (-1e3 * km_s * flow_kg_s / thrust_n).exp_m1();
        let (burnt_kg, throttle) = match spacecraft.propulsion {
            _ if km_s == 0.0 => (0.0, 0.0),
            Propulsion::Impulsive => (by_rocket_equation(), 1.0),
            _ if thrust_n <= 0.0 || seconds <= 0.0 => (0.0, IMPOSSIBLE),
            Propulsion::VariableIsp { jet_power_kw } => {
                (variable_isp_propellant_kg(jet_power_kw, mass_kg, km_s, seconds), 1.0)
            }
            Propulsion::Sail { .. } => {
                // A flat mirror pushes along its normal, by the square of the cosine of its tilt.
                let lit = (dv.dot(r_km) / (km_s * r_km.norm())).max(0.0).powi(2);
                (0.0, 1e3 * km_s * mass_kg / (thrust_n * seconds * (lit + 1e-9)))
            }
            _ => (by_rocket_equation(), by_rocket_equation() / (flow_kg_s * seconds)),
        };
        self.flight.final_mass_kg -= burnt_kg;
        self.flight.delta_v_km_s += km_s;
        // `min` also turns NaN into the impossible.
        let (throttle, mass_kg) = (throttle.min(IMPOSSIBLE), self.flight.final_mass_kg);
        Impulse { jd_tdb, dv_km_s: dv.into(), days, throttle, power_kw, thrusters, mass_kg }
    }

    pub(super) fn test_engine(&mut self, leg: usize, impulses: &[Impulse]) {
        let Some(hardest) = impulses.iter().max_by(|a, b| a.throttle.total_cmp(&b.throttle)) else {
            return;
        };
        let (faults, throttle) = (&mut self.flight.faults, hardest.throttle);
        self.flight.check.max_throttle = self.flight.check.max_throttle.max(throttle);
        if throttle >= IMPOSSIBLE && hardest.days <= 0.0 {
            faults.add(FATAL, format!("has a burn in legs[{leg}] that takes no time, and its engine is not `impulsive`"));
        } else if throttle >= IMPOSSIBLE {
            faults.add(FATAL, "thrusts with too little power or light".into());
        } else if throttle >= 1.0 + TOLERANCE {
            faults.add(throttle - 1.0, format!("needs {} times the thrust", grouped(throttle)));
        }

        let Propulsion::Thrusters(cluster) = &self.mission.spacecraft.propulsion else { return };
        let excess = |impulse: &Impulse| {
            let allowed = cluster.share_off_the_rule(impulse.power_kw?, impulse.thrusters?);
            Some(impulse.throttle.min(1.0) - allowed)
        };
        let excess = impulses.iter().filter_map(excess).fold(0.0, f64::max);
        // That share is steep in the power, which magnifies the rounding in the distance.
        if excess > 1e3 * TOLERANCE {
            faults.add(
                excess,
                format!("runs another number of thrusters in legs[{leg}] than their rule allows"),
            );
        }
    }
}
