//! A node of the scene graph, with the hulls and counts that are computed for it once.

use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use glam::{DMat4, DVec3, DVec4};

use super::keyframes::Keyframes;
use super::repeat::{CopyRuns, Repeat};
use crate::brep::Solid;
use crate::clip::Volume;
use crate::color::Paint;
use crate::geometry::{Aabb, Curves, Mesh, Polygon};
use crate::style::{Anchor, Appearance, Style};

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Mesh(Arc<Mesh>),
    Curves(Arc<Curves>),
    Solid(Arc<Solid>),
    Filled(Arc<Polygon>),
    /// Text at the origin, with no characters that are unsafe to print.
    Label(Arc<str>, Anchor),
}

impl From<Mesh> for Shape {
    fn from(mesh: Mesh) -> Self {
        Self::Mesh(Arc::new(mesh))
    }
}

impl From<Curves> for Shape {
    fn from(curves: Curves) -> Self {
        Self::Curves(Arc::new(curves))
    }
}

impl Shape {
    /// The mesh that holds the shape's faces, if it has any. For a solid, this is its coarsest.
    pub(crate) fn faces(&self) -> Option<&Mesh> {
        let mesh = match self {
            Self::Mesh(mesh) => mesh,
            Self::Solid(solid) => &solid.mesh,
            Self::Curves(_) | Self::Filled(_) | Self::Label(..) => return None,
        };
        (mesh.faces.len() > 0).then_some(mesh)
    }

    pub(crate) fn hull(&self) -> Aabb {
        match self {
            Self::Mesh(mesh) => mesh.hull(),
            Self::Curves(curves) => curves.bvh.hull(),
            Self::Solid(solid) => solid.hull,
            Self::Filled(polygon) => polygon.border.hull(),
            Self::Label(..) => Aabb::at(DVec3::ZERO),
        }
    }

    pub(crate) fn counts(&self) -> Counts {
        let of_mesh = |mesh: &Mesh| Counts {
            segments: mesh.edges.len() as u64,
            points: mesh.points.len() as u64,
            vertices: mesh.vertices.len() as u64,
            faces: mesh.faces.len() as u64,
            ..Counts::default()
        };
        match self {
            Self::Mesh(mesh) => of_mesh(mesh),
            Self::Curves(curves) => Counts::of_pieces(curves, &(0..curves.len())),
            Self::Solid(solid) => {
                let lines = match solid.edges.len() {
                    // A ball has no edges. Its silhouette counts as one, so that it is not taken for nothing.
                    0 => Counts { segments: (solid.mesh.edges.len() > 0).into(), ..Counts::default() },
                    pieces => Counts::of_pieces(&solid.edges, &(0..pieces)),
                };
                Counts {
                    faces: solid.face_count() as u64,
                    vertices: solid.mesh.vertices.len() as u64,
                    solids: 1,
                    ..lines
                }
            }
            Self::Filled(polygon) => Counts { faces: 1, ..of_mesh(&polygon.border) },
            Self::Label(..) => Counts { labels: 1, ..Counts::default() },
        }
    }
}

/// How much there is under a hull, with every copy counted. It saturates rather than overflows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Counts {
    pub(crate) segments: u64,
    pub(crate) points: u64,
    pub(crate) vertices: u64,
    pub(crate) faces: u64,
    /// The segments that are pieces of curves.
    pub(crate) curves: u64,
    /// The shapes that are B-reps. How many lines they draw depends on the view.
    pub(crate) solids: u64,
    pub(crate) labels: u64,
    pub(crate) clips: u64,
    /// The nodes that have an appearance of their own.
    pub(crate) styled: u64,
    pub(crate) nodes: u64,
}

impl Counts {
    /// Until it is flattened, a piece of a curve counts as one segment.
    pub(crate) fn of_pieces(curves: &Curves, pieces: &Range<usize>) -> Self {
        let count = pieces.len() as u64;
        let vertices = count + curves.open_ends_in(pieces) as u64;
        Self { segments: count, curves: curves.curved_in(pieces) as u64, vertices, ..Self::default() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.segments == 0 && self.points == 0 && self.labels == 0
    }

    pub(super) fn times(self, copies: u64) -> Self {
        self.combine(self, |count, _| count.saturating_mul(copies))
    }

    fn combine(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        Self {
            segments: operation(self.segments, other.segments),
            curves: operation(self.curves, other.curves),
            points: operation(self.points, other.points),
            vertices: operation(self.vertices, other.vertices),
            faces: operation(self.faces, other.faces),
            solids: operation(self.solids, other.solids),
            labels: operation(self.labels, other.labels),
            clips: operation(self.clips, other.clips),
            styled: operation(self.styled, other.styled),
            nodes: operation(self.nodes, other.nodes),
        }
    }
}

/// A position in a text file. Lines and columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SourcePosition {
    pub(crate) file: Arc<Path>,
    pub(crate) line: usize,
    pub(crate) column: usize,
}

/// What a node is made from. The default is an empty group.
#[derive(Clone, Debug, Default)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "some parts are for the command"))]
pub(crate) struct Parts {
    /// The node's step in a path such as `cart/0`. Empty for a node that only stands for a file.
    pub(crate) name: String,
    /// The name of the node's type as the user writes it, such as `Cube`.
    pub(crate) kind: &'static str,
    /// Where the node is written in a scene file.
    pub(crate) origin: Option<SourcePosition>,
    pub(crate) paint: Option<Paint>,
    pub(crate) appearance: Appearance,
    pub(crate) transform: DMat4,
    pub(crate) keyframes: Option<Keyframes>,
    pub(crate) repeat: Option<Repeat>,
    /// The clip volume, with its bodies for both positive and negative w.
    pub(crate) clip: Option<Volume>,
    pub(crate) double_pyramid: Option<bool>,
    pub(crate) shape: Option<Shape>,
    pub(crate) children: Vec<Arc<Node>>,
    /// A part that starts hidden. It is neither drawn nor measured until the viewer's tree makes it a child.
    pub(crate) withheld: Option<Arc<Node>>,
}

