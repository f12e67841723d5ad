//! The models of a leg, behind one interface.
//!
//! The transcription gives a leg its [`Boundary`] and its own variables. The leg answers with rows
//! that are zero when it flies from one end to the other, with their derivatives, and with its arcs.

mod boundary;
mod engine;
mod frame;
mod free_burns;
mod guess;
mod half;
mod matching;
mod path_bound;
mod path_rows;
mod primer;
mod shooting;
mod sims_flanagan;

use std::ops::Range;

pub use boundary::{Boundary, BoundaryJacobian, EndState, INPUTS};
pub use engine::rocket_factor;
pub use frame::Frame;
use free_burns::FreeBurns;
pub use guess::{BurnTimes, LegGuess};
use nalgebra::SVector;
pub use path_rows::PathRows;
use sims_flanagan::SimsFlanagan;

use crate::astro::State;
use crate::constraints::Scales;
use crate::mission::{CheckedMission, Primer};
use crate::optimize::{Derivatives, Set, Variable};
use crate::trajectory::{Arc, LegTrajectory};

/// The most rows that one adjoint pass carries. They are six elements, the mass and the delta-v, or
/// else the path constraints' clearance in each stretch of the leg.
pub const ROWS: usize = 8;
pub type Column = SVector<f64, ROWS>;

/// A leg's own variables.
#[derive(Clone, Copy)]
pub struct Controls<'a> {
    pub blocks: &'a [Variable],
    /// Replaces the blocks' own lengths unless it is empty, for experiments on coordinates.
    pub lengths: &'a [f64],
}

/// All but [`Self::blocks`] and [`Self::evaluate`] speak of the point last evaluated.
pub trait LegModel<'a> {
    /// The units and axes of its boundary and its rows.
    fn frame(&self) -> &Frame;

    /// The angle that it sweeps on the dates of its guess.
    fn turns(&self) -> f64;

    /// Its first rows are defects, which must be zero. Those of [`Self::path_rows`] follow them.
    fn defect_count(&self) -> usize;

    fn path_rows(&mut self) -> &mut PathRows<'a>;

    /// Its own variables: the set in which each lies, and where it starts.
    fn blocks(&self, guess: &LegGuess) -> Vec<(Set, Variable)>;

    /// Writes its rows. The bodies at its ends have moved `drift` turns further apart than in the
    /// guess. `None` where it cannot be flown at all.
    fn evaluate(
        &mut self,
        boundary: &Boundary<f64>,
        drift: f64,
        controls: Controls,
        rows: &mut [f64],
    ) -> Option<()>;

    /// Writes the gradients and the scaling of its own blocks, which begin at `first_block`. Returns
    /// the derivatives by its boundary, for each run of its rows.
    fn jacobian(
        &self,
        out: &mut Derivatives,
        first_block: usize,
    ) -> Vec<(Range<usize>, BoundaryJacobian)>;

    /// Flown forward from its start. They mean something even while the defects are not zero.
    fn arcs(&self, dates: [f64; 2]) -> Vec<Arc>;

    /// The conics that it flies from each end, as a starting state in km and km/s and two dates.
    fn halves(&self, dates: [f64; 2]) -> [Vec<(State, [f64; 2])>; 2];

    /// For each of its first blocks, which steer the engine, the delta-v of one unit.
    fn control_units_km_s(&self) -> Vec<f64>;

    /// Replaces any smoothed switch by the true one, and says whether that changed the flight. Once
    /// it `is_late`, switches that are already fixed stay as they are.
    fn fix_switches(&mut self, _is_late: bool) -> bool {
        false
    }

    /// Fixes the switches as an earlier flight had them, or with none smooths them again.
    fn copy_switches(&mut self, _earlier: Option<&LegTrajectory>) {}

    /// Lawden's primer vector along the leg, from the multipliers of its rows, if it has one.
    fn primer(&self, _multipliers: &[f64], _dates: [f64; 2]) -> Vec<Primer> {
        Vec::new()
    }
}

/// What a model needs to know to set itself up.
#[derive(Clone, Copy)]
pub struct LegContext<'a> {
    pub mission: &'a CheckedMission,
    pub index: usize,
    pub scales: Scales,
    /// The times of its boundary count from this Julian day.
    pub origin_jd: f64,
}

/// The model that suits the mission's engine.
pub fn model<'a>(context: LegContext<'a>, guess: &LegGuess) -> Box<dyn LegModel<'a> + 'a> {
    if context.mission.is_impulsive() {
        Box::new(FreeBurns::new(context, guess))
    } else {
        Box::new(SimsFlanagan::new(context, guess))
    }
}
