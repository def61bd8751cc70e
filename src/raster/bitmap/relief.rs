//! A dense cloud of points as a lit surface, from nothing but its depths.
//!
//! Each point is spread until it meets its neighbours, and the depths are smoothed. Their slope then
//! stands in for a normal. Boucheny's eye-dome lighting darkens each pixel by how far those around
//! it stand in front of it, which draws a shadow behind every edge.

use glam::{IVec2, Vec2, ivec2};
use rayon::iter::{IntoParallelIterator, ParallelIterator};

use super::cloud::{Cloud, Grain};
use crate::camera::DepthScale;
use crate::device::{Shade, TO_LIGHT};

/// How far a point is spread, in spacings. Half of a solid's points are on its far side.
const SPREAD: f32 = 1.6;
/// A slope that is steeper than this is a jump from one surface to another.
const CLIFF: f32 = 6.0;
/// How much the dome darkens for each unit of slope.
const DOME: f32 = 0.3;

/// By pixel. `pixel_depth` gives the change of nearness over a step as long as a pixel is wide.
pub(super) fn relief(cloud: &Cloud, spacing: f32, pixel_depth: DepthScale) -> Vec<Option<Shade>> {
    let radius = SPREAD * spacing + 0.7;
    let grains = spread(cloud, radius);
    let nearness = grains.iter().map(|grain| grain.nearness()).collect();
    let reach = ((0.7 * radius) as i32).max(1);
    let rough = Depths { size: cloud.size.as_ivec2(), nearness, reach, pixel_depth };
    let depths = [IVec2::X, IVec2::Y, IVec2::X, IVec2::Y].into_iter().fold(rough, Depths::smoothed);
    depths.map(|pixel, own| {
        let shade = Shade::facing(grains[depths.index(pixel)].paint(), depths.cosine(pixel, own).into());
        Some(Shade::new(shade.paint(), (shade.light() * depths.dome(pixel, own)).into()))
    })
}

fn spread(cloud: &Cloud, radius: f32) -> Vec<Grain> {
    let (size, reach) = (cloud.size.as_ivec2(), radius as i32);
    let mut grains = vec![Grain::NONE; size.element_product() as usize];
    for (centre, grain) in cloud.grains().map(|(pixel, grain)| (pixel.as_ivec2(), grain)) {
        for y in (centre.y - reach).max(0)..(centre.y + reach + 1).min(size.y) {
            let half = (radius * radius - (y - centre.y).pow(2) as f32).sqrt() as i32;
            let [first, end] =
                [centre.x - half, centre.x + half + 1].map(|x| y * size.x + x.clamp(0, size.x));
            grains[first as usize..end as usize].iter_mut().for_each(|kept| *kept = grain.max(*kept));
        }
    }
    grains
}

struct Depths {
    size: IVec2,
    /// 0 where there is no point.
    nearness: Vec<f32>,
    /// The least distance, in pixels, over which a slope means something.
    reach: i32,
    pixel_depth: DepthScale,
}

impl Depths {
    fn index(&self, pixel: IVec2) -> usize {
        (pixel.y * self.size.x + pixel.x) as usize
    }

    /// Calls `value` with each pixel that has a point, and its nearness.
    fn map<T: Default + Send>(&self, value: impl Fn(IVec2, f32) -> T + Sync) -> Vec<T> {
        let at = |index: usize| match self.nearness[index] {
            0.0 => T::default(),
            own => value(ivec2(index as i32 % self.size.x, index as i32 / self.size.x), own),
        };
        (0..self.nearness.len()).into_par_iter().map(at).collect()
    }

    /// How much nearer than `own` a pixel is.
    fn lead(&self, pixel: IVec2, own: f32) -> Option<f32> {
        let nearness = self.nearness[self.index(pixel.clamp(IVec2::ZERO, self.size - 1))];
        (nearness > 0.0).then_some(nearness - own)
    }

    /// The lead of a neighbour that stands as far in front as it is to the side.
    fn unit_slope(&self, own: f32) -> f32 {
        (self.pixel_depth.at(own.into()).abs() as f32 * self.reach as f32).max(f32::MIN_POSITIVE)
    }

    fn smoothed(self, along: IVec2) -> Self {
        let nearness = self.map(|pixel, own| {
            let cliff = CLIFF * self.unit_slope(own);
            let leads = (-self.reach..=self.reach).filter_map(|step| self.lead(pixel + step * along, own));
            let near = leads.filter(|lead| lead.abs() <= cliff);
            let total: Vec2 = near.map(|lead| Vec2::new(lead, 1.0)).sum();
            own + total.x / total.y
        });
        Self { nearness, ..self }
    }

    fn slope(&self, pixel: IVec2, own: f32, towards: IVec2) -> Option<f32> {
        Some(self.lead(pixel + self.reach * towards, own)? / self.unit_slope(own))
    }

    /// Of the angle between the surface's normal and the light.
    fn cosine(&self, pixel: IVec2, own: f32) -> f32 {
        let [right, up] = [IVec2::X, IVec2::NEG_Y].map(|axis| {
            let gentle =
                |towards: IVec2| self.slope(pixel, own, towards).filter(|slope| slope.abs() <= CLIFF);
            match [gentle(axis), gentle(-axis).map(|slope| -slope)] {
                [Some(ahead), Some(behind)] => ahead.midpoint(behind),
                [ahead, behind] => ahead.or(behind).unwrap_or(0.0),
            }
        });
        Vec2::new(-right, -up).extend(1.0).normalize().dot(TO_LIGHT.as_vec3())
    }

    /// The share of the light that is left.
    fn dome(&self, pixel: IVec2, own: f32) -> f32 {
        let sides = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];
        let rises = sides.into_iter().filter_map(|side| self.slope(pixel, own, side));
        1.0 / (1.0 + DOME * rises.map(|rise| rise.max(0.0)).sum::<f32>() / sides.len() as f32)
    }
}
