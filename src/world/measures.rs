//! How large the world is, and whether it is solid: over every copy, and before any clip volume.
//!
//! Moving and turning change no measure, so a run of copies is measured once for each way that it is
//! stretched. A million cubes then take twenty steps.

use std::ops::Add;

use glam::{DMat3, DMat4, DVec4};
use rustc_hash::FxHashMap;

use super::World;
use super::node::{Node, Shape};
use crate::geometry::{MassProperties, Mesh};

/// Bounds the cache, which is of no use when every copy is stretched in its own way.
const MAX_CACHED_RUNS: usize = 100_000;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Measures {
    pub(crate) area: f64,
    enclosed: f64,
    pub(crate) open_edges: u64,
    pub(crate) non_manifold_edges: u64,
    has_faces: bool,
    has_open_shape: bool,
}

impl Measures {
    /// None unless there are faces, and each shape that has any is closed.
    pub(crate) fn volume(&self) -> Option<f64> {
        (self.has_faces && !self.has_open_shape).then_some(self.enclosed)
    }

    fn of(shape: &Shape, to_world: &DMat4) -> Self {
        let of_mesh = |mesh: &Mesh, MassProperties { area, volume }| {
            let topology = mesh.topology();
            Self {
                area,
                enclosed: volume,
                open_edges: topology.open.len() as u64,
                non_manifold_edges: topology.non_manifold.len() as u64,
                has_faces: true,
                has_open_shape: !topology.is_closed,
            }
        };
        match shape {
            Shape::Mesh(mesh) if mesh.faces.len() > 0 => of_mesh(mesh, mesh.mass_properties(to_world)),
            Shape::Solid(solid) => {
                let measures = of_mesh(&solid.mesh, solid.mass_properties(to_world));
                Self { has_open_shape: measures.has_open_shape || !solid.unmeshed.is_empty(), ..measures }
            }
            Shape::Filled(polygon) => Self {
                area: polygon.area(to_world),
                open_edges: polygon.border.edges.len() as u64,
                has_faces: true,
                has_open_shape: true,
                ..Self::default()
            },
            Shape::Mesh(_) | Shape::Curves(_) | Shape::Label(..) => Self::default(),
        }
    }
}

impl Add for Measures {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            area: self.area + other.area,
            enclosed: self.enclosed + other.enclosed,
            open_edges: self.open_edges + other.open_edges,
            non_manifold_edges: self.non_manifold_edges + other.non_manifold_edges,
            has_faces: self.has_faces || other.has_faces,
            has_open_shape: self.has_open_shape || other.has_open_shape,
        }
    }
}

impl World {
    pub(crate) fn measures(&self, time: f64) -> Measures {
        Measurer { time, cache: FxHashMap::default() }.node(&self.root, &DMat4::IDENTITY)
    }
}

/// The first `copies` of a node, under one stretch.
#[derive(PartialEq, Eq, Hash)]
struct RunKey {
    node: *const Node,
    copies: u64,
    stretch: [u64; 7],
}

/// A key for what a matrix does to lengths and angles, less the last few digits. None unless it is affine.
fn stretch(matrix: &DMat4) -> Option<[u64; 7]> {
    let DMat3 { x_axis: x, y_axis: y, z_axis: z } = DMat3::from_mat4(*matrix);
    let size = x.length_squared() + y.length_squared() + z.length_squared();
    let [a, b, c, d, e, f] = [x.dot(x), y.dot(y), z.dot(z), x.dot(y), y.dot(z), z.dot(x)]
        .map(|product| (product / size * 1e13).round() as i64 as u64);
    (matrix.row(3) == DVec4::W).then_some([a, b, c, d, e, f, size.to_bits() >> 8])
}

struct Measurer {
    time: f64,
    cache: FxHashMap<RunKey, Measures>,
}

