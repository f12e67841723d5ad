//! The ways to pose a mission: with no spacecraft, for the least delta-v or C3, by the legs' durations
//! and burns, with powered flybys, and from or to an orbit.

use nalgebra::Vector3;
use serde_json::{Value, json};
use thrustline::builder::{Leg, Node, Objective};
use thrustline::{Date, Mission, Solution, propagate};

use crate::common::{SUN_MU, distance, optimal, place};

/// A launch and an arrival between which two burns are best.
const MARS_2020: [f64; 2] = [2_459_055.0, 2_459_245.0];

fn to_mars(arrival: &str, changes: Value) -> Value {
    let [leaves, arrives] = MARS_2020.map(|jd| format!("JD {jd}"));
    let mut mission = json!({
        "nodes": [
            {"type": "launch", "body": "Earth", "date": leaves},
            {"type": arrival, "body": "Mars", "date": arrives},
        ],
        "legs": [{}],
    });
    for (path, value) in changes.as_object().unwrap() {
        *place(&mut mission, path) = value.clone();
    }
    mission
}

/// The two V-infinities of Lambert's arc between a result's ends.
fn lambert_vinfs(result: &Solution) -> [f64; 2] {
    let (start, end) = (result.legs[0].start, result.legs[0].end);
    let seconds = (end.jd_tdb - start.jd_tdb) * 86_400.0;
    let request = json!({"mu": SUN_MU, "r1": start.r_km, "r2": end.r_km, "tof": seconds});
    let arc = &thrustline::lambert(&serde_json::from_value(request).unwrap()).unwrap().solutions[0];
    [("Earth", start.jd_tdb, arc.v1), ("Mars", end.jd_tdb, arc.v2)].map(|(body, jd, v)| {
        distance(v, thrustline::state(body, Date::from_jd_tdb(jd).unwrap(), None).unwrap().v_km_s)
    })
}

fn faults(result: &Value) -> String {
    thrustline::check(&result.to_string()).unwrap().faults.join(" ")
}

fn assert_near(got: f64, want: f64, tolerance: f64) {
    assert!((got - want).abs() < tolerance, "{got} is not {want}");
}

#[test]
fn with_no_spacecraft_the_delta_v_is_that_of_any_impulsive_one() {
    let result = optimal(&to_mars("rendezvous", json!({})));
    let spacecraft = json!({"mass_kg": 50, "propulsion": {"type": "impulsive", "isp_s": 320}});
    let heavy = optimal(&to_mars("rendezvous", json!({"spacecraft": spacecraft})));
    assert_near(result.delta_v_km_s, heavy.delta_v_km_s, 1e-6);
    assert!(!result.has_spacecraft() && json!(result)["mission"].get("spacecraft").is_none());
    let verdict = thrustline::check(&json!(result).to_string()).unwrap();
    assert!(verdict.flies && verdict.final_mass_kg.is_none());
}

#[test]
fn the_least_total_delta_v_leaves_the_first_burn_to_the_launch() {
    let result = optimal(&to_mars("rendezvous", json!({"objective": "min_total_delta_v"})));
    let [leaving, arriving] = lambert_vinfs(&result);
    assert_near(result.total_delta_v_km_s.unwrap(), leaving + arriving, 1e-5);
    assert_near(result.delta_v_km_s, arriving, 1e-5);
    assert_near(result.events[0].c3_km2_s2.unwrap(), leaving * leaving, 1e-4);
    assert_near(result.events[0].delta_v_km_s.unwrap(), leaving, 1e-5);

    let parked = json!({"objective": "min_total_delta_v", "nodes/0/parking_altitude_km": 200});
    let parked = optimal(&to_mars("rendezvous", parked));
    assert_eq!(parked.total_delta_v_km_s, Some(parked.delta_v_km_s));
}

