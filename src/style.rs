//! The ways to draw a scene.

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
