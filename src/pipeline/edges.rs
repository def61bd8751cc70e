//! The edges of a mesh, a cluster at a time.
//!
//! The steps are those of [`segments::draw`]. The vertices of a cluster are transformed and classified
//! together, and only an edge that its outcodes leave undecided goes through the clipper on its own.

use glam::{DVec3, Vec4Swizzles};

use super::batcher::ClusterPrimitives;
use super::clusters::{Classification, ClusterCopy};
use super::cull::{Contents, Descent};
use super::item::Item;
use super::outcodes::Outcodes;
use super::pass::Pass;
use super::segments::{self, Segment};
use crate::clip::{Containment, Fate, Scope};
use crate::color::Paint;
use crate::device::{Pen, Stroke};
use crate::geometry::{Aabb, BvhNode, Leaf, Mesh, Viewpoint};
use crate::simd::CompactionBuffer;

pub(super) fn draw(pass: &mut Pass<'_>, item: &Item<'_>, mesh: &Mesh) {
    let outline = if pass.only_counts() { None } else { outline_of(item, mesh) };
    let outline = outline.as_ref();
    // Without its faces, an outline is all that shows a shape, so it is drawn as strongly as any line.
    let pen = if outline.is_some() && item.style().is_outline() && item.has_faces() {
        Pen { stroke: Stroke::Outline, ..item.pen() }
    } else {
        item.pen()
    };
    let strongest_pen = match item.fate_pen(Fate::GlobalAccept) {
        None if mesh.colors.is_empty() => pen,
        other => Pen { paint: Paint::MAX, ..other.unwrap_or(pen) },
    };
    let contents_of = |node: &BvhNode<Leaf>| Contents {
        segments: node.items.len() as u64,
        is_invisible: outline.is_some_and(|viewpoint| viewpoint.has_no_outline(node)),
        strongest_pen,
        ..Contents::default()
    };
    pass.descend(item, &mesh.edges.bvh, contents_of, |pass, node, scope| {
        if let Some(cluster) = mesh.edges.at(node) {
            let copy = ClusterCopy { item, mesh, clusters: &mesh.edges, cluster };
            // Creases that are long enough at the near end of a mesh may be too short at its far end.
            let here = outline
                .map(|outline| outline.without_creases_under(min_crease_share(item, mesh, &node.hull)));
            let edges = EdgeCluster { copy, hull: &node.hull, outline: here.as_ref(), pen };
            match edges.copy.classify(pass, scope) {
                Classification::Accepted => edges.draw_accepted(pass),
                Classification::Straddling(outcodes) => edges.draw_straddling(pass, scope, &outcodes),
                Classification::Unknown => edges.draw_one_by_one(pass, scope),
            }
        }
        Descent::Continue
    });
    for ends in outline.into_iter().flat_map(Viewpoint::virtual_edges) {
        let pen = Pen { paint: item.vertex_paint(mesh, ends[0], pen), ..pen };
        segments::draw_uncounted(pass, item, &item.place.scope.volume, pen, ends.map(|id| mesh.vertex(id)));
    }
}

/// What picks the edges that are shown, unless the style shows them all. A solid never shows its triangles.
fn outline_of<'a>(item: &Item<'_>, mesh: &'a Mesh) -> Option<Viewpoint<'a>> {
    let seen = || Some(mesh.surface()?.seen_from(&item.place.to_world, &item.transform.t1));
    if item.style().is_outline() {
        Some(seen()?.without_creases_under(min_crease_share(item, mesh, &mesh.hull())))
    } else if mesh.is_of_solid() {
        Some(seen()?.with_tangent_edges())
    } else {
        None
    }
}

struct EdgeCluster<'a> {
    copy: ClusterCopy<'a, 2>,
    hull: &'a Aabb,
    /// With a viewpoint, only the edges that are part of the outline from there are shown.
    outline: Option<&'a Viewpoint<'a>>,
    pen: Pen,
}

