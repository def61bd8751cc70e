//! Depth cueing. The fading is spread over the depths that are in the picture, as a camera sets its exposure.

use ratatui::style::Color;

use super::Stroke;
use super::layer::{Claim, Layer};
use crate::theme::{Ink, Theme};

/// Few, so that neighbouring cells share a colour and a frame takes few bytes to send.
const STEPS: usize = 4;
/// Cells that are looked at to find the range of depths.
const SAMPLED: usize = 128;
const PENS_REMEMBERED: usize = 64;

/// Gives each claim of a layer its ink.
pub(super) struct Inks<'a> {
    theme: &'a Theme,
    /// The nearness at which each step after the first begins.
    thresholds: [f32; STEPS - 1],
    /// A picture has few pens, and mixing colours for every cell would take longer than drawing it.
    remembered: [Option<(Claim, [Ink; STEPS])>; PENS_REMEMBERED],
}

impl<'a> Inks<'a> {
    pub(super) fn new(layer: &Layer, theme: &'a Theme) -> Self {
        let lit = layer.dots.iter().filter(|&&dots| dots != 0).count();
        // Odd, so that the samples do not line up in a few columns.
        let stride = (lit / SAMPLED) | 1;
        let sampled = layer.claims.iter().zip(&layer.dots).step_by(stride).filter(|(_, dots)| **dots != 0);
        let mut nearness: Vec<f32> = sampled.map(|(claim, _)| claim.nearness()).collect();
        nearness.sort_unstable_by_key(|nearness| nearness.to_bits());
        let percentile =
            |percent: usize| nearness.get(nearness.len() * percent / 100).copied().unwrap_or(0.0);
        let (farthest, nearest) = (percentile(5), percentile(95));
        let range = (nearest - farthest).max(0.25 * nearest);
        let thresholds = std::array::from_fn(|step| nearest - range * (step + 1) as f32 / STEPS as f32);
        Self { theme, thresholds, remembered: [None; PENS_REMEMBERED] }
    }

    #[inline]
    pub(super) fn of(&mut self, claim: Claim) -> Ink {
        let (pen, step) =
            (claim.pen(), self.thresholds.iter().filter(|&&threshold| claim.nearness() < threshold).count());
        let slot = &mut self.remembered
            [(pen.0.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - PENS_REMEMBERED.ilog2())) as usize];
        match slot {
            Some((known, inks)) if *known == pen => inks[step],
            _ => slot.insert((pen, mix(self.theme, pen))).1[step],
        }
    }
}

#[cold]
fn mix(theme: &Theme, pen: Claim) -> [Ink; STEPS] {
    if pen == Claim::default() {
        return [Ink::plain(Color::Reset); STEPS];
    }
    std::array::from_fn(|step| {
        theme.ink(pen.paint(), if pen.is(Stroke::Plain) { step as f32 / (STEPS - 1) as f32 } else { 0.0 })
    })
}
