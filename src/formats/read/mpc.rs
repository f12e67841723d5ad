//! The Minor Planet Center's one-line orbits: MPCORB for asteroids, and CometEls for comets.
//!
//! Both have fixed columns. They are read by words all the same, from the first date on, because a
//! line that is pasted or mailed loses its spacing. Their dates are in TT, within 2 ms of TDB.

use super::{Import, at_line, lines};
use crate::astro::time::Date;
use crate::bodies::{BodyDefinition, Phase};

/// False if no line is of either form. Text above the first that is, is a header.
pub fn read(text: &str, all: &mut Import) -> bool {
    for (number, line) in lines(text) {
        let line = line.trim().trim_matches('"');
        let found = asteroid(line)
            .map(|body| ("MPCORB", body))
            .or_else(|| Some(("CometEls", comet(line)?)));
        match found {
            Some((source, (definition, epoch))) => {
                all.source = format!("Minor Planet Center {source}");
                all.try_line(number, |all| all.add(definition, epoch));
            }
            None if all.source.is_empty() => {}
            None => all.skipped.push(at_line(number, "is not a whole orbit")),
        }
    }
    !all.source.is_empty()
}

fn numbers<const N: usize>(words: &[&str]) -> Option<[f64; N]> {
    let read = |word: &&str| crate::number::read(&word.replace(',', "."), None).ok();
    words.get(..N)?.iter().map(read).collect::<Option<Vec<_>>>()?.try_into().ok()
}

fn midnight(year: f64, month: f64, day: f64) -> Option<f64> {
    format!("{year:04}-{month:02}-{day:02}").parse().ok().map(Date::jd_tdb)
}

/// `K205V` is 2020-05-31: letters count on from 9.
fn packed_date(word: &str) -> Option<f64> {
    let digits: Vec<f64> =
        word.chars().map(|letter| letter.to_digit(36).map(f64::from)).collect::<Option<_>>()?;
    match digits[..] {
        [century @ 17.0..=22.0, tens @ ..10.0, ones @ ..10.0, month, day] => {
            midnight(100.0 * century + 10.0 * tens + ones, month, day)
        }
        _ => None,
    }
}

fn asteroid(line: &str) -> Option<(BodyDefinition, f64)> {
    let words: Vec<&str> = line.split_whitespace().collect();
    let (at, epoch) = (1..=3).find_map(|at| Some((at, packed_date(words.get(at)?)?)))?;
    let [anomaly, argument, node, inclination, e, _, a] = numbers(&words[at + 1..])?;
    // A line that ends here may have been cut in the middle of a number.
    let rest =
        Some(&words[at + 8..]).filter(|rest| !rest.is_empty() || words[at + 7].len() >= 9)?;
    // The name stands between four hexadecimal flags and the date of the last observation.
    let rest = rest
        .strip_suffix(&rest[rest.len().saturating_sub(1)..])
        .filter(|_| rest.last().is_some_and(|word| word.len() == 8 && word.parse::<u32>().is_ok()))
        .unwrap_or(rest);
    let is_flags = |word: &&str| word.len() == 4 && u16::from_str_radix(word, 16).is_ok();
    let flags = rest.iter().enumerate().skip(5).find(|(_, word)| is_flags(word));
    let name = flags.map(|(at, _)| rest[at + 1..].join(" ")).filter(|name| !name.is_empty());
    let angles = [inclination, node, argument];
    let name = name.as_deref().unwrap_or(words[0]);
    Some((
        BodyDefinition::about_the_sun(
            name,
            [a * (1.0 - e), e],
            angles,
            epoch,
            Phase::MeanAnomaly(anomaly),
        ),
        epoch,
    ))
}

fn comet(line: &str) -> Option<(BodyDefinition, f64)> {
    let words: Vec<&str> = line.split_whitespace().collect();
    let at = (1..=2).find(|at| {
        words.get(*at).is_some_and(|word| word.len() == 4 && word.parse::<u16>().is_ok())
    })?;
    let [year, month, day, q, e, argument, node, inclination] = numbers(&words[at..])?;
    let perihelion = midnight(year, month, day.floor())? + day.fract();
    let rest = &words[at + 8..];
    let epoch = match rest
        .first()
        .filter(|word| word.len() == 8)
        .and_then(|word| word.parse::<u32>().ok())
    {
        Some(digits) => {
            midnight((digits / 10_000).into(), (digits / 100 % 100).into(), (digits % 100).into())?
        }
        None => perihelion,
    };
    // A wide gap, or a reference such as `MPEC 2021-O56`, ends the name.
    let first = rest.iter().find(|word| word.contains('/'))?;
    let name =
        line[line.find(first)?..].split("  ").next()?.split('\t').next()?.split(" MP").next()?;
    Some((
        BodyDefinition::about_the_sun(
            name,
            [q, e],
            [inclination, node, argument],
            epoch,
            Phase::Periapsis(perihelion),
        ),
        epoch,
    ))
}
