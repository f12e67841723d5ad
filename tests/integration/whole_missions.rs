//! Missions of several legs: the papers' cases, and each feature against something independent.

use crate::common::{self, distance, edited, example, optimal, places, solve};
use nalgebra::Vector3;
use serde_json::{Value, json};
use thrustline::{Date, Mission, Solution, Status, propagate};

const AU_KM: f64 = 149_597_870.7;

fn body(name: &str, jd: f64) -> thrustline::BodyState {
    thrustline::state(name, Date::from_jd_tdb(jd).unwrap(), None).unwrap()
}

#[test]
fn gallops_cases_reach_their_targets() {
    for (name, paper_kg) in [
        ("mars_intercept_2003", 554.6),
        ("tempel1_2002", 387.4),
        ("mars_ceres_5kw", 414.0),
        ("mars_ceres_10kw", 435.3),
        ("mercury_2007", 371.7),
        ("mars_ceres_free_dates", 438.3),
    ] {
        let result = optimal(&example(name));
        assert!(
            (result.final_mass_kg / paper_kg - 1.0).abs() < 0.0025,
            "{name}: {}",
            result.final_mass_kg
        );
        assert!(!places(&result).is_empty());
    }
}

/// Solves the examples that are of comets, or those that are not, and then each one's result.
/// Returns how many there were.
fn solve_examples_twice(of_comets: bool) -> usize {
    let paths = std::fs::read_dir("examples").unwrap().map(|entry| entry.unwrap().path());
    let is_chosen = |name: &str| name.ends_with(".json") && name.contains("comet") == of_comets;
    let chosen: Vec<_> = paths.filter(|path| is_chosen(&path.to_string_lossy())).collect();
    for path in &chosen {
        let first = solve(&common::read_json(path));
        let again = solve(&json!(first));
        assert!(first.status.flies() && again.status.flies(), "{path:?}");
        assert!(again.final_mass_kg > 0.9999 * first.final_mass_kg, "{path:?}");
        // The comets' optima are so flat that the optimizer may run out of iterations.
        assert!(first.status == Status::Optimal || of_comets, "{path:?}");
    }
    chosen.len()
}

#[test]
fn every_example_flies_and_solves_again_from_its_result() {
    assert!(solve_examples_twice(false) > 10);
}

#[test]
#[ignore = "long"]
fn the_comet_examples_fly_and_solve_again_from_their_results() {
    assert_eq!(solve_examples_twice(true), 2);
}

#[test]
fn a_flyby_is_a_hyperbola_at_the_altitude_that_it_reports() {
    for altitude in [json!({"min": 200}), json!(3000)] {
        let result = optimal(&edited("mars_ceres_10kw", json!({"nodes/1/altitude_km": altitude})));
        let (event, mu) = (&result.events[1], 42_828.373_6);
        let mars = Vector3::from(body("Mars", event.jd_tdb).v_km_s);
        let [before, after] = [result.legs[0].end.v_km_s, result.legs[1].start.v_km_s]
            .map(|v| Vector3::from(v) - mars);
        assert!((event.altitude_km.unwrap() - altitude.as_f64().unwrap_or(200.0)).abs() < 0.01);
        let radius = 3396.19 + event.altitude_km.unwrap();
        let speed = (before.norm_squared() + 2.0 * mu / radius).sqrt();
        let far =
            Vector3::from(propagate(mu, [radius, 0.0, 0.0], [0.0, speed, 0.0], 1e10).unwrap().v);
        assert!(
            (2.0 * far.angle(&Vector3::y()) - before.angle(&after)).abs() < 1e-6
                && (before.norm() - after.norm()).abs() < 1e-7
        );
    }
}

#[test]
fn the_round_trip_keeps_its_stay_coasts_drop_declination_and_launcher() {
    let result = optimal(&example("mars_round_trip"));
    let ([launch, mars, home], [out, back]) = (&result.events[..], &result.legs[..]) else {
        panic!()
    };
    assert!(
        mars.stay_days >= 200.0 - 1e-6
            && home.jd_tdb - launch.jd_tdb < 1200.0 + 1e-6
            && home.vinf_km_s < 4.0 + 1e-7
    );
    assert!((out.end.mass_kg - back.start.mass_kg - 500.0).abs() < 1e-9);
    assert!(distance(back.start.v_km_s, body("Mars", back.start.jd_tdb).v_km_s) < 1e-9);
    let (first, last) = (out.impulses[0], back.impulses[39]);
    assert!((first.jd_tdb - 0.5 * first.days - launch.jd_tdb - 30.0).abs() < 1e-6);
    assert!((home.jd_tdb - last.jd_tdb - 0.5 * last.days - 30.0).abs() < 1e-6);
    // An Atlas V 401 lifts 3034.7 kg to a C3 of 0, and about 62 kg less for each unit more.
    let c3 = launch.vinf_km_s.powi(2);
    assert!(
        (launch.mass_kg - (3034.7 - 64.48 * c3 + 0.35 * c3 * c3)).abs() < 3.0
            && launch.declination_deg.unwrap().abs() < 28.5 + 1e-5
    );
    // NEXT runs on 0.64 to 7.36 kW, and there are two.
    let all = || out.impulses.iter().chain(&back.impulses);
    assert!(all().all(|burn| f64::from(burn.thrusters.unwrap()) * 0.64 <= burn.power_kw.unwrap()));
    assert!(
        all().any(|burn| burn.thrusters == Some(1)) && all().any(|burn| burn.thrusters == Some(2))
    );
}

