//! Whole missions by the transcription of Sims and Flanagan: each leg is cut into segments with an
//! impulse in each, and flown from both its nodes to a match point.

mod entry;
pub mod guess;
pub mod impulsive;
mod multistart;
mod nodes;
mod polish;
mod problem;
mod readout;
pub mod starts;
mod stay;
mod variables;

use guess::Guess;
use multistart::Multistart;
#[cfg(feature = "wasm")]
pub use readout::IterateView;
pub use readout::Observer;

use crate::mission::{CheckedMission, GuessName};
use crate::spacecraft::Propulsion;
use crate::trajectory::Optimized;
use crate::trajectory::{Controls, Trajectory};

const SAIL_RETRIES: u64 = 2;

pub fn optimize(
    mission: &CheckedMission,
    near: &[&Trajectory],
    observer: Option<&dyn Observer>,
) -> Optimized<Trajectory> {
    let mut multistart = Multistart::new(mission, observer);
    near.iter().for_each(|trajectory| multistart.resume(trajectory));
    let single_start = mission.solver.single_start;
    if !multistart.has_converged() && (near.is_empty() || !single_start) {
        match (mission.solver.guess, &mission.spacecraft.propulsion) {
            (
                GuessName::Impulsive,
                Propulsion::Constant { .. } | Propulsion::Thrusters(_) | Propulsion::Powered,
            ) => {
                let burns = crate::solve::attempt(&mission.with_impulsive_engine(), &[]).trajectory;
                multistart.search(Vec::from_iter(Guess::following(
                    mission,
                    &Trajectory::new(mission, burns.legs),
                )));
            }
            _ => multistart.search(
                guess::cold(mission)
                    .into_iter()
                    .take(if single_start { 1 } else { usize::MAX })
                    .collect(),
            ),
        }
    }
    // A sail that turns edge-on has no slope to turn back by, so its steering may need other starts.
    for seed in 1..=SAIL_RETRIES {
        if !multistart.has_converged()
            && !single_start
            && matches!(mission.spacecraft.propulsion, Propulsion::Sail { .. })
        {
            let mut shaken = mission.clone();
            (shaken.solver.guess, shaken.solver.seed) =
                (GuessName::Random, mission.solver.seed + 100 * seed);
            multistart.search(guess::cold(&shaken));
        }
    }
    multistart.into_best().unwrap_or_else(|| {
        let plans = (0..mission.legs.len()).map(|leg| mission.guessed_plan(leg));
        Optimized::nothing(Trajectory::new(
            mission,
            plans.map(|plan| Controls::coasting(&plan).leg_path(&plan)).collect(),
        ))
    })
}

/// Where a hop of a global search starts.
#[derive(Clone, Copy)]
pub enum Perturbation {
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
    mission: &CheckedMission,
    from: Option<&Trajectory>,
    perturbation: Perturbation,
    rival: Option<&Trajectory>,
    random: &mut fastrand::Rng,
) -> Option<Optimized<Trajectory>> {
    let (mut multistart, here) =
        (Multistart::new(mission, None), || Guess::following(mission, from?));
    let guess = match perturbation {
        Perturbation::Anywhere => Guess::drawn(mission, random),
        Perturbation::Far | Perturbation::Near => {
            here()?.hopped(mission, matches!(perturbation, Perturbation::Far), random)
        }
        Perturbation::Still => here(),
    };
    let bar = rival.and_then(|rival| multistart.objective_of(&Guess::following(mission, rival)?));
    multistart.dare(guess?, bar.unwrap_or(f64::INFINITY)).then(|| multistart.into_best())?
}
