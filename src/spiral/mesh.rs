//! The mesh of a spiral: how many turns it has, and how many stages they are cut into.
//!
//! A turn is 2 pi of the independent variable, which is a revolution unless that variable is time.

use std::f64::consts::TAU;

use super::model::Parameter;
use super::{COARSE_TOLERANCE, Driver, guess};
use crate::astro::Vec3;
use crate::mission::{Spacing, limits};
use crate::optimize::staged::{Controls, Solver, Trajectory};

/// The suggested count of revolutions, over the least. More take longer, and save little propellant.
const SUGGESTED_OVER_LEAST: f64 = 1.5;
/// A result's own turns are kept if they are this near the given ones, where the target's anomaly
/// has moved them: by up to one turn of coasting, and then by stretching.
const RESUMED_TURNS_MARGIN: f64 = 1.5;

/// Fewer make coarse iterations cheaper, and leave more for the fine mesh to do.
const COARSE_STAGES_PER_TURN: f64 = 20.0;
/// The same where stages equal in time must resolve a periapsis, or any stages the shadow's edge.
const DENSE_COARSE_STAGES_PER_TURN: f64 = 50.0;
/// A problem with fewer stages than this is quick without a coarse mesh.
const FEW_STAGES: f64 = 1000.0;
/// A coarse mesh must have this many times fewer stages, to repay the iterations after refining.
const LEAST_COARSENING: f64 = 2.0;

/// A bound on the coast to the target's anomaly. It takes at most one revolution, but a turn of
/// stages equal in time is the period of the smaller orbit, so the larger one can take many.
const MAX_COAST_TURNS: f64 = 50.0;
/// Up to this many turns, the least time is found by stretching the stages, which is exact. With
/// more, stretching moves the later throttles so far round their orbits that it converges slowly.
const MAX_STRETCHED_TURNS: f64 = 30.0;
/// The share added to the least turns, so that the target is within reach. It costs as much time.
const SPARE_TURNS: f64 = 1e-4;
/// On the fine mesh, round n of the search accepts this many times n squared that spare share. The
/// window widens so that noise in the time scale cannot keep the search going.
const SPARE_WINDOW: f64 = 3.0;
/// On the coarse mesh the search ends within this many turns, since the fine mesh changes them.
const COARSE_TURNS_TOLERANCE: f64 = 0.5;
/// Each round of that search is a run of the solver. Two or three are usual.
const MAX_ROUNDS: usize = 6;
/// One round changes the turns by at most this factor, beyond which the steering is a poor guess.
const MAX_TURNS_FACTOR: f64 = 2.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Mesh {
    Coarse,
    /// The file's `stages_per_revolution`.
    Fine,
}

