//! De Casteljau's construction. On homogeneous points it serves rational curves unchanged.

use glam::{DVec3, DVec4};

/// The control points of a curve's two halves, which share the one in the middle: for degree n,
/// points `0..=n` are the first half and `n..` the second.
pub(crate) fn split_in_half(controls: &[DVec4]) -> Vec<DVec4> {
    let degree = controls.len() - 1;
    let mut halves = vec![DVec4::ZERO; 2 * degree + 1];
    halves[degree..].copy_from_slice(controls);
    for level in 0..degree {
        halves[level] = halves[degree];
        for k in degree..2 * degree - level {
            halves[k] = (halves[k] + halves[k + 1]) * 0.5;
        }
    }
    halves
}

/// The control points of the part of a curve between two parameters, where `0 <= from < to <= 1`.
pub(crate) fn part_of_bezier(controls: &[DVec4], from: f64, to: f64) -> Vec<DVec4> {
    let (mut part, degree) = (controls.to_vec(), controls.len() - 1);
    for level in 1..=degree {
        for k in (level..=degree).rev() {
            part[k] = part[k - 1].lerp(part[k], to);
        }
    }
    for level in 1..=degree {
        for k in 0..=degree - level {
            part[k] = part[k].lerp(part[k + 1], from / to);
        }
    }
    part
}

/// Adds the chords of a curve to `chords`. It is halved, at most `halvings` times, until no control point is
/// farther from a chord than `tolerance` allows for a chord of that length.
pub(crate) fn flatten(
    controls: &[DVec4],
    halvings: u32,
    tolerance: &impl Fn(f64) -> f64,
    chords: &mut Vec<[DVec4; 2]>,
) {
    let degree = controls.len() - 1;
    let ends = [controls[0].project(), controls[degree].project()];
    let allowed = tolerance(ends[0].distance(ends[1]));
    if halvings == 0
        || controls[1..degree].iter().all(|control| distance_to_segment(ends, control.project()) <= allowed)
    {
        return chords.push([controls[0], controls[degree]]);
    }
    let halves = split_in_half(controls);
    flatten(&halves[..=degree], halvings - 1, tolerance, chords);
    flatten(&halves[degree..], halvings - 1, tolerance, chords);
}

pub(crate) fn distance_to_segment([from, to]: [DVec3; 2], point: DVec3) -> f64 {
    let along = (point - from).dot(to - from) / from.distance_squared(to).max(f64::MIN_POSITIVE);
    point.distance(from.lerp(to, along.clamp(0.0, 1.0)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cubic_splits_as_its_polynomial_does() {
        let controls = [0.0, 0.0, 0.0, 8.0].map(DVec4::splat); // 8 t^3
        assert_eq!(split_in_half(&controls), [0.0, 0.0, 0.0, 1.0, 2.0, 4.0, 8.0].map(DVec4::splat));
        assert_eq!(part_of_bezier(&controls, 0.25, 0.5), [0.125, 0.25, 0.5, 1.0].map(DVec4::splat));
    }
}
