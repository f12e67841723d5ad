//! Every derivative of the transcription, against finite differences.

use serde_json::{Value, json};

use super::*;
use crate::legs::BurnTimes;
use crate::mission::Mission;
use crate::optimize::tests::assert_derivatives;
use crate::transcription::guess::cold;
use crate::transcription::variables::scales;

/// At a random point near the first guess, where one segment coasts.
fn check(file: &Value) {
    let mission = Mission::from_json(&file.to_string()).unwrap().checked;
    for seed in 0..3 {
        let (mut random, mut guess) = (fastrand::Rng::with_seed(seed), cold(&mission).remove(0));
        if seed == 2 && file["spacecraft"]["propulsion"]["type"] == "impulsive" {
            guess.legs[0].burn_times = BurnTimes::Free(vec![0.1, 0.4, 0.9]);
        }
        let mut problem = Transcription::new(&mission, &guess, scales(&mission), None).unwrap();
        problem.nodes.is_polishing = true;
        let mut x = problem.x.clone();
        for (x, block) in x.iter_mut().zip(problem.blocks()) {
            let size = if matches!(block.set, Set::Shell { max: 1.0, .. }) { 0.5 } else { 0.02 };
            x.iter_mut().take(block.set.size()).for_each(|x| *x += size * (random.f64() - 0.4));
        }
        x[problem.legs[0].first_block + 1].fill(0.0);
        assert_derivatives(&mut problem, &x);
    }
}

fn tour(spacecraft: Value) -> Value {
    let window = |min: &str, max: &str| json!({"min": min, "max": max});
    json!({
        "spacecraft": spacecraft,
        "nodes": [
            {"type": "launch", "body": "Earth", "date": window("2003-05-01", "2003-05-20"), "vinf_km_s": {"max": 3}, "declination_deg": {"min": -20, "max": 25}},
            {"type": "flyby", "body": "Mars", "date": window("2004-01-20", "2004-02-10"), "altitude_km": {"min": 200, "max": 9000}, "drop_kg": 20},
            {"type": "point", "date": window("2005-01-01", "2005-01-20")},
            {"type": "rendezvous", "body": "Ceres", "date": window("2006-06-01", "2006-06-20"), "stay_days": {"min": 100, "max": 200}, "parking_altitude_km": 500},
            {"type": "intercept", "body": "Vesta", "date": window("2008-06-01", "2008-06-20"), "mass_kg": {"min": 200}},
        ],
        "legs": [{"segments": 5, "coast_after_start_days": 30}, {"segments": 4, "match_point": 1}, {"segments": 3, "match_point": 0}, {"segments": 4, "coast_before_end_days": 40}],
        "constraints": [
            {"type": "flight_time", "from": 1, "to": 4, "days": {"max": 1500}},
            {"type": "propellant", "to": 3, "kg": {"max": 300}},
            {"type": "distance", "au": {"min": 1.0}},
            {"type": "distance", "body": "Earth", "from": 1, "au": {"max": 3.2}},
            // It opens and shuts within the dates of the stay.
            {"type": "distance", "body": "Earth", "from": 2, "au": {"max": 2.45}},
            {"type": "distance", "body": "Venus", "to": 1, "au": {"min": 1.2}},
        ],
    })
}

#[test]
fn derivatives_match_finite_differences_for_every_engine() {
    let solar = json!({"type": "solar", "kw_at_1au": {"min": 8, "max": 12}, "array": "emtg_default", "bus_kw": 0.2, "margin": 0.1, "decay_per_year": 0.03});
    let isp = json!({"min": 2000, "max": 4000});
    for spacecraft in [
        json!({"mass_kg": 900, "propulsion": {"type": "constant", "thrust_n": 0.1, "isp_s": isp}}),
        json!({"mass_kg": 900, "propulsion": {"type": "impulsive", "isp_s": isp}}),
        json!({"launcher": "falcon_9_v1_0", "power": solar, "propulsion": {"type": "electric", "thruster": "nstar", "count": 3, "sharpness_per_kw": 3, "duty_cycle": 0.9}}),
        json!({"launcher": "vulcan_vc6_star48", "power": {"type": "radioisotope", "kw": 9}, "propulsion": {"type": "electric", "isp_s": isp}}),
    ] {
        check(&tour(spacecraft));
    }
    let mut variable = tour(
        json!({"mass_kg": {"max": 900}, "propulsion": {"type": "variable_isp", "jet_power_kw": 3}}),
    );
    variable["nodes"][3]["burn_isp_s"] = json!(300);
    check(&variable);
    let mut sail =
        tour(json!({"mass_kg": {"max": 900}, "propulsion": {"type": "sail", "area_m2": 9000}}));
    (sail["nodes"][3]["burn_isp_s"], sail["nodes"][3]["parking_apoapsis_km"]) =
        (json!(300), json!(9000));
    check(&sail);
}

