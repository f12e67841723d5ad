//! Numerical integration of two-body motion by Taylor series, to the precision of the arithmetic.

use std::f64::consts::TAU;

use crate::astro::{State, Vec3};

/// At the longest step, the terms beyond this order are below the rounding.
const MAX_ORDER: usize = 24;
/// A step's length in units of the local time scale. The series converges out to 0.78 or more.
const STEP: f64 = 0.15;
/// For all the coasts of a path. Enough for the longest flight allowed, on a very eccentric orbit.
const MAX_STEPS: usize = 5_000_000;

/// A spacecraft in flight, and what it has been through.
pub struct Path {
    mu: f64,
    surface: f64,
    pub state: State,
    /// The least distance from the centre. The flight ends once this is below the surface.
    pub closest: f64,
    /// Along the angular momentum, summed over the way.
    pub pole: Vec3,
    swept: f64,
    steps_left: usize,
}

impl Path {
    pub fn new(mu: f64, surface: f64, state: State) -> Self {
        Self {
            mu,
            surface,
            state,
            closest: state.r.norm(),
            pole: Vec3::zeros(),
            swept: 0.0,
            steps_left: MAX_STEPS,
        }
    }

    pub fn turns(&self) -> f64 {
        self.swept / TAU
    }

    pub fn coast(&mut self, mut left: f64) {
        while self.steps_left > 0 && left > 0.0 && self.closest >= self.surface {
            self.steps_left -= 1;
            let (before, radius) = (self.state, self.state.r.norm());
            let dt = left
                .min(STEP * radius / before.v.norm_squared().max(2.0 * self.mu / radius).sqrt());
            self.state = step(self.mu, &before, dt);
            left -= dt;
            let across = before.r.cross(&self.state.r);
            self.swept += (across.norm() / before.r.dot(&self.state.r)).atan();
            self.pole += across;
            self.closest = self.closest.min(self.state.r.norm());
            if before.r.dot(&before.v) < 0.0 && self.state.r.dot(&self.state.v) > 0.0 {
                self.closest = self.closest.min(periapsis(self.mu, &before));
            }
        }
    }
}

fn periapsis(mu: f64, State { r, v }: &State) -> f64 {
    let h = r.cross(v);
    h.norm_squared() / (mu * (1.0 + (v.cross(&h) / mu - r.normalize()).norm()))
}

/// One step. With time in units of `dt`, `r`, `square` and `pull` are the coefficients of the
/// position, of r.r, and of -mu (r.r)^(-3/2).
fn step(mu: f64, start: &State, dt: f64) -> State {
    let mut r = [Vec3::zeros(); MAX_ORDER + 1];
    let (mut square, mut pull) = ([0.0; MAX_ORDER], [0.0; MAX_ORDER]);
    (r[0], r[1]) = (start.r, start.v * dt);
    square[0] = r[0].norm_squared();
    pull[0] = -mu * dt * dt / (square[0] * square[0].sqrt());
    let negligible = 1e-34 * r[1].norm_squared();
    let (mut moved, mut gained) = (Vec3::zeros(), Vec3::zeros());
    for k in 0..MAX_ORDER - 1 {
        let order = k as f64;
        if k > 0 {
            square[k] = (0..=k).map(|j| r[j].dot(&r[k - j])).sum();
            let terms = (0..k).map(|j| (0.5 * j as f64 - 1.5 * order) * square[k - j] * pull[j]);
            pull[k] = terms.sum::<f64>() / (order * square[0]);
        }
        let rate =
            (0..=k).fold(Vec3::zeros(), |sum, j| sum + pull[j] * r[k - j]) * (order + 1.0).recip();
        r[k + 2] = rate * (order + 2.0).recip();
        moved += r[k + 2];
        gained += rate;
        if r[k + 1].norm_squared() + r[k + 2].norm_squared() < negligible {
            break;
        }
    }
    State::new(start.r + (r[1] + moved), start.v + gained / dt)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::astro::kepler::Coast;
    use crate::testing::{seeded, vector};

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn agrees_with_kepler_on_every_conic(r in vector(2.0), v in vector(1.5), dt in 0.0..20.0) {
            let start = State::new(r, v);
            prop_assume!(start.angular_momentum().norm() > 0.4);
            let mut path = Path::new(1.0, 0.0, start);
            path.coast(dt);
            let coast = Coast::new(&start, dt);
            prop_assert!((path.state.r - coast.end.r).norm() + (path.state.v - coast.end.v).norm() < 1e-10);
            prop_assert!((path.turns() * TAU - coast.sweep()).abs() < 1e-9);
        }
    }

    #[test]
    fn finds_the_periapsis_between_steps() {
        // From an apoapsis of 1 at this speed, the periapsis is 1/7.
        let mut path = Path::new(1.0, 0.0, State::new([1.0, 0.0, 0.0], [0.0, 0.5, 0.0]));
        path.coast(2.0);
        assert!((path.closest - 1.0 / 7.0).abs() < 1e-13);
    }
}
