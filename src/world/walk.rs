//! The one traversal of the graph. It composes transforms, carries clip volumes down, and asks
//! its visitor about each hull before going inside.

use std::fmt;

use glam::DMat4;

use super::node::{Node, Shape, Tally};
use crate::clip::{Scope, Volume};
use crate::color::Paint;
use crate::geometry::Aabb;

/// The way from the root to a node, from its far end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trail<'a> {
    pub(crate) parent: Option<&'a Trail<'a>>,
    /// Among the parent's children.
    pub(crate) index: usize,
    pub(crate) name: &'a str,
}

impl Trail<'_> {
    /// The nodes' indices, from the root's child down.
    pub(crate) fn indices(&self) -> Vec<usize> {
        let Some(parent) = self.parent else { return Vec::new() };
        let mut indices = parent.indices();
        indices.push(self.index);
        indices
    }
}

impl fmt::Display for Trail<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps = std::iter::successors(Some(self), |step| step.parent);
        let mut names: Vec<&str> = steps.map(|step| step.name).filter(|name| !name.is_empty()).collect();
        names.reverse();
        out.write_str(&names.join("/"))
    }
}

/// All that a node inherits.
#[derive(Clone, Debug)]
pub(crate) struct Place<'a> {
    pub(crate) to_world: DMat4,
    pub(crate) scope: Scope,
    pub(crate) paint: Paint,
    pub(crate) trail: &'a Trail<'a>,
}

impl Place<'_> {
    fn below(&self, matrix: &DMat4) -> Self {
        let scope = Scope { volume: self.scope.volume.carried_down(matrix), ..self.scope };
        Self { to_world: self.to_world * *matrix, scope, ..*self }
    }
}

pub(crate) trait Visitor {
    /// The scope of what is inside `hull`, or `None` to pass it over.
    fn admit(&mut self, place: &Place<'_>, hull: &Aabb, tally: Tally) -> Option<Scope>;

    fn shape(&mut self, place: &Place<'_>, shape: &Shape);

    /// A node's own clip volume, and the hull of what it clips.
    fn clip(&mut self, _place: &Place<'_>, _volume: &Volume, _hull: &Aabb) {}
}

/// Visits `root` as it stands at `time`, clipped to `volume`.
pub(crate) fn walk(root: &Node, time: f64, volume: Volume, visitor: &mut impl Visitor) {
    let trail = Trail { parent: None, index: 0, name: &root.parts.name };
    let place = Place {
        to_world: DMat4::IDENTITY,
        scope: Scope::untested(volume),
        paint: Paint::default(),
        trail: &trail,
    };
    if !root.tally.is_empty() {
        Walk { time, visitor }.node(&place, root);
    }
}

struct Walk<'a, V> {
    time: f64,
    visitor: &'a mut V,
}

impl<V: Visitor> Walk<'_, V> {
    fn node(&mut self, place: &Place<'_>, node: &Node) {
        let copies = node.parts.repeat.as_ref().map_or(1, |repeat| repeat.count);
        self.run(place, node, &node.matrix(self.time), copies);
    }

    /// The first `copies` of `node`. A run that starts later is the same run, from another place.
    fn run(&mut self, place: &Place<'_>, node: &Node, matrix: &DMat4, copies: u64) {
        if copies == 1 {
            return self.content(place.below(matrix), node);
        }
        let scope = match copies.is_power_of_two() {
            true => self.visitor.admit(place, &node.runs.of(copies).hull, node.content_tally.times(copies)),
            false => Some(place.scope.clone()),
        };
        let Some(scope) = scope else { return };
        let place = Place { scope, ..*place };
        let first_part = copies.next_power_of_two() / 2;
        self.run(&place, node, matrix, first_part);
        self.run(&place.below(&node.runs.of(first_part).stride), node, matrix, copies - first_part);
    }

    fn content(&mut self, mut place: Place<'_>, node: &Node) {
        let parts = &node.parts;
        place.paint = parts.paint.unwrap_or(place.paint);
        if let Some(clip) = &parts.clip {
            self.visitor.clip(&place, clip, &node.content_hull);
            place.scope.volume = Volume::all([place.scope.volume, clip.clone()]);
        }
        if node.content_hull.is_bounded() && !place.scope.volume.is_everything() {
            place.scope.volume = place.scope.volume.for_positive_w();
        }
        // The hull of a single part would only be tested again by that part.
        if usize::from(parts.shape.is_some()) + parts.children.len() > 1 {
            let Some(scope) = self.visitor.admit(&place, &node.content_hull, node.content_tally) else {
                return;
            };
            place.scope = scope;
        }
        if let Some(shape) = &parts.shape {
            self.visitor.shape(&place, shape);
        }
        for (index, child) in parts.children.iter().enumerate().filter(|(_, child)| !child.tally.is_empty()) {
            let trail = Trail { parent: Some(place.trail), index, name: &child.parts.name };
            self.node(&Place { trail: &trail, scope: place.scope.clone(), ..place }, child);
        }
    }
}
