//! The spacecraft of a mission in numbers, with every field checked.

use super::hardware_file::{
    LauncherFile, PowerFile, PowerKind, PropulsionFile, PropulsionKind, Running, SpacecraftFile,
    ThrusterFile,
};
use super::limits;
use crate::astro::dual::polynomial;
use crate::error::{Error, positive, unknown, within};
use crate::input::{NameOr, Quantity};
use crate::spacecraft::tables::{ARRAYS, LAUNCHER_FITS, LAUNCHER_TABLES, THRUSTERS};
use crate::spacecraft::{Array, Cluster, Curve, Launcher, Power, Propulsion, Spacecraft, Span};

/// Typical of gridded ion and Hall thrusters with their power electronics, and of a real sail.
const ENGINE_EFFICIENCY: f64 = 0.65;
const SAIL_EFFICIENCY: f64 = 0.9;
/// Plutonium-238 has a half-life of 87.7 years.
const PLUTONIUM_DECAY: f64 = 0.007_87;
const MAX_COEFFICIENTS: usize = 12;
const MAX_POINTS: usize = 1000;

/// Errors name fields within the spacecraft.
pub fn read(file: &SpacecraftFile) -> Result<Spacecraft, Error> {
    let launcher = file.launcher.as_ref().map(launcher).transpose()?;
    let mass_kg = match (&file.mass_kg, &launcher) {
        (None, None) => return Err(Error::new("mass_kg", "is missing. Give it, or a `launcher`")),
        (mass, _) => {
            let most =
                launcher.as_ref().map(|launcher| launcher.capacity_kg(launcher.c3_km2_s2[0]));
            let any = Quantity::free();
            size(
                "mass_kg",
                Some(mass.as_ref().unwrap_or(&any)),
                limits::MASS_KG,
                most.map(|kg| 0.8 * kg),
            )?
        }
    };
    let engine = &file.propulsion;
    let (propulsion, isp_s, duty_cycle, efficiency) =
        propulsion(engine).map_err(|error| error.inside("propulsion"))?;
    let (power, power_kw) = match (&file.power, engine.kind == PropulsionKind::Electric) {
        (Some(source), true) => power(source)
            .map(|(power, kw)| (Some(power), kw))
            .map_err(|error| error.inside("power"))?,
        (None, false) => (None, Span::fixed(0.0)),
        (None, true) => {
            return Err(Error::new("power", "is missing: an `electric` engine needs it"));
        }
        (Some(_), false) => return Err(Error::new("power", "feeds only an `electric` engine")),
    };
    const PLANT: &str = "power_plant_kg_per_kw";
    if file.power_plant_kg_per_kw.is_some()
        && matches!(propulsion, Propulsion::Impulsive | Propulsion::Sail { .. })
    {
        return Err(Error::new(PLANT, "needs an electric engine"));
    }
    let plant_kg_per_kw = file
        .power_plant_kg_per_kw
        .map(|kg| within(PLANT, kg, limits::PLANT_KG_PER_KW))
        .transpose()?;
    Ok(Spacecraft {
        mass_kg,
        launcher,
        propulsion,
        isp_s,
        duty_cycle,
        efficiency,
        power,
        power_kw,
        plant_kg_per_kw,
    })
}

