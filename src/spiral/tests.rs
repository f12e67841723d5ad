use serde_json::json;

use super::model::Cost;
use super::*;
use crate::optimize::staged::tests::{assert_chain_derivatives, assert_stage_derivatives};

/// Every force, spacing, parameter, cost and constraint, with the altitude penalty and the shadow's edge.
#[test]
fn first_and_second_derivatives_are_exact() {
    let cases = [
        (
            "eccentric_anomaly",
            Parameter::Unused,
            Cost::DeltaV,
            json!({"preset": "GEO", "true_anomaly_deg": 30}),
        ),
        (
            "true_anomaly",
            Parameter::TimeScale,
            Cost::TimeScale,
            json!({"e": 0.2, "i_deg": 40, "arg_peri_deg": 70}),
        ),
        (
            "time",
            Parameter::Stretch,
            Cost::Time,
            json!({"a_km": 2e4, "node_deg": 50, "true_anomaly_deg": 9}),
        ),
        (
            "eccentric_anomaly",
            Parameter::TimeScale,
            Cost::Time,
            json!({"e": 0.1, "i_deg": 170, "node_deg": 9, "arg_peri_deg": 9}),
        ),
    ];
    for (spacing, parameter, cost, target) in cases {
        let file = json!({
            "kind": "orbit_transfer", "target": target, "spacing": spacing, "stages_per_revolution": 20,
            "spacecraft": {"mass_kg": 500, "propulsion": {"type": "constant", "thrust_n": 5, "isp_s": 900}},
            "start": {"a_km": 15000, "e": 0.3, "i_deg": 25, "node_deg": 20, "arg_peri_deg": 40},
            "perturbations": ["j2", "moon"], "coast_in_eclipse": true,
        });
        let transfer = OrbitTransfer::from_json(&file.to_string()).unwrap();
        let mut model = Model::new(&transfer);
        (model.parameter, model.cost) = (parameter, cost);
        (model.altitude_penalty.onset, model.altitude_penalty.margin) =
            (11_000.0 / model.units.km, 0.05);
        let throttles =
            (0..30).map(|k| Vec3::new(f64::from(k).sin(), 1.0, f64::from(k).cos()) * 0.5);
        let trajectory =
            Trajectory::new(&model, Controls { throttles: throttles.collect(), parameter: 0.1 })
                .unwrap();
        let is_at_the_edge = |state| model.sunlight(state).is_some_and(|share: f64| share > 0.0);
        assert!(
            trajectory.states.iter().any(is_at_the_edge)
                && trajectory.cost != model.terminal(trajectory.last()).0
        );
        (0..30).for_each(|stage| assert_stage_derivatives(&model, &trajectory, stage));
        assert_chain_derivatives(&model, &trajectory);
    }
}

#[test]
fn the_better_flight_is_kept_whichever_came_last() {
    let file = json!({
        "kind": "orbit_transfer", "start": {"preset": "GTO"}, "target": {"preset": "GEO"},
        "spacecraft": {"mass_kg": 2000, "propulsion": {"type": "constant", "thrust_n": 40, "isp_s": 1950}},
        "revolutions": 4.5, "stages_per_revolution": 100,
    });
    let transfer = OrbitTransfer::from_json(&file.to_string()).unwrap();
    // Each is a kind of answer: a coast, one that reaches the target wastefully, and the optimum.
    let kept_mass_kg = |kinds: &[&str]| {
        let mut watch = |_: &Progress| ControlFlow::Continue(());
        let mut driver = Driver::new(&transfer, &mut watch);
        driver.model.set_mesh(4.5, 450);
        let coast = guess::ballistic(&driver.model, 450, 0.0).unwrap();
        let candidates = kinds.iter().map(|&kind| {
            if kind == "coast" {
                return Candidate::unoptimized(coast.clone());
            }
            driver.model.cost = if kind == "wasteful" { Cost::Time } else { Cost::DeltaV };
            let found = driver.optimize(Solver::Conic, coast.clone(), OPTIMALITY);
            driver.model.cost = Cost::DeltaV;
            let trajectory = Trajectory::new(&driver.model, found.trajectory.controls).unwrap();
            Candidate { trajectory, ..found }
        });
        let candidates = candidates.collect();
        let best = driver.best_of(candidates);
        let result = driver.report(best);
        assert!(result.status.flies(), "{kinds:?}: {:?}", result.message);
        result.final_mass_kg
    };
    let [wasteful, best] = [["wasteful"], ["optimum"]].map(|kinds| kept_mass_kg(&kinds));
    assert!(wasteful < best - 1.0);
    assert_eq!(kept_mass_kg(&["optimum", "wasteful"]), best);
    assert_eq!(kept_mass_kg(&["wasteful", "optimum"]), best);
    assert_eq!(kept_mass_kg(&["wasteful", "coast"]), wasteful);
    assert_eq!(kept_mass_kg(&["coast", "wasteful"]), wasteful);
}
