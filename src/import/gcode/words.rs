//! One line of G-code, called a block: words of a letter and a number, and comments.

use glam::BVec3;

use super::parameters::Parameters;
use crate::error::Error;

pub(super) const HOME: u16 = 280;

/// The words of a line. G and M codes are kept in tenths, so that G90.1 is 901.
#[derive(Default)]
pub(super) struct BlockWords {
    pub(super) g_codes: Vec<u16>,
    pub(super) m_codes: Vec<u16>,
    /// A bit for each letter that the line has.
    letter_bits: u32,
    /// NaN for a letter that stands alone, as in `G28 X`.
    values: [f64; 26],
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum ParsedLine<'a> {
    Block,
    /// Only a comment, without its semicolon.
    Comment(&'a str),
    /// A macro, a loop, or an expression whose value only its own machine knows.
    Macro,
}

impl BlockWords {
    #[inline]
    pub(super) fn get(&self, letter: u8) -> Option<f64> {
        debug_assert!(letter.is_ascii_uppercase());
        let index = letter - b'A';
        (self.letter_bits >> index & 1 == 1).then(|| self.values[usize::from(index)])
    }

    #[inline]
    pub(super) fn finite(&self, letter: u8) -> Option<f64> {
        self.get(letter).filter(|value| value.is_finite())
    }

    pub(super) fn has_any(&self, letters: &[u8]) -> bool {
        letters.iter().any(|&letter| self.get(letter).is_some())
    }

    #[inline]
    pub(super) fn has_each(&self, letters: &[u8; 3]) -> BVec3 {
        BVec3::from(letters.map(|letter| self.get(letter).is_some()))
    }

    pub(super) fn has_axes(&self) -> bool {
        self.has_any(b"XYZEABCUVW")
    }

    /// Replaces these words by the words of `line`, which must be a slice of `source`.
    pub(super) fn read<'a>(
        &mut self,
        source: &str,
        line: &'a str,
        parameters: &mut Parameters,
    ) -> Result<ParsedLine<'a>, Error> {
        self.g_codes.clear();
        self.m_codes.clear();
        self.letter_bits = 0;
        parameters.end_line();
        let mut rest = line.trim_ascii_start();
        if let Some(comment) = rest.strip_prefix(';') {
            return Ok(ParsedLine::Comment(comment.trim_ascii()));
        }
        while let Some(&first) = rest.as_bytes().first() {
            match first.to_ascii_uppercase() {
                b' ' | b'\t' | b'/' | b'%' => rest = &rest[1..],
                b';' | b'*' => break,
                b'(' => rest = after_comment(rest),
                b'#' => {
                    rest = &rest[1..];
                    if parameters.assign(&mut rest).is_none() {
                        return Ok(ParsedLine::Macro);
                    }
                }
                letter @ b'A'..=b'Z' => {
                    let (digits, after) = split_number(rest[1..].trim_ascii_start());
                    if matches!(digits, "" | "-" | "+") && after.trim_ascii_start().starts_with(['#', '[']) {
                        rest = &rest[1..];
                        let Some(value) = parameters.value(&mut rest) else { return Ok(ParsedLine::Macro) };
                        self.add(letter, value);
                        continue;
                    }
                    // Only homing lists bare axes, as in `G28 XY`. Any other run of letters is a name.
                    let starts_name = after.len() + 1 == rest.len() && after.starts_with(char::is_alphabetic);
                    if digits.is_empty()
                        && (self.letter_bits == 0 || (starts_name && !self.g_codes.contains(&HOME)))
                    {
                        return Ok(ParsedLine::Macro);
                    }
                    let value = if digits.is_empty() { f64::NAN } else { number(source, digits, after)? };
                    self.add(letter, value);
                    rest = if letter == b'M' && self.g_codes.is_empty() {
                        after_m_code(value, after)
                    } else {
                        after
                    };
                }
                _ => return Ok(ParsedLine::Macro),
            }
        }
        Ok(ParsedLine::Block)
    }

    fn add(&mut self, letter: u8, value: f64) {
        let tenths = (value * 10.0 + 0.5) as u16;
        match letter {
            b'N' => return,
            b'G' if value >= 0.0 => self.g_codes.push(tenths),
            b'M' if value >= 0.0 => self.m_codes.push(tenths),
            _ => {}
        }
        self.letter_bits |= 1 << (letter - b'A');
        self.values[usize::from(letter - b'A')] = value;
    }
}

/// What is left to read of `rest`, which follows an M code. Most M codes have parameters, which may look like axes.
fn after_m_code(code: f64, rest: &str) -> &str {
    match code as u32 {
        // The spindle, the tool, the coolant and the outputs share a line with a move.
        2..=14 | 19 | 50..=65 => rest,
        // A heater's S shows that the machine is a printer, and a fan's S may be a laser's power. Other words are ignored.
        104 | 106 | 109 if rest.trim_ascii_start().starts_with(['S', 's']) => {
            let digits = split_number(&rest.trim_ascii_start()[1..]);
            &rest[..rest.len() - digits.1.len()]
        }
        // These M codes are followed by a message or a name, which is not G-code.
        0 | 1 | 16 | 23 | 28 | 30..=33 | 115 | 117 | 118 | 291 | 486 | 550 | 810..=819 | 862 | 928 | 1002 => {
            ""
        }
        _ => {
            let words = rest.split([';', '(', '"']).next().unwrap_or_default();
            let is_move = |&(at, _): &(usize, &str)| {
                let is_word = !words[..at].ends_with(char::is_alphabetic);
                is_word && matches!(split_number(&words[at + 1..]).0.parse(), Ok(0..=3_u8))
            };
            words.match_indices(['G', 'g']).find(is_move).map_or("", |(at, _)| &rest[at..])
        }
    }
}

/// Skips a comment in brackets. People nest brackets, though the standard does not allow it.
fn after_comment(text: &str) -> &str {
    let mut depth = 0;
    let closing = text.bytes().position(|byte| {
        depth += i64::from(byte == b'(') - i64::from(byte == b')');
        depth == 0
    });
    closing.or(text.rfind(')')).map_or("", |at| &text[at + 1..])
}

/// Splits off a leading number. A number has no exponent, since in `X1E5` the E is the next word.
fn split_number(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+')).count())
}

fn number(source: &str, digits: &str, after: &str) -> Result<f64, Error> {
    if matches!(after.as_bytes(), [b',', b'0'..=b'9', ..]) {
        return Err(Error::at_slice(source, digits, "this number has a comma; write decimals with a point"));
    }
    let value = fast_float2::parse(digits).ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| Error::at_slice(source, digits, "expected a number"))
}
