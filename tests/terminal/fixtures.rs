//! Scenes to show, and reading a picture off the screen.

use std::fs;

use tempfile::TempDir;

/// Twelve segments a cube.
pub fn cubes(count: u32) -> String {
    format!(
        "(camera: Perspective(eye: (3, 4, 9)), nodes: [(shape: Cube, repeat: (count: {count}, step: [Translate(0.1, 0.1, 0)]))])"
    )
}

pub fn folder_with(name: &str, contents: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join(name), contents).unwrap();
    folder
}

pub fn picture(text: &str) -> String {
    text.replace(|char| !('\u{2801}'..='\u{28ff}').contains(&char) && char != '\n', " ")
        .lines()
        .map(|line| line.trim_end().to_owned() + "\n")
        .collect()
}
