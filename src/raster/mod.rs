//! Devices that sample, and the rasterisers and the depth buffer that they share.
//!
//! Points here are in samples, with y downwards. z is the nearness: 0 beyond everything, and greater
//! towards the eye. Only [`canvas`] and [`mosaic`] know of cells.

mod area;
mod bitmap;
mod canvas;
mod depth;
mod depth_key;
mod dot_queue;
mod line;
mod line_lanes;
mod mosaic;
mod sides;
mod smooth_line;
mod specks;
mod t2;
mod target;

pub(crate) use bitmap::{Bitmap, Cloud, CloudStrip, LINES_A_CELL, PixelLayer, PixelSize, inked};
pub use canvas::Canvas;
pub(crate) use canvas::{CellLayer, DEFAULT_CELL_ASPECT, Size};
pub(crate) use depth::DepthBuffer;
pub(crate) use depth_key::DepthKey;
pub(crate) use line_lanes::LineLanes;
pub(crate) use mosaic::Mosaic;
pub(crate) use target::{LANES, Layer, Target, lanes_in};
