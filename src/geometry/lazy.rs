//! A value that is built when first asked for, by whichever thread asks.
//!
//! A thread of rayon's that waits for a part of its task takes up other tasks meanwhile. Inside a bare
//! `OnceLock`, one of those could ask for the very thing being built, and the thread would wait for itself.

use std::sync::OnceLock;
use std::{panic, thread};

use rayon::ThreadPoolBuilder;

/// Building this many elements takes less time than starting threads.
const MAX_INLINE_ELEMENTS: usize = 10_000;

#[derive(Debug)]
pub(crate) struct Lazy<T>(OnceLock<T>);

impl<T: Send> Lazy<T> {
    pub(crate) fn new() -> Self {
        Self(OnceLock::new())
    }

    pub(crate) fn get(&self) -> Option<&T> {
        self.0.get()
    }

    /// A value with few `elements` is built outside the lock, and so perhaps more than once.
    #[inline]
    pub(crate) fn get_or_build(&self, elements: usize, build: impl FnOnce() -> T + Send) -> &T {
        match self.get() {
            Some(built) => built,
            None if elements > MAX_INLINE_ELEMENTS => self.0.get_or_init(|| on_own_threads(build)),
            None => {
                let built = build();
                self.0.get_or_init(|| built)
            }
        }
    }
}

/// Runs `build` in a new pool while the caller sleeps, so that it needs no thread that is waiting for it.
#[cold]
fn on_own_threads<T: Send>(build: impl FnOnce() -> T + Send) -> T {
    match ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build() {
        Ok(pool) => thread::scope(|scope| scope.spawn(|| pool.install(build)).join())
            .unwrap_or_else(|cause| panic::resume_unwind(cause)),
        Err(_) => build(),
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_task_that_starts_during_a_build_may_ask_for_the_same_thing() {
        for elements in [MAX_INLINE_ELEMENTS, MAX_INLINE_ELEMENTS + 1] {
            let (sender, receiver) = mpsc::channel();
            thread::spawn(move || {
                let lazy = Lazy::new();
                // A thread that waits for half of a `join` yields in the same way.
                let ask = || *lazy.get_or_build(elements, || rayon::yield_now().map_or(0, |_| 7));
                let pool = ThreadPoolBuilder::new().num_threads(1).build().unwrap();
                sender.send(pool.install(|| rayon::join(ask, ask)))
            });
            assert_eq!(receiver.recv_timeout(Duration::from_secs(60)), Ok((7, 7)));
        }
    }
}
