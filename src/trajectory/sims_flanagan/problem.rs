//! A mission as a problem for the optimizers: which variables there are, and what they feed.

use super::guess::Guess;
use super::half::Segment;
use super::leg::{Boundary, LegModel, MASS_ROW, ROWS};
use crate::astro::{DAY_S, State};
use crate::mission::{Iterate, Plan};
use crate::optimize::{Block, Derivatives, Problem, Set, Slope, Variable};
use crate::spacecraft::Thruster;
use crate::trajectory::check::{Burn, Controls};
use crate::trajectory::frame::Frame;

/// The blocks: the final mass, the V-infinity at each end, then one throttle per segment.
const FINAL_MASS: usize = 0;
const VINF: [usize; 2] = [1, 2];
const THROTTLES: usize = 3;

/// The final mass stays above this share of the launch mass.
const LEAST_MASS: f64 = 1e-3;
/// The mobility of the mass and the V-infinities, where all the throttles together have 1.
const END_MOBILITY: f64 = 0.3;

pub struct Transcription<'a> {
    plan: &'a Plan,
    frame: Frame,
    bodies: [State; 2],
    blocks: Vec<Block>,
    leg: LegModel,
}

impl<'a> Transcription<'a> {
    /// `turns` is the whole angle to be swept about the centre.
    pub fn new(plan: &'a Plan, thruster: Thruster, frame: Frame, turns: f64) -> Self {
        let seconds = plan.flight_days() * DAY_S / plan.segments as f64;
        let segment = Segment {
            duration: seconds / frame.time_s(),
            propellant: thruster.flow_kg_s() * seconds / plan.leg_mass_kg(),
            exhaust_speed: thruster.exhaust_km_s() / frame.speed_km_s,
        };
        let ends = [&plan.start, &plan.end];
        // The upper bound on the mass is out of reach, so that a flight with no thrust is not on it.
        let mass = Set::Interval {
            min: LEAST_MASS * segment.exhaust_speed,
            max: 2.0 * segment.exhaust_speed,
        };
        let speeds = ends.map(|end| end.vinf_km_s.map(|speed| speed / frame.speed_km_s));
        let sets = std::iter::once(mass)
            .chain(speeds.map(|[min, max]| Set::Shell { min, max }))
            .chain(std::iter::repeat_n(Set::Shell { min: 0.0, max: 1.0 }, plan.segments));
        let forward_count = (plan.segments as f64 * plan.forward_share()).round().max(1.0) as usize;
        Self {
            plan,
            frame,
            bodies: ends.map(|end| frame.state(&end.body)),
            blocks: sets.map(|set| Block { set, rows: 0..ROWS }).collect(),
            leg: LegModel::new(segment, plan.segments, forward_count, turns),
        }
    }

    pub fn variables(&self, guess: &Guess) -> Vec<Variable> {
        let Segment { propellant, exhaust_speed, .. } = self.leg.segment();
        let throttles = (0..self.leg.segments)
            .map(|k| guess.throttle(k, self.leg.segments, k < self.leg.forward_count));
        let burnt: f64 = throttles.clone().map(|throttle| propellant * throttle.norm()).sum();
        let mass = Variable::x() * exhaust_speed * (1.0 - burnt);
        let vinf =
            [0, 1].map(|side| self.frame.velocity(&guess.ends[side].v) - self.bodies[side].v);
        std::iter::once(mass).chain(vinf).chain(throttles).collect()
    }

