//! The points of a frame. They are kept until its end, when it is known whether they are dots or a surface.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u32x16};
use glam::{IVec2, UVec2, Vec2, Vec3, Vec3Swizzles, uvec2};

use crate::color::Paint;
use crate::device::Extent;
use crate::geometry::MAX_VERTICES;
use crate::raster::LANES;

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
    pub(crate) size: UVec2,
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
        CloudStrip { size: self.size, rows: 0..self.size.y, grains: &mut self.grains }.add(point, paint);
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

    pub(super) fn rows(&self) -> impl Iterator<Item = &[Grain]> {
        self.grains.chunks(self.size.x.max(1) as usize)
    }

    pub(super) fn grains(&self) -> impl Iterator<Item = (UVec2, Grain)> {
        self.rows().zip(0..).flat_map(|(row, y)| {
            row.iter()
                .zip(0..)
                .filter(|(grain, _)| **grain != Grain::NONE)
                .map(move |(&grain, x)| (uvec2(x, y), grain))
        })
    }

    /// The mean distance between neighbours in pixels, if there are enough points to speak of one.
    pub(super) fn spacing(&self) -> Option<f32> {
        if self.count < LEAST_CLOUD {
            return None;
        }
        let counts = (self.size + (TILE - 1)) / TILE;
        let mut is_occupied = vec![false; counts.element_product() as usize];
        for (row, y) in self.rows().zip(0..) {
            for (run, is_occupied) in
                row.chunks(TILE as usize).zip(&mut is_occupied[(y / TILE * counts.x) as usize..])
            {
                *is_occupied = *is_occupied || run.iter().fold(0, |any, grain| any | grain.0) != 0;
            }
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

    /// The reference for [`Self::place`].
    fn add(&mut self, point: Vec3, paint: Paint) {
        let pixel = self.pixel_of(point);
        let kept = &mut self.grains[((pixel.y - self.rows.start) * self.size.x + pixel.x) as usize];
        *kept = Grain::new(point.z, point.xy() - pixel.as_vec2(), paint).max(*kept);
    }

    /// Makes grains of the points of a cluster from `first` on. One that is in another strip comes to nothing.
    #[inline(always)]
    pub(crate) fn place<S: Simd>(
        &self,
        handful: &mut Handful,
        first: usize,
        [x, y, z]: [f32x16<S>; 3],
        paints: u32x16<S>,
    ) {
        let ([column, across], [row, down]) =
            (pixel_and_place(x, self.size.x), pixel_and_place(y, self.size.y));
        let (is_own, none) = (
            row.simd_ge(self.rows.start as i32) & row.simd_lt(self.rows.end as i32),
            i32x16::splat(x.token(), 0),
        );
        let low = (down << PLACE_BITS | across) << Paint::BITS | paints.cast_signed();
        let lanes = first..first + LANES;
        is_own
            .select((row - self.rows.start as i32) * self.size.x as i32 + column, none)
            .store_slice(&mut handful.pixels[lanes.clone()]);
        is_own
            .select(z.max(f32::MIN_POSITIVE).bitcast(), none)
            .store_slice(&mut handful.halves[0][lanes.clone()]);
        is_own.select(low, none).store_slice(&mut handful.halves[1][lanes]);
    }

    #[inline]
    pub(crate) fn add_placed(&mut self, Handful { pixels, halves: [high, low] }: &Handful, count: usize) {
        let mut add = |point: usize| {
            let (point, grains) = (point % MAX_VERTICES, &mut *self.grains);
            let kept = &mut grains[pixels[point] as usize];
            *kept = Grain((high[point] as u64) << 32 | low[point] as u32 as u64).max(*kept);
        };
        // Neighbours often share a pixel, and each would wait for the other's write.
        let quarter = count / 4;
        for point in 0..quarter {
            (0..4).for_each(|part| add(part * quarter + point));
        }
        (4 * quarter..count).for_each(add);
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

/// The points of a cluster on their way to a strip: the pixel of each, and the two halves of its grain.
pub(crate) struct Handful {
    pixels: [i32; MAX_VERTICES],
    halves: [[i32; MAX_VERTICES]; 2],
}

impl Handful {
    pub(crate) const EMPTY: Self = Self { pixels: [0; MAX_VERTICES], halves: [[0; MAX_VERTICES]; 2] };
}

#[inline(always)]
fn pixel_and_place<S: Simd>(coordinate: f32x16<S>, pixels: u32) -> [i32x16<S>; 2] {
    let places: i32x16<S> = (coordinate * PLACES as f32).max(0.0).min((pixels * PLACES - 1) as f32).to_int();
    [places >> PLACE_BITS, places & (PLACES as i32 - 1)]
}
