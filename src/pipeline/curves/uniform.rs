//! A shortcut for a cubic that is only a few pixels long: equal steps, as many as Wang's formula asks for.

use glam::{DVec3, DVec4};

use super::TOLERANCE;
use crate::device::Pen;
use crate::pipeline::item::Item;
use crate::pipeline::pass::Pass;

/// Within this many dots or pixels, perspective bends a curve too little to matter.
const MAX_SPAN: f64 = 24.0;
/// Wang's formula gives a bound, and most chords are much nearer to their curve than that.
const SLACK: f64 = 1.6;

/// Draws an accepted cubic, and returns whether it was small enough.
#[inline]
pub(super) fn draw_if_small(pass: &mut Pass<'_>, item: &Item<'_>, controls: [DVec4; 4], pen: Pen) -> bool {
    if controls.iter().any(|point| point.w != 1.0) {
        return false;
    }
    let project = |index: usize| item.transform.project(controls[index]);
    let (a, b, c, d) = (project(0), project(1), project(2), project(3));
    if (a.max(b).max(c).max(d) - a.min(b).min(c).min(d)).truncate().max_element() > MAX_SPAN {
        return false;
    }
    let (first_bend, second_bend) = (a - 2.0 * b + c, b - 2.0 * c + d);
    let bend = first_bend.truncate().length_squared().max(second_bend.truncate().length_squared()).sqrt();
    let steps = (0.75 * bend / (SLACK * TOLERANCE)).sqrt() as usize + 1;
    let (linear, quadratic, cubic) = (3.0 * (b - a), 3.0 * first_bend, second_bend - first_bend);
    let point = |t: f64| -> DVec3 { a + t * (linear + t * (quadratic + t * cubic)) };
    let step = (steps as f64).recip();
    pass.count_accepted_chords(a.y as f32, steps as u64);
    pass.batcher.polyline(pen, (0..steps + 1).map(|index| point(index as f64 * step)));
    true
}
