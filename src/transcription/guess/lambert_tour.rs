//! Chains of Lambert arcs that nearly join up at the flybys, found by beam search.

use std::f64::consts::TAU;

use super::orbit::Shot;
use super::two_body::nearest_allowed;
use crate::astro::kepler::Coast;
use crate::astro::lambert::Transfer;
use crate::astro::rtn::Rtn;
use crate::astro::{DAY_S, State, Vec3};
use crate::constraints::nodes::flight_time::FlightTime;
use crate::constraints::nodes::flyby::burn_km_s;
use crate::input::{NodeKind, limits};
use crate::legs::LegGuess;
use crate::mission::{CheckedMission, Node};
use crate::order::sort_by_number;

/// How many part-built tours are kept at each node. A wider beam loses fewer tours that begin dearly,
/// and its time grows in proportion.
const BEAM: usize = 100;
/// How many whole ones are offered. Each costs the optimizer a trial.
const TOURS: usize = 4;
/// The dates that are tried for each arrival, and for each stay. A launch gets four times the latter.
/// More resolve narrower windows, and the time grows as their product.
const ARRIVALS: usize = 40;
const DEPARTURES: usize = 24;
/// The same for the known end of an arc to or from an orbit. Each costs a search.
const SHOTS: usize = 8;
/// Each revolution adds two arcs for every pair of dates.
const MOST_REVOLUTIONS: f64 = 12.0;

/// One arc between two nodes that have a place or an orbit. It passes any free points between them.
#[derive(Debug, Clone, Copy)]
pub struct LambertArc {
    pub nodes: [usize; 2],
    pub dates: [f64; 2],
    /// On an orbit, the state that is nearest to the arc's own.
    pub bodies: [State; 2],
    /// The arc's own states.
    pub ends: [State; 2],
}

#[derive(Debug, Clone, Default)]
struct Tour {
    /// Roughly the delta-v that it leaves to the engine.
    cost_km_s: f64,
    arcs: Vec<LambertArc>,
}

/// The best few, by a beam search. If it `draws_dates`, it chooses the dates too.
pub fn tours(mission: &CheckedMission, draws_dates: bool) -> Vec<Vec<LegGuess>> {
    let placed: Vec<usize> =
        (0..mission.nodes.len()).filter(|&index| !mission.nodes[index].is_free_point()).collect();
    let mut beam = vec![Tour::default()];
    for pair in placed.windows(2) {
        let mut longer: Vec<(f64, &Tour, LambertArc)> = Vec::new();
        for tour in &beam {
            let arcs = arcs_after(mission, tour, [pair[0], pair[1]], draws_dates);
            longer.extend(
                arcs.into_iter()
                    .map(|arc| (tour.cost_km_s + cost_km_s(mission, tour, &arc), tour, arc)),
            );
        }
        longer.retain(|(cost, ..)| cost.is_finite());
        sort_by_number(&mut longer, |(cost, ..)| *cost);
        let grown = |&(cost_km_s, tour, arc): &(f64, &Tour, LambertArc)| Tour {
            cost_km_s,
            arcs: [&tour.arcs[..], &[arc]].concat(),
        };
        // An orbit may ask much of the last flyby, so there the beam reaches to the dearest tours.
        let is_before_orbit =
            pair[1] == placed[placed.len() - 2] && mission.orbit(mission.legs.len()).is_some();
        let reach = if is_before_orbit { longer.len() as f64 } else { 0.0 };
        let rank = |k: usize| k.max((reach * (k as f64 / BEAM as f64).powi(3)) as usize);
        beam = (0..BEAM).filter_map(|k| longer.get(rank(k))).map(grown).collect();
    }
    let legs = |tour: &Tour| tour.arcs.iter().flat_map(|arc| legs_of(mission, arc)).collect();
    let stride = if draws_dates { BEAM / TOURS / 2 } else { 1 };
    beam.iter().step_by(stride).take(if draws_dates { TOURS } else { 1 }).map(legs).collect()
}

