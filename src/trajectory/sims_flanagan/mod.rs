//! Low thrust by the transcription of Sims and Flanagan: an impulse in the middle of each of many
//! equal segments, joined by conics.

mod attempts;
mod frame;
mod guess;
mod half;
mod leg;
mod problem;

use attempts::Attempts;
use guess::Guess;

use super::check::Controls;
use crate::astro::Vec3;
use crate::mission::{Leg, Plan};

/// The best trajectory found.
pub struct Found {
    pub controls: Controls,
    pub converged: bool,
    pub iterations: usize,
}

/// Starts from `previous` if there is one, and from nothing if that leads nowhere.
pub fn optimize(plan: &Plan, previous: Option<&Leg>) -> Found {
    let mut attempts = Attempts::new(plan);
    if let Some(guess) = previous.and_then(|leg| Guess::warm(plan, leg)) {
        attempts.search(&guess);
    }
    if !attempts.has_converged() {
        attempts.search(&Guess::cold(plan));
    }
    attempts.into_best().unwrap_or_else(|| Found {
        controls: coasting(plan),
        converged: false,
        iterations: 0,
    })
}

/// What is reported when the model has no value even at the starting guess.
fn coasting(plan: &Plan) -> Controls {
    let date =
        |k: usize| plan.start.jd_tdb + (k as f64 + 0.5) / plan.segments as f64 * plan.flight_days();
    Controls {
        launch_v_km_s: Guess::cold(plan).ends[0].v,
        impulses: (0..plan.segments).map(|k| (date(k), Vec3::zeros())).collect(),
    }
}
