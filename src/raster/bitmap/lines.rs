//! Smooth lines onto a band of pixels, with the parts that faces hide left out or dashed.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, i32x4, i32x8};
use glam::{IVec2, UVec2, Vec3, Vec3Swizzles, ivec2};

use super::layer::{LayerPixels, LayerRows};
use super::smooth_line::{Blitter, Fragments, PixelRect, SmoothLine};
use super::tone::{FULL_PIXEL, MAX_INK};
use crate::color::{Paint, Role};
use crate::device::{Lines, Pen, RenderPlan, Shading, Stroke, Tone};
use crate::raster::depth::{DepthBuffer, Visibility};
use crate::raster::depth_key::DepthKey;
use crate::simd::{PIXEL_LANES, dispatch};
use crate::style::HiddenLines;

/// The length of half a dash, and of a gap, in widths of a line.
const DASH: f32 = 3.5;
/// An overlay's width, in widths of a line.
pub(super) const OVERLAY_WEIGHT: f32 = 1.2;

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
}

/// Puts the fragments of a line on a layer, and adds up their ink if the plan has tone.
pub(super) struct LayerBlitter<'a> {
    pub(super) layer: LayerRows<'a>,
    pub(super) ink: &'a mut [i32],
    pub(super) key: DepthKey,
    /// The ink that each level of coverage adds.
    pub(super) ink_per_level: f32,
}

/// A part of a line that is drawn in one way, as a range of pixels along the line's longer axis.
pub(super) struct VisibleRun {
    key: DepthKey,
    pixels: Range<i32>,
}

impl<S: Simd> Blitter<S> for LayerBlitter<'_> {
    #[inline(always)]
    fn blit(&mut self, first: IVec2, Fragments { coverage, depth }: Fragments<S>) {
        let (simd, first) = (coverage.token(), self.layer.index(first));
        let (ranks, pens) = (self.key.ranks_at(depth), i32x8::splat(simd, self.key.halves()[1]));
        self.layer.stroke(first, LayerPixels { coverage: coverage.to_int(), ranks, pens });
        if let Some(sums) = self.ink.get_mut(first..first + PIXEL_LANES) {
            let added: i32x8<S> = (coverage * self.ink_per_level).to_int();
            (i32x8::from_slice(simd, sums) + added).min(MAX_INK).store_slice(sums);
        }
    }
}

/// How the lines of one batch are drawn.
#[derive(Clone, Copy)]
pub(super) struct Brush {
    pub(super) stroke: Stroke,
    /// The width, in widths of a normal line.
    pub(super) weight: f32,
    pub(super) can_be_hidden: bool,
}

impl LinePainter<'_> {
    pub(super) fn draw(&mut self, lines: Lines<'_>) {
        let weight = match lines.stroke {
            Stroke::Overlay => OVERLAY_WEIGHT,
            Stroke::Section => self.contour_weight,
            _ => 1.0,
        };
        let can_be_hidden = self.plan.style.hides_lines() && lines.stroke != Stroke::Overlay;
        self.draw_with(Brush { stroke: lines.stroke, weight, can_be_hidden }, lines);
    }

    pub(super) fn draw_with(&mut self, brush: Brush, Lines { vertices, ends, .. }: Lines<'_>) {
        dispatch!(self.plan.simd, simd => for &[from, to] in ends {
            let ends = [vertices.position(from).as_vec3(), vertices.position(to).as_vec3()];
            self.line(simd, brush, ends, DepthKey::packed(brush.stroke, vertices.paint(from)));
        });
    }

    #[inline(always)]
    fn line<S: Simd>(&mut self, simd: S, brush: Brush, ends: [Vec3; 2], key: DepthKey) {
        if self.plan.tone == Tone::Underlay && self.dab_if_short(simd, ends, key) {
            return;
        }
        let line = SmoothLine::new(ends, self.width * brush.weight);
        let (rows, stride) = (&self.blitter.layer.rows, self.blitter.layer.stride as i32);
        let rect = line
            .bounds(simd, PixelRect { low: ivec2(0, rows.start), high: ivec2(self.size.x as i32, rows.end) });
        if rect.high.y <= rect.low.y {
            return;
        }
        if !brush.can_be_hidden {
            self.blitter.key = key;
            self.blitter.ink_per_level =
                if brush.weight == 1.0 { line.body_share() * (FULL_PIXEL / 255.0) } else { 0.0 };
            return line.cover::<S, false>(simd, rect, stride, &mut self.blitter);
        }
        // Each run is the same line, drawn through a smaller rectangle.
        for (pixel, point) in line.walk(rect) {
            let key = self.key_at(key, pixel, point);
            match (self.runs.last_mut(), key) {
                (Some(run), Some(key)) if run.key == key && run.pixels.end == pixel => run.pixels.end += 1,
                (_, Some(key)) => self.runs.push(VisibleRun { key, pixels: pixel..pixel + 1 }),
                (_, None) => {}
            }
        }
        for VisibleRun { key, pixels } in self.runs.drain(..) {
            self.blitter.key = key;
            line.cover::<S, true>(simd, rect.cut_to(line.axis(), pixels), stride, &mut self.blitter);
        }
    }

    /// The key to draw with at `point`, which is at `pixel` along the line's axis, or `None` to draw nothing there.
    #[inline(always)]
    fn key_at(&self, own: DepthKey, pixel: i32, point: Vec3) -> Option<DepthKey> {
        let is_inked = self.plan.shading != Shading::None && own.is_outline();
        let over_faces = if is_inked { own.with_packed_paint(Paint::from(Role::Ink).pack()) } else { own };
        // Dashes go by the place in the picture, so that they keep in step along a path of short lines.
        let is_on_dash = || {
            self.plan.hidden_lines == HiddenLines::Dashed
                && (pixel as f32 / (DASH * self.width)) as u32 % 3 < 2
        };
        match self.depth.visibility(point) {
            Visibility::Clear => Some(own),
            Visibility::OverFaces => Some(over_faces),
            Visibility::Hidden => {
                is_on_dash().then(|| DepthKey::of(Pen::new(over_faces.paint(), Stroke::Hidden)))
            }
        }
    }

    /// For its tone, a short line is as good as a dab at its middle. Returns whether the line was short.
    #[inline(always)]
    fn dab_if_short<S: Simd>(&mut self, simd: S, [from, to]: [Vec3; 2], key: DepthKey) -> bool {
        const SHORT: f32 = 4.0;
        let (length, middle) = (from.xy().distance(to.xy()), from.midpoint(to));
        let numbers = f32x4::from_slice(simd, &[middle.x, middle.y, length * self.width * FULL_PIXEL, 0.0]);
        let [x, y, ink, _] = numbers.to_int::<i32x4<S>>().to_array();
        let pixel = ivec2(x, y).min(self.size.as_ivec2() - 1).max(IVec2::ZERO);
        let LayerBlitter { layer, ink: sums, .. } = &mut self.blitter;
        if length < SHORT && layer.rows.contains(&pixel.y) {
            let index = layer.index(pixel);
            sums[index] = MAX_INK.min(sums[index] + ink);
            layer.dab(index, key.at(middle.z));
        }
        length < SHORT
    }
}
