//! An unpowered gravity assist by patched conics, as in MALTO and GALLOP.
//!
//! The V-infinity keeps its length, and turns by an angle whose half has the sine `1 / e`, where the
//! hyperbola's eccentricity is `e = 1 + r v^2 / mu` for a periapsis radius r.

use super::{NodeCondition, OPEN, Rows};
use crate::astro::dual::{Number, length};
use crate::bodies::Globe;
use crate::constraints::{
    Condition, Context, Defined, Definition, Measurement, MissionState, NodeState, Placement,
    TOLERANCE,
};
use crate::error::Error;
use crate::input::{Control, Key, NodeKind, NodeTypes, Quantity, Values, limits};

const ALTITUDE: Key =
    Key::new("altitude_km", "Altitude", "km", Control::Limits(limits::ALTITUDE_KM));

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
    globe: Globe,
    altitude_km: [f64; 2],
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
        }))
    }
}

impl Flyby {
    fn eccentricity<D: Number>(&self, vinf_km_s: D, altitude_km: f64) -> D {
        vinf_km_s * vinf_km_s * ((self.globe.radius_km + altitude_km) / self.globe.mu_km3_s2) + 1.0
    }

    /// In radians, at the lowest altitude allowed.
    pub fn greatest_turn(&self, vinf_km_s: f64) -> f64 {
        2.0 * self.eccentricity(vinf_km_s, self.altitude_km[0]).recip().asin()
    }

    /// The turn in radians, and the altitude that it takes. With no turn that is infinite.
    pub fn turn_and_altitude_km(&self, node: &NodeState<f64>) -> [f64; 2] {
        let (before, after) = (node.vinf_in_km_s, node.vinf_out_km_s);
        let turn = before.cross(&after).norm().atan2(before.dot(&after));
        [turn, self.altitude_for(turn, before.norm())]
    }

    fn altitude_for(&self, turn: f64, vinf_km_s: f64) -> f64 {
        let semi_axis_km = self.globe.mu_km3_s2 / (vinf_km_s * vinf_km_s);
        semi_axis_km * ((0.5 * turn).sin().recip() - 1.0) - self.globe.radius_km
    }
}

impl NodeCondition for Flyby {
    fn constrain<D: Number>(&self, state: &MissionState<D>, rows: &mut Rows<D>) {
        let (node, unit) = (&state.nodes[self.node], rows.scales.speed_km_s);
        let speed = length(&node.vinf_in_km_s);
        rows.require(self.node, (length(&node.vinf_out_km_s) - speed) / unit, [0.0; 2]);

        // The altitude is infinite for no turn, so the rows bound the change of velocity instead.
        let change = length(&(node.vinf_out_km_s - node.vinf_in_km_s));
        let excess = |km: f64| (change - speed * 2.0 / self.eccentricity(speed, km)) / unit;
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
        let blurred_km = self.altitude_for(turn + TOLERANCE * circular_km_s / speed, speed);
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
