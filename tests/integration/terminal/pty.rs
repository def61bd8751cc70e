//! The viewer in a real pseudo-terminal, with an emulator to read its screen.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process};

use crate::common::BINARY;

/// The device attributes of a terminal that has sixel. They tell the viewer that a frame has been read.
pub const RECEIPT: &str = "\x1b[?62;4c";

pub struct Terminal {
    pub child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keyboard: Arc<Mutex<Box<dyn Write + Send>>>,
    emulator: Arc<Mutex<vt100::Parser>>,
    received: Arc<Mutex<Vec<u8>>>,
    is_stalled: Arc<AtomicBool>,
    /// What is sent before the next receipt.
    answers: Arc<Mutex<&'static str>>,
}

pub fn size(cols: u16, rows: u16) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
}

/// Waits far longer than anything should take, so that a busy machine fails nothing.
pub fn eventually(mut condition: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while !condition() {
        if start.elapsed() > Duration::from_secs(30) {
            return false;
        }
        thread::sleep(Duration::from_millis(5));
    }
    true
}

pub fn command(folder: &Path, program: &str, arguments: &[&str]) -> CommandBuilder {
    let mut command = CommandBuilder::new(program);
    command.args(arguments);
    command.cwd(folder);
    command.env("TERM", "xterm-256color");
    command.env("COLORTERM", "truecolor");
    for name in
        ["NO_COLOR", "TMUX", "STY", "ZELLIJ", "CLIPVIEW_MARKER", "CLIPVIEW_GRAPHICS", "CLIPVIEW_THEME"]
    {
        command.env_remove(name);
    }
    command
}

/// How many of `bytes` come before a frame that has begun and not ended. No test should see half a frame.
fn whole_frames(bytes: &[u8]) -> usize {
    let last = |escape: &[u8]| bytes.windows(escape.len()).rposition(|window| window == escape);
    last(b"\x1b[?2026h").filter(|&begin| Some(begin) > last(b"\x1b[?2026l")).unwrap_or(bytes.len())
}

impl Terminal {
    pub fn viewer(folder: &Path, arguments: &[&str]) -> Self {
        let terminal = Self::start(command(folder, BINARY, arguments));
        terminal.expect("q quit");
        terminal
    }

    /// A terminal that answers no query.
    pub fn start(command: CommandBuilder) -> Self {
        Self::open(command, None)
    }

    /// A terminal that sends [`RECEIPT`] whenever it is asked, and `answers` before the first one.
    pub fn answering(command: CommandBuilder, answers: &'static str) -> Self {
        Self::open(command, Some(answers))
    }

