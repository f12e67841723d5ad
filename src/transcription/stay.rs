//! The dates between which a stay keeps to the limits on distance.
//!
//! A staying spacecraft goes where its host goes, so each limit shuts out certain spans of dates.
//! The optimizer holds the stay inside one open span, which makes the limits linear in its dates.

use crate::astro::{DAY_S, State, root};
use crate::bodies::Body;
use crate::mission::{CheckedMission, Limit};
use crate::order::sort_by_number;

/// The angle that either motion may sweep between two looks, so that no extreme goes unseen.
const LOOK: f64 = 0.3;
const MOST_LOOKS: usize = 10_000;
/// A guessed stay keeps this share of its length from the ends of its span, if it can.
const ROOM: f64 = 0.1;

/// One limit, as the host of a stay meets it.
struct Watch<'a> {
    mission: &'a CheckedMission,
    /// The host, and the body of the limit unless that is the centre.
    bodies: [Option<&'a Body>; 2],
    km: [f64; 2],
}

impl Watch<'_> {
    fn states(&self, jd: f64) -> [State; 2] {
        self.bodies.map(|body| {
            body.and_then(|body| body.state(self.mission.ephemeris, jd).ok()).unwrap_or_default()
        })
    }

    fn distance_km(&self, jd: f64) -> f64 {
        let [host, other] = self.states(jd);
        (host.r - other.r).norm()
    }

    fn is_receding(&self, jd: f64) -> bool {
        let [host, other] = self.states(jd);
        (host.r - other.r).dot(&(host.v - other.v)) > 0.0
    }

    fn holds(&self, jd: f64) -> bool {
        (self.km[0]..=self.km[1]).contains(&self.distance_km(jd))
    }

    /// The dates on which the distance passes one of its bounds.
    fn crossings(&self, [first, last]: [f64; 2]) -> Vec<f64> {
        let (mut all, mut now) = (Vec::new(), first);
        for _ in 0..MOST_LOOKS {
            if now >= last {
                break;
            }
            // The centre has no pace, and `min` passes over its NaN.
            let [host, other] = self.states(now).map(|at| at.r.norm() / at.v.norm() / DAY_S);
            let step = (LOOK * host.min(other)).max((last - first) / MOST_LOOKS as f64);
            let then = last.min(now + step);
            let turn = change([now, then], |jd| self.is_receding(jd)).unwrap_or(now);
            for km in self.km.into_iter().filter(|km| km.is_normal()) {
                let pieces = [[now, turn], [turn, then]].into_iter();
                all.extend(pieces.filter_map(|span| change(span, |jd| self.distance_km(jd) > km)));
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

/// The open spans that the stay at a node fits in, the nearest to the guessed stay first. An end
/// that no limit sets is infinite.
fn open_spans(mission: &CheckedMission, node: usize, [arrives, leaves]: [f64; 2]) -> Vec<[f64; 2]> {
    let stop = &mission.nodes[node];
    let watches: Vec<_> = mission
        .limits
        .iter()
        .filter_map(|limit| match limit {
            Limit::Distance { nodes: [from, to], body, km, .. }
                if (from + 1..*to).contains(&node) && stop.stay_days.max > 0.0 =>
            {
                Some(Watch { mission, bodies: [Some(stop.body()?), body.as_ref()], km: *km })
            }
            _ => None,
        })
        .collect();
    if watches.is_empty() {
        return Vec::new();
    }
    let (first, next) = (stop.date.min, &mission.nodes[node + 1]);
    let last = next.date.max.min(stop.date.max + stop.stay_days.max);
    let mut dates: Vec<f64> =
        watches.iter().flat_map(|watch| watch.crossings([first, last])).collect();
    dates.extend([first, last]);
    sort_by_number(&mut dates, |jd| *jd);
    let mut spans: Vec<_> = dates
        .windows(2)
        .map(|pair| [pair[0], pair[1]])
        .filter(|&[opens, shuts]| {
            opens <= stop.date.max
                && opens + stop.stay_days.min <= shuts
                && watches.iter().all(|watch| watch.holds(0.5 * (opens + shuts)))
        })
        .map(|[opens, shuts]| {
            [
                if opens > first { opens } else { f64::NEG_INFINITY },
                if shuts < last { shuts } else { f64::INFINITY },
            ]
        })
        .collect();
    let shift = |[opens, shuts]: [f64; 2]| (opens - arrives).max(0.0) + (leaves - shuts).max(0.0);
    sort_by_number(&mut spans, |span| shift(*span));
    spans
}

/// The earliest arrival at a node and the latest departure, where a limit sets them. A stay that
/// fits in no span is left free, and the check says by how much it breaks the limit.
pub fn bounds(mission: &CheckedMission, node: usize, stay: [f64; 2]) -> [Option<f64>; 2] {
    open_spans(mission, node, stay)
        .first()
        .map_or([None; 2], |span| span.map(|jd| jd.is_finite().then_some(jd)))
}

/// The legs' dates, with each stay that breaks a limit moved into the nearest open span. If any
/// moved, a second set has them in the next nearest.
pub fn cleared(mission: &CheckedMission, dates: &[[f64; 2]]) -> Vec<Vec<[f64; 2]>> {
    let mut sets = vec![dates.to_vec(); 2];
    for node in 1..dates.len() {
        let (stop, arrives, leaves) = (&mission.nodes[node], dates[node - 1][1], dates[node][0]);
        let spans = open_spans(mission, node, [arrives, leaves]);
        if spans.first().is_none_or(|&[opens, shuts]| opens <= arrives && leaves <= shuts) {
            continue;
        }
        for (set, &[opens, shuts]) in sets.iter_mut().zip(spans.iter().cycle()) {
            // The legs need room to reach the host and to leave it inside the limits.
            let room = (ROOM * (leaves - arrives)).min(0.5 * (shuts - opens - stop.stay_days.min));
            let (earliest, latest) = (opens + room, shuts - room);
            let arrives = stop.date.nearest(arrives.max(earliest).min(latest - stop.stay_days.min));
            set[node - 1][1] = arrives;
            set[node][0] = arrives + stop.stay_days.nearest(leaves.min(latest) - arrives);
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
                let [opens, shuts] = bounds(&mission, 1, [jd, jd + 60.0]).map(Option::unwrap);
                assert!(shuts - opens >= 50.0 && opens < jd + 110.0 && shuts > jd - 50.0);
                for end in [opens, shuts] {
                    assert!((au(end) - least).abs().min((au(end) - most).abs()) < 1e-9);
                }
                for step in 1..500 {
                    let inside = opens + (shuts - opens) * f64::from(step) / 500.0;
                    assert!((least..most).contains(&au(inside)), "{least} {most} {inside}");
                }
            }
        }
    }
}
