//! Bounds on the Sun-Earth-spacecraft angle at a node. A least angle keeps a critical event out of
//! solar conjunction, when the Sun's plasma cuts the radio link.
//!
//! The angle is geometric: it leaves out the time that light takes.

use super::{NodeCondition, OPEN, Rows};
use crate::astro::dual::{Number, length};
use crate::astro::frames::ecliptic_to_icrf;
use crate::astro::{DAY_S, State};
use crate::bodies::{Body, SUN};
use crate::constraints::{
    Condition, Context, Defined, Definition, Measurement, MissionState, Placement,
};
use crate::error::{AtField, Error};
use crate::input::{Control, Key, NodeTypes, Quantity, Values};

const ANGLE: Key =
    Key::new("sun_angle_deg", "Sun-Earth-spacecraft angle", "°", Control::Limits([0.0, 180.0]))
        .rare();

impl Condition {
    /// The angle between the Sun and the spacecraft, as Earth sees them on the node's date.
    pub fn sun_angle_deg(degrees: impl Into<Quantity<f64>>) -> Self {
        Self::bounding(&ANGLE, degrees)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct SunAngle {
    node: usize,
    earth: Body,
    degrees: [f64; 2],
}

impl Defined for SunAngle {
    const DEFINITION: Definition = Definition {
        name: "sun_angle",
        title: "Sun-Earth-spacecraft angle",
        placement: Placement::Node(NodeTypes::ALL),
        keys: &[ANGLE],
    };

    fn read(values: &Values, context: &Context) -> Result<Option<Self>, Error> {
        let Some(degrees) = values.bounds(&ANGLE)? else { return Ok(None) };
        let earth = Body::named("Earth", &[]).at(ANGLE.name)?;
        if context.node().body == Some(&earth) {
            return Err(Error::new(ANGLE.name, "has no meaning at Earth, from which it is seen"));
        }
        Ok(Some(Self { node: context.index, earth, degrees }))
    }
}

impl SunAngle {
    fn radians<D: Number>(&self, state: &MissionState<D>) -> D {
        let node = &state.nodes[self.node];
        let earth_from_sun = state.linearized(node.arrival_days, |jd| {
            let (earth, per_day) =
                self.earth.state_and_rate(state.ephemeris, jd).unwrap_or_default();
            let in_mission_axes = |x| if state.centre == SUN { x } else { ecliptic_to_icrf(&x) };
            State::new(in_mission_axes(earth.r), in_mission_axes(per_day.r / DAY_S))
        });
        let to_sun = -earth_from_sun;
        let to_spacecraft = node.r_km - state.sun_km(node.arrival_days) + to_sun;
        length(&to_sun.cross(&to_spacecraft)).atan2(to_sun.dot(&to_spacecraft))
    }
}

impl NodeCondition for SunAngle {
    fn constrain<D: Number>(&self, state: &MissionState<D>, rows: &mut Rows<D>) {
        // The ends of the angle's own range are no bounds, and a slack must not rest on them.
        let [min, max] = self.degrees;
        let lower = if min > 0.0 { min.to_radians() } else { -OPEN };
        let upper = if max < 180.0 { max.to_radians() } else { OPEN };
        rows.require(self.node, self.radians(state), [lower, upper]);
    }

    fn measure(&self, state: &MissionState<f64>, found: &mut Vec<Measurement>) {
        let (phrase, degrees) =
            ("is seen from Earth at an angle from the Sun of", self.radians(state).to_degrees());
        found.push(Measurement::of_angle(ANGLE.name, phrase, degrees, self.degrees));
    }
}
