//! The points of a frame. They are kept until its end, when it is known whether they are dots or a surface.

use std::ops::Range;

use glam::{IVec2, UVec2, Vec2, Vec3, Vec3Swizzles, uvec2};

use crate::color::Paint;
use crate::device::Extent;

/// Fewer points than this are never a surface.
const LEAST_CLOUD: usize = 2000;
/// The side of the squares by which the area of a cloud is measured.
const TILE: u32 = 16;
/// A place within a pixel is kept to so many bits each way.
const PLACE_BITS: u32 = 3;
const PLACES: u32 = 1 << PLACE_BITS;

/// A point's nearness, its place within its pixel and its paint, from the top bit down, so that `max`
/// keeps the nearest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Grain(u64);

impl Grain {
    pub(super) const NONE: Self = Self(0);

    #[inline]
    fn new(nearness: f32, within: Vec2, paint: Paint) -> Self {
        let place =
            (within * PLACES as f32).as_ivec2().max(IVec2::ZERO).as_uvec2().min(UVec2::splat(PLACES - 1));
        let low = (place.y * PLACES + place.x) << Paint::BITS | paint.pack();
        Self(u64::from(nearness.max(f32::MIN_POSITIVE).to_bits()) << 32 | u64::from(low))
    }

    #[inline]
    pub(super) fn nearness(self) -> f32 {
        f32::from_bits((self.0 >> 32) as u32)
    }

    pub(super) fn paint(self) -> Paint {
        Paint::unpack(self.0 as u32)
    }

    pub(super) fn point_in(self, pixel: UVec2) -> Vec3 {
        let place = self.0 as u32 >> Paint::BITS;
        let within = uvec2(place % PLACES, place / PLACES).as_vec2() / PLACES as f32;
        (pixel.as_vec2() + within).extend(self.nearness())
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Cloud {
    pub(super) size: UVec2,
    /// By pixel, the nearest point. Empty until the first.
    grains: Vec<Grain>,
    count: usize,
}

impl Cloud {
    pub(super) fn reset(&mut self, size: UVec2) {
        self.grains.clear();
        (self.size, self.count) = (size, 0);
    }

    pub(super) fn add(&mut self, point: Vec3, paint: Paint) {
        self.make_room(1);
        CloudStrip { size: self.size, rows: 0..self.size.y, grains: &mut self.grains }.add(point, || paint);
    }

    /// About `count` of them, which are together to be offered so many `points`.
    pub(crate) fn strips(&mut self, count: usize, points: usize) -> Vec<CloudStrip<'_>> {
        self.make_room(points);
        let (size, rows) = (self.size, self.size.y.div_ceil(count as u32));
        let parts = self.grains.chunks_mut((rows * size.x) as usize).zip(0..);
        parts
            .map(|(grains, index)| CloudStrip {
                size,
                rows: index * rows..size.y.min((index + 1) * rows),
                grains,
            })
            .collect()
    }

    fn make_room(&mut self, points: usize) {
        self.grains.resize(self.size.element_product() as usize, Grain::NONE);
        self.count += points;
    }

    pub(super) fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub(super) fn grains(&self) -> impl Iterator<Item = (UVec2, Grain)> {
        let present = self.grains.iter().zip(0..).filter(|(grain, _)| **grain != Grain::NONE);
        present.map(|(&grain, index)| (uvec2(index % self.size.x, index / self.size.x), grain))
    }

    /// The mean distance between neighbours in pixels, if there are enough points to speak of one.
    pub(super) fn spacing(&self) -> Option<f32> {
        if self.count < LEAST_CLOUD {
            return None;
        }
        let counts = (self.size + (TILE - 1)) / TILE;
        let mut is_occupied = vec![false; counts.element_product() as usize];
        for (pixel, _) in self.grains() {
            is_occupied[(pixel.y / TILE * counts.x + pixel.x / TILE) as usize] = true;
        }
        let tiles = is_occupied.iter().filter(|&&is_occupied| is_occupied).count();
        Some(TILE as f32 * (tiles as f32 / self.count as f32).sqrt())
    }
}

/// Some rows of a cloud, for one thread to add points to.
pub(crate) struct CloudStrip<'a> {
    size: UVec2,
    rows: Range<u32>,
    grains: &'a mut [Grain],
}

impl CloudStrip<'_> {
    #[inline]
    fn pixel_of(&self, point: Vec3) -> UVec2 {
        point.xy().as_ivec2().clamp(IVec2::ZERO, self.size.as_ivec2() - 1).as_uvec2()
    }

    /// One that is in another strip is passed over.
    #[inline]
    pub(crate) fn add(&mut self, point: Vec3, paint: impl FnOnce() -> Paint) {
        let pixel = self.pixel_of(point);
        if self.rows.contains(&pixel.y) {
            let kept = &mut self.grains[((pixel.y - self.rows.start) * self.size.x + pixel.x) as usize];
            if point.z.max(f32::MIN_POSITIVE) >= kept.nearness() {
                *kept = Grain::new(point.z, point.xy() - pixel.as_vec2(), paint()).max(*kept);
            }
        }
    }

    /// Whether each of its pixels in `extent` has a nearer point.
    #[inline]
    pub(crate) fn covers(&self, extent: &Extent) -> bool {
        let ([low, high], nearest) = (
            [extent.low, extent.high].map(|corner| self.pixel_of(corner)),
            extent.high.z.max(f32::MIN_POSITIVE),
        );
        let row = |y: u32| {
            &self.grains[((y - self.rows.start) * self.size.x) as usize..][low.x as usize..=high.x as usize]
        };
        (low.y.max(self.rows.start)..self.rows.end.min(high.y + 1))
            .all(|y| row(y).iter().all(|grain| grain.nearness() > nearest))
    }
}
