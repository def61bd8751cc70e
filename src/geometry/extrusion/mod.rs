//! The even-odd area of some rings, as a closed solid.
//!
//! The rings are cut where they cross (`borders.rs`), and what is left is traced into faces (`regions.rs`).

mod borders;
mod regions;
mod strip_tree;

use glam::DVec2;

use super::mesh::Mesh;
use super::soup::{Soup, sides};
use borders::Borders;

/// Extrudes the area of `rings` from z = 0 to `depth`.
///
/// # Errors
/// If the rings cross too often, or enclose nothing.
pub(crate) fn extrusion(rings: &[Vec<DVec2>], depth: f64) -> Result<Mesh, String> {
    let Borders { corners, edges } = Borders::of(rings)?;
    if edges.is_empty() {
        return Err("these rings enclose no area".to_owned());
    }
    let lifted = |z: f64| corners.iter().map(move |corner| corner.extend(z).extend(1.0));
    let mut soup =
        Soup { vertices: lifted(depth.min(0.0)).chain(lifted(depth.max(0.0))).collect(), ..Soup::default() };
    let above = |id: u32| id + corners.len() as u32;
    for region in regions::of(&corners, &edges) {
        soup.add_face(&region.iter().copied().map(above).collect::<Vec<u32>>());
        soup.add_face(&region.iter().copied().rev().collect::<Vec<u32>>());
        for [from, to] in sides(&region).filter(|&side| edges.binary_search(&super::undirected(side)).is_ok())
        {
            soup.add_face(&[from, to, above(to), above(from)]);
            soup.edges.extend([[from, to], [above(from), above(to)], [from, above(from)]]);
        }
    }
    Ok(Mesh::with_listed_edges(soup))
}

#[cfg(test)]
mod tests {
    use glam::{DMat4, dvec2};
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::Polygon;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(600))]

        /// On a coarse grid, rings touch, overlap and cross in every way.
        #[test]
        fn the_solid_is_closed_and_as_large_as_the_even_odd_area(
            rings in prop::collection::vec((prop::collection::vec([0..6, 0..6], 3..7), [0..12, 0..12], prop::sample::select(vec![1, 1, 4])), 1..6),
        ) {
            let place = |(ring, [x, y], scale): &(Vec<[i32; 2]>, [i32; 2], i32)| ring.iter().map(|at| dvec2((at[0] * scale + x).into(), (at[1] * scale + y).into())).collect();
            let rings: Vec<Vec<DVec2>> = rings.iter().map(place).collect();
            let area = Polygon::new(rings.iter().map(|ring| ring.iter().map(|at| at.extend(0.0).extend(1.0)).collect()).collect()).area(&DMat4::IDENTITY);
            let Ok(solid) = extrusion(&rings, 2.0) else { prop_assert!(area < 1e-9); return Ok(()) };
            let flat_edges = solid.edges.expanded().into_iter().map(|edge| edge.map(|id| solid.vertex(id))).filter(|[a, b]| a.z == b.z);
            let (walls, found) = (flat_edges.map(|[a, b]| a.distance(b)).sum::<f64>(), solid.mass_properties(&DMat4::IDENTITY));
            prop_assert!(solid.topology().is_closed && solid.surface().unwrap().is_closed);
            prop_assert!((found.volume - 2.0 * area).abs() < 1e-4, "{} for {}", found.volume, 2.0 * area);
            prop_assert!((found.area - 2.0 * area - walls).abs() < 1e-4, "{} for {}", found.area, 2.0 * area + walls);
        }
    }
}
