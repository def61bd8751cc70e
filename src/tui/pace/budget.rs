//! Dynamic resolution: how far to downscale a moving picture, from the time that recent frames took.

use std::time::{Duration, Instant};

/// The time that a frame may take while the picture moves.
const FRAME_TIME: Duration = Duration::from_millis(40);
/// The picture is at rest after this long without a move. A held key repeats sooner than this.
const REST_AFTER: Duration = Duration::from_millis(60);
const SLOW_LINK: Duration = Duration::from_millis(120);
const MAX_DOWNSCALE: u32 = 4;

/// A frame that has been sent but not yet delivered.
struct SentFrame {
    start: Instant,
    sent: Instant,
    downscale: u32,
}

#[derive(Default)]
pub(crate) struct FrameBudget {
    in_flight: Option<SentFrame>,
    /// The times of the last two full-resolution frames. The lesser is used, since one may have been unlucky.
    sharp_costs: [Option<Duration>; 2],
    moved: Option<Instant>,
    is_move_unseen: bool,
    /// Whether any frame has taken longer than [`SLOW_LINK`] to deliver.
    pub(crate) is_link_slow: bool,
}

impl FrameBudget {
    pub(crate) fn note_move(&mut self, now: Instant) {
        self.moved = Some(now);
        self.is_move_unseen = true;
    }

    /// The time until the picture counts as at rest, or `None` if it already does.
    pub(crate) fn until_rest(&self, now: Instant) -> Option<Duration> {
        (self.moved? + REST_AFTER).checked_duration_since(now)
    }

    /// How many of the screen's pixels, each way, one pixel of the next frame should cover.
    pub(crate) fn next_downscale(&mut self, now: Instant) -> u32 {
        let is_moving = std::mem::take(&mut self.is_move_unseen) || self.until_rest(now).is_some();
        if !is_moving {
            return 1;
        }
        let cost = self.sharp_costs.into_iter().flatten().min().unwrap_or_default();
        // Faces cost less by the square of the downscale and lines only linearly, so take the mean.
        let fits = |&downscale: &u32| cost <= FRAME_TIME * downscale * (downscale + 1) / 2;
        (1..MAX_DOWNSCALE).find(fits).unwrap_or(MAX_DOWNSCALE)
    }

    /// Records that a frame was sent `now`, whose drawing began at `start`.
    pub(crate) fn note_sent(&mut self, start: Instant, now: Instant, downscale: u32) {
        self.in_flight = Some(SentFrame { start, sent: now, downscale });
    }

    pub(crate) fn note_delivered(&mut self, now: Instant, latency: Duration) {
        let Some(SentFrame { start, sent, downscale }) = self.in_flight.take() else { return };
        self.is_link_slow |= (now - sent).saturating_sub(latency) > SLOW_LINK;
        let cost = (now - start).saturating_sub(latency) * downscale.pow(2);
        // A downscaled frame gives only an upper bound on the cost of a full-resolution one.
        if downscale == 1 || Some(cost) < self.sharp_costs[0] {
            self.sharp_costs = [Some(cost), self.sharp_costs[0]];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_picture_is_coarse_only_while_it_moves_and_only_if_sharp_frames_are_slow() {
        let start = Instant::now();
        let at = |milliseconds| start + Duration::from_millis(milliseconds);
        for (took, latency, downscale) in [(20, 0, 1), (100, 0, 2), (200, 0, 3), (900, 0, 4), (200, 180, 1)] {
            let mut budget = FrameBudget::default();
            budget.note_sent(at(0), at(0), 1);
            budget.note_delivered(at(took), Duration::from_millis(latency));
            assert_eq!(budget.is_link_slow, downscale > 2);
            budget.note_move(at(1000));
            assert_eq!(
                [1000, 1030, 1100].map(|now| budget.next_downscale(at(now))),
                [downscale, downscale, 1]
            );
        }
    }
}
