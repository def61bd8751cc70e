//! A formula as a file has it: text in quotes, or a plain number.

use std::fmt;

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer};

use super::{Real, SourceOffset};

#[derive(Clone, Debug)]
pub(crate) struct Formula {
    pub(crate) text: String,
    /// That of its first character. A text with escapes is not as the file has it, and has none.
    pub(crate) at: Option<SourceOffset>,
}

impl<'de> Deserialize<'de> for Formula {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(TextOrNumber)
    }
}

struct TextOrNumber;

impl<'de> Visitor<'de> for TextOrNumber {
    type Value = Formula;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a number, or a formula in double quotes,")
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<Formula, E> {
        Ok(Formula { text: text.to_owned(), at: Some(SourceOffset::of(text)) })
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Formula, E> {
        Ok(Formula { text: text.to_owned(), at: None })
    }

    /// It is what the parser makes of a bare word.
    fn visit_unit<E: de::Error>(self) -> Result<Formula, E> {
        Err(E::custom("a formula is written in double quotes, such as \"2 * pi\""))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Formula, E> {
        self.visit_str(&format!("{:e}", Real::try_from(number).map_err(E::custom)?.0))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Formula, E> {
        self.visit_f64(number as f64)
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Formula, E> {
        self.visit_f64(number as f64)
    }
}
