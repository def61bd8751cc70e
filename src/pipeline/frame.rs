//! The state of one frame, and global clipping: what is done at each hull on the way down.

use std::ops::Range;

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4};

use super::fast::{Destination, Scratch};
use super::stylus::{Stylus, divided};
use super::trace::{HullTest, Trace};
use super::view::View;
use crate::camera::Projection;
use crate::clip::{Clipper, Containment, Fate, Scope, Stats, ZClip};
use crate::color::Paint;
use crate::device::{Pen, Stroke};
use crate::geometry::{Aabb, Branch, Cluster, Clusters, Leaf, Mesh};
use crate::style::Style;
use crate::world::{Place, Shape, Tally, Visitor};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pass {
    /// The faces that hide lines. Nothing in this pass is counted or traced.
    Faces,
    Lines,
}

pub(super) struct Frame<'a, D, T> {
    pub(super) view: &'a View,
    pub(super) style: Style,
    pub(super) pass: Pass,
    /// From the world to clip space.
    pub(super) t1: DMat4,
    pub(super) sign: f64,
    /// The size of clip space's unit square, in dots.
    pub(super) dots: DVec2,
    pub(super) camera_axes: DMat3,
    pub(super) clipper: Clipper,
    pub(super) stylus: Stylus<'a, D>,
    pub(super) trace: &'a mut T,
    pub(super) stats: Stats,
    /// The vertices of the cluster in hand, on the device.
    pub(super) projected: Vec<DVec3>,
    pub(super) scratch: Option<Box<Scratch>>,
    unsigned_t1: DMat4,
}

/// One instance of a shape, and the ways out of its coordinates.
pub(super) struct Instance<'a> {
    pub(super) place: &'a Place<'a>,
    pub(super) t1: DMat4,
    /// T1 and T2 in one, for what needs no clipping between them.
    pub(super) merged: DMat4,
}

impl Instance<'_> {
    pub(super) fn project(&self, point: DVec4) -> DVec3 {
        divided(self.merged * point)
    }
}

pub(super) fn test_hull(outer: &Scope, hull: &Aabb, t1: &DMat4, z_clip: ZClip) -> Scope {
    outer.within(&hull.padded().corners()[..hull.corner_count()], t1, z_clip)
}

impl<'a, D: Destination, T: Trace> Frame<'a, D, T> {
    pub(super) fn new(
        view: &'a View,
        style: Style,
        projection: &Projection,
        stylus: Stylus<'a, D>,
        trace: &'a mut T,
    ) -> Self {
        let mut clipper = Clipper::default();
        (clipper.algorithm, clipper.z_clip) = (view.algorithm, view.z_clip);
        Self {
            view,
            style,
            pass: Pass::Lines,
            t1: projection.t1,
            unsigned_t1: projection.t1,
            sign: 1.0,
            dots: stylus.device.size() * projection.coverage,
            camera_axes: view.camera.axes(),
            clipper,
            stylus,
            trace,
            stats: Stats::default(),
            projected: Vec::new(),
            scratch: None,
        }
    }

    pub(super) fn start(&mut self, pass: Pass, sign: f64) {
        (self.pass, self.sign, self.t1) = (pass, sign, self.unsigned_t1 * sign);
    }

    pub(super) fn stats(&self) -> Stats {
        let mut stats = Stats { work: self.clipper.work, ..Stats::default() };
        stats.add(&self.stats);
        stats
    }

    /// What the hulls so far have decided. Without global clipping, nothing.
    pub(super) fn containment(&self, scope: &Scope) -> Containment {
        if self.view.global_clip { scope.containment() } else { Containment::Straddling }
    }

    /// The scope inside `hull`, or `None` if the hull is rejected and `tally` counted as that.
    pub(super) fn cull(
        &mut self,
        place: &Place<'_>,
        t1: &DMat4,
        outer: &Scope,
        hull: &Aabb,
        tally: Tally,
    ) -> Option<Scope> {
        let mut scope = outer.clone();
        if self.view.global_clip && outer.containment() == Containment::Straddling && hull.is_bounded() {
            scope = test_hull(outer, hull, t1, self.view.z_clip);
            self.count_test(place, hull, &scope);
        }
        let is_followed = || T::ON && self.pass == Pass::Lines && self.trace.follows_into(place, hull);
        if self.containment(&scope) != Containment::Outside || is_followed() {
            return Some(scope);
        }
        self.count_rejected(tally);
        None
    }

