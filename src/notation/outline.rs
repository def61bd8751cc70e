//! The brackets and commas of a RON text, which can be found even where its values make no sense.

use std::ops::Range;

/// What lies between two commas, or between a comma and a bracket.
#[derive(Clone, Debug)]
pub(super) struct OutlineItem {
    /// From the item's first token up to and including the comma that ends it.
    pub(super) span: Range<usize>,
    /// The opening bracket of the list, struct or map that holds the item.
    pub(super) opener: u8,
    pub(super) opened_at: usize,
}

struct Bracket {
    opener: u8,
    opened_at: usize,
    /// The offset of the current item's first token, once the scan has reached it.
    start: Option<usize>,
}

/// The items that hold `offset`, innermost first. None unless all the brackets and quotes pair up.
pub(super) fn items_around(text: &str, offset: usize) -> Option<Vec<OutlineItem>> {
    let mut open: Vec<Bracket> = Vec::new();
    let mut found: Vec<OutlineItem> = Vec::new();
    let mut at = 0;
    while let Some(&byte) = text.as_bytes().get(at) {
        let rest = &text.as_bytes()[at..];
        let mut length = 1;
        match byte {
            b'/' if rest.starts_with(b"//") => length = memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
            b'/' if rest.starts_with(b"/*") => length = memchr::memmem::find(rest, b"*/")? + 2,
            b',' | b')' | b']' | b'}' => {
                let Bracket { opener, opened_at, start } = open.pop()?;
                let span = start.unwrap_or(at)..at + usize::from(byte == b',');
                if (span.start..=at).contains(&offset) {
                    found.push(OutlineItem { span, opener, opened_at });
                }
                match [opener, byte] {
                    [_, b','] => open.push(Bracket { opener, opened_at, start: None }),
                    [b'(', b')'] | [b'[', b']'] | [b'{', b'}'] => {}
                    _ => return None,
                }
            }
            _ if byte.is_ascii_whitespace() => {}
            _ => {
                if let Some(bracket) = open.last_mut() {
                    bracket.start.get_or_insert(at);
                }
                match byte {
                    b'(' | b'[' | b'{' => open.push(Bracket { opener: byte, opened_at: at, start: None }),
                    b'"' => length = string_length(rest)?,
                    _ => {}
                }
            }
        }
        at += length;
    }
    open.is_empty().then_some(found)
}

/// The length in bytes of the string literal that starts `text`, with both its quotes.
pub(super) fn string_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *text.get(at)? != b'"' {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

impl OutlineItem {
    /// The item without its field's name or its key, and without its comma.
    pub(super) fn value<'a>(&self, text: &'a str) -> &'a str {
        let own = &text[self.span.clone()];
        let has_name = self.opener == b'{' || self.field(text).is_some();
        let value = own.split_once(':').filter(|_| has_name).map_or(own, |(_, value)| value);
        value.trim_end_matches(',').trim()
    }

    /// The word before the item's opening bracket, such as `Cube`. It may be empty.
    pub(super) fn owner<'a>(&self, text: &'a str) -> &'a str {
        text[..self.opened_at]
            .trim_end()
            .rsplit(|char: char| !char.is_alphanumeric())
            .next()
            .unwrap_or_default()
    }

    /// The field's name, if the item is written `name: value`.
    pub(super) fn field<'a>(&self, text: &'a str) -> Option<&'a str> {
        let own = &text[self.span.clone()];
        let (name, rest) = own.split_at(own.find(|char: char| !char.is_alphanumeric() && char != '_')?);
        (self.opener == b'(' && !name.is_empty() && rest.trim_start().starts_with(':')).then_some(name)
    }
}
