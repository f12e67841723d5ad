//! The trust-region subproblem of one stage, by a semismooth Newton method on its proximal map.
//!
//! The thrust limit and the kink of the mass flow at zero thrust are kept exact, where Lantoine and
//! Russell linearize the active constraints.

use nalgebra::Matrix4;

use crate::optimize::block::ProximalStep;
use crate::optimize::{Gradient, Set};

/// The unit ball.
pub const THROTTLE: Set = Set::Shell { min: 0.0, max: 1.0 };

/// The shift of the Hessian is at least this multiple of its norm. Anything above 1 makes the
/// subproblem convex. More makes Newton's method surer, and the step shorter than it need be.
const MIN_RELATIVE_SHIFT: f64 = 4.0;
/// A step may pass the radius by this factor, which saves solving for the shift exactly.
const RADIUS_SLACK: f64 = 1.1;
/// A bound on the increases of the shift. One is enough unless the throttle is at a bound.
const MAX_SHRINKS: usize = 8;
/// Few are needed, because the shift dominates the Hessian. Each is paid for at every stage.
const MAX_NEWTON_STEPS: usize = 4;
/// The relative correction that ends them. The next sweep removes what is left.
const NEWTON_TOLERANCE: f64 = 1e-4;

/// How far a stage's throttle may move.
#[derive(Debug, Clone, Copy)]
pub struct TrustRegion {
    /// The reciprocal of the least shift of the Hessian.
    pub step: f64,
    pub radius: f64,
}

/// The best throttle for a quadratic model of the cost to go.
pub struct StageSolution {
    /// The change of the throttle and of its length.
    pub change: Gradient,
    /// The gradient of the quadratic model after that change.
    pub gradient: Gradient,
    /// The reciprocal of the shift that kept the change inside the region.
    pub step: f64,
    /// The inverse of the shifted Hessian, in the directions that the active bounds leave free.
    pub reduced_inverse: Matrix4<f64>,
}

/// Minimizes `q_u . d + d' q_uu d / 2 + |d|^2 / (2 step)`, where d is the change of a throttle and
/// of its length, and the last term is the shift of the Hessian.
pub fn solve(
    from: &Gradient,
    q_u: &Gradient,
    q_uu: &Matrix4<f64>,
    region: TrustRegion,
) -> StageSolution {
    let mut step = region.step.min(MIN_RELATIVE_SHIFT.recip() / q_uu.norm());
    let mut best = ProximalStep::new(THROTTLE, from, q_u, step);
    for _ in 0..MAX_SHRINKS {
        let length = (best.to - from).xyz().norm();
        if length <= RADIUS_SLACK * region.radius {
            break;
        }
        step *= region.radius / length;
        best = ProximalStep::new(THROTTLE, from, q_u, step);
    }
    let mut change = best.to - from;
    let mut reduced_inverse = Matrix4::zeros();
    let mut gradient = q_u + q_uu * change;
    for _ in 0..MAX_NEWTON_STEPS {
        best = ProximalStep::new(THROTTLE, from, &gradient, step);
        if best.is_fixed() {
            (change, reduced_inverse) = (best.to - from, Matrix4::zeros());
            break;
        }
        let response =
            Matrix4::from_columns(&[0, 1, 2, 3].map(|k| best.response(&Gradient::ith(k, 1.0))));
        let inverse_jacobian =
            (Matrix4::identity() + response * q_uu).try_inverse().unwrap_or_default();
        let correction = inverse_jacobian * (best.to - from - change);
        change += correction;
        reduced_inverse = inverse_jacobian * response;
        gradient = q_u + q_uu * change;
        if correction.norm() <= NEWTON_TOLERANCE * change.norm() {
            break;
        }
    }
    StageSolution { change, gradient, step, reduced_inverse }
}
