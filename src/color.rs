//! What a line is drawn with: a colour of its own, or a role that the theme fills.

use ratatui::style::Color;
use serde::Deserialize;

use crate::clip::Fate;
use crate::error::suggestion;

/// The sixteen colours of a terminal, in the order of their escape codes: bit 0 is red, 1 green, 2 blue and 3 bright.
#[rustfmt::skip]
pub(crate) const BASIC_COLORS: [Color; 16] = [
    Color::Black, Color::Red, Color::Green, Color::Yellow, Color::Blue, Color::Magenta, Color::Cyan, Color::Gray,
    Color::DarkGray, Color::LightRed, Color::LightGreen, Color::LightYellow,
    Color::LightBlue, Color::LightMagenta, Color::LightCyan, Color::White,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Rgb(pub(crate) [u8; 3]);

impl Rgb {
    /// A CSS colour name, in any case and with any spaces, or `#rrggbb`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = normalized(text);
        // The parser would also take `bad` as hexadecimal, and functions such as `rgb(...)`.
        if !text.starts_with('#') && !color_names().any(|name| name == text) {
            return None;
        }
        let [red, green, blue, _] = csscolorparser::parse(&text).ok()?.to_rgba8();
        Some(Self([red, green, blue]))
    }

    /// From channels that run from 0 to 1.
    pub(crate) fn from_unit(channels: [f64; 3]) -> Self {
        Self(channels.map(|channel| (channel * 255.0).round() as u8))
    }

    pub(crate) fn mix(self, other: Self, amount: f32) -> Self {
        let channel =
            |k: usize| f32::from(self.0[k]) + amount * (f32::from(other.0[k]) - f32::from(self.0[k]));
        Self([0, 1, 2].map(|k| (channel(k) + 0.5) as u8))
    }

    /// Perceived brightness, from 0 to 1.
    pub(crate) fn luma(self) -> f32 {
        let [red, green, blue] = self.0.map(f32::from);
        (0.299 * red + 0.587 * green + 0.114 * blue) / 255.0
    }

    /// The channels, in ascending order.
    pub(crate) fn sorted(mut self) -> [u8; 3] {
        self.0.sort_unstable();
        self.0
    }

    pub(crate) fn is_grey(self) -> bool {
        let [min, _, max] = self.sorted();
        max - min < 40
    }

    pub(crate) fn hex(self) -> String {
        let [red, green, blue] = self.0;
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}

fn normalized(name: &str) -> String {
    name.to_lowercase().replace([' ', '_', '-'], "")
}

fn color_names() -> impl Iterator<Item = &'static str> {
    csscolorparser::NAMED_COLORS.keys().map(|name| name.as_str())
}

