//! A number as a file has it: bare, or a formula in quotes.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::SourceOffset;
use crate::expression::{Expression, FormulaError};

/// Text in quotes, and where it was written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Quoted {
    pub(crate) text: String,
    /// The position of the first character. `None` for a text with escapes, which the parser copies.
    pub(crate) at: Option<SourceOffset>,
}

impl<'de> Deserialize<'de> for Quoted {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct QuotedVisitor;

        impl<'de> Visitor<'de> for QuotedVisitor {
            type Value = Quoted;

            fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str("text in double quotes")
            }

            fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<Quoted, E> {
                Ok(Quoted { text: text.to_owned(), at: Some(SourceOffset::of(text)) })
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Quoted, E> {
                Ok(Quoted { text: text.to_owned(), at: None })
            }
        }

        deserializer.deserialize_str(QuotedVisitor)
    }
}

#[derive(Debug)]
pub(crate) struct Formula {
    pub(crate) source: Quoted,
    /// `None` until it is known which names the formula may use.
    pub(crate) compiled: Option<Result<Expression, Vec<FormulaError>>>,
}

#[derive(Debug)]
pub(crate) enum Real {
    /// A finite number.
    Number(f64),
    Formula(Box<Formula>),
}

impl Real {
    pub(crate) fn as_number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Formula(_) => None,
        }
    }
}

impl From<Quoted> for Real {
    fn from(source: Quoted) -> Self {
        Self::Formula(Box::new(Formula { source, compiled: None }))
    }
}

impl TryFrom<f64> for Real {
    type Error = &'static str;

    fn try_from(value: f64) -> Result<Self, Self::Error> {
        if value.is_finite() { Ok(Self::Number(value)) } else { Err("a number must be finite") }
    }
}

/// Writes the value as RON.
impl fmt::Display for Real {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(out, "{number}"),
            Self::Formula(formula) => write!(out, "{:?}", formula.source.text),
        }
    }
}

impl<'de> Deserialize<'de> for Real {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        numeric(deserializer)
    }
}

/// A value that can be written as one number, and perhaps in a longer form that has brackets.
pub(crate) trait Numeric<'de>: From<Real> {
    fn from_brackets<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        Err(de::Error::invalid_type(de::Unexpected::Seq, &RealVisitor::<Self>(PhantomData)))
    }
}

impl Numeric<'_> for Real {}

pub(crate) fn numeric<'de, D: Deserializer<'de>, T: Numeric<'de>>(deserializer: D) -> Result<T, D::Error> {
    deserializer.deserialize_any(RealVisitor(PhantomData))
}

struct RealVisitor<T>(PhantomData<T>);

impl<'de, T: Numeric<'de>> Visitor<'de> for RealVisitor<T> {
    type Value = T;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a number, or a formula in double quotes")
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<T, E> {
        Ok(Real::from(Quoted { text: text.to_owned(), at: Some(SourceOffset::of(text)) }).into())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        Ok(Real::from(Quoted { text: text.to_owned(), at: None }).into())
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<T, E> {
        Real::try_from(number).map(T::from).map_err(E::custom)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<T, E> {
        self.visit_f64(number as f64)
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<T, E> {
        self.visit_f64(number as f64)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<T, A::Error> {
        T::from_brackets(SeqAccessDeserializer::new(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<T, A::Error> {
        T::from_brackets(MapAccessDeserializer::new(fields))
    }
}
