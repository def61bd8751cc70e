//! A whole B-rep as one mesh: its edges are sampled, its faces are meshed in parallel, and the two are joined.

use glam::{DVec3, Vec3};
use rayon::iter::{IntoParallelRefIterator, ParallelIterator};
use rustc_hash::FxHashMap;

use super::face_mesh::{FaceMesh, Triangle, mesh_face};
use super::surface::ParametricSurface;
use super::tolerance::Tolerance;
use super::{Brep, Coedge, Face, FaceGeometry};
use crate::geometry::{EdgeRole, Mesh, SolidSoup, area_normal, sides, undirected};

/// Faces are tangent at an edge if their normals are within five degrees, as a spline fillet's are.
const TANGENT_COSINE: f32 = 0.996;

/// Follows the work of tessellating, from any thread.
pub(crate) trait Meter: Sync {
    /// Counts points or triangles that have been made. Returns false once there are too many to go on.
    fn admit(&self, elements: usize) -> bool;

    fn finish_face(&self) {}
}

#[derive(Debug)]
pub(crate) struct UnmeshedFace {
    /// The face's index in the B-rep.
    pub(crate) face: usize,
    pub(crate) cause: String,
}

pub(super) struct Tessellation {
    pub(super) mesh: Mesh,
    /// The role of each edge of the B-rep.
    pub(super) roles: Vec<EdgeRole>,
    pub(super) unmeshed: Vec<UnmeshedFace>,
    /// How many points lie on no edge.
    pub(super) inner_points: usize,
    /// How much more the true surfaces enclose than the triangles do.
    pub(super) missing_volume: f64,
}

/// The edges as polylines.
struct SampledEdges {
    /// The B-rep's vertices, and then the points along its edges.
    points: Vec<DVec3>,
    /// For each edge, the indices of its points from end to end.
    polylines: Vec<Vec<u32>>,
}

/// Returns `None` if `meter` stops the work.
pub(super) fn tessellate(brep: &Brep, tolerance: Tolerance, meter: &dyn Meter) -> Option<Tessellation> {
    let edges = SampledEdges::new(brep, tolerance, meter)?;
    let results = brep.faces.par_iter().map(|face| {
        let mesh = edges.mesh_face(brep, face, tolerance);
        meter.finish_face();
        meter.admit(mesh.as_ref().map_or(0, |mesh| mesh.triangles.len())).then_some(mesh)
    });
    let results: Vec<Result<FaceMesh, &str>> = results.collect::<Option<_>>()?;
    let unmeshed = Vec::from_iter(results.iter().enumerate().filter_map(|(face, result)| {
        Some(UnmeshedFace { face, cause: (*result.as_ref().err()?).to_owned() })
    }));
    let meshes: Vec<Option<FaceMesh>> = results.into_iter().map(Result::ok).collect();
    let roles = edge_roles(brep, &edges, &meshes);

    let (mut soup, mut volumes) = (SolidSoup::default(), Volumes::default());
    soup.points.clone_from(&edges.points);
    for (polyline, &role) in edges.polylines.iter().zip(&roles) {
        polyline.windows(2).for_each(|ends| soup.add_edge([ends[0], ends[1]], role));
    }
    for (face, mesh) in brep.faces.iter().zip(meshes) {
        let FaceMesh { inner_points, triangles } = mesh.unwrap_or_default();
        let (shared, offset) = (edges.points.len() as u32, (soup.points.len() - edges.points.len()) as u32);
        soup.points.extend(inner_points);
        for mut triangle in triangles {
            triangle.corners = triangle.corners.map(|id| if id < shared { id } else { id + offset });
            add_triangle(face, triangle, &mut soup, &mut volumes);
        }
    }
    let inner_points = soup.points.len() - edges.points.len();
    let missing_volume = volumes.bulge * volumes.enclosed.signum();
    Some(Tessellation { mesh: Mesh::of_solid(soup), roles, unmeshed, inner_points, missing_volume })
}

impl SampledEdges {
    fn new(brep: &Brep, tolerance: Tolerance, meter: &dyn Meter) -> Option<Self> {
        let (mut points, mut polylines) = (brep.vertices.clone(), Vec::new());
        for edge in &brep.edges {
            let first = points.len();
            points.extend(edge.curve.inner_points(tolerance));
            if !meter.admit(points.len() - first) {
                return None;
            }
            let inner = first as u32..points.len() as u32;
            polylines.push([edge.ends[0]].into_iter().chain(inner).chain([edge.ends[1]]).collect());
        }
        Some(Self { points, polylines })
    }

