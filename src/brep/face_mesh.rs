//! The triangles of one face, checked against its surface and its boundary.

use glam::{DVec2, DVec3, I64Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::domain::Domain;
use super::grid::Grid;
use super::surface::{ParametricSurface, SurfacePoint};
use super::tolerance::Tolerance;
use super::trim::{Trim, Vertex};
use crate::geometry::{Aabb, EdgeGraph, WalkRule, area_normal, sides, undirected};

/// A triangle that is this many tolerances from its surface gets a new point in its middle.
const REFINED_PAST: f64 = 3.0;
const MAX_REFINEMENTS: usize = 3;
/// A face is refused if a triangle or an edge is still this many of the coarsest tolerances from its surface.
const REFUSED_PAST: f64 = 40.0;

const UNFILLED: &str = "its triangles do not fill its boundary";

#[derive(Clone, Copy, Debug)]
pub(crate) struct Triangle {
    /// Anticlockwise, as seen from the front of the surface.
    pub(crate) corners: [u32; 3],
    /// The surface's unit normal at each corner.
    pub(crate) normals: [Vec3; 3],
}

#[derive(Default)]
pub(super) struct FaceMesh {
    /// The points that are the face's own. Their indices follow those of the shared points.
    pub(super) inner_points: Vec<DVec3>,
    pub(super) triangles: Vec<Triangle>,
}

/// `loops` hold indices of the `shared` points. An error says why the face has no triangles.
pub(super) fn mesh_face(
    surface: &ParametricSurface,
    loops: &[Vec<u32>],
    shared: &[DVec3],
    tolerance: Tolerance,
) -> Result<FaceMesh, &'static str> {
    let trim = Trim::new(surface, loops, shared, tolerance)?;
    let tolerance = tolerance.for_face(diagonal(surface, trim.bounds()));
    let limit = REFUSED_PAST * tolerance.coarsest_distance();
    if trim.gap > limit {
        return Err("its edges do not lie on its surface");
    }
    let grid = Grid::new(surface.grid(trim.bounds(), tolerance), trim.wrapped_axis == Some(1));
    let mut domain = Domain::new(&trim, grid)?;
    let mut refinements = 0;
    let mut mesh = loop {
        let flat = domain.triangulate().ok_or("its boundary could not be triangulated")?;
        let mesh = lift(surface, &domain, &flat, shared);
        let centroids: Vec<DVec2> = flat.iter().map(|&sites| domain.centroid(sites)).collect();
        let mut worst: f64 = 0.0;
        for (centroid, triangle) in centroids.into_iter().zip(&mesh.triangles) {
            let on_surface = surface.at(domain.grid.parameters_of(centroid));
            let deviation = mesh.distance_from(shared, triangle, on_surface) - trim.gap;
            worst = worst.max(deviation);
            if deviation > REFINED_PAST * tolerance.distance {
                domain.add_inner(centroid);
            }
        }
        match refinements {
            _ if worst <= REFINED_PAST * tolerance.distance => break mesh,
            MAX_REFINEMENTS if worst <= limit => break mesh,
            MAX_REFINEMENTS => return Err("its triangles stray from its surface"),
            _ => refinements += 1,
        }
    };
    // A triangle with two corners on one pole is only a line.
    mesh.triangles.retain(|triangle| sides(&triangle.corners).all(|[from, to]| from != to));
    mesh.mend(loops, shared, limit)?;
    // Only a surface that closes on itself has seams. On any other, a face may have a spur or no area at all.
    let is_filled = match surface.periods() {
        [None, None] => true,
        _ if mesh.triangles.is_empty() => !surface.is_closed(),
        _ => mesh.reaches_all_of(loops, shared, limit),
    };
    if is_filled { Ok(mesh) } else { Err(UNFILLED) }
}

/// About how large the part of `surface` is that lies between two corners.
fn diagonal(surface: &ParametricSurface, [low, high]: [DVec2; 2]) -> f64 {
    let fractions = (0..9).map(|k| DVec2::new(f64::from(k % 3), f64::from(k / 3)) * 0.4 + 0.1);
    Aabb::around(fractions.map(|at| surface.at(low + at * (high - low)).position.extend(1.0))).size().length()
}

