//! Points, edges or triangles in small clusters, which are the leaves of a BVH.
//!
//! A cluster lists the vertices that it uses, and its elements index that list with one byte a
//! corner. The pipeline transforms and classifies the list once and then runs through the elements.

use std::hint::select_unpredictable;
use std::ops::Range;

use glam::DVec4;

use super::aabb::Aabb;
use super::bvh::{BuildStep, Bvh, BvhNode};
use super::morton::{MortonGrid, morton_split};
use super::parallel::tabulate;
use crate::color::{Paint, Rgb};

pub(crate) const MAX_ELEMENTS: usize = 384;
pub(crate) const MAX_VERTICES: usize = 256;
/// In place of a packed paint, this says that a vertex has no colour of its own.
pub(crate) const INHERITED: u32 = 1 << Paint::BITS;

/// The x, the y and the z of eight vertices, laid out for SIMD loads.
pub(crate) type VertexBlock = [[f64; BLOCK]; 3];
pub(crate) const BLOCK: usize = 8;
/// In place of a vertex's index, this fills the unused lanes of a cluster's last block.
const PADDING: u32 = u32::MAX;

#[derive(Debug)]
pub(crate) struct Leaf {
    vertices: Range<usize>,
    longest_edge: f64,
}

/// Elements of `N` corners each.
#[derive(Debug)]
pub(crate) struct Clusters<const N: usize> {
    pub(crate) bvh: Bvh<Leaf>,
    /// Each cluster's vertices, padded to whole blocks.
    vertex_ids: Vec<u32>,
    elements: Vec<[u8; N]>,
    /// A copy of each cluster's vertices in drawing order, plus one spare block. Empty unless every w is 1.
    blocks: Vec<VertexBlock>,
    /// A packed paint for each lane of each block. Empty for a mesh without colours.
    paints: Vec<u32>,
}

#[derive(Clone, Copy)]
pub(crate) struct Cluster<'a, const N: usize> {
    /// Indices into the mesh's vertices.
    pub(crate) vertex_ids: &'a [u32],
    /// Each corner is an index into `vertex_ids`.
    pub(crate) elements: &'a [[u8; N]],
    /// The index of the first element among all of the mesh's.
    pub(crate) first: usize,
    /// Zero unless the elements are edges.
    pub(crate) longest_edge: f64,
    /// From the cluster's first vertex to at least a block past its last. Empty unless [`Clusters::has_blocks`].
    pub(crate) blocks: &'a [VertexBlock],
}

impl<const N: usize> Clusters<N> {
    /// With a `grid`, clusters are compact: vertices must be in its Morton order, and elements sorted by
    /// their lowest vertex. Without one, the list is simply halved.
    pub(super) fn new(vertices: &[DVec4], all: &[[u32; N]], grid: Option<&MortonGrid>) -> Self {
        let split = |run: &[[u32; N]]| match grid {
            Some(grid) => morton_split(run, |ids| grid.code(vertices[lowest_id(ids) as usize])),
            None => run.len() / 2,
        };
        let mut vertex_ids: Vec<u32> = Vec::new();
        let mut elements = Vec::with_capacity(all.len());
        // Each vertex's slot in the last cluster that listed it. It is stale if another vertex is there now.
        let mut slots = vec![0_u8; if all.is_empty() { 0 } else { vertices.len() }];
        let bvh = Bvh::new(all.len(), |items| {
            let run = &all[items.clone()];
            let start = vertex_ids.len();
            if run.len() <= MAX_ELEMENTS {
                elements.resize(items.end, [0; N]);
                vertex_ids.resize(start + (N * run.len()).max(MAX_VERTICES), PADDING);
                let (ids, mut count) = (&mut vertex_ids[start..], 0);
                // Whether a vertex is new to the cluster is too irregular for a branch to predict.
                for (&id, corner) in run.as_flattened().iter().zip(elements[items.start..].as_flattened_mut())
                {
                    let slot = &mut slots[id as usize];
                    let is_new = ids[usize::from(*slot)] != id;
                    *slot = select_unpredictable(is_new, count as u8, *slot);
                    *corner = *slot;
                    ids[count] = select_unpredictable(is_new, id, PADDING);
                    count += usize::from(is_new);
                }
                if count <= MAX_VERTICES {
                    let hull = Aabb::around(ids[..count].iter().map(|&id| vertices[id as usize]));
                    let span = |ids: &[u32; N]| {
                        vertices[ids[0] as usize].distance_squared(vertices[ids[N - 1] as usize])
                    };
                    let longest_edge =
                        if N == 2 { run.iter().map(span).fold(0.0, f64::max).sqrt() } else { 0.0 };
                    vertex_ids.resize(start + count.next_multiple_of(BLOCK), PADDING);
                    return BuildStep::Leaf(hull, Leaf { vertices: start..start + count, longest_edge });
                }
                vertex_ids.truncate(start);
            }
            BuildStep::SplitAt(items.start + split(run).clamp(1, run.len() - 1))
        });
        let mut blocks = Vec::new();
        if !all.is_empty() && vertices.iter().all(|vertex| vertex.w == 1.0) {
            vertex_ids.extend([PADDING; BLOCK]);
            blocks = tabulate(vertex_ids.len() / BLOCK, |index| {
                let mut block = VertexBlock::default();
                for (lane, &id) in vertex_ids[index * BLOCK..][..BLOCK].iter().enumerate() {
                    let vertex = vertices.get(id as usize).unwrap_or(&DVec4::ZERO);
                    [block[0][lane], block[1][lane], block[2][lane], _] = vertex.to_array();
                }
                block
            });
        }
        vertex_ids.shrink_to_fit();
        Self { bvh, vertex_ids, elements, blocks, paints: Vec::new() }
    }

