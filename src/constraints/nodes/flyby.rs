//! A gravity assist by patched conics, as in MALTO and GALLOP.
//!
//! The V-infinity keeps its length, and turns by an angle whose half has the sine `1 / e`, where the
//! hyperbola's eccentricity is `e = 1 + r v^2 / mu` for a periapsis radius r.
//!
//! A powered one has a burn along the velocity at its periapsis, as in the MGA model of ESA's GTOP
//! problems. Two hyperbolas share that periapsis, and their half-turns add up to the turn.

use std::f64::consts::PI;

use nalgebra::Vector3;

use super::{NodeCondition, OPEN, Rows};
use crate::astro::dual::{Number, clamped, length};
use crate::bodies::Globe;
use crate::constraints::{
    Condition, Context, Defined, Definition, Measurement, MissionState, NodeState, Placement,
    TOLERANCE,
};
use crate::error::Error;
use crate::input::{Control, Key, NodeKind, NodeTypes, Quantity, Values, limits};
use crate::spacecraft::G0_KM_S2;

const ALTITUDE: Key =
    Key::new("altitude_km", "Altitude", "km", Control::Limits(limits::ALTITUDE_KM));

/// Newton's steps to the periapsis of a powered flyby. A few suffice unless one V-infinity is next
/// to nothing.
const MOST_STEPS: usize = 100;

