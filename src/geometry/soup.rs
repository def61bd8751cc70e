//! Polygon soup, as a file lists it, and the steps that make it a mesh: sorting, welding and merging edges.

use std::ops::Range;

use glam::DVec4;
use rayon::slice::ParallelSliceMut;

use super::buckets::{Buckets, Keyed};
use super::edge_graph::exact_key;
use super::morton::MortonGrid;
use super::parallel::{MIN_TASK_LEN, tabulate};
use crate::color::Rgb;

/// Whether vertices at the same position become one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Welding {
    ByPosition,
    None,
}

/// Faces of any size, end to end in one list.
#[derive(Clone, Debug, Default)]
pub(crate) struct Faces {
    corners: Vec<u32>,
    ends: Vec<u32>,
}

impl Faces {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline(always)]
    pub(super) fn get(&self, face: usize) -> &[u32] {
        // No face has fewer than three corners. In a mesh of triangles, this saves a cache miss in `ends`.
        if self.corners.len() == 3 * self.len() {
            return &self.corners[3 * face..][..3];
        }
        let start = if face == 0 { 0 } else { self.ends[face - 1] };
        &self.corners[start as usize..self.ends[face] as usize]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        let mut start = 0;
        self.ends
            .iter()
            .map(move |&end| &self.corners[std::mem::replace(&mut start, end as usize)..end as usize])
    }
}

/// The sides of a face, each from a corner to the next.
pub(crate) fn sides<Corner: Copy>(face: &[Corner]) -> impl Iterator<Item = [Corner; 2]> {
    (0..face.len()).map(|k| [face[k], face[if k + 1 == face.len() { 0 } else { k + 1 }]])
}

/// An edge with its lower end first, so that it is the same whichever way it was given.
#[inline]
pub(crate) fn undirected<End: Copy + Ord>([from, to]: [End; 2]) -> [End; 2] {
    [from.min(to), from.max(to)]
}

/// Every index must be below `vertices.len()` by the time that the soup becomes a mesh.
#[derive(Clone, Debug, Default)]
pub(crate) struct Soup {
    pub(crate) vertices: Vec<DVec4>,
    /// The colours of the first vertices. Any others have none.
    pub(crate) colors: Vec<Option<Rgb>>,
    pub(crate) faces: Faces,
    pub(crate) edges: Vec<[u32; 2]>,
    pub(crate) points: Vec<u32>,
}

impl Soup {
    #[inline(always)]
    pub(crate) fn add_vertex(&mut self, position: DVec4, color: Option<Rgb>) -> u32 {
        if color.is_some() {
            self.colors.resize(self.vertices.len(), None);
            self.colors.push(color);
        }
        self.vertices.push(position);
        self.vertices.len() as u32 - 1
    }

    /// A face with fewer than three corners is added as an edge or a lone point.
    pub(crate) fn add_face(&mut self, corners: &[u32]) {
        if corners.len() < 3 {
            return self.add_polyline(corners);
        }
        self.faces.corners.extend_from_slice(corners);
        self.faces.ends.push(self.faces.corners.len() as u32);
    }

    pub(crate) fn add_polyline(&mut self, corners: &[u32]) {
        match corners {
            &[only] => self.points.push(only),
            _ => self.edges.extend(corners.windows(2).map(|pair| [pair[0], pair[1]])),
        }
    }

    /// Adds a triangle strip, less the degenerate triangles that strips use to turn corners.
    pub(crate) fn add_strip(&mut self, ids: &[u32]) {
        for (k, face) in ids.windows(3).enumerate().filter(|(_, face)| sides(face).all(|[a, b]| a != b)) {
            self.add_face(&[face[k % 2], face[1 - k % 2], face[2]]);
        }
    }

    /// Gives `color` to each of `corners` that has no colour yet.
    pub(crate) fn tint(&mut self, corners: &[u32], color: Rgb) {
        self.colors.resize(self.vertices.len(), None);
        for &corner in corners {
            if let Some(own) = self.colors.get_mut(corner as usize) {
                own.get_or_insert(color);
            }
        }
    }

