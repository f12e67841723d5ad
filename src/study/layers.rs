//! The porkchop as the page draws it: one quantity over departure and arrival dates.

use serde::Deserialize;

use super::porkchop::{check_grid, excess_velocities, spaced};
use crate::astro::State;
use crate::bodies::{Ephemeris, Planet};
use crate::error::{AtField, Error};

#[derive(Debug, Clone, Deserialize, tsify::Tsify)]
#[serde(deny_unknown_fields)]
pub struct LayerRequest {
    pub from: String,
    pub to: String,
    pub depart_jd_tdb: [f64; 2],
    pub arrive_jd_tdb: [f64; 2],
    /// How many departures, and how many arrivals.
    pub grid: [u32; 2],
    pub layer: Layer,
}

#[derive(Debug, Clone, Copy, Deserialize, tsify::Tsify)]
#[serde(rename_all = "snake_case")]
pub enum Layer {
    /// The sum of the two V-infinities.
    Total,
    C3,
    Arrival,
}

/// A row of departures for each arrival, with infinity where there is no arc.
pub fn layer(request: &LayerRequest) -> Result<Vec<f32>, Error> {
    check_grid(request.grid)?;
    let places = |field, name: &str, dates, count| -> Result<Vec<(f64, State)>, Error> {
        let planet = Planet::named(name).at(field)?;
        let place = |jd| Ok((jd, planet.state(Ephemeris::default(), jd).at("date")?));
        spaced(dates, count).into_iter().map(place).collect()
    };
    let origins = places("from", &request.from, request.depart_jd_tdb, request.grid[0])?;
    let targets = places("to", &request.to, request.arrive_jd_tdb, request.grid[1])?;
    let cell = |(depart, origin): &(f64, State), (arrive, target): &(f64, State)| {
        let [leaving, arriving] =
            excess_velocities(origin, target, Some(arrive - depart).filter(|days| *days > 0.0)?)?;
        Some(match request.layer {
            Layer::Total => leaving.norm() + arriving.norm(),
            Layer::C3 => leaving.norm_squared(),
            Layer::Arrival => arriving.norm(),
        })
    };
    let cells =
        targets.iter().flat_map(|target| origins.iter().map(move |origin| cell(origin, target)));
    Ok(cells.map(|value| value.map_or(f32::INFINITY, |value| value as f32)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_layer_holds_the_reference_value_and_nothing_arrives_before_it_leaves() {
        // The first row of tests/reference/porkchop_earth_mars.csv.
        let (c3, arrival) = (37.822_548_f32, 5.211_603);
        for (layer, expected) in
            [(Layer::C3, c3), (Layer::Arrival, arrival), (Layer::Total, c3.sqrt() + arrival)]
        {
            let (depart_jd_tdb, arrive_jd_tdb) =
                ([2_459_792.5, 2_459_992.5], [2_459_892.5, 2_459_992.5]);
            let request = LayerRequest {
                from: "Earth".into(),
                to: "Mars".into(),
                depart_jd_tdb,
                arrive_jd_tdb,
                grid: [2, 2],
                layer,
            };
            let cells = super::layer(&request).unwrap();
            assert!(
                (cells[2] / expected - 1.0).abs() < 1e-6
                    && cells[1].is_infinite()
                    && cells[3].is_infinite()
            );
        }
    }
}
