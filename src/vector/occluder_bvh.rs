//! A BVH that finds the few occluders that can matter to a segment.

use std::ops::Range;

use glam::{DVec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use super::occluder::{OVERLAP, Occluder, SegmentQuery, hull_of};
use super::sliver_bound::SliverBound;
use super::triangle::Triangle;
use crate::camera::DepthScale;
use crate::clip::Span;
use crate::geometry::{Aabb, BuildStep, Bvh};

const OCCLUDERS_PER_LEAF: usize = 4;

pub(super) struct OccluderBvh<Kind> {
    occluders: Vec<Kind>,
    tree: Bvh<()>,
    /// Tighter bounds for the nodes whose boxes are of little use, keyed by each node's items.
    sliver_bounds: FxHashMap<Range<usize>, SliverBound>,
}

struct Centroid {
    index: usize,
    centre: DVec3,
}

impl<Kind: Occluder> OccluderBvh<Kind> {
    /// Calls `visit` once with each pair whose boxes may meet.
    pub(super) fn for_each_pair(&self, mut visit: impl FnMut(&Kind, &Kind)) {
        for (index, occluder) in self.occluders.iter().enumerate() {
            let hull = occluder.hull().grown(OVERLAP);
            self.tree.visit(&(), |node, ()| {
                let is_near = node.items.start < index
                    && node.hull.min.cmple(hull.max).all()
                    && hull.min.cmple(node.hull.max).all();
                if is_near && node.leaf.is_some() {
                    for other in &self.occluders[node.items.start..node.items.end.min(index)] {
                        visit(occluder, other);
                    }
                }
                is_near.then_some(())
            });
        }
    }

    pub(super) fn new(mut occluders: Vec<Kind>, depth_scale: DepthScale) -> Self {
        let centres = occluders.iter().map(|occluder| occluder.hull().centre());
        let mut order: Vec<Centroid> =
            centres.enumerate().map(|(index, centre)| Centroid { index, centre }).collect();
        let tree = Bvh::new(order.len(), |items| {
            let run = &mut order[items.clone()];
            if run.len() <= OCCLUDERS_PER_LEAF {
                let hull =
                    run.iter().fold(Aabb::EMPTY, |hull, item| hull.union(occluders[item.index].hull()));
                return BuildStep::Leaf(hull, ());
            }
            // Depth counts as well as width, so that the far side of a solid gets a subtree of its own.
            let spread = hull_of(run.iter().map(|item| &item.centre));
            let size = spread.size();
            let axis = size.with_z(size.z / depth_scale.at(spread.centre().z).abs()).max_position();
            let middle = run.len() / 2;
            run.select_nth_unstable_by(middle, |a, b| a.centre[axis].total_cmp(&b.centre[axis]));
            BuildStep::SplitAt(items.start + middle)
        });
        // Permute the occluders in place, a cycle at a time, since a second copy could take a gigabyte.
        for start in 0..order.len() {
            let mut at = start;
            while order[at].index != start {
                let source = std::mem::replace(&mut order[at].index, at);
                occluders.swap(at, source);
                at = source;
            }
            order[at].index = at;
        }
        Self { occluders, tree, sliver_bounds: FxHashMap::default() }
    }

    /// Takes what is hidden out of `visible`, which is sorted. `spare` is scratch.
    pub(super) fn remove_hidden(&self, query: &SegmentQuery, visible: &mut Vec<Span>, spare: &mut Vec<Span>) {
        if self.occluders.is_empty() {
            return;
        }
        // Go backwards, so that the indices of the spans still to come do not change.
        for index in (0..visible.len()).rev() {
            let span = visible[index];
            let others = visible.len() - 1;
            let reach = hull_of(&[query.point(span.alpha0), query.point(span.alpha1)]).grown(OVERLAP);
            let across = (query.to - query.from).xy().perp();
            let may_hide = |hull: &Aabb| {
                hull.min.cmple(reach.max).all()
                    && hull.max.xy().cmpge(reach.min.xy()).all()
                    && across.dot((hull.centre() - query.from).xy()).abs()
                        <= across.abs().dot(hull.size().xy() * 0.5 + OVERLAP)
            };
            self.tree.visit(&(), |node, ()| {
                let is_all_hidden = visible.len() <= others;
                if is_all_hidden
                    || !may_hide(&node.hull)
                    || self.sliver_bounds.get(&node.items).is_some_and(|bound| !bound.may_hide(query, span))
                {
                    return None;
                }
                if node.leaf.is_some() {
                    for occluder in &self.occluders[node.items.clone()] {
                        if may_hide(&occluder.hull()) {
                            occluder.hide(query, spare);
                        }
                    }
                    for part in spare.drain(..) {
                        let (alpha0, alpha1) = (part.alpha0.max(span.alpha0), part.alpha1.min(span.alpha1));
                        remove(visible, Span { alpha0, alpha1 });
                    }
                }
                Some(())
            });
        }
    }
}

impl OccluderBvh<Triangle> {
    pub(super) fn with_sliver_bounds(mut self) -> Self {
        for node in self.tree.nodes() {
            if let Some(bound) = SliverBound::around(&self.occluders[node.items.clone()], &node.hull) {
                self.sliver_bounds.insert(node.items.clone(), bound);
            }
        }
        self
    }
}

/// Takes `hidden` out of spans that are sorted.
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
