//! One frame on a canvas or as a file, for a program that uses the library.

use crate::clip::Stats;
use crate::device::Device;
use crate::encode::{Backdrop, Fidelity, PenSettings, Svg, to_image, to_png};
use crate::error::Error;
use crate::pipeline::{View, draw};
use crate::raster::{Bitmap, Canvas, PixelSize};
use crate::scene::Scene;
use crate::theme::Theme;
use crate::vector::{Drawing, Plot};

/// Draws one frame of `scene` on `canvas`, in place of what was there, and reports what the clipper did.
/// A scene that has a mistake at the view's time is drawn as it was loaded; [`Scene::at_time`] tells of that.
pub fn render(scene: &Scene, view: &View, canvas: &mut Canvas) -> Stats {
    draw(&scene.world_at(view.time), view, canvas)
}

/// Draws one frame as SVG for a screen or a pen plotter, on a page of so many pixels.
///
/// # Errors
/// If a side is 0 or past the limit of a picture, or the view has too many lines.
pub fn render_svg(
    scene: &Scene,
    view: &View,
    theme: &Theme,
    width: u32,
    height: u32,
) -> Result<String, Error> {
    let page = size(width, height)?.sides().as_dvec2();
    let plot = Plot::on_screen(page, drawn(scene, view, Drawing::new(page))?)?;
    let backdrop = if theme.known_background().is_some() { Backdrop::Theme } else { Backdrop::Paper };
    Svg { plot: &plot, title: scene.title(), theme, backdrop, pens: PenSettings::default() }.to_text()
}

/// Draws one frame as a PNG. It is transparent unless the theme has a background.
///
/// # Errors
/// If a side is 0 or past the limit of a picture.
pub fn render_png(
    scene: &Scene,
    view: &View,
    theme: &Theme,
    width: u32,
    height: u32,
) -> Result<Vec<u8>, Error> {
    let bitmap = drawn(scene, view, Bitmap::new(size(width, height)?))?;
    Ok(to_png(&to_image(&bitmap, theme, theme.known_background()), Fidelity::Exact))
}

fn drawn<D: Device>(scene: &Scene, view: &View, mut device: D) -> Result<D, Error> {
    draw(&scene.at(view.time)?.world, view, &mut device);
    Ok(device)
}

fn size(width: u32, height: u32) -> Result<PixelSize, Error> {
    format!("{width}x{height}").parse()
}
