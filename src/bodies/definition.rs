//! A body that the user defines by its elements.

use serde::{Deserialize, Serialize};

use super::body::{Body, Motion};
use super::catalogue::{essence, same_name};
use super::conic::Conic;
use super::{Centre, Globe, SUN};
use crate::astro::time::Date;
use crate::astro::{AU_KM, DAY_S};
use crate::error::{AtField, Error, brief, positive, quoted, within};

const MAX_BODIES: usize = 1000;
const MAX_NAME_LETTERS: usize = 100;
const MAX_PERIAPSIS_KM: f64 = 1e12;
const ANGLE_DEG: [f64; 2] = [-1e6, 1e6];

/// A body on a fixed conic. It is read from JSON, as `docs/bodies.md` describes.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct BodyDefinition {
    name: String,
    /// The Sun by default.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    central_body: Option<String>,
    elements: ElementsFile,
    /// Both are needed for a parking orbit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    gm_km3_s2: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    radius_km: Option<f64>,
}

/// One of the four sizes, and either an epoch with a mean anomaly or a date of periapsis.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
struct ElementsFile {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    epoch: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    a_au: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    a_km: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    q_au: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    q_km: Option<f64>,
    e: f64,
    i_deg: f64,
    node_deg: f64,
    arg_peri_deg: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    mean_anomaly_deg: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    periapsis_date: Option<String>,
}

/// Checks the list under the key `bodies`.
pub fn define(definitions: &[BodyDefinition]) -> Result<Vec<Body>, Error> {
    if definitions.len() > MAX_BODIES {
        return Err(Error::new("bodies", format!("must be at most {MAX_BODIES}")));
    }
    let mut bodies: Vec<Body> = Vec::new();
    for (index, definition) in definitions.iter().enumerate() {
        let path = format!("bodies[{index}]");
        let body = definition.body().map_err(|error| error.inside(&path))?;
        if bodies.iter().any(|other| same_name(&other.name, &body.name)) {
            let message = format!("{} is defined twice", quoted(&body.name));
            return Err(Error::new("name", message).inside(&path));
        }
        bodies.push(body);
    }
    Ok(bodies)
}

impl BodyDefinition {
    fn body(&self) -> Result<Body, Error> {
        let name = self.name.trim();
        let is_plain = name.chars().count() <= MAX_NAME_LETTERS && !name.contains(char::is_control);
        if !is_plain || essence(name).next().is_none() {
            let message = format!("must be one line of 1 to {MAX_NAME_LETTERS} letters or digits");
            return Err(Error::new("name", message));
        }
        let centre =
            self.central_body.as_deref().map_or(Ok(SUN), Centre::named).at("central_body")?;
        let globe = match (self.gm_km3_s2, self.radius_km) {
            (Some(gm), Some(radius)) => Some(Globe {
                mu_km3_s2: within("gm_km3_s2", gm, [1e-15, centre.mu_km3_s2])?,
                radius_km: within("radius_km", radius, [1e-3, 1e6])?,
                spin: None,
            }),
            (None, None) => None,
            (Some(_), None) => return Err(Error::new("radius_km", "is needed with `gm_km3_s2`")),
            (None, Some(_)) => return Err(Error::new("gm_km3_s2", "is needed with `radius_km`")),
        };
        let conic = self.elements.conic(&centre).map_err(|error| error.inside("elements"))?;
        Ok(Body { name: name.to_owned().into(), centre, globe, motion: Motion::Given(conic) })
    }
}

impl ElementsFile {
    fn conic(&self, centre: &Centre) -> Result<Conic, Error> {
        let e = within("e", self.e, [0.0, 1000.0])?;
        let q_km = self.periapsis_km(centre)?;
        let angles = [
            within("i_deg", self.i_deg, [0.0, 180.0])?,
            within("node_deg", self.node_deg, ANGLE_DEG)?,
            within("arg_peri_deg", self.arg_peri_deg, ANGLE_DEG)?,
        ];
        let date = |field, text: &Option<String>| {
            text.as_ref().map(|text| Date::read(field, text).map(Date::jd_tdb)).transpose()
        };
        let epoch = date("epoch", &self.epoch)?;
        let at_anomaly = |message| Err(Error::new("mean_anomaly_deg", message));
        let dates = match (self.mean_anomaly_deg, date("periapsis_date", &self.periapsis_date)?) {
            (None, Some(periapsis)) => [epoch.unwrap_or(periapsis), periapsis],
            (Some(_), None) if e == 1.0 => {
                return at_anomaly("means nothing on a parabola. Give `periapsis_date`");
            }
            (Some(anomaly), None) => {
                let epoch = epoch.ok_or_else(|| Error::new("epoch", "is missing"))?;
                let anomaly = within("mean_anomaly_deg", anomaly, ANGLE_DEG)?;
                let nearest =
                    if e < 1.0 { anomaly - 360.0 * (anomaly / 360.0).round() } else { anomaly };
                let rate = (centre.mu_km3_s2 * ((1.0 - e).abs() / q_km).powi(3)).sqrt();
                [epoch, epoch - nearest.to_radians() / rate / DAY_S]
            }
            (None, None) => return at_anomaly("is missing. Give it, or `periapsis_date`"),
            (Some(_), Some(_)) => return at_anomaly("cannot be given with `periapsis_date`"),
        };
        Ok(Conic::new(centre.mu_km3_s2, [q_km, e], angles, dates))
    }

    fn periapsis_km(&self, centre: &Centre) -> Result<f64, Error> {
        let sizes = [
            ("a_au", self.a_au, AU_KM * (1.0 - self.e)),
            ("a_km", self.a_km, 1.0 - self.e),
            ("q_au", self.q_au, AU_KM),
            ("q_km", self.q_km, 1.0),
        ];
        let mut given = sizes.iter().filter_map(|&(key, size, scale)| Some((key, size?, scale)));
        let Some((key, size, scale)) = given.next() else {
            return Err(Error::new("a_au", "is missing. Give it, or `a_km`, `q_au` or `q_km`"));
        };
        if let Some((second, ..)) = given.next() {
            return Err(Error::new(second, format!("cannot be given with `{key}`")));
        }
        let q_km = size * scale;
        if scale > 0.0 {
            positive(key, size)?;
        } else if q_km <= 0.0 {
            let message =
                "must be negative when e is above 1. At exactly 1, give the periapsis distance";
            return Err(Error::new(key, message));
        }
        if q_km < centre.radius_km {
            return Err(Error::new(key, format!("takes the orbit inside {}", centre.title())));
        }
        if q_km > MAX_PERIAPSIS_KM {
            let message = format!("must bring the orbit within {} km", brief(MAX_PERIAPSIS_KM));
            return Err(Error::new(key, message));
        }
        Ok(q_km)
    }
}
