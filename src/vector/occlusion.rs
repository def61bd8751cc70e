//! Hidden lines by geometry rather than by dots.
//!
//! In clip space the eye looks along Z, so a face hides the part of a segment that is inside its
//! border in X and Y and behind its plane. That is one more clip, and what no face takes is visible.
//! A tree of boxes finds the few faces that can matter.

use glam::{DVec3, Vec3Swizzles};

use super::occluder::{OVERLAP, Occluder, hull_of};
use crate::camera::DepthScale;
use crate::clip::Span;
use crate::geometry::{Aabb, Growth, HullTree};

const OCCLUDERS_IN_A_LEAF: usize = 4;
/// A visible part shorter than this is rounding error.
const CRUMB: f64 = 1e-6;

pub(super) struct Occlusion {
    occluders: Vec<Occluder>,
    tree: HullTree<()>,
    depth_scale: DepthScale,
}

/// Scratch space for one segment.
#[derive(Default)]
pub(super) struct Spans {
    visible: Vec<Span>,
    hidden: Vec<Span>,
}

impl Occlusion {
    pub(super) fn new(mut occluders: Vec<Occluder>, depth_scale: DepthScale) -> Self {
        let mut order: Vec<Placed> = occluders
            .iter()
            .map(|occluder| occluder.hull.centre())
            .enumerate()
            .map(|(index, centre)| Placed { index, centre })
            .collect();
        let tree = HullTree::new(order.len(), |items| {
            let run = &mut order[items.clone()];
            if run.len() <= OCCLUDERS_IN_A_LEAF {
                let hull =
                    run.iter().fold(Aabb::EMPTY, |hull, placed| hull.union(occluders[placed.index].hull));
                return Growth::Leaf(hull, ());
            }
            // Depth counts as well as width, so that the far side of a solid is a branch of its own.
            let spread = hull_of(run.iter().map(|placed| &placed.centre));
            let size = spread.size();
            let axis = size.with_z(size.z / depth_scale.at(spread.centre().z).abs()).max_position();
            let middle = run.len() / 2;
            run.select_nth_unstable_by(middle, |a, b| a.centre[axis].total_cmp(&b.centre[axis]));
            Growth::SplitAt(items.start + middle)
        });
        let mut unplaced: Vec<Option<Occluder>> = occluders.drain(..).map(Some).collect();
        occluders.extend(order.iter().filter_map(|placed| unplaced[placed.index].take()));
        Self { occluders, tree, depth_scale }
    }

    /// What can be seen of a path. It breaks only where it is hidden.
    pub(super) fn visible_parts(&self, path: &[DVec3], spans: &mut Spans) -> Vec<Vec<DVec3>> {
        let mut parts: Vec<Vec<DVec3>> = Vec::new();
        if let &[dot] = path {
            self.find_visible(dot, dot, spans);
            parts.extend(spans.visible.first().map(|_| vec![dot]));
        }
        for pair in path.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            self.find_visible(from, to, spans);
            for &span in &spans.visible {
                let [start, end] = span.ends(from.extend(1.0), to.extend(1.0)).map(|end| end.truncate());
                match parts.last_mut() {
                    _ if span != Span::WHOLE && start.xy().distance(end.xy()) < CRUMB => {}
                    Some(part) if part.last() == Some(&start) => part.push(end),
                    _ => parts.push(vec![start, end]),
                }
            }
        }
        parts
    }

    fn find_visible(&self, from: DVec3, to: DVec3, Spans { visible, hidden }: &mut Spans) {
        let Self { occluders, tree, .. } = self;
        let contact = self.depth_scale.contact(from.z.min(to.z));
        let (reach, across) = (hull_of(&[from, to]).grown(OVERLAP), (to - from).xy().perp());
        let may_hide = |hull: &Aabb| {
            let overlaps = hull.min.cmple(reach.max).all() && hull.max.xy().cmpge(reach.min.xy()).all();
            overlaps
                && across.dot((hull.centre() - from).xy()).abs()
                    <= across.abs().dot(hull.size().xy() * 0.5 + OVERLAP)
        };
        visible.clear();
        visible.push(Span::WHOLE);
        tree.visit(&(), |branch, ()| {
            if visible.is_empty() || !may_hide(&branch.hull) {
                return None;
            }
            if branch.leaf.is_some() {
                let candidates =
                    occluders[branch.items.clone()].iter().filter(|occluder| may_hide(&occluder.hull));
                candidates.for_each(|occluder| occluder.hide(from, to, contact, hidden));
                hidden.drain(..).for_each(|span| remove(visible, span));
            }
            Some(())
        });
    }
}

struct Placed {
    index: usize,
    centre: DVec3,
}

/// Takes `hidden` out of spans that are in order.
fn remove(visible: &mut Vec<Span>, hidden: Span) {
    let first = visible.partition_point(|span| span.alpha1 <= hidden.alpha0);
    let end = visible.partition_point(|span| span.alpha0 < hidden.alpha1);
    if first < end && hidden.alpha0 < hidden.alpha1 {
        let rest = [
            Span { alpha1: hidden.alpha0, ..visible[first] },
            Span { alpha0: hidden.alpha1, ..visible[end - 1] },
        ];
        visible.splice(first..end, rest.into_iter().filter(|span| span.alpha0 < span.alpha1));
    }
}

#[cfg(test)]
mod tests {
    use glam::DMat3;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn points() -> impl Strategy<Value = DVec3> {
        prop::array::uniform3(0.0..1.0).prop_map(DVec3::from)
    }

    /// How far along -Z from `point` a ray meets the triangle, by solving for the hit.
    fn ray_hit(point: DVec3, [a, b, c]: [DVec3; 3]) -> Option<f64> {
        let hit = DMat3::from_cols(b - a, c - a, DVec3::Z).inverse() * (point - a);
        (hit.x >= 0.0 && hit.y >= 0.0 && hit.x + hit.y <= 1.0).then_some(hit.z)
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn visibility_agrees_with_casting_rays(
            triangles in prop::collection::vec(prop::array::uniform3(points()), 1..20),
            from in points(),
            to in points(),
            as_areas: bool,
        ) {
            let occluder = |&corners: &[DVec3; 3]| if as_areas { Occluder::area(&[corners.into()]) } else { Occluder::triangle(corners) };
            let occlusion = Occlusion::new(triangles.iter().filter_map(occluder).collect(), DepthScale { at_zero: 1e-3, slope: 0.0 });
            let mut spans = Spans::default();
            occlusion.find_visible(from, to, &mut spans);
            let visible = spans.visible.clone();
            for alpha in (0..50).map(|step| (f64::from(step) + 0.5) / 50.0) {
                let point = from.lerp(to, alpha);
                let expected = !triangles.iter().any(|&triangle| ray_hit(point, triangle).is_some_and(|distance| distance > 0.0));
                prop_assert_eq!(visible.iter().any(|span| (span.alpha0..=span.alpha1).contains(&alpha)), expected);
                prop_assert_eq!(occlusion.visible_parts(&[point], &mut spans).len(), usize::from(expected));
            }
        }
    }
}