#[test]
fn the_sail_only_pushes_away_from_the_sun_and_keeps_its_distance() {
    let result = optimal(&edited("mercury_sail", json!({"constraints/0/au/min": 0.306})));
    let radii: Vec<f64> =
        places(&result).iter().map(|(_, r)| Vector3::from(*r).norm() / AU_KM).collect();
    assert!(radii.iter().all(|au| *au > 0.306) && result.final_mass_kg == 400.0);
    for (burn, (_, r)) in
        result.legs[0].impulses.iter().zip(places(&result).into_iter().skip(19).step_by(20))
    {
        let (dv, r) = (Vector3::from(burn.dv_km_s), Vector3::from(r));
        let most = 2.0 * 4.54e-9 * 0.9 * 25_000.0 / 400.0
            * (AU_KM / r.norm()).powi(2)
            * burn.days
            * 86_400.0;
        assert!(
            dv.dot(&r) >= 0.0 && dv.norm() <= 1.0001 * most * dv.angle(&r).cos().powi(2) + 1e-9
        );
    }
}

#[test]
fn the_objectives_agree_with_each_other() {
    let best = optimal(&example("earth_mars_2022"));
    let lightest = optimal(&edited(
        "earth_mars_2022",
        json!({
            "objective": "min_initial_mass", "spacecraft/mass_kg": {"guess": 1100}, "nodes/1/mass_kg": {"min": best.final_mass_kg},
        }),
    ));
    assert!((lightest.events[0].mass_kg - 1000.0).abs() < 1e-3);

    let days = |result: &Solution| result.events[1].jd_tdb - result.events[0].jd_tdb;
    let free = json!({"min": "2023-01-01", "max": "2023-12-01"});
    assert!((240.0..250.0).contains(&days(&optimal(&edited(
        "earth_mars_2022",
        json!({"objective": "min_time", "nodes/1/date": free})
    )))));
    let limit = json!([{"type": "propellant", "kg": {"max": 1000.0 - best.final_mass_kg}}]);
    let thrifty = optimal(&edited(
        "earth_mars_2022",
        json!({"objective": "min_time", "nodes/1/date": free, "constraints": limit}),
    ));
    assert!((days(&thrifty) - 350.0).abs() < 0.01);

    // At the optimum of a trade, a day more is worth just what it costs.
    let traded = optimal(&edited(
        "earth_mars_2022",
        json!({"objective": "mass_and_time", "kg_per_day": 0.5, "nodes/1/date": free}),
    ));
    let mass_at = |offset: f64| {
        optimal(&edited(
            "earth_mars_2022",
            json!({"nodes/1/date": format!("JD {}", traded.events[1].jd_tdb + offset)}),
        ))
        .final_mass_kg
    };
    assert!(((mass_at(2.0) - mass_at(-2.0)) / 4.0 - 0.5).abs() < 0.03);
}

#[test]
fn the_best_power_and_isp_beat_their_neighbours() {
    let sized = |kw: Value, isp: Value| {
        optimal(&edited(
            "earth_mars_2022",
            json!({
                "objective": "max_net_mass", "spacecraft/power_plant_kg_per_kw": 20,
                "spacecraft/power": {"type": "nuclear", "kw": kw}, "spacecraft/propulsion": {"type": "electric", "isp_s": isp},
            }),
        ))
    };
    let best = sized(json!({"min": 2, "max": 50}), json!({"min": 1000, "max": 8000}));
    let (kw, isp) = (best.power_kw.unwrap(), best.isp_s.unwrap());
    assert!((best.final_mass_kg - 20.0 * kw - best.net_mass_kg.unwrap()).abs() < 1e-9);
    for (kw, isp) in [(1.05 * kw, isp), (0.97 * kw, isp), (kw, 1.03 * isp), (kw, 0.95 * isp)] {
        assert!(sized(json!(kw), json!(isp)).net_mass_kg < best.net_mass_kg);
    }
}

