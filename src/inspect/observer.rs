//! The observer: the scene from outside, with the view volume, the eye and the clip volumes drawn in.

use std::sync::Arc;

use glam::{DMat4, DVec3, DVec4};

use super::ObserverView;
use super::sketch::Sketch;
use crate::camera::Camera;
use crate::clip::{Containment, Fate, Scope, Span, Volume, ZClip, pieces_inside};
use crate::color::Role;
use crate::device::{Device, Pen, Plan, Stroke};
use crate::geometry::{Aabb, Mesh, sides, split_in_half};
use crate::pipeline::{Destination, Judgement, View, draw_backdrop};
use crate::style::Look;
use crate::world::{Node, Place, Shape, Tally, Trail, Visitor, World, walk};

/// In colour, more than these are a mass in which no fate can be read.
const MOST_SEGMENTS: u64 = 5000;

/// The eye, and the corners of what it sees.
struct Frustum {
    eye: DVec4,
    corners: [DVec4; 8],
}

impl Frustum {
    fn of(world: &World, view: &View, aspect: f64) -> Self {
        let (projection, eye) = (view.projection(world, aspect), view.camera.eye_position());
        // A far plane well beyond the scene would leave the scene a speck.
        let reach = |hull: Aabb| {
            hull.corners().into_iter().map(|corner| corner.truncate().distance(eye)).fold(0.0, f64::max)
        };
        let reach = Some(world.hull())
            .filter(Aabb::is_bounded)
            .map_or(2.0 * eye.distance(view.camera.pivot()), reach);
        let far =
            if projection.far > 3.0 * reach { reach.max(2.0 * projection.near) } else { projection.far };
        Self {
            eye: eye.extend(1.0),
            corners: view.camera.frustum(aspect, [projection.near, far]).map(|corner| corner.extend(1.0)),
        }
    }
}

/// A camera above and to one side, which has the scene and the view volume in sight. Of a scene
/// that would make the view volume a speck, it has only the part around that.
pub(crate) fn observer_camera(world: &World, view: &View, aspect: f64) -> Camera {
    const MOST_VIEW_VOLUMES: f64 = 3.0;
    let Frustum { eye, corners } = Frustum::of(world, view, aspect);
    let turned =
        |eighths: u8| view.clone().orbit(45.0 * f64::from(eighths), 0.0).camera.eye_position().extend(1.0);
    let landmarks = Node::of(Mesh::polylines([corners
        .into_iter()
        .chain([eye])
        .chain((1..8).map(turned))
        .collect::<Vec<DVec4>>()]));
    let is_vast = world.rough_bounds().size().length() > MOST_VIEW_VOLUMES * landmarks.hull.size().length();
    view.camera.onlooker(&World::new(if is_vast {
        landmarks
    } else {
        Node::group(vec![Arc::clone(&world.root), landmarks])
    }))
}

/// The part of the world that the camera draws.
fn seen(world: &World, view: &View, aspect: f64) -> Volume {
    let axes = &DVec3::AXES[..if view.z_clip == ZClip::Off { 2 } else { 3 }];
    let slab = |&axis: &DVec3| {
        [Volume::half_space([0.0; 3], axis.into()), Volume::half_space([1.0; 3], (-axis).into())]
    };
    let view_volume =
        Volume::all(axes.iter().flat_map(slab)).carried_down(&view.projection(world, aspect).t1);
    Volume::all([view_volume, view.section.clone()])
}

pub(super) struct Observer<'a, D> {
    pub(super) sketch: Sketch<'a, D>,
    /// If not, the scene has too many, and is shown by its surfaces.
    pub(super) shows_segments: bool,
}

