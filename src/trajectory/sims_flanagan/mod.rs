//! Whole missions by the transcription of Sims and Flanagan: each leg is cut into segments with an
//! impulse in each, and flown from both its nodes to a match point.

mod attempts;
mod entry;
mod fence;
mod guess;
mod half;
mod leg;
mod nodes;
mod polish;
mod problem;
mod readout;
mod variables;

use attempts::Attempts;
use guess::Guess;
#[cfg(feature = "wasm")]
pub use readout::Glimpse;
pub use readout::Watcher;

use super::Found;
use super::programme::{Controls, Programme};
use crate::mission::{GuessName, Itinerary};
use crate::spacecraft::Drive;

pub fn optimize(
    whole: &Itinerary,
    near: &[&Programme],
    watcher: Option<&dyn Watcher>,
) -> Found<Programme> {
    let mut attempts = Attempts::new(whole, watcher);
    for guess in near.iter().filter_map(|programme| Guess::following(whole, programme)) {
        attempts.resume(&guess);
    }
    let has_one_start = whole.approach.has_one_start;
    if !attempts.has_converged() && (near.is_empty() || !has_one_start) {
        match (whole.approach.guess, &whole.craft.drive) {
            (
                GuessName::Impulsive,
                Drive::Constant { .. } | Drive::Thrusters(_) | Drive::Powered,
            ) => {
                let burns = super::attempt(&whole.with_impulsive_engine(), &[]).programme;
                attempts.search(Vec::from_iter(Guess::following(
                    whole,
                    &Programme::new(whole, burns.courses),
                )));
            }
            _ => attempts.search(
                guess::cold(whole)
                    .into_iter()
                    .take(if has_one_start { 1 } else { usize::MAX })
                    .collect(),
            ),
        }
    }
    attempts.into_best().unwrap_or_else(|| {
        let plans = (0..whole.stages.len()).map(|leg| whole.guessed_plan(leg));
        Found::nothing(Programme::new(
            whole,
            plans.map(|plan| Controls::coasting(&plan).course(&plan)).collect(),
        ))
    })
}

/// Optimizes from a random hop away from an earlier flight, or with none from a random start.
/// `None` if the earlier one flies and this is no better.
pub fn hop(whole: &Itinerary, from: Option<(&Programme, bool)>, random: &mut fastrand::Rng) -> Option<Found<Programme>> {
    let mut attempts = Attempts::new(whole, None);
    let (guess, bar) = match from {
        Some((programme, flies)) => {
            let here = Guess::following(whole, programme)?;
            (here.hopped(whole, random)?, attempts.objective_of(&here).filter(|_| flies))
        }
        None => (Guess::drawn(whole, random)?, None),
    };
    attempts.dare(guess, bar.unwrap_or(f64::INFINITY)).then(|| attempts.into_best())?
}
