//! What the transcriptions have in common when they start from nothing.

use crate::astro::lambert::Transfer;
use crate::astro::{DAY_S, State, Vec3};
use crate::mission::{Plan, Terminal};
use crate::order::sort_by_number;
use crate::trajectory::{Burn, Controls};

/// At each end, the allowed velocity nearest to that of a Hohmann transfer.
pub fn hohmann_ends(plan: &Plan) -> [State; 2] {
    let [near, far] = [&plan.start, &plan.end].map(|end| end.body.r.norm());
    let momentum = (2.0 * plan.centre.mu_km3_s2 * near * far / (near + far)).sqrt();
    let pole = plan.start.body.angular_momentum();
    [&plan.start, &plan.end].map(|end| {
        let ahead =
            pole.cross(&end.body.r).try_normalize(0.0).unwrap_or_else(|| end.body.v.normalize());
        towards(end, &(ahead * momentum / end.body.r.norm() - end.body.v), end.vinf_guess_km_s)
    })
}

/// The spacecraft at a node, with the allowed V-infinity that is nearest to `wanted`.
pub fn towards(node: &Terminal, wanted: &Vec3, speed: Option<f64>) -> State {
    let speed = speed.unwrap_or_else(|| wanted.norm()).clamp(node.vinf_km_s[0], node.vinf_km_s[1]);
    let direction = wanted.try_normalize(0.0).unwrap_or_else(|| node.body.v.normalize());
    State::new(node.body.r, node.body.v + speed * direction)
}

/// The turns that Hohmann's ellipse would make in the flight time.
pub fn hohmann_turns(plan: &Plan) -> f64 {
    let [outer, _, inner] = plan.natural_turns();
    (0.5 * (outer.powf(-2.0 / 3.0) + inner.powf(-2.0 / 3.0))).powf(-1.5)
}

/// Up to `most` angles to sweep, in turns, the likeliest first. Each is `part` and a whole number.
pub fn plausible_turns(plan: &Plan, part: f64, most: usize) -> Vec<f64> {
    if let Some(count) = plan.revolutions {
        return vec![part + f64::from(count)];
    }
    let (likeliest, [outer, _, inner]) = (hohmann_turns(plan), plan.natural_turns());
    let first = part + (likeliest - part).round().max(0.0);
    let steps = (1..=most).flat_map(|step| [step as f64, -(step as f64)]);
    let mut others: Vec<f64> = steps
        .map(|step| first + step)
        .filter(|turns| *turns > 0.0 && (outer - 0.9..inner + 0.9).contains(turns))
        .collect();
    sort_by_number(&mut others, |turns| (turns - likeliest).abs());
    std::iter::once(first).chain(others).take(most).collect()
}

/// The burns onto and off an arc that has these velocities at its ends, and the final velocity.
/// As much of each V-infinity as its node allows is left out of them.
pub fn two_burns(plan: &Plan, [v1, v2]: [Vec3; 2]) -> (Controls, Vec3) {
    let [first, last] = [(&plan.start, v1), (&plan.end, v2)]
        .map(|(node, v)| towards(node, &(v - node.body.v), None).v);
    let burns = [(&plan.start, v1 - first), (&plan.end, last - v2)].map(|(node, dv)| Burn {
        jd_tdb: node.jd_tdb,
        dv,
        days: 0.0,
        running: None,
    });
    (Controls { launch_v_km_s: first, burns: burns.into() }, last)
}

/// Every Lambert arc that the mission allows, either way round, with a burn at each end, the cheapest first.
pub fn lambert_flights(plan: &Plan) -> Vec<Controls> {
    let (start, end) = (&plan.start, &plan.end);
    let axis = plan.centre.prograde_axis(&start.body);
    let most = plan.revolutions.unwrap_or(plan.natural_turns()[2].min(1e3) as u32 + 1);
    let both_ways = [axis, -axis]
        .map(|axis| Transfer::about(plan.centre.mu_km3_s2, &start.body.r, &end.body.r, &axis));
    let mut flights: Vec<(f64, Controls)> = both_ways
        .iter()
        .flatten()
        .flat_map(|transfer| transfer.arcs(plan.flight_days() * DAY_S, most))
        .filter(|(count, _)| plan.revolutions.is_none_or(|wanted| wanted == *count))
        .map(|(_, arc)| {
            let (controls, arriving) = two_burns(plan, [arc.v1, arc.v2]);
            let cost = start.cost_km_s((controls.launch_v_km_s - start.body.v).norm()).0
                + end.cost_km_s((arriving - end.body.v).norm()).0
                + controls.burns.iter().map(|burn| burn.dv.norm()).sum::<f64>();
            (cost, controls)
        })
        .filter(|(cost, _)| cost.is_finite())
        .collect();
    sort_by_number(&mut flights, |flight| flight.0);
    flights.into_iter().map(|(_, controls)| controls).collect()
}
