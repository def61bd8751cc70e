//! How long a frame is waited for before it is given up.
//!
//! Keys are not taken in while a frame is drawn, so one that they would wait long for is abandoned. A slow
//! frame is abandoned once even without a key, so that the screen can answer the key that asked for it.

use std::time::{Duration, Instant};

/// What a key may wait for.
const GRACE: Duration = Duration::from_millis(60);
/// A key that is held would let no frame finish that takes longer than that. So after a drought, one
/// that is not much longer is seen through.
const DROUGHT: Duration = Duration::from_millis(300);
const TOLERABLE: Duration = Duration::from_millis(200);

/// From the start of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Deadlines {
    pub(crate) with_input: Duration,
    pub(crate) without: Option<Duration>,
}

#[derive(Default)]
pub(crate) struct Patience {
    /// When the last whole frame ended, and what it took.
    finished: Option<Instant>,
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

    /// It would have cost at least what it did.
    pub(crate) fn note_abandoned(&mut self, start: Instant, now: Instant) {
        (self.cost, self.was_abandoned) = (self.cost.max(now - start), true);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_held_key_lets_a_frame_through_only_if_that_is_not_very_slow() {
        let (start, mut patience) = (Instant::now(), Patience::default());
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
