//! The contour of a cut: where the walls of a clip volume pass through a mesh's faces.

use glam::DVec4;

use super::fast::Destination;
use super::frame::{Frame, Instance};
use super::trace::Trace;
use crate::clip::{Scope, Volume, crossing, is_outside};
use crate::color::Role;
use crate::device::{Pen, Stroke};
use crate::geometry::{Cluster, Mesh};

impl<D: Destination, T: Trace> Frame<'_, D, T> {
    /// Contours are not segments of the scene, so they are not counted. A plain wireframe has them
    /// only for the viewer's own section plane.
    pub(super) fn sections(&mut self, instance: &Instance<'_>, mesh: &Mesh) {
        let is_cut = |volume: &Volume| !volume.is_everything() && !volume.is_nothing();
        if !is_cut(&instance.place.scope.volume) || !(self.style.hides_lines() || is_cut(&self.view.section))
        {
            return;
        }
        let Some(surface) = mesh.surface() else { return };
        let work = self.clipper.work;
        self.stylus.select(Pen::new(Role::Section, Stroke::Section));
        surface.triangles.tree.visit(&instance.place.scope.volume, |branch, outer| {
            let volume = if branch.hull.is_bounded() {
                outer.within(&branch.hull.padded().corners())
            } else {
                outer.clone()
            };
            if let Some(cluster) = surface.triangles.at(branch) {
                for plane in volume.planes() {
                    self.contour(instance, mesh, cluster, plane, &Scope::untested(volume.wall(plane)));
                }
            }
            Some(volume).filter(is_cut)
        });
        self.clipper.work = work;
    }

    fn contour(
        &mut self,
        instance: &Instance<'_>,
        mesh: &Mesh,
        cluster: Cluster<'_, 3>,
        plane: DVec4,
        wall: &Scope,
    ) {
        // Always from the inside end, so that the two faces on an edge get the very same point.
        let cut = |[from, to]: [DVec4; 2]| {
            let [inside, outside] = if is_outside(plane.dot(from)) { [to, from] } else { [from, to] };
            let (kept, lost) = (plane.dot(inside), plane.dot(outside));
            (is_outside(lost) && !is_outside(kept)).then(|| inside.lerp(outside, crossing(kept, lost)))
        };
        for &element in cluster.elements {
            let [a, b, c] = cluster.ids(element).map(|id| mesh.vertex(id));
            let mut cuts = [[a, b], [b, c], [c, a]].into_iter().filter_map(cut);
            if let (Some(from), Some(to)) = (cuts.next(), cuts.next())
                && from != to
            {
                self.classify(instance, wall, [from, to]);
                self.clipper.clip(0, 1);
                self.stylus.clipped(&self.clipper, [0, 1]);
            }
        }
    }
}
