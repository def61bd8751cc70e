//! Polygon soup, as a file lists it, and the steps that make it a mesh: sorting, welding and merging edges.

use glam::DVec4;
use rayon::slice::ParallelSliceMut;

use super::edge_graph::exact_key;
use super::morton::MortonGrid;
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

    pub(super) fn get(&self, face: usize) -> &[u32] {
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
        let mut order: Vec<CodedVertex> = Vec::with_capacity(used.len());
        let used_ids = (0..used.len()).filter(|&id| used[id]);
        order.extend(used_ids.map(|id| CodedVertex { code: grid.code(self.vertices[id]), id: id as u32 }));
        sort_by_code(&mut order);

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
        self.vertices = kept.iter().map(|&id| self.vertices[id as usize]).collect();
        if !self.colors.is_empty() {
            self.colors = kept.iter().map(|&id| self.colors.get(id as usize).copied().flatten()).collect();
        }
        self.points.sort_unstable();
        self.points.dedup();
        grid
    }

    /// Every edge once, sorted, with its lower vertex first. A counting sort keeps the time linear.
    pub(super) fn distinct_edges(&self) -> Vec<[u32; 2]> {
        let mut ends = vec![0_u32; self.vertices.len() + 1];
        self.for_each_edge(|from, _| ends[from as usize + 1] += 1);
        for id in 1..ends.len() {
            ends[id] += ends[id - 1];
        }
        let mut partners = vec![0; ends[self.vertices.len()] as usize];
        self.for_each_edge(|from, to| {
            partners[ends[from as usize] as usize] = to;
            ends[from as usize] += 1;
        });

        let mut edges = Vec::with_capacity(partners.len() / 2);
        let mut start = 0;
        for (from, &end) in (0..).zip(&ends[..self.vertices.len()]) {
            let partners = &mut partners[std::mem::replace(&mut start, end as usize)..end as usize];
            partners.sort_unstable();
            edges.extend(partners.chunk_by(u32::eq).map(|same| [from, same[0]]));
        }
        edges
    }

    fn for_each_edge(&self, mut take: impl FnMut(u32, u32)) {
        let mut take_ordered = |[a, b]: [u32; 2]| {
            if a != b {
                take(a.min(b), a.max(b));
            }
        };
        self.faces.iter().for_each(|face| sides(face).for_each(&mut take_ordered));
        self.edges.iter().copied().for_each(take_ordered);
    }
}

#[derive(Clone, Copy)]
struct CodedVertex {
    code: u64,
    id: u32,
}

fn sort_by_code(order: &mut [CodedVertex]) {
    const MIN_PARALLEL_LEN: usize = 100_000;
    if order.len() < MIN_PARALLEL_LEN {
        order.sort_unstable_by_key(|vertex| vertex.code);
    } else {
        order.par_sort_unstable_by_key(|vertex| vertex.code);
    }
}