fn arcs_after(
    mission: &CheckedMission,
    tour: &Tour,
    [from, to]: [usize; 2],
    draws_dates: bool,
) -> Vec<LambertArc> {
    let (start, end) = (&mission.nodes[from], &mission.nodes[to]);
    let choices = |[min, max]: [f64; 2], guess: f64, count: usize| -> Vec<f64> {
        let spread = (0..count).map(|k| min + (max - min) * (k as f64 + 0.5) / count as f64);
        if draws_dates && max > min { spread.collect() } else { vec![guess] }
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
    let own_leg = Some(&mission.legs[from]).filter(|_| to == from + 1);
    let revolutions = own_leg.and_then(|leg| leg.revolutions);
    let [shortest, longest] =
        own_leg.and_then(|leg| leg.days).map_or([0.2 * usual, 4.0 * usual], |[least, most]| {
            [least.max(0.2 * usual.min(most)), most.min(least + 4.0 * usual)]
        });
    if let Some(side) = [1, 0].into_iter().find(|&side| mission.orbit([from, to][side]).is_some()) {
        let (known_dates, other, sign) = match side {
            1 => (departures, end.date, 1.0),
            _ => (choices([end.date.min, end.date.max], end.date.guess, SHOTS), start.date, -1.0),
        };
        let [shortest, longest] = own_leg.and_then(|leg| leg.days).unwrap_or(limits::FLIGHT_DAYS);
        let shoot = |&known_jd: &f64| {
            let window = if draws_dates { [other.min, other.max] } else { [other.guess; 2] };
            let [first, last] = window.map(|jd| sign * (jd - known_jd));
            let (earliest, latest) = (first.min(last).max(least), first.max(last));
            (earliest <= latest).then_some(())?;
            let shot = Shot {
                nodes: [from, to],
                known_side: 1 - side,
                known_jd,
                vinf_km_s: tour.arcs.last().map_or(Vec3::zeros(), |last| last.vinf(1)),
                days: [shortest, longest].map(|days| days.clamp(earliest, latest)),
                usual_days: usual,
            };
            shot.best(mission, &|arc| cost_km_s(mission, tour, arc))
        };
        let stride = known_dates.len().div_ceil(SHOTS);
        return known_dates.iter().step_by(stride).filter_map(shoot).collect();
    }
    let mut arcs = Vec::new();
    for leaves in departures {
        let window = [(leaves + shortest).max(end.date.min), (leaves + longest).min(end.date.max)];
        let (window, guess) = match window {
            [first, last] if first < last => (window, end.date.guess),
            [first, last] if first == last => (window, first),
            _ => ([end.date.min, end.date.max], end.date.guess),
        };
        for dates in choices(window, guess, ARRIVALS)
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
                arcs.extend(wanted.map(|(_, ends)| LambertArc {
                    nodes: [from, to],
                    dates,
                    bodies: [first, last],
                    ends: [State::new(first.r, ends.v1), State::new(last.r, ends.v2)],
                }));
            }
        }
    }
    arcs
}

impl LambertArc {
    fn vinf(&self, side: usize) -> Vec3 {
        self.ends[side].v - self.bodies[side].v
    }
}

