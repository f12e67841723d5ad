//! The Sims-Flanagan transcription of low thrust (Sims and Flanagan, 1999), as MALTO, GALLOP and EMTG
//! use it: equal segments, each with one impulse in its middle that stands for its thrust.

use std::ops::Range;

use super::engine::rocket_factor;
use super::shooting::{LARGEST_BURN, Shooting};
use super::{
    Boundary, BoundaryJacobian, Controls, Frame, LegContext, LegGuess, LegModel, PathRows,
};
use crate::astro::{State, Vec3};
use crate::optimize::{Derivatives, Set, Variable};
use crate::spacecraft::Propulsion;
use crate::trajectory::{Arc, LegTrajectory};

/// A segment is scaled as if it had at least this share of the leg's greatest thrust. Less lets one
/// with hardly any power swing about, and more makes it slow to turn on.
const WEAKEST: f64 = 0.05;

pub struct SimsFlanagan<'a>(Shooting<'a>);

impl<'a> SimsFlanagan<'a> {
    pub fn new(context: LegContext<'a>, guess: &LegGuess) -> Self {
        let count = context.mission.legs[context.index].segments;
        let middles = (0..count).map(|segment| (segment as f64 + 0.5) / count as f64);
        Self(Shooting::new(context, guess, middles.collect()))
    }

    fn has_thrust_limit(&self) -> bool {
        self.0.engine.mission.spacecraft.propulsion.has_thrust_limit()
    }
}

impl<'a> LegModel<'a> for SimsFlanagan<'a> {
    fn frame(&self) -> &Frame {
        &self.0.engine.frame
    }

    fn turns(&self) -> f64 {
        self.0.turns
    }

    fn defect_count(&self) -> usize {
        self.0.defect_count()
    }

    fn path_rows(&mut self) -> &mut PathRows<'a> {
        &mut self.0.paths
    }

    fn blocks(&self, guess: &LegGuess) -> Vec<(Set, Variable)> {
        let (max, unit) = if self.has_thrust_limit() {
            (1.0, 1.0)
        } else {
            (LARGEST_BURN, self.frame().speed_km_s)
        };
        self.0
            .guessed_throttles(guess)
            .map(|throttle| (Set::Shell { min: 0.0, max }, throttle / unit))
            .collect()
    }

    fn evaluate(
        &mut self,
        boundary: &Boundary<f64>,
        drift: f64,
        controls: Controls,
        rows: &mut [f64],
    ) -> Option<()> {
        self.0.evaluate(boundary, drift, controls, rows)
    }

    fn jacobian(
        &self,
        out: &mut Derivatives,
        first_block: usize,
    ) -> Vec<(Range<usize>, BoundaryJacobian)> {
        let count = self.0.shares.len() as f64;
        let least_gain = WEAKEST * self.0.steps().map(|step| step.gain.abs()).fold(1e-12, f64::max);
        self.0.jacobian(|of| {
            let block = first_block + of.index;
            out.constraints_mut(block)[of.rows].copy_from_slice(of.by_throttle);
            // A unit of gradient then moves the leg's whole delta-v alike at any thrust and segment count.
            out.scaling[block] = (count * of.step.gain.abs().max(least_gain).powi(2)).recip();
        })
    }

    /// Each is cut to what the engine can give on the way that is really flown.
    fn arcs(&self, dates: [f64; 2]) -> Vec<Arc> {
        let Shooting { engine, halves: [forward, _], shares, thrusters, .. } = &self.0;
        let (duration, mut mass) =
            (forward.start.powered_time / shares.len() as f64, forward.start.mass);
        let impulses = self.0.fly_forward(&mut |index, state: &State, local: Vec3| {
            if !self.has_thrust_limit() {
                return local;
            }
            let years = forward.years_at(shares[index]);
            let [thrust, flow] =
                engine.output(state.r.norm(), years, forward.start.sizing, thrusters[index]);
            let lit = if engine.is_sail() { local.normalize().x.powi(2) } else { 1.0 };
            let most =
                lit * thrust * duration / mass * rocket_factor((flow * duration / mass).min(0.999));
            // Rounding alone must not cut a burn, or the flight would drift from the optimizer's.
            let allowed =
                if local.norm() < most * (1.0 + 1e-9) { local } else { local.cap_magnitude(most) };
            mass *= (-allowed.norm() * flow / thrust).exp().min(1.0);
            allowed
        });
        self.0.arcs(dates, duration, impulses)
    }

    fn halves(&self, dates: [f64; 2]) -> [Vec<(State, [f64; 2])>; 2] {
        self.0.conics(dates)
    }

    fn control_units_km_s(&self) -> Vec<f64> {
        self.0.control_units_km_s()
    }

    /// Holds each segment's count of thrusters at what their rule gives.
    fn fix_switches(&mut self, is_late: bool) -> bool {
        let Shooting { engine, halves: [forward, _], shares, .. } = &self.0;
        let (spacecraft, sizing) = (&engine.mission.spacecraft, forward.start.sizing);
        let Propulsion::Thrusters(cluster) = &spacecraft.propulsion else { return false };
        let mut is_changed = false;
        let counts = self.0.steps().zip(shares).map(|(step, share)| {
            let (radius, years) = (step.coast.end.r.norm(), forward.years_at(*share));
            let au = engine.mission.sun_au(radius * engine.frame.length_km);
            let kw = spacecraft.available_kw(sizing, au, years).unwrap_or(0.0);
            let held = step
                .control
                .thrusters
                .filter(|count| is_late || cluster.straying(kw, *count) == 0.0);
            let count = held.unwrap_or_else(|| cluster.running(kw).max(1));
            let (before, after) =
                (step.output[0], engine.output(radius, years, sizing, Some(count))[0]);
            is_changed |=
                step.control.length > 0.0 && (after - before).abs() > 1e-13 * before.max(after);
            Some(count)
        });
        self.0.thrusters = counts.collect();
        is_changed
    }

    fn copy_switches(&mut self, earlier: Option<&LegTrajectory>) {
        let count = self.0.shares.len();
        self.0.thrusters = match earlier.filter(|leg| leg.burns().count() == count) {
            Some(leg) => leg.burns().map(|burn| Some(burn.thrusters?.max(1))).collect(),
            None => vec![None; count],
        };
    }
}
