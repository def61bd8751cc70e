//! Writing on a thread of its own, so that no key or signal waits for a terminal that has stopped reading.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

use super::event::TerminalEvent;

/// A frame can be cut short after each piece of this many bytes.
const PIECE: usize = 1024;

struct Parcel {
    bytes: Vec<u8>,
    serial: usize,
    receipt: Sender<()>,
}

/// Parcels are counted from 1.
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

    pub(super) fn send(&mut self, bytes: Vec<u8>) {
        self.post(bytes, mpsc::channel().0);
    }

    /// Drops whatever has not been written yet, and returns whether `bytes` went out in time.
    pub(super) fn overtake(&mut self, bytes: Vec<u8>, patience: Duration) -> bool {
        let (receipt, written) = mpsc::channel();
        self.serials.first_wanted.store(self.serials.sent.load(Ordering::SeqCst) + 1, Ordering::SeqCst);
        self.post(bytes, receipt);
        written.recv_timeout(patience).is_ok()
    }

    fn post(&mut self, bytes: Vec<u8>, receipt: Sender<()>) {
        let serial = self.serials.sent.fetch_add(1, Ordering::SeqCst) + 1;
        drop(self.parcels.send(Parcel { bytes, serial, receipt }));
    }
}

impl Parcel {
    fn write(&self, out: &mut impl Write, serials: &Serials) -> io::Result<()> {
        let is_wanted = |_: &&[u8]| self.serial >= serials.first_wanted.load(Ordering::SeqCst);
        self.bytes.chunks(PIECE).take_while(is_wanted).try_for_each(|piece| out.write_all(piece))?;
        out.flush()
    }
}
