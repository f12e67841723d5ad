//! What follows from the nodes' variables: the ends of each leg, the conditions, and the objective.
//!
//! It is written once for any kind of number, and dual numbers give its derivatives.

use std::f64::consts::TAU;

use nalgebra::Vector3;

use super::guess::Guess;
use super::stay;
use super::variables::{Units, Variables};
use crate::astro::dual::{Number, length, lift};
use crate::astro::kepler::Coast;
use crate::astro::{DAY_S, State};
use crate::legs::frame::Frame;
use crate::mission::{CheckedMission, Limit, Node, NodeKind, Objective, limits};
use crate::spacecraft::{Sizing, YEAR_DAYS};

/// Stands for no bound, in the units of a condition.
pub const OPEN: f64 = 1e6;
/// What the whole guessed flight time is worth in the objective: about a delta-v.
const TIME_WEIGHT: f64 = 0.3;
/// A leg may shrink to this share of its guessed time.
const SHORTEST: f64 = 0.02;

/// A value that must lie between bounds, and the node at which it arises.
pub struct Condition<D> {
    pub node: usize,
    pub value: D,
    pub bounds: [f64; 2],
}

pub struct Outputs<D> {
    /// [`INPUTS`](super::leg::INPUTS) for each leg.
    pub legs: Vec<D>,
    pub conditions: Vec<Condition<D>>,
    pub objective: D,
    pub final_mass_kg: D,
}

/// A body at an end of a leg, near the date last asked for.
#[derive(Debug, Clone, Copy, Default)]
struct Anchor {
    days: f64,
    state: State,
    /// Per day.
    rate: State,
}

#[derive(Clone)]
pub struct Nodes<'a> {
    pub mission: &'a CheckedMission,
    pub units: Units,
    pub variables: Variables,
    frames: Vec<Frame>,
    /// For each leg's two ends: as they are now, and as they were in the guess.
    anchors: Vec<[Anchor; 2]>,
    guessed: Vec<[Anchor; 2]>,
    pub guessed_arrival_km_s: f64,
    /// For each node between two legs, the dates that the limits on distance leave to its stay.
    open_spans: Vec<[Option<f64>; 2]>,
    /// The centre relative to the Sun at the last node, for an entry.
    centre: Anchor,
    /// A longitude ties a free date to its time of day, so it waits until the day is settled.
    pub holds_longitude: bool,
}

impl<'a> Nodes<'a> {
    pub fn new(
        mission: &'a CheckedMission,
        guess: &Guess,
        units: Units,
        frames: Vec<Frame>,
    ) -> Self {
        let variables = Variables::new(mission, guess, units);
        let anchor = |leg: usize, side: usize| {
            let (jd, stop) = (guess.legs[leg].dates[side], &mission.nodes[leg + side]);
            Anchor {
                days: jd - variables.origin_jd,
                state: stop.state(mission.ephemeris, jd).unwrap_or_default(),
                rate: State::default(),
            }
        };
        let anchors: Vec<_> =
            (0..frames.len()).map(|leg| [0, 1].map(|side| anchor(leg, side))).collect();
        let last = frames.len() - 1;
        let guessed_arrival_km_s = (guess.legs[last].ends[1].v - anchors[last][1].state.v).norm();
        let open_spans = (1..)
            .zip(guess.legs.windows(2))
            .map(|(node, legs)| stay::bounds(mission, node, [legs[0].dates[1], legs[1].dates[0]]))
            .collect();
        Self {
            mission,
            units,
            frames,
            guessed: anchors.clone(),
            anchors,
            variables,
            guessed_arrival_km_s,
            open_spans,
            centre: Anchor::default(),
            holds_longitude: false,
        }
    }

    /// The days after the origin at which a leg starts and ends.
    pub fn days<D: Number>(&self, leg: usize, z: &[D]) -> [D; 2] {
        let [from, to] = [leg, leg + 1].map(|index| &self.variables.nodes[index]);
        [from.date.number(z) + from.stay.number(z), to.date.number(z)]
    }

