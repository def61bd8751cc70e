//! Where in the source a value stands.
//!
//! serde passes on no positions. But ron lends out names as slices of the source, so the address of
//! a variant's name, or of a struct's first field, is a position. [`Tracker`] wraps each layer of ron's
//! deserializer and records the first such address.

use std::cell::Cell;
use std::fmt;

use serde::de::value::MapDeserializer;
use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, EnumAccess, MapAccess, VariantAccess, Visitor,
};

use crate::error::Error;

/// A place in the text that a value was read from.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SourceOffset {
    address: usize,
}

impl SourceOffset {
    /// The position of `part`, which is a slice of the source.
    pub(super) fn of(part: &str) -> Self {
        Self { address: part.as_ptr().addr() }
    }

    pub(crate) fn after(self, bytes: usize) -> Self {
        Self { address: self.address + bytes }
    }

    /// The byte offset from the start of `source`.
    pub(crate) fn within(self, source: &str) -> usize {
        self.address.saturating_sub(source.as_ptr().addr())
    }

    /// An error at this position, or at the last of `words` if they all follow it in that order.
    pub(crate) fn error(self, source: &str, words: &[&str], cause: impl fmt::Display) -> Error {
        if source.is_empty() {
            return Error::new(cause);
        }
        let here = self.within(source);
        let is_in_word = |char: char| char.is_alphanumeric() || char == '.' || char == '_';
        let find = |from: usize, word: &&str| {
            let mut found = source.get(from..)?.match_indices(word).map(|(offset, _)| from + offset);
            found.find(|&at| {
                !source[..at].ends_with(is_in_word) && !source[at + word.len()..].starts_with(is_in_word)
            })
        };
        Error::at(source, words.iter().try_fold(here, find).unwrap_or(here), cause)
    }
}

/// An enum or a struct, and where it was written.
#[derive(Debug)]
pub(crate) struct Located<T> {
    pub(crate) at: SourceOffset,
    pub(crate) value: T,
}

impl<T> Located<T> {
    /// Wraps a value that a program built. Check it against an empty source, so its errors have no position.
    pub(crate) fn nowhere(value: T) -> Self {
        Self { at: SourceOffset::default(), value }
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Located<T> {
    fn deserialize<D: Deserializer<'de>>(inner: D) -> Result<Self, D::Error> {
        let at = Cell::new(None);
        let value = T::deserialize(Tracker { inner, at: &at })?;
        Ok(Self { at: at.get().unwrap_or_default(), value })
    }
}

struct Tracker<'a, Inner> {
    inner: Inner,
    at: &'a Cell<Option<SourceOffset>>,
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Tracker<'_, D> {
    type Error = D::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.inner.deserialize_any(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.inner.deserialize_enum(name, variants, Tracker { inner: visitor, at: self.at })
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.inner.deserialize_struct(name, fields, Tracker { inner: visitor, at: self.at })
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.inner.deserialize_identifier(Tracker { inner: visitor, at: self.at })
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map ignored_any
    }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Tracker<'_, V> {
    type Value = V::Value;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.expecting(out)
    }

    fn visit_borrowed_str<E: de::Error>(self, name: &'de str) -> Result<V::Value, E> {
        self.at.set(self.at.get().or(Some(SourceOffset::of(name))));
        self.inner.visit_borrowed_str(name)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<V::Value, A::Error> {
        self.inner.visit_enum(Tracker { inner: access, at: self.at })
    }

    fn visit_map<A: MapAccess<'de>>(self, access: A) -> Result<V::Value, A::Error> {
        self.inner.visit_map(Tracker { inner: access, at: self.at })
    }
}

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Tracker<'_, S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<S::Value, D::Error> {
        self.inner.deserialize(Tracker { inner: deserializer, at: self.at })
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Tracker<'_, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        self.inner.next_key_seed(Tracker { inner: seed, at: self.at })
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.inner.next_value_seed(seed)
    }
}

impl<'de, A: EnumAccess<'de>> EnumAccess<'de> for Tracker<'_, A> {
    type Error = A::Error;
    type Variant = OptionalBrackets<A::Variant>;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self::Variant), A::Error> {
        let (name, variant) = self.inner.variant_seed(Tracker { inner: seed, at: self.at })?;
        Ok((name, OptionalBrackets(variant)))
    }
}

/// Lets a variant whose fields all have defaults go without brackets: `Cube` for `Cube()`.
struct OptionalBrackets<A>(A);

impl<'de, A: VariantAccess<'de>> VariantAccess<'de> for OptionalBrackets<A> {
    type Error = A::Error;

    fn unit_variant(self) -> Result<(), A::Error> {
        self.0.unit_variant()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, A::Error> {
        self.0.newtype_variant_seed(seed)
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, A::Error> {
        self.0.tuple_variant(length, visitor)
    }

    /// A visitor that was never called means that there was no opening bracket.
    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, A::Error> {
        let mut unused = Some(visitor);
        let result = self.0.struct_variant(fields, BorrowedVisitor(&mut unused));
        match unused {
            Some(visitor) => visitor.visit_map(MapDeserializer::new(std::iter::empty::<((), ())>())),
            None => result,
        }
    }
}

/// A visitor that its owner gets back if the deserializer never calls it.
struct BorrowedVisitor<'a, V>(&'a mut Option<V>);

impl<'de, V: Visitor<'de>> Visitor<'de> for BorrowedVisitor<'_, V> {
    type Value = V::Value;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("fields")
    }

    fn visit_map<A: MapAccess<'de>>(self, access: A) -> Result<V::Value, A::Error> {
        self.0.take().ok_or_else(|| de::Error::custom("the fields were read twice"))?.visit_map(access)
    }
}
