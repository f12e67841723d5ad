//! The one error of the public interface: bad input, and the field that holds it.

/// Input that cannot be used. It prints as `field: what is wrong`.
///
/// A mission that is well formed but cannot be flown is no error: see
/// [`Status::Infeasible`](crate::Status::Infeasible).
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{field}: {message}")]
#[non_exhaustive]
pub struct Error {
    /// The path of the offending value, such as `nodes[1].date`.
    pub field: String,
    /// What is wrong with it.
    pub message: String,
}

impl Error {
    pub(crate) fn new(field: impl Into<String>, message: impl Into<String>) -> Self {
        Self { field: field.into(), message: message.into() }
    }

    /// The same fault, seen from the object that holds the one at `path`.
    pub(crate) fn inside(self, path: &str) -> Self {
        Self { field: format!("{path}.{}", self.field), ..self }
    }
}

/// Puts a field's name on a failure from code that does not know where its input came from.
pub(crate) trait AtField<T> {
    fn at(self, field: &str) -> Result<T, Error>;
}

impl<T, E: std::fmt::Display> AtField<T> for Result<T, E> {
    fn at(self, field: &str) -> Result<T, Error> {
        self.map_err(|cause| Error::new(field, cause.to_string()))
    }
}

/// Accepts a finite number above zero.
pub(crate) fn positive(field: &str, value: f64) -> Result<f64, Error> {
    if value > 0.0 && value.is_finite() {
        Ok(value)
    } else {
        Err(Error::new(field, format!("must be a number above zero, not {}", brief(value))))
    }
}

/// Accepts a number from `least` to `most`.
pub(crate) fn within(field: &str, value: f64, [least, most]: [f64; 2]) -> Result<f64, Error> {
    if (least..=most).contains(&value) {
        return Ok(value);
    }
    let [least, most, value] = [least, most, value].map(brief);
    Err(Error::new(field, format!("must be from {least} to {most}, not {value}")))
}

/// A number for a message: plain where that is short, with an exponent elsewhere.
pub(crate) fn brief(value: f64) -> String {
    if value == 0.0 || (1e-4..1e10).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// A user's text in backticks, cut short and with control characters escaped.
pub(crate) fn quoted(text: &str) -> String {
    // Enough letters to recognize the text, and few enough to keep the message on one line.
    const LONGEST: usize = 60;
    let mut shown = String::new();
    for letter in text.chars().take(LONGEST) {
        if letter.is_control() {
            shown.extend(letter.escape_default());
        } else {
            shown.push(letter);
        }
    }
    let ellipsis = if text.chars().nth(LONGEST).is_some() { "..." } else { "" };
    format!("`{shown}{ellipsis}`")
}

/// Says that `word` is not a known `noun`, and offers one that it nearly is, or else all of them.
pub(crate) fn unknown(noun: &str, word: &str, known: &[&str]) -> String {
    let typed = words_of(word);
    let near = known.iter().filter_map(|name| Some((slips(&typed, &words_of(name))?, name)));
    let word = quoted(word);
    match near.min_by_key(|(slips, _)| *slips) {
        Some((_, name)) => format!("unknown {noun} {word}. Did you mean `{name}`?"),
        None => format!("unknown {noun} {word}. Use one of: {}", known.join(", ")),
    }
}

/// In lower case, without the punctuation between them.
fn words_of(name: &str) -> Vec<String> {
    let name: String = name.chars().take(100).flat_map(char::to_lowercase).collect();
    let words = name.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// The letters to change to get from a typed name to a known one, without their units and with them.
/// `None` unless it is a near miss: a slip of the fingers, a missing or different unit, or the first
/// word alone of a longer name.
fn slips(typed: &[String], known: &[String]) -> Option<[usize; 2]> {
    /// One slip is allowed for so many letters. Fewer would take Titania for Titan.
    const LETTERS_PER_SLIP: usize = 4;
    const UNITS: &str = "au days deg g h hours kg km km2 km3 kw lb m m2 mg mn n rad s s2 t w years";
    let is_unit = |word: &String| UNITS.split(' ').any(|unit| unit == word);
    let stem = |words: &[String]| {
        words[..words.iter().rposition(|word| !is_unit(word)).map_or(0, |last| last + 1)].concat()
    };
    let [own, other] = [typed, known].map(stem);
    let [whole, wanted] = [typed, known].map(<[String]>::concat);
    let slips = [strsim::osa_distance(&own, &other), strsim::osa_distance(&whole, &wanted)];
    let letters = own.chars().count();
    let allowed = if letters < 3 { 0 } else { (letters / LETTERS_PER_SLIP).max(1) };
    let is_first_word = matches!(typed, [word] if word.len() > 3 && known.first() == Some(word));
    // A long unit in common must not pass for likeness of the names.
    let is_near = (letters > 0 && slips[0] <= allowed) || slips[1] <= usize::from(whole.len() > 3);
    (is_near || is_first_word).then_some(slips)
}

/// A measured number for a sentence: four digits or all the whole ones, in groups of three.
pub(crate) fn grouped(value: f64) -> String {
    if !(1e3..1e15).contains(&value) {
        return brief(format!("{value:.3e}").parse().unwrap_or(value));
    }
    let mut digits = format!("{value:.0}");
    for place in (1..digits.len().saturating_sub(2)).rev().step_by(3) {
        digits.insert(place, ',');
    }
    digits
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_near_miss_gets_a_suggestion() {
        let known =
            "Mars,Titan,Ceres,Neptune,Tempel 1,mass_kg,thrust_n,thruster,vinf_km_s,min_time";
        let known: Vec<&str> = known.split(',').collect();
        for (typed, meant) in [
            ("Marz", "Mars"),
            ("mras", "Mars"),
            ("Nepchune", "Neptune"),
            ("Tempel", "Tempel 1"),
            ("mass", "mass_kg"),
            ("mass_lb", "mass_kg"),
            ("massKg", "mass_kg"),
            ("thrust", "thrust_n"),
            ("thrust_mN", "thrust_n"),
            ("v_inf", "vinf_km_s"),
            ("min-time", "min_time"),
        ] {
            let message = unknown("name", typed, &known);
            assert!(message.ends_with(&format!("Did you mean `{meant}`?")), "{message}");
        }
        for typed in
            ["Titania", "Makemake", "Charon", "min_fuel", "dv_km_s", "max_kg", "kg", "", "é"]
        {
            let message = unknown("name", typed, &known);
            assert!(message.contains("Use one of: Mars, Titan"), "{message}");
        }
    }
}
