//! Calendar dates in the forms that people and other programs write, turned into ISO 8601.

use jiff::civil;

/// The first three letters of a name, or more, stand for it.
const MONTHS: [&str; 12] = [
    "JANUARY",
    "FEBRUARY",
    "MARCH",
    "APRIL",
    "MAY",
    "JUNE",
    "JULY",
    "AUGUST",
    "SEPTEMBER",
    "OCTOBER",
    "NOVEMBER",
    "DECEMBER",
];

/// `text` is in capitals. The error is a cause to put in a message, and may be empty.
pub fn iso(text: &str) -> Result<String, &'static str> {
    let text = text.trim_start_matches("A.D.");
    let (day, clock) = match text.find(':') {
        Some(colon) => {
            text.split_at(text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len())
        }
        None => (text, ""),
    };
    let day = day.strip_suffix('T').unwrap_or(day);
    let parts: Vec<&str> = day
        .split(|c: char| c.is_whitespace() || "-/.,".contains(c))
        .filter(|part| !part.is_empty())
        .collect();
    let number = |part: &str| {
        ["ST", "ND", "RD", "TH", ""]
            .iter()
            .find_map(|end| part.strip_suffix(end)?.parse::<i16>().ok())
    };
    let named = |part: &str| {
        (1..)
            .zip(MONTHS)
            .find(|(_, name)| part.len() > 2 && name.starts_with(part))
            .map(|(month, _)| month)
    };
    let [year, month, day] = match parts[..] {
        [year, ordinal] if year.len() == 4 && ordinal.len() == 3 => {
            let first = civil::Date::new(number(year).ok_or("")?, 1, 1).or(Err(""))?;
            let date = first.with().day_of_year(number(ordinal).ok_or("")?).build().or(Err(""))?;
            [date.year(), date.month().into(), date.day().into()].map(Some)
        }
        [year, month, day] if year.len() == 4 && number(year).is_some_and(|year| year > 31) => {
            [number(year), named(month).or(number(month)), number(day)]
        }
        [_, _, year] if year.len() == 2 && number(year).is_some() => {
            return Err(": the year needs all four digits");
        }
        [one, other, year] => match (named(one), named(other), number(one), number(other)) {
            (Some(month), _, _, day) | (_, Some(month), day, _) => [number(year), Some(month), day],
            // No country puts the month first with dots.
            (_, _, Some(one), Some(other)) if one > 12 || one == other || day.contains('.') => {
                [number(year), Some(other), Some(one)]
            }
            (_, _, Some(one), Some(other)) if other > 12 => [number(year), Some(one), Some(other)],
            (_, _, Some(_), Some(_)) => {
                return Err(": it is ambiguous, because the day or the month may come first");
            }
            _ => return Err(""),
        },
        _ => return Err(""),
    };
    Ok(format!(
        "{:04}-{:02}-{:02}{}",
        year.ok_or("")?,
        month.ok_or("")?,
        day.ok_or("")?,
        time(clock)?
    ))
}

fn time(clock: &str) -> Result<String, &'static str> {
    let Some((hour, rest)) = clock.split_once(':') else { return Ok(String::new()) };
    let hour: u8 = hour.parse().or(Err(""))?;
    let (hour, rest) = match (rest.strip_suffix("AM"), rest.strip_suffix("PM")) {
        (Some(rest), _) if hour <= 12 => (hour % 12, rest),
        (_, Some(rest)) if hour <= 12 => (hour % 12 + 12, rest),
        _ => (hour, rest),
    };
    Ok(format!("T{hour:02}:{}", rest.replace(' ', "")))
}
