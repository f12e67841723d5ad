//! What happens along a flight, one line for each thing.

use super::Flight;
use super::csv::{self, Cell};
use crate::trajectory::{Arc, flown_arcs};

/// Those from `delta_v_km_s` on are empty where they do not apply.
const HEADINGS: [&str; 12] = [
    "event",
    "body",
    "date",
    "jd_tdb",
    "days",
    "mass_kg",
    "delta_v_km_s",
    "vinf_km_s",
    "declination_deg",
    "turn_deg",
    "altitude_km",
    "stay_days",
];

pub fn write(flight: &Flight) -> String {
    let (first_jd, mut rows) = (flight.span_jd()[0], Vec::new());
    let mut add = |event: &str, body: &str, jd: f64, mass_kg: f64, rest: &[Option<f64>]| {
        let numbers =
            [jd, jd - first_jd, mass_kg].map(Some).into_iter().chain(rest.iter().copied());
        let cells = [Cell::Text(event.into()), Cell::Text(body.into()), Cell::date(jd)].into_iter();
        rows.push(
            cells.chain(numbers.chain([None; 6]).map(Cell::Number)).take(HEADINGS.len()).collect(),
        );
    };
    match flight {
        Flight::Spiral(transfer, result) => {
            for (event, at) in [("start", result.start), ("end", result.end)] {
                add(event, transfer.environment.centre.name, at.jd_tdb, at.mass_kg, &[]);
            }
        }
        Flight::Mission(mission, result) => {
            for (index, (at, node)) in result.events.iter().zip(&mission.file.nodes).enumerate() {
                let passages = [at.capture, at.escape]
                    .into_iter()
                    .flatten()
                    .map(|passage| passage.delta_v_km_s);
                let altitude_km = at.altitude_km.or(at.entry.map(|entry| entry.altitude_km));
                let rest = [
                    passages.chain(at.turn_deg.and(at.delta_v_km_s)).reduce(|a, b| a + b),
                    Some(at.vinf_km_s),
                    at.declination_deg,
                    at.turn_deg,
                    altitude_km,
                    Some(at.stay_days),
                ];
                add(
                    &format!("{:?}", node.kind).to_lowercase(),
                    at.body.as_deref().unwrap_or(""),
                    at.jd_tdb,
                    at.mass_kg,
                    &rest,
                );
                let arcs = result
                    .legs
                    .get(index)
                    .map(|leg| flown_arcs(leg, mission.checked.centre.mu_km3_s2));
                for flown in arcs.iter().flatten() {
                    if let Arc::Impulse(burn) = flown.arc {
                        add("burn", "", burn.jd_tdb, flown.masses_kg[1], &[Some(burn.dv.norm())]);
                    }
                }
            }
        }
    }
    csv::write(&HEADINGS, rows)
}
