//! Mistakes in what the user gave us: the file, the place and the cause.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::mistakes::{MAX_MISTAKES, Mistakes};

/// Why something could not be loaded or made. Its text is safe to print on a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    file: Option<String>,
    position: Option<Position>,
    cause: String,
    notes: Vec<String>,
    /// The other mistakes that were found. The list is flat: their own `others` are empty.
    others: Vec<Error>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Position {
    offset: usize,
    line: usize,
    column: usize,
    /// The source line on either side of the place.
    before: String,
    after: String,
}

/// How much of a long line is quoted on each side of the place.
const QUOTED_CHARS: usize = 60;

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            file: None,
            position: None,
            cause: printable(cause),
            notes: Vec::new(),
            others: Vec::new(),
        }))
    }

    /// An error at a byte offset in `source`.
    pub(crate) fn at(source: &str, offset: usize, cause: impl fmt::Display) -> Self {
        let (head, tail) = source.split_at(source.floor_char_boundary(offset));
        let before = head.rsplit('\n').next().unwrap_or_default();
        let column = before.chars().count() + 1;
        let before = match column.saturating_sub(QUOTED_CHARS + 1) {
            0 => before.to_owned(),
            skipped => "…".chars().chain(before.chars().skip(skipped)).collect(),
        };
        let after: String = tail.chars().take_while(|&char| char != '\n').take(QUOTED_CHARS).collect();
        let line = head.matches('\n').count() + 1;
        let mut error = Self::new(cause);
        error.0.position =
            Some(Position { offset, line, column, before: printable(before), after: printable(after) });
        error
    }

    /// An error at `part`, which is a slice of `source`.
    pub(crate) fn at_slice(source: &str, part: &str, cause: impl fmt::Display) -> Self {
        Self::at(source, part.as_ptr().addr().saturating_sub(source.as_ptr().addr()), cause)
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(self, file: impl fmt::Display) -> Self {
        self.with_each(&|details| {
            details.file.get_or_insert_with(|| printable(&file));
        })
    }

    pub(crate) fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    pub(crate) fn with_note(self, note: impl fmt::Display) -> Self {
        self.with_each(&|details| details.notes.push(printable(&note)))
    }

    fn with_each(mut self, change: &dyn Fn(&mut Details)) -> Self {
        change(&mut self.0);
        for other in &mut self.0.others {
            change(&mut other.0);
        }
        self
    }

    /// Quotes `source` in each mistake that names no file yet, and sorts those by offset ahead of the rest.
    pub(crate) fn quoted_from(self, source: &str) -> Self {
        let mut all = self.into_mistakes();
        for error in all.iter_mut().filter(|error| error.file().is_none()) {
            error.0.position = error.offset().and_then(|offset| Self::at(source, offset, "").0.position);
        }
        all.sort_by_key(|error| match (error.file(), error.offset()) {
            (None, Some(offset)) => offset,
            _ => usize::MAX,
        });
        all.into_iter().reduce(Self::and).expect("an error has a mistake")
    }

    fn into_mistakes(mut self) -> Vec<Self> {
        let others = std::mem::take(&mut self.0.others);
        [self].into_iter().chain(others).collect()
    }

    /// Every mistake that was found, starting with the one that this error shows.
    pub fn mistakes(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(&self.0.others)
    }

    /// The position of the mistake in its source, in bytes, if it has one.
    pub(crate) fn offset(&self) -> Option<usize> {
        self.0.position.as_ref().map(|position| position.offset)
    }

    /// The column of the mistake, in characters counted from 1, if it has one.
    pub fn column(&self) -> Option<usize> {
        self.0.position.as_ref().map(|position| position.column)
    }

    /// The line of the mistake, counted from 1, if it has one.
    pub fn line(&self) -> Option<usize> {
        self.0.position.as_ref().map(|position| position.line)
    }

    /// What is wrong, without the file and the place.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { file, position, cause, notes, .. } = &*self.0;
        if let Some(file) = file {
            write!(out, "{file}:{}", if position.is_some() { "" } else { " " })?;
        }
        match position {
            Some(Position { line, column, before, after, .. }) => {
                let before = before.trim_start();
                write!(out, "{line}:{column}: {cause}\n{line:>5} | {before}{after}\n")?;
                write!(out, "{:>1$} | {2}^", "", line.to_string().len().max(5), " ".repeat(before.width()))?;
            }
            None => out.write_str(cause)?,
        }
        notes.iter().try_for_each(|note| write!(out, "\n  {note}"))
    }
}

impl std::error::Error for Error {}

impl Mistakes for Error {
    /// Drops duplicates, so that a mistake in a definition that is used twice is reported once.
    fn and(mut self, later: Self) -> Self {
        for new in later.into_mistakes() {
            let is_same = |old: &Self| {
                (old.file(), old.offset(), old.cause()) == (new.file(), new.offset(), new.cause())
            };
            if self.count() < MAX_MISTAKES && !self.mistakes().any(is_same) {
                self.0.others.push(new);
            }
        }
        self
    }

    fn count(&self) -> usize {
        1 + self.0.others.len()
    }
}

/// The byte offset of a place as parsers give it: by line and character, each counted from 1.
pub(crate) fn offset_of(source: &str, line: usize, column: usize) -> usize {
    let start: usize = source.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
    start + source[start..].chars().take(column.saturating_sub(1)).map(char::len_utf8).sum::<usize>()
}

/// Makes text from a file safe to print: replaces control characters and bidirectional overrides.
pub(crate) fn printable(text: impl fmt::Display) -> String {
    let shown = |char: char| match char {
        '\t' | '\n' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        _ if char.is_control() => '\u{fffd}',
        _ => char,
    };
    text.to_string().chars().map(shown).collect()
}

/// The name that `wrong` is most likely a misspelling of, if any is near enough.
pub(crate) fn nearest<'a>(wrong: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wrong: String = wrong.to_lowercase().chars().take(QUOTED_CHARS).collect();
    let distance = |name: &str| strsim::damerau_levenshtein(&wrong, &name.to_lowercase());
    let best = names.into_iter().min_by_key(|name| (distance(name), *name))?;
    (distance(best) <= best.len().max(wrong.len()) * 2 / 5).then_some(best)
}

/// "; did you mean ...?", or else a list of the names if it is short.
pub(crate) fn suggestion<'a>(wrong: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    const LISTED: usize = 24;
    let names: Vec<&str> = names.into_iter().collect();
    match nearest(wrong, names.iter().copied()) {
        Some(name) => format!("; did you mean `{name}`?"),
        None if (1..=LISTED).contains(&names.len()) => format!("; expected one of {}", names.join(", ")),
        None => String::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_caret_stands_under_the_place() {
        let error = Error::at("one\n\t(名: twö)\nthree", 11, "wrong").in_file("a.ron");
        assert_eq!(error.to_string(), "a.ron:2:6: wrong\n    2 | (名: twö)\n      |      ^");
    }

    #[test]
    fn control_characters_are_never_quoted() {
        let error = Error::at("\x1b[2J\u{9b}x", 0, "\x07").in_file("\x1b]0;").with_note("\r");
        assert!(error.to_string().chars().all(|char| char == '\n' || !char.is_control()));
    }

    #[test]
    fn a_near_name_is_suggested_and_a_far_one_is_not() {
        assert_eq!(suggestion("shpae", ["name", "shape"]), "; did you mean `shape`?");
        assert_eq!(suggestion("CUBE", ["Cone", "Cube"]), "; did you mean `Cube`?");
        assert_eq!(suggestion("xyzzy", ["name", "shape"]), "; expected one of name, shape");
    }
}
