//! A whole mission in numbers, with every field checked.

use super::file::{
    ConstraintFile, ConstraintKind, LegSettings, MissionFile, NodeKind, ObjectiveName,
};
use super::quantity::Quantity;
use super::schedule::Wish;
use super::solver::Approach;
use super::stop::Stop;
use super::{craft, limits};
use crate::astro::AU_KM;
use crate::astro::dual::Number;
use crate::astro::time::J2000_JD;
use crate::bodies::{Body, Centre, Ephemeris, SUN, define};
use crate::error::{AtField, Error, within};
use crate::optimize::Method;
use crate::spacecraft::{Craft, Drive, Span};

/// The default segments of a lone leg, and of one among several.
const DEFAULT_SEGMENTS: [[u32; 2]; 2] = [[50, 400], [30, 400]];
const SEGMENTS_PER_TURN: f64 = 16.0;

#[derive(Debug, Clone, PartialEq)]
pub struct Itinerary {
    pub centre: Centre,
    /// The centre's mean distance from the Sun, unless it is the Sun.
    centre_au: Option<f64>,
    pub ephemeris: Ephemeris,
    pub asked_ephemeris: Option<Ephemeris>,
    pub craft: Craft,
    pub stops: Vec<Stop>,
    /// Whether the user said where every free date should start.
    pub has_guessed_dates: bool,
    /// One for each pair of stops.
    pub stages: Vec<Stage>,
    /// In the order of the file's `constraints`.
    pub limits: Vec<Limit>,
    pub objective: Objective,
    pub approach: Approach,
}

