//! One triangle into the depth buffer. This is the reference that `lanes.rs` is tested against.

use glam::{DVec3, Vec2, Vec3Swizzles, vec2};

use super::{DepthBuffer, STRAY_ACROSS};
use crate::geometry::depth_plane;
use crate::raster::area::{centres_within, triangle_rows};

/// The most samples' centres across a triangle that counts as small.
pub(super) const SMALL: f32 = 4.0;
/// Small triangles overlap by this share of their size, so that rounding leaves no hole between two.
pub(super) const SEAM: f32 = 1e-5;

impl DepthBuffer {
    /// Most triangles of a large model span a sample or two, and are tested at every centre in their box.
    pub(super) fn triangle(&mut self, corners: [DVec3; 3], look: u32) {
        let [a, b, c] = corners.map(|corner| corner.as_vec3());
        let first = (a.min(b).min(c).xy() - 0.5).ceil().max(Vec2::ZERO);
        let end = (a.max(b).max(c).xy() + 0.5).floor().min(vec2(self.width as f32, self.height as f32));
        if (end - first).max_element() > SMALL {
            return self.large_triangle(corners, look);
        }

        // A point is a + s (b - a) + t (c - a), and is inside if s, t and 1 - s - t are not negative.
        let (b, c) = (b - a, c - a);
        let scale = 1.0 / b.xy().perp_dot(c.xy());
        let (s_gradient, t_gradient) = (vec2(c.y, -c.x) * scale, vec2(-b.y, b.x) * scale);
        let tilt = (s_gradient * b.z + t_gradient * c.z).abs().element_sum();
        let polygon_offset = tilt * (STRAY_ACROSS * self.shrink) as f32 + self.polygon_offset as f32;
        for y in first.y as usize..end.y as usize {
            for x in first.x as usize..end.x as usize {
                let from_a = vec2(x as f32, y as f32) + 0.5 - a.xy();
                let (s, t) = (s_gradient.dot(from_a), t_gradient.dot(from_a));
                if s >= -SEAM && t >= -SEAM && s + t <= 1.0 + SEAM {
                    let nearness = (a.z + s * b.z + t * c.z) * self.shrink as f32 - polygon_offset;
                    self.samples[y * self.width + x]
                        .keep_nearer(nearness.max(f32::MIN_POSITIVE).to_bits(), look);
                }
            }
        }
    }

    /// A row at a time.
    pub(super) fn large_triangle(&mut self, corners: [DVec3; 3], look: u32) {
        let [a, b, c] = corners.map(DVec3::truncate);
        let rows = centres_within(a.min(b).min(c).y, a.max(b).max(c).y, self.height);
        if let Some(plane) = depth_plane(&[corners]).map(|plane| self.pushed_back(plane)) {
            triangle_rows([a, b, c], rows, self.width, |row, run| self.cover(run, row, plane, look));
        }
    }
}
