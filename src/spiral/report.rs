//! From a trajectory and its second flight to a result, and what to say when it is not optimal.

use std::f64::consts::TAU;

use super::candidate::Candidate;
use super::model::{LONGITUDE, MASS, Model, Parameter, TIME};
use super::{Driver, Log, estimate};
use crate::astro::Vec3;
use crate::bodies::Body;
use crate::error::grouped;
use crate::mission::{
    FORMAT, OrbitTransfer, Snapshot, Spacing, Spiral, SpiralIterate, Status, limits,
};
use crate::optimize::staged::{STATES, Trajectory};
use crate::trajectory::UNFINISHED;
use crate::verify::fault::Faults;
use crate::verify::spiral::{Flight, Verification, check_start, verify};

/// Advice adds this margin to the reduced model's length. That model is good to a few percent, and
/// advice that falls just short is worse than advice that is a little generous.
const ADVICE_MARGIN: f64 = 1.03;

/// An orbit transfer in the middle of being solved.
pub struct Progress<'a> {
    transfer: &'a OrbitTransfer,
    model: &'a Model<'a>,
    trajectory: &'a Trajectory,
    log: &'a Log,
}

impl<'a> Progress<'a> {
    pub(super) fn new(
        transfer: &'a OrbitTransfer,
        model: &'a Model<'a>,
        trajectory: &'a Trajectory,
        log: &'a Log,
    ) -> Self {
        Self { transfer, model, trajectory, log }
    }

    /// The steps so far, the latest last.
    pub fn history(&self) -> &[SpiralIterate] {
        &self.log.history
    }

    /// What the result would be if the work stopped here. Its figures are the optimizer's own.
    pub fn result(&self) -> Spiral {
        let Self { transfer, model, trajectory, log } = *self;
        let (first, last) = (&trajectory.states[0], trajectory.last());
        let snapshot = |state: &[f64; STATES]| {
            let jd = transfer.environment.start_jd + state[TIME] * model.units.days();
            Snapshot::new(jd, &model.units.physical(state), state[MASS] * transfer.mass_kg)
        };
        Spiral {
            format: FORMAT,
            status: Status::Stopped,
            message: Some("The work was stopped. Solve this result to go on from here.".into()),
            warnings: Vec::new(),
            final_mass_kg: last[MASS] * transfer.mass_kg,
            delta_v_km_s: transfer.thruster.exhaust_km_s() * last[MASS].recip().ln(),
            flight_days: last[TIME] * model.units.days(),
            revolutions: match transfer.spacing {
                Spacing::Time => (last[LONGITUDE] - first[LONGITUDE]) / TAU,
                _ => model.flown_turns(trajectory),
            },
            iterations: log.iterations.max(log.history.len()),
            solve_seconds: log.clock.seconds(),
            start: snapshot(first),
            end: snapshot(last),
            check: None,
            residuals: None,
            estimates: estimate::estimates(transfer),
            history: log.history.clone(),
            mission: transfer.file.clone(),
            throttle_rtn: throttles(model, trajectory),
        }
    }
}

/// As they are flown: multiplied by the sunlight function.
pub fn throttles(model: &Model, trajectory: &Trajectory) -> Vec<[f64; 3]> {
    // Adding zero turns -0 into 0, which is shorter in the file.
    let flown = |(throttle, state): (&Vec3, _)| {
        (throttle * model.sunlight(state).unwrap_or(1.0)).add_scalar(0.0).into()
    };
    trajectory.controls.throttles.iter().zip(&trajectory.states).map(flown).collect()
}

impl Model<'_> {
    /// The length of a trajectory's stages together, after any stretching.
    pub fn flown_turns(&self, trajectory: &Trajectory) -> f64 {
        let stretch = self.factor(Parameter::Stretch, trajectory.last()).unwrap_or(1.0);
        if trajectory.stages() == 0 { 0.0 } else { self.turns * stretch }
    }
}

impl OrbitTransfer {
    /// Flies a result's throttles just as they stand, for the revolutions or days that it claims.
    ///
    /// Returns the result with every figure as that flight gives it, or `None` if it cannot be
    /// flown to its end, and what it does against this transfer's statements. The status, the
    /// message and the optimizer's records are left as they were claimed.
    pub(crate) fn fly_result(&self, claimed: &Spiral) -> (Option<Spiral>, Faults) {
        let turns = self.turns_of(claimed.revolutions, claimed.flight_days);
        let Verification { flight, mut faults } = verify(self, &claimed.throttle_rtn, turns);
        check_start(self, &claimed.start, &mut faults);
        (flight.map(|flight| self.with_figures_of(&flight, claimed.clone())), faults)
    }

