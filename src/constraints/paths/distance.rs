//! A least or a greatest distance from the centre or from another body, as in EMTG.

use nalgebra::Vector3;

use super::{PathConstraint, PathLimits};
use crate::astro::AU_KM;
use crate::astro::dual::{Number, length};
use crate::bodies::{Body, Centre};
use crate::constraints::{Constraint, Context, Defined, Definition, FROM, Placement, TO};
use crate::error::{AtField, Error};
use crate::input::{Control, Key, Quantity, Value, Values, limits};

const AU: Key = Key::new("au", "Distance", "au", Control::Limits([0.0, 1e4]));
const KM: Key =
    Key::new("km", "Distance", "km", Control::Limits([0.0, limits::DISTANCE_KM])).instead_of("au");
const BODY: Key = Key::new("body", "To the body", "", Control::Body);

impl Constraint {
    /// The distance from the central body, or from one that orbits it, at every instant.
    pub fn distance_km(body: &str, km: impl Into<Quantity<f64>>) -> Self {
        let mut constraint = Self::bounding::<Distance>(&KM, km);
        constraint.values.set(BODY.name, Value::Text(body.into()));
        constraint
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Distance {
    limits: PathLimits,
    unit_km: f64,
}

impl Defined for Distance {
    const DEFINITION: Definition = Definition {
        name: "distance",
        title: "Distance",
        placement: Placement::Constraints,
        keys: &[AU, KM, BODY, FROM, TO],
    };

    fn read(values: &Values, context: &Context) -> Result<Option<Self>, Error> {
        let (key, unit_km) = if values.quantity(&KM).is_some() { (KM, 1.0) } else { (AU, AU_KM) };
        let [from, to] = context.between(values)?;
        let [min, max] = values.required_bounds(&key)?;
        if min == max {
            return Err(Error::new(key.name, "must have a `min`, or a greater `max`, or both"));
        }
        let body = other_body(values.text(&BODY), context).at(BODY.name)?;
        let visit =
            (from..=to).find(|&node| body.is_some() && context.nodes[node].body == body.as_ref());
        if let Some(node) = visit.filter(|_| min > 0.0) {
            let message = format!(
                "cannot hold at nodes[{node}], which is at that body. Give a `from` and a `to` that leave it out"
            );
            return Err(Error::new(format!("{}.min", key.name), message));
        }
        let has_max = key.range().is_some_and(|[_, most]| max < most);
        let limits = PathLimits {
            nodes: [from, to],
            body,
            bounds: [min, if has_max { max } else { f64::INFINITY }],
            key: key.name,
            unit: key.unit,
            phrases: ["comes within", "goes as far as"],
        };
        Ok(Some(Self { limits, unit_km }))
    }
}

/// `None` for the centre.
fn other_body(name: Option<&str>, context: &Context) -> Result<Option<Body>, String> {
    let centre = *context.centre;
    let Some(name) = name.filter(|name| Centre::named(name) != Ok(centre)) else { return Ok(None) };
    let body = Body::named(name, context.bodies);
    if body.as_ref().map_or(Centre::named(name).is_ok(), |body| body.centre != centre) {
        return Err(format!("must be {}, or a body that orbits it", centre.title()));
    }
    body.map(Some)
}

impl PathConstraint for Distance {
    fn limits(&self) -> &PathLimits {
        &self.limits
    }

    fn value<D: Number>(&self, spacecraft_km: &Vector3<D>, body_km: &Vector3<D>) -> D {
        length(&(spacecraft_km - body_km)) / self.unit_km
    }
}
