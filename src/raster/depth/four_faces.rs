//! Four faces in the lanes of one SIMD register, by the arithmetic of `face.rs`.

use glam::{BVec4A, Mat4, Vec2, Vec4};

use super::face::{Face, SEAM};

/// Each array has an entry for each axis, and each entry has a lane for each face.
pub(super) struct FourFaces {
    origin: [Vec4; 3],
    /// How much the depth changes along each side.
    rises: [Vec4; 2],
    s_by: [Vec4; 2],
    t_by: [Vec4; 2],
    are_triangles: BVec4A,
}

pub(super) struct FourSamples {
    pub(super) depth: Vec4,
    pub(super) are_in_triangles: BVec4A,
}

impl FourFaces {
    #[inline(always)]
    pub(super) fn new([a, b, c, d]: [&Face; 4]) -> Self {
        let transposed = |of: fn(&Face) -> Vec4| {
            let rows = Mat4::from_cols(of(a), of(b), of(c), of(d)).transpose();
            [rows.x_axis, rows.y_axis, rows.z_axis, rows.w_axis]
        };
        let [x, y, z, bx] = transposed(|face| face.origin.extend(face.sides[0].x));
        let [by, bz, cx, cy] =
            transposed(|Face { sides: [first, second], .. }| Vec4::new(first.y, first.z, second.x, second.y));
        let cz = Vec4::new(a.sides[1].z, b.sides[1].z, c.sides[1].z, d.sides[1].z);
        let scale = 1.0 / (bx * cy - by * cx);
        Self {
            origin: [x, y, z],
            rises: [bz, cz],
            s_by: [cy * scale, -cx * scale],
            t_by: [-by * scale, bx * scale],
            are_triangles: BVec4A::new(a.is_triangle, b.is_triangle, c.is_triangle, d.is_triangle),
        }
    }

    #[inline(always)]
    pub(super) fn at(&self, place: Vec2) -> FourSamples {
        let Self { origin: [x, y, z], rises: [bz, cz], s_by, t_by, are_triangles } = *self;
        let (across, down) = (place.x - x, place.y - y);
        let (s, t) = (s_by[0] * across + s_by[1] * down, t_by[0] * across + t_by[1] * down);
        let (min, max) = (Vec4::splat(-SEAM), Vec4::splat(1.0 + SEAM));
        FourSamples {
            depth: z + s * bz + t * cz,
            are_in_triangles: are_triangles & s.cmpge(min) & t.cmpge(min) & (s + t).cmple(max),
        }
    }

    /// How large the numbers behind a depth can be, within `reach` samples. The depth's rounding error is in proportion.
    #[inline(always)]
    pub(super) fn magnitudes(&self, reach: f32) -> Vec4 {
        let Self { origin: [_, _, z], rises: [bz, cz], s_by, t_by, .. } = *self;
        let tilt = (s_by[0] * bz + t_by[0] * cz).abs() + (s_by[1] * bz + t_by[1] * cz).abs();
        z.abs() + bz.abs() + cz.abs() + tilt * reach
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn each_lane_is_its_own_face(corners in any::<[[[i8; 3]; 3]; 4]>(), place in any::<[i8; 2]>()) {
            let point = |corner: [i8; 3]| Vec3::from(corner.map(f32::from)) / 7.0;
            let faces = corners.map(|corners| Face::triangle(corners.map(point), Default::default()));
            let (four, place) = (FourFaces::new(faces.each_ref()), Vec2::from(place.map(f32::from)) / 30.0);
            for (lane, face) in faces.iter().enumerate().filter(|(_, face)| face.tilt().is_finite()) {
                prop_assert_eq!(four.at(place).depth[lane], face.at(place).depth);
                prop_assert_eq!(four.at(place).are_in_triangles.test(lane), face.at(place).is_inside);
                prop_assert!(four.magnitudes(30.0)[lane] >= face.at(face.origin.truncate() + 29.0).depth.abs());
            }
        }
    }
}
