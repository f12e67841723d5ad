//! The Gragg-Bulirsch-Stoer extrapolation method, which adapts its order and its step (Hairer,
//! Norsett and Wanner, Solving Ordinary Differential Equations I, section II.9).

use nalgebra::SVector;

/// Each level adds two to the order. More allow longer steps, but amplify rounding errors.
const LEVELS: usize = 7;
/// For the relative error of the order below the one that is kept. A million steps must stay well
/// within the miss that the check allows, and anything much smaller is lost in rounding.
const TOLERANCE: f64 = 1e-13;
/// A span is halved at most this often: enough for the periapsis of an eccentricity of 0.99, and
/// soon done where the motion is singular.
const MAX_HALVINGS: u32 = 10;
/// The steps that one integrator may try. It bounds the time that any file can take, and still
/// allows 20 for each stage of the longest spiral, where one or two are usual.
const MAX_STEPS: u32 = 10_000_000;

#[derive(Default)]
pub struct Extrapolation {
    /// How often the last span had to be halved.
    halvings: u32,
    steps: u32,
}

impl Extrapolation {
    /// `scales` are what the errors are relative to. `None` if no step is short enough, or if the
    /// steps have run out.
    pub fn advance<const N: usize>(
        &mut self,
        rates: impl Fn(&SVector<f64, N>) -> SVector<f64, N>,
        start: &SVector<f64, N>,
        span: f64,
        scales: &SVector<f64, N>,
    ) -> Option<SVector<f64, N>> {
        (self.halvings.saturating_sub(1)..=MAX_HALVINGS).find_map(|halvings| {
            self.halvings = halvings;
            let pieces = 1 << halvings;
            let mut now = *start;
            for _ in 0..pieces {
                self.steps = (self.steps < MAX_STEPS).then_some(self.steps + 1)?;
                now += change(&rates, &now, span / f64::from(pieces), scales)?;
            }
            Some(now)
        })
    }
}

/// Midpoint rules with ever more steps, extrapolated to a step of zero.
fn change<const N: usize>(
    rates: impl Fn(&SVector<f64, N>) -> SVector<f64, N>,
    start: &SVector<f64, N>,
    span: f64,
    scales: &SVector<f64, N>,
) -> Option<SVector<f64, N>> {
    let (first, mut table) = (rates(start), [SVector::zeros(); LEVELS]);
    for level in 0..LEVELS {
        let steps = 2 * (level + 1);
        let step = span / steps as f64;
        let (mut behind, mut ahead) = (SVector::zeros(), first * step);
        for _ in 1..steps {
            (behind, ahead) = (ahead, behind + rates(&(start + ahead)) * (2.0 * step));
        }
        table[level] = ahead;
        for coarser in (0..level).rev() {
            let ratio = (level + 1) as f64 / (coarser + 1) as f64;
            let finer = table[coarser + 1];
            table[coarser] = finer + (finer - table[coarser]) / (ratio * ratio - 1.0);
        }
        if level > 0 && (table[0] - table[1]).component_div(scales).norm() < TOLERANCE {
            return Some(table[0]);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astro::{State, kepler};

    #[test]
    fn follows_an_eccentric_orbit_for_a_whole_period_in_one_call() {
        let start = State::new([1.0, 0.0, 0.0], [0.0, 0.5, 0.1]);
        let rates = |x: &SVector<f64, 6>| {
            let pull = -x.xyz() / x.xyz().norm().powi(3);
            SVector::from([x[3], x[4], x[5], pull.x, pull.y, pull.z])
        };
        let stacked = |s: State| SVector::from_iterator(s.r.iter().chain(&s.v).copied());
        let end =
            Extrapolation::default().advance(rates, &stacked(start), 2.8, &SVector::repeat(1.0));
        assert!((end.unwrap() - stacked(kepler::propagate(1.0, &start, 2.8))).norm() < 1e-11);
    }

    #[test]
    fn stops_when_its_steps_have_run_out() {
        let mut integrator = Extrapolation { halvings: 0, steps: MAX_STEPS - 1 };
        let one = SVector::from([1.0]);
        assert!(integrator.advance(|x| *x, &one, 0.1, &one).is_some());
        assert!(integrator.advance(|x| *x, &one, 0.1, &one).is_none());
    }
}
