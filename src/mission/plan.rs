//! A mission in numbers, with every field checked.

use std::f64::consts::TAU;

use super::file::{MethodName, MissionFile, Node, NodeKind};
use super::terminal::Terminal;
use super::{craft, limits};
use crate::astro::DAY_S;
use crate::astro::time::Date;
use crate::bodies::{Body, Centre, Ephemeris, SUN, define};
use crate::error::{AtField, Error};
use crate::optimize::Method;
use crate::spacecraft::{Engine, Spacecraft};

const DEFAULT_SEGMENTS: [u32; 2] = [50, 400];
const SEGMENTS_PER_TURN: f64 = 16.0;
const DEFAULT_STEERING_POINTS: u32 = 4;

/// One leg to be flown.
#[derive(Debug, Clone, PartialEq)]
pub struct Plan {
    pub centre: Centre,
    pub ephemeris: Ephemeris,
    pub spacecraft: Spacecraft,
    pub start: Terminal,
    pub end: Terminal,
    pub segments: usize,
    /// The bounds within which the segments follow the length of the flight.
    segment_range: [u32; 2],
    pub revolutions: Option<u32>,
    pub method: Method,
    /// Given for direct shooting, which then takes the place of the segments and the method.
    pub steering_points: Option<usize>,
}

impl Plan {
    pub fn new(file: &MissionFile) -> Result<Self, Error> {
        let spacecraft =
            craft::read(&file.spacecraft).map_err(|error| error.inside("spacecraft"))?;
        let nodes = two_nodes(file)?;
        let (centre, [start, end]) = terminals(file, nodes, spacecraft.engine)?;
        if !file.constraints.is_empty() {
            let message = "must be empty: this release has no constraints";
            return Err(Error::new("constraints", message));
        }
        if file.legs.len() > 1 {
            let message = format!("has {} entries, and two nodes make one leg", file.legs.len());
            return Err(Error::new("legs", message));
        }
        let leg = file.legs.first().copied().unwrap_or_default();
        let (method, steering_points) = solver(file, spacecraft.engine)?;
        let most = match method {
            MethodName::Slsqp | MethodName::Spline => limits::DENSE_SEGMENTS,
            MethodName::ConicSqp | MethodName::Shooting => limits::SEGMENTS,
        };
        let revolutions = leg
            .revolutions
            .map(|count| count.within("legs[0].revolutions", [0, limits::REVOLUTIONS]));
        let plan = Self {
            centre,
            ephemeris: file.ephemeris.unwrap_or_default(),
            spacecraft,
            start,
            end,
            segments: 0,
            segment_range: match leg.segments {
                Some(count) => [count.within("legs[0].segments", [1, most])?; 2],
                None => DEFAULT_SEGMENTS.map(|count| count.min(most)),
            },
            revolutions: revolutions.transpose()?,
            method: if method == MethodName::Slsqp { Method::Slsqp } else { Method::ConicSqp },
            steering_points,
        };
        let date = |field, node: &Node| Date::read(field, node.date.fixed(field)?);
        let dates = [date("nodes[0].date", nodes[0])?, date("nodes[1].date", nodes[1])?];
        plan.on_dates(dates.map(Date::jd_tdb))
    }

    /// The same mission with its launch and its arrival on these Julian days.
    pub fn on_dates(&self, [launch, arrival]: [f64; 2]) -> Result<Self, Error> {
        check_order(launch, arrival)?;
        let mut plan = self.clone();
        plan.start.move_to(launch, self.ephemeris).map_err(|error| error.inside("nodes[0]"))?;
        plan.end.move_to(arrival, self.ephemeris).map_err(|error| error.inside("nodes[1]"))?;
        let turns = plan.natural_turns()[1];
        if turns > limits::REVOLUTIONS.into() {
            let message = format!(
                "makes a flight of about {turns:.0} revolutions, and the limit is {}",
                limits::REVOLUTIONS
            );
            return Err(Error::new("nodes[1].date", message));
        }
        let enough =
            SEGMENTS_PER_TURN * plan.revolutions.map_or(turns, |count| f64::from(count) + 1.0);
        let [fewest, most] = self.segment_range;
        plan.segments = (enough.ceil() as u32).clamp(fewest, most) as usize;
        Ok(plan)
    }

    /// Reasons to doubt where the bodies are.
    pub fn warnings(&self) -> Vec<String> {
        let of = |end: &Terminal| end.named.as_ref()?.warning(end.jd_tdb);
        [&self.start, &self.end].into_iter().filter_map(of).collect()
    }

