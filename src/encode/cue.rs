//! Depth cueing. The fading is spread over the depths that are in the picture, as a camera sets its exposure.

use std::hash::BuildHasher;
use std::hint::select_unpredictable;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use ratatui::style::Color;
use rustc_hash::FxBuildHasher;

use crate::device::Stroke;
use crate::raster::{CellLayer, DepthKey, inked};
use crate::theme::{Ink, Theme};

/// Few, so that neighbouring cells share a colour and a frame takes few bytes to send.
const STEPS: usize = 4;
/// Cells that are looked at to find the range of depths.
const SAMPLED: usize = 128;
const PENS_REMEMBERED: usize = 64;
/// What is not there lies as far back as the farthest lines.
const GHOST_DISTANCE: f32 = 1.0;

/// The nearness of the nearest lines, and how much less that of the farthest is.
#[derive(Clone, Copy)]
pub(super) struct DepthRange {
    nearest: f32,
    range: f32,
}

impl DepthRange {
    /// From about `samples` of the keys that are `lit`. A shallow picture is not stretched to the whole range.
    pub(super) fn of(lit: &[u8], key_at: impl Fn(usize) -> DepthKey, samples: usize) -> Self {
        // Odd, so that the samples do not line up in a few columns.
        let count: usize = lit
            .chunks(u8::MAX.into())
            .map(|run| usize::from(run.iter().map(|&lit| u8::from(lit != 0)).sum::<u8>()))
            .sum();
        // Only plain lines fade. A mark on the glass would put all of them far away.
        let if_plain =
            |index: usize| Some(key_at(index)).filter(|key| key.is(Stroke::Plain)).map(DepthKey::nearness);
        let mut nearness: Vec<f32> = match (count / samples) | 1 {
            1 => inked(lit).filter_map(if_plain).collect(),
            stride => {
                (0..lit.len()).step_by(stride).filter(|&index| lit[index] != 0).filter_map(if_plain).collect()
            }
        };
        nearness.sort_unstable_by_key(|nearness| nearness.to_bits());
        let percentile =
            |percent: usize| nearness.get(nearness.len() * percent / 100).copied().unwrap_or(0.0);
        let (farthest, nearest) = (percentile(5), percentile(95));
        Self { nearest, range: (nearest - farthest).max(0.25 * nearest) }
    }

    /// From 0 for the nearest lines to 1 for the farthest.
    #[inline(always)]
    pub(super) fn distances<S: Simd>(&self, nearness: f32x8<S>) -> f32x8<S> {
        let scale = if self.range > 0.0 { self.range.recip() } else { 0.0 };
        ((-nearness + self.nearest) * scale).max(0.0).min(1.0)
    }
}

/// A pen's ink at each step, once it has been asked for.
#[derive(Clone, Copy, Default)]
struct Mixed {
    pen: DepthKey,
    inks: [Option<Ink>; STEPS],
}

/// Gives each key of a layer its ink.
pub(super) struct Inks<'a> {
    theme: &'a Theme,
    /// The bits of the nearness at which each step after the first begins.
    thresholds: [u32; STEPS - 1],
    last: DepthKey,
    /// A picture has few pens, and mixing colours for every cell would take longer than drawing it.
    remembered: [Mixed; PENS_REMEMBERED],
}

impl<'a> Inks<'a> {
    pub(super) fn new(layer: &CellLayer, theme: &'a Theme) -> Self {
        let DepthRange { nearest, range } = DepthRange::of(&layer.dots, |cell| layer.keys[cell], SAMPLED);
        let thresholds = std::array::from_fn(|step| {
            (nearest - range * (step + 1) as f32 / STEPS as f32).max(0.0).to_bits()
        });
        Self { theme, thresholds, last: DepthKey::default(), remembered: [Mixed::default(); PENS_REMEMBERED] }
    }

    #[inline]
    pub(super) fn of(&mut self, key: DepthKey) -> Ink {
        // Lit and blank cells alternate too irregularly for a branch, so a blank one is mixed as the last.
        let is_blank = key == DepthKey::default();
        self.last = select_unpredictable(is_blank, self.last, key);
        let (pen, nearness) = (self.last.pen(), self.last.nearness().to_bits());
        let step: usize = self.thresholds.iter().map(|&threshold| usize::from(nearness < threshold)).sum();
        let slot = &mut self.remembered[FxBuildHasher.hash_one(pen) as usize % PENS_REMEMBERED];
        if slot.pen != pen {
            *slot = Mixed { pen, ..Mixed::default() };
        }
        let ink = *slot.inks[step].get_or_insert_with(|| mixed(self.theme, pen, step));
        select_unpredictable(is_blank, Ink::plain(Color::Reset), ink)
    }
}

#[inline(never)]
fn mixed(theme: &Theme, pen: DepthKey, step: usize) -> Ink {
    let unfaded = if pen.recedes() { GHOST_DISTANCE } else { 0.0 };
    theme.ink(pen.paint(), if pen.is(Stroke::Plain) { step as f32 / (STEPS - 1) as f32 } else { unfaded })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::Role;
    use crate::device::Pen;

    #[test]
    fn an_overlay_does_not_push_a_drawing_into_the_distance() {
        let [line, overlay] = [(Stroke::Plain, 0.2), (Stroke::Overlay, 1.0)]
            .map(|(stroke, nearness)| DepthKey::of(Pen::new(Role::Line, stroke)).at(nearness));
        let keys = [line, line, overlay, overlay];
        assert_eq!(DepthRange::of(&[1; 4], |index| keys[index], SAMPLED).nearest, line.nearness());
    }
}
