//! Text with computed numbers in it.

use super::checks::Mistake;
use super::values::Values;
use crate::mistakes::each;
use crate::notation::{List, Real};
use crate::numbers::{computed, fixed};

const MAX_DECIMALS: usize = 15;

/// `text`, with the next of `numbers` in place of each `{}` or `{:.2}`. Without numbers, braces are just text.
pub(super) fn formatted(
    values: Values<'_>,
    text: &str,
    numbers: &Option<List<Real>>,
) -> Result<String, Mistake> {
    let Some(List(numbers)) = numbers else { return Ok(text.to_owned()) };
    let mut numbers = each(numbers.iter().map(|number| values.real(number)))?.into_iter();
    let (mut result, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.find(['{', '}']).map(|at| rest.split_at(at)) {
        result += before;
        if after.starts_with("{{") || after.starts_with("}}") {
            result += &after[..1];
            rest = &after[2..];
            continue;
        }
        let malformed = || {
            Mistake::in_field(
                "text",
                "write {} for a number, {:.2} for two decimals, and {{ or }} for a brace",
            )
        };
        let (format, after) =
            after.strip_prefix('{').and_then(|open| open.split_once('}')).ok_or_else(malformed)?;
        let number = numbers
            .next()
            .ok_or_else(|| Mistake::in_field("values", "the text has more {} than there are values"))?;
        result += &match format.strip_prefix(":.").and_then(|digits| digits.parse().ok()) {
            Some(decimals @ ..=MAX_DECIMALS) => fixed(number, decimals),
            _ if format.is_empty() => computed(number),
            _ => return Err(malformed()),
        };
        rest = after;
    }
    match numbers.len() {
        0 => Ok(result + rest),
        _ => Err(Mistake::in_field("values", "there are more values than the text has {}")),
    }
}
