//! Draining the terminal's input before leaving, so that no reply or mouse report reaches the shell.
//!
//! Once the last requested ack has arrived, so has all that the terminal sent before it saw the request.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crossterm::event::MouseEventKind;

use super::event::Input;
use crate::tui::graphics::{ACK_REQUEST, is_ack};

/// A mouse that was used this recently may still be sending reports.
const MOUSE_IDLE_AFTER: Duration = Duration::from_secs(1);
const TIMEOUT: Duration = Duration::from_secs(1);

#[derive(Default)]
struct Traffic {
    is_button_down: bool,
    mouse_used: Option<Instant>,
    acks_due: usize,
    asked: Option<Instant>,
    has_answered: bool,
    /// When each ack arrived that flow control has yet to hear of. The event loop may be busy with a frame then.
    acks: Vec<Instant>,
}

impl Traffic {
    /// How long to wait for the acks. If the terminal has never answered, the time counts from the
    /// request, so that it seldom delays leaving.
    fn timeout(&self) -> Duration {
        match self.asked {
            _ if self.acks_due == 0 => Duration::ZERO,
            Some(asked) if !self.has_answered => TIMEOUT.saturating_sub(asked.elapsed()),
            _ => TIMEOUT,
        }
    }
}

#[derive(Default)]
pub(super) struct Fence {
    traffic: Mutex<Traffic>,
    answered: Condvar,
}

impl Fence {
    #[cfg_attr(not(unix), expect(dead_code, reason = "crossterm's reader knows no replies"))]
    pub(super) fn note_input(&self, input: &Input) {
        let mut traffic = self.traffic();
        match input {
            Input::Mouse(mouse) => {
                traffic.is_button_down =
                    matches!(mouse.kind, MouseEventKind::Down(_) | MouseEventKind::Drag(_));
                traffic.mouse_used = Some(Instant::now());
            }
            Input::Reply(reply) if is_ack(reply) => {
                traffic.acks_due = traffic.acks_due.saturating_sub(1);
                traffic.has_answered = true;
                traffic.acks.push(Instant::now());
                self.answered.notify_all();
            }
            _ => {}
        }
    }

    pub(super) fn take_acks(&self) -> Vec<Instant> {
        std::mem::take(&mut self.traffic().acks)
    }

    /// Expects one more ack, and returns the request for it, which the caller has to send.
    pub(super) fn request(&self) -> &'static str {
        let mut traffic = self.traffic();
        traffic.acks_due += 1;
        traffic.asked = Some(Instant::now());
        ACK_REQUEST
    }

    /// The request to send last of all, which is empty if no mouse report can be on its way.
    pub(super) fn last_request(&self) -> &'static str {
        let mut traffic = self.traffic();
        let is_mouse_in_use = std::mem::take(&mut traffic.is_button_down)
            || traffic.mouse_used.is_some_and(|heard| heard.elapsed() < MOUSE_IDLE_AFTER);
        drop(traffic);
        if is_mouse_in_use { self.request() } else { "" }
    }

    #[cfg(unix)]
    pub(super) fn is_ack_due(&self) -> bool {
        !self.traffic().timeout().is_zero()
    }

    pub(super) fn wait(&self) {
        let traffic = self.traffic();
        let timeout = traffic.timeout();
        drop(self.answered.wait_timeout_while(traffic, timeout, |traffic| traffic.acks_due > 0));
        self.traffic().acks_due = 0;
    }

    fn traffic(&self) -> MutexGuard<'_, Traffic> {
        self.traffic.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