#[test]
fn the_impact_score_is_gtoc1s_and_beats_that_of_the_thriftiest_flight() {
    let mut mission = edited(
        "earth_mars_2022",
        json!({"nodes/1": {"type": "intercept", "body": "2001 TW229", "date": "2025-06-01"}, "spacecraft/propulsion/thrust_n": 0.2}),
    );
    let score = |result: &Solution| {
        let rock = Vector3::from(body("2001 TW229", result.events[1].jd_tdb).v_km_s);
        result.final_mass_kg * (rock - Vector3::from(result.legs[0].end.v_km_s)).dot(&rock).abs()
    };
    let thrifty = optimal(&mission);
    mission["objective"] = json!("max_impact");
    let hardest = optimal(&mission);
    assert!(
        (hardest.impact_kg_km2_s2.unwrap() / score(&hardest) - 1.0).abs() < 1e-9
            && score(&hardest) > 1.1 * score(&thrifty)
    );
}

#[test]
fn a_free_point_and_the_match_point_change_nothing() {
    let plain = optimal(&example("earth_mars_2022")).final_mass_kg;
    let mut split = example("earth_mars_2022");
    split["nodes"]
        .as_array_mut()
        .unwrap()
        .insert(1, json!({"type": "point", "date": "2023-01-23"}));
    split["legs"] = json!([{"segments": 25}, {"segments": 25}]);
    let moved =
        [0.0, 1.0].map(|share| edited("earth_mars_2022", json!({"legs/0/match_point": share})));
    for mission in moved.iter().chain([&split]) {
        assert!((optimal(mission).final_mass_kg - plain).abs() < 1e-3);
    }
}

#[test]
fn deep_space_burns_in_a_whole_mission_match_the_primer_vectors_optimum() {
    let plain = optimal(&example("earth_mars_chemical"));
    let general = optimal(&edited(
        "earth_mars_chemical",
        json!({"constraints": [{"type": "flight_time", "days": {"max": 400}}]}),
    ));
    assert!(
        (general.delta_v_km_s - plain.delta_v_km_s).abs() < 1e-5
            && general.legs[0].impulses.len() == 1
    );
}

#[test]
fn a_rocket_of_its_own_captures_into_an_ellipse() {
    let end = json!({"nodes/1/parking_altitude_km": 300, "nodes/1/parking_apoapsis_km": 30_000, "nodes/1/burn_isp_s": 320});
    let result = optimal(&edited("earth_mars_2022", end));
    let (capture, vinf) = (result.capture.unwrap(), result.events[1].vinf_km_s);
    let (mu, low, high) = (42_828.373_6_f64, 3696.19, 33_396.19);
    let burn =
        (vinf * vinf + 2.0 * mu / low).sqrt() - (2.0 * mu * high / (low * (low + high))).sqrt();
    assert!(vinf > 0.1 && (capture.delta_v_km_s - burn).abs() < 1e-6);
    assert!(
        (result.final_mass_kg - result.legs[0].end.mass_kg * (-burn / 3.138_128).exp()).abs()
            < 1e-3
    );
}

#[test]
fn a_dozen_flybys() {
    let moons = ["Ganymede", "Callisto"];
    let flybys = (0..12)
        .map(|k| json!({"type": "flyby", "body": moons[k % 2], "altitude_km": {"min": 100}}));
    let mut tour = example("galilean_tour");
    let ends = [tour["nodes"][0].clone(), json!({"type": "intercept", "body": "Ganymede"})];
    tour["nodes"] =
        std::iter::once(ends[0].clone()).chain(flybys).chain([ends[1].clone()]).collect();
    tour["constraints"][0]["days"]["max"] = json!(400);
    let result = solve(&tour);
    assert!(
        result.status.flies() && result.delta_v_km_s < 1.0,
        "{:?} {}",
        result.message,
        result.delta_v_km_s
    );
    assert!(result.events[1..13].iter().all(|flyby| flyby.altitude_km.unwrap() > 99.99));
}

#[test]
fn every_guess_and_both_solvers_find_the_same_optimum() {
    let small = json!({"legs": [{"segments": 6, "revolutions": 0}, {"segments": 12, "revolutions": 0}], "nodes/1/date": {"min": "2004-01-20", "max": "2004-02-10"}});
    let mut mission = edited("mars_ceres_10kw", small);
    let best = optimal(&mission).final_mass_kg;
    for solver in ["impulsive", "spiral", "sinusoid", "random"]
        .map(|guess| json!({"guess": guess}))
        .into_iter()
        .chain([json!({"method": "slsqp"})])
    {
        mission["solver"] = solver;
        let result = solve(&mission);
        assert!(
            result.status.flies() && (result.final_mass_kg - best).abs() < 0.1,
            "{}: {}",
            mission["solver"],
            result.final_mass_kg
        );
    }
    mission["solver"] = json!({"feasible_only": true});
    assert_eq!(solve(&mission).status, Status::Feasible);
}

