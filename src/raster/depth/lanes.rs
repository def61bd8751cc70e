//! Small triangles sixteen at a time, by the arithmetic of `triangle.rs`, operation for operation.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, i32x16, u32x16};

use super::triangle::{SEAM, SMALL};
use super::{DepthBuffer, STRAY_ACROSS};
use crate::device::Triangles;
use crate::geometry::MAX_VERTICES;
use crate::raster::LANES;

/// The most samples that sixteen small triangles can cover, and room for one more vector.
const SMALL_SAMPLES: usize = ((SMALL * SMALL) as usize + 1) * LANES;

#[derive(Clone, Debug)]
pub(super) struct Scratch {
    points: [[f32; 3]; MAX_VERTICES],
    /// The samples that were covered: where each is, its nearness, and its light and paint.
    indices: [i32; SMALL_SAMPLES],
    nearness: [u32; SMALL_SAMPLES],
    looks: [u32; SMALL_SAMPLES],
}

impl Default for Scratch {
    fn default() -> Self {
        Self {
            points: [[0.0; 3]; MAX_VERTICES],
            indices: [0; SMALL_SAMPLES],
            nearness: [0; SMALL_SAMPLES],
            looks: [0; SMALL_SAMPLES],
        }
    }
}

impl DepthBuffer {
    pub(super) fn triangles_in_lanes<Light>(
        &mut self,
        faces: &Triangles<'_, Light>,
        look: impl Fn(usize) -> u32,
        vectors: Level,
    ) {
        let mut scratch = self.scratch.take().unwrap_or_default();
        let mut narrow = |point: usize| scratch.points[point] = faces.points[point].as_vec3().to_array();
        match faces.corners.as_flattened() {
            few if few.len() < faces.points.len() => few.iter().for_each(|&point| narrow(point.into())),
            _ => (0..faces.points.len()).for_each(narrow),
        }
        for (first, triangles) in (0..).step_by(LANES).zip(faces.corners.chunks(LANES)) {
            let (mut corners, mut looks) = ([[[0.0; LANES]; 3]; 3], [0; LANES]);
            for (lane, triangle) in triangles.iter().enumerate() {
                for corner in 0..3 {
                    let point = scratch.points[usize::from(triangle[corner])];
                    (0..3).for_each(|axis| corners[corner][axis][lane] = point[axis]);
                }
                looks[lane] = look(first + lane);
            }
            let mut large =
                dispatch!(vectors, simd => self.small_triangles(simd, &corners, &looks, &mut scratch));
            while large != 0 {
                let lane = large.trailing_zeros() as usize;
                self.large_triangle(faces.get(first + lane), looks[lane]);
                large &= large - 1;
            }
        }
        self.scratch = Some(scratch);
    }

    /// Returns a bit for each that is not small.
    #[inline(always)]
    fn small_triangles<S: Simd>(
        &mut self,
        simd: S,
        corners: &[[[f32; LANES]; 3]; 3],
        looks: &[u32; LANES],
        covers: &mut Scratch,
    ) -> u64 {
        let [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = corners;
        let (ax, ay, az) =
            (f32x16::from_slice(simd, ax), f32x16::from_slice(simd, ay), f32x16::from_slice(simd, az));
        let (bx, by, bz) =
            (f32x16::from_slice(simd, bx), f32x16::from_slice(simd, by), f32x16::from_slice(simd, bz));
        let (cx, cy, cz) =
            (f32x16::from_slice(simd, cx), f32x16::from_slice(simd, cy), f32x16::from_slice(simd, cz));
        let ([left, columns], [top, rows]) =
            (centres_spanned([ax, bx, cx], self.width), centres_spanned([ay, by, cy], self.height));
        let is_large = columns.max(rows).simd_gt(SMALL);
        let zero = f32x16::splat(simd, 0.0);
        let (columns, rows) = (is_large.select(zero, columns), is_large.select(zero, rows));

        let (bx, by, bz, cx, cy, cz) = (bx - ax, by - ay, bz - az, cx - ax, cy - ay, cz - az);
        let scale = (zero + 1.0) / (bx * cy - by * cx);
        let (s_by_x, s_by_y, t_by_x, t_by_y) = (cy * scale, -cx * scale, -by * scale, bx * scale);
        let tilt = (s_by_x * bz + t_by_x * cz).abs() + (s_by_y * bz + t_by_y * cz).abs();
        let polygon_offset = tilt * (STRAY_ACROSS * self.shrink) as f32 + self.polygon_offset as f32;

        let looks = u32x16::from_slice(simd, looks);
        let mut count = 0;
        for row in 0..rows.reduce_max() as u8 {
            for column in 0..columns.reduce_max() as u8 {
                let (x, y) = (left + f32::from(column), top + f32::from(row));
                let (across, down) = (x + 0.5 - ax, y + 0.5 - ay);
                let (s, t) = (s_by_x * across + s_by_y * down, t_by_x * across + t_by_y * down);
                let is_inside = s.simd_ge(-SEAM) & t.simd_ge(-SEAM) & (s + t).simd_le(1.0 + SEAM);
                let covered = is_inside & columns.simd_gt(f32::from(column)) & rows.simd_gt(f32::from(row));
                let nearness = (az + s * bz + t * cz) * self.shrink as f32 - polygon_offset;
                let nearness = nearness.simd_gt(f32::MIN_POSITIVE).select(nearness, zero + f32::MIN_POSITIVE);
                let index = y.to_int::<i32x16<S>>() * self.width as i32 + x.to_int::<i32x16<S>>();
                index.compress(covered).store_slice(&mut covers.indices[count..count + LANES]);
                nearness
                    .bitcast::<u32x16<S>>()
                    .compress(covered)
                    .store_slice(&mut covers.nearness[count..count + LANES]);
                looks.compress(covered).store_slice(&mut covers.looks[count..count + LANES]);
                count += covered.to_bitmask().count_ones() as usize;
            }
        }
        for ((&index, &nearness), &look) in
            covers.indices[..count].iter().zip(&covers.nearness).zip(&covers.looks)
        {
            self.samples[index as usize].keep_nearer(nearness, look);
        }
        is_large.to_bitmask()
    }
}

/// The first sample whose centre is among three coordinates, and how many are.
#[inline(always)]
fn centres_spanned<S: Simd>([a, b, c]: [f32x16<S>; 3], samples: usize) -> [f32x16<S>; 2] {
    let first = (a.min(b).min(c) - 0.5).ceil().max(0.0);
    [first, (a.max(b).max(c) + 0.5).floor().min(samples as f32) - first]
}
