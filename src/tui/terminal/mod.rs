//! Taking the terminal over, sending it frames, and giving it back whatever happens.

mod event;
mod hold;
mod screen;
#[cfg(unix)]
mod signals;

use std::io::{self, Write};
use std::{panic, process, thread};

use crossterm::event::Event as Input;
use crossterm::terminal;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

pub(super) use event::TerminalEvent;

use crate::raster::Size;
use hold::Hold;
use screen::Screen;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Measure {
    pub(super) size: Size,
    /// If the terminal reports its size in pixels.
    pub(super) cell_aspect: Option<f64>,
}

pub(super) struct Terminal {
    screen: Screen,
}

impl Terminal {
    pub(super) fn open(tell: impl Fn(TerminalEvent) + Clone + Send + 'static) -> io::Result<Self> {
        #[cfg(unix)]
        signals::listen(tell.clone())?;
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            let mut hold = Hold::get();
            hold.give_back();
            report(panic);
            process::exit(101);
        }));
        let terminal = Self { screen: Screen::default() };
        let taken = Hold::get().take_over();
        taken?;
        // crossterm listens for resizes from its first poll on, which has to come before the first measuring.
        crossterm::event::poll(std::time::Duration::ZERO)?;
        thread::spawn(move || {
            while let Ok(input) = crossterm::event::read() {
                tell(if matches!(input, Input::Resize(..)) {
                    TerminalEvent::Disturbed
                } else {
                    TerminalEvent::Input(input)
                });
            }
            tell(TerminalEvent::Ended);
        });
        Ok(terminal)
    }

    pub(super) fn measure(&mut self) -> Measure {
        let (columns, rows) =
            terminal::size().ok().filter(|&(columns, rows)| columns > 0 && rows > 0).unwrap_or((80, 24));
        let size = Size::clamped(columns, rows);
        self.screen.resize(Rect::new(0, 0, size.columns, size.rows));
        let aspect = |pixels: terminal::WindowSize| {
            (f64::from(pixels.height) / f64::from(rows)) / (f64::from(pixels.width) / f64::from(columns))
        };
        // Some terminals and SSH clients report a fixed 640x480, whatever their size.
        let reported =
            terminal::window_size().ok().filter(|pixels| (pixels.width, pixels.height) != (640, 480));
        Measure { size, cell_aspect: reported.map(aspect).filter(|aspect| (1.0..=3.0).contains(aspect)) }
    }

    /// What Ctrl-Z does outside raw mode.
    pub(super) fn suspend(&self) {
        #[cfg(unix)]
        signals::suspend();
    }

    /// The next frame is sent whole.
    pub(super) fn forget(&mut self) {
        self.screen.forget();
    }

    /// Sends the cells that changed, in one write that the terminal is asked to show at once.
    pub(super) fn show(&mut self, draw: impl FnOnce(&mut Buffer)) -> io::Result<()> {
        let bytes = self.screen.next_frame(draw)?;
        let hold = Hold::get();
        if hold.is_taken() {
            io::stdout().write_all(&bytes).and_then(|()| io::stdout().flush())
        } else {
            Ok(())
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        Hold::get().give_back();
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;

    use super::*;

    /// The test runs itself again in a pseudo-terminal, and it is that run which panics.
    #[test]
    fn a_panic_on_any_thread_gives_the_terminal_back() {
        const INSIDE: &str = "CLIPVIEW_TEST_PANICS";
        if std::env::var_os(INSIDE).is_some() {
            let _terminal = Terminal::open(drop).unwrap();
            thread::spawn(|| panic!("on purpose")).join().unwrap();
        }
        let pair = portable_pty::native_pty_system().openpty(portable_pty::PtySize::default()).unwrap();
        let mut command = portable_pty::CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_on_any_thread", "--nocapture"]);
        command.env(INSIDE, "1");
        let mut child = pair.slave.spawn_command(command).unwrap();
        drop(pair.slave);
        let mut output = Vec::new();
        // The end of a pseudo-terminal's output may be reported as an error.
        let _ = pair.master.try_clone_reader().unwrap().read_to_end(&mut output);

        let mut emulator = vt100::Parser::new(60.try_into().unwrap(), 200.try_into().unwrap(), 0);
        emulator.process(&output);
        let screen = emulator.screen();
        assert!(output.windows(8).any(|bytes| bytes == b"\x1b[?1049h"), "it was taken over");
        assert!(
            !screen.alternate_screen() && !screen.hide_cursor() && screen.contents().contains("on purpose")
        );
        assert_eq!(child.wait().unwrap().exit_code(), 101);
    }
}
