//! What lies between the viewer and the screen: multiplexers, slow links, previewers, and modes that were left on.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::thread::sleep;
use std::time::Duration;

use super::pixels::{KITTY, SIXEL, count, has_dots, image_start, last_image, model_viewer};
use super::pty::{RECEIPT, Terminal, command, eventually};
use crate::common::BINARY;

const TMUX: &str = "\x1bP>|tmux 3.6a\x1b\\\x1b[6;14;7t";
const ZELLIJ: &str = "\x1bP>|Zellij(4301)\x1b\\\x1b[6;14;7t";

#[test]
fn a_multiplexer_behind_ssh_is_known_by_its_name_and_gets_no_image_and_no_kitty_query() {
    for answers in [TMUX, ZELLIJ] {
        let (_folder, command) = model_viewer(&[]);
        let terminal = Terminal::answering(command, answers);
        terminal.expect_that(has_dots);
        terminal.expect_idle();
        assert_eq!(count(&terminal, "\x1b_") + count(&terminal, "\x1bP"), 0);
    }
}

#[test]
fn any_other_terminal_is_asked_about_kittys_protocol_once() {
    let (_folder, command) = model_viewer(&[]);
    let mut terminal = Terminal::answering(command, SIXEL);
    assert!(eventually(|| last_image(&terminal, "sixel").is_some()));
    terminal.press("\x0c");
    assert!(eventually(|| count(&terminal, "\x1b]11;?") == 2));
    assert_eq!(count(&terminal, "\x1b_Gi=31"), 1);
}

#[test]
fn tmux_gets_sixel_only_if_it_says_that_its_client_has_that() {
    for (features, has_sixel) in [("RGB,sixel,title", true), ("RGB,title", false)] {
        let (folder, mut command) = model_viewer(&[]);
        let tmux = folder.path().join("tmux");
        fs::write(&tmux, format!("#!/bin/sh\necho {features}\n")).unwrap();
        fs::set_permissions(&tmux, fs::Permissions::from_mode(0o755)).unwrap();
        command.env("PATH", folder.path());
        command.env("TMUX", "socket,1,0");
        let terminal = Terminal::answering(command, TMUX);
        terminal.expect_that(|text| {
            if has_sixel { last_image(&terminal, "sixel").is_some() } else { has_dots(text) }
        });
        terminal.expect_idle();
        assert_eq!(count(&terminal, image_start("sixel")) > 0, has_sixel);
    }
}

#[test]
fn on_a_long_link_several_frames_are_in_flight() {
    let (_folder, command) = model_viewer(&[]);
    let mut terminal = Terminal::start(command);
    // The answers to the queries are too late to be timed, so Ctrl-L asks again.
    terminal.expect("Segments");
    terminal.press(&[KITTY, RECEIPT, "\x0c"].concat());
    for request in 2..=4 {
        assert!(eventually(|| count(&terminal, "\x1b[c") >= request));
        sleep(Duration::from_millis(300));
        terminal.press(&[RECEIPT, "h"].concat());
    }
    let sent = count(&terminal, image_start("kitty"));
    for _ in 0..40 {
        terminal.press("h");
        sleep(Duration::from_millis(20));
    }
    assert!((sent + 3..=sent + 16).contains(&count(&terminal, image_start("kitty"))));
}

#[test]
fn a_change_of_background_is_followed_when_it_is_reported_and_on_ctrl_l() {
    for news in ["\x1b[?997;2n", "\x0c"] {
        let (_folder, command) = model_viewer(&[]);
        let mut terminal = Terminal::answering(command, SIXEL);
        let has_corner = |terminal: &Terminal, red: u8| {
            eventually(|| {
                last_image(terminal, "sixel").is_some_and(|image| image.rgba[0][0].abs_diff(red) < 4)
            })
        };
        assert!(has_corner(&terminal, 0x14) && count(&terminal, "\x1b[?2031h") == 1);
        terminal.answer_next("\x1b]11;rgb:ffff/ffff/ffff\x1b\\");
        terminal.press(news);
        assert!(has_corner(&terminal, 0xff), "{news:?}");
        terminal.press("q");
        assert!(eventually(|| count(&terminal, "\x1b[?2031l") == 1));
    }
}

#[test]
fn keys_work_in_the_modes_that_another_program_left_on() {
    let mut terminal = Terminal::viewer(".".as_ref(), &[]);
    terminal.press("\x1bOq");
    terminal.expect("front view");
    terminal.press("\x1b]3g");
    terminal.expect("global clip off");
    terminal.press("\x1bOS");
    terminal.expect("no scene file to edit");
    terminal.press("\x1b[27;5;99~");
    assert!(terminal.expect_exit().success());
}

#[test]
fn without_an_alternate_screen_no_frame_is_left_for_the_prompt_to_land_in() {
    let mut terminal = Terminal::viewer(".".as_ref(), &[]);
    terminal.press("q");
    terminal.expect_restored();
    let mut emulator = vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0);
    emulator.process(terminal.received().replace("\x1b[?1049", "\x1b[?9999").as_bytes());
    assert_eq!(emulator.screen().contents().trim(), "");
}

#[test]
fn in_fzf_a_kitty_preview_replaces_the_last_and_elsewhere_it_does_not() {
    for is_in_fzf in [true, false] {
        let mut command =
            command(".".as_ref(), BINARY, &["render", "tower", "--format", "kitty", "--size", "9x4"]);
        command.env_remove("FZF_PREVIEW_COLUMNS");
        if is_in_fzf {
            command.env("FZF_PREVIEW_COLUMNS", "9");
        }
        let terminal = Terminal::start(command);
        assert!(eventually(|| terminal.received().ends_with("\x1b\\\r\n")));
        assert_eq!(count(&terminal, ",i="), if is_in_fzf { 2 } else { 0 });
    }
}

#[test]
fn a_sixel_image_keeps_to_xterms_size_and_leaves_register_0_to_the_background() {
    let mut command =
        command(".".as_ref(), BINARY, &["render", "tower", "--format", "sixel", "--size", "200x50"]);
    command.env("COLORFGBG", "0;15");
    let terminal = Terminal::start(command);
    assert!(eventually(|| terminal.received().ends_with("\x1b\\\r\n")));
    assert!(terminal.received().contains("\"1;1;1000;500#0;2;100;100;100#1;") && count(&terminal, "#0") == 1);
}
