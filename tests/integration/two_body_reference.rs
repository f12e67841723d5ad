//! Kepler, Lambert, the planets and the porkchop against `tests/reference/`.

use crate::common::{self, Row, relative_error, rows};
use thrustline::{Date, Ephemeris, LambertRequest, PorkchopRequest};

/// Every row meets its own tolerance, and the median row is good to a few roundings.
fn assert_all_within_tolerance(rows: &[Row], error: impl Fn(&Row) -> f64) {
    let mut errors: Vec<f64> = rows.iter().map(error).collect();
    for (index, (row, error)) in rows.iter().zip(&errors).enumerate() {
        let tolerance = (100.0 * row.number("sensitivity")).max(1e-11);
        assert!(*error <= tolerance, "row {index} ({}): {error:e}", row.text("category"));
    }
    errors.sort_by(f64::total_cmp);
    println!("median {:e}, worst {:e}", errors[errors.len() / 2], errors[errors.len() - 1]);
    assert!(errors[errors.len() / 2] < 1e-14);
}

#[test]
fn kepler() {
    let rows = rows("kepler.csv");
    assert_eq!(rows.len(), 98);
    assert_all_within_tolerance(&rows, |row| {
        let end = thrustline::propagate(
            row.number("mu"),
            row.vector("r*"),
            row.vector("v*"),
            row.number("dt"),
        )
        .unwrap();
        relative_error(end.r, row.vector("r*_end")).max(relative_error(end.v, row.vector("v*_end")))
    });
}

#[test]
fn lambert() {
    let rows = rows("lambert.csv");
    assert_eq!(rows.len(), 152);
    assert_all_within_tolerance(&rows, |row| {
        let mut request = LambertRequest::new(
            row.number("mu"),
            row.vector("r1*"),
            row.vector("r2*"),
            row.number("tof"),
        );
        request.retrograde = row.text("direction") == "retrograde";
        request.max_revolutions = row.number("revolutions") as u32;
        let arcs = thrustline::lambert(&request).unwrap().solutions;
        let mut wanted = arcs.iter().filter(|arc| arc.revolutions == request.max_revolutions);
        let arc = wanted.find(|arc| serde_json::json!(arc.branch) == row.text("branch")).unwrap();
        relative_error(arc.v1, row.vector("v1*")).max(relative_error(arc.v2, row.vector("v2*")))
    });
}

#[test]
fn porkchop_cells_alone_and_inside_a_grid() {
    let rows = rows("porkchop_earth_mars.csv");
    assert_eq!(rows.len(), 40);
    for row in rows {
        let jd = row.text("departure_date").parse::<Date>().unwrap().jd_tdb();
        for (reach, side) in [(0.0, 1), (15.25, 41)] {
            let depart = [jd - reach, jd + reach].map(|jd| Date::from_jd_tdb(jd).unwrap());
            let days = [-reach, reach].map(|offset| row.number("tof_days") + offset);
            let mut request = PorkchopRequest::new("earth", "MARS", depart, days);
            (request.grid, request.ephemeris) = ([side; 2], Some(Ephemeris::Approx));
            let (plot, middle) = (thrustline::porkchop(&request).unwrap(), side as usize / 2);
            for (table, column) in
                [(&plot.c3_km2_s2, "c3_km2_s2"), (&plot.arrival_vinf_km_s, "arrival_vinf_km_s")]
            {
                let error = table[middle][middle].unwrap() / row.number(column) - 1.0;
                assert!(error.abs() < 1e-10, "{} {column}: {error:e}", row.text("departure_date"));
            }
        }
    }
}

#[test]
fn the_planets_follow_de440_to_half_a_percent() {
    let mut rows = rows("de440_planets.csv");
    // The table of 1800 to 2050. The one for other years is coarser.
    rows.retain(|row| row.number("jd_tdb") < 2_470_172.5);
    assert!(rows.len() >= 36);
    for row in rows {
        let date = Date::from_jd_tdb(row.number("jd_tdb")).unwrap();
        let state = thrustline::state(row.text("body"), date, Some(Ephemeris::Approx)).unwrap();
        let inner = ["Mercury", "Venus", "Earth", "Mars"].contains(&row.text("body"));
        let error = relative_error(state.r_km, row.vector("*_km"))
            .max(relative_error(state.v_km_s, row.vector("v*_km_s")));
        assert!(
            error < if inner { 1e-3 } else { 5e-3 },
            "{} on {date}: {error:e}",
            row.text("body")
        );
    }
}

#[test]
fn the_planets_have_no_place_outside_their_years() {
    let error = thrustline::state("Mars", "3001-01-01".parse().unwrap(), None).unwrap_err();
    assert_eq!(error.field, "date");
    assert!(error.message.contains("3000 BC to AD 3000"), "{error}");
}

#[test]
fn the_fit_follows_de440_and_its_velocity_is_the_rate_of_its_position() {
    let at =
        |body: &str, jd| thrustline::state(body, Date::from_jd_tdb(jd).unwrap(), None).unwrap();
    for row in rows("de440_planets.csv") {
        let (body, jd) = (row.text("body"), row.number("jd_tdb"));
        let (got, want) = (at(body, jd), row.vector("*_km"));
        let miss = common::distance(got.r_km, want);
        assert!(
            if matches!(body, "Earth" | "Mars") {
                miss < 1500.0
            } else {
                relative_error(got.r_km, want) < 2e-5
            },
            "{body} {jd}"
        );
        assert!(common::distance(got.v_km_s, row.vector("v*_km_s")) < 2e-3, "{body} {jd}");
        let [before, after] = [-1.0, 1.0].map(|side| at(body, jd + side / 1024.0).r_km);
        let rate = [0, 1, 2].map(|axis| (after[axis] - before[axis]) * 512.0 / 86_400.0);
        assert!(common::distance(got.v_km_s, rate) < 1e-6, "{body} {jd}");
    }
}
