//! The contour of a cut: where the walls of a clip volume pass through a mesh's faces.

use glam::DVec4;

use super::draw_list::Item;
use super::worker::Worker;
use crate::clip::{Volume, crossing, is_outside};
use crate::color::Role;
use crate::device::{Device, Pen, Stroke};
use crate::geometry::{Cluster, Mesh};

/// Contours are not segments of the scene, so they are not counted. A plain wireframe has them only
/// for the viewer's own section plane.
pub(super) fn draw<T>(item: &Item<'_>, mesh: &Mesh, worker: &mut Worker<'_, impl Device, T>) {
    let (frame, volume) = (item.frame, &item.place.scope.volume);
    if !cuts(volume) || !(frame.style.hides_lines() || cuts(&frame.view.section)) {
        return;
    }
    let Some(surface) = mesh.surface() else { return };
    worker.driver.select(Pen::new(Role::Section, Stroke::Section));
    surface.triangles.tree.visit(volume, |branch, outer| {
        let volume = if branch.hull.is_bounded() {
            outer.within(&branch.hull.padded().corners())
        } else {
            outer.clone()
        };
        if let Some(cluster) = surface.triangles.at(branch) {
            for plane in volume.planes() {
                let wall = volume.wall(plane);
                for ends in contour(mesh, cluster, plane) {
                    let mut table = worker.clipper.classify(&wall, ends.map(|end| item.transform.apply(end)));
                    frame.viewport.lines(table.clip([0, 1])).for_each(|line| worker.driver.lone_line(line));
                }
            }
        }
        Some(volume).filter(cuts)
    });
}

fn cuts(volume: &Volume) -> bool {
    !volume.is_everything() && !volume.is_nothing()
}

/// The segments in which `plane` meets a cluster's triangles.
fn contour(mesh: &Mesh, cluster: Cluster<'_, 3>, plane: DVec4) -> impl Iterator<Item = [DVec4; 2]> {
    // Always from the inside end, so that the two faces on an edge get the very same point.
    let cut = move |[from, to]: [DVec4; 2]| {
        let [inside, outside] = if is_outside(plane.dot(from)) { [to, from] } else { [from, to] };
        let (kept, lost) = (plane.dot(inside), plane.dot(outside));
        (is_outside(lost) && !is_outside(kept)).then(|| inside.lerp(outside, crossing(kept, lost)))
    };
    cluster.elements.iter().filter_map(move |&element| {
        let [a, b, c] = cluster.ids(element).map(|id| mesh.vertex(id));
        let mut cuts = [[a, b], [b, c], [c, a]].into_iter().filter_map(cut);
        Some([cuts.next()?, cuts.next()?]).filter(|[from, to]| from != to)
    })
}
