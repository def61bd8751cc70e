//! A vector graphics viewer for the terminal that shows its clipper at work.
//!
//! Load a [`Scene`], make a [`View`] of it, and [`render`] that to a [`Canvas`]:
//!
//! ```
//! use clipview::{Canvas, Scene, View, render};
//!
//! let scene = Scene::parse("Scene(nodes: [(shape: Cube)])")?;
//! let mut canvas = Canvas::new(40, 12)?;
//! let stats = render(&scene, &View::new(&scene).orbit(20.0, 0.0), &mut canvas);
//!
//! println!("{canvas}");
//! assert_eq!(stats.segments.global_accept, 12);
//! # Ok::<(), clipview::Error>(())
//! ```
//!
//! A canvas prints as text, and [`Canvas::picture`] makes it a ratatui widget in the colours of a
//! [`Theme`]. [`Orbit`] is a widget that the user can turn, and [`render_svg`] and [`render_png`] make
//! files. A program can build a scene of its own out of [`Node`]s, and use the clippers in [`clip`] alone.
//!
//! The default feature `cli` is the `clipview` command. A library has no need of it. The feature
//! `crossterm`, which that includes, lets an [`OrbitState`] take crossterm's events.

// The unit tests use the command's inspector and encoders. Without it, the integration tests cover the library.
#![cfg(any(feature = "cli", not(test)))]

mod brep;
mod built_in;
mod camera;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod clip;
mod color;
mod device;
#[cfg(feature = "cli")]
mod difference;
mod encode;
mod error;
mod export;
mod expression;
mod geometry;
mod import;
#[cfg(feature = "cli")]
mod inspect;
mod limits;
mod marker;
mod mistakes;
mod notation;
mod numbers;
#[cfg(feature = "cli")]
mod output;
#[cfg(feature = "cli")]
mod paper;
mod pipeline;
mod raster;
mod scene;
#[cfg(feature = "cli")]
mod sgr;
mod simd;
mod style;
mod theme;
#[cfg(feature = "cli")]
mod tui;
mod unit;
mod vector;
mod widget;
mod world;

#[cfg(test)]
mod testing;

pub use camera::Side;
pub use encode::Picture;
pub use error::Error;
pub use export::{render, render_png, render_svg};
pub use marker::Marker;
pub use pipeline::View;
pub use raster::Canvas;
pub use scene::{Camera, Node, Parameter, Scene, Summary};
pub use style::Style;
pub use theme::Theme;
pub use widget::{Orbit, OrbitState};

/// Compiles and runs the example in the manual's page on the library.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;
