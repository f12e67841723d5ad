//! What follows from the nodes' variables: each leg's boundary, the conditions' rows, and the objective.
//!
//! It is written once for any kind of number, and dual numbers give its derivatives.

use std::f64::consts::TAU;

use nalgebra::Vector3;

use super::guess::Guess;
use super::stay;
use super::variables::Variables;
use crate::astro::State;
use crate::astro::dual::{Number, length, lift};
use crate::astro::kepler::Coast;
use crate::constraints::{MissionState, NodeState, OPEN, Row, Rows, Scales};
use crate::legs::{Boundary, EndState, Frame, INPUTS};
use crate::mission::CheckedMission;
use crate::spacecraft::{G0_KM_S2, Sizing, YEAR_DAYS};

/// A leg may shrink to this share of its guessed time. Less lets the optimizer collapse a leg that
/// it cannot close, and more could shut out a real short one.
const SHORTEST: f64 = 0.02;

pub struct Outputs<D> {
    pub state: MissionState<D>,
    pub boundaries: Vec<Boundary<D>>,
    pub rows: Vec<Row<D>>,
    pub objective: D,
}

/// A body at an end of a leg, linearized about the date last asked for.
#[derive(Debug, Clone, Copy, Default)]
struct Anchor {
    days: f64,
    state: State,
    /// Per day.
    rate: State,
}

pub struct Nodes<'a> {
    mission: &'a CheckedMission,
    scales: Scales,
    pub variables: Variables,
    frames: Vec<Frame>,
    /// For each leg's two ends: as they are now, and as they were in the guess.
    anchors: Vec<[Anchor; 2]>,
    guessed: Vec<[Anchor; 2]>,
    /// How far the first node and the last have moved along their orbits, if they are on any.
    turns_on_orbits: [f64; 2],
    guessed_arrival_km_s: f64,
    /// For each node between two legs, the dates that the path constraints leave to its stay.
    stay_windows: Vec<[Option<f64>; 2]>,
    /// See [`Rows::is_polishing`].
    pub is_polishing: bool,
}

impl<'a> Nodes<'a> {
    pub fn new(
        mission: &'a CheckedMission,
        guess: &Guess,
        scales: Scales,
        frames: Vec<Frame>,
    ) -> Self {
        let variables = Variables::new(mission, guess, scales);
        let anchor = |leg: usize, side: usize| {
            let jd = guess.legs[leg].dates[side];
            let state = mission.nodes[leg + side].state(mission.ephemeris, jd).unwrap_or_default();
            Anchor { days: jd - variables.origin_jd, state, rate: State::default() }
        };
        let anchors: Vec<_> =
            (0..frames.len()).map(|leg| [0, 1].map(|side| anchor(leg, side))).collect();
        let last = frames.len() - 1;
        let stay_windows = (1..)
            .zip(guess.legs.windows(2))
            .map(|(node, legs)| stay::bounds(mission, node, [legs[0].dates[1], legs[1].dates[0]]))
            .collect();
        Self {
            mission,
            scales,
            frames,
            guessed_arrival_km_s: (guess.legs[last].ends[1].v - anchors[last][1].state.v).norm(),
            guessed: anchors.clone(),
            anchors,
            turns_on_orbits: [0.0; 2],
            variables,
            stay_windows,
            is_polishing: false,
        }
    }

    /// The days after the origin at which a leg starts and ends.
    pub fn days<D: Number>(&self, leg: usize, z: &[D]) -> [D; 2] {
        let [from, to] = [leg, leg + 1].map(|index| &self.variables.nodes[index]);
        [from.date.number(z) + from.stay.number(z), to.date.number(z)]
    }

    /// Looks up the bodies whose dates are free, and the places on orbits. `None` outside the
    /// ephemeris's years.
    pub fn follow_dates(&mut self, z: &[f64]) -> Option<()> {
        for (leg, side) in (0..self.frames.len()).flat_map(|leg| [(leg, 0), (leg, 1)]) {
            let (slots, node) =
                (&self.variables.nodes[leg + side], &self.mission.nodes[leg + side]);
            if let Some(orbit) = &slots.orbit {
                self.turns_on_orbits[side] = orbit.turns_moved(z);
            }
            let is_free = slots.date.is_free() || (side == 0 && slots.stay.is_free());
            let Some(body) = node.body().filter(|_| is_free) else { continue };
            let jd = self.variables.origin_jd + self.days(leg, z)[side];
            let (state, rate) = body.state_and_rate(self.mission.ephemeris, jd)?;
            self.anchors[leg][side] = Anchor { days: jd - self.variables.origin_jd, state, rate };
        }
        Some(())
    }