/// What the arc adds to a tour: what its first node cannot supply, and what its last cannot absorb.
fn cost_km_s(mission: &CheckedMission, tour: &Tour, arc: &LambertArc) -> f64 {
    let [start, end] = arc.nodes.map(|index| &mission.nodes[index]);
    let at_node = |node: &Node, speed: f64| match node.parking.filter(|orbit| orbit.is_by_burn) {
        Some(orbit) => orbit.burn_km_s(speed),
        None => (node.vinf_km_s[0] - speed).max(speed - node.vinf_km_s[1]).max(0.0),
    };
    let (leaving, arriving) = (arc.vinf(0), tour.arcs.last().map(|last| last.vinf(1)));
    let joining = match (start.kind, arriving, mission.flyby(arc.nodes[0])) {
        (_, Some(before), Some(flyby)) if flyby.is_powered => {
            let [first, second] = [before, leaving].map(|vinf| flyby.greatest_turn(vinf.norm()));
            let short = (before.angle(&leaving) - 0.5 * (first + second)).max(0.0);
            // Too sharp a turn would also make the burn seem cheap.
            match short > 0.0 {
                true => short * before.norm() + (leaving.norm() - before.norm()).abs(),
                false => burn_km_s(&before, &leaving).abs(),
            }
        }
        (_, Some(before), Some(flyby)) => {
            let short = (before.angle(&leaving) - flyby.greatest_turn(before.norm())).max(0.0);
            (Vec3::new(short.cos(), short.sin(), 0.0) * leaving.norm() - Vec3::x() * before.norm())
                .norm()
        }
        (NodeKind::Intercept | NodeKind::Point, Some(before), _) => (leaving - before).norm(),
        (NodeKind::Launch, ..) if mission.objective.counts_launch() && start.parking.is_none() => {
            at_node(start, leaving.norm()) + leaving.norm().min(start.vinf_km_s[1])
        }
        // A launcher pays for its V-infinity in mass, at roughly this rate.
        (NodeKind::Launch, ..) if mission.spacecraft.launcher.is_some() => {
            at_node(start, leaving.norm()) + 0.7 * leaving.norm()
        }
        _ => at_node(start, leaving.norm()),
    };
    let launch_jd = tour.arcs.first().unwrap_or(arc).dates[0];
    let is_late = |FlightTime { nodes: [from, to], days: [_, most] }| {
        from == 0 && to >= arc.nodes[1] && arc.dates[1] - launch_jd > most
    };
    // A fast arrival costs nothing yet, but leaves the next flyby little power to turn it.
    let arrival = at_node(end, arc.vinf(1).norm()) + 0.02 * arc.vinf(1).norm();
    let off_orbit = |side: usize| {
        let (own, wanted) = (arc.ends[side].r, arc.bodies[side].r);
        let orbit = mission.orbit(arc.nodes[side]).filter(|_| own != wanted);
        orbit.map_or(0.0, |orbit| {
            orbit.miss_km_s((own - wanted).norm(), own.norm().min(wanted.norm()))
        })
    };
    joining
        + arrival
        + off_orbit(0)
        + off_orbit(1)
        + if mission.flight_times().any(is_late) { 100.0 } else { 0.0 }
}

/// The arc cut at its free points, with each end's V-infinity brought within its bounds.
fn legs_of(mission: &CheckedMission, arc: &LambertArc) -> Vec<LegGuess> {
    let ([from, to], root_mu) = (arc.nodes, mission.centre.mu_km3_s2.sqrt());
    let dated = mission.dated_leg(arc.nodes, arc.dates, arc.bodies);
    let allowed = [(&dated.start, 0), (&dated.end, 1)]
        .map(|(node, side)| nearest_allowed(node, &arc.vinf(side), None));
    let (mut state, mut now) = (arc.ends[0], arc.dates[0]);
    let leg = |leg: usize| {
        let even = now + (arc.dates[1] - now) / (to - leg) as f64;
        let (node, begins) = (&mission.nodes[leg + 1], state);
        let jd = if leg + 1 == to {
            arc.dates[1]
        } else if mission.has_guessed_dates {
            node.date.guess
        } else {
            node.date.nearest(even)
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
        if mission.is_impulsive() {
            // A burn at each end makes up what the bounds took away.
            let burn = |before: &State, after: &State| {
                [before, after].map(|at| Rtn::of(at).local(&(after.v - before.v)))
            };
            let idle = std::iter::repeat_n([Vec3::zeros(); 2], mission.legs[leg].segments - 1);
            guess.throttles = std::iter::once(burn(&ends[0], &begins))
                .chain(idle)
                .chain([burn(&state, &ends[1])])
                .collect();
            guess.delta_v_km_s = guess.throttles.iter().map(|both| both[0].norm()).sum();
            guess.mass_ratio =
                crate::spacecraft::mass_ratio(guess.delta_v_km_s, mission.spacecraft.isp_s.guess);
        }
        guess
    };
    (from..to).map(leg).collect()
}
