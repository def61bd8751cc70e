//! Smooth lines onto a band of pixels, with the parts that faces hide left out or dashed.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use glam::{UVec2, ivec2};

use super::blitter::LayerBlitter;
use super::dense::{are_polylines, join_straight_runs, run_together};
use super::runs::VisibleRun;
use super::smooth_line::{PixelRect, SmoothLines};
use super::splat::Splats;
use super::tone::FULL_PIXEL;
use crate::device::{Lines, RenderPlan, Stroke, Tone};
use crate::geometry::MAX_VERTICES;
use crate::raster::depth::{DepthBuffer, LaneVisibility};
use crate::raster::depth_key::DepthKey;
use crate::simd::{LANES, PIXEL_LANES, dispatch, set_lanes};
use crate::style::HiddenLines;

/// In a large scene, a line of fewer pixels than this is hidden or shown as a whole, as its midpoint is.
const SHORT_LINE: f32 = 3.0;
/// In a large scene, a line of fewer pixels than this is hidden or shown as a whole if a point near each end agrees.
const MEDIUM_LINE: f32 = 10.0;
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

/// How the lines of one batch are drawn.
#[derive(Clone, Copy)]
pub(super) struct Brush {
    /// The width, in widths of a normal line.
    pub(super) weight: f32,
    pub(super) can_be_hidden: bool,
    /// How short lines are drawn if only their tone can be seen.
    pub(super) splats: Option<Splats>,
}

impl LinePainter<'_> {
    pub(super) fn draw(&mut self, lines: Lines<'_>) {
        let weight = match lines.stroke {
            Stroke::Overlay => OVERLAY_WEIGHT,
            Stroke::Section => self.contour_weight,
            _ => lines.width.factor(),
        };
        let can_be_hidden = self.plan.style.hides_lines() && lines.stroke != Stroke::Overlay;
        let splats = (self.plan.tone == Tone::Underlay).then_some(Splats::Nearest);
        let brush = Brush { weight, can_be_hidden, splats };
        let (true, Some(max_length)) = (self.plan.approximates, lines.max_length) else {
            return self.draw_with(brush, lines);
        };
        let can_splat = self.plan.tone == Tone::WhereDense && self.size.min_element() > 1;
        if can_splat && run_together(lines, self.width, self.plan.overdraw) {
            self.draw_with(Brush { splats: Some(Splats::Bilinear), ..brush }, lines);
        } else if are_polylines(lines) {
            let mut joined = std::mem::take(&mut self.joined);
            join_straight_runs(lines, max_length, &mut joined);
            self.draw_with(brush, Lines { ends: &joined, ..lines });
            self.joined = joined;
        } else {
            self.draw_with(brush, lines);
        }
    }

    pub(super) fn draw_with(&mut self, brush: Brush, Lines { vertices, ends, stroke, .. }: Lines<'_>) {
        let rows = &self.blitter.layer.rows;
        let band = PixelRect { low: ivec2(0, rows.start), high: ivec2(self.size.x as i32, rows.end) };
        let [mut x, mut y, mut z] = [[0.0; MAX_VERTICES]; 3];
        dispatch!(self.plan.simd, simd => {
            let ([low, high], reach) = (vertices.bounds(simd), 0.5 * self.width * brush.weight + 1.5);
            self.blitter.layer.damage.add(low - reach, high + reach);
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
                let keys = froms.map(|from| DepthKey::packed(stroke, vertices.paint(from)));
                let mut lanes = used & lines.touching();
                if let Some(splats) = brush.splats {
                    lanes &= !self.splat(splats, &lines, &keys, lanes);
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
        lanes: u64,
    ) {
        let stride = self.blitter.layer.stride as i32;
        let WholeLines { lanes: whole, visibility } = self.test_whole_lines(brush, lines, lanes);
        let inks = lines.body_shares() * if brush.weight == 1.0 { FULL_PIXEL / 255.0 } else { 0.0 };
        for lane in set_lanes(whole & !visibility.hidden).map(|lane| lane % PIXEL_LANES) {
            let line = lines.get(lane);
            self.blitter.key =
                if visibility.clear >> lane & 1 == 1 { keys[lane] } else { self.over_faces(keys[lane]) };
            self.blitter.ink_per_level = inks[lane];
            line.cover::<S, false>(simd, line.rect, stride, &mut self.blitter);
        }
        for lane in set_lanes(lanes & !whole).map(|lane| lane % PIXEL_LANES) {
            let line = lines.get(lane);
            self.find_runs(simd, &line, keys[lane]);
            // Each run is drawn as the whole line, limited to that run's rectangle.
            for VisibleRun { key, pixels } in self.runs.drain(..) {
                self.blitter.key = key;
                line.cover::<S, true>(simd, line.part(pixels), stride, &mut self.blitter);
            }
        }
    }

    #[inline(always)]
    fn test_whole_lines<S: Simd>(&self, brush: Brush, lines: &SmoothLines<S>, lanes: u64) -> WholeLines {
        if !brush.can_be_hidden {
            return WholeLines { lanes, visibility: LaneVisibility { clear: lanes, hidden: 0 } };
        }
        if !self.plan.approximates {
            return WholeLines::default();
        }
        let mut whole = lanes & lines.length.simd_lt(SHORT_LINE).to_bitmask();
        let mut visibility = self.depth.test_roughly(lines.midpoints(), whole);
        let medium = lanes & !whole & lines.length.simd_lt(MEDIUM_LINE).to_bitmask();
        if medium != 0 {
            let simd = lines.length.token();
            let first = self.depth.test_roughly(lines.points_along(f32x8::splat(simd, 0.2)), medium);
            let second = self.depth.test_roughly(lines.points_along(f32x8::splat(simd, 0.8)), medium);
            whole |= medium & !(first.hidden ^ second.hidden);
            visibility.hidden |= first.hidden & second.hidden;
            visibility.clear |= first.clear & second.clear;
        }
        if self.plan.hidden_lines == HiddenLines::Dashed {
            whole &= !visibility.hidden;
        }
        WholeLines { lanes: whole, visibility }
    }
}

/// Which of eight lines are wholly hidden or wholly shown. The others have to be cut into runs.
#[derive(Default)]
struct WholeLines {
    lanes: u64,
    visibility: LaneVisibility,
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
