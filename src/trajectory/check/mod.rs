//! The second flight, from which a result gets its status.
//!
//! It sees only what the result reports: the launch velocity and the inertial impulses. It
//! integrates numerically, in km and s, and shares no formula with the optimizer's model.

mod taylor;

use crate::astro::{DAY_S, State, Vec3};
use crate::bodies::Planet;
use crate::error::grouped;
use crate::mission::{Check, Impulse, Leg, Plan, Snapshot, Terminal};

/// The miss allowed, as a share of the last node's distance and of the circular speed there.
/// At Mars that is 2.3 km and 0.24 mm/s.
const TOLERANCE: f64 = 1e-8;

/// Everything that the spacecraft is told to do.
#[derive(Debug, Clone)]
pub struct Controls {
    pub launch_v_km_s: Vec3,
    /// The Julian day and the delta-v of each segment, in order.
    pub impulses: Vec<(f64, Vec3)>,
}

pub struct Flight {
    pub leg: Leg,
    pub check: Check,
    /// What the flight does wrong, worded to follow its subject.
    pub fault: Option<String>,
}

pub fn fly(plan: &Plan, controls: &Controls) -> Flight {
    let launch = State::new(plan.start.body.r, controls.launch_v_km_s);
    let mut path = taylor::Path::new(plan.centre.mu_km3_s2, plan.centre.radius_km, launch);
    let full_burn_kg =
        plan.spacecraft.flow_kg_s() * plan.flight_days() * DAY_S / controls.impulses.len() as f64;
    let (mut now, mut mass_kg) = (plan.start.jd_tdb, plan.spacecraft.mass_kg);
    let mut impulses = Vec::with_capacity(controls.impulses.len());
    for &(jd_tdb, dv) in &controls.impulses {
        if dv != Vec3::zeros() {
            path.coast((jd_tdb - now) * DAY_S);
            path.state.v += dv;
            now = jd_tdb;
        }
        let burnt_kg = -mass_kg * (-dv.norm() / plan.spacecraft.exhaust_km_s()).exp_m1();
        mass_kg -= burnt_kg;
        impulses.push(Impulse {
            jd_tdb,
            dv_km_s: dv.into(),
            throttle: burnt_kg / full_burn_kg,
            mass_kg,
        });
    }
    path.coast((plan.end.jd_tdb - now) * DAY_S);

    let check = Check {
        miss_km: (path.state.r - plan.end.body.r).norm(),
        miss_km_s: speed_error(&plan.start, &launch).max(speed_error(&plan.end, &path.state)),
        max_throttle: impulses.iter().map(|impulse| impulse.throttle).fold(0.0, f64::max),
        closest_approach_km: path.closest,
    };
    let leg = Leg {
        start: Snapshot::new(plan.start.jd_tdb, &launch, plan.spacecraft.mass_kg),
        end: Snapshot::new(plan.end.jd_tdb, &path.state, mass_kg),
        revolutions: path.turns() as u32,
        impulses,
    };
    Flight { leg, fault: fault(plan, &check), check }
}

fn speed_error(node: &Terminal, craft: &State) -> f64 {
    let (speed, [min, max]) = ((craft.v - node.body.v).norm(), node.vinf_km_s);
    (min - speed).max(speed - max).max(0.0)
}

fn fault(plan: &Plan, check: &Check) -> Option<String> {
    let distance = plan.end.body.r.norm();
    let on_target = check.miss_km <= TOLERANCE * distance;
    let at_speed = check.miss_km_s <= TOLERANCE * (plan.centre.mu_km3_s2 / distance).sqrt();
    if check.closest_approach_km < plan.centre.radius_km {
        Some(format!("falls into {}", plan.centre.title()))
    } else if !(on_target && at_speed) {
        let speed = if at_speed {
            String::new()
        } else {
            format!(" and {} km/s", grouped(check.miss_km_s))
        };
        let target = plan.end.planet.map_or("the target", Planet::name);
        Some(format!("misses {target} by {} km{speed}", grouped(check.miss_km)))
    } else if check.max_throttle > 1.0 + TOLERANCE {
        Some(format!("needs {} N", grouped(check.max_throttle * plan.spacecraft.thrust_n)))
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mission::Mission;
    use crate::trajectory::sims_flanagan::optimize;

    #[test]
    fn passes_a_true_flight_and_names_the_fault_of_each_false_one() {
        let plan = Mission::from_json(include_str!("../../../examples/earth_mars_2022.json"))
            .unwrap()
            .plan;
        let controls = optimize(&plan, None).controls;
        assert_eq!(fly(&plan, &controls).fault, None);
        let fault = |plan: &Plan, controls: &Controls| fly(plan, controls).fault.unwrap();

        let mut nudged = controls.clone();
        nudged.impulses[10].1.x += 1e-6;
        assert!(fault(&plan, &nudged).starts_with("misses Mars by"));

        let mut weaker = plan.clone();
        weaker.spacecraft.thrust_n = 0.49;
        assert_eq!(fault(&weaker, &controls), "needs 0.5 N");

        let mut thrown = plan.clone();
        thrown.start.vinf_km_s = [0.25, 1.0];
        assert!(fault(&thrown, &controls).ends_with("and 0.25 km/s"));

        let dropped = Controls {
            launch_v_km_s: 0.01 * controls.launch_v_km_s,
            impulses: vec![(plan.end.jd_tdb, Vec3::zeros())],
        };
        assert_eq!(fault(&plan, &dropped), "falls into the Sun");
    }
}
