//! A triangle that is not small, eight samples at a time, by the arithmetic of `triangle.rs`.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f64x4, f64x8, i32x8, mask32x8, u32x8};
use glam::{DVec2, DVec3};

use super::DepthBand;
use super::face::{Face, SEAM};
use super::sample::keys_of;
use crate::geometry::triangle_plane;
use crate::raster::scan::by_height;
use crate::simd::PIXEL_LANES;

const ROWS: usize = 4;

impl DepthBand<'_> {
    /// Tests `face` at each centre of `rows` and `columns`, and returns whether it won any sample.
    #[inline(always)]
    pub(super) fn medium_triangle_simd<S: Simd>(
        &mut self,
        simd: S,
        face: &Face,
        rows: Range<usize>,
        columns: Range<usize>,
    ) -> bool {
        let ([by_s, by_t], id, offset) = (face.gradients(), self.next_id(), self.polygon_offset(face));
        let mut won = mask32x8::splat(simd, false);
        for x in columns.clone().step_by(PIXEL_LANES) {
            let centres = f32x8::from_fn(simd, |lane| lane as f32 + 0.5) + x as u32 as f32;
            let (across, in_box) = (centres - face.origin.x, centres.simd_lt(columns.end as u32 as f32));
            for y in rows.clone() {
                let down = y as u32 as f32 + 0.5 - face.origin.y;
                let (s, t) = (across * by_s.x + by_s.y * down, across * by_t.x + by_t.y * down);
                let is_inside = in_box & s.simd_ge(-SEAM) & t.simd_ge(-SEAM) & (s + t).simd_le(1.0 + SEAM);
                let depth = (s * face.sides[0].z + face.origin.z + t * face.sides[1].z)
                    * self.offset.shrink as f32
                    - offset;
                let first = self.start_of(y) + x;
                let (keys, ids) =
                    (&mut self.keys[first..first + PIXEL_LANES], &mut self.ids[first..first + PIXEL_LANES]);
                let (new, old) = (keys_of(depth), u32x8::from_slice(simd, keys));
                let wins = is_inside & new.simd_ge(old);
                wins.select(new, old).store_slice(keys);
                wins.select(u32x8::splat(simd, id), u32x8::from_slice(simd, ids)).store_slice(ids);
                won |= wins;
            }
        }
        won.any_true()
    }

    /// `face` is the latest one, and so wins between equal depths.
    #[inline(always)]
    pub(super) fn large_triangle_simd<S: Simd>(&mut self, simd: S, corners: [DVec3; 3], face: u32) {
        let Some(plane) = triangle_plane(corners).map(|plane| self.offset.pushed_back(plane)) else { return };
        let [top, middle, bottom] =
            by_height([corners[0].truncate(), corners[1].truncate(), corners[2].truncate()]);
        let (rows, width) = (self.rows_within(top.y, bottom.y), f64::from(self.width as u32));
        for first in rows.clone().step_by(ROWS) {
            let y = f64x4::from_fn(simd, |lane| lane as f64 + 0.5) + f64::from(first as u32);
            let is_upper = y.simd_lt(middle.y);
            let short = is_upper.select(x_on(y, top, middle), x_on(y, middle, bottom));
            let long = x_on(y, top, bottom);
            let (starts, ends) =
                (first_centre_from(long.min(short), width), first_centre_from(long.max(short), width));
            let at_starts = (starts + 0.5) * plane.x + y * plane.y + plane.z;
            let (starts, ends) = starts.narrow(ends).to_int::<i32x8<S>>().split();
            for (lane, row) in (0..ROWS).zip(first..rows.end) {
                let sample = self.start_of(row) + starts[lane] as usize;
                self.run(simd, sample, ends[lane] - starts[lane], [at_starts[lane], plane.x], face);
            }
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, first: usize, count: i32, [at_start, slope]: [f64; 2], face: u32) {
        let (mut steps, lanes) =
            (f64x8::from_fn(simd, |lane| lane as f64), i32x8::from_fn(simd, |lane| lane as i32));
        let mut done = 0;
        // Drawing an empty run costs less than the branch that would skip it.
        loop {
            let group = first + done as usize..first + done as usize + PIXEL_LANES;
            let (keys, ids) = (&mut self.keys[group.clone()], &mut self.ids[group]);
            let (low, high) = (steps * slope + at_start).split();
            let new = keys_of(low.narrow(high)) & lanes.simd_lt(count - done).to_vector().cast_unsigned();
            let kept = new.max(u32x8::from_slice(simd, keys));
            kept.store_slice(keys);
            kept.simd_eq(new).select(u32x8::splat(simd, face), u32x8::from_slice(simd, ids)).store_slice(ids);
            (done, steps) = (done + PIXEL_LANES as i32, steps + PIXEL_LANES as f64);
            if done >= count {
                return;
            }
        }
    }
}

#[inline(always)]
fn x_on<S: Simd>(y: f64x4<S>, upper: DVec2, lower: DVec2) -> f64x4<S> {
    (y - upper.y) * (lower.x - upper.x) / (lower.y - upper.y) + upper.x
}

#[inline(always)]
fn first_centre_from<S: Simd>(places: f64x4<S>, width: f64) -> f64x4<S> {
    let from_far_end = (f64x4::splat(places.token(), width + 0.5) - places).trunc();
    -from_far_end.simd_gt(0.0).select(from_far_end.min(width), f64x4::splat(places.token(), 0.0)) + width
}
