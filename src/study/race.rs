//! The coordinate race: which coordinates for the impulses suit a general solver?
//!
//! It repeats the experiments of section V of McConaghy and Longuski (2004), the GALLOP paper, with
//! SLSQP in place of SNOPT.

use serde::Serialize;

use crate::astro::Vec3;
use crate::clock::timed;
use crate::error::Error;
use crate::mission::{
    CheckedMission, CoordinatesName, Count, GuessName, Iterate, MethodName, Mission, MissionFile,
    Solver, Status,
};
use crate::optimize::Method;
use crate::solve::{Trial, attempt};
use crate::spacecraft::{Propulsion, Span};
use crate::trajectory::Trajectory;

/// Every set of coordinates.
const COORDINATES: [CoordinatesName; 8] = [
    CoordinatesName::Spherical,
    CoordinatesName::SphericalBounded,
    CoordinatesName::Cartesian,
    CoordinatesName::MagnitudeCartesian,
    CoordinatesName::MagnitudeUnitDirection,
    CoordinatesName::MagnitudeBoundedDirection,
    CoordinatesName::MagnitudeLongDirection,
    CoordinatesName::CartesianThenSpherical,
];

/// Where a solve starts, and what it must reach.
#[derive(Clone, Copy)]
struct Start {
    name: &'static str,
    /// `None` for the nearly optimal guess.
    guess: Option<GuessName>,
    feasible_only: bool,
}

/// The paper's nearly optimal guess.
const GOOD: Start = Start { name: "good", guess: None, feasible_only: false };
/// Its other guesses, and last the random one taken on to the optimum.
const STARTS: [Start; 4] = [
    GOOD,
    Start { name: "sinusoid", guess: Some(GuessName::Sinusoid), feasible_only: false },
    Start { name: "random_to_feasible", guess: Some(GuessName::Random), feasible_only: true },
    Start { name: "random", guess: Some(GuessName::Random), feasible_only: false },
];
/// They span the range of the paper's Figure 5, but for its last decade.
const EPSILONS_KM2_S2: [f64; 6] = [1e-15, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5];
/// The good guess is the optimum of a flight that is this much shorter: a day in 200, as in the paper.
const SHORTER: f64 = 0.005;
/// A solve has converged when its mismatch, and the relative error of its mass, are both below this.
/// The paper gives SNOPT the same tolerance for feasibility and for optimality.
const TOLERANCE: f64 = 1e-6;
/// A solve that ends short of the conic SQP's mass by more than this share has not found the optimum.
const SAME_OPTIMUM: f64 = 1e-4;
/// SLSQP is restarted after this many evaluations. It must be more than convergence takes, or the
/// counts would measure the restarts. More only lengthens the solves that fail.
const RUN_LIMIT: usize = 1000;
/// A segment whose throttle is below this counts as a coast, in the paper's n0.
const COAST_THROTTLE: f64 = 1e-3;

/// The answer of [`race`].
#[derive(Debug, Clone, PartialEq, Default, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Race {
    /// What the conic SQP delivers, for comparison.
    pub best_mass_kg: f64,
    /// Every kind of coordinates from every kind of guess.
    pub runs: Vec<RaceRun>,
    /// Cartesian coordinates from the good guess, at several values of epsilon.
    pub epsilons: Vec<EpsilonRun>,
}

/// One solve by `slsqp`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct RaceRun {
    /// `good`, `sinusoid`, `random_to_feasible` or `random`.
    pub guess: String,
    /// As the mission file names them.
    pub coordinates: String,
    /// From flying it again.
    pub status: Status,
    /// What it delivers.
    pub final_mass_kg: f64,
    /// How often the trajectory was computed in all.
    pub evaluations: usize,
    /// How often until the mismatch was first below 1e-6, with the mass within a millionth of where
    /// it ended. For `random_to_feasible` only the mismatch counts. It is left out if the solve
    /// failed or ended short of the optimum, or if the objective is not a mass.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub evaluations_to_converge: Option<usize>,
    /// The time of the whole solve.
    pub seconds: f64,
}

/// What one value of epsilon costs.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct EpsilonRun {
    /// What is added to the square of each impulse.
    pub epsilon_km2_s2: f64,
    /// The solve. Its mass is that of the second flight, which has no epsilon.
    pub run: RaceRun,
    /// The mass in the optimizer's own model, with epsilon, at its optimum.
    pub smoothed_mass_kg: f64,
    /// [`Race::best_mass_kg`] less that: the error of the paper's Figure 5.
    pub mass_error_kg: f64,
    /// The paper's estimate of it (Eq. 22), from the coasting segments of the conic SQP's optimum.
    pub predicted_error_kg: f64,
}

