//! A result's throttles, put through the model again to see the flight between its ends.

use std::f64::consts::TAU;

use super::model::{MASS, Model, TIME};
use crate::astro::Vec3;
use crate::mission::{OrbitTransfer, Snapshot, Spiral};
use crate::optimize::staged::{STATES, Staged, lifted};

/// Coarse stages are cut up until a turn has this many points, so that it looks round.
const FEWEST_POINTS: f64 = 60.0;
const SECANT_STEPS: usize = 6;

impl OrbitTransfer {
    /// The model, and the state at the start and after each step, with the throttle that led to it.
    pub(super) fn replay(&self, result: &Spiral) -> (Model<'_>, Vec<([f64; STATES], Vec3)>) {
        let stages = result.throttle_rtn.len().max(1) as f64;
        let turns = self.turns_of(result.revolutions, result.flight_days).min(stages);
        let cuts = (FEWEST_POINTS * turns / stages).ceil().max(1.0);
        let mut model = Model::new(self);
        (model.shadow, model.stride) = (None, TAU * turns / (stages * cuts));
        let mut path = vec![(
            model.start(0.0),
            result.throttle_rtn.first().map_or(Vec3::zeros(), |&first| first.into()),
        )];
        for &throttle in
            result.throttle_rtn.iter().flat_map(|parts| std::iter::repeat_n(parts, cuts as usize))
        {
            let next = model.step(&path[path.len() - 1].0, &lifted(&throttle.into())).0;
            if !next.iter().sum::<f64>().is_finite() {
                break;
            }
            path.push((next, throttle.into()));
        }
        (model, path)
    }

    /// The spacecraft and its throttle on these dates, or else at the end of every step.
    pub(crate) fn snapshots(
        &self,
        result: &Spiral,
        dates: Option<&[f64]>,
    ) -> Vec<(Snapshot, Vec3)> {
        let (mut model, path) = self.replay(result);
        let (axes, stride) = (model.axes, model.stride);
        let date = |state: &[f64; STATES]| self.environment.start_jd + state[TIME] * axes.days();
        let steps: Vec<f64> = path.iter().map(|(state, _)| date(state)).collect();
        // A Julian day is coarser than the model's clock, so even a step's own date is stepped to.
        let at = |&jd: &f64| {
            let next = steps.partition_point(|step| *step < jd).max(1).min(path.len() - 1);
            let ((from, _), (to, throttle)) = (path[next.saturating_sub(1)], path[next]);
            let (time, mut state) = ((jd - self.environment.start_jd) / axes.days(), from);
            let (mut length, mut pace) = (0.0, (to[TIME] - from[TIME]) / stride);
            for _ in 0..SECANT_STEPS {
                let (left, before) = (time - state[TIME], state[TIME]);
                if next == 0 || left.abs() < 1e-11 {
                    break;
                }
                let more = left / pace;
                length += more;
                model.stride = length;
                state = model.step(&from, &lifted(&throttle)).0;
                pace = (state[TIME] - before) / more;
            }
            (Snapshot::new(jd, &axes.physical(&state), state[MASS] * self.mass_kg), throttle)
        };
        dates.unwrap_or(&steps).iter().map(at).collect()
    }
}
