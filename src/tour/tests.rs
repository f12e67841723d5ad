use fastrand::Rng;
use serde_json::{Value, json};

use super::model::Model;
use super::problem::Problem;
use super::refine::Refiner;
use super::{Tour, beam};
use crate::constraints::Scales;
use crate::mission::{CheckedMission, Mission};
use crate::optimize::norms::{SumOfNorms, Terms};
use crate::verify::Flight;

fn checked(mission: &Value) -> CheckedMission {
    Mission::from_json(&mission.to_string()).unwrap().checked
}

fn scales() -> Scales {
    Scales {
        length_km: 1.495_978_707e8,
        speed_km_s: (crate::bodies::SUN.mu_km3_s2 / 1.495_978_707e8).sqrt(),
        days: (1.495_978_707e8_f64.powi(3) / crate::bodies::SUN.mu_km3_s2).sqrt() / 86_400.0,
        mass_kg: 1e4,
        guessed_mass_kg: 1e3,
        guessed_flight_days: 2e3,
        has_log_mass: true,
    }
}

/// Between them they have every kind of cost. The bodies move on conics, as the derivatives assume.
fn missions() -> [Value; 3] {
    let body = |name: &str, a_au: f64, anomaly: f64| {
        let elements = json!({"epoch": "2030-01-01", "a_au": a_au, "e": 0.05, "i_deg": a_au, "node_deg": 40, "arg_peri_deg": 10, "mean_anomaly_deg": anomaly});
        json!({"name": name, "elements": elements, "gm_km3_s2": 4e5, "radius_km": 6000})
    };
    let (bodies, window) = (
        json!([body("A", 1.0, 0.0), body("B", 1.5, 50.0)]),
        json!({"min": "2030-01-01", "max": "2030-07-01"}),
    );
    let engine = json!({"type": "impulsive", "isp_s": 3000});
    let limits = json!([{"type": "flight_time", "days": {"min": 500, "max": 1500}}, {"type": "distance", "au": {"min": 0.5}}]);
    [
        json!({"bodies": bodies, "constraints": limits, "objective": "min_total_delta_v", "nodes": [
            {"type": "launch", "body": "A", "date": window, "vinf_km_s": {"min": 1, "max": 4}},
            {"type": "flyby", "body": "A"},
            {"type": "rendezvous", "body": "B", "stay_days": {"min": 10, "max": 200}},
            {"type": "rendezvous", "body": "A", "parking_altitude_km": 300},
        ]}),
        json!({"bodies": bodies, "constraints": limits, "objective": "max_impact",
            "spacecraft": {"launcher": "atlas_v_551", "propulsion": engine}, "nodes": [
            {"type": "launch", "body": "A", "date": window, "declination_deg": {"min": -10, "max": 10}},
            {"type": "intercept", "body": "B"},
            {"type": "flyby", "body": "A", "powered": true},
            {"type": "intercept", "body": "B"},
        ]}),
        json!({"bodies": bodies, "constraints": limits, "objective": "min_time", "nodes": [
            {"type": "launch", "body": "A", "date": window},
            {"type": "flyby", "body": "B"},
            {"type": "orbit", "distance_au": 3, "i_deg": {"min": 5}},
        ]}),
    ]
}

fn cheapest(model: &Model) -> Tour {
    beam::search(&mut Refiner::new(model), 0.05, &mut Rng::with_seed(1)).swap_remove(0)
}

#[test]
fn every_gradient_matches_finite_differences() {
    for mission in missions() {
        let mission = checked(&mission);
        let model = Model::new(&mission, scales(), 1.0);
        let (empty, tour) = (Tour::default(), cheapest(&model));
        let mut problem = Problem::new(&model, &empty, &tour.legs);
        let (mut x, variables) = problem.variables(false);
        let is_free = |column: usize| variables[column].bounds[0] < variables[column].bounds[1];
        // An optimum lies on kinks.
        (0..x.len()).filter(|column| is_free(*column)).for_each(|column| x[column] += 2e-3);
        let mut terms_at = |x: &[f64]| {
            let mut terms = Terms::default();
            terms.reset((0..x.len()).map(is_free));
            problem.evaluate(x, &mut terms).unwrap();
            terms.all
        };
        let (terms, step) = (terms_at(&x), 2e-5);
        for column in (0..x.len()).filter(|column| is_free(*column)) {
            let [before, after] = [-step, step].map(|step| {
                let mut moved = x.clone();
                moved[column] += step;
                terms_at(&moved)
            });
            for (row, term) in terms.iter().enumerate() {
                let wanted = (after[row].value - before[row].value) / (2.0 * step);
                let place = term.columns().iter().position(|own| *own == column);
                let gradient = place.map(|place| term.gradients[place]).unwrap_or_default();
                let error = (gradient - wanted).norm() / (1.0 + wanted.norm());
                assert!(error < 1e-3, "term {row} by variable {column}: {gradient} for {wanted}");
            }
        }
    }
}

#[test]
fn a_tour_is_a_flight_that_spends_what_it_costs() {
    let mission = checked(&missions()[0]);
    let model = Model::new(&mission, scales(), 1.0);
    let tour = cheapest(&model);
    let trajectory = model.trajectory(&tour.legs).unwrap();
    let flight = Flight::of(&mission, &trajectory);
    assert!(flight.faults.is_empty(), "{}", flight.faults.summary());
    let (flown, cost) = (mission.objective.value(&flight.state), tour.cost * scales().speed_km_s);
    // A flyby's two mismatches are added, where one burn mends both.
    assert!((0.99 * cost..1.000_001 * cost).contains(&flown), "{flown} for {cost}");

    let again = model.legs_of(&trajectory).unwrap();
    for (leg, again) in tour.legs.iter().zip(again) {
        assert!(
            (leg.turns - again.turns).abs() < 1e-6 && (leg.dates[1] - again.dates[1]).abs() < 1e-9
        );
    }
}
