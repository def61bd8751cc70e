//! The canvas's depth buffer: for each dot, the nearest face.
//!
//! A line's dot can be most of a dot away from the line, where the face that the line lies on is
//! nearer than the line. So each face is pushed back by as much as it tilts over that distance.

use glam::{DVec3, IVec2};

use super::depth_plane;
use super::raster::{area, centres_within};
use crate::camera::Lens;
use crate::color::Paint;

/// How far, in dots, a line may stray across a face and into it without being hidden by it.
const STRAY_ACROSS: f64 = 0.8;
const STRAY_INTO: f64 = 0.6;

const PAINT_BITS: u32 = 25;
const BRIGHTEST: f64 = 127.0;

/// Nearness, light and paint in one word, so that `max` keeps the nearest in any order of drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sample(u64);

impl Sample {
    pub(super) fn light(self) -> f32 {
        (self.0 as u32 >> PAINT_BITS) as f32 / BRIGHTEST as f32
    }

    pub(super) fn paint(self) -> Paint {
        Paint::unpack(self.0 as u32 & ((1 << PAINT_BITS) - 1))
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
    /// A face is pushed back to `shrink * nearness - setback`, before its tilt is counted.
    shrink: f64,
    setback: f64,
}

impl DepthBuffer {
    pub(super) fn reset(&mut self, width: usize, height: usize, lens: &Lens) {
        let stray = STRAY_INTO / (height as f64 * lens.coverage.y);
        self.shrink = 1.0 + stray * lens.depth_scale.slope;
        self.setback = stray * lens.depth_scale.at(lens.backdrop);
        (self.width, self.height) = (width, height);
        self.samples.clear();
        self.samples.resize(width * height, Sample::default());
    }

    #[inline]
    pub(super) fn hides(&self, dot: IVec2, nearness: f32) -> bool {
        nearness.max(0.0) < self.samples[dot.y as usize * self.width + dot.x as usize].nearness()
    }

    pub(super) fn is_blank(&self) -> bool {
        self.samples.iter().all(|&sample| sample == Sample::default())
    }

    pub(super) fn at(&self, x: usize, y: usize) -> Option<Sample> {
        Some(self.samples[y * self.width + x]).filter(|&sample| sample != Sample::default())
    }

    #[inline]
    pub(super) fn triangle(&mut self, corners: [DVec3; 3], light: f64, packed_paint: u32) {
        let [a, b, c] = corners;
        let rows = centres_within(a.y.min(b.y).min(c.y), a.y.max(b.y).max(c.y), self.height);
        let columns = centres_within(a.x.min(b.x).min(c.x), a.x.max(b.x).max(c.x), self.width);
        if rows.is_empty() || columns.is_empty() {
            return;
        }
        let normal = (b - a).cross(c - a);
        let plane = self.pushed_back(DVec3::new(-normal.x, -normal.y, normal.dot(a)) / normal.z);
        let look = ((light * BRIGHTEST) as u32) << PAINT_BITS | packed_paint;

        let by_height = |a: DVec3, b: DVec3| if a.y <= b.y { [a, b] } else { [b, a] };
        let [a, b] = by_height(a, b);
        let [b, bottom] = by_height(b, c);
        let [top, middle] = by_height(a, b);
        for row in rows {
            let y = row as f64 + 0.5;
            // Always from the upper end, so that two triangles agree on the edge between them.
            let x_on = |upper: DVec3, lower: DVec3| {
                upper.x + (y - upper.y) * (lower.x - upper.x) / (lower.y - upper.y)
            };
            let (long, short) =
                (x_on(top, bottom), if y < middle.y { x_on(top, middle) } else { x_on(middle, bottom) });
            centres_within(long.min(short), long.max(short), self.width)
                .for_each(|x| self.cover(x, row, plane, look));
        }
    }

    pub(super) fn area(&mut self, rings: &[Vec<DVec3>], packed_paint: u32) {
        if let Some(plane) = depth_plane(rings).map(|plane| self.pushed_back(plane)) {
            let look = (BRIGHTEST as u32 / 2) << PAINT_BITS | packed_paint;
            area(rings, self.width, self.height, |x, y| self.cover(x, y, plane, look));
        }
    }

    fn pushed_back(&self, plane: DVec3) -> DVec3 {
        plane * self.shrink - DVec3::Z * (self.setback + STRAY_ACROSS * (plane.x.abs() + plane.y.abs()))
    }

    #[inline]
    fn cover(&mut self, x: usize, y: usize, plane: DVec3, look: u32) {
        let nearness =
            (plane.dot(DVec3::new(x as f64 + 0.5, y as f64 + 0.5, 1.0)) as f32).max(f32::MIN_POSITIVE);
        let sample = &mut self.samples[y * self.width + x];
        *sample = Sample(u64::from(nearness.to_bits()) << 32 | u64::from(look)).max(*sample);
    }
}
