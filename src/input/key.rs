//! The description of a key of an input file.
//!
//! It is the one statement of the key's range and choices. The reader checks a value against it,
//! and the schema publishes it, from where the page builds its forms.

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
    /// As JSON, the value that a form gives the key when the user picks the type that takes it.
    pub initial: Option<&'static str>,
    /// A form folds it away unless it has a value.
    pub is_rare: bool,
    /// Another key that says the same in other units. A file may give only one of the two.
    pub instead_of: Option<&'static str>,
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
}

impl Key {
    pub const fn new(
        name: &'static str,
        title: &'static str,
        unit: &'static str,
        control: Control,
    ) -> Self {
        let (blank, initial, instead_of) = (None, None, None);
        Self { name, title, unit, control, blank, initial, is_rare: false, instead_of }
    }

    pub const fn blank(self, meaning: &'static str) -> Self {
        Self { blank: Some(meaning), ..self }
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
            Control::Choice(_) | Control::Body | Control::FromNode | Control::ToNode => None,
        }
    }
}