#[test]
fn at_one_isp_the_least_delta_v_of_low_thrust_is_its_greatest_mass() {
    let engine = json!({"type": "constant", "thrust_n": 1.5, "isp_s": 3000});
    let spacecraft = json!({"mass_kg": 1000, "propulsion": engine});
    let [by_mass, by_delta_v] = ["max_final_mass", "min_delta_v"].map(|objective| {
        optimal(&to_mars("rendezvous", json!({"spacecraft": spacecraft, "objective": objective})))
    });
    assert_near(by_delta_v.delta_v_km_s, by_mass.delta_v_km_s, 1e-4);
}

#[test]
fn a_delta_v_budget_lowers_the_least_c3_by_as_much() {
    let budget = json!([{"type": "delta_v", "km_s": {"max": 0.5}}]);
    let result =
        optimal(&to_mars("intercept", json!({"objective": "min_c3", "constraints": budget})));
    assert_near(result.events[0].vinf_km_s, lambert_vinfs(&result)[0] - 0.5, 1e-3);
}

#[test]
fn a_c3_is_named_as_it_was_written() {
    let result = optimal(&to_mars("rendezvous", json!({"nodes/0/c3_km2_s2": {"max": 9}})));
    assert_near(result.events[0].vinf_km_s, 3.0, 1e-9);
    assert_eq!(result.active_limits, ["nodes[0].c3_km2_s2.max"]);
    let mut edited = json!(result);
    edited["mission"]["nodes"][0]["c3_km2_s2"]["max"] = json!(8);
    assert!(faults(&edited).contains("above `nodes[0].c3_km2_s2.max`"), "{}", faults(&edited));
}

#[test]
fn a_launch_window_and_the_legs_days_are_enough() {
    let date = |text: &str| text.parse::<Date>().unwrap();
    let solved = |leg: Leg| {
        let mission = Mission::builder_without_spacecraft()
            .node(Node::launch("Earth").on(date("2020-06-01")..=date("2020-09-01")))
            .leg(leg)
            .node(Node::rendezvous("Mars"))
            .objective(Objective::min_total_delta_v());
        thrustline::solve(&mission.build().unwrap())
    };
    let [bounded, fixed] =
        [Leg::default().days(100.0..=180.0), Leg::default().days(180.0)].map(solved);
    assert_eq!(bounded.active_limits, ["legs[0].days.max"]);
    assert_near(bounded.delta_v_km_s, fixed.delta_v_km_s, 1e-2);
    assert_near(fixed.events[1].jd_tdb - fixed.events[0].jd_tdb, 180.0, 1e-6);

    // Either fixed date fixes the other.
    for open in ["nodes/0/date", "nodes/1/date"] {
        let result = optimal(&to_mars("rendezvous", json!({open: null, "legs/0/days": 190.1})));
        assert_near(result.events[1].jd_tdb - result.events[0].jd_tdb, 190.1, 1e-6);
    }
}

#[test]
fn the_check_counts_the_burns_between_the_nodes() {
    let mut result = json!(optimal(&to_mars("rendezvous", json!({}))));
    assert_eq!(result["legs"][0]["impulses"].as_array().unwrap().len(), 2);
    result["mission"]["legs"][0]["max_burns"] = json!(0);
    assert_eq!(faults(&result), "");
    result["mission"]["nodes"][0]["vinf_km_s"] = json!({"max": 1});
    assert_eq!(
        faults(&result),
        "It makes 1 burn between the nodes, where `legs[0].max_burns` is 0."
    );
    result["mission"]["legs"][0]["max_burns"] = json!(1);
    assert_eq!(faults(&result), "");
    (result["mission"]["legs"][0]["max_burns"], result["mission"]["objective"]) =
        (Value::Null, json!("min_c3"));
    assert!(faults(&result).contains("`legs[0].max_burns` is 0"));
}

