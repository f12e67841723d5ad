//! What went wrong in reading a value, and where, in a user's words.

use std::fmt::{self, Display};

use serde::de::{self, Expected, Unexpected};

use super::syntax::first_mistake;
use crate::error::{Error, brief, quoted, unknown};
use crate::number::{self, Mark};

/// The error of [`Reader`](super::reader::Reader). Boxed, so that a `Result` stays small.
#[derive(Debug)]
pub struct Fault(Box<Details>);

#[derive(Debug)]
struct Details {
    /// Such as `.nodes[1].date`. It grows at its front as the fault passes outwards.
    path: String,
    message: String,
    is_syntax: bool,
}

impl Fault {
    #[cold]
    pub fn new(message: String) -> Self {
        Self(Box::new(Details { path: String::new(), message, is_syntax: false }))
    }

    /// The text is not JSON. [`Self::into_error`] asks serde_json why.
    #[cold]
    pub fn syntax() -> Self {
        let mut fault = Self::new("broken JSON".into());
        fault.0.is_syntax = true;
        fault
    }

    pub fn is_syntax(&self) -> bool {
        self.0.is_syntax
    }

    /// A value of the wrong kind. A list or an object is not quoted back.
    #[cold]
    pub fn mismatch(expected: &str, found: Unexpected) -> Self {
        let found = match found {
            Unexpected::Unit => ", not null".to_owned(),
            Unexpected::Bool(value) => format!(", not `{value}`"),
            Unexpected::Unsigned(value) => format!(", not `{value}`"),
            Unexpected::Signed(value) => format!(", not `{value}`"),
            Unexpected::Float(value) if value.fract() == 0.0 && value.abs() < 1e10 => {
                format!(", not `{value:.1}`")
            }
            Unexpected::Float(value) => format!(", not `{}`", brief(value)),
            Unexpected::Str(text) => format!(", not the text {}{}", quoted(text), ambiguity(text)),
            _ => String::new(),
        };
        Self::new(format!("must be {expected}{found}"))
    }

    /// The same fault, seen from the object that holds it under `key`.
    #[cold]
    pub fn under(mut self, key: &str) -> Self {
        self.0.path = format!(".{}{}", quoted(key).trim_matches('`'), self.0.path);
        self
    }

    /// A fault in a key itself, which may name that key already.
    #[cold]
    pub fn of_key(self, key: &str) -> Self {
        if self.0.path.is_empty() { self.under(key) } else { self }
    }

    /// The same fault, seen from the list that holds it at `index`.
    #[cold]
    pub fn at(mut self, index: usize) -> Self {
        self.0.path = format!("[{index}]{}", self.0.path);
        self
    }

    /// A fault of `text` as a whole is put down to the field named `whole`.
    pub fn into_error(self, whole: &str, text: &str) -> Error {
        let Details { path, mut message, is_syntax } = *self.0;
        if is_syntax && let Some(mistake) = first_mistake(text) {
            message = format!("{message}: {mistake}");
        }
        let field = path.strip_prefix('.').unwrap_or(&path);
        Error::new(if field.is_empty() { whole } else { field }, message)
    }
}

/// Why a text such as `1,500` was not taken for a number. Nothing for any other text.
fn ambiguity(text: &str) -> String {
    match (number::read(text, Some(Mark::Point)), number::read(text, None)) {
        (Ok(_), Err(cause)) => format!(", which {cause}"),
        _ => String::new(),
    }
}

impl de::Error for Fault {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(message.to_string())
    }

    /// The reader words its own mismatches. These come from a visitor that takes several kinds of
    /// value, and may hand one on to `f64`, which describes itself by its Rust name.
    #[cold]
    #[inline(never)]
    fn invalid_type(found: Unexpected, expected: &dyn Expected) -> Self {
        let expected = expected.to_string();
        Self::mismatch(if expected == "f64" { "a number" } else { &expected }, found)
    }

    #[cold]
    #[inline(never)]
    fn invalid_value(found: Unexpected, expected: &dyn Expected) -> Self {
        Self::invalid_type(found, expected)
    }

    #[cold]
    #[inline(never)]
    fn invalid_length(length: usize, expected: &dyn Expected) -> Self {
        Self::new(format!("must be {expected}, not a list of length {length}"))
    }

    #[cold]
    #[inline(never)]
    fn unknown_variant(value: &str, known: &'static [&'static str]) -> Self {
        Self::new(unknown("value", value, known))
    }

    #[cold]
    #[inline(never)]
    fn unknown_field(key: &str, known: &'static [&'static str]) -> Self {
        Self::new(unknown("key", key, known)).under(key)
    }

    #[cold]
    #[inline(never)]
    fn missing_field(key: &'static str) -> Self {
        Self::new("is missing".into()).under(key)
    }

    #[cold]
    #[inline(never)]
    fn duplicate_field(key: &'static str) -> Self {
        Self::new("is given twice".into()).under(key)
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Fault {}
