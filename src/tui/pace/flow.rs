//! Flow control: whether the terminal has caught up. A finished write proves little, since the kernel and SSH
//! buffer whole frames, so the next frame waits for an ack from the terminal itself.

use std::time::{Duration, Instant};

/// The first frame waits no longer than this for a terminal that may never answer.
const FIRST_TIMEOUT: Duration = Duration::from_millis(30);
/// A terminal that has answered before is given up on after this long, until it answers again.
const TIMEOUT: Duration = Duration::from_secs(2);

#[derive(Default)]
pub(crate) struct FlowControl {
    acks_due: usize,
    asked: Option<Instant>,
    deadline: Option<Instant>,
    is_answering: bool,
    /// The quickest round trip so far, which is the part of any delay that a smaller frame would not save.
    latency: Option<Duration>,
}

impl FlowControl {
    pub(crate) fn is_answering(&self) -> bool {
        self.is_answering
    }

    pub(crate) fn latency(&self) -> Duration {
        self.latency.unwrap_or_default()
    }

    pub(crate) fn ask(&mut self, now: Instant) {
        let is_first = self.asked.replace(now).is_none();
        if is_first || self.is_answering {
            self.acks_due += 1;
            self.deadline = Some(now + if is_first { FIRST_TIMEOUT } else { TIMEOUT });
        }
    }

    pub(crate) fn note_ack(&mut self, now: Instant) {
        if self.acks_due == 1
            && let Some(asked) = self.asked
        {
            self.latency = Some((now - asked).min(self.latency.unwrap_or(Duration::MAX)));
        }
        self.is_answering = true;
        self.acks_due = self.acks_due.saturating_sub(1);
    }

    /// The longest that the next frame still has to wait, or `None` if it can be sent now.
    pub(crate) fn wait(&mut self, now: Instant) -> Option<Duration> {
        if self.acks_due == 0 {
            return None;
        }
        let left = self.deadline?.checked_duration_since(now);
        if left.is_none() {
            self.is_answering = false;
            self.acks_due = 0;
        }
        left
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
        flow.ask(at(0));
        assert_eq!([flow.wait(at(0)), flow.wait(at(50))], [Some(FIRST_TIMEOUT), None]);
        flow.ask(at(60));
        assert_eq!(flow.wait(at(60)), None);

        flow.note_ack(at(500));
        flow.ask(at(600));
        assert_eq!(flow.wait(at(600)), Some(TIMEOUT));
        flow.note_ack(at(620));
        assert_eq!((flow.wait(at(620)), flow.latency()), (None, Duration::from_millis(20)));

        flow.ask(at(700));
        assert_eq!((flow.wait(at(9000)), flow.is_answering()), (None, false));
    }
}
