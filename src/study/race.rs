//! The experiment of McConaghy and Longuski: which coordinates for the impulses suit a general solver?

use serde::Serialize;

use crate::astro::Vec3;
use crate::clock::timed;
use crate::error::Error;
use crate::mission::{
    CheckedMission, CoordinatesName, GuessName, MethodName, Mission, Solver, Status,
};
use crate::solve::{Trajectory, Trial, attempt};
use crate::spacecraft::{Engine, Propulsion, Span};

const RUNNERS: [CoordinatesName; 8] = [
    CoordinatesName::Spherical,
    CoordinatesName::SphericalBounded,
    CoordinatesName::Cartesian,
    CoordinatesName::MagnitudeCartesian,
    CoordinatesName::MagnitudeUnitDirection,
    CoordinatesName::MagnitudeBoundedDirection,
    CoordinatesName::MagnitudeLongDirection,
    CoordinatesName::CartesianThenSpherical,
];
/// The name of each heat, its guess (none for a nearly optimal one), and whether any flight will do.
const HEATS: [(&str, Option<GuessName>, bool); 4] = [
    ("good", None, false),
    ("sinusoid", Some(GuessName::Sinusoid), false),
    ("random_to_feasible", Some(GuessName::Random), true),
    ("random", Some(GuessName::Random), false),
];
const EPSILONS_KM2_S2: [f64; 6] = [1e-15, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5];
/// The good guess is the optimum of a flight that is this much shorter: a day in 200, as in the paper.
const SHORTER: f64 = 0.005;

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
    /// How often the trajectory was computed.
    pub evaluations: usize,
    /// The time that it took.
    pub seconds: f64,
}

/// What one value of epsilon costs.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct EpsilonRun {
    /// What is added to the square of each impulse.
    pub epsilon_km2_s2: f64,
    /// The solve. Its mass is the paper's estimate of the true one: the same impulses with no epsilon.
    pub run: RaceRun,
    /// How much less the optimizer believed it delivered (the paper's Eq. 17).
    pub mass_error_kg: f64,
    /// The same from the number of coasting segments alone (Eq. 22).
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
    file.legs.iter_mut().for_each(|leg| leg.segments = segments.map(Into::into).or(leg.segments));
    let seed = file.solver.take().and_then(|solver| solver.seed);
    let mut plain = CheckedMission::new(&file)?;
    let best = attempt(&plain, &[]);
    if !best.status.flies() {
        return Err(Error::new(
            "mission",
            "must have a trajectory, for a race, and none was found",
        ));
    }
    for (leg, flown) in file.legs.iter_mut().zip(&best.flight.legs) {
        (leg.revolutions, leg.segments) =
            (Some(flown.revolutions.into()), Some((flown.impulses.len() as u32).into()));
    }
    let (last, [leaves, arrives]) =
        (plain.legs.len(), best.trajectory.legs[plain.legs.len() - 1].dates);
    plain.nodes[last].date = Span::fixed(arrives - SHORTER * (arrives - leaves));
    let good = attempt(&plain, &[&best.trajectory]).trajectory;

    let mut run = |(name, guess, feasible_only): (&str, Option<GuessName>, bool),
                   coordinates,
                   epsilon_km2_s2| {
        let (method, feasible_only) = (Some(MethodName::Slsqp), Some(feasible_only));
        file.solver = Some(Solver {
            method,
            coordinates: Some(coordinates),
            epsilon_km2_s2,
            guess,
            seed,
            feasible_only,
            ..Solver::default()
        });
        let mut checked = CheckedMission::new(&file)?;
        checked.solver.single_start = true;
        let near: Vec<&Trajectory> = guess.is_none().then_some(&good).into_iter().collect();
        let (trial, seconds) = timed(|| attempt(&checked, &near));
        let coordinates = serde_json::json!(coordinates).as_str().unwrap_or_default().to_owned();
        let (status, final_mass_kg) = (trial.status, trial.flight.final_mass_kg);
        Ok((
            RaceRun {
                guess: name.into(),
                coordinates,
                status,
                final_mass_kg,
                evaluations: trial.iterations,
                seconds,
            },
            trial,
        ))
    };
    let mut race = Race { best_mass_kg: best.flight.final_mass_kg, ..Race::default() };
    for (heat, coordinates) in
        HEATS.into_iter().flat_map(|heat| RUNNERS.map(|runner| (heat, runner)))
    {
        race.runs.push(run(heat, coordinates, None)?.0);
        progress(&race);
    }
    for epsilon in EPSILONS_KM2_S2 {
        let (run, trial) = run(HEATS[0], CoordinatesName::Cartesian, Some(epsilon))?;
        race.epsilons.push(cost_of_epsilon(&plain, epsilon, run, &trial));
        progress(&race);
    }
    Ok(race)
}

fn cost_of_epsilon(
    checked: &CheckedMission,
    epsilon: f64,
    run: RaceRun,
    trial: &Trial,
) -> EpsilonRun {
    let (mut extra, mut coasting) = (0.0, 0.0);
    for (index, leg) in trial.flight.legs.iter().enumerate() {
        let Engine::Constant(thruster) = checked.guessed_plan(index).engine else { continue };
        for impulse in &leg.impulses {
            let size = Vec3::from(impulse.dv_km_s).norm();
            extra += ((size * size + epsilon).sqrt() - size) / thruster.exhaust_km_s();
            coasting += f64::from(u8::from(impulse.throttle < 0.05)) * epsilon.sqrt()
                / thruster.exhaust_km_s();
        }
    }
    let mass_kg = run.final_mass_kg;
    EpsilonRun {
        epsilon_km2_s2: epsilon,
        run,
        mass_error_kg: -mass_kg * f64::exp_m1(-extra),
        predicted_error_kg: mass_kg * coasting,
    }
}
