//! The best move of one block at given prices, in closed form.

use crate::optimize::{Gradient, Set, Variable};

/// A block's value followed by its length, which is what a [`Gradient`] multiplies.
pub fn lifted(x: &Variable) -> Gradient {
    x.push(x.norm())
}

/// The largest step at which a block moves locally.
///
/// A shell with a hole is not convex. When the price pushes a block into the hole, a longer step
/// would throw it to the far side, where the linear model means nothing.
pub fn step_ceiling(set: Set, from: &Gradient, price: &Gradient) -> f64 {
    let inward = price.xyz().dot(&from.xyz());
    match set {
        Set::Shell { min, .. } if min > 0.0 && inward > 0.0 => 0.5 * from.w * from.w / inward,
        _ => f64::INFINITY,
    }
}

/// Where a block goes, and how that place responds to the price.
#[derive(Debug, Clone, Copy, Default)]
pub struct Move {
    /// The new value, lifted.
    pub to: Gradient,
    /// The lifted direction in which the block slides along its length.
    along: Gradient,
    /// The response along that direction, which is zero at a bound.
    slide: f64,
    /// The response across it.
    turn: f64,
}

impl Move {
    /// Minimizes `price . (to - from) + |to - from|^2 / (2 step)` over the set. The square covers
    /// the three components and not the length.
    #[inline]
    pub fn best(set: Set, from: &Gradient, price: &Gradient, step: f64) -> Self {
        let aim = from.xyz() - step * price.xyz();
        match set {
            Set::Interval { min, max } => {
                let value = aim.x.max(min).min(max);
                let slide = if value == aim.x { step } else { 0.0 };
                Self {
                    to: Gradient::new(value, 0.0, 0.0, from.w),
                    along: Gradient::x(),
                    slide,
                    turn: 0.0,
                }
            }
            Set::Shell { min, max } => {
                let reach = aim.norm();
                let wanted = reach - step * price.w;
                let length = wanted.max(min).min(max);
                if length == 0.0 {
                    return Self::default();
                }
                let (direction, over_reach) = if reach > 1e-100 {
                    (aim * reach.recip(), reach.recip())
                } else {
                    (Variable::x(), 0.0)
                };
                let along = direction.push(1.0);
                let slide = if length == wanted { step } else { 0.0 };
                Self { to: length * along, along, slide, turn: step * length * over_reach }
            }
        }
    }

    pub fn is_stuck(&self) -> bool {
        self.slide == 0.0 && self.turn == 0.0
    }

    /// How far `to` retreats when the price rises by `change`, to first order.
    #[inline]
    pub fn response(&self, change: &Gradient) -> Gradient {
        let direction = self.along.xyz();
        let across = change.xyz() - direction * direction.dot(&change.xyz());
        (self.turn * across).push(0.0) + self.slide * self.along.dot(change) * self.along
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
            from in vector(0.5), price in vector(1.0), length_price in -0.5..1.0, other in vector(1.0), step in 0.1..3.0,
        ) {
            let shells = [Set::Shell { min: 0.0, max: 1.0 }, Set::Shell { min: 0.4, max: 0.4 }];
            for set in shells.into_iter().chain([Set::Interval { min: -0.6, max: 0.7 }]) {
                let from = lifted(&set.nearest(&from));
                let price = price.push(if matches!(set, Set::Shell { .. }) { length_price } else { 0.0 });
                let cost = |to: Gradient| price.dot(&(to - from)) + (to - from).xyz().norm_squared() / (2.0 * step);
                let best = Move::best(set, &from, &price, step);
                prop_assert!(cost(best.to) <= cost(lifted(&set.nearest(&other))) + 1e-14);

                let change = other.push(0.3);
                let nudged = |h: f64| Move::best(set, &from, &(price + h * change), step).to;
                prop_assert!(((nudged(-1e-7) - nudged(1e-7)) / 2e-7 - best.response(&change)).norm() < 1e-6);
            }
        }
    }
}
