//! The limits on delta-v and on the Sun-Earth-spacecraft angle.

use nalgebra::Vector3;
use serde_json::{Value, json};
use thrustline::{Date, Mission, Solution, Status};

use crate::common::{edited, optimal, solve};

const G0_KM_S2: f64 = 9.806_65e-3;

fn burns_km_s(result: &Solution, leg: usize) -> f64 {
    result.legs[leg].impulses.iter().map(|burn| Vector3::from(burn.dv_km_s).norm()).sum()
}

#[test]
fn at_one_isp_a_limit_on_delta_v_is_the_limit_on_propellant_that_the_rocket_equation_gives() {
    let engines = [
        (json!({"type": "constant", "thrust_n": 0.5, "isp_s": 3000}), 3000.0, 7.0, Value::Null),
        (json!({"type": "impulsive", "isp_s": 450}), 450.0, 8.5, json!(300)),
    ];
    for (propulsion, isp_s, km_s, parking) in engines {
        let fastest = |constraint: Value| {
            optimal(&edited(
                "earth_mars_2022",
                json!({
                    "spacecraft/propulsion": propulsion,
                    "objective": "min_time",
                    "nodes/0/parking_altitude_km": parking,
                    "nodes/1/date": {"min": "2023-01-01", "max": "2023-07-17"},
                    "constraints": [constraint],
                }),
            ))
        };
        let by_delta_v = fastest(json!({"type": "delta_v", "km_s": {"max": km_s}}));
        let kg = -1000.0 * f64::exp_m1(-km_s / (isp_s * G0_KM_S2));
        let by_mass = fastest(json!({"type": "propellant", "kg": {"max": kg}}));
        assert!((by_delta_v.delta_v_km_s - km_s).abs() < 1e-6, "{}", by_delta_v.delta_v_km_s);
        assert!((by_delta_v.events[1].jd_tdb - by_mass.events[1].jd_tdb).abs() < 0.01);
        assert_eq!(by_delta_v.active_limits, ["constraints[0].km_s.max"]);
    }
}

#[test]
fn it_holds_on_one_leg_of_a_tour_whose_isp_varies() {
    let free = optimal(&edited("mars_ceres_10kw", json!({})));
    for (leg, bound, change) in [(1, "max", -0.05), (0, "min", 0.1)] {
        let km_s = burns_km_s(&free, leg) + change;
        let limit = json!({"type": "delta_v", "from": leg, "to": leg + 1, "km_s": {bound: km_s}});
        let result = solve(&edited("mars_ceres_10kw", json!({"constraints": [limit]})));
        assert!(result.status.flies(), "{:?}", result.message);
        assert!((burns_km_s(&result, leg) - km_s).abs() < 1e-6);
        assert!(result.final_mass_kg < free.final_mass_kg);
    }
}

#[test]
fn no_delta_v_at_all_makes_a_leg_ballistic() {
    let result = solve(&edited(
        "earth_mars_2022",
        json!({
            "nodes/0/vinf_km_s": {"max": 6},
            "nodes/1/type": "intercept",
            "constraints": [{"type": "delta_v", "km_s": 0}],
        }),
    ));
    assert!(result.status.flies() && result.delta_v_km_s < 1e-6, "{:?}", result.message);
}

fn sun_angle_deg(body: &str, jd: f64) -> f64 {
    let place = |name| {
        Vector3::from(thrustline::state(name, Date::from_jd_tdb(jd).unwrap(), None).unwrap().r_km)
    };
    // By the law of cosines, in the triangle of the Sun, Earth and the body.
    let (to_sun, to_body, across) =
        (place("Earth").norm(), (place(body) - place("Earth")).norm(), place(body).norm());
    ((to_sun * to_sun + to_body * to_body - across * across) / (2.0 * to_sun * to_body))
        .acos()
        .to_degrees()
}

