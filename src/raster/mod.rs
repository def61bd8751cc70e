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

pub(crate) use bitmap::{
    Bitmap, Cloud, CloudStrip, Handful, LINE_WIDTHS_PER_CELL, Marks, PixelLayer, PixelSize, inked,
    inked_groups,
};
pub use canvas::Canvas;
pub(crate) use canvas::{CellLayer, DEFAULT_CELL_ASPECT, Size};
pub(crate) use depth::{DepthBuffer, Face};
pub(crate) use depth_key::DepthKey;
pub(crate) use line_lanes::LineLanes;
pub(crate) use mosaic::Mosaic;
pub(crate) use smooth_line::GROUP;
pub(crate) use target::{LANES, Layer, Target, lanes_in};

/// Into how many strips a picture is cut for threads to share. There are more than threads, since most have little in
/// them; but what lies across a border is worked on twice, so they are not thin.
pub(crate) fn strip_count(height: usize) -> usize {
    const ROWS: usize = 128;
    match rayon::current_num_threads() {
        1 => 1,
        threads => (height / ROWS).clamp(2 * threads, 4 * threads),
    }
}
