//! Encoders for a finished picture: terminal cells, text, ANSI, SVG, JSON, and the formats of an [`Image`].

mod ansi;
mod blocks;
mod cell;
mod deflate;
mod depth_cue;
mod gif;
mod image;
mod iterm2;
mod json;
pub(crate) mod kitty;
mod labels;
mod palette;
mod picture;
mod pixels;
mod png;
mod sixel;
mod svg;
mod text;
mod underlay;

pub(crate) use ansi::to_ansi;
pub(crate) use gif::Gif;
pub(crate) use image::Image;
pub(crate) use iterm2::to_iterm2;
pub(crate) use json::to_json;
pub(crate) use palette::{Histogram, MAX_COLORS, Palette};
pub use picture::Picture;
pub(crate) use pixels::to_image;
pub(crate) use png::{Fidelity, from_png, to_png};
pub(crate) use sixel::{BAND_HEIGHT, to_sixel};
pub(crate) use svg::{Backdrop, PenSettings, Svg};
