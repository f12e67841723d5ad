//! Guesses made of Lambert arcs, chosen so that they nearly join up at the flybys.

use std::f64::consts::TAU;

use super::LegGuess;
use crate::astro::kepler::Coast;
use crate::astro::lambert::Transfer;
use crate::astro::rtn::Rtn;
use crate::astro::{DAY_S, State, Vec3};
use crate::mission::{CheckedMission, Limit, Node, NodeKind, Place};
use crate::order::sort_by_number;
use crate::spacecraft::Propulsion;
use crate::transcription::starts::towards;

/// How many part-built tours are kept at each node, and how many whole ones are offered.
const BEAM: usize = 100;
const TOURS: usize = 4;
/// The dates that are tried for each arrival, and for each launch or stay.
const ARRIVALS: usize = 40;
const DEPARTURES: usize = 24;
const MOST_REVOLUTIONS: f64 = 12.0;

/// One arc between two stops that have a place. It passes any free points between them.
#[derive(Debug, Clone, Copy)]
struct Arc {
    nodes: [usize; 2],
    dates: [f64; 2],
    bodies: [State; 2],
    velocities: [Vec3; 2],
}

#[derive(Debug, Clone, Default)]
struct Tour {
    /// Roughly the delta-v that it leaves to the engine.
    cost_km_s: f64,
    arcs: Vec<Arc>,
}

/// The best few, by a beam search. If it `roams`, it chooses the dates too.
pub fn tours(mission: &CheckedMission, roams: bool) -> Vec<Vec<LegGuess>> {
    let placed: Vec<usize> = (0..mission.nodes.len())
        .filter(|&index| mission.nodes[index].place != Place::Free)
        .collect();
    let mut beam = vec![Tour::default()];
    for pair in placed.windows(2) {
        let mut longer: Vec<(f64, &Tour, Arc)> = Vec::new();
        for tour in &beam {
            let arcs = arcs_after(mission, tour, [pair[0], pair[1]], roams);
            longer.extend(
                arcs.into_iter()
                    .map(|arc| (tour.cost_km_s + cost_km_s(mission, tour, &arc), tour, arc)),
            );
        }
        longer.retain(|(cost, ..)| cost.is_finite());
        sort_by_number(&mut longer, |(cost, ..)| *cost);
        let grown = |&(cost_km_s, tour, arc): &(f64, &Tour, Arc)| Tour {
            cost_km_s,
            arcs: [&tour.arcs[..], &[arc]].concat(),
        };
        beam = longer.iter().take(BEAM).map(grown).collect();
    }
    let legs = |tour: &Tour| tour.arcs.iter().flat_map(|arc| legs_of(mission, arc)).collect();
    let stride = if roams { BEAM / TOURS / 2 } else { 1 };
    beam.iter().step_by(stride).take(if roams { TOURS } else { 1 }).map(legs).collect()
}

fn arcs_after(
    mission: &CheckedMission,
    tour: &Tour,
    [from, to]: [usize; 2],
    roams: bool,
) -> Vec<Arc> {
    let (start, end) = (&mission.nodes[from], &mission.nodes[to]);
    let choices = |[min, max]: [f64; 2], guess: f64, count: usize| -> Vec<f64> {
        let spread = (0..count).map(|k| min + (max - min) * (k as f64 + 0.5) / count as f64);
        if roams && max > min { spread.collect() } else { vec![guess] }
    };
    let usual = mission.usual_days(from, start.date.guess) * (to - from) as f64;
    let departures = match tour.arcs.last() {
        None => choices([start.date.min, start.date.max], start.date.guess, 4 * DEPARTURES),
        Some(last) => {
            let (jd, stay) = (last.dates[1], start.stay_days);
            choices(
                [jd + stay.min, jd + stay.max.min(stay.min + 4.0 * usual)],
                jd + stay.guess,
                DEPARTURES,
            )
        }
    };
    let least: f64 = (from..to).map(|leg| mission.least_days(leg)).sum();
    let revolutions = mission.legs[from].revolutions.filter(|_| to == from + 1);
    let mut arcs = Vec::new();
    for leaves in departures {
        let window =
            [(leaves + 0.2 * usual).max(end.date.min), (leaves + 4.0 * usual).min(end.date.max)];
        let window = if window[0] < window[1] { window } else { [end.date.min, end.date.max] };
        for dates in choices(window, end.date.guess, ARRIVALS)
            .into_iter()
            .filter(|jd| jd - leaves > least)
            .map(|jd| [leaves, jd])
        {
            let (Some(first), Some(last)) =
                (start.state(mission.ephemeris, dates[0]), end.state(mission.ephemeris, dates[1]))
            else {
                continue;
            };
            let (mu, seconds) = (mission.centre.mu_km3_s2, (dates[1] - dates[0]) * DAY_S);
            let fastest = (mu / first.r.norm().min(last.r.norm()).powi(3)).sqrt() * seconds / TAU;
            let most = revolutions.unwrap_or((1.5 * fastest).min(MOST_REVOLUTIONS) as u32);
            let axis = mission.centre.prograde_axis(&first);
            // Only a flyby that is faster than its body can leave the other way round.
            let may_reverse =
                tour.arcs.last().is_some_and(|last| last.vinf(1).norm() > first.v.norm());
            for axis in [axis, -axis].into_iter().take(1 + usize::from(may_reverse)) {
                let Ok(transfer) = Transfer::about(mu, &first.r, &last.r, &axis) else { continue };
                let wanted = transfer
                    .arcs(seconds, most)
                    .filter(|(count, _)| revolutions.is_none_or(|wanted| wanted == *count));
                arcs.extend(wanted.map(|(_, ends)| Arc {
                    nodes: [from, to],
                    dates,
                    bodies: [first, last],
                    velocities: [ends.v1, ends.v2],
                }));
            }
        }
    }
    arcs
}

