//! Lines by the hundred: the rule of [`super::raster::between`], for sixteen lines at a time.
//!
//! Vector code works out which dots to light and packs them into a queue, and a short scalar loop
//! lights them. Every function here is inlined into a caller that was compiled for one width of
//! vector. None uses a fused or an approximate operation, so all widths give the same picture.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16};
use glam::Vec3;

use super::layer::Layer;
use super::marks::Marks;
use super::target::Target;
use crate::geometry::MAX_VERTICES;

pub(crate) const LANES: usize = 16;
const QUEUED: usize = 512;

/// The vertices of a cluster on the canvas, and the dots that are waiting to be lit.
pub(crate) struct Batch {
    positions: [[f32; MAX_VERTICES]; 3],
    /// x in the low half and y in the high.
    dots: [i32; MAX_VERTICES],
    /// As [`Marks`] has them.
    marked: [i32; QUEUED + LANES],
    /// Counted row by row, as the depth buffer has them.
    indices: [i32; QUEUED + LANES],
    nearness: [f32; QUEUED + LANES],
    queued: usize,
    held_dots: [i32; LANES],
    held_nearness: [f32; LANES],
}

/// Sixteen places on the canvas.
type Places<S> = [f32x16<S>; 3];

#[inline(always)]
fn on_canvas<S: Simd>(coordinate: f32x16<S>, last: i32) -> f32x16<S> {
    coordinate.max(0.0).min(last as f32).to_int::<i32x16<S>>().to_float()
}

impl Batch {
    pub(crate) fn new() -> Self {
        let queue = [0; QUEUED + LANES];
        Self {
            positions: [[0.0; MAX_VERTICES]; 3],
            dots: [0; MAX_VERTICES],
            marked: queue,
            indices: queue,
            nearness: [0.0; QUEUED + LANES],
            queued: 0,
            held_dots: [0; LANES],
            held_nearness: [0.0; LANES],
        }
    }

    /// Sets the vertices from `first` on, and lights those that have a bit in `lit`.
    #[inline(always)]
    pub(crate) fn set_vertices<S: Simd>(
        &mut self,
        target: &mut Target<'_>,
        first: usize,
        [x, y, z]: Places<S>,
        lit: u16,
    ) {
        x.store_slice(&mut self.positions[0][first..first + LANES]);
        y.store_slice(&mut self.positions[1][first..first + LANES]);
        z.store_slice(&mut self.positions[2][first..first + LANES]);
        let (column, row): (i32x16<S>, i32x16<S>) =
            (on_canvas(x, target.last.x).to_int(), on_canvas(y, target.last.y).to_int());
        (column | row << 16).store_slice(&mut self.dots[first..first + LANES]);
        let held = self.light(
            target,
            self.held(x.token()),
            column,
            row,
            z,
            mask32x16::from_bitmask(x.token(), lit.into()),
        );
        self.hold(held);
    }

    /// Whether there are dots between those of two vertices.
    #[inline(always)]
    pub(crate) fn are_apart(&self, [from, to]: [u8; 2]) -> bool {
        let offset = self.dots[usize::from(to)]
            .wrapping_sub(self.dots[usize::from(from)])
            .wrapping_add(0x1_0001) as u32;
        (offset & 0xffff).max(offset >> 16) > 2
    }

    /// Lights the dots between the ends of each edge, and with `ENDS` those ends too.
    #[inline(always)]
    pub(crate) fn draw_edges<S: Simd, const ENDS: bool>(
        &mut self,
        simd: S,
        target: &mut Target<'_>,
        edges: &[[u8; 2]],
    ) {
        for edges in edges.chunks(LANES) {
            let mut ends = [[[0.0; LANES]; 3]; 2];
            for (lane, edge) in edges.iter().enumerate() {
                for end in 0..2 {
                    (0..3).for_each(|axis| {
                        ends[end][axis][lane] = self.positions[axis][usize::from(edge[end])]
                    });
                }
            }
            self.draw::<S, ENDS>(simd, target, &ends, edges.len());
        }
    }

    #[inline(always)]
    pub(crate) fn draw_lines<S: Simd>(&mut self, simd: S, target: &mut Target<'_>, lines: &[[Vec3; 2]]) {
        for lines in lines.chunks(LANES) {
            let mut ends = [[[0.0; LANES]; 3]; 2];
            for (lane, line) in lines.iter().enumerate() {
                for end in 0..2 {
                    (0..3).for_each(|axis| ends[end][axis][lane] = line[end][axis]);
                }
            }
            self.draw::<S, true>(simd, target, &ends, lines.len());
        }
    }

