//! Everything that the spacecraft is told to do.

use crate::astro::{State, Vec3};
use crate::mission::{CheckedMission, Corridor, Impulse, Iterate, Leg, Plan, Primer, Solution};
use crate::spacecraft::Sizing;
use crate::transcription::starts::hohmann_ends;

#[derive(Debug, Clone)]
pub struct Trajectory {
    pub mass_kg: f64,
    pub sizing: Sizing<f64>,
    pub legs: Vec<LegTrajectory>,
    /// The values of the [`Corridor::aims`] of an entry, if any were chosen.
    pub entry: Option<[f64; 3]>,
    /// Those of the optimum that it is, if they are known. A solve close by can start with them.
    pub multipliers: Vec<f64>,
}

/// One leg of it.
#[derive(Debug, Clone)]
pub struct LegTrajectory {
    pub dates: [f64; 2],
    pub start: State,
    /// In order of time.
    pub burns: Vec<Burn>,
}

/// A course whose dates and starting place a [`Plan`] already gives.
#[derive(Debug, Clone)]
pub struct Controls {
    pub launch_v_km_s: Vec3,
    pub burns: Vec<Burn>,
}

/// An impulse, which stands for thrust over a span of days about its date.
#[derive(Debug, Clone, Copy)]
pub struct Burn {
    pub jd_tdb: f64,
    pub dv: Vec3,
    pub days: f64,
    /// How many thrusters run. Left out, as many as their rule says.
    pub running: Option<u32>,
}

impl Controls {
    pub fn of(leg_path: &LegTrajectory) -> Self {
        Self { launch_v_km_s: leg_path.start.v, burns: leg_path.burns.clone() }
    }

    /// No thrust at all.
    pub fn coasting(plan: &Plan) -> Self {
        Self { launch_v_km_s: hohmann_ends(plan)[0].v, burns: Vec::new() }
    }

    pub fn leg_path(self, plan: &Plan) -> LegTrajectory {
        let start = State::new(plan.start.body.r, self.launch_v_km_s);
        LegTrajectory { dates: [plan.start.jd_tdb, plan.end.jd_tdb], start, burns: self.burns }
    }
}

impl Trajectory {
    /// With the spacecraft as the mission guesses it.
    pub fn new(mission: &CheckedMission, legs: Vec<LegTrajectory>) -> Self {
        Self {
            mass_kg: mission.spacecraft.mass_kg.guess,
            sizing: mission.spacecraft.guessed_sizing(),
            legs,
            entry: None,
            multipliers: Vec::new(),
        }
    }

    /// A share of the way to another flight, burn by burn. `None` unless their burns pair up.
    pub fn blended(&self, other: &Self, share: f64) -> Option<Self> {
        let mix = |own: &mut f64, other: f64| *own += share * (other - *own);
        let mut blend = self.clone();
        for (own, other) in blend.legs.iter_mut().zip(&other.legs) {
            (own.burns.len() == other.burns.len()).then_some(())?;
            own.dates.iter_mut().zip(other.dates).for_each(|(own, other)| mix(own, other));
            own.start.v = own.start.v.lerp(&other.start.v, share);
            for (own, other) in own.burns.iter_mut().zip(&other.burns) {
                mix(&mut own.jd_tdb, other.jd_tdb);
                mix(&mut own.days, other.days);
                own.dv = own.dv.lerp(&other.dv, share);
            }
        }
        blend
            .multipliers
            .iter_mut()
            .zip(&other.multipliers)
            .for_each(|(own, other)| mix(own, *other));
        Some(blend)
    }

    pub fn aims(&self, corridor: &Corridor) -> [f64; 3] {
        [0, 1, 2].map(|k| {
            corridor.aims[k].nearest(self.entry.map_or(corridor.aims[k].guess, |chosen| chosen[k]))
        })
    }

    pub fn of_result(mission: &CheckedMission, previous: &Solution) -> Self {
        let burn = |&Impulse { jd_tdb, dv_km_s, days, thrusters, .. }: &Impulse| Burn {
            jd_tdb,
            dv: dv_km_s.into(),
            days,
            running: thrusters,
        };
        let leg_path = |leg: &Leg| LegTrajectory {
            dates: [leg.start.jd_tdb, leg.end.jd_tdb],
            start: leg.start.state(),
            burns: leg.impulses.iter().map(burn).collect(),
        };
        let mut trajectory = Self::new(mission, previous.legs.iter().map(leg_path).collect());
        let Self { mass_kg, sizing, .. } = &mut trajectory;
        *mass_kg = previous.events.first().map_or(*mass_kg, |launch| launch.mass_kg);
        *sizing = Sizing {
            power_kw: previous.power_kw.unwrap_or(sizing.power_kw),
            isp_s: previous.isp_s.unwrap_or(sizing.isp_s),
        };
        trajectory.entry = previous
            .events
            .last()
            .and_then(|last| last.entry)
            .map(|at| [at.altitude_km, at.flight_path_angle_deg, at.latitude_deg]);
        trajectory
    }
}

pub const UNFINISHED: &str = "The trajectory flies, but a better one may lie close by.";

/// The best trajectory that an optimizer found, by its own account.
pub struct Optimized<C = Controls> {
    pub controls: C,
    pub converged: bool,
    pub iterations: usize,
    pub history: Vec<Iterate>,
    pub primer: Vec<Primer>,
}

impl<C> Optimized<C> {
    /// What is reported when a model has no value even at its starting guess.
    pub fn nothing(controls: C) -> Self {
        Self { controls, converged: false, iterations: 0, history: Vec::new(), primer: Vec::new() }
    }
}
