//! Normals at the corners of triangles, for shading that is smooth across every edge but a crease.

use glam::{DVec3, DVec4, I16Vec3};
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};

use super::edge_kind::CREASE_COSINE;
use super::facets::area_normal;

/// About how many of the triangles round a vertex are sampled, at most.
const MAX_NEIGHBOURS: usize = 64;
const TRIANGLES_PER_TASK: usize = 8192;

/// A unit vector in 16 bits an axis, which is enough for lighting.
#[derive(Clone, Copy, Debug)]
pub(super) struct PackedNormal(I16Vec3);

impl PackedNormal {
    const UNIT: f64 = i16::MAX as f64;

    #[inline]
    pub(super) fn get(self) -> DVec3 {
        self.0.as_dvec3() * Self::UNIT.recip()
    }
}

/// One triangle's share in the normal at one of its corners.
#[derive(Clone, Copy, Default)]
struct Contribution {
    triangle: u32,
    weight: f32,
}

/// The normal at each corner of each triangle: the weighted mean over the triangles at that vertex that
/// make no crease with it. `normal_of` gives the normal of a triangle's face.
pub(super) fn corner_normals(
    vertices: &[DVec4],
    triangles: &[[u32; 3]],
    normal_of: impl Fn(usize) -> DVec3 + Sync,
) -> Vec<[PackedNormal; 3]> {
    let mut starts = vec![0_usize; vertices.len() + 2];
    for &id in triangles.as_flattened() {
        starts[id as usize + 2] += 1;
    }
    for id in 1..starts.len() {
        starts[id] += starts[id - 1];
    }
    let mut shares = vec![Contribution::default(); 3 * triangles.len()];
    for (triangle, ids) in (0..).zip(triangles) {
        for (&id, weight) in ids.iter().zip(weights(ids.map(|id| vertices[id as usize].project()))) {
            shares[starts[id as usize + 1]] = Contribution { triangle, weight };
            starts[id as usize + 1] += 1;
        }
    }
    let at_corner = |own: DVec3, id: u32| {
        let shares = &shares[starts[id as usize]..starts[id as usize + 1]];
        let mut sum = DVec3::ZERO;
        for share in shares.iter().step_by(1 + shares.len() / MAX_NEIGHBOURS) {
            let normal = normal_of(share.triangle as usize);
            let cosine = normal.dot(own);
            // A neighbour may be wound the other way round.
            if cosine.abs() >= CREASE_COSINE {
                sum += normal * cosine.signum() * f64::from(share.weight).powi(2);
            }
        }
        PackedNormal((sum.normalize_or(own) * PackedNormal::UNIT).as_i16vec3())
    };
    let all = (0..triangles.len()).into_par_iter().with_min_len(TRIANGLES_PER_TASK);
    all.map(|triangle| triangles[triangle].map(|id| at_corner(normal_of(triangle), id))).collect()
}

/// Weights a corner by its angle, so that it matters little how a face was triangulated, and by its
/// triangle's area, so that a flat face stays flat beside a small fillet. Returns the weights' square
/// roots, which single precision can hold for a model of any size.
fn weights(corners: [DVec3; 3]) -> [f32; 3] {
    let area = area_normal(&corners).length();
    [0, 1, 2].map(|k| {
        let [a, b] = [1, 2].map(|step| (corners[(k + step) % 3] - corners[k]).normalize_or_zero());
        (area * a.distance(b)).sqrt() as f32
    })
}
