//! When to abort a slow frame.
//!
//! Keys are not handled while a frame is drawn, so a frame that would keep them waiting is aborted. A slow
//! frame is aborted once even without a key, so that the screen can respond to the key that caused it.

use std::time::{Duration, Instant};

/// The longest that a key should wait for a frame.
const GRACE: Duration = Duration::from_millis(60);
/// A held key would abort every frame that is slower than [`GRACE`]. So after this long without a
/// finished frame, the wait is extended to [`TOLERABLE`].
const DROUGHT: Duration = Duration::from_millis(300);
const TOLERABLE: Duration = Duration::from_millis(200);

/// How long after its start a frame is aborted, with and without input waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Deadlines {
    pub(crate) with_input: Duration,
    pub(crate) without: Option<Duration>,
}

#[derive(Default)]
pub(crate) struct Patience {
    /// When the last finished frame ended.
    finished: Option<Instant>,
    /// The time that the next frame is expected to take.
    cost: Duration,
    was_abandoned: bool,
}

impl Patience {
    /// Whether the screen should be shown before the next frame is drawn, rather than wait for it.
    pub(crate) fn expects_slow_frame(&self) -> bool {
        self.was_abandoned || self.cost > GRACE
    }

    pub(crate) fn deadlines(&self, now: Instant) -> Deadlines {
        let is_parched =
            self.cost < TOLERABLE && self.finished.is_some_and(|finished| now - finished > DROUGHT);
        Deadlines {
            with_input: if self.was_abandoned && is_parched { TOLERABLE } else { GRACE },
            without: (!self.expects_slow_frame() && self.finished.is_some()).then_some(GRACE),
        }
    }

    pub(crate) fn note_finished(&mut self, start: Instant, now: Instant) {
        *self = Self { finished: Some(now), cost: now - start, was_abandoned: false };
    }

    /// An aborted frame would have cost at least the time that it ran for.
    pub(crate) fn note_abandoned(&mut self, start: Instant, now: Instant) {
        self.cost = self.cost.max(now - start);
        self.was_abandoned = true;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_held_key_lets_a_frame_through_only_if_that_is_not_very_slow() {
        let start = Instant::now();
        let mut patience = Patience::default();
        let at = |milliseconds| start + Duration::from_millis(milliseconds);
        patience.note_finished(at(0), at(5));
        assert_eq!(patience.deadlines(at(900)), Deadlines { with_input: GRACE, without: Some(GRACE) });
        patience.note_finished(at(900), at(1000));
        patience.note_abandoned(at(1000), at(1060));
        assert_eq!(patience.deadlines(at(1060)), Deadlines { with_input: GRACE, without: None });
        assert_eq!(patience.deadlines(at(1400)).with_input, TOLERABLE);
        patience.note_abandoned(at(1400), at(1601));
        assert_eq!(patience.deadlines(at(1601)).with_input, GRACE);
    }
}
