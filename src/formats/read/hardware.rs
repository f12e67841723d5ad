//! Tables of thrusters and of launchers: measured points, or one row of coefficients for each.

use nalgebra::{DMatrix, DVector};

use super::sheet::{Row, Sheet};
use super::{Import, ImportedHardware, at_line, plain_name, refusal};
use crate::astro::dual::polynomial;
use crate::error::{Error, positive, quoted};
use crate::mission::{LauncherFile, ThrusterFile, check_launcher, check_thruster};
use crate::order::sort_by_number;
use crate::spacecraft::G0_KM_S2;

/// What a heading may begin with, and each unit that may end it with its size in our own.
type Quantity = (&'static [&'static str], &'static [(&'static str, f64)]);

/// In kW.
const POWER: Quantity = (&["power", "inputpower", "p"], &[("kw", 1.0), ("w", 1e-3)]);
/// In mN.
const THRUST: Quantity = (&["thrust"], &[("mn", 1.0), ("n", 1e3)]);
/// In seconds.
const ISP: Quantity = (&["isp", "specificimpulse"], &[("s", 1.0), ("sec", 1.0), ("", 1.0)]);
/// In mg/s.
const FLOW: Quantity = (
    &["flow", "massflow", "flowrate", "massflowrate", "mdot"],
    &[("mgs", 1.0), ("gs", 1e3), ("kgs", 1e6)],
);
/// In km^2/s^2.
const C3: Quantity = (&["c3"], &[("km2s2", 1.0), ("", 1.0)]);
/// In kg.
const MASS: Quantity =
    (&["mass", "payload", "payloadmass", "launchmass"], &[("kg", 1.0), ("t", 1e3)]);
/// The headings of a column of names.
const NAMES: [&str; 5] = ["id", "name", "thruster", "launcher", "vehicle"];

/// A fit takes no more terms once its relative error is below this at every point. Less takes more
/// terms, and begins to follow the noise of the measurements.
const FIT_TOLERANCE: f64 = 0.005;
/// More terms follow the points more closely, and may swing between them.
const MOST_TERMS: usize = 5;
/// A launcher's polynomial becomes a table of this many steps. More are more exact, and make the
/// mission file longer.
const STEPS: u32 = 200;

fn has(sheet: &Sheet, (starts, _): Quantity) -> bool {
    sheet.keys.iter().any(|key| starts.iter().any(|start| key.starts_with(start)))
}

fn measure(sheet: &Sheet, row: &Row, (starts, units): Quantity) -> Result<f64, Error> {
    let mut keys = starts
        .iter()
        .flat_map(|start| units.iter().map(move |(unit, size)| (format!("{start}{unit}"), size)));
    let (key, size) = keys.find(|(key, _)| sheet.column(&[key]).is_some()).ok_or_else(|| {
        let known: Vec<String> =
            units.iter().map(|(unit, _)| format!("`{}_{unit}`", starts[0])).collect();
        refusal(format!(
            "needs a column of {} with its unit in the heading: {}",
            starts[0],
            known.join(" or ")
        ))
    })?;
    Ok(size * sheet.number(row, &[&key])?)
}

/// The numbers under headings such as `t0_mN` and `t1_mN_per_kW`.
fn coefficients(sheet: &Sheet, row: &Row, letter: char, unit: &str) -> Result<Vec<f64>, Error> {
    let heading = |power: usize| {
        sheet.keys.iter().find(|key| key.starts_with(&format!("{letter}{power}{unit}")))
    };
    (0..).map_while(heading).map(|key| Ok(sheet.optional(row, &[key])?.unwrap_or(0.0))).collect()
}

/// Reads each row as a point, and hands over those of each name. A row with no name belongs to the
/// one above.
fn each_curve<const N: usize>(
    sheet: &Sheet,
    all: &mut Import,
    point: impl Fn(&Row) -> Result<[f64; N], Error>,
    add: impl Fn(&mut Import, Option<&str>, Vec<[f64; N]>) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut curves, mut name) = (std::collections::BTreeMap::new(), None);
    for row in &sheet.rows {
        name = sheet.text(row, &NAMES).map(plain_name).or(name);
        match point(row) {
            Ok(point) => {
                let key = name.as_deref().map(str::to_lowercase);
                curves.entry(key).or_insert((row.line, name.clone(), Vec::new())).2.push(point);
            }
            Err(error) if error.message.starts_with("has nothing") => all.skipped.push(error),
            Err(error) => return Err(error),
        }
    }
    let mut curves: Vec<_> = curves.into_values().collect();
    curves.sort_by_key(|(line, ..)| *line);
    for (line, name, mut points) in curves {
        sort_by_number(&mut points, |point| point[0]);
        points.dedup();
        all.try_line(line, |all| add(all, name.as_deref(), points));
    }
    Ok(())
}

fn entry(name: &str, definition: impl serde::Serialize) -> ImportedHardware {
    ImportedHardware {
        name: plain_name(name),
        definition: serde_json::to_value(definition).unwrap_or_default(),
    }
}

pub fn is_thrusters(sheet: &Sheet) -> bool {
    has(sheet, THRUST) && (has(sheet, ISP) || has(sheet, FLOW))
        || sheet.column(&["pminkw"]).is_some()
}

