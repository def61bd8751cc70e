//! Writing on a thread of its own, so that no key or signal waits for a terminal that has stopped reading.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

use super::event::{EventSink, TerminalEvent};

/// A frame is written in chunks of this many bytes, and can be cut short after any of them.
const CHUNK_BYTES: usize = 1024;

#[derive(Default)]
pub(super) struct Message {
    /// The body is cut short, or dropped, if a later message preempts it.
    pub(super) body: Vec<u8>,
    /// Written only after a cut, to end any escape sequence that was left open.
    pub(super) terminator: String,
    /// An ack request, which is written even after a cut, since its reply is counted on.
    pub(super) request: &'static str,
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self { body: text.into_bytes(), ..Self::default() }
    }
}

struct QueuedMessage {
    message: Message,
    serial: usize,
    on_written: Sender<()>,
}

/// Serial numbers of messages, counted from 1. A message before `first_wanted` has been preempted.
#[derive(Default)]
struct Serials {
    sent: AtomicUsize,
    done: AtomicUsize,
    first_wanted: AtomicUsize,
}

pub(super) struct WriterThread {
    queue: Sender<QueuedMessage>,
    serials: Arc<Serials>,
}

impl WriterThread {
    pub(super) fn start(mut out: impl Write + Send + 'static, emit: impl EventSink) -> Self {
        let (queue, waiting) = mpsc::channel::<QueuedMessage>();
        let writer = Self { queue, serials: Arc::default() };
        let serials = Arc::clone(&writer.serials);
        thread::spawn(move || {
            for queued in waiting {
                let result = queued.write(&mut out, &serials);
                serials.done.store(queued.serial, Ordering::SeqCst);
                let _ = queued.on_written.send(());
                emit(if result.is_ok() { TerminalEvent::Ready } else { TerminalEvent::Ended });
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
    pub(super) fn preempt(&mut self, message: Message, timeout: Duration) -> bool {
        let (on_written, written) = mpsc::channel();
        self.serials.first_wanted.store(self.serials.sent.load(Ordering::SeqCst) + 1, Ordering::SeqCst);
        self.post(message, on_written);
        written.recv_timeout(timeout).is_ok()
    }

    fn post(&mut self, message: Message, on_written: Sender<()>) {
        let serial = self.serials.sent.fetch_add(1, Ordering::SeqCst) + 1;
        drop(self.queue.send(QueuedMessage { message, serial, on_written }));
    }
}

impl QueuedMessage {
    fn write(&self, out: &mut impl Write, serials: &Serials) -> io::Result<()> {
        let Message { body, terminator, request } = &self.message;
        for chunk in body.chunks(CHUNK_BYTES) {
            if self.serial < serials.first_wanted.load(Ordering::SeqCst) {
                out.write_all(terminator.as_bytes())?;
                break;
            }
            out.write_all(chunk)?;
        }
        out.write_all(request.as_bytes())?;
        out.flush()
    }
}