    /// `colors` has an entry for each vertex, or is empty.
    pub(super) fn with_colors(self, colors: &[Option<Rgb>]) -> Self {
        let mut paints = Vec::new();
        if self.has_blocks() && !colors.is_empty() {
            let packed = |color: &Option<Rgb>| color.map_or(INHERITED, |rgb| Paint::Rgb(rgb).pack());
            paints.extend(self.vertex_ids.iter().map(|&id| colors.get(id as usize).map_or(0, packed)));
        }
        Self { paints, ..self }
    }

    /// The packed paints from a cluster's first vertex to at least a block past its last, if the mesh has colours and blocks.
    #[inline]
    pub(crate) fn paints_of(&self, cluster: Cluster<'_, N>) -> Option<&[u32]> {
        let first = (self.blocks.len() - cluster.blocks.len()) * BLOCK;
        (!self.paints.is_empty()).then(|| &self.paints[first..])
    }

    pub(crate) fn len(&self) -> usize {
        self.elements.len()
    }

    /// The cluster at `node`, if that is a leaf.
    pub(crate) fn at(&self, node: &BvhNode<Leaf>) -> Option<Cluster<'_, N>> {
        let Leaf { vertices, longest_edge } = node.leaf.as_ref()?;
        Some(Cluster {
            vertex_ids: &self.vertex_ids[vertices.clone()],
            elements: &self.elements[node.items.clone()],
            first: node.items.start,
            longest_edge: *longest_edge,
            blocks: self.blocks.get(vertices.start / BLOCK..).unwrap_or_default(),
        })
    }

    pub(crate) fn has_blocks(&self) -> bool {
        !self.blocks.is_empty()
    }

    /// Every element, in order, as indices of the mesh's vertices.
    pub(crate) fn expanded(&self) -> Vec<[u32; N]> {
        let mut all = Vec::with_capacity(self.len());
        for cluster in self.iter() {
            all.extend(cluster.elements.iter().map(|&element| cluster.ids(element)));
        }
        all
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Cluster<'_, N>> {
        self.bvh.nodes().filter_map(|node| self.at(node))
    }
}

impl<const N: usize> Cluster<'_, N> {
    /// Reads a vertex from the blocks, which must not be empty.
    #[inline]
    pub(crate) fn position(&self, vertex: usize) -> DVec4 {
        let ([x, y, z], lane) = (&self.blocks[vertex / BLOCK], vertex % BLOCK);
        DVec4::new(x[lane], y[lane], z[lane], 1.0)
    }

    pub(crate) fn ids(&self, element: [u8; N]) -> [u32; N] {
        std::array::from_fn(|corner| self.vertex_ids[usize::from(element[corner])])
    }
}

pub(super) fn lowest_id(ids: &[u32]) -> u32 {
    ids.iter().copied().fold(u32::MAX, u32::min)
}
