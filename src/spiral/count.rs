//! How many turns a spiral has, and how many stages they are cut into.

use std::f64::consts::TAU;

use super::model::Freedom;
use super::{COARSE_OPTIMAL, Job, guess};
use crate::astro::Vec3;
use crate::mission::{Spacing, limits};
use crate::optimize::staged::{Controls, Run, Solver};

/// The suggested count of revolutions, over the least. Beyond this, more of them save little.
const LEISURE: f64 = 1.5;
const COARSE_STAGES_PER_TURN: f64 = 20.0;
/// A run with fewer stages than this is quick as it is.
const FEW_STAGES: f64 = 1000.0;
/// A turn of stages equal in time is that of the smaller orbit, so the larger can take many.
const MAX_COAST_TURNS: f64 = 50.0;
const MANY_TURNS: f64 = 30.0;
/// The share added to the count that haste finds, so that the target is surely within reach.
const SPARE: f64 = 1e-4;
const MAX_RECOUNTS: usize = 6;

impl Job<'_> {
    /// The given length of the flight, or else the suggested one.
    pub(super) fn turns(&self) -> f64 {
        let transfer = self.transfer;
        let previous = self.previous_turns();
        let turns = match transfer.turns {
            _ if transfer.is_min_time => previous.unwrap_or(self.fastest_turns()),
            Some(turns) if transfer.is_length_free() => {
                previous.filter(|old| (old - turns).abs() < 1.5).unwrap_or(turns)
            }
            Some(turns) => turns,
            None => previous.unwrap_or((LEISURE * self.fastest_turns()).ceil() + 0.5),
        };
        turns.max(limits::SPIRAL_REVOLUTIONS[0])
    }

    pub(super) fn fastest_turns(&self) -> f64 {
        self.transfer.turns_of(self.fastest.revolutions, self.fastest.days)
    }

    pub(super) fn previous_turns(&self) -> Option<f64> {
        let previous = self.transfer.previous.as_ref()?;
        let turns = self.transfer.turns_of(previous.revolutions, previous.flight_days);
        (turns > 0.0 && !previous.throttle_rtn.is_empty()).then_some(turns)
    }

    pub(super) fn stages(&self, turns: f64, is_coarse: bool) -> usize {
        let fine = turns * self.transfer.stages_per_turn;
        // Stages equal in time, and the edge of a shadow, cannot stand coarseness so well.
        let is_delicate = self.transfer.spacing == Spacing::Time || self.model.shadow.is_some();
        let coarse = turns * COARSE_STAGES_PER_TURN * if is_delicate { 2.5 } else { 1.0 };
        let is_worthwhile = is_coarse && fine > FEW_STAGES && fine >= 2.0 * coarse;
        ((if is_worthwhile { coarse } else { fine }).round() as usize).clamp(1, limits::STAGES)
    }

    /// The turns that would leave a run in no haste.
    fn wanted_turns(&self, run: &Run) -> f64 {
        let haste = self.model.factor(Freedom::Haste, run.last()).unwrap_or(1.0);
        let most = limits::STAGES as f64 / self.transfer.stages_per_turn;
        (self.model.turns(run) * haste.clamp(0.5, 2.0)).min(most)
    }

    /// Changes the count of turns until the run needs no haste.
    pub(super) fn hasten(&mut self, solver: Solver, mut run: Run, is_coarse: bool) -> Run {
        for round in 0..MAX_RECOUNTS {
            let wanted = self.wanted_turns(&run);
            let spare = self.model.length - wanted;
            let is_near = if is_coarse {
                spare.abs() < 0.5
            } else {
                (0.0..3.0 * SPARE * wanted * (round * round) as f64).contains(&spare)
            };
            if self.is_stopped || is_near {
                break;
            }
            run = self.recut(run, wanted * (1.0 + SPARE), is_coarse);
            run = self.optimize(solver, run, COARSE_OPTIMAL);
        }
        run
    }

    pub(super) fn coast_to_the_place(&mut self, run: Run) -> Run {
        let turns = self.wanted_turns(&run);
        let mut run = self.recut(run, turns, true);
        self.model.goal.is_anywhere = false;
        let turn = TAU / self.model.stride;
        let more = guess::stages_to_the_place(&self.model, &run, (MAX_COAST_TURNS * turn) as usize);
        run.controls.throttles.extend(std::iter::repeat_n(Vec3::zeros(), more));
        self.model.length += more as f64 / turn;
        run
    }

    /// The same steering in the stages of another count of turns, or none if that does not fly.
    fn recut(&mut self, run: Run, turns: f64, is_coarse: bool) -> Run {
        let Run { controls: Controls { throttles: old, .. }, multipliers, .. } = run;
        let (old_turns, stages) = (self.model.length, self.stages(turns, is_coarse));
        self.model.cut(turns, stages);
        let throttles = guess::resampled(&old, old_turns, stages, turns);
        let run = Run::new(&self.model, Controls { throttles, parameter: 0.0 });
        let run = run.map(|run| Run { multipliers, ..run });
        run.or_else(|| guess::idle(&self.model, stages, 0.0)).unwrap_or_else(|| self.standstill())
    }

    /// The run in fine stages. Those of a few turns are left free to stretch. Stretching many is a
    /// narrow and crooked valley, so haste finds their count instead.
    pub(super) fn refine(&mut self, solver: Solver, mut run: Run) -> Run {
        let is_hastened =
            self.transfer.target.true_anomaly.is_none() && self.model.length > MANY_TURNS;
        if is_hastened && self.model.freedom == Freedom::Haste {
            run = self.hasten(solver, run, false);
        }
        let is_stretched = self.transfer.is_length_free() && !is_hastened;
        let turns = match (self.wanted_turns(&run), self.model.length) {
            (wanted, _) if is_stretched => wanted,
            (wanted, length) if wanted > length => wanted * (1.0 + SPARE),
            (_, length) => length,
        };
        self.model.freedom = if is_stretched { Freedom::Span } else { Freedom::None };
        self.recut(run, turns, false)
    }
}