impl Condition {
    /// The lowest altitude of a flyby, or the altitude of an entry.
    pub fn altitude_km(km: impl Into<Quantity<f64>>) -> Self {
        Self::bounding(&ALTITUDE, km)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Flyby {
    pub node: usize,
    name: String,
    pub globe: Globe,
    pub altitude_km: [f64; 2],
    /// Whether it may burn at its periapsis.
    pub is_powered: bool,
    /// Given if that burn is by a rocket other than the spacecraft's own engine.
    burn_isp_s: Option<f64>,
}

impl Defined for Flyby {
    const DEFINITION: Definition = Definition {
        name: "flyby",
        title: "Gravity assist",
        placement: Placement::Node(NodeTypes::of(&[NodeKind::Flyby], "a `flyby`")),
        keys: &[ALTITUDE],
    };

    fn read(values: &Values, context: &Context) -> Result<Option<Self>, Error> {
        Ok(Some(Self {
            node: context.index,
            name: context.node().name.into(),
            altitude_km: values.bounds(&ALTITUDE)?.unwrap_or(limits::ALTITUDE_KM),
            globe: context.globe("a `flyby`. An `intercept` passes one with no turn")?,
            is_powered: context.node().is_powered,
            burn_isp_s: context.node().burn_isp_s,
        }))
    }
}

impl Flyby {
    fn eccentricity<D: Number>(&self, vinf_km_s: D, altitude_km: f64) -> D {
        vinf_km_s * vinf_km_s * ((self.globe.radius_km + altitude_km) / self.globe.mu_km3_s2) + 1.0
    }

    /// In radians, at the lowest altitude allowed. That of a powered flyby is the mean of those at
    /// its two V-infinities.
    pub fn greatest_turn<D: Number>(&self, vinf_km_s: D) -> D {
        self.eccentricity(vinf_km_s, self.altitude_km[0]).recip().asin() * 2.0
    }

    /// The turn in radians, and the altitude that it takes. With no turn that is infinite.
    pub fn turn_and_altitude_km(&self, node: &NodeState<f64>) -> [f64; 2] {
        let (before, after) = (node.vinf_in_km_s, node.vinf_out_km_s);
        let turn = before.cross(&after).norm().atan2(before.dot(&after));
        [turn, self.altitude_for(turn, node)]
    }

    fn altitude_for(&self, turn: f64, node: &NodeState<f64>) -> f64 {
        let (mu, speeds) =
            (self.globe.mu_km3_s2, [node.vinf_in_km_s, node.vinf_out_km_s].map(|v| length(&v)));
        let periapsis_km = match self.is_powered {
            true => mu / potential_for(turn, speeds),
            false => mu / (speeds[0] * speeds[0]) * ((0.5 * turn).sin().recip() - 1.0),
        };
        periapsis_km - self.globe.radius_km
    }

    /// The share of its mass that a spacecraft of this Isp keeps after the burn.
    pub fn mass_ratio<D: Number>(&self, burn_km_s: D, own_isp_s: D) -> D {
        (-burn_km_s / (self.burn_isp_s.map_or(own_isp_s, D::from) * G0_KM_S2)).exp()
    }
}

/// The gain in speed at the periapsis of a powered flyby, between the V-infinities before and after
/// it. The turn sets the periapsis, so the body's mass does not enter.
pub fn burn_km_s<D: Number>(before: &Vector3<D>, after: &Vector3<D>) -> D {
    let speeds = [before, after].map(length);
    let potential = potential_for(turn_between(before, after), speeds);
    let [arriving, leaving] = speeds.map(|speed| (speed * speed + potential * 2.0).sqrt());
    leaving - arriving
}

fn turn_between<D: Number>(before: &Vector3<D>, after: &Vector3<D>) -> D {
    length(&before.cross(after)).atan2(before.dot(after))
}

/// The turn of two hyperbolas at whose periapsis `mu / r` is `potential`.
fn turn_for<D: Number>(potential: D, speeds: [D; 2]) -> D {
    let half = |speed: D| potential.atan2(speed * (speed * speed + potential * 2.0).sqrt());
    half(speeds[0]) + half(speeds[1])
}

/// The inverse of [`turn_for`]. That is concave, so Newton's method rises steadily to the root from
/// the answer for the lesser speed alone. Its last step carries the derivatives.
fn potential_for<D: Number>(turn: D, speeds: [D; 2]) -> D {
    // A complete reversal would pass through the centre.
    let turn = clamped(turn, [0.0, PI - 1e-6]);
    let (plain, sine) = (speeds.map(|speed| speed.re()), (0.5 * turn.re()).sin());
    let slope = |potential: f64| -> f64 {
        let half = |v: &f64| v / ((potential + v * v) * (v * v + 2.0 * potential).sqrt());
        plain.iter().map(half).sum()
    };
    let mut potential = plain[0].min(plain[1]).powi(2) * sine / (1.0 - sine);
    for _ in 0..MOST_STEPS {
        let step = (turn.re() - turn_for(potential, plain)) / slope(potential);
        potential += step;
        if step <= 1e-9 * potential || step.is_nan() {
            break;
        }
    }
    (turn - turn_for(potential.into(), speeds)) / slope(potential) + potential
}

impl NodeCondition for Flyby {
    fn constrain<D: Number>(&self, state: &MissionState<D>, rows: &mut Rows<D>) {
        let (node, unit) = (&state.nodes[self.node], rows.scales.speed_km_s);
        let (before, after) = (&node.vinf_in_km_s, &node.vinf_out_km_s);
        let (speed, leaving) = (length(before), length(after));
        let gain = match self.is_powered {
            true => burn_km_s(before, after) - node.flyby_burn_km_s,
            false => leaving - speed,
        };
        rows.require(self.node, gain / unit, [0.0; 2]);

        // The altitude is infinite for no turn, so the rows bound the change of velocity instead,
        // or with two speeds the turn times their harmonic mean.
        let excess = |km: f64| {
            if !self.is_powered {
                return (length(&(after - before)) - speed * 2.0 / self.eccentricity(speed, km))
                    / unit;
            }
            let potential = self.globe.mu_km3_s2 / (self.globe.radius_km + km);
            let turn = turn_between(before, after) - turn_for(potential.into(), [speed, leaving]);
            turn * speed * leaving / ((speed + leaving) * (0.5 * unit))
        };
        let [lowest, highest] = self.altitude_km;
        rows.require(self.node, excess(lowest), [if lowest == highest { 0.0 } else { -OPEN }, 0.0]);
        if lowest < highest && highest < limits::ALTITUDE_KM[1] {
            rows.require(self.node, excess(highest), [0.0, OPEN]);
        }
    }

    /// The check tests the two speeds with those of every other node.
    fn measure(&self, state: &MissionState<f64>, found: &mut Vec<Measurement>) {
        let node = &state.nodes[self.node];
        let [turn, altitude_km] = self.turn_and_altitude_km(node);
        let (speed, circular_km_s) =
            (node.vinf_in_km_s.norm(), (state.centre.mu_km3_s2 / node.r_km.norm()).sqrt());
        // The altitude is known only as well as the turn, which the allowed error in speed blurs.
        let blurred_km = self.altitude_for(turn + TOLERANCE * circular_km_s / speed, node);
        let [altitude_km, blurred_km] =
            [altitude_km, blurred_km].map(|km| km.min(limits::ALTITUDE_KM[1]));
        let phrase = format!("passes {} at", self.name);
        found.push(Measurement {
            tolerance: (altitude_km - blurred_km).abs().min(0.5 * altitude_km.abs())
                + TOLERANCE * self.globe.radius_km,
            scale: self.globe.radius_km + altitude_km.max(self.altitude_km[0]),
            ..Measurement::of_size(ALTITUDE.name, phrase, (altitude_km, "km"), self.altitude_km)
        });
    }

    fn relaxed(&self) -> Option<Self> {
        Some(Self { altitude_km: limits::ALTITUDE_KM, ..self.clone() })
    }
}
