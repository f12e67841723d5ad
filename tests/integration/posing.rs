//! The ways to pose a mission: with no spacecraft, for the least delta-v or C3, by the legs' durations
//! and burns, with powered flybys, and from or to an orbit.

use nalgebra::Vector3;
use serde_json::{Value, json};
use thrustline::builder::{Condition, Leg, Node, Objective, Quantity};
use thrustline::{Date, Elements, Mission, Solution, Status, propagate};

use crate::common::{SUN_MU, distance, optimal, place};

const AU_KM: f64 = 149_597_870.7;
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

    let open = solved(Leg::default().days(Quantity::free().starting_at(200.0)));
    assert!(open.total_delta_v_km_s < bounded.total_delta_v_km_s && open.status.flies());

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

/// From a circle in the ecliptic at 1 au.
fn from_a_circle(to: Value, days: Value) -> Value {
    let from = json!({"type": "orbit", "date": "2030-01-01", "a_au": 1, "e": 0, "i_deg": 0});
    let mut mission = json!({"nodes": [from, to], "legs": [{"days": days}]});
    mission["nodes"][1]["type"] = json!("orbit");
    mission
}

/// The speed at one apsis of an orbit about the Sun, both in au.
fn apsis_km_s(here: f64, other: f64) -> f64 {
    (2.0 * SUN_MU / AU_KM * other / (here * (here + other))).sqrt()
}

fn last_orbit(result: &Solution) -> Elements {
    let end = result.legs.last().unwrap().end;
    Elements::from_state(SUN_MU, end.r_km, end.v_km_s).unwrap()
}

#[test]
fn between_two_orbits_the_textbook_transfers_are_found() {
    let [circle, far] = [1.0, 1.524].map(|au| apsis_km_s(au, au));
    let hohmann = apsis_km_s(1.0, 1.524) - circle + far - apsis_km_s(1.524, 1.0);
    for (to, want) in [
        (json!({"a_au": 1.524, "e": 0, "i_deg": 0}), hohmann),
        (json!({"periapsis_km": {"min": 1.524 * AU_KM}}), hohmann),
        (json!({"distance_au": 1.524}), apsis_km_s(1.0, 1.524) - circle),
        (json!({"a_au": 1, "e": 0, "i_deg": 2}), 2.0 * circle * 1f64.to_radians().sin()),
        (json!({"e": {"min": 1}}), (2f64.sqrt() - 1.0) * circle),
    ] {
        let result = optimal(&from_a_circle(to, json!({"min": 100, "max": 400})));
        assert_near(result.delta_v_km_s, want, 1e-3);
        assert_eq!(faults(&json!(result)), "");
    }
}

#[test]
fn about_a_planet_the_inclination_is_to_its_equator_even_if_retrograde() {
    let circle = |km: f64| {
        Node::orbit()
            .with(Condition::a_km(km))
            .with(Condition::e(0.0))
            .with(Condition::i_deg(180.0))
    };
    let mission = Mission::builder_without_spacecraft()
        .central_body("Mars")
        .node(circle(5000.0).on("2030-01-01".parse::<Date>().unwrap()))
        .leg(Leg::default().days(0.4))
        .node(circle(20_000.0));
    let result = thrustline::solve(&mission.build().unwrap());
    assert_eq!(result.status, Status::Optimal);
    let (near, far) = ((42_828.37_f64 / 5000.0).sqrt(), (42_828.37_f64 / 20_000.0).sqrt());
    assert_near(
        result.delta_v_km_s,
        near * (1.6f64.sqrt() - 1.0) + far * (1.0 - 0.4f64.sqrt()),
        1e-5,
    );
    // The pole of Mars is at a declination of 52.89 degrees.
    let end = result.legs[0].end;
    let pole = Vector3::from(end.r_km).cross(&Vector3::from(end.v_km_s)).normalize();
    assert_near(-pole.z.asin().to_degrees(), 52.89, 0.01);
}

