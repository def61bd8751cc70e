//! Pixels in the viewer, on terminals that answer, that are silent and that answer late.

use std::fs;
use std::thread::sleep;
use std::time::Duration;

use portable_pty::CommandBuilder;
use rustix::process::Signal;
use tempfile::TempDir;

use super::fixtures::{cubes, picture};
use super::pty::{RECEIPT, Terminal, command, eventually};
use crate::common::{BINARY, folder_with};
use crate::decode::{self, Pixels};

/// What three kinds of terminal answer to the viewer's queries.
pub const KITTY: &str = "\x1b_Gi=31;OK\x1b\\\x1b[6;14;7t\x1b]11;rgb:1414/1616/1f1f\x1b\\";
pub const SIXEL: &str = "\x1b[6;14;7t\x1b]11;rgb:1414/1616/1f1f\x1b\\";
const ITERM2: &str = "\x1bP>|iTerm2 3.5\x1b\\\x1b[6;14;7t\x1b]11;rgb:1414/1616/1f1f\x1b\\";
/// How far a channel may be off, since sixel has a palette.
const TOLERANCE: u8 = 24;
const MODEL: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";

pub fn model_viewer(arguments: &[&str]) -> (TempDir, CommandBuilder) {
    let folder = folder_with("a.obj", MODEL);
    let command = command(folder.path(), BINARY, &[&["a.obj"], arguments].concat());
    (folder, command)
}

pub fn image_start(protocol: &str) -> &'static str {
    match protocol {
        "kitty" => "\x1b_Ga=T",
        "iterm2" => "\x1b]1337",
        _ => "\x1bP0",
    }
}

pub fn count(terminal: &Terminal, escape: &str) -> usize {
    terminal.received().matches(escape).count()
}

/// The last image of a frame that has arrived whole.
pub fn last_image(terminal: &Terminal, protocol: &str) -> Option<Pixels> {
    let received = terminal.received();
    let frames = received.rsplit_once("\x1b[?2026l")?.0;
    Some(decode::image(protocol, &frames[frames.rfind(image_start(protocol))?..]))
}

pub fn has_dots(text: &str) -> bool {
    !picture(text).trim().is_empty()
}

/// The cells that kitty's images cover, after every command that the terminal has received.
fn covered(terminal: &Terminal) -> Vec<(u16, u16)> {
    let received = terminal.received();
    let mut images = std::collections::BTreeMap::new();
    for (start, _) in received.match_indices("\x1b_Ga=") {
        let keys = received[start..].split([';', '\\']).next().unwrap();
        let key = |name: &str| {
            keys.split(',').find_map(|pair| pair.strip_prefix(name)?.parse::<u32>().ok()).unwrap_or(0)
        };
        images.remove(&key("i="));
        if keys.contains("a=T") {
            let (row, column) =
                received[..start].rsplit_once('[').unwrap().1.trim_end_matches('H').split_once(';').unwrap();
            let span = |first: &str, length| {
                (0..length as u16).map(|step| first.parse::<u16>().unwrap() - 1 + step).collect::<Vec<_>>()
            };
            images.insert(key("i="), (span(row, key("r=")), span(column, key("c="))));
        }
    }
    images
        .values()
        .flat_map(|(rows, columns)| rows.iter().flat_map(|&y| columns.iter().map(move |&x| (y, x))))
        .collect()
}