    /// How many turns further apart the ends of a leg have moved since the guess.
    pub fn drift(&self, leg: usize) -> f64 {
        let frame = &self.frames[leg];
        let [first, last] = [0, 1].map(|side| {
            if self.variables.nodes[leg + side].orbit.is_some() {
                return TAU * self.turns_on_orbits[side];
            }
            let guessed = &self.guessed[leg][side];
            let days = self.anchors[leg][side].days - guessed.days;
            if days == 0.0 {
                return 0.0;
            }
            let body = frame.state(&guessed.state);
            Coast::new(&body, frame.time(days)).sweep().copysign(days * body.angular_momentum().z)
        });
        (last - first) / TAU
    }

    /// The position and the velocity of the body at an end of a leg.
    fn body<D: Number>(&self, leg: usize, side: usize, days: D, z: &[D]) -> [Vector3<D>; 2] {
        if let Some(orbit) = &self.variables.nodes[leg + side].orbit {
            return orbit.state(z);
        }
        let Anchor { days: anchor_days, state, rate } = &self.anchors[leg][side];
        let (later, free_point) =
            (days - *anchor_days, self.variables.nodes[leg + side].position.vector(z));
        [
            lift(&state.r) + lift(&rate.r) * later + free_point,
            lift(&state.v) + lift(&rate.v) * later,
        ]
    }

    pub fn evaluate<D: Number>(&self, z: &[D]) -> Outputs<D> {
        let (mission, variables) = (self.mission, &self.variables);
        let sizing = Sizing { power_kw: variables.power.number(z), isp_s: variables.isp.number(z) };
        let mut state = MissionState {
            centre: mission.centre,
            ephemeris: mission.ephemeris,
            origin_jd: variables.origin_jd,
            nodes: Vec::with_capacity(mission.nodes.len()),
            launch_vinf_km_s: variables.nodes[0].vinf_out.length(z),
            power_plant_kg: mission.spacecraft.plant_kg(sizing).unwrap_or(0.0.into()),
            entry_point: variables.entry_point.map(|slot| slot.number(z)),
        };
        let mut rows = Rows {
            all: Vec::new(),
            scales: self.scales,
            guessed_arrival_km_s: self.guessed_arrival_km_s,
            is_polishing: self.is_polishing,
        };
        let mut boundaries = Vec::with_capacity(self.frames.len());
        for leg in 0..self.frames.len() {
            boundaries.push(self.join(leg, sizing, z, &mut state.nodes, &mut rows));
        }
        mission.node_conditions().for_each(|condition| condition.constrain(&state, &mut rows));
        self.keep_stays_in_their_windows(&state, &mut rows);
        let objective = if mission.solver.feasible_only {
            0.0.into()
        } else {
            mission.objective.cost(&state, &self.scales)
        };
        Outputs { state, boundaries, rows: rows.all, objective }
    }

    /// A node's state, before the costs of any parking orbit or powered flyby.
    fn node_state<D: Number>(
        &self,
        index: usize,
        [r_km, body_v_km_s]: [Vector3<D>; 2],
        z: &[D],
    ) -> NodeState<D> {
        let slots = &self.variables.nodes[index];
        NodeState {
            arrival_days: slots.date.number(z),
            departure_days: slots.date.number(z) + slots.stay.number(z),
            has_free_date: slots.date.is_free(),
            has_free_stay: slots.stay.is_free(),
            r_km,
            body_v_km_s,
            eccentricity: slots
                .orbit
                .as_ref()
                .map_or(0.0.into(), |orbit| orbit.eccentricity.length(z)),
            vinf_in_km_s: slots.vinf_in.vector(z),
            vinf_out_km_s: slots.vinf_out.vector(z),
            flyby_burn_km_s: slots.flyby_burn.number(z),
            mass_kg: self.variables.mass_kg(index, z),
            drop_kg: self.mission.nodes[index].drop_kg,
            delta_v_km_s: 0.0.into(),
            spiral_days: 0.0.into(),
        }
    }

