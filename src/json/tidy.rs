//! Mends JSON as people type it: capitals, stray spaces, and numbers in quotes.

use crate::number;

/// The keys whose values, and all that is inside them, are the user's own words or dates.
const WORDS: [&str; 16] = [
    "name",
    "body",
    "central_body",
    "date",
    "epoch",
    "periapsis_date",
    "depart",
    "preset",
    "thruster",
    "launcher",
    "array",
    "message",
    "warnings",
    "field",
    "bodies",
    "active_limits",
];

/// It works on the text, so that a key given twice is still found, and lines keep their numbers.
pub fn tidy(text: &str) -> String {
    let (mut out, mut rest) = (String::with_capacity(text.len()), text);
    // The key in force at each depth. The items of a list go by the list's key.
    let mut keys = vec![String::new()];
    while let Some(at) = rest.find(['"', '{', '[', '}', ']']) {
        let is_version = keys.last().is_some_and(|key| key == "format");
        out += &if is_version { rest[..at].replace(".0,", ",") } else { rest[..at].into() };
        rest = &rest[at..];
        let length = if rest.starts_with('"') { string_length(rest) } else { Some(1) };
        let Some((token, after)) = length.map(|length| rest.split_at(length)) else { break };
        rest = after;
        match token {
            "{" | "[" => keys.push(keys.last().cloned().unwrap_or_default()),
            "}" | "]" => keys.truncate(keys.len().saturating_sub(1)),
            _ => {
                let inner = token[1..token.len() - 1].trim();
                let word = inner.to_ascii_lowercase().replace([' ', '-'], "_");
                if rest.trim_start().starts_with(':') {
                    out += &format!("\"{word}\"");
                    keys.pop();
                    keys.push(word);
                } else if is_words(&keys) || inner.contains('\\') {
                    out += token;
                } else {
                    out += &value(inner, word);
                }
                continue;
            }
        }
        out += token;
    }
    out + rest
}

fn is_words(keys: &[String]) -> bool {
    let [outer, key] = [2, 1].map(|back| keys.len().checked_sub(back).map_or("", |at| &keys[at]));
    let is_body = matches!(key, "from" | "to") && !keys.iter().any(|key| key == "constraints");
    WORDS.contains(&key) || outer == "date" || is_body
}

fn value(text: &str, word: String) -> String {
    match number::read(text, None) {
        Ok(number) => number.to_string(),
        Err(_) if word == "true" || word == "false" => word,
        Err(_) if text.starts_with(char::is_alphabetic) && !text.contains("NaN") => {
            format!("\"{word}\"")
        }
        Err(_) => format!("\"{text}\""),
    }
}

/// With both its quotes.
fn string_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let end = text.bytes().skip(1).position(|byte| {
        let is_end = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_end
    });
    end.map(|at| at + 2)
}
