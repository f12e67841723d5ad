//! One departure and many arrivals: the curves of Schinder's Figures 7 and 8, and the columns of
//! the low-thrust porkchop.

use serde::{Deserialize, Serialize};

use super::setup::ComparedMissions;
use crate::mission::CheckedMission;
use crate::study::column::{Cell, column};
use crate::study::spaced;

/// The halvings that find the least flight time, to a thousandth of a step. Each is a solve.
const HALVINGS: usize = 10;

/// Flights that leave on the mission's date.
#[derive(Debug, Clone, Copy, Deserialize, tsify::Tsify)]
#[serde(deny_unknown_fields)]
pub struct Arrivals {
    /// The first and the last.
    pub jd_tdb: [f64; 2],
    pub count: u16,
}

#[derive(Debug, Clone, Copy, Deserialize, tsify::Tsify)]
#[serde(rename_all = "snake_case")]
pub enum FlightKind {
    TwoImpulses,
    ManyImpulses,
    LowThrust,
}

#[derive(Debug, Serialize, tsify::Tsify)]
pub struct Front {
    /// In order of flight time. Empty places are gaps in the curve.
    #[tsify(type = "(FrontPoint | null)[]")]
    pub points: Vec<Option<FrontPoint>>,
    /// The fastest low-thrust flight, which may be faster than any that was asked for.
    #[tsify(type = "FrontPoint | null")]
    pub fastest: Option<FrontPoint>,
}

#[derive(Debug, Clone, Serialize, tsify::Tsify)]
pub struct FrontPoint {
    pub days: f64,
    pub delta_v_km_s: f64,
    /// By impulses, one for each rocket. By low thrust, one, less any power plant.
    pub mass_kg: Vec<f64>,
}

pub fn front(compared: &ComparedMissions, kind: FlightKind, arrivals: Arrivals) -> Front {
    let (electric, chemical) = (&compared.electric, &compared.chemical);
    let (launch, dates) =
        (electric.nodes[0].date.min, spaced(arrivals.jd_tdb, arrivals.count.into()));
    let cells: Vec<Option<Cell>> = match kind {
        FlightKind::TwoImpulses => dates.iter().map(|&jd| two_impulses(compared, jd)).collect(),
        FlightKind::ManyImpulses => column(chemical, launch, &dates),
        FlightKind::LowThrust => column(electric, launch, &dates),
    };
    let point = |jd: f64, cell: Cell| FrontPoint {
        days: jd - launch,
        delta_v_km_s: cell.delta_v_km_s,
        mass_kg: match kind {
            FlightKind::LowThrust => vec![net_kg(electric, &cell)],
            FlightKind::TwoImpulses | FlightKind::ManyImpulses => {
                compared.masses_kg(cell.delta_v_km_s).into()
            }
        },
    };
    let first =
        cells.iter().position(Option::is_some).filter(|_| matches!(kind, FlightKind::LowThrust));
    let fastest = first.and_then(|row| {
        let (mut failing, mut flying) =
            (dates[..row].last().copied().unwrap_or(launch), (dates[row], cells[row]?));
        for _ in 0..HALVINGS {
            let jd = 0.5 * (failing + flying.0);
            match column(electric, launch, &[jd])[0] {
                Some(cell) => flying = (jd, cell),
                None => failing = jd,
            }
        }
        Some(point(flying.0, flying.1))
    });
    Front {
        points: dates.iter().zip(cells).map(|(&jd, cell)| Some(point(jd, cell?))).collect(),
        fastest,
    }
}

/// For each arrival, what low thrust delivers, and then for each what it gains on the chemical
/// rocket's two impulses. NaN stands for none.
pub fn masses_and_gains(compared: &ComparedMissions, arrivals: Arrivals) -> Vec<f32> {
    let mission = &compared.electric;
    let (launch, dates) =
        (mission.nodes[0].date.min, spaced(arrivals.jd_tdb, arrivals.count.into()));
    let allowed =
        dates.partition_point(|jd| compared.arcs.max_days.is_none_or(|most| jd - launch <= most));
    let mut masses: Vec<Option<f64>> = column(mission, launch, &dates[..allowed])
        .iter()
        .map(|cell| Some(net_kg(mission, cell.as_ref()?)))
        .collect();
    masses.resize(dates.len(), None);
    let gains = masses
        .iter()
        .zip(&dates)
        .map(|(mass, &jd)| Some((*mass)? - two_impulses(compared, jd)?.final_mass_kg));
    masses.iter().copied().chain(gains).map(|kg| kg.map_or(f32::NAN, |kg| kg as f32)).collect()
}

fn two_impulses(compared: &ComparedMissions, arrival_jd: f64) -> Option<Cell> {
    let mission =
        compared.chemical.on_dates([compared.chemical.nodes[0].date.min, arrival_jd]).ok()?;
    compared.two_impulses(&mission).map(|(_, flight)| Cell::of(&flight))
}

fn net_kg(mission: &CheckedMission, cell: &Cell) -> f64 {
    cell.final_mass_kg
        - mission.spacecraft.plant_kg(mission.spacecraft.guessed_sizing()).unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::page::setup::tests::{SCHINDER, compared};

    const LAUNCH: f64 = 2_459_792.5;

    #[test]
    fn the_curves_lie_in_the_order_that_answers_the_papers_puzzle() {
        let (compared, arrivals) = (
            compared(SCHINDER),
            Arrivals { jd_tdb: [150.0, 550.0].map(|days| LAUNCH + days), count: 17 },
        );
        let [two, many, low] =
            [FlightKind::TwoImpulses, FlightKind::ManyImpulses, FlightKind::LowThrust]
                .map(|kind| front(&compared, kind, arrivals));
        let cost = |front: &Front, row: usize| {
            front.points[row].as_ref().map_or(f64::INFINITY, |point| point.delta_v_km_s)
        };
        for row in 0..17 {
            assert!(cost(&many, row) < cost(&two, row).min(cost(&low, row)) + 1e-9, "{row}");
        }
        assert!((6..17).all(|row| cost(&low, row) < cost(&two, row)));
        // The reference has a flight of 250 days, and none of 240.
        assert!((240.0..250.0).contains(&low.fastest.unwrap().days));
    }

    #[test]
    fn the_gain_is_over_the_chemical_rocket_and_obeys_the_limit() {
        let mut compared = compared(SCHINDER);
        compared.arcs.max_days = Some(400.0);
        let values = masses_and_gains(
            &compared,
            Arrivals { jd_tdb: [-50.0, 550.0].map(|days| LAUNCH + days), count: 4 },
        );
        assert_eq!(
            values.iter().map(|kg| kg.is_nan()).collect::<Vec<_>>(),
            [true, true, false, true].repeat(2)
        );
        let chemical =
            two_impulses(&compared, compared.chemical.nodes[1].date.min).unwrap().final_mass_kg;
        assert!(
            (values[2] - 813.44).abs() < 0.01
                && (values[2] - values[6] - chemical as f32).abs() < 1e-3
        );
    }
}
