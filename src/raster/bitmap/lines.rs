//! Smooth lines onto a band of pixels, with the parts that faces hide left out or dashed.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};
use glam::{UVec2, ivec2};

use super::blitter::LayerBlitter;
use super::dense::{MAX_SPLATTED, are_polylines, is_tangle, join_straight_runs};
use super::smooth_line::{PixelRect, SmoothLine, SmoothLines};
use super::tone::{FULL_PIXEL, MAX_INK};
use crate::color::{Paint, Role};
use crate::device::{Lines, RenderPlan, Shading, Stroke, Tone};
use crate::geometry::MAX_VERTICES;
use crate::raster::depth::{DepthBuffer, LaneVisibility, Visibility};
use crate::raster::depth_key::DepthKey;
use crate::simd::{LANES, PIXEL_LANES, dispatch, set_lanes};
use crate::style::HiddenLines;

/// The length of half a dash, and of a gap, in widths of a line.
const DASH: f32 = 3.5;
/// In a large scene, a line of fewer pixels than this is hidden or shown as a whole.
const SHORT_LINE: f32 = 3.0;
/// In a dense mesh, so is a line of fewer pixels than this, if two points of it agree.
const SHORT_DENSE_LINE: f32 = 10.0;
/// An overlay's width, in widths of a line.
const OVERLAY_WEIGHT: f32 = 1.2;

pub(super) struct LinePainter<'a> {
    pub(super) plan: &'a RenderPlan,
    pub(super) depth: &'a DepthBuffer,
    /// The size of the whole picture.
    pub(super) size: UVec2,
    /// The width of a normal line, in pixels.
    pub(super) width: f32,
    pub(super) contour_weight: f32,
    pub(super) blitter: LayerBlitter<'a>,
    /// Scratch space for the runs of one line.
    pub(super) runs: Vec<VisibleRun>,
    /// Scratch space for the lines of one batch.
    pub(super) joined: Vec<[u8; 2]>,
}

/// A part of a line that is drawn in one way, as a range of pixels along the line's longer axis.
pub(super) struct VisibleRun {
    key: DepthKey,
    pixels: Range<i32>,
}

/// How the lines of one batch are drawn.
#[derive(Clone, Copy)]
pub(super) struct Brush {
    pub(super) stroke: Stroke,
    /// The width, in widths of a normal line.
    pub(super) weight: f32,
    pub(super) can_be_hidden: bool,
    pub(super) detail: Detail,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detail {
    Exact,
    /// The lines are one cluster of a large mesh.
    Dense,
    /// The lines run together, and only their tone can be seen.
    Tangle,
}

impl LinePainter<'_> {
    pub(super) fn draw(&mut self, lines: Lines<'_>) {
        let weight = match lines.stroke {
            Stroke::Overlay => OVERLAY_WEIGHT,
            Stroke::Section => self.contour_weight,
            _ => 1.0,
        };
        let can_be_hidden = self.plan.style.hides_lines() && lines.stroke != Stroke::Overlay;
        let mut brush = Brush { stroke: lines.stroke, weight, can_be_hidden, detail: Detail::Exact };
        if !(self.plan.approximates && lines.max_length.is_finite()) {
            return self.draw_with(brush, lines);
        }
        let can_splat = self.plan.tone == Tone::WhereDense && self.size.min_element() > 1;
        brush.detail = if can_splat && is_tangle(lines, self.width, self.plan.overdraw) {
            Detail::Tangle
        } else {
            Detail::Dense
        };
        if !are_polylines(lines) || brush.detail == Detail::Tangle {
            return self.draw_with(brush, lines);
        }
        let mut joined = std::mem::take(&mut self.joined);
        join_straight_runs(lines, &mut joined);
        self.draw_with(Brush { detail: Detail::Exact, ..brush }, Lines { ends: &joined, ..lines });
        self.joined = joined;
    }

