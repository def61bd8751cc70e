//! Every choice about what kind of picture a frame is.
//!
//! `pipeline/plan.rs` makes the choices, once for each frame. The stages and the devices only follow them.

use crate::simd::SimdLevel;
use crate::style::{HiddenLines, Style};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RenderPlan {
    /// The style that the device is prepared for. It is the view's style, unless some node's style needs more.
    pub(crate) style: Style,
    /// The style of the nodes that have none of their own.
    pub(crate) default_style: Style,
    pub(crate) hidden_lines: HiddenLines,
    pub(crate) shading: Shading,
    pub(crate) tone: Tone,
    /// Whether a dense cloud of points is drawn as a lit surface.
    pub(crate) lights_clouds: bool,
    /// Whether a line is drawn where a clip volume cuts through a face.
    pub(crate) draws_contours: bool,
    /// Whether a closed solid that is cut gets a cap, which hides what is inside the solid.
    pub(crate) caps_cuts: bool,
    /// Whether caps are filled or hatched too, since no shading shows them.
    pub(crate) fills_caps: bool,
    /// Whether a vector device cuts from each fill the parts that faces hide. A raster always does.
    pub(crate) hides_fills: bool,
    /// Whether the inside of an open mesh that is cut is shaded darker than its outside.
    pub(crate) darkens_interiors: bool,
    /// How many device units a network of creases has to span to be part of an outline.
    pub(crate) min_crease: f64,
    /// Whether tiny scraps of outline are erased from the finished picture.
    pub(crate) removes_specks: bool,
    /// Whether details of about a pixel may be drawn as their combined tone, instead of one by one.
    pub(crate) approximates: bool,
    /// About how many lines there are for each pixel that the scene covers.
    pub(crate) overdraw: f32,
    /// Whether many small shapes are drawn merged, which moves their vertices by a rounding error.
    pub(crate) merges_shapes: bool,
    /// Whether each segment is drawn in the colour of its fate.
    pub(crate) colors_by_fate: bool,
    /// Whether all of the frame is drawn faintly, as the observer draws what the camera does not see.
    pub(crate) is_ghost: bool,
    /// Whether lines have to come in the scene's order, joined into paths and named by their nodes.
    pub(crate) keeps_paths: bool,
    pub(crate) simd: SimdLevel,
}

impl RenderPlan {
    /// Whether a line that faces hide leaves no trace.
    pub(crate) fn removes_hidden_lines(&self) -> bool {
        self.style.hides_lines() && self.hidden_lines == HiddenLines::Removed
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shading {
    /// Faces are not shown. They may still hide lines.
    #[default]
    None,
    /// Each face has one shade.
    Flat,
    /// Gouraud shading: each corner of a triangle has a shade of its own.
    Smooth,
}

/// What becomes of lines that are too dense to be told apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tone {
    /// The lines are drawn at full strength, and run together.
    #[default]
    Off,
    /// The lines are drawn fainter, so that their density shows as tone.
    WhereDense,
    /// Every line is drawn a second time, for its density alone. Cells show that where their dots run together.
    Underlay,
}
