//! Turns a bitmap into an RGBA image: faces and point clouds, then fills over them, then lines over all.

mod lines;
mod ramps;

use rayon::iter::{IndexedParallelIterator, ParallelIterator, repeat_n};
use rayon::slice::ParallelSliceMut;

use super::depth_cue::DepthRange;
use super::image::Image;
use crate::color::Rgb;
use crate::raster::{Bitmap, RowShader};
use crate::simd::{PIXEL_LANES, dispatch};
use crate::theme::Theme;
use ramps::Ramps;

const DEPTH_SAMPLES: usize = 2048;
const PIXELS_PER_TASK: usize = 1 << 17;
const ROWS_PER_TASK: usize = 16;
const GROUPS_PER_STEP: usize = 16;

/// A row of the image, padded to whole SIMD registers.
type Row = [[[u8; 4]; PIXEL_LANES]];

/// The image is opaque if there is a `background`, and otherwise transparent where nothing is drawn.
pub(crate) fn to_image(bitmap: &Bitmap, theme: &Theme, background: Option<Rgb>) -> Image {
    let painter = Painter {
        bitmap,
        theme,
        background,
        depths: DepthRange::of(&bitmap.lines.coverage, |index| bitmap.lines.key(index), DEPTH_SAMPLES),
        face_ramps: Ramps::new(|paint, light| theme.shade_rgb(paint, light)),
        cloud_ramps: Ramps::new(|paint, light| theme.lit_rgb(paint, light)),
    };
    let blank = background.map_or([0; 4], |Rgb([red, green, blue])| [red, green, blue, u8::MAX]);
    let width = bitmap.size.width as usize;
    let mut pixels: Vec<[u8; 4]> =
        repeat_n(blank, bitmap.size.count()).with_min_len(PIXELS_PER_TASK).collect();
    let rows = pixels.par_chunks_mut(width).with_min_len(ROWS_PER_TASK).enumerate();
    rows.for_each_init(Vec::new, |padded, (y, row)| {
        if let (groups, []) = row.as_chunks_mut() {
            return painter.row(y, groups);
        }
        padded.clear();
        padded.resize(width.div_ceil(PIXEL_LANES), [blank; PIXEL_LANES]);
        painter.row(y, padded);
        row.copy_from_slice(&padded.as_flattened()[..width]);
    });
    Image { width: bitmap.size.width, height: bitmap.size.height, pixels }
}

struct Painter<'a> {
    bitmap: &'a Bitmap,
    theme: &'a Theme,
    background: Option<Rgb>,
    depths: DepthRange,
    face_ramps: Ramps,
    cloud_ramps: Ramps,
}

impl Painter<'_> {
    fn row(&self, y: usize, row: &mut Row) {
        if self.bitmap.shows_faces() {
            self.faces(y, row);
        }
        self.relief(y, row);
        self.layer(&self.bitmap.fills, None, y, row);
        self.layer(&self.bitmap.lines, Some(self.depths), y, row);
    }

    fn faces(&self, y: usize, row: &mut Row) {
        dispatch!(self.bitmap.plan.simd, simd => {
            let mut shader = RowShader::new(&self.bitmap.depth, y);
            let columns = self.bitmap.depth.damage.columns(y);
            let groups = &mut row[columns.start / PIXEL_LANES..columns.end / PIXEL_LANES];
            // Each step is a long chain of operations. In two short loops, the processor can overlap several chains.
            let mut shades = [None; GROUPS_PER_STEP];
            let starts = columns.step_by(GROUPS_PER_STEP * PIXEL_LANES);
            for (groups, start) in groups.chunks_mut(GROUPS_PER_STEP).zip(starts) {
                for (index, (group, shades)) in groups.iter_mut().zip(&mut shades).enumerate() {
                    let x = start + index * PIXEL_LANES;
                    *shades = None;
                    match shader.faces(simd, x) {
                        Some(faces) if faces.has_mixed_paints => self.face_ramps.blend(faces, x, group),
                        Some(faces) => *shades = Some(faces.shades(x)),
                        None => {}
                    }
                }
                for (group, shades) in groups.iter_mut().zip(&shades) {
                    if let Some(shades) = shades {
                        self.face_ramps.paint(*shades, group);
                    }
                }
            }
        });
    }

    fn relief(&self, y: usize, row: &mut Row) {
        let relief = &self.bitmap.relief;
        dispatch!(self.bitmap.plan.simd, simd => for x in relief.damage.columns(y).step_by(PIXEL_LANES) {
            if let Some(shades) = relief.shades(simd, x, y) {
                self.cloud_ramps.paint(shades, &mut row[x / PIXEL_LANES]);
            }
        });
    }
}
