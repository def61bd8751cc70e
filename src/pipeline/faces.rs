//! Areas: the faces that hide lines, and filled polygons. Both go through the polygon clipper.

use glam::{DVec3, DVec4, Vec4Swizzles};

use super::caps::caps;
use super::cull::Culler;
use super::draw_list::{Item, Pass, for_each_item};
use super::frame::Frame;
use super::ledger::{Elements, Ledger};
use super::lighting::{Lighting, shade_at};
use super::trace::NoTrace;
use crate::clip::{Clipper, Containment, Ring, Scope, Volume, clip_rings};
use crate::device::{Extent, Occluders, Shade, Triangles};
use crate::geometry::{Aabb, Cluster, Mesh, Polygon};
use crate::style::Style;
use crate::world::{Counts, Shape};

/// Sends `occluders` whatever of the frame can hide a line.
pub(super) fn draw(frame: &Frame<'_>, occluders: &mut impl Occluders) {
    // Faces are neither counted nor traced, so their ledger is thrown away.
    let (mut untraced, clipper) = (NoTrace, Clipper::new(frame.view.algorithm, frame.view.z_clip));
    for_each_item(
        frame,
        &mut FacePass { occluders, ledger: Ledger::new(&mut untraced), clipper, on_device: Vec::new() },
    );
}

struct FacePass<'a, O> {
    occluders: &'a mut O,
    ledger: Ledger<'a, NoTrace>,
    clipper: Clipper,
    /// Room for the vertices of a cluster on the device.
    on_device: Vec<DVec3>,
}

impl<O: Occluders> Pass for FacePass<'_, O> {
    type Trace = NoTrace;

    fn cull(&mut self, culler: Culler<'_>, outer: &Scope, hull: &Aabb, contents: Elements) -> Option<Scope> {
        culler.cull(outer, hull, contents, &mut self.ledger)
    }

    fn wants(&self, counts: Counts) -> bool {
        counts.faces > 0 && !self.occluders.is_full()
    }

    fn sorts(&self) -> bool {
        O::SORTS
    }

    fn skips(&mut self, extent: &Extent, _: &Scope, _: Counts) -> bool {
        self.occluders.covers(extent)
    }

    fn draw(&mut self, item: &Item<'_>) {
        match item.shape {
            Shape::Mesh(mesh) => {
                surface(item, mesh, self);
                caps(item, mesh).iter().for_each(|cap| self.occluders.area(&cap.rings, cap.shade));
            }
            Shape::Filled(polygon) => {
                area(item, polygon)
                    .iter()
                    .for_each(|rings| self.occluders.area(rings, Shade::new(item.pen().paint, 0.5)));
            }
            Shape::Curves(_) | Shape::Label(_) => {}
        }
    }
}

/// What is visible of a filled polygon, on the device.
pub(super) fn area(item: &Item<'_>, polygon: &Polygon) -> Option<Vec<Vec<DVec3>>> {
    let rings = (item.frame.style != Style::Points)
        .then(|| on_device(item, &item.place.scope.volume, polygon.rings.clone()));
    rings.filter(|rings| !rings.is_empty())
}

fn surface<O: Occluders>(item: &Item<'_>, mesh: &Mesh, pass: &mut FacePass<'_, O>) {
    let (Some(surface), frame) = (mesh.surface(), item.frame) else { return };
    let lighting = (frame.style == Style::Shaded)
        .then(|| Lighting::new(item, mesh, pass.occluders.shades_smoothly()))
        .flatten();
    let away = if O::SORTS { item.transform.t1.row(2).xyz() } else { DVec3::ZERO };
    surface.triangles.bvh.visit_along(away, &item.place.scope, |branch, outer| {
        let scope = item.culler().cull_branch::<3>(outer, branch, &mut pass.ledger)?;
        if O::SORTS
            && frame.may_skip()
            && item.extent(&branch.hull).is_some_and(|extent| pass.occluders.covers(&extent))
        {
            return None;
        }
        if let Some(cluster) = surface.triangles.at(branch) {
            let shades = |index: usize| {
                lighting.as_ref().map(|lighting| lighting.shades(&cluster, index)).unwrap_or_default()
            };
            triangles(item, mesh, cluster, &scope, shades, pass);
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
    FacePass { clipper, on_device, occluders, .. }: &mut FacePass<'_, impl Occluders>,
) {
    let points = item.on_device(mesh, cluster, on_device);
    if item.frame.containment(scope) == Containment::Inside {
        return occluders.triangles(Triangles { points, corners: cluster.elements, shades });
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
                occluders.triangles(Triangles { points, corners, shades: |index| shades(first + index) })
            }
            Containment::Outside => {}
            Containment::Straddling => {
                for (index, &corners) in (first..).zip(corners) {
                    cut_triangle(
                        item,
                        scope,
                        cluster.ids(corners).map(|id| mesh.vertex(id)),
                        shades(index),
                        *occluders,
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
    occluders: &mut impl Occluders,
) {
    let corners = triangle.map(|corner| item.transform.merged * corner);
    for ring in on_device(item, &scope.volume, vec![triangle.into()]) {
        for side in ring[1..].windows(2) {
            let points = [ring[0], side[0], side[1]];
            let shades = |_| points.map(|point| shade_at(point, corners, shades));
            occluders.triangles(Triangles { points: &points, corners: &[[0, 1, 2]], shades });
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
