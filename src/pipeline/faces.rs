//! Areas: the faces that hide lines, and filled polygons. Both go through the polygon clipper.

use glam::{DVec3, dvec3};

use super::draw_list::Item;
use super::trace::Trace;
use super::worker::Worker;
use crate::clip::{Containment, Ring, Scope, clip_rings};
use crate::device::{Device, Triangles};
use crate::geometry::{Cluster, Mesh, Polygon, Viewpoint};
use crate::style::Style;
use crate::world::Shape;

/// Towards the light, as the camera has it: from above, the left and a little in front.
const LIGHT: DVec3 = dvec3(-0.48, 0.64, 0.6);
/// How bright a face is that the light only grazes.
const GRAZED: f64 = 0.3;

/// Sends the device whatever of `item` can hide a line.
pub(super) fn draw(item: &Item<'_>, worker: &mut Worker<'_, impl Device, impl Trace>) {
    worker.driver.select(item.pen());
    match item.shape {
        Shape::Mesh(mesh) => surface(item, mesh, worker),
        Shape::Filled(polygon) => {
            area(item, polygon).iter().for_each(|rings| worker.driver.device.occluder(rings))
        }
        Shape::Curves(_) => {}
    }
}

/// What is visible of a filled polygon, on the device.
pub(super) fn area(item: &Item<'_>, polygon: &Polygon) -> Option<Vec<Vec<DVec3>>> {
    let rings = (item.frame.style != Style::Points)
        .then(|| on_device(item, &item.place.scope, polygon.rings.clone()));
    rings.filter(|rings| !rings.is_empty())
}

fn surface(item: &Item<'_>, mesh: &Mesh, worker: &mut Worker<'_, impl Device, impl Trace>) {
    let Some(surface) = mesh.surface() else { return };
    let viewpoint = (item.frame.style == Style::Shaded)
        .then(|| surface.seen_from(&item.place.to_world, &item.transform.t1));
    let to_light = item.frame.view.camera.axes() * LIGHT;
    let light = |triangle: usize| {
        let facing = |from: &Viewpoint<'_>| from.normal_of(triangle).dot(to_light);
        viewpoint.as_ref().map_or(0.0, |from| (GRAZED + (1.0 - GRAZED) * facing(from)).clamp(0.0, 1.0))
    };
    surface.triangles.tree.visit(&item.place.scope, |branch, outer| {
        let scope = item.culler().cull_branch::<3>(outer, branch, &mut worker.ledger)?;
        if let Some(cluster) = surface.triangles.at(branch) {
            triangles(item, mesh, cluster, &scope, light, worker);
        }
        Some(scope)
    });
}

/// `light` takes the index of a triangle among all of the mesh's.
fn triangles(
    item: &Item<'_>,
    mesh: &Mesh,
    cluster: Cluster<'_, 3>,
    scope: &Scope,
    light: impl Fn(usize) -> f64,
    Worker { clipper, on_device, driver, .. }: &mut Worker<'_, impl Device, impl Trace>,
) {
    let points = item.transform.to_device(mesh.vertices_of(cluster), on_device);
    if item.frame.containment(scope) == Containment::Inside && mesh.colors.is_empty() {
        let light = |triangle: usize| light(cluster.first + triangle);
        return driver.device.triangles(Triangles { points, corners: cluster.elements, light });
    }
    let table =
        clipper.classify(&scope.volume, mesh.vertices_of(cluster).map(|vertex| item.transform.apply(vertex)));
    let containment_of = |corners: [u8; 3]| table.containment(&corners.map(usize::from));
    let color_of = |corners: [u8; 3]| mesh.color(cluster.ids(corners)[0]);

    // Neighbours that need the same treatment go to the device together.
    let (mut first, mut rest) = (cluster.first, cluster.elements);
    while let Some(&leader) = rest.first() {
        let (containment, color) = (containment_of(leader), color_of(leader));
        let is_alike =
            |other: &&[u8; 3]| containment_of(**other) == containment && color_of(**other) == color;
        let (corners, later) = rest.split_at(rest.iter().take_while(is_alike).count());
        driver.select(item.pen_in(color));
        match containment {
            Containment::Inside => driver.device.triangles(Triangles {
                points,
                corners,
                light: |triangle| light(first + triangle),
            }),
            Containment::Outside => {}
            Containment::Straddling => {
                for (triangle, &corners) in (first..).zip(corners) {
                    let ring = cluster.ids(corners).map(|id| mesh.vertex(id)).into();
                    cut_triangle(item, scope, ring, light(triangle), driver.device);
                }
            }
        }
        (first, rest) = (first + corners.len(), later);
    }
}

/// The pieces of a triangle are convex, so each is a fan.
fn cut_triangle(item: &Item<'_>, scope: &Scope, triangle: Ring, light: f64, device: &mut impl Device) {
    for ring in on_device(item, scope, vec![triangle]) {
        for side in ring[1..].windows(2) {
            device.triangles(Triangles {
                points: &[ring[0], side[0], side[1]],
                corners: &[[0, 1, 2]],
                light: |_| light,
            });
        }
    }
}

/// Transform, clip and viewport. A ring that reaches the eye, as it can with Z clipping off, is seen edge-on.
fn on_device(item: &Item<'_>, scope: &Scope, rings: Vec<Ring>) -> Vec<Vec<DVec3>> {
    let clipped = clip_rings(rings, &scope.volume, &item.transform.t1, item.frame.view.z_clip);
    clipped
        .into_iter()
        .filter_map(|ring| ring.into_iter().map(|point| item.frame.viewport.point(point)).collect())
        .collect()
}