#[test]
fn at_rest_each_protocol_shows_what_the_export_key_saves_and_then_sends_nothing() {
    for (protocol, answers) in [("kitty", KITTY), ("sixel", SIXEL), ("iterm2", ITERM2)] {
        let (folder, command) = model_viewer(&[]);
        let mut terminal = Terminal::answering(command, answers);
        terminal.expect("Segments");
        terminal.press("hhhk+e");
        terminal.expect("Saved a-1.svg and a-1.png");
        let mut saved = decode::png(&fs::read(folder.path().join("a-1.png")).unwrap());
        assert_eq!((saved.size, saved.rgba[0]), ([47 * 7, 22 * 14], [0x14, 0x16, 0x1f, 255]));
        if protocol == "sixel" {
            saved.size[1] -= 5;
            saved.rgba.truncate(saved.size[0] * saved.size[1]);
        }
        // kitty's image is transparent around the model, and the terminal blends its lines in another way.
        let is_saved = |mut shown: Pixels| {
            let is_transparent = shown.rgba[0][3] == 0;
            for (pixel, saved) in shown.rgba.iter_mut().zip(&saved.rgba).filter(|(pixel, _)| pixel[3] < 255) {
                *pixel = if pixel[3] == 0 { [0x14, 0x16, 0x1f, 255] } else { *saved };
            }
            is_transparent == (protocol == "kitty")
                && shown.size == saved.size
                && shown.distance(&saved).0 <= TOLERANCE
        };
        assert!(eventually(|| last_image(&terminal, protocol).is_some_and(is_saved)), "{protocol}");

        terminal.expect_idle();
    }
}

#[test]
fn a_scene_opens_in_braille_and_m_reaches_pixels() {
    let folder = folder_with("a.ron", &cubes(1));
    let mut terminal = Terminal::answering(command(folder.path(), BINARY, &["a.ron"]), KITTY);
    terminal.expect("m pixels");
    assert!(has_dots(&terminal.text()) && covered(&terminal).is_empty());
    terminal.press("m");
    terminal.expect_that(|text| !has_dots(text) && covered(&terminal).len() == 47 * 22);
    terminal.press("M");
    terminal.expect_that(|text| has_dots(text) && covered(&terminal).is_empty());
}

#[test]
fn no_text_is_covered_and_no_image_is_left_behind() {
    let (folder, command) = model_viewer(&[]);
    let mut terminal = Terminal::answering(command, KITTY);
    let expect_beside_pixels = |terminal: &Terminal, words: &str| {
        terminal.expect_that(|text| {
            let (screen, covered) = (terminal.screen(), covered(terminal));
            let is_blank =
                |&(row, column): &(u16, u16)| screen.cell(row, column).unwrap().contents().trim().is_empty();
            text.contains(words) && !covered.is_empty() && covered.iter().all(is_blank)
        });
    };
    for (keys, words) in [("", "Segments"), ("y", "to paste"), ("yo", "observer ")] {
        terminal.press(keys);
        expect_beside_pixels(&terminal, words);
    }
    fs::write(folder.path().join("a.obj"), "v 0 0 0\nf 1 2 9").unwrap();
    expect_beside_pixels(&terminal, "Error");
    terminal.press("?");
    terminal.expect_that(|text| text.contains("Look around") && covered(&terminal).is_empty());
    terminal.press("?");
    terminal.resize(60, 12);
    terminal.expect_that(|_| {
        covered(&terminal).iter().max().is_some_and(|&(row, column)| row < 11 && column < 60)
    });
    terminal.signal(Signal::TERM);
    terminal.expect_restored();
    assert_eq!(covered(&terminal), []);
}

#[test]
fn a_click_picks_a_segment_in_pixels() {
    let mut terminal =
        Terminal::answering(command(".".as_ref(), BINARY, &["blinn", "--marker", "pixels"]), KITTY);
    terminal.expect_that(|text| text.contains("Segments") && !covered(&terminal).is_empty());
    terminal.press("\x1b[<0;24;8M\x1b[<0;24;8m");
    terminal.expect("alpha0 1/2");
}

#[test]
fn a_silent_terminal_gets_braille_until_it_answers() {
    let (_folder, command) = model_viewer(&["--marker", "pixels"]);
    let mut terminal = Terminal::start(command);
    terminal.expect("no pixels here");
    assert!(has_dots(&terminal.text()) && covered(&terminal).is_empty());
    terminal.press(&[KITTY, RECEIPT].concat());
    terminal.expect_that(|text| !has_dots(text) && !covered(&terminal).is_empty());
}

