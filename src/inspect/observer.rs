//! The observer: the scene from outside, with the view volume, the eye and the clip volumes drawn in.

use std::sync::Arc;

use glam::{DMat4, DVec3, DVec4};

use super::sketch::Sketch;
use crate::camera::ViewCamera;
use crate::clip::{Containment, Fate, Scope, Span, Stats, Volume, ZClip, pieces_inside};
use crate::color::Role;
use crate::device::{Device, Pen, PictureKind, Stroke};
use crate::geometry::{Aabb, Mesh, sides, split_in_half};
use crate::pipeline::{Judgement, View, begin_blank, draw_backdrop};
use crate::world::{Counts, Node, NodePath, Placement, Shape, Visitor, World, walk};

/// In colour, a scene with more segments than this is shown by its surfaces, since no fate could be made out.
const MAX_SEGMENTS: u64 = 5000;

/// The eye, and the corners of what it sees.
struct Frustum {
    eye: DVec4,
    corners: [DVec4; 8],
}

impl Frustum {
    fn of(world: &World, view: &View, aspect: f64) -> Self {
        let projection = view.projection(world, aspect);
        let eye = view.camera.eye_position();
        let reach = if world.hull().is_bounded() {
            world
                .hull()
                .corners()
                .into_iter()
                .map(|corner| corner.truncate().distance(eye))
                .fold(0.0, f64::max)
        } else {
            2.0 * eye.distance(view.camera.pivot())
        };
        // A far plane well beyond the scene is drawn nearer, or the scene would be a speck.
        let far =
            if projection.far > 3.0 * reach { reach.max(2.0 * projection.near) } else { projection.far };
        Self {
            eye: eye.extend(1.0),
            corners: view.camera.frustum(aspect, [projection.near, far]).map(|corner| corner.extend(1.0)),
        }
    }
}

/// A camera above and to one side, which has the scene and the view volume in sight. If the scene is so
/// large that the view volume would be a speck, the camera frames only the view volume and the eye's orbit.
pub(crate) fn observer_camera(world: &World, view: &View, aspect: f64) -> ViewCamera {
    const MAX_VIEW_VOLUMES: f64 = 3.0;
    let Frustum { eye, corners } = Frustum::of(world, view, aspect);
    let turned =
        |eighths: u8| view.clone().orbit(45.0 * f64::from(eighths), 0.0).camera.eye_position().extend(1.0);
    let points: Vec<DVec4> = corners.into_iter().chain([eye]).chain((1..8).map(turned)).collect();
    let landmarks = Node::of(Mesh::polylines([points]));
    let is_vast = world.rough_bounds().size().length() > MAX_VIEW_VOLUMES * landmarks.hull.size().length();
    let framed = if is_vast { landmarks } else { Node::group(vec![Arc::clone(&world.root), landmarks]) };
    view.camera.observer(&World::new(framed))
}

/// The part of the world that the camera draws.
fn visible_volume(world: &World, view: &View, aspect: f64) -> Volume {
    let axes = &DVec3::AXES[..if view.z_clip == ZClip::Off { 2 } else { 3 }];
    let slab = |&axis: &DVec3| {
        [Volume::half_space([0.0; 3], axis.into()), Volume::half_space([1.0; 3], (-axis).into())]
    };
    let view_volume =
        Volume::all(axes.iter().flat_map(slab)).carried_down(&view.projection(world, aspect).t1);
    Volume::all([view_volume, view.section.clone()])
}

pub(super) struct Observer<'a> {
    pub(super) sketch: Sketch<'a>,
    /// False if the scene has too many segments, and is shown by its surfaces instead.
    pub(super) shows_segments: bool,
    pub(super) backdrop_stats: Stats,
}

impl<'a> Observer<'a> {
    /// Begins the observer's frame, and draws everything that does not depend on the trace.
    pub(super) fn new(
        camera: &ViewCamera,
        device: &'a mut dyn Device,
        world: &World,
        view: &View,
        aspect: f64,
    ) -> Self {
        let Frustum { eye, corners } = Frustum::of(world, view, aspect);
        let bounds = world.hull().union(Aabb::around(corners)).union(Aabb::around([eye]));
        let projection = camera.projection(device.profile().aspect(), &bounds);
        let is_illustrated = device.profile().kind == PictureKind::Illustration;
        let shows_segments =
            !is_illustrated || world.root.counts.segments.max(world.root.counts.points) <= MAX_SEGMENTS;
        let backdrop_stats = if shows_segments {
            begin_blank(view, &projection, device);
            Stats::default()
        } else {
            draw_backdrop(world, view, &visible_volume(world, view, aspect), camera, &projection, device)
        };
        let mut sketch = Sketch::new(device, &projection, ZClip::Off);

        let pen = if is_illustrated {
            Pen::new(Role::Text, Stroke::Overlay)
        } else {
            Pen::new(Role::Line, Stroke::Coded)
        };
        let ghost = Pen::new(Role::Muted, Stroke::Ghost);
        for [from, to] in Aabb::edges() {
            let is_open_end = view.z_clip == ZClip::Off && from / 4 == to / 4;
            sketch.line(if is_open_end { ghost } else { pen }, [corners[from], corners[to]]);
        }
        for &corner in &corners[..4] {
            sketch.line(ghost, [eye, corner]);
        }
        sketch.cross(Pen::new(Role::Accent, Stroke::Overlay), eye, 2.0);

        let mut walls = WallPainter { sketch: &mut sketch, visits_left: 20_000, adds_labels: shows_segments };
        walls.draw(&DMat4::IDENTITY, &view.section, &world.hull());
        walk(&world.root, view.time, Volume::default(), &mut walls);
        Self { sketch, shows_segments, backdrop_stats }
    }

