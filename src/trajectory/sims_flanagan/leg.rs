//! A Sims-Flanagan leg: two halves, and how far apart they are at the match point.
//!
//! The mismatch is measured in equinoctial elements, where it is much nearer linear than in
//! position and velocity. The longitude is unwrapped, which makes the revolution count an input.

use std::f64::consts::TAU;

use nalgebra::Vector6;

use super::half::{Burn, Half, Segment, Sensitivity};
use crate::astro::equinoctial::{self, LONGITUDE};
use crate::astro::{State, Vec3};
use crate::optimize::{Derivatives, Slope};

/// Six elements and the mass.
pub const ROWS: usize = 7;
pub const MASS_ROW: usize = 6;

/// The spacecraft at an end of the leg.
pub struct Boundary {
    pub state: State,
    pub mass: f64,
}

#[derive(Debug, Clone)]
pub struct LegModel {
    /// Forward from the start, and backward from the end.
    halves: [Half; 2],
    pub segments: usize,
    /// How many of them are flown forward.
    pub forward_count: usize,
    /// Roughly the angle that the whole leg must sweep. It settles the multiple of 2 pi.
    sweep: f64,
    weights: Vector6<f64>,
}

impl LegModel {
    pub fn new(forward: Segment, segments: usize, forward_count: usize, sweep: f64) -> Self {
        let backward =
            Segment { duration: -forward.duration, propellant: -forward.propellant, ..forward };
        let mut weights = Vector6::repeat(1.0);
        // An error in the orbit's size grows into three times that in longitude with each turn.
        weights[LONGITUDE] = (1.0 + 3.0 * (sweep / TAU).floor()).recip();
        Self { halves: [forward, backward].map(Half::new), segments, sweep, weights, forward_count }
    }

    pub fn segment(&self) -> Segment {
        self.halves[0].segment
    }

    /// Flies both halves and writes their mismatch. The mass row is in units of speed, like the
    /// objective, so that the scaling does not depend on the engine.
    pub fn mismatch(
        &mut self,
        [start, end]: [Boundary; 2],
        throttles: &[Vec3],
        out: &mut [f64],
    ) -> Option<()> {
        let (early, late) = throttles.split_at(self.forward_count);
        let [forward, backward] = &mut self.halves;
        forward.fly(start.state, start.mass, early.iter())?;
        backward.fly(end.state, end.mass, late.iter().rev())?;
        let mut gap = equinoctial::elements(forward.end()) - equinoctial::elements(backward.end());
        let overshoot = forward.sweep + backward.sweep - self.sweep;
        gap[LONGITUDE] += TAU * ((overshoot - gap[LONGITUDE]) / TAU).round();
        out[..MASS_ROW].copy_from_slice(gap.component_mul(&self.weights).as_slice());
        out[MASS_ROW] = forward.segment.exhaust_speed * (forward.mass - backward.mass);
        Some(())
    }

    /// Writes the slopes of the throttles, whose blocks begin at `first_block`, and returns the
    /// sensitivity of the six elements' rows to the start and to the end.
    pub fn derivatives(&self, out: &mut Derivatives, first_block: usize) -> [Sensitivity; 2] {
        let mass_slope = -self.segment().exhaust_speed * self.segment().propellant * Slope::w();
        [0, 1].map(|side| {
            let half = &self.halves[side];
            let mut by_state = equinoctial::jacobian(half.end());
            for (mut row, weight) in by_state.row_iter_mut().zip(&self.weights) {
                row *= if side == 0 { *weight } else { -weight };
            }
            let at_match = Sensitivity {
                by_r: by_state.fixed_columns::<3>(0).into(),
                by_v: by_state.fixed_columns::<3>(3).into(),
                by_mass: Vector6::zeros(),
            };
            half.carry_back(at_match, |index, slopes| {
                let block = first_block + if side == 0 { index } else { self.segments - 1 - index };
                let rows = out.constraints_mut(block);
                rows[..MASS_ROW].copy_from_slice(&slopes);
                rows[MASS_ROW] = mass_slope;
                // A unit of slope moves the leg's whole delta-v alike at any thrust and segment count.
                out.mobility[block] =
                    (self.segments as f64 * half.burns[index].gain().powi(2)).recip();
            })
        })
    }

    /// The burns of the last flight, in the order of time.
    pub fn burns(&self) -> impl Iterator<Item = &Burn> {
        self.halves[0].burns.iter().chain(self.halves[1].burns.iter().rev())
    }
}
