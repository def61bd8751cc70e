//! A vector graphics viewer for the terminal.

mod camera;
pub mod cli;
pub mod clip;
mod color;
mod device;
mod error;
mod geometry;
mod import;
mod inspect;
mod limits;
mod notation;
mod output;
mod pipeline;
mod scene;
mod style;
mod theme;
mod tui;
mod world;

#[cfg(test)]
mod testing;

pub use device::{Canvas, Marker, Picture};
pub use error::Error;
pub use pipeline::{View, render};
pub use scene::Scene;
pub use style::Style;
pub use theme::Theme;
