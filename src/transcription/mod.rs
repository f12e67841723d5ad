//! Direct transcription: a mission's nodes, legs and constraints as one nonlinear program, the
//! guesses from which it starts, and the choice among the local optima that those lead to.

mod attempt;
mod guess;
mod impulsive;
mod multistart;
mod nodes;
mod problem;
mod readout;
mod stay;
mod variables;

use attempt::LocalSolver;
use guess::Guess;
pub use guess::two_body;
use multistart::Multistart;
#[cfg(feature = "wasm")]
pub use readout::IterateView;
pub use readout::Observer;

use crate::mission::{CheckedMission, GuessName};
use crate::spacecraft::Propulsion;
use crate::trajectory::{Optimized, Trajectory};

/// A sail that has turned edge-on has no gradient to turn back by, so one that stalls gets this many
/// random starts. Each costs a whole solve, and a third seldom helps.
const SAIL_RETRIES: u64 = 2;

/// Starts from the flights of similar missions in `near`, and from nothing if none converges.
pub fn optimize(
    mission: &CheckedMission,
    near: &[&Trajectory],
    observer: Option<&dyn Observer>,
) -> Optimized {
    let solver = LocalSolver::new(mission, observer);
    let found = if mission.is_impulsive() {
        impulsive::optimize(solver, near)
    } else {
        low_thrust(solver, near)
    };
    found.unwrap_or_else(|| Optimized::untouched(two_body::coasting(mission)))
}

fn low_thrust(solver: LocalSolver, near: &[&Trajectory]) -> Option<Optimized> {
    let mission = solver.mission;
    let (options, propulsion) = (&mission.solver, &mission.spacecraft.propulsion);
    let mut multistart = Multistart::new(solver);
    near.iter().for_each(|earlier| multistart.resume(earlier));
    if !multistart.has_converged() && (near.is_empty() || !options.single_start) {
        multistart.search(match (options.guess, propulsion) {
            (
                GuessName::Impulsive,
                Propulsion::Constant { .. } | Propulsion::Thrusters(_) | Propulsion::Powered,
            ) => {
                let burns = optimize(&mission.with_impulsive_engine(), &[], None).trajectory;
                Vec::from_iter(Guess::following(mission, &Trajectory::new(mission, burns.legs)))
            }
            _ => guess::cold(mission),
        });
    }
    let may_retry = matches!(propulsion, Propulsion::Sail { .. }) && !options.single_start;
    for retry in 1..=SAIL_RETRIES {
        if may_retry && !multistart.has_converged() {
            let mut random = mission.clone();
            (random.solver.guess, random.solver.seed) =
                (GuessName::Random, options.seed + 100 * retry);
            multistart.search(guess::cold(&random));
        }
    }
    let (mut solver, attempts) = multistart.into_ranked();
    let mut best = attempts.into_iter().next()?;
    solver.polish(&mut best);
    solver.report(best)
}

/// How a hop of monotonic basin hopping moves away from the incumbent.
#[derive(Clone, Copy)]
pub enum Perturbation {
    /// To a random place, wherever the incumbent is.
    Restart,
    /// A random step, and perhaps a synodic period or a revolution as well.
    Far,
    /// A random step alone.
    Near,
    None,
}

/// A short optimization. `None` if it leads nowhere, or to nothing better than `incumbent`.
pub fn hop(
    mission: &CheckedMission,
    from: Option<&Trajectory>,
    perturbation: Perturbation,
    incumbent: Option<&Trajectory>,
    random: &mut fastrand::Rng,
) -> Option<Optimized> {
    let mut solver = LocalSolver::new(mission, None).for_a_hop();
    let here = || Guess::following(mission, from?);
    let guess = match perturbation {
        Perturbation::Restart => Guess::drawn(mission, random),
        Perturbation::Far => here()?.hopped(mission, true, random),
        Perturbation::Near => here()?.hopped(mission, false, random),
        Perturbation::None => here(),
    };
    let to_beat =
        incumbent.and_then(|incumbent| solver.objective_at(&Guess::following(mission, incumbent)?));
    let mut attempt = solver.improve_on(to_beat, guess?)?;
    if mission.is_impulsive() {
        return impulsive::finish_hop(solver, attempt);
    }
    solver.polish(&mut attempt);
    solver.report(attempt)
}
