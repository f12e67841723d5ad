//! A CCSDS Orbit Ephemeris Message (502.0-B-2).
//!
//! Each coast is a segment of its own. No reader interpolates across the end of a segment, so the
//! impulses stay sharp.

use std::fmt::Write;

use super::Flight;
use crate::astro::frames::ecliptic_to_icrf;
use crate::astro::time::Date;
use crate::astro::{DAY_S, State};
use crate::bodies::{Row, SUN, row, state_of};
use crate::error::Error;
use crate::mission::{CheckedMission, Solution};
use crate::study::sample;
use crate::trajectory::{flown_arcs, smooth_pieces};

/// Of the Lagrange interpolation that a reader is told to use. A higher one needs fewer states, and
/// more of them in the shortest segment.
const DEGREE: usize = 7;
/// The angle between states, in radians. Interpolation is then good to about 1e-10 of the radius.
const STEP: f64 = 0.03;
/// Bounds the size of the file, at about 250 MB.
const MOST_ROWS: f64 = 2e6;
/// A coast of less than this many days, a hundredth of a second, is left out.
const SHORTEST: f64 = 1e-7;

pub fn write(flight: &Flight) -> Result<String, Error> {
    let segments = match flight {
        Flight::Mission(mission, result) => coasts(&mission.checked, result),
        Flight::Spiral(transfer, result) => vec![
            sample::of_spiral(transfer, result, None)
                .iter()
                .map(|at| row(at.jd, at.state))
                .collect(),
        ],
    };
    let letters = flight
        .name()
        .chars()
        .take(200)
        .map(|letter| if letter.is_ascii_graphic() && letter != '=' { letter } else { ' ' });
    let name = letters.collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ");
    let (name, centre) = (if name.is_empty() { "Spacecraft" } else { &name }, flight.centre());
    let epoch =
        |jd| Date::from_jd_tdb(jd).map(Date::to_microseconds).map_err(|error| error.inside("legs"));
    let today = epoch(crate::clock::today_jd())?;
    let mut text =
        format!("CCSDS_OEM_VERS = 2.0\nCREATION_DATE = {today:.19}\nORIGINATOR = Thrustline\n");
    for rows in &segments {
        let _ = write!(
            text,
            "\nMETA_START\nOBJECT_NAME = {name}\nOBJECT_ID = UNKNOWN\nCENTER_NAME = {}\nREF_FRAME = ICRF\n\
             TIME_SYSTEM = TDB\nSTART_TIME = {}\nSTOP_TIME = {}\nINTERPOLATION = LAGRANGE\n\
             INTERPOLATION_DEGREE = {}\nMETA_STOP\n\n",
            centre.name.to_uppercase(),
            epoch(rows[0][0])?,
            epoch(rows[rows.len() - 1][0])?,
            DEGREE.min(rows.len() - 1),
        );
        for row in rows {
            let State { r, v } = state_of(row);
            let [r, v] =
                [r, v].map(|vector| if centre == SUN { ecliptic_to_icrf(&vector) } else { vector });
            let _ = writeln!(
                text,
                "{} {:.6} {:.6} {:.6} {:.12} {:.12} {:.12}",
                epoch(row[0])?,
                r.x,
                r.y,
                r.z,
                v.x,
                v.y,
                v.z
            );
        }
    }
    Ok(text)
}

fn coasts(mission: &CheckedMission, result: &Solution) -> Vec<Vec<Row>> {
    let (mu, mut segments, mut now) =
        (mission.centre.mu_km3_s2, Vec::new(), result.legs[0].start.jd_tdb);
    let least_days = result.flight_days() / MOST_ROWS;
    let mut add = |[from, to]: [f64; 2], state: &dyn Fn(f64) -> State| {
        let (mut rows, mut jd) = (Vec::new(), from);
        while jd < to && to - from > SHORTEST {
            let here = state(jd);
            rows.push(row(jd, here));
            let turn = here.r.norm() / here.v.norm().max((mu / here.r.norm()).sqrt()) / DAY_S;
            let step = (STEP * turn).max(least_days).min((to - from) / (DEGREE + 1) as f64);
            // What is left is shared out evenly, so that the last step is no sliver.
            let steps = ((to - jd) / step - 0.01).ceil();
            jd = if steps > 1.0 { jd + (to - jd) / steps } else { to };
        }
        if !rows.is_empty() {
            rows.push(row(to, state(to)));
            segments.push(rows);
        }
    };
    for (node, leg) in mission.nodes.iter().zip(&result.legs) {
        add([now, leg.start.jd_tdb], &|jd| {
            node.state(mission.ephemeris, jd).unwrap_or(leg.start.state())
        });
        for piece in smooth_pieces(&flown_arcs(leg, mu)) {
            add(piece.dates, &|jd| piece.state_at(jd));
        }
        now = leg.end.jd_tdb;
    }
    segments
}
