//! Each answer as a few lines for a person to read.

use thrustline::{BodyState, Branch, Date, LambertArcs, Porkchop, Solution, StateVector};

fn table<L: AsRef<str>>(rows: impl IntoIterator<Item = (L, String)>) -> String {
    let lines: Vec<String> =
        rows.into_iter().map(|(label, text)| format!("{:<20}{text}", label.as_ref())).collect();
    lines.join("\n")
}

fn date(jd: f64) -> String {
    Date::from_jd_tdb(jd).map_or_else(|_| format!("JD {jd}"), |date| date.to_string())
}

/// Twelve significant digits of the largest component.
fn vector(components: [f64; 3]) -> String {
    let largest = components.iter().fold(0.0, |largest: f64, x| largest.max(x.abs()));
    let decimals = if largest > 0.0 { (11.0 - largest.log10().floor()) as usize } else { 0 };
    components.map(|x| format!("{:.decimals$}", x + 0.0)).join(", ")
}

pub fn solution(result: &Solution) -> String {
    let mut rows = vec![("Status", format!("{:?}", result.status).to_lowercase())];
    if result.status.flies() {
        rows.push(("Final mass", format!("{:.2} kg", result.final_mass_kg)));
        rows.push(("Delta-v", format!("{:.3} km/s", result.delta_v_km_s)));
        for leg in &result.legs {
            let (from, to) = (leg.start.jd_tdb, leg.end.jd_tdb);
            let duty = leg.impulses.iter().map(|impulse| impulse.throttle).sum::<f64>()
                / leg.impulses.len() as f64;
            rows.push(("Flight", format!("{} to {}, {:.1} days", date(from), date(to), to - from)));
            rows.push((
                "Engine on",
                format!("{:.0}% of the time, in {} segments", 100.0 * duty, leg.impulses.len()),
            ));
            rows.push(("Full revolutions", leg.revolutions.to_string()));
        }
        let (metres, mm_s) = (1e3 * result.check.miss_km, 1e6 * result.check.miss_km_s);
        rows.push(("Flown again", format!("arrives within {metres:.3} m and {mm_s:.3} mm/s")));
    }
    rows.push((
        "Solved in",
        format!("{:.1} ms, {} iterations", 1e3 * result.solve_seconds, result.iterations),
    ));
    [Some(table(rows)), result.message.clone()]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join("\n\n")
}

pub fn porkchop(plot: &Porkchop) -> String {
    type Cost = fn(f64, f64) -> f64;
    let costs: [(&str, Cost); 3] = [
        ("Least delta-v", |c3, arrival| c3.sqrt() + arrival),
        ("Least C3", |c3, _| c3),
        ("Slowest arrival", |_, arrival| arrival),
    ];
    let (departures, flights) = (plot.depart_jd_tdb.len(), plot.flight_days.len());
    let best = costs.into_iter().filter_map(|(label, cost)| {
        let cells = (0..departures).flat_map(|i| (0..flights).map(move |j| (i, j)));
        let cells = cells.filter_map(|(i, j)| {
            Some((i, j, plot.c3_km2_s2[i][j]?, plot.arrival_vinf_km_s[i][j]?))
        });
        let (i, j, c3, arrival) = cells.min_by(|a, b| cost(a.2, a.3).total_cmp(&cost(b.2, b.3)))?;
        let (day, days) = (date((plot.depart_jd_tdb[i] - 0.5).floor() + 0.5), plot.flight_days[j]);
        Some((
            label,
            format!("{day:<12}{days:>8.1}{c3:>14.2}{arrival:>14.3}{:>14.3}", c3.sqrt() + arrival),
        ))
    });
    let heading = (
        "",
        format!(
            "{:<12}{:>8}{:>14}{:>14}{:>14}",
            "departure", "days", "C3 km2/s2", "arrival km/s", "total km/s"
        ),
    );
    let rows = table(std::iter::once(heading).chain(best));
    format!(
        "{rows}\n\n{departures} x {flights} cells in {:.1} ms. Add --json for all of them.",
        1e3 * plot.seconds
    )
}

pub fn arcs(arcs: &LambertArcs) -> String {
    let described = arcs.solutions.iter().map(|arc| {
        let branch = match arc.branch {
            Branch::Single => "",
            Branch::ShortPeriod => ", short period",
            Branch::LongPeriod => ", long period",
        };
        table([
            ("Full revolutions", format!("{}{branch}", arc.revolutions)),
            ("v1", vector(arc.v1)),
            ("v2", vector(arc.v2)),
        ])
    });
    described.collect::<Vec<_>>().join("\n\n")
}

pub fn state_vector(state: &StateVector) -> String {
    table([("r", vector(state.r)), ("v", vector(state.v))])
}

pub fn body_state(state: &BodyState) -> String {
    table([
        ("Date", format!("{} TDB, JD {}", date(state.jd_tdb), state.jd_tdb)),
        ("Position", format!("{} km", vector(state.r_km))),
        ("Velocity", format!("{} km/s", vector(state.v_km_s))),
    ])
}
