//! The numbers after a PLY file's header, as text or in binary.

use std::str::{Lines, SplitAsciiWhitespace};

use crate::error::Error;
use crate::import::Context;
use crate::import::scalar::{ByteOrder, Scalar};
use crate::import::text::parse_number;

pub(super) trait Body {
    /// The next number, or none at the end of the file.
    fn next(&mut self, scalar: Scalar) -> Result<Option<f64>, Error>;

    /// Called after the last number that the header gives an item.
    fn end_item(&mut self, _context: &mut Context<'_>) {}

    /// An error at the number last read.
    fn error(&self, cause: String) -> Error;
}

pub(super) struct Ascii<'a> {
    source: &'a str,
    lines: Lines<'a>,
    /// What is left of the line in hand.
    words: SplitAsciiWhitespace<'a>,
    word: &'a str,
    /// Otherwise what follows an item on its line is the next item.
    has_a_line_an_item: bool,
}

impl<'a> Ascii<'a> {
    pub(super) fn new(source: &'a str, start: usize, items: f64) -> Self {
        let lines = source[start..].lines();
        let filled = lines.clone().filter(|line| !line.trim_ascii_start().is_empty()).count();
        let word = &source[start..start];
        Self {
            source,
            lines,
            words: word.split_ascii_whitespace(),
            word,
            has_a_line_an_item: filled as f64 >= items,
        }
    }
}

impl Body for Ascii<'_> {
    fn next(&mut self, _: Scalar) -> Result<Option<f64>, Error> {
        loop {
            if let Some(word) = self.words.next() {
                self.word = word;
                return parse_number(self.source, word).map(Some);
            }
            let Some(line) = self.lines.next() else { return Ok(None) };
            self.words = line.split_ascii_whitespace();
        }
    }

    fn end_item(&mut self, context: &mut Context<'_>) {
        if self.has_a_line_an_item && self.words.by_ref().count() > 0 {
            context.warn("values that its header does not list were left out");
        }
    }

    fn error(&self, cause: String) -> Error {
        Error::at_slice(self.source, self.word, cause)
    }
}

pub(super) struct Binary<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) at: usize,
    pub(super) order: ByteOrder,
}

impl Body for Binary<'_> {
    #[inline]
    fn next(&mut self, scalar: Scalar) -> Result<Option<f64>, Error> {
        Ok(scalar.read(&self.bytes[self.at..], self.order).inspect(|_| self.at += scalar.size()))
    }

    fn error(&self, cause: String) -> Error {
        Error::new(format_args!("at byte {}: {cause}", self.at))
    }
}
