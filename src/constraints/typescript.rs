//! The TypeScript declarations of the registered names and keys, written at compile time.
//!
//! TypeScript merges interfaces of one name, so each definition adds its keys to its object's own.

use wasm_bindgen::prelude::wasm_bindgen;

use super::{AnyNodeCondition, AnyObjective, AnyPathConstraint, Definition, Placement};
use crate::input::Control;

/// Room for the text. A constant cannot allocate, and too little room fails the build.
const CAPACITY: usize = 16_384;

struct Text {
    bytes: [u8; CAPACITY],
    length: usize,
}

impl Text {
    const fn push(&mut self, parts: &[&str]) {
        let mut part = 0;
        while part < parts.len() {
            let (bytes, rest) = (parts[part].as_bytes(), self.bytes.split_at_mut(self.length).1);
            rest.split_at_mut(bytes.len()).0.copy_from_slice(bytes);
            self.length += bytes.len();
            part += 1;
        }
    }

    const fn push_names(&mut self, mut definitions: &[Definition]) {
        while let [definition, rest @ ..] = definitions {
            if !matches!(definition.placement, Placement::Node(_)) {
                self.push(&[" | \"", definition.name, "\""]);
            }
            definitions = rest;
        }
    }

    const fn push_keys(&mut self, mut definitions: &[Definition]) {
        while let [definition, rest @ ..] = definitions {
            let interface = match definition.placement {
                Placement::Node(_) => "NodeFile",
                Placement::Constraints => "ConstraintFile",
                Placement::Mission => "MissionFile",
            };
            let mut keys = definition.keys;
            while let [key, rest @ ..] = keys {
                self.push(&["export interface ", interface, " { ", key.name, "?:"]);
                self.push_type(key.control);
                self.push(&["; }\n"]);
                keys = rest;
            }
            definitions = rest;
        }
    }

    const fn push_type(&mut self, control: Control) {
        match control {
            Control::Quantity(_) | Control::Limits(_) => self.push(&[" Quantity<number>"]),
            Control::Body => self.push(&[" string"]),
            Control::Choice(mut choices) => {
                while let [(word, _), rest @ ..] = choices {
                    self.push(&[" | \"", word, "\""]);
                    choices = rest;
                }
            }
            _ => self.push(&[" number"]),
        }
    }
}

const TEXT: Text = {
    let mut text = Text { bytes: [0; CAPACITY], length: 0 };
    text.push(&["export type ObjectiveName ="]);
    text.push_names(AnyObjective::DEFINITIONS);
    text.push(&[";\nexport type ConstraintKind ="]);
    text.push_names(AnyNodeCondition::DEFINITIONS);
    text.push_names(AnyPathConstraint::DEFINITIONS);
    text.push(&[";\nexport interface ConstraintFile { type: ConstraintKind; }\n"]);
    text.push_keys(AnyNodeCondition::DEFINITIONS);
    text.push_keys(AnyPathConstraint::DEFINITIONS);
    text.push_keys(AnyObjective::DEFINITIONS);
    text
};

#[wasm_bindgen(typescript_custom_section)]
const DECLARATIONS: &str = match str::from_utf8(TEXT.bytes.split_at(TEXT.length).0) {
    Ok(text) => text,
    Err(_) => panic!("the parts are all UTF-8"),
};
