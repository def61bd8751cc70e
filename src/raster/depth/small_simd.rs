//! Small triangles sixteen at a time, by the arithmetic of `triangle.rs`, operation for operation.

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x16, i32x16};
use glam::{Vec3, Vec4, Vec4Swizzles};

use super::face::{Face, SEAM};
use super::sample::key_of;
use super::triangle::SMALL;
use super::{DepthBand, STRAY_ACROSS};
use crate::device::{ScreenBounds, Triangles};
use crate::geometry::{MAX_ELEMENTS, MAX_VERTICES};
use crate::simd::{LANES, dispatch, set_lanes};

/// The most samples that sixteen small triangles can cover, and space for one more SIMD register.
const SMALL_SAMPLES: usize = ((SMALL * SMALL) as usize + 1) * LANES;

#[derive(Clone, Debug)]
pub(super) struct TriangleScratch {
    /// The x, the y and the z of each vertex.
    points: [[f32; MAX_VERTICES]; 3],
    /// For each point, the first sample centre to its right and below it, and negated, to its left and above it.
    centres: [[f32; 4]; MAX_VERTICES],
    /// The samples that were covered: where each is, its depth, and the lane of its triangle.
    indices: [i32; SMALL_SAMPLES],
    depth: [f32; SMALL_SAMPLES],
    lanes: [i32; SMALL_SAMPLES],
}

impl Default for TriangleScratch {
    fn default() -> Self {
        let none = [0; SMALL_SAMPLES];
        Self {
            points: [[0.0; MAX_VERTICES]; 3],
            centres: [[0.0; 4]; MAX_VERTICES],
            indices: none,
            depth: [0.0; SMALL_SAMPLES],
            lanes: none,
        }
    }
}

impl TriangleScratch {
    /// As [`Self::set`], for the vertices from `first` on.
    #[inline(always)]
    fn set_sixteen<S: Simd>(&mut self, simd: S, first: usize, points: [f32x16<S>; 3]) {
        for (coordinates, kept) in points.iter().zip(&mut self.points) {
            coordinates.store_slice(&mut kept[first..first + LANES]);
        }
        let quads = self.centres[first..first + LANES].as_flattened_mut().as_chunks_mut::<16>().0;
        for (quad, first) in quads.iter_mut().zip((first..).step_by(4)) {
            let (x, y) = (
                f32x4::from_slice(simd, &self.points[0][first..first + 4]),
                f32x4::from_slice(simd, &self.points[1][first..first + 4]),
            );
            simd.store_four_interleaved_f32x4(
                [(x - 0.5).ceil(), (y - 0.5).ceil(), (-x - 0.5).ceil(), (-y - 0.5).ceil()],
                quad,
            );
        }
    }

    #[inline(always)]
    fn set<S: Simd>(&mut self, simd: S, index: usize, Vec3 { x, y, z }: Vec3) {
        [self.points[0][index], self.points[1][index], self.points[2][index]] = [x, y, z];
        (f32x4::from_slice(simd, &[x, y, -x, -y]) - 0.5).ceil().store_slice(&mut self.centres[index]);
    }
}

/// What sixteen triangles cover.
struct Coverage {
    /// A bit for each triangle that is not small.
    large: u64,
    samples: usize,
    /// The sample centres in the box of each triangle: left, top, right and bottom.
    boxes: [[i32; LANES]; 4],
}

