//! Flow control: when the link can take another frame. A finished write proves little, since the kernel and SSH
//! buffer whole frames, so each frame is followed by a request for an ack from the terminal itself.
//!
//! Waiting for each ack would allow one frame for each round trip. So, as in TCP's BBR, the acks give two
//! estimates: the latency, and the time that a byte takes at the narrowest place. A frame is sent when those
//! before it should have passed that place, which fills the link and leaves nothing waiting in a buffer.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// The first frame waits no longer than this for a terminal that may never answer.
const FIRST_TIMEOUT: Duration = Duration::from_millis(30);
/// A terminal that has answered before is given up on after this long, until it answers again.
const TIMEOUT: Duration = Duration::from_secs(2);
/// One more frame may be in flight for each stretch of latency this long.
const FRAME_INTERVAL: Duration = Duration::from_millis(25);
const MAX_IN_FLIGHT: usize = 16;

/// A message that the terminal is to acknowledge.
struct InFlight {
    sent: Instant,
    /// The size of its frame. Queries have no size to speak of.
    bytes: usize,
    tag: Option<FrameTag>,
}

/// The sender's own data about a frame, which is handed back when the frame has arrived.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FrameTag {
    pub(crate) drawing_time: Duration,
    pub(crate) downscale: u32,
}

/// A frame that has arrived.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Delivery {
    pub(crate) tag: FrameTag,
    /// How long the frame kept the link and the terminal busy.
    pub(crate) transfer_time: Duration,
}

#[derive(Default)]
pub(crate) struct FlowControl {
    in_flight: VecDeque<InFlight>,
    has_asked: bool,
    is_answering: bool,
    last_ack: Option<Instant>,
    /// The quickest round trip so far, which is the part of any delay that a smaller frame would not save.
    latency: Option<Duration>,
    /// The seconds that a byte of the last frame took.
    byte_time: Option<f64>,
}

impl FlowControl {
    pub(crate) fn is_answering(&self) -> bool {
        self.is_answering
    }

    /// Records that an ack has been requested, after a frame of so many `bytes` or after queries of none.
    pub(crate) fn note_sent(&mut self, now: Instant, bytes: usize, tag: Option<FrameTag>) {
        if !std::mem::replace(&mut self.has_asked, true) || self.is_answering {
            self.in_flight.push_back(InFlight { sent: now, bytes, tag });
        }
    }

    pub(crate) fn note_ack(&mut self, now: Instant) -> Option<Delivery> {
        self.is_answering = true;
        let last_ack = self.last_ack.replace(now);
        let InFlight { sent, bytes, tag } = self.in_flight.pop_front()?;
        let latency = *self.latency.insert((now - sent).min(self.latency.unwrap_or(Duration::MAX)));
        // A frame that had to queue began to pass only when the one before it had.
        let transfer_time = now - last_ack.map_or(sent + latency, |last| last.max(sent + latency));
        if bytes > 0 {
            self.byte_time = Some(transfer_time.as_secs_f64() / bytes as f64);
        }
        Some(Delivery { tag: tag?, transfer_time })
    }

    /// The longest that the next frame still has to wait, or `None` if it can be sent now.
    pub(crate) fn wait(&mut self, now: Instant) -> Option<Duration> {
        let oldest = self.in_flight.front()?.sent;
        let deadline = match self.last_ack {
            Some(last) if self.is_answering => last.max(oldest) + TIMEOUT,
            _ => oldest + FIRST_TIMEOUT,
        };
        if now > deadline {
            self.is_answering = false;
            self.in_flight.clear();
            return None;
        }
        let until = self.free_at().map_or(deadline, |free| free.min(deadline));
        until.checked_duration_since(now).filter(|left| !left.is_zero())
    }

    /// When the frames in flight should have passed, unless the next has to wait for an ack in any case.
    fn free_at(&self) -> Option<Instant> {
        let (latency, byte_time) = (self.latency?, self.byte_time?);
        let window = (1 + latency.div_duration_f64(FRAME_INTERVAL) as usize).min(MAX_IN_FLIGHT);
        // The answers to queries may change how the next frame is to be sent.
        if self.in_flight.len() >= window || self.in_flight.iter().any(|message| message.bytes == 0) {
            return None;
        }
        let mut free = self.last_ack?.checked_sub(latency)?;
        for InFlight { sent, bytes, .. } in &self.in_flight {
            free = free.max(*sent) + Duration::from_secs_f64(byte_time * *bytes as f64);
        }
        Some(free)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_terminal_that_answers_is_waited_for() {
        let start = Instant::now();
        let mut flow = FlowControl::default();
        let at = |milliseconds| start + Duration::from_millis(milliseconds);
        flow.note_sent(at(0), 0, None);
        assert_eq!([flow.wait(at(0)), flow.wait(at(50))], [Some(FIRST_TIMEOUT), None]);
        flow.note_sent(at(60), 0, None);
        assert_eq!(flow.wait(at(60)), None);

        flow.note_ack(at(500));
        flow.note_sent(at(600), 9, None);
        assert_eq!(flow.wait(at(600)), Some(TIMEOUT));
        flow.note_ack(at(620));
        assert_eq!(flow.wait(at(620)), None);

        flow.note_sent(at(700), 9, None);
        assert_eq!((flow.wait(at(9000)), flow.is_answering()), (None, false));
    }

    /// Sends frames for three seconds down a simulated link. Returns how many, and the longest that one queued.
    fn simulate(latency: u64, transfer: u64) -> (usize, u64) {
        let (start, mut flow) = (Instant::now() + TIMEOUT, FlowControl::default());
        let at = |milliseconds| start + Duration::from_millis(milliseconds);
        flow.note_sent(at(0), 0, None);
        flow.note_ack(at(latency));
        let (mut acks, mut free, mut frames, mut queued) = (VecDeque::new(), 0, 0, 0);
        for now in latency..latency + 3000 {
            while acks.front().is_some_and(|&ack| ack <= now) {
                flow.note_ack(at(acks.pop_front().unwrap()));
            }
            if flow.wait(at(now)).is_none() {
                queued = queued.max(u64::saturating_sub(free, now));
                free = now.max(free) + transfer;
                acks.push_back(free + latency);
                flow.note_sent(at(now), 50_000, None);
                frames += 1;
            }
        }
        (frames, queued)
    }

    #[test]
    fn frames_fill_a_link_and_do_not_queue_in_it() {
        for (latency, transfer, least_frames) in [(1, 20, 140), (100, 30, 90), (100, 200, 14), (300, 30, 85)]
        {
            let (frames, queued) = simulate(latency, transfer);
            assert!(frames >= least_frames && queued <= 1, "{latency} {transfer}: {frames} {queued}");
        }
    }
}
