//! Ending and suspending, and the state that the terminal is left in.

use std::io::Read;
use std::thread::sleep;
use std::time::Duration;

use rustix::process::Signal;

use crate::pty::{self, BINARY, Terminal, command, eventually};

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
        terminal.expect_given_back();
    }
}

#[test]
fn ctrl_z_suspends_and_going_on_redraws() {
    let mut terminal = Terminal::viewer(".".as_ref(), &[]);
    terminal.expect("Segments");
    terminal.press("\x1a");
    terminal.expect_given_back();
    assert!(eventually(|| {
        terminal.signal(Signal::CONT);
        sleep(Duration::from_millis(50));
        terminal.screen().alternate_screen()
    }));
    terminal.expect("Segments");
    terminal.press("q");
    assert!(terminal.expect_exit().success());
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
