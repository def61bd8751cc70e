//! Scenes to show, and reading a picture off the screen.

/// A scene of `count` cubes, each of twelve segments.
pub fn cubes(count: u32) -> String {
    format!(
        "(camera: Perspective(eye: (3, 4, 9)), nodes: [(shape: Cube, repeat: (count: {count}, step: [Translate(0.1, 0.1, 0)]))])"
    )
}

/// The Braille of a screen's text, with all else blanked.
pub fn picture(text: &str) -> String {
    text.replace(|char| !('\u{2801}'..='\u{28ff}').contains(&char) && char != '\n', " ")
        .lines()
        .map(|line| line.trim_end().to_owned() + "\n")
        .collect()
}
