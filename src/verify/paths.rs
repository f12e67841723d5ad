//! The least and the greatest value that a path constraint takes, at any instant of a flight.

use super::{Checker, taylor};
use crate::astro::{DAY_S, State, Vec3};
use crate::constraints::AnyPathConstraint;
use crate::mission::CheckedMission;

/// The angle that the spacecraft or the body may sweep between two samples. It is a quarter of the
/// optimizer's, so that an extreme which that steps over is still found.
const SAMPLE_ANGLE: f64 = 0.1;
/// Bounds the work on a flight of very many revolutions.
const MOST_SAMPLES: usize = 1_000_000;
/// The value is level at an extreme, so its error is the square of what these leave.
const BISECTIONS: usize = 24;

struct Sampler<'a> {
    mission: &'a CheckedMission,
    constraint: &'a AnyPathConstraint,
    shortest_step_days: f64,
    extremes: [f64; 2],
}

impl Checker<'_> {
    /// Between the constraint's nodes, stays included.
    pub(super) fn extremes(&self, constraint: &AnyPathConstraint) -> [f64; 2] {
        let (mission, legs, [from, to]) =
            (self.mission, &self.trajectory.legs, constraint.limits().nodes);
        let dates = legs.iter().flat_map(|leg| leg.dates);
        let days = dates.clone().fold(f64::MIN, f64::max) - dates.fold(f64::MAX, f64::min);
        let shortest_step_days = days / MOST_SAMPLES as f64;
        let mut sampler =
            Sampler { mission, constraint, shortest_step_days, extremes: [f64::INFINITY, 0.0] };
        for (index, leg) in legs.iter().enumerate().take(to).skip(from) {
            let [leaves, arrives] = leg.dates;
            if let Some(host) = mission.nodes[index].body().filter(|_| index > from) {
                let at = |jd| host.state(mission.ephemeris, jd).unwrap_or(leg.start);
                let arrived = legs[index - 1].dates[1];
                sampler.follow(at(arrived), [arrived, leaves], &mut |_, jd, days| at(jd + days));
            }
            // One integrator serves the whole leg, so that its bound on the steps does too.
            let mut path =
                taylor::Path::new(mission.centre.mu_km3_s2, mission.centre.radius_km, leg.start);
            let mut coast = |state: &State, _, days: f64| {
                path.state = *state;
                path.coast(days * DAY_S);
                path.state
            };
            let (mut state, mut now) = (leg.start, leaves);
            for (jd, dv) in
                leg.burns().map(|burn| (burn.jd_tdb, burn.dv)).chain([(arrives, Vec3::zeros())])
            {
                let jd = jd.min(arrives).max(now);
                state = sampler.follow(state, [now, jd], &mut coast);
                (state.v, now) = (state.v + dv, jd);
            }
        }
        sampler.extremes
    }
}

impl Sampler<'_> {
    /// Takes note of the value. Returns whether it is rising, and the days in which the faster of
    /// the spacecraft and the body sweeps a radian.
    fn sample(&mut self, spacecraft: &State, jd: f64) -> (bool, f64) {
        let (mu, body) =
            (self.mission.centre.mu_km3_s2, self.constraint.body_state(self.mission.ephemeris, jd));
        let [value, rate, _] = self.constraint.along_conics(mu, spacecraft, &body);
        self.extremes = [self.extremes[0].min(value), self.extremes[1].max(value)];
        let days = |at: &State| at.r.norm() / at.v.norm().max((mu / at.r.norm()).sqrt()) / DAY_S;
        let of_body = self.constraint.limits().body.as_ref().map_or(f64::INFINITY, |_| days(&body));
        (rate > 0.0, days(spacecraft).min(of_body))
    }

    /// Samples a motion, which `advance` carries on from a state and a date by some days.
    fn follow(
        &mut self,
        mut state: State,
        [mut now, end]: [f64; 2],
        advance: &mut dyn FnMut(&State, f64, f64) -> State,
    ) -> State {
        let (mut was_rising, mut days_per_radian) = self.sample(&state, now);
        for _ in 0..=MOST_SAMPLES {
            if now >= end {
                break;
            }
            let then = end.min(now + (SAMPLE_ANGLE * days_per_radian).max(self.shortest_step_days));
            let next = advance(&state, now, then - now);
            let is_rising;
            (is_rising, days_per_radian) = self.sample(&next, then);
            let (mut low, mut high) = (0.0, then - now);
            for _ in 0..if is_rising == was_rising { 0 } else { BISECTIONS } {
                let middle = 0.5 * (low + high);
                let is_before =
                    self.sample(&advance(&state, now, middle), now + middle).0 == was_rising;
                *(if is_before { &mut low } else { &mut high }) = middle;
            }
            (state, now, was_rising) = (next, then, is_rising);
        }
        state
    }
}
