//! A mission as the tour search sees it.
//!
//! The units are the mission's own, in which the gravitational parameter is 1. Dates count from the
//! earliest launch, and a cost is a speed.

use std::f64::consts::TAU;

use super::leg::{FlownLeg, Leg};
use super::prices::{PENALTY, Prices};
use crate::astro::State;
use crate::constraints::Scales;
use crate::constraints::nodes::flight_time::FlightTime;
use crate::constraints::nodes::flyby::Flyby;
use crate::constraints::nodes::orbit::Orbit;
use crate::mission::CheckedMission;

/// How far from a guessed date the search looks, as a share of the body's period or of a leg beside it.
const NEIGHBOURHOOD: f64 = 0.2;
/// A burn comes no later than this share of its leg, since a very short Lambert arc is very sensitive.
const LATEST_SHARE: f64 = 0.99;

pub struct Model<'a> {
    pub mission: &'a CheckedMission,
    pub scales: Scales,
    pub prices: Prices,
    origin_jd: f64,
    /// For each node.
    pub windows: Vec<[f64; 2]>,
    pub periods: Vec<f64>,
    pub flybys: Vec<Option<&'a Flyby>>,
    /// For each flyby, the V-infinity of a Hohmann transfer to the next body that is another.
    pub needed_speeds: Vec<Option<f64>>,
    /// For each leg, the least and the greatest time that it may take, and about how long it takes.
    pub durations: Vec<[f64; 2]>,
    pub usual: Vec<f64>,
    /// For each leg, how near it may come to the centre, if a constraint says.
    pub least_radii: Vec<Option<f64>>,
    /// Two nodes, and the bounds of the time between them.
    pub flight_times: Vec<([usize; 2], [f64; 2])>,
    /// The last node, if that is an orbit. The last leg is then one coast, which ends where it will.
    pub final_orbit: Option<&'a Orbit>,
}

impl<'a> Model<'a> {
    pub fn new(mission: &'a CheckedMission, scales: Scales, multiplier: f64) -> Self {
        let (origin_jd, last) = (mission.nodes[0].date.min, mission.legs.len());
        let time = |days: f64| days / scales.days;
        let limit = |FlightTime { nodes, days }| (nodes, days.map(time));
        let flight_times: Vec<_> = mission.flight_times().map(limit).collect();
        let duration = |leg: usize| {
            let over = flight_times.iter().filter(|([from, to], _)| (*from..*to).contains(&leg));
            over.fold([time(mission.least_days(leg)), f64::INFINITY], |[min, max], (nodes, own)| {
                [if nodes[1] == nodes[0] + 1 { own[0].max(min) } else { min }, max.min(own[1])]
            })
        };
        let least_radius = |leg: usize| {
            let constraints = mission.path_constraints_over([leg, leg + 1]);
            let radii = constraints.filter_map(|constraint| constraint.least_radius_km());
            radii.map(|km| km / scales.length_km).reduce(f64::max)
        };
        let period = |node: usize| {
            let leg = mission.guessed_leg(node.saturating_sub(1));
            let state = if node == 0 { leg.start.body } else { leg.end.body };
            // An open or very long orbit says little about the flights that meet it.
            let inverse_axis = state.inverse_axis(leg.mu_km3_s2()).max(0.25 / state.r.norm());
            TAU * (inverse_axis * scales.length_km).powf(-1.5)
        };
        // A user who guesses every date has chosen among the opportunities.
        let window = |node: usize| {
            let (date, legs) =
                (mission.nodes[node].date, node.saturating_sub(1)..last.min(node + 1));
            let days = legs.map(|leg| mission.guessed_leg(leg).flight_days());
            let reach = NEIGHBOURHOOD * days.fold(period(node) * scales.days, f64::min);
            let reach = if mission.has_guessed_dates { reach } else { f64::INFINITY };
            [-reach, reach].map(|days| time(date.nearest(date.guess + days) - origin_jd))
        };
        let needed_speed = |node: usize| {
            let next = mission.flyby(node).and(
                (node..=last).find(|&next| mission.nodes[next].place != mission.nodes[node].place),
            )?;
            let [from, to] = [node, next].map(|node| (period(node) / TAU).powf(2.0 / 3.0));
            Some(((2.0 * to / (from + to)).sqrt() - 1.0).abs() / from.sqrt())
        };
        let usual = |leg: usize| time(mission.usual_days(leg, mission.nodes[leg].date.guess));
        Self {
            mission,
            scales,
            prices: Prices::new(mission, &scales, multiplier),
            origin_jd,
            windows: (0..=last).map(window).collect(),
            periods: (0..=last).map(period).collect(),
            flybys: (0..=last).map(|node| mission.flyby(node)).collect(),
            needed_speeds: (0..=last).map(needed_speed).collect(),
            durations: (0..last).map(duration).collect(),
            usual: (0..last).map(usual).collect(),
            least_radii: (0..last).map(least_radius).collect(),
            flight_times,
            final_orbit: mission.orbit(last),
        }
    }

