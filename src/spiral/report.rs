//! From a run of the model to a result, and what to say when it is not optimal.

use std::f64::consts::TAU;

use super::model::{Freedom, LONGITUDE, MASS, Model, TIME};
use super::{Job, Log, estimate};
use crate::astro::Vec3;
use crate::bodies::Body;
use crate::error::grouped;
use crate::mission::{
    FORMAT, OrbitTransfer, Snapshot, Spacing, Spiral, SpiralIterate, Status, limits,
};
use crate::optimize::staged::{Run, STATES};
use crate::trajectory::UNFINISHED;
use crate::verify::spiral::{Reflight, TOLERANCE};

/// An orbit transfer in the middle of being solved.
pub struct Progress<'a> {
    transfer: &'a OrbitTransfer,
    model: &'a Model<'a>,
    run: &'a Run,
    log: &'a Log,
}

impl<'a> Progress<'a> {
    pub(super) fn new(
        transfer: &'a OrbitTransfer,
        model: &'a Model<'a>,
        run: &'a Run,
        log: &'a Log,
    ) -> Self {
        Self { transfer, model, run, log }
    }

    /// The steps so far, the latest last.
    pub fn history(&self) -> &[SpiralIterate] {
        &self.log.history
    }

    /// What the result would be if the work stopped here.
    pub fn result(&self) -> Spiral {
        let Self { transfer, model, run, log } = *self;
        let (first, last) = (&run.states[0], run.last());
        let snapshot = |state: &[f64; STATES]| {
            let jd = transfer.environment.start_jd + state[TIME] * model.axes.days();
            Snapshot::new(jd, &model.axes.physical(state), state[MASS] * transfer.mass_kg)
        };
        Spiral {
            format: FORMAT,
            status: Status::Stopped,
            message: Some("The work was stopped. Solve this result to go on from here.".into()),
            warnings: Vec::new(),
            final_mass_kg: last[MASS] * transfer.mass_kg,
            delta_v_km_s: transfer.thruster.exhaust_km_s() * last[MASS].recip().ln(),
            flight_days: last[TIME] * model.axes.days(),
            revolutions: match transfer.spacing {
                Spacing::Time => (last[LONGITUDE] - first[LONGITUDE]) / TAU,
                _ => model.turns(run),
            },
            iterations: log.iterations.max(log.history.len()),
            solve_seconds: log.clock.seconds(),
            start: snapshot(first),
            end: snapshot(last),
            check: None,
            estimates: estimate::estimates(transfer),
            history: log.history.clone(),
            mission: transfer.file.clone(),
            throttle_rtn: throttles(model, run),
        }
    }
}

/// As they are flown, after the shadow's gate.
pub fn throttles(model: &Model, run: &Run) -> Vec<[f64; 3]> {
    let gated = |(throttle, state): (&Vec3, _)| {
        (throttle * model.sunlight(state).unwrap_or(1.0)).add_scalar(0.0).into()
    };
    run.controls.throttles.iter().zip(&run.states).map(gated).collect()
}

impl Model<'_> {
    /// The length of a run's stages together.
    pub fn turns(&self, run: &Run) -> f64 {
        let span = self.factor(Freedom::Span, run.last()).unwrap_or(1.0);
        if run.controls.throttles.is_empty() { 0.0 } else { self.length * span }
    }
}

impl Job<'_> {
    pub(super) fn conclude(&self, run: &Run, flown: Option<Reflight>) -> Spiral {
        let mut result = Progress::new(self.transfer, &self.model, run, &self.log).result();
        if self.is_stopped {
            return result;
        }
        result.warnings.extend(self.beyond_the_sphere(run));
        let fault = match &flown {
            None => Some(self.unflown(run)),
            Some(flown) => self.fault(flown, &result),
        };
        (result.status, result.message) = match fault {
            Some(fault) => (Status::Infeasible, Some(fault)),
            None if self.converged => (Status::Optimal, None),
            None => (Status::Feasible, Some(UNFINISHED.into())),
        };
        result.check = flown.map(|flown| flown.check);
        result
    }

    fn unflown(&self, run: &Run) -> String {
        let turns = self.turns();
        if turns * self.transfer.stages_per_turn > limits::STAGES as f64 {
            return format!(
                "The spiral needs about {} revolutions, which is more than {} stages can hold. \
                 Use more thrust, or fewer stages per revolution.",
                grouped(self.fastest.revolutions.round()),
                grouped(limits::STAGES as f64)
            );
        }
        let what =
            if run.controls.throttles.is_empty() { "Even a coast" } else { "The closest attempt" };
        format!(
            "{what} escapes, or cannot be followed in these stages. \
             Use a smaller orbit, or more stages per revolution."
        )
    }

    fn fault(&self, flown: &Reflight, result: &Spiral) -> Option<String> {
        let (transfer, check) = (self.transfer, &flown.check);
        if flown.miss > TOLERANCE {
            return Some(format!(
                "No spiral was found. The closest misses the target by {} km. {}",
                grouped(check.miss_km),
                self.advice(result)
            ));
        }
        if flown.is_too_low(transfer) {
            let (body, km) =
                (transfer.environment.centre.title(), grouped(check.min_altitude_km.abs()));
            let how = match check.min_altitude_km < 0.0 {
                true => format!("passes through {body}, {km} km below the surface"),
                false => format!("sinks to {km} km, below `min_altitude_km`"),
            };
            return Some(format!("The closest spiral {how}. Start or end higher."));
        }
        (check.stages_in_eclipse > 0).then(|| {
            format!(
                "The closest spiral thrusts in eclipse in {} stages. Use more stages per revolution.",
                check.stages_in_eclipse
            )
        })
    }

    fn advice(&self, result: &Spiral) -> String {
        let (given, needed, unit) = match self.transfer.spacing {
            Spacing::Time => (result.flight_days, self.fastest.days, "days"),
            _ => (result.revolutions, self.fastest.revolutions, "revolutions"),
        };
        // The survey is good to a few percent, and leaves out the perturbations.
        let needed = 1.03 * needed;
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

    fn beyond_the_sphere(&self, run: &Run) -> Option<String> {
        let centre = &self.transfer.environment.centre;
        let sphere_km = Body::named(centre.name, &[]).ok()?.sphere_km()?;
        let radius = |state: &[f64; STATES]| super::model::Place::new(state).radius;
        let farthest_km = run.states.iter().map(radius).fold(0.0, f64::max) * self.model.axes.km;
        (farthest_km > sphere_km).then(|| {
            format!(
                "The spiral goes out to {} km, but the gravity of {} governs only within {} km.",
                grouped(farthest_km),
                centre.title(),
                grouped(sphere_km)
            )
        })
    }
}
