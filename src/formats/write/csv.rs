//! CSV in which users' words stay words, and the porkchop plot in that form.

use crate::astro::time::Date;
use crate::study::porkchop::Porkchop;

pub enum Cell {
    Text(String),
    Number(Option<f64>),
}

impl Cell {
    pub fn date(jd: f64) -> Self {
        Self::Text(Date::from_jd_tdb(jd).map_or(String::new(), |date| date.to_string()))
    }

    fn written(self) -> String {
        match self {
            // A spreadsheet would run what begins like this as a formula.
            Self::Text(text)
                if text.trim_start().starts_with(['=', '+', '-', '@'])
                    || text.starts_with(['\t', '\r']) =>
            {
                format!("'{text}")
            }
            Self::Text(text) => text,
            Self::Number(value) => value
                .filter(|value| value.is_finite())
                .map_or(String::new(), |value| crate::error::brief(value + 0.0)),
        }
    }
}

pub fn write(headings: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> String {
    let headings = headings.iter().map(|heading| Cell::Text(heading.to_string())).collect();
    let mut text = String::new();
    for row in std::iter::once(headings).chain(rows) {
        // Spreadsheets in much of Europe split at a semicolon, so that needs quotes too.
        let quoted = |cell: String| match cell.contains([',', ';', '"', '\t', '\n', '\r']) {
            true => format!("\"{}\"", cell.replace('"', "\"\"")),
            false => cell,
        };
        text += &row.into_iter().map(Cell::written).map(quoted).collect::<Vec<_>>().join(",");
        text.push('\n');
    }
    text
}

impl Porkchop {
    /// One line for each cell, with a column for each of its tables.
    pub fn to_csv(&self) -> String {
        let types = self
            .arc_type
            .iter()
            .map(|row| row.iter().map(|kind| kind.map(f64::from)).collect())
            .collect();
        let all = [
            ("c3_km2_s2", &self.c3_km2_s2),
            ("arrival_vinf_km_s", &self.arrival_vinf_km_s),
            ("declination_deg", &self.declination_deg),
            ("arc_type", &types),
            ("final_mass_kg", &self.final_mass_kg),
        ];
        let (names, tables): (Vec<_>, Vec<_>) =
            all.into_iter().filter(|(_, table)| !table.is_empty()).unzip();
        let tables = &tables;
        let rows = self.depart_jd_tdb.iter().enumerate().flat_map(|(across, &jd)| {
            self.flight_days.iter().enumerate().map(move |(up, &days)| {
                let values = [Some(jd), Some(days)]
                    .into_iter()
                    .chain(tables.iter().map(|table| *table.get(across)?.get(up)?));
                std::iter::once(Cell::date(jd)).chain(values.map(Cell::Number)).collect()
            })
        });
        write(&[&["depart", "depart_jd_tdb", "flight_days"], &names[..]].concat(), rows)
    }
}
