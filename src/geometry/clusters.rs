//! Points, edges or triangles in small clusters, which are the leaves of a BVH.
//!
//! A cluster lists the vertices that it uses, and its elements index that list with one byte a
//! corner. The pipeline transforms and classifies the list once and then runs through the elements.

use std::ops::Range;

use glam::DVec4;

use super::aabb::Aabb;
use super::bvh::{BuildStep, Bvh, BvhNode};
use super::morton::{MortonGrid, morton_split};
use crate::color::{Paint, Rgb};

pub(crate) const MAX_ELEMENTS: usize = 384;
pub(crate) const MAX_VERTICES: usize = 256;
/// In place of a packed paint, this says that a vertex has no colour of its own.
pub(crate) const INHERITED: u32 = 1 << Paint::BITS;

/// The x, the y and the z of eight vertices, laid out for SIMD loads.
pub(crate) type VertexBlock = [[f64; BLOCK]; 3];
pub(crate) const BLOCK: usize = 8;

#[derive(Debug)]
pub(crate) struct Leaf {
    vertices: Range<usize>,
    first_block: usize,
    longest_edge: f64,
}

/// Elements of `N` corners each.
#[derive(Debug)]
pub(crate) struct Clusters<const N: usize> {
    pub(crate) bvh: Bvh<Leaf>,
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
        let mut block_count = 0;
        let bvh = Bvh::new(all.len(), |items| {
            let run = &all[items.clone()];
            let start = vertex_ids.len();
            if run.len() <= MAX_ELEMENTS {
                let mut local = |id: u32| {
                    let slot = &mut slots[id as usize];
                    if vertex_ids.get(start + usize::from(*slot)) != Some(&id) {
                        *slot = (vertex_ids.len() - start) as u8;
                        vertex_ids.push(id);
                    }
                    *slot
                };
                elements.extend(run.iter().map(|element| element.map(&mut local)));
                if vertex_ids.len() - start <= MAX_VERTICES {
                    let hull = Aabb::around(vertex_ids[start..].iter().map(|&id| vertices[id as usize]));
                    let span = |ids: &[u32; N]| {
                        vertices[ids[0] as usize].distance_squared(vertices[ids[N - 1] as usize])
                    };
                    let longest_edge =
                        if N == 2 { run.iter().map(span).fold(0.0, f64::max).sqrt() } else { 0.0 };
                    let leaf =
                        Leaf { vertices: start..vertex_ids.len(), first_block: block_count, longest_edge };
                    block_count += leaf.vertices.len().div_ceil(BLOCK);
                    return BuildStep::Leaf(hull, leaf);
                }
                vertex_ids.truncate(start);
                elements.truncate(items.start);
            }
            BuildStep::SplitAt(items.start + split(run).clamp(1, run.len() - 1))
        });
        let mut blocks = Vec::new();
        if !all.is_empty() && vertices.iter().all(|vertex| vertex.w == 1.0) {
            blocks.reserve_exact(block_count + 1);
            let leaves = bvh.nodes().filter_map(|node| node.leaf.as_ref());
            for ids in leaves.flat_map(|leaf| vertex_ids[leaf.vertices.clone()].chunks(BLOCK)) {
                let mut block = VertexBlock::default();
                for (lane, &id) in ids.iter().enumerate() {
                    [block[0][lane], block[1][lane], block[2][lane], _] = vertices[id as usize].to_array();
                }
                blocks.push(block);
            }
            blocks.push(VertexBlock::default());
        }
        Self { bvh, vertex_ids, elements, blocks, paints: Vec::new() }
    }

    /// `colors` has an entry for each vertex, or is empty.
    pub(super) fn with_colors(self, colors: &[Option<Rgb>]) -> Self {
        let mut paints = Vec::new();
        if self.has_blocks() && !colors.is_empty() {
            let packed = |&id: &u32| colors[id as usize].map_or(INHERITED, |rgb| Paint::Rgb(rgb).pack());
            for cluster in self.iter() {
                paints.extend(cluster.vertex_ids.iter().map(packed));
                paints.resize(paints.len().next_multiple_of(BLOCK), 0);
            }
            paints.resize(self.blocks.len() * BLOCK, 0);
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
        let Leaf { vertices, first_block, longest_edge } = node.leaf.as_ref()?;
        Some(Cluster {
            vertex_ids: &self.vertex_ids[vertices.clone()],
            elements: &self.elements[node.items.clone()],
            first: node.items.start,
            longest_edge: *longest_edge,
            blocks: self.blocks.get(*first_block..).unwrap_or_default(),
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

    fn iter(&self) -> impl Iterator<Item = Cluster<'_, N>> {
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
        element.map(|corner| self.vertex_ids[usize::from(corner)])
    }
}

pub(super) fn lowest_id(ids: &[u32]) -> u32 {
    ids.iter().copied().fold(u32::MAX, u32::min)
}
