//! A whole mission in numbers, with every field checked.

use super::constraint::Limit;
use super::file::{LegSettings, MissionFile, NodeKind};
use super::node::Node;
use super::objective::{Objective, objective};
use super::schedule::DateBounds;
use super::solver::SolverOptions;
use super::{limits, spacecraft};
use crate::astro::AU_KM;
use crate::astro::dual::Number;
use crate::astro::time::J2000_JD;
use crate::bodies::{Body, Centre, Ephemeris, SUN, define};
use crate::error::{AtField, Error, within};
use crate::optimize::Method;
use crate::spacecraft::{Propulsion, Spacecraft, Span};

/// The default segments of a lone leg, and of one among several.
const DEFAULT_SEGMENTS: [[u32; 2]; 2] = [[50, 400], [30, 400]];
const SEGMENTS_PER_TURN: f64 = 16.0;

#[derive(Debug, Clone, PartialEq)]
pub struct CheckedMission {
    pub centre: Centre,
    /// The centre's mean distance from the Sun, unless it is the Sun.
    centre_au: Option<f64>,
    pub ephemeris: Ephemeris,
    pub asked_ephemeris: Option<Ephemeris>,
    pub spacecraft: Spacecraft,
    pub nodes: Vec<Node>,
    /// Whether the user said where every free date should start.
    pub has_guessed_dates: bool,
    /// One for each pair of stops.
    pub legs: Vec<LegOptions>,
    /// In the order of the file's `constraints`.
    pub limits: Vec<Limit>,
    pub objective: Objective,
    pub solver: SolverOptions,
}

/// How a leg is cut up.
#[derive(Debug, Clone, PartialEq)]
pub struct LegOptions {
    pub segments: usize,
    /// The bounds within which the segments follow the length of the flight.
    segment_range: [u32; 2],
    pub revolutions: Option<u32>,
    /// After the start, and before the end.
    pub coast_days: [f64; 2],
    /// The share of the segments that is flown forward.
    pub match_point: Option<f64>,
}

impl CheckedMission {
    pub fn new(file: &MissionFile) -> Result<Self, Error> {
        let spacecraft =
            spacecraft::read(&file.spacecraft).map_err(|error| error.inside("spacecraft"))?;
        let own = define(&file.bodies)?;
        let (centre, nodes) = nodes(file, &spacecraft, &own)?;
        let centre_au = sun_distance_au(&centre);
        if centre_au.is_some() && matches!(spacecraft.propulsion, Propulsion::Sail { .. }) {
            return Err(Error::new(
                "spacecraft.propulsion.type",
                "a `sail` flies only about the Sun",
            ));
        }
        let legs = nodes.len() - 1;
        if !file.legs.is_empty() && file.legs.len() != legs {
            let message =
                format!("has {} entries, and {} nodes need {legs}", file.legs.len(), nodes.len());
            return Err(Error::new("legs", message));
        }
        if file.constraints.len() > limits::CONSTRAINTS {
            return Err(Error::new(
                "constraints",
                format!("must be at most {}", limits::CONSTRAINTS),
            ));
        }
        let solver = SolverOptions::read(file.solver.unwrap_or_default(), &spacecraft.propulsion)
            .map_err(|error| error.inside("solver"))?;
        let stage = |leg: usize| {
            let settings = file.legs.get(leg).copied().unwrap_or_default();
            LegOptions::new(settings, legs, solver.most_segments())
                .map_err(|error| error.inside(&format!("legs[{leg}]")))
        };
        let limit = |(index, given)| {
            Limit::new(given, &centre, &nodes, &own)
                .map_err(|error| error.inside(&format!("constraints[{index}]")))
        };
        let mut mission = Self {
            ephemeris: Ephemeris::default(),
            asked_ephemeris: file.ephemeris,
            has_guessed_dates: true,
            legs: (0..legs).map(stage).collect::<Result<_, _>>()?,
            limits: file.constraints.iter().enumerate().map(limit).collect::<Result<_, _>>()?,
            objective: objective(file, &spacecraft, &nodes)?,
            centre,
            centre_au,
            spacecraft,
            nodes,
            solver,
        };
        let dates =
            file.nodes.iter().enumerate().map(|(index, node)| DateBounds::read(index, node));
        mission.settle(&dates.collect::<Result<Vec<_>, _>>()?)?;
        if mission.solver.needs_plain_leg() && !mission.is_plain_leg() {
            let message = "takes one leg with fixed dates and a fixed spacecraft, and no further limits, coasts or drops";
            return Err(Error::new("solver.method", message));
        }
        Ok(mission)
    }

