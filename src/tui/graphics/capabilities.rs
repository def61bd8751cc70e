//! What a terminal's replies say about its capabilities.

use glam::{UVec2, uvec2};

use crate::color::Rgb;

/// The request for primary device attributes. Every terminal answers it, and in order, so its reply is an
/// acknowledgement ("ack"): all that was sent before it has been read, and all other replies have arrived.
pub(crate) const ACK_REQUEST: &str = "\x1b[c";

/// What a terminal is, going by the name that it gives to XTVERSION.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum TerminalKind {
    #[default]
    Other,
    /// A terminal that works best with iTerm2's protocol, which cannot be detected by a query.
    WithIterm2,
    Tmux,
    Zellij,
}

const KINDS: [(&str, TerminalKind); 5] = [
    ("iterm2", TerminalKind::WithIterm2),
    ("wezterm", TerminalKind::WithIterm2),
    ("mintty", TerminalKind::WithIterm2),
    ("tmux", TerminalKind::Tmux),
    ("zellij", TerminalKind::Zellij),
];

/// Whether a reply is mode 2031's report that the terminal has become dark or light.
pub(crate) fn is_color_scheme_report(reply: &str) -> bool {
    reply.starts_with("[?997;") && reply.ends_with('n')
}

pub(crate) fn is_ack(reply: &str) -> bool {
    reply.starts_with("[?") && reply.ends_with('c')
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Capabilities {
    pub(crate) background: Option<Rgb>,
    /// `None` until the terminal has been asked.
    pub(super) has_kitty: Option<bool>,
    pub(super) has_sixel: bool,
    pub(super) kind: TerminalKind,
    pub(super) cell: Option<UVec2>,
    pub(super) window: Option<UVec2>,
    pub(super) sixel_colors: Option<usize>,
    pub(super) largest_sixel: Option<UVec2>,
}

impl Capabilities {
    /// Records what `reply` says. A reply that is not understood is ignored.
    pub(crate) fn apply_reply(&mut self, reply: &str) {
        if let Some(verdict) = reply.strip_prefix("_Gi=31;") {
            self.has_kitty = Some(verdict == "OK");
        } else if let Some(name) = reply.strip_prefix("P>|") {
            let name = name.to_lowercase();
            self.kind = KINDS
                .iter()
                .find(|(known, _)| name.starts_with(known))
                .map_or(TerminalKind::Other, |&(_, kind)| kind);
        } else if let Some(color) = reply.strip_prefix("]11;") {
            self.background = x11_color(color).or(self.background);
        } else if let Some(report) = reply.strip_prefix('[') {
            self.apply_report(report.trim_start_matches('?'));
        }
    }

    fn apply_report(&mut self, report: &str) {
        let numbers: Vec<u32> =
            report.trim_end_matches(char::is_alphabetic).split(';').flat_map(str::parse).collect();
        match (report.chars().next_back(), &numbers[..]) {
            (Some('c'), [_, features @ ..]) => self.has_sixel = features.contains(&4),
            (Some('t'), &[6, height, width]) => self.cell = plausible_cell(uvec2(width, height)),
            (Some('t'), &[4, height, width]) => self.window = Some(uvec2(width, height)),
            (Some('S'), &[1, 0, colors @ (2..)]) => self.sixel_colors = Some(colors as usize),
            (Some('S'), &[2, 0, width @ (1..), height @ (1..)]) => {
                self.largest_sixel = Some(uvec2(width, height))
            }
            _ => {}
        }
    }
}

pub(crate) fn plausible_cell(size: UVec2) -> Option<UVec2> {
    (size.min_element() >= 2 && size.max_element() <= 256).then_some(size)
}

/// Parses `rgb:R/G/B`, with one to four hexadecimal digits in each channel.
fn x11_color(text: &str) -> Option<Rgb> {
    let mut channels = text.strip_prefix("rgb:").or(text.strip_prefix("rgba:"))?.split('/').map(|digits| {
        let value = u16::from_str_radix(digits, 16).ok().filter(|_| digits.len() <= 4)?;
        Some(f64::from(value) / f64::from((1 << (4 * digits.len())) - 1))
    });
    Some(Rgb::from_unit([channels.next()??, channels.next()??, channels.next()??]))
}
