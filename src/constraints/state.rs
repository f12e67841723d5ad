//! A flight as it stands at its nodes, in km, days and kg.
//!
//! The transcription fills this from its variables, with dual numbers for the derivatives. The check
//! fills it from its own flight.

use nalgebra::Vector3;

use crate::astro::dual::{Number, lift};
use crate::astro::{DAY_S, State};
use crate::bodies::{Centre, Ephemeris};

#[derive(Debug, Clone)]
pub struct MissionState<D> {
    pub centre: Centre,
    pub ephemeris: Ephemeris,
    /// Times count from this Julian day, since a Julian day itself is too coarse to optimize.
    pub origin_jd: f64,
    pub nodes: Vec<NodeState<D>>,
    /// The length of the first node's V-infinity. The optimizer holds it exact where it vanishes.
    pub launch_vinf_km_s: D,
    /// Zero unless the mission counts it.
    pub power_plant_kg: D,
    /// The altitude, the flight-path angle and the latitude that an entry aims at.
    pub entry_point: [D; 3],
}

#[derive(Debug, Clone, Copy)]
pub struct NodeState<D> {
    pub arrival_days: D,
    pub departure_days: D,
    pub has_free_date: bool,
    pub has_free_stay: bool,
    /// The node's body on arrival, or at the launch. On an orbit it is the spacecraft itself.
    pub r_km: Vector3<D>,
    pub body_v_km_s: Vector3<D>,
    /// On an orbit, for the optimizer alone, which holds it exact where it vanishes.
    pub eccentricity: D,
    /// Zero at the launch.
    pub vinf_in_km_s: Vector3<D>,
    /// Zero at the last node.
    pub vinf_out_km_s: Vector3<D>,
    /// The gain in speed at the periapsis of a powered flyby.
    pub flyby_burn_km_s: D,
    /// After any capture or burn of a flyby, and before any drop or escape.
    pub mass_kg: D,
    pub drop_kg: f64,
    /// Spent from the launch until that same instant. The transcription tracks it only for an
    /// objective that counts it, or a condition that [asks](super::nodes::NodeCondition::uses_delta_v).
    pub delta_v_km_s: D,
    /// The time of the spirals into the parking orbit and out of it.
    pub spiral_days: D,
}

impl<D: Number> MissionState<D> {
    pub fn last(&self) -> &NodeState<D> {
        &self.nodes[self.nodes.len() - 1]
    }

    pub fn final_mass_kg(&self) -> D {
        self.last().mass_kg - self.last().drop_kg
    }

    pub fn flight_days(&self) -> D {
        self.last().arrival_days - self.nodes[0].departure_days
    }

    /// The Sun's position about the mission's centre.
    pub fn sun_km(&self, days: D) -> Vector3<D> {
        -self.linearized(days, |jd| self.centre.about_the_sun(self.ephemeris, jd))
    }

    /// A position from an ephemeris. That takes plain numbers, so the derivative by the date
    /// comes from its velocity.
    pub fn linearized(&self, days: D, state: impl Fn(f64) -> State) -> Vector3<D> {
        let jd = self.origin_jd + days.re();
        let State { r, v } = state(jd);
        lift(&r) + lift(&(v * DAY_S)) * (days - (jd - self.origin_jd))
    }
}

/// The units that make variables, constraints and the objective of order one. They depend on the
/// mission alone, so that the objectives of different starts can be compared.
#[derive(Debug, Clone, Copy)]
pub struct Scales {
    pub length_km: f64,
    pub speed_km_s: f64,
    pub days: f64,
    /// The mass that one unit of speed would cost, if the rocket equation were linear.
    pub mass_kg: f64,
    pub guessed_mass_kg: f64,
    pub guessed_flight_days: f64,
    /// Whether masses are optimized as logarithms. An impulsive engine may burn nearly all of its
    /// mass, and the logarithm, which is a delta-v, stays linear in the burns.
    pub has_log_mass: bool,
}

impl Scales {
    /// The mass that is lost from the guessed launch mass, as a speed.
    pub fn linear_mass_cost<D: Number>(&self, kg: D) -> D {
        (-kg + self.guessed_mass_kg) / self.mass_kg
    }

    /// The same, in the form in which masses are optimized.
    pub fn mass_cost<D: Number>(&self, kg: D) -> D {
        if self.has_log_mass {
            -(kg / self.guessed_mass_kg).ln() * (self.guessed_mass_kg / self.mass_kg)
        } else {
            self.linear_mass_cost(kg)
        }
    }

    /// The mass whose [`Self::mass_cost`] is `saving` less than that of `kg`.
    pub fn mass_after_saving(&self, kg: f64, saving: f64) -> f64 {
        if self.has_log_mass {
            kg * (saving * self.mass_kg / self.guessed_mass_kg).exp()
        } else {
            kg + saving * self.mass_kg
        }
    }
}
