//! Lines onto pixels. They wait in a list, so that threads can each take some rows of them all.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i32x8};
use glam::{IVec2, UVec2, Vec3, Vec3Swizzles, ivec2};
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};
use rayon::slice::ParallelSlice;

use super::layer::{Band, Marks, PixelLayer, quantised};
use super::tone::{Density, MOST_INK, UNIT};
use crate::color::{Paint, Role};
use crate::device::{Pen, Stroke};
use crate::raster::depth::{DepthBuffer, Sight};
use crate::raster::depth_key::DepthKey;
use crate::raster::smooth_line::{GROUP, SmoothLine, Surface, Touch, Window};
use crate::raster::strip_count;
use crate::style::{HiddenLines, Style};

/// In widths of a line.
const DASH: f32 = 3.5;
/// Fewer are not worth a second thread.
const LINES_TO_SHARE: usize = 256;
/// Lines that follow one another lie near one another, so a band passes over so many at once.
const SHEAF: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub(super) ends: [Vec3; 2],
    pub(super) key: DepthKey,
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
    pub(super) vectors: Level,
}

/// Some rows of a layer, and of the density if that is being kept, with the key to draw on them in.
struct Rows<'a> {
    band: Band<'a>,
    ink: &'a mut [i32],
    key: DepthKey,
    adds_ink: bool,
    /// Room for those of one line.
    runs: Vec<Run>,
}

/// A part of a line, by places along its axis.
struct Run {
    key: DepthKey,
    places: Range<i32>,
}

impl<S: Simd> Surface<S> for Rows<'_> {
    #[inline(always)]
    fn touch(&mut self, first: IVec2, Touch { coverage, ink, nearness }: Touch<S>) {
        let (simd, first, coverage) = (ink.token(), self.band.index(first), quantised(coverage));
        let pens = i32x8::splat(simd, self.key.halves()[1]);
        self.band.stroke(first, Marks { coverage, ranks: self.key.ranks_at(nearness), pens });
        if self.adds_ink {
            let sums = &mut self.ink[first..first + GROUP];
            let added = coverage.simd_gt(0).select((ink * UNIT + 0.5).to_int(), i32x8::splat(simd, 0));
            (i32x8::from_slice(simd, sums) + added).min(MOST_INK).store_slice(sums);
        }
    }
}

impl Brush<'_> {
    pub(super) fn draw(&self, lines: &[Line], layer: &mut PixelLayer, density: &mut Density) {
        let count = if lines.len() < LINES_TO_SHARE || self.is_tone_only { 1 } else { strip_count() };
        let height = (self.size.y as usize).div_ceil(count);
        let mut inks = density.ink.chunks_mut(height * layer.stride);
        let rows = |band| Rows {
            band,
            ink: inks.next().unwrap_or_default(),
            key: DepthKey::default(),
            adds_ink: false,
            runs: Vec::new(),
        };
        let mut bands: Vec<Rows<'_>> = layer.bands(height).map(rows).collect();
        if let [rows] = &mut bands[..] {
            return self.lines(lines, rows);
        }
        let spans: Vec<[f32; 2]> = lines.par_chunks(SHEAF).map(|sheaf| self.rows_spanned(sheaf)).collect();
        bands.into_par_iter().with_max_len(1).for_each(|mut rows| {
            for (sheaf, &[top, bottom]) in lines.chunks(SHEAF).zip(&spans) {
                if bottom >= rows.band.rows.start as f32 && top <= rows.band.rows.end as f32 {
                    self.lines(sheaf, &mut rows);
                }
            }
        });
    }

    fn rows_spanned(&self, lines: &[Line]) -> [f32; 2] {
        lines.iter().fold([f32::MAX, f32::MIN], |[top, bottom], Line { ends: [from, to], weight, .. }| {
            let reach = self.width * weight + 1.0;
            [top.min(from.y.min(to.y) - reach), bottom.max(from.y.max(to.y) + reach)]
        })
    }

    fn lines(&self, lines: &[Line], rows: &mut Rows<'_>) {
        dispatch!(self.vectors, simd => for line in lines {
            self.line(simd, line, rows);
        });
    }

    #[inline(always)]
    fn line<S: Simd>(&self, simd: S, &Line { ends, key, weight, can_be_hidden }: &Line, rows: &mut Rows<'_>) {
        if self.is_tone_only && self.dab_if_short(ends, key, rows) {
            return;
        }
        let (line, stride) = (SmoothLine::new(ends, self.width * weight), rows.band.stride as i32);
        let all = Window {
            low: ivec2(0, rows.band.rows.start),
            high: ivec2(self.size.x as i32, rows.band.rows.end),
        };
        let window = line.window(all);
        if window.high.y <= window.low.y {
            return;
        }
        if !can_be_hidden {
            (rows.key, rows.adds_ink) = (key, !rows.ink.is_empty() && weight == 1.0);
            return line.cover(simd, window, stride, rows);
        }
        // Each run that is seen in one way is the same line, through a smaller window.
        let (mut runs, axis) = (std::mem::take(&mut rows.runs), line.axis());
        line.walk(window, |place, point| match (runs.last_mut(), self.key_at(key, place, point)) {
            (Some(run), Some(key)) if run.key == key && run.places.end == place => run.places.end += 1,
            (_, key) => runs.extend(key.map(|key| Run { key, places: place..place + 1 })),
        });
        for Run { key, places } in runs.drain(..) {
            rows.key = key;
            line.cover(simd, window.cut_to(axis, places), stride, rows);
        }
        rows.runs = runs;
    }

    /// For a line that has `own`, at a place along its axis. None where it is not shown.
    #[inline]
    fn key_at(&self, own: DepthKey, place: i32, point: Vec3) -> Option<DepthKey> {
        let is_inked = self.style == Style::Shaded && own.is_outline();
        let over_faces = if is_inked { own.with_packed_paint(Paint::from(Role::Ink).pack()) } else { own };
        // Dashes go by the place in the picture, so that those of a path of short lines keep in step.
        let is_on_dash = || {
            self.hidden_lines == HiddenLines::Dashed && (place as f32 / (DASH * self.width)) as u32 % 3 < 2
        };
        match self.depth.sight_of(point) {
            Sight::Clear => Some(own),
            Sight::OverFaces => Some(over_faces),
            Sight::Hidden => is_on_dash().then(|| DepthKey::of(Pen::new(over_faces.paint(), Stroke::Hidden))),
        }
    }

    /// For its tone, a short line is as good as a few dabs along it.
    #[inline(always)]
    fn dab_if_short(&self, [from, to]: [Vec3; 2], key: DepthKey, rows: &mut Rows<'_>) -> bool {
        const SHORT: f32 = 6.0;
        const PIXELS_A_DAB: f32 = 1.5;
        let length = from.xy().distance(to.xy());
        if length >= SHORT {
            return false;
        }
        let dabs = (length / PIXELS_A_DAB) as u8 + 1;
        let (share, last) = (f32::from(dabs).recip(), (self.size - 1).as_vec2());
        for point in (0..dabs).map(|dab| from + (to - from) * ((f32::from(dab) + 0.5) * share)) {
            let index = rows.band.index(point.xy().min(last).as_ivec2().max(IVec2::ZERO));
            rows.ink[index] =
                MOST_INK.min(rows.ink[index] + (length * share * self.width * UNIT + 0.5) as i32);
            rows.band.dab(index, key.at(point.z));
        }
        true
    }
}
