//! Reads JSON into our types, with errors that name the field and say how to mend it.

mod fault;
mod reader;
mod syntax;
#[cfg(test)]
mod tests;
mod tidy;

use fault::Fault;
use reader::Reader;
use serde::de::DeserializeOwned;

use crate::error::Error;

/// The largest result is a fifth of this.
pub const MAX_BYTES: usize = 20_000_000;

/// Reads `text`. A fault of the text as a whole is put down to the field named `whole`.
pub fn read<T: DeserializeOwned>(whole: &str, text: &str) -> Result<T, Error> {
    read_up_to(MAX_BYTES, whole, text)
}

pub fn read_up_to<T: DeserializeOwned>(bytes: usize, whole: &str, text: &str) -> Result<T, Error> {
    let mut value = None;
    read_with(bytes, whole, text, &mut |reader| {
        value = Some(T::deserialize(reader)?);
        Ok(())
    })?;
    Ok(value.expect("a reading that succeeded has set the value"))
}

/// Tries the text as it stands, and then tidied. It is not generic, and so is compiled only once.
#[inline(never)]
fn read_with(
    bytes: usize,
    whole: &str,
    text: &str,
    take: &mut dyn FnMut(&mut Reader) -> Result<(), Fault>,
) -> Result<(), Error> {
    if text.len() > bytes {
        return Err(Error::new(whole, format!("is larger than {} MB", bytes / 1_000_000)));
    }
    let text = text.trim_start_matches('\u{feff}');
    if text.trim().is_empty() {
        return Err(Error::new(whole, "is empty"));
    }
    let mut parse = |text: &str| {
        let mut reader = Reader::new(text);
        take(&mut reader).and_then(|()| reader.end())
    };
    match parse(text) {
        Ok(()) => Ok(()),
        Err(fault) if fault.is_syntax() => Err(fault.into_error(whole, text)),
        Err(_) => {
            let tidied = tidy::tidy(text);
            parse(&tidied).map_err(|fault| fault.into_error(whole, &tidied))
        }
    }
}

pub fn write<T: serde::Serialize>(value: &T) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

/// The JSON Pointer of a field such as `nodes[1].date`.
pub fn pointer(field: &str) -> String {
    format!("/{}", field.replace(['.', '['], "/").replace(']', ""))
}
