//! Spirals of many revolutions, in stages that are equal in an anomaly (Aziz and others).
//!
//! Most of the work is done on coarse stages. The fine ones start from that answer, and at last
//! aim off by whatever the second flight finds that the fixed steps got wrong.

mod axes;
mod count;
mod estimate;
mod goal;
mod guess;
mod model;
mod replay;
mod report;
mod shadow;
mod sky;
mod survey;
#[cfg(feature = "wasm")]
mod trace;

use std::ops::ControlFlow;

use model::{Freedom, MASS, Model};
pub use report::Progress;
use survey::Survey;
#[cfg(feature = "wasm")]
pub use trace::Trace;

use crate::astro::Vec3;
use crate::clock::Stopwatch;
use crate::mission::{OrbitTransfer, Spiral, SpiralIterate, TransferMethod, limits};
use crate::optimize::staged::{Aim, Controls, Run, Solver, Staged};
use crate::verify::spiral::{self, Reflight, TOLERANCE};

/// The paper's bound on the expected reduction.
const OPTIMAL: f64 = 1e-7;
const COARSE_OPTIMAL: f64 = 1e-5;
/// Conditions larger than this are not about to be met.
const FAR: f64 = 1e-2;
const MAX_CORRECTIONS: usize = 6;

impl OrbitTransfer {
    /// Optimizes the transfer. Look at the result's status first.
    pub fn solve(&self) -> Spiral {
        self.solve_watched(|_| ControlFlow::Continue(()))
    }

    /// The same, telling `watch` of each step. If that breaks off, the result is
    /// [`Stopped`](crate::Status::Stopped), and solving it again goes on from there.
    pub fn solve_watched(&self, mut watch: impl FnMut(&Progress) -> ControlFlow<()>) -> Spiral {
        let mut job = Job {
            transfer: self,
            model: Model::new(self),
            log: Log { clock: Stopwatch::start(), iterations: 0, history: Vec::new() },
            fastest: survey::fastest(self),
            watch: &mut watch,
            is_stopped: false,
            converged: false,
            is_hopeless: false,
        };
        if let Some(previous) =
            self.previous.as_ref().filter(|result| result.status == crate::Status::Stopped)
        {
            (job.log.iterations, job.log.history) = (previous.iterations, previous.history.clone());
        }
        let (run, flown) = job.work();
        job.conclude(&run, flown)
    }
}

struct Log {
    clock: Stopwatch,
    iterations: usize,
    history: Vec<SpiralIterate>,
}

struct Job<'a> {
    transfer: &'a OrbitTransfer,
    model: Model<'a>,
    log: Log,
    fastest: Survey,
    watch: &'a mut dyn FnMut(&Progress) -> ControlFlow<()>,
    is_stopped: bool,
    /// Whether the last optimizer believed in its answer.
    converged: bool,
    /// Whether the survey says that the revolutions are far too few.
    is_hopeless: bool,
}

