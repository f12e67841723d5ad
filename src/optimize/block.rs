//! The proximal operator of one block, in closed form, and its generalized Jacobian.
//!
//! For an interval it is a projection. For a vector it is block soft thresholding, followed by a
//! projection of the length: Parikh and Boyd, *Proximal Algorithms* (2014), chapter 6.

use crate::optimize::{Gradient, Set, Variable};

/// A block's value followed by its length, which is what a [`Gradient`] multiplies.
pub fn lifted(x: &Variable) -> Gradient {
    x.push(x.norm())
}

/// The largest step at which a block moves locally.
///
/// A shell with a hole is not convex. When the gradient pushes a block into the hole, a longer step
/// would throw it to the far side, where the linear model means nothing.
pub fn step_limit(set: Set, from: &Gradient, gradient: &Gradient) -> f64 {
    let inward = gradient.xyz().dot(&from.xyz());
    match set {
        Set::Shell { min, .. } if min > 0.0 && inward > 0.0 => 0.5 * from.w * from.w / inward,
        _ => f64::INFINITY,
    }
}

/// A proximal gradient step of one block, and how its end responds to a change of the gradient.
#[derive(Debug, Clone, Copy, Default)]
pub struct ProximalStep {
    /// The new value, lifted.
    pub to: Gradient,
    /// The lifted direction in which the block's length grows.
    radial: Gradient,
    /// The response along that direction, which is zero at a bound.
    radial_response: f64,
    /// The response across it.
    tangential_response: f64,
}

impl ProximalStep {
    /// Minimizes `gradient . (to - from) + |to - from|^2 / (2 step)` over the set. The square covers
    /// the three components and not the length.
    #[inline]
    pub fn new(set: Set, from: &Gradient, gradient: &Gradient, step: f64) -> Self {
        let unconstrained = from.xyz() - step * gradient.xyz();
        match set {
            Set::Interval { min, max } => {
                let value = unconstrained.x.max(min).min(max);
                let radial_response = if value == unconstrained.x { step } else { 0.0 };
                Self {
                    to: Gradient::new(value, 0.0, 0.0, from.w),
                    radial: Gradient::x(),
                    radial_response,
                    tangential_response: 0.0,
                }
            }
            Set::Shell { min, max } => {
                let norm = unconstrained.norm();
                let thresholded = norm - step * gradient.w;
                let length = thresholded.max(min).min(max);
                if length == 0.0 {
                    return Self::default();
                }
                let (direction, inverse_norm) = if norm > 1e-100 {
                    (unconstrained * norm.recip(), norm.recip())
                } else {
                    (Variable::x(), 0.0)
                };
                let radial = direction.push(1.0);
                let radial_response = if length == thresholded { step } else { 0.0 };
                Self {
                    to: length * radial,
                    radial,
                    radial_response,
                    tangential_response: step * length * inverse_norm,
                }
            }
        }
    }

    /// Whether the response is zero: the block is at a bound or at the origin, and cannot turn.
    pub fn is_fixed(&self) -> bool {
        self.radial_response == 0.0 && self.tangential_response == 0.0
    }

    /// Minus the derivative of `to` by the gradient, times `change`.
    #[inline]
    pub fn response(&self, change: &Gradient) -> Gradient {
        let direction = self.radial.xyz();
        let across = change.xyz() - direction * direction.dot(&change.xyz());
        (self.tangential_response * across).push(0.0)
            + self.radial_response * self.radial.dot(change) * self.radial
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{seeded, vector};

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn no_other_point_is_better_and_the_response_is_its_derivative(
            from in vector(0.5), gradient in vector(1.0), by_length in -0.5..1.0, other in vector(1.0), step in 0.1..3.0,
        ) {
            let shells = [Set::Shell { min: 0.0, max: 1.0 }, Set::Shell { min: 0.4, max: 0.4 }];
            for set in shells.into_iter().chain([Set::Interval { min: -0.6, max: 0.7 }]) {
                let from = lifted(&set.nearest(&from));
                let gradient = gradient.push(if matches!(set, Set::Shell { .. }) { by_length } else { 0.0 });
                let cost = |to: Gradient| gradient.dot(&(to - from)) + (to - from).xyz().norm_squared() / (2.0 * step);
                let best = ProximalStep::new(set, &from, &gradient, step);
                prop_assert!(cost(best.to) <= cost(lifted(&set.nearest(&other))) + 1e-14);

                let change = other.push(0.3);
                let nudged = |h: f64| ProximalStep::new(set, &from, &(gradient + h * change), step).to;
                prop_assert!(((nudged(-1e-7) - nudged(1e-7)) / 2e-7 - best.response(&change)).norm() < 1e-6);
            }
        }
    }
}
