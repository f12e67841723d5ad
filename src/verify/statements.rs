//! The mission's bounds, conditions and constraints, each measured in the user's own units.

use super::Checker;
use crate::constraints::Measurement;
use crate::edition::IS_WHOLE;
use crate::spacecraft::Span;

fn bounds(span: Span) -> [f64; 2] {
    [span.min, span.max]
}

impl Checker<'_> {
    pub(super) fn test_statements(&mut self) {
        self.test_spacecraft();
        for index in 0..self.mission.nodes.len() {
            self.test_node(index);
        }
        if !IS_WHOLE {
            return;
        }
        for stated in &self.mission.conditions {
            let mut found = Vec::new();
            stated.constraint.measure(&self.flight.state, &mut found);
            self.record(&stated.field, found);
        }
        for stated in &self.mission.path_constraints {
            let mut found = Vec::new();
            stated.constraint.measure(self.extremes(&stated.constraint), &mut found);
            self.record(&stated.field, found);
        }
    }

    fn record(&mut self, field: &str, found: impl IntoIterator<Item = Measurement>) {
        for measurement in found {
            if let Some((severity, text)) = measurement.breach(field) {
                self.flight.faults.add(severity, text);
                self.flight.breaches.push((field.to_owned(), measurement.clone()));
            }
            self.flight.active_bounds.extend(measurement.active_bounds(field));
        }
    }

    fn test_spacecraft(&mut self) {
        let (spacecraft, trajectory) = (&self.mission.spacecraft, self.trajectory);
        let is_solar = spacecraft.power.as_ref().is_some_and(|power| power.array.is_some());
        let power_key = if is_solar { "power.kw_at_1au" } else { "power.kw" };
        let sizes = [
            ("mass_kg", "is launched with", (trajectory.mass_kg, "kg"), spacecraft.mass_kg),
            (power_key, "has a power of", (trajectory.sizing.power_kw, "kW"), spacecraft.power_kw),
            ("propulsion.isp_s", "has an Isp of", (trajectory.sizing.isp_s, "s"), spacecraft.isp_s),
        ];
        for (key, phrase, value, span) in sizes {
            if let Some((severity, text)) =
                Measurement::of_size(key, phrase, value, bounds(span)).breach("spacecraft")
            {
                self.flight.faults.add(severity, text);
            }
        }
    }

    fn test_node(&mut self, index: usize) {
        let (node, event) = (&self.mission.nodes[index], &self.flight.events[index]);
        let scale = self.flight.state.flight_days().abs();
        let date = Measurement::of_days("date", "is there on day", event.jd_tdb, bounds(node.date));
        let stay =
            Measurement::of_days("stay_days", "stays for", event.stay_days, bounds(node.stay_days));
        // The speed was tested on arrival, and is measured here only to see which bounds are active.
        let [slowest, fastest] = node.vinf_km_s;
        let vinf = Measurement::of_speed(
            "vinf_km_s",
            "",
            event.vinf_km_s.max(slowest).min(fastest),
            node.vinf_km_s,
        );
        let c3 = Measurement {
            tolerance: vinf.tolerance * (2.0 * event.vinf_km_s + vinf.tolerance),
            ..Measurement::of_size(
                "c3_km2_s2",
                "has a C3 of",
                (event.vinf_km_s.powi(2), "km²/s²"),
                node.vinf_km_s.map(|km_s| km_s * km_s),
            )
        };
        let speed = if node.states_c3 { c3 } else { vinf };
        let found =
            [Measurement { unit: "JD", scale, ..date }, Measurement { scale, ..stay }, speed];
        self.record(&format!("nodes[{index}]"), found);
    }
}
