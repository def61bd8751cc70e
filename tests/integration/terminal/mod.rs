//! The viewer from end to end: keys, reloading, signals and the terminal's state.

mod colors;
mod fixtures;
mod hosts;
mod input;
mod pixels;
mod pty;
mod reload;
mod signals;

use std::fs;

use crate::common::{BINARY, folder_with};
use fixtures::{cubes, picture};
use pty::{Terminal, command};

#[test]
fn keys_and_the_mouse_move_the_picture_and_an_idle_viewer_sends_nothing() {
    let folder = folder_with("a.ron", &cubes(1));
    let mut terminal = Terminal::viewer(folder.path(), &["a.ron"]);
    terminal.expect("global accept 12 100%");
    terminal.expect("Frame");
    let home = picture(&terminal.text());
    for moves in ["\x1b[C", "k", "+", "\x1b[<0;9;9M\x1b[<32;15;9M\x1b[<0;15;9m", "\x1b[<64;9;9M"] {
        terminal.press(moves);
        terminal.expect_that(|text| picture(text) != home);
        terminal.press("r");
        terminal.expect_that(|text| picture(text) == home);
    }
    terminal.press("g");
    terminal.expect("trivial accept 12 100%");

    terminal.expect_idle();

    terminal.press("eeyq");
    assert!(terminal.expect_exit().success());
    terminal.expect("camera: Perspective(eye: (3, 4, 9)");
    assert!(
        ["a-1.svg", "a-1.png", "a-2.svg", "a-2.png"].iter().all(|name| folder.path().join(name).is_file())
    );
}

#[test]
fn keys_come_from_the_terminal_when_the_model_comes_from_a_pipe() {
    let folder = folder_with("a.ron", &cubes(2));
    let mut terminal = Terminal::start(command(folder.path(), "sh", &["-c", "cat a.ron | \"$0\" -", BINARY]));
    terminal.expect("Segments 24");
    terminal.press("q");
    assert!(terminal.expect_exit().success());
}

#[test]
fn a_circle_is_round_in_the_cells_that_the_terminal_reports() {
    let folder = folder_with(
        "a.ron",
        "(camera: Perspective(eye: (0, 0, 9), fov: 23), nodes: [(shape: Circle(radius: 1))])",
    );
    let terminal = Terminal::viewer(folder.path(), &["a.ron"]);
    let is_as_wide_as_high = |text: &str, cell_aspect: f64| {
        // The axes are left out.
        let picture: String =
            picture(text).lines().flat_map(|line| line.chars().skip(11).chain(['\n'])).collect();
        let rows = picture.lines().filter(|line| !line.is_empty()).count();
        let columns = picture.lines().map(|line| line.trim().chars().count()).max().unwrap_or(0);
        rows > 10 && (columns as f64 - cell_aspect * rows as f64).abs() <= 3.0
    };
    terminal.expect_that(|text| is_as_wide_as_high(text, 2.0));
    terminal.report_pixels(800, 288);
    terminal.expect_that(|text| is_as_wide_as_high(text, 1.2));
}

#[test]
fn control_characters_from_files_never_reach_the_terminal() {
    let name = "\x1b]2;evil\x07.ron";
    let folder = folder_with(
        name,
        r#"(title: "\u{1b}]2;evil\u{7}", nodes: [(name: "\u{9b}evil\u{1b}c", shape: Cube)])"#,
    );
    let mut terminal = Terminal::viewer(folder.path(), &[name]);
    terminal.expect("Segments");
    terminal.press("T");
    terminal.expect("Scene tree");
    fs::write(folder.path().join(name), "(\x1b]2;evil\x07").unwrap();
    terminal.expect("Error");
    assert!(
        ["\x1b]2", "\x07", "\u{9b}", "\x1bc"].iter().all(|control| !terminal.received().contains(control))
    );
}
