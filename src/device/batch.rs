//! Lines by the hundred: the rule of [`super::raster::between`], for sixteen lines at a time.
//!
//! Vector code works out which dots to light and packs them into a queue, and a short scalar loop
//! lights them. Every function here is inlined into a caller that was compiled for one width of
//! vector. None uses a fused or an approximate operation, so all widths give the same picture.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16};
use glam::{IVec2, Vec3};

use super::depth::DepthBuffer;
use super::layer::{Claim, Layer};
use crate::geometry::MAX_VERTICES;

pub(crate) const LANES: usize = 16;
const QUEUED: usize = 512;

/// Where a batch is drawn.
pub(crate) struct Target<'a> {
    layer: &'a mut Layer,
    depth: Option<&'a DepthBuffer>,
    claim: Claim,
    last: IVec2,
}

impl<'a> Target<'a> {
    /// A dot's x and y have to fit in 15 bits each.
    pub(super) fn new(
        layer: &'a mut Layer,
        depth: Option<&'a DepthBuffer>,
        claim: Claim,
        last: IVec2,
    ) -> Option<Self> {
        (last.max_element() <= i16::MAX.into()).then_some(Self { layer, depth, claim, last })
    }

    /// The width and the height in dots.
    pub(crate) fn size(&self) -> IVec2 {
        self.last + 1
    }

    /// Whether nothing from `low` to `high`, of which z is the nearness, could change the picture.
    #[inline]
    pub(crate) fn is_saturated(&self, low: Vec3, high: Vec3) -> bool {
        let dot = |corner: Vec3| corner.truncate().as_ivec2().clamp(IVec2::ZERO, self.last);
        self.layer.is_saturated(dot(low), dot(high), self.claim.at(high.z))
    }

    /// Runs `draw` with a blank target for each of `count` threads, and then merges them into this.
    pub(crate) fn split<Outcome>(
        &mut self,
        count: usize,
        draw: impl FnOnce(Vec<Target<'_>>) -> Outcome,
    ) -> Outcome {
        let mut layers: Vec<Layer> = (0..count).map(|_| self.layer.blank_copy()).collect();
        let outcome = draw(layers.iter_mut().map(|layer| Target { layer, ..*self }).collect());
        layers.iter().for_each(|layer| self.layer.merge(layer));
        outcome
    }
}

/// The vertices of a cluster on the canvas, and the dots that are waiting to be lit.
pub(crate) struct Batch {
    positions: [[f32; MAX_VERTICES]; 3],
    /// x in the low half and y in the high.
    dots: [i32; MAX_VERTICES],
    /// Eight times the cell, plus the dot's bit.
    slots: [i32; QUEUED + LANES],
    /// Counted row by row, as the depth buffer has them.
    indices: [i32; QUEUED + LANES],
    nearness: [f32; QUEUED + LANES],
    queued: usize,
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
            slots: queue,
            indices: queue,
            nearness: [0.0; QUEUED + LANES],
            queued: 0,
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
        self.light(target, column, row, z, mask32x16::from_bitmask(x.token(), lit.into()));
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
        if ENDS {
            let used = mask32x16::from_bitmask(simd, (1 << count) - 1);
            self.light(target, column0.to_int(), row0.to_int(), z0, used);
            self.light(target, column1.to_int(), row1.to_int(), z1, used);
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
            self.light(target, x.to_int(), y.to_int(), z0 + approach * run, left.simd_gt(0.0));
        }
    }

    #[inline(always)]
    fn light<S: Simd>(
        &mut self,
        target: &mut Target<'_>,
        x: i32x16<S>,
        y: i32x16<S>,
        nearness: f32x16<S>,
        lit: mask32x16<S>,
    ) {
        let room = self.queued..self.queued + LANES;
        let slot =
            ((y >> 2) * (8 * target.layer.columns as i32)) + ((x >> 1) << 3) + ((y & 3) << 1) + (x & 1);
        slot.compress(lit).store_slice(&mut self.slots[room.clone()]);
        nearness
            .simd_gt(0.0)
            .select(nearness, f32x16::splat(x.token(), 0.0))
            .compress(lit)
            .store_slice(&mut self.nearness[room.clone()]);
        if target.depth.is_some() {
            (y * (target.last.x + 1) + x).compress(lit).store_slice(&mut self.indices[room]);
        }
        self.queued += lit.to_bitmask().count_ones() as usize;
        if self.queued >= QUEUED {
            self.flush(target);
        }
    }

    /// Lights the dots that are waiting.
    #[inline(never)]
    pub(crate) fn flush(&mut self, target: &mut Target<'_>) {
        let mut count = std::mem::take(&mut self.queued);
        if let Some(depth) = target.depth {
            for queued in 0..std::mem::take(&mut count) {
                (self.slots[count], self.nearness[count]) = (self.slots[queued], self.nearness[queued]);
                count += usize::from(!depth.hides_at(self.indices[queued] as usize, self.nearness[queued]));
            }
        }
        let Layer { dots, claims, .. } = &mut *target.layer;
        let (claims, claim) = (&mut claims[..dots.len()], target.claim);
        let mut plot = |queued: usize| {
            let (slot, nearness) = (self.slots[queued], self.nearness[queued]);
            let cell = slot as u32 as usize >> 3;
            dots[cell] |= 1 << (slot & 7);
            claims[cell] = claims[cell].max(claim.at_least_zero(nearness));
        };
        // Neighbours in the queue often share a cell, and each would wait for the other's write.
        let quarter = count.min(QUEUED + LANES) / 4;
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
