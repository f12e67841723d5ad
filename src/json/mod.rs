//! Reads JSON into our types, with errors that name the field and say how to mend it.

mod tidy;

use serde::de::DeserializeOwned;
use serde_path_to_error::Segment;

use crate::error::{Error, quoted, unknown};

/// The largest result is a fifth of this.
pub const MAX_BYTES: usize = 20_000_000;

/// Reads `text`. A fault of the text as a whole is put down to the field named `whole`.
pub fn read<T: DeserializeOwned>(whole: &str, text: &str) -> Result<T, Error> {
    read_up_to(MAX_BYTES, whole, text)
}

pub fn read_up_to<T: DeserializeOwned>(bytes: usize, whole: &str, text: &str) -> Result<T, Error> {
    if text.len() > bytes {
        return Err(Error::new(whole, format!("is larger than {} MB", bytes / 1_000_000)));
    }
    let text = text.trim_start_matches('\u{feff}');
    if text.trim().is_empty() {
        return Err(Error::new(whole, "is empty"));
    }
    parse(whole, text).or_else(|fault| match tidy::tidy(text) {
        tidied if tidied == text || fault.message.starts_with("broken JSON") => Err(fault),
        tidied => parse(whole, &tidied),
    })
}

pub fn write<T: serde::Serialize>(value: &T) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

#[inline(never)]
fn parse<T: DeserializeOwned>(whole: &str, text: &str) -> Result<T, Error> {
    let mut reader = serde_json::Deserializer::from_str(text);
    let value =
        serde_path_to_error::deserialize(&mut reader).map_err(|fault| explain(whole, &fault))?;
    reader.end().map_err(|fault| Error::new(whole, format!("broken JSON: {fault}")))?;
    Ok(value)
}

fn explain(whole: &str, fault: &serde_path_to_error::Error<serde_json::Error>) -> Error {
    let mut path = String::new();
    for segment in fault.path() {
        match segment {
            Segment::Seq { index } => path += &format!("[{index}]"),
            Segment::Map { key } => path = child(&path, quoted(key).trim_matches('`')),
            Segment::Enum { .. } | Segment::Unknown => {}
        }
    }
    let cause = fault.inner();
    let full = cause.to_string();
    let text = full
        .strip_suffix(&format!(" at line {} column {}", cause.line(), cause.column()))
        .unwrap_or(&full);
    let key_after =
        |prefix| text.strip_prefix(prefix).map(|key: &str| child(&path, key.trim_matches('`')));
    if let Some(field) = key_after("missing field ") {
        return Error::new(field, "is missing");
    }
    if let Some(field) = key_after("duplicate field ") {
        return Error::new(field, "is given twice");
    }
    let message = if cause.is_data() { reword(text) } else { format!("broken JSON: {full}") };
    Error::new(if path.is_empty() { whole } else { &path }, message)
}

/// The JSON Pointer of a field such as `nodes[1].date`.
pub fn pointer(field: &str) -> String {
    format!("/{}", field.replace(['.', '['], "/").replace(']', ""))
}

fn child(path: &str, key: &str) -> String {
    if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") }
}

/// Turns serde's words for a wrong value into a user's.
fn reword(text: &str) -> String {
    let from_serde = ["unknown ", "invalid "].iter().any(|prefix| text.starts_with(prefix));
    let Some((found, expected)) = text.rsplit_once(", expected ").filter(|_| from_serde) else {
        return text.to_owned();
    };
    for (prefix, noun) in [("unknown field `", "key"), ("unknown variant `", "value")] {
        if let Some(word) = found.strip_prefix(prefix) {
            let known: Vec<&str> = expected.split('`').skip(1).step_by(2).collect();
            return unknown(noun, word.strip_suffix('`').unwrap_or(word), &known);
        }
    }
    let expected = match expected {
        "f64" => "a number",
        "u32" | "u64" | "usize" => "a whole number, zero or more",
        "a sequence" => "a list",
        "a boolean" => "true or false",
        other if other.starts_with("struct ") => "an object",
        other => &other.replace("an array of length", "a list of length"),
    };
    let found = found.split_once(": ").map_or("", |(_, found)| found);
    let found = match found.split_once(['`', '"']) {
        Some((kind, value)) => {
            let kind = if kind == "string " { "the text " } else { "" };
            let value = value.trim_end_matches(['`', '"']);
            let cause =
                crate::number::read(value, None).err().filter(|cause| cause.contains("ambiguous"));
            format!(
                ", not {kind}{}{}",
                quoted(value),
                cause.map_or(String::new(), |cause| format!(", which {cause}"))
            )
        }
        None if found == "null" => ", not null".to_owned(),
        None => String::new(),
    };
    format!("must be {expected}{found}")
}
