//! Lawden's primer vector (Optimal Trajectories for Space Navigation, 1963), from the multipliers.
//!
//! It is minus the adjoint of the velocity, in units of what a unit of delta-v costs on this leg. So
//! a small burn along it pays wherever it is longer than 1. It obeys the same linear equation as a
//! small change of position, so a conic's state transition matrix carries it forward. Its rate jumps
//! where a path constraint is active.

use super::half::{DELTA_V_ROW, MASS_ROW};
use super::shooting::Shooting;
use crate::astro::Vec3;
use crate::astro::kepler::Coast;
use crate::order::sort_by_number;

/// Where a unit of delta-v costs the objective less than this, it is free and there is no primer
/// vector. It lies between the noise in the multipliers and any real cost.
const LEAST_MARGINAL_COST: f64 = 1e-5;

enum Event {
    Sample,
    Burn(Vec3),
    /// With the gradient of the Lagrangian by the position there.
    Contact(Vec3),
}

/// At each burn and at the ends of even intervals of the powered time, against the time, in the
/// frame's units and axes.
pub fn history(leg: &Shooting, multipliers: &[f64], intervals: usize) -> Option<Vec<(f64, Vec3)>> {
    let (start, defects) = (leg.halves[0].start, leg.defect_count());
    let [thrust, flow] = leg.engine.output(1.0, 0.0, start.sizing, None);
    let marginal_cost = multipliers.get(..defects)?.get(DELTA_V_ROW).unwrap_or(&0.0)
        - multipliers[MASS_ROW] * leg.mass_weight * flow / thrust;
    (marginal_cost > LEAST_MARGINAL_COST).then_some(())?;

    let (mut primer, mut rate) = (Vec3::zeros(), Vec3::zeros());
    for (rows, pass) in leg.passes() {
        let adjoint = leg.carry_back(0, pass, &mut |_, _, _| {}).state;
        for (row, multiplier) in multipliers[rows].iter().enumerate() {
            primer -= adjoint.by_v.row(row).transpose() * (multiplier / marginal_cost);
            rate += adjoint.by_r.row(row).transpose() * (multiplier / marginal_cost);
        }
    }

    let burns = leg
        .fly_forward(&mut |_, _, local| local)
        .into_iter()
        .map(|(time, dv)| (time, Event::Burn(dv)));
    let samples = (0..=intervals).map(|k| {
        (start.forced_coast + (k as f64 / intervals as f64) * start.powered_time, Event::Sample)
    });
    let contacts = leg.paths.contacts().map(|contact| {
        let gradient = leg.paths.gradient(contact).0 * multipliers[defects + contact.stretch];
        (contact.worst.time - start.time, Event::Contact(gradient))
    });
    let mut events: Vec<_> = burns.chain(samples).chain(contacts).collect();
    sort_by_number(&mut events, |(time, _)| *time);

    let (mut state, mut now, mut history) = (start.state, 0.0, Vec::new());
    for (time, event) in events {
        let coast = Coast::new(&state, time - now);
        let stm = coast.transition();
        (primer, rate) =
            (stm.r_by_r * primer + stm.r_by_v * rate, stm.v_by_r * primer + stm.v_by_v * rate);
        (state, now) = (coast.end, time);
        match event {
            Event::Sample => {}
            Event::Burn(dv) => state.v += dv,
            Event::Contact(gradient) => {
                rate -= gradient / marginal_cost;
                continue;
            }
        }
        history.push((time, primer));
    }
    history.dedup_by_key(|(time, _)| *time);
    primer.norm().is_finite().then_some(history)
}
