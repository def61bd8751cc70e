//! Reading on past a mistake. The parser stops at its first, so that is blanked out of a copy of the text,
//! which is then read again. Every byte keeps its place.

use std::borrow::Cow;
use std::ops::Range;

use serde::de::DeserializeOwned;

use super::outline::{items_around, string_length};
use super::{explain, newer_version, parse, refuse_empty};
use crate::error::Error;
use crate::mistakes::{MOST_MISTAKES, Mistakes};

/// The most bytes to parse again, which is about a second's work.
const EFFORT: usize = 30_000_000;

pub(crate) struct Recovered<'a, T> {
    /// What is left of the source. The places in `value` are in this.
    pub(crate) text: Cow<'a, str>,
    pub(crate) value: T,
    pub(crate) mistakes: Option<Error>,
}

/// `lists` are the fields whose items make sense without one another.
///
/// # Errors
/// If nothing could be made of the source.
pub(crate) fn recover<'a, T: DeserializeOwned>(
    source: &'a str,
    lists: &[&str],
) -> Result<Recovered<'a, T>, Error> {
    refuse_empty(source)?;
    let (mut text, mut mistakes, mut mended) = (Cow::Borrowed(source), None::<Error>, Vec::new());
    loop {
        let failure = match parse(&text) {
            Ok(value) => return Ok(Recovered { text, value, mistakes }),
            Err(failure) => failure,
        };
        if let Some(error) = mistakes.is_none().then(|| newer_version(source)).flatten() {
            return Err(error);
        }
        let error = explain(&text, &failure);
        let offset = error.offset().unwrap_or(0);
        let remedy = remedy(&text, offset, &failure.code, lists);
        // A field that is missing because it was blanked out has been reported already.
        let is_echo = matches!(failure.code, ron::Error::MissingStructField { .. })
            && remedy
                .as_ref()
                .is_some_and(|remedy| mended.iter().any(|earlier| remedy.span.contains(earlier)));
        let all = match mistakes {
            Some(earlier) if is_echo || earlier.mistakes().any(|known| known.offset() == Some(offset)) => {
                earlier
            }
            Some(earlier) => earlier.and(error),
            None => error,
        };
        let has_effort = mended.len() < 2 * MOST_MISTAKES && mended.len() * source.len() < EFFORT;
        let Some(Remedy { span, filler }) = remedy.filter(|_| has_effort) else {
            return Err(all.found_in(source));
        };
        let blank = |byte: u8| if byte == b'\n' { '\n' } else { ' ' };
        let patch: String =
            filler.chars().chain(text[span.clone()].bytes().skip(filler.len()).map(blank)).collect();
        mended.push(span.start);
        text.to_mut().replace_range(span, &patch);
        mistakes = Some(all);
    }
}

/// A span to blank out, and what to write at its start.
struct Remedy {
    span: Range<usize>,
    filler: &'static str,
}

/// The least that can go without making what is left wrong: a field, an item of one of `lists`, or a definition.
fn remedy(text: &str, offset: usize, cause: &ron::Error, lists: &[&str]) -> Option<Remedy> {
    use ron::Error::{ExceededRecursionLimit, ExpectedComma, MissingStructField};
    let items = items_around(text, offset).filter(|_| *cause != ExceededRecursionLimit)?;
    if *cause == ExpectedComma && text[..offset].ends_with([' ', '\t']) && items.first()?.span.start < offset
    {
        return Some(Remedy { span: offset - 1..offset, filler: "," });
    }
    // It is noticed at the closing bracket, and is no fault of the item before that.
    let innocent = usize::from(matches!(cause, MissingStructField { .. }));
    items.iter().enumerate().skip(innocent).find_map(|(depth, item)| {
        let (span, own) = (item.span.clone(), &text[item.span.clone()]);
        if item.opener == b'{' && own.starts_with('"') {
            // Its name stays, for those who use it.
            let colon = string_length(own.as_bytes()).and_then(|name| Some(name + own[name..].find(':')?));
            let value = colon
                .map(|colon| span.start + colon + 1..span.end)
                .filter(|value| value.contains(&offset) && value.len() >= 3);
            return Some(value.map_or(Remedy { span, filler: "" }, |span| Remedy { span, filler: "()," }));
        }
        let is_listed = item.opener == b'['
            && items.get(depth + 1)?.field(text).is_some_and(|name| lists.contains(&name));
        (!own.is_empty() && (is_listed || item.field(text).is_some())).then_some(Remedy { span, filler: "" })
    })
}
