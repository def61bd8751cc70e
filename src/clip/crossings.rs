//! The parts of a segment that lie in a clip volume. A concave volume can leave several.

use super::formula::Formula;
use super::line::Span;
use super::outcode::is_outside;
use super::stats::Work;

/// Two alphas that are closer than this differ only by rounding.
pub(super) const SAME_ALPHA: f64 = 1e-11;

/// The boundary coordinates of a segment's two ends, for the planes of a volume.
pub(super) struct Crossings<'a> {
    pub(super) from: &'a [f64],
    pub(super) to: &'a [f64],
    pub(super) work: &'a mut Work,
}

impl Crossings<'_> {
    /// Appends the parts of `span` in which `formula` holds.
    pub(super) fn collect_inside(&mut self, formula: &Formula<usize>, span: Span, inside: &mut Vec<Span>) {
        match formula {
            Formula::Everything => inside.push(span),
            Formula::Nothing => {}
            &Formula::Leaf(plane) => {
                self.work.intersections +=
                    u64::from(is_outside(self.from[plane]) != is_outside(self.to[plane]));
                inside.extend(span.inside(self.from[plane], self.to[plane]));
            }
            Formula::All(parts) => {
                let mut left = vec![span];
                let mut next = Vec::new();
                for part in parts {
                    for span in left.drain(..) {
                        self.collect_inside(part, span, &mut next);
                    }
                    std::mem::swap(&mut left, &mut next);
                }
                inside.append(&mut left);
            }
            Formula::Any(parts) => {
                let mut found = Vec::new();
                for part in parts {
                    self.collect_inside(part, span, &mut found);
                }
                found.sort_by(|a, b| a.alpha0.total_cmp(&b.alpha0));
                found.dedup_by(|next, joined| {
                    let overlaps = next.alpha0 <= joined.alpha1 + SAME_ALPHA;
                    if overlaps {
                        joined.alpha1 = joined.alpha1.max(next.alpha1);
                    }
                    overlaps
                });
                inside.append(&mut found);
            }
        }
    }
}
