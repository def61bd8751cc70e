//! The light, and how a surface looks in it.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8, mask32x8, u32x8};
use glam::{DVec3, dvec3};

use crate::color::Paint;

/// The direction to the light in the camera's coordinates: above, to the left and a little in front.
pub(crate) const TO_LIGHT: DVec3 = dvec3(-0.48, 0.64, 0.6);
/// How bright a face is that the light only grazes.
const GRAZED: f64 = 0.3;
/// The light is kept in the seven bits above the paint.
const BRIGHTEST: f64 = 127.0;

/// How a surface looks at one place: its light and its paint, in one word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Shade(u32);

impl Shade {
    /// `light` runs from 0 to 1.
    #[inline]
    pub(crate) fn new(paint: Paint, light: f64) -> Self {
        debug_assert!(light.is_nan() || light * BRIGHTEST < BRIGHTEST + 1.0);
        Self(((light * BRIGHTEST) as u32) << Paint::BITS | paint.pack())
    }

    /// The shade of a surface whose normal makes an angle of this `cosine` with the direction to the light.
    #[inline]
    pub(crate) fn facing(paint: Paint, cosine: f64) -> Self {
        Self::new(paint, (GRAZED + (1.0 - GRAZED) * cosine).clamp(0.0, 1.0))
    }

    /// The light that [`Self::facing`] gives, for eight cosines at once.
    #[inline(always)]
    pub(crate) fn lights_facing<S: Simd>(cosines: f32x8<S>) -> f32x8<S> {
        (cosines * (1.0 - GRAZED) as f32 + GRAZED as f32).max(0.0).min(1.0)
    }

    #[inline]
    pub(crate) fn light(self) -> f32 {
        (self.0 >> Paint::BITS) as f32 / BRIGHTEST as f32
    }

    pub(crate) fn paint(self) -> Paint {
        Paint::unpack(self.0)
    }

    /// The word that [`LaneShades::unpack`] takes.
    #[inline(always)]
    pub(crate) fn bits(self) -> u32 {
        self.0
    }
}

/// The shades of eight pixels of a row.
#[derive(Clone, Copy)]
pub(crate) struct LaneShades<S: Simd> {
    /// Which of the pixels show a surface.
    pub(crate) is_covered: mask32x8<S>,
    /// Each pixel's packed [`Paint`].
    pub(crate) paints: i32x8<S>,
    pub(crate) lights: f32x8<S>,
}

impl<S: Simd> LaneShades<S> {
    #[inline(always)]
    pub(crate) fn unpack(words: u32x8<S>) -> Self {
        Self {
            is_covered: mask32x8::splat(words.token(), true),
            paints: words.cast_signed() & ((1 << Paint::BITS) - 1),
            lights: (words >> Paint::BITS).cast_signed().to_float::<f32x8<S>>() * BRIGHTEST.recip() as f32,
        }
    }
}
