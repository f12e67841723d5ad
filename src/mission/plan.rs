//! A mission in numbers, with every field checked.

use std::f64::consts::TAU;

use super::file::{MissionFile, Node, NodeKind, NodeState};
use super::limits;
use super::quantity::Quantity;
use crate::astro::time::Date;
use crate::astro::{DAY_S, State};
use crate::bodies::{Centre, Ephemeris, Planet, SUN};
use crate::error::{AtField, Error, brief, positive, within};
use crate::optimize::Method;
use crate::spacecraft::Spacecraft;

const DEFAULT_SEGMENTS: [u32; 2] = [50, 400];
const SEGMENTS_PER_TURN: f64 = 16.0;

/// One leg to be flown.
#[derive(Debug, Clone)]
pub struct Plan {
    pub centre: Centre,
    pub spacecraft: Spacecraft,
    pub start: Terminal,
    pub end: Terminal,
    pub segments: usize,
    pub revolutions: Option<u32>,
    pub method: Method,
}

/// An end of a leg.
#[derive(Debug, Clone)]
pub struct Terminal {
    /// `None` where a state stands in for the body.
    pub planet: Option<Planet>,
    pub jd_tdb: f64,
    /// The body's state in km and km/s.
    pub body: State,
    /// The least and the greatest speed relative to the body.
    pub vinf_km_s: [f64; 2],
    pub vinf_guess_km_s: Option<f64>,
}

impl Plan {
    pub fn new(file: &MissionFile) -> Result<Self, Error> {
        let centre =
            file.central_body.as_deref().map_or(Ok(SUN), Centre::named).at("central_body")?;
        let spacecraft = spacecraft(file)?;
        let [start, end] = terminals(file, &centre)?;
        if !file.constraints.is_empty() {
            return Err(Error::new(
                "constraints",
                "must be empty: this release has no constraints",
            ));
        }
        if file.legs.len() > 1 {
            return Err(Error::new(
                "legs",
                format!("has {} entries, and two nodes make one leg", file.legs.len()),
            ));
        }
        let leg = file.legs.first().copied().unwrap_or_default();
        let method = file.solver.map(|solver| solver.method).unwrap_or_default();
        let mut plan =
            Self { centre, spacecraft, start, end, segments: 0, revolutions: None, method };

        let turns = plan.natural_turns()[1];
        if turns > limits::REVOLUTIONS.into() {
            let message = format!(
                "makes a flight of about {turns:.0} revolutions, and the limit is {}",
                limits::REVOLUTIONS
            );
            return Err(Error::new("nodes[1].date", message));
        }
        if let Some(count) = leg.revolutions {
            plan.revolutions = Some(count.within("legs[0].revolutions", [0, limits::REVOLUTIONS])?);
        }
        let most = if method == Method::Slsqp { limits::SLSQP_SEGMENTS } else { limits::SEGMENTS };
        let enough =
            SEGMENTS_PER_TURN * plan.revolutions.map_or(turns, |count| f64::from(count) + 1.0);
        plan.segments = match leg.segments {
            Some(count) => count.within("legs[0].segments", [1, most])?,
            None => {
                (enough.ceil() as u32).clamp(DEFAULT_SEGMENTS[0], DEFAULT_SEGMENTS[1].min(most))
            }
        } as usize;
        Ok(plan)
    }

