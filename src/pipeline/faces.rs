//! Areas: the faces that hide lines, and filled polygons. Both go through the polygon clipper.

use glam::{DVec3, DVec4};

use super::caps::caps;
use super::draw_list::Item;
use super::lighting::{Lighting, shade_at};
use super::trace::Trace;
use super::worker::Worker;
use crate::clip::{Containment, Ring, Scope, Volume, clip_rings};
use crate::device::{Device, Shade, Triangles};
use crate::geometry::{Cluster, Mesh, Polygon};
use crate::style::Style;
use crate::world::Shape;

/// Sends the device whatever of `item` can hide a line.
pub(super) fn draw(item: &Item<'_>, worker: &mut Worker<'_, impl Device, impl Trace>) {
    match item.shape {
        Shape::Mesh(mesh) => {
            surface(item, mesh, worker);
            caps(item, mesh).iter().for_each(|cap| worker.driver.device.occluder(&cap.rings, cap.shade));
        }
        Shape::Filled(polygon) => {
            let shade = Shade::new(item.pen().paint, 0.5);
            area(item, polygon).iter().for_each(|rings| worker.driver.device.occluder(rings, shade));
        }
        Shape::Curves(_) => {}
    }
}

/// What is visible of a filled polygon, on the device.
pub(super) fn area(item: &Item<'_>, polygon: &Polygon) -> Option<Vec<Vec<DVec3>>> {
    let rings = (item.frame.style != Style::Points)
        .then(|| on_device(item, &item.place.scope.volume, polygon.rings.clone()));
    rings.filter(|rings| !rings.is_empty())
}

fn surface(item: &Item<'_>, mesh: &Mesh, worker: &mut Worker<'_, impl Device, impl Trace>) {
    let Some(surface) = mesh.surface() else { return };
    let is_smooth = worker.driver.device.shades_smoothly();
    let lighting =
        (item.frame.style == Style::Shaded).then(|| Lighting::new(item, mesh, is_smooth)).flatten();
    surface.triangles.tree.visit(&item.place.scope, |branch, outer| {
        let scope = item.culler().cull_branch::<3>(outer, branch, &mut worker.ledger)?;
        if let Some(cluster) = surface.triangles.at(branch) {
            let shades = |index: usize| {
                let lit = |lighting: &Lighting<'_>| {
                    lighting.shades(cluster.first + index, cluster.ids(cluster.elements[index]))
                };
                lighting.as_ref().map(lit).unwrap_or_default()
            };
            triangles(item, mesh, cluster, &scope, shades, worker);
        }
        Some(scope)
    });
}

/// `shades` takes the index of a triangle in the cluster.
fn triangles(
    item: &Item<'_>,
    mesh: &Mesh,
    cluster: Cluster<'_, 3>,
    scope: &Scope,
    shades: impl Fn(usize) -> [Shade; 3],
    Worker { clipper, on_device, driver, .. }: &mut Worker<'_, impl Device, impl Trace>,
) {
    let points = item.transform.to_device(mesh.vertices_of(cluster), on_device);
    if item.frame.containment(scope) == Containment::Inside {
        return driver.device.triangles(Triangles { points, corners: cluster.elements, shades });
    }
    let table =
        clipper.classify(&scope.volume, mesh.vertices_of(cluster).map(|vertex| item.transform.apply(vertex)));
    let containment_of = |corners: [u8; 3]| table.containment(&corners.map(usize::from));

    // Neighbours that need the same treatment go to the device together.
    let mut first = 0;
    while let Some(&leader) = cluster.elements.get(first) {
        let (containment, rest) = (containment_of(leader), &cluster.elements[first..]);
        let corners = &rest[..rest.iter().take_while(|&&other| containment_of(other) == containment).count()];
        match containment {
            Containment::Inside => {
                driver.device.triangles(Triangles { points, corners, shades: |index| shades(first + index) })
            }
            Containment::Outside => {}
            Containment::Straddling => {
                for (index, &corners) in (first..).zip(corners) {
                    cut_triangle(
                        item,
                        scope,
                        cluster.ids(corners).map(|id| mesh.vertex(id)),
                        shades(index),
                        driver.device,
                    );
                }
            }
        }
        first += corners.len();
    }
}

/// The pieces of a triangle are convex, so each is a fan.
fn cut_triangle(
    item: &Item<'_>,
    scope: &Scope,
    triangle: [DVec4; 3],
    shades: [Shade; 3],
    device: &mut impl Device,
) {
    let corners = triangle.map(|corner| item.transform.merged * corner);
    for ring in on_device(item, &scope.volume, vec![triangle.into()]) {
        for side in ring[1..].windows(2) {
            let points = [ring[0], side[0], side[1]];
            let shades = |_| points.map(|point| shade_at(point, corners, shades));
            device.triangles(Triangles { points: &points, corners: &[[0, 1, 2]], shades });
        }
    }
}

/// Transform, clip and viewport. A ring that reaches the eye, as it can with Z clipping off, is seen edge-on.
pub(super) fn on_device(item: &Item<'_>, volume: &Volume, rings: Vec<Ring>) -> Vec<Vec<DVec3>> {
    let clipped = clip_rings(rings, volume, &item.transform.t1, item.frame.view.z_clip);
    clipped
        .into_iter()
        .filter_map(|ring| ring.into_iter().map(|point| item.frame.viewport.point(point)).collect())
        .collect()
}
