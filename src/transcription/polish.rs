//! From the optimum of the smooth model to that of the true one.

use super::problem::Transcription;
use crate::legs::fence::STRETCHES;
use crate::spacecraft::Propulsion;
use crate::trajectory::Trajectory;

/// The share by which the flight is kept clear of a fence, against rounding.
const SPARE: f64 = 1e-7;
/// A start with less mismatch than this is taken for the earlier flight itself.
const REPEATED: f64 = 1e-3;

impl Transcription<'_> {
    /// Makes the model truer at the point last evaluated, and says whether that changed it.
    /// Once it is late, it changes only what would fail the check.
    pub fn sharpen(&mut self, is_late: bool) -> bool {
        let has_longitude = self.mission.nodes[self.legs.len()]
            .entry
            .is_some_and(|corridor| corridor.longitude_deg.is_some());
        let is_new = has_longitude && !std::mem::replace(&mut self.nodes.holds_longitude, true);
        is_new | self.hold_thrusters(is_late) | self.correct_distances(is_late)
    }

    /// Takes over the counts of thrusters and the clearances of a flight that the start repeats,
    /// so that a finished optimum is not undone by the smooth model.
    pub fn adopt(&mut self, earlier: &Trajectory) {
        let (start, smooth) = (self.x.clone(), self.legs.clone());
        for (leg, leg_path) in self
            .legs
            .iter_mut()
            .zip(&earlier.legs)
            .filter(|(leg, leg_path)| leg.running.len() == leg_path.burns.len())
        {
            leg.running = leg_path.burns.iter().map(|burn| Some(burn.running?.max(1))).collect();
        }
        self.visit(&start);
        for leg in &mut self.legs {
            let short = leg.smooth_clearances().map(|clearance| clearance.min(0.0));
            if leg.brushes().all(|brush| brush.contact.clearance > 0.0) {
                leg.fences.iter_mut().for_each(|fence| fence.allowances = (-short).into());
            }
        }
        if self.visit(&start).is_none() || self.violation > REPEATED {
            self.legs = smooth;
        }
    }

    /// Fixes each segment's count of thrusters at what the rule gives. Once it is late the counts
    /// stay, so this cannot go on for ever.
    fn hold_thrusters(&mut self, is_late: bool) -> bool {
        let mission = self.mission;
        let Propulsion::Thrusters(cluster) = &mission.spacecraft.propulsion else { return false };
        let mut is_changed = false;
        for leg in &mut self.legs {
            let (forward, sizing) = (&leg.halves[0], leg.halves[0].outset.sizing);
            let counts = leg.burns().zip(&leg.places).map(|(burn, place)| {
                let (radius, years) = (burn.coast.end.r.norm(), forward.years_at(*place));
                let kw = mission
                    .spacecraft
                    .available_kw(sizing, mission.sun_au(radius * leg.motor.frame.length_km), years)
                    .unwrap_or(0.0);
                let count = burn
                    .order
                    .running
                    .filter(|count| is_late || cluster.straying(kw, *count) == 0.0)
                    .unwrap_or_else(|| cluster.running(kw).max(1));
                let thrust = leg.motor.output(radius, years, sizing, Some(count))[0];
                is_changed |= burn.order.length > 0.0
                    && (thrust - burn.output[0]).abs() > 1e-13 * burn.output[0].max(thrust);
                Some(count)
            });
            leg.running = counts.collect();
        }
        is_changed
    }

    /// The smooth clearance lies below the true one. This gives the difference back.
    pub fn correct_distances(&mut self, is_late: bool) -> bool {
        let mut is_changed = false;
        for leg in &mut self.legs {
            let smooth = leg.smooth_clearances();
            for (index, stretch) in
                (0..leg.fences.len() * STRETCHES).map(|k| (k / STRETCHES, k % STRETCHES))
            {
                let smooth = smooth[stretch];
                let own =
                    leg.brushes().filter(|brush| (brush.fence, brush.stretch) == (index, stretch));
                let (clearance, share) = own.fold((f64::INFINITY, 0.0), |(least, sum), brush| {
                    (brush.contact.clearance.min(least), sum + brush.nearness)
                });
                let is_active = !is_late && smooth < 1e-9 && share > 0.02;
                if clearance < 0.0 || (is_active && clearance > 100.0 * SPARE) {
                    leg.fences[index].allowances[stretch] += clearance
                        - smooth
                        - SPARE
                        - if is_late { 1.0 } else { 0.01 } * clearance.abs();
                    is_changed = true;
                }
            }
        }
        is_changed
    }
}
