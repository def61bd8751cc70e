//! Whether the faces hide a point of a line.
//!
//! What is behind a sample's offset depth is hidden. What is left is tested where it really is,
//! against the faces of the four samples around it, as the exact method would test it.

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};

use super::DepthBuffer;
use super::face::Face;
use super::sample::{EMPTY, key_of};
use crate::device::Extent;

/// What single precision does to a coordinate, as a share of it, with room to spare.
const ROUNDING: f32 = 1e-6;
/// A surface between four samples is trusted to stay this many times closer to their planes than
/// those are to one another. A flat one does so exactly.
const CAUTION: f32 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::raster) enum Sight {
    /// There is no face there.
    Clear,
    /// It is on a face, or in front of one.
    OverFaces,
    Hidden,
}

impl DepthBuffer {
    /// Whether `point` is hidden, at the dot that it lights.
    #[inline]
    pub(in crate::raster) fn hides(&self, dot: IVec2, point: Vec3) -> bool {
        self.hides_by_far(dot, point) || self.hides_narrowly(dot, point)
    }

    /// Whether `point` is hidden beyond doubt.
    #[inline]
    pub(in crate::raster) fn hides_by_far(&self, dot: IVec2, point: Vec3) -> bool {
        self.keys[self.index(dot)] > key_of(point.z)
    }

    /// Whether `point` is hidden by less than the polygon offset.
    #[inline]
    pub(in crate::raster) fn hides_narrowly(&self, dot: IVec2, point: Vec3) -> bool {
        let Some(own) = self.face_at(dot) else { return false };
        self.lead(own, point) > 0.0 && (!own.is_triangle || self.is_behind_surface(point))
    }

    /// Whether the very `point` is hidden, whichever sample it falls on. A line that goes by this
    /// keeps its whole width along a silhouette.
    #[inline]
    pub(in crate::raster) fn sight_of(&self, point: Vec3) -> Sight {
        let [a, b, c, d] = self.around(point.xy());
        let [a, b, c, d] = [
            self.keys[self.index(a)],
            self.keys[self.index(b)],
            self.keys[self.index(c)],
            self.keys[self.index(d)],
        ];
        if a | b | c | d == EMPTY {
            Sight::Clear
        } else if a.min(b).min(c).min(d) > key_of(point.z) || self.is_behind_surface(point) {
            Sight::Hidden
        } else {
            Sight::OverFaces
        }
    }

    /// Whether all that is in `extent` is hidden beyond doubt, by any of the tests above.
    #[inline]
    pub(in crate::raster) fn hides_all(&self, extent: &Extent) -> bool {
        let (first, last) = (self.around(extent.low.xy())[0], self.around(extent.high.xy())[3]);
        self.are_above(first, last, key_of(extent.high.z))
    }

    fn is_behind_surface(&self, point: Vec3) -> bool {
        let (around, mut faces, mut lead) = (self.around(point.xy()), [None::<&Face>; 4], f32::INFINITY);
        for (index, &dot) in around.iter().enumerate() {
            faces[index] = self.face_at(dot);
            let is_new =
                |face: &&Face| !faces[..index].iter().flatten().any(|&seen| std::ptr::eq(seen, *face));
            let Some(face) = faces[index].filter(is_new) else { continue };
            let own = self.lead(face, point);
            if own > 0.0 && face.is_triangle && face.at(point.xy()).is_inside {
                return true;
            }
            lead = lead.min(own);
        }
        // The triangle that hides it may be too small to have a sample of its own.
        let [Some(a), Some(b), Some(c), Some(d)] = faces else { return false };
        let disagreement = |dot: IVec2| {
            let [a, b, c, d] = [a, b, c, d].map(|face| face.at(dot.as_vec2() + 0.5).nearness);
            a.max(b).max(c).max(d) - a.min(b).min(c).min(d)
        };
        lead > 0.0 && around.into_iter().all(|dot| lead > CAUTION * disagreement(dot))
    }

    /// How much nearer a face's plane is than `point`, less what counts as touching.
    #[inline]
    fn lead(&self, face: &Face, point: Vec3) -> f32 {
        let size = face.origin.z.abs() + face.sides[0].z.abs() + face.sides[1].z.abs();
        let rounding = ROUNDING * (size + face.tilt() * self.width.max(self.height) as f32);
        face.at(point.xy()).nearness - point.z - rounding - self.depth_scale.contact(point.z.into()) as f32
    }

    /// The four samples whose centres are nearest.
    #[inline]
    fn around(&self, place: Vec2) -> [IVec2; 4] {
        let (second, last) = ((place + 0.5).as_ivec2(), self.size() - 1);
        let [low, high] = [(second - 1).max(IVec2::ZERO).min(last), second.max(IVec2::ZERO).min(last)];
        [low, low.with_x(high.x), low.with_y(high.y), high]
    }
}
