//! The path as a cubic B-spline, for an engine of variable specific impulse.
//!
//! Whatever acceleration gravity does not explain, the engine supplies. At constant power the
//! propellant follows the integral of its square, which is minimized. The spline meets both ends
//! by construction. The variables are its inner control points, then the two V-infinities.

use std::f64::consts::TAU;

use nalgebra::{DMatrix, DVector, Matrix3};

use super::{Descent, Parameterization, Target};
use crate::astro::{State, Vec3};
use crate::mission::{DatedLeg, Iterate};
use crate::optimize::conjugate::{Penalized, Settings};
use crate::trajectory::Optimized;
use crate::trajectory::{Burn, LegTrajectory};
use crate::transcription::two_body;

/// The revolution counts that are tried. Each costs a whole descent.
const COUNTS: usize = 3;
/// Gauss's three points on a piece, and their weights.
const GAUSS: [(f64, f64); 3] = [
    (0.112_701_665_379_258_3, 5.0 / 18.0),
    (0.5, 8.0 / 18.0),
    (0.887_298_334_620_741_7, 5.0 / 18.0),
];
/// In the result. More follow the spline more closely, and lengthen the file.
const IMPULSES_PER_PIECE: usize = 8;
/// On a V-infinity outside its bounds. They rise, since a high one from the start stalls the descent.
const PENALTIES: [f64; 3] = [1.0, 100.0, 1e4];
/// The objective is a sum of squares, so the Gauss-Newton scaling needs hardly any ridge.
const SEARCH: Settings = Settings { iterations: 60, ridge: 1e-6, tolerance: 1e-11 };

pub fn optimize(leg: &DatedLeg, jet_power_kw: f64) -> Option<Optimized> {
    let target = Target::new(leg);
    let (frame, mass_kg) = (target.frame, leg.start_mass_kg());
    let model = Spline {
        pieces: leg.segments().max(2),
        mass_kg,
        mass_factor: 500.0 * mass_kg * frame.speed_km_s.powi(2) / (frame.time_s() * jet_power_kw),
        penalty: PENALTIES[0],
        target,
    };
    let ends = two_body::hohmann_ends(leg).map(|end| frame.state(&end));
    let part = frame.part_turn(&[leg.start.body, leg.end.body]);
    let descents = two_body::plausible_turns(leg, part, COUNTS).into_iter().map(|turns| {
        let mut descent = Descent::new(model.clone(), model.winding(&ends, turns));
        for penalty in PENALTIES {
            descent.model.penalty = penalty;
            descent.converged = descent.descend(SEARCH);
        }
        descent
    });
    let (best, other_steps) = Descent::best(descents.collect())?;
    Some(best.close(
        leg.mission,
        Settings { tolerance: 1e-17, iterations: 4, ..SEARCH },
        other_steps,
    ))
}

#[derive(Clone)]
struct Spline {
    target: Target,
    pieces: usize,
    mass_kg: f64,
    /// What a unit of the integral adds to the ratio of the first mass to the last.
    mass_factor: f64,
    penalty: f64,
}

/// A control point: a constant, and two of the variables' vectors with their factors.
type Blend = (Vec3, [(usize, f64); 2]);

impl Spline {
    fn piece_time(&self) -> f64 {
        self.target.duration / self.pieces as f64
    }

    fn vinf_index(&self, side: usize) -> usize {
        self.pieces - 1 + side
    }

