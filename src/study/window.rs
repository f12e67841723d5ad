//! Launch windows: when two planets line up, and the cheapest two-impulse transfer of that time.

use serde::{Deserialize, Serialize};

use super::porkchop::{excess_velocities, spaced};
use crate::bodies::{Ephemeris, OutOfYears, Planet};
use crate::error::{AtField, Error};

/// The flight times that a window covers, in units of Hohmann's.
const FLIGHT_TIMES: [f64; 2] = [0.45, 1.8];
/// How far a window reaches either side of its best date at the inner planet, in synodic periods.
const REACH: f64 = 0.2;

#[derive(Debug, Clone, Deserialize, tsify::Tsify)]
#[serde(deny_unknown_fields)]
pub struct WindowRequest {
    pub from: String,
    pub to: String,
    pub jd_tdb: f64,
    pub which: Which,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize, tsify::Tsify)]
#[serde(rename_all = "snake_case")]
pub enum Which {
    /// The first whose best departure is not before the date.
    Upcoming,
    Nearest,
    /// The first well after the date, and the last well before.
    Next,
    Previous,
}

#[derive(Debug, Clone, Copy, Serialize, tsify::Tsify)]
pub struct LaunchWindow {
    /// The ranges that show the whole window.
    pub depart_jd_tdb: [f64; 2],
    pub arrive_jd_tdb: [f64; 2],
    /// The transfer of least total delta-v, in whole days.
    pub best_jd_tdb: f64,
    pub best_days: f64,
}

pub fn window(request: &WindowRequest) -> Result<LaunchWindow, Error> {
    let planets = [Planet::named(&request.from).at("from")?, Planet::named(&request.to).at("to")?];
    if planets[0] == planets[1] {
        return Err(Error::new("to", "must be a different planet from the one of departure"));
    }
    let [from, to] = planets.map(Planet::mean_orbit);
    let hohmann_days =
        0.5 * from.period_days * (0.5 + 0.5 * to.radius_km / from.radius_km).powf(1.5);
    // In turns: how far the target, on arrival, is from lying opposite the point of departure.
    let jd = request.jd_tdb;
    let lead = (jd + hohmann_days - to.zero_longitude_jd) / to.period_days
        - (jd - from.zero_longitude_jd) / from.period_days
        - 0.5;
    let rate = to.period_days.recip() - from.period_days.recip();
    let (current, synodic_days) = (jd - (lead - lead.round()) / rate, rate.abs().recip());

    let around = |steps: f64| {
        survey(planets, current + steps * synodic_days, synodic_days, hohmann_days).at("date")
    };
    // On eccentric orbits the best date strays far from the mean one, so it is what counts.
    let (direction, least_days) = match request.which {
        Which::Upcoming => (1.0, -1.0),
        Which::Next => (1.0, REACH * synodic_days),
        Which::Previous => (-1.0, REACH * synodic_days),
        Which::Nearest => {
            let three = [around(-1.0)?, around(0.0)?, around(1.0)?];
            let away = |window: &LaunchWindow| (window.best_jd_tdb - jd).abs();
            return Ok(three
                .into_iter()
                .fold(three[0], |a, b| if away(&b) < away(&a) { b } else { a }));
        }
    };
    for steps in [0.0, direction] {
        let found = around(steps)?;
        if direction * (found.best_jd_tdb - jd) > least_days {
            return Ok(found);
        }
    }
    around(2.0 * direction)
}

