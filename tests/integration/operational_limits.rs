//! Limits on distance and on entry, each measured again from the result alone.

use crate::common::{self, distance, edited, example, optimal, solve};
use nalgebra::Vector3;
use serde_json::{Value, json};
use thrustline::{Date, Solution, Status, state};

const AU_KM: f64 = 149_597_870.7;
const EARTH_MU: f64 = 398_600.435_507;

fn place(body: &str, jd: f64) -> thrustline::BodyState {
    state(body, Date::from_jd_tdb(jd).unwrap(), None).unwrap()
}

/// The least and the greatest distance from a body, or from the Sun.
fn range_au(result: &Solution, body: Option<&str>) -> [f64; 2] {
    let apart = |(jd, r): (f64, [f64; 3])| {
        distance(r, body.map_or([0.0; 3], |body| place(body, jd).r_km)) / AU_KM
    };
    common::places(result)
        .into_iter()
        .map(apart)
        .fold([99.0, 0.0], |[least, most], au| [au.min(least), au.max(most)])
}

#[test]
fn a_distance_from_any_body_holds_between_the_segments_and_costs_mass() {
    let dive = json!({"nodes/0/date": "2022-03-01", "nodes/1/date": "2023-04-15", "spacecraft/propulsion/thrust_n": 1, "legs/0/segments": 20});
    let mut mission = edited("earth_mars_2022", dive);
    let free = optimal(&mission);
    for (body, side, factor) in
        [(None, 0, 1.02), (Some("Venus"), 1, 0.995), (Some("Mercury"), 0, 1.05)]
    {
        let (limit, key) = (factor * range_au(&free, body)[side], ["min", "max"][side]);
        mission["constraints"] =
            json!([{"type": "distance", "body": body.unwrap_or("Sun"), "au": {key: limit}}]);
        for method in
            ["conic_sqp", "slsqp"].into_iter().take(if body == Some("Mercury") { 2 } else { 1 })
        {
            mission["solver"] = json!({"method": method});
            let held = solve(&mission);
            assert!(held.status.flies(), "{body:?} {method} {:?}", held.message);
            let spare = (range_au(&held, body)[side] / limit - 1.0) * [1.0, -1.0][side];
            assert!(
                (0.0..3e-4).contains(&spare) && held.final_mass_kg < free.final_mass_kg - 0.01,
                "{body:?}: {spare}"
            );
            assert_eq!(held.active_limits, [format!("constraints[0].au.{key}")]);
        }
    }
}

#[test]
fn a_stay_moves_to_dates_that_keep_the_distance() {
    // Unlimited, the stays take in Bennu's aphelion and perihelion, and a conjunction of Mars.
    for (name, body, key, limit) in [
        ("bennu_return", "Sun", "max", 1.34),
        ("bennu_return", "Sun", "min", 0.92),
        ("mars_round_trip", "Earth", "max", 2.53),
    ] {
        let changes =
            json!({"nodes/1/stay_days/min": 200, "legs/0/segments": 16, "legs/1/segments": 16});
        let mut mission = edited(name, changes);
        let limits = mission["constraints"].as_array_mut().unwrap();
        limits.push(json!({"type": "distance", "body": body, "au": {key: limit}}));
        let result = solve(&mission);
        assert!(result.status.flies(), "{name} {key}: {:?}", result.message);
        let (arrives, leaves) = (result.legs[0].end.jd_tdb, result.legs[1].start.jd_tdb);
        assert!(leaves - arrives > 200.0 - 1e-6);
        for jd in (0..=400).map(|step| arrives + (leaves - arrives) * f64::from(step) / 400.0) {
            let other = if body == "Sun" { [0.0; 3] } else { place(body, jd).r_km };
            let host = place(mission["nodes"][1]["body"].as_str().unwrap(), jd).r_km;
            let au = distance(host, other) / AU_KM;
            assert!((au < limit) == (key == "max"), "{name} {key}: {au} au on {jd}");
        }
    }
}

#[test]
fn a_stay_too_long_to_keep_the_distance_says_so() {
    let mut result = json!(optimal(&example("bennu_return")));
    let limits = result["mission"]["constraints"].as_array_mut().unwrap();
    limits.push(json!({"type": "distance", "au": {"max": 1.35}}));
    // Bennu's aphelion is at 1.356 au, and the stay is too long to miss it.
    result["mission"]["nodes"][1]["stay_days"]["min"] = json!(440);
    assert!(solve(&result).message.unwrap().contains("above `constraints[1].au.max`"));
}

#[test]
fn the_comet_is_reached_outside_nine_tenths_of_an_au() {
    let result = solve(&edited("comet_45p_thermal", json!({"legs/0/segments": 80})));
    assert!(
        result.status.flies() && result.final_mass_kg > 307.0 && range_au(&result, None)[0] > 0.9
    );
}

fn homecoming(entry: Value) -> Value {
    let mut node = json!({"type": "entry", "body": "Earth", "date": {"min": "2025-01-01", "max": "2025-10-01"}, "altitude_km": 125, "flight_path_angle_deg": -8.2, "latitude_deg": 40});
    node.as_object_mut().unwrap().extend(entry.as_object().unwrap().clone());
    edited(
        "earth_mars_2022",
        json!({"nodes/0/body": "Mars", "nodes/0/date": "2024-07-01", "nodes/1": node, "legs/0/segments": 16}),
    )
}