    /// A steady climb through a given number of turns.
    fn winding(&self, ends: &[State; 2], turns: f64) -> DVector<f64> {
        let [first, last] = ends.map(|end| end.r.y.atan2(end.r.x));
        let sweep = last - first + TAU * (turns - (last - first) / TAU).round();
        let [near, far] = ends.map(|end| end.r.xy().norm());
        let radius = |share: f64| near + (far - near) * share * share * (3.0 - 2.0 * share);
        let shares = (0..self.pieces).map(|k| (k as f64 + 0.5) / self.pieces as f64);
        let angular_rates: Vec<f64> = shares.map(|share| radius(share).powf(-1.5)).collect();
        let (mut angle, scale) = (first, sweep / angular_rates.iter().sum::<f64>());
        let points = (1..self.pieces).map(|k| {
            let share = k as f64 / self.pieces as f64;
            angle += scale * angular_rates[k - 1];
            let height = ends[0].r.z + share * (ends[1].r.z - ends[0].r.z);
            Vec3::new(radius(share) * angle.cos(), radius(share) * angle.sin(), height)
        });
        let vinf = [ends[0].v - self.target.start.v, ends[1].v - self.target.end.v];
        DVector::from_vec(points.chain(vinf).flat_map(<[f64; 3]>::from).collect())
    }

    /// Control point `index`, of `pieces + 3`. The two at each end follow from the state there.
    fn blend(&self, index: usize) -> Blend {
        let (side, depth) = match index {
            0 | 1 => (0, index),
            _ if index > self.pieces => (1, self.pieces + 2 - index),
            _ => return (Vec3::zeros(), [(index - 2, 1.0), (0, 0.0)]),
        };
        let (end, inner, inward) = match side {
            0 => (self.target.start, 0, self.piece_time()),
            _ => (self.target.end, self.pieces - 2, -self.piece_time()),
        };
        let (by_r, by_inner, by_v) =
            if depth == 0 { (0.0, 1.0, -2.0 * inward) } else { (1.5, -0.5, 0.5 * inward) };
        let by_vinf = if self.target.has_vinf(side) { by_v } else { 0.0 };
        (by_r * end.r + by_v * end.v, [(inner, by_inner), (self.vinf_index(side), by_vinf)])
    }

    /// The weights of a piece's four control points in the position and in its second derivative.
    fn weights(&self, t: f64) -> [[f64; 4]; 2] {
        let s = 1.0 - t;
        let inner = |t: f64| 4.0 + t * t * (3.0 * t - 6.0);
        [
            [s * s * s, inner(t), inner(s), t * t * t].map(|weight| weight / 6.0),
            [s, 3.0 * t - 2.0, 3.0 * s - 2.0, t].map(|weight| weight / self.piece_time().powi(2)),
        ]
    }

    /// The position and the engine's acceleration, a share `t` of the way through a piece.
    fn at(&self, x: &DVector<f64>, piece: usize, t: f64) -> (Vec3, Vec3) {
        let points: [Vec3; 4] = std::array::from_fn(|k| {
            let (constant, terms) = self.blend(piece + k);
            terms.iter().fold(constant, |sum, &(index, factor)| sum + factor * vector(x, index))
        });
        let [r, acceleration] = self.weights(t).map(|weights| {
            points.iter().zip(weights).map(|(point, weight)| weight * point).sum::<Vec3>()
        });
        (r, acceleration + r / r.norm().powi(3))
    }

    /// The piece, the place in it and the root of the weight of each point of the quadrature.
    fn nodes(&self) -> impl Iterator<Item = (usize, f64, f64)> {
        let scale = self.piece_time();
        (0..self.pieces)
            .flat_map(move |piece| GAUSS.map(|(t, weight)| (piece, t, (weight * scale).sqrt())))
    }

    fn excess(&self, x: &DVector<f64>, side: usize) -> (f64, Vec3) {
        let weight = if self.target.has_vinf(side) { self.penalty.sqrt() } else { 0.0 };
        let (excess, gradient) = self.target.excess(side, &vector(x, self.vinf_index(side)));
        (weight * excess, weight * gradient)
    }
}

fn vector(x: &DVector<f64>, index: usize) -> Vec3 {
    x.fixed_rows::<3>(3 * index).into()
}