/// Searches one synodic period on a coarse grid, then on ever finer ones about the best point.
fn survey(
    planets: [Planet; 2],
    centre_jd: f64,
    synodic_days: f64,
    hohmann_days: f64,
) -> Result<LaunchWindow, OutOfYears> {
    let flight_days = FLIGHT_TIMES.map(|share| (share * hohmann_days).round());
    let bounds = [[centre_jd - 0.5 * synodic_days, centre_jd + 0.5 * synodic_days], flight_days];
    let (mut ranges, mut points, mut best) =
        (bounds, 64, (f64::INFINITY, [centre_jd, hohmann_days]));
    for _ in 0..12 {
        for jd in spaced(ranges[0], points).into_iter().map(|jd| (jd - 0.5).round() + 0.5) {
            let origin = planets[0].state(Ephemeris::default(), jd)?;
            for days in spaced(ranges[1], points).into_iter().map(f64::round) {
                let cost = excess_velocities(
                    &origin,
                    &planets[1].state(Ephemeris::default(), jd + days)?,
                    days,
                )
                .map_or(f64::INFINITY, |[leaving, arriving]| leaving.norm() + arriving.norm());
                if cost < best.0 {
                    best = (cost, [jd, days]);
                }
            }
        }
        ranges = [0, 1].map(|axis| {
            let reach =
                (2.0 * (ranges[axis][1] - ranges[axis][0]) / f64::from(points - 1)).max(4.0);
            [
                (best.1[axis] - reach).max(bounds[axis][0]),
                (best.1[axis] + reach).min(bounds[axis][1]),
            ]
        });
        points = 9;
    }
    // The inner planet's date matters far more than the outer one's.
    let ([depart, days], reach) = (best.1, (REACH * synodic_days).round());
    let outward = planets[0].mean_orbit().radius_km < planets[1].mean_orbit().radius_km;
    let [shortest, longest] = [flight_days[0], (1.1 * flight_days[1]).round()];
    let (depart_jd_tdb, arrive_jd_tdb) = if outward {
        (
            [-reach, reach].map(|offset| depart + offset),
            [shortest, longest].map(|flight| depart + flight),
        )
    } else {
        (
            [longest, shortest].map(|flight| depart + days - flight),
            [-reach, reach].map(|offset| depart + days + offset),
        )
    };
    Ok(LaunchWindow { depart_jd_tdb, arrive_jd_tdb, best_jd_tdb: depart, best_days: days })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Date, PorkchopRequest, porkchop};

    fn find(from: &str, to: &str, jd_tdb: f64, which: Which) -> LaunchWindow {
        window(&WindowRequest { from: from.into(), to: to.into(), jd_tdb, which }).unwrap()
    }

    #[test]
    fn finds_the_windows_that_real_missions_took() {
        // Mars Science Laboratory, MAVEN, InSight and Mars 2020.
        let launches = ["2011-11-26", "2013-11-18", "2018-05-05", "2020-07-30"];
        for launch in launches.map(|text| text.parse::<Date>().unwrap().jd_tdb()) {
            let found = find("Earth", "Mars", launch - 400.0, Which::Upcoming);
            assert!((found.best_jd_tdb - launch).abs() < 30.0, "{found:?} for {launch}");
            let next = find("Earth", "Mars", found.best_jd_tdb, Which::Next);
            assert_eq!(
                find("Earth", "Mars", found.best_jd_tdb + 1.0, Which::Upcoming).best_jd_tdb,
                next.best_jd_tdb
            );
            assert_eq!(
                find("Earth", "Mars", next.best_jd_tdb, Which::Previous).best_jd_tdb,
                found.best_jd_tdb
            );
        }
    }

    #[test]
    fn no_day_of_a_mars_window_is_cheaper_than_its_best() {
        for year in 0..8 {
            let found =
                find("Earth", "Mars", 2_461_000.0 + 780.0 * f64::from(year), Which::Upcoming);
            let cost = |depart: [f64; 2], days: [f64; 2]| {
                let mut request = PorkchopRequest::new(
                    "Earth",
                    "Mars",
                    depart.map(|jd| Date::from_jd_tdb(jd).unwrap()),
                    days,
                );
                request.grid = [depart, days].map(|[low, high]| (high - low) as u32 + 1);
                let plot = porkchop(&request).unwrap();
                let cells =
                    plot.c3_km2_s2.concat().into_iter().zip(plot.arrival_vinf_km_s.concat());
                cells
                    .map(|(c3, arrival)| c3.unwrap().sqrt() + arrival.unwrap())
                    .fold(f64::INFINITY, f64::min)
            };
            let (least, best) = (
                cost(found.depart_jd_tdb, [100.0, 450.0]),
                cost([found.best_jd_tdb; 2], [found.best_days; 2]),
            );
            assert!(best < least + 1e-9, "{found:?}: {best} against {least}");
        }
    }

    #[test]
    fn every_pair_of_planets_has_windows_in_order() {
        let names = ["Mercury", "Venus", "Earth", "Mars", "Jupiter", "Saturn", "Uranus", "Neptune"];
        for (from, to) in names
            .iter()
            .flat_map(|from| names.map(|to| (*from, to)))
            .filter(|(from, to)| from != to)
        {
            let now = find(from, to, 2_461_395.5, Which::Upcoming).best_jd_tdb;
            let [before, same, after] = [Which::Previous, Which::Nearest, Which::Next]
                .map(|which| find(from, to, now, which).best_jd_tdb);
            assert!(
                now >= 2_461_395.5 && before < now && same == now && now < after,
                "{from} to {to}"
            );
        }
    }
}