    /// The same mission of one leg, with its launch and its arrival on these Julian days.
    pub fn on_dates(&self, dates: [f64; 2]) -> Result<Self, Error> {
        let mut moved = self.clone();
        moved.settle(&dates.map(DateBounds::fixed))?;
        Ok(moved)
    }

    fn settle(&mut self, dates: &[DateBounds]) -> Result<(), Error> {
        self.schedule(dates, self.asked_ephemeris)?;
        for leg in 0..self.legs.len() {
            let turns = self.guessed_plan(leg).natural_turns()[1];
            if turns > limits::REVOLUTIONS.into() {
                let message = format!(
                    "makes a flight of about {turns:.0} revolutions, and the limit is {}",
                    limits::REVOLUTIONS
                );
                return Err(Error::new(format!("nodes[{}].date", leg + 1), message));
            }
            let stage = &mut self.legs[leg];
            let enough =
                SEGMENTS_PER_TURN * stage.revolutions.map_or(turns, |count| f64::from(count) + 1.0);
            stage.segments = (enough.ceil() as u32)
                .clamp(stage.segment_range[0], stage.segment_range[1])
                as usize;
        }
        let most = self.solver.most_segments();
        if self.legs.iter().map(|stage| stage.segments).sum::<usize>() > 2 * most as usize {
            return Err(Error::new(
                "legs",
                format!("must have at most {} segments in all", 2 * most),
            ));
        }
        Ok(())
    }

    /// Whether a [`Plan`](super::Plan) says all there is to say about it.
    pub fn is_plain_leg(&self) -> bool {
        let is_plain = |stop: &Node| {
            let has_own_rocket = stop.parking.is_some_and(|orbit| orbit.burn_isp_s.is_some());
            !stop.date.is_free()
                && stop.declination_deg.or(stop.mass_kg).is_none()
                && stop.drop_kg == 0.0
                && stop.entry.is_none()
                && !has_own_rocket
        };
        let spacecraft = &self.spacecraft;
        matches!(self.legs[..], [LegOptions { coast_days: [0.0, 0.0], .. }])
            && self.nodes.iter().all(is_plain)
            && self.limits.is_empty()
            && matches!(self.objective, Objective::FinalMass | Objective::NetMass { .. })
            && spacecraft.is_steady()
            && spacecraft.launcher.is_none()
            && !(spacecraft.mass_kg.is_free() || spacecraft.isp_s.is_free())
    }

    /// The distance from the Sun, for a spacecraft this far from the centre.
    pub fn sun_au<D: Number>(&self, radius_km: D) -> D {
        self.centre_au.map_or(radius_km / AU_KM, D::from)
    }

    /// Whether a distance is limited from some body that moves.
    pub fn watches_bodies(&self) -> bool {
        self.limits.iter().any(|limit| matches!(limit, Limit::Distance { body: Some(_), .. }))
    }

    /// The time after which the first two bodies that differ line up again.
    pub fn synodic_days(&self) -> Option<f64> {
        let mut rates = self
            .nodes
            .iter()
            .filter_map(|stop| Some(stop.body()?.mean_orbit(stop.date.guess).period_days.recip()));
        let first = rates.next()?;
        Some(
            rates
                .find(|rate| (rate - first).abs() > 1e-3 * first)
                .map_or(first, |rate| (rate - first).abs())
                .recip(),
        )
    }

    /// The same flight in fewer segments, where it has many.
    pub fn coarser(&self) -> Self {
        let mut rough = self.clone();
        for stage in &mut rough.legs {
            stage.segments = (stage.segments * 2 / 5).max(stage.segments.min(40));
        }
        rough
    }

    /// The same flight by burns that take no time.
    pub fn with_impulsive_engine(&self) -> Self {
        let mut other = self.clone();
        let spacecraft = &mut other.spacecraft;
        (spacecraft.propulsion, spacecraft.power, spacecraft.plant_kg_per_kw) =
            (Propulsion::Impulsive, None, None);
        (spacecraft.isp_s, spacecraft.power_kw) =
            (Span::fixed(spacecraft.isp_s.guess), Span::fixed(0.0));
        for stop in &mut other.nodes {
            stop.parking = stop.parking.filter(|orbit| orbit.is_by_burn);
        }
        other.solver.method = Method::ConicSqp;
        other
    }