/// The drive, its Isp, its duty cycle and its efficiency.
fn propulsion(file: &PropulsionFile) -> Result<(Propulsion, Span, f64, f64), Error> {
    let allowed: &[&str] = match file.kind {
        PropulsionKind::Constant => &["thrust_n", "isp_s", "efficiency", "duty_cycle"],
        PropulsionKind::Electric if file.thruster.is_none() && file.isp_s.is_some() => {
            &["isp_s", "efficiency", "duty_cycle"]
        }
        PropulsionKind::Electric => {
            &["thruster", "count", "duty_cycle", "min_power_kw", "running", "sharpness_per_kw"]
        }
        PropulsionKind::Impulsive => &["isp_s"],
        PropulsionKind::Sail => &["area_m2", "efficiency"],
        PropulsionKind::VariableIsp => &["jet_power_kw", "efficiency"],
    };
    let given = [
        ("thrust_n", file.thrust_n.is_some()),
        ("isp_s", file.isp_s.is_some()),
        ("jet_power_kw", file.jet_power_kw.is_some()),
        ("efficiency", file.efficiency.is_some()),
        ("thruster", file.thruster.is_some()),
        ("count", file.count.is_some()),
        ("duty_cycle", file.duty_cycle.is_some()),
        ("min_power_kw", file.min_power_kw.is_some()),
        ("running", file.running.is_some()),
        ("sharpness_per_kw", file.sharpness_per_kw.is_some()),
        ("area_m2", file.area_m2.is_some()),
    ];
    if let Some((key, _)) = given.iter().find(|(key, is_given)| *is_given && !allowed.contains(key))
    {
        return Err(Error::new(*key, "does not belong to this type of propulsion"));
    }
    let usual = if file.kind == PropulsionKind::Sail { SAIL_EFFICIENCY } else { ENGINE_EFFICIENCY };
    let efficiency = within("efficiency", file.efficiency.unwrap_or(usual), limits::SHARE)?;
    let propulsion = match file.kind {
        PropulsionKind::Constant => {
            Propulsion::Constant { thrust_n: number("thrust_n", file.thrust_n, limits::THRUST_N)? }
        }
        PropulsionKind::Electric if allowed.contains(&"isp_s") => Propulsion::Powered,
        PropulsionKind::Electric => Propulsion::Thrusters(cluster(file)?),
        PropulsionKind::Impulsive => Propulsion::Impulsive,
        PropulsionKind::Sail => Propulsion::Sail {
            area_m2: efficiency * number("area_m2", file.area_m2, limits::AREA_M2)?,
        },
        PropulsionKind::VariableIsp => Propulsion::VariableIsp {
            jet_power_kw: number("jet_power_kw", file.jet_power_kw, limits::POWER_KW)?,
        },
    };
    let isp_s = if allowed.contains(&"isp_s") {
        size("isp_s", file.isp_s.as_ref(), limits::ISP_S, Some(3000.0))?
    } else {
        Span::fixed(3000.0)
    };
    Ok((
        propulsion,
        isp_s,
        within("duty_cycle", file.duty_cycle.unwrap_or(1.0), limits::SHARE)?,
        efficiency,
    ))
}

pub fn check_thruster(file: &ThrusterFile) -> Result<(), Error> {
    cluster(&PropulsionFile {
        thruster: Some(NameOr::Own(file.clone())),
        ..PropulsionFile::default()
    })
    .map(drop)
}

pub fn check_launcher(file: &LauncherFile) -> Result<(), Error> {
    launcher(&NameOr::Own(file.clone())).map(drop)
}

fn cluster(file: &PropulsionFile) -> Result<Cluster, Error> {
    let ThrusterFile { mut power_kw, thrust_mn, flow_mg_s } = match &file.thruster {
        None => return Err(Error::new("thruster", "is missing. Give it, or an `isp_s`")),
        Some(NameOr::Name(name)) => {
            let (_, power_kw, thrust, flow) = *find("thruster", name, THRUSTERS, |row| row.0)?;
            ThrusterFile { power_kw, thrust_mn: thrust.into(), flow_mg_s: flow.into() }
        }
        Some(NameOr::Own(own)) => own.clone(),
    };
    within("thruster.power_kw[0]", power_kw[0], limits::POWER_KW)?;
    within("thruster.power_kw[1]", power_kw[1], [power_kw[0], limits::POWER_KW[1]])?;
    if let Some(least) = file.min_power_kw {
        power_kw[0] = within("min_power_kw", least, [limits::POWER_KW[0], power_kw[1]])?;
    }
    for (field, curve) in [("thruster.thrust_mn", &thrust_mn), ("thruster.flow_mg_s", &flow_mg_s)] {
        let at = |step: u8| {
            polynomial(curve, power_kw[0] + (power_kw[1] - power_kw[0]) * f64::from(step) / 64.0)
        };
        if curve.len() > MAX_COEFFICIENTS || !(0..=64).all(|step| (1e-9..1e12).contains(&at(step)))
        {
            let field = if file.min_power_kw.is_some() { "min_power_kw" } else { field };
            return Err(Error::new(
                field,
                format!(
                    "must give a curve of at most {MAX_COEFFICIENTS} terms that stays above zero over the range of power"
                ),
            ));
        }
    }
    Ok(Cluster {
        count: file.count.map_or(Ok(1), |count| count.within("count", limits::THRUSTERS))?,
        runs_most: file.running == Some(Running::Most),
        sharpness: file
            .sharpness_per_kw
            .map(|k| number("sharpness_per_kw", Some(k), [1e-9, 1e9]))
            .transpose()?,
        power_kw,
        thrust_mn,
        flow_mg_s,
    })
}

