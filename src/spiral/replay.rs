//! A result's throttles, flown again for its states between the start and the end.

use std::f64::consts::TAU;

use crate::astro::{DAY_S, Vec3};
use crate::mission::{OrbitTransfer, Snapshot, Spiral};
use crate::verify::spiral::{Point, Propagator};

/// Long stages are cut up until a turn has this many points. Fewer would not look round in a plot,
/// or interpolate well in an ephemeris file; more would make both larger.
const POINTS_PER_TURN: f64 = 60.0;

/// The stages of a result, each cut into equal steps.
pub(super) struct Steps<'a> {
    /// In radians of the independent variable.
    pub length: f64,
    per_stage: usize,
    throttles: &'a [[f64; 3]],
}

impl<'a> Steps<'a> {
    pub fn new(transfer: &OrbitTransfer, result: &'a Spiral) -> Self {
        let stages = result.throttle_rtn.len().max(1) as f64;
        // No true result has stages longer than a turn, and a false one must not make endless steps.
        let turns = transfer.turns_of(result.revolutions, result.flight_days).min(stages);
        let per_stage = (POINTS_PER_TURN * turns / stages).ceil().max(1.0);
        Self {
            length: TAU * turns / (stages * per_stage),
            per_stage: per_stage as usize,
            throttles: &result.throttle_rtn,
        }
    }

    /// The start and the state after each step, with the throttle that led there. The start has the
    /// first throttle. The path ends early where `advance` fails.
    pub fn path<S>(
        &self,
        start: S,
        mut advance: impl FnMut(&S, &Vec3) -> Option<S>,
    ) -> Vec<(S, Vec3)> {
        let throttles = self.throttles.iter().map(|&parts| Vec3::from(parts));
        let mut path = vec![(start, throttles.clone().next().unwrap_or_default())];
        for throttle in throttles.flat_map(|throttle| std::iter::repeat_n(throttle, self.per_stage))
        {
            let Some(next) = advance(&path[path.len() - 1].0, &throttle) else {
                break;
            };
            path.push((next, throttle));
        }
        path
    }
}

impl OrbitTransfer {
    /// The spacecraft and its throttle on these dates, or else at the end of every step. They come
    /// from the check's integrator, so they end where the result does.
    pub(crate) fn snapshots(
        &self,
        result: &Spiral,
        dates: Option<&[f64]>,
    ) -> Vec<(Snapshot, Vec3)> {
        let steps = Steps::new(self, result);
        let mut propagator = Propagator::new(self);
        let path = steps.path(Point::start(self), |from, throttle| {
            propagator.advance(from, throttle, steps.length)
        });
        let step_dates: Vec<f64> =
            path.iter().map(|(point, _)| point.snapshot(self).jd_tdb).collect();
        // A Julian day is coarser than the integrator's clock, so even a step's own date is flown to.
        let at = |&jd: &f64| {
            let next = step_dates.partition_point(|date| *date < jd).min(path.len() - 1);
            let (from, throttle) = path[next];
            let seconds = (jd - self.environment.start_jd) * DAY_S - from.seconds();
            let point = Propagator::new(self).advance_seconds(&from, &throttle, seconds);
            (Snapshot { jd_tdb: jd, ..point.unwrap_or(from).snapshot(self) }, throttle)
        };
        dates.unwrap_or(&step_dates).iter().map(at).collect()
    }
}
