//! The porkchop's arcs, and its grid of optimized transfers.

use crate::common::{self, example, solve};
use serde_json::json;
use thrustline::{Date, Mission, Porkchop, PorkchopRequest, Way, porkchop};

fn request(to: &str, depart: [&str; 2], days: [f64; 2], grid: [u32; 2]) -> PorkchopRequest {
    let mut request =
        PorkchopRequest::new("Earth", to, depart.map(|text| text.parse::<Date>().unwrap()), days);
    (request.grid, request.details) = (grid, true);
    request
}

fn total(plot: &Porkchop, i: usize, j: usize) -> Option<f64> {
    Some(plot.c3_km2_s2[i][j]?.sqrt() + plot.arrival_vinf_km_s[i][j]?)
}

#[test]
fn no_optimized_cell_is_missing_or_worse_than_a_cold_solve() {
    for (to, depart, days, thrust_n) in [
        ("Mars", ["2022-03-01", "2022-12-31"], [100.0, 600.0], 0.5),
        ("Venus", ["2028-01-01", "2029-06-30"], [60.0, 600.0], 0.8),
        ("Eros", ["2028-01-01", "2030-06-30"], [150.0, 900.0], 0.5),
    ] {
        let mut mission = example("earth_mars_2022");
        mission["spacecraft"]["propulsion"]["thrust_n"] = json!(thrust_n);
        mission["legs"] = json!([{"segments": 30, "revolutions": 0}]);
        let mut request = request(to, depart, days, [7, 60]);
        request.spacecraft = Some(Mission::from_json(&mission.to_string()).unwrap());
        let plot = porkchop(&request).unwrap();
        (mission["legs"], mission["nodes"][1]["body"]) = (json!([{"segments": 30}]), json!(to));
        let mut flown = 0;
        for (jd, column) in plot.depart_jd_tdb.iter().zip(&plot.final_mass_kg) {
            for (days, cell) in plot.flight_days.iter().zip(column) {
                mission["nodes"][0]["date"] = json!(format!("JD {jd}"));
                mission["nodes"][1]["date"] = json!(format!("JD {}", jd + days));
                let cold = solve(&mission);
                flown += usize::from(cold.status.flies());
                assert!(
                    !cold.status.flies() || cell.unwrap_or(0.0) > 0.999 * cold.final_mass_kg,
                    "{to} {jd} {days}"
                );
            }
        }
        assert!((150..400).contains(&flown) && plot.final_mass_kg[3][0].is_none(), "{to}: {flown}");
    }
}

#[test]
fn the_two_ways_share_the_plot_between_them_and_revolutions_only_help() {
    let mut asked = request("Mars", ["2022-01-01", "2023-12-31"], [100.0, 1200.0], [20, 30]);
    let [either, short, long] = [Way::Either, Way::Short, Way::Long].map(|way| {
        asked.way = way;
        porkchop(&asked).unwrap()
    });
    (asked.way, asked.max_revolutions) = (Way::Either, 2);
    let laps = porkchop(&asked).unwrap();
    for (i, j) in (0..20).flat_map(|i| (0..30).map(move |j| (i, j))) {
        let kind = either.arc_type[i][j].unwrap();
        let (kept, dropped) = if kind == 1 { (&short, &long) } else { (&long, &short) };
        assert!(total(kept, i, j) == total(&either, i, j) && total(dropped, i, j).is_none());
        assert_eq!(laps.arc_type[i][j].unwrap() > 2, total(&laps, i, j) < total(&either, i, j));
    }
    assert!(laps.arc_type.concat().contains(&Some(3)) && laps.arc_type.concat().contains(&Some(4)));
}

#[test]
fn the_declination_is_that_of_the_lambert_arc_above_earths_equator() {
    let plot = porkchop(&request("Mars", ["2022-08-01"; 2], [200.0; 2], [1, 1])).unwrap();
    let [earth, mars] = [("Earth", "2022-08-01"), ("Mars", "2023-02-17")]
        .map(|(body, date)| thrustline::state(body, date.parse().unwrap(), None).unwrap());
    let arc =
        thrustline::LambertRequest::new(common::SUN_MU, earth.r_km, mars.r_km, 200.0 * 86_400.0);
    let v1 = thrustline::lambert(&arc).unwrap().solutions[0].v1;
    let (sin, cos) = 23.439_291_f64.to_radians().sin_cos();
    let north = (v1[1] - earth.v_km_s[1]) * sin + (v1[2] - earth.v_km_s[2]) * cos;
    let want = (north / common::distance(v1, earth.v_km_s)).asin().to_degrees();
    assert!((plot.declination_deg[0][0].unwrap() - want).abs() < 1e-5);
    assert_eq!(plot.arc_type[0][0], Some(1));
}

#[test]
fn bodies_about_different_centres_are_refused() {
    let refusal = porkchop(&request("Io", ["2022-08-01"; 2], [200.0; 2], [1, 1])).unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "to: Io orbits Jupiter and Earth orbits the Sun. Choose two bodies that orbit the same centre"
    );
}
