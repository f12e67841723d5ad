//! The place of the Moon or the Sun, from a table that grows as far as the flight goes.

use std::cell::RefCell;

use super::axes::Axes;
use crate::astro::{DAY_S, State};
use crate::optimize::staged::Scalar;

/// A century, for the Moon.
const MAX_KNOTS: f64 = 200_000.0;

pub struct Ephemeride<'a> {
    axes: Axes,
    step: f64,
    source: Box<dyn Fn(f64) -> State + 'a>,
    knots: RefCell<Vec<State>>,
}

impl<'a> Ephemeride<'a> {
    /// `source` takes the seconds since the start, and gives km and km/s.
    pub fn new(axes: Axes, step_days: f64, source: impl Fn(f64) -> State + 'a) -> Self {
        let step = step_days * DAY_S / axes.seconds;
        Self { axes, step, source: Box::new(source), knots: RefCell::default() }
    }

    /// By cubic Hermite interpolation. It is NaN beyond the longest table.
    #[inline(always)]
    pub fn at<S: Scalar>(&self, time: S) -> [S; 3] {
        let place = time.value() / self.step;
        if !(-1.0..MAX_KNOTS).contains(&place) {
            return [time.constant(f64::NAN); 3];
        }
        let index = place as usize;
        let mut knots = self.knots.borrow_mut();
        for knot in knots.len()..index + 2 {
            knots.push(
                self.axes.scaled(&(self.source)(knot as f64 * self.step * self.axes.seconds)),
            );
        }
        let (before, after) = (&knots[index], &knots[index + 1]);
        let (t, over) = ((place - index as f64) * self.step, self.step.recip());
        let chord = (after.r - before.r) * over;
        let square = (3.0 * chord - 2.0 * before.v - after.v) * over;
        let cube = (before.v + after.v - 2.0 * chord) * (over * over);
        [0, 1, 2].map(|k| {
            let (r, v, square, cube) = (before.r[k], before.v[k], square[k], cube[k]);
            time.through([
                r + t * (v + t * (square + t * cube)),
                v + t * (2.0 * square + 3.0 * t * cube),
                2.0 * square + 6.0 * t * cube,
            ])
        })
    }
}
