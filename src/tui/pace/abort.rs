//! When to abort a slow frame.
//!
//! Keys are not handled while a frame is drawn, so a frame that would keep them waiting is aborted. A slow
//! frame is aborted once even without a key, so that the screen can respond to the key that caused it.

use std::time::{Duration, Instant};

/// The longest that a key should wait for a frame.
const MAX_INPUT_WAIT: Duration = Duration::from_millis(60);
/// A held key would abort every frame that is slower than [`MAX_INPUT_WAIT`]. So after this long without a
/// finished frame, the wait is extended to [`STARVED_WAIT`].
const STARVED_AFTER: Duration = Duration::from_millis(300);
const STARVED_WAIT: Duration = Duration::from_millis(200);

/// How long after its start a frame is aborted, with and without input waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Deadlines {
    pub(crate) with_input: Duration,
    pub(crate) without_input: Option<Duration>,
}

#[derive(Default)]
pub(crate) struct AbortPolicy {
    /// When the last finished frame ended.
    finished: Option<Instant>,
    /// The time that the next frame is expected to take.
    cost: Duration,
    was_aborted: bool,
}

impl AbortPolicy {
    /// Whether the screen should be shown before the next frame is drawn, rather than wait for it.
    pub(crate) fn expects_slow_frame(&self) -> bool {
        self.was_aborted || self.cost > MAX_INPUT_WAIT
    }

    pub(crate) fn deadlines(&self, now: Instant) -> Deadlines {
        let is_starved =
            self.cost < STARVED_WAIT && self.finished.is_some_and(|finished| now - finished > STARVED_AFTER);
        Deadlines {
            with_input: if self.was_aborted && is_starved { STARVED_WAIT } else { MAX_INPUT_WAIT },
            without_input: (!self.expects_slow_frame() && self.finished.is_some()).then_some(MAX_INPUT_WAIT),
        }
    }

    pub(crate) fn note_finished(&mut self, start: Instant, now: Instant) {
        *self = Self { finished: Some(now), cost: now - start, was_aborted: false };
    }

    /// An aborted frame would have cost at least the time that it ran for.
    pub(crate) fn note_aborted(&mut self, start: Instant, now: Instant) {
        self.cost = self.cost.max(now - start);
        self.was_aborted = true;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_held_key_lets_a_frame_through_only_if_that_is_not_very_slow() {
        let start = Instant::now();
        let mut policy = AbortPolicy::default();
        let at = |milliseconds| start + Duration::from_millis(milliseconds);
        policy.note_finished(at(0), at(5));
        let after_quick_frame = Deadlines { with_input: MAX_INPUT_WAIT, without_input: Some(MAX_INPUT_WAIT) };
        assert_eq!(policy.deadlines(at(900)), after_quick_frame);
        policy.note_finished(at(900), at(1000));
        policy.note_aborted(at(1000), at(1060));
        assert_eq!(policy.deadlines(at(1060)), Deadlines { with_input: MAX_INPUT_WAIT, without_input: None });
        assert_eq!(policy.deadlines(at(1400)).with_input, STARVED_WAIT);
        policy.note_aborted(at(1400), at(1601));
        assert_eq!(policy.deadlines(at(1601)).with_input, MAX_INPUT_WAIT);
    }
}
