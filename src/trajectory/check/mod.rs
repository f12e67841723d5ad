//! The second flight, from which a result gets its status.
//!
//! It sees only what the result reports: the launch velocity and the inertial impulses. It
//! integrates numerically, in km and s, and shares no formula with the optimizer's model.

mod taylor;

use super::starts::hohmann_ends;
use crate::astro::{DAY_S, State, Vec3};
use crate::error::grouped;
use crate::mission::{Check, Impulse, Leg, Plan, Snapshot, Terminal};
use crate::spacecraft::{Engine, Passage, Spacecraft};

/// The miss allowed, as a share of the last node's distance and of the circular speed there.
/// At Mars that is 2.3 km and 0.24 mm/s.
const TOLERANCE: f64 = 1e-8;

/// Everything that the spacecraft is told to do.
#[derive(Debug, Clone)]
pub struct Controls {
    pub launch_v_km_s: Vec3,
    /// In order of time.
    pub burns: Vec<Burn>,
}

/// An impulse, which stands for thrust over a span of days about its date.
#[derive(Debug, Clone, Copy)]
pub struct Burn {
    pub jd_tdb: f64,
    pub dv: Vec3,
    pub days: f64,
}

impl Controls {
    pub fn of(leg: &Leg) -> Self {
        let burn =
            |&Impulse { jd_tdb, dv_km_s, days, .. }| Burn { jd_tdb, dv: dv_km_s.into(), days };
        Self {
            launch_v_km_s: leg.start.v_km_s.into(),
            burns: leg.impulses.iter().map(burn).collect(),
        }
    }

    /// No thrust in any segment.
    pub fn coasting(plan: &Plan) -> Self {
        let days = plan.flight_days() / plan.segments as f64;
        let burn = |k| Burn {
            jd_tdb: plan.start.jd_tdb + (k as f64 + 0.5) * days,
            dv: Vec3::zeros(),
            days,
        };
        Self {
            launch_v_km_s: hohmann_ends(plan)[0].v,
            burns: (0..plan.segments).map(burn).collect(),
        }
    }
}

pub struct Flight {
    pub leg: Leg,
    pub escape: Option<Passage>,
    pub capture: Option<Passage>,
    pub final_mass_kg: f64,
    pub delta_v_km_s: f64,
    pub check: Check,
    /// What the flight does wrong, worded to follow its subject.
    pub fault: Option<String>,
}

pub fn fly(plan: &Plan, controls: &Controls) -> Flight {
    let Spacecraft { mut mass_kg, engine, .. } = plan.spacecraft;
    let launch = State::new(plan.start.body.r, controls.launch_v_km_s);
    let leaving = (launch.v - plan.start.body.v).norm();
    let escape = plan.start.parking.map(|orbit| orbit.escape(engine, mass_kg, leaving));
    mass_kg -= escape.map_or(0.0, |escape| escape.propellant_kg);
    let start = Snapshot::new(plan.start.jd_tdb, &launch, mass_kg);

    let mut path = taylor::Path::new(plan.centre.mu_km3_s2, plan.centre.radius_km, launch);
    let (mut now, mut impulses) = (plan.start.jd_tdb, Vec::with_capacity(controls.burns.len()));
    for &Burn { jd_tdb, dv, days } in &controls.burns {
        if dv != Vec3::zeros() {
            path.coast((jd_tdb - now) * DAY_S);
            path.state.v += dv;
            now = jd_tdb;
        }
        let burnt_kg = engine.burnt_kg(mass_kg, dv.norm(), days * DAY_S);
        let throttle = match engine {
            Engine::Constant(thruster) => burnt_kg / (thruster.flow_kg_s() * days * DAY_S),
            Engine::Impulsive { .. } | Engine::VariableIsp { .. } => 1.0,
        };
        mass_kg -= burnt_kg;
        impulses.push(Impulse { jd_tdb, dv_km_s: dv.into(), days, throttle, mass_kg });
    }
    path.coast((plan.end.jd_tdb - now) * DAY_S);

    let arriving = (path.state.v - plan.end.body.v).norm();
    let capture = plan.end.parking.map(|orbit| orbit.capture(engine, mass_kg, arriving));
    let check = Check {
        miss_km: (path.state.r - plan.end.body.r).norm(),
        miss_km_s: speed_error(&plan.start, leaving).max(speed_error(&plan.end, arriving)),
        max_throttle: impulses.iter().map(|impulse| impulse.throttle).fold(0.0, f64::max),
        closest_approach_km: path.closest,
    };
    let end = Snapshot::new(plan.end.jd_tdb, &path.state, mass_kg);
    let passages = escape.iter().chain(&capture).map(|passage| passage.delta_v_km_s);
    Flight {
        leg: Leg { start, end, revolutions: path.turns() as u32, impulses, primer: Vec::new() },
        final_mass_kg: mass_kg - capture.map_or(0.0, |capture| capture.propellant_kg),
        delta_v_km_s: controls
            .burns
            .iter()
            .map(|burn| burn.dv.norm())
            .chain(passages)
            .fold(0.0, |sum, dv| sum + dv),
        fault: fault(plan, &check),
        escape,
        capture,
        check,
    }
}

fn speed_error(node: &Terminal, speed: f64) -> f64 {
    let [min, max] = node.vinf_km_s;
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
        let target = plan.end.named.as_ref().map_or("the target", |body| &body.name);
        Some(format!("misses {target} by {} km{speed}", grouped(check.miss_km)))
    } else if check.max_throttle > 1.0 + TOLERANCE {
        Some(format!("needs {} times the thrust", grouped(check.max_throttle)))
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mission::Mission;
    use crate::spacecraft::Thruster;
    use crate::trajectory::attempt;

    #[test]
    fn passes_a_true_flight_and_names_the_fault_of_each_false_one() {
        let plan = Mission::from_json(include_str!("../../../examples/earth_mars_2022.json"))
            .unwrap()
            .plan;
        let controls = Controls::of(&attempt(&plan, &[]).flight.leg);
        assert_eq!(fly(&plan, &controls).fault, None);
        let fault = |plan: &Plan, controls: &Controls| fly(plan, controls).fault.unwrap();

        let mut nudged = controls.clone();
        nudged.burns[10].dv.x += 1e-6;
        assert!(fault(&plan, &nudged).starts_with("misses Mars by"));

        let mut weaker = plan.clone();
        weaker.spacecraft.engine = Engine::Constant(Thruster { thrust_n: 0.49, isp_s: 3000.0 });
        assert_eq!(fault(&weaker, &controls), "needs 1.02 times the thrust");

        let mut thrown = plan.clone();
        thrown.start.vinf_km_s = [0.25, 1.0];
        assert!(fault(&thrown, &controls).ends_with("and 0.25 km/s"));

        let dropped = Controls { launch_v_km_s: 0.01 * controls.launch_v_km_s, burns: Vec::new() };
        assert_eq!(fault(&plan, &dropped), "falls into the Sun");
    }
}
