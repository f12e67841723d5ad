//! Conversions among the mean, eccentric and true anomalies, in radians.
//!
//! On a hyperbola (e > 1) the eccentric anomaly is the hyperbolic one. On a parabola it is
//! D = tan(true / 2), and the mean anomaly is Barker's D + D^3 / 3. On an ellipse, complete
//! revolutions carry over.

use std::f64::consts::TAU;

use super::root;
use super::universal::universal_functions;

/// Kepler's equation.
pub fn mean_from_eccentric(eccentric: f64, e: f64) -> f64 {
    if e == 1.0 { eccentric + eccentric.powi(3) / 3.0 } else { kepler_equation(eccentric, e)[0] }
}

/// The mean anomaly and its first three derivatives, in a form that stays exact as e nears 1.
fn kepler_equation(eccentric: f64, e: f64) -> [f64; 4] {
    let [u0, u1, u2, u3, ..] = universal_functions(eccentric, (1.0 - e).signum());
    let gap = (1.0 - e).abs();
    [gap * eccentric + e * u3, gap + e * u2, e * u1, e * u0]
}

/// Solves Kepler's equation, by Halley's method within a bracket.
pub fn eccentric_from_mean(mean: f64, e: f64) -> f64 {
    if e == 1.0 {
        return 2.0 * ((1.5 * mean).asinh() / 3.0).sinh();
    }
    let whole = if e < 1.0 { TAU * (mean / TAU).round() } else { 0.0 };
    let rest = mean - whole;
    let target = rest.abs();
    let (low, high) = if e < 1.0 {
        (target, target + e)
    } else {
        ((target / e).asinh(), ((target + (6.0 * target).cbrt()) / e).asinh())
    };
    let anomaly = root::find(low, high, low, |x| {
        let [mean, d1, d2, d3] = kepler_equation(x, e);
        root::halley([mean - target, d1, d2, d3], x)
    });
    whole + anomaly.copysign(rest)
}

/// The angle from the periapsis.
pub fn true_from_eccentric(eccentric: f64, e: f64) -> f64 {
    if e < 1.0 {
        stretch_half_angle(eccentric, ((1.0 + e) / (1.0 - e)).sqrt())
    } else if e == 1.0 {
        2.0 * eccentric.atan()
    } else {
        2.0 * (((e + 1.0) / (e - 1.0)).sqrt() * (0.5 * eccentric).tanh()).atan()
    }
}

/// `None` where a hyperbola never reaches that angle.
pub fn eccentric_from_true(true_anomaly: f64, e: f64) -> Option<f64> {
    let half_tangent = (0.5 * true_anomaly).tan();
    let anomaly = if e < 1.0 {
        stretch_half_angle(true_anomaly, ((1.0 - e) / (1.0 + e)).sqrt())
    } else if e == 1.0 {
        half_tangent
    } else {
        2.0 * (((e - 1.0) / (e + 1.0)).sqrt() * half_tangent).atanh()
    };
    anomaly.is_finite().then_some(anomaly)
}

/// The angle, in the same revolution, whose half has a tangent `factor` times as large.
fn stretch_half_angle(angle: f64, factor: f64) -> f64 {
    let whole = TAU * (angle / TAU).round();
    whole + 2.0 * (factor * (0.5 * (angle - whole)).tan()).atan()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn eccentricity() -> impl Strategy<Value = f64> {
        let near_one = (-12.0..-1.0, any::<bool>())
            .prop_map(|(power, above)| 1.0 + 10f64.powf(power) * if above { 1.0 } else { -1.0 });
        prop_oneof![Just(0.0), Just(1.0), 0.0..1.0, 1.0..20.0, near_one]
    }

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn solves_the_textbook_equation(mean in -50.0..50.0, e in eccentricity()) {
            let x = eccentric_from_mean(mean, e);
            let textbook = match e {
                1.0 => x + x.powi(3) / 3.0,
                ..1.0 => x - e * x.sin(),
                _ => e * x.sinh() - x,
            };
            prop_assert!((textbook - mean).abs() < 1e-13, "{textbook}");
            prop_assert!((mean_from_eccentric(x, e) - mean).abs() < 1e-13);
        }

        #[test]
        fn both_anomalies_give_the_same_radius(x in -3.0..3.0f64, e in prop_oneof![0.0..0.99, 1.01..9.0f64]) {
            let nu = true_from_eccentric(x, e);
            let by_eccentric = 1.0 - e * if e < 1.0 { x.cos() } else { x.cosh() };
            prop_assert!(((1.0 - e * e) / (1.0 + e * nu.cos()) / by_eccentric - 1.0).abs() < 1e-11);
            prop_assert!((eccentric_from_true(nu, e).unwrap() - x).abs() < 1e-11);
        }
    }

    #[test]
    fn keeps_revolutions_and_refuses_angles_past_the_asymptote() {
        assert!((true_from_eccentric(2.5 * TAU, 0.5) - 2.5 * TAU).abs() < 1e-12);
        assert!((true_from_eccentric(1.0, 1.0) - TAU / 4.0).abs() < 1e-15);
        assert_eq!(eccentric_from_true(3.0, 2.0), None);
        assert_eq!(eccentric_from_mean(0.0, 1.0 - 1e-15), 0.0);
    }
}
