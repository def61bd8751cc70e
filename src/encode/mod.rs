//! A finished picture as what leaves the program: cells, text, ANSI, SVG and JSON.

mod ansi;
mod cells;
mod cue;
mod image;
mod json;
mod pixels;
mod svg;
mod text;

pub(crate) use ansi::to_ansi;
pub use cells::Picture;
pub(crate) use image::Image;
pub(crate) use json::to_json;
pub(crate) use pixels::to_image;
pub(crate) use svg::{Backdrop, Svg};
