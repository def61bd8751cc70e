//! Whether the faces hide a point of a line.
//!
//! What is behind a sample's offset depth is hidden. What is left is tested where it really is,
//! against the faces of the four samples around it, as the exact method would test it.

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles, Vec4};

use super::DepthBuffer;
use super::four_faces::FourFaces;
use super::sample::{EMPTY, key_of};
use crate::device::ScreenBounds;

/// A generous bound on the relative rounding error of a coordinate in single precision.
const ROUNDING: f32 = 1e-6;
/// A point between four samples counts as hidden if it is this many times as far behind their planes as the
/// planes are from one another. For a flat surface any distance will do.
const CAUTION: f32 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::raster) enum Visibility {
    /// There is no face at the point.
    Clear,
    /// The point is on a face, or in front of one.
    OverFaces,
    Hidden,
}

/// The four samples around a place.
struct Neighbourhood {
    dots: [IVec2; 4],
    keys: [u32; 4],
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
        self.clearances(&FourFaces::new([own; 4]), point).x > 0.0
            && (!own.is_triangle || self.is_behind_surface(&self.around(point.xy()), point))
    }

    /// Tests `point` where it is, whichever sample it falls on. A line that is tested this way
    /// keeps its whole width along a silhouette.
    #[inline(always)]
    pub(in crate::raster) fn visibility(&self, point: Vec3) -> Visibility {
        let around = self.around(point.xy());
        let [a, b, c, d] = around.keys;
        if a | b | c | d == EMPTY {
            Visibility::Clear
        } else if a.min(b).min(c).min(d) > key_of(point.z) || self.is_behind_surface(&around, point) {
            Visibility::Hidden
        } else {
            Visibility::OverFaces
        }
    }

    /// Whether all that is in `bounds` is hidden beyond doubt, by any of the tests above.
    #[inline]
    pub(in crate::raster) fn hides_all(&self, bounds: &ScreenBounds) -> bool {
        let (first, last) = (self.square_at(bounds.low.xy())[0], self.square_at(bounds.high.xy())[1]);
        self.are_above(first, last, key_of(bounds.high.z))
    }

    #[inline(always)]
    fn is_behind_surface(&self, Neighbourhood { dots, keys }: &Neighbourhood, point: Vec3) -> bool {
        // A sample without a face borrows another's, which changes no answer.
        let Some(spare) = keys.iter().position(|&key| key != EMPTY) else { return false };
        let face = |sample: usize| self.face_of(dots[if keys[sample] == EMPTY { spare } else { sample }]);
        let faces = FourFaces::new([face(0), face(1), face(2), face(3)]);
        let clearances = self.clearances(&faces, point);
        if (clearances.cmpgt(Vec4::ZERO) & faces.at(point.xy()).are_in_triangles).any() {
            return true;
        }
        if clearances.cmple(Vec4::ZERO).any() || keys.contains(&EMPTY) {
            return false;
        }
        // The triangle that hides the point may be too small to have a sample of its own.
        let spread = |[a, b, c, d]: [f32; 4]| a.max(b).max(c).max(d) - a.min(b).min(c).min(d);
        let clearance = clearances.to_array().into_iter().fold(f32::INFINITY, f32::min);
        dots.iter().all(|dot| clearance > CAUTION * spread(faces.at(dot.as_vec2() + 0.5).depth.to_array()))
    }

    /// How much nearer each face's plane is than `point`, less what counts as touching.
    #[inline(always)]
    fn clearances(&self, faces: &FourFaces, point: Vec3) -> Vec4 {
        let rounding = ROUNDING * faces.magnitudes(self.size().max_element() as f32);
        faces.at(point.xy()).depth
            - point.z
            - rounding
            - self.depth_scale.contact_tolerance(point.z.into()) as f32
    }

    #[inline(always)]
    fn around(&self, place: Vec2) -> Neighbourhood {
        let [low, high] = self.square_at(place);
        let dots = [low, low.with_x(high.x), low.with_y(high.y), high];
        let key = |sample: usize| self.keys[self.index(dots[sample])];
        Neighbourhood { dots, keys: [key(0), key(1), key(2), key(3)] }
    }

    /// The first and the last of the four samples whose centres are nearest.
    #[inline(always)]
    fn square_at(&self, place: Vec2) -> [IVec2; 2] {
        let (second, last) = ((place + 0.5).as_ivec2(), self.size() - 1);
        [(second - 1).max(IVec2::ZERO).min(last), second.max(IVec2::ZERO).min(last)]
    }
}
