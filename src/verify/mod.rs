//! The second flight, from which a result gets its status.
//!
//! It sees only what the result reports: how each leg starts, and the inertial impulses. It
//! integrates numerically, in km and s, and shares no formula of motion with the optimizer's model.
//! Its thrusters are on or off, with no smoothing.

mod distances;
mod entry;
mod extrapolation;
pub mod fault;
mod leg;
mod limits;
pub mod spiral;
mod taylor;

use crate::astro::{State, Vec3};
use crate::error::grouped;
use crate::mission::{Check, CheckedMission, Event, Leg, Node, NodeKind};
use crate::spacecraft::{Passage, YEAR_DAYS};
use crate::trajectory::Trajectory;

/// The miss allowed, as a share of a node's distance and of the circular speed there. At Mars that
/// is 2.3 km and 0.24 mm/s.
const TOLERANCE: f64 = 1e-8;
const MOST_FAULTS_TOLD: usize = 3;

#[derive(Default)]
pub struct Flight {
    pub legs: Vec<Leg>,
    pub events: Vec<Event>,
    pub final_mass_kg: f64,
    pub delta_v_km_s: f64,
    pub impact_kg_km2_s2: f64,
    pub check: Check,
    /// What the flight does wrong, each worded to follow its subject.
    pub faults: Vec<String>,
    /// The fields of the bounds that it touches, whether or not the user gave them.
    pub touched: Vec<String>,
}

impl Flight {
    pub fn complaint(&self) -> String {
        self.faults[..self.faults.len().min(MOST_FAULTS_TOLD)].join(", and ")
    }
}

struct Checker<'a> {
    mission: &'a CheckedMission,
    trajectory: &'a Trajectory,
    mass_kg: f64,
    flight: Flight,
}

pub fn fly(mission: &CheckedMission, trajectory: &Trajectory) -> Flight {
    let check = Check { closest_approach_km: f64::INFINITY, ..Check::default() };
    let flight = Flight { check, ..Flight::default() };
    let mut checker = Checker { mission, trajectory, mass_kg: trajectory.mass_kg, flight };
    let mut arrival = None;
    for index in 0..mission.nodes.len() {
        checker.visit(index, arrival);
        arrival = (index < trajectory.legs.len()).then(|| checker.fly_leg(index));
    }
    checker.flight.final_mass_kg = checker.mass_kg;
    checker.test_limits();
    checker.flight
}

impl Checker<'_> {
    /// Tests the arrival at a node and the departure from it, and pays for what happens there.
    fn visit(&mut self, index: usize, arrival: Option<State>) {
        let (stop, legs) = (&self.mission.nodes[index], &self.trajectory.legs);
        let next = legs.get(index);
        let jd_tdb = index.checked_sub(1).map_or(legs[0].dates[0], |leg| legs[leg].dates[1]);
        let leaves_jd = next.map_or(jd_tdb, |leg_path| leg_path.dates[0]);
        // A free point is wherever the next leg starts.
        let place = |jd| {
            stop.state(self.mission.ephemeris, jd)
                .or(next.map(|leg_path| leg_path.start))
                .unwrap_or_default()
        };
        let (body, body_later) = (place(jd_tdb), place(leaves_jd));
        let (arriving, leaving) = (
            arrival.map(|craft| craft.v - body.v),
            next.map(|leg_path| leg_path.start.v - body_later.v),
        );
        let vinf = arriving.or(leaving).unwrap_or_default();
        let mut event = Event {
            body: stop.body().map(|body| body.name.to_string()),
            jd_tdb,
            stay_days: leaves_jd - jd_tdb,
            vinf_km_s: vinf.norm(),
            ..Event::default()
        };

        let miss_km = arrival.map_or(0.0, |craft| (craft.r - body.r).norm());
        let miss_km_s = speed_error(stop, arriving, leaving);
        let circular_km_s = (self.mission.centre.mu_km3_s2 / body.r.norm()).sqrt();
        let is_at_speed = miss_km_s <= TOLERANCE * circular_km_s;
        if !(miss_km <= TOLERANCE * body.r.norm() && is_at_speed) {
            let speed = if is_at_speed {
                String::new()
            } else {
                format!(" and {} km/s", grouped(miss_km_s))
            };
            self.flight.faults.push(format!(
                "misses {} by {} km{speed}",
                stop.name(),
                grouped(miss_km)
            ));
        }
        let check = &mut self.flight.check;
        (check.miss_km, check.miss_km_s) =
            (check.miss_km.max(miss_km), check.miss_km_s.max(miss_km_s));

        if let (NodeKind::Flyby, Some(before), Some(after)) = (stop.kind, arriving, leaving) {
            self.test_flyby(index, [before, after], TOLERANCE * circular_km_s, &mut event);
        }
        if index == 0 && vinf.norm() > TOLERANCE * circular_km_s {
            let pole = stop.pole();
            event.declination_deg =
                Some(vinf.dot(&pole).atan2(vinf.cross(&pole).norm()).to_degrees());
        }
        event.entry = self.enter(stop, &vinf, &body, jd_tdb);
        event.capture = arriving.and_then(|vinf| self.pass(stop, false, &vinf, (&body, jd_tdb)));
        event.mass_kg = self.mass_kg;
        self.mass_kg -= stop.drop_kg;
        if self.mass_kg <= 0.0 && stop.drop_kg > 0.0 {
            self.flight.faults.push(format!(
                "has {} kg at nodes[{index}], too little for its `drop_kg`",
                grouped(event.mass_kg)
            ));
            self.mass_kg = 0.0;
        }
        event.escape =
            leaving.and_then(|vinf| self.pass(stop, true, &vinf, (&body_later, leaves_jd)));
        self.flight.impact_kg_km2_s2 = self.mass_kg * vinf.dot(&body.v).abs();
        self.flight.events.push(event);
    }

    fn years_at(&self, jd: f64) -> f64 {
        (jd - self.trajectory.legs[0].dates[0]) / YEAR_DAYS
    }

    fn pass(
        &mut self,
        stop: &Node,
        is_escape: bool,
        vinf: &Vec3,
        (body, jd): (&State, f64),
    ) -> Option<Passage> {
        let orbit = stop.parking?;
        let engine = self.mission.spacecraft.output_in_orbit(
            self.trajectory.sizing,
            self.mission.sun_au(body.r.norm()),
            self.years_at(jd),
        );
        let passage = Passage::from(orbit.transit(is_escape, self.mass_kg, vinf.norm(), engine));
        self.mass_kg -= passage.propellant_kg;
        self.flight.delta_v_km_s += passage.delta_v_km_s;
        Some(passage)
    }
}

