//! The trust-region subproblem of one stage, with its thrust bounds and the kink at zero exact.

use nalgebra::Matrix4;

use crate::optimize::block::Move;
use crate::optimize::{Gradient, Set};

pub const THROTTLE: Set = Set::Shell { min: 0.0, max: 1.0 };

const MAX_SHRINKS: usize = 8;
const MAX_NEWTON_STEPS: usize = 4;

/// How far the stages may move.
#[derive(Debug, Clone, Copy)]
pub struct Trust {
    /// The reciprocal of the least shift of the Hessian.
    pub step: f64,
    pub radius: f64,
}

/// The best throttle for a quadratic model of the cost to go.
pub struct Choice {
    /// The change of the throttle and of its length.
    pub change: Gradient,
    /// The model's slope there.
    pub price: Gradient,
    /// The reciprocal of the shift that kept the step inside the region.
    pub step: f64,
    /// The inverse of the shifted Hessian, in the directions that the active bounds leave free.
    pub inverse: Matrix4<f64>,
}

/// Minimizes `slope . d + d' curvature d / 2`, where d is the change of a throttle and its length.
///
/// As in any trust-region method, the answer is that of a shifted Hessian. The shift is at least
/// twice the Hessian's size, so that the problem is convex whatever the signs.
pub fn choose(from: &Gradient, slope: &Gradient, curvature: &Matrix4<f64>, trust: Trust) -> Choice {
    let mut step = trust.step.min(0.25 / curvature.norm());
    let mut best = Move::best(THROTTLE, from, slope, step);
    for _ in 0..MAX_SHRINKS {
        let length = (best.to - from).xyz().norm();
        if length <= 1.1 * trust.radius {
            break;
        }
        step *= trust.radius / length;
        best = Move::best(THROTTLE, from, slope, step);
    }
    let (mut change, mut inverse) = (best.to - from, Matrix4::zeros());
    let mut price = slope + curvature * change;
    for _ in 0..MAX_NEWTON_STEPS {
        best = Move::best(THROTTLE, from, &price, step);
        if best.is_stuck() {
            (change, inverse) = (best.to - from, Matrix4::zeros());
            break;
        }
        let response =
            Matrix4::from_columns(&[0, 1, 2, 3].map(|k| best.response(&Gradient::ith(k, 1.0))));
        let damping =
            (Matrix4::identity() + response * curvature).try_inverse().unwrap_or_default();
        let correction = damping * (best.to - from - change);
        (change, inverse) = (change + correction, damping * response);
        price = slope + curvature * change;
        if correction.norm() <= 1e-4 * change.norm() {
            break;
        }
    }
    Choice { change, price, step, inverse }
}
