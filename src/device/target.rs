//! The canvas as the fast path sees it: one layer, one pen, and perhaps a depth buffer to test against.

use glam::{IVec2, Vec3};

use super::depth::DepthBuffer;
use super::layer::{DepthKey, Layer};

pub(crate) struct Target<'a> {
    pub(super) layer: &'a mut Layer,
    pub(super) depth: Option<&'a DepthBuffer>,
    pub(super) key: DepthKey,
    pub(super) last: IVec2,
}

impl<'a> Target<'a> {
    /// A dot's x and y have to fit in 15 bits each.
    pub(super) fn new(
        layer: &'a mut Layer,
        depth: Option<&'a DepthBuffer>,
        key: DepthKey,
        last: IVec2,
    ) -> Option<Self> {
        (last.max_element() <= i16::MAX.into()).then_some(Self { layer, depth, key, last })
    }

    /// The width and the height in dots.
    pub(crate) fn size(&self) -> IVec2 {
        self.last + 1
    }

    /// Whether nothing from `low` to `high`, of which z is the nearness, could change the picture.
    #[inline]
    pub(crate) fn is_saturated(&self, low: Vec3, high: Vec3) -> bool {
        let dot = |corner: Vec3| corner.truncate().as_ivec2().clamp(IVec2::ZERO, self.last);
        self.layer.is_saturated(dot(low), dot(high), self.key.at(high.z))
    }

    /// Runs `draw` with a blank target for each of `count` threads, and then merges them into this.
    pub(crate) fn split<Outcome>(
        &mut self,
        count: usize,
        draw: impl FnOnce(Vec<Target<'_>>) -> Outcome,
    ) -> Outcome {
        let mut layers: Vec<Layer> = (0..count).map(|_| self.layer.blank_copy()).collect();
        let outcome = draw(layers.iter_mut().map(|layer| Target { layer, ..*self }).collect());
        layers.iter().for_each(|layer| self.layer.merge(layer));
        outcome
    }
}