impl Measurer {
    fn node(&mut self, node: &Node, to_world: &DMat4) -> Measures {
        if node.counts.faces == 0 { Measures::default() } else { self.run(node, node.copies(), to_world) }
    }

    fn run(&mut self, node: &Node, copies: u64, to_world: &DMat4) -> Measures {
        let run = stretch(to_world).map(|stretch| RunKey { node, copies, stretch });
        if let Some(&known) = run.as_ref().and_then(|run| self.cache.get(run)) {
            return known;
        }
        let measures = if copies == 1 {
            let to_world = *to_world * node.matrix(self.time);
            let own =
                node.parts.shape.as_ref().map(|shape| Measures::of(shape, &to_world)).unwrap_or_default();
            node.parts.children.iter().fold(own, |sum, child| sum + self.node(child, &to_world))
        } else {
            let first = copies.next_power_of_two() / 2;
            self.run(node, first, to_world)
                + self.run(node, copies - first, &(*to_world * node.runs.of(first).stride))
        };
        if let Some(run) = run
            && self.cache.len() < MAX_CACHED_RUNS
        {
            self.cache.insert(run, measures);
        }
        measures
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::scene;

    const CORNER: &str = "vertices: [(0, 0, 0), (6, 0, 0), (0, 1, 0), (0, 0, 1), (0, -1, 0), (0, 0, -1)]";

    #[test]
    fn measures_are_those_of_arithmetic() {
        let slant = 73.0_f64.sqrt() / 2.0;
        let corner = |faces: &str| {
            format!("(shape: Mesh({CORNER}, faces: [[0, 2, 1], [0, 1, 3], [0, 3, 2], {faces}]))")
        };
        let cases = [
            ("(shape: Cube(size: 2)), (shape: Grid)".to_owned(), 24.0, Some(8.0), [0, 0]),
            ("(shape: Cube, transform: [Scale(-1, 2, 3), RotateX(33)])".into(), 22.0, Some(6.0), [0, 0]),
            ("(shape: Cube, repeat: (count: 1000001, step: [RotateY(7), Translate(2, 0, 0)]))".into(), 6_000_006.0, Some(1_000_001.0), [0, 0]),
            ("(shape: Cube, repeat: (count: 3, step: [Scale(2, 1, 1)]))".into(), 6.0 + 10.0 + 18.0, Some(7.0), [0, 0]),
            (corner("[1, 2, 3]"), 6.5 + slant, Some(1.0), [0, 0]),
            (corner("[3, 2, 1]"), 6.5 + slant, Some(1.0), [0, 0]),
            (corner(""), 6.5, None, [3, 0]),
            (corner("[1, 2, 3], [0, 4, 1], [0, 1, 5], [0, 5, 4], [1, 4, 5]"), 13.0 + 2.0 * slant, Some(2.0), [0, 1]),
            ("(shape: Polygon(fill: true, rings: [[(0, 0), (3, 0), (3, 3), (0, 3)], [(1, 1), (2, 1), (2, 2)]]))".into(), 8.5, None, [7, 0]),
            ("(shape: Polygon(fill: true, rings: [[(0, 0), (2, 3), (1, 3), (2, 0)]]))".into(), 2.5, None, [4, 0]),
            ("(shape: Circle)".into(), 0.0, None, [0, 0]),
        ];
        for (nodes, area, volume, flaws) in cases {
            let measures = scene(&format!("(nodes: [{nodes}])")).world.measures(0.0);
            let is_near = |found: f64, expected: f64| (found - expected).abs() <= 1e-8 * expected;
            assert!(is_near(measures.area, area), "{nodes}: {measures:?}");
            assert_eq!(measures.volume().is_some(), volume.is_some(), "{nodes}");
            assert!(
                is_near(measures.volume().unwrap_or(0.0), volume.unwrap_or(0.0)),
                "{nodes}: {measures:?}"
            );
            assert_eq!([measures.open_edges, measures.non_manifold_edges], flaws, "{nodes}");
        }
    }
}