/// Classical Runge-Kutta steps back from the entry, far out along the hyperbola.
fn asymptote(mut r: Vector3<f64>, mut v: Vector3<f64>) -> Vector3<f64> {
    let pull = |r: Vector3<f64>| -EARTH_MU * r / r.norm().powi(3);
    for _ in 0..5000 {
        let h = -0.005 * r.norm() / v.norm();
        let (first, second) = (pull(r), pull(r + 0.5 * h * v));
        let third = pull(r + 0.5 * h * v + 0.25 * h * h * first);
        let fourth = pull(r + h * v + 0.5 * h * h * second);
        (r, v) = (
            r + h * v + h * h / 6.0 * (first + second + third),
            v + h / 6.0 * (first + 2.0 * (second + third) + fourth),
        );
    }
    v
}

#[test]
fn an_entry_flown_backward_is_the_arrival_and_meets_each_bound() {
    let free = optimal(&homecoming(json!({})));
    let was = free.events[1].entry.unwrap();
    for (key, bound) in [
        ("direction", json!("retrograde")),
        ("relative_speed_km_s", json!({"max": was.relative_speed_km_s - 0.15})),
        ("azimuth_deg", json!({"min": was.azimuth_deg - 60.0, "max": was.azimuth_deg - 30.0})),
        ("solar_phase_deg", json!({"min": was.solar_phase_deg + 10.0, "max": 180})),
        ("longitude_deg", json!(-113.5)),
        ("latitude_deg", json!(-89)),
    ] {
        let result = optimal(&homecoming(json!({key: bound})));
        let (at, jd) = (result.events[1].entry.unwrap(), result.events[1].jd_tdb);
        let (r, v, earth) = (Vector3::from(at.r_km), Vector3::from(at.v_km_s), place("Earth", jd));
        assert!(
            (asymptote(r, v) + Vector3::from(earth.v_km_s)
                - Vector3::from(result.legs[0].end.v_km_s))
            .norm()
                < 1e-6
        );
        assert!(
            (r.norm() - 6503.1366).abs() < 1e-6 && (r.angle(&v).to_degrees() - 98.2).abs() < 1e-9
        );

        // The pole and the meridian of J2000, which are within 0.2 and 0.4 degrees of the IAU's of the day.
        let north = Vector3::new(0.0, 0.397_777, 0.917_482);
        let (east, turned) = (
            north.cross(&r).normalize(),
            360.0 * (0.779_057_273 + 1.002_737_811_911 * (jd - 2_451_545.0)),
        );
        let measured = match key {
            "direction" => {
                assert!(v.dot(&east) < 0.0 && at.relative_speed_km_s > v.norm());
                continue;
            }
            "relative_speed_km_s" => (v - 7.292_115e-5 * north.cross(&r)).norm(),
            "azimuth_deg" => v
                .dot(&east)
                .atan2(v.dot(&r.normalize().cross(&east)))
                .to_degrees()
                .rem_euclid(360.0),
            "solar_phase_deg" => r.angle(&-Vector3::from(earth.r_km)).to_degrees(),
            "longitude_deg" => {
                (r.dot(&north.cross(&Vector3::x())).atan2(r.x).to_degrees() - turned + 180.0)
                    .rem_euclid(360.0)
                    - 180.0
            }
            _ => 90.0 - r.angle(&north).to_degrees(),
        };
        let wanted = bound
            .as_f64()
            .or(bound[if key == "solar_phase_deg" { "min" } else { "max" }].as_f64())
            .unwrap();
        assert!((json!(at)[key].as_f64().unwrap() - wanted).abs() < 1e-4, "{key}: {at:?}");
        assert!(
            (measured - wanted).abs() < if key.ends_with("deg") { 0.6 } else { 2e-3 },
            "{key}: {measured}"
        );
        assert!(
            (key == "latitude_deg" || result.final_mass_kg < free.final_mass_kg + 1e-3)
                && (!bound.is_object() || result.active_limits.concat().contains(key))
        );
    }
}

#[test]
fn a_steep_entry_turns_the_asymptote_until_its_latitude_is_in_reach() {
    let entry = |latitude: Value| {
        optimal(&homecoming(json!({"flight_path_angle_deg": -80, "latitude_deg": latitude})))
    };
    let (anywhere, polar) = (entry(json!({})), entry(json!(70)));
    assert!(
        (polar.events[1].entry.unwrap().latitude_deg - 70.0).abs() < 1e-6
            && polar.final_mass_kg < anywhere.final_mass_kg - 1.0
    );
}

#[test]
fn an_entry_slower_than_the_escape_speed_says_by_how_much() {
    let result = solve(&homecoming(json!({"relative_speed_km_s": {"max": 9}})));
    assert!(
        result.status == Status::Infeasible
            && result.message.unwrap().contains("km/s above `nodes[1].relative_speed_km_s.max`")
    );
}

#[test]
fn a_landing_on_a_moon_sees_the_sun_where_it_is() {
    let mut tour = example("galilean_tour");
    tour["nodes"] = json!([tour["nodes"][0], {"type": "entry", "body": "Ganymede", "flight_path_angle_deg": -30, "solar_phase_deg": {"max": 30}}]);
    tour["constraints"][0]["days"]["max"] = json!(20);
    let result = solve(&tour);
    let (at, jupiter) = (
        result.events[1].entry.unwrap(),
        Vector3::from(place("Jupiter", result.events[1].jd_tdb).r_km),
    );
    let to_sun = nalgebra::Rotation3::from_euler_angles(0.409_092_8, 0.0, 0.0) * -jupiter;
    assert!(result.status.flies() && at.solar_phase_deg < 30.001, "{:?}", result.message);
    assert!((Vector3::from(at.r_km).angle(&to_sun).to_degrees() - at.solar_phase_deg).abs() < 0.1);
}