    /// Looks up the bodies whose dates are free. `None` outside the ephemeris's years.
    pub fn follow_dates(&mut self, z: &[f64]) -> Option<()> {
        for (leg, side) in (0..self.frames.len()).flat_map(|leg| [(leg, 0), (leg, 1)]) {
            let (slots, stop) =
                (&self.variables.nodes[leg + side], &self.mission.nodes[leg + side]);
            let Some(body) =
                stop.body().filter(|_| slots.date.is_free() || (side == 0 && slots.stay.is_free()))
            else {
                continue;
            };
            let jd = self.variables.origin_jd + self.days(leg, z)[side];
            let (state, rate) = body.state_and_rate(self.mission.ephemeris, jd)?;
            self.anchors[leg][side] = Anchor { days: jd - self.variables.origin_jd, state, rate };
        }
        let (mission, last) = (self.mission, self.frames.len());
        if mission.nodes[last].entry.is_some() {
            let days = self.anchors[last - 1][1].days;
            let state =
                mission.centre.about_the_sun(mission.ephemeris, self.variables.origin_jd + days);
            self.centre = Anchor { days, state, rate: State::new(state.v * DAY_S, [0.0; 3]) };
        }
        Some(())
    }

    /// How many turns further apart the ends of a leg have moved since the guess.
    pub fn drift(&self, leg: usize) -> f64 {
        let frame = &self.frames[leg];
        let [first, last] = [0, 1].map(|side| {
            let (then, days) = (
                &self.guessed[leg][side],
                self.anchors[leg][side].days - self.guessed[leg][side].days,
            );
            let body = frame.state(&then.state);
            if days == 0.0 {
                0.0
            } else {
                Coast::new(&body, frame.time(days))
                    .sweep()
                    .copysign(days * body.angular_momentum().z)
            }
        });
        (last - first) / TAU
    }

    /// The position and the velocity of the body at an end of a leg.
    fn body<D: Number>(&self, leg: usize, side: usize, z: &[D]) -> [Vector3<D>; 2] {
        let Anchor { days, state, rate } = &self.anchors[leg][side];
        let later = self.days(leg, z)[side] - *days;
        let place = self.variables.nodes[leg + side].position.vector(z);
        [lift(&state.r) + lift(&rate.r) * later + place, lift(&state.v) + lift(&rate.v) * later]
    }