    /// Leaves out the vertices that are not finite, and everything that has one as a corner.
    pub(crate) fn keep_finite(&mut self) {
        self.keep_bare_vertices();
        let is_finite: Vec<bool> = self.vertices.iter().map(|vertex| vertex.is_finite()).collect();
        let is_whole = |corners: &[u32]| corners.iter().all(|&corner| is_finite[corner as usize]);
        let faces = std::mem::take(&mut self.faces);
        for face in faces.iter().filter(|face| is_whole(face)) {
            self.add_face(face);
        }
        self.edges.retain(|edge| is_whole(edge));
        self.points.retain(|&point| is_whole(&[point]));
        let Some(&mut used) = self.indices().next() else {
            *self = Self::default();
            return;
        };
        // Even unused vertices stretch the Morton grid, so the infinite ones are moved onto one that is used.
        let position = self.vertices[used as usize];
        for vertex in self.vertices.iter_mut().filter(|vertex| !vertex.is_finite()) {
            *vertex = position;
        }
    }

    /// Makes a point cloud of a soup that has nothing but vertices.
    pub(super) fn keep_bare_vertices(&mut self) {
        if self.faces.ends.is_empty() && self.edges.is_empty() && self.points.is_empty() {
            self.points = (0..self.vertices.len() as u32).collect();
        }
    }

    fn indices(&mut self) -> impl Iterator<Item = &mut u32> {
        self.faces.corners.iter_mut().chain(self.edges.as_flattened_mut()).chain(&mut self.points)
    }

    /// Drops unused vertices and puts the others in Morton order, in which duplicates are neighbours.
    pub(super) fn sort_vertices(&mut self, welding: Welding) -> MortonGrid {
        let grid = MortonGrid::over(&self.vertices);
        let mut used = vec![false; self.vertices.len()];
        self.indices().for_each(|id| used[*id as usize] = true);
        let coded = |id: usize| CodedVertex { code: grid.code(self.vertices[id]), id: id as u32 };
        let mut order = tabulate(used.len(), coded);
        order.retain(|vertex| used[vertex.id as usize]);
        order.par_sort_unstable_by_key(|vertex| vertex.code);

        let bits = |vertex: &CodedVertex| exact_key(self.vertices[vertex.id as usize]);
        let mut new_ids = vec![0; used.len()];
        let mut kept: Vec<u32> = Vec::with_capacity(order.len());
        for cell in order.chunk_by_mut(|a, b| a.code == b.code) {
            cell.sort_unstable_by_key(|vertex| (bits(vertex), vertex.id));
            for duplicates in cell.chunk_by(|a, b| welding == Welding::ByPosition && bits(a) == bits(b)) {
                duplicates.iter().for_each(|vertex| new_ids[vertex.id as usize] = kept.len() as u32);
                kept.push(duplicates[0].id);
            }
        }
        drop(order);
        self.indices().for_each(|id| *id = new_ids[*id as usize]);
        self.vertices = tabulate(kept.len(), |id| self.vertices[kept[id] as usize]);
        if !self.colors.is_empty() {
            self.colors = kept.iter().map(|&id| self.colors.get(id as usize).copied().flatten()).collect();
        }
        self.points.sort_unstable();
        self.points.dedup();
        grid
    }

    /// Every edge once, sorted, with its lower vertex first. Two threads take half of the vertices each.
    pub(super) fn distinct_edges(&self) -> Vec<[u32; 2]> {
        let count = self.vertices.len() as u32;
        if self.vertices.len() < MIN_TASK_LEN || rayon::current_num_threads() == 1 {
            return self.edges_from(0..count);
        }
        let (mut edges, rest) =
            rayon::join(|| self.edges_from(0..count / 2), || self.edges_from(count / 2..count));
        edges.extend(rest);
        edges
    }

    /// The distinct edges that have their lower vertex among `ids`.
    fn edges_from(&self, ids: Range<u32>) -> Vec<[u32; 2]> {
        let mut partners = Buckets::new(ids.len(), || {
            let all = self.faces.iter().flat_map(sides).chain(self.edges.iter().copied());
            let own = all.filter(|&[a, b]| a != b && ids.contains(&a.min(b)));
            own.map(|[a, b]| Keyed { key: a.min(b) - ids.start, item: a.max(b) })
        });
        let mut edges = Vec::with_capacity(partners.items.len() / 2);
        for (from, partners) in ids.zip(partners.iter_mut()) {
            partners.sort_unstable();
            edges.extend(partners.chunk_by(u32::eq).map(|same| [from, same[0]]));
        }
        edges
    }
}

#[derive(Clone, Copy)]
struct CodedVertex {
    code: u64,
    id: u32,
}