#[test]
fn no_frame_is_sent_until_the_last_has_been_read() {
    let (_folder, command) = model_viewer(&[]);
    let mut terminal = Terminal::start(command);
    terminal.expect("Segments");
    terminal.press(&[KITTY, RECEIPT].concat());
    assert!(eventually(|| count(&terminal, "\x1b[c") == 2));
    for _ in 0..10 {
        terminal.press("h");
        sleep(Duration::from_millis(10));
    }
    assert_eq!(count(&terminal, image_start("kitty")), 1);
    terminal.press(RECEIPT);
    assert!(eventually(|| count(&terminal, image_start("kitty")) >= 2));
}

#[test]
fn an_answer_that_is_on_its_way_when_the_viewer_quits_does_not_reach_the_shell() {
    let mut terminal = Terminal::shell(".".as_ref());
    terminal.press("$VIEWER; read -r line; echo \"got ($line)\"\n");
    terminal.expect("Segments");
    terminal.press(&[KITTY, RECEIPT, "m"].concat());
    assert!(eventually(|| count(&terminal, "\x1b[c") == 2));
    terminal.press("q");
    assert!(eventually(|| count(&terminal, "\x1b[?1049l") == 1));
    terminal.press(RECEIPT);
    terminal.expect_restored();
    terminal.press("typed\n");
    terminal.expect("got (typed)");
    assert_eq!(covered(&terminal), []);
}

#[test]
fn inside_tmux_nothing_of_kittys_is_sent_and_a_claim_of_sixel_is_not_believed() {
    let (_folder, mut command) = model_viewer(&[]);
    command.env("TERM", "tmux-256color");
    let terminal = Terminal::answering(command, SIXEL);
    terminal.expect_that(has_dots);
    assert_eq!(count(&terminal, "\x1b_") + count(&terminal, "\x1bP"), 0);
}

#[test]
fn the_environment_sets_defaults_and_options_beat_them() {
    let viewer = |arguments: &[&str], graphics: &str| {
        let mut command = command(".".as_ref(), BINARY, arguments);
        for (name, value) in [("MARKER", "Pixels"), ("GRAPHICS", graphics), ("THEME", "paper")] {
            command.env(format!("CLIPVIEW_{name}"), value);
        }
        Terminal::start(command)
    };
    for (arguments, protocol, corner) in [
        (&["tower"][..], "iterm2", [0xfa, 0xf6, 0xec, 255]),
        (&["tower", "--graphics", "kitty", "--theme", "night"], "kitty", [0x14, 0x16, 0x1f, 255]),
    ] {
        let terminal = viewer(arguments, "iterm2");
        assert!(eventually(|| last_image(&terminal, protocol).is_some_and(|image| image.rgba[0] == corner)));
    }
    let mut terminal = viewer(&[], "vga");
    terminal.expect("CLIPVIEW_GRAPHICS is `vga`");
    assert_eq!(terminal.expect_exit().exit_code(), 2);
}

#[test]
fn a_png_is_not_printed_on_a_terminal() {
    let mut terminal =
        Terminal::start(command(".".as_ref(), BINARY, &["render", "tower", "--format", "png"]));
    terminal.expect("give -o PATH");
    assert_eq!(terminal.expect_exit().exit_code(), 2);
}

#[test]
fn a_label_is_text_that_the_images_go_round() {
    let folder = folder_with("a.ron", "(nodes: [(shape: Cube), (shape: Label(text: \"middle\"))])");
    let terminal =
        Terminal::answering(command(folder.path(), BINARY, &["a.ron", "--marker", "pixels"]), KITTY);
    assert!(eventually(|| covered(&terminal).len() == 47 * 22 - "middle".len()));
    terminal.expect("middle");
}
