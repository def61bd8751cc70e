//! A batch of lines on a canvas: the rule of [`super::line::between`], for sixteen lines at a time.
//!
//! Each vertex is plotted once, however many lines end there. Then only the lines that have dots between
//! their ends are stepped along, and in a dense mesh those are few.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16, u32x16};

use super::dot_queue::{DotQueue, DotSink, Dots, HeldDots};
use super::layer::DotRows;
use crate::device::{Lines, VertexBuffer};
use crate::geometry::MAX_VERTICES;
use crate::raster::depth::DepthBuffer;
use crate::raster::depth_key::DepthKey;
use crate::simd::{CompactionBuffer, LANES, SimdLevel, dispatch};

/// A line this short has no dot between those of its ends, however they are rounded.
const NEARLY_A_DOT: f32 = 0.99;

/// The kernel's scratch memory.
pub(super) struct LineKernel {
    positions: [[f32; MAX_VERTICES]; 3],
    /// Each vertex's dot, with x in the low half and y in the high.
    dots: [i32; MAX_VERTICES],
    long_lines: CompactionBuffer<[u8; 2]>,
    queue: DotQueue,
}

impl LineKernel {
    pub(super) fn boxed() -> Box<Self> {
        Box::new(Self {
            positions: [[0.0; MAX_VERTICES]; 3],
            dots: [0; MAX_VERTICES],
            long_lines: CompactionBuffer::new(),
            queue: DotQueue::new(),
        })
    }

    pub(super) fn draw(
        &mut self,
        level: SimdLevel,
        cells: &mut DotRows<'_>,
        depth: Option<&DepthBuffer>,
        lines: Lines<'_>,
    ) {
        let key = DepthKey::packed(lines.stroke, lines.vertices.paints[0]);
        let sink = &mut DotSink { cells, depth, key, has_paints: lines.vertices.has_mixed_paints };
        dispatch!(level, simd => {
            let mut held = self.plot_vertices(simd, sink, lines.vertices);
            if lines.max_length.is_none_or(|length| length >= NEARLY_A_DOT) {
                let mut count = 0;
                for &edge in lines.ends {
                    self.long_lines.push_if(&mut count, edge, has_dots_between(&self.dots, edge));
                }
                for first in (0..count).step_by(LANES) {
                    held = self.plot_between(simd, sink, held, lines.vertices, first..count.min(first + LANES));
                }
            }
            self.queue.finish(sink, held);
        });
    }

    #[inline(always)]
    fn plot_vertices<S: Simd>(
        &mut self,
        simd: S,
        sink: &mut DotSink<'_, '_>,
        vertices: &VertexBuffer,
    ) -> HeldDots<S> {
        let (last, mut held) = (sink.cells.last_dot, HeldDots::none(simd));
        for first in (0..vertices.len).step_by(LANES) {
            let lanes = first..first + LANES;
            let points = vertices.load(simd, first);
            for (coordinates, kept) in points.iter().zip(&mut self.positions) {
                coordinates.store_slice(&mut kept[lanes.clone()]);
            }
            let (x, y) = (dot_of(points[0], last.x), dot_of(points[1], last.y));
            (x | y << 16).store_slice(&mut self.dots[lanes.clone()]);
            let paints = u32x16::from_slice(simd, &vertices.paints[lanes]);
            let used = mask32x16::from_bitmask(
                simd,
                (u16::MAX >> LANES.saturating_sub(vertices.len - first)).into(),
            );
            held = self.queue.light(sink, held, Dots { x, y, points, paints }, used);
        }
        held
    }