    pub(super) fn count_test(&mut self, place: &Place<'_>, hull: &Aabb, scope: &Scope) {
        if self.pass == Pass::Lines {
            self.stats.hulls.record(scope.containment());
            if T::ON {
                self.trace.hull(&HullTest {
                    place,
                    hull,
                    level: scope.tests - 1,
                    containment: scope.containment(),
                });
            }
        }
    }

    fn count_rejected(&mut self, tally: Tally) {
        match (self.pass, self.style) {
            (Pass::Faces, _) => {}
            (Pass::Lines, Style::Points) => self.stats.points.total += tally.vertices,
            (Pass::Lines, _) => {
                self.stats.segments.record(Fate::GlobalReject, tally.segments);
                self.stats.points.total += tally.dots;
            }
        }
    }

    /// Goes down a tree of clusters, and calls `draw` with each that no hull rejects. On the way,
    /// `sweep` is offered each branch, and says whether it has drawn the whole of it.
    pub(super) fn for_each_cluster<const N: usize>(
        &mut self,
        instance: &Instance<'_>,
        clusters: &Clusters<N>,
        mut sweep: impl FnMut(&mut Self, &Branch<Leaf>, &Scope) -> bool,
        mut draw: impl FnMut(&mut Self, Cluster<'_, N>, &Scope),
    ) {
        let tally = |items: &Range<usize>| match (N, items.len() as u64) {
            (1, dots) => Tally { dots, vertices: dots, ..Tally::default() },
            (_, segments) => Tally { segments, ..Tally::default() },
        };
        clusters.tree.visit(&instance.place.scope, |branch, outer| {
            let scope = self.cull(instance.place, &instance.t1, outer, &branch.hull, tally(&branch.items))?;
            if sweep(self, branch, &scope) {
                return None;
            }
            if let Some(cluster) = clusters.at(branch) {
                draw(self, cluster, &scope);
            }
            Some(scope)
        });
    }

    /// Takes a cluster's vertices straight to the device, into `projected`.
    pub(super) fn project<const N: usize>(
        &mut self,
        instance: &Instance<'_>,
        mesh: &Mesh,
        cluster: Cluster<'_, N>,
    ) {
        self.projected.clear();
        if cluster.blocks.is_empty() {
            self.projected.extend(cluster.vertex_ids.iter().map(|&id| instance.project(mesh.vertex(id))));
        } else {
            self.projected.extend(
                (0..cluster.vertex_ids.len()).map(|vertex| instance.project(cluster.position(vertex))),
            );
        }
    }

    /// Takes points to clip space, into the clipper's table.
    pub(super) fn classify(
        &mut self,
        instance: &Instance<'_>,
        scope: &Scope,
        points: impl IntoIterator<Item = DVec4>,
    ) {
        self.clipper.begin(&scope.volume);
        for point in points {
            self.clipper.add(point, instance.t1 * point);
        }
    }

    /// Picks up the pen for something that starts at a vertex.
    pub(super) fn select_at(&mut self, instance: &Instance<'_>, mesh: &Mesh, vertex: u32) {
        let paint = mesh.color(vertex).map_or(instance.place.paint, Paint::Rgb);
        self.stylus.select(Pen::new(paint, Stroke::Plain));
    }
}

impl<D: Destination, T: Trace> Visitor for Frame<'_, D, T> {
    fn admit(&mut self, place: &Place<'_>, hull: &Aabb, tally: Tally) -> Option<Scope> {
        if self.pass == Pass::Faces && tally.faces == 0 {
            return None;
        }
        self.cull(place, &(self.t1 * place.to_world), &place.scope, hull, tally)
    }

    fn shape(&mut self, place: &Place<'_>, shape: &Shape) {
        let t1 = self.t1 * place.to_world;
        let instance = Instance { place, t1, merged: self.stylus.t2 * t1 };
        self.stylus.select(Pen::new(place.paint, Stroke::Plain));
        if self.pass == Pass::Lines {
            self.stylus.lift();
            self.stylus.device.label(place.trail);
        }
        match (self.pass, shape) {
            (Pass::Faces, Shape::Mesh(mesh)) => self.faces(&instance, mesh),
            (Pass::Faces, Shape::Curves(_)) => {}
            (Pass::Faces, Shape::Filled(polygon)) => self.area(&instance, polygon),
            (Pass::Lines, Shape::Mesh(mesh)) => self.mesh(&instance, mesh),
            (Pass::Lines, Shape::Curves(curves)) => self.curves(&instance, curves),
            (Pass::Lines, Shape::Filled(polygon)) => {
                self.area(&instance, polygon);
                self.mesh(&instance, &polygon.border);
            }
        }
    }
}
