//! How two texts differ.

use crate::cli::format::OutputFormat;
use crate::error::printable;

const BLANKS: [char; 2] = [' ', '\u{2800}'];

/// A report, or none if the two are the same.
pub(super) fn difference(expected: &str, actual: &str, format: OutputFormat) -> Option<String> {
    if trimmed(expected) == trimmed(actual) {
        return None;
    }
    match format {
        OutputFormat::Text => picture(expected, actual),
        OutputFormat::Ansi => picture(&without_escapes(expected), &without_escapes(actual))
            .or_else(|| Some("The dots are the same, but their colours differ.\n".to_owned())),
        _ => Some(first_difference(expected, actual)),
    }
}

/// Blanks at the ends of lines, and blank lines at the end, do not count, since editors trim them.
fn trimmed(text: &str) -> Vec<&str> {
    let is_blank = |char: char| BLANKS.contains(&char);
    text.trim_end_matches(|char: char| is_blank(char) || "\r\n".contains(char))
        .lines()
        .map(|line| line.trim_end_matches(is_blank))
        .collect()
}

fn without_escapes(text: &str) -> String {
    let mut parts = text.split('\x1b');
    parts
        .next()
        .into_iter()
        .chain(parts.map(|part| part.split_once('m').map_or(part, |(_, rest)| rest)))
        .collect()
}

fn picture(expected: &str, actual: &str) -> Option<String> {
    let grid = |text: &str| -> Vec<Vec<char>> {
        text.lines().map(|line| printable(line).chars().collect()).collect()
    };
    let (expected, actual) = (grid(expected), grid(actual));
    let width = |grid: &[Vec<char>]| grid.iter().map(Vec::len).max().unwrap_or(0);
    let cell = |grid: &[Vec<char>], row: usize, column: usize| {
        grid.get(row)?.get(column).copied().filter(|glyph| !BLANKS.contains(glyph))
    };

    let (mut marked, mut count) = (String::new(), 0);
    for row in 0..expected.len().max(actual.len()) {
        let length = |grid: &[Vec<char>]| grid.get(row).map_or(0, Vec::len);
        for column in 0..length(&expected).max(length(&actual)) {
            let (old, new) = (cell(&expected, row, column), cell(&actual, row, column));
            count += usize::from(old != new);
            marked.push(match (old, new) {
                _ if old == new => new.unwrap_or(' '),
                (_, None) => '-',
                (None, _) => '+',
                _ => '#',
            });
        }
        marked.push('\n');
    }
    if count == 0 {
        return None;
    }
    if expected.len() != actual.len() {
        let (old, new) = (width(&expected), width(&actual));
        marked += &format!("The file is {old}x{} and the frame is {new}x{}.\n", expected.len(), actual.len());
    }
    Some(
        marked
            + &format!("Cells that differ: {count} (- only in the file, + only in the frame, # changed)\n"),
    )
}

fn first_difference(expected: &str, actual: &str) -> String {
    const SHOWN: usize = 36;
    let same: String = expected
        .chars()
        .zip(actual.chars())
        .take_while(|(old, new)| old == new)
        .map(|(old, _)| old)
        .collect();
    let column = same.chars().rev().take_while(|&char| char != '\n').count();
    let from = same.chars().count() - column.min(SHOWN);
    let excerpt = |text: &str| printable(text.chars().skip(from).take(2 * SHOWN).collect::<String>());
    let line = same.matches('\n').count() + 1;
    format!(
        "They first differ at line {line}, column {}:\n file: {}\nframe: {}\n",
        column + 1,
        excerpt(expected),
        excerpt(actual)
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_picture_marks_what_went_came_and_changed() {
        let report = difference("⠉⠉⠀⠉\n⠀⠀\n", "⠉⠀⠉⣀\n\n", OutputFormat::Text).unwrap();
        assert_eq!(
            report,
            "⠉-+#\n  \nCells that differ: 3 (- only in the file, + only in the frame, # changed)\n"
        );
    }

    #[test]
    fn trimmed_lines_are_no_difference_but_colours_are() {
        assert_eq!(difference("⠉\n\n", "⠉⠀\n⠀⠀\n", OutputFormat::Text), None);
        assert!(
            difference("\x1b[31m⠉\n", "\x1b[32m⠉\n", OutputFormat::Ansi).unwrap().contains("colours differ")
        );
    }
}
