//! What every low-thrust result must satisfy, on missions that no reference lists.

use std::f64::consts::PI;

use crate::common::testing::{seeded, vector};
use crate::common::{self, SUN_MU, distance, example, rendezvous, solve};
use nalgebra::{Rotation3, Vector3};
use proptest::prelude::*;
use serde_json::json;
use thrustline::{Elements, Solution, Status, propagate};

const AU: f64 = 149_597_870.7;
const EXHAUST_KM_S: f64 = 3000.0 * 9.806_65e-3;

/// Flies the result as its readers would: conics from `start`, through the impulses, to `end`.
fn assert_conics_arrive(result: &Solution, mu: f64) {
    let leg = &result.legs[0];
    let (mut r, mut v, mut jd) = (leg.start.r_km, leg.start.v_km_s, leg.start.jd_tdb);
    let burns = leg.impulses.iter().map(|impulse| (impulse.jd_tdb, impulse.dv_km_s));
    for (next, dv) in burns.chain([(leg.end.jd_tdb, [0.0; 3])]) {
        let end = propagate(mu, r, v, (next - jd) * 86_400.0).unwrap();
        (r, v, jd) = (end.r, (Vector3::from(end.v) + Vector3::from(dv)).into(), next);
    }
    assert!(
        common::relative_error(r, leg.end.r_km) < 1e-9
            && common::relative_error(v, leg.end.v_km_s) < 1e-9
    );
    assert!(
        (result.final_mass_kg - leg.start.mass_kg * (-result.delta_v_km_s / EXHAUST_KM_S).exp())
            .abs()
            < 1e-8
    );
}

proptest! {
    #![proptest_config(seeded(150))]

    /// The target is wherever some steering leads, so a trajectory exists by construction.
    #[test]
    fn a_reachable_state_is_reached_at_no_greater_cost(
        axis in 0.6..3.0f64, e in 0.0..0.4, inclination in 0.0..PI, true_anomaly in -PI..PI,
        turns in 0.2..3.0f64, strength in 0.02..0.2f64, steering in [vector(0.5), vector(0.5), vector(0.5)],
    ) {
        let orbit = Elements { p: axis * AU, e, inclination, node: 1.0, arg_periapsis: 2.0, true_anomaly };
        let start = orbit.to_state(SUN_MU).unwrap();
        let days = (turns * 365.0 * axis.powf(1.5)).round();
        let (step_s, full_dv) = (days * 86_400.0 / 50.0, strength * 30.0 / axis.sqrt() / 50.0);
        let (mut r, mut v, mut delta_v) = (start.0, start.1, 0.0);
        for segment in 0..50 {
            let middle = propagate(SUN_MU, r, v, 0.5 * step_s).unwrap();
            let dv = full_dv * steering[segment * 3 / 50];
            let end = propagate(SUN_MU, middle.r, (Vector3::from(middle.v) + dv).into(), 0.5 * step_s).unwrap();
            (r, v, delta_v) = (end.r, end.v, delta_v + dv.norm());
        }
        let mut mission = rendezvous([start.0, start.1], [r, v], days, 1e6 * full_dv / step_s);
        mission["legs"] = json!([{"segments": 50}]);
        let result = solve(&mission);
        prop_assert_eq!(result.status, Status::Optimal);
        prop_assert!(result.delta_v_km_s <= delta_v);
        prop_assert!(distance(result.legs[0].end.r_km, r) < 1.0);
        assert_conics_arrive(&result, SUN_MU);
    }

    #[test]
    fn the_answer_does_not_depend_on_the_axes(turn in vector(PI)) {
        let mut mission = example("earth_mars_benchmark");
        let upright = solve(&mission).final_mass_kg;
        for (node, key) in [(0, "r_km"), (0, "v_km_s"), (1, "r_km"), (1, "v_km_s")] {
            let value = &mut mission["nodes"][node]["state"][key];
            let given: [f64; 3] = serde_json::from_value(value.take()).unwrap();
            *value = json!((Rotation3::new(turn) * Vector3::from(given)).as_slice());
        }
        prop_assert!((solve(&mission).final_mass_kg - upright).abs() < 1e-3);
    }

    #[test]
    fn any_spacecraft_gets_a_finite_result_that_reads_back(
        powers in [-3.0..9.0, -9.0..9.0, 1.0..6.0, -2.9..3.5], segments in 1..30, vinf in 0.0..100.0, intercept: bool,
    ) {
        let [mass, thrust, isp, days] = powers.map(|power| 10f64.powf(power));
        let mut mission = example("earth_mars_2022");
        mission["spacecraft"] = json!({"mass_kg": mass, "propulsion": {"type": "constant", "thrust_n": thrust, "isp_s": isp}});
        mission["nodes"][0]["vinf_km_s"] = json!(if vinf < 50.0 { vinf } else { 0.0 });
        mission["nodes"][1]["date"] = json!(format!("JD {}", common::AUGUST_2022 + days));
        mission["nodes"][1]["type"] = json!(if intercept { "intercept" } else { "rendezvous" });
        mission["legs"][0]["segments"] = json!(segments);
        let result = solve(&mission);
        let text = serde_json::to_string(&result).unwrap();
        prop_assert!(!text.contains("null") && !text.contains("NaN"), "{text}");
        let again = solve(&json!(result));
        prop_assert!(again.status.flies() || !result.status.flies());
    }
}

