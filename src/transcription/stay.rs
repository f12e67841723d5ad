//! The dates between which a stay keeps to the path constraints.
//!
//! A staying spacecraft goes where its host goes, so each constraint closes out certain dates.
//! The optimizer holds the stay inside one open window, which makes the constraints linear in its dates.

use crate::astro::{DAY_S, State, root};
use crate::bodies::Body;
use crate::constraints::AnyPathConstraint;
use crate::mission::CheckedMission;
use crate::order::sort_by_number;

/// The angle that either body may sweep between two samples. A larger one is faster, and could step
/// over both a minimum and a maximum.
const SAMPLE_ANGLE: f64 = 0.3;
/// Bounds the work on a stay whose dates span very many revolutions.
const MOST_SAMPLES: usize = 10_000;
/// A guessed stay keeps this share of its length from the ends of its window, if it can. The legs
/// need that room to arrive and to leave inside the constraint, and more would move the guess far.
const ROOM: f64 = 0.1;

/// A path constraint, as the host of a stay meets it.
struct AtHost<'a> {
    mission: &'a CheckedMission,
    host: &'a Body,
    constraint: &'a AnyPathConstraint,
}

impl AtHost<'_> {
    /// Of the host, and of the constraint's own body.
    fn states(&self, jd: f64) -> [State; 2] {
        let ephemeris = self.mission.ephemeris;
        [
            self.host.state(ephemeris, jd).unwrap_or_default(),
            self.constraint.body_state(ephemeris, jd),
        ]
    }

    fn value(&self, jd: f64) -> f64 {
        let [host, other] = self.states(jd);
        self.constraint.value(&host.r, &other.r)
    }

    fn is_rising(&self, jd: f64) -> bool {
        let [host, other] = self.states(jd);
        self.constraint.along_conics(self.mission.centre.mu_km3_s2, &host, &other)[1] > 0.0
    }

    fn holds(&self, jd: f64) -> bool {
        let [min, max] = self.constraint.limits().bounds;
        (min..=max).contains(&self.value(jd))
    }

    /// The dates on which the value passes one of its bounds.
    fn crossings(&self, [first, last]: [f64; 2]) -> Vec<f64> {
        let (mut all, mut now) = (Vec::new(), first);
        for _ in 0..MOST_SAMPLES {
            if now >= last {
                break;
            }
            // The centre does not move, and `min` passes over its NaN.
            let [host, other] = self.states(now).map(|at| at.r.norm() / at.v.norm() / DAY_S);
            let step = (SAMPLE_ANGLE * host.min(other)).max((last - first) / MOST_SAMPLES as f64);
            let then = last.min(now + step);
            let turn = change([now, then], |jd| self.is_rising(jd)).unwrap_or(now);
            for bound in
                self.constraint.limits().bounds.into_iter().filter(|bound| bound.is_normal())
            {
                let pieces = [[now, turn], [turn, then]].into_iter();
                all.extend(pieces.filter_map(|span| change(span, |jd| self.value(jd) > bound)));
            }
            now = then;
        }
        all
    }
}

/// The date on which a test's answer changes, if it differs at the two ends.
fn change([first, last]: [f64; 2], test: impl Fn(f64) -> bool) -> Option<f64> {
    let later = test(last);
    let halve = |jd| root::Step { above: test(jd) == later, delta: f64::NAN, last: false };
    (test(first) != later).then(|| root::find(first, last, f64::NAN, halve))
}

