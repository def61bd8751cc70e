//! The depth buffer: for each dot, the nearest face.
//!
//! A line's dot can be most of a dot away from the line, where the face that the line lies on is
//! nearer than the line. So each face is pushed back by as much as it tilts over that distance.

mod lanes;
mod triangle;

use std::ops::Range;

use fearless_simd::Level;
use glam::{DVec3, IVec2};

use super::area::area;
use crate::camera::Projection;
use crate::color::Paint;
use crate::device::Triangles;
use crate::geometry::depth_plane;

/// How far, in dots, a line may stray across a face and into it without being hidden by it.
const STRAY_ACROSS: f64 = 0.6;
const STRAY_INTO: f64 = 0.5;

const BRIGHTEST: f64 = 127.0;

/// Nearness, light and paint in one word, so that `max` keeps the nearest in any order of drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Sample(u64);

impl Sample {
    pub(crate) fn light(self) -> f32 {
        (self.0 as u32 >> Paint::BITS) as f32 / BRIGHTEST as f32
    }

    pub(crate) fn paint(self) -> Paint {
        Paint::unpack(self.0 as u32)
    }

    #[inline]
    fn keep_nearer(&mut self, nearness_bits: u32, look: u32) {
        self.0 = self.0.max(u64::from(nearness_bits) << 32 | u64::from(look));
    }

    fn nearness(self) -> f32 {
        f32::from_bits((self.0 >> 32) as u32)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct DepthBuffer {
    width: usize,
    height: usize,
    samples: Vec<Sample>,
    /// A face is pushed back to `shrink * nearness - polygon_offset`, before its tilt is counted.
    shrink: f64,
    polygon_offset: f64,
    scratch: Option<Box<lanes::Scratch>>,
}

impl DepthBuffer {
    pub(super) fn reset(&mut self, width: usize, height: usize, projection: &Projection) {
        let stray = STRAY_INTO / (height as f64 * projection.coverage.y);
        self.shrink = 1.0 + stray * projection.depth_scale.slope;
        self.polygon_offset = stray * projection.depth_scale.at(projection.z_beyond);
        (self.width, self.height) = (width, height);
        self.samples.clear();
        self.samples.resize(width * height, Sample::default());
    }

    #[inline]
    pub(super) fn hides(&self, dot: IVec2, nearness: f32) -> bool {
        self.hides_at(dot.y as usize * self.width + dot.x as usize, nearness)
    }

    /// `index` counts the dots row by row.
    #[inline]
    pub(super) fn hides_at(&self, index: usize, nearness: f32) -> bool {
        nearness.max(0.0) < self.samples[index].nearness()
    }

    pub(super) fn is_blank(&self) -> bool {
        self.samples.iter().all(|&sample| sample == Sample::default())
    }

    pub(super) fn at(&self, x: usize, y: usize) -> Option<Sample> {
        Some(self.samples[y * self.width + x]).filter(|&sample| sample != Sample::default())
    }

    /// In vectors no wider than `vectors`, or else one by one.
    pub(super) fn triangles(
        &mut self,
        triangles: &Triangles<'_, impl Fn(usize) -> f64>,
        packed_paint: u32,
        vectors: Option<Level>,
    ) {
        let look = |triangle: usize| {
            (((triangles.light)(triangle) * BRIGHTEST) as u32) << Paint::BITS | packed_paint
        };
        match vectors {
            Some(vectors) => self.triangles_in_lanes(triangles, look, vectors),
            None => (0..triangles.corners.len())
                .for_each(|index| self.triangle(triangles.get(index), look(index))),
        }
    }

    pub(super) fn area(&mut self, rings: &[Vec<DVec3>], packed_paint: u32) {
        if let Some(plane) = depth_plane(rings).map(|plane| self.pushed_back(plane)) {
            let look = (BRIGHTEST as u32 / 2) << Paint::BITS | packed_paint;
            area(rings, self.width, self.height, |x, y| self.cover(x..x + 1, y, plane, look));
        }
    }

    fn pushed_back(&self, plane: DVec3) -> DVec3 {
        plane * self.shrink
            - DVec3::Z * (self.polygon_offset + STRAY_ACROSS * (plane.x.abs() + plane.y.abs()))
    }

    #[inline]
    fn cover(&mut self, columns: Range<usize>, row: usize, plane: DVec3, look: u32) {
        let at_start =
            plane.dot(DVec3::new(f64::from(columns.start as u32) + 0.5, f64::from(row as u32) + 0.5, 1.0));
        let samples = self.samples[row * self.width..].get_mut(columns).unwrap_or_default();
        for (step, sample) in (0_u32..).zip(samples) {
            let nearness = ((at_start + plane.x * f64::from(step)) as f32).max(f32::MIN_POSITIVE);
            sample.keep_nearer(nearness.to_bits(), look);
        }
    }
}
