//! A Sims-Flanagan leg: two halves, and how far apart they are at the match point.

use super::half::{Burn, Half, Segment};
use crate::astro::{State, Vec3};
use crate::optimize::{Derivatives, Slope};
use crate::trajectory::matching::{Matching, Sensitivity};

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
    matching: Matching,
}

impl LegModel {
    pub fn new(forward: Segment, segments: usize, forward_count: usize, turns: f64) -> Self {
        let backward =
            Segment { duration: -forward.duration, propellant: -forward.propellant, ..forward };
        Self {
            halves: [forward, backward].map(Half::new),
            segments,
            forward_count,
            matching: Matching::new(turns),
        }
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
        let gap =
            self.matching.gap([forward.end(), backward.end()], forward.sweep + backward.sweep);
        out[..MASS_ROW].copy_from_slice(gap.as_slice());
        out[MASS_ROW] = forward.segment.exhaust_speed * (forward.mass - backward.mass);
        Some(())
    }

    /// Writes the slopes of the throttles, whose blocks begin at `first_block`, and returns the
    /// sensitivity of the six elements' rows to the start and to the end.
    pub fn derivatives(&self, out: &mut Derivatives, first_block: usize) -> [Sensitivity; 2] {
        let mass_slope = -self.segment().exhaust_speed * self.segment().propellant * Slope::w();
        [0, 1].map(|side| {
            let half = &self.halves[side];
            half.carry_back(self.matching.sensitivity(side, half.end()), |index, slopes| {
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
