//! The picked points, the lines between them and the circle through them.

use std::f64::consts::TAU;

use glam::DVec2;

use crate::color::Role;
use crate::device::{Pen, Stroke};
use crate::inspect::ruler::{Circle, Ruler};
use crate::inspect::sketch::Sketch;

const CHORDS: u32 = 96;

pub(super) fn draw(sketch: &mut Sketch<'_>, ruler: &Ruler) {
    let points = ruler.points();
    let pen = Pen::new(Role::Error, Stroke::Overlay);
    if let Some(Circle { centre, radius, normal }) = ruler.circle() {
        let (u, v) = normal.any_orthonormal_pair();
        let at = |step: u32| {
            let spoke = radius * DVec2::from_angle(TAU * f64::from(step) / f64::from(CHORDS));
            (centre + spoke.x * u + spoke.y * v).extend(1.0)
        };
        for step in 0..CHORDS {
            sketch.line(Pen::new(Role::Accent, Stroke::Overlay), [at(step), at(step + 1)]);
        }
    }
    for pair in points.windows(2) {
        sketch.line(pen, [pair[0], pair[1]].map(|end| end.extend(1.0)));
    }
    for (point, number) in points.iter().map(|point| point.extend(1.0)).zip(1..=ruler.picked_count()) {
        sketch.cross(pen, point, 1.0);
        if let Some(place) = sketch.to_screen(point) {
            sketch.caption(Role::Error, place + 0.9 * sketch.profile.text_height, number.to_string());
        }
    }
    if let Some(cursor) = ruler.cursor {
        sketch.cross(Pen::new(Role::Text, Stroke::Overlay), cursor.extend(1.0), 2.5);
    }
}
