//! The conditions of an atmospheric entry or a landing.

use nalgebra::Vector3;

use super::nodes::{Nodes, OPEN, Outputs};
use crate::astro::DAY_S;
use crate::astro::dual::Number;
use crate::astro::entry::interface;
use crate::astro::time::J2000_JD;

impl Nodes<'_> {
    /// `to_sun` is seen from the last node's body.
    pub(super) fn entry_conditions<D: Number>(
        &self,
        to_sun: Vector3<D>,
        z: &[D],
        out: &mut Outputs<D>,
    ) {
        let node = self.mission.legs.len();
        let (stop, slots) = (&self.mission.nodes[node], &self.variables.nodes[node]);
        let Some((corridor, body)) = stop.entry.zip(stop.body()) else { return };
        let facing = body.orientation(slots.date.number(z) + (self.variables.origin_jd - J2000_JD));
        let aim = corridor.aim(self.variables.aims.map(|slot| slot.number(z)), facing.rate);
        let at = interface(corridor.globe.mu_km3_s2, &slots.arriving.vector(z), &facing.north, aim);
        // Every row is made a speed, like those of the legs. An angle moves with the V-infinity.
        let per_radian =
            self.guessed_arrival_km_s.max(0.01 * self.units.speed_km_s) / self.units.speed_km_s;
        for reach in at.reach {
            out.require(node, reach * per_radian, [0.0, OPEN]);
        }
        let mut keep = |value: D, [min, max]: [f64; 2], scale: f64| {
            let penalty = at.penalty * if scale > 0.0 { per_radian } else { 0.0 };
            out.require(
                node,
                (value - max) * scale + penalty,
                [if min == max { 0.0 } else { -OPEN }, 0.0],
            );
            if min < max {
                out.require(node, (-value + min) * scale + penalty, [-OPEN, 0.0]);
            }
        };
        if let Some(bounds) = corridor.relative_speed_km_s {
            keep(
                at.relative_speed(&facing.north, facing.rate),
                bounds,
                self.units.speed_km_s.recip(),
            );
        }
        if let Some(bounds) = corridor.solar_phase_deg {
            keep(at.solar_phase(&to_sun), bounds.map(f64::to_radians), per_radian);
        }
        let mut keep_on_arc = |angle: D, [min, max]: [f64; 2], scale: f64| {
            let ((sin, cos), half) = (
                (angle - (0.5 * (min + max)).to_radians()).sin_cos(),
                (0.5 * (max - min)).to_radians(),
            );
            keep(sin.atan2(cos), [-half, half], scale);
        };
        if let Some(bounds) = corridor.azimuth_deg {
            keep_on_arc(at.azimuth(&facing.north), bounds, per_radian);
        }
        if let Some(bounds) = corridor.longitude_deg {
            let by_waiting = (facing.rate * self.units.days * DAY_S).abs().recip();
            let scale = match (slots.date.is_free(), self.holds_longitude) {
                (false, _) => per_radian,
                (true, true) => per_radian.min(by_waiting),
                (true, false) => 0.0,
            };
            keep_on_arc(at.longitude(&facing.north, &facing.meridian), bounds, scale);
        }
    }
}