fn circle(mu: f64, radius: f64, angle: f64) -> [[f64; 3]; 2] {
    let ((sin, cos), speed) = (angle.sin_cos(), (mu / radius).sqrt());
    [[radius * cos, radius * sin, 0.0], [-speed * sin, speed * cos, 0.0]]
}

#[test]
fn with_ample_thrust_it_becomes_hohmanns_transfer() {
    const EARTH_MU: f64 = 398_600.435_507_023;
    for (centre, mu, inner) in [("Sun", SUN_MU, AU), ("Earth", EARTH_MU, 20_000.0)] {
        let outer = 1.5 * inner;
        let seconds = PI * ((1.25 * inner).powi(3) / mu).sqrt();
        let hohmann = (mu / inner).sqrt() * (1.2f64.sqrt() - 1.0)
            + (mu / outer).sqrt() * (1.0 - 0.8f64.sqrt());
        let mut mission = rendezvous(
            circle(mu, inner, 0.0),
            circle(mu, outer, PI),
            seconds / 86_400.0,
            1e9 * hohmann / seconds,
        );
        (mission["central_body"], mission["legs"]) = (json!(centre), json!([{"segments": 200}]));
        let result = solve(&mission);
        assert!(
            result.status.flies() && (1.0..1.001).contains(&(result.delta_v_km_s / hohmann)),
            "{centre}: {}",
            result.delta_v_km_s / hohmann
        );
        assert_conics_arrive(&result, mu);
    }
}

#[test]
fn a_slow_spiral_costs_the_difference_of_the_orbital_speeds() {
    let (from, to) = (circle(SUN_MU, AU, 0.0), circle(SUN_MU, 0.5 * AU, 1.0));
    let result = solve(&rendezvous(from, to, 2500.0, 0.06));
    let edelbaum = (SUN_MU / AU).sqrt() * (2f64.sqrt() - 1.0);
    assert!(result.status.flies() && result.legs[0].revolutions > 8);
    assert!((result.delta_v_km_s / edelbaum - 1.0).abs() < 0.02, "{}", result.delta_v_km_s);
}

#[test]
fn a_generous_launcher_leaves_nothing_to_burn() {
    let mut mission = example("earth_mars_2022");
    mission["nodes"][0]["vinf_km_s"] = json!({"max": 10});
    mission["nodes"][1]["type"] = json!("intercept");
    let result = solve(&mission);
    assert_eq!((result.status, result.final_mass_kg), (Status::Optimal, 1000.0));
}

#[test]
fn the_speeds_at_both_ends_keep_to_their_bounds() {
    let mut mission = example("earth_mars_2022");
    mission["nodes"][0]["vinf_km_s"] = json!(6.0);
    mission["nodes"][1]["type"] = json!("intercept");
    mission["nodes"][1]["vinf_km_s"] = json!({"min": 0.2, "max": 0.5});
    let result = solve(&mission);
    assert_eq!(result.status, Status::Optimal);
    let planet =
        |body, date: &str| thrustline::state(body, date.parse().unwrap(), None).unwrap().v_km_s;
    assert!(
        (distance(result.legs[0].start.v_km_s, planet("Earth", "2022-08-01")) - 6.0).abs() < 1e-9
    );
    assert!((distance(result.legs[0].end.v_km_s, planet("Mars", "2023-07-17")) - 0.5).abs() < 1e-7);
}

#[test]
fn a_result_is_a_starting_point_even_after_an_edit() {
    for name in ["earth_mars_2022", "jupiter_2022"] {
        let cold = solve(&example(name));
        let mut saved = json!(cold);
        let warm = solve(&saved);
        assert!(
            warm.status == Status::Optimal && warm.iterations <= 2,
            "{name}: {}",
            warm.iterations
        );
        assert!((warm.final_mass_kg / cold.final_mass_kg - 1.0).abs() < 1e-6);

        saved["mission"]["legs"][0]["segments"] = json!(77);
        let (edited, fresh) = (solve(&saved), solve(&saved["mission"]));
        assert_eq!((edited.status, edited.legs[0].impulses.len()), (Status::Optimal, 77));
        assert!((edited.final_mass_kg / fresh.final_mass_kg - 1.0).abs() < 1e-5);

        saved["legs"][0]["start"]["r_km"] = json!([0, 0, 0]);
        assert_eq!(solve(&saved).final_mass_kg, fresh.final_mass_kg);
    }
}