impl<'a, D: Destination> Observer<'a, D> {
    /// Starts the picture with all that does not depend on the trace.
    pub(super) fn new(
        ObserverView { camera, device }: ObserverView<'a, D>,
        world: &World,
        view: &View,
        aspect: f64,
    ) -> Self {
        let Frustum { eye, corners } = Frustum::of(world, view, aspect);
        let projection = camera.projection(
            device.aspect(),
            &world.hull().union(Aabb::around(corners)).union(Aabb::around([eye])),
        );
        let is_illustrated = view.look == Look::Illustrated;
        let shows_segments =
            !is_illustrated || world.root.tally.segments.max(world.root.tally.points) <= MOST_SEGMENTS;
        match shows_segments {
            true => device.begin(&projection, Plan::default()),
            false => draw_backdrop(world, view, &seen(world, view, aspect), camera, &projection, device),
        }
        let mut sketch = Sketch::new(device, &projection, ZClip::Off);

        let pen = if is_illustrated {
            Pen::new(Role::Text, Stroke::Overlay)
        } else {
            Pen::new(Role::Line, Stroke::Coded)
        };
        for [from, to] in Aabb::edges() {
            let is_open_end = view.z_clip == ZClip::Off && from / 4 == to / 4;
            sketch.line(
                if is_open_end { Pen::new(Role::Muted, Stroke::Ghost) } else { pen },
                [corners[from], corners[to]],
            );
        }
        corners[..4]
            .iter()
            .for_each(|&corner| sketch.line(Pen::new(Role::Muted, Stroke::Ghost), [eye, corner]));
        sketch.cross(Pen::new(Role::Accent, Stroke::Overlay), eye, 2.0);

        let mut walls = Walls { sketch: &mut sketch, visits_left: 20_000, adds_labels: shows_segments };
        walls.draw(&DMat4::IDENTITY, &view.section, &world.hull());
        walk(&world.root, view.time, Volume::default(), &mut walls);
        Self { sketch, shows_segments }
    }

    pub(super) fn sees(&self, to_world: &DMat4, hull: &Aabb) -> bool {
        let scope = || {
            Scope::untested(Volume::default()).within(
                &hull.corners(),
                &(self.sketch.t1 * *to_world),
                ZClip::Off,
            )
        };
        !hull.is_bounded() || scope().containment() != Containment::Outside
    }

    /// What was kept is solid and what was lost is dotted, in the colour of its fate.
    pub(super) fn segment(&mut self, judgement: &Judgement<'_>, [from, to]: [DVec4; 2]) {
        let role = Role::from(judgement.fate);
        let lost = Pen::new(if judgement.fate == Fate::Clipped { Role::Muted } else { role }, Stroke::Ghost);
        if judgement.visible.is_empty() && judgement.controls.len() > 2 {
            let to_world = *judgement.to_world * judgement.sign;
            return self.curve(
                lost,
                &judgement.controls.iter().map(|&point| to_world * point).collect::<Vec<DVec4>>(),
                3,
            );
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

    /// The pipeline never flattens a piece that it rejects, so that is done here, roughly.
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

/// Finds the clip volumes of a scene, as far as it can in a moment, and outlines their walls.
struct Walls<'a, 'b, D> {
    sketch: &'a mut Sketch<'b, D>,
    visits_left: usize,
    /// No trace is told of them, and this walk passes them anyway.
    adds_labels: bool,
}

impl<D: Device> Walls<'_, '_, D> {
    /// A wall may have no end, so it is drawn only near what it clips.
    fn draw(&mut self, to_world: &DMat4, volume: &Volume, hull: &Aabb) {
        const COST_OF_A_WALL: usize = 100;
        if !hull.is_bounded() {
            return;
        }
        let (volume, reach) = (volume.for_positive_w(), hull.size().length());
        let room = hull.grown(0.08 * reach);
        for plane in volume.planes() {
            let Some(left) = self.visits_left.checked_sub(COST_OF_A_WALL) else { return };
            self.visits_left = left;
            let normal = plane.normal();
            let centre =
                room.centre() - normal * plane.boundary(room.centre().extend(1.0)) / normal.length_squared();
            let (u, v) = normal.normalize_or(DVec3::Z).any_orthonormal_pair();
            let sheet = [u, v, -u, -v].map(|spoke| (centre + 2.0 * reach * spoke).extend(1.0));
            let wall = Volume::all([Volume::cuboid(room.min.into(), room.max.into()), volume.wall(plane)]);
            for ring in pieces_inside(vec![sheet.into()], &wall) {
                for side in sides(&ring) {
                    self.sketch.line(Pen::new(Role::Section, Stroke::Coded), side.map(|end| *to_world * end));
                }
            }
        }
    }
}

impl<D: Device> Visitor<'_> for Walls<'_, '_, D> {
    fn admit(&mut self, _: &Place, _: Trail<'_>, _: &Aabb, _: Tally) -> Option<Scope> {
        self.visits_left = self.visits_left.checked_sub(1)?;
        Some(Scope::untested(Volume::default()))
    }

    fn shape(&mut self, place: &Place, _: Trail<'_>, shape: &Shape) {
        if let Shape::Label(text) = shape
            && self.adds_labels
        {
            self.sketch.label(place.paint, place.to_world.w_axis, text);
        }
    }

    fn clip(&mut self, place: &Place, volume: &Volume, hull: &Aabb) {
        self.draw(&place.to_world, volume, hull);
    }
}