    pub fn flight_days(&self) -> f64 {
        self.end.jd_tdb - self.start.jd_tdb
    }

    /// The mass with which low thrust begins the leg, after any spiral out.
    pub fn leg_mass_kg(&self) -> f64 {
        let Spacecraft { mass_kg, engine, .. } = self.spacecraft;
        mass_kg
            - self
                .start
                .parking
                .map_or(0.0, |orbit| orbit.escape(engine, mass_kg, 0.0).propellant_kg)
    }

    /// The share of the leg to fly forward to the match point. Errors grow fastest near the
    /// centre, so the half that starts there is the shorter.
    pub fn forward_share(&self) -> f64 {
        let [from, to] = [&self.start, &self.end].map(|end| end.body.r.norm());
        from / (from + to)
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

fn two_nodes(file: &MissionFile) -> Result<[&Node; 2], Error> {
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
        let message = "the last node must be a `rendezvous` or an `intercept`";
        return Err(Error::new("nodes[1].type", message));
    }
    Ok([first, last])
}

fn terminals(
    file: &MissionFile,
    nodes: [&Node; 2],
    engine: Engine,
) -> Result<(Centre, [Terminal; 2]), Error> {
    let own = define(&file.bodies)?;
    let named = |field, node: &Node| {
        node.body.as_ref().map(|name| Body::named(name, &own)).transpose().at(field)
    };
    let (first, last) = (named("nodes[0].body", nodes[0])?, named("nodes[1].body", nodes[1])?);
    let centre = match &file.central_body {
        Some(name) => Centre::named(name).at("central_body")?,
        None => first.as_ref().or(last.as_ref()).map_or(SUN, |body| body.centre),
    };
    let terminal = |path, node, body| {
        let mut end = Terminal::new(node, body, &centre).map_err(|error| error.inside(path))?;
        match (end.parking, engine) {
            // The burn at the periapsis buys whatever V-infinity is best.
            (Some(_), Engine::Impulsive { .. }) => end.vinf_km_s = limits::VINF_KM_S,
            (Some(_), Engine::VariableIsp { .. }) => {
                let message = "needs a `constant` or an `impulsive` engine";
                return Err(Error::new("parking_altitude_km", message).inside(path));
            }
            _ => {}
        }
        Ok(end)
    };
    Ok((centre, [terminal("nodes[0]", nodes[0], first)?, terminal("nodes[1]", nodes[1], last)?]))
}

/// The method, and the steering points if it is shooting.
fn solver(file: &MissionFile, engine: Engine) -> Result<(MethodName, Option<usize>), Error> {
    use MethodName::{ConicSqp, Shooting, Slsqp, Spline};
    let (suitable, listed): (&[MethodName], _) = match engine {
        Engine::Constant(_) => (&[ConicSqp, Slsqp, Shooting], "`conic_sqp`, `slsqp` or `shooting`"),
        Engine::Impulsive { .. } => (&[ConicSqp, Slsqp], "`conic_sqp` or `slsqp`"),
        Engine::VariableIsp { .. } => (&[Spline], "`spline`"),
    };
    let solver = file.solver.unwrap_or_default();
    let method = solver.method.unwrap_or(suitable[0]);
    if !suitable.contains(&method) {
        let message = format!("must be {listed} for this type of propulsion");
        return Err(Error::new("solver.method", message));
    }
    const POINTS: &str = "solver.steering_points";
    let points = match (method, solver.steering_points) {
        (Shooting, Some(count)) => Some(count.within(POINTS, limits::STEERING_POINTS)?),
        (Shooting, None) => Some(DEFAULT_STEERING_POINTS),
        (_, Some(_)) => return Err(Error::new(POINTS, "belongs to the method `shooting`")),
        (_, None) => None,
    };
    Ok((method, points.map(|count| count as usize)))
}

fn check_order(launch: f64, arrival: f64) -> Result<(), Error> {
    let [shortest, longest] = limits::FLIGHT_DAYS;
    let fault = match arrival - launch {
        days if days < 0.0 => "before".to_owned(),
        days if days < shortest => format!("less than {shortest} days after"),
        days if days > longest => format!("more than {longest} days after"),
        _ => return Ok(()),
    };
    let [launch, arrival] = [Date::from_jd_tdb(launch)?, Date::from_jd_tdb(arrival)?];
    Err(Error::new("nodes[1].date", format!("{arrival} is {fault} the launch on {launch}")))
}
