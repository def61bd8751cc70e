//! The devices that sample, and the rasterisers and the depth buffer that they share.
//!
//! Coordinates here are in samples, with y downwards. Depth is reversed Z: it is 0 beyond everything, and
//! grows towards the eye. Only [`canvas`] and [`mosaic`] know of cells.

mod bands;
mod bitmap;
mod canvas;
mod damage;
mod depth;
mod depth_key;
mod ink;
mod mosaic;
mod scaled;
mod scan;
mod sides;
mod specks;
mod viewport;

#[cfg(feature = "cli")]
pub(crate) use bitmap::LINE_WIDTHS_PER_CELL;
pub(crate) use bitmap::{Bitmap, LayerPixels, PixelLayer, PixelSize};
pub use canvas::Canvas;
pub(crate) use canvas::{CellLayer, DEFAULT_CELL_ASPECT, Size};
pub(crate) use depth::{EightFaces, RowShader};
pub(crate) use depth_key::DepthKey;
pub(crate) use ink::{inked, inked_groups};
pub(crate) use mosaic::Mosaic;