macro_rules! roles {
    ($($role:ident $name:literal),* $(,)?) => {
        /// A purpose, such as accent or error, to which a theme assigns a colour.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
        pub(crate) enum Role {
            $(#[serde(rename = $name)] $role),*
        }

        impl Role {
            pub(crate) const ALL: &[Self] = &[$(Self::$role),*];
            const NAMES: &[&str] = &[$($name),*];
        }
    };
}

roles! {
    Background "background", Fade "fade", Text "text", Error "error",
    Muted "muted", Line "line", Accent "accent", Section "section",
    AxisX "axis_x", AxisY "axis_y", AxisZ "axis_z",
    Cool "cool", Warm "warm", Ink "ink",
    GlobalReject "global_reject", TrivialReject "trivial_reject", NontrivialReject "nontrivial_reject",
    GlobalAccept "global_accept", TrivialAccept "trivial_accept", Clipped "clipped",
    Section2 "section_2", Section3 "section_3", Section4 "section_4",
    Added "added", Removed "removed",
}

/// The colours of caps. A part that touches no other has the first.
pub(crate) const SECTION_ROLES: [Role; 4] = [Role::Section, Role::Section2, Role::Section3, Role::Section4];

/// The name and the colour of each coordinate axis.
pub(crate) const AXES: [(&str, Role); 3] = [("x", Role::AxisX), ("y", Role::AxisY), ("z", Role::AxisZ)];

impl From<Fate> for Role {
    fn from(fate: Fate) -> Self {
        match fate {
            Fate::GlobalAccept => Self::GlobalAccept,
            Fate::GlobalReject => Self::GlobalReject,
            Fate::TrivialAccept => Self::TrivialAccept,
            Fate::TrivialReject => Self::TrivialReject,
            Fate::Clipped => Self::Clipped,
            Fate::NontrivialReject => Self::NontrivialReject,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(try_from = "String")]
pub(crate) enum Paint {
    Role(Role),
    Rgb(Rgb),
}

impl Default for Paint {
    fn default() -> Self {
        Self::Role(Role::Line)
    }
}

impl Paint {
    pub(crate) const BITS: u32 = 25;
    /// The bit that is set in a packed RGB colour, above its red, green and blue. A packed role is its index.
    pub(crate) const RGB_FLAG: u32 = 1 << 24;
    /// The paint with the largest packed value, which wins every tie in depth.
    pub(crate) const MAX: Self = Self::Rgb(Rgb([u8::MAX; 3]));

    /// Packs into the lowest [`Self::BITS`] bits, to be stored beside a depth.
    pub(crate) fn pack(self) -> u32 {
        let packed = match self {
            Self::Role(role) => role as u32,
            Self::Rgb(Rgb([red, green, blue])) => Self::RGB_FLAG | u32::from_be_bytes([0, red, green, blue]),
        };
        debug_assert!(packed >> Self::BITS == 0);
        packed
    }

    /// The inverse of [`Self::pack`]. Bits above [`Self::BITS`] are ignored, since callers keep other data there.
    pub(crate) fn unpack(word: u32) -> Self {
        let packed = word & ((1 << Self::BITS) - 1);
        match packed.to_be_bytes() {
            [0, .., role] => {
                debug_assert!((packed as usize) < Role::ALL.len(), "{packed:#x} is not a packed paint");
                Self::Role(Role::ALL[usize::from(role)])
            }
            [_, red, green, blue] => Self::Rgb(Rgb([red, green, blue])),
        }
    }
}

impl From<Role> for Paint {
    fn from(role: Role) -> Self {
        Self::Role(role)
    }
}

impl TryFrom<String> for Paint {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let wanted = normalized(&text);
        let is_wanted = |name: &&str| name.chars().filter(|&char| char != '_').eq(wanted.chars());
        match Role::NAMES.iter().position(is_wanted) {
            Some(index) => Ok(Self::Role(Role::ALL[index])),
            None => Rgb::parse(&text).map(Self::Rgb).ok_or_else(|| unknown_color(&text, Role::NAMES)),
        }
    }
}

pub(crate) fn unknown_color(text: &str, other_names: &[&'static str]) -> String {
    let hint = suggestion(text, color_names().chain(other_names.iter().copied()));
    let hint = if hint.is_empty() { "; write a name such as \"orange\", or \"#rrggbb\"" } else { &hint };
    format!("unknown colour \"{text}\"{hint}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_are_read_as_people_write_them() {
        let paint = |text: &str| Paint::try_from(text.to_owned());
        assert_eq!(paint("Light Blue"), Ok(Paint::Rgb(Rgb([173, 216, 230]))));
        assert_eq!(paint("#E0AF68"), Ok(Paint::Rgb(Rgb([0xe0, 0xaf, 0x68]))));
        assert_eq!(paint("Axis X"), Ok(Paint::Role(Role::AxisX)));
        assert_eq!(paint("ornage").unwrap_err(), "unknown colour \"ornage\"; did you mean `orange`?");
        assert!(paint("bad").is_err(), "a word is not hexadecimal without its #");
    }

    #[test]
    fn packing_loses_nothing() {
        for paint in Role::ALL.iter().map(|&role| role.into()).chain([Paint::Rgb(Rgb([0, 0, 3]))]) {
            assert_eq!(Paint::unpack(paint.pack()), paint);
        }
    }
}
