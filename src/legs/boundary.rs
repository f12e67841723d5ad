//! The boundary conditions that the nodes give a leg, in the units of the leg's frame.

use nalgebra::{SMatrix, Vector3};

use super::ROWS;
use crate::spacecraft::Sizing;

#[derive(Debug, Clone, Copy)]
pub struct EndState<D> {
    pub r: Vector3<D>,
    pub v: Vector3<D>,
    /// As a share of the guessed launch mass.
    pub mass: D,
    /// Since the launch, where the power decays.
    pub years: D,
    /// Since the origin of the dates.
    pub time: D,
}

#[derive(Debug, Clone, Copy)]
pub struct Boundary<D> {
    pub ends: [EndState<D>; 2],
    /// The flight time less the forced coasts.
    pub powered_time: D,
    pub sizing: Sizing<D>,
    /// What the leg must spend, if the mission tracks that.
    pub delta_v: D,
}

/// The place of each part in [`Boundary::append_to`]. Those of an end count from its first.
pub mod column {
    pub const PER_END: usize = 9;
    pub const R: usize = 0;
    pub const V: usize = 3;
    pub const MASS: usize = 6;
    pub const YEARS: usize = 7;
    pub const TIME: usize = 8;
    /// The power and the Isp follow it.
    pub const POWERED_TIME: usize = 2 * PER_END;
    pub const DELTA_V: usize = POWERED_TIME + 3;
}

/// How many numbers a boundary holds.
pub const INPUTS: usize = column::DELTA_V + 1;

pub type BoundaryJacobian = SMatrix<f64, ROWS, INPUTS>;

impl<D: Copy> Boundary<D> {
    pub fn append_to(&self, numbers: &mut Vec<D>) {
        for EndState { r, v, mass, years, time } in &self.ends {
            numbers.extend_from_slice(&[r[0], r[1], r[2], v[0], v[1], v[2], *mass, *years, *time]);
        }
        let Sizing { power_kw, isp_s } = self.sizing;
        numbers.extend_from_slice(&[self.powered_time, power_kw, isp_s, self.delta_v]);
    }
}
