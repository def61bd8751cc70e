//! Normals at the corners of triangles, for shading that is smooth across every edge but a crease.

use glam::{DVec3, DVec4, I16Vec3};
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};

use super::facets::area_normal;
use super::joint::CREASE_COSINE;

/// Of the triangles round a vertex, no more than about so many are asked.
const MOST_NEIGHBOURS: usize = 64;
const TRIANGLES_A_TASK: usize = 8192;

/// A unit vector, to the precision that light needs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Normal(I16Vec3);

impl Normal {
    const UNIT: f64 = i16::MAX as f64;

    #[inline]
    pub(super) fn get(self) -> DVec3 {
        self.0.as_dvec3() * Self::UNIT.recip()
    }
}

/// What one triangle has to say about the normal at one of its corners.
#[derive(Clone, Copy, Default)]
struct Vote {
    triangle: u32,
    weight: f32,
}

/// At each corner, the mean over the triangles there that make no crease with this one. `normal_of`
/// gives that of a triangle's face.
pub(super) fn corner_normals(
    vertices: &[DVec4],
    triangles: &[[u32; 3]],
    normal_of: impl Fn(usize) -> DVec3 + Sync,
) -> Vec<[Normal; 3]> {
    let mut starts = vec![0_usize; vertices.len() + 2];
    triangles.as_flattened().iter().for_each(|&id| starts[id as usize + 2] += 1);
    (1..starts.len()).for_each(|id| starts[id] += starts[id - 1]);
    let mut votes = vec![Vote::default(); 3 * triangles.len()];
    for (triangle, ids) in (0..).zip(triangles) {
        for (&id, weight) in ids.iter().zip(weights(ids.map(|id| vertices[id as usize].project()))) {
            votes[starts[id as usize + 1]] = Vote { triangle, weight };
            starts[id as usize + 1] += 1;
        }
    }
    let at_corner = |own: DVec3, id: u32| {
        let votes = &votes[starts[id as usize]..starts[id as usize + 1]];
        let pull = |vote: &Vote| {
            // A neighbour may be wound the other way round.
            let normal = normal_of(vote.triangle as usize);
            let cosine = normal.dot(own);
            if cosine.abs() < CREASE_COSINE {
                DVec3::ZERO
            } else {
                normal * cosine.signum() * f64::from(vote.weight).powi(2)
            }
        };
        let sum: DVec3 = votes.iter().step_by(1 + votes.len() / MOST_NEIGHBOURS).map(pull).sum();
        Normal((sum.normalize_or(own) * Normal::UNIT).as_i16vec3())
    };
    let all = (0..triangles.len()).into_par_iter().with_min_len(TRIANGLES_A_TASK);
    all.map(|triangle| triangles[triangle].map(|id| at_corner(normal_of(triangle), id))).collect()
}

/// A corner counts by how wide it opens, so that it matters little how a face was cut up, and by its
/// triangle's area, so that a flat face stays flat beside a small fillet. These are the square roots,
/// which single precision can hold for a model of any size.
fn weights(corners: [DVec3; 3]) -> [f32; 3] {
    let area = area_normal(&corners).length();
    [0, 1, 2].map(|k| {
        let [a, b] = [1, 2].map(|step| (corners[(k + step) % 3] - corners[k]).normalize_or_zero());
        (area * a.distance(b)).sqrt() as f32
    })
}
