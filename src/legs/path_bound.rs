//! One bound of a path constraint, and the instant at which a coast comes nearest to breaking it.

use std::f64::consts::TAU;

use super::{Frame, LegContext};
use crate::astro::kepler::Coast;
use crate::astro::{DAY_S, State, Vec3, root};
use crate::constraints::AnyPathConstraint;
use crate::mission::CheckedMission;

/// The angle that the spacecraft or the body may sweep between two samples. A larger one is faster,
/// and could step over both a minimum and a maximum.
const SAMPLE_ANGLE: f64 = 0.4;
/// Bounds the work on one coast of very many revolutions.
const MOST_SAMPLES: f64 = 2000.0;

/// Its times are in the frame's units, and count from `origin_jd`.
pub struct PathBound<'a> {
    constraint: &'a AnyPathConstraint,
    mission: &'a CheckedMission,
    frame: Frame,
    origin_jd: f64,
    body_mean_motion: f64,
    bound: f64,
    /// 1 for a lower bound, and -1 for an upper one.
    sign: f64,
}

/// One instant of a coast.
#[derive(Debug, Clone, Copy)]
pub struct Instant {
    /// The share of the bound that is to spare.
    pub clearance: f64,
    /// Since the start of the coast, and since the origin.
    pub elapsed: f64,
    pub time: f64,
    value: f64,
    spacecraft_km: Vec3,
    body_km: Vec3,
}

impl<'a> PathBound<'a> {
    pub fn all_of(
        LegContext { mission, index, origin_jd, .. }: LegContext<'a>,
        frame: Frame,
    ) -> Vec<Self> {
        let mut all = Vec::new();
        for constraint in mission.path_constraints_over([index, index + 1]) {
            let limits = constraint.limits();
            let period_days =
                limits.body.as_ref().map(|body| body.mean_orbit(origin_jd).period_days);
            let body_mean_motion = period_days.map_or(0.0, |days| TAU / frame.time(days));
            for (bound, sign) in
                limits.bounds.into_iter().zip([1.0, -1.0]).filter(|(bound, _)| bound.is_normal())
            {
                all.push(Self {
                    constraint,
                    mission,
                    frame,
                    origin_jd,
                    body_mean_motion,
                    bound,
                    sign,
                });
            }
        }
        all
    }

    fn body_at(&self, time: f64) -> State {
        let days = self.frame.days(time);
        let jd = self.origin_jd + days;
        let State { r, v } = self.constraint.body_state(self.mission.ephemeris, jd);
        // A Julian day is too coarse for the optimizer, so what it rounds away is added back.
        State::new(r + v * ((days - (jd - self.origin_jd)) * DAY_S), v)
    }

    /// The instant a share of the way along a coast, and two derivatives of the value by that share,
    /// signed as the clearance's.
    fn sample(&self, coast: &Coast, begins: f64, share: f64) -> (Instant, [f64; 2]) {
        let elapsed = share * coast.dt;
        let spacecraft = self.frame.state_km(&match share {
            0.0 => coast.start,
            1.0 => coast.end,
            _ => Coast::new(&coast.start, elapsed).end,
        });
        let (time, seconds) = (begins + elapsed, coast.dt * self.frame.time_s());
        let body = self.body_at(time);
        let [value, rate, curvature] =
            self.constraint.along_conics(self.mission.centre.mu_km3_s2, &spacecraft, &body);
        let clearance = if self.sign > 0.0 { value / self.bound } else { self.bound / value } - 1.0;
        let instant = Instant {
            clearance,
            elapsed,
            time,
            value,
            spacecraft_km: spacecraft.r,
            body_km: body.r,
        };
        (
            instant,
            [rate * seconds, curvature * seconds * seconds]
                .map(|derivative| self.sign * derivative),
        )
    }

    /// For a coast that begins at the time `begins` and sweeps an angle of `sweep`. Samples bracket
    /// each minimum of the clearance, and Newton's method finds it.
    pub fn worst(&self, coast: &Coast, begins: f64, sweep: f64) -> Instant {
        let angle = sweep.max(self.body_mean_motion * coast.dt.abs());
        let samples = (angle / SAMPLE_ANGLE).ceil().clamp(1.0, MOST_SAMPLES);
        let (mut worst, [mut rate, _]) = self.sample(coast, begins, 0.0);
        for step in 1..=samples as u32 {
            let [low, high] = [step - 1, step].map(|step| f64::from(step) / samples);
            let (mut instant, [next_rate, _]) = self.sample(coast, begins, high);
            if rate < 0.0 && next_rate > 0.0 {
                let newton = |share| {
                    let [rate, curvature] = self.sample(coast, begins, share).1;
                    root::Step {
                        above: rate > 0.0,
                        delta: -rate / curvature,
                        last: rate.abs() < 1e-9 * curvature,
                    }
                };
                let secant = low + (high - low) * rate / (rate - next_rate);
                instant = self.sample(coast, begins, root::find(low, high, secant, newton)).0;
            }
            if instant.clearance < worst.clearance {
                worst = instant;
            }
            rate = next_rate;
        }
        worst
    }

    /// The clearance's derivatives by the spacecraft's position and by the time, in the frame's units.
    pub fn gradient(&self, at: &Instant) -> (Vec3, f64) {
        let by_value = self.sign * (at.clearance + 1.0) / at.value;
        let [by_spacecraft, by_body] = self.constraint.gradients(&at.spacecraft_km, &at.body_km);
        let (body, jd) =
            (self.constraint.limits().body.as_ref(), self.origin_jd + self.frame.days(at.time));
        let (_, per_day) = body
            .and_then(|body| body.state_and_rate(self.mission.ephemeris, jd))
            .unwrap_or_default();
        (
            self.frame.position_gradient(&by_spacecraft) * by_value,
            by_body.dot(&per_day.r) * self.frame.days(1.0) * by_value,
        )
    }
}
