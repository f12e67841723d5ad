//! From the solvers' answers to one verified flight: defect correction, and the choice of the best.
//!
//! The model takes one fixed step for each stage. The check's accurate flight measures what that
//! error does to the terminal constraints, and the solver runs again with them offset by as much.

use super::{Driver, OPTIMALITY, report};
use crate::mission::{OrbitTransfer, Residuals};
use crate::optimize::staged::{Solver, Trajectory};
use crate::verify::spiral::{Verification, verify};

/// Each correction costs a flight and a few iterations. One is usual, and more rarely help.
const MAX_CORRECTIONS: usize = 6;
/// Above this violation the miss is the solver's own, and correcting the model would waste time.
const CORRECTABLE_VIOLATION: f64 = 1e-4;
/// The growth of the altitude penalty after a flight that was too low. Faster growth needs fewer
/// corrections, and leaves the spiral further above the limit than it need be.
const PENALTY_GROWTH: f64 = 30.0;
/// An answer that has not converged must beat one that has by this share of the objective. Less is
/// not worth the status `optimal`: it is 2 cm/s in a transfer of 2 km/s.
const TIE: f64 = 1e-5;

/// A solver's answer.
pub struct Candidate {
    pub trajectory: Trajectory,
    pub solver: Solver,
    /// Whether it passed the solver's test, at the final tolerances.
    pub converged: bool,
    /// The solver's last expected reduction, or infinity.
    pub optimality: f64,
    /// Its second flight, once it has had one.
    pub verification: Option<Verification>,
}

/// The lesser is the better.
#[derive(PartialEq, PartialOrd)]
enum Rank {
    Flies { objective: f64 },
    HasFaults { miss: f64 },
    Unflown,
}

impl Candidate {
    pub fn unoptimized(trajectory: Trajectory) -> Self {
        Self {
            trajectory,
            solver: Solver::Conic,
            converged: false,
            optimality: f64::INFINITY,
            verification: None,
        }
    }

    pub fn residuals(&self) -> Option<Residuals> {
        self.optimality.is_finite().then(|| Residuals {
            feasibility: self.trajectory.constraints.norm(),
            optimality: self.optimality.max(0.0),
            max_primer: None,
        })
    }

    fn is_optimal(&self) -> bool {
        self.converged && self.verification.as_ref().is_some_and(|done| done.faults.is_empty())
    }

    /// By the second flight, not by the model.
    fn rank(&self, transfer: &OrbitTransfer) -> Rank {
        match &self.verification {
            Some(Verification { flight: Some(flight), faults }) if faults.is_empty() => {
                let objective =
                    if transfer.is_min_time { flight.days } else { flight.delta_v_km_s };
                Rank::Flies { objective: objective * if self.converged { 1.0 } else { 1.0 + TIE } }
            }
            Some(Verification { flight: Some(flight), .. }) => {
                Rank::HasFaults { miss: flight.miss }
            }
            _ => Rank::Unflown,
        }
    }
}

impl Driver<'_> {
    /// Corrects and flies the candidates, which share a mesh, and keeps the best flight. Each began
    /// from the one before, so the last is usually the best, and is taken first.
    pub(super) fn best_of(&mut self, mut candidates: Vec<Candidate>) -> Candidate {
        let Some(last) = candidates.pop() else {
            return Candidate::unoptimized(self.empty_trajectory());
        };
        let multipliers = last.trajectory.multipliers;
        let lagrangian_to_beat = last.trajectory.lagrangian(&multipliers);
        let mut best = self.correct(last);
        let mut is_history_of_best = true;
        while let Some(earlier) = candidates.pop().filter(|_| !self.is_stopped) {
            // The Lagrangian is what the cost would be with the constraints met, to first order.
            if best.is_optimal()
                && earlier.trajectory.lagrangian(&multipliers) >= lagrangian_to_beat
            {
                continue;
            }
            self.model.clear_corrections();
            let earlier = self.correct(earlier);
            is_history_of_best = false;
            if earlier.rank(self.transfer) < best.rank(self.transfer) {
                best = earlier;
            }
        }
        // The history's last entry is what a warm start takes its multipliers from.
        if !is_history_of_best {
            self.log.record(self.transfer, &self.model, &best.trajectory);
        }
        best
    }

    /// Flies a candidate, and optimizes it again while that finds a fault that the model can mend.
    fn correct(&mut self, mut candidate: Candidate) -> Candidate {
        for remaining in (0..=MAX_CORRECTIONS).rev() {
            let trajectory = &candidate.trajectory;
            if self.is_stopped || trajectory.stages() == 0 {
                break;
            }
            let throttles = report::throttles(&self.model, trajectory);
            let verification =
                verify(self.transfer, &throttles, self.model.flown_turns(trajectory));
            let restart = match remaining {
                0 => None,
                _ => self.correct_model(trajectory, &verification),
            };
            let Some(restart) = restart else {
                return Candidate { verification: Some(verification), ..candidate };
            };
            candidate = self.optimize(candidate.solver, restart, OPTIMALITY);
        }
        candidate
    }

    /// Returns the same controls in the corrected model, or `None` if no correction would help.
    fn correct_model(
        &mut self,
        trajectory: &Trajectory,
        verification: &Verification,
    ) -> Option<Trajectory> {
        let flight = verification.flight.as_ref()?;
        let is_too_low = flight.is_too_low(self.transfer);
        let needs_correction = is_too_low || flight.misses_target();
        if !needs_correction || trajectory.constraints.norm() > CORRECTABLE_VIOLATION {
            return None;
        }
        if is_too_low {
            self.model.altitude_penalty.weight *= PENALTY_GROWTH;
        }
        let mut flown_end = *trajectory.last();
        flown_end[..6].copy_from_slice(&self.model.units.elements(&flight.end.state()));
        self.model.constraints.correct(trajectory.last(), &flown_end);
        let corrected = Trajectory::new(&self.model, trajectory.controls.clone())?;
        Some(Trajectory { multipliers: trajectory.multipliers, ..corrected })
    }
}