impl Job<'_> {
    fn work(&mut self) -> (Run, Option<Reflight>) {
        let transfer = self.transfer;
        let at_once = spiral::fly(transfer, &[], 0.0).filter(|flown| flown.miss <= TOLERANCE);
        if transfer.is_min_time && at_once.is_some() {
            self.converged = true;
            return (self.standstill(), at_once);
        }
        let turns = self.turns();
        if turns * transfer.stages_per_turn > limits::STAGES as f64 {
            return (self.standstill(), None);
        }
        let (first, last) = match transfer.method {
            TransferMethod::ConicSqp => (Solver::Conic, Solver::Conic),
            TransferMethod::Hddp => (Solver::Hddp, Solver::Hddp),
            TransferMethod::ConicThenHddp => (Solver::Conic, Solver::Hddp),
        };
        self.is_hopeless = !transfer.is_min_time
            && self.fastest.steering.is_some()
            && turns < 0.8 * self.fastest_turns()
            && transfer.file.perturbations.is_empty();
        let resumed = self.resumed(turns);
        let is_fine = |run: &Run| run.controls.throttles.len() == self.stages(turns, false);
        let mut run = match resumed {
            Some(run) if is_fine(&run) => run,
            resumed => match self.coarse(first, resumed, turns) {
                Some(run) => run,
                None => return (self.standstill(), None),
            },
        };
        if self.is_stopped {
            return (run, None);
        }
        self.is_hopeless |= run.conditions.norm() > FAR && self.log.iterations > 0;
        if self.model.goal.is_anywhere {
            run = self.coast_to_the_place(run);
        }
        run = self.refine(first, run);
        let is_stretched = self.model.freedom == Freedom::Span;
        let last = if is_stretched && transfer.is_method_default() { Solver::Hddp } else { last };
        if first != last && self.log.iterations == 0 {
            run = self.optimize(first, run, COARSE_OPTIMAL);
        }
        run = self.optimize(last, run, OPTIMAL);
        if !self.converged && !self.is_hopeless && transfer.is_method_default() {
            let other = if last == Solver::Conic { Solver::Hddp } else { Solver::Conic };
            let second = self.optimize(other, run.clone(), OPTIMAL);
            if self.converged || self.is_stopped {
                return self.correct(other, second);
            }
        }
        self.correct(last, run)
    }

    /// A run of no stages, for when there is nothing better to report.
    fn standstill(&self) -> Run {
        Run { states: vec![self.model.start(0.0)], ..Run::default() }
    }

    fn resumed(&mut self, turns: f64) -> Option<Run> {
        let (old_turns, previous) = (self.previous_turns()?, self.transfer.previous.as_ref()?);
        let old: Vec<Vec3> = previous.throttle_rtn.iter().map(|&parts| parts.into()).collect();
        let stages = self.stages(turns, old.len() != self.stages(turns, false));
        self.model.cut(turns, stages);
        let mut run =
            guess::reported(&self.model, guess::resampled(&old, old_turns, stages, turns))?;
        let multipliers = previous.history.last().into_iter().flat_map(|last| &last.multipliers);
        run.multipliers
            .iter_mut()
            .zip(multipliers)
            .for_each(|(y, old)| *y = old.clamp(-100.0, 100.0));
        Some(run)
    }

    /// Optimizes on coarse stages. For the least time, that finds the count of revolutions too.
    fn coarse(&mut self, solver: Solver, resumed: Option<Run>, turns: f64) -> Option<Run> {
        let stages = self.stages(turns, true);
        self.model.cut(turns, stages);
        let is_anywhere =
            self.transfer.target.true_anomaly.is_some() && self.transfer.is_length_free();
        self.model.goal.is_anywhere = is_anywhere;
        if !self.transfer.is_min_time {
            let run = resumed.or_else(|| guess::idle(&self.model, stages, 0.0))?;
            let is_fine = stages == self.stages(turns, false) && !is_anywhere;
            return Some(if is_fine { run } else { self.optimize(solver, run, COARSE_OPTIMAL) });
        }
        self.model.freedom = Freedom::Haste;
        let surveyed = || {
            let (old, old_turns) = self.fastest.steering.as_ref()?;
            let throttles = guess::resampled(old, *old_turns, stages, turns);
            Run::new(&self.model, Controls { throttles, parameter: 0.0 })
        };
        let run = resumed.or_else(surveyed).or_else(|| guess::idle(&self.model, stages, 0.0))?;
        let run = self.optimize(solver, run, COARSE_OPTIMAL);
        Some(self.hasten(solver, run, true))
    }

    fn optimize(&mut self, solver: Solver, run: Run, optimal: f64) -> Run {
        if self.is_stopped || run.controls.throttles.is_empty() {
            return run;
        }
        let Self { transfer, model, log, watch, is_stopped, .. } = self;
        let iterations = if self.is_hopeless { 5 } else { 300 };
        let tight = 0.02 * TOLERANCE / model.goal.size;
        let feasible = if optimal > OPTIMAL { optimal } else { tight };
        let finish =
            solver.minimize(model, run, Aim { feasible, optimal, iterations }, &mut |run| {
                let count = model.end(run.last()).1.len();
                log.history.push(SpiralIterate {
                    cost: run.cost + run.multipliers.dot(&run.conditions),
                    mass_kg: run.last()[MASS] * transfer.mass_kg,
                    constraints: run.conditions.as_slice()[..count].to_vec(),
                    multipliers: run.multipliers.as_slice()[..count].to_vec(),
                });
                *is_stopped |= watch(&Progress::new(transfer, model, run, log)).is_break();
                !*is_stopped
            });
        self.log.iterations += finish.iterations;
        self.converged = finish.converged;
        finish.run
    }

    /// Flies the run again, and optimizes again while that finds a fault that the model can mend.
    fn correct(&mut self, solver: Solver, mut run: Run) -> (Run, Option<Reflight>) {
        for remaining in (0..=MAX_CORRECTIONS).rev() {
            if self.is_stopped || run.controls.throttles.is_empty() {
                break;
            }
            let throttles = report::throttles(&self.model, &run);
            let Some(flown) = spiral::fly(self.transfer, &throttles, self.model.turns(&run)) else {
                break;
            };
            let is_low = flown.is_too_low(self.transfer);
            if remaining == 0
                || run.conditions.norm() > 1e-4
                || (flown.miss <= TOLERANCE && !is_low)
            {
                return (run, Some(flown));
            }
            if is_low {
                self.model.floor.weight *= 30.0;
            }
            let mut end = *run.last();
            end[..6].copy_from_slice(&self.model.axes.elements(&flown.end.state()));
            self.model.goal.aim_off(run.last(), &end);
            let Some(again) = Run::new(&self.model, run.controls.clone()) else {
                return (run, Some(flown));
            };
            run = self.optimize(solver, Run { multipliers: run.multipliers, ..again }, OPTIMAL);
        }
        (run, None)
    }
}

#[cfg(test)]
mod tests;
