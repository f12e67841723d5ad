//! Kepler propagation on any conic, and its state transition matrix.
//!
//! The formulas are the universal ones of Battin, *An Introduction to the Mathematics and Methods
//! of Astrodynamics*, sections 4.5 and 9.7.

use std::f64::consts::TAU;

use nalgebra::Matrix3;

use super::universal::universal_functions;
use super::{State, Vec3, root};

/// An incoming hyperbolic arc is propagated from its periapsis if its anomaly changes by more than
/// this. That is slower, but the direct formulas lose digits exponentially with the change.
const LONG_HYPERBOLIC_ARC: f64 = 3.0;

/// The state `dt` later, or earlier if `dt` is negative.
///
/// It is not finite if the arithmetic overflows or the path ends exactly at the centre.
pub fn propagate(mu: f64, start: &State, dt: f64) -> State {
    let root_mu = mu.sqrt();
    let coast = Coast::new(&State::new(start.r, start.v / root_mu), dt * root_mu);
    let is_long_approach =
        coast.anomaly_squared < -LONG_HYPERBOLIC_ARC.powi(2) && start.r.dot(&start.v) * dt < 0.0;
    let end =
        if is_long_approach { by_way_of_periapsis(&coast.start, coast.dt) } else { coast.end };
    State::new(end.r, end.v * root_mu)
}

/// Propagates a hyperbola with its anomaly counted from the periapsis.
///
/// Counted from far out on the incoming branch, the terms grow exponentially and then cancel.
fn by_way_of_periapsis(start: &State, dt: f64) -> State {
    let (h, alpha) = (start.angular_momentum(), start.inverse_axis(1.0));
    let e = (1.0 - alpha * h.norm_squared()).sqrt();
    let (q, rate) = (h.norm_squared() / (1.0 + e), (-alpha).sqrt());
    let apse = (start.v.cross(&h) - start.r.normalize()) / e;
    let u1 = start.r.dot(&start.v) / e;
    let time = dt + q * u1 + universal_functions((rate * u1).asinh() / rate, alpha)[3];
    let chi = time.signum() * universal_anomaly(q, 0.0, alpha, time.abs());
    let [u0, u1, u2, ..] = universal_functions(chi, alpha);
    let ahead = h.cross(&apse);
    State::new((q - u2) * apse + u1 * ahead, (u0 * ahead - u1 * apse) / (q * u0 + u2))
}

/// An unpowered arc, in units that make the gravitational parameter 1.
#[derive(Debug, Clone, Copy, Default)]
pub struct Coast {
    pub start: State,
    pub end: State,
    pub dt: f64,
    /// The change in eccentric anomaly, squared. It is negative on a hyperbola.
    anomaly_squared: f64,
    start_radius: f64,
    end_radius: f64,
    u2: f64,
    /// Lagrange's f, g and their rates.
    lagrange: [f64; 4],
    /// Battin's C, the part of the transition matrix that grows with time.
    secular: f64,
}

/// The derivative of a coast's end state by its start state, in 3x3 blocks.
pub struct Transition {
    pub r_by_r: Matrix3<f64>,
    pub r_by_v: Matrix3<f64>,
    pub v_by_r: Matrix3<f64>,
    pub v_by_v: Matrix3<f64>,
}

impl Coast {
    /// Symbols: `r0` and `r` are the two radii, `sigma` is r0.v0, `alpha` is 1/a and `chi` is the
    /// universal anomaly.
    #[inline]
    pub fn new(start: &State, dt: f64) -> Self {
        let r0 = start.r.norm();
        let sigma = start.r.dot(&start.v);
        let alpha = 2.0 / r0 - start.v.norm_squared();
        // Flying backward is flying forward with the velocity reversed.
        let chi = dt.signum() * universal_anomaly(r0, dt.signum() * sigma, alpha, dt.abs());
        let [u0, u1, u2, _, u4, u5] = universal_functions(chi, alpha);
        let r = r0 * u0 + sigma * u1 + u2;
        let (f, g) = (1.0 - u2 / r0, r0 * u1 + sigma * u2);
        let (f_rate, g_rate) = (-u1 / (r * r0), (r0 * u0 + sigma * u1) / r);
        Self {
            start: *start,
            end: State::new(f * start.r + g * start.v, f_rate * start.r + g_rate * start.v),
            dt,
            anomaly_squared: alpha * chi * chi,
            start_radius: r0,
            end_radius: r,
            u2,
            lagrange: [f, g, f_rate, g_rate],
            secular: 3.0 * u5 - chi * u4 - dt * u2,
        }
    }

    /// The angle that the arc sweeps about the centre, complete revolutions included.
    #[inline]
    pub fn sweep(&self) -> f64 {
        let sine = self.lagrange[1] * self.dt.signum() * self.start.angular_momentum().norm();
        let angle = sine.atan2(self.start.r.dot(&self.end.r));
        let whole = (self.anomaly_squared.max(0.0).sqrt() / TAU).floor();
        angle + TAU * if angle < 0.0 { whole + 1.0 } else { whole }
    }

