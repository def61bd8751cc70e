//! Lists of points, a row each, as scanners and spreadsheets save them: XYZ, PTS and CSV.

mod columns;
mod dialect;
mod headings;

#[cfg(test)]
mod tests;

use glam::DVec3;

use self::columns::PointColumns;
use self::dialect::{CsvDialect, QuoteTracker, is_missing, starts_with_formula_error};
use super::Context;
use super::text::{fraction_before, full_scale};
use crate::error::Error;
use crate::geometry::Soup;

/// How many lines are examined to detect a table's dialect and columns.
const SAMPLED_LINES: usize = 500;
/// The first cells of rows that sum up the other rows.
const SUMMARIES: [&str; 6] = ["total", "totals", "grand total", "sum", "mean", "average"];

const COMMENT_MARKS: [char; 3] = ['#', '/', '%'];

/// The rows that have anything in them. A quoted cell may have line breaks.
fn lines(source: &str) -> impl Iterator<Item = &str> {
    let mut quotes = QuoteTracker::default();
    let rows = source.split(move |char: char| !quotes.is_quoted(char) && char == '\n');
    // A quote in a comment, or one that is never closed, must not swallow the rows after it.
    let is_runaway = |row: &str| row.contains('\n') && (is_comment(row) || row.matches('"').count() % 2 == 1);
    let rows = rows.flat_map(move |row| row.splitn(if is_runaway(row) { usize::MAX } else { 1 }, '\n'));
    rows.filter(|row| row.contains(char::is_alphanumeric))
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(COMMENT_MARKS) && !starts_with_formula_error(line)
}

fn numbers(line: &str, dialect: CsvDialect) -> Vec<Option<f64>> {
    dialect.cells(line).map(|cell| dialect.number(cell)).collect()
}

fn count_of_numbers(line: &str, dialect: CsvDialect) -> usize {
    if is_comment(line) { 0 } else { numbers(line, dialect).into_iter().flatten().count() }
}

/// Whether a text is mostly rows of numbers, after a few lines of headings.
pub(super) fn looks_like(head: &str) -> bool {
    let sample: Vec<&str> = lines(head).filter(|line| !is_comment(line)).take(SAMPLED_LINES).collect();
    let dialect = CsvDialect::of(&sample);
    let rows = sample.iter().filter(|line| count_of_numbers(line, dialect) >= 2).count();
    rows > 0 && sample.len() - rows <= 3 + rows / 4
}

pub(super) fn read(source: &str, context: &mut Context<'_>) -> Result<Soup, Error> {
    let sample: Vec<&str> = lines(source).take(SAMPLED_LINES).collect();
    let dialect = dialect(source, &sample, context)?;
    // A title may have numbers in it too, but seldom as many as most rows have.
    let counts: Vec<usize> = sample.iter().map(|line| count_of_numbers(line, dialect)).collect();
    let wide_rows = counts.iter().filter(|&&count| count >= 3).count();
    let narrow_rows = counts.iter().filter(|&&count| count == 2).count();
    let min_numbers = if wide_rows >= narrow_rows { 3 } else { 2 };
    let Some(first_row) = counts.iter().position(|&count| count >= min_numbers) else {
        return Err(Error::new("expected rows of numbers, for x, y and z"));
    };

    let is_row = |&(_, &count): &(&&str, &usize)| count >= min_numbers;
    let rows: Vec<&str> = sample.iter().zip(&counts).filter(is_row).map(|(&line, _)| line).collect();
    let named = |index: usize| {
        let line = sample[index].trim_start().trim_start_matches(COMMENT_MARKS);
        let line = if is_comment(sample[index]) { line } else { sample[index] };
        if dialect.cells(line).count() < min_numbers {
            return None;
        }
        Some((headings::columns(line, &rows, dialect, context)?, index + 1))
    };
    let (mut columns, start) = (0..first_row).rev().find_map(named).unwrap_or_else(|| {
        let rows: Vec<Vec<Option<f64>>> = rows.iter().map(|line| numbers(line, dialect)).collect();
        (PointColumns::guessed(&rows, context), first_row)
    });
    let is_empty = |column: usize| {
        sample[start..].iter().all(|line| dialect.cells(line).nth(column).is_none_or(is_missing))
    };
    let has_empty_z = columns.position.get(2).copied().is_some_and(is_empty);
    if has_empty_z || columns.position.len() < min_numbers {
        context.warn("it has no column of heights that is named z, so it is drawn flat");
        columns.position.truncate(2);
    }
    PointRows { source, dialect, columns }.points(lines(source).skip(start), context)
}

