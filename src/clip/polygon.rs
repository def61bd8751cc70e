//! Sutherland and Hodgman's re-entrant polygon clipper.
//!
//! One stage clips against one plane. It takes vertices as they come, remembers only the first and
//! the previous one, and hands its output straight to the next stage, which is the same code.
//!
//! ```text
//!     vertex -> [left] -> [right] -> [bottom] -> [top] -> [near] -> [far] -> ring
//! ```
//!
//! A concave ring comes out as one ring, with its pieces joined by edges that run to and fro along
//! the plane. They enclose no area, so an even-odd fill is right. An outline would show them, which
//! is why outlines go through the line clipper instead.

use glam::{DMat4, DVec4};

use super::line::{crossing, interpolate};
use super::outcode::{ZClip, boundary_coordinates, is_outside};
use super::plane::Plane;
use super::volume::Volume;

/// A closed loop of homogeneous points; the last is joined to the first.
pub(crate) type Ring = Vec<DVec4>;

/// Clips a planar polygon to the unit cube and to `volume`, both in clip space.
///
/// The polygon is one or more rings of homogeneous points under the even-odd rule, so it may be
/// concave, have holes or cross itself. So is the result, and depth is interpolated with the rest.
///
/// ```
/// use clipview::clip::{Volume, clip_polygon};
///
/// // One corner of the triangle sticks out to the right, and is cut off.
/// let triangle = vec![[0.5, 0.0, 0.5, 1.0], [1.5, 0.5, 0.5, 1.0], [0.5, 1.0, 0.5, 1.0]];
/// let clipped = clip_polygon(&[triangle], &Volume::default());
///
/// assert_eq!(clipped[0].len(), 4);
/// assert!(clipped[0].contains(&[1.0, 0.25, 0.5, 1.0]));
/// ```
pub fn clip_polygon(rings: &[Vec<[f64; 4]>], volume: &Volume) -> Vec<Vec<[f64; 4]>> {
    let rings = rings.iter().map(|ring| ring.iter().map(|&point| point.into()).collect()).collect();
    let clipped = clip_rings(rings, volume, &DMat4::IDENTITY, ZClip::On);
    clipped.into_iter().map(|ring| ring.into_iter().map(Into::into).collect()).collect()
}

/// Clips rings to `volume`, in their own coordinates, and to clip space, where `t1` takes them.
pub(crate) fn clip_rings(rings: Vec<Ring>, volume: &Volume, t1: &DMat4, z_clip: ZClip) -> Vec<Ring> {
    let unit_vectors = DVec4::AXES.map(boundary_coordinates);
    let view_plane = |plane: usize| Plane::exact(unit_vectors.map(|boundary| boundary[plane]).into());
    let mut stages: Vec<PlaneStage> =
        (0..z_clip.plane_count()).map(view_plane).map(PlaneStage::new).collect();
    let inside_volume = pieces_inside(rings, volume);
    inside_volume.iter().filter_map(|ring| run(&mut stages, ring.iter().map(|&point| *t1 * point))).collect()
}

/// Stages in a row can only cut out a convex body. Any other volume is taken a plane at a time:
/// each side of the plane goes on with the simpler volume that holds there, and the pieces that
/// come out do not overlap.
pub(crate) fn pieces_inside(rings: Vec<Ring>, volume: &Volume) -> Vec<Ring> {
    let mut inside = Vec::new();
    let mut undecided = vec![(rings, volume.clone())];
    while let Some((rings, volume)) = undecided.pop() {
        let volume = if volume.is_everything() { volume } else { volume.across(&rings.concat()) };
        let Some(&plane) = volume.0.find(&|_| true) else {
            if volume.is_everything() {
                inside.extend(rings);
            }
            continue;
        };
        for side in [plane, -plane] {
            let stage = &mut [PlaneStage::new(side)];
            let piece: Vec<Ring> = rings.iter().filter_map(|ring| run(stage, ring.iter().copied())).collect();
            if !piece.is_empty() {
                undecided.push((piece, volume.beside(side)));
            }
        }
    }
    inside
}

/// A vertex, and its boundary coordinate for one stage's plane.
#[derive(Clone, Copy)]
struct Vertex {
    position: DVec4,
    boundary: f64,
}

struct PlaneStage {
    plane: Plane,
    first: Option<Vertex>,
    previous: Option<Vertex>,
}

impl PlaneStage {
    fn new(plane: Plane) -> Self {
        Self { plane, first: None, previous: None }
    }
}

fn run(stages: &mut [PlaneStage], ring: impl Iterator<Item = DVec4>) -> Option<Ring> {
    let mut output = Ring::new();
    for point in ring {
        feed(stages, point, &mut output);
    }
    close(stages, &mut output);
    (output.len() >= 3).then_some(output)
}

fn feed(stages: &mut [PlaneStage], position: DVec4, output: &mut Ring) {
    let Some((stage, later)) = stages.split_first_mut() else { return output.push(position) };
    let vertex = Vertex { position, boundary: stage.plane.boundary(position) };
    match stage.previous.replace(vertex) {
        Some(previous) => feed_crossing(later, previous, vertex, output),
        None => stage.first = Some(vertex),
    }
    if !is_outside(vertex.boundary) {
        feed(later, position, output);
    }
}

/// Handles the edge back to the first vertex, and leaves the stages ready for another ring.
fn close(stages: &mut [PlaneStage], output: &mut Ring) {
    let Some((stage, later)) = stages.split_first_mut() else { return };
    if let (Some(last), Some(first)) = (stage.previous.take(), stage.first.take()) {
        feed_crossing(later, last, first, output);
    }
    close(later, output);
}

fn feed_crossing(later: &mut [PlaneStage], from: Vertex, to: Vertex, output: &mut Ring) {
    // Always from the inside end, so that two faces which share the edge get the very same point.
    let (inside, outside) = match (is_outside(from.boundary), is_outside(to.boundary)) {
        (false, true) => (from, to),
        (true, false) => (to, from),
        _ => return,
    };
    if inside.boundary > 0.0 {
        let alpha = crossing(inside.boundary, outside.boundary);
        feed(later, interpolate(inside.position, outside.position, alpha), output);
    }
}