/// How far the velocities relative to a node are from what it allows.
fn speed_error(stop: &Node, arriving: Option<Vec3>, leaving: Option<Vec3>) -> f64 {
    let [min, max] = stop.vinf_km_s;
    let beyond = |vinf: Option<Vec3>| {
        vinf.map_or(0.0, |vinf| (min - vinf.norm()).max(vinf.norm() - max).max(0.0))
    };
    let jump = match (stop.kind, arriving, leaving) {
        (NodeKind::Flyby, Some(before), Some(after)) => (before.norm() - after.norm()).abs(),
        (NodeKind::Intercept | NodeKind::Point, Some(before), Some(after)) => {
            (before - after).norm()
        }
        _ => 0.0,
    };
    beyond(arriving).max(beyond(leaving)).max(jump)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mission::Mission;
    use crate::solve::attempt;
    use crate::spacecraft::Propulsion;

    fn solved(text: &str) -> (CheckedMission, Trajectory) {
        let mission = Mission::from_json(text).unwrap().checked;
        let trajectory = attempt(&mission, &[]).trajectory;
        assert_eq!(fly(&mission, &trajectory).complaint(), "");
        (mission, trajectory)
    }

    #[test]
    fn passes_a_true_flight_and_names_the_fault_of_each_false_one() {
        let (mission, trajectory) = solved(include_str!("../../examples/earth_mars_2022.json"));
        let mut nudged = trajectory.clone();
        nudged.legs[0].burns[10].dv.x += 1e-6;
        assert!(fly(&mission, &nudged).complaint().contains("misses Mars by"));

        let mut weaker = mission.clone();
        weaker.spacecraft.propulsion = Propulsion::Constant { thrust_n: 0.49 };
        assert_eq!(fly(&weaker, &trajectory).complaint(), "needs 1.02 times the thrust");

        let mut thrown = mission.clone();
        thrown.nodes[0].vinf_km_s = [0.25, 1.0];
        assert!(fly(&thrown, &trajectory).complaint().ends_with("and 0.25 km/s"));

        let mut dropped = trajectory.clone();
        (dropped.legs[0].start.v, dropped.legs[0].burns) =
            (0.01 * trajectory.legs[0].start.v, Vec::new());
        assert!(fly(&mission, &dropped).complaint().contains("falls into the Sun"));
    }

    #[test]
    fn finds_a_flyby_that_is_too_low_or_gains_speed_and_a_thruster_short_of_power() {
        let (mission, trajectory) = solved(include_str!("../../examples/mars_ceres_5kw.json"));
        let mut higher = mission.clone();
        higher.nodes[1].altitude_km[0] = 50_000.0;
        assert!(fly(&higher, &trajectory).complaint().contains("below `nodes[1].altitude_km.min`"));

        let mut faster = trajectory.clone();
        faster.legs[1].start.v *= 1.000_01;
        assert!(fly(&mission, &faster).complaint().starts_with("misses Mars by"));

        let mut dim = trajectory.clone();
        dim.sizing.power_kw = 2.0;
        assert!(fly(&mission, &dim).complaint().contains("thrusts with too little power"));
    }
}
