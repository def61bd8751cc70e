//! The axes in one corner of the picture, and the scale bar in the other.

use glam::{DVec2, Vec3Swizzles, dvec2};

use crate::camera::{Projection, ProjectionKind, ViewCamera};
use crate::color::{AXES, Role};
use crate::device::{Pen, Stroke};
use crate::inspect::sketch::Sketch;
use crate::numbers::{round_below, significant};

/// An axis's length, the origin's inset, and the smallest picture that has axes, in lines of text.
const AXIS_LENGTH: f64 = 1.6;
const INSET: f64 = 2.9;
const MIN_PICTURE_SIZE: f64 = 12.0;

pub(super) fn draw(sketch: &mut Sketch<'_>, camera: &ViewCamera, projection: &Projection, unit: &str) {
    let size = sketch.viewport.size;
    let line = sketch.profile.text_height;
    if size.min_element() < MIN_PICTURE_SIZE * line {
        return;
    }
    let origin = DVec2::splat(INSET * line);
    for (axis, (name, role)) in AXES.into_iter().enumerate() {
        let direction = camera.axes().row(axis).xy();
        // An axis that points at the eye would only smudge the others.
        if direction.length() > 0.2 {
            let tip = origin + AXIS_LENGTH * line * direction;
            sketch.screen_line(Pen::new(role, Stroke::Overlay), [origin, tip]);
            sketch.caption(role, tip + 0.7 * line * direction.normalize(), name.to_owned());
        }
    }
    if camera.kind == ProjectionKind::Parallel {
        let width = camera.filled_size(sketch.profile.aspect()).x * projection.coverage.x;
        let length = round_below(0.3 * width);
        let right = dvec2(size.x - line, 0.6 * line);
        let pen = Pen::new(Role::Muted, Stroke::Overlay);
        let ends = [right - DVec2::X * size.x * length / width, right];
        sketch.screen_line(pen, ends);
        for end in ends {
            sketch.screen_line(pen, [end - 0.3 * line * DVec2::Y, end + 0.3 * line * DVec2::Y]);
        }
        let middle = ends[0].midpoint(right) + 0.9 * line * DVec2::Y;
        sketch.caption(Role::Text, middle, significant(length) + unit);
    }
}
