//! De Casteljau's construction. On homogeneous points it serves rational curves unchanged.

use glam::DVec4;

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cubic_splits_as_its_polynomial_does() {
        let controls = [0.0, 0.0, 0.0, 8.0].map(DVec4::splat); // 8 t^3
        assert_eq!(split_in_half(&controls), [0.0, 0.0, 0.0, 1.0, 2.0, 4.0, 8.0].map(DVec4::splat));
    }
}
