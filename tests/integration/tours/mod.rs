//! Tours from their dates alone: flown missions, GTOP's problems, and what freedom must never cost.

mod cases;

use std::ops::ControlFlow;

use serde_json::{Value, json};
use thrustline::{Mission, Search, Shard, Solution, Status};

use crate::common::{AUGUST_2022, SUN_MU, distance, edited, example, optimal, read_json, solve};

fn reference(name: &str) -> Value {
    read_json(format!("tests/reference/tours/{name}.json"))
}

fn assert_reaches_the_best_known(file: &str) {
    let (known, name) = (&reference("flown")[file], file.trim_end_matches(".json"));
    let result = optimal(&example(&format!("flown/{name}")));
    match known["max_delta_v_km_s"].as_f64() {
        Some(most) => assert!(result.delta_v_km_s <= most, "{name}: {}", result.delta_v_km_s),
        None => {
            assert!(result.final_mass_kg >= known["min_final_mass_kg"].as_f64().unwrap(), "{name}")
        }
    }
}

#[test]
fn every_flown_mission_is_found_from_its_dates() {
    reference("flown")
        .as_object()
        .unwrap()
        .keys()
        .for_each(|file| assert_reaches_the_best_known(file));
}

#[test]
fn leveraging_a_dive_to_the_sun_and_a_spiral_to_mercury_are_found() {
    assert!(optimal(&reference("jupiter_via_earth")).final_mass_kg > 1689.6);
    assert!(optimal(&reference("messenger")).delta_v_km_s < 0.9845);
    assert!(optimal(&reference("mercury_free_dates")).final_mass_kg >= 966.4);
    let dive = solve(&reference("solar_oberth"));
    assert!(dive.status.flies() && dive.delta_v_km_s < 22.3, "{}", dive.delta_v_km_s);
}

/// Parker's 3:2 return sweeps 2.999 turns or 3.001, and its last but one 6.999 or 7.001.
#[test]
fn a_resonant_return_may_state_either_count_beside_it() {
    for counts in [[0, 2, 1, 1, 2, 6, 4], [0, 3, 1, 2, 2, 7, 4]] {
        let legs = counts.map(|count| json!({"revolutions": count}));
        let result = optimal(&edited("flown/parker", json!({"legs": legs})));
        assert!(result.delta_v_km_s <= 0.004, "{counts:?}: {}", result.delta_v_km_s);
    }
}

#[test]
fn a_limit_on_burns_is_kept_and_costs_delta_v() {
    let burns = |result: &Solution| result.legs.iter().map(|leg| leg.impulses.len()).max();
    let free = optimal(&example("flown/europa_clipper"));
    let limited =
        optimal(&edited("flown/europa_clipper", json!({"legs": vec![json!({"max_burns": 1}); 3]})));
    assert_eq!([burns(&free), burns(&limited)], [Some(2), Some(1)]);
    assert!((1.0..1.1).contains(&(limited.delta_v_km_s / free.delta_v_km_s)));
}

#[test]
fn a_leg_with_no_burn_between_its_nodes_is_lamberts_arc() {
    let leg = read_json("tests/reference/legs/earth_mars_2022_350d_1000mN.json");
    let node = |kind, [r, v]: [&str; 2], days: f64| {
        let date = format!("JD {}", AUGUST_2022 + days);
        json!({"type": kind, "date": date, "state": {"r_km": leg[r], "v_km_s": leg[v]}})
    };
    let nodes = [
        node("launch", ["r0_km", "v0_km_s"], 0.0),
        node("rendezvous", ["rf_km", "vf_km_s"], 350.0),
    ];
    let result = optimal(&json!({"nodes": nodes, "legs": [{"max_burns": 0}]}));
    let wanted = leg["reference"]["two_impulse_delta_v_km_s"].as_f64().unwrap();
    assert!((result.delta_v_km_s - wanted).abs() < 1e-4, "{} for {wanted}", result.delta_v_km_s);
}

/// A seeded mission on the dates of its best tour, each moved by up to ten days.
fn on_fixed_dates(seed: u64) -> Option<Value> {
    let (mut mission, mut random) = (cases::mission(seed), fastrand::Rng::with_seed(seed));
    let events = Some(solve(&mission)).filter(|result| result.status.flies())?.events;
    let days = |pair: &[thrustline::Event]| pair[1].jd_tdb - pair[0].jd_tdb;
    events.windows(2).all(|pair| days(pair) > 60.0).then_some(())?;
    for (node, event) in events.iter().enumerate() {
        let jd = (event.jd_tdb + 20.0 * random.f64() - 10.0).round();
        mission["nodes"][node]["date"] = json!(format!("JD {jd}"));
    }
    mission["constraints"] = json!([]);
    // By default the segments follow any stated revolutions, which would change the model.
    mission["legs"] = json!(vec![json!({"segments": 40}); events.len() - 1]);
    Some(mission)
}