    pub fn evaluate<D: Number>(&self, z: &[D]) -> Outputs<D> {
        let (mission, slots, units) = (self.mission, &self.variables.nodes, self.units);
        let sizing = Sizing {
            power_kw: self.variables.power.number(z),
            isp_s: self.variables.isp.number(z),
        };
        let decays =
            mission.spacecraft.power.as_ref().is_some_and(|power| power.decay_per_year > 0.0);
        let years = |days: D| {
            if decays { (days - slots[0].date.number(z)) / YEAR_DAYS } else { 0.0.into() }
        };
        let mut out = Outputs {
            legs: Vec::new(),
            conditions: Vec::new(),
            objective: 0.0.into(),
            final_mass_kg: 0.0.into(),
        };
        // At each node, after any capture and before any drop.
        let mut masses = vec![slots[0].mass.number(z)];
        let mut capture_days = D::from(0.0);
        for (leg, frame) in self.frames.iter().enumerate() {
            let (days, bodies) = (self.days(leg, z), [0, 1].map(|side| self.body(leg, side, z)));
            let vinf = [slots[leg].leaving.vector(z), slots[leg + 1].arriving.vector(z)];
            let transit = |side: usize, mass_kg: D| {
                let orbit = mission.nodes[leg + side].parking?;
                let engine = mission.spacecraft.output_in_orbit(
                    sizing,
                    mission.sun_au(length(&bodies[side][0])),
                    years(days[side]),
                );
                Some(orbit.transit(side == 0, mass_kg, length(&vinf[side]), engine))
            };
            let mut ends =
                [masses[leg] - mission.nodes[leg].drop_kg, slots[leg + 1].mass.number(z)];
            if let Some(escape) = transit(0, ends[0]) {
                ends[0] -= escape.propellant_kg;
                if leg > 0 && mission.nodes[leg].parking.is_some_and(|orbit| !orbit.is_by_burn) {
                    out.require(
                        leg,
                        (slots[leg].stay.number(z) - capture_days - escape.days) / units.days,
                        [0.0, OPEN],
                    );
                }
            }
            let capture = transit(1, ends[1]);
            masses.push(capture.map_or(ends[1], |capture| ends[1] - capture.propellant_kg));
            capture_days = capture.map_or(0.0.into(), |capture| capture.days);

            for side in 0..2 {
                let [r, v] = frame.scaled(bodies[side][0], bodies[side][1] + vinf[side]);
                out.legs.extend(r.iter().chain(&v).copied().chain([
                    ends[side] / mission.spacecraft.mass_kg.guess,
                    years(days[side]),
                    if mission.watches_bodies() {
                        days[side] * frame.time(1.0)
                    } else {
                        0.0.into()
                    },
                ]));
            }
            let span = days[1] - days[0] - mission.legs[leg].coast_days.iter().sum::<f64>();
            out.legs.extend([span * frame.time(1.0), sizing.power_kw, sizing.isp_s]);
            self.keep_order(leg, span, &mut out);
        }
        for (index, stop) in mission.nodes.iter().enumerate() {
            self.conditions_at(index, stop, masses[index], z, &mut out);
        }
        let last = self.frames.len() - 1;
        if mission.nodes[last + 1].entry.is_some() {
            let Anchor { days, state, rate } = self.centre;
            let centre = lift(&state.r) + lift(&rate.r) * (self.days(last, z)[1] - days);
            self.entry_conditions(-centre - self.body(last, 1, z)[0], z, &mut out);
        }
        self.limits(&masses, z, &mut out);
        out.final_mass_kg = masses[self.frames.len()] - mission.nodes[self.frames.len()].drop_kg;
        out.objective = self.objective([masses[0], out.final_mass_kg], sizing, z);
        out
    }

    /// Where the bounds of its dates would let a leg vanish, a condition keeps it.
    fn keep_order<D: Number>(&self, leg: usize, span_days: D, out: &mut Outputs<D>) {
        let (from, to, least) =
            (&self.mission.nodes[leg], &self.mission.nodes[leg + 1], self.mission.least_days(leg));
        let shortest = SHORTEST * (to.date.guess - from.date.guess - from.stay_days.guess - least);
        if to.date.min - from.date.max - from.stay_days.max - least < shortest {
            out.require(leg + 1, (span_days - shortest) / self.units.days, [0.0, OPEN]);
        }
    }

    fn conditions_at<D: Number>(
        &self,
        index: usize,
        stop: &Node,
        mass_kg: D,
        z: &[D],
        out: &mut Outputs<D>,
    ) {
        let (slots, units) = (&self.variables.nodes[index], self.units);
        let (arriving, leaving) = (slots.arriving.vector(z), slots.leaving.vector(z));
        if let (NodeKind::Flyby, Some(globe)) = (stop.kind, stop.globe()) {
            let (speed, change) = (length(&arriving), length(&(leaving - arriving)));
            out.require(index, (length(&leaving) - speed) / units.speed_km_s, [0.0; 2]);
            // How far the change of velocity exceeds that of a hyperbola at this altitude.
            let beyond = |altitude_km: f64| {
                let eccentricity =
                    speed * speed * ((globe.radius_km + altitude_km) / globe.mu_km3_s2) + 1.0;
                (change - speed * 2.0 / eccentricity) / units.speed_km_s
            };
            let [lowest, highest] = stop.altitude_km;
            out.require(index, beyond(lowest), [if lowest == highest { 0.0 } else { -OPEN }, 0.0]);
            if lowest < highest && highest < limits::ALTITUDE_KM[1] {
                out.require(index, beyond(highest), [0.0, OPEN]);
            }
        }
        if let Some([south, north]) = stop.declination_deg.filter(|_| slots.leaving.is_free()) {
            let above = |angle: f64| {
                (leaving.dot(&lift(&stop.pole())) - length(&leaving) * angle.to_radians().sin())
                    / units.speed_km_s
            };
            out.require(index, above(south), [0.0, if south == north { 0.0 } else { OPEN }]);
            if south < north {
                out.require(index, above(north), [-OPEN, 0.0]);
            }
        }
        if let Some(launcher) = self.mission.spacecraft.launcher.as_ref().filter(|_| index == 0) {
            out.require(
                0,
                (launcher.capacity_kg(leaving.dot(&leaving)) - mass_kg) / units.mass_kg,
                [0.0, OPEN],
            );
        }
        if let Some(bounds) = stop.mass_kg {
            out.require(index, mass_kg / units.mass_kg, bounds.map(|kg| kg / units.mass_kg));
        }
    }

