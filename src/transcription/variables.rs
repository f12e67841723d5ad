//! The variables that belong to the nodes and the spacecraft, and where each is kept.

use std::f64::consts::TAU;

use nalgebra::{Matrix3, Vector3};

use super::guess::Guess;
use crate::astro::dual::{Number, length};
use crate::astro::{DAY_S, State, Vec3, equinoctial};
use crate::constraints::nodes::flyby;
use crate::constraints::nodes::orbit::Orbit;
use crate::constraints::{OPEN, Scales};
use crate::input::{NodeKind, limits};
use crate::mission::CheckedMission;
use crate::optimize::{Set, Variable};
use crate::spacecraft::{G0_KM_S2, Span};

/// The variable scaling of each kind, where all the throttles of a leg together have 1. A larger one
/// takes longer steps, and shrinks everyone's trust region if the rows curve in it. They are nearly
/// linear in dates and hardware, and exactly so in a slack or a delta-v.
const STATE_SCALING: f64 = 0.3;
const PARAMETER_SCALING: f64 = 3.0;
pub const SLACK_SCALING: f64 = 10.0;
/// That of an orbit's shape and plane. A larger one stalls on a nearly parabolic orbit, whose period
/// curves sharply in them.
const ELEMENT_SCALING: f64 = 0.1;
/// An angle on a ring is scaled as its arc, but as if the ring had at least this radius. On a smaller
/// one an ordinary step would go several times round.
const SMALL_RING: f64 = 0.03;
/// A mass stays above this share of the guessed launch mass, where the acceleration is still sane.
/// One that is optimized as a logarithm needs only to stay a normal number.
const LEAST_MASS: f64 = 1e-3;
const LEAST_LOG_MASS: f64 = 1e-250;

pub fn scales(mission: &CheckedMission) -> Scales {
    let (spacecraft, nodes) = (&mission.spacecraft, &mission.nodes);
    let log_radii = (0..nodes.len()).filter_map(|node| {
        Some(mission.guessed_state(node, nodes[node].date.guess)?.r.norm().ln())
    });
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

/// A vector in a plane, with bounds on its length. One that may vanish is a block of its own. Any
/// other is a length and an angle, since a ring is not convex.
#[derive(Debug, Clone, Copy)]
pub enum PlaneSlots {
    Disc(Slot),
    Ring { length: Slot, angle: Slot },
}

impl PlaneSlots {
    fn parts<D: Number>(&self, z: &[D]) -> [D; 2] {
        match self {
            Self::Disc(slot) => [0, 1].map(|axis| slot.vector(z)[axis]),
            Self::Ring { length, angle } => {
                let (sin, cos) = angle.number(z).sin_cos();
                [cos, sin].map(|part| part * length.number(z))
            }
        }
    }

    pub fn length<D: Number>(&self, z: &[D]) -> D {
        match self {
            Self::Disc(slot) => slot.length(z),
            Self::Ring { length, .. } => length.number(z),
        }
    }
}

/// The modified equinoctial elements of a node on an orbit. A leg's defects are in such elements too,
/// so they are nearly linear in these, however far round the orbit the node moves.
#[derive(Debug, Clone, Copy)]
pub struct OrbitSlots {
    log_momentum: Slot,
    pub eccentricity: PlaneSlots,
    /// Its length is the tangent of half the inclination.
    tilt: PlaneSlots,
    /// Counted from the guess, whose own follows it.
    longitude: Slot,
    guessed_longitude: f64,
    /// As columns. They are upside down for a retrograde orbit, away from the elements' singularity.
    axes: Matrix3<f64>,
    /// Of length and of speed.
    units: [f64; 2],
}

impl OrbitSlots {
    /// The position and the velocity. They are NaN beyond a hyperbola's asymptotes.
    pub fn state<D: Number>(&self, z: &[D]) -> [Vector3<D>; 2] {
        let (e, tilt) = (self.eccentricity.parts(z), self.tilt.parts(z));
        let longitude = self.longitude.number(z) + self.guessed_longitude;
        let (sin, cos) = longitude.re().sin_cos();
        let is_on_it = 1.0 + e[0].re() * cos + e[1].re() * sin > 0.0;
        let momentum = if is_on_it { self.log_momentum.number(z).exp() } else { f64::NAN.into() };
        let state =
            equinoctial::position_and_velocity([momentum, e[0], e[1], tilt[0], tilt[1], longitude]);
        [0, 1].map(|k| {
            Vector3::from_fn(|axis, _| {
                let along = self.axes.row(axis) * self.units[k];
                state[k][0] * along[0] + state[k][1] * along[1] + state[k][2] * along[2]
            })
        })
    }

    /// How many turns the node has moved along its orbit since the guess.
    pub fn turns_moved(&self, z: &[f64]) -> f64 {
        self.longitude.number(z) / TAU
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
    pub orbit: Option<OrbitSlots>,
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
        if let Some(orbit) = mission.orbit(index) {
            let end = before.map(|leg| leg.ends[1]).or(after.map(|leg| leg.ends[0]));
            slots.orbit =
                Some(self.on_orbit(orbit, &end.unwrap_or_default(), mission.centre.mu_km3_s2));
            return slots;
        }
        let is_free_point = node.is_free_point();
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

    fn on_orbit(&mut self, orbit: &Orbit, guess: &State, mu_km3_s2: f64) -> OrbitSlots {
        let [least, most] = orbit.i_deg;
        let (axes, tilts_deg) = match orbit.e_and_i_deg(guess)[1].max(least).min(most) > 90.0 {
            true => (
                orbit.axes * Matrix3::from_diagonal(&Vec3::new(1.0, -1.0, -1.0)),
                [180.0 - most, 180.0 - least],
            ),
            false => (orbit.axes, orbit.i_deg),
        };
        let units = [guess.r.norm(), (mu_km3_s2 / guess.r.norm()).sqrt()];
        let scaled = State::new(axes.tr_mul(&guess.r) / units[0], axes.tr_mul(&guess.v) / units[1]);
        let [momentum, f, g, h, k, guessed_longitude] = equinoctial::elements(&scaled).into();
        let tangents = tilts_deg.map(|degrees| (0.5 * degrees).to_radians().tan().min(OPEN));
        OrbitSlots {
            log_momentum: self.unbounded(momentum.ln(), 1.0, ELEMENT_SCALING),
            eccentricity: self.in_plane(orbit.e, f, g),
            tilt: self.in_plane(tangents, h, k),
            longitude: self.unbounded(0.0, 1.0, SLACK_SCALING),
            guessed_longitude,
            axes,
            units,
        }
    }

    fn in_plane(&mut self, [min, max]: [f64; 2], x: f64, y: f64) -> PlaneSlots {
        if min == 0.0 {
            let slot = match max > 0.0 {
                true => {
                    self.add(Set::Shell { min, max }, Vec3::new(x, y, 0.0), 1.0, ELEMENT_SCALING)
                }
                false => Slot::default(),
            };
            return PlaneSlots::Disc(self.with_length(slot));
        }
        let guess = x.hypot(y).max(min).min(max);
        PlaneSlots::Ring {
            length: self.number(Span { min, max, guess }, 1.0, ELEMENT_SCALING),
            angle: self.unbounded(y.atan2(x), guess.max(SMALL_RING).recip(), ELEMENT_SCALING),
        }
    }

    fn unbounded(&mut self, guess: f64, unit: f64, scaling: f64) -> Slot {
        self.number(Span { min: -OPEN, max: OPEN, guess }, unit, scaling)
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