/// Returns how many of the seeds made a mission that flies.
fn assert_freedom_never_costs(seeds: impl Iterator<Item = u64>) -> usize {
    let (mut tested, mut worse) = (0, Vec::new());
    for (seed, fixed) in seeds.filter_map(|seed| Some((seed, on_fixed_dates(seed)?))) {
        let result = solve(&fixed);
        if !result.status.flies() {
            continue;
        }
        let (mut wider, mut looser, mut counted) = (fixed.clone(), fixed.clone(), fixed.clone());
        let room = 5.0 + (seed * 7 % 25) as f64;
        for (node, event) in result.events.iter().enumerate() {
            let [min, max] = [-room, room].map(|days| format!("JD {}", event.jd_tdb + days));
            wider["nodes"][node]["date"] = json!({"min": min, "max": max});
            if event.turn_deg.is_some() {
                looser["nodes"][node]["altitude_km"]["min"] = json!(200);
            }
        }
        looser["nodes"][0]["vinf_km_s"]["max"] =
            json!(fixed["nodes"][0]["vinf_km_s"]["max"].as_f64().unwrap() + 0.3);
        for (index, leg) in result.legs.iter().enumerate() {
            counted["legs"][index]["revolutions"] = json!(leg.revolutions);
        }
        for (what, freer) in [("wider", wider), ("looser", looser), ("counted", counted)] {
            let other = solve(&freer);
            let [kg, least_kg] = [other.final_mass_kg, result.final_mass_kg * (1.0 - 1e-4)];
            if !other.status.flies() || kg < least_kg {
                worse.push(format!("{seed}, {what}: {kg} for {least_kg}"));
            }
        }
        tested += 1;
    }
    assert!(worse.is_empty(), "{worse:?}");
    tested
}

#[test]
fn a_wider_window_a_looser_limit_or_the_right_count_is_never_worse() {
    assert!(assert_freedom_never_costs(0..4) >= 2);
}

#[test]
#[ignore = "long"]
fn the_same_holds_for_forty_more_missions() {
    assert!(assert_freedom_never_costs(4..44) >= 25);
}

#[test]
#[ignore = "long"]
fn a_short_search_comes_within_a_hundredth_of_each_gtop_record() {
    for (name, problem) in reference("gtop").as_object().unwrap() {
        let mission = Mission::from_json(&example(&format!("gtop/{name}")).to_string()).unwrap();
        let mut search = Search::new(&mission, 1, Shard::default()).unwrap();
        let [goal, sense] = ["goal", "sense"].map(|key| problem[key].as_f64().unwrap());
        let is_met = |search: &Search| {
            search.finds().first().is_some_and(|best| sense * (best.value - goal) >= 0.0)
        };
        search.run(400, |now| {
            if is_met(now) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        assert!(is_met(&search), "{name}");
        assert_eq!(search.best().unwrap().status, Status::Optimal, "{name}");
    }
}

/// Among moons the check allows only metres, which the rounding of a Julian day could use up.
#[test]
fn a_tour_of_moons_stays_optimal_when_it_is_solved_again() {
    let moon = |kind, body, day: f64| {
        let [min, max] = [day - 0.5, day + 0.5].map(|day| format!("JD {}", 2_463_240.0 + day));
        json!({"type": kind, "body": body, "date": {"min": min, "max": max}})
    };
    let mut nodes = [
        moon("launch", "Ganymede", 0.0),
        moon("flyby", "Europa", 25.0),
        moon("intercept", "Io", 60.0),
    ];
    nodes[0]["vinf_km_s"] = json!({"max": 3});
    let first = optimal(&json!({"nodes": nodes}));
    let again = optimal(&json!(first));
    assert!(again.delta_v_km_s <= first.delta_v_km_s + 1e-5);
    assert!(first.check.miss_km.max(again.check.miss_km) < 5e-4, "{:?}", again.check);
}

#[test]
fn the_least_c3_to_an_orbit_makes_no_burn() {
    let launch = json!({"type": "launch", "body": "Earth", "date": "2030-01-03"});
    let orbit = json!({"type": "orbit", "apoapsis_au": {"min": 2}, "date": "2030-06-01"});
    let result = optimal(&json!({"nodes": [launch, orbit], "objective": "min_c3"}));
    // By vis-viva, from Earth's perihelion.
    let start = result.legs[0].start;
    let (r_km, far_km) = (distance(start.r_km, [0.0; 3]), 2.0 * 149_597_870.7);
    let needed_km_s = (2.0 * SUN_MU * far_km / (r_km * (r_km + far_km))).sqrt();
    assert_eq!(result.delta_v_km_s, 0.0);
    assert!((distance(start.v_km_s, [0.0; 3]) - needed_km_s).abs() < 1e-3);
}
