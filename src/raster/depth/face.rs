//! A face that the depth buffer keeps.

use glam::{DVec2, DVec3, Vec2, Vec3, Vec3Swizzles, vec2};

use crate::device::Shade;

/// A point of the face's plane is `origin + s * sides[0] + t * sides[1]`.
#[derive(Clone, Copy, Debug)]
pub(in crate::raster) struct Face {
    pub(super) origin: Vec3,
    pub(super) sides: [Vec3; 2],
    /// The shades at the origin, and at the end of each side.
    pub(in crate::raster) shades: [Shade; 3],
    /// A face that is no triangle is a filled polygon, of which only the plane is kept.
    pub(super) is_triangle: bool,
}

impl Face {
    #[inline]
    pub(super) fn triangle([a, b, c]: [Vec3; 3], shades: [Shade; 3]) -> Self {
        Self { origin: a, sides: [b - a, c - a], shades, is_triangle: true }
    }

    /// The polygon that has `corner`, and whose depth is `plane . (x, y, 1)`.
    pub(super) fn area(plane: DVec3, corner: DVec2, shade: Shade) -> Self {
        let sides = [Vec3::X.with_z(plane.x as f32), Vec3::Y.with_z(plane.y as f32)];
        Self {
            origin: corner.extend(plane.dot(corner.extend(1.0))).as_vec3(),
            sides,
            shades: [shade; 3],
            is_triangle: false,
        }
    }

    /// How s and t change with x and y.
    #[inline]
    pub(super) fn gradients(&self) -> [Vec2; 2] {
        let [b, c] = self.sides;
        let scale = 1.0 / b.xy().perp_dot(c.xy());
        [vec2(c.y, -c.x) * scale, vec2(-b.y, b.x) * scale]
    }

    /// How much the depth can change over one sample across and one down.
    #[inline]
    pub(super) fn tilt(&self) -> f32 {
        let [s, t] = self.gradients();
        (s * self.sides[0].z + t * self.sides[1].z).abs().element_sum()
    }

    /// Samples the face's plane at a place in the picture.
    #[inline]
    pub(super) fn at(&self, place: Vec2) -> PlaneSample {
        let [s, t] = self.gradients().map(|gradient| gradient.dot(place - self.origin.xy()));
        PlaneSample {
            depth: self.origin.z + s * self.sides[0].z + t * self.sides[1].z,
            is_inside: s >= -SEAM && t >= -SEAM && s + t <= 1.0 + SEAM,
        }
    }
}

/// Triangles overlap by this share of their size, so that rounding leaves no hole between two.
pub(super) const SEAM: f32 = 1e-5;

#[derive(Clone, Copy, Debug)]
pub(super) struct PlaneSample {
    pub(super) depth: f32,
    /// Whether the place is in the triangle, and not only in its plane.
    pub(super) is_inside: bool,
}
