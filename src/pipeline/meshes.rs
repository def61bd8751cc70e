//! A mesh as points and segments, a cluster at a time.

use super::caps::caps;
use super::destination::Destination;
use super::draw_list::Item;
use super::fast::Job;
use super::segments::{self, Segment};
use super::trace::Trace;
use super::worker::Worker;
use super::{points, sections};
use crate::clip::{Fate, Scope};
use crate::color::{Rgb, Role};
use crate::device::{Device, Pen, Stroke};
use crate::geometry::{Cluster, Clusters, Mesh, Viewpoint};
use crate::style::{Look, Style};

pub(super) fn draw<D: Destination, T: Trace>(item: &Item<'_>, mesh: &Mesh, worker: &mut Worker<'_, D, T>) {
    let style = item.frame.style;
    let lone_points = if style == Style::Points { mesh.all_vertices() } else { &mesh.points };
    descend(item, mesh, lone_points, None, worker, |cluster, scope, worker| {
        let pen_of = |index: usize| item.pen_in(mesh.color(cluster.vertex_ids[index]));
        points::draw(item, scope, mesh.vertices_of(cluster), pen_of, worker);
    });
    if style == Style::Points {
        return;
    }
    let surface = if style.is_outline() { mesh.surface() } else { None };
    let viewpoint = surface.map(|surface| {
        let share = share_of_mesh(item, mesh, worker.driver.device.least_crease());
        surface.seen_from(&item.place.to_world, &item.transform.t1).without_creases_under(share)
    });
    worker.driver.select(edge_pen(item, None, viewpoint.as_ref()));
    descend(item, mesh, &mesh.edges, viewpoint.as_ref(), worker, |cluster, scope, worker| {
        edges(item, mesh, cluster, viewpoint.as_ref(), scope, worker);
    });
    for ends in viewpoint.iter().flat_map(Viewpoint::virtual_edges) {
        worker.driver.select(edge_pen(item, mesh.color(ends[0]), viewpoint.as_ref()));
        segments::draw_uncounted(item, &item.place.scope.volume, ends.map(|id| mesh.vertex(id)), worker);
    }
    sections::draw(item, mesh, worker);
    if style != Style::Shaded || item.frame.view.look == Look::Drafted {
        for cap in caps(item, mesh) {
            worker.driver.select(Pen::new(Role::Section, Stroke::Section));
            worker.driver.device.fill(&cap.rings);
        }
    }
}

/// Goes down a tree of clusters, and calls `draw` with each that no hull rejects, unless the fast
/// path has taken a whole branch on the way.
fn descend<'a, const N: usize, D: Destination, T: Trace>(
    item: &Item<'_>,
    mesh: &Mesh,
    clusters: &Clusters<N>,
    outline: Option<&Viewpoint<'_>>,
    worker: &mut Worker<'a, D, T>,
    mut draw: impl FnMut(Cluster<'_, N>, &Scope, &mut Worker<'a, D, T>),
) {
    let by_fate = segments::fate_pen(Fate::GlobalAccept, &worker.ledger).filter(|_| N == 2);
    let pen = by_fate.unwrap_or_else(|| edge_pen(item, None, outline));
    clusters.bvh.visit(&item.place.scope, |branch, outer| {
        let scope = item.culler().cull_branch::<N>(outer, branch, &mut worker.ledger)?;
        let job = Job { item, mesh, clusters, outline, branch, scope: &scope, pen };
        if !T::ON || (job.is_accepted() && !worker.ledger.trace.wants_accepted()) {
            worker.driver.select(pen);
            if let Some(stats) = worker.driver.device.draw_fast(&job, &mut worker.scratch) {
                worker.ledger.stats.add(&stats);
                return None;
            }
        }
        clusters.at(branch).into_iter().for_each(|cluster| draw(cluster, &scope, worker));
        Some(scope)
    });
}

/// With a viewpoint, only the edges that are part of the `outline` from there are shown.
fn edges(
    item: &Item<'_>,
    mesh: &Mesh,
    cluster: Cluster<'_, 2>,
    outline: Option<&Viewpoint<'_>>,
    scope: &Scope,
    worker: &mut Worker<'_, impl Device, impl Trace>,
) {
    let segments = (cluster.first..).zip(cluster.elements).map(|(edge, &element)| {
        let ids = cluster.ids(element);
        Segment {
            indices: element.map(usize::from),
            ids: ids.map(u64::from),
            ends: ids.map(|id| mesh.vertex(id)),
            controls: &[],
            pen: (!mesh.colors.is_empty()).then(|| edge_pen(item, mesh.color(ids[0]), outline)),
            is_shown: outline.is_none_or(|from| from.is_outline(edge)),
        }
    });
    segments::draw(item, scope, mesh.vertices_of(cluster), segments, worker);
}

fn edge_pen(item: &Item<'_>, color: Option<Rgb>, outline: Option<&Viewpoint<'_>>) -> Pen {
    let pen = item.pen_in(color);
    if outline.is_some() { Pen { stroke: Stroke::Outline, ..pen } } else { pen }
}

/// The share of a mesh's size that spans so many `dots` where the mesh is nearest.
fn share_of_mesh(item: &Item<'_>, mesh: &Mesh, dots: f64) -> f64 {
    if dots == 0.0 {
        return 0.0;
    }
    let (hull, t1) = (mesh.hull(), item.transform.t1);
    let least_w =
        t1.row(3).dot(hull.centre().extend(1.0)) - 0.5 * t1.row(3).truncate().abs().dot(hull.size());
    let upwards = (t1.row(1) - 0.5 * t1.row(3)).truncate().length() * item.frame.viewport.size.y;
    (dots * least_w / (upwards * hull.size().length())).max(0.0)
}
