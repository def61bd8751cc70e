//! What the viewer runs in, as far as its environment tells.

use std::env;
use std::process::{Command, Stdio};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Host {
    /// A terminal. It may also be a multiplexer on the client's side of ssh, which shows only in the name that
    /// it reports.
    Terminal,
    /// A multiplexer claims sixel even if the outer terminal has none, and takes kitty commands for a title.
    Multiplexer,
    /// tmux, which has confirmed that the terminal around it shows sixel.
    TmuxWithSixel,
    /// The Linux console, which prints any query that it does not know.
    Console,
}

impl Host {
    pub(crate) fn of_environment() -> Self {
        let variable = |name: &str| env::var(name).unwrap_or_default();
        let term = variable("TERM");
        if !variable("TMUX").is_empty() && has_sixel_client() {
            Self::TmuxWithSixel
        } else if ["TMUX", "STY", "ZELLIJ"].iter().any(|name| !variable(name).is_empty())
            || ["tmux", "screen"].iter().any(|name| term.starts_with(name))
        {
            Self::Multiplexer
        } else if term == "linux" {
            Self::Console
        } else {
            Self::Terminal
        }
    }
}

/// Asks tmux which features it has found its client to have.
fn has_sixel_client() -> bool {
    let mut tmux = Command::new("tmux");
    tmux.args(["display-message", "-p", "#{client_termfeatures}"]).stdin(Stdio::null());
    tmux.output().is_ok_and(|output| {
        String::from_utf8_lossy(&output.stdout).trim().split(',').any(|feature| feature == "sixel")
    })
}
