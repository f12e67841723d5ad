//! A body that follows one fixed conic.

use std::f64::consts::TAU;

use super::tables::small_bodies::{Row, SmallBody};
use super::{MeanOrbit, SUN_MU_KM3_S2};
use crate::astro::anomaly::{eccentric_from_true, mean_from_eccentric};
use crate::astro::elements::Elements;
use crate::astro::{AU_KM, DAY_S, State, kepler};

/// An orbit is very long if its periapsis distance is below this share of its semi-major axis. Its
/// period then says little about how it moves near the centre.
const LONG_ORBIT: f64 = 0.1;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Conic {
    mu_km3_s2: f64,
    /// The date on which the body was really on it.
    pub epoch_jd: f64,
    periapsis_jd: f64,
    periapsis: State,
}

impl Conic {
    /// The angles are the inclination, the node and the argument of periapsis.
    pub fn new(
        mu_km3_s2: f64,
        [q_km, e]: [f64; 2],
        angles_deg: [f64; 3],
        [epoch_jd, periapsis_jd]: [f64; 2],
    ) -> Self {
        let [inclination, node, arg_periapsis] = angles_deg.map(f64::to_radians);
        let elements = Elements {
            p: q_km * (1.0 + e),
            e,
            inclination,
            node,
            arg_periapsis,
            true_anomaly: 0.0,
        };
        Self { mu_km3_s2, epoch_jd, periapsis_jd, periapsis: elements.state(mu_km3_s2) }
    }

    /// The one through a state, as far as its size and timing go.
    pub fn through(mu_km3_s2: f64, jd: f64, state: &State) -> Self {
        let orbit = Elements::from_state(mu_km3_s2, state.r.into(), state.v.into()).ok();
        let Some(orbit) = orbit.filter(|orbit| orbit.e < 1.0) else {
            return Self { mu_km3_s2, epoch_jd: jd, periapsis_jd: jd, periapsis: *state };
        };
        let mean = mean_from_eccentric(
            eccentric_from_true(orbit.true_anomaly, orbit.e).unwrap_or(0.0),
            orbit.e,
        );
        let periapsis_jd = jd - mean * (orbit.semi_major_axis().powi(3) / mu_km3_s2).sqrt() / DAY_S;
        Self {
            mu_km3_s2,
            epoch_jd: jd,
            periapsis_jd,
            periapsis: Elements { true_anomaly: 0.0, ..orbit }.state(mu_km3_s2),
        }
    }

    /// The row whose epoch is nearest to a date.
    pub fn nearest(body: &SmallBody, jd: f64) -> Self {
        let nearer = |a: &'static Row, b: &'static Row| {
            if (b[0] - jd).abs() < (a[0] - jd).abs() { b } else { a }
        };
        let [epoch, q_au, e, i, node, argument, perihelion] =
            *body.rows.iter().fold(&body.rows[0], nearer);
        Self::new(SUN_MU_KM3_S2, [q_au * AU_KM, e], [i, node, argument], [epoch, perihelion])
    }

    pub fn state(&self, jd: f64) -> State {
        kepler::propagate(self.mu_km3_s2, &self.periapsis, (jd - self.periapsis_jd) * DAY_S)
    }

    /// A very long or open orbit counts as a circle at about its distance on the date.
    pub fn mean_orbit(&self, jd: f64) -> MeanOrbit {
        let inverse_axis = self.periapsis.inverse_axis(self.mu_km3_s2);
        let is_long = inverse_axis * self.periapsis.r.norm() < LONG_ORBIT;
        let radius_km = if is_long { self.state(jd).r.norm() } else { inverse_axis.recip() };
        let period_days = TAU * (radius_km.powi(3) / self.mu_km3_s2).sqrt() / DAY_S;
        let longitude = self.periapsis.r.y.atan2(self.periapsis.r.x);
        let zero_longitude_jd = self.periapsis_jd - longitude / TAU * period_days;
        MeanOrbit { radius_km, period_days, zero_longitude_jd }
    }
}
