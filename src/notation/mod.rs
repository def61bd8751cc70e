//! RON as people write it, for scenes and themes, with errors that say where and why.

mod formula;
mod located;
mod outline;
mod recovery;
mod slips;
mod values;

use ron::extensions::Extensions;
use serde::Deserialize;
use serde::de::DeserializeOwned;

pub(crate) use formula::{Formula, Numeric, Quoted, Real, numeric};
pub(crate) use located::{Located, SourceOffset};
pub(crate) use recovery::{Recovered, recover};
pub(crate) use slips::{Grammar, Usage};
pub(crate) use values::{List, Named, Numbers, Point, Vector, Whole};

use crate::error::{Error, offset_of, suggestion};
use crate::limits;

/// The version of the scene and theme formats.
const CURRENT_VERSION: u64 = 1;

/// A `version` field that this program can read.
#[derive(Debug, Default, Deserialize)]
#[serde(try_from = "f64")]
pub(crate) struct Version;

impl TryFrom<f64> for Version {
    type Error = String;

    fn try_from(version: f64) -> Result<Self, String> {
        match Whole::check(version)? {
            0 => Err("format versions start at 1".to_owned()),
            1..=CURRENT_VERSION => Ok(Self),
            _ => Err(format!(
                "this file has format version {version}, which is newer than this clipview supports ({CURRENT_VERSION}); update clipview"
            )),
        }
    }
}

pub(crate) fn from_ron<T: DeserializeOwned>(source: &str) -> Result<T, Error> {
    refuse_empty(source)?;
    parse(source).map_err(|error| newer_version(source).unwrap_or_else(|| explain(source, &error)))
}

fn refuse_empty(source: &str) -> Result<(), Error> {
    if source.trim().is_empty() { Err(Error::new("the file is empty")) } else { Ok(()) }
}

fn parse<T: DeserializeOwned>(source: &str) -> Result<T, ron::error::SpannedError> {
    /// The most levels that the parser descends for one level of nodes.
    const LEVELS_PER_NODE: usize = 6;
    let options = ron::Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME)
        .with_recursion_limit((limits::NESTING + 8) * LEVELS_PER_NODE);
    options.from_str(source)
}

/// The error for a `version` that is not supported. A newer format may fail to parse before that field is read.
fn newer_version(source: &str) -> Option<Error> {
    source.match_indices("version").find_map(|(offset, word)| {
        let line = source[..offset].rsplit('\n').next()?;
        let value = source[offset + word.len()..].trim_start().strip_prefix(':')?.trim_start();
        let number: u64 = value.split(|char: char| !char.is_ascii_digit()).next()?.parse().ok()?;
        let is_field = !line.contains("//") && line.matches('"').count() % 2 == 0;
        let cause = Version::try_from(number as f64).err()?;
        is_field.then(|| Error::at(source, offset, cause))
    })
}

/// Rewords an error of ron's for someone who does not know Rust, and points at the token that caused it.
fn explain(source: &str, error: &ron::error::SpannedError) -> Error {
    use ron::Error as Ron;
    let [start, end] =
        [error.span.start, error.span.end].map(|place| offset_of(source, place.line, place.col));
    let at_last =
        |text: &str, cause: &str| Error::at(source, source[..end].rfind(text).unwrap_or(start), cause);
    let next = source[end..].chars().next();
    let at_next = |cause: &str| Error::at(source, end, cause);
    // ron reports some errors only after it has read the value, so those are moved back to its last token.
    let last_token = || {
        let read = source[..end].trim_end();
        let token = match read.strip_suffix('"') {
            Some(unclosed) => unclosed.rfind('"'),
            None => read.rfind([' ', '\t', '\n', '(', '[', ',', ':']).map(|at| at + 1),
        };
        token.unwrap_or(start)
    };
    match &error.code {
        Ron::NoSuchStructField { expected, found, .. } => {
            at_last(found, &format!("unknown field `{found}`{}", suggestion(found, expected.iter().copied())))
        }
        Ron::NoSuchEnumVariant { expected, found, outer } => {
            let kind = outer.as_deref().unwrap_or("name").to_lowercase();
            let hint = suggestion(found, expected.iter().copied());
            at_last(found, &format!("unknown {kind} `{found}`{hint}"))
        }
        Ron::DuplicateStructField { field, .. } => {
            at_last(field, &format!("the field `{field}` is given twice"))
        }
        Ron::MissingStructField { field, outer } => {
            let from = outer.as_ref().map(|name| format!(" from {name}")).unwrap_or_default();
            at_next(&format!("the field `{field}` is missing{from}"))
        }
        Ron::ExpectedDifferentStructName { expected, found } => {
            let mut cause = format!("expected `{expected}(` or `(`, but found `{found}`");
            if *expected == "Node" {
                cause += &format!("; a shape is written (shape: {found}(...))");
            }
            at_last(found, &cause)
        }
        Ron::ExceededRecursionLimit => at_next(&limits::too_deep("this", limits::NESTING)),
        Ron::Message(cause) => Error::at(source, last_token(), cause),
        Ron::InvalidEscape(_) => {
            at_last("\\", "a backslash starts an escape; in a path, write / or \\\\ instead")
        }
        Ron::ExpectedStringEnd => at_last("\"", "this string has no closing quote"),
        Ron::UnclosedBlockComment => at_next("a /* comment is not closed"),
        _ if source[end..].trim().is_empty() => {
            Error::at(source, source.trim_end().len(), "the file ends too soon; a closing bracket is missing")
        }
        _ if matches!(next, Some('“' | '”' | '‘' | '’' | '\'' | '„')) => {
            at_next("write text between straight double quotes, \"like this\"")
        }
        _ if matches!(next, Some('−' | '–' | '—')) => {
            at_next("this is a dash; write a minus sign as -")
        }
        _ if next == Some('#') => at_next("a comment starts with //, and a colour is written in quotes"),
        Ron::ExpectedComma | Ron::ExpectedStructLikeEnd | Ron::ExpectedArrayEnd | Ron::ExpectedMapEnd => {
            let closer = match error.code {
                Ron::ExpectedComma => "a comma or a closing bracket",
                Ron::ExpectedStructLikeEnd => "`)`",
                Ron::ExpectedArrayEnd => "`]`",
                _ => "`}`",
            };
            at_next(&format!("expected {closer} before this"))
        }
        Ron::InvalidValueForType { expected, .. } => {
            Error::at(source, last_token(), format!("expected {expected}"))
        }
        Ron::ExpectedDifferentLength { .. } => at_next("there are too few values in these brackets"),
        Ron::ExpectedBoolean => at_next("expected true or false"),
        Ron::ExpectedMap => at_next("expected names and values in braces"),
        Ron::UnexpectedChar(char) => at_next(&format!("`{char}` does not belong here")),
        Ron::ExpectedFloat => at_next("expected a number"),
        Ron::ExpectedString => at_next("expected text in double quotes"),
        Ron::ExpectedArray => at_next("expected a list in square brackets"),
        Ron::ExpectedMapColon => at_next("expected `:` after the name of a field"),
        Ron::ExpectedIdentifier | Ron::SuggestRawIdentifier(_) => {
            at_next("expected a name here; fields are written `name: value`")
        }
        Ron::ExpectedNamedStructLike(_) | Ron::ExpectedStructLike => at_next("expected `(`"),
        Ron::TrailingCharacters => at_next("there is more after the last closing bracket"),
        other => {
            let cause = other.to_string();
            let (initial, rest) = cause.split_at(cause.ceil_char_boundary(1));
            at_next(&(initial.to_lowercase() + rest))
        }
    }
}
