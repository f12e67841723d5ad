//! A serde `Deserializer` for JSON whose error is a [`Fault`].
//!
//! serde_json's own deserializer turns every error into a sentence, with no path. This one steps
//! through the lists and objects itself, and leaves each token, and each value that is skipped, to
//! serde_json. Its generic methods are compiled once for each type that is read, so they only call
//! the plain ones, which are kept out of line.

use std::borrow::Cow;

use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{
    DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Unexpected, Visitor,
};

use super::fault::Fault;

/// Lists and objects are read by recursion, so this bounds the stack. It is serde_json's limit too.
const MAX_DEPTH: usize = 128;

pub struct Reader<'de> {
    /// The text that is still to be read.
    rest: &'de str,
    depth: usize,
}

/// A value that is no list and no object.
enum Scalar<'de> {
    Null,
    Bool(bool),
    Unsigned(u64),
    Signed(i64),
    Float(f64),
    Text(Cow<'de, str>),
}

impl<'de> Reader<'de> {
    pub fn new(text: &'de str) -> Self {
        Self { rest: text, depth: 0 }
    }

    /// Checks that nothing follows the value that was read.
    pub fn end(&mut self) -> Result<(), Fault> {
        self.peek().map_or(Ok(()), |_| Err(Fault::syntax()))
    }

    /// The next byte after any white space.
    #[inline(never)]
    fn peek(&mut self) -> Option<u8> {
        let is_space = |byte: &u8| matches!(byte, b' ' | b'\n' | b'\r' | b'\t');
        self.rest = &self.rest[self.rest.bytes().take_while(is_space).count()..];
        self.rest.bytes().next()
    }

    fn punctuation(&mut self, mark: u8) -> Result<(), Fault> {
        if self.peek() != Some(mark) {
            return Err(Fault::syntax());
        }
        self.rest = &self.rest[1..];
        Ok(())
    }

