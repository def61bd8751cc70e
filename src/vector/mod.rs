//! The device that keeps paths rather than sampling them, and what is done to them afterwards:
//! exact hidden-line removal, and joining and ordering for a pen.

mod area;
mod dashes;
mod drawing;
mod fills;
mod hatching;
mod join;
mod knockout;
mod occluder;
mod occluder_bvh;
mod occlusion;
mod order;
mod overlaps;
mod plot;
mod scan_lines;
mod seams;
mod sliver_bound;
mod sliver_patches;
mod triangle;

pub(crate) use dashes::{dashes, length};
#[cfg(feature = "cli")]
pub(crate) use drawing::PenOptions;
pub(crate) use drawing::{Drawing, Path};
pub(crate) use join::{GridPoint, RESOLUTION, joined, snapped};
pub(crate) use order::ordered;
pub(crate) use overlaps::{PageSegment, without_overlaps};
#[cfg(feature = "cli")]
pub(crate) use plot::{LETTER_HEIGHT, PageViewport, SCREEN_PAGE};
pub(crate) use plot::{PageUnit, Plot};
