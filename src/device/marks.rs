//! What the vector code hands to the canvas: for each lane, a cell and some of its dots.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16};

use super::target::Target;

#[derive(Clone, Copy)]
pub(super) struct Marks<S: Simd> {
    /// The cell's index, above eight bits for its dots.
    pub(super) dots: i32x16<S>,
    /// That of the nearest of them, and not negative.
    pub(super) nearness: f32x16<S>,
}

impl<S: Simd> Marks<S> {
    #[inline(always)]
    pub(super) fn none(simd: S) -> Self {
        Self { dots: i32x16::splat(simd, 0), nearness: f32x16::splat(simd, 0.0) }
    }

    #[inline(always)]
    pub(super) fn at(target: &Target<'_>, x: i32x16<S>, y: i32x16<S>, nearness: f32x16<S>) -> Self {
        let (cell, none) = ((y >> 2) * target.layer.columns as i32 + (x >> 1), Self::none(x.token()));
        Self {
            dots: cell << 8 | ((x & 1) + 1) << ((y & 3) << 1),
            nearness: nearness.simd_gt(0.0).select(nearness, none.nearness),
        }
    }

    #[inline(always)]
    pub(super) fn select(mask: mask32x16<S>, if_so: Self, if_not: Self) -> Self {
        Self {
            dots: mask.select(if_so.dots, if_not.dots),
            nearness: mask.select(if_so.nearness, if_not.nearness),
        }
    }
}
