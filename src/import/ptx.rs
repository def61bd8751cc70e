//! Leica's PTX: one or more scans, each a grid of points in its scanner's own coordinates.
//!
//! A scan starts with ten lines: its columns, its rows, the scanner's place and three axes, and a matrix.

use glam::{DMat4, DVec3};

use super::Context;
use super::text::{error_at_end, fraction_before, parse_number};
use crate::error::Error;
use crate::geometry::Soup;

/// How many numbers each line of a scan's header has.
const HEADER: [usize; 10] = [1, 1, 3, 3, 3, 3, 4, 4, 4, 4];

pub(super) fn has_signature(head: &str) -> bool {
    let numbers = |line: &str| line.split_whitespace().filter(|word| word.parse::<f64>().is_ok()).count();
    lines(head).take(HEADER.len()).map(numbers).eq(HEADER)
}

fn lines(source: &str) -> impl Iterator<Item = &str> {
    source.lines().filter(|line| !line.trim_ascii().is_empty())
}

pub(super) fn read(source: &str, context: &mut Context<'_>) -> Result<Soup, Error> {
    let mut lines = lines(source).peekable();
    let (mut soup, mut numbers) = (Soup::default(), Vec::new());
    while lines.peek().is_some() {
        numbers.clear();
        for count in HEADER {
            let line = lines.next();
            if append_numbers(source, line, count, &mut numbers)? > count {
                let cause =
                    "expected the header of a scan; the scan before it has more points than it claims";
                return Err(Error::at_slice(source, line.unwrap_or(source), cause));
            }
        }
        // The file's matrix acts on row vectors, so its rows are our columns.
        let to_site = DMat4::from_cols_slice(&numbers[numbers.len() - 16..]);
        for index in 0..(numbers[0] * numbers[1]) as usize {
            let line = lines.next();
            numbers.clear();
            append_numbers(source, line, 3, &mut numbers)?;
            context.progress.report(index, || fraction_before(source, line.unwrap_or(source)));
            // A ray that met nothing is written as the origin.
            if numbers[..3] != [0.0; 3] {
                let channels = numbers.get(4..).and_then(<[f64]>::first_chunk::<3>);
                let color =
                    channels.and_then(|channels| context.color(channels.map(|channel| channel / 255.0)));
                soup.add_vertex((to_site * DVec3::from_slice(&numbers).extend(1.0)).with_w(1.0), color);
            }
        }
    }
    Ok(soup)
}

/// Appends the numbers of `line`, which must have at least `min`, and returns how many it has.
fn append_numbers(
    source: &str,
    line: Option<&str>,
    min: usize,
    numbers: &mut Vec<f64>,
) -> Result<usize, Error> {
    let line = line.ok_or_else(|| error_at_end(source, "the file is truncated: it ends within a scan"))?;
    let before = numbers.len();
    for word in line.split_ascii_whitespace() {
        numbers.push(parse_number(source, word)?);
    }
    if numbers.len() - before < min {
        return Err(Error::at_slice(source, line, format!("expected {min} numbers")));
    }
    Ok(numbers.len() - before)
}

#[cfg(test)]
mod tests {
    use crate::color::Rgb;
    use crate::import::testing::{
        assert_refused, assert_survives_damage, counts, saved_variants, vertex_colors,
    };
    use crate::testing::{bounds, scene};

    /// A scanner at (10, 20, 30) that is turned a quarter about Z, and one ray of two that met something.
    const SCAN: &str = "2\n1\n10 20 30\n0 1 0\n-1 0 0\n0 0 1\n0 1 0 0\n-1 0 0 0\n0 0 1 0\n10 20 30 1\n\
                        0 0 0 0.5 0 0 0\n1 2 3 0.5 255 0 51\n";

    #[test]
    fn each_scan_is_put_in_its_place() {
        assert_eq!(vertex_colors(&scene(SCAN)), [Some(Rgb([255, 0, 51]))]);
        let site = SCAN.to_owned() + &SCAN.replace("30 1", "40 1");
        assert_eq!(bounds(&scene(&site)), [[8.0, 21.0, 33.0], [8.0, 21.0, 43.0]]);
        for bytes in saved_variants(&site) {
            assert_eq!(counts(bytes), [0, 0, 2]);
        }
    }

    #[test]
    fn flaws_are_named() {
        assert_refused(SCAN.replacen('2', "3", 1), "truncated");
        assert_refused(SCAN.replacen('2', "1", 1), "scene:12:1: expected the header");
        assert_survives_damage(vec![SCAN.into()]);
    }
}
