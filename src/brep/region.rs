//! The part of a plane that some chords enclose, under the even-odd rule.

use glam::DVec2;

/// The chords are sorted into vertical strips, so that testing a point looks at few of them.
pub(super) struct Region {
    strips: Vec<Vec<[DVec2; 2]>>,
    left: f64,
    strip_width: f64,
}

/// The least and the greatest corner of the box around `points`.
pub(super) fn bounds(points: impl IntoIterator<Item = DVec2>) -> [DVec2; 2] {
    let nothing = [DVec2::INFINITY, DVec2::NEG_INFINITY];
    points.into_iter().fold(nothing, |[low, high], point| [low.min(point), high.max(point)])
}

impl Region {
    pub(super) fn new(chords: &[[DVec2; 2]]) -> Self {
        let ([low, high], count) = (bounds(chords.as_flattened().iter().copied()), chords.len().isqrt() + 1);
        let strips = vec![Vec::new(); count];
        let mut region = Self { strips, left: low.x, strip_width: (high.x - low.x) / count as f64 };
        for &[from, to] in chords {
            for strip in region.strip_at(from.x.min(to.x))..=region.strip_at(from.x.max(to.x)) {
                region.strips[strip].push([from, to]);
            }
        }
        region
    }

    fn strip_at(&self, x: f64) -> usize {
        (((x - self.left) / self.strip_width) as usize).min(self.strips.len() - 1)
    }

    /// Tests `point` by counting the chords above it. That also works for a border that runs on sideways for
    /// ever, as one round a cylinder does.
    pub(super) fn contains(&self, point: DVec2) -> bool {
        let is_above = |&&[from, to]: &&[DVec2; 2]| {
            (from.x <= point.x) != (to.x <= point.x)
                && ((to - from).perp_dot(point - from) < 0.0) == (from.x < to.x)
        };
        self.strips[self.strip_at(point.x)].iter().filter(is_above).count() % 2 == 1
    }
}
