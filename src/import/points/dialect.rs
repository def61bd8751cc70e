//! How a table is written: what parts its cells, and what marks a number's decimals.

use std::borrow::Cow;

/// In the order in which a tie is settled. A space stands for any run of white space.
const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', ' '];
/// Besides a point or a comma.
const THOUSANDS_MARKS: [char; 3] = [' ', '\'', '’'];
/// What spreadsheets and statistics packages write for a missing value.
const MISSING: [&str; 6] = ["", "na", "n/a", "null", "-", "nan"];

#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub(super) separator: char,
    pub(super) decimal_mark: char,
}

impl Dialect {
    /// The one under which `sample` has the most numbers, and the fewest cells that are none.
    pub(super) fn of(sample: &[&str]) -> Self {
        let with_separator =
            |separator: char| [',', '.'].map(|decimal_mark| Self { separator, decimal_mark });
        let score = |dialect: &Self| -> i64 {
            let cells = sample.iter().flat_map(|line| dialect.cells(line)).filter(|cell| !cell.is_empty());
            cells.map(|cell| if dialect.number(cell).is_some() { 3 } else { -1 }).sum()
        };
        SEPARATORS
            .into_iter()
            .rev()
            .flat_map(with_separator)
            .max_by_key(score)
            .unwrap_or(Self { separator: ' ', decimal_mark: '.' })
    }

    pub(super) fn with_other_mark(self) -> Self {
        Self { decimal_mark: if self.decimal_mark == '.' { ',' } else { '.' }, ..self }
    }

    /// Trimmed, and without their quotes. Each is a slice of `line`.
    pub(super) fn cells(self, line: &str) -> impl Iterator<Item = &str> {
        let mut quotes = Quotes::default();
        let parts = move |char: char| {
            !quotes.enclose(char) && (char == self.separator || (self.separator == ' ' && char == '\t'))
        };
        let cells = line.split(parts).filter(move |cell| self.separator != ' ' || !cell.is_empty());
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
        let mut groups = whole.split(|char| matches!(char, '.' | ',') || THOUSANDS_MARKS.contains(&char));
        let first = groups.next()?.trim_start_matches(['-', '+']);
        let may_be_grouped = (1..=3).contains(&first.len()) && !first.starts_with('0');
        if !groups.all(|group| may_be_grouped && group.len() == 3) {
            return None;
        }
        let digits: String = whole
            .chars()
            .filter(|char| !matches!(char, '.' | ',') && !THOUSANDS_MARKS.contains(char))
            .collect();
        fast_float2::parse(if fraction.is_empty() { digits } else { format!("{digits}.{fraction}") }).ok()
    }

    /// The first cell of `sample` that the other decimal mark would read as another number, if that
    /// mark would do for all of them: `1,250`, say.
    pub(super) fn doubtful<'a>(self, sample: &[&'a str]) -> Option<&'a str> {
        let other = self.with_other_mark();
        let numbers =
            || sample.iter().flat_map(|line| self.cells(line)).filter(|cell| self.number(cell).is_some());
        numbers()
            .find(|cell| cell.contains(','))
            .filter(|_| numbers().all(|cell| other.number(cell).is_some()))
    }
}

/// Follows a text, to tell what is within a quoted cell.
#[derive(Default)]
pub(super) struct Quotes {
    is_open: bool,
    /// A quote there is a mark for inches, and opens nothing.
    is_within_word: bool,
}

impl Quotes {
    /// Takes the next character.
    #[inline]
    pub(super) fn enclose(&mut self, char: char) -> bool {
        self.is_open ^= char == '"' && (self.is_open || !self.is_within_word);
        self.is_within_word = char.is_alphanumeric();
        self.is_open
    }
}

/// What a spreadsheet shows for a formula that failed: `#N/A`, `#DIV/0!`.
pub(super) fn starts_with_failure(text: &str) -> bool {
    ["#N/A", "#DIV/0", "#VALUE!", "#REF!", "#NUM!", "#NAME?"].iter().any(|failure| text.starts_with(failure))
}

pub(super) fn is_missing(cell: &str) -> bool {
    starts_with_failure(cell) || MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell))
}
