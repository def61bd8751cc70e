//! What the fast paths ask of a canvas.

use super::Canvas;
use super::layer::CellLayer;
use crate::color::Paint;
use crate::device::{Extent, Pen, Stroke};
use crate::raster::depth::DepthBuffer;
use crate::raster::depth_key::DepthKey;
use crate::raster::target::{Layer, Target};
use crate::style::HiddenLines;

impl Canvas {
    /// A way to draw many lines at once with the present pen.
    pub(crate) fn target(&mut self) -> Option<Target<'_, CellLayer>> {
        let (last, depth) = (self.last_dot(), self.style.hides_lines().then_some(&self.depth));
        let vectors = self.vectors.filter(|_| {
            last.max_element() <= i16::MAX.into()
                && self.hidden_lines == HiddenLines::Removed
                && self.pen.stroke != Stroke::Ghost
        })?;
        Some(Target { layer: &mut self.lines, depth, key: self.key, has_paints: false, last, vectors })
    }

    /// Copies for `count` threads to draw on, each of which answers for some of the columns.
    pub(crate) fn shares(&self, count: usize) -> Vec<Self> {
        let border = |index: usize| 2 * (self.lines.columns * index / count) as i32;
        let share = |index: usize| {
            let mut canvas = Self {
                labels: Vec::new(),
                depth: DepthBuffer::default(),
                lines: self.lines.blank_copy(),
                fills: self.fills.blank_copy(),
                ..*self
            };
            canvas.lines.share = border(index)..border(index + 1);
            canvas
        };
        (0..count).map(share).collect()
    }

    /// Whether no line in `extent`, of any paint and of no higher rank than `strongest`, could be seen.
    pub(crate) fn is_covered(&self, extent: &Extent, strongest: Stroke) -> bool {
        let removes_lines = self.style.hides_lines() && self.hidden_lines == HiddenLines::Removed;
        self.lines.is_saturated_over(extent, DepthKey::of(Pen::new(Paint::MAX, strongest)), self.last_dot())
            || (removes_lines && self.depth.hides_all(extent))
    }
}
