//! Launch windows: when two bodies line up, and the cheapest two-impulse transfer of that time.

use serde::{Deserialize, Serialize};

use super::compare::ArcFacts;
use super::setup::{Route, RouteRequest};
use crate::bodies::{Centre, SUN};
use crate::error::Error;
use crate::study::spaced;

/// The flight times that a window covers, in units of Hohmann's.
const FLIGHT_TIMES: [f64; 2] = [0.45, 1.8];
/// How far a window reaches either side of its best date at the inner body, in cycles.
const REACH: f64 = 0.2;
/// A cycle is a synodic period, but at most this many of the inner body's orbits. Between orbits
/// that are alike, the good dates come from their shapes and not from lining up.
const LONGEST_CYCLE: f64 = 3.0;
const LIST_DAYS: f64 = 20.0 * 365.25;
/// Moons have thousands of windows in that time, and all alike.
const LONGEST_LIST: usize = 70;

#[derive(Debug, Clone, Deserialize, tsify::Tsify)]
#[serde(deny_unknown_fields)]
pub struct WindowRequest {
    pub route: RouteRequest,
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
    /// The transfer of least total delta-v, in whole ticks.
    pub best_jd_tdb: f64,
    pub best_days: f64,
    /// Its delta-v and its arc, unless no arc is allowed.
    #[tsify(type = "[number, ArcFacts] | null")]
    pub best: Option<(f64, ArcFacts)>,
}

/// The step to which the page rounds its dates: a day about the Sun, and a minute about a planet.
pub fn tick_days(centre: &Centre) -> f64 {
    if *centre == SUN { 1.0 } else { 1.0 / 1440.0 }
}

pub fn window(request: &WindowRequest) -> Result<LaunchWindow, Error> {
    find(&request.route.checked()?, request.jd_tdb, request.which)
}

/// The windows of twenty years from the request's, as far as the ephemeris goes.
pub fn windows(request: &WindowRequest) -> Result<Vec<LaunchWindow>, Error> {
    let route = request.route.checked()?;
    let first = find(&route, request.jd_tdb, request.which)?;
    let all =
        std::iter::successors(Some(first), |last| find(&route, last.best_jd_tdb, Which::Next).ok());
    let is_due = |found: &LaunchWindow| found.best_jd_tdb < request.jd_tdb + LIST_DAYS;
    Ok(std::iter::once(first).chain(all.skip(1).take_while(is_due)).take(LONGEST_LIST).collect())
}

/// How the chances to go come round.
struct Rhythm {
    /// The middle of the cycle nearest to a date.
    middle_jd: f64,
    cycle_days: f64,
    hohmann_days: f64,
    is_outward: bool,
}

impl Rhythm {
    fn near(route: &Route, jd: f64) -> Self {
        let [from, to] = route.bodies.each_ref().map(|body| body.mean_orbit(jd));
        let hohmann_days =
            0.5 * from.period_days * (0.5 + 0.5 * to.radius_km / from.radius_km).powf(1.5);
        // In turns: how far the target, on arrival, is from lying opposite the point of departure.
        let lead = (jd + hohmann_days - to.zero_longitude_jd) / to.period_days
            - (jd - from.zero_longitude_jd) / from.period_days
            - 0.5;
        let rate = to.period_days.recip() - from.period_days.recip();
        let longest = LONGEST_CYCLE * from.period_days.min(to.period_days);
        let (middle_jd, cycle_days) = if rate.abs() * longest > 1.0 {
            (jd - (lead - lead.round()) / rate, rate.abs().recip())
        } else {
            (
                jd - (jd - from.zero_longitude_jd + 0.5 * longest).rem_euclid(longest)
                    + 0.5 * longest,
                longest,
            )
        };
        Self { middle_jd, cycle_days, hohmann_days, is_outward: from.radius_km < to.radius_km }
    }
}

