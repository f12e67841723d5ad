//! Direct transcription: a mission's nodes, legs and constraints as one nonlinear program, the
//! guesses from which it starts, and the choice among the local optima that those lead to.

mod attempt;
mod guess;
mod impulsive;
mod low_thrust;
mod multistart;
mod nodes;
mod problem;
mod readout;
mod refinement;
mod stay;
mod tours;
mod variables;

use attempt::LocalSolver;
use guess::Guess;
pub use guess::two_body;
#[cfg(feature = "wasm")]
pub use readout::IterateView;
pub use readout::Observer;

use crate::edition::IS_WHOLE;
use crate::mission::CheckedMission;
use crate::tour;
use crate::trajectory::{Optimized, Trajectory};

/// The work of the tour search in a hop, and the share of the hops that use it: from nothing and from
/// a flight with an impulsive engine, and then from nothing with low thrust.
const HOP_WORK: f64 = 0.25;
const TOUR_HOPS: [f64; 3] = [0.9, 0.7, 0.25];

/// Starts from the flights of similar missions in `near`, and from nothing if none converges.
pub fn optimize(
    mission: &CheckedMission,
    near: &[&Trajectory],
    observer: Option<&dyn Observer>,
) -> Optimized {
    let mut solver = LocalSolver::new(mission, observer);
    let is_cold = IS_WHOLE && near.is_empty() && !mission.solver.single_start;
    let related = is_cold
        .then(|| tours::on_guessed_dates(mission).or_else(|| tours::without_counts(mission)))
        .flatten();
    let related = related.map(|related| optimize(&related, &[], None));
    solver.iterations += related.as_ref().map_or(0, |related| related.iterations);
    let related =
        related.map(|related| Trajectory { multipliers: Vec::new(), ..related.trajectory });
    let found = if mission.is_impulsive() {
        impulsive::optimize(solver, near, related.as_ref())
    } else {
        low_thrust::optimize(solver, near, related.as_ref())
    };
    found.unwrap_or_else(|| Optimized::untouched(two_body::coasting(mission)))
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
    let to_beat =
        incumbent.and_then(|incumbent| solver.objective_at(&Guess::following(mission, incumbent)?));
    let share_of_tours = match (perturbation, mission.is_impulsive()) {
        _ if !tour::applies_to(mission) => 0.0,
        (Perturbation::Restart, true) => TOUR_HOPS[0],
        (Perturbation::Far, true) => TOUR_HOPS[1],
        (Perturbation::Restart, false) if mission.legs.len() > 1 => TOUR_HOPS[2],
        _ => 0.0,
    };
    let guess = match perturbation {
        _ if share_of_tours > 0.0 && random.f64() < share_of_tours => {
            if mission.is_impulsive() {
                let tours = tours::for_a_hop(mission, from, HOP_WORK, random);
                return impulsive::hop_to(solver, &tours, to_beat);
            }
            let tours = tours::for_a_hop(mission, None, HOP_WORK, random);
            Guess::following(mission, &random.choice(tours)?)
        }
        Perturbation::Restart => Guess::drawn(mission, random),
        Perturbation::Far => here()?.hopped(mission, true, random),
        Perturbation::Near => here()?.hopped(mission, false, random),
        Perturbation::None => here(),
    };
    let mut attempt = solver.improve_on(to_beat, guess?)?;
    if mission.is_impulsive() {
        return impulsive::finish_hop(solver, attempt);
    }
    solver.polish(&mut attempt);
    solver.report(attempt)
}
