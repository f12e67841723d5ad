//! How near to a body and how far from it a flight goes, at any instant.

use super::{Checker, taylor};
use crate::astro::{DAY_S, State};
use crate::bodies::Body;

/// The angle that either motion may sweep between two looks.
const LOOK: f64 = 0.1;
const MOST_LOOKS: usize = 1_000_000;
/// The distance is level at an extreme, so its error is the square of what these leave.
const HALVINGS: usize = 24;

impl Checker<'_> {
    /// The least and the greatest distance between two nodes, stays included. No body means the centre.
    pub(super) fn distances_km(&self, [from, to]: [usize; 2], body: Option<&Body>) -> [f64; 2] {
        let (mission, mut range) = (self.mission, [f64::INFINITY, 0.0]);
        let place =
            |body: Option<&Body>, jd| body.and_then(|body| body.state(mission.ephemeris, jd).ok());
        for (index, leg_path) in self.trajectory.legs.iter().enumerate().take(to).skip(from) {
            let [leaves, arrives] = leg_path.dates;
            if let Some(host) = mission.nodes[index].body().filter(|_| index > from) {
                let ride = |_: &State, jd: f64, days: f64| {
                    place(Some(host), jd + days).unwrap_or(leg_path.start)
                };
                let arrived = self.trajectory.legs[index - 1].dates[1];
                follow(
                    &mut range,
                    ride(&leg_path.start, arrived, 0.0),
                    [arrived, leaves],
                    ride,
                    |jd| place(body, jd),
                    mission.centre.mu_km3_s2,
                );
            }
            let coast = |state: &State, _: f64, days: f64| {
                let mut path =
                    taylor::Path::new(mission.centre.mu_km3_s2, mission.centre.radius_km, *state);
                path.coast(days * DAY_S);
                path.state
            };
            let (mut state, mut now) = (leg_path.start, leaves);
            for (jd, dv) in leg_path
                .burns
                .iter()
                .map(|burn| (burn.jd_tdb, burn.dv))
                .chain([(arrives, Default::default())])
            {
                state = follow(
                    &mut range,
                    state,
                    [now, jd],
                    coast,
                    |jd| place(body, jd),
                    mission.centre.mu_km3_s2,
                );
                (state.v, now) = (state.v + dv, jd);
            }
        }
        range
    }
}

/// Widens `range` along a motion, which `advance` carries on from a state and a date by some days.
fn follow(
    range: &mut [f64; 2],
    mut craft: State,
    [mut now, end]: [f64; 2],
    advance: impl Fn(&State, f64, f64) -> State,
    body: impl Fn(f64) -> Option<State>,
    mu: f64,
) -> State {
    let mut is_receding = |craft: &State, jd: f64| {
        let body = body(jd).unwrap_or_default();
        let offset = craft.r - body.r;
        *range = [range[0].min(offset.norm()), range[1].max(offset.norm())];
        offset.dot(&(craft.v - body.v)) > 0.0
    };
    let days_per_radian =
        |at: &State| at.r.norm() / at.v.norm().max((mu / at.r.norm()).sqrt()) / DAY_S;
    let (mut was_receding, shortest) = (is_receding(&craft, now), (end - now) / MOST_LOOKS as f64);
    for _ in 0..=MOST_LOOKS {
        if now >= end {
            break;
        }
        let pace =
            days_per_radian(&craft).min(body(now).map_or(f64::INFINITY, |at| days_per_radian(&at)));
        let then = end.min(now + (LOOK * pace).max(shortest));
        let next = advance(&craft, now, then - now);
        if is_receding(&next, then) != was_receding {
            let (mut low, mut high) = (0.0, then - now);
            for _ in 0..HALVINGS {
                let middle = 0.5 * (low + high);
                let is_before =
                    is_receding(&advance(&craft, now, middle), now + middle) == was_receding;
                *(if is_before { &mut low } else { &mut high }) = middle;
            }
            was_receding = !was_receding;
        }
        (craft, now) = (next, then);
    }
    craft
}
