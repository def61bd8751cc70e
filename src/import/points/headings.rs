//! Which columns of a table are the position and the colour, going by their headings.

use super::columns::PointColumns;
use super::dialect::CsvDialect;
use crate::import::Context;

const AXIS_NAMES: [&[&str]; 3] = [
    &["x", "easting", "east", "e", "longitude", "lon"],
    &["y", "northing", "north", "n", "latitude", "lat"],
    &["z", "elevation", "elev", "height", "altitude", "alt", "h"],
];
const CHANNEL_NAMES: [&[&str]; 3] = [&["r", "red"], &["g", "green"], &["b", "blue"]];
/// The starts of words that mark a heading such as `pos_x` as a position, and one such as `vel_x` as something else.
const POSITION_WORDS: [&str; 8] = ["pos", "point", "coord", "loc", "cent", "world", "vert", "transl"];
const OTHER_WORDS: [&str; 15] = [
    "vel", "speed", "acc", "force", "norm", "dir", "rot", "ori", "ang", "gyr", "mag", "err", "std", "sig",
    "disp",
];

/// How well a heading names an axis, from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum HeadingMatch {
    Exact,
    Position,
    AmongWords,
    OtherQuantity,
}

/// The columns that a line of `headings` names, for a table that has these first `rows`.
pub(super) fn columns(
    headings: &str,
    rows: &[&str],
    dialect: CsvDialect,
    context: &mut Context<'_>,
) -> Option<PointColumns> {
    let mut headings: Vec<String> = dialect.cells(headings).map(str::to_lowercase).collect();
    // Between spaces, the unit in `x (mm)` looks like a heading of its own.
    headings.retain(|heading| dialect.separator != ' ' || !heading.starts_with(['(', '[']));
    let [x, y, z] = AXIS_NAMES.map(|names| best_match(&headings, names));
    let color = match CHANNEL_NAMES.map(|names| best_match(&headings, names)) {
        [Some(red), Some(green), Some(blue)] => Some([red, green, blue]),
        _ => None,
    };
    let position: Vec<usize> = [x?, y?].into_iter().chain(z).collect();
    if x == y {
        return None;
    }
    let shift = shift(headings.len(), &position, rows, dialect, context);
    let shifted = |column: usize| column.saturating_add_signed(shift);
    Some(PointColumns {
        position: position.into_iter().map(shifted).collect(),
        color: color.map(|color| color.map(shifted)),
    })
}

fn best_match(headings: &[String], names: &[&str]) -> Option<usize> {
    let matches = names.iter().enumerate().flat_map(|(rank, name)| {
        headings
            .iter()
            .enumerate()
            .filter_map(move |(column, heading)| Some((match_of(heading, name)?, rank, column)))
    });
    matches.min().map(|(.., column)| column)
}

/// A heading may have more words than the name, as `X (mm)`, `Points:x` and `PosX` do.
fn match_of(heading: &str, name: &str) -> Option<HeadingMatch> {
    let words = || heading.split(|char: char| !char.is_alphabetic());
    let has_any = |starts: &[&str]| words().any(|word| starts.iter().any(|start| word.starts_with(start)));
    let is_joined = |word: &str| matches!(word.strip_suffix(name), Some("pos" | "position" | "coord"));
    if heading == name {
        Some(HeadingMatch::Exact)
    } else if !words().any(|word| word == name || is_joined(word)) {
        None
    } else if has_any(&OTHER_WORDS) {
        Some(HeadingMatch::OtherQuantity)
    } else if has_any(&POSITION_WORDS) {
        Some(HeadingMatch::Position)
    } else {
        Some(HeadingMatch::AmongWords)
    }
}

/// How many cells to the right of its heading each column's data is.
fn shift(
    headings: usize,
    position: &[usize],
    rows: &[&str],
    dialect: CsvDialect,
    context: &mut Context<'_>,
) -> isize {
    const DOUBT: &str =
        "its headings do not line up with its columns; check that the right ones were taken for x, y and z";
    let width = |row: &&str| dialect.cells(row.trim_end().trim_end_matches(dialect.separator)).count();
    let width = rows.iter().map(width).max().unwrap_or(headings);
    if width == headings + 1 {
        // R gives the column of row names no heading. It quotes them, unless it is told not to.
        let firsts = || rows.iter().map(|row| dialect.number(dialect.cells(row).next()?));
        if rows.iter().all(|row| row.starts_with('"') && !row.trim_end().ends_with('"'))
            || firsts().all(|first| first.is_none())
        {
            return 1;
        }
        context.warn(DOUBT);
        return firsts().zip(1..).all(|(first, number)| first == Some(f64::from(number))).into();
    }
    if width >= headings || dialect.separator != ' ' {
        return 0;
    }
    // Between spaces a heading may be several words, and the extra ones may come before the position or after it.
    let extra = headings - width;
    let (may_be_before, may_be_after) =
        (position.iter().all(|&column| column >= extra), position.iter().all(|&column| column < width));
    if may_be_before == may_be_after {
        context.warn(DOUBT);
    }
    if may_be_before && !may_be_after { -(extra as isize) } else { 0 }
}