impl Arc {
    fn vinf(&self, side: usize) -> Vec3 {
        self.velocities[side] - self.bodies[side].v
    }
}

/// What the arc adds to a tour: what its first node cannot supply, and what its last cannot absorb.
fn cost_km_s(mission: &CheckedMission, tour: &Tour, arc: &Arc) -> f64 {
    let [start, end] = arc.nodes.map(|index| &mission.nodes[index]);
    let at_node = |stop: &Node, speed: f64| match stop.parking.filter(|orbit| orbit.is_by_burn) {
        Some(orbit) => orbit.burn_km_s(speed),
        None => (stop.vinf_km_s[0] - speed).max(speed - stop.vinf_km_s[1]).max(0.0),
    };
    let (leaving, arriving) = (arc.vinf(0), tour.arcs.last().map(|last| last.vinf(1)));
    let joining = match (start.kind, arriving, start.globe()) {
        (NodeKind::Flyby, Some(before), Some(globe)) => {
            let eccentricity = 1.0
                + (globe.radius_km + start.altitude_km[0]) * before.norm_squared()
                    / globe.mu_km3_s2;
            let short = (before.angle(&leaving) - 2.0 * eccentricity.recip().asin()).max(0.0);
            (Vec3::new(short.cos(), short.sin(), 0.0) * leaving.norm() - Vec3::x() * before.norm())
                .norm()
        }
        (NodeKind::Intercept | NodeKind::Point, Some(before), _) => (leaving - before).norm(),
        // A launcher pays for its V-infinity in mass, at roughly this rate.
        (NodeKind::Launch, ..) if mission.spacecraft.launcher.is_some() => {
            at_node(start, leaving.norm()) + 0.7 * leaving.norm()
        }
        _ => at_node(start, leaving.norm()),
    };
    let launch_jd = tour.arcs.first().unwrap_or(arc).dates[0];
    let is_late = |limit: &Limit| matches!(*limit, Limit::FlightTime { nodes: [0, to], days } if to >= arc.nodes[1] && arc.dates[1] - launch_jd > days[1]);
    // A fast arrival costs nothing yet, but leaves the next flyby little power to turn it.
    let arrival = at_node(end, arc.vinf(1).norm()) + 0.02 * arc.vinf(1).norm();
    joining + arrival + if mission.limits.iter().any(is_late) { 100.0 } else { 0.0 }
}

/// The arc cut at its free points, with each end's V-infinity brought within its bounds.
fn legs_of(mission: &CheckedMission, arc: &Arc) -> Vec<LegGuess> {
    let ([from, to], root_mu) = (arc.nodes, mission.centre.mu_km3_s2.sqrt());
    let plan = mission.plan(arc.nodes, arc.dates, arc.bodies);
    let allowed =
        [(&plan.start, 0), (&plan.end, 1)].map(|(node, side)| towards(node, &arc.vinf(side), None));
    let (mut state, mut now) = (State::new(arc.bodies[0].r, arc.velocities[0]), arc.dates[0]);
    let leg = |leg: usize| {
        let even = now + (arc.dates[1] - now) / (to - leg) as f64;
        let (stop, begins) = (&mission.nodes[leg + 1], state);
        let jd = if leg + 1 == to {
            arc.dates[1]
        } else if mission.has_guessed_dates {
            stop.date.guess
        } else {
            stop.date.nearest(even)
        };
        let coast =
            Coast::new(&State::new(state.r, state.v / root_mu), (jd - now) * DAY_S * root_mu);
        state = State::new(coast.end.r, coast.end.v * root_mu);
        let ends = [
            if leg == from { allowed[0] } else { begins },
            if leg + 1 == to { allowed[1] } else { state },
        ];
        let mut guess = LegGuess::coasting([now, jd], ends, coast.sweep() / TAU);
        now = jd;
        if mission.spacecraft.propulsion == Propulsion::Impulsive {
            // A burn at each end makes up what the bounds took away.
            let burn = |before: &State, after: &State| {
                [before, after].map(|at| Rtn::of(at).local(&(after.v - before.v)))
            };
            let idle = std::iter::repeat_n([Vec3::zeros(); 2], mission.legs[leg].segments - 1);
            guess.throttles = std::iter::once(burn(&ends[0], &begins))
                .chain(idle)
                .chain([burn(&state, &ends[1])])
                .collect();
            let spent: f64 = guess.throttles.iter().map(|both| both[0].norm()).sum();
            guess.kept =
                crate::spacecraft::mass_ratio(spent, mission.spacecraft.isp_s.guess).max(0.01);
        }
        guess
    };
    (from..to).map(leg).collect()
}
