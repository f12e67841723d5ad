//! The values of keys that a table of [`Key`]s describes, where other keys have a struct's fields.

use serde::Serialize;

use super::{Count, Key, Quantity};
use crate::error::{Error, within};

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Value {
    Number(f64),
    Count(Count),
    Quantity(Quantity<f64>),
    Text(String),
}

/// In the order of their keys' names, so that the order in a file makes no difference.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Values(Vec<(&'static str, Value)>);

impl Values {
    pub fn with(mut self, key: &Key, value: Value) -> Self {
        self.set(key.name, value);
        self
    }

    pub fn set(&mut self, name: &'static str, value: Value) {
        match self.0.binary_search_by_key(&name, |(own, _)| own) {
            Ok(index) => self.0[index].1 = value,
            Err(index) => self.0.insert(index, (name, value)),
        }
    }

    pub fn extend(&mut self, other: Self) {
        other.0.into_iter().for_each(|(name, value)| self.set(name, value));
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().map(|(name, _)| *name)
    }

    fn get(&self, key: &Key) -> Option<&Value> {
        self.0.iter().find(|(name, _)| *name == key.name).map(|(_, value)| value)
    }

    pub fn quantity(&self, key: &Key) -> Option<&Quantity<f64>> {
        if let Some(Value::Quantity(quantity)) = self.get(key) { Some(quantity) } else { None }
    }

    pub fn text(&self, key: &Key) -> Option<&str> {
        if let Some(Value::Text(text)) = self.get(key) { Some(text) } else { None }
    }

    pub fn count(&self, key: &Key) -> Option<Count> {
        if let Some(Value::Count(count)) = self.get(key) { Some(*count) } else { None }
    }

    /// The number, checked against the key's range.
    pub fn number(&self, key: &Key) -> Result<Option<f64>, Error> {
        let Some((Value::Number(number), range)) = self.get(key).zip(key.range()) else {
            return Ok(None);
        };
        within(key.name, *number, range).map(Some)
    }

    /// The least and the greatest value. A bound that is left out is the end of the key's range.
    pub fn bounds(&self, key: &Key) -> Result<Option<[f64; 2]>, Error> {
        let given = self.quantity(key).zip(key.range());
        given.map(|(quantity, range)| Ok(quantity.bounds(key.name, range)?.0)).transpose()
    }

    pub fn required_bounds(&self, key: &Key) -> Result<[f64; 2], Error> {
        self.bounds(key)?.ok_or_else(|| Error::new(key.name, "is missing"))
    }
}

impl Serialize for Values {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}
