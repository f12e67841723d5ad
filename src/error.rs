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

/// Says that `word` is not a known `noun`, and offers the nearest that is, or else all of them.
pub(crate) fn unknown(noun: &str, word: &str, known: &[&str]) -> String {
    // The Jaro-Winkler similarity that earns a suggestion. Less catches worse typing, and suggests
    // more unrelated names.
    const MIN_SIMILARITY: f64 = 0.75;
    let typed: String = word.chars().take(100).flat_map(char::to_lowercase).collect();
    let nearest = known
        .iter()
        .map(|name| (strsim::jaro_winkler(&typed, &name.to_lowercase()), name))
        .max_by(|a, b| a.0.total_cmp(&b.0));
    let word = quoted(word);
    match nearest {
        Some((similarity, name)) if similarity >= MIN_SIMILARITY => {
            format!("unknown {noun} {word}. Did you mean `{name}`?")
        }
        _ => format!("unknown {noun} {word}. Use one of: {}", known.join(", ")),
    }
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