impl Parts {
    /// Whether a node's own parts can be baked into a mesh: they stand still, are affine, and are nothing but geometry.
    fn is_rigid(&self) -> bool {
        let is_affine = |matrix: &DMat4| matrix.row(3) == DVec4::W;
        self.keyframes.is_none()
            && self.clip.is_none()
            && self.appearance.is_plain()
            && self.double_pyramid.is_none()
            && is_affine(&self.transform)
            && self.repeat.as_ref().is_none_or(|repeat| is_affine(&repeat.step))
            && self.shape.as_ref().is_none_or(|shape| match shape {
                Shape::Mesh(mesh) => mesh.edges.has_blocks() || mesh.points.has_blocks(),
                Shape::Curves(curves) => curves.bvh.hull().is_bounded() && curves.highest_degree <= 3,
                Shape::Solid(_) | Shape::Filled(_) | Shape::Label(..) => false,
            })
    }
}

#[derive(Debug)]
pub(crate) struct Node {
    pub(crate) parts: Parts,
    /// The box around the shape and the children of one copy, in their coordinates.
    pub(crate) content_hull: Aabb,
    pub(crate) content_counts: Counts,
    /// The box around every copy at every time, in the parent's coordinates.
    pub(crate) hull: Aabb,
    pub(crate) counts: Counts,
    /// The height of the subtree, counting this node.
    pub(crate) depth: usize,
    /// The time of the last keyframe here or below.
    pub(crate) duration: f64,
    /// The most demanding style of this node or any below it.
    pub(crate) richest_style: Style,
    pub(super) sets_double_pyramid: bool,
    /// Whether the node and all below it can be merged into one mesh.
    pub(super) is_rigid: bool,
    /// Whether keyframes or a long run of turned copies, here or below, make the hull much too large.
    pub(super) has_loose_hull: bool,
    pub(super) runs: CopyRuns,
}

impl Node {
    pub(crate) fn new(parts: Parts) -> Arc<Self> {
        let children = || parts.children.iter();
        let shape_hull = parts.shape.as_ref().map_or(Aabb::EMPTY, Shape::hull);
        let content_hull = children().fold(shape_hull, |hull, child| hull.union(child.hull));
        let shape_counts = parts.shape.as_ref().map(Shape::counts).unwrap_or_default();
        let styled = (!parts.appearance.is_plain()).into();
        let own_counts = Counts { nodes: 1, styled, clips: parts.clip.is_some().into(), ..shape_counts };
        let content_counts =
            children().fold(own_counts, |sum, child| sum.combine(child.counts, u64::saturating_add));

        let copy_hull = |step: &DMat4| match &parts.keyframes {
            Some(keyframes) => {
                keyframes.swept_hull(content_hull.transformed(&parts.transform)).transformed(step)
            }
            None => content_hull.transformed(&(*step * parts.transform)),
        };
        let runs = parts.repeat.as_ref().map(|repeat| CopyRuns::new(repeat, copy_hull)).unwrap_or_default();
        let copies = parts.repeat.as_ref().map(|repeat| repeat.count);
        let own_duration = parts.keyframes.as_ref().map_or(0.0, Keyframes::duration);
        Arc::new(Self {
            content_hull,
            content_counts,
            hull: copies.map_or_else(|| copy_hull(&DMat4::IDENTITY), |copies| runs.hull_of_first(copies)),
            counts: content_counts.times(copies.unwrap_or(1)),
            depth: 1 + children().map(|child| child.depth).max().unwrap_or(0),
            duration: children().map(|child| child.duration).fold(own_duration, f64::max),
            richest_style: children()
                .map(|child| child.richest_style)
                .chain(parts.appearance.style)
                .fold(Style::Wire, Style::or_richer),
            sets_double_pyramid: parts.double_pyramid.is_some()
                || children().any(|child| child.sets_double_pyramid),
            is_rigid: parts.is_rigid() && children().all(|child| child.is_rigid),
            has_loose_hull: parts.keyframes.is_some()
                || parts.repeat.as_ref().is_some_and(Repeat::has_loose_hulls)
                || children().any(|child| child.has_loose_hull),
            runs,
            parts,
        })
    }

    pub(crate) fn of(shape: impl Into<Shape>) -> Arc<Self> {
        Self::new(Parts { shape: Some(shape.into()), ..Parts::default() })
    }

    pub(crate) fn group(children: Vec<Arc<Self>>) -> Arc<Self> {
        Self::new(Parts { children, ..Parts::default() })
    }

    /// Stands in for a node that is left out, so that its siblings keep their indices.
    pub(crate) fn nothing() -> Arc<Self> {
        static NOTHING: LazyLock<Arc<Node>> = LazyLock::new(|| Node::group(Vec::new()));
        Arc::clone(&NOTHING)
    }

    /// The transform from the first copy's content to the parent's coordinates.
    pub(super) fn matrix(&self, time: f64) -> DMat4 {
        let transform = self.parts.transform;
        self.parts.keyframes.as_ref().map_or(transform, |keys| keys.at(time) * transform)
    }

    pub(super) fn copies(&self) -> u64 {
        self.parts.repeat.as_ref().map_or(1, |repeat| repeat.count)
    }
}
