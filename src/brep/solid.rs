//! A B-rep that is ready to draw: its exact edges, and its mesh at several levels of detail.
//!
//! A style that hides lines draws the edges of the mesh rather than the exact curves. A mesh edge lies in
//! the triangles beside it, so they never hide it by mistake. A closer view takes a finer mesh.

use glam::DMat4;

use super::Brep;
use super::tessellation::{Meter, Tessellation, UnmeshedFace, tessellate};
use super::tolerance::Tolerance;
use crate::color::Rgb;
use crate::geometry::{Aabb, Curves, CurvesBuilder, EdgeRole, Lazy, MassProperties, Mesh};

/// At the finest level, a circle has at least 512 chords.
const MAX_LEVEL: u32 = 4;
/// A finer level is built in the middle of a frame, so it may have at most about this many triangles.
const MAX_FINE_TRIANGLES: usize = 250_000;

#[derive(Debug)]
pub(crate) struct Solid {
    /// Every edge but the seams.
    pub(crate) edges: Curves,
    /// The coarsest mesh, which is the one that is measured.
    pub(crate) mesh: Mesh,
    /// A box that holds the edges, and the mesh at every level.
    pub(crate) hull: Aabb,
    /// About the farthest that the coarsest mesh lies from the true shape. Each finer level quarters it.
    deviation: f64,
    /// The meshes from level 1 on. A level is `None` if it lost a face that the coarsest mesh has.
    finer: Vec<Lazy<Option<Mesh>>>,
    brep: Brep,
    pub(crate) unmeshed: Vec<UnmeshedFace>,
    /// The size of the box round the edges, which the tolerances are relative to.
    diagonal: f64,
    /// How much more the true surfaces enclose than the coarsest mesh does.
    missing_volume: f64,
}

/// The meter for a finer level, which needs no limit: a level that would be too large is never built.
struct Unmetered;

impl Meter for Unmetered {
    fn admit(&self, _: usize) -> bool {
        true
    }
}

impl Solid {
    /// Returns `None` if `meter` stops the work.
    pub(crate) fn new(brep: Brep, meter: &dyn Meter) -> Option<Self> {
        let edge_hull =
            brep.edges.iter().fold(Aabb::EMPTY, |hull, edge| hull.union(edge.curve.to_spline().hull()));
        let diagonal = if edge_hull.is_bounded() { edge_hull.size().length() } else { 0.0 };
        let Tessellation { mesh, roles, unmeshed, inner_points, missing_volume } =
            tessellate(&brep, Tolerance::new(diagonal, 0), meter)?;

        // Each level doubles the points along the edges, and has four times the points inside the faces.
        let edge_points = mesh.vertices.len().saturating_sub(inner_points);
        let triangles = |level: u32| 2 * ((edge_points << level) + (inner_points << (2 * level)));
        let is_curved = inner_points > 0 || edge_points > brep.vertices.len();
        let levels = (1..=MAX_LEVEL).take_while(|&level| is_curved && triangles(level) <= MAX_FINE_TRIANGLES);
        let finer: Vec<Lazy<Option<Mesh>>> = levels.map(|_| Lazy::new()).collect();
        let deviation =
            if finer.is_empty() { 0.0 } else { Tolerance::new(mesh.hull().size().length(), 0).distance };
        let edges = exact_edges(&brep, &roles);
        let hull = mesh.hull().grown(4.0 * deviation).union(edges.bvh.hull());
        Some(Self { edges, mesh, hull, deviation, finer, brep, unmeshed, diagonal, missing_volume })
    }

    pub(crate) fn face_count(&self) -> usize {
        self.brep.faces.len()
    }

    /// The coarsest mesh that is within `distance` of the true shape, or else the finest that there is.
    pub(crate) fn mesh_within(&self, distance: f64) -> &Mesh {
        let wanted = (0..self.finer.len() as u32)
            .take_while(|&level| self.deviation / f64::from(1 << (2 * level)) > distance)
            .count();
        let mesh_at = |level: usize| {
            let build = || {
                let fine = tessellate(&self.brep, Tolerance::new(self.diagonal, level as u32), &Unmetered)?;
                (fine.unmeshed.len() <= self.unmeshed.len()).then_some(fine.mesh)
            };
            self.finer[level - 1].get_or_build(self.mesh.faces.len() << (2 * level), build).as_ref()
        };
        (1..=wanted).rev().find_map(mesh_at).unwrap_or(&self.mesh)
    }

    pub(crate) fn mass_properties(&self, to_world: &DMat4) -> MassProperties {
        let of_mesh = self.mesh.mass_properties(to_world);
        MassProperties {
            volume: of_mesh.volume + self.missing_volume * to_world.determinant().abs(),
            ..of_mesh
        }
    }
}

/// An edge takes the colour of the first face beside it that has one.
fn exact_edges(brep: &Brep, roles: &[EdgeRole]) -> Curves {
    let mut edge_colors: Vec<Option<Rgb>> = vec![None; brep.edges.len()];
    for face in &brep.faces {
        for coedge in face.loops.iter().flatten() {
            edge_colors[coedge.edge] = edge_colors[coedge.edge].or(face.color);
        }
    }
    let (mut curves, mut colors) = (CurvesBuilder::default(), Vec::new());
    for ((edge, role), color) in brep.edges.iter().zip(roles).zip(edge_colors) {
        if *role != EdgeRole::Smooth {
            let spline = edge.curve.to_spline().with_ends(edge.ends.map(|end| brep.vertices[end as usize]));
            for piece in spline.pieces() {
                curves.add_piece(piece);
                colors.push(color);
            }
        }
    }
    curves.build().with_colors(colors)
}
