//! Whether the faces hide a point of a line.
//!
//! What is behind a sample's offset depth is hidden. What is left is tested where it really is,
//! against the faces of the four samples around it, as the exact method would test it.

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};

use super::DepthBuffer;
use super::face::Face;
use super::sample::{Sample, are_nearer};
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
        self.sample(dot).is_nearer_than(point.z)
    }

    /// Whether `point` is hidden by less than the polygon offset.
    #[inline]
    pub(in crate::raster) fn hides_narrowly(&self, dot: IVec2, point: Vec3) -> bool {
        let Some(own) = self.face(dot) else { return false };
        self.lead(own, point) > 0.0 && (!own.is_triangle || self.is_behind_surface(point))
    }

    /// Whether the very `point` is hidden, whichever sample it falls on. A line that goes by this
    /// keeps its whole width along a silhouette.
    #[inline]
    pub(in crate::raster) fn sight_of(&self, point: Vec3) -> Sight {
        let samples = self.around(point.xy()).map(|dot| self.sample(dot));
        if samples == [Sample::EMPTY; 4] {
            Sight::Clear
        } else if samples.iter().all(|sample| sample.is_nearer_than(point.z)) || self.is_behind_surface(point)
        {
            Sight::Hidden
        } else {
            Sight::OverFaces
        }
    }

    /// Whether all that is in `extent` is hidden beyond doubt, by any of the tests above.
    #[inline]
    pub(in crate::raster) fn hides_all(&self, extent: &Extent) -> bool {
        let (first, last) = (self.around(extent.low.xy())[0], self.around(extent.high.xy())[3]);
        let row = |y: i32| &self.samples[y as usize * self.width..][first.x as usize..=last.x as usize];
        (first.y..=last.y).all(|y| are_nearer(row(y), extent.high.z))
    }

    fn is_behind_surface(&self, point: Vec3) -> bool {
        let around = self.around(point.xy());
        let faces = around.map(|dot| self.face(dot));
        let hides =
            |face: &Face| face.is_triangle && face.at(point.xy()).is_inside && self.lead(face, point) > 0.0;
        if faces.into_iter().flatten().any(hides) {
            return true;
        }
        // The triangle that hides it may be too small to have a sample of its own.
        let [Some(a), Some(b), Some(c), Some(d)] = faces else { return false };
        let lead =
            [a, b, c, d].into_iter().fold(f32::INFINITY, |least, face| least.min(self.lead(face, point)));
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
        let (first, last) = ((place + 0.5).as_ivec2() - 1, self.size() - 1);
        [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE].map(|step| (first + step).clamp(IVec2::ZERO, last))
    }

    #[inline]
    fn sample(&self, dot: IVec2) -> Sample {
        self.samples[dot.y as usize * self.width + dot.x as usize]
    }

    #[inline]
    fn face(&self, dot: IVec2) -> Option<&Face> {
        self.face_of(self.sample(dot))
    }
}
