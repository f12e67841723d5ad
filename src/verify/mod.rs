//! The check: a second flight, from which a result gets its status and every figure that it reports.
//!
//! It sees only how each leg starts and the arcs that follow. It integrates numerically, in km and s,
//! and shares no formula of motion with the optimizer's model. Its thrusters are on or off, with no
//! smoothing. Then it holds that flight to every statement of the mission.

mod engine;
mod extrapolation;
pub mod fault;
pub mod figures;
mod leg;
mod node;
mod paths;
pub mod spiral;
mod statements;
mod taylor;

use fault::Faults;

use crate::astro::Vec3;
use crate::constraints::{Measurement, MissionState};
use crate::mission::{Check, CheckedMission, Event, Leg};
use crate::spacecraft::YEAR_DAYS;
use crate::trajectory::Trajectory;

pub struct Flight {
    pub legs: Vec<Leg>,
    pub events: Vec<Event>,
    /// What the conditions and the objective read.
    pub state: MissionState<f64>,
    pub final_mass_kg: f64,
    pub delta_v_km_s: f64,
    pub check: Check,
    pub faults: Faults,
    /// The fields of the bounds that it is pressed against, whether or not the user gave them.
    pub active_bounds: Vec<String>,
    /// The measurements that lie outside their bounds, each with the field that holds its key.
    pub breaches: Vec<(String, Measurement)>,
}

/// A flight in progress. Its `final_mass_kg` and `delta_v_km_s` are those so far.
struct Checker<'a> {
    mission: &'a CheckedMission,
    trajectory: &'a Trajectory,
    flight: Flight,
}

impl Flight {
    /// Flies a trajectory, which must have as many legs as its mission. The faults are only those of
    /// the legs and of meeting the nodes.
    pub fn of(mission: &CheckedMission, trajectory: &Trajectory) -> Self {
        let chosen = |k: usize| trajectory.entry_point.map(|point| point[k]);
        let entry_point = mission.entry().map(|corridor| {
            [0, 1, 2]
                .map(|k| corridor.point[k].nearest(chosen(k).unwrap_or(corridor.point[k].guess)))
        });
        let flight = Self {
            legs: Vec::new(),
            events: Vec::new(),
            state: MissionState {
                centre: mission.centre,
                ephemeris: mission.ephemeris,
                origin_jd: trajectory.legs[0].dates[0],
                nodes: Vec::new(),
                launch_vinf_km_s: 0.0,
                power_plant_kg: mission.spacecraft.plant_kg(trajectory.sizing).unwrap_or(0.0),
                entry_point: entry_point.unwrap_or_default(),
            },
            final_mass_kg: trajectory.mass_kg,
            delta_v_km_s: 0.0,
            check: Check { closest_approach_km: f64::INFINITY, ..Check::default() },
            faults: Faults::default(),
            active_bounds: Vec::new(),
            breaches: Vec::new(),
        };
        let mut checker = Checker { mission, trajectory, flight };
        checker.visit(0, None);
        checker.flight.state.launch_vinf_km_s = checker.flight.events[0].vinf_km_s;
        for leg in 0..mission.legs.len() {
            let arrival = checker.fly_leg(leg);
            checker.visit(leg + 1, Some(arrival));
        }
        checker.flight
    }

    /// The same, held to all the mission's bounds, conditions and constraints as well.
    pub fn checked(mission: &CheckedMission, trajectory: &Trajectory) -> Self {
        let mut checker = Checker { mission, trajectory, flight: Self::of(mission, trajectory) };
        checker.test_statements();
        checker.flight
    }

    /// With the launch V-infinity, unless an escape has paid for that.
    pub fn total_delta_v_km_s(&self) -> f64 {
        let launch = &self.events[0];
        self.delta_v_km_s + if launch.escape.is_some() { 0.0 } else { launch.vinf_km_s }
    }
}

impl Checker<'_> {
    /// The distance from the Sun in au and the years since the launch, on which the power depends.
    fn au_and_years(&self, r_km: &Vec3, jd: f64) -> (f64, f64) {
        (self.mission.sun_au(r_km.norm()), (jd - self.flight.state.origin_jd) / YEAR_DAYS)
    }
}
