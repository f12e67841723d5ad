//! A mission as a problem for the optimizers.
//!
//! The blocks are the nodes' variables, then each leg's throttles, then a slack for each
//! inequality. The rows follow the flight, so that each block touches a short run of them.

use std::cell::RefCell;
use std::ops::Range;

use super::guess::Guess;
use super::nodes::Nodes;
use super::readout::Observer;
use super::variables::Units;
use crate::astro::dual::jacobian;
use crate::legs::leg::{GAP_ROWS, INPUTS, LegModel};
use crate::mission::CheckedMission;
use crate::optimize::{Block, Derivatives, Problem, Set, Variable};

/// A slack should follow its row freely.
const SLACK_SCALING: f64 = 10.0;

pub struct Transcription<'a> {
    pub mission: &'a CheckedMission,
    pub nodes: Nodes<'a>,
    pub legs: Vec<LegModel<'a>>,
    blocks: Vec<Block>,
    row_count: usize,
    /// Each leg's first row and first block.
    leg_homes: Vec<(usize, usize)>,
    condition_rows: Vec<usize>,
    /// For each row that has bounds: the row, and the slack block or else the one value allowed.
    targets: Vec<(usize, Result<usize, f64>)>,
    /// The point last evaluated, and its nodes' part as plain numbers.
    pub x: Vec<Variable>,
    pub z: Vec<f64>,
    pub violation: f64,
    /// Those to start with, if there is one for each row.
    pub multipliers: Vec<f64>,
    observer: Option<&'a dyn Observer>,
    /// With a watcher, every point at which the derivatives were taken.
    pub trail: RefCell<Vec<Vec<Variable>>>,
}

impl<'a> Transcription<'a> {
    /// Its `x` is the guess. `None` if the model has no value there.
    pub fn new(
        mission: &'a CheckedMission,
        guess: &Guess,
        units: Units,
        observer: Option<&'a dyn Observer>,
    ) -> Option<Self> {
        let mass_weight = mission.spacecraft.mass_kg.guess / units.mass_kg;
        let legs: Vec<_> = guess
            .legs
            .iter()
            .enumerate()
            .map(|(index, leg)| {
                LegModel::new(mission, index, leg, guess.legs[0].dates[0], mass_weight)
            })
            .collect();
        let nodes =
            Nodes::new(mission, guess, units, legs.iter().map(|leg| leg.motor.frame).collect());
        let x: Vec<Variable> = nodes.variables.blocks.iter().map(|(_, start, _)| *start).collect();
        let mut problem = Self {
            mission,
            z: nodes.variables.flattened(&x),
            x,
            nodes,
            legs,
            blocks: Vec::new(),
            row_count: 0,
            leg_homes: Vec::new(),
            condition_rows: Vec::new(),
            targets: Vec::new(),
            violation: f64::INFINITY,
            multipliers: Vec::new(),
            observer,
            trail: RefCell::default(),
        };
        problem.lay_out(guess);
        // Each slack starts as near to its row's value as its bounds allow.
        let (mut x, mut rows) = (problem.x.clone(), vec![0.0; problem.row_count]);
        if problem.targets.iter().any(|(_, target)| target.is_ok()) {
            problem.values(&x, &mut rows)?;
        }
        for &(row, target) in &problem.targets {
            if let Ok(block) = target {
                x[block] = problem.blocks[block].set.nearest(&(Variable::x() * rows[row]));
            }
        }
        Some(Self { x, ..problem })
    }

