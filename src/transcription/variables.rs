//! The variables that belong to the nodes and the spacecraft, and where each is kept.

use nalgebra::Vector3;

use super::guess::Guess;
use crate::astro::dual::{Number, length};
use crate::astro::{DAY_S, Vec3};
use crate::constraints::nodes::flyby;
use crate::constraints::{OPEN, Scales};
use crate::input::{NodeKind, limits};
use crate::mission::{CheckedMission, Place};
use crate::optimize::{Set, Variable};
use crate::spacecraft::{G0_KM_S2, Span};

/// The variable scaling of each kind, where all the throttles of a leg together have 1. A larger one
/// takes longer steps, and shrinks everyone's trust region if the rows curve in it. They are nearly
/// linear in dates and hardware, and exactly so in a slack or a delta-v.
const STATE_SCALING: f64 = 0.3;
const PARAMETER_SCALING: f64 = 3.0;
pub const SLACK_SCALING: f64 = 10.0;
/// A mass stays above this share of the guessed launch mass, where the acceleration is still sane.
/// One that is optimized as a logarithm needs only to stay a normal number.
const LEAST_MASS: f64 = 1e-3;
const LEAST_LOG_MASS: f64 = 1e-250;

pub fn scales(mission: &CheckedMission) -> Scales {
    let (spacecraft, nodes) = (&mission.spacecraft, &mission.nodes);
    let log_radii = nodes
        .iter()
        .filter_map(|node| Some(node.state(mission.ephemeris, node.date.guess)?.r.norm().ln()));
    let (sum, count) =
        log_radii.fold((0.0, 0.0), |(sum, count), radius| (sum + radius, count + 1.0));
    let length_km = f64::exp(sum / count);
    let speed_km_s = (mission.centre.mu_km3_s2 / length_km).sqrt();
    let exhaust_km_s = match spacecraft.equivalent_thruster(mission.sun_au(length_km).min(1.0)) {
        Some(thruster) if thruster.isp_s < 1e6 => thruster.exhaust_km_s(),
        None if mission.is_impulsive() => spacecraft.isp_s.guess * G0_KM_S2,
        _ => speed_km_s,
    };
    Scales {
        length_km,
        speed_km_s,
        days: length_km / speed_km_s / DAY_S,
        mass_kg: spacecraft.mass_kg.guess * speed_km_s / exhaust_km_s,
        guessed_mass_kg: spacecraft.mass_kg.guess,
        guessed_flight_days: nodes[nodes.len() - 1].date.guess - nodes[0].date.guess,
        has_log_mass: mission.is_impulsive(),
    }
}

/// A fixed number, or a number or a vector that is `unit` times the variables from `index` on.
#[derive(Debug, Clone, Copy, Default)]
pub struct Slot {
    fixed: f64,
    unit: f64,
    index: Option<usize>,
    /// Whether a vector's length follows it, as a fourth number.
    has_length: bool,
}

impl Slot {
    pub fn is_free(&self) -> bool {
        self.index.is_some()
    }

    #[inline]
    pub fn number<D: Number>(&self, z: &[D]) -> D {
        self.index.map_or(self.fixed.into(), |index| z[index] * self.unit)
    }

    #[inline]
    pub fn vector<D: Number>(&self, z: &[D]) -> Vector3<D> {
        Vector3::from_fn(|axis, _| {
            self.index.map_or(0.0.into(), |index| z[index + axis] * self.unit)
        })
    }

