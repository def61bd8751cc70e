//! The brackets and commas of a RON text, which can be found even where its values make no sense.

use std::ops::Range;

/// What lies between two commas, or between a comma and a bracket.
#[derive(Clone, Debug)]
pub(super) struct Item {
    /// From its first token, and with the comma that ends it.
    pub(super) span: Range<usize>,
    /// The bracket that it is in.
    pub(super) opener: u8,
}

struct Bracket {
    opener: u8,
    /// That of the item in hand, once it has begun.
    start: Option<usize>,
}

/// The items that hold `offset`, innermost first. None unless all the brackets and quotes pair up.
pub(super) fn items_around(text: &str, offset: usize) -> Option<Vec<Item>> {
    let (mut open, mut found): (Vec<Bracket>, Vec<Item>) = (Vec::new(), Vec::new());
    let mut at = 0;
    while let Some(&byte) = text.as_bytes().get(at) {
        let (rest, mut length) = (&text.as_bytes()[at..], 1);
        match byte {
            b'/' if rest.starts_with(b"//") => length = memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
            b'/' if rest.starts_with(b"/*") => length = memchr::memmem::find(rest, b"*/")? + 2,
            b',' | b')' | b']' | b'}' => {
                let Bracket { opener, start } = open.pop()?;
                let span = start.unwrap_or(at)..at + usize::from(byte == b',');
                found.extend((span.start..=at).contains(&offset).then_some(Item { span, opener }));
                match [opener, byte] {
                    [_, b','] => open.push(Bracket { opener, start: None }),
                    [b'(', b')'] | [b'[', b']'] | [b'{', b'}'] => {}
                    _ => return None,
                }
            }
            _ if byte.is_ascii_whitespace() => {}
            _ => {
                open.last_mut().into_iter().for_each(|bracket| _ = bracket.start.get_or_insert(at));
                open.extend(b"([{".contains(&byte).then_some(Bracket { opener: byte, start: None }));
                length = if byte == b'"' { string_length(rest)? } else { 1 };
            }
        }
        at += length;
    }
    open.is_empty().then_some(found)
}

/// With both its quotes.
pub(super) fn string_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *text.get(at)? != b'"' {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

impl Item {
    /// Its name, if it is written `name: value`.
    pub(super) fn field<'a>(&self, text: &'a str) -> Option<&'a str> {
        let own = &text[self.span.clone()];
        let (name, rest) = own.split_at(own.find(|char: char| !char.is_alphanumeric() && char != '_')?);
        (self.opener == b'(' && !name.is_empty() && rest.trim_start().starts_with(':')).then_some(name)
    }
}