    fn lay_out(&mut self, guess: &Guess) {
        let conditions = self.nodes.evaluate(&self.z).conditions;
        let mut bounds = Vec::new();
        self.condition_rows = vec![0; conditions.len()];
        for node in 0..=self.legs.len() {
            for (index, condition) in
                conditions.iter().enumerate().filter(|(_, condition)| condition.node == node)
            {
                self.condition_rows[index] = self.row_count;
                bounds.push((self.row_count, condition.bounds));
                self.row_count += 1;
            }
            if let Some(leg) = self.legs.get(node) {
                self.leg_homes.push((self.row_count, 0));
                bounds.extend((GAP_ROWS..leg.rows()).map(|row| (self.row_count + row, [0.0, 1.0])));
                self.row_count += leg.rows();
            }
        }
        let mut first = 0;
        for &(set, ..) in &self.nodes.variables.blocks {
            self.blocks.push(Block { set, rows: self.rows_touched_by(first) });
            first += set.size();
        }
        for (index, leg) in self.legs.iter().enumerate() {
            let (row, block) = &mut self.leg_homes[index];
            *block = self.blocks.len();
            for (set, start) in leg.variables(&guess.legs[index]) {
                self.blocks.push(Block { set, rows: *row..*row + leg.rows() });
                self.x.push(start);
            }
        }
        for (row, [min, max]) in bounds {
            self.targets.push((row, if min < max { Ok(self.blocks.len()) } else { Err(min) }));
            if min < max {
                self.blocks.push(Block { set: Set::Interval { min, max }, rows: row..row + 1 });
                self.x.push(Variable::zeros());
            }
        }
    }

    /// Finds what depends on a variable by making it NaN, which spoils all that it reaches.
    fn rows_touched_by(&self, variable: usize) -> Range<usize> {
        if self.legs.len() == 1 {
            return 0..self.row_count;
        }
        let mut z = self.z.clone();
        z[variable] = f64::NAN;
        let outputs = self.nodes.evaluate(&z);
        let legs = outputs
            .legs
            .chunks(INPUTS)
            .enumerate()
            .filter(|(_, inputs)| inputs.iter().any(|input| input.is_nan()));
        let legs = legs
            .map(|(leg, _)| self.leg_homes[leg].0..self.leg_homes[leg].0 + self.legs[leg].rows());
        let conditions = outputs
            .conditions
            .iter()
            .zip(&self.condition_rows)
            .filter(|(condition, _)| condition.value.is_nan());
        legs.chain(conditions.map(|(_, &row)| row..row + 1))
            .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
            .unwrap_or(0..0)
    }

    /// The blocks of a leg's throttles.
    pub fn throttle_blocks(&self, leg: usize) -> Range<usize> {
        self.leg_homes[leg].1..self.leg_homes[leg].1 + self.legs[leg].places.len()
    }

    /// Makes `x` the point last evaluated.
    pub fn visit(&mut self, x: &[Variable]) -> Option<f64> {
        self.values(x, &mut vec![0.0; self.row_count])
    }
}