    /// The inertial impulses that the variables stand for.
    ///
    /// Their sizes follow from the mass carried forward from the launch, so that they stay within
    /// the engine's limit even when the two halves do not meet.
    pub fn controls(&mut self, x: &[Variable]) -> Option<Controls> {
        self.values(x, &mut [0.0; ROWS])?;
        let Segment { propellant, exhaust_speed, .. } = self.leg.segment();
        let days = self.plan.flight_days() / self.leg.segments as f64;
        let mut mass = 1.0;
        let impulses = self.leg.burns().enumerate().map(|(k, burn)| {
            let steering = burn.steering();
            let share =
                (propellant * steering.norm() / mass).min(1.0 - 0.5 * LEAST_MASS / mass).max(0.0);
            mass -= share * mass;
            let dv =
                steering.try_normalize(0.0).unwrap_or_default() * -exhaust_speed * (-share).ln_1p();
            // Adding zero turns a coast's -0 into 0.
            let dv = self.frame.velocity_km_s(&dv).add_scalar(0.0);
            Burn { jd_tdb: self.plan.start.jd_tdb + (k as f64 + 0.5) * days, dv, days }
        });
        Some(Controls {
            launch_v_km_s: self.plan.start.body.v + self.frame.velocity_km_s(&x[VINF[0]]),
            burns: impulses.collect(),
        })
    }

    /// Turns an optimizer's objectives and violations into masses and mismatches.
    pub fn history(&self, steps: &[[f64; 2]]) -> Vec<Iterate> {
        let (mass_kg, speed) = (self.plan.leg_mass_kg(), self.leg.segment().exhaust_speed);
        let iterate = |&[cost, mismatch]: &[f64; 2]| Iterate {
            mass_kg: mass_kg * (1.0 - cost / speed),
            mismatch,
        };
        steps.iter().map(iterate).collect()
    }
}

impl Problem for Transcription<'_> {
    fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    fn constraint_count(&self) -> usize {
        ROWS
    }

    fn values(&mut self, x: &[Variable], constraints: &mut [f64]) -> Option<f64> {
        let masses = [1.0, x[FINAL_MASS].x / self.leg.segment().exhaust_speed];
        let ends = [0, 1].map(|side| Boundary {
            state: State::new(self.bodies[side].r, self.bodies[side].v + x[VINF[side]]),
            mass: masses[side],
        });
        self.leg.mismatch(ends, &x[THROTTLES..], constraints)?;
        Some(self.leg.segment().exhaust_speed - x[FINAL_MASS].x)
    }

    fn derivatives(&self, out: &mut Derivatives) {
        let ends = self.leg.derivatives(out, THROTTLES);
        for (block, end) in VINF.into_iter().zip(&ends) {
            for (slope, row) in out.constraints_mut(block).iter_mut().zip(end.by_v.row_iter()) {
                *slope = row.transpose().push(0.0);
            }
            out.mobility[block] = END_MOBILITY;
        }
        let by_mass =
            (ends[1].by_mass / self.leg.segment().exhaust_speed).insert_row(MASS_ROW, -1.0);
        for (slope, by_mass) in out.constraints_mut(FINAL_MASS).iter_mut().zip(&by_mass) {
            *slope = Slope::x() * *by_mass;
        }
        out.mobility[FINAL_MASS] = END_MOBILITY;
        out.objective[FINAL_MASS] = -Slope::x();
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::mission::Mission;
    use crate::optimize::tests::assert_derivatives;
    use crate::testing::{seeded, vector};

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn derivatives_match_finite_differences(
            throttles in prop::collection::vec(vector(0.55), 1..12), vinf in [vector(0.05), vector(0.05)],
            mass in 0.5..1.0, coasting in 0..12usize, thrust_n in 0.01..0.5,
        ) {
            let mut plan = Mission::from_json(include_str!("../../../examples/earth_mars_2022.json")).unwrap().plan;
            plan.segments = throttles.len();
            let frame = Frame::between(plan.centre.mu_km3_s2, &[plan.start.body, plan.end.body]);
            let mut problem = Transcription::new(&plan, Thruster { thrust_n, isp_s: 3000.0 }, frame, 1.7);
            let mut x = [&[Variable::x() * mass], &vinf[..], &throttles].concat();
            if let Some(throttle) = x.get_mut(THROTTLES + coasting) {
                throttle.fill(0.0);
            }
            assert_derivatives(&mut problem, &x);
        }
    }
}
