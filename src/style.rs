//! The ways to draw a scene.

use std::ops::RangeInclusive;

use glam::DVec2;
use serde::Deserialize;

/// Which lines of a scene are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub enum Style {
    /// Every edge.
    #[default]
    Wire,
    /// Every edge, less the parts that faces hide.
    Hidden,
    /// As `Hidden`, but of a mesh only its silhouettes, its boundaries and its creases.
    Outline,
    /// `Outline` over faces shaded from cool to warm.
    Shaded,
    /// Every vertex.
    Points,
}

impl Style {
    #[cfg(feature = "cli")]
    pub(crate) const ALL: [Self; 5] = [Self::Wire, Self::Hidden, Self::Outline, Self::Shaded, Self::Points];

    #[cfg(feature = "cli")]
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Wire => "wire",
            Self::Hidden => "hidden",
            Self::Outline => "outline",
            Self::Shaded => "shaded",
            Self::Points => "points",
        }
    }

    pub(crate) fn hides_lines(self) -> bool {
        self == Self::Hidden || self.is_outline()
    }

    /// Whichever of the two styles needs more from a device: shading needs most, and then hidden lines.
    pub(crate) fn or_richer(self, other: Self) -> Self {
        let demand = |style: Self| u8::from(style.hides_lines()) + u8::from(style == Self::Shaded);
        if demand(other) > demand(self) { other } else { self }
    }

    pub(crate) fn is_outline(self) -> bool {
        matches!(self, Self::Outline | Self::Shaded)
    }
}

/// What becomes of the lines that faces hide.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum HiddenLines {
    #[default]
    Removed,
    Dashed,
}

impl HiddenLines {
    #[cfg(feature = "cli")]
    pub(crate) const ALL: [Self; 2] = [Self::Removed, Self::Dashed];

    #[cfg(feature = "cli")]
    pub(crate) fn name(self) -> &'static str {
        if self == Self::Removed { "removed" } else { "dashed" }
    }
}

/// The widths that a node may give its lines, in normal lines.
pub(crate) const LINE_WIDTHS: RangeInclusive<f64> = 0.25..=8.0;

/// The width of a line, in hundredths of a normal one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LineWidth(u16);

impl LineWidth {
    pub(crate) const NORMAL: Self = Self(100);

    /// This width, where a normal line has the width `normal`.
    pub(crate) fn of(self, normal: f64) -> f64 {
        normal * (f64::from(self.0) / 100.0)
    }

    pub(crate) fn factor(self) -> f32 {
        f32::from(self.0) / 100.0
    }
}

impl Default for LineWidth {
    fn default() -> Self {
        Self::NORMAL
    }
}

impl From<f64> for LineWidth {
    fn from(factor: f64) -> Self {
        Self((100.0 * factor).round() as u16)
    }
}

/// How a node asks to be drawn. A setting that it leaves out is inherited.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Appearance {
    pub(crate) style: Option<Style>,
    pub(crate) is_dashed: Option<bool>,
    pub(crate) width: Option<LineWidth>,
    pub(crate) marker: Option<PointMarker>,
    /// Whether faces are left out, so that the lines of the style hide nothing. Only a difference has such nodes.
    pub(crate) is_transparent: bool,
}

impl Appearance {
    pub(crate) fn is_plain(self) -> bool {
        self == Self::default()
    }

    pub(crate) fn decorates_lines(self) -> bool {
        self.is_dashed == Some(true) || self.width.is_some() || self.marker.is_some()
    }

    pub(crate) fn or(self, inherited: Self) -> Self {
        Self {
            style: self.style.or(inherited.style),
            is_dashed: self.is_dashed.or(inherited.is_dashed),
            width: self.width.or(inherited.width),
            marker: self.marker.or(inherited.marker),
            is_transparent: self.is_transparent || inherited.is_transparent,
        }
    }
}

/// A symbol of a fixed size that is drawn for a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename = "Marker")]
pub(crate) enum PointMarker {
    Dot,
    Circle,
    Square,
    Cross,
    Plus,
}

/// The side of its point on which a label lies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub(crate) enum Anchor {
    #[default]
    #[serde(alias = "Center")]
    Centre,
    Left,
    Right,
    Above,
    Below,
}

impl Anchor {
    /// From the point towards the label, with y down.
    pub(crate) fn direction(self) -> DVec2 {
        match self {
            Self::Centre => DVec2::ZERO,
            Self::Left => DVec2::NEG_X,
            Self::Right => DVec2::X,
            Self::Above => DVec2::NEG_Y,
            Self::Below => DVec2::Y,
        }
    }
}
