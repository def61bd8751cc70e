//! The outline of all that lies within some distance of a set of strokes, by marching squares on the distance to them.

use std::collections::BTreeSet;

use glam::{DVec2, DVec4, I64Vec2, i64vec2};
use rustc_hash::FxHashMap;

use super::bezier::distance_to_segment;
use super::loops::loops;

/// The cells of the grid across one radius.
const CELLS_PER_RADIUS: f64 = 3.3;
/// A point of the outline is dropped if that moves the outline by less than this many cells.
const TOLERANCE: f64 = 0.06;
const CORNERS: [I64Vec2; 4] = [i64vec2(0, 0), i64vec2(1, 0), i64vec2(1, 1), i64vec2(0, 1)];

pub(crate) fn thickened(strokes: &[[DVec2; 2]], radius: f64) -> Vec<Vec<DVec4>> {
    let cell = radius / CELLS_PER_RADIUS;
    let mut distances: FxHashMap<I64Vec2, f64> = FxHashMap::default();
    for [from, to] in strokes.iter().map(|ends| ends.map(|end| end / cell)) {
        let reach = CELLS_PER_RADIUS + 2.0;
        let (low, high) = ((from.min(to) - reach).as_i64vec2(), (from.max(to) + reach).as_i64vec2());
        for node in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| i64vec2(x, y))) {
            let distance = distance_to([from, to], node.as_dvec2());
            if distance < reach {
                distances.entry(node).and_modify(|least| *least = least.min(distance)).or_insert(distance);
            }
        }
    }
    let level = |node: I64Vec2| distances.get(&node).map_or(2.0, |distance| distance - CELLS_PER_RADIUS);
    // Two cells must find the very same point on the side that they share, so it is always found from the inner end.
    let crossing = |[a, b]: [I64Vec2; 2]| {
        let [inner, outer] = if level(a) < 0.0 { [a, b] } else { [b, a] };
        let share = level(inner) / (level(inner) - level(outer));
        (level(inner) < 0.0 && level(outer) >= 0.0)
            .then(|| inner.as_dvec2().lerp(outer.as_dvec2(), share).extend(0.0).extend(1.0))
    };
    let cells: BTreeSet<[i64; 2]> = distances.keys().map(I64Vec2::to_array).collect();
    let mut segments = Vec::new();
    for origin in cells.into_iter().map(I64Vec2::from) {
        let points: Vec<DVec4> = (0..4)
            .filter_map(|side| crossing([origin + CORNERS[side], origin + CORNERS[(side + 1) % 4]]))
            .collect();
        segments.extend(points.as_chunks::<2>().0.iter().filter(|[from, to]| from != to));
    }
    let ring = |points: &Vec<DVec4>| {
        let points: Vec<DVec2> = points.iter().map(|point| DVec2::new(point.x, point.y)).collect();
        simplified(&points).into_iter().map(|point| (point * cell).extend(0.0).extend(1.0)).collect()
    };
    loops(&segments).iter().map(ring).collect()
}

/// Douglas-Peucker. The last point is left out.
fn simplified(points: &[DVec2]) -> Vec<DVec2> {
    let error = |index: usize| distance_to([points[0], points[points.len() - 1]], points[index]);
    match (1..points.len() - 1).max_by(|&a, &b| error(a).total_cmp(&error(b))) {
        Some(worst) if error(worst) > TOLERANCE => {
            [simplified(&points[..=worst]), simplified(&points[worst..])].concat()
        }
        _ => vec![points[0]],
    }
}

fn distance_to(ends: [DVec2; 2], point: DVec2) -> f64 {
    distance_to_segment(ends.map(|end| end.extend(0.0)), point.extend(0.0))
}

#[cfg(test)]
mod tests {
    use glam::{DMat4, dvec2};

    use super::*;
    use crate::geometry::Polygon;

    #[test]
    fn a_cross_has_the_area_of_two_capsules_less_their_overlap() {
        let rings =
            thickened(&[[dvec2(-5.0, 0.1), dvec2(5.0, 0.1)], [dvec2(0.2, -5.0), dvec2(0.2, 5.0)]], 1.0);
        assert_eq!(rings.len(), 1);
        let area = Polygon::new(rings).area(&DMat4::IDENTITY);
        assert!((area - (2.0 * (20.0 + std::f64::consts::PI) - 4.0)).abs() < 0.4, "{area}");
    }
}
