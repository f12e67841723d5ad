//! The nodes of a mission in numbers, with every field checked.

use super::file::{Node, NodeKind, NodeState};
use super::limits;
use super::quantity::Quantity;
use crate::astro::State;
use crate::bodies::{Body, Centre, Ephemeris};
use crate::error::{AtField, Error, brief, within};
use crate::spacecraft::ParkingOrbit;

/// An end of a leg.
#[derive(Debug, Clone, PartialEq)]
pub struct Terminal {
    /// `None` where a state stands in for the body.
    pub named: Option<Body>,
    pub jd_tdb: f64,
    /// The body's state in km and km/s.
    pub body: State,
    /// The least and the greatest speed relative to the body.
    pub vinf_km_s: [f64; 2],
    pub vinf_guess_km_s: Option<f64>,
    pub parking: Option<ParkingOrbit>,
}

impl Terminal {
    /// It has no date until [`Self::move_to`] gives it one. Errors name fields within the node.
    pub fn new(node: &Node, named: Option<Body>, centre: &Centre) -> Result<Self, Error> {
        let body = match (&named, &node.state) {
            (Some(body), None) if body.centre != *centre => {
                let (name, own, wanted) = (&body.name, body.centre.title(), centre.title());
                let message = format!("{name} orbits {own}, and this mission is about {wanted}");
                return Err(Error::new("body", message));
            }
            (Some(_), None) => State::default(),
            (None, Some(state)) => given_state(state, centre)?,
            (None, None) => {
                return Err(Error::new("body", "is missing. Give a `body` or a `state`"));
            }
            (Some(_), Some(_)) => {
                return Err(Error::new("state", "cannot be given together with `body`"));
            }
        };
        let (vinf_km_s, vinf_guess_km_s) = match &node.vinf_km_s {
            None if node.kind == NodeKind::Intercept => (limits::VINF_KM_S, None),
            None => ([0.0; 2], None),
            Some(quantity) => speed_range("vinf_km_s", quantity)?,
        };
        if node.kind == NodeKind::Rendezvous && vinf_km_s[1] > 0.0 {
            let message = "is zero at a rendezvous. Use an `intercept` to arrive at speed";
            return Err(Error::new("vinf_km_s", message));
        }
        let parking = node.parking_altitude_km.map(|altitude_km| match &named {
            None => Err("needs a `body` to orbit".to_owned()),
            Some(_) if vinf_km_s[1] > 0.0 => {
                Err("cannot go with a V-infinity: the spacecraft's own engine leaves or enters the orbit".to_owned())
            }
            Some(body) => ParkingOrbit::about(body, altitude_km),
        });
        let parking = parking.transpose().at("parking_altitude_km")?;
        Ok(Self { named, jd_tdb: 0.0, body, vinf_km_s, vinf_guess_km_s, parking })
    }

    /// What an impulsive engine pays here for a V-infinity, and the slope of that.
    pub fn cost_km_s(&self, vinf_km_s: f64) -> (f64, f64) {
        self.parking.map_or((0.0, 0.0), |orbit| orbit.burn_km_s(vinf_km_s))
    }

    pub fn move_to(&mut self, jd_tdb: f64, ephemeris: Ephemeris) -> Result<(), Error> {
        self.jd_tdb = jd_tdb;
        if let Some(body) = &self.named {
            self.body = body.state(ephemeris, jd_tdb).at("date")?;
        }
        Ok(())
    }
}

fn given_state(given: &NodeState, centre: &Centre) -> Result<State, Error> {
    let state = State::new(given.r_km, given.v_km_s);
    let (radius, speed) = (state.r.norm(), state.v.norm());
    let fault = |key: &str, message: String| Err(Error::new(format!("state.{key}"), message));
    if radius < centre.radius_km {
        return fault(
            "r_km",
            format!("is {} km from the centre, inside {}", brief(radius), centre.title()),
        );
    }
    if radius > limits::DISTANCE_KM {
        return fault(
            "r_km",
            format!("must be within {} km of the centre", brief(limits::DISTANCE_KM)),
        );
    }
    if speed > limits::SPEED_KM_S {
        return fault("v_km_s", format!("must be slower than {} km/s", limits::SPEED_KM_S));
    }
    if state.angular_momentum().norm() < 1e-6 * (centre.mu_km3_s2 * radius).sqrt() {
        return fault(
            "v_km_s",
            "needs some part across the radius, or the orbit has no plane".to_owned(),
        );
    }
    Ok(state)
}

/// The bounds of a V-infinity, and its guess.
fn speed_range(field: &str, quantity: &Quantity<f64>) -> Result<([f64; 2], Option<f64>), Error> {
    let [slowest, fastest] = limits::VINF_KM_S;
    match quantity {
        Quantity::Fixed(speed) => Ok(([within(field, *speed, limits::VINF_KM_S)?; 2], None)),
        Quantity::Free(bounds) => {
            let min =
                within(&format!("{field}.min"), bounds.min.unwrap_or(slowest), limits::VINF_KM_S)?;
            let max =
                within(&format!("{field}.max"), bounds.max.unwrap_or(fastest), [min, fastest])?;
            let guess =
                bounds.guess.map(|guess| within(&format!("{field}.guess"), guess, [min, max]));
            Ok(([min, max], guess.transpose()?))
        }
    }
}
