//! The position of the Moon or the Sun, by cubic Hermite interpolation in a table that grows as
//! far as the flight goes.

use std::cell::RefCell;

use super::units::CanonicalUnits;
use crate::astro::{DAY_S, State};
use crate::optimize::staged::Scalar;

/// A century for the Moon, in 10 MB. It bounds the memory that a wild iterate can take.
const MAX_KNOTS: f64 = 200_000.0;

pub struct EphemerisTable<'a> {
    units: CanonicalUnits,
    step: f64,
    source: Box<dyn Fn(f64) -> State + 'a>,
    knots: RefCell<Vec<State>>,
}

impl<'a> EphemerisTable<'a> {
    /// `source` takes the seconds since the start, and gives km and km/s.
    pub fn new(units: CanonicalUnits, step_days: f64, source: impl Fn(f64) -> State + 'a) -> Self {
        let step = step_days * DAY_S / units.seconds;
        Self { units, step, source: Box::new(source), knots: RefCell::default() }
    }

    /// It is NaN beyond the longest table.
    #[inline(always)]
    pub fn position<S: Scalar>(&self, time: S) -> [S; 3] {
        let steps = time.value() / self.step;
        if !(-1.0..MAX_KNOTS).contains(&steps) {
            return [time.constant(f64::NAN); 3];
        }
        let index = steps as usize;
        let mut knots = self.knots.borrow_mut();
        for knot in knots.len()..index + 2 {
            knots.push(
                self.units.scaled(&(self.source)(knot as f64 * self.step * self.units.seconds)),
            );
        }
        let (before, after) = (&knots[index], &knots[index + 1]);
        let t = (steps - index as f64) * self.step;
        let per_step = self.step.recip();
        let chord = (after.r - before.r) * per_step;
        let square = (3.0 * chord - 2.0 * before.v - after.v) * per_step;
        let cube = (before.v + after.v - 2.0 * chord) * (per_step * per_step);
        [0, 1, 2].map(|k| {
            let (r, v, square, cube) = (before.r[k], before.v[k], square[k], cube[k]);
            time.chain_rule([
                r + t * (v + t * (square + t * cube)),
                v + t * (2.0 * square + 3.0 * t * cube),
                2.0 * square + 6.0 * t * cube,
            ])
        })
    }
}
