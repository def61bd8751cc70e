//! Normals at the corners of triangles, for shading that is smooth across every edge but a crease.

use std::sync::{Mutex, PoisonError};

use glam::{DVec3, DVec4, I16Vec3};
use rayon::iter::{IndexedParallelIterator, IntoParallelRefIterator, ParallelIterator};

use super::buckets::{Buckets, Keyed};
use super::clusters::{Cluster, Clusters};
use super::edge_kind::CREASE_COSINE;
use super::facets::area_normal;
use super::parallel::tabulate;

/// About how many of the triangles round a vertex are sampled, at most.
const MAX_NEIGHBOURS: usize = 64;
/// A task has few enough vertices that the triangles round them stay in the cache.
const VERTICES_PER_TASK: usize = 4096;
/// The cosine of just under half the crease angle. Two normals that are this near a third make no crease.
const SMOOTH_COSINE: f64 = 0.966;

/// A unit vector in 16 bits an axis, which is enough for lighting.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PackedNormal(I16Vec3);

impl PackedNormal {
    const UNIT: f64 = i16::MAX as f64;

    pub(super) fn new(unit: DVec3) -> Self {
        Self((unit * Self::UNIT).as_i16vec3())
    }

    #[inline]
    pub(super) fn get(self) -> DVec3 {
        self.0.as_dvec3() * Self::UNIT.recip()
    }
}

/// One triangle's share in the normal at one of its corners.
#[derive(Clone, Copy, Default)]
struct Contribution {
    triangle: u32,
    corner: u8,
    weight: f32,
}

/// The normal at each corner of each triangle: the weighted mean over the triangles at that vertex that
/// make no crease with it. `normal_of` gives the normal of a triangle's face.
pub(super) fn corner_normals(
    vertices: &[DVec4],
    triangles: &Clusters<3>,
    normal_of: impl Fn(usize) -> DVec3 + Sync,
) -> Vec<[PackedNormal; 3]> {
    // A task is a run of vertices, and needs each cluster that uses one of them.
    let mut tasks: Vec<Vec<Cluster<'_, 3>>> = vec![Vec::new(); vertices.len().div_ceil(VERTICES_PER_TASK)];
    for cluster in triangles.iter() {
        for &id in cluster.vertex_ids {
            let clusters = &mut tasks[id as usize / VERTICES_PER_TASK];
            if clusters.last().is_none_or(|last| last.first != cluster.first) {
                clusters.push(cluster);
            }
        }
    }
    let all = Mutex::new(tabulate(triangles.len(), |_| [PackedNormal::default(); 3]));
    tasks.par_iter().enumerate().for_each(|(task, clusters)| {
        let mut fans = fans(vertices, task * VERTICES_PER_TASK, clusters);
        let mut normals: Vec<PackedNormal> = Vec::with_capacity(fans.items.len());
        for fan in fans.iter_mut() {
            add_normals(fan, &normal_of, &mut normals);
        }
        let mut all = all.lock().unwrap_or_else(PoisonError::into_inner);
        for (share, normal) in fans.items.iter().zip(normals) {
            all[share.triangle as usize][usize::from(share.corner)] = normal;
        }
    });
    all.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// The triangles round each vertex of the task that starts at the vertex `first`.
fn fans(vertices: &[DVec4], first: usize, clusters: &[Cluster<'_, 3>]) -> Buckets<Contribution> {
    let count = VERTICES_PER_TASK.min(vertices.len() - first);
    let key = |id: u32| id.wrapping_sub(first as u32);
    let is_own = |id: u32| key(id) < count as u32;
    let project = |vertex: DVec4| if vertex.w == 1.0 { vertex.truncate() } else { vertex.project() };
    let mut shares: Vec<Keyed<Contribution>> = Vec::with_capacity(6 * count);
    for cluster in clusters {
        for (triangle, &element) in (cluster.first as u32..).zip(cluster.elements) {
            let ids @ [a, b, c] = cluster.ids(element);
            if is_own(a) | is_own(b) | is_own(c) {
                let weights = weights([a, b, c].map(|id| project(vertices[id as usize])));
                for k in (0..3).filter(|&k| is_own(ids[k])) {
                    let item = Contribution { triangle, corner: k as u8, weight: weights[k] };
                    shares.push(Keyed { key: key(ids[k]), item });
                }
            }
        }
    }
    Buckets::new(count, || shares.iter().copied())
}

/// Adds the normal at each corner of a `fan`, which is the triangles round one vertex.
fn add_normals(fan: &[Contribution], normal_of: impl Fn(usize) -> DVec3, normals: &mut Vec<PackedNormal>) {
    let normal_of = |share: &Contribution| normal_of(share.triangle as usize);
    let Some(first) = fan.first().map(normal_of) else { return };
    // Most vertices are on no crease, and so have the same normal at all their corners.
    let (mut sum, mut is_smooth) = (DVec3::ZERO, fan.len() < MAX_NEIGHBOURS);
    for share in fan {
        is_smooth &= normal_of(share).dot(first) >= SMOOTH_COSINE;
        sum += normal_of(share) * f64::from(share.weight).powi(2);
    }
    if is_smooth && let Some(mean) = sum.try_normalize() {
        return normals.resize(normals.len() + fan.len(), PackedNormal::new(mean));
    }
    for own in fan.iter().map(normal_of) {
        let mut sum = DVec3::ZERO;
        for share in fan.iter().step_by(1 + fan.len() / MAX_NEIGHBOURS) {
            let normal = normal_of(share);
            let cosine = normal.dot(own);
            // A neighbour may be wound the other way round.
            if cosine.abs() >= CREASE_COSINE {
                sum += normal * cosine.signum() * f64::from(share.weight).powi(2);
            }
        }
        normals.push(PackedNormal::new(sum.normalize_or(own)));
    }
}

/// Weights a corner by its angle, so that it matters little how a face was triangulated, and by its
/// triangle's area, so that a flat face stays flat beside a small fillet. Returns the weights' square
/// roots, which single precision can hold for a model of any size.
fn weights(corners @ [a, b, c]: [DVec3; 3]) -> [f32; 3] {
    let area = area_normal(&corners).length();
    let [ab, bc, ca] = [b - a, c - b, a - c].map(DVec3::normalize_or_zero);
    [ca + ab, ab + bc, bc + ca].map(|chord| (area * chord.length()).sqrt() as f32)
}
