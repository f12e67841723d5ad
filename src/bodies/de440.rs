//! The planets by a compact fit to JPL's DE440: a precessing ellipse, plus a uniform cubic B-spline.
//! `scripts/ephemeris/fit.py` makes the fit, and describes its file.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::moon;
use super::tables::moons::{MOONS, Moon};
use crate::astro::frames::icrf_to_ecliptic;
use crate::astro::time::J2000_JD;
use crate::astro::{DAY_S, State, Vec3};

/// The years 1950 to 2100.
pub const SPAN_JD: RangeInclusive<f64> = 2_433_282.5..=2_488_434.5;
/// The row of the barycentre of Earth and the Moon.
const EARTH: usize = 2;
/// The Moon's share of the mass of the Earth and the Moon together.
const MOON_SHARE: f64 = 1.0 / 82.300_568;

struct Fit {
    ellipse: Moon,
    spacing_days: f64,
    unit_km: f64,
    points: &'static [[u8; 2]],
}

/// One for each planet, read on first use.
static FITS: LazyLock<Vec<Fit>> = LazyLock::new(|| {
    let mut rest: &[u8] = include_bytes!("tables/de440.bin");
    let next = |_| {
        let (header, after) = rest.split_at(96);
        let field = |index: usize| f64::from_le_bytes(header.as_chunks().0[index]);
        let three = |first: usize| [0, 1, 2].map(|offset| field(first + offset));
        let points;
        (points, rest) = after.split_at(6 * field(11) as usize);
        let (shape, angles, rates) = (three(0), three(3), three(6));
        let ellipse = Moon {
            name: "",
            planet: "",
            plane: [0.0; 2],
            epoch_jd: J2000_JD,
            shape,
            angles,
            rates,
        };
        Fit { ellipse, spacing_days: field(9), unit_km: field(10), points: points.as_chunks().0 }
    };
    (0..9).map(next).collect()
});

/// The date must lie in [`SPAN_JD`]. Earth is its own centre, and the others their systems'.
pub fn state(planet: usize, jd: f64) -> State {
    let fit = &FITS[planet];
    let place = (jd - SPAN_JD.start()) / fit.spacing_days;
    let (first, t) = (place as usize, place.fract());
    let s = 1.0 - t;
    let weights =
        [s * s * s, 4.0 + t * t * (3.0 * t - 6.0), 4.0 + s * s * (3.0 * s - 6.0), t * t * t];
    let rates = [-s * s, t * (3.0 * t - 4.0), s * (4.0 - 3.0 * s), t * t];
    let mut state = moon::in_own_plane(&fit.ellipse, jd);
    for k in 0..4 {
        let point =
            Vec3::from_fn(|axis, _| i16::from_le_bytes(fit.points[3 * (first + k) + axis]).into());
        state.r += fit.unit_km * weights[k] / 6.0 * point;
        state.v += fit.unit_km * rates[k] / (2.0 * fit.spacing_days * DAY_S) * point;
    }
    if planet == EARTH {
        let State { r, v } = moon::state(&MOONS[0], jd);
        state.r -= MOON_SHARE * icrf_to_ecliptic(&r);
        state.v -= MOON_SHARE * icrf_to_ecliptic(&v);
    }
    state
}
