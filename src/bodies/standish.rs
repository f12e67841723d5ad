//! States of the planets from JPL's approximate elements: Standish, "Keplerian elements for
//! approximate positions of the major planets".

use std::ops::Range;

use super::tables::planets::{LONG_SPAN, LONG_SPAN_ANOMALY, MODERN};
use super::{MeanOrbit, OutOfYears, SUN_MU_KM3_S2};
use crate::astro::anomaly::{eccentric_from_mean, true_from_eccentric};
use crate::astro::elements::Elements;
use crate::astro::time::{CENTURY_DAYS, J2000_JD};
use crate::astro::{AU_KM, State};

/// The years 1800 to 2050, in Julian days.
const MODERN_JD: Range<f64> = 2_378_496.5..2_470_172.5;
/// The years 3000 BC to AD 3000.
pub const LONG_SPAN_JD: Range<f64> = 625_697.5..2_817_152.5;

/// Whether one table serves both dates, so that the motion between them has no jump.
pub fn is_smooth_between(first_jd: f64, last_jd: f64) -> bool {
    let seams = [LONG_SPAN_JD.start, MODERN_JD.start, MODERN_JD.end, LONG_SPAN_JD.end];
    !seams.iter().any(|seam| (first_jd..=last_jd).contains(seam))
}

/// The velocity is that of the date's own ellipse: the drift of the elements is left out of it.
pub fn state(planet: usize, jd: f64) -> Result<State, OutOfYears> {
    let t = (jd - J2000_JD) / CENTURY_DAYS;
    let ([values, rates], extra_anomaly) = if MODERN_JD.contains(&jd) {
        (MODERN[planet], 0.0)
    } else if LONG_SPAN_JD.contains(&jd) {
        let [b, c, s, f] = LONG_SPAN_ANOMALY[planet];
        let (sin, cos) = (f * t).to_radians().sin_cos();
        (LONG_SPAN[planet], b * t * t + c * cos + s * sin)
    } else {
        return Err(OutOfYears::Approx);
    };
    let [a, e, inclination, longitude, perihelion, node] =
        std::array::from_fn(|i| values[i] + rates[i] * t);
    let mean_anomaly = ((longitude - perihelion + extra_anomaly) % 360.0).to_radians();
    let elements = Elements {
        p: a * AU_KM * (1.0 - e * e),
        e,
        inclination: inclination.to_radians(),
        node: node.to_radians(),
        arg_periapsis: (perihelion - node).to_radians(),
        true_anomaly: true_from_eccentric(eccentric_from_mean(mean_anomaly, e), e),
    };
    Ok(elements.state(SUN_MU_KM3_S2))
}

pub fn mean_orbit(planet: usize) -> MeanOrbit {
    let [[a, _, _, longitude, ..], [_, _, _, rate, ..]] = MODERN[planet];
    MeanOrbit {
        radius_km: a * AU_KM,
        period_days: 360.0 / rate * CENTURY_DAYS,
        zero_longitude_jd: J2000_JD - longitude / rate * CENTURY_DAYS,
    }
}
