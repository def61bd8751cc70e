//! Areas: the faces that hide lines, and filled polygons. Both go through the polygon clipper.

use glam::{DVec3, dvec3};

use super::fast::Destination;
use super::frame::{Frame, Instance, Pass};
use super::trace::Trace;
use crate::clip::{Containment, Ring, Scope, clip_rings};
use crate::device::Triangles;
use crate::geometry::{Cluster, Mesh, Polygon, Viewpoint};
use crate::style::Style;

/// Towards the light, as the camera has it: from above, the left and a little in front.
const LIGHT: DVec3 = dvec3(-0.48, 0.64, 0.6);

impl<D: Destination, T: Trace> Frame<'_, D, T> {
    pub(super) fn faces(&mut self, instance: &Instance<'_>, mesh: &Mesh) {
        let Some(surface) = mesh.surface() else { return };
        let viewpoint =
            (self.style == Style::Shaded).then(|| surface.seen_from(&instance.place.to_world, &instance.t1));
        let to_light = self.camera_axes * LIGHT;
        let light = |triangle: usize| {
            let facing = |from: &Viewpoint<'_>| from.normal_of(triangle).dot(to_light);
            viewpoint.as_ref().map_or(0.0, |from| (0.3 + 0.7 * facing(from)).clamp(0.0, 1.0))
        };
        self.for_each_cluster(
            instance,
            &surface.triangles,
            |_, _, _| false,
            |frame, cluster, scope| frame.triangles(instance, mesh, cluster, scope, light),
        );
    }

    /// `light` takes the index of a triangle among all of the mesh's.
    fn triangles(
        &mut self,
        instance: &Instance<'_>,
        mesh: &Mesh,
        cluster: Cluster<'_, 3>,
        scope: &Scope,
        light: impl Fn(usize) -> f64,
    ) {
        self.project(instance, mesh, cluster);
        if self.containment(scope) == Containment::Inside && mesh.colors.is_empty() {
            return self.whole_triangles(cluster.elements, |triangle| light(cluster.first + triangle));
        }
        let work = self.clipper.work;
        self.classify(instance, scope, cluster.vertex_ids.iter().map(|&id| mesh.vertex(id)));
        self.clipper.work = work;

        // Neighbours that need the same treatment go to the device together.
        let (mut first, mut rest) = (cluster.first, cluster.elements);
        while let Some(&leader) = rest.first() {
            let containment_of = |corners: [u8; 3]| self.clipper.containment(&corners.map(usize::from));
            let color_of = |corners: [u8; 3]| mesh.color(cluster.ids(corners)[0]);
            let containment = containment_of(leader);
            let is_alike = |other: &&[u8; 3]| {
                containment_of(**other) == containment && color_of(**other) == color_of(leader)
            };
            let (run, later) = rest.split_at(rest.iter().take_while(is_alike).count());
            self.select_at(instance, mesh, cluster.ids(leader)[0]);
            match containment {
                Containment::Inside => self.whole_triangles(run, |triangle| light(first + triangle)),
                Containment::Outside => {}
                Containment::Straddling => {
                    for (triangle, &corners) in (first..).zip(run) {
                        let ring = cluster.ids(corners).map(|id| mesh.vertex(id)).into();
                        self.cut_triangle(instance, scope, ring, light(triangle));
                    }
                }
            }
            (first, rest) = (first + run.len(), later);
        }
    }

    /// Triangles among the points that have been projected.
    fn whole_triangles(&mut self, triangles: &[[u8; 3]], light: impl Fn(usize) -> f64) {
        self.stylus.device.triangles(Triangles { points: &self.projected, corners: triangles, light });
    }

    /// The pieces of a triangle are convex, so each is a fan.
    fn cut_triangle(&mut self, instance: &Instance<'_>, scope: &Scope, triangle: Ring, light: f64) {
        let (corners, light) = (&[[0, 1, 2]], |_| light);
        for ring in self.clipped_rings(instance, scope, vec![triangle]) {
            for side in ring[1..].windows(2) {
                let points = &[ring[0], side[0], side[1]];
                self.stylus.device.triangles(Triangles { points, corners, light });
            }
        }
    }

    pub(super) fn area(&mut self, instance: &Instance<'_>, polygon: &Polygon) {
        if self.style == Style::Points {
            return;
        }
        let rings = self.clipped_rings(instance, &instance.place.scope, polygon.rings.clone());
        match self.pass {
            _ if rings.is_empty() => {}
            Pass::Faces => self.stylus.device.occluder(&rings),
            Pass::Lines => self.stylus.device.fill(&rings),
        }
    }

    /// On the device. A ring that reaches the eye, as it can with Z clipping off, is seen edge-on.
    fn clipped_rings(&self, instance: &Instance<'_>, scope: &Scope, rings: Vec<Ring>) -> Vec<Vec<DVec3>> {
        let clipped = clip_rings(rings, &scope.volume, &instance.t1, self.view.z_clip);
        let clear_of_the_eye = clipped.into_iter().filter(|ring| ring.iter().all(|point| point.w > 0.0));
        clear_of_the_eye
            .map(|ring| ring.into_iter().map(|point| self.stylus.to_device(point)).collect())
            .collect()
    }
}
