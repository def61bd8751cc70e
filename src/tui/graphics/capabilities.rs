//! What a terminal's replies say about its capabilities.

use glam::{UVec2, uvec2};

use crate::color::Rgb;

/// The request for primary device attributes. Every terminal answers it, and in order, so its reply is an
/// acknowledgement ("ack"): all that was sent before it has been read, and all other replies have arrived.
pub(crate) const ACK_REQUEST: &str = "\x1b[c";

/// The terminals that work best with iTerm2's protocol. There is no query for it, so they are known by name.
const WITH_ITERM2: [&str; 3] = ["iTerm2", "WezTerm", "mintty"];

pub(crate) fn is_ack(reply: &str) -> bool {
    reply.starts_with("[?") && reply.ends_with('c')
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Capabilities {
    pub(crate) background: Option<Rgb>,
    pub(super) has_kitty: bool,
    pub(super) has_sixel: bool,
    pub(super) has_iterm2: bool,
    pub(super) cell: Option<UVec2>,
    pub(super) window: Option<UVec2>,
    pub(super) sixel_colors: Option<usize>,
    pub(super) largest_sixel: Option<UVec2>,
}

impl Capabilities {
    /// Records what `reply` says. A reply that is not understood is ignored.
    pub(crate) fn apply_reply(&mut self, reply: &str) {
        if let Some(verdict) = reply.strip_prefix("_Gi=31;") {
            self.has_kitty = verdict == "OK";
        } else if let Some(name) = reply.strip_prefix("P>|") {
            self.has_iterm2 = WITH_ITERM2.iter().any(|known| name.starts_with(known));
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
