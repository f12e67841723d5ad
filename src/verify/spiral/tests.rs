//! A false result of each kind, made from a true one.

use serde_json::{Value, json};

use super::*;
use crate::mission::{Spiral, Status};

/// GTO to GEO in a few revolutions, with some keys replaced.
fn transfer(changes: Value) -> OrbitTransfer {
    let mut file = json!({
        "kind": "orbit_transfer", "spacecraft": spacecraft(2000.0, 40.0),
        "start": {"preset": "GTO", "date": "2026-09-22"}, "target": {"preset": "GEO"},
        "revolutions": 4.5, "stages_per_revolution": 30,
    });
    file.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    OrbitTransfer::from_json(&file.to_string()).unwrap()
}

fn spacecraft(mass_kg: f64, thrust_n: f64) -> Value {
    json!({"mass_kg": mass_kg, "propulsion": {"type": "constant", "thrust_n": thrust_n, "isp_s": 1950}})
}

fn by_time(days: f64) -> Value {
    json!({"spacing": "time", "revolutions": null, "flight_days": days, "stages_per_revolution": 60})
}

fn solved(changes: Value) -> Spiral {
    let result = transfer(changes).solve();
    assert!(result.status.flies(), "{:?}", result.message);
    result
}

/// The faults must be just these, in this order. Each is given by part of its text.
#[track_caller]
fn assert_faults(changes: Value, claimed: &Spiral, expected: &[&str]) {
    let faults = transfer(changes).fly_result(claimed).1;
    let found = faults.worst_first();
    let agree = found.iter().zip(expected).all(|(found, expected)| found.contains(expected));
    assert!(agree && found.len() == expected.len(), "{found:?}");
}

#[test]
fn a_true_result_has_no_faults_and_false_figures_are_replaced() {
    let result = solved(json!({}));
    let mut claimed = Spiral {
        final_mass_kg: 1999.0,
        delta_v_km_s: 0.1,
        flight_days: 1.0,
        end: result.start,
        check: None,
        ..result.clone()
    };
    claimed.estimates.edelbaum.delta_v_km_s = 9.0;
    let (flown, faults) = transfer(json!({})).fly_result(&claimed);
    assert!(faults.is_empty(), "{}", faults.summary());
    assert_eq!(flown, Some(result));
}

#[test]
fn the_same_thrust_from_a_weaker_engine_breaks_only_the_throttle_limit() {
    for weakening in [2.0, 1.000_001] {
        let mut claimed = solved(json!({}));
        claimed.throttle_rtn.as_flattened_mut().iter_mut().for_each(|part| *part *= weakening);
        let weaker = json!({"spacecraft": spacecraft(2000.0, 40.0 / weakening)});
        assert_faults(weaker, &claimed, &["exceeds full thrust"]);
    }
}

#[test]
fn the_flight_starts_where_the_file_says() {
    let result = solved(json!({}));
    // Twice the mass and twice the thrust make the same path.
    let heavier = json!({"spacecraft": spacecraft(4000.0, 80.0)});
    assert_faults(heavier, &result, &["starts 2,000 kg from the mass"]);
    let later = json!({"start": {"preset": "GTO", "date": "2026-09-23"}});
    assert_faults(later, &result, &["starts 1 days from the date"]);
    // Turning the start about the pole still leads to GEO.
    let turned = json!({"start": {"preset": "GTO", "date": "2026-09-22", "node_deg": 1}});
    assert_faults(turned, &result, &["km from the position", "km/s from the velocity"]);
}

#[test]
fn each_element_of_the_target_and_each_force_is_checked() {
    let target = json!({
        "a_km": 26_000.0, "e": 0.7, "i_deg": 30.0, "node_deg": 2.0, "arg_peri_deg": 3.0,
        "true_anomaly_deg": 170.0,
    });
    let result = solved(json!({"target": target}));
    assert_faults(json!({"target": target}), &result, &[]);
    for (key, value) in target.as_object().unwrap() {
        let mut other = target.clone();
        other[key] = json!(value.as_f64().unwrap() * 1.000_1);
        assert_faults(json!({"target": other}), &result, &["misses the target"]);
    }
    for force in ["j2", "moon"] {
        let perturbed = json!({"target": target, "perturbations": [force]});
        assert_faults(perturbed, &result, &["misses the target"]);
    }
}

#[test]
fn the_given_revolutions_or_days_bind() {
    let result = solved(json!({}));
    assert_faults(json!({"revolutions": 4.0}), &result, &["0.5 revolutions longer than the 4 "]);
    assert_faults(json!({"revolutions": null}), &result, &[]);
    let result = solved(by_time(3.0));
    assert_faults(by_time(3.0), &result, &[]);
    assert_faults(by_time(3.25), &result, &["0.25 days shorter than the 3.25 "]);
}

#[test]
fn the_same_steering_in_more_stages_breaks_only_their_count() {
    let mut claimed = solved(json!({}));
    claimed.throttle_rtn = claimed.throttle_rtn.iter().flat_map(|&parts| [parts; 2]).collect();
    assert_faults(
        json!({}),
        &claimed,
        &["has 270 stages, where `stages_per_revolution` makes 135"],
    );
    // A free length allows stages that are stretched, but only so far.
    let stretched = |count: u32| json!({"objective": "min_time", "stages_per_revolution": count});
    assert_faults(stretched(170), &claimed, &[]);
    assert_faults(stretched(190), &claimed, &["has 270 stages"]);
}

