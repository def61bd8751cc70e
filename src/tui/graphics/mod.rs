//! Whether a terminal shows pixels, and how: from what it answers, where it runs and what the user says.

mod capabilities;

#[cfg(test)]
mod tests;

use glam::{UVec2, uvec2};

pub(super) use capabilities::{ACK_REQUEST, Capabilities, is_ack, plausible_cell};

use crate::encode::MAX_COLORS;
use crate::raster::Size;

/// The cell size to assume if the user names a protocol and the terminal reports no size.
const DEFAULT_CELL: UVec2 = uvec2(8, 16);

/// Asks whether the terminal would show an image of one pixel in kitty's protocol.
const ASK_KITTY: &str = "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\";
/// Asks for the terminal's name, its cell and window sizes in pixels, and sixel's colours and largest image.
const ASK_LIMITS: &str = "\x1b[>0q\x1b[16t\x1b[14t\x1b[?1;1;0S\x1b[?2;1;0S";
const ASK_BACKGROUND: &str = "\x1b]11;?\x1b\\";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Protocol {
    Kitty,
    Sixel,
    Iterm2,
}

/// The user's choice of protocol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Graphics {
    #[default]
    Auto,
    Only(Protocol),
    None,
}

impl Graphics {
    pub(crate) const ALL: [Self; 5] = [
        Self::Auto,
        Self::Only(Protocol::Kitty),
        Self::Only(Protocol::Sixel),
        Self::Only(Protocol::Iterm2),
        Self::None,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Only(Protocol::Kitty) => "kitty",
            Self::Only(Protocol::Sixel) => "sixel",
            Self::Only(Protocol::Iterm2) => "iterm2",
            Self::None => "none",
        }
    }
}

/// What the environment says that the viewer runs in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Host {
    Terminal,
    /// A multiplexer claims sixel even if the outer terminal has none, and takes kitty commands for a title.
    Multiplexer,
    /// The Linux console, which prints any query that it does not know.
    Console,
}

impl Host {
    pub(crate) fn of_environment() -> Self {
        let variable = |name: &str| std::env::var(name).unwrap_or_default();
        let term = variable("TERM");
        if ["TMUX", "STY", "ZELLIJ"].iter().any(|name| !variable(name).is_empty())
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

/// The queries to send to the terminal, or `None` if none is safe.
pub(super) fn queries(requested: Graphics, host: Host) -> Option<String> {
    match (host, requested) {
        (Host::Console, _) => None,
        (Host::Terminal, Graphics::Auto) => Some([ASK_KITTY, ASK_LIMITS, ASK_BACKGROUND].concat()),
        (_, Graphics::Only(_)) => Some([ASK_LIMITS, ASK_BACKGROUND].concat()),
        _ => Some(ASK_BACKGROUND.to_owned()),
    }
}

/// The protocol and the limits for sending pixels to a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PixelMode {
    pub(super) protocol: Protocol,
    /// The size of a cell, in pixels.
    pub(super) cell: UVec2,
    pub(super) sixel_colors: usize,
    /// The most cells that one image may cover.
    pub(super) largest: UVec2,
}

impl PixelMode {
    /// `screen` and `cell` are as the operating system reports them.
    pub(super) fn choose(
        requested: Graphics,
        host: Host,
        capabilities: &Capabilities,
        screen: Size,
        cell: Option<UVec2>,
    ) -> Option<Self> {
        let of_window =
            |pixels: UVec2| plausible_cell(pixels / uvec2(screen.columns.into(), screen.rows.into()));
        let cell = capabilities.cell.or(capabilities.window.and_then(of_window)).or(cell);
        let protocol = match (requested, host) {
            (Graphics::Only(Protocol::Sixel), _) => Protocol::Sixel,
            (Graphics::None, _) | (_, Host::Multiplexer) => return None,
            (Graphics::Only(protocol), _) => protocol,
            (Graphics::Auto, _) if capabilities.has_iterm2 => Protocol::Iterm2,
            (Graphics::Auto, _) if capabilities.has_kitty => Protocol::Kitty,
            // Sixel is not stretched to its cells, so a guess at their size could cover the panel.
            (Graphics::Auto, _) if capabilities.has_sixel && cell.is_some() => Protocol::Sixel,
            (Graphics::Auto, _) => return None,
        };
        let cell = cell.unwrap_or(DEFAULT_CELL);
        let largest = capabilities.largest_sixel.filter(|_| protocol == Protocol::Sixel);
        Some(Self {
            protocol,
            cell,
            sixel_colors: capabilities.sixel_colors.unwrap_or(MAX_COLORS),
            largest: largest.map_or(UVec2::MAX, |pixels| (pixels / cell).max(UVec2::ONE)),
        })
    }
}
