//! The tight bounds of what is drawn, by branch and bound: a hull that lies within the bounds found
//! so far cannot widen them, and is skipped.

use glam::{DMat4, DVec3, DVec4};

use super::World;
use super::node::{Counts, Shape};
use super::node_path::NodePath;
use super::walk::{Placement, Visitor, walk};
use crate::clip::{Clipper, Scope, Transformed, Volume, pieces_inside};
use crate::geometry::{Aabb, Clusters, Curves, Mesh, split_in_half};

const CURVE_HALVINGS: u32 = 20;
const TOLERANCE: f64 = 1e-8;

impl World {
    /// The box around the finite points drawn at `time`, after `matrix`. Once `budget` hulls have
    /// been opened the others are taken as they are, which can only make the box larger.
    pub(crate) fn extent(&self, time: f64, matrix: &DMat4, budget: u64) -> Aabb {
        let clipper = Clipper::default();
        let mut search = ExtentSearch { matrix: *matrix, found: Aabb::EMPTY, budget, clipper };
        for pyramid in self.pyramids() {
            search.matrix = *matrix * pyramid.sign;
            walk(pyramid.root, time, Volume::default(), &mut search);
        }
        search.found
    }

    /// As [`Self::extent`], with up to about a second's work.
    pub(crate) fn tight_extent(&self, time: f64, matrix: &DMat4) -> Aabb {
        const BUDGET: u64 = 4_000_000;
        self.extent(time, matrix, BUDGET)
    }

    /// As [`Self::extent`], at a dozen moments of any animation, and quick rather than exact.
    pub(crate) fn rough_extent(&self, matrix: &DMat4) -> Aabb {
        const BUDGET: u64 = 4000;
        let moments: u32 = if self.root.duration > 0.0 { 12 } else { 1 };
        let times = (0..moments).map(|moment| self.root.duration * f64::from(moment) / f64::from(moments));
        times.map(|time| self.extent(time, matrix, BUDGET)).fold(Aabb::EMPTY, Aabb::union)
    }

    /// The rough extent in the world's coordinates, or the origin if nothing in the world is finite.
    pub(crate) fn rough_bounds(&self) -> Aabb {
        let extent = self.rough_extent(&DMat4::IDENTITY);
        if extent.is_bounded() { extent } else { Aabb::at(DVec3::ZERO) }
    }
}

struct ExtentSearch {
    matrix: DMat4,
    found: Aabb,
    budget: u64,
    clipper: Clipper,
}

impl ExtentSearch {
    fn include(&mut self, matrix: &DMat4, points: impl IntoIterator<Item = DVec4>) {
        for point in points {
            let hull = Aabb::around([*matrix * point]);
            if hull.is_bounded() {
                self.found = self.found.union(hull);
            }
        }
    }

    /// The clip volume within the hull of `points`, if that hull could widen the bounds.
    fn open(&mut self, matrix: &DMat4, points: &[DVec4], volume: &Volume) -> Option<Volume> {
        let volume = volume.within(points);
        let hull = Aabb::around(points.iter().map(|&point| *matrix * point));
        let known = self.found.grown(TOLERANCE * self.found.size().max_element().max(0.0));
        if volume.is_nothing() || known.contains(&hull) {
            return None;
        }
        if self.budget == 0 {
            self.include(matrix, points.iter().copied());
            return None;
        }
        self.budget -= 1;
        Some(volume)
    }

    fn open_box(&mut self, matrix: &DMat4, hull: &Aabb, volume: &Volume) -> Option<Volume> {
        if hull.is_bounded() {
            return self.open(matrix, &hull.corners(), volume);
        }
        self.budget = self.budget.checked_sub(1)?;
        Some(volume.clone())
    }

    fn segment(&mut self, matrix: &DMat4, [from, to]: [DVec4; 2], volume: &Volume) {
        let points = [from, to].map(Transformed::in_view);
        let visible = self.clipper.classify(volume, points).clip([0, 1]).visible.to_vec();
        self.include(matrix, visible.into_iter().flat_map(|span| span.ends(from, to)));
    }

    fn elements<const N: usize>(&mut self, matrix: &DMat4, mesh: &Mesh, all: &Clusters<N>, volume: &Volume) {
        all.bvh.visit(volume, |node, volume| {
            let volume = self.open_box(matrix, &node.hull, volume)?;
            match all.at(node) {
                Some(cluster) if volume.is_everything() => {
                    self.include(matrix, cluster.vertex_ids.iter().map(|&id| mesh.vertex(id)));
                }
                Some(cluster) => {
                    for ids in cluster.elements.iter().map(|&element| cluster.ids(element)) {
                        self.segment(matrix, [ids[0], ids[N - 1]].map(|id| mesh.vertex(id)), &volume);
                    }
                }
                None => {}
            }
            Some(volume)
        });
    }

    fn mesh(&mut self, matrix: &DMat4, mesh: &Mesh, volume: &Volume) {
        self.elements(matrix, mesh, &mesh.edges, volume);
        self.elements(matrix, mesh, &mesh.points, volume);
    }

    fn curves(&mut self, matrix: &DMat4, curves: &Curves, volume: &Volume) {
        curves.bvh.visit(volume, |node, volume| {
            let volume = self.open_box(matrix, &node.hull, volume)?;
            if node.leaf.is_some() {
                for index in node.items.clone() {
                    self.piece(matrix, curves.piece(index), &volume, CURVE_HALVINGS);
                }
            }
            Some(volume)
        });
    }

    fn piece(&mut self, matrix: &DMat4, controls: &[DVec4], volume: &Volume, halvings: u32) {
        let degree = controls.len() - 1;
        let ends = [controls[0], controls[degree]];
        let in_front = controls.iter().filter(|&&point| (*matrix * point).w > 0.0).count();
        // Halving a piece that runs off to infinity would chase it there.
        let halvings =
            if in_front == controls.len() { halvings } else { halvings.saturating_sub(CURVE_HALVINGS / 3) };
        if degree == 1 || halvings == 0 {
            return self.segment(matrix, ends, volume);
        }
        self.include(matrix, ends.into_iter().filter(|&end| volume.admits(end)));
        if let Some(volume) = self.open(matrix, controls, volume) {
            let halves = split_in_half(controls);
            self.piece(matrix, &halves[..=degree], &volume, halvings - 1);
            self.piece(matrix, &halves[degree..], &volume, halvings - 1);
        }
    }
}

impl Visitor<'_> for ExtentSearch {
    fn admit(&mut self, place: &Placement, _: NodePath<'_>, hull: &Aabb, _: Counts) -> Option<Scope> {
        self.open_box(&(self.matrix * place.to_world), hull, &place.scope.volume).map(Scope::untested)
    }

    fn shape(&mut self, place: &Placement, _: NodePath<'_>, shape: &Shape) {
        let matrix = self.matrix * place.to_world;
        let volume = &place.scope.volume;
        match shape {
            Shape::Mesh(mesh) => self.mesh(&matrix, mesh, volume),
            Shape::Filled(polygon) => {
                self.mesh(&matrix, &polygon.border, volume);
                self.include(&matrix, pieces_inside(polygon.rings.clone(), volume).concat());
            }
            Shape::Label(..) if volume.admits(DVec4::W) => self.include(&matrix, [DVec4::W]),
            Shape::Label(..) => {}
            Shape::Curves(curves) => self.curves(&matrix, curves, volume),
            Shape::Solid(solid) => {
                self.curves(&matrix, &solid.edges, volume);
                self.mesh(&matrix, &solid.mesh, volume);
            }
        }
    }
}