/// Flies the two hyperbolas of a flyby of Jupiter out from the periapsis that the result reports.
fn assert_powered_flyby_flies(result: &Solution, node: usize) {
    let event = &result.events[node];
    let (name, mu, radius_km) = ("Jupiter", 126_686_531.9, 71_492.0);
    let body = thrustline::state(name, Date::from_jd_tdb(event.jd_tdb).unwrap(), None).unwrap();
    let [before, after] = [result.legs[node - 1].end, result.legs[node].start]
        .map(|at| Vector3::from(at.v_km_s) - Vector3::from(body.v_km_s));

    let periapsis_km = radius_km + event.altitude_km.unwrap();
    let arriving = (before.norm_squared() + 2.0 * mu / periapsis_km).sqrt();
    let leaving = arriving + event.delta_v_km_s.unwrap().copysign(after.norm() - before.norm());
    let [long_before, long_after] = [(arriving, -1e11), (leaving, 1e11)].map(|(speed, seconds)| {
        Vector3::from(
            propagate(mu, [periapsis_km, 0.0, 0.0], [0.0, speed, 0.0], seconds).unwrap().v,
        )
    });
    assert_near(long_after.norm(), after.norm(), 1e-5);
    assert_near(long_before.angle(&long_after), before.angle(&after), 1e-6);
}

#[test]
fn a_powered_flyby_is_paid_for_and_is_never_worse() {
    let engine = json!({"type": "impulsive", "isp_s": 320});
    let mut mission = json!({
        "spacecraft": {"mass_kg": 1000, "propulsion": engine},
        "nodes": [
            {"type": "launch", "body": "Earth", "date": "1977-09-05", "vinf_km_s": {}},
            {"type": "flyby", "body": "Jupiter", "date": "1979-03-05"},
            {"type": "intercept", "body": "Saturn", "date": "1980-08-01"},
        ],
    });
    let unpowered = optimal(&mission);
    mission["nodes"][1]["powered"] = json!(true);
    let result = optimal(&mission);
    let burn_km_s = result.events[1].delta_v_km_s.unwrap();
    assert!(burn_km_s > 0.1 && result.delta_v_km_s < unpowered.delta_v_km_s - 0.1);
    assert_near(result.final_mass_kg, 1000.0 * (-result.delta_v_km_s / 3.138_128).exp(), 1e-6);
    assert_powered_flyby_flies(&result, 1);

    // With a free date it needs no burn at all.
    mission["nodes"][2]["date"] = json!({"min": "1980-06-01", "max": "1981-06-01"});
    assert!(optimal(&mission).delta_v_km_s < 1e-7);

    let mut unpaid = json!(result);
    unpaid["mission"]["nodes"][1]["powered"] = json!(false);
    assert!(faults(&unpaid).contains("misses Jupiter"), "{}", faults(&unpaid));
}

#[test]
fn what_cannot_be_posed_is_refused_by_its_field() {
    let engine = json!({"type": "constant", "thrust_n": 1, "isp_s": 3000});
    let electric = json!({"mass_kg": 1000, "propulsion": engine});
    for (changes, field) in [
        (json!({"objective": "max_final_mass"}), "objective"),
        (json!({"nodes/1/mass_kg": {"min": 1}}), "nodes[1].mass_kg"),
        (json!({"nodes/1/drop_kg": 1}), "nodes[1].drop_kg"),
        (json!({"constraints": [{"type": "propellant", "kg": 1}]}), "constraints[0].kg"),
        (json!({"objective": "min_c3", "nodes/0/c3_km2_s2": 9}), "objective"),
        (json!({"nodes/0/c3_km2_s2": 9, "nodes/0/vinf_km_s": 3}), "nodes[0].vinf_km_s"),
        (json!({"nodes/0/c3_km2_s2": {"max": -1}}), "nodes[0].c3_km2_s2.max"),
        (json!({"nodes/1/c3_km2_s2": 4}), "nodes[1].c3_km2_s2"),
        (json!({"legs/0/days": {"min": 9, "max": 8}}), "legs[0].days.max"),
        (json!({"nodes/1/powered": true}), "nodes[1].powered"),
        (json!({"legs/0/max_burns": 0.5}), "legs[0].max_burns"),
        (json!({"legs/0/max_burns": 1, "spacecraft": electric}), "legs[0].max_burns"),
    ] {
        let error = Mission::from_json(&to_mars("rendezvous", changes).to_string()).unwrap_err();
        assert_eq!(error.field, field, "{error}");
    }
}