/// Races the coordinates on a low-thrust mission, with `segments` in each leg if that is given.
/// `progress` sees the results after each solve.
///
/// # Errors
/// If the engine has no segments to steer, they are too many, or the mission cannot be flown.
pub fn race(
    mission: &Mission,
    segments: Option<u32>,
    mut progress: impl FnMut(&Race),
) -> Result<Race, Error> {
    let experiment = Experiment::new(mission, segments, RUN_LIMIT)?;
    let mut race = Race { best_mass_kg: experiment.best.flight.final_mass_kg, ..Race::default() };
    for start in STARTS {
        for coordinates in COORDINATES {
            race.runs.push(experiment.solve(start, coordinates, None)?.0);
            progress(&race);
        }
    }
    for epsilon_km2_s2 in EPSILONS_KM2_S2 {
        let (run, smoothed_mass_kg) =
            experiment.solve(GOOD, CoordinatesName::Cartesian, Some(epsilon_km2_s2))?;
        race.epsilons.push(EpsilonRun {
            epsilon_km2_s2,
            run,
            smoothed_mass_kg,
            mass_error_kg: race.best_mass_kg - smoothed_mass_kg,
            predicted_error_kg: experiment.predicted_error_kg(epsilon_km2_s2),
        });
        progress(&race);
    }
    Ok(race)
}

/// What all the solves of a race share.
struct Experiment {
    /// With the segments and the revolutions of `best`.
    file: MissionFile,
    seed: Option<Count>,
    /// The conic SQP's optimum.
    best: Trial,
    good_guess: Trajectory,
    /// At 1 au, for an optimum that has no burn to measure it by.
    rated_exhaust_km_s: f64,
    run_limit: usize,
}

impl Experiment {
    fn new(mission: &Mission, segments: Option<u32>, run_limit: usize) -> Result<Self, Error> {
        if !matches!(
            mission.checked.spacecraft.propulsion,
            Propulsion::Constant { .. } | Propulsion::Thrusters(_) | Propulsion::Powered
        ) {
            return Err(Error::new(
                "spacecraft.propulsion.type",
                "must be `constant` or `electric`, for a race",
            ));
        }
        let mut file = mission.file.clone();
        file.legs.resize(mission.checked.legs.len(), Default::default());
        for leg in &mut file.legs {
            leg.segments = segments.map(Into::into).or(leg.segments);
        }
        let seed = file.solver.take().and_then(|solver| solver.seed);
        let mut checked = CheckedMission::new(&file)?;
        let best = attempt(&checked, &[]);
        if !best.status.flies() {
            return Err(Error::new(
                "mission",
                "must have a trajectory, for a race, and none was found",
            ));
        }
        for (leg, flown) in file.legs.iter_mut().zip(&best.flight.legs) {
            leg.revolutions = Some(flown.revolutions.into());
            leg.segments = Some((flown.impulses.len() as u32).into());
        }
        let last = checked.legs.len();
        let [leaves, arrives] = best.trajectory.legs[last - 1].dates;
        checked.nodes[last].date = Span::fixed(arrives - SHORTER * (arrives - leaves));
        let good_guess = attempt(&checked, &[&best.trajectory]).trajectory;
        let [thrust_n, flow_kg_s] =
            checked.spacecraft.output(best.trajectory.sizing, 1.0, 0.0, Some(1));
        let rated_exhaust_km_s = 1e-3 * thrust_n / flow_kg_s;
        Ok(Self { file, seed, best, good_guess, rated_exhaust_km_s, run_limit })
    }

    /// Also returns the final mass in the optimizer's own model.
    fn solve(
        &self,
        start: Start,
        coordinates: CoordinatesName,
        epsilon_km2_s2: Option<f64>,
    ) -> Result<(RaceRun, f64), Error> {
        let mut file = self.file.clone();
        file.solver = Some(Solver {
            method: Some(MethodName::Slsqp),
            coordinates: Some(coordinates),
            epsilon_km2_s2,
            guess: start.guess,
            seed: self.seed,
            feasible_only: Some(start.feasible_only),
            ..Solver::default()
        });
        let mut checked = CheckedMission::new(&file)?;
        checked.solver.single_start = true;
        if let Method::Slsqp(coordinates) = checked.solver.method {
            checked.solver.method = Method::SlsqpTraced { coordinates, run_limit: self.run_limit };
        }
        let near = Vec::from_iter(start.guess.is_none().then_some(&self.good_guess));
        let (trial, seconds) = timed(|| attempt(&checked, &near));

        let final_mass_kg = trial.flight.final_mass_kg;
        let is_optimum = checked.objective.follows_final_mass()
            && final_mass_kg >= (1.0 - SAME_OPTIMUM) * self.best.flight.final_mass_kg;
        let has_converged = trial.status.flies() && (start.feasible_only || is_optimum);
        let run = RaceRun {
            guess: start.name.into(),
            coordinates: serde_json::json!(coordinates).as_str().unwrap_or_default().to_owned(),
            status: trial.status,
            final_mass_kg,
            evaluations: trial.iterations,
            evaluations_to_converge: evaluations_to_converge(&trial.history)
                .filter(|_| has_converged),
            seconds,
        };
        Ok((run, trial.history.last().map_or(final_mass_kg, |last| last.mass_kg)))
    }

