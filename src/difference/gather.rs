//! All that a world draws at one moment, as simplices and labels in the world's coordinates.

use std::sync::Arc;

use glam::{DVec3, DVec4};

use super::simplex::Simplex;
use crate::clip::{Clipper, Scope, Transformed, Volume, pieces_inside};
use crate::geometry::{Aabb, Mesh, flatten};
use crate::limits;
use crate::style::Anchor;
use crate::world::{Counts, NodePath, Placement, Shape, Visitor, World, walk};

const MAX_HALVINGS: u32 = 10;

#[derive(Clone)]
pub(super) struct PlacedLabel {
    pub(super) text: Arc<str>,
    pub(super) anchor: Anchor,
    pub(super) at: DVec3,
}

#[derive(Default)]
pub(super) struct Geometry {
    pub(super) simplices: Vec<Simplex>,
    pub(super) labels: Vec<PlacedLabel>,
    /// Whether something was left out, because it reaches infinity.
    pub(super) is_unbounded: bool,
    flatness: f64,
    clipper: Clipper,
}

impl Geometry {
    /// Curves are followed to within `flatness`. Returns `None` if the world is past the limit of a comparison.
    pub(super) fn of(world: &World, time: f64, flatness: f64) -> Option<Self> {
        let counts = world.root.counts;
        if counts.faces.max(counts.points).max(counts.nodes).max(counts.segments / 3) > limits::COMPARED {
            return None;
        }
        let mut geometry = Self { flatness, ..Self::default() };
        walk(&world.root, time, Volume::default(), &mut geometry);
        (!geometry.is_full()).then_some(geometry)
    }

    fn is_full(&self) -> bool {
        self.simplices.len() as u64 > limits::COMPARED
    }

    fn add_mesh(&mut self, place: &Placement, mesh: &Mesh) {
        mesh.for_each_simplex(|ids| {
            let corners = [0, 1, 2].map(|corner| mesh.vertex(ids[corner.min(ids.len() - 1)]));
            self.add_clipped(place, &corners[..ids.len()]);
        });
    }

    fn add_clipped(&mut self, place: &Placement, corners: &[DVec4]) {
        let volume = &place.scope.volume;
        match *corners {
            _ if volume.is_everything() => self.add(place, corners),
            [point] if volume.admits(point) => self.add(place, corners),
            [_] => {}
            [from, to] => {
                let spans = self
                    .clipper
                    .classify(volume, [from, to].map(Transformed::in_view))
                    .clip([0, 1])
                    .visible
                    .to_vec();
                spans.into_iter().for_each(|span| self.add(place, &span.ends(from, to)));
            }
            _ => {
                for ring in pieces_inside(vec![corners.to_vec()], volume) {
                    ring.windows(2).skip(1).for_each(|side| self.add(place, &[ring[0], side[0], side[1]]));
                }
            }
        }
    }

    fn add(&mut self, place: &Placement, corners: &[DVec4]) {
        let simplex = Simplex(
            [0, 1, 2].map(|corner| (place.to_world * corners[corner.min(corners.len() - 1)]).project()),
        );
        if simplex.0.iter().all(|corner| corner.is_finite()) {
            self.simplices.push(simplex);
        } else {
            self.is_unbounded = true;
        }
    }
}

impl Visitor<'_> for Geometry {
    fn admit(&mut self, place: &Placement, _: NodePath<'_>, _: &Aabb, _: Counts) -> Option<Scope> {
        (!self.is_full()).then(|| place.scope.clone())
    }

    fn shape(&mut self, place: &Placement, _: NodePath<'_>, shape: &Shape) {
        match shape {
            Shape::Mesh(mesh) => self.add_mesh(place, mesh),
            Shape::Solid(solid) => self.add_mesh(place, &solid.mesh),
            Shape::Filled(polygon) => self.add_mesh(place, &polygon.border),
            Shape::Curves(curves) => {
                let axes = [place.to_world.x_axis, place.to_world.y_axis, place.to_world.z_axis];
                let flatness = self.flatness / axes.into_iter().map(DVec4::length).fold(0.0, f64::max);
                for index in 0..curves.len() {
                    let mut chords = Vec::new();
                    flatten(
                        curves.piece(index),
                        if self.is_full() { 0 } else { MAX_HALVINGS },
                        &|_| flatness,
                        &mut chords,
                    );
                    chords.iter().for_each(|chord| self.add_clipped(place, chord));
                }
            }
            Shape::Label(text, anchor) if place.scope.volume.admits(DVec4::W) => {
                self.labels.push(PlacedLabel {
                    text: Arc::clone(text),
                    anchor: *anchor,
                    at: place.to_world.w_axis.project(),
                });
            }
            Shape::Label(..) => {}
        }
    }
}
