//! The contour of a cut: where the walls of a clip volume pass through a mesh's faces.

use glam::DVec4;
use rustc_hash::FxHashMap;

use super::draw_list::Item;
use super::segments;
use super::worker::Worker;
use crate::clip::{Plane, Volume, crossing, is_outside};
use crate::color::Role;
use crate::device::{Device, Pen, Stroke};
use crate::geometry::{Cluster, Mesh};

/// Contours are not segments of the scene, so they are not counted.
pub(super) fn draw<T>(item: &Item<'_>, mesh: &Mesh, worker: &mut Worker<'_, impl Device, T>) {
    let (frame, volume) = (item.frame, &item.place.scope.volume);
    if !cuts(volume) || !frame.shows_cuts() {
        return;
    }
    let Some(surface) = mesh.surface() else { return };
    worker.driver.select(Pen::new(Role::Section, Stroke::Section));
    surface.triangles.bvh.visit(volume, |branch, outer| {
        let volume = if branch.hull.is_bounded() {
            outer.within(&branch.hull.padded().corners())
        } else {
            outer.clone()
        };
        if let Some(cluster) = surface.triangles.at(branch) {
            for Piece { ends, wall, .. } in contour(mesh, cluster, &volume) {
                segments::draw_uncounted(item, &wall, ends, worker);
            }
        }
        Some(volume).filter(cuts)
    });
}

/// The clip volume, less the planes that miss the mesh, unless none is left.
pub(super) fn cutting(item: &Item<'_>, mesh: &Mesh) -> Option<Volume> {
    let volume = Some(&item.place.scope.volume).filter(|volume| cuts(volume) && mesh.hull().is_bounded())?;
    Some(volume.within(&mesh.hull().padded().corners())).filter(cuts)
}

fn cuts(volume: &Volume) -> bool {
    !volume.is_everything() && !volume.is_nothing()
}

/// Where one plane meets one triangle.
struct Piece {
    ends: [DVec4; 2],
    /// The part of the plane that is a wall there.
    wall: Volume,
    /// The plane's place among those of the volume.
    rank: usize,
}

/// A plane at a time. Each triangle first drops the planes that miss it, so that the work on a wall
/// does not grow with the number of holes elsewhere.
fn contour(mesh: &Mesh, cluster: Cluster<'_, 3>, volume: &Volume) -> Vec<Piece> {
    let key = |plane: Plane| (plane.coefficients + 0.0).to_array().map(f64::to_bits);
    let mut ranks: FxHashMap<[u64; 4], usize> = FxHashMap::default();
    for (rank, plane) in volume.every_plane().enumerate() {
        [plane, -plane].into_iter().for_each(|side| _ = ranks.entry(key(side)).or_insert(rank));
    }
    let mut pieces = Vec::new();
    for &element in cluster.elements.iter().filter(|_| cuts(volume)) {
        let corners = cluster.ids(element).map(|id| mesh.vertex(id));
        let near = volume.within(&corners);
        for plane in near.planes() {
            let Some(ends) = meeting(corners, plane) else { continue };
            pieces.push(Piece { ends, wall: near.wall(plane), rank: ranks[&key(plane)] });
        }
    }
    pieces.sort_by_key(|piece| piece.rank);
    pieces
}

pub(super) fn meeting([a, b, c]: [DVec4; 3], plane: Plane) -> Option<[DVec4; 2]> {
    // Always from the inside end, so that the two faces on an edge get the very same point.
    let cut = |[from, to]: [DVec4; 2]| {
        let [inside, outside] = if is_outside(plane.boundary(from)) { [to, from] } else { [from, to] };
        let (kept, lost) = (plane.boundary(inside), plane.boundary(outside));
        (is_outside(lost) && !is_outside(kept)).then(|| inside.lerp(outside, crossing(kept, lost)))
    };
    let mut cuts = [[a, b], [b, c], [c, a]].into_iter().filter_map(cut);
    Some([cuts.next()?, cuts.next()?]).filter(|[from, to]| from != to)
}