    fn mesh_face<'a>(&self, brep: &Brep, face: &'a Face, tolerance: Tolerance) -> Result<FaceMesh, &'a str> {
        match &face.geometry {
            FaceGeometry::Surface(surface) => {
                let mesh_within = |loops: &[Vec<Coedge>]| {
                    let loops: Option<Vec<Vec<u32>>> =
                        loops.iter().map(|coedges| self.points_round(coedges, tolerance)).collect();
                    mesh_face(surface, &loops.ok_or("its edges do not join up")?, &self.points, tolerance)
                };
                // Where seams meet, their ends do not say which follows which, and some files get that wrong.
                mesh_within(&face.loops)
                    .or_else(|cause| mesh_within(&brep.loops_without_seams(face).ok_or(cause)?))
            }
            FaceGeometry::Triangles(triangles) => {
                Ok(FaceMesh { triangles: triangles.clone(), ..FaceMesh::default() })
            }
            FaceGeometry::Unknown(cause) => Err(cause),
        }
    }

    /// The points of a loop, each once. Returns `None` if the loop has a gap that could be seen.
    fn points_round(&self, coedges: &[Coedge], tolerance: Tolerance) -> Option<Vec<u32>> {
        let polyline = |&Coedge { edge, is_forward }: &Coedge| -> Vec<u32> {
            let ids = self.polylines[edge].iter().copied();
            if is_forward { ids.collect() } else { ids.rev().collect() }
        };
        let polylines: Vec<Vec<u32>> = coedges.iter().map(polyline).collect();
        for (polyline, next) in polylines.iter().zip(polylines.iter().cycle().skip(1)) {
            let [end, start] = [polyline[polyline.len() - 1], next[0]].map(|id| self.points[id as usize]);
            if end.distance(start) > 10.0 * tolerance.coarsest_distance() {
                return None;
            }
        }
        let mut ids = polylines.concat();
        ids.dedup();
        if ids.first() == ids.last() {
            ids.pop();
        }
        Some(ids)
    }
}

/// An edge along which the normals agree is a seam if one face lies on both sides of it, and tangent if two do.
fn edge_roles(brep: &Brep, edges: &SampledEdges, meshes: &[Option<FaceMesh>]) -> Vec<EdgeRole> {
    struct Chord {
        edge: usize,
        /// The normal of the first face that was found beside the chord.
        normal: Option<Vec3>,
    }
    let mut chords: FxHashMap<[u32; 2], Chord> = FxHashMap::default();
    for (edge, polyline) in edges.polylines.iter().enumerate() {
        chords.extend(
            polyline.windows(2).map(|ends| (undirected([ends[0], ends[1]]), Chord { edge, normal: None })),
        );
    }
    let mut is_folded = vec![false; brep.edges.len()];
    let mut faces_beside: Vec<Vec<usize>> = vec![Vec::new(); brep.edges.len()];
    for (index, (face, mesh)) in brep.faces.iter().zip(meshes).enumerate() {
        let Some(mesh) = mesh else { continue };
        face.loops.iter().flatten().for_each(|coedge| faces_beside[coedge.edge].push(index));
        for Triangle { corners, normals } in &mesh.triangles {
            for (ends, [first, second]) in sides(corners).zip(sides(normals)) {
                let Some(chord) = chords.get_mut(&undirected(ends)) else { continue };
                let normal = (first + second).normalize_or_zero();
                is_folded[chord.edge] |=
                    chord.normal.get_or_insert(normal).dot(normal).abs() < TANGENT_COSINE;
            }
        }
    }
    let role = |(faces, is_folded): (Vec<usize>, bool)| match faces[..] {
        _ if is_folded => EdgeRole::Sharp,
        [first, second] if first == second => EdgeRole::Smooth,
        [_, _] => EdgeRole::Tangent,
        _ => EdgeRole::Sharp,
    };
    faces_beside.into_iter().zip(is_folded).map(role).collect()
}

#[derive(Default)]
struct Volumes {
    /// Negative if the faces point inwards.
    enclosed: f64,
    /// The volume between the triangles and the surfaces, on the side that the faces point to.
    bulge: f64,
}

fn add_triangle(
    face: &Face,
    Triangle { mut corners, mut normals }: Triangle,
    soup: &mut SolidSoup,
    volumes: &mut Volumes,
) {
    if face.is_reversed {
        corners.reverse();
        normals.reverse();
        normals = normals.map(|normal| -normal);
    }
    soup.add_triangle(corners, normals, face.color);
    // No line inside a plane can be a silhouette.
    if !matches!(face.geometry, FaceGeometry::Surface(ParametricSurface::Plane(_))) {
        sides(&corners).for_each(|ends| soup.add_edge(ends, EdgeRole::Smooth));
    }
    let points = corners.map(|id| soup.points[id as usize]);
    let across = area_normal(&points);
    volumes.enclosed += across.dot(points[0] - soup.points[0]) / 6.0;
    if let FaceGeometry::Surface(_) = face.geometry {
        // The normals give the surface's height over the middle of each side, and a quadratic's mean height
        // over a triangle is the mean of those three.
        let height = |([from, to], [first, second]): ([DVec3; 2], [Vec3; 2])| {
            (second - first).as_dvec3().dot(to - from) / 8.0
        };
        volumes.bulge +=
            across.length() / 2.0 * sides(&points).zip(sides(&normals)).map(height).sum::<f64>() / 3.0;
    }
}
