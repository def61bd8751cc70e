//! A tree of boxes that finds the few occluders that can matter to a segment.

use std::ops::Range;

use glam::{DVec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use super::bundle::Bundle;
use super::occluder::{OVERLAP, Occluder, Query, hull_of};
use super::triangle::Triangle;
use crate::camera::DepthScale;
use crate::clip::Span;
use crate::geometry::{Aabb, Growth, HullTree};

const OCCLUDERS_IN_A_LEAF: usize = 4;

pub(super) struct OccluderTree<Kind> {
    occluders: Vec<Kind>,
    tree: HullTree<()>,
    /// For the branches whose boxes are of little use, by their items.
    bundles: FxHashMap<Range<usize>, Bundle>,
}

struct Placed {
    index: usize,
    centre: DVec3,
}

impl<Kind: Occluder> OccluderTree<Kind> {
    /// Calls `visit` once with each pair whose boxes may meet.
    pub(super) fn for_each_pair(&self, mut visit: impl FnMut(&Kind, &Kind)) {
        for (index, occluder) in self.occluders.iter().enumerate() {
            let hull = occluder.hull().grown(OVERLAP);
            self.tree.visit(&(), |branch, ()| {
                let is_near = branch.items.start < index
                    && branch.hull.min.cmple(hull.max).all()
                    && hull.min.cmple(branch.hull.max).all();
                if is_near && branch.leaf.is_some() {
                    self.occluders[branch.items.start..branch.items.end.min(index)]
                        .iter()
                        .for_each(|other| visit(occluder, other));
                }
                is_near.then_some(())
            });
        }
    }

    pub(super) fn new(mut occluders: Vec<Kind>, depth_scale: DepthScale) -> Self {
        let centres = occluders.iter().map(|occluder| occluder.hull().centre());
        let mut order: Vec<Placed> =
            centres.enumerate().map(|(index, centre)| Placed { index, centre }).collect();
        let tree = HullTree::new(order.len(), |items| {
            let run = &mut order[items.clone()];
            if run.len() <= OCCLUDERS_IN_A_LEAF {
                return Growth::Leaf(
                    run.iter().fold(Aabb::EMPTY, |hull, placed| hull.union(occluders[placed.index].hull())),
                    (),
                );
            }
            // Depth counts as well as width, so that the far side of a solid is a branch of its own.
            let spread = hull_of(run.iter().map(|placed| &placed.centre));
            let size = spread.size();
            let axis = size.with_z(size.z / depth_scale.at(spread.centre().z).abs()).max_position();
            let middle = run.len() / 2;
            run.select_nth_unstable_by(middle, |a, b| a.centre[axis].total_cmp(&b.centre[axis]));
            Growth::SplitAt(items.start + middle)
        });
        // In place, a cycle at a time, since a second copy of them could be a gigabyte.
        for start in 0..order.len() {
            let mut at = start;
            while order[at].index != start {
                let source = std::mem::replace(&mut order[at].index, at);
                occluders.swap(at, source);
                at = source;
            }
            order[at].index = at;
        }
        Self { occluders, tree, bundles: FxHashMap::default() }
    }

    /// Takes what is hidden out of `visible`, which is in order. `hidden` is only room to work in.
    pub(super) fn remove_hidden(&self, query: &Query, visible: &mut Vec<Span>, hidden: &mut Vec<Span>) {
        if self.occluders.is_empty() {
            return;
        }
        // From the last, so that the places of those still to come do not change.
        for index in (0..visible.len()).rev() {
            let (span, others) = (visible[index], visible.len() - 1);
            let reach = hull_of(&[query.point(span.alpha0), query.point(span.alpha1)]).grown(OVERLAP);
            let across = (query.to - query.from).xy().perp();
            let may_hide = |hull: &Aabb| {
                hull.min.cmple(reach.max).all()
                    && hull.max.xy().cmpge(reach.min.xy()).all()
                    && across.dot((hull.centre() - query.from).xy()).abs()
                        <= across.abs().dot(hull.size().xy() * 0.5 + OVERLAP)
            };
            self.tree.visit(&(), |branch, ()| {
                let is_left = visible.len() > others;
                if !is_left
                    || !may_hide(&branch.hull)
                    || self.bundles.get(&branch.items).is_some_and(|bundle| !bundle.may_hide(query, span))
                {
                    return None;
                }
                if branch.leaf.is_some() {
                    let near = self.occluders[branch.items.clone()]
                        .iter()
                        .filter(|occluder| may_hide(&occluder.hull()));
                    near.for_each(|occluder| occluder.hide(query, hidden));
                    let within = |part: Span| Span {
                        alpha0: part.alpha0.max(span.alpha0),
                        alpha1: part.alpha1.min(span.alpha1),
                    };
                    hidden.drain(..).for_each(|part| remove(visible, within(part)));
                }
                Some(())
            });
        }
    }
}

impl OccluderTree<Triangle> {
    pub(super) fn with_bundles(mut self) -> Self {
        for branch in self.tree.nodes() {
            if let Some(bundle) = Bundle::around(&self.occluders[branch.items.clone()], &branch.hull) {
                self.bundles.insert(branch.items.clone(), bundle);
            }
        }
        self
    }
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