impl Driver<'_> {
    /// The given length of the flight, or else the suggested one.
    pub(super) fn initial_turns(&self) -> f64 {
        let transfer = self.transfer;
        let previous = self.previous_turns();
        let turns = match transfer.turns {
            _ if transfer.is_min_time => previous.unwrap_or(self.shortest_turns()),
            Some(turns) if transfer.is_length_free() => {
                previous.filter(|old| (old - turns).abs() < RESUMED_TURNS_MARGIN).unwrap_or(turns)
            }
            Some(turns) => return turns,
            // The odd half turn ends the flight at the other apsis, as a Hohmann transfer does.
            None => previous.unwrap_or((SUGGESTED_OVER_LEAST * self.shortest_turns()).ceil() + 0.5),
        };
        turns.max(limits::SPIRAL_REVOLUTIONS[0])
    }

    pub(super) fn shortest_turns(&self) -> f64 {
        self.transfer.turns_of(self.shortest.revolutions, self.shortest.days)
    }

    pub(super) fn previous_turns(&self) -> Option<f64> {
        let previous = self.transfer.previous.as_ref()?;
        let turns = self.transfer.turns_of(previous.revolutions, previous.flight_days);
        (turns > 0.0 && !previous.throttle_rtn.is_empty()).then_some(turns)
    }

    /// The coarse mesh is the fine one where coarsening would not pay.
    pub(super) fn stage_count(&self, turns: f64, mesh: Mesh) -> usize {
        let fine = turns * self.transfer.stages_per_turn;
        let is_dense = self.transfer.spacing == Spacing::Time || self.model.shadow.is_some();
        let coarse =
            turns * if is_dense { DENSE_COARSE_STAGES_PER_TURN } else { COARSE_STAGES_PER_TURN };
        let pays = mesh == Mesh::Coarse && fine > FEW_STAGES && fine >= LEAST_COARSENING * coarse;
        ((if pays { coarse } else { fine }).round() as usize).clamp(1, limits::STAGES)
    }

    /// The turns in which a trajectory would do the same with a time scale of 1.
    fn unscaled_turns(&self, trajectory: &Trajectory) -> f64 {
        let scale = self.model.factor(Parameter::TimeScale, trajectory.last()).unwrap_or(1.0);
        let scale = scale.clamp(MAX_TURNS_FACTOR.recip(), MAX_TURNS_FACTOR);
        let most = limits::STAGES as f64 / self.transfer.stages_per_turn;
        (self.model.flown_turns(trajectory) * scale).min(most)
    }

    /// A fixed-point iteration on the turns, until the optimal time scale is 1.
    pub(super) fn find_least_turns(
        &mut self,
        solver: Solver,
        mut trajectory: Trajectory,
        mesh: Mesh,
    ) -> Trajectory {
        for round in 0..MAX_ROUNDS {
            let needed = self.unscaled_turns(&trajectory);
            let spare = self.model.turns - needed;
            let window = SPARE_WINDOW * SPARE_TURNS * needed * (round * round) as f64;
            let is_near = match mesh {
                Mesh::Coarse => spare.abs() < COARSE_TURNS_TOLERANCE,
                Mesh::Fine => (0.0..window).contains(&spare),
            };
            if self.is_stopped || is_near {
                break;
            }
            let start = self.remesh(trajectory, needed * (1.0 + SPARE_TURNS), mesh);
            trajectory = self.optimize(solver, start, COARSE_TOLERANCE).trajectory;
        }
        trajectory
    }

    /// Adds the stages of coasting that reach the target's anomaly, and imposes that constraint.
    /// Only the controls of the answer are up to date, until the mesh is refined.
    pub(super) fn coast_to_target_anomaly(&mut self, trajectory: Trajectory) -> Trajectory {
        let turns = self.unscaled_turns(&trajectory);
        let mut trajectory = self.remesh(trajectory, turns, Mesh::Coarse);
        self.model.constraints.is_anomaly_deferred = false;
        let stages_per_turn = TAU / self.model.stage_length;
        let most = (MAX_COAST_TURNS * stages_per_turn) as usize;
        let more = guess::stages_to_target_anomaly(&self.model, &trajectory, most);
        trajectory.controls.throttles.extend(std::iter::repeat_n(Vec3::zeros(), more));
        self.model.turns += more as f64 / stages_per_turn;
        trajectory
    }

    /// The same steering on another mesh, or a coast if that steering leads to no valid state.
    fn remesh(&mut self, trajectory: Trajectory, turns: f64, mesh: Mesh) -> Trajectory {
        let Trajectory { controls, multipliers, .. } = trajectory;
        let old_turns = self.model.turns;
        let stages = self.stage_count(turns, mesh);
        self.model.set_mesh(turns, stages);
        let throttles = guess::resampled(&controls.throttles, old_turns, stages, turns);
        Trajectory::new(&self.model, Controls { throttles, parameter: 0.0 })
            .map(|trajectory| Trajectory { multipliers, ..trajectory })
            .or_else(|| guess::ballistic(&self.model, stages, 0.0))
            .unwrap_or_else(|| self.empty_trajectory())
    }

    /// Moves to the fine mesh. Where the length of the flight is free, its stages are left free to
    /// stretch, unless they are so many that the time scale must fix their count first.
    pub(super) fn refine_mesh(&mut self, solver: Solver, mut trajectory: Trajectory) -> Trajectory {
        let is_count_fixed =
            self.transfer.target.true_anomaly.is_none() && self.model.turns > MAX_STRETCHED_TURNS;
        if is_count_fixed && self.model.parameter == Parameter::TimeScale {
            trajectory = self.find_least_turns(solver, trajectory, Mesh::Fine);
        }
        let is_stretched = self.transfer.is_length_free() && !is_count_fixed;
        let turns = match self.unscaled_turns(&trajectory) {
            needed if is_stretched => needed,
            needed if needed > self.model.turns => needed * (1.0 + SPARE_TURNS),
            _ => self.model.turns,
        };
        self.model.parameter = if is_stretched { Parameter::Stretch } else { Parameter::Unused };
        self.remesh(trajectory, turns, Mesh::Fine)
    }
}
