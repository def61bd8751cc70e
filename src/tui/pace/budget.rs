//! Dynamic resolution: how far to downscale a moving picture, from the time that recent frames took.

use std::time::{Duration, Instant};

use super::flow::{Delivery, FrameTag};
use crate::encode::Fidelity;

/// The time that a frame may take while the picture moves.
const FRAME_TIME: Duration = Duration::from_millis(40);
/// The picture is at rest after this long without a move. A held key repeats sooner than this.
const REST_AFTER: Duration = Duration::from_millis(60);
/// A link is slow once a frame has taken this long to pass, and until a sharp one would take less than `FAST_LINK`.
const SLOW_LINK: Duration = Duration::from_millis(120);
const FAST_LINK: Duration = Duration::from_millis(40);
const MAX_DOWNSCALE: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Quality {
    /// How many of the screen's pixels, each way, one pixel of the picture covers.
    pub(crate) downscale: u32,
    pub(crate) fidelity: Fidelity,
}

impl Quality {
    pub(crate) const BEST: Self = Self { downscale: 1, fidelity: Fidelity::Exact };
}

#[derive(Default)]
pub(crate) struct FrameBudget {
    /// The times of the last two full-resolution frames. The lesser is used, since one may have been unlucky.
    sharp_costs: [Option<Duration>; 2],
    moved: Option<Instant>,
    is_move_unseen: bool,
    is_link_slow: bool,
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

    /// The quality of the next frame. A picture at rest is always at its best.
    pub(crate) fn next_quality(&mut self, now: Instant) -> Quality {
        let is_moving = std::mem::take(&mut self.is_move_unseen) || self.until_rest(now).is_some();
        if !is_moving {
            return Quality::BEST;
        }
        let cost = self.sharp_costs.into_iter().flatten().min().unwrap_or_default();
        let fits = |&downscale: &u32| cost <= FRAME_TIME * saving(downscale);
        Quality {
            downscale: (1..MAX_DOWNSCALE).find(fits).unwrap_or(MAX_DOWNSCALE),
            fidelity: if self.is_link_slow { Fidelity::Lossy } else { Fidelity::Exact },
        }
    }

    pub(crate) fn note_delivered(&mut self, Delivery { tag, transfer_time }: Delivery) {
        let FrameTag { drawing_time, downscale } = tag;
        // The two limits are far apart, since a frame of fewer colours is itself quicker.
        if transfer_time > SLOW_LINK {
            self.is_link_slow = true;
        } else if transfer_time * downscale.pow(2) < FAST_LINK {
            self.is_link_slow = false;
        }
        let time = drawing_time + transfer_time;
        let cost = time * if time > FRAME_TIME { saving(downscale) } else { downscale.pow(2) };
        // A downscaled frame that was in time gives only an upper bound on the cost of a full-resolution one.
        if downscale == 1 || time > FRAME_TIME || Some(cost) < self.sharp_costs[0] {
            self.sharp_costs = [Some(cost), self.sharp_costs[0]];
        }
    }
}

/// How many times quicker a frame is at a downscale. Faces get quicker by the square of the factor, but lines
/// only by the factor.
fn saving(downscale: u32) -> u32 {
    downscale * (downscale + 1) / 2
}

#[cfg(test)]
mod tests {
    use super::*;

    fn delivery(milliseconds: u64) -> Delivery {
        let tag = FrameTag { drawing_time: Duration::ZERO, downscale: 1 };
        Delivery { tag, transfer_time: Duration::from_millis(milliseconds) }
    }

    #[test]
    fn a_picture_is_coarse_only_while_it_moves_and_only_if_sharp_frames_are_slow() {
        let start = Instant::now();
        let at = |milliseconds| start + Duration::from_millis(milliseconds);
        for (took, downscale) in [(20, 1), (100, 2), (200, 3), (900, 4)] {
            let mut budget = FrameBudget::default();
            budget.note_delivered(delivery(took));
            budget.note_move(at(1000));
            let moving = Quality {
                downscale,
                fidelity: if downscale > 2 { Fidelity::Lossy } else { Fidelity::Exact },
            };
            assert_eq!(
                [1000, 1030, 1100].map(|now| budget.next_quality(at(now))),
                [moving, moving, Quality::BEST]
            );
        }
    }

    #[test]
    fn a_link_recovers_from_a_stall() {
        let (mut budget, now) = (FrameBudget::default(), Instant::now());
        budget.note_delivered(delivery(900));
        budget.note_delivered(delivery(10));
        budget.note_move(now);
        assert_eq!(budget.next_quality(now), Quality::BEST);
    }
}
