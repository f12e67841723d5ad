//! The mismatch of a leg's two halves at the match point, and its adjoint.
//!
//! The gap is measured in modified equinoctial elements, where it is much nearer linear than in position
//! and velocity. The longitude is unwrapped, which makes the revolution count an input.

use std::f64::consts::TAU;

use nalgebra::{Matrix3, SMatrix, SVector, Vector6};

use crate::astro::equinoctial::{self, LONGITUDE};
use crate::astro::kepler::Coast;
use crate::astro::rtn::Rtn;
use crate::astro::{State, Vec3};
use crate::optimize::product;

#[derive(Debug, Clone)]
pub struct Matching {
    /// Roughly the angle that the whole leg must sweep. It settles the multiple of 2 pi.
    sweep: f64,
    weights: Vector6<f64>,
}

impl Matching {
    pub fn new(turns: f64) -> Self {
        let mut weights = Vector6::repeat(1.0);
        // An error in the orbit's size grows into three times that in longitude with each turn.
        weights[LONGITUDE] = (1.0 + 3.0 * turns.floor()).recip();
        Self { sweep: turns * TAU, weights }
    }

    /// `swept` is the angle that the two halves cover together.
    pub fn gap(&self, [forward, backward]: [&State; 2], swept: f64) -> Vector6<f64> {
        let mut gap = equinoctial::elements(forward) - equinoctial::elements(backward);
        gap[LONGITUDE] += TAU * ((swept - self.sweep - gap[LONGITUDE]) / TAU).round();
        gap.component_mul(&self.weights)
    }

    /// The gap's derivatives by the end of the forward half (side 0) or of the backward one. Any
    /// rows after the first six are zero.
    pub fn adjoint<const ROWS: usize>(&self, side: usize, end: &State) -> StateAdjoint<ROWS> {
        let mut by_state = equinoctial::jacobian(end);
        for (mut row, weight) in by_state.row_iter_mut().zip(&self.weights) {
            row *= if side == 0 { *weight } else { -weight };
        }
        StateAdjoint {
            by_r: by_state.fixed_columns::<3>(0).into_owned().fixed_resize(0.0),
            by_v: by_state.fixed_columns::<3>(3).into_owned().fixed_resize(0.0),
            by_mass: SVector::zeros(),
        }
    }
}

/// The derivatives of some rows by the spacecraft's state at some point of the flight.
pub struct StateAdjoint<const ROWS: usize> {
    pub by_r: SMatrix<f64, ROWS, 3>,
    pub by_v: SMatrix<f64, ROWS, 3>,
    pub by_mass: SVector<f64, ROWS>,
}

impl<const ROWS: usize> StateAdjoint<ROWS> {
    pub fn zeros() -> Self {
        Self { by_r: SMatrix::zeros(), by_v: SMatrix::zeros(), by_mass: SVector::zeros() }
    }

    #[inline]
    pub fn add_to_row(&mut self, row: usize, gradient: &State) {
        for axis in 0..3 {
            self.by_r[(row, axis)] += gradient.r[axis];
            self.by_v[(row, axis)] += gradient.v[axis];
        }
    }

    #[inline]
    pub fn back_through(&mut self, coast: &Coast) {
        let t = coast.transition();
        (self.by_r, self.by_v) = (
            product(&self.by_r, &t.r_by_r) + product(&self.by_v, &t.v_by_r),
            product(&self.by_r, &t.r_by_v) + product(&self.by_v, &t.v_by_v),
        );
    }

    /// An impulse `dv` that is fixed in the local frame turns when the state moves. `by_dv` is
    /// `by_v` in that frame.
    #[inline]
    pub fn back_through_impulse(&mut self, frame: &Rtn, dv: &Vec3, by_dv: &SMatrix<f64, ROWS, 3>) {
        let turned =
            [Vec3::x(), Vec3::y(), Vec3::z()].map(|axis| frame.pull_back(&dv.cross(&axis)));
        self.by_r += product(by_dv, &Matrix3::from_fn(|axis, k| turned[axis].r[k]));
        self.by_v += product(by_dv, &Matrix3::from_fn(|axis, k| turned[axis].v[k]));
    }

    /// The derivative by a little more coasting from `state`.
    #[inline]
    pub fn by_coasting(&self, state: &State) -> SVector<f64, ROWS> {
        product(&self.by_r, &state.v) - product(&self.by_v, &(state.r * state.r.norm().powi(-3)))
    }
}
