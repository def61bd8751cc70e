//! The depth buffer: for each sample, which face is nearest.
//!
//! A line's dot can be most of a sample away from the line, where the face that the line lies on is
//! nearer than the line. So faces are compared with a polygon offset: each is pushed back by as much
//! as it tilts over that distance. The offset would let through what is just behind a face, so the
//! faces themselves are kept as well, and settle those cases exactly (`hides.rs`).

mod face;
mod hides;
mod lanes;
mod triangle;

use std::ops::Range;

use fearless_simd::Level;
use glam::{DVec3, IVec2, dvec3, ivec2};

pub(crate) use face::Face;
pub(super) use hides::Sight;

use super::area::area;
use crate::camera::{DepthScale, Projection};
use crate::device::{Shade, Triangles};
use crate::geometry::plane_behind;

/// How far, in samples, a line may stray across a face and into it within the polygon offset.
const STRAY_ACROSS: f64 = 0.6;
const STRAY_INTO: f64 = 0.5;

/// A nearness above the index of a face, so that `max` keeps the nearest, and of equals the last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Sample(u64);

impl Sample {
    const EMPTY: Self = Self(0);

    #[inline]
    fn new(nearness: f32, face: u32) -> Self {
        // With the sign bit flipped, and all the others too if it was set, the bits sort as the float does.
        let bits = nearness.max(f32::MIN).to_bits();
        Self(u64::from(bits ^ ((bits as i32 >> 31) as u32 | 1 << 31)) << 32 | u64::from(face))
    }

    #[inline]
    fn is_nearer_than(self, nearness: f32) -> bool {
        self > Self::new(nearness, u32::MAX)
    }

    #[inline]
    fn face(self) -> Option<usize> {
        (self != Self::EMPTY).then_some(self.0 as u32 as usize)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct DepthBuffer {
    width: usize,
    height: usize,
    samples: Vec<Sample>,
    /// In the order of drawing. Those that have covered no sample may be left out.
    faces: Vec<Face>,
    /// By nearness, rather than by Z.
    depth_scale: DepthScale,
    /// A face is pushed back to `shrink * nearness - polygon_offset`, before its tilt is counted.
    shrink: f64,
    polygon_offset: f64,
    scratch: Option<Box<lanes::Scratch>>,
}

impl DepthBuffer {
    pub(super) fn reset(&mut self, width: usize, height: usize, projection: &Projection) {
        let by_z = projection.depth_scale;
        self.depth_scale = DepthScale { at_zero: by_z.at(projection.z_beyond), slope: -by_z.slope };
        let stray = STRAY_INTO / (height as f64 * projection.coverage.y);
        (self.shrink, self.polygon_offset) =
            (1.0 - stray * self.depth_scale.slope, stray * self.depth_scale.at_zero);
        (self.width, self.height) = (width, height);
        self.samples.clear();
        self.samples.resize(width * height, Sample::EMPTY);
        self.faces.clear();
    }

    #[inline]
    pub(super) fn size(&self) -> IVec2 {
        ivec2(self.width as i32, self.height as i32)
    }

    /// Whether each sample from `low` to `high` is in the picture, and has a face.
    pub(super) fn covers(&self, low: IVec2, high: IVec2) -> bool {
        let has_faces = |y: i32| (low.x..=high.x).all(|x| self.face_at(x as usize, y as usize).is_some());
        low.cmpge(IVec2::ZERO).all() && high.cmplt(self.size()).all() && (low.y..=high.y).all(has_faces)
    }

    pub(super) fn is_blank(&self) -> bool {
        self.samples.iter().all(|&sample| sample == Sample::EMPTY)
    }

    #[inline]
    pub(super) fn face_at(&self, x: usize, y: usize) -> Option<&Face> {
        self.samples[y * self.width + x].face().map(|face| &self.faces[face])
    }

    /// In vectors no wider than `vectors`, or else one by one.
    pub(super) fn triangles(
        &mut self,
        triangles: &Triangles<'_, impl Fn(usize) -> [Shade; 3]>,
        vectors: Option<Level>,
    ) {
        self.drop_hidden_faces();
        match vectors {
            Some(vectors) => self.triangles_in_lanes(triangles, vectors),
            None => (0..triangles.corners.len())
                .for_each(|index| self.triangle(triangles.get(index), (triangles.shades)(index))),
        }
    }

    pub(super) fn area(&mut self, rings: &[Vec<DVec3>], shade: Shade) {
        self.drop_hidden_faces();
        if let Some(plane) = plane_behind(rings, DVec3::NEG_Z) {
            let face = self.add(Face::area(plane, rings[0][0].truncate(), shade));
            let plane = self.pushed_back(plane);
            area(rings, self.width, self.height, |x, y| self.cover(x..x + 1, y, plane, face));
        }
    }

    #[inline]
    fn add(&mut self, face: Face) -> u32 {
        self.faces.push(face);
        self.faces.len() as u32 - 1
    }

    /// Keeps the list of faces in proportion to the picture, however many are drawn over one another.
    #[inline]
    fn drop_hidden_faces(&mut self) {
        const FACES_A_SAMPLE: usize = 3;
        if self.faces.len() <= FACES_A_SAMPLE * self.samples.len() {
            return;
        }
        let mut places: Vec<Option<u32>> = vec![None; self.faces.len()];
        self.samples.iter().filter_map(|sample| sample.face()).for_each(|face| places[face] = Some(0));
        places.iter_mut().flatten().zip(0..).for_each(|(place, index)| *place = index);
        for sample in &mut self.samples {
            if let Some(place) = sample.face().and_then(|face| places[face]) {
                sample.0 = sample.0 >> 32 << 32 | u64::from(place);
            }
        }
        let mut places = places.into_iter();
        self.faces.retain(|_| places.next().flatten().is_some());
    }

    fn pushed_back(&self, plane: DVec3) -> DVec3 {
        plane * self.shrink
            - DVec3::Z * (self.polygon_offset + STRAY_ACROSS * (plane.x.abs() + plane.y.abs()))
    }

    #[inline]
    fn cover(&mut self, columns: Range<usize>, row: usize, plane: DVec3, face: u32) {
        let at_start =
            plane.dot(dvec3(f64::from(columns.start as u32) + 0.5, f64::from(row as u32) + 0.5, 1.0));
        let samples = self.samples[row * self.width..].get_mut(columns).unwrap_or_default();
        for (step, sample) in (0_u32..).zip(samples) {
            *sample = Sample::new((at_start + plane.x * f64::from(step)) as f32, face).max(*sample);
        }
    }
}
