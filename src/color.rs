//! What a line is drawn with: a colour of its own, or a role that the theme fills.

use serde::Deserialize;

use crate::clip::Fate;
use crate::error::suggestion;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Rgb(pub(crate) [u8; 3]);

impl Rgb {
    /// A CSS colour name, in any case and with any spaces, or `#rrggbb`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = plain(text);
        let known = text.starts_with('#') || color_names().any(|name| name == text);
        let [red, green, blue, _] = csscolorparser::parse(&text).ok().filter(|_| known)?.to_rgba8();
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

    /// The channels, least first.
    pub(crate) fn sorted(mut self) -> [u8; 3] {
        self.0.sort_unstable();
        self.0
    }

    pub(crate) fn is_grey(self) -> bool {
        let [least, _, greatest] = self.sorted();
        greatest - least < 40
    }

    pub(crate) fn hex(self) -> String {
        let [red, green, blue] = self.0;
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}

fn plain(name: &str) -> String {
    name.to_lowercase().replace([' ', '_', '-'], "")
}

fn color_names() -> impl Iterator<Item = &'static str> {
    csscolorparser::NAMED_COLORS.keys().map(|name| name.as_str())
}

macro_rules! roles {
    ($($role:ident $name:literal),* $(,)?) => {
        /// A use that a theme gives a colour to.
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
}

/// The name and the colour of each.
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
    /// The one that wins every tie.
    pub(crate) const GREATEST: Self = Self::Rgb(Rgb([u8::MAX; 3]));

    /// In the lowest [`Self::BITS`] bits, for the canvas to keep beside a depth.
    pub(crate) fn pack(self) -> u32 {
        match self {
            Self::Role(role) => role as u32,
            Self::Rgb(Rgb([red, green, blue])) => u32::from_be_bytes([1, red, green, blue]),
        }
    }

    /// The bits above the paint are ignored.
    pub(crate) fn unpack(packed: u32) -> Self {
        match (packed & ((1 << Self::BITS) - 1)).to_be_bytes() {
            [0, .., role] => Self::Role(Role::ALL[usize::from(role)]),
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
        let wanted = plain(&text);
        let role =
            Role::NAMES.iter().position(|name| name.chars().filter(|&char| char != '_').eq(wanted.chars()));
        role.map(|index| Self::Role(Role::ALL[index]))
            .or_else(|| Rgb::parse(&text).map(Self::Rgb))
            .ok_or_else(|| unknown_color(&text, Role::NAMES))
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
