//! A face that the depth buffer keeps.

use glam::{DVec2, DVec3, Vec2, Vec3, Vec3Swizzles, vec2};

use crate::color::Paint;

const BRIGHTEST: f64 = 127.0;

/// Light and paint in one word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Shade(u32);

impl Shade {
    /// `light` runs from 0 to 1.
    #[inline]
    pub(super) fn new(paint: Paint, light: f64) -> Self {
        Self(((light * BRIGHTEST) as u32) << Paint::BITS | paint.pack())
    }

    pub(crate) fn light(self) -> f32 {
        (self.0 >> Paint::BITS) as f32 / BRIGHTEST as f32
    }

    pub(crate) fn paint(self) -> Paint {
        Paint::unpack(self.0)
    }
}

/// A point of its plane is `origin + s * sides[0] + t * sides[1]`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Face {
    pub(super) origin: Vec3,
    pub(super) sides: [Vec3; 2],
    pub(super) shade: Shade,
    /// Of a filled polygon only the plane is kept.
    pub(super) is_triangle: bool,
}

impl Face {
    #[inline]
    pub(super) fn triangle([a, b, c]: [Vec3; 3], shade: Shade) -> Self {
        Self { origin: a, sides: [b - a, c - a], shade, is_triangle: true }
    }

    /// The polygon that has `corner`, and whose nearness is `plane . (x, y, 1)`.
    pub(super) fn area(plane: DVec3, corner: DVec2, shade: Shade) -> Self {
        let sides = [Vec3::X.with_z(plane.x as f32), Vec3::Y.with_z(plane.y as f32)];
        Self {
            origin: corner.extend(plane.dot(corner.extend(1.0))).as_vec3(),
            sides,
            shade,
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

    /// How much the nearness can change over one sample across and one down.
    #[inline]
    pub(super) fn tilt(&self) -> f32 {
        let [s, t] = self.gradients();
        (s * self.sides[0].z + t * self.sides[1].z).abs().element_sum()
    }

    /// Its plane, at a place in the picture.
    #[inline]
    pub(super) fn at(&self, place: Vec2) -> Hit {
        let [s, t] = self.gradients().map(|gradient| gradient.dot(place - self.origin.xy()));
        Hit {
            nearness: self.origin.z + s * self.sides[0].z + t * self.sides[1].z,
            is_inside: s >= -SEAM && t >= -SEAM && s + t <= 1.0 + SEAM,
        }
    }
}

/// Triangles overlap by this share of their size, so that rounding leaves no hole between two.
pub(super) const SEAM: f32 = 1e-5;

#[derive(Clone, Copy, Debug)]
pub(super) struct Hit {
    pub(super) nearness: f32,
    /// Whether the place is in the triangle, and not only in its plane.
    pub(super) is_inside: bool,
}
