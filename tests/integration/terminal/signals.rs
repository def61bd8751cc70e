//! Ending and suspending, and the state that the terminal is left in.

use std::fs;
use std::io::Read;
use std::thread::sleep;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;

use super::fixtures::cubes;
use super::pty::{self, Terminal, command, eventually};
use crate::common::{BINARY, folder_with};

#[test]
fn the_terminal_is_given_back_however_the_viewer_ends() {
    let endings: [fn(&mut Terminal); 4] = [
        |terminal| terminal.press("q"),
        |terminal| terminal.press("\x03"),
        |terminal| terminal.signal(Signal::TERM),
        |terminal| terminal.signal(Signal::INT),
    ];
    for end in endings {
        let mut terminal = Terminal::viewer(".".as_ref(), &[]);
        assert!(terminal.screen().alternate_screen() && terminal.screen().hide_cursor());
        end(&mut terminal);
        terminal.expect_exit();
        terminal.expect_restored();
    }
}

#[test]
fn the_viewer_ends_when_its_terminal_closes_even_if_no_signal_says_so() {
    for is_controlling in [true, false] {
        let pair = portable_pty::native_pty_system().openpty(pty::size(80, 24)).unwrap();
        let mut command = command(".".as_ref(), BINARY, &[]);
        command.set_controlling_tty(is_controlling);
        let mut child = pair.slave.spawn_command(command).unwrap();
        pair.master.try_clone_reader().unwrap().read_exact(&mut [0; 200]).unwrap();
        drop(pair);
        assert!(eventually(|| child.try_wait().unwrap().is_some()));
    }
}

#[test]
fn ctrl_z_suspends_and_fg_redraws_even_after_bg() {
    for line in ["$VIEWER a.ron\n", "cat a.ron | $VIEWER -\n"] {
        let folder = folder_with("a.ron", &cubes(1));
        let mut terminal = Terminal::shell(folder.path());
        terminal.press(line);
        for resume in ["clear; fg\n", "clear; bg; sleep 0.2; fg\n"] {
            terminal.expect("Segments 12");
            terminal.press("\x1a");
            terminal.expect("Stopped");
            terminal.expect_restored();
            terminal.press(&resume.replace("clear", "printf '\\033[2J'"));
        }
        terminal.expect("Segments 12");
        terminal.press("q");
        terminal.expect_restored();
    }
}

#[test]
fn ctrl_z_without_job_control_leaves_the_viewer_working() {
    for line in ["exec \"$0\"", "\"$0\"; true"] {
        let mut terminal = Terminal::start(command(".".as_ref(), "sh", &["-c", line, BINARY]));
        terminal.expect("Segments");
        terminal.press("\x1a");
        terminal.expect("no shell to suspend to");
        terminal.press("q");
        assert!(terminal.expect_exit().success());
    }
}

#[test]
fn kill_ends_a_viewer_that_is_suspended_stopped_or_in_the_background() {
    let start = "sh -c 'echo $$ > pid; exec $VIEWER'";
    for way in ["suspended", "stopped", "background"] {
        let folder = TempDir::new().unwrap();
        let mut terminal = Terminal::shell(folder.path());
        let pid = || Pid::from_raw(fs::read_to_string(folder.path().join("pid")).ok()?.trim().parse().ok()?);
        if way == "background" {
            terminal.press(&format!("{start} & sleep 0.5\n"));
        } else {
            terminal.press(&format!("{start}\n"));
            terminal.expect("Segments");
            match way {
                "suspended" => terminal.press("\x1a"),
                _ => kill_process(pid().unwrap(), Signal::STOP).unwrap(),
            }
            terminal.expect("Stopped");
        }
        assert!(eventually(|| pid().is_some()));
        terminal.press("kill %1; while kill -0 $(cat pid) 2> /dev/null; do sleep 0.05; done; echo it is $((1 + 1)) late\n");
        terminal.expect("it is 2 late");
        assert!(!terminal.screen().alternate_screen(), "{way}");
    }
}

/// A viewer whose terminal has stopped reading, and which has drawn more frames than any buffer could hold.
fn stalled_viewer(folder: &TempDir) -> Terminal {
    let mut terminal = Terminal::viewer(folder.path(), &["city"]);
    terminal.expect("Segments");
    terminal.stall(true);
    for _ in 0..60 {
        terminal.press("th\x0c");
        sleep(Duration::from_millis(25));
    }
    terminal
}

#[test]
fn sigterm_and_q_end_the_viewer_when_the_terminal_has_stopped_reading() {
    let endings: [fn(&mut Terminal); 2] =
        [|terminal| terminal.signal(Signal::TERM), |terminal| terminal.press("q")];
    for end in endings {
        let folder = TempDir::new().unwrap();
        let mut terminal = stalled_viewer(&folder);
        end(&mut terminal);
        terminal.expect_exit();
        terminal.stall(false);
        terminal.expect_restored();
    }
}

#[test]
fn keys_work_while_the_terminal_does_not_read_and_the_last_frame_follows() {
    let folder = TempDir::new().unwrap();
    let mut terminal = stalled_viewer(&folder);
    terminal.press("ge");
    assert!(eventually(|| folder.path().join("city-1.svg").is_file()));
    terminal.stall(false);
    terminal.expect("global clip off");
}
