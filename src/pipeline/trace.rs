//! A hook that is told the decisions of the clipper.

use glam::{DMat4, DVec4};

use crate::clip::{Containment, Fate, Span, Volume};
use crate::geometry::Aabb;
use crate::world::NodePath;

/// The node that a hull belongs to.
#[derive(Clone, Copy)]
pub(super) struct HullOwner<'a> {
    pub(super) to_world: &'a DMat4,
    pub(super) path: NodePath<'a>,
}

/// A hull that was tested, in the coordinates of its node.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "some parts are for the command"))]
pub(crate) struct HullTest<'a> {
    pub(crate) to_world: &'a DMat4,
    pub(crate) path: NodePath<'a>,
    pub(crate) hull: &'a Aabb,
    /// How many tested hulls there are around this one.
    pub(crate) level: usize,
    pub(crate) containment: Containment,
}

/// A segment that met its fate, in the coordinates of its node.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "some parts are for the command"))]
pub(crate) struct Judgement<'a> {
    pub(crate) to_world: &'a DMat4,
    pub(crate) path: NodePath<'a>,
    pub(crate) ends: [DVec4; 2],
    /// If the segment is the chord of a piece of a curve, the control points of that piece.
    pub(crate) controls: &'a [DVec4],
    /// 1, or -1 in the second pass of a double pyramid.
    pub(crate) sign: f64,
    /// The planes of the clip volume that no hull had ruled out.
    pub(crate) volume: &'a Volume,
    /// Whether the segment only divides a solid's face into triangles, and so is no edge of the model.
    pub(crate) is_inside_face: bool,
    pub(crate) fate: Fate,
    pub(crate) visible: &'a [Span],
}

pub(crate) trait Trace: Send {
    /// Whether to be told of every segment and point, in the scene's order, at the price of the scalar path.
    /// Otherwise a trace is sure to hear only of the hulls and of the segments that needed interpolation.
    fn wants_every_segment(&self) -> bool {
        false
    }

    /// Whether to be told of the segments in a rejected hull too, at the price of visiting them.
    fn follows_into(&self, _to_world: &DMat4, _hull: &Aabb) -> bool {
        false
    }

    /// Whether each segment is to be drawn in the colour of its fate.
    fn colors_by_fate(&self) -> bool {
        false
    }

    fn hull(&mut self, _test: &HullTest<'_>) {}

    fn segment(&mut self, _judgement: &Judgement<'_>) {}

    /// A lone point that is in view, in the coordinates of its node.
    fn point(&mut self, _to_world: &DMat4, _point: DVec4) {}
}

pub(crate) struct NoTrace;

impl Trace for NoTrace {}