    /// Lanes from `count` on hold zeros, which is a line of no length.
    #[inline(always)]
    fn draw<S: Simd, const ENDS: bool>(
        &mut self,
        simd: S,
        target: &mut Target<'_>,
        ends: &[[[f32; LANES]; 3]; 2],
        count: usize,
    ) {
        let [[x0, y0, z0], [x1, y1, z1]] = ends;
        let (x0, y0, z0) =
            (f32x16::from_slice(simd, x0), f32x16::from_slice(simd, y0), f32x16::from_slice(simd, z0));
        let (x1, y1, z1) =
            (f32x16::from_slice(simd, x1), f32x16::from_slice(simd, y1), f32x16::from_slice(simd, z1));
        let (column0, row0) = (on_canvas(x0, target.last.x), on_canvas(y0, target.last.y));
        let (column1, row1) = (on_canvas(x1, target.last.x), on_canvas(y1, target.last.y));
        let mut held = self.held(simd);
        if ENDS {
            let used = mask32x16::from_bitmask(simd, (1 << count) - 1);
            held = self.light(target, held, column0.to_int(), row0.to_int(), z0, used);
            held = self.light(target, held, column1.to_int(), row1.to_int(), z1, used);
        }

        // From here on u is the axis along which a line is longer, and it increases.
        let is_steep = (row1 - row0).abs().simd_gt((column1 - column0).abs());
        let ([u0, v0], [u1, v1]) = (swapped(is_steep, x0, y0), swapped(is_steep, x1, y1));
        let ([dot_u0, dot_v0], [dot_u1, dot_v1]) =
            (swapped(is_steep, column0, row0), swapped(is_steep, column1, row1));
        let is_backwards = dot_u0.simd_gt(dot_u1);
        let ([u0, u1], [v0, v1], [z0, z1]) =
            (swapped(is_backwards, u0, u1), swapped(is_backwards, v0, v1), swapped(is_backwards, z0, z1));
        let ([start_u, end_u], [start_v, end_v]) =
            (swapped(is_backwards, dot_u0, dot_u1), swapped(is_backwards, dot_v0, dot_v1));

        let steps = end_u - start_u;
        let (rise, approach) = (((v1 - v0) / (u1 - u0)).max(-1.0).min(1.0), (z1 - z0) / (u1 - u0));
        let (low, high) = (start_v.min(end_v), start_v.max(end_v));

        for step in 1..steps.reduce_max() as i32 {
            let step = step as f32;
            let (u, left) = (start_u + step, steps - step);
            let run = u + 0.5 - u0;
            let v = (v0 + rise * run)
                .max(low.max(start_v - step).max(end_v - left))
                .min(high.min(start_v + step).min(end_v + left));
            let [x, y] = swapped(is_steep, u, v);
            let (x, y, nearness, goes_on) = (x.to_int(), y.to_int(), z0 + approach * run, left.simd_gt(0.0));
            held = self.light(target, held, x, y, nearness, goes_on);
        }
        self.hold(held);
    }

    /// A lane's dots tend to fall in the cell of its last one. They are `held`, and go into the queue as
    /// one when it moves on. Dots that have to be tested against the depth buffer go in singly.
    #[inline(always)]
    fn light<S: Simd>(
        &mut self,
        target: &mut Target<'_>,
        held: Marks<S>,
        x: i32x16<S>,
        y: i32x16<S>,
        nearness: f32x16<S>,
        lit: mask32x16<S>,
    ) -> Marks<S> {
        let next = Marks::at(target, x, y, nearness);
        if target.depth.is_some() {
            (y * (target.last.x + 1) + x)
                .compress(lit)
                .store_slice(&mut self.indices[self.queued..self.queued + LANES]);
            self.enqueue(target, next, lit);
            return held;
        }
        let moves_on = lit & (next.dots ^ held.dots).simd_gt(0xff);
        self.enqueue(target, held, moves_on & held.dots.simd_gt(0));
        let joined = Marks { dots: held.dots | next.dots, nearness: held.nearness.max(next.nearness) };
        Marks::select(moves_on, next, Marks::select(lit, joined, held))
    }

    #[inline(always)]
    fn held<S: Simd>(&self, simd: S) -> Marks<S> {
        Marks {
            dots: i32x16::from_slice(simd, &self.held_dots),
            nearness: f32x16::from_slice(simd, &self.held_nearness),
        }
    }

    #[inline(always)]
    fn hold<S: Simd>(&mut self, marks: Marks<S>) {
        marks.dots.store_slice(&mut self.held_dots);
        marks.nearness.store_slice(&mut self.held_nearness);
    }

    /// Lights all that is held or waiting, and leaves the batch ready for another target.
    #[inline(always)]
    pub(crate) fn finish<S: Simd>(&mut self, simd: S, target: &mut Target<'_>) {
        let held = self.held(simd);
        self.enqueue(target, held, held.dots.simd_gt(0));
        self.hold(Marks::none(simd));
        self.flush(target);
    }

    #[inline(always)]
    fn enqueue<S: Simd>(&mut self, target: &mut Target<'_>, marks: Marks<S>, lit: mask32x16<S>) {
        let room = self.queued..self.queued + LANES;
        marks.dots.compress(lit).store_slice(&mut self.marked[room.clone()]);
        marks.nearness.compress(lit).store_slice(&mut self.nearness[room]);
        self.queued += lit.to_bitmask().count_ones() as usize;
        if self.queued >= QUEUED {
            self.flush(target);
        }
    }

    /// Lights the dots that are waiting.
    #[inline(never)]
    fn flush(&mut self, target: &mut Target<'_>) {
        let mut count = std::mem::take(&mut self.queued).min(QUEUED + LANES);
        if let Some(depth) = target.depth {
            for queued in 0..std::mem::take(&mut count) {
                (self.marked[count], self.nearness[count]) = (self.marked[queued], self.nearness[queued]);
                count += usize::from(!depth.hides_at(self.indices[queued] as usize, self.nearness[queued]));
            }
        }
        let Layer { dots, keys, .. } = &mut *target.layer;
        let (dots, key) = (&mut dots[..], target.key);
        let keys = &mut keys[..dots.len()];
        let mut plot = |queued: usize| {
            let (marked, nearness) = (self.marked[queued], self.nearness[queued]);
            let cell = marked as u32 as usize >> 8;
            dots[cell] |= marked as u8;
            keys[cell] = keys[cell].max(key.at_least_zero(nearness));
        };
        // Neighbours in the queue often share a cell, and each would wait for the other's write.
        let quarter = count / 4;
        for queued in 0..quarter {
            (0..4).for_each(|part| plot(part * quarter + queued));
        }
        (4 * quarter..count).for_each(plot);
    }
}

#[inline(always)]
fn swapped<S: Simd>(swap: mask32x16<S>, a: f32x16<S>, b: f32x16<S>) -> [f32x16<S>; 2] {
    [swap.select(b, a), swap.select(a, b)]
}