    fn limits<D: Number>(&self, masses: &[D], z: &[D], out: &mut Outputs<D>) {
        for limit in &self.mission.limits {
            match *limit {
                Limit::FlightTime { nodes: [from, to], days } => {
                    let taken = self.days(to - 1, z)[1] - self.days(from, z)[0];
                    out.require(
                        to,
                        taken / self.units.days,
                        days.map(|days| days / self.units.days),
                    );
                }
                Limit::Propellant { nodes: [from, to], kg } => {
                    let dropped: f64 =
                        self.mission.nodes[from..to].iter().map(|stop| stop.drop_kg).sum();
                    // A least amount of zero would be met only just by every leg that coasts.
                    let bounds = [if kg[0] > 0.0 || kg[1] == 0.0 { kg[0] } else { -kg[1] }, kg[1]];
                    out.require(
                        to,
                        (masses[from] - masses[to] - dropped) / self.units.mass_kg,
                        bounds.map(|kg| kg / self.units.mass_kg),
                    );
                }
                Limit::Distance { .. } => {}
            }
        }
        for (node, span) in (1..).zip(&self.open_spans) {
            let stay = [self.days(node - 1, z)[1], self.days(node, z)[0]];
            for (side, bounds) in [[0.0, OPEN], [-OPEN, 0.0]].into_iter().enumerate() {
                if let Some(jd) = span[side] {
                    let beyond = stay[side] - (jd - self.variables.origin_jd);
                    out.require(node, beyond / self.units.days, bounds);
                }
            }
        }
    }

    fn objective<D: Number>(&self, [first_kg, last_kg]: [D; 2], sizing: Sizing<D>, z: &[D]) -> D {
        let (mission, last) = (self.mission, self.frames.len() - 1);
        let days = || self.days(last, z)[1] - self.days(0, z)[0];
        let lost = |kg: D| (-kg + mission.spacecraft.mass_kg.guess) / self.units.mass_kg;
        match mission.objective {
            _ if mission.solver.feasible_only => 0.0.into(),
            Objective::FinalMass => lost(last_kg),
            Objective::NetMass { kg_per_day } => lost(
                last_kg
                    - mission.spacecraft.plant_kg(sizing).unwrap_or(0.0.into())
                    - days() * kg_per_day,
            ),
            Objective::InitialMass => -lost(first_kg),
            Objective::Time => {
                days()
                    * (TIME_WEIGHT
                        / (mission.nodes[last + 1].date.guess - mission.nodes[0].date.guess))
            }
            Objective::Impact => {
                let along = self.variables.nodes[last + 1]
                    .arriving
                    .vector(z)
                    .dot(&self.body(last, 1, z)[1]);
                -last_kg * along.abs()
                    / (mission.spacecraft.mass_kg.guess * self.units.speed_km_s.powi(2))
            }
        }
    }
}

impl<D: Number> Outputs<D> {
    pub fn require(&mut self, node: usize, value: D, bounds: [f64; 2]) {
        self.conditions.push(Condition { node, value, bounds });
    }

    /// The legs' inputs, then the conditions' values, then the objective.
    pub fn flattened(mut self) -> Vec<D> {
        self.legs.extend(
            self.conditions.iter().map(|condition| condition.value).chain([self.objective]),
        );
        self.legs
    }
}
