//! The first stage: from the scene graph to a flat list of what may be in view.
//!
//! The walk culls groups and runs of copies as it goes, and lists each shape that is left. The list
//! is handed on in batches, so that a scene of millions of copies never needs a list of millions.

use std::ops::Range;

use glam::{DMat4, DVec3, DVec4};

use super::cull::Culler;
use super::frame::{Frame, Part};
use super::lanes::cluster_on_device;
use super::ledger::Elements;
use super::trace::Trace;
use super::transform::Transform;
use crate::clip::{Containment, Scope};
use crate::color::{Paint, Rgb, Role};
use crate::device::{Extent, Pen};
use crate::geometry::{Aabb, Cluster, Mesh};
use crate::world::{Counts, NodePath, Placement, Pyramid, Shape, Visitor, walk};

const BATCH: usize = 64;
/// In a sparse scene nothing is ever skipped. So after so many hulls in a row that were not, only those
/// with more than a few vertices are asked about.
const PATIENCE: u32 = 32;
const FEW_VERTICES: u64 = 200;

/// One copy of a shape, with all that it takes to draw it.
pub(super) struct Item<'a> {
    pub(super) frame: &'a Frame<'a>,
    pub(super) shape: &'a Shape,
    pub(super) place: &'a Placement,
    pub(super) path: NodePath<'a>,
    /// 1, or -1 in the second pass of a double pyramid.
    pub(super) sign: f64,
    pub(super) transform: Transform,
}

impl Item<'_> {
    pub(super) fn culler(&self) -> Culler<'_> {
        Culler { frame: self.frame, to_world: &self.place.to_world, t1: &self.transform.t1, path: self.path }
    }

    #[inline]
    pub(super) fn extent(&self, hull: &Aabb) -> Option<Extent> {
        self.frame.extent(&self.transform.merged, hull)
    }

    /// As [`Transform::to_device`], for the vertices of a cluster.
    #[inline]
    pub(super) fn on_device<'r, const N: usize>(
        &self,
        mesh: &Mesh,
        cluster: Cluster<'_, N>,
        room: &'r mut Vec<DVec3>,
    ) -> &'r [DVec3] {
        match cluster.blocks {
            [] => self.transform.to_device(mesh.vertices_of(cluster), room),
            _ => cluster_on_device(self.frame.vectors, &self.transform.merged, cluster, room),
        }
    }

    pub(super) fn pen(&self) -> Pen {
        self.pen_in(None)
    }

    /// For a part that may have a colour of its own.
    pub(super) fn pen_in(&self, color: Option<Rgb>) -> Pen {
        let own = color.map_or(self.place.paint, Paint::Rgb);
        Pen::new(
            if self.frame.part == Part::Lost { Role::Muted.into() } else { own },
            self.frame.part.stroke(),
        )
    }
}

/// What takes the items of one pass over the scene.
pub(super) trait Pass {
    type Trace: Trace;

    /// As [`Culler::cull`], with its own ledger.
    fn cull(&mut self, culler: Culler<'_>, outer: &Scope, hull: &Aabb, contents: Elements) -> Option<Scope>;

    /// Whether it has any use for so much geometry.
    fn wants(&self, counts: Counts) -> bool;

    /// Whether nearer copies should come first, and [`Self::skips`] be asked about the rest.
    fn sorts(&self) -> bool;

    /// Whether what is in `extent`, and inside `scope`, would change nothing. If so it has been counted.
    fn skips(&mut self, extent: &Extent, scope: &Scope, counts: Counts) -> bool;

    fn draw(&mut self, item: &Item<'_>);
}

/// Gives `pass` each item of the frame.
pub(super) fn for_each_item(frame: &Frame<'_>, pass: &mut impl Pass) {
    for pyramid in frame.world.pyramids() {
        let t1 = frame.projection.t1 * pyramid.sign;
        let list = DrawList { frame, pyramid, t1, entries: Vec::new(), indices: Vec::new() };
        let mut lister = Lister { list, merged: frame.viewport.t2 * t1, misses: 0, pass };
        walk(pyramid.root, frame.view.time, frame.view.section.with_both_bodies(), &mut lister);
        lister.hand_on();
    }
}

struct DrawList<'w> {
    frame: &'w Frame<'w>,
    pyramid: Pyramid<'w>,
    /// From the world to clip space.
    t1: DMat4,
    entries: Vec<Entry<'w>>,
    /// The entries' trails, end to end.
    indices: Vec<usize>,
}

struct Entry<'w> {
    shape: &'w Shape,
    place: Placement,
    path: Range<usize>,
}

impl DrawList<'_> {
    fn items(&self) -> impl Iterator<Item = Item<'_>> {
        self.entries.iter().map(|Entry { shape, place, path }| Item {
            frame: self.frame,
            shape,
            place,
            path: NodePath { root: self.pyramid.root, indices: &self.indices[path.clone()] },
            sign: self.pyramid.sign,
            transform: Transform::new(self.t1 * place.to_world, &self.frame.viewport),
        })
    }
}

/// Fills a list from the walk.
struct Lister<'w, 'p, P> {
    list: DrawList<'w>,
    /// From the world to the device.
    merged: DMat4,
    /// The hulls that have been asked about since one was skipped.
    misses: u32,
    pass: &'p mut P,
}

impl<P: Pass> Lister<'_, '_, P> {
    #[inline]
    fn hand_on(&mut self) {
        self.list.items().for_each(|item| self.pass.draw(&item));
        self.list.entries.clear();
        self.list.indices.clear();
    }
}

impl<'w, P: Pass> Visitor<'w> for Lister<'w, '_, P> {
    fn admit(&mut self, place: &Placement, path: NodePath<'_>, hull: &Aabb, counts: Counts) -> Option<Scope> {
        let frame = self.list.frame;
        if !self.pass.wants(counts) || frame.view.halt.is_set() {
            return None;
        }
        // Most hulls are inside one that was accepted, and are not worth the product of two matrices.
        let scope = if frame.containment(&place.scope) == Containment::Inside {
            place.scope.clone()
        } else {
            let culler =
                Culler { frame, to_world: &place.to_world, t1: &(self.list.t1 * place.to_world), path };
            self.pass.cull(culler, &place.scope, hull, Elements::in_style(counts, frame.style))?
        };
        if self.pass.sorts() && frame.may_skip() && (self.misses < PATIENCE || counts.vertices > FEW_VERTICES)
        {
            self.hand_on();
            let extent = frame.extent(&(self.merged * place.to_world), hull);
            if extent.is_some_and(|extent| self.pass.skips(&extent, &scope, counts)) {
                self.misses = 0;
                return None;
            }
            self.misses = self.misses.saturating_add(1);
        }
        Some(scope)
    }

    fn away(&self) -> Option<DVec4> {
        self.pass.sorts().then(|| self.list.t1.row(2))
    }

    fn shape(&mut self, place: &Placement, path: NodePath<'_>, shape: &'w Shape) {
        let DrawList { entries, indices, .. } = &mut self.list;
        entries.push(Entry {
            shape,
            place: place.clone(),
            path: indices.len()..indices.len() + path.indices.len(),
        });
        indices.extend_from_slice(path.indices);
        // A trace is told of the hulls in the order of the scene, so the walk must not run ahead.
        if P::Trace::ON || entries.len() == BATCH {
            self.hand_on();
        }
    }
}
