//! The clippers: pure arithmetic on homogeneous points, with no I/O and no terminal.
//!
//! Clip space is the unit cube. A point `[x, y, z, w]` is visible when `x`, `y` and `z` all lie
//! between 0 and `w`. [`LineClipper`] clips polylines to it and [`clip_polygon`] clips areas; both
//! take a [`Volume`] for any further planes.

mod algorithm;
mod classic;
mod classified;
mod clipper;
mod closure;
mod crossings;
mod formula;
mod hull;
mod line;
mod outcode;
mod plane;
mod polygon;
mod polyline;
mod stats;
mod volume;

#[cfg(test)]
mod tests;

pub use algorithm::Algorithm;
pub(crate) use classified::Transformed;
pub(crate) use clipper::{Clipped, Clipper};
pub(crate) use hull::{Containment, Scope};
#[cfg(feature = "cli")]
pub(crate) use line::shave;
pub(crate) use line::{Span, crossing};
#[cfg(feature = "cli")]
pub(crate) use outcode::{ClipPoint, boundary_coordinates};
pub(crate) use outcode::{Outcode, ZClip, is_outside};
pub(crate) use plane::Plane;
pub use polygon::clip_polygon;
pub(crate) use polygon::{Ring, clip_rings, pieces_inside};
pub use polyline::{LineClipper, PenMove};
pub use stats::{Fate, HullCounts, PointCounts, SegmentCounts, Stats, Work};
pub use volume::Volume;