    fn open(command: CommandBuilder, first_answers: Option<&'static str>) -> Self {
        let answers = Arc::new(Mutex::new(first_answers.unwrap_or_default()));
        let next_answers = Arc::clone(&answers);
        let pair = native_pty_system().openpty(size(80, 24)).unwrap();
        let child = pair.slave.spawn_command(command).unwrap();
        let parser = vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0);
        let emulator = Arc::new(Mutex::new(parser));
        let fed = Arc::clone(&emulator);
        let received = Arc::new(Mutex::new(Vec::new()));
        let log = Arc::clone(&received);
        let mut output = pair.master.try_clone_reader().unwrap();
        let is_stalled = Arc::new(AtomicBool::new(false));
        let stalled = Arc::clone(&is_stalled);
        let keyboard = Arc::new(Mutex::new(pair.master.take_writer().unwrap()));
        let replies = Arc::downgrade(&keyboard);
        thread::spawn(move || {
            let mut receipts = 0;
            let mut bytes = [0; 65_536];
            let mut held = Vec::new();
            while let Ok(count @ 1..) = output.read(&mut bytes) {
                while stalled.load(Ordering::SeqCst) {
                    thread::sleep(Duration::from_millis(5));
                }
                log.lock().unwrap().extend(&bytes[..count]);
                held.extend(&bytes[..count]);
                let whole: Vec<u8> = held.drain(..whole_frames(&held)).collect();
                fed.lock().unwrap().process(&whole);
                if let (Some(_), Some(replies)) = (first_answers, replies.upgrade()) {
                    let requests = log.lock().unwrap().windows(3).filter(|bytes| bytes == b"\x1b[c").count();
                    for _ in std::mem::replace(&mut receipts, requests)..requests {
                        let reply = [std::mem::take(&mut *next_answers.lock().unwrap()), RECEIPT].concat();
                        let _ = replies.lock().unwrap().write_all(reply.as_bytes());
                    }
                }
            }
        });
        Self { child, keyboard, master: pair.master, emulator, received, is_stalled, answers }
    }

    pub fn answer_next(&self, answers: &'static str) {
        *self.answers.lock().unwrap() = answers;
    }

    /// An interactive shell, which has job control and knows the viewer as `$VIEWER`.
    pub fn shell(folder: &Path) -> Self {
        let mut shell =
            command(folder, "bash", &["--norc", "--noprofile", "--noediting", "+o", "history", "-i"]);
        shell.env("VIEWER", BINARY);
        shell.env("PS1", "ready> ");
        let terminal = Self::start(shell);
        terminal.expect("ready>");
        terminal
    }

    /// A stalled terminal reads nothing, like one at the end of a link that is down.
    pub fn stall(&self, is_stalled: bool) {
        self.is_stalled.store(is_stalled, Ordering::SeqCst);
    }

    pub fn press(&mut self, keys: &str) {
        self.keyboard.lock().unwrap().write_all(keys.as_bytes()).unwrap();
    }

    /// The emulator keeps its size, which is enough to see that the viewer lives and comes back.
    pub fn resize(&self, cols: u16, rows: u16) {
        self.master.resize(size(cols, rows)).unwrap();
    }

    pub fn report_pixels(&self, pixel_width: u16, pixel_height: u16) {
        self.master.resize(PtySize { pixel_width, pixel_height, ..size(80, 24) }).unwrap();
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_raw(self.child.process_id().unwrap() as i32).unwrap(), signal).unwrap();
    }

    pub fn screen(&self) -> vt100::Screen {
        self.emulator.lock().unwrap().screen().clone()
    }

    pub fn text(&self) -> String {
        self.screen().rows(0, 80).collect::<Vec<_>>().join("\n")
    }

    pub fn received(&self) -> String {
        String::from_utf8_lossy(&self.received.lock().unwrap()).into_owned()
    }

    #[track_caller]
    pub fn expect_that(&self, condition: impl Fn(&str) -> bool) {
        assert!(eventually(|| condition(&self.text())), "the screen is:\n{}", self.text());
    }

    /// Waits for `words` to be on the screen. Runs of spaces count as one.
    #[track_caller]
    pub fn expect(&self, words: &str) {
        self.expect_that(|text| text.split_whitespace().collect::<Vec<_>>().join(" ").contains(words));
    }

    /// Lets the viewer settle, and checks that it then sends nothing.
    #[track_caller]
    pub fn expect_idle(&self) {
        thread::sleep(Duration::from_millis(300));
        let sent = self.received().len();
        thread::sleep(Duration::from_millis(300));
        assert_eq!(self.received().len(), sent);
    }

    /// Waits for the terminal to be back in the modes that a shell expects.
    #[track_caller]
    pub fn expect_restored(&self) {
        let is_restored = || {
            let screen = self.screen();
            let is_cooked =
                format!("{:?}", self.master.get_termios().unwrap().local_flags).contains("ICANON");
            is_cooked
                && !screen.alternate_screen()
                && !screen.hide_cursor()
                && !screen.bracketed_paste()
                && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
        };
        assert!(eventually(is_restored));
    }

    #[track_caller]
    pub fn expect_exit(&mut self) -> portable_pty::ExitStatus {
        assert!(eventually(|| self.child.try_wait().unwrap().is_some()));
        self.child.wait().unwrap()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.stall(false);
        let _ = self.child.kill();
    }
}
