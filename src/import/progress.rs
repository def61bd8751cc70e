//! How far a load has got, for another thread to show.

use std::sync::atomic::{AtomicUsize, Ordering};

/// The share of the file in hand that has been read.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    percent: AtomicUsize,
}

impl Progress {
    /// Cheap enough to call for every item: only one in so many is passed on.
    #[inline]
    pub(super) fn report(&self, item: usize, done: impl FnOnce() -> f64) {
        if item.is_multiple_of(1 << 14) {
            self.percent.store((done() * 100.0) as usize, Ordering::Relaxed);
        }
    }

    pub(crate) fn restart(&self) {
        self.percent.store(0, Ordering::Relaxed);
    }

    pub(crate) fn percent(&self) -> usize {
        self.percent.load(Ordering::Relaxed)
    }
}
