//! A formula as a file has it: text in quotes, or a bare number.

use std::fmt;

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer};

use super::{Real, SourceOffset};

#[derive(Clone, Debug)]
pub(crate) struct FormulaText {
    pub(crate) text: String,
    /// The position of the first character. `None` for a number or a text with escapes, which the parser copies.
    pub(crate) at: Option<SourceOffset>,
}

impl<'de> Deserialize<'de> for FormulaText {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(TextOrNumber)
    }
}

struct TextOrNumber;

impl<'de> Visitor<'de> for TextOrNumber {
    type Value = FormulaText;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a number, or a formula in double quotes,")
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<FormulaText, E> {
        Ok(FormulaText { text: text.to_owned(), at: Some(SourceOffset::of(text)) })
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<FormulaText, E> {
        Ok(FormulaText { text: text.to_owned(), at: None })
    }

    /// ron reads an unquoted word as a unit.
    fn visit_unit<E: de::Error>(self) -> Result<FormulaText, E> {
        Err(E::custom("a formula is written in double quotes, such as \"2 * pi\""))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<FormulaText, E> {
        self.visit_str(&format!("{:e}", Real::try_from(number).map_err(E::custom)?.0))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<FormulaText, E> {
        self.visit_f64(number as f64)
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<FormulaText, E> {
        self.visit_f64(number as f64)
    }
}
