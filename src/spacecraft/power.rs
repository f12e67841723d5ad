//! The electric power that is left for the engine.

use crate::astro::dual::{Number, clamped};

/// The fits are not trusted beyond this distance, and the power falls as its square from there.
const FARTHEST_AU: f64 = 6.0;

#[derive(Debug, Clone, PartialEq)]
pub struct Power {
    /// `None` for a source that does not depend on the Sun.
    pub array: Option<Array>,
    pub bus_kw: f64,
    /// The share of what the bus leaves that is held back.
    pub margin: f64,
    pub decay_per_year: f64,
}

impl Power {
    /// `reference_kw` is what the source gives at launch, and at 1 au.
    pub fn available_kw<D: Number>(&self, reference_kw: D, au: D, years: D) -> D {
        let mut made =
            self.array.as_ref().map_or(reference_kw, |array| reference_kw * array.share(au));
        if self.decay_per_year > 0.0 {
            made *= (years * (-self.decay_per_year).ln_1p()).exp();
        }
        clamped((made - self.bus_kw) * (1.0 - self.margin), [0.0, f64::INFINITY])
    }
}

/// The fit `(g0 + g1/r + g2/r^2) / (1 + g3 r + g4 r^2) / r^2`, between the distances where it holds.
#[derive(Debug, Clone, PartialEq)]
pub struct Array {
    gammas: [f64; 5],
    /// Nearer the Sun than its peak, the array is tilted to hold that power.
    range_au: [f64; 2],
}

impl Array {
    /// `None` unless the fit is positive and falling at 1 au.
    pub fn new(gammas: [f64; 5]) -> Option<Self> {
        let array = Self { gammas, range_au: [0.0, f64::INFINITY] };
        let falls = |au: f64| {
            let (share, derivative) = num_dual::first_derivative(|au| array.share(au), au);
            share > 0.0 && derivative < 0.0
        };
        let edge = |factor: f64, limit: f64| {
            let steps = (1..=(limit.ln() / factor.ln()) as i32).map(|step| factor.powi(step));
            let Some(mut bad) = steps.into_iter().find(|au| !falls(*au)) else { return limit };
            let mut good = bad / factor;
            for _ in 0..50 {
                let middle = 0.5 * (good + bad);
                *(if falls(middle) { &mut good } else { &mut bad }) = middle;
            }
            good
        };
        falls(1.0).then(|| Self { gammas, range_au: [edge(0.97, 1e-3), edge(1.03, FARTHEST_AU)] })
    }

    fn share<D: Number>(&self, au: D) -> D {
        let ([g0, g1, g2, g3, g4], r) = (self.gammas, clamped(au, self.range_au));
        let light = clamped(au, [self.range_au[0], f64::INFINITY]).powi(-2);
        light * ((r.recip() * g2 + g1) / r + g0) / ((r * g4 + g3) * r + 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spacecraft::tables::ARRAYS;

    #[test]
    fn the_fits_give_their_published_shares_and_never_rise_with_distance() {
        for ((_, gammas), at_3_au) in ARRAYS.iter().zip([0.11111, 0.14335, 0.11675]) {
            let array = Array::new(*gammas).unwrap();
            assert!(
                (array.share(1.0_f64) - 1.0).abs() < 1e-3
                    && (array.share(3.0_f64) - at_3_au).abs() < 1e-5
            );
            let shares: Vec<f64> =
                (1..5000).map(|step| array.share(0.01 * f64::from(step))).collect();
            assert!(shares.is_sorted_by(|near, far| near >= far && *far > 0.0));
        }
        assert!((Array::new(ARRAYS[1].1).unwrap().share(0.3_f64) - 1.53).abs() < 0.005);
    }
}
