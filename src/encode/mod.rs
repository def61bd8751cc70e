//! Encoders for a finished picture: terminal cells, text, ANSI, SVG, JSON, and the formats of an [`Image`].

#[cfg(feature = "cli")]
mod ansi;
mod blocks;
mod cell;
mod deflate;
mod depth_cue;
#[cfg(feature = "cli")]
mod gif;
mod image;
#[cfg(feature = "cli")]
mod iterm2;
#[cfg(feature = "cli")]
mod json;
#[cfg(feature = "cli")]
pub(crate) mod kitty;
mod labels;
mod palette;
mod picture;
mod pixels;
mod png;
#[cfg(feature = "cli")]
mod sixel;
mod svg;
mod text;
mod underlay;

#[cfg(feature = "cli")]
pub(crate) use ansi::to_ansi;
#[cfg(feature = "cli")]
pub(crate) use gif::Gif;
pub(crate) use image::Image;
#[cfg(feature = "cli")]
pub(crate) use iterm2::to_iterm2;
#[cfg(feature = "cli")]
pub(crate) use json::to_json;
#[cfg(feature = "cli")]
pub(crate) use palette::Histogram;
pub(crate) use palette::{MAX_COLORS, Palette};
pub use picture::Picture;
pub(crate) use pixels::to_image;
#[cfg(feature = "cli")]
pub(crate) use png::from_png;
pub(crate) use png::{Fidelity, to_png};
#[cfg(feature = "cli")]
pub(crate) use sixel::{BAND_HEIGHT, to_sixel};
pub(crate) use svg::{Backdrop, PenSettings, Svg};

/// tmux drops an escape sequence of a mebibyte or more, and so does iTerm2. This leaves some to spare.
#[cfg(feature = "cli")]
pub(crate) const MAX_SEQUENCE_BYTES: usize = 1_000_000;