fn power(file: &PowerFile) -> Result<(Power, Span), Error> {
    let is_solar = file.kind == PowerKind::Solar;
    let [(key, kw), (other, foreign)] = if is_solar {
        [("kw_at_1au", &file.kw_at_1au), ("kw", &file.kw)]
    } else {
        [("kw", &file.kw), ("kw_at_1au", &file.kw_at_1au)]
    };
    if foreign.is_some() || (!is_solar && file.array.is_some()) {
        let field = if foreign.is_some() { other } else { "array" };
        return Err(Error::new(field, "does not belong to this type of power"));
    }
    let gammas = match &file.array {
        None => ARRAYS[0].1,
        Some(NameOr::Name(name)) => find("array", name, ARRAYS, |row| row.0)?.1,
        Some(NameOr::Own(own)) => own.gammas,
    };
    let unusable =
        || Error::new("array.gammas", "must give a power that is positive and falling at 1 au");
    let usual_decay = if file.kind == PowerKind::Radioisotope { PLUTONIUM_DECAY } else { 0.0 };
    let power = Power {
        array: is_solar.then(|| Array::new(gammas).ok_or_else(unusable)).transpose()?,
        bus_kw: within("bus_kw", file.bus_kw.unwrap_or(0.0), [0.0, limits::POWER_KW[1]])?,
        margin: within("margin", file.margin.unwrap_or(0.0), limits::LOSS)?,
        decay_per_year: within(
            "decay_per_year",
            file.decay_per_year.unwrap_or(usual_decay),
            limits::LOSS,
        )?,
    };
    Ok((power, size(key, kw.as_ref(), limits::POWER_KW, Some(10.0))?))
}

fn launcher(file: &NameOr<LauncherFile>) -> Result<Launcher, Error> {
    let table = |rows: Vec<[f64; 2]>| {
        let lowest = if rows.len() == 1 { 0.0 } else { rows[0][0] };
        Launcher { c3_km2_s2: [lowest, rows[rows.len() - 1][0]], curve: Curve::Table(rows) }
    };
    let LauncherFile { c3_km2_s2, mass_kg } = match file {
        NameOr::Name(name) => {
            let fits = LAUNCHER_FITS.iter().map(|&(id, c3_km2_s2, fit)| {
                (id, Launcher { c3_km2_s2, curve: Curve::Polynomial(fit.into()) })
            });
            let all: Vec<_> = fits
                .chain(LAUNCHER_TABLES.iter().map(|&(id, rows)| (id, table(rows.into()))))
                .collect();
            return Ok(find("launcher", name, &all, |row| row.0)?.1.clone());
        }
        NameOr::Own(own) => own,
    };
    let is_ordered =
        c3_km2_s2.is_sorted_by(|a, b| a < b) && c3_km2_s2.iter().all(|c3| (0.0..=1e6).contains(c3));
    if !(1..=MAX_POINTS).contains(&c3_km2_s2.len()) || !is_ordered {
        return Err(Error::new(
            "launcher.c3_km2_s2",
            format!("must be 1 to {MAX_POINTS} rising numbers, from 0 up"),
        ));
    }
    if mass_kg.len() != c3_km2_s2.len() {
        return Err(Error::new("launcher.mass_kg", "must have one mass for each C3"));
    }
    let row = |(c3, kg): (&f64, &f64)| Ok([*c3, within("launcher.mass_kg", *kg, limits::MASS_KG)?]);
    c3_km2_s2.iter().zip(mass_kg).map(row).collect::<Result<_, _>>().map(table)
}

fn find<'a, T>(
    noun: &str,
    name: &str,
    rows: &'a [T],
    id: fn(&T) -> &'static str,
) -> Result<&'a T, Error> {
    let unknown =
        || Error::new(noun, unknown(noun, name, &rows.iter().map(id).collect::<Vec<_>>()));
    rows.iter().find(|row| id(row).eq_ignore_ascii_case(name.trim())).ok_or_else(unknown)
}

fn number(field: &str, value: Option<f64>, range: [f64; 2]) -> Result<f64, Error> {
    let value = value.ok_or_else(|| Error::new(field, "is missing"))?;
    within(field, positive(field, value)?, range)
}

/// A positive quantity. With no guess of its own it starts between its bounds, or at `usual`.
fn size(
    field: &str,
    quantity: Option<&Quantity<f64>>,
    range: [f64; 2],
    usual: Option<f64>,
) -> Result<Span, Error> {
    let quantity = match quantity {
        Some(free @ Quantity::Free(_)) => free,
        Some(Quantity::Fixed(value)) => return number(field, Some(*value), range).map(Span::fixed),
        None => return Err(Error::new(field, "is missing")),
    };
    let ([min, max], guess) = quantity.bounds(field, range)?;
    let between = match (min > range[0], max < range[1]) {
        (true, true) => (min * max).sqrt(),
        (false, true) => usual.unwrap_or(0.8 * max),
        (true, false) => usual.unwrap_or(1.5 * min),
        (false, false) => usual.unwrap_or(1000.0),
    };
    Ok(Span { min, max, guess: guess.unwrap_or(between.clamp(min, max)) })
}
