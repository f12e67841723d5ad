//! A leg of a mission on given dates, and the estimates that follow from its ends alone.

use std::f64::consts::TAU;

use super::checked::CheckedMission;
use super::node::Node;
use crate::astro::kepler::Coast;
use crate::astro::{DAY_S, State, Vec3};
use crate::spacecraft::Thruster;

/// It may pass free points, and so stand for several legs.
#[derive(Debug, Clone, Copy)]
pub struct DatedLeg<'a> {
    pub mission: &'a CheckedMission,
    /// The indices of the nodes at its ends.
    nodes: [usize; 2],
    pub start: LegEnd<'a>,
    pub end: LegEnd<'a>,
}

#[derive(Debug, Clone, Copy)]
pub struct LegEnd<'a> {
    pub node: &'a Node,
    pub jd_tdb: f64,
    /// The body's state in km and km/s.
    pub body: State,
}

impl CheckedMission {
    /// The turns by which an optimizer's leg may pass the edge of its stated count, as a resonant return
    /// does. It covers the error of carrying the bodies along their osculating orbits, and is less than
    /// the check allows.
    pub const REVOLUTION_SLACK: f64 = 0.02;

    /// The flight between two nodes, with their bodies in these states on these dates.
    pub fn dated_leg(
        &self,
        nodes: [usize; 2],
        dates: [f64; 2],
        bodies: [State; 2],
    ) -> DatedLeg<'_> {
        let [start, end] = [0, 1].map(|side| LegEnd {
            node: &self.nodes[nodes[side]],
            jd_tdb: dates[side],
            body: bodies[side],
        });
        DatedLeg { mission: self, nodes, start, end }
    }

    /// The end of a leg with a `max_burns` at which a burn after this share of it lies, if it does not
    /// count there.
    pub fn own_burn_at(&self, leg: usize, share: f64) -> Option<usize> {
        let options = &self.legs[leg];
        let is_own = |&side: &usize| {
            (share - side as f64).abs() < 1e-8
                && options.coast_days[side] == 0.0
                && self.nodes[leg + side].has_own_burn()
        };
        options.max_burns.and((0..2).find(is_own))
    }

    pub fn has_free_dates(&self) -> bool {
        self.nodes.iter().any(|node| node.date.is_free() || node.stay_days.is_free())
    }

    pub fn guessed_dates(&self, leg: usize) -> [f64; 2] {
        let [from, to] = [&self.nodes[leg], &self.nodes[leg + 1]];
        [from.date.guess + from.stay_days.guess, to.date.guess]
    }

    /// A leg on its guessed dates. A free point borrows the state of the last body before it.
    pub fn guessed_leg(&self, leg: usize) -> DatedLeg<'_> {
        let dates = self.guessed_dates(leg);
        let state = |side: usize| {
            (0..=leg + side)
                .rev()
                .find_map(|node| self.guessed_state(node, dates[side]))
                .unwrap_or_default()
        };
        self.dated_leg([leg, leg + 1], dates, [0, 1].map(state))
    }

    /// Whether a flight of `turns` about `pole`, on `dates`, has any `revolutions` that its leg
    /// states, give or take `slack` turns.
    ///
    /// The count is stated for the guessed dates. Moving the dates carries the ends round with their
    /// bodies, so a flight may have that count either as it is, or as it would be on those dates.
    pub fn has_stated_revolutions(
        &self,
        leg: usize,
        dates: [f64; 2],
        (turns, pole): (f64, &Vec3),
        slack: f64,
    ) -> bool {
        let Some(count) = self.legs[leg].revolutions.map(f64::from) else { return true };
        let ends = [0, 1].map(|side| self.nodes[leg + side].state(self.ephemeris, dates[side]));
        // A free point can move half a turn either way.
        let slack = slack + 0.5 * ends.iter().filter(|end| end.is_none()).count() as f64;
        let (guessed, root_mu) = (self.guessed_dates(leg), self.centre.mu_km3_s2.sqrt());
        let turns_moved = |side: usize| {
            let (Some(body), days) = (ends[side], guessed[side] - dates[side]) else { return 0.0 };
            if days == 0.0 {
                return 0.0;
            }
            let coast = Coast::new(&State::new(body.r, body.v / root_mu), days * DAY_S * root_mu);
            coast.sweep().copysign(days * body.angular_momentum().dot(pole)) / TAU
        };
        let has_count = |turns: f64| (count - slack..count + 1.0 + slack).contains(&turns);
        has_count(turns) || has_count(turns + turns_moved(1) - turns_moved(0))
    }
}

impl DatedLeg<'_> {
    pub fn mu_km3_s2(&self) -> f64 {
        self.mission.centre.mu_km3_s2
    }

    pub fn dates(&self) -> [f64; 2] {
        [self.start.jd_tdb, self.end.jd_tdb]
    }

    pub fn flight_days(&self) -> f64 {
        self.end.jd_tdb - self.start.jd_tdb
    }

    pub fn segments(&self) -> usize {
        self.mission.legs[self.nodes[0]].segments
    }

    pub fn revolutions(&self) -> Option<u32> {
        let [from, to] = self.nodes;
        self.mission.legs[from].revolutions.filter(|_| to == from + 1)
    }

    /// The steady engine that the spacecraft's resembles between these ends, if its thrust is limited.
    pub fn thruster(&self) -> Option<Thruster> {
        let radius_km = (self.start.body.r.norm() * self.end.body.r.norm()).sqrt();
        self.mission.spacecraft.equivalent_thruster(self.mission.sun_au(radius_km))
    }

    /// The guessed launch mass, less any spiral out of a parking orbit at this leg's start.
    pub fn start_mass_kg(&self) -> f64 {
        let mass_kg = self.mission.spacecraft.mass_kg.guess;
        let (Some(thruster), Some(orbit)) = (self.thruster(), self.start.node.parking) else {
            return mass_kg;
        };
        mass_kg
            - orbit.spiral(true, mass_kg, [thruster.thrust_n, thruster.flow_kg_s()]).propellant_kg
    }

    /// The turns that the slower of the two bodies makes in the flight time, which is none on an open orbit.
    pub fn slowest_turns(&self) -> f64 {
        let mu = self.mu_km3_s2();
        let inverse_axis =
            self.start.body.inverse_axis(mu).min(self.end.body.inverse_axis(mu)).max(0.0);
        (mu * inverse_axis.powi(3)).sqrt() * self.flight_days() * DAY_S / TAU
    }

    /// The turns about the centre that a coasting spacecraft would make in the flight time: on
    /// the outer body's orbit, on a steady spiral between the two, and on the inner body's.
    pub fn natural_turns(&self) -> [f64; 3] {
        let mu = self.mu_km3_s2();
        let [a, b] = [&self.start, &self.end].map(|end| {
            // An open or very long orbit says little about the transfer, which stays near the end.
            (mu * end.body.inverse_axis(mu).max(0.5 / end.body.r.norm())).sqrt()
        });
        let spiral = 0.25 * (a + b) * (a * a + b * b);
        [a.min(b).powi(3), spiral, a.max(b).powi(3)]
            .map(|cube| cube / mu * self.flight_days() * DAY_S / TAU)
    }
}
