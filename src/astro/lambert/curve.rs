//! The flight time of a Lambert arc as a function of one variable, and its inverse.
//!
//! The variables are those of Izzo, "Revisiting Lambert's problem" (2015): `lambda` is the
//! geometry, `x` picks the conic (an ellipse within 1 of zero, a hyperbola above 1), and `t` is
//! the dimensionless flight time. The time is rearranged here into a sum of positive terms, so
//! that nothing cancels near a parabola or near 0 and 360 degrees.

use std::f64::consts::PI;

use crate::astro::root::{self, Step};
use crate::astro::universal::power_series;

/// The series of (asin s - s) / s^3 in powers of s^2.
const ARCSINE_SERIES: [f64; 8] = [
    1.0 / 6.0,
    3.0 / 40.0,
    5.0 / 112.0,
    35.0 / 1152.0,
    63.0 / 2816.0,
    231.0 / 13_312.0,
    143.0 / 10_240.0,
    6435.0 / 557_056.0,
];

/// Below this s^2 those eight terms reach full precision. Above it the closed form cancels little.
const SERIES_LIMIT: f64 = 0.01;
/// Where |1 - x^2| is below this, the parabola's own derivative is used. A wider range takes more
/// iterations, and a narrower one lets the recurrences lose their digits.
const NEAR_PARABOLA: f64 = 1e-4;
/// Householder's step is of fourth order, so from this relative residual it reaches full precision.
const HOUSEHOLDER_TOLERANCE: f64 = 1e-4;
/// The same near the parabola, where the step is Newton's with an approximate derivative.
const NEWTON_TOLERANCE: f64 = 1e-12;
/// The derivative below which one more of Halley's steps finds the least flight time.
const MINIMUM_TOLERANCE: f64 = 1e-10;

/// Izzo's time-of-flight curve T(x), for one geometry.
pub struct Curve {
    pub lambda: f64,
    /// 1 - lambda^2, which the geometry knows more exactly than the subtraction would.
    pub k: f64,
}

impl Curve {
    /// Izzo's y, then y - lambda x and y + lambda x.
    #[inline]
    pub fn y_terms(&self, x: f64) -> [f64; 3] {
        let lambda_x = self.lambda * x;
        let y = (self.k + lambda_x * lambda_x).sqrt();
        let large = y + lambda_x.abs();
        if lambda_x > 0.0 { [y, self.k / large, large] } else { [y, large, self.k / large] }
    }

    /// The flight time and its first three derivatives by `x`.
    #[inline]
    fn time(&self, x: f64, revolutions: u32) -> [f64; 4] {
        let (lambda, k) = (self.lambda, self.k);
        let [y, minus, plus] = self.y_terms(x);
        let u2 = (1.0 - x) * (1.0 + x);
        let (u, over_u2) = (u2.abs().sqrt(), u2.recip());

        // Psi and phi are half the difference and half the sum of Lagrange's two angles.
        let (sin2_psi, cos_psi) = (minus * minus * u2, x * y + lambda * u2);
        let psi_term = if sin2_psi.abs() < SERIES_LIMIT && (cos_psi > 0.0 || u2 < 0.0) {
            minus.powi(3) * power_series(&ARCSINE_SERIES, sin2_psi)
        } else {
            let sine = minus * u;
            let psi = if u2 > 0.0 { sine.atan2(cos_psi) } else { sine.asinh() };
            (psi - sine) * over_u2 / u
        };
        let cos_phi = if u2 > 0.0 { x * y - lambda * u2 } else { (1.0 - u2 * plus * plus).sqrt() };
        let phi_term = if cos_phi > 0.0 {
            k * plus / (1.0 + cos_phi)
        } else {
            minus * (1.0 - cos_phi) * over_u2
        };
        let revolutions_term =
            if revolutions > 0 { f64::from(revolutions) * PI * over_u2 / u } else { 0.0 };
        let t = psi_term + phi_term + revolutions_term;

        if revolutions == 0 && x > 0.0 && u2.abs() < NEAR_PARABOLA {
            // The recurrences below are 0/0 at the parabola. This close, its derivative will do.
            return [t, -0.4 * (1.0 - lambda.powi(5)), f64::NAN, f64::NAN];
        }
        let over_y = y.recip();
        let geometry_term = 2.0 * k * (lambda * over_y).powi(3);
        let d1 = (3.0 * t * x - 2.0 * (minus + lambda * x * k) * over_y) * over_u2;
        let d2 = (3.0 * t + 5.0 * x * d1 + geometry_term) * over_u2;
        let d3 = (7.0 * x * d2 + 8.0 * d1 - 3.0 * geometry_term * x * (lambda * over_y).powi(2))
            * over_u2;
        [t, d1, d2, d3]
    }

