//! The numbers after a PLY file's header, as text or in binary.

use std::str::{Lines, SplitAsciiWhitespace};

use crate::error::Error;
use crate::import::Context;
use crate::import::scalar::{ByteOrder, Scalar};
use crate::import::text::parse_number;

pub(super) trait PlyBody {
    /// The next number, or none at the end of the file.
    fn next(&mut self, scalar: Scalar) -> Result<Option<f64>, Error>;

    /// A shortcut for the usual binary face: a count of one byte, and three indices of four bytes each.
    /// Reads nothing unless the next item is such a triangle, with every index below `limit`.
    fn next_triangle(&mut self, _limit: f64) -> Option<[u32; 3]> {
        None
    }

    /// Called after the last number that the header gives an item.
    fn end_item(&mut self, _context: &mut Context<'_>) {}

    /// An error at the number last read.
    fn error(&self, cause: String) -> Error;
}

pub(super) struct AsciiBody<'a> {
    source: &'a str,
    lines: Lines<'a>,
    /// The unread words of the current line.
    words: SplitAsciiWhitespace<'a>,
    word: &'a str,
    /// If not, the next item follows on the same line, so extra words cannot be skipped.
    has_one_item_per_line: bool,
}

impl<'a> AsciiBody<'a> {
    pub(super) fn new(source: &'a str, start: usize, items: f64) -> Self {
        let lines = source[start..].lines();
        let filled = lines.clone().filter(|line| !line.trim_ascii_start().is_empty()).count();
        let has_one_item_per_line = filled as f64 >= items;
        let word = &source[start..start];
        Self { source, lines, words: word.split_ascii_whitespace(), word, has_one_item_per_line }
    }
}

impl PlyBody for AsciiBody<'_> {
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
        if self.has_one_item_per_line && self.words.by_ref().count() > 0 {
            context.warn("values that its header does not list were left out");
        }
    }

    fn error(&self, cause: String) -> Error {
        Error::at_slice(self.source, self.word, cause)
    }
}

pub(super) struct BinaryBody<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) at: usize,
    pub(super) order: ByteOrder,
}

impl PlyBody for BinaryBody<'_> {
    fn next_triangle(&mut self, limit: f64) -> Option<[u32; 3]> {
        let record @ [3, ..] = self.bytes[self.at..].first_chunk::<13>()? else { return None };
        let id =
            |at: usize| Scalar::I32.read(&record[at..], self.order).filter(|id| (0.0..limit).contains(id));
        let ids = [id(1)? as u32, id(5)? as u32, id(9)? as u32];
        self.at += record.len();
        Some(ids)
    }

    #[inline(always)]
    fn next(&mut self, scalar: Scalar) -> Result<Option<f64>, Error> {
        let Some(number) = scalar.read(&self.bytes[self.at..], self.order) else { return Ok(None) };
        self.at += scalar.size();
        Ok(Some(number))
    }

    fn error(&self, cause: String) -> Error {
        Error::new(format_args!("at byte {}: {cause}", self.at))
    }
}