fn dialect(source: &str, sample: &[&str], context: &mut Context<'_>) -> Result<CsvDialect, Error> {
    let rows: Vec<&str> = sample.iter().copied().filter(|line| !is_comment(line)).collect();
    let dialect = CsvDialect::of(&rows);
    match dialect.ambiguous_cell(&rows) {
        None => Ok(dialect),
        // Spreadsheets separate cells by semicolons only in locales where a comma marks decimals.
        Some(cell) if dialect.separator == ';' => {
            context.warn(format!("the comma in numbers such as {cell} was taken to mark decimals"));
            Ok(CsvDialect { decimal_mark: ',', ..dialect })
        }
        Some(cell) => Err(Error::at_slice(
            source,
            cell,
            "this comma could mark decimals or thousands; write decimals with a point, and no thousands marks",
        )),
    }
}

/// Watches for the start of a second table. Many formats list their points, and then their faces or other data.
#[derive(Default)]
struct RowWidths {
    /// How many cells the first row has, and the last so far.
    first: Option<usize>,
    last: usize,
    follows_words: bool,
}

impl RowWidths {
    /// Returns the cause of an error if a row cannot be one more of the first table. One short row is only a slip.
    fn add(&mut self, cells: &[&str], dialect: CsvDialect) -> Option<String> {
        let (width, first) = (cells.len(), *self.first.get_or_insert(cells.len()));
        let (last, follows_words) =
            (std::mem::replace(&mut self.last, width), std::mem::take(&mut self.follows_words));
        if width == first || cells.iter().any(|cell| dialect.number(cell).is_none()) {
            return None;
        }
        let lists_indices = width == last && cells.iter().all(|cell| cell.parse::<u64>().is_ok());
        (follows_words || lists_indices).then(|| {
            format!("this is not a plain table: this row has {width} numbers, and the first has {first}")
        })
    }
}

struct PointRows<'a> {
    source: &'a str,
    dialect: CsvDialect,
    columns: PointColumns,
}

impl PointRows<'_> {
    fn points<'a>(
        &self,
        rows: impl Iterator<Item = &'a str>,
        context: &mut Context<'_>,
    ) -> Result<Soup, Error> {
        let mut soup = Soup::default();
        let mut cells = Vec::new();
        let mut colors: Vec<[f64; 3]> = Vec::new();
        let mut widths = RowWidths::default();
        for (index, row) in rows.filter(|row| !is_comment(row)).enumerate() {
            context.progress.report(index, || fraction_before(self.source, row));
            cells.clear();
            cells.extend(self.dialect.cells(row));
            let number = |column: usize| self.dialect.number(cells.get(column)?);
            // PTS starts each scan with its count of points.
            if cells.len() == 1 && row.trim().parse::<u64>().is_ok() {
                continue;
            }
            let first = cells.first().copied().unwrap_or_default();
            if SUMMARIES.iter().any(|word| word.eq_ignore_ascii_case(first)) {
                context.warn("rows of totals were left out");
                continue;
            }
            let Some(position) = self.position(&cells, context)? else {
                context.warn("rows that have no coordinates were left out");
                widths.follows_words = true;
                continue;
            };
            if let Some(cause) = widths.add(&cells, self.dialect) {
                let note = "a list of points has one table, with the same columns in every row";
                return Err(Error::at_slice(self.source, row, cause).with_note(note));
            }
            soup.add_vertex(position.extend(1.0), None);
            if let Some(columns) = self.columns.color {
                colors.push(columns.map(|column| number(column).unwrap_or(f64::NAN)));
            }
        }
        let full = full_scale(colors.as_flattened());
        soup.colors =
            colors.into_iter().map(|rgb| context.color(rgb.map(|channel| channel / full))).collect();
        Ok(soup)
    }

    /// A missing coordinate is NaN. A row with none at all, such as a footnote, has no position.
    fn position(&self, cells: &[&str], context: &mut Context<'_>) -> Result<Option<DVec3>, Error> {
        let mut position = DVec3::ZERO;
        let mut bad_cell = None;
        for (axis, &column) in self.columns.position.iter().enumerate() {
            let cell = cells.get(column).copied().unwrap_or_default();
            position[axis] = if let Some(number) = self.dialect.number(cell) {
                number
            } else if let Some(number) = self.dialect.with_other_mark().number(cell) {
                context.warn("it marks decimals both with points and with commas");
                number
            } else {
                f64::NAN
            };
            if bad_cell.is_none() && position[axis].is_nan() && !is_missing(cell) {
                bad_cell = Some(cell);
            }
        }
        match bad_cell {
            _ if (0..self.columns.position.len()).all(|axis| position[axis].is_nan()) => Ok(None),
            Some(cell) => Err(Error::at_slice(self.source, cell, "expected a number")),
            None => Ok(Some(position)),
        }
    }
}
