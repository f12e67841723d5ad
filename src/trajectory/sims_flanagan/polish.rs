//! From the optimum of the smooth model to that of the true one.

use super::problem::Transcription;
use crate::spacecraft::Drive;

/// The share by which the flight is kept beyond its least distance, against rounding.
const SPARE: f64 = 1e-7;

impl Transcription<'_> {
    /// Makes the model truer at the point last evaluated, and says whether that changed it.
    pub fn sharpen(&mut self) -> bool {
        self.hold_thrusters() | self.correct_distances()
    }

    /// Fixes each segment's count of thrusters at what the rule gives. After that a count may only
    /// fall, where the flight has moved out of the power for it, so this cannot go on for ever.
    fn hold_thrusters(&mut self) -> bool {
        let whole = self.whole;
        let Drive::Thrusters(cluster) = &whole.craft.drive else { return false };
        let mut is_changed = false;
        for leg in &mut self.legs {
            let (forward, sizing) = (&leg.halves[0], leg.halves[0].outset.sizing);
            let counts = leg.burns().zip(&leg.places).map(|(burn, place)| {
                let (radius, years) = (burn.coast.end.r.norm(), forward.years_at(*place));
                let kw = whole
                    .craft
                    .available_kw(sizing, whole.sun_au(radius * leg.motor.frame.length_km), years)
                    .unwrap_or(0.0);
                let count = burn
                    .order
                    .running
                    .filter(|count| cluster.can_run(*count, kw))
                    .unwrap_or_else(|| cluster.running(kw));
                let thrust = leg.motor.output(radius, years, sizing, Some(count))[0];
                is_changed |= burn.order.length > 0.0
                    && (thrust - burn.output[0]).abs() > 1e-13 * burn.output[0];
                Some(count)
            });
            leg.running = counts.collect();
        }
        is_changed
    }

    /// The smooth least distance lies below the true one. This gives the difference back.
    fn correct_distances(&mut self) -> bool {
        let mut is_changed = false;
        for leg in &mut self.legs {
            let Some(limit) = leg.limit else { continue };
            let clearance = leg.halves[0].closest.min(leg.halves[1].closest) / limit - 1.0;
            let smooth = leg.smooth_clearance();
            let is_active = smooth + leg.allowance < 1e-9;
            if clearance < 0.0 || (is_active && clearance > 100.0 * SPARE) {
                leg.allowance = clearance - smooth - SPARE - 0.05 * clearance.abs();
                is_changed = true;
            }
        }
        is_changed
    }
}
