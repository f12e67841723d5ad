//! The many-impulse optimum, and the ends of a mission.

use std::f64::consts::PI;

use crate::common::testing::seeded;
use crate::common::{AUGUST_2022, SUN_MU, distance, example, rendezvous, solve};
use nalgebra::Vector3;
use proptest::prelude::*;
use serde_json::{Value, json};
use thrustline::{LambertRequest, Leg, Solution, Status, lambert, propagate};

fn impulsive(mut mission: Value) -> Value {
    mission["spacecraft"]["propulsion"] = json!({"type": "impulsive", "isp_s": 450});
    mission
}

fn between(from: &str, to: &str, jd: f64, days: f64) -> Value {
    let mut mission = example("earth_mars_2022");
    for (node, (body, jd)) in [(from, jd), (to, jd + days)].into_iter().enumerate() {
        mission["nodes"][node]["body"] = json!(body);
        mission["nodes"][node]["date"] = json!(format!("JD {jd}"));
    }
    mission
}

/// Lawden's conditions, and the flight itself by the library's own propagator.
fn assert_optimal(result: &Solution) {
    assert_eq!(result.status, Status::Optimal);
    assert!(result.residuals.unwrap().max_primer.unwrap() < 1.001);
    result.legs.iter().for_each(assert_lawdens_conditions);
}

fn assert_lawdens_conditions(leg: &Leg) {
    assert!(leg.primer.len() > 100);
    assert!(leg.primer.iter().all(|at| Vector3::from(at.vector).norm() < 1.001));
    let (mut r, mut v, mut now) = (leg.start.r_km, leg.start.v_km_s, leg.start.jd_tdb);
    for burn in &leg.impulses {
        let at = leg.primer.iter().find(|at| (at.jd_tdb - burn.jd_tdb).abs() < 1e-6).unwrap();
        assert!(distance(at.vector, Vector3::from(burn.dv_km_s).normalize().into()) < 2e-3);
        let next = propagate(SUN_MU, r, v, (burn.jd_tdb - now) * 86_400.0).unwrap();
        (r, v, now) =
            (next.r, (Vector3::from(next.v) + Vector3::from(burn.dv_km_s)).into(), burn.jd_tdb);
    }
    assert!(
        distance(
            propagate(SUN_MU, r, v, (leg.end.jd_tdb - now) * 86_400.0).unwrap().r,
            leg.end.r_km
        ) < 1.0
    );
}

#[test]
fn with_time_to_spare_it_waits_and_then_flies_hohmanns_transfer() {
    let (near, far, wait_days) = (1.5e8_f64, 2.3e8_f64, 40.0);
    let [inner, outer] = [near, far].map(|r| (SUN_MU / r).sqrt());
    let transfer_days = PI * ((0.5 * (near + far)).powi(3) / SUN_MU).sqrt() / 86_400.0;
    let hohmann = inner * ((2.0 * far / (near + far)).sqrt() - 1.0)
        + outer * (1.0 - (2.0 * near / (near + far)).sqrt());
    let circling = |r: f64, v: f64, angle: f64| {
        [[r * angle.cos(), r * angle.sin(), 0.0], [-v * angle.sin(), v * angle.cos(), 0.0]]
    };
    let (from, to) = (
        circling(near, inner, -inner / near * wait_days * 86_400.0),
        circling(far, outer, PI + outer / far * 25.0 * 86_400.0),
    );
    for method in ["conic_sqp", "slsqp"] {
        let mut mission = impulsive(rendezvous(from, to, wait_days + transfer_days + 25.0, 1.0));
        mission["solver"] = json!({"method": method});
        let result = solve(&mission);
        assert_optimal(&result);
        assert!((result.delta_v_km_s - hohmann).abs() < 1e-4, "{method}: {}", result.delta_v_km_s);
        assert!((result.final_mass_kg - 1000.0 / (hohmann / 4.412_992_5).exp()).abs() < 0.01);
        assert!((result.legs[0].impulses[0].jd_tdb - AUGUST_2022 - wait_days).abs() < 1.0);
    }
}

