//! The device that keeps paths rather than sampling them, and what is done to them afterwards:
//! exact hidden-line removal, and joining for a pen.

mod area;
mod bundle;
mod drawing;
mod join;
mod occluder;
mod occluder_tree;
mod occlusion;
mod overlaps;
mod sheets;
mod triangle;

pub(crate) use drawing::{Drawing, Path};
pub(crate) use join::{GridPoint, RESOLUTION, joined, snapped};
pub(crate) use overlaps::{Segment, without_overlaps};