#[test]
fn a_least_angle_moves_an_arrival_out_of_solar_conjunction() {
    // Mars was in conjunction on 2023-11-18.
    let arrival = |angle: Value| {
        optimal(&edited(
            "earth_mars_2022",
            json!({
                "objective": "min_time",
            "nodes/1/date": {"min": "2023-11-10", "max": "2024-04-01"},
                "nodes/1/sun_angle_deg": angle,
            }),
        ))
    };
    let (free, clear) = (arrival(Value::Null), arrival(json!({"min": 15})));
    assert!(sun_angle_deg("Mars", free.events[1].jd_tdb) < 10.0);
    assert!((sun_angle_deg("Mars", clear.events[1].jd_tdb) - 15.0).abs() < 1e-5);
    assert!(clear.events[1].jd_tdb > free.events[1].jd_tdb + 50.0);
    assert_eq!(clear.active_limits, ["nodes[1].sun_angle_deg.min"]);
}

#[test]
fn on_a_fixed_date_in_conjunction_the_message_gives_the_angle_about_the_sun_or_a_planet() {
    let about_mars = json!({
        "spacecraft": {"mass_kg": 1000, "propulsion": {"type": "impulsive", "isp_s": 320}},
        "nodes": [
            {"type": "launch", "body": "Phobos", "date": "2023-10-31T12:00"},
            {"type": "rendezvous", "body": "Deimos", "date": "2023-11-01", "sun_angle_deg": {"min": 15}},
        ],
    });
    let about_the_sun = edited(
        "earth_mars_2022",
        json!({"nodes/1/date": "2023-11-01", "nodes/1/sun_angle_deg": {"min": 15}}),
    );
    for mission in [about_the_sun, about_mars] {
        let result = solve(&mission);
        assert_eq!(result.status, Status::Infeasible);
        let message = result.message.unwrap();
        let told: f64 = message
            .split("the Sun of ")
            .nth(1)
            .unwrap()
            .split(' ')
            .next()
            .unwrap()
            .parse()
            .unwrap();
        // Deimos is at most 0.004 degrees from Mars.
        assert!((told - sun_angle_deg("Mars", 2_460_249.5)).abs() < 0.005, "{message}");
    }
}

#[test]
fn each_mistake_names_its_field() {
    for (changes, message) in [
        (
            json!({"nodes/0/sun_angle_deg": {"min": 5}}),
            "nodes[0].sun_angle_deg: has no meaning at Earth, from which it is seen",
        ),
        (
            json!({"nodes/1/sun_angle_deg": {"min": 200}}),
            "nodes[1].sun_angle_deg.min: must be from 0 to 180, not 200",
        ),
        (
            json!({"nodes/1/sun_angle": 5}),
            "nodes[1].sun_angle: unknown key `sun_angle`. Did you mean `sun_angle_deg`?",
        ),
        (json!({"constraints": [{"type": "delta_v"}]}), "constraints[0].km_s: is missing"),
        (
            json!({"constraints": [{"type": "deltav"}]}),
            "constraints[0].type: unknown value `deltav`. Did you mean `delta_v`?",
        ),
        (
            json!({"constraints": [{"type": "delta_v", "km_s": {"max": "a"}}]}),
            "constraints[0].km_s.max: must be a number, not the text `a`",
        ),
        (
            json!({"constraints": [{"type": "delta_v", "kg": 5}]}),
            "constraints[0].kg: does not belong to this type of constraint",
        ),
        (
            json!({"constraints": [{"type": "distance", "km": 5, "au": 5}]}),
            "constraints[0].au: cannot be given together with `km`",
        ),
        (json!({"kg_per_day": 1}), "kg_per_day: belongs to the objective `mass_and_time`"),
    ] {
        let refusal =
            Mission::from_json(&edited("earth_mars_2022", changes).to_string()).unwrap_err();
        assert_eq!(refusal.to_string(), message);
    }
    let twice = r#"{"constraints": [{"type": "delta_v", "km_s": 1, "km_s": 2}]}"#;
    assert_eq!(
        Mission::from_json(twice).unwrap_err().to_string(),
        "constraints[0].km_s: is given twice"
    );
}
