//! Lists of points, a row each, as scanners and spreadsheets save them: XYZ, PTS and CSV.

mod columns;
mod dialect;

#[cfg(test)]
mod tests;

use glam::DVec3;

use self::columns::Columns;
use self::dialect::{Dialect, Quotes, is_missing, starts_with_failure};
use super::Context;
use super::text::{fraction_before, full_scale};
use crate::error::Error;
use crate::geometry::Soup;

/// The lines that a table's dialect and columns are told from.
const SAMPLED_LINES: usize = 500;
/// What starts a row that sums up the others.
const SUMMARIES: [&str; 6] = ["total", "totals", "grand total", "sum", "mean", "average"];

/// The rows that have anything in them. A quoted cell may have line breaks.
fn lines(source: &str) -> impl Iterator<Item = &str> {
    let mut quotes = Quotes::default();
    let rows = source.split(move |char: char| !quotes.enclose(char) && char == '\n');
    // A quote in a comment, or one that is never closed, must not swallow the rows after it.
    let is_runaway = |row: &str| row.contains('\n') && (is_comment(row) || row.matches('"').count() % 2 == 1);
    let rows = rows.flat_map(move |row| row.splitn(if is_runaway(row) { usize::MAX } else { 1 }, '\n'));
    rows.filter(|row| row.contains(char::is_alphanumeric))
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(['#', '/']) && !starts_with_failure(line)
}

fn numbers(line: &str, dialect: Dialect) -> Vec<Option<f64>> {
    dialect.cells(line).map(|cell| dialect.number(cell)).collect()
}

fn count_of_numbers(line: &str, dialect: Dialect) -> usize {
    if is_comment(line) { 0 } else { numbers(line, dialect).into_iter().flatten().count() }
}

/// Whether a text is mostly rows of numbers, after a few lines of headings.
pub(super) fn looks_like(head: &str) -> bool {
    let sample: Vec<&str> = lines(head).filter(|line| !is_comment(line)).take(SAMPLED_LINES).collect();
    let dialect = Dialect::of(&sample);
    let rows = sample.iter().filter(|line| count_of_numbers(line, dialect) >= 2).count();
    rows > 0 && sample.len() - rows <= 3 + rows / 4
}

pub(super) fn read(source: &str, context: &mut Context<'_>) -> Result<Soup, Error> {
    let sample: Vec<&str> = lines(source).take(SAMPLED_LINES).collect();
    let dialect = dialect(source, &sample, context)?;
    // A title may have numbers in it too, but seldom as many as most rows have.
    let counts: Vec<usize> = sample.iter().map(|line| count_of_numbers(line, dialect)).collect();
    let least = if counts.iter().filter(|&&count| count >= 3).count()
        >= counts.iter().filter(|&&count| count == 2).count()
    {
        3
    } else {
        2
    };
    let first_row = counts
        .iter()
        .position(|&count| count >= least)
        .ok_or_else(|| Error::new("expected rows of numbers, for x, y and z"))?;

    let named = |index: usize| {
        let headings: Vec<&str> = dialect.cells(sample[index].trim_start_matches(['#', '/'])).collect();
        Columns::named(&headings).filter(|_| headings.len() >= least).map(|columns| (columns, index + 1))
    };
    let (mut columns, start) = (0..first_row).rev().find_map(named).unwrap_or_else(|| {
        let rows = sample.iter().zip(&counts).filter(|&(_, &count)| count >= least);
        (
            Columns::guessed(&rows.map(|(line, _)| numbers(line, dialect)).collect::<Vec<_>>(), context),
            first_row,
        )
    });
    let is_empty = |column: usize| {
        sample[start..].iter().all(|line| dialect.cells(line).nth(column).is_none_or(is_missing))
    };
    let has_empty_z = columns.position.get(2).copied().is_some_and(is_empty);
    if has_empty_z || columns.position.len() < least {
        context.warn("it has no column of heights that is named z, so it is drawn flat");
        columns.position.truncate(2);
    }
    Table { source, dialect, columns }.points(lines(source).skip(start), context)
}

fn dialect(source: &str, sample: &[&str], context: &mut Context<'_>) -> Result<Dialect, Error> {
    let rows: Vec<&str> = sample.iter().copied().filter(|line| !is_comment(line)).collect();
    let dialect = Dialect::of(&rows);
    match dialect.doubtful(&rows) {
        None => Ok(dialect),
        // Spreadsheets part cells by semicolons just where commas mark decimals.
        Some(cell) if dialect.separator == ';' => {
            context.warn(format!("the comma in numbers such as {cell} was taken to mark decimals"));
            Ok(Dialect { decimal_mark: ',', ..dialect })
        }
        Some(cell) => Err(Error::at_slice(
            source,
            cell,
            "this comma could mark decimals or thousands; write decimals with a point, and no thousands marks",
        )),
    }
}

struct Table<'a> {
    source: &'a str,
    dialect: Dialect,
    columns: Columns,
}

impl Table<'_> {
    fn points<'a>(
        &self,
        rows: impl Iterator<Item = &'a str>,
        context: &mut Context<'_>,
    ) -> Result<Soup, Error> {
        let (mut soup, mut cells, mut colors) = (Soup::default(), Vec::new(), Vec::new());
        for (index, row) in rows.filter(|row| !is_comment(row)).enumerate() {
            context.progress.report(index, || fraction_before(self.source, row));
            cells.clear();
            cells.extend(self.dialect.cells(row));
            let number = |column: usize| self.dialect.number(cells.get(column)?);
            // PTS starts each scan with its count of points.
            if cells.len() == 1 && row.trim().parse::<u64>().is_ok() {
                continue;
            }
            if cells
                .first()
                .is_some_and(|first| SUMMARIES.iter().any(|word| word.eq_ignore_ascii_case(first)))
            {
                context.warn("rows of totals were left out");
                continue;
            }
            let Some(position) = self.position(&cells, context)? else {
                context.warn("rows that have no coordinates were left out");
                continue;
            };
            soup.add_vertex(position.extend(1.0), None);
            colors.extend(
                self.columns.color.map(|columns| columns.map(|column| number(column).unwrap_or(f64::NAN))),
            );
        }
        let full = full_scale(colors.as_flattened());
        soup.colors = colors
            .into_iter()
            .map(|channels: [f64; 3]| context.color(channels.map(|channel| channel / full)))
            .collect();
        Ok(soup)
    }

    /// A missing coordinate is NaN. A row with none at all, such as a footnote, has no position.
    fn position(&self, cells: &[&str], context: &mut Context<'_>) -> Result<Option<DVec3>, Error> {
        let (mut position, mut mistake) = (DVec3::ZERO, None);
        for (axis, &column) in self.columns.position.iter().enumerate() {
            let cell = cells.get(column).copied().unwrap_or_default();
            let odd_one = || {
                let number = self.dialect.with_other_mark().number(cell);
                number.inspect(|_| context.warn("it marks decimals both with points and with commas"))
            };
            position[axis] = self.dialect.number(cell).or_else(odd_one).unwrap_or(f64::NAN);
            mistake = mistake.or((position[axis].is_nan() && !is_missing(cell)).then_some(cell));
        }
        match mistake {
            _ if (0..self.columns.position.len()).all(|axis| position[axis].is_nan()) => Ok(None),
            Some(cell) => Err(Error::at_slice(self.source, cell, "expected a number")),
            None => Ok(Some(position)),
        }
    }
}
