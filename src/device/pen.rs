//! What lines and labels are drawn with.

use std::sync::Arc;

use glam::DVec3;

use crate::color::Paint;
use crate::style::{Anchor, LineWidth};

/// What a line means, which decides how it is drawn. Where two lines meet, the later variant wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stroke {
    /// A line that faces hide. It is dashed.
    Hidden,
    /// Something that is not in the picture, such as a rejected segment. It is dotted or faint.
    Ghost,
    #[default]
    Normal,
    /// A line that only shows the shape of a surface. It ranks equal with `Normal`.
    Outline,
    /// A line whose colour has a meaning, and so does not fade with depth.
    Coded,
    /// The contour of a cut.
    Section,
    /// A mark on top of the picture, which nothing hides.
    Overlay,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Pen {
    pub(crate) paint: Paint,
    pub(crate) stroke: Stroke,
    pub(crate) width: LineWidth,
}

impl Pen {
    pub(crate) fn new(paint: impl Into<Paint>, stroke: Stroke) -> Self {
        Self { paint: paint.into(), stroke, width: LineWidth::NORMAL }
    }
}

/// Words at a fixed size, `at` a point in the device's coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub(crate) at: DVec3,
    pub(crate) text: Arc<str>,
    pub(crate) anchor: Anchor,
    pub(crate) paint: Paint,
}
