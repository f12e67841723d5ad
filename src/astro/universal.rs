//! Battin's universal functions U0 to U5, which describe every conic with one set of formulas.
//!
//! See Battin, *An Introduction to the Mathematics and Methods of Astrodynamics*, section 4.5.

/// Reciprocal factorials 1/4!, 1/6!, ..., the series of Stumpff's c4.
const C4_SERIES: [f64; 8] = series(4);
/// The same for c5: 1/5!, 1/7!, ...
const C5_SERIES: [f64; 8] = series(5);

const fn series(first: usize) -> [f64; 8] {
    let (mut terms, mut factorial, mut n) = ([0.0; 8], 1.0, 1);
    while n < first + 15 {
        factorial *= n as f64;
        if n >= first && (n - first).is_multiple_of(2) {
            terms[(n - first) / 2] = 1.0 / factorial;
        }
        n += 1;
    }
    terms
}

/// Sums eight terms in powers of `x` by Estrin's scheme, which keeps the chain of dependent steps
/// short.
#[inline]
pub fn power_series(c: &[f64; 8], x: f64) -> f64 {
    let x2 = x * x;
    let low = (c[0] + c[1] * x) + (c[2] + c[3] * x) * x2;
    let high = (c[4] + c[5] * x) + (c[6] + c[7] * x) * x2;
    low + high * (x2 * x2)
}

/// U0 to U5 at the universal anomaly `chi`, on a conic whose semi-major axis is 1 / `alpha`.
#[inline]
pub fn universal_functions(chi: f64, alpha: f64) -> [f64; 6] {
    let chi2 = chi * chi;
    let z = alpha * chi2;
    if z.abs() > 1.0 {
        return closed_forms(chi, alpha);
    }
    // The closed forms cancel near the parabola and on short arcs, where the series is exact.
    let (c4, c5) = (power_series(&C4_SERIES, -z), power_series(&C5_SERIES, -z));
    let (c2, c3) = (0.5 - z * c4, 1.0 / 6.0 - z * c5);
    let chi4 = chi2 * chi2;
    [1.0 - z * c2, chi * (1.0 - z * c3), chi2 * c2, chi2 * chi * c3, chi4 * c4, chi4 * chi * c5]
}

fn closed_forms(chi: f64, alpha: f64) -> [f64; 6] {
    let root = alpha.abs().sqrt();
    let half = 0.5 * root * chi;
    let (sine, cosine) = if alpha > 0.0 { half.sin_cos() } else { (half.sinh(), half.cosh()) };
    let u1 = 2.0 * sine * cosine / root;
    let u2 = 2.0 * sine * sine / alpha.abs();
    let u3 = (chi - u1) / alpha;
    let u4 = (0.5 * chi * chi - u2) / alpha;
    let u5 = (chi * chi * chi / 6.0 - u3) / alpha;
    [1.0 - alpha * u2, u1, u2, u3, u4, u5]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_meets_the_closed_forms() {
        for (chi, alpha) in [(1.0, 1.0), (-2.0, 0.25), (1.0, -1.0), (-0.5, -4.0)] {
            let (series, closed) = (universal_functions(chi, alpha), closed_forms(chi, alpha));
            for (a, b) in series.iter().zip(closed) {
                assert!((a / b - 1.0).abs() < 1e-13, "{series:?} against {closed:?}");
            }
        }
    }
}