    /// Passes the next value, whole, and returns its text.
    #[inline(never)]
    fn raw(&mut self) -> Result<&'de str, Fault> {
        self.peek();
        let mut values = serde_json::Deserializer::from_str(self.rest).into_iter::<IgnoredAny>();
        values.next().and_then(Result::ok).ok_or_else(Fault::syntax)?;
        let value;
        (value, self.rest) = self.rest.split_at(values.byte_offset());
        Ok(value)
    }

    #[inline(never)]
    fn scalar(&mut self) -> Result<Scalar<'de>, Fault> {
        Ok(match self.peek() {
            Some(b'"') => Scalar::Text(self.text()?),
            Some(b'n') => self.raw().map(|_| Scalar::Null)?,
            Some(b't' | b'f') => Scalar::Bool(self.raw()? == "true"),
            _ => {
                let digits = self.raw()?;
                match (digits.parse(), digits.parse()) {
                    (Ok(unsigned), _) => Scalar::Unsigned(unsigned),
                    // `-0` keeps its sign, as a float.
                    (_, Ok(signed @ ..0)) => Scalar::Signed(signed),
                    _ => Scalar::Float(finite(digits)?),
                }
            }
        })
    }

    /// The fault of the next value, which is not what is `expected`.
    #[cold]
    fn mismatch(&mut self, expected: &str) -> Fault {
        if matches!(self.peek(), Some(b'[' | b'{')) {
            return Fault::mismatch(expected, Unexpected::Other("a list or an object"));
        }
        match self.scalar() {
            Ok(Scalar::Null) => Fault::mismatch(expected, Unexpected::Unit),
            Ok(Scalar::Bool(value)) => Fault::mismatch(expected, Unexpected::Bool(value)),
            Ok(Scalar::Unsigned(value)) => Fault::mismatch(expected, Unexpected::Unsigned(value)),
            Ok(Scalar::Signed(value)) => Fault::mismatch(expected, Unexpected::Signed(value)),
            Ok(Scalar::Float(value)) => Fault::mismatch(expected, Unexpected::Float(value)),
            Ok(Scalar::Text(text)) => Fault::mismatch(expected, Unexpected::Str(&text)),
            Err(fault) => fault,
        }
    }

    #[inline(never)]
    fn text(&mut self) -> Result<Cow<'de, str>, Fault> {
        if self.peek() != Some(b'"') {
            return Err(self.mismatch("a string"));
        }
        let quoted = self.raw()?;
        if quoted.contains('\\') {
            return serde_json::from_str(quoted).map(Cow::Owned).map_err(|_| Fault::syntax());
        }
        Ok(Cow::Borrowed(&quoted[1..quoted.len() - 1]))
    }

    #[inline(never)]
    fn number(&mut self) -> Result<f64, Fault> {
        match self.peek() {
            Some(b'-' | b'0'..=b'9') => finite(self.raw()?),
            _ => Err(self.mismatch("a number")),
        }
    }

    #[inline(never)]
    fn whole_number(&mut self, most: u64) -> Result<u64, Fault> {
        let mut start = Self::new(self.rest);
        match self.raw()?.parse() {
            Ok(number) if number <= most => Ok(number),
            Ok(_) => Err(start.mismatch(&format!("a whole number from 0 to {most}"))),
            Err(_) => Err(start.mismatch("a whole number, zero or more")),
        }
    }

    #[inline(never)]
    fn boolean(&mut self) -> Result<bool, Fault> {
        match self.peek() {
            Some(b't' | b'f') => Ok(self.raw()? == "true"),
            _ => Err(self.mismatch("true or false")),
        }
    }

    /// Steps into a list, which may have to be of some `length`.
    #[inline(never)]
    fn list(&mut self, length: Option<usize>) -> Result<Entries<'_, 'de>, Fault> {
        match (self.peek(), length) {
            (Some(b'['), _) => self.open(b']', length),
            (_, Some(length)) => Err(self.mismatch(&format!("a list of length {length}"))),
            (_, None) => Err(self.mismatch("a list")),
        }
    }

    #[inline(never)]
    fn object(&mut self) -> Result<Entries<'_, 'de>, Fault> {
        match self.peek() {
            Some(b'{') => self.open(b'}', None),
            _ => Err(self.mismatch("an object")),
        }
    }

    fn open(&mut self, closer: u8, length: Option<usize>) -> Result<Entries<'_, 'de>, Fault> {
        if self.depth == MAX_DEPTH {
            return Err(Fault::new(format!("is nested more than {MAX_DEPTH} levels deep")));
        }
        self.depth += 1;
        self.rest = &self.rest[1..];
        Ok(Entries { reader: self, closer, length, count: 0, key: Cow::Borrowed("") })
    }

    /// Whether the next value is an object whose first key is one of `variants`.
    #[inline(never)]
    fn is_at_key_of(&mut self, variants: &[&str]) -> bool {
        self.peek() == Some(b'{')
            && Self::new(&self.rest[1..]).text().is_ok_and(|key| variants.contains(&&*key))
    }

    /// The name of a variant that holds no data.
    #[inline(never)]
    fn variant(&mut self, known: &[&str]) -> Result<Cow<'de, str>, Fault> {
        match self.peek() {
            Some(b'"') => self.text(),
            _ => Err(self.mismatch(&format!("one of {}", known.join(", ")))),
        }
    }
}

fn finite(digits: &str) -> Result<f64, Fault> {
    let number = digits.parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| Fault::new("is too large a number".into()))
}

/// The inside of a list or an object.
struct Entries<'a, 'de> {
    reader: &'a mut Reader<'de>,
    /// The bracket that ends it.
    closer: u8,
    /// How many entries it must have.
    length: Option<usize>,
    /// How many have been begun.
    count: usize,
    /// That of the present entry, in an object.
    key: Cow<'de, str>,
}

impl Entries<'_, '_> {
    /// Steps to the next value, if there is one.
    #[inline(never)]
    fn advance(&mut self) -> Result<bool, Fault> {
        if self.reader.peek() == Some(self.closer) {
            return match self.length {
                Some(length) if length != self.count => Err(wrong_length(length)),
                _ => Ok(false),
            };
        }
        if self.count > 0 {
            self.reader.punctuation(b',')?;
        }
        self.count += 1;
        if self.closer == b'}' {
            if self.reader.peek() != Some(b'"') {
                return Err(Fault::syntax());
            }
            self.key = self.reader.text()?;
            self.reader.punctuation(b':').map_err(|fault| fault.under(&self.key))?;
        }
        Ok(true)
    }