    /// Lights the dots between the ends of at most sixteen of the long lines.
    #[inline(always)]
    fn plot_between<S: Simd>(
        &mut self,
        simd: S,
        sink: &mut DotSink<'_, '_>,
        mut held: HeldDots<S>,
        vertices: &VertexBuffer,
        lines: Range<usize>,
    ) -> HeldDots<S> {
        // A lane that is not used holds zeros, which is a line of no length.
        let (mut ends, mut paints) = ([[[0.0; LANES]; 3]; 2], [0; LANES]);
        for (lane, edge) in (0..LANES).zip(&self.long_lines.first(lines.end)[lines.start..]) {
            for (coordinates, &vertex) in ends.iter_mut().zip(edge) {
                for (lanes, positions) in coordinates.iter_mut().zip(&self.positions) {
                    lanes[lane] = positions[usize::from(vertex)];
                }
            }
            paints[lane] = vertices.paint(edge[0]);
        }
        let paints = u32x16::from_slice(simd, &paints);
        let ([x0, y0, z0], [x1, y1, z1]) = (load(simd, &ends[0]), load(simd, &ends[1]));
        let last = sink.cells.last_dot;
        let (column0, row0) =
            (dot_of(x0, last.x).to_float::<f32x16<S>>(), dot_of(y0, last.y).to_float::<f32x16<S>>());
        let (column1, row1) =
            (dot_of(x1, last.x).to_float::<f32x16<S>>(), dot_of(y1, last.y).to_float::<f32x16<S>>());

        // From here on u is the axis along which a line is longer, and it increases.
        let is_steep = (row1 - row0).abs().simd_gt((column1 - column0).abs());
        let ([u0, v0], [u1, v1]) = (swapped(is_steep, x0, y0), swapped(is_steep, x1, y1));
        let ([dot_u0, dot_v0], [dot_u1, dot_v1]) =
            (swapped(is_steep, column0, row0), swapped(is_steep, column1, row1));
        let is_backwards = dot_u0.simd_gt(dot_u1);
        let ([u0, u1], [v0, v1]) = (swapped(is_backwards, u0, u1), swapped(is_backwards, v0, v1));
        let [z0, z1] = swapped(is_backwards, z0, z1);
        let ([start_u, end_u], [start_v, end_v]) =
            (swapped(is_backwards, dot_u0, dot_u1), swapped(is_backwards, dot_v0, dot_v1));

        let steps = end_u - start_u;
        let (slope, depth_slope) = ((v1 - v0) / (u1 - u0), (z1 - z0) / (u1 - u0));
        let rise = slope.max(-1.0).min(1.0);
        let (low, high) = (start_v.min(end_v), start_v.max(end_v));
        for step in 1..steps.reduce_max() as i32 {
            let step = step as f32;
            let (u, left) = (start_u + step, steps - step);
            let run = u + 0.5 - u0;
            let v = (v0 + rise * run)
                .max(low.max(start_v - step).max(end_v - left))
                .min(high.min(start_v + step).min(end_v + left));
            let [x, y] = swapped(is_steep, u, v);
            let [exact_x, exact_y] = swapped(is_steep, u + 0.5, v0 + slope * run);
            let dots = Dots {
                x: x.to_int(),
                y: y.to_int(),
                points: [exact_x, exact_y, z0 + depth_slope * run],
                paints,
            };
            held = self.queue.light(sink, held, dots, left.simd_gt(0.0));
        }
        held
    }
}

/// Compares both halves of two packed dots at once. Neighbours differ by -1, 0 or 1 in each half.
#[inline(always)]
fn has_dots_between(dots: &[i32; MAX_VERTICES], [from, to]: [u8; 2]) -> bool {
    let offset = dots[usize::from(to)].wrapping_sub(dots[usize::from(from)]).wrapping_add(0x1_0001) as u32;
    (offset & 0xffff).max(offset >> 16) > 2
}

#[inline(always)]
fn dot_of<S: Simd>(coordinates: f32x16<S>, last: i32) -> i32x16<S> {
    coordinates.max(0.0).min(last as f32).to_int()
}

#[inline(always)]
fn load<S: Simd>(simd: S, [x, y, z]: &[[f32; LANES]; 3]) -> [f32x16<S>; 3] {
    [f32x16::from_slice(simd, x), f32x16::from_slice(simd, y), f32x16::from_slice(simd, z)]
}

#[inline(always)]
fn swapped<S: Simd>(swap: mask32x16<S>, a: f32x16<S>, b: f32x16<S>) -> [f32x16<S>; 2] {
    [swap.select(b, a), swap.select(a, b)]
}