    pub fn leg_count(&self) -> usize {
        self.mission.legs.len()
    }

    pub fn jd(&self, date: f64) -> f64 {
        self.origin_jd + date * self.scales.days
    }

    pub fn date(&self, jd: f64) -> f64 {
        (jd - self.origin_jd) / self.scales.days
    }

    /// Whether a leg ends on an orbit.
    pub fn is_open(&self, leg: usize) -> bool {
        self.final_orbit.is_some() && leg + 1 == self.leg_count()
    }

    /// An orbit has no body, and its state is zero.
    pub fn body(&self, node: usize, date: f64) -> Option<State> {
        if node > 0 && self.is_open(node - 1) {
            return Some(State::default());
        }
        let State { r, v } =
            self.mission.nodes[node].state(self.mission.ephemeris, self.jd(date))?;
        Some(State::new(r / self.scales.length_km, v / self.scales.speed_km_s))
    }

    pub fn fly(
        &self,
        index: usize,
        leg: &Leg,
        bodies: [State; 2],
        is_long_period: Option<bool>,
    ) -> Option<FlownLeg> {
        if self.is_open(index) {
            leg.coast_from(bodies[0])
        } else {
            leg.fly(bodies, is_long_period)
        }
    }

    pub fn stay(&self, node: usize) -> [f64; 2] {
        let stay = self.mission.nodes[node].stay_days;
        [stay.min, stay.max].map(|days| days / self.scales.days)
    }

    /// The bounds of a node's V-infinity.
    pub fn speeds(&self, node: usize) -> [f64; 2] {
        self.mission.nodes[node].vinf_km_s.map(|km_s| km_s / self.scales.speed_km_s)
    }

    /// The shares of a leg of some duration between which it may burn.
    pub fn shares(&self, leg: usize, time: f64) -> [f64; 2] {
        if self.is_open(leg) {
            return [1.0; 2];
        }
        let [after, before] = self.mission.legs[leg].coast_days.map(|days| days / self.scales.days);
        let first = (after / time).min(LATEST_SHARE);
        [first, (1.0 - before / time).max(first).min(LATEST_SHARE)]
    }

    /// Whether a leg's dates leave room for another structure than the nearest.
    pub fn has_room(&self, leg: usize) -> bool {
        let room =
            |node: usize| (self.windows[node][1] - self.windows[node][0]) / self.periods[node];
        room(leg).max(room(leg + 1)) > 2.5 * NEIGHBOURHOOD
    }

    /// Whether a leg returns to the body that it leaves.
    pub fn is_return(&self, leg: usize) -> bool {
        self.mission.nodes[leg].place == self.mission.nodes[leg + 1].place
    }

    /// Whether a leg that sweeps so many turns has any `revolutions` that it states.
    pub fn allows_turns(&self, leg: usize, dates: [f64; 2], turns: f64) -> bool {
        self.mission.legs[leg].revolutions.is_none() || {
            let pole = self.body(leg, dates[0]).unwrap_or_default().angular_momentum();
            let dates = dates.map(|date| self.jd(date));
            self.mission.has_stated_revolutions(
                leg,
                dates,
                (turns, &pole),
                CheckedMission::REVOLUTION_SLACK,
            )
        }
    }

    /// What one more leg on these dates costs in time, and in breaches of the limits on time.
    pub fn time_cost(&self, earlier: &[Leg], dates: [f64; 2]) -> f64 {
        let leg = earlier.len();
        let breach = |&([from, to], [least, most]): &([usize; 2], [f64; 2])| {
            let time = dates[1] - earlier.get(from).map_or(dates[0], |first| first.dates[0]);
            let short = if to == leg + 1 { least - time } else { 0.0 };
            if (from..to).contains(&leg) { short.max(time - most).max(0.0) } else { 0.0 }
        };
        self.prices.time * (dates[1] - dates[0])
            + self.lateness_price(leg) * self.flight_times.iter().map(breach).sum::<f64>()
    }

    /// Of a unit of time beyond a limit, at the end of a leg.
    pub fn lateness_price(&self, leg: usize) -> f64 {
        PENALTY / self.periods[leg].min(self.periods[leg + 1])
    }
}