/// The open windows that the stay at a node fits in, the nearest to the guessed stay first. An end
/// that no limit sets is infinite.
fn open_windows(
    mission: &CheckedMission,
    node: usize,
    [arrives, leaves]: [f64; 2],
) -> Vec<[f64; 2]> {
    let host_node = &mission.nodes[node];
    let Some(host) = host_node.body().filter(|_| host_node.stay_days.max > 0.0) else {
        return Vec::new();
    };
    let constraints: Vec<_> = mission
        .path_constraints_over([node - 1, node + 1])
        .map(|constraint| AtHost { mission, host, constraint })
        .collect();
    if constraints.is_empty() {
        return Vec::new();
    }
    let (first, next) = (host_node.date.min, &mission.nodes[node + 1]);
    let last = next.date.max.min(host_node.date.max + host_node.stay_days.max);
    let mut dates: Vec<f64> =
        constraints.iter().flat_map(|constraint| constraint.crossings([first, last])).collect();
    dates.extend([first, last]);
    sort_by_number(&mut dates, |jd| *jd);
    let mut windows: Vec<_> = dates
        .windows(2)
        .map(|pair| [pair[0], pair[1]])
        .filter(|&[opens, closes]| {
            opens <= host_node.date.max
                && opens + host_node.stay_days.min <= closes
                && constraints.iter().all(|constraint| constraint.holds(0.5 * (opens + closes)))
        })
        .map(|[opens, closes]| {
            [
                if opens > first { opens } else { f64::NEG_INFINITY },
                if closes < last { closes } else { f64::INFINITY },
            ]
        })
        .collect();
    let shift = |[opens, closes]: [f64; 2]| (opens - arrives).max(0.0) + (leaves - closes).max(0.0);
    sort_by_number(&mut windows, |span| shift(*span));
    windows
}

/// The earliest arrival at a node and the latest departure, where a limit sets them. A stay that
/// fits in no window is left free, and the check says by how much it breaks the limit.
pub fn bounds(mission: &CheckedMission, node: usize, stay: [f64; 2]) -> [Option<f64>; 2] {
    open_windows(mission, node, stay)
        .first()
        .map_or([None; 2], |span| span.map(|jd| jd.is_finite().then_some(jd)))
}

/// The legs' dates, with each stay that breaks a limit moved into the nearest open window. If any
/// moved, a second set has them in the next nearest.
pub fn cleared(mission: &CheckedMission, dates: &[[f64; 2]]) -> Vec<Vec<[f64; 2]>> {
    let mut sets = vec![dates.to_vec(); 2];
    for node in 1..dates.len() {
        let (host_node, arrives, leaves) =
            (&mission.nodes[node], dates[node - 1][1], dates[node][0]);
        let windows = open_windows(mission, node, [arrives, leaves]);
        if windows.first().is_none_or(|&[opens, closes]| opens <= arrives && leaves <= closes) {
            continue;
        }
        for (set, &[opens, closes]) in sets.iter_mut().zip(windows.iter().cycle()) {
            // The legs need room to reach the host and to leave it inside the limits.
            let room =
                (ROOM * (leaves - arrives)).min(0.5 * (closes - opens - host_node.stay_days.min));
            let (earliest, latest) = (opens + room, closes - room);
            let arrives =
                host_node.date.nearest(arrives.max(earliest).min(latest - host_node.stay_days.min));
            set[node - 1][1] = arrives;
            set[node][0] = arrives + host_node.stay_days.nearest(leaves.min(latest) - arrives);
        }
    }
    sets.dedup();
    sets
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::astro::AU_KM;
    use crate::mission::Mission;

    #[test]
    fn a_span_ends_on_the_limit_even_where_it_is_only_grazed() {
        let mut random = fastrand::Rng::with_seed(1);
        // The last bounds are just inside Bennu's apsides.
        for [least, most] in [[0.95, 2.0], [0.1, 1.3], [0.92, 1.34], [0.897, 1.3558]] {
            let mut file: serde_json::Value =
                serde_json::from_str(include_str!("../../examples/bennu_return.json")).unwrap();
            file["nodes"][1]["stay_days"] = json!({"min": 50});
            file["constraints"][0] = json!({"type": "distance", "au": {"min": least, "max": most}});
            file["nodes"][2]["date"] = json!({"max": "2026-01-01"});
            let mission = Mission::from_json(&file.to_string()).unwrap().checked;
            let au = |jd| mission.nodes[1].state(mission.ephemeris, jd).unwrap().r.norm() / AU_KM;
            for _ in 0..10 {
                let jd = 2_458_500.0 + 1000.0 * random.f64();
                let [opens, closes] = bounds(&mission, 1, [jd, jd + 60.0]).map(Option::unwrap);
                assert!(closes - opens >= 50.0 && opens < jd + 110.0 && closes > jd - 50.0);
                for end in [opens, closes] {
                    assert!((au(end) - least).abs().min((au(end) - most).abs()) < 1e-9);
                }
                for step in 1..500 {
                    let inside = opens + (closes - opens) * f64::from(step) / 500.0;
                    assert!((least..most).contains(&au(inside)), "{least} {most} {inside}");
                }
            }
        }
    }
}