    pub(super) fn draw_with(&mut self, brush: Brush, Lines { vertices, ends, .. }: Lines<'_>) {
        let rows = &self.blitter.layer.rows;
        let band = PixelRect { low: ivec2(0, rows.start), high: ivec2(self.size.x as i32, rows.end) };
        let [mut x, mut y, mut z] = [[0.0; MAX_VERTICES]; 3];
        dispatch!(self.plan.simd, simd => {
            for first in (0..vertices.len).step_by(LANES) {
                for (values, kept) in vertices.load(simd, first).into_iter().zip([&mut x, &mut y, &mut z]) {
                    values.store_slice(&mut kept[first..first + LANES]);
                }
            }
            // Neighbours in the list overlap, and each would wait for the other's writes. So the lanes take
            // lines from eight parts of the list.
            let part = ends.len().div_ceil(PIXEL_LANES);
            for first in 0..part {
                let (mut froms, mut tos, mut used) = ([0; PIXEL_LANES], [0; PIXEL_LANES], 0);
                for lane in 0..PIXEL_LANES {
                    let index = lane * part + first;
                    [froms[lane], tos[lane]] = ends[index.min(ends.len() - 1)];
                    used |= u64::from(index < ends.len()) << lane;
                }
                let points = [gather(simd, [&x, &y, &z], froms), gather(simd, [&x, &y, &z], tos)];
                let lines = SmoothLines::new(points, self.width * brush.weight, band);
                let keys = froms.map(|from| DepthKey::packed(brush.stroke, vertices.paint(from)));
                let mut lanes = used & lines.touching();
                if brush.detail == Detail::Tangle {
                    let short = lanes & lines.length.simd_le(MAX_SPLATTED).to_bitmask();
                    self.blitter.splat(&lines, &keys, short, self.width, self.size.as_ivec2() - 1);
                    lanes &= !short;
                }
                if lanes != 0 {
                    self.draw_eight(simd, brush, &lines, &keys, lanes);
                }
            }
        });
    }

    #[inline(always)]
    fn draw_eight<S: Simd>(
        &mut self,
        simd: S,
        brush: Brush,
        lines: &SmoothLines<S>,
        keys: &[DepthKey; PIXEL_LANES],
        mut lanes: u64,
    ) {
        let stride = self.blitter.layer.stride as i32;
        if self.plan.tone == Tone::Underlay {
            lanes &= !self.dab_short_lines(lines, keys, lanes);
        }
        let (mut visibility, mut in_parts) = (LaneVisibility { clear: lanes, hidden: 0 }, 0);
        if brush.can_be_hidden && !self.plan.approximates {
            in_parts = lanes;
        } else if brush.can_be_hidden {
            let mut short = lanes & lines.length.simd_lt(SHORT_LINE).to_bitmask();
            visibility = self.depth.test_roughly(lines.midpoints(), short);
            let medium = lanes & !short & lines.length.simd_lt(SHORT_DENSE_LINE).to_bitmask();
            if brush.detail == Detail::Dense && medium != 0 {
                let first = self.depth.test_roughly(lines.points_along(f32x8::splat(simd, 0.2)), medium);
                let second = self.depth.test_roughly(lines.points_along(f32x8::splat(simd, 0.8)), medium);
                short |= medium & !(first.hidden ^ second.hidden);
                visibility.hidden |= first.hidden & second.hidden;
                visibility.clear |= first.clear & second.clear;
            }
            let dashed = if self.plan.hidden_lines == HiddenLines::Dashed { visibility.hidden } else { 0 };
            in_parts = (lanes & !short) | dashed;
        }
        let inks = lines.body_shares() * if brush.weight == 1.0 { FULL_PIXEL / 255.0 } else { 0.0 };
        for lane in set_lanes(lanes & !in_parts & !visibility.hidden).map(|lane| lane % PIXEL_LANES) {
            let line = lines.get(lane);
            self.blitter.key =
                if visibility.clear >> lane & 1 == 1 { keys[lane] } else { self.over_faces(keys[lane]) };
            self.blitter.ink_per_level = inks[lane];
            line.cover::<S, false>(simd, line.rect, stride, &mut self.blitter);
        }
        for lane in set_lanes(in_parts).map(|lane| lane % PIXEL_LANES) {
            let line = lines.get(lane);
            self.find_runs(simd, &line, keys[lane]);
            // Each run is the same line, drawn through a smaller rectangle.
            for VisibleRun { key, pixels } in self.runs.drain(..) {
                self.blitter.key = key;
                line.cover::<S, true>(simd, line.part(pixels), stride, &mut self.blitter);
            }
        }
    }