    pub(super) fn sees(&self, to_world: &DMat4, hull: &Aabb) -> bool {
        if !hull.is_bounded() {
            return true;
        }
        let t1 = self.sketch.t1 * *to_world;
        let scope = Scope::untested(Volume::default()).within(&hull.corners(), &t1, ZClip::Off);
        scope.containment() != Containment::Outside
    }

    /// Draws a segment in the colour of its fate: solid where it was kept, and dotted where it was lost.
    pub(super) fn segment(&mut self, judgement: &Judgement<'_>, [from, to]: [DVec4; 2]) {
        let role = Role::from(judgement.fate);
        let lost = Pen::new(if judgement.fate == Fate::Clipped { Role::Muted } else { role }, Stroke::Ghost);
        if judgement.visible.is_empty() && judgement.controls.len() > 2 {
            let to_world = *judgement.to_world * judgement.sign;
            let controls: Vec<DVec4> = judgement.controls.iter().map(|&point| to_world * point).collect();
            return self.curve(lost, &controls, 3);
        }
        let mut alpha0 = 0.0;
        for &kept in judgement.visible {
            if alpha0 < kept.alpha0 {
                self.sketch.line(lost, Span { alpha0, alpha1: kept.alpha0 }.ends(from, to));
            }
            self.sketch.line(Pen::new(role, Stroke::Coded), kept.ends(from, to));
            alpha0 = kept.alpha1;
        }
        if alpha0 < 1.0 {
            self.sketch.line(lost, Span { alpha0, alpha1: 1.0 }.ends(from, to));
        }
    }

    /// The pipeline never flattens a piece of a curve that it rejects, so that is done here, roughly.
    fn curve(&mut self, pen: Pen, controls: &[DVec4], halvings: u32) {
        let degree = controls.len() - 1;
        if halvings == 0 {
            return self.sketch.line(pen, [controls[0], controls[degree]]);
        }
        let halves = split_in_half(controls);
        self.curve(pen, &halves[..=degree], halvings - 1);
        self.curve(pen, &halves[degree..], halvings - 1);
    }
}

/// Walks a scene, within a budget of visits, and outlines the walls of its clip volumes.
struct WallPainter<'a, 'b> {
    sketch: &'a mut Sketch<'b>,
    visits_left: usize,
    /// Whether to draw labels too. The trace does not report labels, and this walk visits them anyway.
    adds_labels: bool,
}

impl WallPainter<'_, '_> {
    /// A wall may be infinite, so it is drawn only near what it clips.
    fn draw(&mut self, to_world: &DMat4, volume: &Volume, hull: &Aabb) {
        const VISITS_PER_WALL: usize = 100;
        if !hull.is_bounded() {
            return;
        }
        let volume = volume.for_positive_w();
        let reach = hull.size().length();
        let bounds = hull.grown(0.08 * reach);
        for plane in volume.planes() {
            let Some(left) = self.visits_left.checked_sub(VISITS_PER_WALL) else { return };
            self.visits_left = left;
            let normal = plane.normal();
            let centre = bounds.centre()
                - normal * plane.boundary(bounds.centre().extend(1.0)) / normal.length_squared();
            let (u, v) = normal.normalize_or(DVec3::Z).any_orthonormal_pair();
            let sheet = [u, v, -u, -v].map(|spoke| (centre + 2.0 * reach * spoke).extend(1.0));
            let wall =
                Volume::all([Volume::cuboid(bounds.min.into(), bounds.max.into()), volume.wall(plane)]);
            for ring in pieces_inside(vec![sheet.into()], &wall) {
                for side in sides(&ring) {
                    self.sketch.line(Pen::new(Role::Section, Stroke::Coded), side.map(|end| *to_world * end));
                }
            }
        }
    }
}

impl Visitor<'_> for WallPainter<'_, '_> {
    fn admit(&mut self, _: &Placement, _: NodePath<'_>, _: &Aabb, _: Counts) -> Option<Scope> {
        self.visits_left = self.visits_left.checked_sub(1)?;
        Some(Scope::untested(Volume::default()))
    }

    fn shape(&mut self, place: &Placement, _: NodePath<'_>, shape: &Shape) {
        if let Shape::Label(text, anchor) = shape
            && self.adds_labels
        {
            self.sketch.label(place.paint, place.to_world.w_axis, text, *anchor);
        }
    }

    fn clip(&mut self, place: &Placement, volume: &Volume, hull: &Aabb) {
        self.draw(&place.to_world, volume, hull);
    }
}