impl Problem for Transcription<'_> {
    fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    fn constraint_count(&self) -> usize {
        self.row_count
    }

    fn values(&mut self, x: &[Variable], constraints: &mut [f64]) -> Option<f64> {
        self.values_with_lengths(x, &[], constraints)
    }

    fn values_with_lengths(
        &mut self,
        x: &[Variable],
        lengths: &[f64],
        constraints: &mut [f64],
    ) -> Option<f64> {
        x.clone_into(&mut self.x);
        self.z = self.nodes.variables.flattened(x);
        self.nodes.follow_dates(&self.z)?;
        let outputs = self.nodes.evaluate(&self.z);
        for (index, (leg, &(row, block))) in self.legs.iter_mut().zip(&self.leg_homes).enumerate() {
            let own = (&x[block..], lengths.get(block..).unwrap_or_default());
            leg.fly(
                &outputs.legs[index * INPUTS..],
                self.nodes.drift(index),
                own,
                &mut constraints[row..],
            )?;
        }
        for (condition, &row) in outputs.conditions.iter().zip(&self.condition_rows) {
            constraints[row] = condition.value;
        }
        for &(row, target) in &self.targets {
            constraints[row] -= target.map_or_else(|value| value, |block| x[block].x);
        }
        self.violation = constraints.iter().map(|row| row * row).sum::<f64>().sqrt();
        Some(outputs.objective)
    }

    fn derivatives(&self, out: &mut Derivatives) {
        let mut passes = Vec::new();
        for (index, (leg, &(first, block))) in self.legs.iter().zip(&self.leg_homes).enumerate() {
            for rows in leg.passes() {
                passes.push((
                    index,
                    first + rows.start..first + rows.end,
                    leg.derivatives(out, block, rows),
                ));
            }
        }
        let (_, slopes) = jacobian(&self.z, |z| self.nodes.evaluate(z).flattened());
        let (mut columns, first_condition) = (slopes.column_iter(), INPUTS * self.legs.len());
        for (block, &(set, _, scaling)) in self.nodes.variables.blocks.iter().enumerate() {
            let rows = &self.blocks[block].rows;
            out.scaling[block] = scaling;
            for (axis, column) in columns.by_ref().take(set.size()).enumerate() {
                out.objective[block][axis] = column[column.len() - 1];
                let own = out.constraints_mut(block);
                for (leg, run, by_input) in
                    passes.iter().filter(|(_, run, _)| rows.contains(&run.start))
                {
                    let chained = by_input * column.fixed_rows::<INPUTS>(leg * INPUTS);
                    run.clone()
                        .zip(&chained)
                        .for_each(|(row, slope)| own[row - rows.start][axis] = *slope);
                }
                for (index, row) in
                    self.condition_rows.iter().enumerate().filter(|(_, row)| rows.contains(row))
                {
                    own[row - rows.start][axis] = column[first_condition + index];
                }
            }
        }
        for block in self.targets.iter().filter_map(|(_, target)| target.ok()) {
            (out.constraints_mut(block)[0].x, out.scaling[block]) = (-1.0, SLACK_SCALING);
        }
        if let Some(observer) = self.observer {
            self.trail.borrow_mut().push(self.x.clone());
            observer.live(&|| self.view());
        }
    }

    fn known_multipliers(&self) -> Option<&[f64]> {
        Some(&self.multipliers[..]).filter(|known| known.len() == self.row_count)
    }

    fn controls(&self) -> Vec<(usize, f64)> {
        let of = |(index, leg): (usize, &LegModel)| {
            let sizes: Vec<f64> =
                leg.burns().map(|burn| burn.gain.abs() * leg.motor.frame.speed_km_s).collect();
            self.throttle_blocks(index).zip(sizes)
        };
        self.legs.iter().enumerate().flat_map(of).collect()
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::mission::Mission;
    use crate::optimize::tests::assert_derivatives;
    use crate::transcription::guess::cold;

    /// At a random point near the first guess, where one segment coasts.
    fn check(file: &Value) {
        let mission = Mission::from_json(&file.to_string()).unwrap().checked;
        for seed in 0..3 {
            let (mut random, mut guess) =
                (fastrand::Rng::with_seed(seed), cold(&mission).remove(0));
            if seed == 2 && file["spacecraft"]["propulsion"]["type"] == "impulsive" {
                guess.legs[0].places = Some(vec![0.1, 0.4, 0.9]);
            }
            let mut problem =
                Transcription::new(&mission, &guess, Units::of(&mission), None).unwrap();
            problem.nodes.holds_longitude = true;
            let mut x = problem.x.clone();
            for (x, block) in x.iter_mut().zip(problem.blocks()) {
                let size =
                    if matches!(block.set, Set::Shell { max: 1.0, .. }) { 0.5 } else { 0.02 };
                x.iter_mut().take(block.set.size()).for_each(|x| *x += size * (random.f64() - 0.4));
            }
            x[problem.throttle_blocks(0).start + 1].fill(0.0);
            assert_derivatives(&mut problem, &x);
        }
    }

    fn tour(spacecraft: Value) -> Value {
        let window = |min: &str, max: &str| json!({"min": min, "max": max});
        json!({
            "spacecraft": spacecraft,
            "nodes": [
                {"type": "launch", "body": "Earth", "date": window("2003-05-01", "2003-05-20"), "vinf_km_s": {"max": 3}, "declination_deg": {"min": -20, "max": 25}},
                {"type": "flyby", "body": "Mars", "date": window("2004-01-20", "2004-02-10"), "altitude_km": {"min": 200, "max": 9000}, "drop_kg": 20},
                {"type": "point", "date": window("2005-01-01", "2005-01-20")},
                {"type": "rendezvous", "body": "Ceres", "date": window("2006-06-01", "2006-06-20"), "stay_days": {"min": 100, "max": 200}, "parking_altitude_km": 500},
                {"type": "intercept", "body": "Vesta", "date": window("2008-06-01", "2008-06-20"), "mass_kg": {"min": 200}},
            ],
            "legs": [{"segments": 5, "coast_after_start_days": 30}, {"segments": 4, "match_point": 1}, {"segments": 3, "match_point": 0}, {"segments": 4, "coast_before_end_days": 40}],
            "constraints": [
                {"type": "flight_time", "from": 1, "to": 4, "days": {"max": 1500}},
                {"type": "propellant", "to": 3, "kg": {"max": 300}},
                {"type": "distance", "au": {"min": 1.0}},
                {"type": "distance", "body": "Earth", "from": 1, "au": {"max": 3.2}},
                // It opens and shuts within the dates of the stay.
                {"type": "distance", "body": "Earth", "from": 2, "au": {"max": 2.45}},
                {"type": "distance", "body": "Venus", "to": 1, "au": {"min": 1.2}},
            ],
        })
    }

    #[test]
    fn derivatives_match_finite_differences_for_every_engine() {
        let solar = json!({"type": "solar", "kw_at_1au": {"min": 8, "max": 12}, "array": "emtg_default", "bus_kw": 0.2, "margin": 0.1, "decay_per_year": 0.03});
        let isp = json!({"min": 2000, "max": 4000});
        for spacecraft in [
            json!({"mass_kg": 900, "propulsion": {"type": "constant", "thrust_n": 0.1, "isp_s": isp}}),
            json!({"mass_kg": 900, "propulsion": {"type": "impulsive", "isp_s": isp}}),
            json!({"launcher": "falcon_9_v1_0", "power": solar, "propulsion": {"type": "electric", "thruster": "nstar", "count": 3, "sharpness_per_kw": 3, "duty_cycle": 0.9}}),
            json!({"launcher": "vulcan_vc6_star48", "power": {"type": "radioisotope", "kw": 9}, "propulsion": {"type": "electric", "isp_s": isp}}),
        ] {
            check(&tour(spacecraft));
        }
        let mut variable = tour(
            json!({"mass_kg": {"max": 900}, "propulsion": {"type": "variable_isp", "jet_power_kw": 3}}),
        );
        variable["nodes"][3]["burn_isp_s"] = json!(300);
        check(&variable);
        let mut sail =
            tour(json!({"mass_kg": {"max": 900}, "propulsion": {"type": "sail", "area_m2": 9000}}));
        (sail["nodes"][3]["burn_isp_s"], sail["nodes"][3]["parking_apoapsis_km"]) =
            (json!(300), json!(9000));
        check(&sail);
    }

    #[test]
    fn derivatives_match_finite_differences_for_an_entry_within_reach_or_not() {
        let between = |min: f64, max: f64| json!({"min": min, "max": max});
        for (latitude, angle) in [(10.0, -10.0), (85.0, -60.0)] {
            check(&json!({
                "spacecraft": {"mass_kg": 900, "propulsion": {"type": "constant", "thrust_n": 0.1, "isp_s": 3000}},
                "nodes": [
                    {"type": "launch", "body": "Earth", "date": "2000-05-01"},
                    {
                        "type": "entry", "body": "Mars", "date": {"min": "2001-01-20", "max": "2001-02-10"},
                        "altitude_km": between(100.0, 200.0), "flight_path_angle_deg": between(angle - 5.0, angle), "latitude_deg": between(latitude, 89.0),
                        "relative_speed_km_s": between(5.0, 6.0), "azimuth_deg": 80, "solar_phase_deg": {"max": 70}, "longitude_deg": between(170.0, 200.0),
                    },
                ],
                "legs": [{"segments": 4}],
            }));
        }
    }

    #[test]
    fn derivatives_match_finite_differences_for_every_objective() {
        for objective in
            ["max_net_mass", "min_initial_mass", "min_time", "mass_and_time", "max_impact"]
        {
            let engine = json!({"type": "constant", "thrust_n": 0.1, "isp_s": {"min": 2000}});
            let mut mission = tour(
                json!({"mass_kg": {"max": 900}, "propulsion": engine, "power_plant_kg_per_kw": 30}),
            );
            (mission["objective"], mission["kg_per_day"]) =
                (json!(objective), json!((objective == "mass_and_time").then_some(0.1)));
            check(&mission);
        }
    }
}