/// How a leg is cut up.
#[derive(Debug, Clone, PartialEq)]
pub struct Stage {
    pub segments: usize,
    /// The bounds within which the segments follow the length of the flight.
    segment_range: [u32; 2],
    pub revolutions: Option<u32>,
    /// After the start, and before the end.
    pub coast_days: [f64; 2],
    /// The share of the segments that is flown forward.
    pub match_point: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Limit {
    /// From leaving one node to reaching another.
    FlightTime { nodes: [usize; 2], days: [f64; 2] },
    /// From reaching one node to being done at another, with the escapes and captures between.
    Propellant { nodes: [usize; 2], kg: [f64; 2] },
    /// From the centre.
    Distance { least_km: f64 },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Objective {
    FinalMass,
    /// The net mass, less so much for each day of flight.
    NetMass {
        kg_per_day: f64,
    },
    InitialMass,
    Time,
    Impact,
}

impl Itinerary {
    pub fn new(file: &MissionFile) -> Result<Self, Error> {
        let craft = craft::read(&file.spacecraft).map_err(|error| error.inside("spacecraft"))?;
        let (centre, stops) = stops(file, &craft)?;
        let centre_au = sun_distance_au(&centre);
        if centre_au.is_some() && matches!(craft.drive, Drive::Sail { .. }) {
            return Err(Error::new(
                "spacecraft.propulsion.type",
                "a `sail` flies only about the Sun",
            ));
        }
        let legs = stops.len() - 1;
        if !file.legs.is_empty() && file.legs.len() != legs {
            let message =
                format!("has {} entries, and {} nodes need {legs}", file.legs.len(), stops.len());
            return Err(Error::new("legs", message));
        }
        if file.constraints.len() > limits::CONSTRAINTS {
            return Err(Error::new(
                "constraints",
                format!("must be at most {}", limits::CONSTRAINTS),
            ));
        }
        let approach = Approach::read(file.solver.unwrap_or_default(), &craft.drive)
            .map_err(|error| error.inside("solver"))?;
        let stage = |leg: usize| {
            let settings = file.legs.get(leg).copied().unwrap_or_default();
            Stage::new(settings, legs, approach.most_segments())
                .map_err(|error| error.inside(&format!("legs[{leg}]")))
        };
        let limit = |(index, given)| {
            Limit::new(given, &centre, legs)
                .map_err(|error| error.inside(&format!("constraints[{index}]")))
        };
        let mut whole = Self {
            ephemeris: Ephemeris::default(),
            asked_ephemeris: file.ephemeris,
            has_guessed_dates: true,
            stages: (0..legs).map(stage).collect::<Result<_, _>>()?,
            limits: file.constraints.iter().enumerate().map(limit).collect::<Result<_, _>>()?,
            objective: objective(file, &craft, &stops)?,
            centre,
            centre_au,
            craft,
            stops,
            approach,
        };
        let wishes = file.nodes.iter().enumerate().map(|(index, node)| Wish::read(index, node));
        whole.settle(&wishes.collect::<Result<Vec<_>, _>>()?)?;
        if whole.approach.needs_plain_leg() && !whole.is_plain_leg() {
            let message = "takes one leg with fixed dates and a fixed spacecraft, and no further limits, coasts or drops";
            return Err(Error::new("solver.method", message));
        }
        Ok(whole)
    }

    /// The same mission of one leg, with its launch and its arrival on these Julian days.
    pub fn on_dates(&self, dates: [f64; 2]) -> Result<Self, Error> {
        let mut moved = self.clone();
        moved.settle(&dates.map(Wish::fixed))?;
        Ok(moved)
    }

    fn settle(&mut self, wishes: &[Wish]) -> Result<(), Error> {
        self.schedule(wishes, self.asked_ephemeris)?;
        for leg in 0..self.stages.len() {
            let turns = self.guessed_plan(leg).natural_turns()[1];
            if turns > limits::REVOLUTIONS.into() {
                let message = format!(
                    "makes a flight of about {turns:.0} revolutions, and the limit is {}",
                    limits::REVOLUTIONS
                );
                return Err(Error::new(format!("nodes[{}].date", leg + 1), message));
            }
            let stage = &mut self.stages[leg];
            let enough =
                SEGMENTS_PER_TURN * stage.revolutions.map_or(turns, |count| f64::from(count) + 1.0);
            stage.segments = (enough.ceil() as u32)
                .clamp(stage.segment_range[0], stage.segment_range[1])
                as usize;
        }
        let most = self.approach.most_segments();
        if self.stages.iter().map(|stage| stage.segments).sum::<usize>() > 2 * most as usize {
            return Err(Error::new(
                "legs",
                format!("must have at most {} segments in all", 2 * most),
            ));
        }
        Ok(())
    }

    /// Whether a [`Plan`](super::Plan) says all there is to say about it.
    pub fn is_plain_leg(&self) -> bool {
        let is_plain = |stop: &Stop| {
            let has_own_rocket = stop.parking.is_some_and(|orbit| orbit.burn_isp_s.is_some());
            !stop.date.is_free()
                && stop.declination_deg.or(stop.mass_kg).is_none()
                && stop.drop_kg == 0.0
                && !has_own_rocket
        };
        let craft = &self.craft;
        matches!(self.stages[..], [Stage { coast_days: [0.0, 0.0], .. }])
            && self.stops.iter().all(is_plain)
            && self.limits.is_empty()
            && matches!(self.objective, Objective::FinalMass | Objective::NetMass { .. })
            && craft.is_steady()
            && craft.launcher.is_none()
            && !(craft.mass_kg.is_free() || craft.isp_s.is_free())
    }

    /// The distance from the Sun, for a spacecraft this far from the centre.
    pub fn sun_au<D: Number>(&self, radius_km: D) -> D {
        self.centre_au.map_or(radius_km / AU_KM, D::from)
    }

    /// The greatest of the least distances from the centre.
    pub fn least_distance_km(&self) -> Option<f64> {
        let least = |limit: &Limit| {
            if let Limit::Distance { least_km } = limit { Some(*least_km) } else { None }
        };
        self.limits.iter().filter_map(least).reduce(f64::max)
    }

    /// The time after which the first two bodies that differ line up again.
    pub fn synodic_days(&self) -> Option<f64> {
        let mut rates = self
            .stops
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

    /// The same flight by burns that take no time.
    pub fn with_impulsive_engine(&self) -> Self {
        let mut other = self.clone();
        let craft = &mut other.craft;
        (craft.drive, craft.power, craft.plant_kg_per_kw) = (Drive::Impulsive, None, None);
        (craft.isp_s, craft.power_kw) = (Span::fixed(craft.isp_s.guess), Span::fixed(0.0));
        for stop in &mut other.stops {
            stop.parking = stop.parking.filter(|orbit| orbit.is_by_burn);
        }
        other.approach.method = Method::ConicSqp;
        other
    }

    /// The same flight without the limits that a user might give up, if it has any.
    pub fn relaxed(&self) -> Option<Self> {
        let mut loose = Self { limits: Vec::new(), ..self.clone() };
        for stop in &mut loose.stops {
            (stop.declination_deg, stop.altitude_km) = (None, limits::ALTITUDE_KM);
            stop.mass_kg = stop.mass_kg.filter(|_| self.objective == Objective::InitialMass);
        }
        loose.craft.launcher =
            loose.craft.launcher.filter(|_| self.craft.mass_kg.min <= limits::MASS_KG[0]);
        (loose != *self).then_some(loose)
    }
}

fn sun_distance_au(centre: &Centre) -> Option<f64> {
    let body = Body::named(centre.name, &[]).ok()?;
    sun_distance_au(&body.centre).or(Some(body.mean_orbit(J2000_JD).radius_km / AU_KM))
}

fn stops(file: &MissionFile, craft: &Craft) -> Result<(Centre, Vec<Stop>), Error> {
    let count = file.nodes.len();
    if !(2..=limits::NODES).contains(&count) {
        return Err(Error::new(
            "nodes",
            format!("must be 2 to {}, beginning with a launch, not {count}", limits::NODES),
        ));
    }
    let own = define(&file.bodies)?;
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
            _ => "",
        };
        if !fault.is_empty() {
            return Err(Error::new(format!("nodes[{index}].type"), fault));
        }
        named.push(
            node.body
                .as_ref()
                .map(|name| Body::named(name, &own))
                .transpose()
                .at(&format!("nodes[{index}].body"))?,
        );
    }
    let centre = match &file.central_body {
        Some(name) => Centre::named(name).at("central_body")?,
        None => named.iter().flatten().next().map_or(SUN, |body| body.centre),
    };
    let stop = |(index, (node, body))| {
        Stop::new(node, body, &centre, craft, index + 1 == count)
            .map_err(|error| error.inside(&format!("nodes[{index}]")))
    };
    Ok((centre, file.nodes.iter().zip(named).enumerate().map(stop).collect::<Result<_, _>>()?))
}

fn objective(file: &MissionFile, craft: &Craft, stops: &[Stop]) -> Result<Objective, Error> {
    let name = file.objective.unwrap_or(ObjectiveName::MaxFinalMass);
    let needs = |what: &str| Err(Error::new("objective", format!("needs {what}")));
    let last = &stops[stops.len() - 1];
    let has_ceiling = craft.launcher.is_some() || craft.mass_kg.max < limits::MASS_KG[1];
    match (name, file.kg_per_day) {
        (ObjectiveName::MassAndTime, None) => {
            Err(Error::new("kg_per_day", "is missing: it weighs the time against the mass"))
        }
        (ObjectiveName::MinInitialMass, None)
            if !craft.mass_kg.is_free()
                || !stops.iter().any(|stop| stop.mass_kg.is_some_and(|kg| kg[0] > 0.0)) =>
        {
            needs("a free `spacecraft.mass_kg`, and a node with a least `mass_kg`")
        }
        (ObjectiveName::MinInitialMass, None) => Ok(Objective::InitialMass),
        (ObjectiveName::MinTime, None)
            if !stops
                .iter()
                .zip(&file.nodes)
                .any(|(_, node)| !matches!(node.date, Some(Quantity::Fixed(_)))) =>
        {
            needs("a free date")
        }
        (ObjectiveName::MinTime, None) => Ok(Objective::Time),
        _ if !has_ceiling => {
            Err(Error::new("spacecraft.mass_kg.max", "is missing. Give it, or a `launcher`"))
        }
        (ObjectiveName::MassAndTime, Some(kg)) => Ok(Objective::NetMass {
            kg_per_day: within("kg_per_day", kg, [0.0, limits::MASS_KG[1]])?,
        }),
        (_, Some(_)) => Err(Error::new("kg_per_day", "belongs to the objective `mass_and_time`")),
        (ObjectiveName::MaxFinalMass, None) => Ok(Objective::FinalMass),
        (ObjectiveName::MaxNetMass, None) => Ok(Objective::NetMass { kg_per_day: 0.0 }),
        (ObjectiveName::MaxImpact, None) if last.kind != NodeKind::Intercept => {
            needs("an `intercept` as the last node")
        }
        (ObjectiveName::MaxImpact, None) => Ok(Objective::Impact),
    }
}

impl Stage {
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

impl Limit {
    fn new(file: &ConstraintFile, centre: &Centre, legs: usize) -> Result<Self, Error> {
        let allowed: &[&str] = match file.kind {
            ConstraintKind::FlightTime => &["days", "from", "to"],
            ConstraintKind::Propellant => &["kg", "from", "to"],
            ConstraintKind::Distance => &["body", "au"],
        };
        let quantities = [("days", &file.days), ("kg", &file.kg), ("au", &file.au)];
        let others = [
            ("from", file.from.is_some()),
            ("to", file.to.is_some()),
            ("body", file.body.is_some()),
        ];
        let mut given = quantities.iter().map(|(key, value)| (*key, value.is_some())).chain(others);
        if let Some((key, _)) = given.find(|(key, is_given)| *is_given && !allowed.contains(key)) {
            return Err(Error::new(key, "does not belong to this type of constraint"));
        }
        let bounds = |key: &str, quantity: &Option<Quantity<f64>>, most: f64| {
            Ok(quantity
                .as_ref()
                .ok_or_else(|| Error::new(key, "is missing"))?
                .bounds(key, [0.0, most])?
                .0)
        };
        let from = file.from.map_or(Ok(0), |index| index.within("from", [0, legs as u32 - 1]))?;
        let to =
            file.to.map_or(Ok(legs as u32), |index| index.within("to", [from + 1, legs as u32]))?;
        let nodes = [from as usize, to as usize];
        match file.kind {
            ConstraintKind::FlightTime => Ok(Self::FlightTime {
                nodes,
                days: bounds("days", &file.days, limits::FLIGHT_DAYS[1])?,
            }),
            ConstraintKind::Propellant => {
                Ok(Self::Propellant { nodes, kg: bounds("kg", &file.kg, limits::MASS_KG[1])? })
            }
            ConstraintKind::Distance => {
                if file.body.as_deref().is_some_and(|name| Centre::named(name) != Ok(*centre)) {
                    return Err(Error::new(
                        "body",
                        format!("must be the central body, {}", centre.name),
                    ));
                }
                match bounds("au", &file.au, 1e4)? {
                    [least, 1e4] if least > 0.0 => Ok(Self::Distance { least_km: least * AU_KM }),
                    _ => Err(Error::new("au", "must have a `min` above zero, and no `max`")),
                }
            }
        }
    }
}
