//! Areas: the faces that hide lines, and filled polygons. Both go through the polygon clipper.

use fearless_simd::Level;
use glam::{DVec3, dvec3};

use super::frame::{Frame, Instance, Pass};
use super::trace::Trace;
use crate::clip::{Containment, Ring, Scope, clip_rings};
use crate::device::{Device, Faces};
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
        let vectors = self.view.tuning.vectors.unwrap_or(Level::baseline());
        self.project(instance, mesh, cluster);
        let is_inside = self.containment(scope) == Containment::Inside;
        if is_inside && mesh.colors.is_empty() {
            let light = |triangle: usize| light(cluster.first + triangle);
            return self.stylus.device.faces(Faces {
                points: &self.projected,
                triangles: cluster.elements,
                light,
                vectors,
            });
        }
        let work = self.clipper.work;
        self.classify(instance, scope, cluster.vertex_ids.iter().map(|&id| mesh.vertex(id)));
        self.clipper.work = work;

        // Neighbours that need the same treatment go to the device together.
        let (mut first, mut rest) = (cluster.first, cluster.elements);
        while let Some(&[corner, ..]) = rest.first() {
            let treatment = |&element: &[u8; 3]| {
                (self.clipper.containment(&element.map(usize::from)), mesh.color(cluster.ids(element)[0]))
            };
            let common = treatment(&rest[0]);
            let (run, later) = rest
                .split_at(1 + rest[1..].iter().take_while(|element| treatment(element) == common).count());
            self.select_at(instance, mesh, cluster.vertex_ids[usize::from(corner)]);
            match common.0 {
                Containment::Inside => {
                    let light = |triangle: usize| light(first + triangle);
                    self.stylus.device.faces(Faces {
                        points: &self.projected,
                        triangles: run,
                        light,
                        vectors,
                    });
                }
                Containment::Outside => {}
                Containment::Straddling => {
                    for (triangle, &element) in (first..).zip(run) {
                        // The pieces of a triangle are convex, so each is a fan.
                        for ring in self.clipped_rings(
                            instance,
                            scope,
                            vec![cluster.ids(element).map(|id| mesh.vertex(id)).into()],
                        ) {
                            for side in ring[1..].windows(2) {
                                let points = &[ring[0], side[0], side[1]];
                                self.stylus.device.faces(Faces {
                                    points,
                                    triangles: &[[0, 1, 2]],
                                    light: |_| light(triangle),
                                    vectors,
                                });
                            }
                        }
                    }
                }
            }
            (first, rest) = (first + run.len(), later);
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