    #[inline]
    pub fn transition(&self) -> Transition {
        let (State { r: r0, v: v0 }, State { r, v }) = (self.start, self.end);
        let [f, g, f_rate, g_rate] = self.lagrange;
        let (u2, c) = (self.u2, self.secular);
        let (over_r0, over_r) = (1.0 / self.start_radius, 1.0 / self.end_radius);
        let (over_r0_3, over_r_2, over_r_3) = (over_r0.powi(3), over_r.powi(2), over_r.powi(3));
        let dv = v - v0;
        let across = r * v.dot(&r) - v * r.norm_squared();
        let block = |diagonal: f64, pairs: [(Vec3, Vec3); 2]| {
            let [(a, b), (p, q)] = pairs;
            Matrix3::from_fn(|i, j| a[i] * b[j] + p[i] * q[j] + if i == j { diagonal } else { 0.0 })
        };
        let mut v_by_r = block(
            f_rate,
            [
                (-over_r0 * over_r0 * dv - c * over_r_3 * over_r0_3 * r, r0),
                (f_rate * over_r * across - over_r_2 * r, dv),
            ],
        );
        v_by_r -= Matrix3::from_fn(|i, j| f_rate * over_r_2 * r[i] * r[j]);
        Transition {
            r_by_r: block(f, [(self.end_radius * dv, dv), (over_r0_3 * (u2 * r + c * v), r0)]),
            r_by_v: block(g, [(u2 * (r - r0) + c * v, v0), (-u2 * dv, r0)]),
            v_by_r,
            v_by_v: block(g_rate, [(self.start_radius * dv, dv), (over_r_3 * r, u2 * r0 - c * v0)]),
        }
    }
}

/// Solves Kepler's equation r0 U1 + sigma U2 + U3 = dt, for dt of zero or more.
#[inline]
fn universal_anomaly(r0: f64, sigma: f64, alpha: f64, dt: f64) -> f64 {
    let (low, high, guess) = bracket(r0, sigma, alpha, dt);
    let e_cos_anomaly = 1.0 - alpha * r0;
    root::find(low, high, guess, |chi| {
        let [u0, u1, u2, u3, ..] = universal_functions(chi, alpha);
        let radius = r0 * u0 + sigma * u1 + u2;
        let residual = r0 * u1 + sigma * u2 + u3 - dt;
        root::halley([residual, radius, sigma * u0 + e_cos_anomaly * u1, 1.0 - alpha * radius], chi)
    })
}

/// Bounds on the universal anomaly, and a first guess.
#[inline]
fn bracket(r0: f64, sigma: f64, alpha: f64, dt: f64) -> (f64, f64, f64) {
    let over_r0 = 1.0 / r0;
    let first_order = dt * over_r0;
    // Too short an arc to halve the radius, even at the speed that it would have there.
    if first_order * first_order * (4.0 * over_r0 - alpha) < 0.25 {
        let (b, c) = (0.5 * sigma * over_r0, (over_r0 - alpha) / 6.0);
        let x = first_order;
        let guess = x * (1.0 + x * (-b + x * (2.0 * b * b - c + x * 5.0 * b * (c - b * b))));
        return (0.0, 2.0 * x, guess);
    }
    // On an open orbit, a given anomaly takes least time when it straddles the periapsis.
    let parabolic = (24.0 * dt).cbrt();
    if alpha > 0.0 {
        // The eccentric and mean anomalies never differ by more than e at either end.
        let (mean, margin) = (alpha * dt, 2.0 / alpha.sqrt());
        let high = if margin > 2.0 * parabolic { 2.0 * parabolic } else { mean + margin };
        return ((mean - margin).max(0.0), high, mean.max(first_order.min(0.6 * parabolic)));
    }
    let rate = (-alpha).sqrt();
    let hyperbolic = 2.0 * (0.5 * rate * (rate * rate * dt + parabolic)).asinh() / rate;
    let high = parabolic.min(hyperbolic);
    (0.0, high, first_order.min(0.5 * high))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{seeded, vector};

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn transition_matches_finite_differences(r in vector(2.0), v in vector(1.3), dt in -25.0..25.0) {
            let start = State::new(r, v);
            prop_assume!(start.angular_momentum().norm() > 0.5);
            let t = Coast::new(&start, dt).transition();
            let size = t.r_by_r.norm() + t.r_by_v.norm() + t.v_by_r.norm() + t.v_by_v.norm();
            let h = 1e-4 / size;
            for j in 0..3 {
                let (nudge, none) = (Vec3::ith(j, h), Vec3::zeros());
                for (dr, dv, of_r, of_v) in [(nudge, none, t.r_by_r, t.v_by_r), (none, nudge, t.r_by_v, t.v_by_v)] {
                    let plus = Coast::new(&State::new(r + dr, v + dv), dt).end;
                    let minus = Coast::new(&State::new(r - dr, v - dv), dt).end;
                    let error = ((plus.r - minus.r) / (2.0 * h) - of_r.column(j)).norm()
                        + ((plus.v - minus.v) / (2.0 * h) - of_v.column(j)).norm();
                    prop_assert!(error < 1e-6 * size, "column {j}: {error} of {size}");
                }
            }
        }
    }

    #[test]
    fn a_parabola_keeps_its_transition_matrix_symplectic() {
        let t = Coast::new(&State::new([2.0, 0.0, 0.0], [0.0, 0.6, 0.8]), 7.0).transition();
        let unit = t.r_by_r.transpose() * t.v_by_v - t.v_by_r.transpose() * t.r_by_v;
        assert!((unit - Matrix3::identity()).norm() < 1e-13, "{unit}");
    }

    #[test]
    fn sweeps_whole_revolutions_in_both_directions() {
        let circle = State::new([1.0, 0.0, 0.0], [0.0, 1.0, 0.0]);
        for turns in [0.0, 0.3, 0.99, 1.01, -0.7, -3.4] {
            assert!((Coast::new(&circle, turns * TAU).sweep() - turns.abs() * TAU).abs() < 1e-12);
        }
    }
}
