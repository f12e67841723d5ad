//! Lagrange interpolation of a body's states over a span of dates, for callers that need very many.

use super::body::Motion;
use super::{Body, Ephemeris, OutOfYears, standish};
use crate::astro::State;

/// With six points, this keeps the interpolation error of every planet near 1e-13, or
/// 1e-9 for the fit to DE440, whose third derivative has steps.
const SAMPLES_PER_ORBIT: f64 = 1500.0;
/// The samples in one interpolation. More allow a shorter table, and make each state slower.
const POINTS: usize = 6;
/// The reciprocal denominators of Lagrange's weights for six equally spaced points.
const WEIGHTS: [f64; POINTS] =
    [-1.0 / 120.0, 1.0 / 24.0, -1.0 / 12.0, 1.0 / 12.0, -1.0 / 24.0, 1.0 / 120.0];

/// Interpolates in a table where that is cheaper than the ephemeris, and asks it elsewhere.
pub struct Track<'a> {
    body: &'a Body,
    ephemeris: Ephemeris,
    first_jd: f64,
    step_days: f64,
    /// Empty unless the body is a planet, or when a table would not pay or would straddle a seam of
    /// the ephemeris.
    table: Vec<State>,
}

impl<'a> Track<'a> {
    /// Prepares for about `uses` dates from `first_jd` to `last_jd`.
    pub fn new(
        body: &'a Body,
        ephemeris: Ephemeris,
        [first_jd, last_jd]: [f64; 2],
        uses: usize,
    ) -> Result<Self, OutOfYears> {
        // A power of two puts every sample on a date that a Julian day holds exactly.
        let step_days =
            (body.mean_orbit(first_jd).period_days / SAMPLES_PER_ORBIT).log2().floor().exp2();
        let first_jd = ((first_jd / step_days).floor() - 2.0) * step_days;
        let count = (((last_jd - first_jd) / step_days) as usize).saturating_add(4);
        let date = |index: usize| first_jd + index as f64 * step_days;
        let is_cheaper = matches!(body.motion, Motion::Planet(_)) && count < uses / 2;
        let is_smooth = match ephemeris {
            Ephemeris::Approx => standish::is_smooth_between(first_jd, date(count)),
            Ephemeris::De440 => Ephemeris::covering([first_jd, date(count)]) == ephemeris,
        };
        let table = if is_cheaper && is_smooth {
            (0..count).map(|index| body.state(ephemeris, date(index))).collect::<Result<_, _>>()?
        } else {
            Vec::new()
        };
        Ok(Self { body, ephemeris, first_jd, step_days, table })
    }

    #[inline]
    pub fn state(&self, jd: f64) -> Result<State, OutOfYears> {
        let place = (jd - self.first_jd) / self.step_days;
        let first = (place as usize).saturating_sub(2);
        let Some(samples) = self.table.get(first..).and_then(<[State]>::first_chunk::<POINTS>)
        else {
            return self.body.state(self.ephemeris, jd);
        };
        let d: [f64; POINTS] = std::array::from_fn(|i| place - (first + i) as f64);
        let (a, b, c) = (d[0] * d[1], d[2] * d[3], d[4] * d[5]);
        let others =
            [d[1] * b * c, d[0] * b * c, a * d[3] * c, a * d[2] * c, a * b * d[5], a * b * d[4]];
        let mut sum = State::default();
        for ((sample, product), weight) in samples.iter().zip(others).zip(WEIGHTS) {
            sum.r += product * weight * sample.r;
            sum.v += product * weight * sample.v;
        }
        Ok(sum)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_ephemeris_even_across_its_seam() {
        for planet in
            super::super::tables::planets::NAMES.map(|name| Body::named(name, &[]).unwrap())
        {
            for (first, tabulated) in [(2_459_000.3, true), (2_470_000.3, false)] {
                let track = Track::new(&planet, Ephemeris::Approx, [first, first + 700.0], 1 << 20)
                    .unwrap();
                assert_eq!(track.table.is_empty(), !tabulated);
                for jd in (0..=1000).map(|i| first + 0.7 * f64::from(i)) {
                    let (got, want) =
                        (track.state(jd).unwrap(), planet.state(Ephemeris::Approx, jd).unwrap());
                    assert!(
                        (got.r - want.r).norm() < 1e-12 * want.r.norm(),
                        "{} {jd}",
                        planet.name
                    );
                    assert!(
                        (got.v - want.v).norm() < 1e-12 * want.v.norm(),
                        "{} {jd}",
                        planet.name
                    );
                }
            }
        }
    }
}