    /// Lists the parts of a line that are drawn.
    #[inline(always)]
    fn find_runs<S: Simd>(&mut self, simd: S, line: &SmoothLine, key: DepthKey) {
        let (span, whole) = (line.span(), line.whole_span());
        let (over_faces, is_dashed) = (self.over_faces(key), self.plan.hidden_lines == HiddenLines::Dashed);
        // The groups are counted from the line's own start, so that every band tests the same points together.
        let start = span.start - (span.start - whole.start).rem_euclid(PIXEL_LANES as i32);
        for first in (start..span.end).step_by(PIXEL_LANES) {
            let count = (whole.end - first).clamp(0, PIXEL_LANES as i32);
            let lanes = (1 << count) - 1;
            let visibility =
                self.depth.test_along_line(line.points_at(simd, first), lanes, self.plan.approximates);
            if visibility.hidden == 0 && (visibility.clear == 0 || key == over_faces) {
                self.extend_run(over_faces, first..first + count);
                continue;
            }
            for lane in set_lanes(if is_dashed { lanes } else { lanes & !visibility.hidden }) {
                let pixel = first + lane as i32;
                // Dashes go by the place in the picture, so that they keep in step along a path of short lines.
                let key = match visibility.of(lane) {
                    Visibility::Clear => key,
                    Visibility::OverFaces => over_faces,
                    Visibility::Hidden if (pixel as f32 / (DASH * self.width)) as u32 % 3 == 2 => continue,
                    Visibility::Hidden => DepthKey::packed(Stroke::Hidden, over_faces.packed_paint()),
                };
                self.extend_run(key, pixel..pixel + 1);
            }
        }
    }

    #[inline(always)]
    fn extend_run(&mut self, key: DepthKey, pixels: Range<i32>) {
        match self.runs.last_mut() {
            Some(run) if run.key == key && run.pixels.end == pixels.start => run.pixels.end = pixels.end,
            _ => self.runs.push(VisibleRun { key, pixels }),
        }
    }

    /// Over shaded faces an outline is drawn in ink.
    #[inline(always)]
    fn over_faces(&self, key: DepthKey) -> DepthKey {
        let is_inked = self.plan.shading != Shading::None && key.is_outline();
        if is_inked { key.with_packed_paint(Paint::from(Role::Ink).pack()) } else { key }
    }

    /// For its tone, a short line is as good as a dab at its middle. Returns the lanes that were short.
    #[inline(always)]
    fn dab_short_lines<S: Simd>(
        &mut self,
        lines: &SmoothLines<S>,
        keys: &[DepthKey; PIXEL_LANES],
        lanes: u64,
    ) -> u64 {
        const MAX_DAB: f32 = 4.0;
        let (short, [x, y, z]) = (lanes & lines.length.simd_lt(MAX_DAB).to_bitmask(), lines.midpoints());
        let last = self.size.as_ivec2() - 1;
        let (x, y) = (x.to_int::<i32x8<S>>().max(0).min(last.x), y.to_int::<i32x8<S>>().max(0).min(last.y));
        let inks: i32x8<S> = (lines.length * self.width * FULL_PIXEL).to_int();
        let LayerBlitter { layer, ink: sums, .. } = &mut self.blitter;
        let in_band = (y.simd_ge(layer.rows.start) & y.simd_lt(layer.rows.end)).to_bitmask();
        for lane in set_lanes(short & in_band).map(|lane| lane % PIXEL_LANES) {
            let index = layer.index(ivec2(x[lane], y[lane]));
            sums[index] = MAX_INK.min(sums[index] + inks[lane]);
            layer.dab::<1>(index, keys[lane].at(z[lane]));
        }
        short
    }
}

/// The x, y and z of eight vertices.
#[inline(always)]
fn gather<S: Simd>(
    simd: S,
    coordinates: [&[f32; MAX_VERTICES]; 3],
    indices: [u8; PIXEL_LANES],
) -> [f32x8<S>; 3] {
    let mut lanes = [[0.0; PIXEL_LANES]; 3];
    for (lanes, values) in lanes.iter_mut().zip(coordinates) {
        for (lane, index) in lanes.iter_mut().zip(indices) {
            *lane = values[usize::from(index)];
        }
    }
    [
        f32x8::from_slice(simd, &lanes[0]),
        f32x8::from_slice(simd, &lanes[1]),
        f32x8::from_slice(simd, &lanes[2]),
    ]
}
