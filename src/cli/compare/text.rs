//! How two texts differ.

use crate::cli::format::OutputFormat;
use crate::error::printable;

const BLANKS: [char; 2] = [' ', '\u{2800}'];

/// Describes the difference, or returns `None` if there is none.
pub(in crate::cli) fn difference(expected: &str, actual: &str, format: OutputFormat) -> Option<String> {
    if trimmed(expected) == trimmed(actual) {
        return None;
    }
    match format {
        OutputFormat::Text => marked_difference(expected, actual),
        OutputFormat::Ansi => marked_difference(&without_escapes(expected), &without_escapes(actual))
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
    let before_escapes = parts.next().unwrap_or_default().to_owned();
    parts.fold(before_escapes, |text, part| text + part.split_once('m').map_or(part, |(_, rest)| rest))
}

fn marked_difference(expected: &str, actual: &str) -> Option<String> {
    let grid = |text: &str| -> Vec<Vec<char>> {
        text.lines().map(|line| printable(line).chars().collect()).collect()
    };
    let (expected, actual) = (grid(expected), grid(actual));
    let width = |grid: &[Vec<char>]| grid.iter().map(Vec::len).max().unwrap_or(0);
    let cell = |grid: &[Vec<char>], row: usize, column: usize| {
        grid.get(row)?.get(column).copied().filter(|glyph| !BLANKS.contains(glyph))
    };

    let mut marked = String::new();
    let mut count = 0;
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
    marked += &format!("Cells that differ: {count} (- only in the file, + only in the frame, # changed)\n");
    Some(marked + &changed_words(&words(&expected), &words(&actual)))
}

/// The labels of a picture: the runs of characters that are not dots, and that have a letter or a digit.
fn words(grid: &[Vec<char>]) -> Vec<String> {
    let is_dots = |char: char| matches!(char, '\u{2580}'..='\u{259f}' | '\u{2800}'..='\u{28ff}' | '\u{1cc00}'..='\u{1cebf}' | '\u{1fb00}'..='\u{1fbff}');
    let rows = grid.iter().map(|row| row.iter().collect::<String>());
    let runs = rows.flat_map(|row| {
        row.split(is_dots)
            .flat_map(|run| run.split("  "))
            .map(|run| run.trim().to_owned())
            .collect::<Vec<String>>()
    });
    runs.filter(|run| run.contains(char::is_alphanumeric)).collect()
}

fn changed_words(old: &[String], new: &[String]) -> String {
    let only_in = |these: &[String], those: &[String]| -> Vec<String> {
        these.iter().filter(|word| !those.contains(word)).cloned().collect()
    };
    changed_labels(&only_in(old, new), &only_in(new, old))
}

/// A sentence about the labels that went and came, or nothing if there are none.
pub(in crate::cli) fn changed_labels(old: &[impl AsRef<str>], new: &[impl AsRef<str>]) -> String {
    const MAX_LISTED: usize = 10;
    fn listed(labels: &[impl AsRef<str>]) -> String {
        let quoted: Vec<String> =
            labels.iter().take(MAX_LISTED).map(|label| format!("\"{}\"", label.as_ref())).collect();
        match labels.len() {
            0 => "none".to_owned(),
            count if count > MAX_LISTED => format!("{} and {} more", quoted.join(", "), count - MAX_LISTED),
            _ => quoted.join(", "),
        }
    }
    if old.is_empty() && new.is_empty() {
        String::new()
    } else {
        format!("Labels changed from {} to {}.\n", listed(old), listed(new))
    }
}

fn first_difference(expected: &str, actual: &str) -> String {
    const CONTEXT_CHARS: usize = 36;
    let pairs = expected.chars().zip(actual.chars());
    let same: String = pairs.take_while(|(old, new)| old == new).map(|(old, _)| old).collect();
    let column = same.chars().rev().take_while(|&char| char != '\n').count();
    let from = same.chars().count() - column.min(CONTEXT_CHARS);
    let excerpt = |text: &str| printable(text.chars().skip(from).take(2 * CONTEXT_CHARS).collect::<String>());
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