    /// A vector's length. Where that is a number of its own, the optimizer holds it exact at zero.
    #[inline]
    pub fn length<D: Number>(&self, z: &[D]) -> D {
        match self.index {
            Some(index) if self.has_length => z[index + 3] * self.unit,
            _ => length(&self.vector(z)),
        }
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct NodeSlots {
    /// In days after the origin.
    pub date: Slot,
    pub stay: Slot,
    /// At a free point they are the velocity itself.
    pub vinf_in: Slot,
    pub vinf_out: Slot,
    /// The gain in speed of a powered flyby, as the first part of a vector. Its length is the cost,
    /// which the optimizer then holds exact where there is no burn.
    pub flyby_burn: Slot,
    /// Of a free point.
    pub position: Slot,
    /// On arrival, or at the launch. [`Variables::mass_kg`] reads it.
    mass: Slot,
    /// Of the leg that arrives, if the mission tracks it.
    pub leg_delta_v: Slot,
}

pub struct NodeBlock {
    pub set: Set,
    pub start: Variable,
    pub scaling: f64,
    /// How many numbers it gives the nodes: its own, and perhaps its length.
    pub size: usize,
}

#[derive(Default)]
pub struct Variables {
    pub origin_jd: f64,
    pub nodes: Vec<NodeSlots>,
    pub power: Slot,
    pub isp: Slot,
    pub entry_point: [Slot; 3],
    pub blocks: Vec<NodeBlock>,
    /// Where masses are logarithms, the mass whose logarithm is zero.
    log_mass_origin_kg: Option<f64>,
    size: usize,
}

impl Variables {
    pub fn new(mission: &CheckedMission, guess: &Guess, scales: Scales) -> Self {
        let spacecraft = &mission.spacecraft;
        let mut all = Self {
            origin_jd: guess.legs[0].dates[0],
            log_mass_origin_kg: scales.has_log_mass.then_some(scales.guessed_mass_kg),
            ..Self::default()
        };
        let mut mass_kg = spacecraft.mass_kg.nearest(guess.mass_kg);
        for (index, node) in mission.nodes.iter().enumerate() {
            let mut slots = all.motion_at(mission, guess, index, scales);
            let mut bounds = spacecraft.mass_kg;
            if let Some(arriving) = index.checked_sub(1).map(|leg| &guess.legs[leg]) {
                mass_kg *= arriving.mass_ratio;
                // The upper bound is out of reach, so that a leg with no thrust is not on it.
                let least = if scales.has_log_mass { LEAST_LOG_MASS } else { LEAST_MASS };
                (bounds.min, bounds.max) = (least * bounds.guess, 2.0 * bounds.max);
                if mission.uses_delta_v() {
                    let [min, max] = [-OPEN, OPEN].map(|bound| bound * scales.speed_km_s);
                    let span = Span { min, max, guess: arriving.delta_v_km_s };
                    slots.leg_delta_v = all.number(span, scales.speed_km_s, SLACK_SCALING);
                }
            }
            slots.mass = all.mass(Span { guess: mass_kg, ..bounds }, scales.mass_kg);
            mass_kg = (mass_kg - node.drop_kg).max(0.1 * mass_kg);
            all.nodes.push(slots);
        }
        let (power, isp) = (spacecraft.power_kw, spacecraft.isp_s);
        all.power = all.number(
            Span { guess: guess.sizing.power_kw, ..power },
            power.guess,
            PARAMETER_SCALING,
        );
        all.isp =
            all.number(Span { guess: guess.sizing.isp_s, ..isp }, isp.guess, PARAMETER_SCALING);
        if let Some(corridor) = mission.entry() {
            let units = [corridor.globe.radius_km, 1f64.to_degrees(), 1f64.to_degrees()];
            all.entry_point = [0, 1, 2].map(|k| {
                let span = corridor.point[k];
                let guess = guess.entry_point.map_or(span.guess, |point| point[k]);
                all.number(Span { guess, ..span }, units[k], PARAMETER_SCALING)
            });
        }
        all
    }

    /// A node's dates, V-infinities and position.
    fn motion_at(
        &mut self,
        mission: &CheckedMission,
        guess: &Guess,
        index: usize,
        scales: Scales,
    ) -> NodeSlots {
        let node = &mission.nodes[index];
        let (before, after) =
            (index.checked_sub(1).map(|leg| &guess.legs[leg]), guess.legs.get(index));
        let [arrives, leaves] = [before.map(|leg| leg.dates[1]), after.map(|leg| leg.dates[0])];
        let jd = arrives.or(leaves).unwrap_or_default();
        let [min, max, guess] = [node.date.min, node.date.max, jd].map(|jd| jd - self.origin_jd);
        let stay = Span { guess: leaves.unwrap_or(jd) - jd, ..node.stay_days };
        let mut slots = NodeSlots {
            date: self.number(Span { min, max, guess }, scales.days, PARAMETER_SCALING),
            stay: self.number(stay, scales.days, PARAMETER_SCALING),
            ..NodeSlots::default()
        };
        let is_free_point = node.place == Place::Free;
        let speeds = if is_free_point { [0.0, 1e3 * scales.speed_km_s] } else { node.vinf_km_s };
        let relative =
            |jd: f64, v: Vec3| v - node.state(mission.ephemeris, jd).unwrap_or_default().v;
        if let Some(leg) = before {
            slots.vinf_in = self.vector(speeds, relative(jd, leg.ends[1].v), scales.speed_km_s);
        }
        let Some(leg) = after else { return slots };
        let vinf_out = relative(leg.dates[0], leg.ends[0].v);
        slots.vinf_out = match node.kind {
            NodeKind::Intercept | NodeKind::Point => slots.vinf_in,
            NodeKind::Flyby if node.is_powered => {
                let vinf_in = before.map_or(vinf_out, |leg| relative(jd, leg.ends[1].v));
                let burn = Vec3::x() * flyby::burn_km_s(&vinf_in, &vinf_out);
                let burn = self.vector(limits::VINF_KM_S, burn, scales.speed_km_s);
                slots.flyby_burn = self.with_length(burn);
                self.vector(limits::VINF_KM_S, vinf_out, scales.speed_km_s)
            }
            // A flyby's two speeds are tied by a row, and bounds on both would say it twice.
            NodeKind::Flyby => self.vector([0.0, 2.0 * speeds[1]], vinf_out, scales.speed_km_s),
            _ => self.vector(speeds, vinf_out, scales.speed_km_s),
        };
        if index == 0 && mission.objective.counts_launch() {
            slots.vinf_out = self.with_length(slots.vinf_out);
        }
        if is_free_point {
            let radii_km = [mission.centre.radius_km, 1e6 * scales.length_km];
            slots.position = self.vector(radii_km, leg.ends[0].r, scales.length_km);
        }
        slots
    }

    fn mass(&mut self, Span { min, max, guess }: Span, unit_kg: f64) -> Slot {
        let Some(origin_kg) = self.log_mass_origin_kg else {
            return self.number(Span { min, max, guess }, unit_kg, STATE_SCALING);
        };
        let [min, max, guess] = [min, max, guess.max(min)].map(|kg| (kg / origin_kg).ln());
        self.number(Span { min, max, guess }, unit_kg / origin_kg, SLACK_SCALING)
    }

    #[inline]
    pub fn mass_kg<D: Number>(&self, node: usize, z: &[D]) -> D {
        let stored = self.nodes[node].mass.number(z);
        self.log_mass_origin_kg.map_or(stored, |origin_kg| stored.exp() * origin_kg)
    }

    fn number(&mut self, span: Span, unit: f64, scaling: f64) -> Slot {
        if !span.is_free() {
            return Slot { fixed: span.min, ..Slot::default() };
        }
        let set = Set::Interval { min: span.min / unit, max: span.max / unit };
        self.add(set, Variable::x() * span.guess / unit, unit, scaling)
    }

    fn vector(&mut self, [min, max]: [f64; 2], guess: Vec3, unit: f64) -> Slot {
        if max == 0.0 {
            return Slot::default();
        }
        self.add(Set::Shell { min: min / unit, max: max / unit }, guess / unit, unit, STATE_SCALING)
    }

    /// Makes a number of the length of the vector that was added last.
    fn with_length(&mut self, slot: Slot) -> Slot {
        if let Some(block) = self.blocks.last_mut().filter(|_| slot.is_free()) {
            block.size += 1;
            self.size += 1;
        }
        Slot { has_length: true, ..slot }
    }

    fn add(&mut self, set: Set, start: Variable, unit: f64, scaling: f64) -> Slot {
        self.blocks.push(NodeBlock { set, start: set.nearest(&start), scaling, size: set.size() });
        self.size += set.size();
        Slot { fixed: 0.0, unit, index: Some(self.size - set.size()), has_length: false }
    }

    /// The numbers in its blocks, one after another. Any `lengths` replace the blocks' own.
    pub fn flattened(&self, x: &[Variable], lengths: &[f64]) -> Vec<f64> {
        let mut numbers = Vec::with_capacity(self.size);
        for (index, (block, x)) in self.blocks.iter().zip(x).enumerate() {
            let lifted = x.push(lengths.get(index).copied().unwrap_or_else(|| x.norm()));
            numbers.extend_from_slice(&lifted.as_slice()[..block.size]);
        }
        numbers
    }
}
