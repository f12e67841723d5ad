//! The variables that belong to the nodes and the spacecraft, and where each is kept.

use nalgebra::Vector3;

use super::guess::Guess;
use crate::astro::dual::Number;
use crate::astro::{DAY_S, Vec3};
use crate::mission::{CheckedMission, NodeKind, Place};
use crate::optimize::{Set, Variable};
use crate::spacecraft::{Engine, Span};

/// The mobility of each kind, where all the throttles of a leg together have 1.
const SCALING: f64 = 0.3;
const DATE_SCALING: f64 = 3.0;
/// A mass stays above this share of the guessed launch mass.
const LEAST_MASS: f64 = 1e-3;

/// The scales that make the variables and the objective of order one. They depend on the mission
/// alone, so that the objectives of different attempts can be compared.
#[derive(Debug, Clone, Copy)]
pub struct Units {
    pub length_km: f64,
    pub speed_km_s: f64,
    pub days: f64,
    /// A change of mass that costs one unit of speed.
    pub mass_kg: f64,
}

impl Units {
    pub fn of(mission: &CheckedMission) -> Self {
        let radii = mission
            .nodes
            .iter()
            .filter_map(|stop| Some(stop.state(mission.ephemeris, stop.date.guess)?.r.norm().ln()));
        let (sum, count) =
            radii.fold((0.0, 0.0), |(sum, count), radius| (sum + radius, count + 1.0));
        let length_km = f64::exp(sum / count);
        let speed_km_s = (mission.centre.mu_km3_s2 / length_km).sqrt();
        let spacecraft = &mission.spacecraft;
        let exhaust_km_s = match spacecraft
            .engine(spacecraft.guessed_sizing(), mission.sun_au(length_km).min(1.0))
        {
            Engine::Constant(thruster) if thruster.isp_s < 1e6 => thruster.exhaust_km_s(),
            Engine::Impulsive { isp_s } => isp_s * crate::spacecraft::G0_KM_S2,
            _ => speed_km_s,
        };
        Self {
            length_km,
            speed_km_s,
            days: length_km / speed_km_s / DAY_S,
            mass_kg: spacecraft.mass_kg.guess * speed_km_s / exhaust_km_s,
        }
    }
}

/// A number, or a vector, that is `base` plus `unit` times the variables from `index` on.
#[derive(Debug, Clone, Copy, Default)]
pub struct Slot {
    base: f64,
    unit: f64,
    index: Option<usize>,
}

impl Slot {
    pub fn is_free(&self) -> bool {
        self.index.is_some()
    }

    #[inline]
    pub fn number<D: Number>(&self, z: &[D]) -> D {
        self.index.map_or(self.base.into(), |index| z[index] * self.unit + self.base)
    }

