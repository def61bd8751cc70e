//! The terminal: taking it over, reading its input, sending it frames, and giving it back whatever happens.

mod control;
mod event;
mod fence;
mod images;
mod metrics;
#[cfg(not(unix))]
mod other;
mod screen;
mod tiles;
mod tty;
#[cfg(unix)]
mod unix;
mod writer;

use std::process::{Command, ExitStatus};
use std::sync::Arc;
use std::time::Instant;
use std::{io, panic, process};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

pub(super) use event::{Input, TerminalEvent};
pub(super) use images::PlacedImage;
pub(crate) use metrics::TerminalMetrics;
pub(super) use tiles::reserve;

use super::pace::{Delivery, FlowControl, FrameTag};
use control::TerminalControl;
use screen::{Screen, ScreenUpdate};

#[cfg(not(unix))]
use other as system;
#[cfg(unix)]
use unix as system;

pub(super) struct Terminal {
    control: Arc<TerminalControl>,
    screen: Screen,
    pub(super) flow: FlowControl,
}

impl Terminal {
    pub(super) fn open(emit: impl Fn(TerminalEvent) + Clone + Send + 'static) -> io::Result<Self> {
        let control = Arc::new(TerminalControl::new(emit.clone())?);
        let terminal =
            Self { control: Arc::clone(&control), screen: Screen::default(), flow: FlowControl::default() };
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            control.close();
            report(panic);
            process::exit(101);
        }));
        system::start(&terminal.control, emit)?;
        Ok(terminal)
    }

    pub(super) fn measure(&mut self) -> TerminalMetrics {
        let metrics = TerminalMetrics::query();
        self.screen.resize(Rect::new(0, 0, metrics.size.columns, metrics.size.rows));
        metrics
    }

    /// Sends queries, but only on Unix. Elsewhere the replies would arrive as keys.
    pub(super) fn ask(&mut self, queries: String) {
        if cfg!(unix) && self.control.send_with_ack(queries.into()) {
            self.flow.note_sent(Instant::now(), 0, None);
        }
    }

    /// Takes note of the acks that have come, and returns the frames that they were for.
    pub(super) fn take_deliveries(&mut self) -> Vec<Delivery> {
        self.control.fence.take_acks().into_iter().filter_map(|time| self.flow.note_ack(time)).collect()
    }

    /// Suspends the job, as Ctrl-Z does outside raw mode. Returns false if there is no shell to go back to.
    pub(super) fn suspend(&self) -> bool {
        system::suspend(&self.control)
    }

    /// Gives the terminal to `program` until it exits. The inner error means that it would not start.
    pub(super) fn run(&self, program: &mut Command) -> io::Result<io::Result<ExitStatus>> {
        let keyboard = self.control.tty.input()?;
        self.control.run_child(|| program.stdin(keyboard).status())
    }

    /// Makes the next frame be sent whole.
    pub(super) fn forget(&mut self) {
        self.screen.forget();
    }

    /// Whether a frame may be sent. None may while one is being written, and a `Ready` event follows that.
    pub(super) fn is_ready(&self) -> bool {
        self.control.is_ready()
    }

    /// Starts to send what changed. If an image did, `tag` is called once it is encoded, and comes back on delivery.
    pub(super) fn show(
        &mut self,
        draw: impl FnOnce(&mut Buffer),
        images: &[PlacedImage],
        tag: impl FnOnce() -> Option<FrameTag>,
    ) -> io::Result<()> {
        let ScreenUpdate { message, has_images } = self.screen.next_frame(draw, images)?;
        self.control.wipe_on_leaving(self.screen.wipe());
        let bytes = message.body.len();
        if !(has_images && self.flow.is_answering()) {
            self.control.send(message);
        } else if self.control.send_with_ack(message) {
            self.flow.note_sent(Instant::now(), bytes, tag());
        }
        Ok(())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.control.close();
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;
    use std::thread;

    use super::*;

    /// The test runs itself again in a pseudo-terminal, and it is that run which panics.
    #[test]
    fn a_panic_on_any_thread_gives_the_terminal_back() {
        const INSIDE: &str = "CLIPVIEW_TEST_PANICS";
        if std::env::var_os(INSIDE).is_some() {
            let terminal = Terminal::open(drop).unwrap();
            while !terminal.is_ready() {
                thread::yield_now();
            }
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