    fn with_figures_of(&self, flight: &Flight, result: Spiral) -> Spiral {
        Spiral {
            warnings: self.sphere_of_influence_warning(flight).into_iter().collect(),
            final_mass_kg: flight.end.mass_kg,
            delta_v_km_s: flight.delta_v_km_s,
            flight_days: flight.days,
            revolutions: flight.revolutions,
            start: flight.start,
            end: flight.end,
            check: Some(flight.check),
            estimates: estimate::estimates(self),
            ..result
        }
    }

    fn sphere_of_influence_warning(&self, flight: &Flight) -> Option<String> {
        let centre = &self.environment.centre;
        let sphere_km = Body::named(centre.name, &[]).ok()?.sphere_km()?;
        (flight.farthest_km > sphere_km).then(|| {
            format!(
                "The spiral goes out to {} km, but the gravity of {} governs only within {} km.",
                grouped(flight.farthest_km),
                centre.title(),
                grouped(sphere_km)
            )
        })
    }
}

impl Driver<'_> {
    pub(super) fn report(&self, best: Candidate) -> Spiral {
        let modelled =
            Progress::new(self.transfer, &self.model, &best.trajectory, &self.log).result();
        if self.is_stopped {
            return modelled;
        }
        let modelled = Spiral { residuals: best.residuals(), ..modelled };
        let Some(Verification { flight: Some(flight), faults }) = &best.verification else {
            let message = Some(self.why_unflown(&best.trajectory));
            return Spiral { status: Status::Infeasible, message, ..modelled };
        };
        let (status, message) = if !faults.is_empty() {
            let found = format!("No spiral was found. The closest {}.", faults.summary());
            let sentences: Vec<String> = [found].into_iter().chain(self.advice(flight)).collect();
            (Status::Infeasible, Some(sentences.join(" ")))
        } else if best.converged {
            (Status::Optimal, None)
        } else {
            (Status::Feasible, Some(UNFINISHED.into()))
        };
        self.transfer.with_figures_of(flight, Spiral { status, message, ..modelled })
    }

    fn why_unflown(&self, trajectory: &Trajectory) -> String {
        if self.initial_turns() * self.transfer.stages_per_turn > limits::STAGES as f64 {
            return format!(
                "The spiral needs about {} revolutions, which is more than {} stages can hold. \
                 Use more thrust, or fewer stages per revolution.",
                grouped(self.shortest.revolutions.round()),
                grouped(limits::STAGES as f64)
            );
        }
        let what = if trajectory.stages() == 0 { "Even a coast" } else { "The closest attempt" };
        format!(
            "{what} escapes, or cannot be followed in these stages. \
             Use a smaller orbit, or more stages per revolution."
        )
    }

    /// What to change. Until the target is reached, the other faults may be only side effects.
    fn advice(&self, flight: &Flight) -> Option<String> {
        if flight.misses_target() {
            Some(self.advice_on_miss(flight))
        } else if flight.is_too_low(self.transfer) {
            Some("Start or end higher.".into())
        } else {
            (flight.check.stages_in_eclipse > 0).then(|| "Use more stages per revolution.".into())
        }
    }

    fn advice_on_miss(&self, flight: &Flight) -> String {
        let (given, needed, unit) = match self.transfer.spacing {
            Spacing::Time => (flight.days, self.shortest.days, "days"),
            _ => (flight.revolutions, self.shortest.revolutions, "revolutions"),
        };
        let needed = ADVICE_MARGIN * needed;
        if needed > given && !self.transfer.is_min_time {
            let thrust = self.transfer.file.spacecraft.propulsion.thrust_n.unwrap_or_default();
            return format!(
                "{} {unit} are too few: it needs about {}, or {} N of thrust.",
                grouped(given),
                grouped(if needed > 10.0 { needed.ceil() } else { (10.0 * needed).ceil() / 10.0 }),
                grouped(thrust * needed / given)
            );
        }
        match self.transfer.spacing {
            Spacing::Time => {
                "Space the stages by eccentric anomaly, which converges far better.".into()
            }
            _ if self.transfer.is_min_time => "Try the other method, or a nearer target.".into(),
            _ => format!("Try more {unit}, or the other method."),
        }
    }
}