    /// Steps out, once the visitor has taken all that it wants.
    #[inline(never)]
    fn close(mut self) -> Result<(), Fault> {
        if self.advance()? {
            self.reader.raw()?;
            let surplus = || Fault::new("has too many entries".into());
            return Err(self.length.map_or_else(surplus, wrong_length));
        }
        self.reader.depth -= 1;
        self.reader.punctuation(self.closer)
    }
}

fn wrong_length(length: usize) -> Fault {
    Fault::new(format!("must be a list of length {length}"))
}

impl<'de> SeqAccess<'de> for Entries<'_, 'de> {
    type Error = Fault;

    #[inline(never)]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        if !self.advance()? {
            return Ok(None);
        }
        seed.deserialize(&mut *self.reader).map(Some).map_err(|fault| fault.at(self.count - 1))
    }
}

impl<'de> MapAccess<'de> for Entries<'_, 'de> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        if !self.advance()? {
            return Ok(None);
        }
        let key = seed.deserialize(StrDeserializer::<Fault>::new(&self.key));
        key.map(Some).map_err(|fault| fault.of_key(&self.key))
    }

    #[inline(never)]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        seed.deserialize(&mut *self.reader).map_err(|fault| fault.under(&self.key))
    }
}

/// The methods for unsigned integers.
macro_rules! whole_numbers {
    ($($method:ident $type:ty),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            visitor.visit_u64(self.whole_number(<$type>::MAX.into())?)
        }
    )*};
}

impl<'de> Deserializer<'de> for &mut Reader<'de> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.peek() {
            Some(b'[') => self.deserialize_seq(visitor),
            Some(b'{') => self.deserialize_map(visitor),
            _ => match self.scalar()? {
                Scalar::Null => visitor.visit_unit(),
                Scalar::Bool(value) => visitor.visit_bool(value),
                Scalar::Unsigned(value) => visitor.visit_u64(value),
                Scalar::Signed(value) => visitor.visit_i64(value),
                Scalar::Float(value) => visitor.visit_f64(value),
                Scalar::Text(text) => visitor.visit_str(&text),
            },
        }
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 char bytes byte_buf unit unit_struct identifier
    }

    whole_numbers!(deserialize_u8 u8, deserialize_u16 u16, deserialize_u32 u32, deserialize_u64 u64);

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_bool(self.boolean()?)
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_f64(visitor)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_f64(self.number()?)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_str(&self.text()?)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.peek() {
            Some(b'n') => self.raw().and_then(|_| visitor.visit_none()),
            _ => visitor.visit_some(self),
        }
    }

    /// A `RawValue` comes here under a name that no Rust type can have. Only serde_json makes one.
    #[inline(always)]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if name.as_bytes().first() != Some(&b'$') {
            return visitor.visit_newtype_struct(self);
        }
        let mut raw = serde_json::Deserializer::from_str(self.raw()?);
        raw.deserialize_newtype_struct(name, visitor).map_err(serde::de::Error::custom)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let mut entries = self.list(None)?;
        let value = visitor.visit_seq(&mut entries)?;
        entries.close().map(|()| value)
    }

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let mut entries = self.list(Some(length))?;
        let value = visitor.visit_seq(&mut entries)?;
        entries.close().map(|()| value)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let mut entries = self.object()?;
        let value = visitor.visit_map(&mut entries)?;
        entries.close().map(|()| value)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.deserialize_map(visitor)
    }

    /// A variant is its name, or an object whose one key is its name and holds its data.
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if !self.is_at_key_of(variants) {
            return visitor.visit_enum(StrDeserializer::new(&self.variant(variants)?));
        }
        let mut entries = self.object()?;
        let value = visitor.visit_enum(MapAccessDeserializer::new(&mut entries))?;
        entries.close().map(|()| value)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.raw().and_then(|_| visitor.visit_unit())
    }
}
