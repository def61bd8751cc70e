//! The lines of a cut: the contour where the walls of a clip volume pass through a mesh's faces, and the caps' fills.

use glam::DVec4;
use rustc_hash::FxHashMap;

use super::cap_colors;
use super::caps::{caps, intersect};
use super::cull::Contents;
use super::item::Item;
use super::outcodes::Outcodes;
use super::pass::Pass;
use super::segments;
use crate::clip::{Plane, Volume};
use crate::device::{Batch, Pen, Stroke};
use crate::geometry::{Cluster, Mesh};

/// Contours are not segments of the scene, so they are not counted.
pub(super) fn draw(pass: &mut Pass<'_>, item: &Item<'_>, mesh: &Mesh) {
    let (plan, volume) = (&item.frame.plan, &item.place.scope.volume);
    if !volume.has_walls() || !plan.draws_contours || pass.only_counts() {
        return;
    }
    // A node that is a wireframe among solids has no caps.
    if !item.has_faces() && plan.style.hides_lines() {
        return;
    }
    let Some(surface) = mesh.surface() else { return };
    let pen = Pen::new(cap_colors::role_of(item), Stroke::Section);
    let contents = Contents { segments: 1, strongest_pen: pen, ..Contents::default() };
    surface.triangles.bvh.visit(volume, |node, outer| {
        let volume =
            if node.hull.is_bounded() { outer.within(&node.hull.padded().corners()) } else { outer.clone() };
        if !volume.has_walls() || pass.cannot_show(|| item.transform.merged, &node.hull, &contents) {
            return None;
        }
        if let Some(cluster) = surface.triangles.at(node) {
            for ContourPiece { ends, wall, .. } in contour(item, mesh, cluster, &volume) {
                segments::draw_uncounted(pass, item, &wall, pen, ends);
            }
        }
        Some(volume)
    });
    if plan.fills_caps {
        for cap in caps(item, mesh).iter() {
            pass.batcher.submit(Batch::Fill { rings: &cap.rings, pen });
        }
    }
}

/// Where one plane meets one triangle.
struct ContourPiece {
    ends: [DVec4; 2],
    /// The part of the plane that is a wall there.
    wall: Volume,
    /// The plane's index among the planes of the volume.
    rank: usize,
}

/// The pieces are sorted by plane. Each triangle first drops the planes that miss it, so that the work on a wall
/// does not grow with the number of holes elsewhere.
fn contour(item: &Item<'_>, mesh: &Mesh, cluster: Cluster<'_, 3>, volume: &Volume) -> Vec<ContourPiece> {
    let key = |plane: Plane| (plane.coefficients + 0.0).to_array().map(f64::to_bits);
    let mut ranks: FxHashMap<[u64; 4], usize> = FxHashMap::default();
    for (rank, plane) in volume.every_plane().enumerate() {
        for side in [plane, -plane] {
            ranks.entry(key(side)).or_insert(rank);
        }
    }
    let mut pieces = Vec::new();
    let outcodes = Outcodes::of(item, volume, cluster);
    let may_be_cut =
        |element: &&[u8; 3]| outcodes.as_ref().is_none_or(|outcodes| outcodes.meets_volume_plane(**element));
    for &element in cluster.elements.iter().filter(may_be_cut) {
        let corners = cluster.ids(element).map(|id| mesh.vertex(id));
        let near = volume.within(&corners);
        for plane in near.planes() {
            if let Some(ends) = intersect(corners, plane) {
                pieces.push(ContourPiece { ends, wall: near.wall(plane), rank: ranks[&key(plane)] });
            }
        }
    }
    pieces.sort_by_key(|piece| piece.rank);
    pieces
}
