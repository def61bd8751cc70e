//! Edges and dots, a cluster at a time.

use glam::DVec4;

use super::fast::Destination;
use super::frame::{Frame, Instance};
use super::stylus::PointId;
use super::trace::{Judgement, Trace};
use crate::clip::{Containment, Fate, Scope, Span};
use crate::color::Role;
use crate::device::{Pen, Stroke};
use crate::geometry::{Cluster, Mesh, Viewpoint};
use crate::style::Style;

impl<D: Destination, T: Trace> Frame<'_, D, T> {
    pub(super) fn mesh(&mut self, instance: &Instance<'_>, mesh: &Mesh) {
        let dots = if self.style == Style::Points { mesh.all_vertices() } else { &mesh.dots };
        self.for_each_cluster(
            instance,
            dots,
            |frame, branch, scope| frame.sweep(instance, mesh, dots, None, branch, scope),
            |frame, cluster, scope| frame.dots(instance, mesh, cluster, scope),
        );
        if self.style == Style::Points {
            return;
        }
        let surface = if self.style.is_outline() { mesh.surface() } else { None };
        let outline = surface.map(|surface| surface.seen_from(&instance.place.to_world, &instance.t1));
        self.for_each_cluster(
            instance,
            &mesh.edges,
            |frame, branch, scope| frame.sweep(instance, mesh, &mesh.edges, outline.as_ref(), branch, scope),
            |frame, cluster, scope| frame.edges(instance, mesh, cluster, scope, outline.as_ref()),
        );
        self.sections(instance, mesh);
    }

    fn dots(&mut self, instance: &Instance<'_>, mesh: &Mesh, cluster: Cluster<'_, 1>, scope: &Scope) {
        self.stats.points.total += cluster.vertex_ids.len() as u64;
        let containment = self.containment(scope);
        if containment == Containment::Straddling {
            self.classify(instance, scope, cluster.vertex_ids.iter().map(|&id| mesh.vertex(id)));
        }
        for (point, &id) in cluster.vertex_ids.iter().enumerate() {
            if containment == Containment::Inside
                || (containment == Containment::Straddling && self.clipper.is_visible(point))
            {
                self.stats.points.visible += 1;
                self.select_at(instance, mesh, id);
                self.stylus.dot(instance.t1 * mesh.vertex(id));
            }
        }
    }

    /// Every edge meets its fate, whether or not the style shows it.
    fn edges(
        &mut self,
        instance: &Instance<'_>,
        mesh: &Mesh,
        cluster: Cluster<'_, 2>,
        scope: &Scope,
        outline: Option<&Viewpoint<'_>>,
    ) {
        let containment = self.containment(scope);
        match containment {
            Containment::Inside => self.project(instance, mesh, cluster),
            Containment::Straddling => {
                self.classify(instance, scope, cluster.vertex_ids.iter().map(|&id| mesh.vertex(id)))
            }
            Containment::Outside => {}
        }
        for (edge, &element) in (cluster.first..).zip(cluster.elements) {
            let (points, ids) = (element.map(usize::from), cluster.ids(element));
            if !mesh.colors.is_empty() {
                self.select_at(instance, mesh, ids[0]);
            }
            let fate = self.judge(instance, scope, points, &ids.map(|id| mesh.vertex(id)));
            if outline.is_none_or(|from| from.is_outline(edge)) {
                self.draw_judged(fate, points, ids.map(PointId::from));
            }
        }
    }

    /// Decides the fate of the segment between two of the points in hand, which are `modelled`.
    #[inline]
    pub(super) fn judge(
        &mut self,
        instance: &Instance<'_>,
        scope: &Scope,
        [from, to]: [usize; 2],
        modelled: &[DVec4],
    ) -> Fate {
        let (fate, visible) = match self.containment(scope) {
            Containment::Inside => (Fate::GlobalAccept, &[Span::WHOLE][..]),
            Containment::Outside => (Fate::GlobalReject, &[][..]),
            Containment::Straddling => (self.clipper.clip(from, to), self.clipper.visible()),
        };
        self.stats.segments.record(fate, 1);
        if T::ON {
            let (place, volume) = (instance.place, &scope.volume);
            self.trace.segment(&Judgement {
                place,
                points: modelled,
                sign: self.sign,
                volume,
                fate,
                visible,
            });
        }
        fate
    }

    /// Draws what is left of the segment last judged.
    #[inline]
    pub(super) fn draw_judged(&mut self, fate: Fate, points: [usize; 2], ids: [PointId; 2]) {
        if T::ON && self.trace.colors_by_fate() {
            self.stylus.select(Pen::new(Role::from(fate), Stroke::Coded));
        }
        match fate {
            Fate::GlobalAccept => self.stylus.line(ids.map(Some), points.map(|point| self.projected[point])),
            Fate::TrivialAccept | Fate::Clipped => {
                let ends = points.map(|point| self.clipper.position(point));
                self.clipper.visible().iter().for_each(|&span| self.stylus.span(ids.map(Some), ends, span));
            }
            Fate::GlobalReject | Fate::TrivialReject | Fate::NontrivialReject => {}
        }
    }
}
