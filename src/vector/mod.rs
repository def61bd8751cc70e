//! The device that keeps paths rather than sampling them, and what is done to them afterwards:
//! exact hidden-line removal, and joining and ordering for a pen.

mod area;
mod bundle;
mod dashes;
mod drawing;
mod fills;
mod hatching;
mod join;
mod occluder;
mod occluder_tree;
mod occlusion;
mod order;
mod overlaps;
mod plot;
mod ruling;
mod seams;
mod sheets;
mod triangle;

pub(crate) use dashes::{dashes, length};
pub(crate) use drawing::{Drafting, Drawing, Path};
pub(crate) use join::{GridPoint, RESOLUTION, joined, snapped};
pub(crate) use order::ordered;
pub(crate) use overlaps::{Segment, without_overlaps};
pub(crate) use plot::{LETTER, PageUnit, Placement, Plot, SCREEN_PAGE};
