//! Bounds on the declination of the launch asymptote, above the body's equator.

use super::{NodeCondition, OPEN, Rows};
use crate::astro::Vec3;
use crate::astro::dual::{Number, length, lift};
use crate::bodies::Body;
use crate::constraints::{
    Condition, Context, Defined, Definition, Measurement, MissionState, Placement, TOLERANCE,
};
use crate::error::Error;
use crate::input::{Control, Key, NodeTypes, Quantity, Values};

const DECLINATION: Key =
    Key::new("declination_deg", "Declination", "°", Control::Limits([-90.0, 90.0]));

impl Condition {
    /// The angle of the launch V-infinity above the body's equator.
    pub fn declination_deg(degrees: impl Into<Quantity<f64>>) -> Self {
        Self::bounding(&DECLINATION, degrees)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Declination {
    pub pole: Vec3,
    pub degrees: [f64; 2],
    can_have_vinf: bool,
}

/// The declination of a launch, unless its V-infinity is too small to have a direction.
pub fn degrees(state: &MissionState<f64>, pole: &Vec3) -> Option<f64> {
    let (launch, mu) = (&state.nodes[0], state.centre.mu_km3_s2);
    let vinf = launch.vinf_out_km_s;
    (vinf.norm() > TOLERANCE * (mu / launch.r_km.norm()).sqrt())
        .then(|| vinf.dot(pole).atan2(vinf.cross(pole).norm()).to_degrees())
}

impl Defined for Declination {
    const DEFINITION: Definition = Definition {
        name: "declination",
        title: "Declination",
        placement: Placement::Node(NodeTypes::LAUNCH),
        keys: &[DECLINATION],
    };

    fn read(values: &Values, context: &Context) -> Result<Option<Self>, Error> {
        let launch = context.node();
        Ok(values.bounds(&DECLINATION)?.map(|degrees| Self {
            pole: launch.body.map_or_else(Vec3::z, Body::pole),
            degrees,
            can_have_vinf: launch.vinf_km_s[1] > 0.0,
        }))
    }
}

impl NodeCondition for Declination {
    fn constrain<D: Number>(&self, state: &MissionState<D>, rows: &mut Rows<D>) {
        if !self.can_have_vinf {
            return;
        }
        // As speeds, the rows stay smooth where the V-infinity vanishes.
        let (vinf, unit) = (state.nodes[0].vinf_out_km_s, rows.scales.speed_km_s);
        let north_of = |degrees: f64| {
            (vinf.dot(&lift(&self.pole)) - length(&vinf) * degrees.to_radians().sin()) / unit
        };
        let [south, north] = self.degrees;
        rows.require(0, north_of(south), [0.0, if south == north { 0.0 } else { OPEN }]);
        if south < north {
            rows.require(0, north_of(north), [-OPEN, 0.0]);
        }
    }

    fn measure(&self, state: &MissionState<f64>, found: &mut Vec<Measurement>) {
        found.extend(degrees(state, &self.pole).map(|angle| {
            Measurement::of_angle(
                DECLINATION.name,
                "leaves at a declination of",
                angle,
                self.degrees,
            )
        }));
    }
}
