//! Modified equinoctial elements, which change slowly and almost linearly under low thrust.
//!
//! See Walker, Ireland and Owens, "A set of modified equinoctial orbit elements" (1985).

use nalgebra::{Matrix6, Vector3, Vector6};
use num_dual::DualNum;

use super::State;
use super::dual::Number;

/// Index of the true longitude among the elements.
pub const LONGITUDE: usize = 5;

/// The elements (|h|, f, g, h, k, L) for a gravitational parameter of 1, with L within pi of zero.
///
/// They are Walker's modified set with the angular momentum in place of p, and are singular only
/// for an orbit that is exactly retrograde and equatorial.
pub fn elements(state: &State) -> Vector6<f64> {
    elements_of(stacked(state))
}

/// The derivative of [`elements`] by the position and the velocity.
pub fn jacobian(state: &State) -> Matrix6<f64> {
    num_dual::jacobian(elements_of, &stacked(state)).1
}

/// The state that has these [`elements`].
pub fn state(elements: [f64; 6]) -> State {
    let [r, v] = position_and_velocity(elements);
    State::new(r, v)
}

/// [`state`] for numbers that may carry derivatives.
pub fn position_and_velocity<D: Number>(
    [momentum, f, g, h, k, longitude]: [D; 6],
) -> [Vector3<D>; 2] {
    let share = (h * h + 1.0 + k * k).recip();
    let along_f = Vector3::new(h * h + 1.0 - k * k, h * k * 2.0, k * -2.0) * share;
    let along_g = Vector3::new(h * k * 2.0, -h * h + 1.0 + k * k, h * 2.0) * share;
    let (sin, cos) = longitude.sin_cos();
    let radius = momentum * momentum / (f * cos + 1.0 + g * sin);
    [
        (along_f * cos + along_g * sin) * radius,
        (along_g * (cos + f) - along_f * (sin + g)) / momentum,
    ]
}

fn stacked(State { r, v }: &State) -> Vector6<f64> {
    Vector6::new(r.x, r.y, r.z, v.x, v.y, v.z)
}

fn elements_of<D: DualNum<Primitive = f64> + Copy>(x: Vector6<D>) -> Vector6<D> {
    let (r, v) = (Vector3::new(x[0], x[1], x[2]), Vector3::new(x[3], x[4], x[5]));
    let momentum = r.cross(&v);
    let size = momentum.dot(&momentum).sqrt();
    let over = (size + momentum.z).recip();
    let (h, k) = (-momentum.y * over, momentum.x * over);
    // The position along the equinoctial axes, which lie in the orbit's plane.
    let (along_f, along_g) = (r.x - k * r.z, r.y + h * r.z);
    let over_radius = r.dot(&r).sqrt().recip();
    let (cos, sin) = (along_f * over_radius, along_g * over_radius);
    let e_cos = size * size * over_radius - 1.0;
    let e_sin = size * r.dot(&v) * over_radius;
    Vector6::new(size, e_cos * cos + e_sin * sin, e_cos * sin - e_sin * cos, h, k, sin.atan2(cos))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::astro::elements::Elements;
    use crate::testing::{seeded, vector};

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn follow_from_the_classical_elements(r in vector(2.0), v in vector(1.0)) {
            let state = State::new(r, v);
            prop_assume!(state.angular_momentum().z > 0.2);
            let c = Elements::from_state(1.0, r.into(), v.into()).unwrap();
            let (periapsis, tilt) = (c.node + c.arg_periapsis, (0.5 * c.inclination).tan());
            let got = elements(&state);
            let want = [c.p.sqrt(), c.e * periapsis.cos(), c.e * periapsis.sin(), tilt * c.node.cos(), tilt * c.node.sin()];
            for (got, want) in got.iter().zip(want) {
                prop_assert!((got - want).abs() < 1e-12);
            }
            prop_assert!((0.5 * (got[LONGITUDE] - periapsis - c.true_anomaly)).sin().abs() < 1e-12);

            let back = super::state(got.into());
            prop_assert!((back.r - r).norm() + (back.v - v).norm() < 1e-11);

            let nudged = |step: f64| elements_of(stacked(&state).add_scalar(step));
            let derivative = (nudged(1e-7) - nudged(-1e-7)) / 2e-7;
            prop_assert!((derivative - jacobian(&state).column_sum()).norm() < 1e-6);
        }
    }
}