#[test]
fn the_least_altitude_is_found_inside_a_long_stage() {
    // Thrust towards the planet takes the spacecraft below the periapsis of either end's orbit.
    let changes = |floor_km: f64| {
        json!({
            "start": {"altitudes_km": [500, 3000], "true_anomaly_deg": -20}, "target": {"i_deg": 0},
            "spacecraft": spacecraft(2000.0, 1000.0), "min_altitude_km": floor_km,
            "revolutions": 0.1, "stages_per_revolution": 10,
        })
    };
    let (dive, throttle) = (transfer(changes(0.0)), [-1.0, 0.0, 0.0]);
    let mut propagator = Propagator::new(&dive);
    let points = std::iter::successors(Some(Point::start(&dive)), |point| {
        propagator.advance(point, &throttle.into(), std::f64::consts::TAU * 1e-5)
    });
    let radii = points.take(10_001).map(|point| point.state().r.norm());
    let sampled_km = radii.fold(f64::INFINITY, f64::min) - dive.environment.centre.radius_km;
    let flight = verify(&dive, &[throttle], 0.1).flight.unwrap();
    assert!(sampled_km < 490.0 && (flight.check.min_altitude_km - sampled_km).abs() < 1e-5);
    let faults = |floor_km| verify(&transfer(changes(floor_km)), &[throttle], 0.1).faults;
    assert!(faults(sampled_km - 0.01).is_empty());
    assert!(faults(sampled_km + 0.01).summary().contains("below `min_altitude_km`"));
}

#[test]
fn a_shadow_far_narrower_than_a_stage_is_found() {
    let stages_in_eclipse = |i_deg: f64, true_anomaly_deg: u32, throttle: f64| {
        let start = json!({
            "date": "2026-09-22", "a_km": 300_000, "i_deg": i_deg, "true_anomaly_deg": true_anomaly_deg,
        });
        let transfer = transfer(json!({"start": start, "coast_in_eclipse": true}));
        let flight = verify(&transfer, &[[0.0, throttle, 0.0]; 10], 1.0).flight.unwrap();
        flight.check.stages_in_eclipse
    };
    // The shadow is 3 degrees wide, and a stage 36. It lies in the ecliptic, near the x axis.
    for true_anomaly_deg in 180..216 {
        assert!((1..=2).contains(&stages_in_eclipse(23.44, true_anomaly_deg, 1e-9)));
        assert_eq!(stages_in_eclipse(23.44, true_anomaly_deg, 0.0), 0);
        assert_eq!(stages_in_eclipse(90.0, true_anomaly_deg, 1e-9), 0);
    }
}

#[test]
fn the_worst_fault_is_told_first() {
    let mut claimed = solved(json!({}));
    claimed.throttle_rtn.as_flattened_mut().iter_mut().for_each(|part| *part *= 1.000_01);
    let changes = json!({
        "spacecraft": spacecraft(2000.0, 40.0 / 1.000_01), "revolutions": 4.499,
        "target": {"a_km": 90_000}, "coast_in_eclipse": true,
    });
    let expected = ["misses the target", "in eclipse", "revolutions longer", "exceeds full thrust"];
    assert_faults(changes, &claimed, &expected);
}

#[test]
fn no_numbers_make_it_panic_or_pass() {
    let wild = [f64::NAN, f64::INFINITY, -1e300, 1e300, 1e9, -7.0];
    for changes in [json!({"perturbations": ["moon"], "coast_in_eclipse": true}), by_time(3.0)] {
        let (transfer, result) = (transfer(changes.clone()), solved(changes));
        for number in wild {
            let mut claims = [(); 3].map(|()| result.clone());
            claims[0].throttle_rtn[7][1] = number;
            (claims[1].revolutions, claims[1].flight_days) = (number, number);
            claims[2].start.r_km[0] = number;
            for claimed in claims {
                assert!(!transfer.fly_result(&claimed).1.is_empty(), "{number}");
            }
        }
        for stages in [0, limits::STAGES + 1] {
            let claimed = Spiral { throttle_rtn: vec![[0.0; 3]; stages], ..result.clone() };
            assert!(transfer.fly_result(&claimed).1.summary().contains("stages"));
        }
    }
}

#[test]
fn revolutions_in_equal_times_are_those_of_the_models_longitude() {
    for (from_deg, to_deg) in [(30, 45), (150, 135)] {
        let mut changes = by_time(3.0);
        changes["start"] = json!({"a_km": 20_000, "e": 0.2, "i_deg": from_deg});
        changes["target"] = json!({"i_deg": to_deg, "node_deg": 10});
        let mut modelled = 0.0;
        let result = transfer(changes).solve_watched(|progress| {
            modelled = progress.result().revolutions;
            std::ops::ControlFlow::Continue(())
        });
        assert!((result.revolutions - modelled).abs() < 1e-5, "{} {modelled}", result.revolutions);
    }
}

#[test]
fn a_stored_result_still_flies() {
    let text = std::fs::read_to_string("tests/stored/spiral_format_1.json").unwrap();
    let stored: Spiral = serde_json::from_str(&text).unwrap();
    let (flown, faults) = OrbitTransfer::from_json(&text).unwrap().fly_result(&stored);
    assert!(faults.is_empty() && stored.status == Status::Optimal, "{}", faults.summary());
    assert!((flown.unwrap().final_mass_kg / stored.final_mass_kg - 1.0).abs() < 1e-6);
}
