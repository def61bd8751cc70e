//! The choice of line clipper.

use super::classic::{cohen_sutherland, liang_barsky};
use super::line::{Verdict, blinn};
use super::outcode::{ClipPoint, ZClip};
use super::stats::Work;

/// How segments are clipped to the six planes of clip space. All three draw the same picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// One outcode a point, and one intersection a straddled plane.
    #[default]
    Blinn,
    /// Two outcodes a segment, and another after every cut.
    CohenSutherland,
    /// No outcodes, and an intersection with every plane.
    LiangBarsky,
}

impl Algorithm {
    #[cfg(feature = "cli")]
    pub(crate) const ALL: [Self; 3] = [Self::Blinn, Self::CohenSutherland, Self::LiangBarsky];

    #[cfg(feature = "cli")]
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Blinn => "blinn",
            Self::CohenSutherland => "cohen-sutherland",
            Self::LiangBarsky => "liang-barsky",
        }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Blinn => "Blinn",
            Self::CohenSutherland => "Cohen-Sutherland",
            Self::LiangBarsky => "Liang-Barsky",
        }
    }

    #[inline]
    pub(super) fn clip(self, from: &ClipPoint, to: &ClipPoint, z_clip: ZClip, work: &mut Work) -> Verdict {
        match self {
            Self::Blinn => blinn(from, to, work),
            Self::CohenSutherland => cohen_sutherland(from.position, to.position, z_clip, work),
            Self::LiangBarsky => liang_barsky(from.position, to.position, z_clip, work),
        }
    }
}
