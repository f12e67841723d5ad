//! Starts for one leg from Hohmann's and Lambert's transfers, which every method shares.

use crate::astro::lambert::Transfer;
use crate::astro::{DAY_S, State, Vec3};
use crate::input::NodeKind;
use crate::mission::{CheckedMission, DatedLeg, LegEnd};
use crate::order::sort_by_number;
use crate::trajectory::{Burn, LegTrajectory, Trajectory};

/// At each end, the allowed velocity nearest to that of a Hohmann transfer.
pub fn hohmann_ends(leg: &DatedLeg) -> [State; 2] {
    let [near, far] = [&leg.start, &leg.end].map(|end| end.body.r.norm());
    let momentum = (2.0 * leg.mu_km3_s2() * near * far / (near + far)).sqrt();
    let pole = leg.start.body.angular_momentum();
    [&leg.start, &leg.end].map(|end| {
        let ahead =
            pole.cross(&end.body.r).try_normalize(0.0).unwrap_or_else(|| end.body.v.normalize());
        nearest_allowed(
            end,
            &(ahead * momentum / end.body.r.norm() - end.body.v),
            end.node.vinf_guess_km_s,
        )
    })
}

/// The spacecraft at a node, with the allowed V-infinity that is nearest to `wanted`, or to its
/// direction at a given `speed`.
pub fn nearest_allowed(end: &LegEnd, wanted: &Vec3, speed: Option<f64>) -> State {
    let [slowest, fastest] = end.node.vinf_km_s;
    let speed = speed.unwrap_or_else(|| wanted.norm()).clamp(slowest, fastest);
    let direction = wanted.try_normalize(0.0).unwrap_or_else(|| end.body.v.normalize());
    State::new(end.body.r, end.body.v + speed * direction)
}

/// No thrust at all: what is reported when a model has no value even at its guess.
pub fn coasting(mission: &CheckedMission) -> Trajectory {
    let coast = |leg: DatedLeg| LegTrajectory::new(leg.dates(), hohmann_ends(&leg)[0], []);
    Trajectory::new(
        mission,
        (0..mission.legs.len()).map(|leg| coast(mission.guessed_leg(leg))).collect(),
    )
}

/// The turns that Hohmann's ellipse would make in the flight time.
pub fn hohmann_turns(leg: &DatedLeg) -> f64 {
    let [outer, _, inner] = leg.natural_turns();
    (0.5 * (outer.powf(-2.0 / 3.0) + inner.powf(-2.0 / 3.0))).powf(-1.5)
}

/// Up to `most` angles to sweep, in turns, the likeliest first. Each is `part` and a whole number.
pub fn plausible_turns(leg: &DatedLeg, part: f64, most: usize) -> Vec<f64> {
    if let Some(count) = leg.revolutions() {
        return vec![part + f64::from(count)];
    }
    let (likeliest, [outer, _, inner]) = (hohmann_turns(leg), leg.natural_turns());
    let first = part + (likeliest - part).round().max(0.0);
    let steps = (1..=most).flat_map(|step| [step as f64, -(step as f64)]);
    let mut others: Vec<f64> = steps
        .map(|step| first + step)
        .filter(|turns| *turns > 0.0 && (outer - 0.9..inner + 0.9).contains(turns))
        .collect();
    sort_by_number(&mut others, |turns| (turns - likeliest).abs());
    std::iter::once(first).chain(others).take(most).collect()
}

/// The flight along a conic that has these velocities at its ends, with a burn onto it and off it,
/// and its whole delta-v, with the launch V-infinity if the objective counts it. As much of each
/// V-infinity as its node allows is left out of the burns.
pub fn two_burns(leg: &DatedLeg, [v1, v2]: [Vec3; 2]) -> (LegTrajectory, f64) {
    let ends = [(&leg.start, v1), (&leg.end, v2)];
    let [first, last] = ends.map(|(end, v)| nearest_allowed(end, &(v - end.body.v), None));
    let burns = [(&leg.start, v1 - first.v), (&leg.end, last.v - v2)]
        .map(|(end, dv)| Burn::new(end.jd_tdb, 0.0, dv));
    let in_orbit = |end: &LegEnd, v: Vec3| {
        end.node.parking.map_or(0.0, |orbit| orbit.burn_km_s((v - end.body.v).norm()))
    };
    let pays_for_launch = leg.mission.objective.counts_launch()
        && leg.start.node.kind == NodeKind::Launch
        && leg.start.node.parking.is_none();
    let launch_km_s = if pays_for_launch { (first.v - leg.start.body.v).norm() } else { 0.0 };
    let delta_v_km_s = launch_km_s
        + in_orbit(&leg.start, first.v)
        + in_orbit(&leg.end, last.v)
        + (burns[0].dv.norm() + burns[1].dv.norm());
    (LegTrajectory::new(leg.dates(), first, burns), delta_v_km_s)
}

/// Every Lambert arc that the leg allows, either way round, the cheapest first.
pub fn lambert_flights(leg: &DatedLeg) -> Vec<LegTrajectory> {
    let (start, end) = (&leg.start.body, &leg.end.body);
    let axis = leg.mission.centre.prograde_axis(start);
    let most = leg.revolutions().unwrap_or(leg.natural_turns()[2].min(1e3) as u32 + 1);
    let both_ways =
        [axis, -axis].map(|axis| Transfer::about(leg.mu_km3_s2(), &start.r, &end.r, &axis));
    let mut flights: Vec<_> = both_ways
        .iter()
        .flatten()
        .flat_map(|transfer| transfer.arcs(leg.flight_days() * DAY_S, most))
        .filter(|(count, _)| leg.revolutions().is_none_or(|wanted| wanted == *count))
        .map(|(_, arc)| two_burns(leg, [arc.v1, arc.v2]))
        .filter(|(_, delta_v_km_s)| delta_v_km_s.is_finite())
        .collect();
    sort_by_number(&mut flights, |(_, delta_v_km_s)| *delta_v_km_s);
    flights.into_iter().map(|(flight, _)| flight).collect()
}
