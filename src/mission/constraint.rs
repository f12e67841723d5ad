//! The `constraints` of a mission in numbers, with every field checked.

use super::file::{ConstraintFile, ConstraintKind};
use super::limits;
use super::node::Node;
use crate::astro::AU_KM;
use crate::bodies::{Body, Centre};
use crate::error::{AtField, Error};
use crate::input::Quantity;

#[derive(Debug, Clone, PartialEq)]
pub enum Limit {
    /// From leaving one node to reaching another.
    FlightTime { nodes: [usize; 2], days: [f64; 2] },
    /// From reaching one node to being done at another, with the escapes and captures between.
    Propellant { nodes: [usize; 2], kg: [f64; 2] },
    /// From a body, or with none from the centre. A bound that is not given is zero or infinite.
    Distance { nodes: [usize; 2], body: Option<Body>, km: [f64; 2], is_in_au: bool },
}

impl Limit {
    pub fn new(
        file: &ConstraintFile,
        centre: &Centre,
        nodes: &[Node],
        own: &[Body],
    ) -> Result<Self, Error> {
        let allowed: &[&str] = match file.kind {
            ConstraintKind::FlightTime => &["days"],
            ConstraintKind::Propellant => &["kg"],
            ConstraintKind::Distance if file.km.is_some() => &["body", "km"],
            ConstraintKind::Distance => &["body", "au"],
        };
        let quantities =
            [("days", &file.days), ("kg", &file.kg), ("au", &file.au), ("km", &file.km)];
        let mut given = quantities
            .iter()
            .map(|(key, value)| (*key, value.is_some()))
            .chain([("body", file.body.is_some())]);
        if let Some((key, _)) = given.find(|(key, is_given)| *is_given && !allowed.contains(key)) {
            return Err(Error::new(key, "does not belong to this type of constraint"));
        }
        let bounds = |key: &str, quantity: &Option<Quantity<f64>>, most: f64| {
            Ok(quantity
                .as_ref()
                .ok_or_else(|| Error::new(key, "is missing"))?
                .bounds(key, [0.0, most])?
                .0)
        };
        let legs = nodes.len() as u32 - 1;
        let from = file.from.map_or(Ok(0), |index| index.within("from", [0, legs - 1]))?;
        let to = file.to.map_or(Ok(legs), |index| index.within("to", [from + 1, legs]))?;
        let ends = [from as usize, to as usize];
        match file.kind {
            ConstraintKind::FlightTime => Ok(Self::FlightTime {
                nodes: ends,
                days: bounds("days", &file.days, limits::FLIGHT_DAYS[1])?,
            }),
            ConstraintKind::Propellant => Ok(Self::Propellant {
                nodes: ends,
                kg: bounds("kg", &file.kg, limits::MASS_KG[1])?,
            }),
            ConstraintKind::Distance => {
                let is_in_au = file.km.is_none();
                let (key, quantity, unit, open) = if is_in_au {
                    ("au", &file.au, AU_KM, 1e4)
                } else {
                    ("km", &file.km, 1.0, limits::DISTANCE_KM)
                };
                let [least, most] = bounds(key, quantity, open)?;
                if least == most {
                    return Err(Error::new(key, "must have a `min`, or a greater `max`, or both"));
                }
                let body = other_body(file, centre, own).at("body")?;
                let visit = (ends[0]..=ends[1])
                    .find(|&index| body.is_some() && nodes[index].body() == body.as_ref());
                if let Some(index) = visit.filter(|_| least > 0.0) {
                    let message = format!(
                        "cannot hold at nodes[{index}], which is at that body. Give a `from` and a `to` that leave it out"
                    );
                    return Err(Error::new(format!("{key}.min"), message));
                }
                Ok(Self::Distance {
                    nodes: ends,
                    body,
                    km: [least * unit, if most < open { most * unit } else { f64::INFINITY }],
                    is_in_au,
                })
            }
        }
    }
}

fn other_body(
    file: &ConstraintFile,
    centre: &Centre,
    own: &[Body],
) -> Result<Option<Body>, String> {
    let Some(name) = file.body.as_deref().filter(|name| Centre::named(name) != Ok(*centre)) else {
        return Ok(None);
    };
    let is_foreign =
        Body::named(name, own).map_or(Centre::named(name).is_ok(), |body| body.centre != *centre);
    if is_foreign {
        return Err(format!("must be {}, or a body that orbits it", centre.title()));
    }
    Body::named(name, own).map(Some)
}
