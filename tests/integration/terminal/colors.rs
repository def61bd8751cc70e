//! What is sent to a terminal that has fewer colours, or is said to.

use std::collections::BTreeSet;

use super::pty::{Terminal, command, eventually};
use crate::common::BINARY;

/// Every number in the escapes that set colours, over one whole frame.
fn color_codes(variable: &str, value: &str, arguments: &[&str]) -> BTreeSet<u8> {
    let mut command = command(".".as_ref(), BINARY, arguments);
    command.env_remove("COLORTERM");
    command.env(variable, value);
    let terminal = Terminal::start(command);
    terminal.expect("Frame");
    let received = terminal.received();
    let escapes = received.split("\x1b[").filter_map(|escape| {
        escape.split_once('m')?.0.split(';').map(|code| code.parse().ok()).collect::<Option<Vec<u8>>>()
    });
    escapes.flatten().collect()
}

#[test]
fn the_option_beats_no_color() {
    assert!(color_codes("NO_COLOR", "1", &["--colors", "256"]).contains(&38));
    assert!(color_codes("NO_COLOR", "1", &[]).iter().all(|&code| code < 30));
}

#[test]
fn sixteen_colours_are_sent_by_their_own_codes() {
    let codes = color_codes("TERM", "linux", &[]);
    assert!(codes.contains(&33) && codes.contains(&90), "{codes:?}");
    assert!(codes.iter().all(|code| matches!(code, 0..=7 | 30..=37 | 90..=97)), "{codes:?}");
}

#[test]
fn a_dumb_terminal_gets_one_plain_frame() {
    let mut command = command(".".as_ref(), BINARY, &[]);
    command.env("TERM", "dumb");
    let mut terminal = Terminal::start(command);
    assert!(terminal.expect_exit().success());
    let frame = std::process::Command::new(BINARY).args(["render", "demo"]).output().unwrap().stdout;
    assert!(eventually(|| terminal.received().replace('\r', "").as_bytes() == frame));
}
