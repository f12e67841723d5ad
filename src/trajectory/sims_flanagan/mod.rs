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
mod stay;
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

const SAIL_RETRIES: u64 = 2;

pub fn optimize(
    whole: &Itinerary,
    near: &[&Programme],
    watcher: Option<&dyn Watcher>,
) -> Found<Programme> {
    let mut attempts = Attempts::new(whole, watcher);
    near.iter().for_each(|programme| attempts.resume(programme));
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
    // A sail that turns edge-on has no slope to turn back by, so its steering may need other starts.
    for seed in 1..=SAIL_RETRIES {
        if !attempts.has_converged()
            && !has_one_start
            && matches!(whole.craft.drive, Drive::Sail { .. })
        {
            let mut shaken = whole.clone();
            (shaken.approach.guess, shaken.approach.seed) =
                (GuessName::Random, whole.approach.seed + 100 * seed);
            attempts.search(guess::cold(&shaken));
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

/// Where a hop of a global search starts.
#[derive(Clone, Copy)]
pub enum Leap {
    /// At a random place.
    Anywhere,
    /// A random step from the earlier flight, and perhaps a synodic period or a revolution away.
    Far,
    /// A random step alone.
    Near,
    /// At the earlier flight itself.
    Still,
}

/// A short optimization. `None` if it leads nowhere, or to nothing better than `rival`.
pub fn hop(
    whole: &Itinerary,
    from: Option<&Programme>,
    leap: Leap,
    rival: Option<&Programme>,
    random: &mut fastrand::Rng,
) -> Option<Found<Programme>> {
    let (mut attempts, here) = (Attempts::new(whole, None), || Guess::following(whole, from?));
    let guess = match leap {
        Leap::Anywhere => Guess::drawn(whole, random),
        Leap::Far | Leap::Near => here()?.hopped(whole, matches!(leap, Leap::Far), random),
        Leap::Still => here(),
    };
    let bar = rival.and_then(|rival| attempts.objective_of(&Guess::following(whole, rival)?));
    attempts.dare(guess?, bar.unwrap_or(f64::INFINITY)).then(|| attempts.into_best())?
}
