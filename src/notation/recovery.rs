//! Error recovery. ron stops at its first error, so the offending item is blanked out of a copy of the text,
//! which is then parsed again. Every byte keeps its offset.

use std::ops::Range;

use serde::de::DeserializeOwned;

use super::outline::{items_around, string_length};
use super::slips::{Grammar, advise};
use super::{explain, newer_version, parse, refuse_empty};
use crate::error::Error;
use crate::mistakes::{MAX_MISTAKES, Mistakes};

/// The most bytes to parse again, which is about a second's work.
const MAX_REPARSED_BYTES: usize = 30_000_000;

pub(crate) struct Recovered<T> {
    /// The source with its mistakes blanked out. The positions in `value` point into this text.
    pub(crate) text: String,
    pub(crate) value: T,
    pub(crate) mistakes: Option<Error>,
}

/// Parses as much of `source` as it can.
///
/// # Errors
/// If nothing could be made of the source.
pub(crate) fn recover<T: DeserializeOwned>(source: &str, grammar: &Grammar) -> Result<Recovered<T>, Error> {
    refuse_empty(source)?;
    let mut text = source.to_owned();
    let mut mistakes: Option<Error> = None;
    let mut repaired_at: Vec<usize> = Vec::new();
    loop {
        let failure = match parse(&text) {
            Ok(value) => return Ok(Recovered { text, value, mistakes }),
            Err(failure) => failure,
        };
        if mistakes.is_none()
            && let Some(error) = newer_version(source)
        {
            return Err(error);
        }
        let error = explain(&text, &failure);
        let advice = advise(&text, &error, &failure.code, grammar);
        let lacks_comma = advice.is_none() && failure.code == ron::Error::ExpectedComma;
        let error = advice.unwrap_or(error);
        let offset = error.offset().unwrap_or(0);
        let repair = lacks_comma
            .then(|| missing_comma(&text, offset))
            .flatten()
            .or_else(|| find_repair(&text, offset, &failure.code, grammar.lists));
        // A field that is missing because it was blanked out has been reported already.
        let is_echo = matches!(failure.code, ron::Error::MissingStructField { .. })
            && repair
                .as_ref()
                .is_some_and(|repair| repaired_at.iter().any(|earlier| repair.span.contains(earlier)));
        let all = match mistakes {
            Some(earlier) if is_echo || earlier.mistakes().any(|known| known.offset() == Some(offset)) => {
                earlier
            }
            Some(earlier) => earlier.and(error),
            None => error,
        };
        let has_budget =
            repaired_at.len() < 2 * MAX_MISTAKES && repaired_at.len() * source.len() < MAX_REPARSED_BYTES;
        let (Some(Repair { span, filler }), true) = (repair, has_budget) else {
            return Err(all.quoted_from(source));
        };
        let blank = |byte: u8| if byte == b'\n' { '\n' } else { ' ' };
        let patch: String =
            filler.chars().chain(text[span.clone()].bytes().skip(filler.len()).map(blank)).collect();
        repaired_at.push(span.start);
        text.replace_range(span, &patch);
        mistakes = Some(all);
    }
}

/// A span to blank out, and what to write at its start.
struct Repair {
    span: Range<usize>,
    filler: &'static str,
}

/// Writes a comma over the space before `offset`, if that lies between two values.
fn missing_comma(text: &str, offset: usize) -> Option<Repair> {
    (text[..offset].ends_with([' ', '\t']) && items_around(text, offset)?.first()?.span.start < offset)
        .then(|| Repair { span: offset - 1..offset, filler: "," })
}

/// The smallest span that can go and leave the rest valid: a field, an item of one of `lists`, or a definition.
fn find_repair(text: &str, offset: usize, cause: &ron::Error, lists: &[&str]) -> Option<Repair> {
    use ron::Error::{ExceededRecursionLimit, MissingStructField};
    if *cause == ExceededRecursionLimit {
        return None;
    }
    let items = items_around(text, offset)?;
    // A missing field is reported at the closing bracket, but the item just before that is not at fault.
    let skipped = usize::from(matches!(cause, MissingStructField { .. }));
    items.iter().enumerate().skip(skipped).find_map(|(depth, item)| {
        let span = item.span.clone();
        let own = &text[span.clone()];
        if item.opener == b'{' && own.starts_with('"') {
            // An entry keeps its name, so that each use of it still resolves. It becomes an empty node, or 1.
            let filler = if items.get(depth + 1)?.field(text) == Some("defs") { "()," } else { "1," };
            let colon = string_length(own.as_bytes()).and_then(|name| Some(name + own[name..].find(':')?));
            let value = colon
                .map(|colon| span.start + colon + 1..span.end)
                .filter(|value| value.contains(&offset) && value.len() >= 3);
            return Some(value.map_or(Repair { span, filler: "" }, |span| Repair { span, filler }));
        }
        let is_listed = item.opener == b'['
            && items.get(depth + 1)?.field(text).is_some_and(|name| lists.contains(&name));
        (!own.is_empty() && (is_listed || item.field(text).is_some())).then_some(Repair { span, filler: "" })
    })
}
