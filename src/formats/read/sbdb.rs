//! JPL's Small-Body Database: one object or a query, as JSON or CSV.

use serde::Deserialize;
use serde_json::Value;

use super::sheet::{Row, Sheet, key};
use super::{Import, at_line, horizons, refusal};
use crate::bodies::{BodyDefinition, Phase};
use crate::error::{Error, quoted};

/// The Julian day on which modified Julian days begin.
const MJD_ZERO: f64 = 2_400_000.5;

/// What JPL's interfaces answer. None of these keys is at the top of a file of ours.
#[derive(Deserialize)]
pub struct Answer {
    /// From Horizons, which wraps its text.
    result: Option<String>,
    object: Option<Value>,
    orbit: Option<Value>,
    phys_par: Option<Value>,
    fields: Option<Vec<String>>,
    data: Option<Vec<Vec<Value>>>,
    code: Option<Value>,
}

fn cell(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), |text| text.trim().to_owned())
}

impl Answer {
    /// False if it is not from JPL.
    pub fn read(self, all: &mut Import) -> Result<bool, Error> {
        let sheet = match self {
            Self { result: Some(text), .. } => return horizons::read(&text, all).map(|()| true),
            Self { fields: Some(fields), data, .. } => {
                let row = |(line, values): (usize, &Vec<Value>)| Row {
                    line,
                    cells: values.iter().map(cell).collect(),
                };
                Sheet::new(fields, (1..).zip(data.iter().flatten()).map(row).collect())
            }
            Self { orbit: Some(orbit), object, phys_par, .. } => {
                let mut pairs =
                    vec![("fullname".to_owned(), cell(&object.unwrap_or_default()["fullname"]))];
                pairs.extend(["epoch", "equinox"].map(|key| (key.to_owned(), cell(&orbit[key]))));
                for list in [&orbit["elements"], &phys_par.unwrap_or_default()] {
                    pairs.extend(
                        list.as_array()
                            .into_iter()
                            .flatten()
                            .map(|entry| (cell(&entry["name"]), cell(&entry["value"]))),
                    );
                }
                let (headings, cells) = pairs.into_iter().unzip();
                Sheet::new(headings, vec![Row { line: 1, cells }])
            }
            Self { object: Some(_), .. } | Self { code: Some(_), .. } => {
                return Err(refusal(
                    "is an answer from JPL that holds no orbit. Ask for one object",
                ));
            }
            _ => return Ok(false),
        };
        read_table(&sheet, all).map(|()| true)
    }
}

/// The headings of the longitude of the ascending node.
const NODE: [&str; 2] = ["om", "node"];
/// The headings of the argument of perihelion.
const ARGUMENT: [&str; 2] = ["w", "peri"];

pub fn is_table(sheet: &Sheet) -> bool {
    let has = |keys: &[&str]| sheet.column(keys).is_some();
    has(&["e"]) && has(&["i"]) && (has(&NODE) || has(&["a", "q"]))
}

pub fn read_table(sheet: &Sheet, all: &mut Import) -> Result<(), Error> {
    all.source = "JPL Small-Body Database".into();
    for row in &sheet.rows {
        all.try_line(row.line, |all| {
            let (definition, epoch) = body(sheet, row)?;
            all.add(definition, epoch)
        });
    }
    Ok(())
}

fn body(sheet: &Sheet, row: &Row) -> Result<(BodyDefinition, f64), Error> {
    let (number, optional) = (|keys| sheet.number(row, keys), |keys| sheet.optional(row, keys));
    if let Some(equinox) =
        sheet.text(row, &["equinox"]).filter(|equinox| !key(equinox).starts_with("j2000"))
    {
        return Err(at_line(row.line, format!("the equinox {} is not J2000", quoted(equinox))));
    }
    let date =
        |jd, calendar| optional(jd)?.map_or_else(|| sheet.date(row, calendar), |jd| Ok(Some(jd)));
    let epoch = match optional(&["epochmjd"])? {
        Some(mjd) if sheet.text(row, &["epoch"]).is_none() => Some(mjd + MJD_ZERO),
        _ => date(&["epoch"], &["epochcal"])?,
    };
    let e = number(&["e"])?;
    let angles = [number(&["i"])?, number(&NODE)?, number(&ARGUMENT)?];
    let [a, q] = [optional(&["a"])?, optional(&["q"])?];
    let q_au =
        q.or(a.map(|a| a * (1.0 - e))).ok_or_else(|| at_line(row.line, "needs `a` or `q`"))?;
    // Rounded elements place a near-parabolic orbit far better by its date of perihelion.
    let (epoch, phase) = match (epoch, optional(&["ma", "m"])?, date(&["tp"], &["tpcal"])?) {
        (_, _, Some(perihelion)) if q.is_some() || epoch.is_none() => {
            (epoch.unwrap_or(perihelion), Phase::Periapsis(perihelion))
        }
        (Some(epoch), Some(degrees), _) => (epoch, Phase::MeanAnomaly(degrees)),
        (Some(epoch), None, Some(perihelion)) => (epoch, Phase::Periapsis(perihelion)),
        _ => {
            return Err(at_line(
                row.line,
                "needs `epoch` with `ma`, or `tp`, to say where the body is",
            ));
        }
    };
    let name = sheet.text(row, &["fullname", "name", "pdes", "spkid"]).unwrap_or("");
    let mut definition = BodyDefinition::about_the_sun(name, [q_au, e], angles, epoch, phase);
    if let (Ok(Some(gm)), Ok(Some(diameter))) = (optional(&["gm"]), optional(&["diameter"])) {
        (definition.gm_km3_s2, definition.radius_km) = (Some(gm), Some(0.5 * diameter));
    }
    Ok((definition, epoch))
}