/// Takes triangles from the domain onto the surface.
fn lift(surface: &ParametricSurface, domain: &Domain, flat: &[[usize; 3]], shared: &[DVec3]) -> FaceMesh {
    #[derive(Clone, Copy)]
    struct Corner {
        id: u32,
        normal: Vec3,
    }
    let mut inner_points = Vec::new();
    let mut inner_ids: FxHashMap<(Vertex, I64Vec2), u32> = FxHashMap::default();
    let mut corners: Vec<Option<Corner>> = vec![None; domain.sites.len()];
    let mut new_corner = |index: usize| {
        let site = domain.sites[index];
        let point = surface.at(domain.grid.parameters_of(site.at));
        let mut own_id = |place: I64Vec2| {
            *inner_ids.entry((site.vertex, place)).or_insert_with(|| {
                inner_points.push(point.position);
                (shared.len() + inner_points.len() - 1) as u32
            })
        };
        let id = match site.vertex {
            Vertex::Shared(id) => id,
            Vertex::Pole(_) => own_id(I64Vec2::ZERO),
            Vertex::Inner => own_id(domain.key_of(site.at)),
        };
        Corner { id, normal: point.normal.as_vec3() }
    };
    let triangle = |&[a, b, c]: &[usize; 3]| {
        let sites = if domain.grid.is_transposed { [a, c, b] } else { [a, b, c] };
        let three = sites.map(|site| *corners[site].get_or_insert_with(|| new_corner(site)));
        Triangle { corners: three.map(|corner| corner.id), normals: three.map(|corner| corner.normal) }
    };
    let triangles = flat.iter().map(triangle).collect();
    FaceMesh { inner_points, triangles }
}

impl FaceMesh {
    fn point(&self, shared: &[DVec3], id: u32) -> DVec3 {
        shared.get(id as usize).copied().unwrap_or_else(|| self.inner_points[id as usize - shared.len()])
    }

    /// How far the middle of a triangle lies above or below a point of the surface.
    fn distance_from(&self, shared: &[DVec3], triangle: &Triangle, on_surface: SurfacePoint) -> f64 {
        let centroid = triangle.corners.iter().map(|&id| self.point(shared, id)).sum::<DVec3>() / 3.0;
        (centroid - on_surface.position).dot(on_surface.normal).abs()
    }

    /// Checks that the border of the triangles is the face's `loops`. Where the two differ they enclose a
    /// crack, which is filled with more triangles if it is no wider than `max_width`.
    fn mend(&mut self, loops: &[Vec<u32>], shared: &[DVec3], max_width: f64) -> Result<(), &'static str> {
        let outlines = loops
            .iter()
            .map(Vec::as_slice)
            .chain(self.triangles.iter().map(|triangle| &triangle.corners[..]));
        let unmatched = unpaired(outlines.flat_map(sides));
        if unmatched.is_empty() {
            return Ok(());
        }
        let corners =
            self.triangles.iter().flat_map(|triangle| triangle.corners.into_iter().zip(triangle.normals));
        let normals: FxHashMap<u32, Vec3> = corners.collect();
        let mut cracks = EdgeGraph::new(unmatched, |id| id, WalkRule::AnyEdge);
        for start in 0..cracks.points.len() {
            let walk = cracks.walk(start);
            let (mut area, mut length) = (0.0, 0.0);
            for side in cracks.points_of(&walk).windows(2) {
                let corners = [cracks.points[start], side[0], side[1]];
                let [a, b, c] = corners.map(|id| self.point(shared, id));
                let across = area_normal(&[a, b, c]);
                area += across.length() / 2.0;
                length += b.distance(c);
                if !side.contains(&corners[0]) {
                    let normal =
                        |id: u32| normals.get(&id).copied().unwrap_or(across.normalize_or_zero().as_vec3());
                    self.triangles.push(Triangle { corners, normals: corners.map(normal) });
                }
            }
            if area > 0.25 * max_width * length {
                return Err(UNFILLED);
            }
        }
        Ok(())
    }

    /// Whether the box round the triangles holds every point of `loops`. A seam is listed twice, so
    /// [`Self::mend`] cannot tell whether there are triangles beside it.
    fn reaches_all_of(&self, loops: &[Vec<u32>], shared: &[DVec3], max_gap: f64) -> bool {
        let corners = self.triangles.iter().flat_map(|triangle| triangle.corners);
        let reach = Aabb::around(corners.map(|id| self.point(shared, id).extend(1.0))).grown(max_gap);
        loops.iter().flatten().all(|&id| reach.contains(&Aabb::at(shared[id as usize])))
    }
}

/// The segments that are given an odd number of times, either way round.
pub(crate) fn unpaired(segments: impl Iterator<Item = [u32; 2]>) -> Vec<[u32; 2]> {
    let mut all: Vec<[u32; 2]> = segments.filter(|[a, b]| a != b).map(undirected).collect();
    all.sort_unstable_by_key(|&[a, b]| u64::from(a) << 32 | u64::from(b));
    all.chunk_by(|a, b| a == b).filter(|same| same.len() % 2 == 1).map(|same| same[0]).collect()
}
