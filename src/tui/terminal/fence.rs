//! Waiting until what the terminal has sent has all arrived, so that none of it reaches the shell.
//!
//! Every terminal answers a request for its device attributes, and answers in order. So when the answer
//! is here, so is all that it sent before it saw the request.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crossterm::event::MouseEventKind;

use super::event::Input;

const REQUEST: &str = "\x1b[c";
/// A wheel or a hand that was moving so lately may be moving still.
const LATELY: Duration = Duration::from_secs(1);

#[derive(Default)]
struct Traffic {
    is_button_down: bool,
    mouse_heard: Option<Instant>,
    is_answer_due: bool,
}

#[derive(Default)]
pub(super) struct Fence {
    traffic: Mutex<Traffic>,
    answered: Condvar,
}

impl Fence {
    #[cfg_attr(not(unix), expect(dead_code, reason = "crossterm's reader knows no replies"))]
    pub(super) fn hear(&self, input: &Input) {
        let mut traffic = self.traffic();
        match input {
            Input::Mouse(mouse) => {
                traffic.is_button_down =
                    matches!(mouse.kind, MouseEventKind::Down(_) | MouseEventKind::Drag(_));
                traffic.mouse_heard = Some(Instant::now());
            }
            Input::Reply(reply) if reply.starts_with("[?") && reply.ends_with('c') => {
                *traffic = Traffic::default();
                self.answered.notify_all();
            }
            _ => {}
        }
    }

    /// What to send last of all. It is nothing if nothing can be on its way.
    pub(super) fn request(&self) -> &'static str {
        let mut traffic = self.traffic();
        traffic.is_answer_due =
            traffic.is_button_down || traffic.mouse_heard.is_some_and(|heard| heard.elapsed() < LATELY);
        if traffic.is_answer_due { REQUEST } else { "" }
    }

    pub(super) fn wait(&self, patience: Duration) {
        drop(self.answered.wait_timeout_while(self.traffic(), patience, |traffic| traffic.is_answer_due));
    }

    fn traffic(&self) -> MutexGuard<'_, Traffic> {
        self.traffic.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