#[test]
fn a_result_solves_again_from_its_own_burns() {
    let first = solve(&impulsive(example("earth_mars_2022")));
    let again = solve(&json!(first));
    assert_optimal(&again);
    assert!(
        (again.delta_v_km_s - first.delta_v_km_s).abs() < 1e-5
            && again.iterations < first.iterations / 4
    );
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn it_is_no_dearer_than_two_impulses_or_than_low_thrust(
        to in prop::sample::select(vec!["Mars", "Venus", "Eros"]), jd in 2_459_000.0..2_463_000.0, days in 150.0..700.0, thrust_n in 0.5..5.0,
    ) {
        let mut mission = between("Earth", to, jd, days);
        mission["spacecraft"]["propulsion"]["thrust_n"] = json!(thrust_n);
        let (slow, best) = (solve(&mission), solve(&impulsive(mission)));
        assert_optimal(&best);
        prop_assert!(!slow.status.flies() || best.delta_v_km_s < slow.delta_v_km_s + 1e-5);

        let [start, end] = [("Earth", jd), (to, jd + days)]
            .map(|(body, jd)| thrustline::state(body, thrustline::Date::from_jd_tdb(jd).unwrap(), None).unwrap());
        let mut request = LambertRequest::new(SUN_MU, start.r_km, end.r_km, days * 86_400.0);
        request.max_revolutions = 3;
        for arc in lambert(&request).unwrap().solutions {
            prop_assert!(best.delta_v_km_s < distance(arc.v1, start.v_km_s) + distance(arc.v2, end.v_km_s) + 1e-5);
        }
    }
}

#[test]
fn a_comet_that_goes_the_other_way_is_still_reached() {
    for (jd, days) in [(2_463_608.5, 4310.0), (2_461_427.5, 800.0)] {
        assert!(solve(&impulsive(between("Earth", "Halley", jd, days))).status.flies());
    }
}

#[test]
fn from_a_parking_orbit_the_burns_pay_for_the_hyperbolas_with_oberths_gain() {
    let result = solve(&example("earth_mars_chemical"));
    assert_optimal(&result);
    let (leg, escape, capture) = (&result.legs[0], result.escape.unwrap(), result.capture.unwrap());
    let ends = [
        ("Earth", &leg.start, escape, 398_600.435, 6678.137),
        ("Mars", &leg.end, capture, 42_828.374, 3696.19),
    ];
    for (name, craft, passage, mu, radius) in ends {
        let body =
            thrustline::state(name, thrustline::Date::from_jd_tdb(craft.jd_tdb).unwrap(), None)
                .unwrap();
        let (vinf, speed) =
            (distance(craft.v_km_s, body.v_km_s), f64::sqrt(mu / radius) + passage.delta_v_km_s);
        assert!((speed * speed - 2.0 * mu / radius - vinf * vinf).abs() < 1e-4);
        // A further km/s of V-infinity costs less than 1 there, and the primer vector says how much.
        let primer = leg.primer.iter().find(|at| (at.jd_tdb - craft.jd_tdb).abs() < 1e-6).unwrap();
        assert!((Vector3::from(primer.vector).norm() - vinf / speed).abs() < 1e-3);
    }
    assert!(
        (result.final_mass_kg - 1000.0 / (result.delta_v_km_s / 4.412_992_5).exp()).abs() < 1e-6
    );
    assert_eq!(leg.start.mass_kg + escape.propellant_kg, 1000.0);
}

#[test]
fn low_thrust_spirals_out_flies_the_leg_lighter_and_spirals_in() {
    let mut mission = example("earth_mars_2022");
    mission["spacecraft"]["power_plant_kg_per_kw"] = json!(20);
    mission["spacecraft"]["propulsion"]["efficiency"] = json!(0.5);
    for node in 0..2 {
        mission["nodes"][node]["parking_altitude_km"] = json!(300);
    }
    let result = solve(&mission);
    let (escape, capture) = (result.escape.unwrap(), result.capture.unwrap());
    let mut lighter = json!(result);
    lighter["mission"] = example("earth_mars_2022");
    lighter["mission"]["spacecraft"]["mass_kg"] = json!(1000.0 - escape.propellant_kg);
    assert!(
        (solve(&lighter).final_mass_kg - capture.propellant_kg - result.final_mass_kg).abs() < 1e-6
    );
    assert!((result.final_mass_kg - 1000.0 / (result.delta_v_km_s / 29.419_95).exp()).abs() < 1e-6);
    // 0.5 N at 29.42 km/s is 7.355 kW in the jet.
    assert!((result.final_mass_kg - result.net_mass_kg.unwrap() - 294.2).abs() < 0.01);
}

