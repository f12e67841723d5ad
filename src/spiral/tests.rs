use serde_json::json;

use super::model::Cost;
use super::*;
use crate::optimize::staged::tests::{assert_chain_derivatives, assert_stage_derivatives};

/// Every force, spacing, freedom, cost and kind of condition, with the floor and the shadow's edge.
#[test]
fn first_and_second_derivatives_are_exact() {
    let cases = [
        (
            "eccentric_anomaly",
            Freedom::None,
            Cost::Propellant,
            json!({"preset": "GEO", "true_anomaly_deg": 30}),
        ),
        (
            "true_anomaly",
            Freedom::Haste,
            Cost::Haste,
            json!({"e": 0.2, "i_deg": 40, "arg_peri_deg": 70}),
        ),
        (
            "time",
            Freedom::Span,
            Cost::Time,
            json!({"a_km": 2e4, "node_deg": 50, "true_anomaly_deg": 9}),
        ),
        (
            "eccentric_anomaly",
            Freedom::Haste,
            Cost::Time,
            json!({"e": 0.1, "i_deg": 170, "node_deg": 9, "arg_peri_deg": 9}),
        ),
    ];
    for (spacing, freedom, cost, target) in cases {
        let file = json!({
            "kind": "orbit_transfer", "target": target, "spacing": spacing, "stages_per_revolution": 20,
            "spacecraft": {"mass_kg": 500, "propulsion": {"type": "constant", "thrust_n": 5, "isp_s": 900}},
            "start": {"a_km": 15000, "e": 0.3, "i_deg": 25, "node_deg": 20, "arg_peri_deg": 40},
            "perturbations": ["j2", "moon"], "coast_in_eclipse": true,
        });
        let transfer = OrbitTransfer::from_json(&file.to_string()).unwrap();
        let mut model = Model::new(&transfer);
        (model.freedom, model.cost) = (freedom, cost);
        (model.floor.top, model.floor.margin) = (11_000.0 / model.axes.km, 0.05);
        let throttles =
            (0..30).map(|k| Vec3::new(f64::from(k).sin(), 1.0, f64::from(k).cos()) * 0.5);
        let run =
            Run::new(&model, Controls { throttles: throttles.collect(), parameter: 0.1 }).unwrap();
        let is_at_the_edge = |state| model.sunlight(state).is_some_and(|share: f64| share > 0.0);
        assert!(run.states.iter().any(is_at_the_edge) && run.cost != model.end(run.last()).0);
        (0..30).for_each(|stage| assert_stage_derivatives(&model, &run, stage));
        assert_chain_derivatives(&model, &run);
    }
}
