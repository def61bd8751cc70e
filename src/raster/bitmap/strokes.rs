//! Lines onto pixels. They wait in a list, so that threads can each take some rows of them all.

use std::ops::Range;

use glam::{IVec2, UVec2, Vec3, Vec3Swizzles};
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};

use super::layer::{PixelLayer, stroke};
use super::tone::{Density, add_length};
use crate::color::Role;
use crate::device::{Pen, Stroke};
use crate::raster::depth::{DepthBuffer, Sight};
use crate::raster::depth_key::DepthKey;
use crate::raster::smooth_line::{Slice, SmoothLine};
use crate::style::{HiddenLines, Style};

/// In widths of a line.
const DASH: f32 = 3.5;
/// Fewer are not worth a second thread.
const LINES_TO_SHARE: usize = 256;

#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub(super) ends: [Vec3; 2],
    pub(super) pen: Pen,
    /// In widths of a plain line.
    pub(super) weight: f32,
    pub(super) can_be_hidden: bool,
}

/// What the lines of a frame have in common.
pub(super) struct Brush<'a> {
    pub(super) size: UVec2,
    pub(super) width: f32,
    pub(super) style: Style,
    pub(super) hidden_lines: HiddenLines,
    pub(super) depth: &'a DepthBuffer,
    /// Whether only their density is wanted, and not their shapes.
    pub(super) is_tone_only: bool,
}

/// Some rows of a layer, and of the density if that is being kept.
struct Rows<'a> {
    range: Range<u32>,
    coverage: &'a mut [u8],
    keys: &'a mut [DepthKey],
    lengths: &'a mut [u32],
}

impl Brush<'_> {
    pub(super) fn draw(&self, lines: &[Line], layer: &mut PixelLayer, density: &mut Density) {
        let threads = rayon::current_num_threads();
        let height = self.size.y.div_ceil(if threads == 1 || lines.len() < LINES_TO_SHARE {
            1
        } else {
            2 * threads as u32
        });
        let pixels = (height * self.size.x) as usize;
        let mut lengths = density.lengths.chunks_mut(pixels);
        let parts = layer.coverage.chunks_mut(pixels).zip(layer.keys.chunks_mut(pixels)).zip(0..);
        let rows = |((coverage, keys), index)| Rows {
            range: index * height..self.size.y.min((index + 1) * height),
            coverage,
            keys,
            lengths: lengths.next().unwrap_or_default(),
        };
        let strips: Vec<Rows<'_>> = parts.map(rows).collect();
        strips
            .into_par_iter()
            .with_max_len(1)
            .for_each(|mut rows| lines.iter().for_each(|line| self.line(line, &mut rows)));
    }

    #[inline]
    fn line(&self, &Line { ends, pen, weight, can_be_hidden }: &Line, rows: &mut Rows<'_>) {
        let (width, Range { start, end }) = (self.width * weight, rows.range.clone());
        if ends[0].y.max(ends[1].y) + width + 2.0 < start as f32
            || ends[0].y.min(ends[1].y) - width - 2.0 > end as f32
        {
            return;
        }
        let index = |pixel: UVec2| ((pixel.y - start) * self.size.x + pixel.x) as usize;
        let own = DepthKey::of(pen);
        if self.is_tone_only {
            return self.tone(ends, own, rows);
        }
        let is_inked = self.style == Style::Shaded && pen.stroke == Stroke::Outline;
        let over_faces = if is_inked { DepthKey::of(Pen { paint: Role::Ink.into(), ..pen }) } else { own };
        let adds_length = !rows.lengths.is_empty() && pen.stroke <= Stroke::Coded;
        for slice in SmoothLine::new(ends, width, self.size).slices(start..end) {
            let key = match if can_be_hidden { self.depth.sight_of(slice.point) } else { Sight::Clear } {
                Sight::Clear => own,
                Sight::OverFaces => over_faces,
                Sight::Hidden if self.is_on_dash(&slice) => {
                    DepthKey::of(Pen::new(over_faces.paint(), Stroke::Hidden))
                }
                Sight::Hidden => continue,
            };
            let key = key.at(slice.point.z);
            slice.cover(|pixel, coverage| {
                stroke(
                    &mut rows.coverage[index(pixel)],
                    &mut rows.keys[index(pixel)],
                    (coverage * 255.0 + 0.5) as u8,
                    key,
                )
            });
            if adds_length {
                slice.spread(|pixel, length| {
                    if (start..end).contains(&pixel.y) {
                        add_length(&mut rows.lengths[index(pixel)], length);
                    }
                });
            }
        }
    }

    /// One that is shorter than a pixel goes whole to the pixel that its middle is in.
    #[inline]
    fn tone(&self, ends: [Vec3; 2], key: DepthKey, rows: &mut Rows<'_>) {
        let range = rows.range.clone();
        let mut add = |pixel: UVec2, length: f32, nearness: f32| {
            if range.contains(&pixel.y) {
                let index = ((pixel.y - range.start) * self.size.x + pixel.x) as usize;
                add_length(&mut rows.lengths[index], length);
                stroke(&mut rows.coverage[index], &mut rows.keys[index], 1, key.at(nearness));
            }
        };
        let (length, middle) = (ends[0].xy().distance(ends[1].xy()), ends[0].midpoint(ends[1]));
        if length < 1.0 {
            return add(
                middle.xy().as_ivec2().clamp(IVec2::ZERO, self.size.as_ivec2() - 1).as_uvec2(),
                length,
                middle.z,
            );
        }
        for slice in SmoothLine::new(ends, 0.0, self.size).slices(range.clone()) {
            slice.spread(|pixel, length| add(pixel, length, slice.point.z));
        }
    }

    /// Dashes go by the place in the picture, so that those of a path of short lines keep in step.
    fn is_on_dash(&self, slice: &Slice<'_>) -> bool {
        self.hidden_lines == HiddenLines::Dashed && (slice.place as f32 / (DASH * self.width)) as u32 % 3 < 2
    }
}
