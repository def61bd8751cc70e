//! How far a load has got, for another thread to show.

use std::sync::atomic::{AtomicUsize, Ordering};

/// How much of the current file has been read.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    percent: AtomicUsize,
}

impl Progress {
    /// Cheap enough to call for every item, since only one call in 16,384 evaluates `fraction_done`.
    #[inline]
    pub(super) fn report(&self, item: usize, fraction_done: impl FnOnce() -> f64) {
        if item.is_multiple_of(1 << 14) {
            self.set(fraction_done());
        }
    }

    pub(super) fn set(&self, fraction_done: f64) {
        self.percent.store((fraction_done * 100.0) as usize, Ordering::Relaxed);
    }

    pub(crate) fn restart(&self) {
        self.percent.store(0, Ordering::Relaxed);
    }

    #[cfg(feature = "cli")]
    pub(crate) fn percent(&self) -> usize {
        self.percent.load(Ordering::Relaxed)
    }
}