/// Cassini's dates, as far as its second flyby of Venus and on to Earth.
fn tour() -> Value {
    let flyby = |body, date| json!({"type": "flyby", "body": body, "date": date, "altitude_km": {"min": 280}});
    json!({
        "spacecraft": {"mass_kg": 1000, "propulsion": {"type": "impulsive", "isp_s": 320}},
        "nodes": [
            {"type": "launch", "body": "Earth", "date": "1997-10-15", "vinf_km_s": {"max": 3.9}},
            flyby("Venus", "1998-04-26"),
            flyby("Venus", "1999-06-24"),
            {"type": "intercept", "body": "Earth", "date": "1999-08-18"},
        ],
    })
}

#[test]
fn every_leg_of_a_tour_has_a_primer_vector_that_meets_lawdens_conditions() {
    let result = solve(&tour());
    assert_optimal(&result);
    assert!(result.legs[1].impulses.iter().any(|burn| Vector3::from(burn.dv_km_s).norm() > 0.3));
}

#[test]
fn the_primer_vector_is_the_price_of_a_change_of_velocity_even_under_a_path_constraint() {
    let state = |body, jd| {
        thrustline::state(body, thrustline::Date::from_jd_tdb(jd).unwrap(), None).unwrap()
    };
    let (earth, venus) = (state("Earth", AUGUST_2022), state("Venus", AUGUST_2022 + 250.0));
    let flight = |extra: Vector3<f64>, constraints: &Value, start: Option<&Solution>| {
        let arriving = (Vector3::from(venus.v_km_s) + extra).into();
        let mut mission =
            impulsive(rendezvous([earth.r_km, earth.v_km_s], [venus.r_km, arriving], 250.0, 1.0));
        mission["constraints"] = constraints.clone();
        let mut input = start.map_or(mission.clone(), |start| json!(start));
        if start.is_some() {
            input["mission"] = mission;
        }
        solve(&input)
    };
    let free = flight(Vector3::zeros(), &json!([]), None);
    let nearest_km = 1.1 * free.check.closest_approach_km;
    assert!(nearest_km < Vector3::from(venus.r_km).norm());
    for constraints in [json!([]), json!([{"type": "distance", "km": {"min": nearest_km}}])] {
        let result = flight(Vector3::zeros(), &constraints, None);
        assert_optimal(&result);
        assert_eq!(result.active_limits.len(), constraints.as_array().unwrap().len());
        let primer = Vector3::from(result.legs[0].primer.last().unwrap().vector);
        for step in [Vector3::new(0.02, 0.0, 0.0), Vector3::new(0.0, 0.02, 0.0)] {
            let [more, less] =
                [step, -step].map(|extra| flight(extra, &constraints, Some(&result)).delta_v_km_s);
            let slope = (more - less) / (2.0 * step.norm());
            assert!(
                (slope - primer.dot(&step.normalize())).abs() < 0.02,
                "{constraints}: {slope} {primer}"
            );
        }
    }
}

#[test]
fn the_best_burns_do_not_depend_on_how_little_of_the_mass_is_left() {
    let mut mission = impulsive(between("Earth", "Mercury", AUGUST_2022, 60.0));
    let usual = solve(&mission);
    mission["spacecraft"]["propulsion"]["isp_s"] = json!(20);
    let wasteful = solve(&mission);
    assert_optimal(&wasteful);
    assert!(wasteful.final_mass_kg < 1e-12);
    assert!((wasteful.delta_v_km_s - usual.delta_v_km_s).abs() < 1e-4);
}