#[test]
fn derivatives_match_finite_differences_for_an_entry_within_reach_or_not() {
    let between = |min: f64, max: f64| json!({"min": min, "max": max});
    for (latitude, angle) in [(10.0, -10.0), (85.0, -60.0)] {
        check(&json!({
            "spacecraft": {"mass_kg": 900, "propulsion": {"type": "constant", "thrust_n": 0.1, "isp_s": 3000}},
            "nodes": [
                {"type": "launch", "body": "Earth", "date": "2000-05-01"},
                {
                    "type": "entry", "body": "Mars", "date": {"min": "2001-01-20", "max": "2001-02-10"},
                    "altitude_km": between(100.0, 200.0), "flight_path_angle_deg": between(angle - 5.0, angle), "latitude_deg": between(latitude, 89.0),
                    "relative_speed_km_s": between(5.0, 6.0), "azimuth_deg": 80, "solar_phase_deg": {"max": 70}, "longitude_deg": between(170.0, 200.0),
                },
            ],
            "legs": [{"segments": 4}],
        }));
    }
}

#[test]
fn derivatives_match_finite_differences_for_every_objective() {
    for objective in [
        "max_net_mass",
        "min_initial_mass",
        "min_time",
        "mass_and_time",
        "max_impact",
        "min_delta_v",
        "min_c3",
    ] {
        let engine = json!({"type": "constant", "thrust_n": 0.1, "isp_s": {"min": 2000}});
        let mut mission = tour(
            json!({"mass_kg": {"max": 900}, "propulsion": engine, "power_plant_kg_per_kw": 30}),
        );
        (mission["objective"], mission["kg_per_day"]) =
            (json!(objective), json!((objective == "mass_and_time").then_some(0.1)));
        // The path constraints are slow to difference, and no objective changes their rows.
        mission["constraints"].as_array_mut().unwrap().retain(|item| item["type"] != "distance");
        check(&mission);
    }
}

#[test]
fn derivatives_match_finite_differences_for_a_powered_flyby_and_a_delta_v_that_the_masses_tell() {
    let engine = json!({"type": "impulsive", "isp_s": {"min": 2000, "max": 4000}});
    let mut mission = tour(json!({"mass_kg": {"max": 900}, "propulsion": engine}));
    (mission["objective"], mission["constraints"]) = (json!("min_total_delta_v"), json!([]));
    mission["legs"][1]["days"] = json!({"min": 300, "max": 350});
    mission["nodes"][1]["powered"] = json!(true);
    check(&mission);
}

#[test]
fn derivatives_match_finite_differences_between_two_orbits() {
    let engine = json!({"type": "constant", "thrust_n": 0.1, "isp_s": 3000});
    for spacecraft in [Value::Null, json!({"mass_kg": 900, "propulsion": engine})] {
        check(&json!({
            "spacecraft": spacecraft,
            "nodes": [
                {"type": "orbit", "date": "2030-01-01", "a_au": 1, "e": {"max": 0.1}, "i_deg": {"min": 150}},
                {"type": "point", "date": "2030-05-01"},
                {"type": "orbit", "periapsis_au": {"min": 1.2}, "apoapsis_au": {"max": 2}, "distance_au": 1.5},
            ],
            "legs": [{"segments": 4}, {"segments": 4, "days": {"min": 100, "max": 120}}],
        }));
    }
}

#[test]
fn derivatives_match_finite_differences_for_the_delta_v_and_the_suns_angle() {
    let isp = json!({"min": 2000, "max": 4000});
    let solar =
        json!({"type": "solar", "kw_at_1au": {"min": 8, "max": 12}, "decay_per_year": 0.03});
    for (propulsion, power) in [
        (json!({"type": "constant", "thrust_n": 0.1, "isp_s": isp}), Value::Null),
        (json!({"type": "impulsive", "isp_s": isp}), Value::Null),
        (
            json!({"type": "electric", "thruster": "nstar", "count": 3, "sharpness_per_kw": 3}),
            solar,
        ),
        (json!({"type": "variable_isp", "jet_power_kw": 3}), Value::Null),
        (json!({"type": "sail", "area_m2": 9000}), Value::Null),
    ] {
        check(&json!({
            "spacecraft": {"mass_kg": {"max": 900}, "propulsion": propulsion, "power": power},
            "nodes": [
                {"type": "launch", "body": "Earth", "date": {"min": "2003-05-01", "max": "2003-05-20"}, "parking_altitude_km": 300, "burn_isp_s": 3000},
                {"type": "point", "date": {"min": "2003-09-01", "max": "2003-09-20"}, "sun_angle_deg": {"max": 90}},
                {"type": "intercept", "body": "Mars", "date": {"min": "2004-01-20", "max": "2004-02-10"}, "sun_angle_deg": {"min": 20}},
            ],
            "legs": [{"segments": 4, "coast_after_start_days": 10}, {"segments": 4}],
            "constraints": [{"type": "delta_v", "km_s": {"max": 9}}, {"type": "delta_v", "from": 1, "km_s": 1}],
        }));
    }
    check(&json!({
        "spacecraft": {"mass_kg": 900, "propulsion": {"type": "impulsive", "isp_s": 320}},
        "nodes": [
            {"type": "launch", "body": "Europa", "date": "2032-01-01"},
            {"type": "point", "date": {"min": "2032-01-02", "max": "2032-01-03"}, "sun_angle_deg": {"min": 20}},
            {"type": "intercept", "body": "Ganymede", "date": "2032-01-04"},
        ],
        "legs": [{"segments": 2}, {"segments": 2}],
    }));
}
