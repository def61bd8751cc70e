//! The one traversal of the graph. It composes transforms, carries clip volumes down, and asks
//! its visitor about each hull before going inside.

use glam::{DMat4, DVec4};

use super::node::{Counts, Node, Shape};
use super::node_path::NodePath;
use super::repeat::CopyRun;
use crate::clip::{Scope, Volume};
use crate::color::Paint;
use crate::geometry::Aabb;
use crate::style::Appearance;

/// All that a node inherits.
#[derive(Clone, Debug)]
pub(crate) struct Placement {
    pub(crate) to_world: DMat4,
    pub(crate) scope: Scope,
    pub(crate) paint: Paint,
    pub(crate) appearance: Appearance,
}

impl Placement {
    fn below(&self, matrix: &DMat4) -> Self {
        let scope = Scope { volume: self.scope.volume.carried_down(matrix), ..self.scope };
        Self { to_world: self.to_world * *matrix, scope, ..*self }
    }
}

pub(crate) trait Visitor<'w> {
    /// The scope of what is inside `hull`, or `None` to skip it.
    fn admit(&mut self, place: &Placement, path: NodePath<'_>, hull: &Aabb, counts: Counts) -> Option<Scope>;

    fn shape(&mut self, place: &Placement, path: NodePath<'_>, shape: &'w Shape);

    /// A depth function on world points, if copies are to be visited front to back.
    fn away(&self) -> Option<DVec4> {
        None
    }

    /// Reports a node's own clip volume, and the hull of what it clips.
    fn clip(&mut self, _place: &Placement, _volume: &Volume, _hull: &Aabb) {}
}

/// Visits `root` as it stands at `time`, clipped to `volume`.
pub(crate) fn walk<'w>(root: &'w Node, time: f64, volume: Volume, visitor: &mut impl Visitor<'w>) {
    let place = Placement {
        to_world: DMat4::IDENTITY,
        scope: Scope::untested(volume),
        paint: Paint::default(),
        appearance: Appearance::default(),
    };
    if !root.counts.is_empty() {
        GraphWalk { root, time, indices: Vec::new(), visitor }.node(&place, root);
    }
}

struct GraphWalk<'a, 'w, V> {
    root: &'w Node,
    time: f64,
    /// The path to the current node.
    indices: Vec<usize>,
    visitor: &'a mut V,
}

impl<'w, V: Visitor<'w>> GraphWalk<'_, 'w, V> {
    fn admit(&mut self, place: &Placement, hull: &Aabb, counts: Counts) -> Option<Scope> {
        self.visitor.admit(place, NodePath { root: self.root, indices: &self.indices }, hull, counts)
    }

    fn node(&mut self, place: &Placement, node: &'w Node) {
        self.run(place, node, &node.matrix(self.time), node.copies());
    }

    /// Visits the first `copies` of `node`. A run that starts later is the same run under another placement.
    fn run(&mut self, place: &Placement, node: &'w Node, matrix: &DMat4, copies: u64) {
        if copies == 1 {
            return self.content(place.below(matrix), node);
        }
        let scope = if copies.is_power_of_two() {
            self.admit(place, &node.runs.of(copies).hull, node.content_counts.times(copies))
        } else {
            Some(place.scope.clone())
        };
        let Some(scope) = scope else { return };
        let place = Placement { scope, ..*place };
        let first_part = copies.next_power_of_two() / 2;
        let CopyRun { hull, stride } = node.runs.of(first_part);
        let is_backwards = self.visitor.away().is_some_and(|away| {
            let centre = hull.centre().extend(1.0);
            away.dot(place.to_world * (*stride * centre - centre)) < 0.0
        });
        for is_later in [is_backwards, !is_backwards] {
            if is_later {
                self.run(&place.below(stride), node, matrix, copies - first_part);
            } else {
                self.run(&place, node, matrix, first_part);
            }
        }
    }

    fn content(&mut self, mut place: Placement, node: &'w Node) {
        let parts = &node.parts;
        place.paint = parts.paint.unwrap_or(place.paint);
        place.appearance = parts.appearance.or(place.appearance);
        if let Some(clip) = &parts.clip {
            self.visitor.clip(&place, clip, &node.content_hull);
            place.scope.volume = Volume::all([place.scope.volume, clip.clone()]);
        }
        if node.content_hull.is_bounded() && !place.scope.volume.is_everything() {
            place.scope.volume = place.scope.volume.for_positive_w();
        }
        // The hull of a single part would only be tested again by that part.
        if usize::from(parts.shape.is_some()) + parts.children.len() > 1 {
            let Some(scope) = self.admit(&place, &node.content_hull, node.content_counts) else { return };
            place.scope = scope;
        }
        if let Some(shape) = &parts.shape {
            self.visitor.shape(&place, NodePath { root: self.root, indices: &self.indices }, shape);
        }
        for (index, child) in parts.children.iter().enumerate().filter(|(_, child)| !child.counts.is_empty())
        {
            self.indices.push(index);
            self.node(&place, child);
            self.indices.pop();
        }
    }
}
