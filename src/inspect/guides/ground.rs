//! The grid that a model stands on, and the box around it.

use glam::DVec3;

use crate::camera::Up;
use crate::color::Role;
use crate::device::{Pen, Stroke};
use crate::geometry::Aabb;
use crate::inspect::sketch::Sketch;
use crate::numbers::{decimal, round_below};

/// A round length that fits five to a dozen times into the longest side of `bounds`.
pub(crate) fn grid_spacing(bounds: &Aabb) -> Option<f64> {
    let size = bounds.size().max_element();
    (size.is_normal() && size > 0.0).then(|| round_below(size / 5.0))
}

/// Draws grid lines at multiples of the spacing: under a model, or in the plane of a flat drawing.
pub(super) fn grid(sketch: &mut Sketch<'_>, bounds: &Aabb, up: Up) {
    let Some(spacing) = grid_spacing(bounds) else { return };
    let flat = (0..3).rfind(|&axis| bounds.size()[axis] <= 1e-6 * spacing);
    let normal = flat.unwrap_or(up.vector().max_position());
    let mut low = ((bounds.min / spacing).floor() - 1.0) * spacing;
    let mut high = ((bounds.max / spacing).ceil() + 1.0) * spacing;
    low[normal] = bounds.min[normal];
    high[normal] = bounds.min[normal];
    for across in (0..3).filter(|&axis| axis != normal) {
        for line in 0..=((high - low)[across] / spacing).round().min(20.0) as u32 {
            let (mut from, mut to) = (low, high);
            from[across] += f64::from(line) * spacing;
            to[across] = from[across];
            sketch.line(Pen::new(Role::Muted, Stroke::Ghost), [from, to].map(|end| end.extend(1.0)));
        }
    }
}

/// Draws the box and its dimensions: the height by its leftmost edge, and the others by their lowest.
pub(super) fn bounding_box(sketch: &mut Sketch<'_>, bounds: &Aabb, up: Up, unit: &str) {
    let corners = bounds.corners();
    let size = bounds.size();
    sketch.cuboid(Pen::new(Role::Accent, Stroke::Normal), &corners);
    let Some(centre) = sketch.to_screen(bounds.centre().extend(1.0)) else { return };
    for axis in (0..3).filter(|&axis| size[axis] > 0.0) {
        let edges = Aabb::edges().filter(|[from, to]| from ^ to == 1 << axis);
        let seen = edges.filter_map(|[from, to]| {
            Some([sketch.to_screen(corners[from])?, sketch.to_screen(corners[to])?])
        });
        let line = sketch.profile.text_height;
        let screen_axis = usize::from(DVec3::AXES[axis] != up.vector());
        let middles = seen.filter(|[from, to]| from.distance(*to) > line).map(|[from, to]| from.midpoint(to));
        if let Some(middle) = middles.min_by(|a, b| a[screen_axis].total_cmp(&b[screen_axis])) {
            let text = decimal(size[axis], size.max_element(), 4) + unit;
            sketch.caption(Role::Accent, middle + (middle - centre).normalize_or_zero() * line, text);
        }
    }
}
