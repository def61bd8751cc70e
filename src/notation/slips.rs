//! What a newcomer may have meant by text that does not parse, and what to write instead.

use ron::Error as Ron;

use super::outline::{OutlineItem, items_around};
use crate::error::Error;

/// A longer value is not repeated in a message.
const MAX_QUOTED: usize = 80;

/// What error recovery and its messages know about a format.
pub(crate) struct Grammar {
    /// The list fields from which one item may be dropped, with the others still checked.
    pub(crate) lists: &'static [&'static str],
    /// How each variant and each field is written.
    pub(crate) usages: &'static [Usage],
    /// What the format has in place of words that it lacks.
    pub(crate) substitutes: &'static [Usage],
}

pub(crate) struct Usage {
    /// Separated by spaces.
    pub(crate) words: &'static str,
    pub(crate) example: &'static str,
}

fn example_of(word: &str, usages: &[Usage]) -> Option<&'static str> {
    usages.iter().find(|usage| usage.words.split(' ').any(|known| known == word)).map(|usage| usage.example)
}

/// A better error than `error`, which reports `code`, if the slip is a known one.
pub(super) fn advise(text: &str, error: &Error, code: &Ron, grammar: &Grammar) -> Option<Error> {
    let offset = error.offset()?;
    let here = |cause: String| Error::at(text, offset, cause);
    match code {
        Ron::NoSuchEnumVariant { found, .. } | Ron::NoSuchStructField { found, .. } => {
            let unknown = error.cause().split(';').next()?;
            return example_of(found, grammar.substitutes)
                .map(|example| here(format!("{unknown}; write {example}")));
        }
        Ron::Message(_) | Ron::DuplicateStructField { .. } | Ron::ExceededRecursionLimit => return None,
        _ => {}
    }
    match text[offset..].chars().next()? {
        '=' => return Some(here("a field is written with a colon: `name: value`".to_owned())),
        ';' => return Some(here("values are separated by commas".to_owned())),
        _ => {}
    }
    let items = items_around(text, offset)?;
    let wants_text = *code == Ron::ExpectedString;
    if items.first().is_some_and(|item| item.opener == b'{' && item.span.start == offset) {
        return Some(here("a name in braces is written in double quotes: {\"name\": ...}".to_owned()));
    }
    let in_value = |item: &OutlineItem| {
        let value = item.value(text);
        rewritten(value, wants_text).map(|cause| Error::at_slice(text, value, cause))
    };
    // A formula may have brackets of its own, as in 2 * (a + b), so the outermost item that reads as one is taken.
    if let Some(error) = items.iter().rev().find_map(in_value) {
        return Some(error);
    }
    if matches!(code, Ron::ExpectedComma | Ron::ExpectedDifferentStructName { .. }) {
        return None;
    }
    // Only the nearest field's example is given, since one of an enclosing field would not show what to write here.
    let field = items.iter().position(|item| item.field(text).is_some()).unwrap_or(0);
    let is_in_map = items.get(field + 1).is_some_and(|item| item.opener == b'{');
    let example = items.iter().take(field + if is_in_map { 3 } else { 1 }).find_map(|item| {
        let words = [item.value(text), item.field(text).unwrap_or_default(), item.owner(text)];
        words.into_iter().find_map(|word| example_of(word, grammar.usages))
    })?;
    let cause = match code {
        Ron::ExpectedStructLikeEnd => "these brackets have too many values, or lack a comma",
        Ron::MissingStructField { .. } => error.cause().split(" from ").next()?,
        _ => error.cause().split(';').next()?,
    };
    Some(here(format!("{cause}; write {example}")))
}

/// What to write for a range, or for a formula or a word that lacks its quotes.
fn rewritten(value: &str, wants_text: bool) -> Option<String> {
    if value.len() > MAX_QUOTED || value.contains(['"', '\'', ':', '[', '{', '\n']) || !value.is_ascii() {
        return None;
    }
    if wants_text {
        let is_bare = !value.is_empty() && !value.contains(['(', ',']);
        return is_bare.then(|| format!("text is written in double quotes: \"{value}\""));
    }
    let is_list = value.starts_with('(') && value.contains(',');
    if is_list || value.starts_with(char::is_uppercase) && value.contains('(') {
        return None;
    }
    let quoted =
        |part: &str| if part.parse::<f64>().is_ok() { part.to_owned() } else { format!("\"{part}\"") };
    if let Some((from, to)) =
        value.strip_prefix('(').and_then(|open| open.strip_suffix(')')).unwrap_or(value).split_once("..")
    {
        let [from, to] = [from.trim(), to.trim_start_matches('=').trim()].map(quoted);
        return Some(format!("a range is written as a pair: ({from}, {to})"));
    }
    let is_number = |word: &str| word.parse::<f64>().is_ok();
    if ["deg", "mm", "cm", "px", "%"]
        .iter()
        .any(|unit| value.strip_suffix(unit).is_some_and(|rest| is_number(rest.trim())))
    {
        return Some("a number is written without a unit".to_owned());
    }
    let is_formula = (value.starts_with(char::is_lowercase)
        || value.contains(['+', '-', '*', '/', '%', '^', '<', '>']))
        && !value.split(' ').all(is_number)
        && !matches!(value, "true" | "false");
    is_formula.then(|| format!("a formula is written in double quotes: \"{value}\""))
}
