//! The description of a key of an input file.
//!
//! It is the one statement of the key's range and choices. The reader checks a value against it,
//! and the schema publishes it, from where the page builds its forms.

use super::Count;
use crate::error::{Error, within};

/// A key, and how a form should offer it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Key {
    pub name: &'static str,
    /// The label in a form.
    pub title: &'static str,
    pub unit: &'static str,
    pub control: Control,
    /// What leaving the key out means, in a word or a number.
    pub blank: Option<&'static str>,
    /// The number that the reader takes if the key is left out.
    pub default: Option<f64>,
    /// As JSON, the value that a form gives the key when the user picks the type that takes it.
    pub initial: Option<&'static str>,
    /// A form folds it away unless it has a value.
    pub is_rare: bool,
    /// Another key that says the same in another way. A file may give only one of the two.
    pub instead_of: Option<&'static str>,
    /// Another key, without which this one has no meaning.
    pub needs: Option<&'static str>,
}

/// The kind of value that a key takes. The ranges include their ends.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Control {
    Number([f64; 2]),
    Count([u32; 2]),
    /// A fixed value, or bounds with a guess, which make it a variable of the optimizer.
    Quantity([f64; 2]),
    /// Bounds on something that the flight determines. A fixed value is two equal bounds.
    Limits([f64; 2]),
    /// One of these words, each with its label. The first is the default.
    Choice(&'static [(&'static str, &'static str)]),
    /// The name of the central body, or of one that orbits it.
    Body,
    /// The index of the node at which a part of the flight begins, or ends.
    FromNode,
    ToNode,
    /// False, which is the default, or true. Each has a label.
    Flag([&'static str; 2]),
    /// A list of numbers, and the range of each if they have one.
    Numbers(Option<[f64; 2]>),
    /// A list of any of these words, each with its label.
    #[cfg_attr(not(test), expect(dead_code, reason = "only the schema has such a key"))]
    Subset(&'static [(&'static str, &'static str)]),
    /// The name of a built-in model, or an object with these keys.
    Model(&'static [Key]),
}

/// One value of a key such as `type`, and the keys that go with that value.
pub struct Variant {
    /// The label in a form.
    #[cfg_attr(not(test), expect(dead_code, reason = "only the schema reads it"))]
    pub title: &'static str,
    pub keys: &'static [Key],
}

impl Variant {
    pub fn key(&self, name: &str) -> Option<&'static Key> {
        self.keys.iter().find(|key| key.name == name)
    }

    /// Of some names, each with whether it is given, the first that is given and has no place here.
    pub fn first_misplaced(&self, names: &[(&'static str, bool)]) -> Option<&'static str> {
        let is_given = |name| names.contains(&(name, true));
        let belongs =
            |key: &Key| key.needs.is_none_or(is_given) && !key.instead_of.is_some_and(is_given);
        let mut given = names.iter().filter(|(_, is_given)| *is_given).map(|(name, _)| *name);
        given.find(|name| !self.key(name).is_some_and(belongs))
    }
}

impl Key {
    pub const fn new(
        name: &'static str,
        title: &'static str,
        unit: &'static str,
        control: Control,
    ) -> Self {
        Self {
            name,
            title,
            unit,
            control,
            blank: None,
            default: None,
            initial: None,
            is_rare: false,
            instead_of: None,
            needs: None,
        }
    }

    pub const fn blank(self, meaning: &'static str) -> Self {
        Self { blank: Some(meaning), ..self }
    }

    pub const fn default(self, number: f64) -> Self {
        Self { default: Some(number), ..self }
    }

    pub const fn needs(self, other: &'static str) -> Self {
        Self { needs: Some(other), ..self }
    }

    pub const fn initial(self, json: &'static str) -> Self {
        Self { initial: Some(json), ..self }
    }

    pub const fn rare(self) -> Self {
        Self { is_rare: true, ..self }
    }

    pub const fn instead_of(self, other: &'static str) -> Self {
        Self { instead_of: Some(other), ..self }
    }

    /// The least and the greatest number that it takes.
    pub fn range(&self) -> Option<[f64; 2]> {
        match self.control {
            Control::Number(range) | Control::Quantity(range) | Control::Limits(range) => {
                Some(range)
            }
            Control::Count(range) => Some(range.map(f64::from)),
            Control::Numbers(range) => range,
            _ => None,
        }
    }

    /// Its range, or every finite number if it has none.
    pub fn limits(&self) -> [f64; 2] {
        self.range().unwrap_or([f64::MIN, f64::MAX])
    }

    /// The number that was given, or else the default, checked against the range.
    pub fn number(&self, given: Option<f64>) -> Result<f64, Error> {
        let number = given.or(self.default).ok_or_else(|| Error::new(self.name, "is missing"))?;
        within(self.name, number, self.limits())
    }

    /// The same for a key that may be left out and has no default.
    pub fn optional(&self, given: Option<f64>) -> Result<Option<f64>, Error> {
        given.map(|_| self.number(given)).transpose()
    }

    /// The same for a whole number.
    pub fn count(&self, given: Option<Count>) -> Result<u32, Error> {
        match given {
            Some(count) => count.within(self.name, self.limits().map(|end| end as u32)),
            None => self.number(None).map(|default| default as u32),
        }
    }
}
