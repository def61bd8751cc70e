//! Input other than keys (pastes, replies, the mouse, resizes), and keys that arrive amid such input.

use std::fs;
use std::thread::sleep;
use std::time::Duration;

use vt100::MouseProtocolMode;

use super::fixtures::cubes;
use super::pty::{Terminal, eventually};
use crate::common::folder_with;

#[test]
fn pastes_and_replies_are_never_keys_even_when_they_are_split() {
    let folder = folder_with("a.ron", &cubes(1));
    let mut terminal = Terminal::viewer(folder.path(), &["a.ron"]);
    terminal.expect("Segments 12");
    assert!(terminal.screen().bracketed_paste());
    for text in [
        "\x1b[200~/here/be/queer\x03\x1b[201~",
        "\x1b]11;rgb:eeee/eeee/eeee\x1b\\",
        "\x1b_Gi=1;EINVAL:queer\x1b\\",
    ] {
        for split in [1, 2, 8] {
            terminal.press(&text[..split]);
            sleep(Duration::from_millis(60));
            terminal.press(&text[split..]);
        }
    }
    terminal.press("g");
    terminal.expect("global clip off");
    terminal.press("q");
    assert!(terminal.expect_exit().success());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1, "`e` saved nothing");
}

#[test]
fn esc_alone_is_a_key() {
    let mut terminal = Terminal::viewer(".".as_ref(), &[]);
    terminal.press("?");
    terminal.expect("Look around");
    terminal.press("\x1b");
    terminal.expect("Segments");
}

#[test]
fn motion_is_asked_for_only_while_a_button_is_down() {
    let terminal = Terminal::viewer(".".as_ref(), &[]);
    assert_eq!(terminal.screen().mouse_protocol_mode(), MouseProtocolMode::ButtonMotion);
}

#[test]
fn a_drag_that_is_on_its_way_when_the_viewer_quits_does_not_reach_the_shell() {
    let mut terminal = Terminal::shell(".".as_ref());
    terminal.press("$VIEWER; read -r line; echo \"got ($line)\"\n");
    terminal.expect("Segments");
    terminal.press("\x1b[<0;9;9Mq");
    assert!(eventually(|| terminal.received().matches("\x1b[c").count() == 2));
    terminal.press("\x1b[<32;10;9M\x1b[?62c\x1b[<32;11;9M\x1b[?62c");
    terminal.expect_restored();
    terminal.press("typed\n");
    terminal.expect("got (typed)");
}

#[test]
fn a_key_behind_much_input_is_read() {
    let mut terminal = Terminal::viewer(".".as_ref(), &[]);
    terminal.press(&("\x1b[<35;10;10M".repeat(250) + "q"));
    assert!(terminal.expect_exit().success());
}

#[test]
fn a_resize_that_comes_with_input_is_not_lost() {
    let mut terminal = Terminal::viewer(".".as_ref(), &[]);
    for columns in (40..80).rev().step_by(3) {
        terminal.press("\x1b[<35;10;10M");
        terminal.resize(columns, 24);
        terminal.press("\x1b[<35;11;10M");
        let is_as_wide = |hints: &str| hints.trim_end().chars().count() + 1 == usize::from(columns);
        terminal.expect_that(|text| text.lines().last().is_some_and(is_as_wide));
    }
}

#[test]
fn a_pasted_or_dropped_path_is_opened() {
    let folder = folder_with("a.ron", &cubes(1));
    let mut terminal = Terminal::viewer(folder.path(), &["a.ron"]);
    let url = format!("file://{}/url%20d.ron\r\n", folder.path().display());
    let pastes = [
        ("it's plain.ron", "it's plain.ron"),
        ("quoted b.ron", "'quoted b.ron' "),
        ("escaped c.ron", "escaped\\ c.ron a.ron"),
        ("url d.ron", &url),
    ];
    for (count, (name, text)) in (2..).zip(pastes) {
        fs::write(folder.path().join(name), cubes(count)).unwrap();
        terminal.press(&format!("\x1b[200~{text}\x1b[201~"));
        terminal.expect(&format!("{count}/{count} {name}"));
        terminal.expect(&format!("Segments {}", 12 * count));
    }
    terminal.press("\x1b[200~./a.ron\x1b[201~");
    terminal.expect("1/5 a.ron");
    terminal.press("\x1b[200~see a.ron\x1b[201~");
    terminal.expect("names no file");
}