impl DepthBand<'_> {
    pub(super) fn triangles_simd(&mut self, faces: &Triangles<'_>) {
        let mut scratch = self.store.scratch.take().unwrap_or_default();
        let mut selected = [0; MAX_ELEMENTS + 1];
        dispatch!(self.simd, simd => {
            let count = self.select_covering(simd, faces, &mut scratch, &mut selected);
            for indices in selected[..count].chunks(LANES) {
                self.draw_sixteen(simd, faces, indices, &mut scratch);
            }
        });
        self.store.scratch = Some(scratch);
    }

    /// Lists the triangles that have a sample centre in their box. Of a large model, few do.
    #[inline(always)]
    fn select_covering<S: Simd>(
        &self,
        simd: S,
        faces: &Triangles<'_>,
        scratch: &mut TriangleScratch,
        selected: &mut [u16; MAX_ELEMENTS + 1],
    ) -> usize {
        let corners = faces.corners.as_flattened();
        if corners.len() < faces.vertices.len {
            for &index in corners {
                scratch.set(simd, index.into(), faces.vertices.position(index).as_vec3());
            }
        } else {
            for first in (0..faces.vertices.len).step_by(LANES) {
                scratch.set_sixteen(simd, first, faces.vertices.load(simd, first));
            }
        }
        let own = Vec4::new(0.0, self.rows.start as f32, -(self.width as f32), -(self.rows.end as f32));
        let mut count = 0;
        let centres = |corner: u8| Vec4::from(scratch.centres[usize::from(corner)]);
        for (index, &[a, b, c]) in (0..).zip(faces.corners) {
            let span = centres(a).min(centres(b)).min(centres(c)).max(own);
            selected[count] = index;
            count += usize::from((span + span.zwxy()).cmplt(Vec4::ZERO).all());
        }
        count
    }

    #[inline(always)]
    fn draw_sixteen<S: Simd>(
        &mut self,
        simd: S,
        faces: &Triangles<'_>,
        indices: &[u16],
        scratch: &mut TriangleScratch,
    ) {
        let mut corners = [[[0.0; LANES]; 3]; 3];
        for (lane, &index) in indices.iter().enumerate() {
            for (corner, point) in faces.corners[usize::from(index)].into_iter().enumerate() {
                (0..3)
                    .for_each(|axis| corners[corner][axis][lane] = scratch.points[axis][usize::from(point)]);
            }
        }
        let Coverage { large, samples, boxes } = self.small_triangles(simd, &corners, scratch);
        let covered = 0..samples.min(SMALL_SAMPLES);
        // A face is lit and kept only if it wins a sample.
        let wins =
            |covered: usize| key_of(scratch.depth[covered]) >= self.keys[scratch.indices[covered] as usize];
        let small = covered
            .clone()
            .fold(0, |lanes, covered| lanes | u64::from(wins(covered)) << scratch.lanes[covered]);

        let mut ids = [0; LANES];
        for lane in set_lanes(small | large) {
            let (index, is_large) = (usize::from(indices[lane]), large >> lane & 1 == 1);
            let point = |corner: usize| {
                Vec3::new(corners[corner][0][lane], corners[corner][1][lane], corners[corner][2][lane])
            };
            let points = [point(0), point(1), point(2)];
            let [left, top, right, bottom] = [0, 1, 2, 3].map(|side| boxes[side][lane % LANES]);
            if is_large && (right - left).max(bottom - top) as f32 <= self.max_boxed {
                let face = Face::triangle(points, Default::default());
                let rows = (top as usize).max(self.rows.start)..(bottom as usize).min(self.rows.end);
                if self.medium_triangle_simd(simd, &face, rows, left as usize..right as usize) {
                    self.add(Face { shades: (faces.shades)(index), ..face });
                }
            } else if !(is_large && self.covers_triangle(&points)) {
                ids[lane] = self.add(Face::triangle(points, (faces.shades)(index)));
                if is_large {
                    self.large_triangle_simd(simd, faces.get(index), ids[lane]);
                }
            }
        }
        for covered in covered {
            self.offer(
                scratch.indices[covered] as usize,
                scratch.depth[covered],
                ids[scratch.lanes[covered] as usize % LANES],
            );
        }
    }

    /// Whether a large triangle is hidden. A sliver is not tested, since drawing it is quicker than reading the
    /// depths in its box.
    #[inline(always)]
    fn covers_triangle(&self, &[a, b, c]: &[Vec3; 3]) -> bool {
        const SAMPLES_PER_ROW: f32 = 24.0;
        let bounds = ScreenBounds::padded(a.min(b).min(c), a.max(b).max(c));
        let (size, area) = (bounds.high - bounds.low, (b - a).truncate().perp_dot((c - a).truncate()).abs());
        size.x * size.y < 2.0 * area + SAMPLES_PER_ROW * size.y && self.covers(&bounds)
    }

    #[inline(always)]
    fn small_triangles<S: Simd>(
        &self,
        simd: S,
        corners: &[[[f32; LANES]; 3]; 3],
        scratch: &mut TriangleScratch,
    ) -> Coverage {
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
        let boxes = [
            left.to_int::<i32x16<S>>().to_array(),
            top.to_int::<i32x16<S>>().to_array(),
            (left + columns).to_int::<i32x16<S>>().to_array(),
            (top + rows).to_int::<i32x16<S>>().to_array(),
        ];
        let zero = f32x16::splat(simd, 0.0);
        let (top, bottom) = (top.max(self.rows.start as f32), (top + rows).min(self.rows.end as f32));
        let (columns, rows) = (is_large.select(zero, columns), is_large.select(zero, bottom - top));

        let (bx, by, bz, cx, cy, cz) = (bx - ax, by - ay, bz - az, cx - ax, cy - ay, cz - az);
        let scale = (zero + 1.0) / (bx * cy - by * cx);
        let (s_by_x, s_by_y, t_by_x, t_by_y) = (cy * scale, -cx * scale, -by * scale, bx * scale);
        let tilt = (s_by_x * bz + t_by_x * cz).abs() + (s_by_y * bz + t_by_y * cz).abs();
        let polygon_offset = tilt * (STRAY_ACROSS * self.offset.shrink) as f32 + self.offset.constant as f32;

        let lanes = i32x16::from_slice(simd, &std::array::from_fn::<i32, LANES, _>(|lane| lane as i32));
        let mut count = 0;
        for row in 0..rows.reduce_max() as u8 {
            for column in 0..columns.reduce_max() as u8 {
                let (x, y) = (left + f32::from(column), top + f32::from(row));
                let (across, down) = (x + 0.5 - ax, y + 0.5 - ay);
                let (s, t) = (s_by_x * across + s_by_y * down, t_by_x * across + t_by_y * down);
                let is_inside = s.simd_ge(-SEAM) & t.simd_ge(-SEAM) & (s + t).simd_le(1.0 + SEAM);
                let covered = is_inside & columns.simd_gt(f32::from(column)) & rows.simd_gt(f32::from(row));
                let depth = (az + s * bz + t * cz) * self.offset.shrink as f32 - polygon_offset;
                let index = (y.to_int::<i32x16<S>>() - self.rows.start as i32) * self.stride as i32
                    + x.to_int::<i32x16<S>>();
                index.compress(covered).store_slice(&mut scratch.indices[count..count + LANES]);
                depth.compress(covered).store_slice(&mut scratch.depth[count..count + LANES]);
                lanes.compress(covered).store_slice(&mut scratch.lanes[count..count + LANES]);
                count += covered.to_bitmask().count_ones() as usize;
            }
        }
        Coverage { large: is_large.to_bitmask(), samples: count, boxes }
    }
}

/// The first sample whose centre lies between three coordinates, and how many such samples there are.
#[inline(always)]
fn centres_spanned<S: Simd>([a, b, c]: [f32x16<S>; 3], samples: usize) -> [f32x16<S>; 2] {
    let first = (a.min(b).min(c) - 0.5).ceil().max(0.0);
    [first, (a.max(b).max(c) + 0.5).floor().min(samples as f32) - first]
}
