//! How many colours a terminal has, and the nearest of them.

use ratatui::style::Color;

use crate::color::{BASIC_COLORS, Rgb};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "some parts are for the command"))]
pub(crate) enum ColorMode {
    None,
    /// 16 colours.
    Basic,
    /// 256 colours.
    Indexed,
    True,
}

impl ColorMode {
    #[cfg(feature = "cli")]
    pub(crate) const ALL: [Self; 4] = [Self::None, Self::Basic, Self::Indexed, Self::True];

    #[cfg(feature = "cli")]
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Basic => "16",
            Self::Indexed => "256",
            Self::True => "true",
        }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn of_environment() -> Self {
        Self::detect(|name| std::env::var(name).unwrap_or_default())
    }

    #[cfg(feature = "cli")]
    fn detect(variable: impl Fn(&str) -> String) -> Self {
        const TRUE_COLOR_TERMS: [&str; 6] = ["direct", "kitty", "alacritty", "ghostty", "wezterm", "foot"];
        let term = variable("TERM");
        let says_true = ["truecolor", "24bit"].contains(&variable("COLORTERM").as_str())
            || !variable("WT_SESSION").is_empty();
        let is_known_true = TRUE_COLOR_TERMS.iter().any(|name| term.contains(name));
        if !variable("NO_COLOR").is_empty() {
            Self::None
        } else if says_true || is_known_true {
            Self::True
        } else if term.contains("256") || term.is_empty() {
            Self::Indexed
        } else {
            Self::Basic
        }
    }

    pub(super) fn color(self, rgb: Rgb) -> Color {
        let Rgb([red, green, blue]) = rgb;
        match self {
            Self::None => Color::Reset,
            Self::Basic => nearest_basic(rgb),
            Self::Indexed => Color::Indexed(nearest_indexed(rgb)),
            Self::True => Color::Rgb(red, green, blue),
        }
    }
}

/// The nearest of the 16 colours by hue. By RGB distance, most soft colours would become grey.
fn nearest_basic(rgb: Rgb) -> Color {
    if rgb.is_grey() {
        return if (0.25..0.7).contains(&rgb.luma()) { Color::DarkGray } else { Color::Reset };
    }
    let [min, _, max] = rgb.sorted();
    let hue: usize = (0..3).map(|bit| usize::from(rgb.0[bit] > min.midpoint(max)) << bit).sum();
    // The normal blue is too dark to read on most dark terminals.
    if BASIC_COLORS[hue] == Color::Blue { Color::LightBlue } else { BASIC_COLORS[hue] }
}

/// The nearer of the best in the 6 x 6 x 6 cube and the best in the ramp of 24 greys.
fn nearest_indexed(Rgb(rgb): Rgb) -> u8 {
    const LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
    let error = |other: [u8; 3]| (0..3).map(|k| u32::from(rgb[k].abs_diff(other[k])).pow(2)).sum::<u32>();
    let steps = rgb.map(|channel| if channel < 48 { 0 } else { (channel.max(75) - 35) / 40 });
    let mean = (rgb.map(u16::from).iter().sum::<u16>() / 3) as u8;
    let grey = (mean.saturating_sub(3) / 10).min(23);
    if error([8 + 10 * grey; 3]) < error(steps.map(|step| LEVELS[usize::from(step)])) {
        232 + grey
    } else {
        16 + 36 * steps[0] + 6 * steps[1] + steps[2]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_environment_picks_the_mode() {
        let cases = [
            ("TERM=xterm COLORTERM=truecolor NO_COLOR=1", ColorMode::None),
            ("TERM=xterm COLORTERM=truecolor NO_COLOR=", ColorMode::True),
            ("TERM=tmux-256color", ColorMode::Indexed),
            ("TERM=linux", ColorMode::Basic),
        ];
        for (environment, mode) in cases {
            let value = |name: &str| {
                environment.split(' ').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))
            };
            let detected = ColorMode::detect(|name| value(name).unwrap_or_default().to_owned());
            assert_eq!(detected, mode, "{environment}");
        }
    }

    #[test]
    fn colours_fall_back_to_xterms_palette() {
        let colors = [[255, 0, 0], [0x5f, 0x87, 0xd7], [0x80; 3], [0xe0, 0xaf, 0x68]].map(Rgb);
        assert_eq!(colors.map(nearest_indexed), [196, 68, 244, 179]);
        assert_eq!(colors.map(nearest_basic), [Color::Red, Color::LightBlue, Color::DarkGray, Color::Yellow]);
    }
}