    /// The paper's Eq. 22: each coasting segment is charged for an impulse of the root of epsilon.
    /// The exhaust speed is the mean over the burns, since the paper takes it to be constant.
    fn predicted_error_kg(&self, epsilon_km2_s2: f64) -> f64 {
        let flight = &self.best.flight;
        let mut coasts = 0.0;
        let mut log_mass_ratio = 0.0;
        let mut delta_v_km_s = 0.0;
        for leg in &flight.legs {
            log_mass_ratio += (leg.start.mass_kg / leg.end.mass_kg).ln();
            for impulse in &leg.impulses {
                delta_v_km_s += Vec3::from(impulse.dv_km_s).norm();
                coasts += f64::from(impulse.throttle < COAST_THROTTLE);
            }
        }
        let exhaust_km_s = if log_mass_ratio > 0.0 {
            delta_v_km_s / log_mass_ratio
        } else {
            self.rated_exhaust_km_s
        };
        coasts * epsilon_km2_s2.sqrt() * flight.final_mass_kg / exhaust_km_s
    }
}

/// From a history that has every evaluation.
fn evaluations_to_converge(history: &[Iterate]) -> Option<usize> {
    let final_kg = history.last()?.mass_kg;
    let has_converged = |iterate: &Iterate| {
        iterate.mismatch < TOLERANCE && (iterate.mass_kg - final_kg).abs() < TOLERANCE * final_kg
    };
    Some(1 + history.iter().position(has_converged)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mars_intercept(run_limit: usize) -> Experiment {
        let text = include_str!("../../examples/mars_intercept_2003.json");
        Experiment::new(&Mission::from_json(text).unwrap(), Some(8), run_limit).unwrap()
    }

    #[test]
    fn the_counts_do_not_depend_on_the_length_of_a_run() {
        let [short, long] = [RUN_LIMIT / 2, 2 * RUN_LIMIT].map(|run_limit| {
            let experiment = mars_intercept(run_limit);
            COORDINATES.map(|coordinates| {
                let (run, _) = experiment.solve(GOOD, coordinates, None).unwrap();
                run.evaluations_to_converge.unwrap_or_else(|| panic!("{run:?}"))
            })
        });
        assert_eq!(short, long);
    }

    #[test]
    fn slsqp_stops_soon_after_it_has_converged() {
        let experiment = mars_intercept(RUN_LIMIT);
        let (run, _) = experiment.solve(GOOD, CoordinatesName::Spherical, None).unwrap();
        assert!(run.status == Status::Optimal && run.evaluations < 60, "{run:?}");
    }

    #[test]
    fn equation_22_agrees_with_the_thrusters_rated_exhaust_speed() {
        let experiment = mars_intercept(RUN_LIMIT);
        let flight = &experiment.best.flight;
        let coasts = flight.legs[0].impulses.iter().filter(|burn| burn.dv_km_s == [0.0; 3]).count();
        let by_hand = coasts as f64 * 1e-3 * flight.final_mass_kg / experiment.rated_exhaust_km_s;
        // NSTAR's Isp is about 3,100 s at full power.
        assert!(coasts > 0 && (29.0..33.0).contains(&experiment.rated_exhaust_km_s));
        assert!((experiment.predicted_error_kg(1e-6) / by_hand - 1.0).abs() < 0.01);
    }

    #[test]
    fn convergence_needs_both_the_mismatch_and_the_mass() {
        let history = [(500.0, 1e-3), (499.0, 0.0), (500.0001, 1e-7), (500.0, 0.0)]
            .map(|(mass_kg, mismatch)| Iterate { mass_kg, mismatch });
        assert_eq!(evaluations_to_converge(&history), Some(3));
        assert_eq!(evaluations_to_converge(&history[..1]), None);
    }
}