    /// The arc without a complete revolution that takes time `t`.
    #[inline]
    pub fn direct(&self, t: f64) -> f64 {
        let lambda = self.lambda;
        let least_energy = lambda.acos() + lambda * self.k.sqrt();
        let parabolic = 2.0 / 3.0 * (1.0 - lambda.powi(3));
        let guess = if t >= least_energy {
            (least_energy / t).powi(2).cbrt() - 1.0
        } else if t > parabolic {
            ((t / least_energy).ln() / (parabolic / least_energy).ln()).exp2() - 1.0
        } else {
            2.5 * parabolic * (parabolic - t) / (t * (1.0 - lambda.powi(5))) + 1.0
        };
        self.invert(t, 0, [-1.0, 1.0 + 2.0 / t], guess, false)
    }

    /// An `x` between the two arcs that take time `t`, if it is enough for so many revolutions.
    #[inline]
    pub fn between_branches(&self, t: f64, revolutions: u32) -> Option<f64> {
        // The arc of least energy, at zero, takes at most one more pi.
        match t / PI - f64::from(revolutions) {
            ..0.0 => return None,
            1.01.. => return Some(0.0),
            _ => {}
        }
        let x_min = root::find(-1.0, 1.0, 0.1, |x| {
            let [_, d1, d2, d3] = self.time(x, revolutions);
            let delta = -d1 * d2 / (d2 * d2 - 0.5 * d1 * d3);
            Step { above: d1 > 0.0, delta, last: d1.abs() < MINIMUM_TOLERANCE }
        });
        (self.time(x_min, revolutions)[0] <= t).then_some(x_min)
    }

    /// The short-period or the long-period arc that takes time `t`.
    #[inline]
    pub fn branch(&self, t: f64, revolutions: u32, between: f64, is_long_period: bool) -> f64 {
        let m_pi = f64::from(revolutions) * PI;
        let (bracket, ratio) = match is_long_period {
            false => ([-1.0, between], (m_pi + PI) / (8.0 * t)),
            true => ([between, 1.0], 8.0 * t / m_pi),
        };
        let guess = 1.0 - 2.0 / (ratio.powi(2).cbrt() + 1.0);
        self.invert(t, revolutions, bracket, guess, is_long_period)
    }

    /// Householder's iteration on a stretch of the curve that crosses `t` once.
    #[inline]
    fn invert(
        &self,
        t: f64,
        revolutions: u32,
        [low, high]: [f64; 2],
        guess: f64,
        rising: bool,
    ) -> f64 {
        root::find(low, high, guess, |x| {
            let [time, d1, d2, d3] = self.time(x, revolutions);
            let residual = time - t;
            // Only the infinite time at either end of an ellipse's range can be NaN.
            let above = (residual > 0.0 || residual.is_nan()) == rising;
            if d2.is_nan() {
                return Step {
                    above,
                    delta: -residual / d1,
                    last: residual.abs() < NEWTON_TOLERANCE * t,
                };
            }
            let square = d1 * d1;
            let delta = -residual * (square - 0.5 * residual * d2)
                / (d1 * (square - residual * d2) + d3 * residual * residual / 6.0);
            Step {
                above,
                delta,
                last: residual.abs() < HOUSEHOLDER_TOLERANCE * t
                    && (residual * d2).abs() < HOUSEHOLDER_TOLERANCE * square,
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn derivatives_match_finite_differences(lambda in -0.95..0.95f64, x in -0.9..3.0f64, revolutions in 0..3u32) {
            prop_assume!((x - 1.0).abs() > 0.05 && (x < 1.0 || revolutions == 0));
            let curve = Curve { lambda, k: 1.0 - lambda * lambda };
            let [below, here, above] = [-1e-6, 0.0, 1e-6].map(|h| curve.time(x + h, revolutions));
            for order in 0..3 {
                let derivative = (above[order] - below[order]) / 2e-6;
                prop_assert!((derivative - here[order + 1]).abs() < 1e-5 * (1.0 + derivative.abs()));
            }
        }
    }
}
