//! Depth cueing. The fading is spread over the depths that are in the picture, as a camera sets its exposure.

use std::hash::BuildHasher;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use rustc_hash::FxBuildHasher;

use crate::device::Stroke;
use crate::raster::{CellLayer, DepthKey, inked};
use crate::theme::{Ink, Theme};

/// Fading has few steps, so that neighbouring cells share a colour and a frame takes few bytes to send.
const STEPS: usize = 4;
/// About how many cells are sampled to find the range of depths.
const DEPTH_SAMPLES: usize = 128;
const CACHE_SLOTS: usize = 64;
/// Ghost and hidden lines fade as much as the farthest lines.
const GHOST_DISTANCE: f32 = 1.0;

/// The reversed Z of the nearest lines, and how far below that the farthest lines lie.
#[derive(Clone, Copy)]
pub(super) struct DepthRange {
    nearest: f32,
    range: f32,
}

impl DepthRange {
    /// Samples about `samples` keys where `lit` is not 0. A shallow picture uses only part of the fading.
    pub(super) fn of(lit: &[u8], key_at: impl Fn(usize) -> DepthKey, samples: usize) -> Self {
        let count: usize = lit
            .chunks(u8::MAX.into())
            .map(|run| usize::from(run.iter().map(|&lit| u8::from(lit != 0)).sum::<u8>()))
            .sum();
        // The stride is odd, so that the samples do not line up in a few columns.
        let keys: Vec<DepthKey> = match (count / samples) | 1 {
            1 => inked(lit).map(key_at).collect(),
            stride => (0..lit.len()).step_by(stride).filter(|&index| lit[index] != 0).map(key_at).collect(),
        };
        // Only normal strokes fade. An overlay lies in front, and would make them all look far away.
        let mut depths: Vec<f32> =
            keys.into_iter().filter(|key| key.is(Stroke::Normal)).map(DepthKey::depth).collect();
        depths.sort_unstable_by_key(|depth| depth.to_bits());
        let percentile = |percent: usize| depths.get(depths.len() * percent / 100).copied().unwrap_or(0.0);
        let (farthest, nearest) = (percentile(5), percentile(95));
        Self { nearest, range: (nearest - farthest).max(0.25 * nearest) }
    }

    /// Maps reversed Z to a distance, from 0 for the nearest lines to 1 for the farthest.
    #[inline(always)]
    pub(super) fn distances<S: Simd>(&self, reversed_z: f32x8<S>) -> f32x8<S> {
        let scale = if self.range > 0.0 { self.range.recip() } else { 0.0 };
        ((-reversed_z + self.nearest) * scale).max(0.0).min(1.0)
    }
}

/// A pen's ink at each fading step, computed on first use.
#[derive(Clone, Copy, Default)]
struct PenInks {
    pen: DepthKey,
    inks: [Option<Ink>; STEPS],
}

/// Maps the depth keys of a layer to faded inks.
pub(super) struct InkCache<'a> {
    theme: &'a Theme,
    /// The bits of the reversed Z at which each step after the first begins.
    thresholds: [u32; STEPS - 1],
    /// A picture has few pens, and mixing colours for every cell would take longer than drawing it.
    slots: [PenInks; CACHE_SLOTS],
}

impl<'a> InkCache<'a> {
    pub(super) fn new(layer: &CellLayer, theme: &'a Theme) -> Self {
        let DepthRange { nearest, range } =
            DepthRange::of(&layer.dots, |cell| layer.keys[cell], DEPTH_SAMPLES);
        let thresholds = std::array::from_fn(|step| {
            (nearest - range * (step + 1) as f32 / STEPS as f32).max(0.0).to_bits()
        });
        Self { theme, thresholds, slots: [PenInks::default(); CACHE_SLOTS] }
    }

    #[inline]
    pub(super) fn of(&mut self, key: DepthKey) -> Ink {
        let (pen, depth) = (key.pen(), key.depth().to_bits());
        let step: usize = self.thresholds.iter().map(|&threshold| usize::from(depth < threshold)).sum();
        let slot = &mut self.slots[FxBuildHasher.hash_one(pen) as usize % CACHE_SLOTS];
        if slot.pen != pen {
            *slot = PenInks { pen, ..PenInks::default() };
        }
        *slot.inks[step].get_or_insert_with(|| faded_ink(self.theme, pen, step))
    }
}

#[inline(never)]
fn faded_ink(theme: &Theme, pen: DepthKey, step: usize) -> Ink {
    let unfaded = if pen.recedes() { GHOST_DISTANCE } else { 0.0 };
    theme.ink(pen.paint(), if pen.is(Stroke::Normal) { step as f32 / (STEPS - 1) as f32 } else { unfaded })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::Role;
    use crate::device::Pen;

    #[test]
    fn an_overlay_does_not_push_a_drawing_into_the_distance() {
        let [line, overlay] = [(Stroke::Normal, 0.2), (Stroke::Overlay, 1.0)]
            .map(|(stroke, depth)| DepthKey::of(Pen::new(Role::Line, stroke)).at(depth));
        let keys = [line, line, overlay, overlay];
        assert_eq!(DepthRange::of(&[1; 4], |index| keys[index], DEPTH_SAMPLES).nearest, line.depth());
    }
}
