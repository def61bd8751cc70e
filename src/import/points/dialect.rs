//! How a table is written: its cell separator and its decimal mark.

use std::borrow::Cow;

/// Earlier separators win ties. A space stands for any run of white space.
const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', ' '];
const THOUSANDS_MARKS: [char; 5] = ['.', ',', ' ', '\'', '’'];
/// What spreadsheets and statistics packages write for a missing value.
const MISSING: [&str; 6] = ["", "na", "n/a", "null", "-", "nan"];

#[derive(Clone, Copy)]
pub(super) struct CsvDialect {
    pub(super) separator: char,
    pub(super) decimal_mark: char,
}

impl CsvDialect {
    /// The dialect under which `sample` has the most numbers and the fewest other cells.
    pub(super) fn of(sample: &[&str]) -> Self {
        let with_separator =
            |separator: char| [',', '.'].map(|decimal_mark| Self { separator, decimal_mark });
        let score = |dialect: &Self| -> i64 {
            let cells = sample.iter().flat_map(|line| dialect.cells(line)).filter(|cell| !cell.is_empty());
            cells.map(|cell| if dialect.number(cell).is_some() { 3 } else { -1 }).sum()
        };
        let candidates = SEPARATORS.into_iter().rev().flat_map(with_separator);
        candidates.max_by_key(score).unwrap_or(Self { separator: ' ', decimal_mark: '.' })
    }

    pub(super) fn with_other_mark(self) -> Self {
        Self { decimal_mark: if self.decimal_mark == '.' { ',' } else { '.' }, ..self }
    }

    /// The cells of `line` as slices of it, trimmed and without their quotes.
    pub(super) fn cells(self, line: &str) -> impl Iterator<Item = &str> {
        let mut quotes = QuoteTracker::default();
        let is_separator = move |char: char| {
            !quotes.is_quoted(char) && (char == self.separator || (self.separator == ' ' && char == '\t'))
        };
        let cells = line.split(is_separator).filter(move |cell| self.separator != ' ' || !cell.is_empty());
        cells.map(|cell| cell.trim_matches([' ', '\t', '"']))
    }

    pub(super) fn number(self, cell: &str) -> Option<f64> {
        if self.decimal_mark == '.'
            && let Ok(number) = fast_float2::parse(cell)
        {
            return Some(number);
        }
        let cell: Cow<'_, str> =
            if cell.starts_with('−') { cell.replacen('−', "-", 1).into() } else { cell.into() };
        let (whole, fraction) = cell.split_once(self.decimal_mark).unwrap_or((&cell, ""));
        let mut groups = whole.split(THOUSANDS_MARKS);
        let first = groups.next()?.trim_start_matches(['-', '+']);
        let may_be_grouped = (1..=3).contains(&first.len()) && !first.starts_with('0');
        if !groups.all(|group| may_be_grouped && group.len() == 3) {
            return None;
        }
        let digits = whole.replace(THOUSANDS_MARKS, "");
        fast_float2::parse(if fraction.is_empty() { digits } else { format!("{digits}.{fraction}") }).ok()
    }

    /// The first number in `sample` with a comma, such as `1,250`, if either decimal mark would fit them all.
    pub(super) fn ambiguous_cell<'a>(self, sample: &[&'a str]) -> Option<&'a str> {
        let other = self.with_other_mark();
        let numbers =
            || sample.iter().flat_map(|line| self.cells(line)).filter(|cell| self.number(cell).is_some());
        let with_comma = numbers().find(|cell| cell.contains(','))?;
        numbers().all(|cell| other.number(cell).is_some()).then_some(with_comma)
    }
}

/// Tracks whether each character of a text is within a quoted cell.
#[derive(Default)]
pub(super) struct QuoteTracker {
    is_open: bool,
    /// A quote straight after a letter or a digit means inches, and does not open a cell.
    is_within_word: bool,
}

impl QuoteTracker {
    /// Advances by one character, and says whether a quoted cell is open after it.
    #[inline]
    pub(super) fn is_quoted(&mut self, char: char) -> bool {
        self.is_open ^= char == '"' && (self.is_open || !self.is_within_word);
        self.is_within_word = char.is_alphanumeric();
        self.is_open
    }
}

/// Whether `text` starts with what a spreadsheet shows for a formula that failed.
pub(super) fn starts_with_formula_error(text: &str) -> bool {
    ["#N/A", "#DIV/0", "#VALUE!", "#REF!", "#NUM!", "#NAME?"].iter().any(|failure| text.starts_with(failure))
}

pub(super) fn is_missing(cell: &str) -> bool {
    starts_with_formula_error(cell) || MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell))
}
