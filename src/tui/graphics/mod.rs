//! Whether a terminal shows pixels, and how: from what it answers, where it runs and what the user says.

mod capabilities;
mod host;

#[cfg(test)]
mod tests;

use glam::{UVec2, uvec2};

pub(super) use capabilities::{ACK_REQUEST, Capabilities, is_ack, is_color_scheme_report, plausible_cell};
pub(crate) use host::Host;

use crate::encode::MAX_COLORS;
use crate::raster::Size;
use capabilities::TerminalKind;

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

/// The queries to send to the terminal first, or `None` if none is safe.
pub(super) fn queries(requested: Graphics, host: Host) -> Option<String> {
    match (host, requested) {
        (Host::Console, _) => None,
        (Host::Multiplexer, Graphics::Auto) | (_, Graphics::None) => Some(ASK_BACKGROUND.to_owned()),
        _ => Some([ASK_LIMITS, ASK_BACKGROUND].concat()),
    }
}

/// The queries that are safe only once the terminal has told its name: tmux takes kitty's for the title of its
/// pane. They are noted in `capabilities`, so that they are sent once.
pub(super) fn second_queries(
    requested: Graphics,
    host: Host,
    capabilities: &mut Capabilities,
) -> Option<&'static str> {
    let may_have_kitty =
        (requested, host, capabilities.kind) == (Graphics::Auto, Host::Terminal, TerminalKind::Other);
    (may_have_kitty && capabilities.has_kitty.is_none()).then(|| {
        capabilities.has_kitty = Some(false);
        ASK_KITTY
    })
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
        let reported = capabilities.cell.or(capabilities.window.and_then(of_window));
        // iTerm2 reports its sizes in points, of which a Retina screen has two pixels each way.
        let cell =
            if capabilities.kind == TerminalKind::WithIterm2 { cell.or(reported) } else { reported.or(cell) };
        let is_multiplexer = matches!(host, Host::Multiplexer | Host::TmuxWithSixel)
            || matches!(capabilities.kind, TerminalKind::Tmux | TerminalKind::Zellij);
        let is_confirmed = (host, capabilities.kind) == (Host::TmuxWithSixel, TerminalKind::Tmux);
        // Sixel is not stretched to its cells, so a guess at their size could cover the panel.
        let has_sixel = capabilities.has_sixel && cell.is_some();
        let protocol = match requested {
            Graphics::Only(Protocol::Sixel) => Protocol::Sixel,
            Graphics::Auto if is_confirmed && has_sixel => Protocol::Sixel,
            _ if is_multiplexer => return None,
            Graphics::Only(protocol) => protocol,
            Graphics::Auto if capabilities.kind == TerminalKind::WithIterm2 => Protocol::Iterm2,
            Graphics::Auto if capabilities.has_kitty == Some(true) => Protocol::Kitty,
            Graphics::Auto if has_sixel => Protocol::Sixel,
            Graphics::Auto | Graphics::None => return None,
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
