//! The tight bounds of what is drawn, by branch and bound: a hull that lies within the bounds found
//! so far cannot widen them, and is passed over.

use glam::{DMat4, DVec3, DVec4};

use super::World;
use super::node::{Shape, Tally};
use super::trail::Trail;
use super::walk::{Place, Visitor, walk};
use crate::clip::{Clipper, Scope, Transformed, Volume, pieces_inside};
use crate::geometry::{Aabb, Clusters, Mesh, split_in_half};

const CURVE_HALVINGS: u32 = 20;
const TOLERANCE: f64 = 1e-8;

impl World {
    /// The box around the finite points drawn at `time`, after `matrix`. Once `effort` hulls have
    /// been opened the others are taken as they are, which can only make the box larger.
    pub(crate) fn extent(&self, time: f64, matrix: &DMat4, effort: u64) -> Aabb {
        let mut search = Search { matrix: *matrix, found: Aabb::EMPTY, effort, clipper: Clipper::default() };
        for pyramid in self.pyramids() {
            search.matrix = *matrix * pyramid.sign;
            walk(pyramid.root, time, Volume::default(), &mut search);
        }
        search.found
    }

    /// As [`Self::extent`], with up to about a second's work.
    pub(crate) fn tight_extent(&self, time: f64, matrix: &DMat4) -> Aabb {
        const EFFORT: u64 = 4_000_000;
        self.extent(time, matrix, EFFORT)
    }

    /// As [`Self::extent`], at a dozen moments of any animation, and quick rather than exact.
    pub(crate) fn rough_extent(&self, matrix: &DMat4) -> Aabb {
        const EFFORT: u64 = 4000;
        let moments: u32 = if self.root.duration > 0.0 { 12 } else { 1 };
        let at = |moment: u32| {
            self.extent(self.root.duration * f64::from(moment) / f64::from(moments), matrix, EFFORT)
        };
        (0..moments).map(at).fold(Aabb::EMPTY, Aabb::union)
    }

    /// Where the world is. One with nothing finite in it is at the origin.
    pub(crate) fn rough_bounds(&self) -> Aabb {
        Some(self.rough_extent(&DMat4::IDENTITY)).filter(Aabb::is_bounded).unwrap_or(Aabb::at(DVec3::ZERO))
    }
}

struct Search {
    matrix: DMat4,
    found: Aabb,
    effort: u64,
    clipper: Clipper,
}

impl Search {
    fn include(&mut self, matrix: &DMat4, point: DVec4) {
        let hull = Aabb::around([*matrix * point]);
        if hull.is_bounded() {
            self.found = self.found.union(hull);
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
        if self.effort == 0 {
            points.iter().for_each(|&point| self.include(matrix, point));
            return None;
        }
        self.effort -= 1;
        Some(volume)
    }

    fn open_box(&mut self, matrix: &DMat4, hull: &Aabb, volume: &Volume) -> Option<Volume> {
        if hull.is_bounded() {
            return self.open(matrix, &hull.corners(), volume);
        }
        self.effort = self.effort.checked_sub(1)?;
        Some(volume.clone())
    }

    fn segment(&mut self, matrix: &DMat4, [from, to]: [DVec4; 2], volume: &Volume) {
        let points = [from, to].map(Transformed::in_view);
        let visible = self.clipper.classify(volume, points).clip([0, 1]).visible.to_vec();
        visible.into_iter().flat_map(|span| span.ends(from, to)).for_each(|end| self.include(matrix, end));
    }

    fn elements<const N: usize>(
        &mut self,
        matrix: &DMat4,
        mesh: &Mesh,
        clusters: &Clusters<N>,
        volume: &Volume,
    ) {
        clusters.tree.visit(volume, |branch, volume| {
            let volume = self.open_box(matrix, &branch.hull, volume)?;
            match clusters.at(branch) {
                Some(cluster) if volume.is_everything() => {
                    cluster.vertex_ids.iter().for_each(|&id| self.include(matrix, mesh.vertex(id)));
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
        ends.into_iter().filter(|&end| volume.admits(end)).for_each(|end| self.include(matrix, end));
        if let Some(volume) = self.open(matrix, controls, volume) {
            let halves = split_in_half(controls);
            self.piece(matrix, &halves[..=degree], &volume, halvings - 1);
            self.piece(matrix, &halves[degree..], &volume, halvings - 1);
        }
    }
}

impl Visitor<'_> for Search {
    fn admit(&mut self, place: &Place, _: Trail<'_>, hull: &Aabb, _: Tally) -> Option<Scope> {
        self.open_box(&(self.matrix * place.to_world), hull, &place.scope.volume).map(Scope::untested)
    }

    fn shape(&mut self, place: &Place, _: Trail<'_>, shape: &Shape) {
        let (matrix, volume) = (self.matrix * place.to_world, &place.scope.volume);
        match shape {
            Shape::Mesh(mesh) => self.mesh(&matrix, mesh, volume),
            Shape::Filled(polygon) => {
                self.mesh(&matrix, &polygon.border, volume);
                for point in pieces_inside(polygon.rings.clone(), volume).concat() {
                    self.include(&matrix, point);
                }
            }
            Shape::Label(_) if volume.admits(DVec4::W) => self.include(&matrix, DVec4::W),
            Shape::Label(_) => {}
            Shape::Curves(curves) => curves.tree.visit(volume, |branch, volume| {
                let volume = self.open_box(&matrix, &branch.hull, volume)?;
                for index in branch.items.clone().filter(|_| branch.leaf.is_some()) {
                    self.piece(&matrix, curves.piece(index), &volume, CURVE_HALVINGS);
                }
                Some(volume)
            }),
        }
    }
}
