//! Whether a terminal shows pixels, and how: from what it answers, where it runs and what the user says.

mod answers;

#[cfg(test)]
mod tests;

use glam::{UVec2, uvec2};

pub(super) use answers::{Answers, RECEIPT_REQUEST, is_receipt, plausible_cell};

use crate::encode::MOST_COLORS;
use crate::raster::Size;

/// For a protocol that was asked for on a terminal that will not say.
const USUAL_CELL: UVec2 = uvec2(8, 16);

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
    /// It claims sixel whether or not the terminal around it has that, and takes kitty's commands for a title.
    Multiplexer,
    /// Linux's own, which prints the questions that it does not know.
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

/// All that it takes to send a terminal pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PixelMode {
    pub(super) protocol: Protocol,
    /// In pixels.
    pub(super) cell: UVec2,
    pub(super) sixel_colors: usize,
    /// The most cells that one image may cover.
    pub(super) largest: UVec2,
}

impl PixelMode {
    /// `screen` and `cell` are as the operating system reports them.
    pub(super) fn choose(
        wish: Graphics,
        host: Host,
        answers: &Answers,
        screen: Size,
        cell: Option<UVec2>,
    ) -> Option<Self> {
        let of_window =
            |pixels: UVec2| plausible_cell(pixels / uvec2(screen.columns.into(), screen.rows.into()));
        let cell = answers.cell.or(answers.window.and_then(of_window)).or(cell);
        let protocol = match (wish, host) {
            (Graphics::Only(Protocol::Sixel), _) => Protocol::Sixel,
            (Graphics::None, _) | (_, Host::Multiplexer) => return None,
            (Graphics::Only(protocol), _) => protocol,
            (Graphics::Auto, _) if answers.has_iterm2 => Protocol::Iterm2,
            (Graphics::Auto, _) if answers.has_kitty => Protocol::Kitty,
            // Sixel is not stretched to its cells, so a guess at their size could cover the panel.
            (Graphics::Auto, _) if answers.has_sixel && cell.is_some() => Protocol::Sixel,
            (Graphics::Auto, _) => return None,
        };
        let cell = cell.unwrap_or(USUAL_CELL);
        let largest = answers.largest_sixel.filter(|_| protocol == Protocol::Sixel);
        Some(Self {
            protocol,
            cell,
            sixel_colors: answers.sixel_colors.unwrap_or(MOST_COLORS),
            largest: largest.map_or(UVec2::MAX, |pixels| (pixels / cell).max(UVec2::ONE)),
        })
    }
}