impl Penalized for Spline {
    fn values(&self, x: &DVector<f64>) -> (f64, DVector<f64>) {
        let pushes = self
            .nodes()
            .flat_map(|(piece, t, weight)| <[f64; 3]>::from(weight * self.at(x, piece, t).1));
        (
            0.0,
            DVector::from_vec(
                [0, 1].map(|side| self.excess(x, side).0).into_iter().chain(pushes).collect(),
            ),
        )
    }

    fn derivatives(&self, x: &DVector<f64>) -> (DVector<f64>, DMatrix<f64>) {
        let mut jacobian = DMatrix::zeros(2 + 3 * GAUSS.len() * self.pieces, x.len());
        for side in 0..2 {
            let corner = 3 * self.vinf_index(side);
            jacobian.fixed_view_mut::<1, 3>(side, corner).tr_copy_from(&self.excess(x, side).1);
        }
        for (node, (piece, t, weight)) in self.nodes().enumerate() {
            let (r, [in_r, in_acceleration]) = (self.at(x, piece, t).0, self.weights(t));
            let gravity_gradient = (Matrix3::identity()
                - 3.0 * r * r.transpose() / r.norm_squared())
                / r.norm().powi(3);
            for k in 0..4 {
                let by_point = weight
                    * (in_r[k] * gravity_gradient + in_acceleration[k] * Matrix3::identity());
                for (index, factor) in self.blend(piece + k).1 {
                    let mut block = jacobian.fixed_view_mut::<3, 3>(2 + 3 * node, 3 * index);
                    block += factor * by_point;
                }
            }
        }
        (DVector::zeros(x.len()), jacobian)
    }
}

impl Parameterization for Spline {
    fn target(&mut self) -> &mut Target {
        &mut self.target
    }

    fn leg(&self, x: &DVector<f64>) -> LegTrajectory {
        let Target { frame, dates: [launch_jd, _], start, .. } = self.target;
        let slice = self.piece_time() / IMPULSES_PER_PIECE as f64;
        let burns = (0..self.pieces * IMPULSES_PER_PIECE).map(|k| {
            let (piece, part) = (k / IMPULSES_PER_PIECE, (k % IMPULSES_PER_PIECE) as f64);
            let push = |t: f64| self.at(x, piece, (part + t) / IMPULSES_PER_PIECE as f64).1;
            let dv: Vec3 = GAUSS.iter().map(|&(t, weight)| slice * weight * push(t)).sum();
            let jd_tdb = launch_jd + frame.days((k as f64 + 0.5) * slice);
            Burn::new(jd_tdb, frame.days(slice), frame.velocity_km_s(&dv))
        });
        let vinf =
            if self.target.has_vinf(0) { vector(x, self.vinf_index(0)) } else { Vec3::zeros() };
        self.target.leg(&(start.v + vinf), burns)
    }

    fn iterate(&self, x: &DVector<f64>) -> Iterate {
        let residuals = self.values(x).1;
        Iterate {
            mass_kg: self.mass_kg
                / (1.0 + self.mass_factor * residuals.rows_range(2..).norm_squared()),
            mismatch: residuals.rows(0, 2).norm() / self.penalty.sqrt(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mission::Mission;
    use crate::optimize::conjugate::tests::assert_derivatives;

    #[test]
    fn derivatives_match_finite_differences() {
        let mut mission = Mission::from_json(include_str!("../../examples/earth_mars_2022.json"))
            .unwrap()
            .checked;
        for (speeds, pieces) in [([0.0; 2], 7), ([0.1, 0.2], 2), ([20.0, 30.0], 5)] {
            mission.nodes.iter_mut().for_each(|node| node.vinf_km_s = speeds);
            let leg = mission.guessed_leg(0);
            let model = Spline {
                target: Target::new(&leg),
                pieces,
                mass_kg: 1.0,
                mass_factor: 1.0,
                penalty: 4.0,
            };
            assert_derivatives(
                &model,
                &model.winding(&[model.target.start, model.target.end], 0.7).add_scalar(0.02),
            );
        }
    }
}
