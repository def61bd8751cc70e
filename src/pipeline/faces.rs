//! Areas: the faces that hide lines, and filled polygons. Both go through the polygon clipper.

use glam::{DVec3, dvec3};

use super::frame::{Frame, Instance, Pass};
use super::trace::Trace;
use crate::clip::{Containment, Ring, Scope, clip_rings};
use crate::device::Device;
use crate::geometry::{Cluster, Mesh, Polygon, Viewpoint};
use crate::style::Style;

/// Towards the light, as the camera has it: from above, the left and a little in front.
const LIGHT: DVec3 = dvec3(-0.48, 0.64, 0.6);

impl<D: Device, T: Trace> Frame<'_, D, T> {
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

    fn triangles(
        &mut self,
        instance: &Instance<'_>,
        mesh: &Mesh,
        cluster: Cluster<'_, 3>,
        scope: &Scope,
        light: impl Fn(usize) -> f64,
    ) {
        self.project(instance, mesh, cluster.vertex_ids);
        let is_inside = self.containment(scope) == Containment::Inside;
        if !is_inside {
            let work = self.clipper.work;
            self.classify(instance, scope, cluster.vertex_ids.iter().map(|&id| mesh.vertex(id)));
            self.clipper.work = work;
        }
        let elements = (cluster.first..).zip(cluster.elements);
        if is_inside && mesh.colors.is_empty() {
            let (device, projected) = (&mut *self.stylus.device, &self.projected);
            let corner = |corner: u8| projected[usize::from(corner)];
            return elements.for_each(|(triangle, &[a, b, c])| {
                device.face([corner(a), corner(b), corner(c)], || light(triangle))
            });
        }
        for (triangle, &element) in elements {
            let (points, ids) = (element.map(usize::from), cluster.ids(element));
            if !mesh.colors.is_empty() {
                self.select_at(instance, mesh, ids[0]);
            }
            match if is_inside { Containment::Inside } else { self.clipper.containment(&points) } {
                Containment::Inside => {
                    self.stylus.device.face(points.map(|point| self.projected[point]), || light(triangle))
                }
                Containment::Outside => {}
                Containment::Straddling => {
                    // The pieces of a triangle are convex, so each is a fan.
                    for ring in
                        self.clipped_rings(instance, scope, vec![ids.map(|id| mesh.vertex(id)).into()])
                    {
                        ring[1..].windows(2).for_each(|side| {
                            self.stylus.device.face([ring[0], side[0], side[1]], || light(triangle))
                        });
                    }
                }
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
            Pass::Faces => self.stylus.device.screen(&rings),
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