impl EdgeCluster<'_> {
    fn draw_accepted(&self, pass: &mut Pass<'_>) {
        let all = self.copy.cluster.elements;
        pass.ledger.count_segments(Fate::GlobalAccept, all.len() as u64);
        let pen = self.copy.item.fate_pen(Fate::GlobalAccept).unwrap_or(self.pen);
        match self.outline {
            None => self.copy.send(
                pass,
                pen,
                None,
                ClusterPrimitives::Lines { ends: all, max_length: self.max_length() },
            ),
            Some(_) => self.send_outline(pass, pen, 0..all.len()),
        }
    }

    fn draw_straddling(&self, pass: &mut Pass<'_>, scope: &Scope, outcodes: &Outcodes) {
        let all = self.copy.cluster.elements;
        let (mut accepted, mut accepted_count) = (CompactionBuffer::new(), 0);
        let (mut undecided, mut undecided_count) = (CompactionBuffer::new(), 0);
        for (index, &edge) in (0_u16..).zip(all) {
            let containment = outcodes.containment(edge);
            accepted.push_if(&mut accepted_count, edge, containment == Containment::Inside);
            undecided.push_if(&mut undecided_count, index, containment == Containment::Straddling);
        }
        pass.ledger.stats.work.outcodes += self.copy.cluster.vertex_ids.len() as u64;
        pass.ledger.count_segments(Fate::TrivialAccept, accepted_count as u64);
        pass.ledger
            .count_segments(Fate::TrivialReject, (all.len() - accepted_count - undecided_count) as u64);

        let pen = self.copy.item.fate_pen(Fate::TrivialAccept).unwrap_or(self.pen);
        match self.outline {
            None => {
                let lines =
                    ClusterPrimitives::Lines { ends: accepted.first(accepted_count), max_length: None };
                self.copy.send(pass, pen, Some(outcodes), lines);
            }
            Some(_) => self.send_outline(
                pass,
                pen,
                (0..all.len()).filter(|&index| outcodes.containment(all[index]) == Containment::Inside),
            ),
        }
        // The clipper works out the outcodes of these ends again, which is not counted as more work.
        let outcodes_so_far = pass.ledger.stats.work.outcodes;
        for &index in undecided.first(undecided_count) {
            let segment = Segment { indices: [0, 1], ..self.segment(index.into()) };
            segments::draw(pass, self.copy.item, scope, segment.ends.into_iter(), [segment].into_iter());
        }
        pass.ledger.stats.work.outcodes = outcodes_so_far;
    }

    fn draw_one_by_one(&self, pass: &mut Pass<'_>, scope: &Scope) {
        let ClusterCopy { item, mesh, cluster, .. } = self.copy;
        if !item.frame.plan.colors_by_fate {
            pass.batcher.select(self.pen);
        }
        let all = (0..cluster.elements.len()).map(|index| self.segment(index));
        segments::draw(pass, item, scope, mesh.vertices_of(cluster), all);
    }

    /// Few edges of a cluster are part of the outline, so only the ends of those are transformed.
    fn send_outline(&self, pass: &mut Pass<'_>, pen: Pen, visible: impl Iterator<Item = usize>) {
        let ClusterCopy { item, mesh, cluster, .. } = self.copy;
        for index in visible.filter(|&index| self.is_shown(index)) {
            let edge = cluster.elements[index];
            let ends = edge.map(|vertex| item.transform.project(cluster.position(vertex.into())));
            let paints = cluster.ids(edge).map(|id| item.vertex_paint(mesh, id, pen).pack());
            pass.batcher.packed_line(pen.stroke, paints, ends);
        }
    }

    #[inline]
    fn is_shown(&self, index: usize) -> bool {
        self.outline.is_none_or(|viewpoint| viewpoint.is_outline(self.copy.cluster.first + index))
    }

    #[inline]
    fn segment(&self, index: usize) -> Segment<'static> {
        let ClusterCopy { item, mesh, cluster, .. } = self.copy;
        let indices = cluster.elements[index];
        let ids = cluster.ids(indices);
        let [paint, end_paint] = ids.map(|id| item.vertex_paint(mesh, id, self.pen));
        Segment {
            indices,
            ids: ids.map(u64::from),
            ends: ids.map(|id| mesh.vertex(id)),
            controls: &[],
            pen: Pen { paint, ..self.pen },
            end_paint,
            is_shown: self.is_shown(index),
            is_inside_face: mesh.is_inside_face(cluster.first + index),
        }
    }

    /// The most that an edge of an accepted cluster can span on the device, in x or in y.
    ///
    /// A step `d` from a point moves its x in clip space by `(row_x - x row_w) . d / w`, which is greatest at
    /// one side of the view or the other, and likewise its y.
    fn max_length(&self) -> Option<f32> {
        /// For a cluster of fewer edges, computing the bound would take longer than it saves.
        const MIN_EDGES: usize = 32;
        let ClusterCopy { item, cluster, .. } = self.copy;
        let least_w = item.least_w(self.hull);
        if cluster.elements.len() < MIN_EDGES || least_w <= 0.0 {
            return None;
        }
        let [x, y, w] = [0, 1, 3].map(|row| item.transform.t1.row(row).xyz());
        let t2 = &item.frame.viewport.t2;
        let rows = [x * t2.x_axis.x, (x - w) * t2.x_axis.x, y * t2.y_axis.y, (y - w) * t2.y_axis.y];
        let gain = rows.map(DVec3::length_squared).into_iter().fold(0.0, f64::max).sqrt();
        Some((cluster.longest_edge * gain / least_w) as f32)
    }
}

/// The shortest crease that is worth drawing near `part` of a mesh, as a fraction of the mesh's size.
fn min_crease_share(item: &Item<'_>, mesh: &Mesh, part: &Aabb) -> f64 {
    let min_crease = item.frame.plan.min_crease;
    if min_crease == 0.0 || !item.style().is_outline() {
        return 0.0;
    }
    min_crease / (item.magnification(part) * mesh.hull().size().length())
}
