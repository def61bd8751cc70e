//! What a GIF shows: one loop of the motion, or else one turn about the up axis.

use super::args::PictureArguments;
use super::progress::ProgressBar;
use super::still::{Still, warn_nothing_in_view};
use crate::encode::{Gif, Histogram, Image, MAX_COLORS};
use crate::error::Error;
use crate::limits::grouped;
use crate::pipeline::View;
use crate::raster::{Bitmap, PixelSize};
use crate::scene::Scene;

const DEFAULT_FRAMES: u32 = 80;
const TURN_SECONDS: f64 = 4.0;
/// The limit on the pixels of all frames together. A GIF is made in memory, so that it is never half written.
const MAX_PIXELS: u64 = 1_000_000_000;
/// How many frames the palette is made from. These are spread over the loop, and so are drawn twice.
const PALETTE_FRAMES: u32 = 8;

pub(super) struct Animation {
    size: PixelSize,
    frames: u32,
}

impl Animation {
    pub(super) fn new(size: PixelSize, frames: Option<u32>) -> Result<Self, Error> {
        let PixelSize { width, height } = size;
        let frames = frames.unwrap_or(DEFAULT_FRAMES);
        if u64::from(width) * u64::from(height) * u64::from(frames) > MAX_PIXELS {
            return Err(Error::new(format_args!(
                "{frames} frames of {width}x{height} are past the limit of {} pixels in a GIF; lower --frames or --pixels",
                grouped(MAX_PIXELS)
            )));
        }
        Ok(Self { size, frames })
    }

    pub(super) fn to_gif(
        &self,
        scene: &Scene,
        start: &View,
        picture: &PictureArguments,
        colored: impl Fn(&Bitmap) -> Image,
    ) -> Result<Vec<u8>, Error> {
        let duration = scene.duration();
        let loop_seconds = (duration > 0.0).then_some(duration);
        let samples = PALETTE_FRAMES.min(self.frames);
        let mut progress = ProgressBar::new(samples + self.frames);
        let mut misses_scene = true;
        let mut draw = |frame: u32| {
            let share = f64::from(frame) / f64::from(self.frames);
            let mut view = match loop_seconds {
                Some(seconds) => start.clone().at_time(start.time + share * seconds),
                None => start.clone().orbit(share * 360.0, 0.0),
            };
            let moment = scene.at(view.time)?;
            if moment.has_computed_camera && loop_seconds.is_some() {
                view.camera = picture.overrides().view(&moment).camera;
            }
            let still = Still::without_warning(&moment, &view, picture, || Bitmap::new(self.size));
            misses_scene &= still.misses_scene;
            progress.advance();
            Ok::<Image, Error>(colored(&still.device))
        };

        let mut histogram = Histogram::new();
        for sample in 0..samples {
            histogram.add(&draw(sample * self.frames / samples)?);
        }
        let frame_seconds = loop_seconds.unwrap_or(TURN_SECONDS) / f64::from(self.frames);
        let mut gif = Gif::new(self.size, histogram.into_palette(MAX_COLORS), frame_seconds)?;
        for frame in 0..self.frames {
            gif.add(&draw(frame)?)?;
        }
        drop(progress);
        if misses_scene {
            warn_nothing_in_view(scene);
        }
        gif.finish()
    }
}
