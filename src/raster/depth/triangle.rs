//! One triangle into the depth buffer. This is the scalar reference that the SIMD kernels are tested against.

use glam::{DVec3, Vec2, Vec3Swizzles, vec2};

use super::face::Face;
use super::{DepthBand, STRAY_ACROSS};
use crate::device::Shade;
use crate::geometry::triangle_plane;
use crate::raster::scan::triangle_rows;

/// A triangle is small if it spans at most this many sample centres each way.
pub(super) const SMALL: f32 = 4.0;
/// Up to this size, testing every centre is quicker than finding the ends of each row. The two methods round differently.
pub(super) const MEDIUM: f32 = 16.0;

impl DepthBand<'_> {
    /// Most triangles of a large model span a sample or two, and are tested at every centre in their box.
    pub(super) fn triangle(&mut self, corners: [DVec3; 3], shades: [Shade; 3]) {
        let [a, b, c] = corners.map(|corner| corner.as_vec3());
        let face = Face::triangle([a, b, c], shades);
        let index = self.add(face);
        let first = (a.min(b).min(c).xy() - 0.5).ceil().max(Vec2::ZERO);
        let end = (a.max(b).max(c).xy() + 0.5).floor().min(vec2(self.width as f32, self.height as f32));
        if (end - first).max_element() > self.max_boxed {
            return self.large_triangle(corners, index);
        }

        let polygon_offset = self.polygon_offset(&face);
        for y in self.rows.start.max(first.y as usize)..self.rows.end.min(end.y as usize) {
            let start = self.start_of(y);
            for x in first.x as usize..end.x as usize {
                let hit = face.at(vec2(x as f32, y as f32) + 0.5);
                if hit.is_inside {
                    self.offer(start + x, hit.depth * self.offset.shrink as f32 - polygon_offset, index);
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn polygon_offset(&self, face: &Face) -> f32 {
        face.tilt() * (STRAY_ACROSS * self.offset.shrink) as f32 + self.offset.constant as f32
    }

    /// A large triangle is drawn a row at a time.
    fn large_triangle(&mut self, corners: [DVec3; 3], face: u32) {
        let [a, b, c] = [corners[0].truncate(), corners[1].truncate(), corners[2].truncate()];
        let rows = self.rows_within(a.min(b).min(c).y, a.max(b).max(c).y);
        if let Some(plane) = triangle_plane(corners).map(|plane| self.offset.pushed_back(plane)) {
            triangle_rows([a, b, c], rows, self.width, |row, run| self.cover(run, row, plane, face));
        }
    }
}