    pub fn flight_days(&self) -> f64 {
        self.end.jd_tdb - self.start.jd_tdb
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

fn spacecraft(file: &MissionFile) -> Result<Spacecraft, Error> {
    let number = |field, quantity: &Quantity<f64>, range| {
        within(field, positive(field, *quantity.fixed(field)?)?, range)
    };
    let engine = &file.spacecraft.propulsion;
    Ok(Spacecraft {
        mass_kg: number("spacecraft.mass_kg", &file.spacecraft.mass_kg, limits::MASS_KG)?,
        thrust_n: number(
            "spacecraft.propulsion.thrust_n",
            &Quantity::Fixed(engine.thrust_n),
            limits::THRUST_N,
        )?,
        isp_s: number("spacecraft.propulsion.isp_s", &engine.isp_s, limits::ISP_S)?,
    })
}

fn terminals(file: &MissionFile, centre: &Centre) -> Result<[Terminal; 2], Error> {
    let [first, last] = file.nodes.as_slice() else {
        let message = format!(
            "must be two, a launch and then a rendezvous or an intercept, not {}",
            file.nodes.len()
        );
        return Err(Error::new("nodes", message));
    };
    if first.kind != NodeKind::Launch {
        return Err(Error::new("nodes[0].type", "the first node must be a `launch`"));
    }
    if last.kind == NodeKind::Launch {
        return Err(Error::new(
            "nodes[1].type",
            "the last node must be a `rendezvous` or an `intercept`",
        ));
    }
    let date = |field, node: &Node| Date::read(field, node.date.fixed(field)?);
    let (launch, arrival) = (date("nodes[0].date", first)?, date("nodes[1].date", last)?);
    let days = arrival.jd_tdb() - launch.jd_tdb();
    let [shortest, longest] = limits::FLIGHT_DAYS;
    let fault = match days {
        d if d < 0.0 => Some("before".to_owned()),
        d if d < shortest => Some(format!("less than {shortest} days after")),
        d if d > longest => Some(format!("more than {longest} days after")),
        _ => None,
    };
    if let Some(fault) = fault {
        return Err(Error::new(
            "nodes[1].date",
            format!("{arrival} is {fault} the launch on {launch}"),
        ));
    }
    let ephemeris = file.ephemeris.unwrap_or_default();
    Ok([
        terminal("nodes[0]", first, launch, centre, ephemeris)?,
        terminal("nodes[1]", last, arrival, centre, ephemeris)?,
    ])
}

fn terminal(
    path: &str,
    node: &Node,
    date: Date,
    centre: &Centre,
    ephemeris: Ephemeris,
) -> Result<Terminal, Error> {
    let field = |key: &str| format!("{path}.{key}");
    let (planet, body) = match (&node.body, &node.state) {
        (Some(_), None) if *centre != SUN => {
            return Err(Error::new(
                field("body"),
                format!("no body is known to orbit {}. Give a `state`", centre.name),
            ));
        }
        (Some(name), None) => {
            let planet = Planet::named(name).at(&field("body"))?;
            (Some(planet), planet.state(ephemeris, date.jd_tdb()).at(&field("date"))?)
        }
        (None, Some(state)) => (None, given_state(&field("state"), state, centre)?),
        (None, None) => {
            return Err(Error::new(field("body"), "is missing. Give a `body` or a `state`"));
        }
        (Some(_), Some(_)) => {
            return Err(Error::new(field("state"), "cannot be given together with `body`"));
        }
    };
    let (vinf_km_s, vinf_guess_km_s) = match &node.vinf_km_s {
        None if node.kind == NodeKind::Intercept => (limits::VINF_KM_S, None),
        None => ([0.0; 2], None),
        Some(quantity) => speed_range(&field("vinf_km_s"), quantity)?,
    };
    if node.kind == NodeKind::Rendezvous && vinf_km_s[1] > 0.0 {
        return Err(Error::new(
            field("vinf_km_s"),
            "is zero at a rendezvous. Use an `intercept` to arrive at speed",
        ));
    }
    Ok(Terminal { planet, jd_tdb: date.jd_tdb(), body, vinf_km_s, vinf_guess_km_s })
}

fn given_state(path: &str, given: &NodeState, centre: &Centre) -> Result<State, Error> {
    let state = State::new(given.r_km, given.v_km_s);
    let (radius, speed) = (state.r.norm(), state.v.norm());
    let fault = |key: &str, message: String| Err(Error::new(format!("{path}.{key}"), message));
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