    /// The same flight without the limits that a user might give up, if it has any.
    pub fn relaxed(&self) -> Option<Self> {
        let mut loose = Self { limits: Vec::new(), ..self.clone() };
        for stop in &mut loose.nodes {
            (stop.declination_deg, stop.altitude_km) = (None, limits::ALTITUDE_KM);
            if let Some(corridor) = &mut stop.entry {
                (corridor.relative_speed_km_s, corridor.solar_phase_deg) = (None, None);
                (corridor.azimuth_deg, corridor.longitude_deg) = (None, None);
            }
            stop.mass_kg = stop.mass_kg.filter(|_| self.objective == Objective::InitialMass);
        }
        loose.spacecraft.launcher =
            loose.spacecraft.launcher.filter(|_| self.spacecraft.mass_kg.min <= limits::MASS_KG[0]);
        (loose != *self).then_some(loose)
    }
}

fn sun_distance_au(centre: &Centre) -> Option<f64> {
    let body = Body::named(centre.name, &[]).ok()?;
    sun_distance_au(&body.centre).or(Some(body.mean_orbit(J2000_JD).radius_km / AU_KM))
}

fn nodes(
    file: &MissionFile,
    spacecraft: &Spacecraft,
    own: &[Body],
) -> Result<(Centre, Vec<Node>), Error> {
    let count = file.nodes.len();
    if !(2..=limits::NODES).contains(&count) {
        return Err(Error::new(
            "nodes",
            format!("must be 2 to {}, beginning with a launch, not {count}", limits::NODES),
        ));
    }
    let mut named = Vec::new();
    for (index, node) in file.nodes.iter().enumerate() {
        let fault = match node.kind {
            kind if index == 0 && kind != NodeKind::Launch => "the first node must be a `launch`",
            NodeKind::Launch if index > 0 => {
                "only the first node can be a `launch`. A `rendezvous` may stay and leave again"
            }
            NodeKind::Flyby if index + 1 == count => {
                "the last node cannot be a `flyby`, which turns the next leg. Use an `intercept`"
            }
            NodeKind::Entry if index + 1 < count => "only the last node can be an `entry`",
            _ => "",
        };
        if !fault.is_empty() {
            return Err(Error::new(format!("nodes[{index}].type"), fault));
        }
        named.push(
            node.body
                .as_ref()
                .map(|name| Body::named(name, own))
                .transpose()
                .at(&format!("nodes[{index}].body"))?,
        );
    }
    let centre = match &file.central_body {
        Some(name) => Centre::named(name).at("central_body")?,
        None => named.iter().flatten().next().map_or(SUN, |body| body.centre),
    };
    let stop = |(index, (node, body))| {
        Node::new(node, body, &centre, spacecraft, index + 1 == count)
            .map_err(|error| error.inside(&format!("nodes[{index}]")))
    };
    Ok((centre, file.nodes.iter().zip(named).enumerate().map(stop).collect::<Result<_, _>>()?))
}

impl LegOptions {
    fn new(settings: LegSettings, legs: usize, most: u32) -> Result<Self, Error> {
        let coast = |key, days: Option<f64>| {
            within(key, days.unwrap_or(0.0), [0.0, limits::FLIGHT_DAYS[1]])
        };
        Ok(Self {
            segments: 0,
            segment_range: match settings.segments {
                Some(count) => [count.within("segments", [1, most])?; 2],
                None => DEFAULT_SEGMENTS[usize::from(legs > 1)]
                    .map(|count| count.min(most).min(2 * most / legs as u32)),
            },
            revolutions: settings
                .revolutions
                .map(|count| count.within("revolutions", [0, limits::REVOLUTIONS]))
                .transpose()?,
            coast_days: [
                coast("coast_after_start_days", settings.coast_after_start_days)?,
                coast("coast_before_end_days", settings.coast_before_end_days)?,
            ],
            match_point: settings
                .match_point
                .map(|share| within("match_point", share, [0.0, 1.0]))
                .transpose()?,
        })
    }
}