    /// Adds the state of the node at a leg's end to those before it, and returns the leg's boundary.
    fn join<D: Number>(
        &self,
        leg: usize,
        sizing: Sizing<D>,
        z: &[D],
        nodes: &mut Vec<NodeState<D>>,
        rows: &mut Rows<D>,
    ) -> Boundary<D> {
        let (mission, spacecraft, frame) =
            (self.mission, &self.mission.spacecraft, &self.frames[leg]);
        let days = self.days(leg, z);
        let bodies = [0, 1].map(|side| self.body(leg, side, days[side], z));
        if leg == 0 {
            nodes.push(self.node_state(0, bodies[0], z));
        }
        nodes.push(self.node_state(leg + 1, bodies[1], z));
        // Where nothing decays, no row should seem to depend on the launch date.
        let decays = spacecraft.power.as_ref().is_some_and(|power| power.decay_per_year > 0.0);
        let years =
            days.map(
                |days| if decays { (days - nodes[0].arrival_days) / YEAR_DAYS } else { 0.0.into() },
            );
        let [.., from, to] = &mut nodes[..] else { unreachable!("a leg has two nodes") };
        let vinf = [from.vinf_out_km_s, to.vinf_in_km_s];
        let passage = |side: usize, mass_kg: D| {
            let orbit = mission.nodes[leg + side].parking?;
            let engine = spacecraft.output_in_orbit(
                sizing,
                mission.sun_au(length(&bodies[side][0])),
                years[side],
            );
            Some(orbit.transit(side == 0, mass_kg, length(&vinf[side]), engine))
        };

        let mut masses_kg = [from.mass_kg - from.drop_kg, to.mass_kg];
        let tracked = self.variables.nodes[leg + 1].leg_delta_v;
        let leg_km_s = tracked.number(z);
        to.delta_v_km_s = from.delta_v_km_s + leg_km_s;
        if let Some(escape) = passage(0, masses_kg[0]) {
            masses_kg[0] = escape.final_mass_kg;
            from.spiral_days += escape.days;
            to.delta_v_km_s += escape.delta_v_km_s;
        }
        if !tracked.is_free() && mission.objective.counts_delta_v() {
            to.delta_v_km_s += (masses_kg[0] / masses_kg[1]).ln() * sizing.isp_s * G0_KM_S2;
        }
        if let Some(capture) = passage(1, masses_kg[1]) {
            (to.mass_kg, to.spiral_days) = (capture.final_mass_kg, capture.days);
            to.delta_v_km_s += capture.delta_v_km_s;
        }
        let burn = self.variables.nodes[leg + 1].flyby_burn;
        if burn.is_free()
            && let Some(flyby) = mission.flyby(leg + 1)
        {
            to.mass_kg *= flyby.mass_ratio(burn.length(z), sizing.isp_s);
            to.delta_v_km_s += burn.length(z);
        }

        let powered_days = days[1] - days[0] - mission.legs[leg].coast_days.iter().sum::<f64>();
        self.keep_order(leg, powered_days, rows);
        let end = |side: usize| {
            let [r, v] = frame.scaled(bodies[side][0], bodies[side][1] + vinf[side]);
            let mass = masses_kg[side] / spacecraft.mass_kg.guess;
            EndState { r, v, mass, years: years[side], time: days[side] * frame.time(1.0) }
        };
        Boundary {
            ends: [0, 1].map(end),
            powered_time: powered_days * frame.time(1.0),
            sizing,
            delta_v: leg_km_s / frame.speed_km_s,
        }
    }

    /// Where the bounds of its dates would let a leg vanish, a row keeps it.
    fn keep_order<D: Number>(&self, leg: usize, powered_days: D, rows: &mut Rows<D>) {
        let (from, to) = (&self.mission.nodes[leg], &self.mission.nodes[leg + 1]);
        let least = self.mission.least_days(leg);
        let shortest = SHORTEST * (to.date.guess - from.date.guess - from.stay_days.guess - least);
        if to.date.min - from.date.max - from.stay_days.max - least < shortest {
            rows.require(leg + 1, (powered_days - shortest) / self.scales.days, [0.0, OPEN]);
        }
    }

    fn keep_stays_in_their_windows<D: Number>(&self, state: &MissionState<D>, rows: &mut Rows<D>) {
        for (index, [opens, closes]) in (1..).zip(&self.stay_windows) {
            let node = &state.nodes[index];
            for (days, jd, bounds) in [
                (node.arrival_days, opens, [0.0, OPEN]),
                (node.departure_days, closes, [-OPEN, 0.0]),
            ] {
                if let Some(jd) = jd {
                    rows.require(index, (days - (jd - state.origin_jd)) / self.scales.days, bounds);
                }
            }
        }
    }
}

impl<D: Number> Outputs<D> {
    /// The legs' boundaries, then the rows' values, then the objective.
    pub fn flattened(self) -> Vec<D> {
        let mut numbers = Vec::with_capacity(INPUTS * self.boundaries.len() + self.rows.len() + 1);
        self.boundaries.iter().for_each(|boundary| boundary.append_to(&mut numbers));
        numbers.extend(self.rows.iter().map(|row| row.value).chain([self.objective]));
        numbers
    }
}