fn find(route: &Route, jd: f64, which: Which) -> Result<LaunchWindow, Error> {
    let rhythm = Rhythm::near(route, jd);
    let around = |steps: f64| search(route, &rhythm, rhythm.middle_jd + steps * rhythm.cycle_days);
    // On eccentric orbits the best date strays far from the mean one, so it is what counts.
    let (direction, least_days) = match which {
        Which::Upcoming => (1.0, -tick_days(&route.bodies[0].centre)),
        Which::Next => (1.0, REACH * rhythm.cycle_days),
        Which::Previous => (-1.0, REACH * rhythm.cycle_days),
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

/// Searches one cycle on a coarse grid, then on ever finer ones about the best point.
fn search(route: &Route, rhythm: &Rhythm, middle_jd: f64) -> Result<LaunchWindow, Error> {
    let tick = tick_days(&route.bodies[0].centre);
    let mission = |days: f64| (days / tick).round() * tick;
    let laps = 2.0 * f64::from(route.arcs.max_revolutions);
    let longest = ((FLIGHT_TIMES[1] + laps) * rhythm.hohmann_days)
        .min(route.arcs.max_days.unwrap_or(f64::INFINITY));
    let flight_days = [(FLIGHT_TIMES[0] * rhythm.hohmann_days).min(0.4 * longest), longest]
        .map(|days| mission(days).max(tick));
    let bounds = [[-0.5, 0.5].map(|share| middle_jd + share * rhythm.cycle_days), flight_days];
    let (mut ranges, mut points) = (bounds, 64);
    let (mut dates, mut best) = ([mission(middle_jd - 0.5) + 0.5, flight_days[1]], None);
    for _ in 0..12 {
        for jd in spaced(ranges[0], points).into_iter().map(|jd| mission(jd - 0.5) + 0.5) {
            let origin = route.place(0, jd)?;
            for days in spaced(ranges[1], points).into_iter().map(mission) {
                let Some(arc) = route.arc([&origin, &route.place(1, jd + days)?], days) else {
                    continue;
                };
                let cost = route.delta_v_km_s(&arc);
                if cost < best.map_or(f64::INFINITY, |(least, _)| least) {
                    (dates, best) = ([jd, days], Some((cost, arc)));
                }
            }
        }
        ranges = [0, 1].map(|axis| {
            let reach =
                (2.0 * (ranges[axis][1] - ranges[axis][0]) / f64::from(points - 1)).max(4.0 * tick);
            [(dates[axis] - reach).max(bounds[axis][0]), (dates[axis] + reach).min(bounds[axis][1])]
        });
        points = 9;
    }
    // The inner body's date matters far more than the outer one's.
    let ([depart, days], reach) = (dates, mission(REACH * rhythm.cycle_days).max(tick));
    let [shortest, longest] =
        [flight_days[0], mission(1.1 * flight_days[1]).max(flight_days[0] + tick)];
    let (depart_jd_tdb, arrive_jd_tdb) = if rhythm.is_outward {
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
    let best = best.map(|(cost, arc)| (cost, ArcFacts::of(&arc, &route.bodies[0].pole())));
    Ok(LaunchWindow { depart_jd_tdb, arrive_jd_tdb, best_jd_tdb: depart, best_days: days, best })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::page::setup::tests::route;
    use crate::{Date, PorkchopRequest, porkchop};

    fn find(from: &str, to: &str, jd_tdb: f64, which: Which) -> LaunchWindow {
        window(&WindowRequest { route: route(from, to), jd_tdb, which }).unwrap()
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
    fn twenty_years_hold_nine_or_ten_mars_windows_and_each_obeys_the_limits() {
        let mut route = route("Earth", "Mars");
        (route.arcs.way, route.arcs.max_days) = (crate::Way::Short, Some(180.0));
        let list =
            windows(&WindowRequest { route, jd_tdb: 2_461_395.5, which: Which::Upcoming }).unwrap();
        assert!((9..=10).contains(&list.len()));
        assert!(
            list.iter().all(|found| found.best_days <= 180.0 && found.best.unwrap().1.kind == 1)
        );
        assert!(
            list.windows(2)
                .all(|pair| (pair[1].best_jd_tdb - pair[0].best_jd_tdb - 780.0).abs() < 70.0)
        );
    }

    #[test]
    fn between_moons_the_best_transfer_is_nearly_hohmanns() {
        // From 421,800 km to 1,070,400 km about Jupiter: 3.42 and 2.70 km/s in 2.08 days.
        let found = find("Io", "Ganymede", 2_461_395.5, Which::Upcoming);
        assert!(
            (found.best.unwrap().0 - 6.12).abs() < 0.08 && (found.best_days - 2.08).abs() < 0.2,
            "{found:?}"
        );
    }

    #[test]
    #[ignore = "long"]
    fn every_small_body_has_a_list_in_order() {
        for body in crate::bodies().iter().filter(|body| body.central_body == "Sun").skip(9) {
            for route in [route("Earth", &body.name), route(&body.name, "Earth")] {
                let list =
                    windows(&WindowRequest { route, jd_tdb: 2_461_395.5, which: Which::Upcoming })
                        .unwrap();
                assert!(
                    list.len() > 5 && list.is_sorted_by(|a, b| a.best_jd_tdb < b.best_jd_tdb),
                    "{}",
                    body.name
                );
            }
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
