//! The device that keeps paths rather than sampling them, and what is done to them afterwards:
//! exact hidden-line removal, and joining for a pen.

mod drawing;
mod join;
mod occluder;
mod occlusion;
mod overlaps;

pub(crate) use drawing::Drawing;
pub(crate) use join::{GridPoint, RESOLUTION, joined, snapped};
pub(crate) use overlaps::{Segment, without_overlaps};
