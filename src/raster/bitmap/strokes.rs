//! Lines onto pixels. They wait in a list, so that threads can each take some rows of them all.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x4, i32x4, i32x8};
use glam::{IVec2, UVec2, Vec3, Vec3Swizzles, ivec2};
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};
use rayon::slice::ParallelSlice;

use super::layer::{Band, Marks, PixelLayer};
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
    /// For each level of coverage.
    ink_added: f32,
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
    fn touch(&mut self, first: IVec2, Touch { coverage, nearness }: Touch<S>) {
        let (simd, first) = (coverage.token(), self.band.index(first));
        let (ranks, pens) = (self.key.ranks_at(nearness), i32x8::splat(simd, self.key.halves()[1]));
        self.band.stroke(first, Marks { coverage: coverage.to_int(), ranks, pens });
        if let Some(sums) = self.ink.get_mut(first..first + GROUP) {
            let added: i32x8<S> = (coverage * self.ink_added).to_int();
            (i32x8::from_slice(simd, sums) + added).min(MOST_INK).store_slice(sums);
        }
    }
}

impl Brush<'_> {
    pub(super) fn draw(&self, lines: &[Line], layer: &mut PixelLayer, density: &mut Density) {
        let count = if lines.len() < LINES_TO_SHARE || self.is_tone_only {
            1
        } else {
            strip_count(self.size.y as usize)
        };
        let height = (self.size.y as usize).div_ceil(count);
        let mut inks = density.ink.chunks_mut(height * layer.stride);
        let rows = |band| Rows {
            band,
            ink: inks.next().unwrap_or_default(),
            key: DepthKey::default(),
            ink_added: 0.0,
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
        if self.is_tone_only && self.dab_if_short(simd, ends, key, rows) {
            return;
        }
        let (line, stride) = (SmoothLine::new(ends, self.width * weight), rows.band.stride as i32);
        let all = Window {
            low: ivec2(0, rows.band.rows.start),
            high: ivec2(self.size.x as i32, rows.band.rows.end),
        };
        let window = line.window(simd, all);
        if window.high.y <= window.low.y {
            return;
        }
        if !can_be_hidden {
            rows.key = key;
            rows.ink_added = if weight == 1.0 { line.share_between_ends() * (UNIT / 255.0) } else { 0.0 };
            return line.cover::<S, false>(simd, window, stride, rows);
        }
        // Each run that is seen in one way is the same line, through a smaller window.
        let (mut runs, axis) = (std::mem::take(&mut rows.runs), line.axis());
        for (place, point) in line.walk(window) {
            match (runs.last_mut(), self.key_at(key, place, point)) {
                (Some(run), Some(key)) if run.key == key && run.places.end == place => run.places.end += 1,
                (_, Some(key)) => runs.push(Run { key, places: place..place + 1 }),
                (_, None) => {}
            }
        }
        for Run { key, places } in runs.drain(..) {
            rows.key = key;
            line.cover::<S, true>(simd, window.cut_to(axis, places), stride, rows);
        }
        rows.runs = runs;
    }

    /// For a line that has `own`, at a place along its axis. None where it is not shown.
    #[inline(always)]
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

    /// For its tone, a short line is as good as a dab at its middle.
    #[inline(always)]
    fn dab_if_short<S: Simd>(
        &self,
        simd: S,
        [from, to]: [Vec3; 2],
        key: DepthKey,
        rows: &mut Rows<'_>,
    ) -> bool {
        const SHORT: f32 = 4.0;
        let (length, middle) = (from.xy().distance(to.xy()), from.midpoint(to));
        if length < SHORT {
            let numbers = f32x4::from_slice(simd, &[middle.x, middle.y, length * self.width * UNIT, 0.0]);
            let [x, y, ink, _] = numbers.to_int::<i32x4<S>>().to_array();
            let index = rows.band.index(ivec2(x, y).min(self.size.as_ivec2() - 1).max(IVec2::ZERO));
            rows.ink[index] = MOST_INK.min(rows.ink[index] + ink);
            rows.band.dab(index, key.at(middle.z));
        }
        length < SHORT
    }
}
