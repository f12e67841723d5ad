//! Low-thrust legs against the literature, and against pykep's optima in `tests/reference/legs/`.

use crate::common::{example, read_json, rendezvous, rows, solve};
use serde_json::{Value, json};
use thrustline::Status;

fn optimal_mass(mission: &Value) -> f64 {
    let result = solve(mission);
    assert_eq!(result.status, Status::Optimal, "{:?}", result.message);
    result.final_mass_kg
}

#[test]
fn the_examples_reach_their_targets() {
    for (name, target, tolerance) in [
        ("earth_mars_benchmark", 603.61, 0.1),
        ("earth_mars_2022", 813.44, 0.5),
        ("jupiter_2022", 15_101.0, 0.005 * 15_101.0),
    ] {
        let mass = optimal_mass(&example(name));
        assert!((mass - target).abs() < tolerance, "{name}: {mass}");
    }
}

#[test]
fn the_benchmark_converges_on_the_continuous_optimum() {
    let mut mission = example("earth_mars_benchmark");
    for (segments, expected, tolerance) in
        [(20, 602.3, 0.15), (100, 603.88, 0.02), (500, 603.938, 0.005), (2000, 603.940, 0.002)]
    {
        mission["legs"][0]["segments"] = json!(segments);
        let mass = optimal_mass(&mission);
        assert!((mass - expected).abs() < tolerance, "{segments}: {mass}");
    }
}

#[test]
fn left_alone_it_finds_the_better_revolution_count_to_jupiter() {
    let mut mission = example("jupiter_2022");
    mission["legs"] = json!([{"segments": 60}]);
    let result = solve(&mission);
    assert_eq!((result.status, result.legs[0].revolutions), (Status::Optimal, 2));
    assert!(result.final_mass_kg > 0.995 * 16_281.0, "{}", result.final_mass_kg);
}

/// Thrust, days, and the final mass with the planets of DE440.
#[rustfmt::skip]
const FRONT: [(f64, f64, Option<f64>); 15] = [
    (1.0, 180.0, None), (1.0, 190.0, Some(543.6)), (1.0, 200.0, Some(608.0)), (1.0, 250.0, Some(753.6)),
    (1.0, 300.0, Some(803.2)), (1.0, 350.0, Some(821.5)), (1.0, 400.0, Some(823.7)), (1.0, 500.0, Some(823.7)),
    (0.5, 200.0, None), (0.5, 240.0, None), (0.5, 250.0, Some(662.2)), (0.5, 300.0, Some(791.2)),
    (0.5, 350.0, Some(813.4)), (0.5, 400.0, Some(816.5)), (0.5, 500.0, Some(816.4)),
];

#[test]
fn schinders_front() {
    let states = rows("de440_earth_mars_2022.csv");
    let state = |days: f64| {
        let row = states.iter().find(|row| row.number("days") == days).unwrap();
        [row.vector("*"), row.vector("v*")]
    };
    for (thrust_n, days, expected) in FRONT {
        let exact = rendezvous(state(0.0), state(days), days, thrust_n);
        let mut approximate = exact.clone();
        for (node, body) in [(0, "Earth"), (1, "Mars")] {
            approximate["nodes"][node]["state"] = Value::Null;
            approximate["nodes"][node]["body"] = json!(body);
        }
        let fitted = approximate.clone();
        approximate["ephemeris"] = json!("approx");
        // The approximate elements put the Earth-Moon barycentre for Earth: 12 m/s away.
        for (mission, tolerance) in [(exact, 0.1), (fitted, 0.1), (approximate, 1.2)] {
            let result = solve(&mission);
            assert_eq!(
                result.status,
                expected.map_or(Status::Infeasible, |_| Status::Optimal),
                "{thrust_n} N, {days} days"
            );
            let error = expected.map_or(0.0, |mass| result.final_mass_kg - mass);
            println!("{thrust_n} N, {days} days: {error:+.3}");
            assert!(error.abs() < tolerance, "{thrust_n} N, {days} days: {error}");
        }
    }
}

#[test]
fn too_little_thrust_is_reported_with_the_miss() {
    let mut mission = example("earth_mars_2022");
    mission["nodes"][1]["date"] = json!("2023-02-17");
    let result = solve(&mission);
    assert_eq!(result.status, Status::Infeasible);
    let message = result.message.unwrap();
    assert!(
        message.starts_with(
            "No trajectory found at 0.5 N in 200 days. The closest attempt misses Mars by "
        ),
        "{message}"
    );
    assert!(result.check.miss_km > 1e6 && result.check.max_throttle < 1.0 + 1e-9);
}

#[test]
fn pykeps_optima_agree_to_within_the_difference_of_the_mass_rules() {
    let files: Vec<_> = std::fs::read_dir("tests/reference/legs")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert_eq!(files.len(), 13);
    for case in files.iter().map(read_json) {
        let state =
            |keys: [&str; 2]| keys.map(|key| serde_json::from_value(case[key].clone()).unwrap());
        let (days, reference) = (case["tof_days"].as_f64().unwrap(), &case["reference"]);
        let with_thrust = |thrust_n: f64, segments: u32| {
            let mut mission = rendezvous(
                state(["r0_km", "v0_km_s"]),
                state(["rf_km", "vf_km_s"]),
                days,
                thrust_n,
            );
            mission["spacecraft"]["propulsion"]["isp_s"] = case["isp_s"].clone();
            mission["legs"] = json!([{"segments": segments}]);
            solve(&mission)
        };
        let result = with_thrust(case["thrust_n"].as_f64().unwrap(), 50);
        assert_eq!(result.status.flies(), reference["feasible"], "{}", case["name"]);
        if let Some(mass) = reference["best_final_mass_kg"]["50"].as_f64() {
            println!("{}: {:+.3}", case["name"], result.final_mass_kg - mass);
            // On the benchmark, the same rule all forward or all backward moves pykep's own answer by 0.3%.
            assert!(
                (result.final_mass_kg / mass - 1.0).abs() < 0.003,
                "{}: {}",
                case["name"],
                result.final_mass_kg
            );
        }
        if let Some(least) = reference["least_thrust_found_n"].as_f64() {
            let flies = [0.97, 1.02].map(|share| with_thrust(share * least, 20).status.flies());
            assert_eq!(flies, [false, true], "{}", case["name"]);
        }
    }
}

#[test]
fn slsqp_finds_what_the_conic_method_finds() {
    for name in ["earth_mars_benchmark", "earth_mars_2022", "jupiter_2022"] {
        let mut mission = example(name);
        mission["legs"][0]["segments"] = json!(20);
        let conic = optimal_mass(&mission);
        mission["solver"] = json!({"method": "slsqp"});
        let slsqp = optimal_mass(&mission);
        assert!((slsqp / conic - 1.0).abs() < 1e-4, "{name}: {slsqp} against {conic}");
    }
}
