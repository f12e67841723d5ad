//! A leg's path constraints as a few smooth rows, by the Kreisselmeier-Steinhauser function.
//!
//! Each coast gives the least clearance of each bound. Those of one stretch of the leg are
//! aggregated into a smooth minimum, `-ln(sum exp(-k clearance)) / k`, which must not be negative. It
//! lies below the true minimum, so once the problem has converged the difference is given back.

use super::path_bound::{Instant, PathBound};
use super::{Column, Frame, LegContext, ROWS};
use crate::astro::Vec3;
use crate::astro::kepler::Coast;

/// One row for the whole leg would bend sharply wherever the nearest approach changes, and stall
/// the optimizer. This many cost no more, since one adjoint pass carries them all.
const STRETCHES: usize = ROWS;
/// A term of the sum whose exponent is below this is lost in rounding, and is left out.
const NEGLIGIBLE: f64 = -30.0;
/// Every sum starts from this, which levels a row off far from its bounds. More would take from the
/// clearance near them.
const FLOOR: f64 = 0.01;
/// The clearance that a correction aims to leave. Less risks failing the check by rounding, and more
/// costs mass.
const MARGIN: f64 = 1e-7;

/// A coast that comes near a bound.
#[derive(Debug, Clone, Copy)]
pub struct Contact {
    /// In the order in which its half flies them.
    coast: usize,
    bound: usize,
    pub stretch: usize,
    pub worst: Instant,
    /// Its term of the sum.
    term: f64,
}

pub struct PathRows<'a> {
    bounds: Vec<PathBound<'a>>,
    /// For each bound, what is added to its clearances in each stretch to undo the smoothing.
    offsets: Vec<Column>,
    sharpness: f64,
    /// Both halves end in a coast to the match point, so there are two more than the impulses.
    coasts: usize,
    /// Those of each half, at the point last evaluated.
    contacts: [Vec<Contact>; 2],
    sums: Column,
}

impl<'a> PathRows<'a> {
    pub(super) fn new(context: LegContext<'a>, frame: Frame, impulses: usize) -> Self {
        let bounds = PathBound::all_of(context, frame);
        Self {
            offsets: vec![Column::zeros(); bounds.len()],
            bounds,
            sharpness: context.mission.solver.path_sharpness,
            coasts: impulses + 2,
            contacts: Default::default(),
            sums: Column::repeat(FLOOR),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.bounds.is_empty()
    }

    pub fn row_count(&self) -> usize {
        if self.is_empty() { 0 } else { STRETCHES }
    }

    pub(super) fn clear(&mut self, side: usize) {
        self.contacts[side].clear();
    }

    /// Takes note of coast `index` of a half.
    pub(super) fn inspect(
        &mut self,
        side: usize,
        index: usize,
        coast: &Coast,
        begins: f64,
        sweep: f64,
    ) {
        let stretch =
            if side == 0 { index } else { self.coasts - 1 - index } * STRETCHES / self.coasts;
        for (bound, (own, offsets)) in self.bounds.iter().zip(&self.offsets).enumerate() {
            let worst = own.worst(coast, begins, sweep);
            let exponent = -self.sharpness * (worst.clearance + offsets[stretch]);
            if exponent > NEGLIGIBLE {
                self.contacts[side].push(Contact {
                    coast: index,
                    bound,
                    stretch,
                    worst,
                    term: exponent.exp(),
                });
            }
        }
    }

    /// Once both halves have been flown.
    pub(super) fn write(&mut self, rows: &mut [f64]) {
        if !self.is_empty() {
            let mut sums = Column::repeat(FLOOR);
            self.contacts().for_each(|contact| sums[contact.stretch] += contact.term);
            self.sums = sums;
            rows[..STRETCHES].copy_from_slice(self.smooth_clearances().as_slice());
        }
    }

    fn smooth_clearances(&self) -> Column {
        self.sums.map(|sum| -sum.ln() / self.sharpness)
    }

    pub(super) fn contacts(&self) -> impl Iterator<Item = &Contact> {
        self.contacts.iter().flatten()
    }

    pub(super) fn contacts_of(&self, side: usize, coast: usize) -> impl Iterator<Item = &Contact> {
        let all = &self.contacts[side];
        all[all.partition_point(|contact| contact.coast < coast)..]
            .iter()
            .take_while(move |contact| contact.coast == coast)
    }

    /// The derivatives of a contact's row by the position there, and by the time.
    pub(super) fn gradient(&self, contact: &Contact) -> (Vec3, f64) {
        let (by_r, by_time) = self.bounds[contact.bound].gradient(&contact.worst);
        let weight = contact.term / self.sums[contact.stretch];
        (by_r * weight, by_time * weight)
    }

    /// Moves each active row until its true clearance will be at the bound, and says whether any
    /// moved. Once it `is_late`, only a broken bound is corrected, and with room to spare.
    pub fn correct(&mut self, is_late: bool) -> bool {
        let (smooth, mut is_changed) = (self.smooth_clearances(), false);
        for (bound, stretch) in
            (0..self.bounds.len() * STRETCHES).map(|k| (k / STRETCHES, k % STRETCHES))
        {
            let own = self
                .contacts()
                .filter(|contact| (contact.bound, contact.stretch) == (bound, stretch));
            let (clearance, terms) = own.fold((f64::INFINITY, 0.0), |(least, sum), contact| {
                (contact.worst.clearance.min(least), sum + contact.term)
            });
            let is_active = !is_late && smooth[stretch] < 1e-9 && terms > 2.0 * FLOOR;
            if clearance < 0.0 || (is_active && clearance > 100.0 * MARGIN) {
                let caution = if is_late { 1.0 } else { 0.01 } * clearance.abs();
                self.offsets[bound][stretch] += clearance - smooth[stretch] - MARGIN - caution;
                is_changed = true;
            }
        }
        is_changed
    }

    /// If the flight truly keeps its bounds, moves the rows so that they say so too.
    pub fn accept_if_clear(&mut self) {
        if self.contacts().all(|contact| contact.worst.clearance > 0.0) {
            let shortfall = self.smooth_clearances().map(|clearance| -clearance.min(0.0));
            self.offsets.fill(shortfall);
        }
    }

    pub fn forget_corrections(&mut self) {
        self.offsets.fill(Column::zeros());
    }
}
