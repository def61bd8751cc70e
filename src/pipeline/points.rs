//! Lone points and labels, through transform, clip and viewport to the device.

use std::sync::Arc;

use glam::DVec4;

use super::batcher::ClusterPrimitives;
use super::clusters::{Classification, ClusterCopy};
use super::cull::{Contents, Descent};
use super::item::Item;
use super::pass::Pass;
use crate::clip::{Containment, Scope};
use crate::color::Paint;
use crate::device::{Batch, Label, Pen};
use crate::geometry::{BvhNode, Clusters, Leaf, Mesh};
use crate::style::Anchor;

/// Draws some of a mesh's vertices as points, a cluster at a time.
pub(super) fn draw(pass: &mut Pass<'_>, item: &Item<'_>, mesh: &Mesh, clusters: &Clusters<1>) {
    let pen = item.pen();
    let strongest_pen = if mesh.colors.is_empty() { pen } else { Pen { paint: Paint::MAX, ..pen } };
    let contents_of = |node: &BvhNode<Leaf>| Contents {
        points: node.items.len() as u64,
        strongest_pen,
        ..Contents::default()
    };
    pass.descend(item, &clusters.bvh, contents_of, |pass, node, scope| {
        let Some(cluster) = clusters.at(node) else { return Descent::Continue };
        let (copy, count) = (ClusterCopy { item, mesh, clusters, cluster }, cluster.vertex_ids.len());
        match copy.classify(pass, scope) {
            Classification::Accepted => {
                pass.ledger.count_points(count as u64, count as u64);
                copy.send(pass, pen, None, ClusterPrimitives::Points);
            }
            // Only the clipper can settle a point that rounding could put on either side of a plane.
            Classification::Straddling(outcodes) if !outcodes.has_doubtful_vertex() => {
                pass.ledger.stats.work.outcodes += count as u64;
                let visible = outcodes.are_visible().filter(|&is_visible| is_visible).count();
                pass.ledger.count_points(count as u64, visible as u64);
                copy.send(pass, pen, Some(&outcodes), ClusterPrimitives::Points);
            }
            Classification::Straddling(_) | Classification::Unknown => {
                let paint_of = |index: usize| item.vertex_paint(mesh, cluster.vertex_ids[index], pen);
                draw_one_by_one(pass, item, scope, mesh.vertices_of(cluster), paint_of);
            }
        }
        Descent::Stop
    });
}

/// Draws `points`, all of which lie in a hull that has `scope`. `paint_of` takes the index of a point.
pub(super) fn draw_one_by_one(
    pass: &mut Pass<'_>,
    item: &Item<'_>,
    scope: &Scope,
    points: impl Iterator<Item = DVec4> + Clone,
    paint_of: impl Fn(usize) -> Paint,
) {
    let Pass { clipper, ledger, batcher, .. } = pass;
    let containment = item.frame.containment(scope);
    let points = points.map(|point| item.transform.apply(point));
    let table =
        (containment == Containment::Straddling).then(|| clipper.classify(&scope.volume, points.clone()));
    if let Some(table) = &table {
        ledger.stats.work.add(table.work());
    }
    for (index, point) in points.enumerate() {
        let is_visible =
            table.as_ref().map_or(containment == Containment::Inside, |table| table.is_visible(index));
        ledger.count_points(1, is_visible.into());
        if is_visible && let Some(on_device) = item.frame.viewport.point(point.in_clip_space) {
            ledger.trace_point(&item.place.to_world, point.modelled);
            batcher.point(Pen { paint: paint_of(index), ..item.pen() }, on_device);
        }
    }
}

/// A label is clipped as a point, but is not counted as one.
pub(super) fn draw_label(pass: &mut Pass<'_>, item: &Item<'_>, text: &Arc<str>, anchor: Anchor) {
    let origin = item.transform.apply(DVec4::W);
    let is_visible = pass.clipper.classify(&item.place.scope.volume, [origin]).is_visible(0);
    if is_visible && let Some(at) = item.frame.viewport.point(origin.in_clip_space) {
        pass.batcher.submit(Batch::Label(&Label {
            at,
            text: Arc::clone(text),
            anchor,
            paint: item.pen().paint,
        }));
    }
}
