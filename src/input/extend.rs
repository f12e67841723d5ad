//! Reads a struct whose object may also have keys from a table.
//!
//! Serde's `flatten` would do the same, but it loses the path of a bad value and accepts any
//! unknown key.

use std::fmt;

use serde::de::{self, DeserializeSeed, IntoDeserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::{Control, Key, Value, Values};
use crate::error::unknown;

/// Wraps a deserializer, and in turn its visitor and its map. The struct sees only its own fields.
pub struct Extended<'a, Inner> {
    inner: Inner,
    fields: &'static [&'static str],
    keys: &'a [&'static Key],
    values: &'a mut Values,
}

impl<'a, Inner> Extended<'a, Inner> {
    /// Those of `keys` that the object has go into `values`.
    pub fn new(inner: Inner, keys: &'a [&'static Key], values: &'a mut Values) -> Self {
        Self { inner, fields: &[], keys, values }
    }
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Extended<'_, D> {
    type Error = D::Error;

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        let Self { inner, keys, values, .. } = self;
        inner.deserialize_struct(name, fields, Extended { inner: visitor, fields, keys, values })
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.inner.deserialize_any(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Extended<'_, V> {
    type Value = V::Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.inner.expecting(formatter)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, fields: A) -> Result<V::Value, A::Error> {
        self.inner.visit_seq(fields)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        let Self { inner, fields, keys, values } = self;
        inner.visit_map(Extended { inner: map, fields, keys, values })
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Extended<'_, A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, A::Error> {
        let known = KnownKeys { fields: self.fields, keys: self.keys };
        while let Some(found) = self.inner.next_key_seed(known)? {
            let key = match found {
                Found::Field(name) => return seed.deserialize(name.into_deserializer()).map(Some),
                Found::Key(key) => key,
            };
            if self.values.names().any(|name| name == key.name) {
                return Err(de::Error::duplicate_field(key.name));
            }
            let value = match key.control {
                Control::Number(_) => self.inner.next_value::<Option<_>>()?.map(Value::Number),
                Control::Quantity(_) | Control::Limits(_) => {
                    self.inner.next_value::<Option<_>>()?.map(Value::Quantity)
                }
                Control::Count(_) | Control::FromNode | Control::ToNode => {
                    self.inner.next_value::<Option<_>>()?.map(Value::Count)
                }
                Control::Body => self.inner.next_value::<Option<_>>()?.map(Value::Text),
                Control::Choice(choices) => self.inner.next_value_seed(OneOf(choices))?,
                Control::Flag(_) | Control::Numbers(_) | Control::Subset(_) | Control::Model(_) => {
                    return Err(de::Error::custom("must be a field of its struct to be read"));
                }
            };
            if let Some(value) = value {
                self.values.set(key.name, value);
            }
        }
        Ok(None)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.inner.next_value_seed(seed)
    }
}

#[derive(Clone, Copy)]
struct KnownKeys<'a> {
    fields: &'static [&'static str],
    keys: &'a [&'static Key],
}

enum Found {
    Field(&'static str),
    Key(&'static Key),
}

impl<'de> DeserializeSeed<'de> for KnownKeys<'_> {
    type Value = Found;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Found, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for KnownKeys<'_> {
    type Value = Found;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, word: &str) -> Result<Found, E> {
        self.find(word).map_err(E::custom)
    }
}

impl KnownKeys<'_> {
    fn find(self, word: &str) -> Result<Found, String> {
        let field = self.fields.iter().find(|name| **name == word).map(|name| Found::Field(name));
        let key = || self.keys.iter().find(|key| key.name == word).map(|key| Found::Key(key));
        field.or_else(key).ok_or_else(|| {
            let mut known = self.fields.to_vec();
            for key in self.keys {
                if !known.contains(&key.name) {
                    known.push(key.name);
                }
            }
            unknown("key", word, &known)
        })
    }
}

struct OneOf(&'static [(&'static str, &'static str)]);

impl<'de> DeserializeSeed<'de> for OneOf {
    type Value = Option<Value>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        let known: Vec<&str> = self.0.iter().map(|(word, _)| *word).collect();
        match Option::<String>::deserialize(deserializer)? {
            Some(word) if !known.contains(&word.as_str()) => {
                Err(de::Error::custom(unknown("value", &word, &known)))
            }
            word => Ok(word.map(Value::Text)),
        }
    }
}
