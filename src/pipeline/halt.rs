//! A way for another thread to end a frame that is no longer wanted.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// By default it can never be set.
#[derive(Clone, Debug, Default)]
pub(crate) struct Halt(Option<Arc<AtomicBool>>);

impl Halt {
    pub(crate) fn new() -> Self {
        Self(Some(Arc::default()))
    }

    /// The frame then ends at the next hull, with only some of its picture.
    pub(crate) fn set(&self) {
        self.0.iter().for_each(|is_set| is_set.store(true, Ordering::Relaxed));
    }

    #[inline]
    pub(crate) fn is_set(&self) -> bool {
        self.0.as_ref().is_some_and(|is_set| is_set.load(Ordering::Relaxed))
    }
}
