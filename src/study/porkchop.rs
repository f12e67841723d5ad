//! The porkchop plot: the cost of a two-impulse transfer over departure dates and flight times.

use serde::{Deserialize, Serialize};

use crate::astro::lambert::{Direction, Transfer};
use crate::astro::time::Date;
use crate::astro::{DAY_S, State, Vec3};
use crate::bodies::{Ephemeris, Planet, SUN_MU_KM3_S2, Track};
use crate::clock::timed;
use crate::error::{AtField, Error, brief, within};
use crate::mission::limits;

/// The planets and the dates of a porkchop plot. Each range includes both its ends.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PorkchopRequest {
    /// The planet of departure.
    pub from: String,
    /// The planet of arrival.
    pub to: String,
    /// The first and the last departure.
    #[cfg_attr(feature = "wasm", tsify(type = "[string, string]"))]
    pub depart: [Date; 2],
    /// The shortest and the longest flight.
    pub days: [f64; 2],
    /// How many departures, and how many flight times. The default is 60 of each.
    #[serde(default = "default_grid")]
    pub grid: [u32; 2],
    /// Left out, the best there is.
    #[serde(default)]
    pub ephemeris: Option<Ephemeris>,
}

fn default_grid() -> [u32; 2] {
    [60; 2]
}

impl PorkchopRequest {
    /// Asks for the default grid.
    pub fn new(from: &str, to: &str, depart: [Date; 2], days: [f64; 2]) -> Self {
        Self {
            from: from.into(),
            to: to.into(),
            depart,
            days,
            grid: default_grid(),
            ephemeris: None,
        }
    }
}

/// Prograde arcs with no complete revolution. The tables are indexed by departure, then flight
/// time, and a cell is empty where no arc is defined.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Porkchop {
    /// The departures, as Julian days in TDB.
    pub depart_jd_tdb: Vec<f64>,
    /// The flight times.
    pub flight_days: Vec<f64>,
    /// The square of the V-infinity at departure.
    #[cfg_attr(feature = "wasm", tsify(type = "(number | null)[][]"))]
    pub c3_km2_s2: Vec<Vec<Option<f64>>>,
    /// The V-infinity at arrival.
    #[cfg_attr(feature = "wasm", tsify(type = "(number | null)[][]"))]
    pub arrival_vinf_km_s: Vec<Vec<Option<f64>>>,
    /// The time that the grid took.
    pub seconds: f64,
}

/// Solves Lambert's problem between two planets at every point of a grid.
///
/// # Errors
/// On an unknown planet, a range that runs backward, or a date outside the ephemeris's years.
pub fn porkchop(request: &PorkchopRequest) -> Result<Porkchop, Error> {
    let (grid, seconds) = timed(|| fill(request));
    Ok(Porkchop { seconds, ..grid? })
}

fn fill(request: &PorkchopRequest) -> Result<Porkchop, Error> {
    let (from, to) =
        (Planet::named(&request.from).at("from")?, Planet::named(&request.to).at("to")?);
    let ephemeris = request.ephemeris.unwrap_or_default();
    let ([first, last], [shortest, longest]) = (request.depart, request.days);
    if last < first {
        return Err(Error::new("depart", format!("ends on {last}, before it starts on {first}")));
    }
    if within("days", longest, limits::FLIGHT_DAYS)?
        < within("days", shortest, limits::FLIGHT_DAYS)?
    {
        return Err(Error::new(
            "days",
            format!("runs backward, from {} to {}", brief(shortest), brief(longest)),
        ));
    }
    check_grid(request.grid)?;
    let arrivals = [first.jd_tdb() + shortest, last.jd_tdb() + longest];
    let depart_jd_tdb = spaced(request.depart.map(Date::jd_tdb), request.grid[0]);
    let flight_days = spaced(request.days, request.grid[1]);
    let origins: Result<Vec<State>, _> =
        depart_jd_tdb.iter().map(|&jd| from.state(ephemeris, jd)).collect();
    let origins = origins.at("depart")?;
    let target =
        Track::new(to, ephemeris, arrivals, depart_jd_tdb.len() * flight_days.len()).at("days")?;

    let (mut c3_km2_s2, mut arrival_vinf_km_s) = (Vec::new(), Vec::new());
    for (origin, jd) in origins.iter().zip(&depart_jd_tdb) {
        let (mut c3, mut arrival) =
            (Vec::with_capacity(flight_days.len()), Vec::with_capacity(flight_days.len()));
        for days in &flight_days {
            let cell = excess_velocities(origin, &target.state(jd + days).at("days")?, *days);
            c3.push(cell.map(|[leaving, _]| leaving.norm_squared()));
            arrival.push(cell.map(|[_, arriving]| arriving.norm()));
        }
        c3_km2_s2.push(c3);
        arrival_vinf_km_s.push(arrival);
    }
    Ok(Porkchop { depart_jd_tdb, flight_days, c3_km2_s2, arrival_vinf_km_s, seconds: 0.0 })
}

pub fn check_grid(sides: [u32; 2]) -> Result<(), Error> {
    sides
        .into_iter()
        .try_for_each(|side| within("grid", side.into(), [1.0, limits::GRID_SIDE.into()]).map(drop))
}

/// The V-infinity vectors at both ends of the plain arc about the Sun between two bodies.
#[inline]
pub fn excess_velocities(from: &State, to: &State, days: f64) -> Option<[Vec3; 2]> {
    let ends = Transfer::new(SUN_MU_KM3_S2, &from.r, &to.r, Direction::Prograde)
        .ok()?
        .direct(days * DAY_S);
    Some([ends.v1 - from.v, ends.v2 - to.v])
}

/// `count` evenly spaced values, from the first to the last.
pub fn spaced([first, last]: [f64; 2], count: u32) -> Vec<f64> {
    (0..count)
        .map(|index| first + (last - first) * f64::from(index) / f64::from(count - 1).max(1.0))
        .collect()
}
