//! Which dots a line lights, without anti-aliasing.

use glam::{IVec2, Vec3};

/// A point on the raster, and the dot that it lands on.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct DotPoint {
    pub(super) position: Vec3,
    pub(super) dot: IVec2,
}

impl DotPoint {
    /// `last` is the raster's last dot. `position` has been rounded to single precision, which settles a point
    /// that is a rounding error away from a dot's border the same way however it was computed.
    pub(super) fn new(position: Vec3, last: IVec2) -> Self {
        Self { position, dot: position.truncate().as_ivec2().clamp(IVec2::ZERO, last) }
    }
}

/// Calls `plot` with the dots strictly between two points, and the point of the line at each. The dots are joined
/// to the ends without a gap, and are the same from either end.
#[inline]
pub(super) fn between(from: DotPoint, to: DotPoint, mut plot: impl FnMut(IVec2, Vec3)) {
    let extent = (to.dot - from.dot).abs();
    let steps = extent.max_element();
    if steps < 2 {
        return;
    }
    // From here on x is the axis along which the line is longer, and it increases.
    let is_steep = extent.y > extent.x;
    let turn = |dot: IVec2| if is_steep { IVec2::new(dot.y, dot.x) } else { dot };
    let (from, to) = if turn(from.dot).x < turn(to.dot).x { (from, to) } else { (to, from) };
    let (start, end) = (turn(from.dot), turn(to.dot));
    let turn_exact = |at: Vec3| if is_steep { Vec3::new(at.y, at.x, at.z) } else { at };
    let (origin, along) = (turn_exact(from.position), turn_exact(to.position - from.position));
    let (slope, depth_slope) = (along.y / along.x, along.z / along.x);
    let rise = slope.clamp(-1.0, 1.0);
    let (low, high) = (start.y.min(end.y), start.y.max(end.y));
    for step in 1..steps {
        let run = (start.x + step) as f32 + 0.5 - origin.x;
        let exact = (origin.y + rise * run) as i32;
        let left = steps - step;
        let y = exact
            .max(low.max(start.y - step).max(end.y - left))
            .min(high.min(start.y + step).min(end.y + left));
        let point =
            Vec3::new((start.x + step) as f32 + 0.5, origin.y + slope * run, origin.z + depth_slope * run);
        plot(turn(IVec2::new(start.x + step, y)), turn_exact(point));
    }
}

#[cfg(test)]
mod tests {
    use glam::vec3;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn a_line_has_no_gap_and_keeps_to_the_true_line(ends in prop::array::uniform4(0.0..=24.0_f32)) {
            let [from, to] = [0, 2].map(|k| DotPoint::new(vec3(ends[k], ends[k + 1], 0.0), IVec2::splat(23)));
            let dots = |from, to| {
                let mut dots = Vec::new();
                between(from, to, |dot, _| dots.push(dot));
                dots
            };
            prop_assert_eq!(dots(from, to), dots(to, from));

            let mut chain = [dots(from, to), vec![from.dot, to.dot]].concat();
            chain.sort_by_key(|dot| (*dot - from.dot).abs().max_element());
            prop_assert!(chain.windows(2).all(|pair| (pair[0] - pair[1]).abs().max_element() <= 1));
            let along = (to.position - from.position).truncate().normalize_or_zero();
            for dot in chain {
                prop_assert!(along.perp_dot(dot.as_vec2() + 0.5 - from.position.truncate()).abs() <= 1.1);
            }
        }
    }
}
