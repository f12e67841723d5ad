//! The names that a wrong command line is offered.

use clap::Error;
use clap::error::{ContextKind, ContextValue};

/// One slip is allowed for so many letters, as in a mission file.
const LETTERS_PER_SLIP: usize = 4;

/// Clap offers any name with some letters in common. This keeps only a near miss.
pub fn only_near_misses(mut error: Error) -> Error {
    for (wrong, tip) in [
        (ContextKind::InvalidSubcommand, ContextKind::SuggestedSubcommand),
        (ContextKind::InvalidArg, ContextKind::SuggestedArg),
        (ContextKind::InvalidValue, ContextKind::SuggestedValue),
    ] {
        let typed = error.get(wrong).map(ToString::to_string).unwrap_or_default();
        let names = match error.remove(tip) {
            Some(ContextValue::String(name)) => vec![name],
            Some(ContextValue::Strings(names)) => names,
            _ => Vec::new(),
        };
        if let Some(name) = names.into_iter().find(|name| is_near(&typed, name)) {
            error.insert(tip, ContextValue::String(name));
        }
    }
    error
}

/// A slip of the fingers, or a name that is cut short.
fn is_near(typed: &str, known: &str) -> bool {
    let [typed, known] = [typed, known].map(|name| name.trim_start_matches('-').to_lowercase());
    let allowed = (typed.chars().count() / LETTERS_PER_SLIP).max(1);
    known.starts_with(&typed) || strsim::osa_distance(&typed, &known) <= allowed
}
