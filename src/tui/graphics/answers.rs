//! What a terminal is asked about itself, and what its replies mean.

use glam::{UVec2, uvec2};

use super::{Graphics, Host};
use crate::color::Rgb;

/// The request for primary device attributes. Every terminal answers it, and answers in order, so its
/// answer is a receipt: all that was sent before it has been read, and all other answers are in.
pub(crate) const RECEIPT_REQUEST: &str = "\x1b[c";

/// Whether it would show an image of one pixel.
const ASK_KITTY: &str = "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\";
/// Its name; the pixels of a cell and of the window; and sixel's colours and largest image.
const ASK_LIMITS: &str = "\x1b[>0q\x1b[16t\x1b[14t\x1b[?1;1;0S\x1b[?2;1;0S";
const ASK_BACKGROUND: &str = "\x1b]11;?\x1b\\";

/// iTerm2's protocol has no question of its own. These terminals have it, and are best served by it.
const WITH_ITERM2: [&str; 3] = ["iTerm2", "WezTerm", "mintty"];

pub(crate) fn is_receipt(reply: &str) -> bool {
    reply.starts_with("[?") && reply.ends_with('c')
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Answers {
    pub(crate) background: Option<Rgb>,
    pub(super) has_kitty: bool,
    pub(super) has_sixel: bool,
    pub(super) has_iterm2: bool,
    pub(super) cell: Option<UVec2>,
    pub(super) window: Option<UVec2>,
    pub(super) sixel_colors: Option<usize>,
    pub(super) largest_sixel: Option<UVec2>,
}

impl Answers {
    /// None if it is better not to ask.
    pub(crate) fn questions(wish: Graphics, host: Host) -> Option<String> {
        match (host, wish) {
            (Host::Console, _) => None,
            (Host::Terminal, Graphics::Auto) => Some([ASK_KITTY, ASK_LIMITS, ASK_BACKGROUND].concat()),
            (_, Graphics::Only(_)) => Some([ASK_LIMITS, ASK_BACKGROUND].concat()),
            _ => Some(ASK_BACKGROUND.to_owned()),
        }
    }

    /// A reply that is not understood is ignored.
    pub(crate) fn hear(&mut self, reply: &str) {
        if let Some(verdict) = reply.strip_prefix("_Gi=31;") {
            self.has_kitty = verdict == "OK";
        } else if let Some(name) = reply.strip_prefix("P>|") {
            self.has_iterm2 = WITH_ITERM2.iter().any(|known| name.starts_with(known));
        } else if let Some(color) = reply.strip_prefix("]11;") {
            self.background = x11_color(color).or(self.background);
        } else if let Some(report) = reply.strip_prefix('[') {
            self.hear_report(report.trim_start_matches('?'));
        }
    }

    fn hear_report(&mut self, report: &str) {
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
    Some(size).filter(|size| size.min_element() >= 2 && size.max_element() <= 256)
}

/// `rgb:R/G/B`, with one to four hexadecimal digits in each.
fn x11_color(text: &str) -> Option<Rgb> {
    let mut channels = text.strip_prefix("rgb:").or(text.strip_prefix("rgba:"))?.split('/').map(|digits| {
        let value = u16::from_str_radix(digits, 16).ok().filter(|_| digits.len() <= 4)?;
        Some(f64::from(value) / f64::from((1 << (4 * digits.len())) - 1))
    });
    Some(Rgb::from_unit([channels.next()??, channels.next()??, channels.next()??]))
}
