//! Whether the faces hide the points of smooth lines, eight points at a time.
//!
//! The exact test of `visibility.rs` is slow, and along a line its answer seldom changes. So in a large
//! scene it is tried only at the ends of a run of points that the four samples around each leave in doubt.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};
use glam::vec3;

use super::DepthBuffer;
use super::sample::{EMPTY, keys_of};
use super::visibility::Visibility;
use crate::simd::{PIXEL_LANES, set_lanes};

/// The [`Visibility`] of eight points, as a bit for each lane. A point that has neither bit is over faces.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::raster) struct LaneVisibility {
    pub(in crate::raster) clear: u64,
    pub(in crate::raster) hidden: u64,
}

impl LaneVisibility {
    #[inline(always)]
    pub(in crate::raster) fn of(self, lane: usize) -> Visibility {
        match (self.hidden >> lane & 1, self.clear >> lane & 1) {
            (1, _) => Visibility::Hidden,
            (_, 1) => Visibility::Clear,
            _ => Visibility::OverFaces,
        }
    }
}

/// What the samples around eight points say, as a bit for each lane.
#[derive(Default)]
struct SampleTests {
    /// None of the four samples has a face.
    clear: u64,
    behind_all: u64,
    /// The point is behind the offset depth of the sample that it falls on.
    behind_own: u64,
}

impl DepthBuffer {
    /// Tests each of the `lanes` against the sample that it falls on. That is right to within a pixel.
    #[inline(always)]
    pub(in crate::raster) fn test_roughly<S: Simd>(
        &self,
        points: [f32x8<S>; 3],
        lanes: u64,
    ) -> LaneVisibility {
        let SampleTests { clear, behind_own, .. } = self.test_samples(points, lanes);
        LaneVisibility { clear, hidden: behind_own }
    }

    /// Tests the `lanes` of some points that follow one another along a line.
    #[inline(always)]
    pub(in crate::raster) fn test_along_line<S: Simd>(
        &self,
        points: [f32x8<S>; 3],
        lanes: u64,
        approximates: bool,
    ) -> LaneVisibility {
        let SampleTests { clear, behind_all, behind_own } = self.test_samples(points, lanes);
        let points = [points[0].to_array(), points[1].to_array(), points[2].to_array()];
        if !approximates {
            return LaneVisibility {
                clear,
                hidden: behind_all | self.hidden_exactly(&points, lanes & !(clear | behind_all)),
            };
        }
        let (near_edge, in_front) = (behind_own & !behind_all, lanes & !(clear | behind_own));
        // A single point near the edge of a nearer face is where the line crosses that edge.
        let hidden_near_edge =
            if near_edge.count_ones() > 1 { self.hidden_in_run(&points, near_edge) } else { near_edge };
        let hidden_in_front = if in_front == 0 { 0 } else { self.hidden_in_run(&points, in_front) };
        LaneVisibility { clear, hidden: behind_all | hidden_near_edge | hidden_in_front }
    }

    /// Which of `lanes` are hidden, given that they all are if the first and the last are, and likewise if not.
    fn hidden_in_run(&self, points: &[[f32; PIXEL_LANES]; 3], lanes: u64) -> u64 {
        let ends = 1 << lanes.trailing_zeros() | 1 << lanes.ilog2();
        match self.hidden_exactly(points, ends) {
            0 => 0,
            hidden if hidden == ends => lanes,
            hidden => hidden | self.hidden_exactly(points, lanes & !ends),
        }
    }

    fn hidden_exactly(&self, [x, y, z]: &[[f32; PIXEL_LANES]; 3], lanes: u64) -> u64 {
        let is_hidden = |lane: usize| self.visibility(vec3(x[lane], y[lane], z[lane])) == Visibility::Hidden;
        set_lanes(lanes).fold(0, |hidden, lane| hidden | u64::from(is_hidden(lane)) << lane)
    }

    #[inline(always)]
    fn test_samples<S: Simd>(&self, [x, y, z]: [f32x8<S>; 3], lanes: u64) -> SampleTests {
        let (last, stride) = (self.size() - 1, self.stride as i32);
        let ([left, own_x, right], [top, own_y, bottom]) =
            (samples_around(x, last.x), samples_around(y, last.y));
        let (top, bottom) = (top * stride, bottom * stride);
        let indices = [top + left, top + right, bottom + left, bottom + right, own_y * stride + own_x];
        let (point_keys, mut tests) = (keys_of(z), SampleTests::default());
        for lane in set_lanes(lanes).map(|lane| lane % PIXEL_LANES) {
            let key = |sample: usize| self.keys[indices[sample][lane] as usize];
            let [a, b, c, d] = [key(0), key(1), key(2), key(3)];
            tests.clear |= u64::from(a | b | c | d == EMPTY) << lane;
            tests.behind_all |= u64::from(a.min(b).min(c).min(d) > point_keys[lane]) << lane;
            tests.behind_own |= u64::from(key(4) > point_keys[lane]) << lane;
        }
        tests
    }
}

/// Along one axis: the last sample whose centre is before each coordinate, the sample that it falls on, and the next centre's.
#[inline(always)]
fn samples_around<S: Simd>(coordinates: f32x8<S>, last: i32) -> [i32x8<S>; 3] {
    let (own, after) = (coordinates.to_int::<i32x8<S>>(), (coordinates + 0.5).to_int::<i32x8<S>>());
    [(after - 1).max(0).min(last), own.max(0).min(last), after.max(0).min(last)]
}
