//! The area and the volume of one shape.

use glam::{DMat4, DVec2, DVec3, dvec2};

use super::facets::{area_normal, triangulate};
use super::mesh::Mesh;
use super::polygon::Polygon;
use super::rings::ring_sides;
use crate::clip::Ring;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct MassProperties {
    pub(crate) area: f64,
    /// Meaningless unless the shape is closed.
    pub(crate) volume: f64,
}

impl Mesh {
    /// The volume is the sum of the signed volumes of the cones from one point to every face.
    pub(crate) fn mass_properties(&self, to_world: &DMat4) -> MassProperties {
        let place = |id: u32| (*to_world * self.vertex(id)).project();
        let Some(first) = self.faces.iter().next() else { return MassProperties::default() };
        let apex = place(first[0]);
        let (mut sum, mut corners) = (MassProperties::default(), Vec::new());
        let topology = self.topology();
        for (face, ids) in self.faces.iter().enumerate() {
            corners.clear();
            corners.extend(ids.iter().map(|&id| place(id) - apex));
            let face_normal = area_normal(&corners);
            let sign = if topology.is_flipped(face) { -1.0 } else { 1.0 };
            triangulate(&corners, face_normal.normalize_or_zero(), |triangle| {
                let normal = area_normal(&triangle.map(|corner| corners[corner]));
                sum.area += normal.length() / 2.0;
                sum.volume += sign * normal.dot(face_normal).signum() * normal.dot(corners[triangle[0]]);
            });
        }
        MassProperties { volume: sum.volume.abs() / 6.0, ..sum }
    }
}

impl Polygon {
    pub(crate) fn area(&self, to_world: &DMat4) -> f64 {
        let place = |ring: &Ring| ring.iter().map(|&point| (*to_world * point).project()).collect();
        let rings: Vec<Vec<DVec3>> = self.rings.iter().map(place).collect();
        let Some(&origin) = rings.iter().flatten().next() else { return 0.0 };
        let normals = ring_sides(&rings).map(|[from, to]| area_normal(&[origin, from, to]));
        let normal =
            normals.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared())).unwrap_or_default();
        let (u, v) = normal.normalize_or(DVec3::Z).any_orthonormal_pair();
        even_odd_area(
            ring_sides(&rings).map(|side| side.map(|end| dvec2(u.dot(end - origin), v.dot(end - origin)))),
        )
    }
}

/// Cuts the area into slabs at the height of each corner. Within a slab it is made of trapezoids.
fn even_odd_area(sides: impl Iterator<Item = [DVec2; 2]>) -> f64 {
    const HALVINGS: u32 = 16;
    let mut waiting: Vec<[DVec2; 2]> = sides.map(|[a, b]| if a.y <= b.y { [a, b] } else { [b, a] }).collect();
    waiting.sort_by(|a, b| b[0].y.total_cmp(&a[0].y));
    let mut heights: Vec<f64> = waiting.as_flattened().iter().map(|corner| corner.y).collect();
    heights.sort_by(f64::total_cmp);
    heights.dedup();
    let mut crossing: Vec<[DVec2; 2]> = Vec::new();
    let slab = |pair: &[f64]| {
        crossing.extend(std::iter::from_fn(|| waiting.pop_if(|side| side[0].y <= pair[0])));
        crossing.retain(|side| side[1].y > pair[0]);
        slab_area(&mut crossing, [pair[0], pair[1]], HALVINGS)
    };
    heights.windows(2).map(slab).sum()
}

/// Halves any slab in which two sides cross, up to `halvings` times.
fn slab_area(sides: &mut [[DVec2; 2]], [low, high]: [f64; 2], halvings: u32) -> f64 {
    let x_at = |&[from, to]: &[DVec2; 2], y: f64| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
    let middle = low.midpoint(high);
    sides.sort_by(|a, b| x_at(a, middle).total_cmp(&x_at(b, middle)));
    let keeps_order = |y: f64| sides.is_sorted_by(|a, b| x_at(a, y) <= x_at(b, y) + 1e-9 * (high - low));
    if halvings > 0 && !(keeps_order(low) && keeps_order(high)) {
        return slab_area(sides, [low, middle], halvings - 1)
            + slab_area(sides, [middle, high], halvings - 1);
    }
    let widths = sides.as_chunks().0.iter().map(|[left, right]| x_at(right, middle) - x_at(left, middle));
    (high - low) * widths.sum::<f64>()
}
