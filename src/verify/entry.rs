//! The state at an entry, and what it measures.

use super::Checker;
use crate::astro::entry::interface;
use crate::astro::time::J2000_JD;
use crate::astro::{State, Vec3};
use crate::mission::{Entry, Node};

impl Checker<'_> {
    /// For the V-infinity with which the flight really arrives at `body`.
    pub(super) fn enter(&self, stop: &Node, vinf: &Vec3, body: &State, jd: f64) -> Option<Entry> {
        let (corridor, facing) = (stop.entry?, stop.body()?.orientation(jd - J2000_JD));
        let aims = self.trajectory.aims(&corridor);
        let at = interface(
            corridor.globe.mu_km3_s2,
            vinf,
            &facing.north,
            corridor.aim(aims, facing.rate),
        );
        let to_sun = -body.r - self.mission.centre.about_the_sun(self.mission.ephemeris, jd).r;
        let above =
            |vector: &Vec3, up: &Vec3| vector.dot(up).atan2(vector.cross(up).norm()).to_degrees();
        let entry = Entry {
            r_km: at.r.into(),
            v_km_s: at.v.into(),
            altitude_km: at.r.norm() - corridor.globe.radius_km,
            flight_path_angle_deg: above(&at.v, &at.r),
            latitude_deg: above(&at.r, &facing.north),
            longitude_deg: at.longitude(&facing.north, &facing.meridian).to_degrees(),
            azimuth_deg: at.azimuth(&facing.north).to_degrees().rem_euclid(360.0),
            relative_speed_km_s: at.relative_speed(&facing.north, facing.rate),
            solar_phase_deg: at.solar_phase(&to_sun).to_degrees(),
        };
        State::new(at.r, at.v).is_finite().then_some(entry)
    }
}