pub fn read_thrusters(sheet: &Sheet, all: &mut Import) -> Result<(), Error> {
    all.source = "table of thrusters".into();
    let add = |all: &mut Import, name: Option<&str>, file: ThrusterFile| {
        check_thruster(&file).map(|()| all.thrusters.push(entry(name.unwrap_or("Thruster"), file)))
    };
    if sheet.column(&["pminkw"]).is_some() {
        for row in &sheet.rows {
            all.try_line(row.line, |all| {
                let power_kw = [sheet.number(row, &["pminkw"])?, sheet.number(row, &["pmaxkw"])?];
                let (thrust_mn, flow_mg_s) =
                    (coefficients(sheet, row, 't', "mn")?, coefficients(sheet, row, 'f', "mgs")?);
                add(all, sheet.text(row, &NAMES), ThrusterFile { power_kw, thrust_mn, flow_mg_s })
            });
        }
        return Ok(());
    }
    let point = |row: &Row| {
        let read = |quantity: Quantity| {
            positive(quantity.0[0], measure(sheet, row, quantity)?)
                .map_err(|error| at_line(row.line, error.to_string()))
        };
        let (power, thrust) = (read(POWER)?, read(THRUST)?);
        Ok([
            power,
            thrust,
            if has(sheet, ISP) { thrust / (read(ISP)? * G0_KM_S2) } else { read(FLOW)? },
        ])
    };
    each_curve(sheet, all, point, |all, name, points| {
        let [(thrust_mn, one), (flow_mg_s, other)] = [1, 2].map(|column| fit(&points, column));
        if one.max(other) > FIT_TOLERANCE {
            let name = quoted(name.unwrap_or("Thruster"));
            all.warnings.push(format!(
                "The curves of {name} miss its points by up to {:.1}%.",
                100.0 * one.max(other)
            ));
        }
        add(
            all,
            name,
            ThrusterFile {
                power_kw: [points[0][0], points[points.len() - 1][0]],
                thrust_mn,
                flow_mg_s,
            },
        )
    })
}

/// The polynomial of fewest terms that is close in least squares, and its worst relative miss.
/// Where none is close, more than three terms would only follow the scatter.
fn fit(points: &[[f64; 3]], column: usize) -> (Vec<f64>, f64) {
    let (top, distinct) =
        (points[points.len() - 1][0], points.chunk_by(|a, b| a[0] == b[0]).count());
    let of = |terms: usize| {
        let basis = DMatrix::from_fn(points.len(), terms, |k, power| {
            (points[k][0] / top).powi(power as i32) / points[k][column]
        });
        let sums = basis.tr_mul(&DVector::from_element(points.len(), 1.0));
        let scaled =
            basis.tr_mul(&basis).cholesky().map_or(sums.clone(), |factors| factors.solve(&sums));
        let curve: Vec<f64> =
            (0..).zip(&scaled).map(|(power, value)| value / top.powi(power)).collect();
        let miss = points
            .iter()
            .map(|point| (polynomial(&curve, point[0]) / point[column] - 1.0).abs())
            .fold(0.0, f64::max);
        (curve, miss)
    };
    // A curve with as many terms as points is close to them all, and may be anywhere between.
    let most = MOST_TERMS.min(distinct - 1).max(distinct.min(3));
    (1..=most).map(of).find(|(_, miss)| *miss <= FIT_TOLERANCE).unwrap_or_else(|| of(most.min(3)))
}

pub fn is_launchers(sheet: &Sheet) -> bool {
    has(sheet, C3) && (has(sheet, MASS) || has(sheet, (&["a0kg"], &[])))
}

pub fn read_launchers(sheet: &Sheet, all: &mut Import) -> Result<(), Error> {
    all.source = "table of launchers".into();
    let add = |all: &mut Import, name: Option<&str>, points: Vec<[f64; 2]>| {
        let (c3_km2_s2, mass_kg) = escaping(&points).map(|[c3, kg]| (c3, kg)).unzip();
        let file = LauncherFile { c3_km2_s2, mass_kg };
        check_launcher(&file).map(|()| all.launchers.push(entry(name.unwrap_or("Launcher"), file)))
    };
    if sheet.column(&["c3minkm2s2"]).is_none() {
        return each_curve(
            sheet,
            all,
            |row| Ok([measure(sheet, row, C3)?, measure(sheet, row, MASS)?]),
            add,
        );
    }
    for row in &sheet.rows {
        all.try_line(row.line, |all| {
            let (low, high) =
                (sheet.number(row, &["c3minkm2s2"])?, sheet.number(row, &["c3maxkm2s2"])?);
            let curve = coefficients(sheet, row, 'a', "kg")?;
            let c3s = (0..=if high > low { STEPS } else { 0 })
                .map(|step| low + (high - low) * f64::from(step) / f64::from(STEPS));
            add(all, sheet.text(row, &NAMES), c3s.map(|c3| [c3, polynomial(&curve, c3)]).collect())
        });
    }
    Ok(())
}

/// The part of a curve that escapes and lifts something.
fn escaping(points: &[[f64; 2]]) -> impl Iterator<Item = [f64; 2]> {
    let crossing =
        points.windows(2).find(|pair| pair[0][0] < 0.0 && pair[1][0] > 0.0).map(|pair| {
            let [[low, heavy], [high, light]] = [pair[0], pair[1]];
            [0.0, heavy + (light - heavy) * low / (low - high)]
        });
    crossing.into_iter().chain(points.iter().copied().filter(|[c3, kg]| *c3 >= 0.0 && *kg != 0.0))
}
