//! Direct shooting and the spline, against the Sims-Flanagan optimum and the theory.

use crate::common::{self, SUN_MU, distance, example, solve};
use nalgebra::Vector3;
use serde_json::{Value, json};
use thrustline::{Solution, Status, propagate};

fn shooting(mut mission: Value) -> Solution {
    mission["solver"] = json!({"method": "shooting"});
    solve(&mission)
}

fn spline(mut mission: Value) -> Solution {
    mission["spacecraft"]["propulsion"] = json!({"type": "variable_isp", "jet_power_kw": 7.355});
    mission["solver"] = json!({"method": "spline"});
    solve(&mission)
}

fn to_mars(arrival: &str, thrust_n: f64) -> Value {
    let mut mission = example("earth_mars_2022");
    (mission["nodes"][1]["date"], mission["spacecraft"]["propulsion"]["thrust_n"]) =
        (json!(arrival), json!(thrust_n));
    mission["legs"] = json!([{"segments": 100}]);
    mission
}

/// The integral of the squared acceleration, in m^2/s^3.
fn effort(result: &Solution) -> f64 {
    let of = |impulse: &thrustline::Impulse| {
        1e6 * Vector3::from(impulse.dv_km_s).norm_squared() / (86_400.0 * impulse.days)
    };
    result.legs[0].impulses.iter().map(of).sum()
}

#[test]
fn shooting_finds_the_optimum_where_that_has_two_arcs_and_is_dearer_where_it_has_three() {
    for (arrival, thrust_n, loss_kg) in [
        ("2023-02-17", 1.0, -0.3..0.3),
        ("2023-04-08", 0.5, -0.3..0.3),
        ("2023-07-17", 0.5, 1.0..5.0),
    ] {
        let (shot, best) =
            (shooting(to_mars(arrival, thrust_n)), solve(&to_mars(arrival, thrust_n)));
        assert_eq!(shot.status, Status::Optimal);
        assert!(
            loss_kg.contains(&(best.final_mass_kg - shot.final_mass_kg)),
            "{arrival}: {}",
            shot.final_mass_kg
        );
        assert!(shot.legs[0].impulses.iter().all(|impulse| (impulse.throttle - 1.0).abs() < 1e-9));
        let (first, last) = (shot.history[0], shot.history.last().unwrap());
        assert!(
            first.mismatch > 1e6 * last.mismatch
                && last.mismatch < 1e-9
                && (last.mass_kg - shot.final_mass_kg).abs() < 1e-6
        );
    }
}

#[test]
fn shooting_that_cannot_arrive_reports_its_true_miss() {
    let shot = shooting(to_mars("2023-02-17", 0.5));
    let mars = thrustline::state("Mars", "2023-02-17".parse().unwrap(), None).unwrap();
    assert_eq!(shot.status, Status::Infeasible);
    assert!(
        shot.check.miss_km > 1e6
            && (distance(shot.legs[0].end.r_km, mars.r_km) - shot.check.miss_km).abs() < 1e-3
    );
}

#[test]
fn a_hopeless_result_can_still_be_read_back() {
    let mut mission = to_mars("2022-08-20", 1.0);
    (mission["nodes"][0]["body"], mission["nodes"][1]["body"]) = (json!("1I"), json!("2I"));
    let saved = json!(shooting(mission)).to_string();
    assert!(!saved.contains("null") && thrustline::Mission::from_json(&saved).is_ok());
}

#[test]
fn both_keep_to_the_bounds_of_the_v_infinities() {
    let mut mission = example("earth_mars_2022");
    mission["nodes"][0]["vinf_km_s"] = json!({"max": 1.5});
    mission["nodes"][1]["type"] = json!("intercept");
    mission["nodes"][1]["vinf_km_s"] = json!({"max": 1.0});
    for method in [shooting, spline] {
        let (helped, plain) = (method(mission.clone()), method(example("earth_mars_2022")));
        assert_eq!(helped.status, Status::Optimal, "{:?}", helped.message);
        assert!((1.5..3.5).contains(&(plain.delta_v_km_s - helped.delta_v_km_s)));
    }
}

#[test]
fn the_spline_needs_less_effort_than_any_engine_of_fixed_isp() {
    let smooth = spline(example("earth_mars_2022"));
    assert_eq!(smooth.status, Status::Optimal);
    for thrust_n in [0.3, 0.35, 0.5] {
        assert!(effort(&smooth) < effort(&solve(&to_mars("2023-07-17", thrust_n))));
    }
    assert!((1.0 / smooth.final_mass_kg - 1e-3 - effort(&smooth) / (2.0 * 7355.0)).abs() < 1e-12);
    assert!((smooth.history.last().unwrap().mass_kg - smooth.final_mass_kg).abs() < 0.05);
}

#[test]
fn the_spline_and_the_segments_agree_on_variable_isp() {
    let mut mission = example("earth_mars_2022");
    mission["spacecraft"]["propulsion"] = json!({"type": "variable_isp", "jet_power_kw": 7.355});
    let (smooth, cut) = (spline(mission.clone()), common::optimal(&mission));
    assert!(
        (smooth.final_mass_kg - cut.final_mass_kg).abs() < 0.1,
        "{}, {}",
        smooth.final_mass_kg,
        cut.final_mass_kg
    );
    assert!(common::optimal(&json!(cut)).iterations <= 2);
}

/// Pontryagin: the optimal acceleration moves like the offset between two neighbouring orbits.
#[test]
fn the_splines_acceleration_obeys_the_equation_of_the_primer_vector() {
    let result = spline(example("earth_mars_2022"));
    let leg = &result.legs[0];
    let (mut r, mut v, mut now, mut places) =
        (leg.start.r_km, leg.start.v_km_s, leg.start.jd_tdb, Vec::new());
    for impulse in &leg.impulses {
        let next = propagate(SUN_MU, r, v, (impulse.jd_tdb - now) * 86_400.0).unwrap();
        (r, v, now) = (
            next.r,
            (Vector3::from(next.v) + Vector3::from(impulse.dv_km_s)).into(),
            impulse.jd_tdb,
        );
        places.push(Vector3::from(r));
    }
    // Sums over whole pieces, in which the spline's own ripple cancels.
    let pushes: Vec<Vector3<f64>> = leg
        .impulses
        .chunks(8)
        .map(|piece| piece.iter().map(|impulse| Vector3::from(impulse.dv_km_s)).sum())
        .collect();
    let (step_s, largest) = (8.0 * leg.impulses[0].days * 86_400.0, pushes[0].norm());
    for k in 2..pushes.len() - 2 {
        let (r, push) = (0.5 * (places[8 * k + 3] + places[8 * k + 4]), pushes[k]);
        let rate = SUN_MU / r.norm().powi(3);
        let tide = rate * (3.0 * r * r.dot(&push) / r.norm_squared() - push);
        let bend = (pushes[k - 1] - 2.0 * push + pushes[k + 1]) / step_s.powi(2);
        assert!((bend - tide).norm() < 0.02 * rate * largest, "piece {k}");
    }
}
