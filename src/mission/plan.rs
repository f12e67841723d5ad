//! One leg on given dates with a plain engine: what guesses and the one-leg methods work on.

use std::f64::consts::TAU;

use super::checked::CheckedMission;
use crate::astro::{DAY_S, State};
use crate::bodies::Centre;
use crate::optimize::Method;
use crate::spacecraft::{Engine, ParkingOrbit};

#[derive(Debug, Clone, PartialEq)]
pub struct Plan {
    pub centre: Centre,
    /// The mission's, at launch.
    pub mass_kg: f64,
    pub engine: Engine,
    pub start: Terminal,
    pub end: Terminal,
    pub segments: usize,
    pub revolutions: Option<u32>,
    pub method: Method,
}

/// An end of a leg.
#[derive(Debug, Clone, PartialEq)]
pub struct Terminal {
    pub jd_tdb: f64,
    /// The body's state in km and km/s.
    pub body: State,
    /// The least and the greatest speed relative to the body.
    pub vinf_km_s: [f64; 2],
    pub vinf_guess_km_s: Option<f64>,
    pub parking: Option<ParkingOrbit>,
}

impl Terminal {
    /// What an impulsive engine pays here for a V-infinity, and the slope of that.
    pub fn cost_km_s(&self, vinf_km_s: f64) -> (f64, f64) {
        self.parking.map_or((0.0, 0.0), |orbit| {
            num_dual::first_derivative(|vinf| orbit.burn_km_s(vinf), vinf_km_s)
        })
    }
}

impl CheckedMission {
    /// The flight between two stops, with their bodies in these states on these dates.
    pub fn plan(&self, [from, to]: [usize; 2], dates: [f64; 2], bodies: [State; 2]) -> Plan {
        let [start, end] = [(from, 0), (to, 1)].map(|(index, side)| {
            let stop = &self.nodes[index];
            Terminal {
                jd_tdb: dates[side],
                body: bodies[side],
                vinf_km_s: stop.vinf_km_s,
                vinf_guess_km_s: stop.vinf_guess_km_s,
                parking: stop.parking,
            }
        });
        let au = self.sun_au((bodies[0].r.norm() * bodies[1].r.norm()).sqrt());
        Plan {
            centre: self.centre,
            mass_kg: self.spacecraft.mass_kg.guess,
            engine: self.spacecraft.engine(self.spacecraft.guessed_sizing(), au),
            start,
            end,
            segments: self.legs[from].segments,
            revolutions: self.legs[from].revolutions.filter(|_| to == from + 1),
            method: self.solver.method,
        }
    }

    /// A leg on its guessed dates. A free point borrows the state of the last body before it.
    pub fn guessed_plan(&self, leg: usize) -> Plan {
        let dates = [
            self.nodes[leg].date.guess + self.nodes[leg].stay_days.guess,
            self.nodes[leg + 1].date.guess,
        ];
        let state = |side: usize| {
            self.nodes[..=leg + side]
                .iter()
                .rev()
                .find_map(|stop| stop.state(self.ephemeris, dates[side]))
        };
        self.plan([leg, leg + 1], dates, [0, 1].map(|side| state(side).unwrap_or_default()))
    }
}

impl Plan {
    pub fn flight_days(&self) -> f64 {
        self.end.jd_tdb - self.start.jd_tdb
    }

    /// The mass with which low thrust begins the leg, after any spiral out.
    pub fn leg_mass_kg(&self) -> f64 {
        let (Engine::Constant(thruster), Some(orbit)) = (self.engine, self.start.parking) else {
            return self.mass_kg;
        };
        self.mass_kg
            - orbit
                .spiral(true, self.mass_kg, [thruster.thrust_n, thruster.flow_kg_s()])
                .propellant_kg
    }

    /// The share of the leg to fly forward to the match point. Errors grow fastest near the
    /// centre, so the half that starts there is the shorter.
    pub fn forward_share(&self) -> f64 {
        let [from, to] = [&self.start, &self.end].map(|end| end.body.r.norm());
        from / (from + to)
    }

    /// The turns that the slower of the two bodies makes in the flight time, which is none on an open orbit.
    pub fn slowest_turns(&self) -> f64 {
        let mu = self.centre.mu_km3_s2;
        let inverse_axis =
            self.start.body.inverse_axis(mu).min(self.end.body.inverse_axis(mu)).max(0.0);
        (mu * inverse_axis.powi(3)).sqrt() * self.flight_days() * DAY_S / TAU
    }

    /// The turns about the centre that a coasting spacecraft would make in the flight time: on
    /// the outer body's orbit, on a steady spiral between the two, and on the inner body's.
    pub fn natural_turns(&self) -> [f64; 3] {
        let mu = self.centre.mu_km3_s2;
        let [a, b] = [&self.start, &self.end].map(|end| {
            // An open or very long orbit says little about the transfer, which stays near the end.
            (mu * end.body.inverse_axis(mu).max(0.5 / end.body.r.norm())).sqrt()
        });
        let spiral = 0.25 * (a + b) * (a * a + b * b);
        [a.min(b).powi(3), spiral, a.max(b).powi(3)]
            .map(|cube| cube / mu * self.flight_days() * DAY_S / TAU)
    }
}
