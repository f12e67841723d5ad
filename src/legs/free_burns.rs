//! A leg of an impulsive engine: any number of deep-space manoeuvres, at fixed or at free times.
//!
//! Its blocks are the burns in their local frames, and then their times if those are free.

use std::ops::Range;

use super::shooting::{LARGEST_BURN, Shooting};
use super::{
    Boundary, BoundaryJacobian, BurnTimes, Controls, Frame, LegContext, LegGuess, LegModel,
    PathRows, primer,
};
use crate::astro::State;
use crate::mission::Primer;
use crate::optimize::{Derivatives, Set, Variable};
use crate::trajectory::Arc;

/// The time of a burn is scaled as if the burn were at least this large, in units of the orbital
/// speed. Less lets a vanishing burn wander, and more pins a new one where it was added.
const SMALL_BURN: f64 = 1e-3;

/// The primer vector is sampled this many times in each segment, and in no fewer segments than the
/// second. More would catch narrower peaks, and lengthen the result.
const PRIMER_SAMPLES: usize = 3;
const PRIMER_SEGMENTS: usize = 40;

pub struct FreeBurns<'a> {
    shooting: Shooting<'a>,
    has_free_times: bool,
    /// For each burn, whether it must stay at its end of the leg.
    is_pinned: Vec<bool>,
    segments: usize,
}

impl<'a> FreeBurns<'a> {
    pub fn new(context: LegContext<'a>, guess: &LegGuess) -> Self {
        let segments = context.mission.legs[context.index].segments;
        let (shares, has_free_times) = match &guess.burn_times {
            BurnTimes::Free(shares) => (shares.clone(), true),
            BurnTimes::Grid { .. } => {
                ((0..=segments).map(|k| k as f64 / segments as f64).collect(), false)
            }
        };
        let own_burn = |share: &f64| context.mission.own_burn_at(context.index, *share).is_some();
        let is_pinned = shares.iter().map(own_burn).collect();
        Self {
            shooting: Shooting::new(context, guess, shares),
            has_free_times,
            is_pinned,
            segments,
        }
    }
}

impl<'a> LegModel<'a> for FreeBurns<'a> {
    fn frame(&self) -> &Frame {
        &self.shooting.engine.frame
    }

    fn turns(&self) -> f64 {
        self.shooting.turns
    }

    fn defect_count(&self) -> usize {
        self.shooting.defect_count()
    }

    fn path_rows(&mut self) -> &mut PathRows<'a> {
        &mut self.shooting.paths
    }

    fn blocks(&self, guess: &LegGuess) -> Vec<(Set, Variable)> {
        let (shares, unit_km_s) = (&self.shooting.shares, self.frame().speed_km_s);
        let max = match guess.burn_times {
            BurnTimes::Grid { largest_km_s: Some(km_s) } => km_s / unit_km_s,
            _ => LARGEST_BURN,
        };
        let burns = self
            .shooting
            .guessed_throttles(guess)
            .map(|km_s| (Set::Shell { min: 0.0, max }, km_s / unit_km_s));
        // Each may move half way to its neighbours, which keeps them in order.
        let midway = |own: usize, other: usize| match self.is_pinned[own] {
            true => Some(shares[own]),
            false => shares.get(other).map(|share| 0.5 * (shares[own] + share)),
        };
        let times = (0..shares.len()).filter(|_| self.has_free_times).map(|k| {
            let (min, max) =
                (midway(k, k.wrapping_sub(1)).unwrap_or(0.0), midway(k, k + 1).unwrap_or(1.0));
            (Set::Interval { min, max }, Variable::x() * shares[k])
        });
        burns.chain(times).collect()
    }

    fn evaluate(
        &mut self,
        boundary: &Boundary<f64>,
        drift: f64,
        controls: Controls,
        rows: &mut [f64],
    ) -> Option<()> {
        if self.has_free_times {
            let times = &controls.blocks[self.shooting.shares.len()..];
            self.shooting.shares.iter_mut().zip(times).for_each(|(share, time)| *share = time.x);
        }
        self.shooting.evaluate(boundary, drift, controls, rows)
    }

    fn jacobian(
        &self,
        out: &mut Derivatives,
        first_block: usize,
    ) -> Vec<(Range<usize>, BoundaryJacobian)> {
        let (count, powered_time) =
            (self.shooting.shares.len(), self.shooting.halves[0].start.powered_time);
        self.shooting.jacobian(|of| {
            let (burn, time) = (first_block + of.index, first_block + count + of.index);
            out.constraints_mut(burn)[of.rows.clone()].copy_from_slice(of.by_throttle);
            if self.has_free_times {
                for (gradient, by_share) in
                    out.constraints_mut(time)[of.rows].iter_mut().zip(&of.by_share)
                {
                    gradient.x = *by_share;
                }
                // The cost's curvature in a burn's time is about its size times the gravity gradient.
                let curvature =
                    of.step.control.length.max(SMALL_BURN) / of.step.coast.end.r.norm().powi(3);
                out.scaling[time] = (curvature * powered_time.powi(2)).recip();
            }
        })
    }

    fn arcs(&self, dates: [f64; 2]) -> Vec<Arc> {
        self.shooting.arcs(dates, 0.0, self.shooting.fly_forward(&mut |_, _, local| local))
    }

    fn halves(&self, dates: [f64; 2]) -> [Vec<(State, [f64; 2])>; 2] {
        self.shooting.conics(dates)
    }

    fn control_units_km_s(&self) -> Vec<f64> {
        self.shooting.control_units_km_s()
    }

    fn primer(&self, multipliers: &[f64], [first_jd, last_jd]: [f64; 2]) -> Vec<Primer> {
        let (frame, intervals) =
            (self.frame(), PRIMER_SAMPLES * self.segments.max(PRIMER_SEGMENTS));
        let dated = |(time, vector)| Primer {
            jd_tdb: (first_jd + frame.days(time)).min(last_jd),
            vector: (frame.velocity_km_s(&vector) / frame.speed_km_s).into(),
        };
        primer::history(&self.shooting, multipliers, intervals)
            .into_iter()
            .flatten()
            .map(dated)
            .collect()
    }
}
