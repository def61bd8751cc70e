//! Lists of points, a row each, as scanners and spreadsheets save them: XYZ, PTS and CSV.

mod columns;
mod dialect;

#[cfg(test)]
mod tests;

use glam::DVec3;

use self::columns::Columns;
use self::dialect::{Dialect, is_missing};
use super::Context;
use super::text::{full_scale, share_before};
use crate::error::Error;
use crate::geometry::Soup;

/// The lines that a table's dialect and columns are told from.
const SAMPLED_LINES: usize = 500;

fn lines(source: &str) -> impl Iterator<Item = &str> {
    source.lines().filter(|line| line.contains(char::is_alphanumeric))
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(['#', '/']) && !line.starts_with("#N/A")
}

fn numbers(line: &str, dialect: Dialect) -> Vec<Option<f64>> {
    dialect.cells(line).map(|cell| dialect.number(cell)).collect()
}

fn count_of_numbers(line: &str, dialect: Dialect) -> usize {
    if is_comment(line) { 0 } else { numbers(line, dialect).into_iter().flatten().count() }
}

/// Whether a text is mostly rows of numbers, after a few lines of headings.
pub(super) fn shows_in(head: &str) -> bool {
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
    let (columns, start) = (0..first_row).rev().find_map(named).unwrap_or_else(|| {
        let rows = sample.iter().zip(&counts).filter(|&(_, &count)| count >= least);
        (
            Columns::guessed(&rows.map(|(line, _)| numbers(line, dialect)).collect::<Vec<_>>(), context),
            first_row,
        )
    });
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
            context.progress.report(index, || share_before(self.source, row));
            cells.clear();
            cells.extend(self.dialect.cells(row));
            let number = |column: usize| self.dialect.number(cells.get(column)?);
            // PTS starts each scan with its count of points.
            if cells.len() == 1 && row.trim().parse::<u64>().is_ok() {
                continue;
            }
            let Some(position) = self.position(&cells)? else {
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
    fn position(&self, cells: &[&str]) -> Result<Option<DVec3>, Error> {
        let (mut position, mut mistake) = (DVec3::ZERO, None);
        for (axis, &column) in self.columns.position.iter().enumerate() {
            let cell = cells.get(column).copied().unwrap_or_default();
            position[axis] = self.dialect.number(cell).unwrap_or(f64::NAN);
            mistake = mistake.or((position[axis].is_nan() && !is_missing(cell)).then_some(cell));
        }
        match mistake {
            _ if (0..self.columns.position.len()).all(|axis| position[axis].is_nan()) => Ok(None),
            Some(cell) => {
                let mark = if self.dialect.decimal_mark == ',' { "comma" } else { "point" };
                Err(Error::at_slice(
                    self.source,
                    cell,
                    format_args!("expected a number, with a {mark} for decimals as in the rest of the file"),
                ))
            }
            None => Ok(Some(position)),
        }
    }
}
