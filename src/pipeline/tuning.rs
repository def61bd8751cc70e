//! How the work is done. None of it changes the picture, which is what the tests vary it to show.

#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    /// Whether to pass over what could add nothing to the picture.
    pub(super) skips: bool,
    /// The elements that make a thread worth waking, beyond those that pay for its own layer.
    pub(super) thread_work: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { skips: true, thread_work: 100_000 }
    }
}
