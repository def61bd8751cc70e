//! A way for another thread to end a frame that is no longer wanted.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A flag that all clones share. The default one can never be set.
#[derive(Clone, Debug, Default)]
pub(crate) struct Halt(Option<Arc<AtomicBool>>);

impl Halt {
    #[cfg(feature = "cli")]
    pub(crate) fn new() -> Self {
        Self(Some(Arc::default()))
    }

    /// Ends the frame at its next hull, with only some of its picture drawn.
    #[cfg(feature = "cli")]
    pub(crate) fn set(&self) {
        if let Some(is_set) = &self.0 {
            is_set.store(true, Ordering::Relaxed);
        }
    }

    #[inline]
    pub(crate) fn is_set(&self) -> bool {
        self.0.as_ref().is_some_and(|is_set| is_set.load(Ordering::Relaxed))
    }
}
