//! States in a file's own centre and axes, and plain tables of them such as we export.

use super::sheet::{Sheet, key};
use super::{Import, at_line, refusal};
use crate::astro::State;
use crate::astro::frames::{ecliptic_to_icrf, icrf_to_ecliptic};
use crate::bodies::{BodyDefinition, Centre, Row, SUN, row, state_of};
use crate::error::{Error, quoted};

/// The keys of the columns of the position and the velocity.
const COMPONENTS: [&str; 6] = ["xkm", "ykm", "zkm", "vxkms", "vykms", "vzkms"];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Axes {
    Ecliptic,
    Equatorial,
}

impl Axes {
    /// Like SPICE, it takes EME2000 for the ICRF. They are 0.02 arcseconds apart.
    pub fn named(name: &str) -> Result<Self, String> {
        match key(name).as_str() {
            "icrf" | "icrf2" | "icrf3" | "gcrf" | "eme2000" | "j2000" | "icrfj20000" => {
                Ok(Self::Equatorial)
            }
            "ecliptic" | "eclipj2000" | "eclipticj2000" | "eclipticofj20000" => Ok(Self::Ecliptic),
            _ => Err(format!(
                "the frame {} cannot be used. Ask for the ICRF, EME2000 or the ecliptic of J2000",
                quoted(name)
            )),
        }
    }

    /// Into the axes that missions have about this centre.
    pub fn to_mission_axes(self, centre: &Centre, own: &Row) -> Row {
        let State { r, v } = state_of(own);
        let [r, v] = [r, v].map(|vector| match (self, *centre == SUN) {
            (Self::Equatorial, true) => icrf_to_ecliptic(&vector),
            (Self::Ecliptic, false) => ecliptic_to_icrf(&vector),
            _ => vector,
        });
        row(own[0], State::new(r, v))
    }
}

pub fn centre(name: &str) -> Result<Centre, String> {
    let key = key(name);
    if key.contains("bary") || ["ssb", "emb", "0"].contains(&key.as_str()) {
        return Err(format!(
            "the centre {} is a barycentre, not a body. Ask for the table about the centre of the Sun or of a planet",
            quoted(name)
        ));
    }
    Centre::named(name)
}

impl Import {
    /// The rows are already in our axes. A table that runs backward in time is turned round.
    pub(super) fn add_table(
        &mut self,
        name: &str,
        centre: &Centre,
        mut rows: Vec<Row>,
    ) -> Result<(), Error> {
        if rows.is_sorted_by(|a, b| a[0] > b[0]) {
            rows.reverse();
        }
        rows.dedup();
        let jd = rows.first().ok_or_else(|| refusal("has a header, but no states"))?[0];
        self.add(BodyDefinition::tabulated(name, centre, rows), jd)
    }
}

pub fn is_table(sheet: &Sheet) -> bool {
    COMPONENTS.iter().all(|key| sheet.column(&[key]).is_some())
}

pub fn read_table(sheet: &Sheet, all: &mut Import) -> Result<(), Error> {
    all.source = "table of states".into();
    let (mut rows, mut about) = (Vec::new(), None);
    for given in &sheet.rows {
        let fault = |message: String| at_line(given.line, message);
        let said = |keys: &[&str], what: &str| {
            sheet.text(given, keys).ok_or_else(|| fault(format!("does not say {what}")))
        };
        let centre = centre(said(
            &["centralbody", "center", "centre"],
            "its centre. Add a column `central_body`",
        )?)
        .map_err(fault)?;
        let axes = Axes::named(said(
            &["frame"],
            "its axes. Add a column `frame`, of `ecliptic` or `icrf`",
        )?)
        .map_err(fault)?;
        if *about.get_or_insert(centre) != centre {
            return Err(fault("has another centre than the lines before".into()));
        }
        let jd = match sheet.optional(given, &["jdtdb"])? {
            Some(jd) => Some(jd),
            None => sheet.date(given, &["datetdb", "date"])?,
        };
        let mut own = [jd.ok_or_else(|| fault("needs a `jd_tdb` or a `date`".into()))?; 7];
        for (value, key) in own[1..].iter_mut().zip(COMPONENTS) {
            *value = sheet.number(given, &[key])?;
        }
        rows.push(axes.to_mission_axes(&centre, &own));
    }
    let name = sheet.rows.first().and_then(|first| sheet.text(first, &["name"]));
    all.add_table(name.unwrap_or("Imported trajectory"), &about.unwrap_or(SUN), rows)
}