    #[inline]
    pub fn vector<D: Number>(&self, z: &[D]) -> Vector3<D> {
        Vector3::from_fn(|axis, _| {
            self.index.map_or(0.0.into(), |index| z[index + axis] * self.unit)
        })
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct NodeSlots {
    /// In days after the origin.
    pub date: Slot,
    pub stay: Slot,
    /// Relative to the body. At a free point they are the velocity itself.
    pub arriving: Slot,
    pub leaving: Slot,
    pub position: Slot,
    /// On arrival, or at the launch.
    pub mass: Slot,
}

#[derive(Debug, Clone, Default)]
pub struct Variables {
    pub origin_jd: f64,
    pub nodes: Vec<NodeSlots>,
    pub power: Slot,
    pub isp: Slot,
    /// Those of an entry.
    pub aims: [Slot; 3],
    /// Each block's set, where it starts, and its mobility.
    pub blocks: Vec<(Set, Variable, f64)>,
    size: usize,
}

impl Variables {
    pub fn new(mission: &CheckedMission, guess: &Guess, units: Units) -> Self {
        let (spacecraft, mut all) =
            (&mission.spacecraft, Self { origin_jd: guess.legs[0].dates[0], ..Self::default() });
        let mut mass_kg = spacecraft.mass_kg.nearest(guess.mass_kg);
        for (index, stop) in mission.nodes.iter().enumerate() {
            let (before, after) =
                (index.checked_sub(1).map(|leg| &guess.legs[leg]), guess.legs.get(index));
            let [arrives, leaves] = [before.map(|leg| leg.dates[1]), after.map(|leg| leg.dates[0])];
            let jd = arrives.or(leaves).unwrap_or_default();
            let after_origin = Span {
                min: stop.date.min - all.origin_jd,
                max: stop.date.max - all.origin_jd,
                guess: jd - all.origin_jd,
            };
            let mut node = NodeSlots {
                date: all.number(after_origin, units.days, DATE_SCALING),
                stay: all.number(
                    Span { guess: leaves.unwrap_or(jd) - jd, ..stop.stay_days },
                    units.days,
                    DATE_SCALING,
                ),
                ..NodeSlots::default()
            };
            let is_free = stop.place == Place::Free;
            let speeds = if is_free { [0.0, 1e3 * units.speed_km_s] } else { stop.vinf_km_s };
            let relative =
                |jd: f64, v: Vec3| v - stop.state(mission.ephemeris, jd).unwrap_or_default().v;
            if let Some(leg) = before {
                node.arriving = all.vector(speeds, relative(jd, leg.ends[1].v), units.speed_km_s);
                mass_kg *= leg.kept;
            }
            if let Some(leg) = after {
                // A flyby's two speeds are tied by a constraint, and bounds on both would say it twice.
                let speeds =
                    if stop.kind == NodeKind::Flyby { [0.0, 2.0 * speeds[1]] } else { speeds };
                let passes = matches!(stop.kind, NodeKind::Intercept | NodeKind::Point);
                node.leaving = if passes {
                    node.arriving
                } else {
                    all.vector(speeds, relative(leg.dates[0], leg.ends[0].v), units.speed_km_s)
                };
                if is_free {
                    node.position = all.vector(
                        [mission.centre.radius_km, 1e6 * units.length_km],
                        leg.ends[0].r,
                        units.length_km,
                    );
                }
            }
            // The upper bound on a later mass is out of reach, so that a leg with no thrust is not on it.
            let later = Span {
                min: LEAST_MASS * spacecraft.mass_kg.guess,
                max: 2.0 * spacecraft.mass_kg.max,
                guess: mass_kg,
            };
            node.mass = all.number(
                if index == 0 { Span { guess: mass_kg, ..spacecraft.mass_kg } } else { later },
                units.mass_kg,
                SCALING,
            );
            mass_kg = (mass_kg - stop.drop_kg).max(0.1 * mass_kg);
            all.nodes.push(node);
        }
        all.power = all.number(
            Span { guess: guess.sizing.power_kw, ..spacecraft.power_kw },
            spacecraft.power_kw.guess,
            DATE_SCALING,
        );
        all.isp = all.number(
            Span { guess: guess.sizing.isp_s, ..spacecraft.isp_s },
            spacecraft.isp_s.guess,
            DATE_SCALING,
        );
        if let Some(corridor) = mission.nodes[guess.legs.len()].entry {
            let sizes = [corridor.globe.radius_km, 1f64.to_degrees(), 1f64.to_degrees()];
            all.aims = [0, 1, 2].map(|k| {
                let span = corridor.aims[k];
                all.number(
                    Span { guess: guess.entry.map_or(span.guess, |aims| aims[k]), ..span },
                    sizes[k],
                    DATE_SCALING,
                )
            });
        }
        all
    }

    fn number(&mut self, span: Span, unit: f64, scaling: f64) -> Slot {
        if !span.is_free() {
            return Slot { base: span.min, unit, index: None };
        }
        let set = Set::Interval { min: span.min / unit, max: span.max / unit };
        self.add(set, Variable::x() * span.guess / unit, unit, scaling)
    }

    fn vector(&mut self, [min, max]: [f64; 2], guess: Vec3, unit: f64) -> Slot {
        if max == 0.0 {
            return Slot::default();
        }
        self.add(Set::Shell { min: min / unit, max: max / unit }, guess / unit, unit, SCALING)
    }

    fn add(&mut self, set: Set, start: Variable, unit: f64, scaling: f64) -> Slot {
        self.blocks.push((set, set.nearest(&start), scaling));
        self.size += set.size();
        Slot { base: 0.0, unit, index: Some(self.size - set.size()) }
    }

    /// The numbers in its blocks, one after another.
    pub fn flattened(&self, x: &[Variable]) -> Vec<f64> {
        self.blocks
            .iter()
            .zip(x)
            .flat_map(|((set, ..), x)| &x.as_slice()[..set.size()])
            .copied()
            .collect()
    }
}
