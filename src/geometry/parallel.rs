//! Sharing the work on a large mesh between threads. A small mesh stays on the thread that asks for it.

use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};

/// Handing fewer elements than this to another thread takes longer than working through them.
pub(super) const MIN_TASK_LEN: usize = 16_384;

/// Runs both closures, and at the same time if they work on enough `elements`.
pub(super) fn join<A: Send, B: Send>(
    elements: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if elements < MIN_TASK_LEN { (first(), second()) } else { rayon::join(first, second) }
}

/// The value at each index below `len`. Threads also share the page faults, which often cost the most.
pub(super) fn tabulate<T: Send>(len: usize, value_at: impl Fn(usize) -> T + Send + Sync) -> Vec<T> {
    if len < MIN_TASK_LEN {
        return (0..len).map(value_at).collect();
    }
    (0..len).into_par_iter().with_min_len(MIN_TASK_LEN).map(value_at).collect()
}