#[test]
fn a_result_carries_over_to_other_segments_and_to_the_next_window() {
    let window = |year: u32, month: &str| json!({"min": format!("{year}-{month}-01"), "max": format!("{year}-12-31")});
    let mut saved = json!(optimal(&edited(
        "earth_mars_2022",
        json!({"nodes/0/date": window(2022, "05"), "nodes/1/date": window(2023, "03")})
    )));
    saved["mission"]["legs"][0]["segments"] = json!(80);
    (saved["mission"]["nodes"][0]["date"], saved["mission"]["nodes"][1]["date"]) =
        (window(2024, "05"), window(2025, "03"));
    let (warm, cold) = (optimal(&saved), optimal(&saved["mission"]));
    assert!(warm.final_mass_kg > cold.final_mass_kg - 0.3 && warm.iterations < cold.iterations / 2);
}

#[test]
fn an_impossible_mission_says_which_limit_fails_and_by_how_much() {
    for (name, changes, words) in [
        (
            "earth_mars_2022",
            json!({"constraints": [{"type": "propellant", "kg": {"max": 100}}]}),
            "burns 186.6 kg, which is 86.56 kg above `constraints[0].kg.max`",
        ),
        (
            "earth_mars_2022",
            json!({"constraints": [{"type": "flight_time", "days": {"max": 300}}]}),
            "takes 350 days, which is 50 days above `constraints[0].days.max`",
        ),
        (
            "earth_mars_2022",
            json!({"nodes/1/mass_kg": {"min": 900}}),
            "86.56 kg below `nodes[1].mass_kg.min`",
        ),
        (
            "earth_mars_2022",
            json!({"constraints": [{"type": "distance", "au": {"min": 1.2}}]}),
            "below `constraints[0].au.min`",
        ),
        (
            "earth_mars_2022",
            json!({"spacecraft/launcher": "antares_232", "spacecraft/mass_kg": 1500, "spacecraft/propulsion/thrust_n": 1}),
            "more than `spacecraft.launcher` lifts",
        ),
        ("mars_ceres_5kw", json!({"spacecraft/power/kw_at_1au": 2}), "The closest attempt misses"),
    ] {
        let result = solve(&edited(name, changes));
        assert!(
            result.status == Status::Infeasible && result.message.as_ref().unwrap().contains(words),
            "{:?}",
            result.message
        );
    }
}

#[test]
fn the_race_has_the_papers_tables_and_its_law_for_epsilon() {
    let mission = Mission::from_json(&example("mars_intercept_2003").to_string()).unwrap();
    let race = thrustline::race(&mission, Some(8), |_| {}).unwrap();
    assert_eq!((race.runs.len(), race.epsilons.len()), (32, 6));
    assert!(
        race.runs
            .iter()
            .all(|run| !run.status.flies() || run.final_mass_kg < race.best_mass_kg + 1e-3)
    );
    for run in race
        .runs
        .iter()
        .filter(|run| run.coordinates == "spherical" || run.coordinates == "cartesian")
    {
        assert!(
            run.status.flies()
                && (run.guess == "random_to_feasible"
                    || run.final_mass_kg > race.best_mass_kg - 0.05),
            "{run:?}"
        );
    }
    let count = |coordinates: &str| {
        let run =
            race.runs.iter().find(|run| run.guess == "good" && run.coordinates == coordinates);
        run.unwrap().evaluations_to_converge.unwrap()
    };
    assert!(5 * count("spherical") < count("cartesian"));

    for at in &race.epsilons {
        // Eq. 22 holds the impulses fixed, so the optimizer wins a little of the error back. At the
        // largest epsilon one impulse is smaller than its root, which the paper assumes away.
        let expected = if at.epsilon_km2_s2 < 1e-6 { 0.8..1.0 } else { 1.0..1.5 };
        assert!(expected.contains(&(at.mass_error_kg / at.predicted_error_kg)), "{at:?}");
        // The second flight has no epsilon, and must lose next to nothing.
        let shortfall_kg = race.best_mass_kg - at.run.final_mass_kg;
        assert!(
            at.run.status.flies() && shortfall_kg.abs() < 1e-5 + 0.02 * at.mass_error_kg,
            "{at:?}"
        );
    }
}