/// Bryson and Ho's classic transfer from the orbit of Earth to that of Mars takes 193 days.
#[test]
fn low_thrust_reaches_a_circle_in_brysons_time() {
    let to = json!({"a_au": 1.524, "e": 0, "i_deg": 0});
    let mut mission = from_a_circle(to, json!({"min": 100, "max": 900}));
    let engine = json!({"type": "constant", "thrust_n": 3.78, "isp_s": 5690});
    (mission["spacecraft"], mission["objective"]) =
        (json!({"mass_kg": 4536, "propulsion": engine}), json!("min_time"));
    let result = optimal(&mission);
    assert_near(result.events[1].jd_tdb - result.events[0].jd_tdb, 193.0, 0.5);
    assert!(last_orbit(&result).e < 1e-8);
}

#[test]
fn ulysses_leaves_jupiter_for_the_poles_of_the_sun() {
    let result = optimal(&json!({"nodes": [
        {"type": "launch", "body": "Earth", "date": "1990-10-06T11:47Z", "c3_km2_s2": {"max": 135}},
        {"type": "flyby", "body": "Jupiter", "date": "1992-02-08T12:02Z"},
        {"type": "orbit", "date": "1995-03-12", "i_deg": 79.1, "periapsis_au": 1.34},
    ]}));
    assert!(result.delta_v_km_s < 1e-6, "{}", result.delta_v_km_s);
    let orbit = last_orbit(&result);
    assert_near(orbit.inclination.to_degrees(), 79.1, 1e-6);
    assert_near(orbit.p / (1.0 + orbit.e) / AU_KM, 1.34, 1e-8);
}

#[test]
fn a_solar_probe_presses_on_its_periapsis_and_the_check_names_each_key() {
    let result = optimal(&from_a_circle(json!({"periapsis_au": {"max": 0.3}}), json!(100)));
    assert_near(result.delta_v_km_s, apsis_km_s(1.0, 1.0) - apsis_km_s(1.0, 0.3), 1e-5);
    assert!(result.active_limits.contains(&"nodes[1].periapsis_au.max".into()));
    for key in ["a_au", "e", "i_deg", "periapsis_au", "apoapsis_km", "distance_au"] {
        let mut edited = json!(result);
        let least = if key.ends_with("km") { 2.0 * AU_KM } else { 2.0 };
        edited["mission"]["nodes"][1] = json!({"type": "orbit", key: {"min": least}});
        assert!(faults(&edited).contains(&format!("below `nodes[1].{key}.min`")), "{key}");
    }
}

#[test]
fn sagas_reaches_fifty_au_in_no_more_than_its_record() {
    let days =
        |min: f64, max: f64, guess: f64| json!({"days": {"min": min, "max": max, "guess": guess}});
    let result = optimal(&json!({
        "objective": "min_time",
        "nodes": [
            {"type": "launch", "body": "Earth", "date": "2019-03-22", "vinf_km_s": {"max": 5.345}},
            {"type": "flyby", "body": "Earth", "altitude_km": {"min": 319}},
            {"type": "flyby", "body": "Jupiter", "altitude_km": {"min": 500_444}},
            {"type": "orbit", "distance_au": 50},
        ],
        "legs": [days(50.0, 2000.0, 789.0), days(300.0, 2000.0, 484.0), days(1e3, 2e4, 5400.0)],
        "constraints": [{"type": "delta_v", "km_s": {"max": 1.437}}],
    }));
    assert_near(Vector3::from(result.legs[2].end.r_km).norm() / AU_KM, 50.0, 1e-6);
    assert!(result.events[3].jd_tdb - result.events[0].jd_tdb < 18.188 * 365.25);
}

#[test]
fn an_orbit_that_cannot_be_is_refused_by_its_field() {
    for (to, key) in [
        (json!({}), "type"),
        (json!({"body": "Mars", "e": 0}), "body"),
        (json!({"a_au": 1, "a_km": 2e8}), "a_au"),
        (json!({"a_km": 500}), "a_km"),
        (json!({"a_au": 1, "e": 1.5}), "a_au"),
        (json!({"periapsis_au": 2, "apoapsis_au": 1}), "apoapsis_au"),
        (json!({"a_au": 1, "e": 0, "distance_au": 2}), "distance_au"),
        (json!({"e": 0, "vinf_km_s": 1}), "vinf_km_s"),
    ] {
        let error = Mission::from_json(&from_a_circle(to, json!(100)).to_string()).unwrap_err();
        assert_eq!(error.field, format!("nodes[1].{key}"), "{error}");
    }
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
