//! Dots, edges or triangles in small clusters under a tree of hulls.
//!
//! A cluster lists the vertices that it uses, and its elements index that list with one byte a
//! corner. The pipeline transforms and classifies the list once and then runs through the elements.

use std::ops::Range;

use glam::DVec4;

use super::aabb::Aabb;
use super::hull_tree::{Branch, Growth, HullTree};
use super::morton::{MortonGrid, coarsest_wall};

pub(crate) const MAX_ELEMENTS: usize = 384;
pub(crate) const MAX_VERTICES: usize = 256;
/// How many coordinates can be read past a cluster's last, so that it can be taken in whole vectors.
pub(crate) const PADDING: usize = 16;

#[derive(Debug)]
pub(crate) struct Leaf {
    vertices: Range<usize>,
    /// The length of the longest edge.
    reach: f64,
}

/// Elements of `N` corners each.
#[derive(Debug)]
pub(crate) struct Clusters<const N: usize> {
    pub(crate) tree: HullTree<Leaf>,
    vertex_ids: Vec<u32>,
    elements: Vec<[u8; N]>,
    /// For each of `vertex_ids`, its x, y and z in separate arrays. Only if every w is 1.
    coordinates: Option<[Vec<f64>; 3]>,
}

#[derive(Clone, Copy)]
pub(crate) struct Cluster<'a, const N: usize> {
    /// Indices of the mesh's vertices.
    pub(crate) vertex_ids: &'a [u32],
    /// Indices of `vertex_ids`.
    pub(crate) elements: &'a [[u8; N]],
    /// The index of the first element among all of the mesh's.
    pub(crate) first: usize,
    /// The length of the longest edge.
    pub(crate) reach: f64,
    /// As x, y and z, from the cluster's first vertex on. Empty unless [`Clusters::has_coordinates`].
    pub(crate) coordinates: [&'a [f64]; 3],
}

impl<const N: usize> Clusters<N> {
    /// Clusters that halve the list, for elements whose order matters.
    pub(super) fn in_order(vertices: &[DVec4], elements: &[[u32; N]]) -> Self {
        Self::new(vertices, elements, |run| run.len() / 2)
    }

    /// Compact clusters, for vertices in the order of `grid` and elements in that of their least vertex.
    pub(super) fn spatial(vertices: &[DVec4], elements: &[[u32; N]], grid: &MortonGrid) -> Self {
        let code = |element: &[u32; N]| grid.code(vertices[least(element) as usize]);
        Self::new(vertices, elements, |run| coarsest_wall(run, code))
    }

    fn new(vertices: &[DVec4], all: &[[u32; N]], split: impl Fn(&[[u32; N]]) -> usize) -> Self {
        let mut vertex_ids: Vec<u32> = Vec::new();
        let mut elements = Vec::with_capacity(all.len());
        // Where each vertex stood in the last cluster that listed it. A stale entry is told by what stands there.
        let mut slots = vec![0_u8; if all.is_empty() { 0 } else { vertices.len() }];
        let tree = HullTree::new(all.len(), |items| {
            let (run, start) = (&all[items.clone()], vertex_ids.len());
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
                    let reach = if N == 2 { run.iter().map(span).fold(0.0, f64::max).sqrt() } else { 0.0 };
                    return Growth::Leaf(hull, Leaf { vertices: start..vertex_ids.len(), reach });
                }
                vertex_ids.truncate(start);
                elements.truncate(items.start);
            }
            Growth::SplitAt(items.start + split(run).clamp(1, run.len() - 1))
        });
        let coordinates = (!all.is_empty() && vertices.iter().all(|vertex| vertex.w == 1.0)).then(|| {
            let mut axes = [(); 3].map(|()| vec![0.0; vertex_ids.len() + PADDING]);
            for (slot, &id) in vertex_ids.iter().enumerate() {
                (0..3).for_each(|axis| axes[axis][slot] = vertices[id as usize][axis]);
            }
            axes
        });
        Self { tree, vertex_ids, elements, coordinates }
    }

    pub(crate) fn len(&self) -> usize {
        self.elements.len()
    }

    /// The cluster at `branch`, if that is a leaf.
    pub(crate) fn at(&self, branch: &Branch<Leaf>) -> Option<Cluster<'_, N>> {
        let Leaf { vertices, reach } = branch.leaf.as_ref()?;
        Some(Cluster {
            vertex_ids: &self.vertex_ids[vertices.clone()],
            elements: &self.elements[branch.items.clone()],
            first: branch.items.start,
            reach: *reach,
            coordinates: self
                .coordinates
                .as_ref()
                .map_or([&[]; 3], |axes| axes.each_ref().map(|axis| &axis[vertices.start..])),
        })
    }

    pub(crate) fn has_coordinates(&self) -> bool {
        self.coordinates.is_some()
    }

    /// Every element, in order, as indices of the mesh's vertices.
    pub(crate) fn expanded(&self) -> Vec<[u32; N]> {
        let mut all = Vec::with_capacity(self.len());
        self.tree.visit(&(), |branch, ()| {
            if let Some(cluster) = self.at(branch) {
                all.extend(cluster.elements.iter().map(|&element| cluster.ids(element)));
            }
            Some(())
        });
        all
    }
}

impl<const N: usize> Cluster<'_, N> {
    pub(crate) fn ids(&self, element: [u8; N]) -> [u32; N] {
        element.map(|corner| self.vertex_ids[usize::from(corner)])
    }
}

pub(super) fn least(ids: &[u32]) -> u32 {
    ids.iter().copied().fold(u32::MAX, u32::min)
}
