//! Writing on a thread of its own, so that no key or signal waits for a terminal that has stopped reading.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

use super::event::TerminalEvent;

/// A frame is written in chunks of this many bytes, and can be cut short after any of them.
const PIECE: usize = 1024;

#[derive(Default)]
pub(super) struct Message {
    /// The body is cut short, or dropped, if a later message preempts it.
    pub(super) body: Vec<u8>,
    /// Written only after a cut, to end any escape sequence that was left open.
    pub(super) mend: String,
    /// A receipt request, which is written even after a cut, since its reply is counted on.
    pub(super) request: &'static str,
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self { body: text.into_bytes(), ..Self::default() }
    }
}

struct Parcel {
    message: Message,
    serial: usize,
    receipt: Sender<()>,
}

/// Serial numbers of messages, counted from 1. A message before `first_wanted` has been preempted.
#[derive(Default)]
struct Serials {
    sent: AtomicUsize,
    done: AtomicUsize,
    first_wanted: AtomicUsize,
}

pub(super) struct Writer {
    parcels: Sender<Parcel>,
    serials: Arc<Serials>,
}

impl Writer {
    pub(super) fn start(
        mut out: impl Write + Send + 'static,
        tell: impl Fn(TerminalEvent) + Send + 'static,
    ) -> Self {
        let (parcels, waiting) = mpsc::channel::<Parcel>();
        let writer = Self { parcels, serials: Arc::default() };
        let serials = Arc::clone(&writer.serials);
        thread::spawn(move || {
            for parcel in waiting {
                let result = parcel.write(&mut out, &serials);
                serials.done.store(parcel.serial, Ordering::SeqCst);
                let _ = parcel.receipt.send(());
                tell(if result.is_ok() { TerminalEvent::Ready } else { TerminalEvent::Ended });
            }
        });
        writer
    }

    pub(super) fn is_idle(&self) -> bool {
        self.serials.done.load(Ordering::SeqCst) == self.serials.sent.load(Ordering::SeqCst)
    }

    pub(super) fn send(&mut self, message: Message) {
        self.post(message, mpsc::channel().0);
    }

    /// Drops whatever has not been written yet, and returns whether `message` went out in time.
    pub(super) fn overtake(&mut self, message: Message, patience: Duration) -> bool {
        let (receipt, written) = mpsc::channel();
        self.serials.first_wanted.store(self.serials.sent.load(Ordering::SeqCst) + 1, Ordering::SeqCst);
        self.post(message, receipt);
        written.recv_timeout(patience).is_ok()
    }

    fn post(&mut self, message: Message, receipt: Sender<()>) {
        let serial = self.serials.sent.fetch_add(1, Ordering::SeqCst) + 1;
        drop(self.parcels.send(Parcel { message, serial, receipt }));
    }
}

impl Parcel {
    fn write(&self, out: &mut impl Write, serials: &Serials) -> io::Result<()> {
        let Message { body, mend, request } = &self.message;
        for piece in body.chunks(PIECE) {
            if self.serial < serials.first_wanted.load(Ordering::SeqCst) {
                out.write_all(mend.as_bytes())?;
                break;
            }
            out.write_all(piece)?;
        }
        out.write_all(request.as_bytes())?;
        out.flush()
    }
}
