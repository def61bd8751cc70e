//! A BVH that finds the few occluders that can matter to a segment.

use glam::{DVec3, Vec3Swizzles};
use rayon::iter::{IntoParallelIterator, ParallelIterator};
use rustc_hash::FxHashMap;

use super::occluder::{OVERLAP, Occluder, Search, SegmentQuery, hull_of};
use super::sliver_bound::SliverBound;
use super::triangle::Triangle;
use crate::camera::DepthScale;
use crate::clip::Span;
use crate::geometry::{Aabb, BuildStep, Bvh, BvhNode};

const OCCLUDERS_PER_LEAF: usize = 4;
/// A face is widened by [`OVERLAP`], which lengthens the tip of a sliver by up to about this much.
const MAX_TIP: f64 = 1e-6;

pub(super) struct OccluderBvh<Kind> {
    occluders: Vec<Kind>,
    tree: Bvh<()>,
    /// Tighter bounds for the nodes whose boxes are of little use, by each node's index.
    sliver_bounds: FxHashMap<usize, SliverBound>,
    depth_scale: DepthScale,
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
        Self { occluders, tree, sliver_bounds: FxHashMap::default(), depth_scale }
    }

    /// Takes what is hidden out of `visible`, which is sorted. `spare` is scratch.
    pub(super) fn remove_hidden(&self, query: &SegmentQuery, visible: &mut Vec<Span>, spare: &mut Vec<Span>) {
        if self.occluders.is_empty() {
            return;
        }
        if query.search == Search::Quick {
            return self.remove_hidden_within(Span::WHOLE, query, visible, spare);
        }
        // Go backwards, so that the indices of the spans still to come do not change.
        for index in (0..visible.len()).rev() {
            self.remove_hidden_within(visible[index], query, visible, spare);
        }
    }

    fn remove_hidden_within(
        &self,
        span: Span,
        query: &SegmentQuery,
        visible: &mut Vec<Span>,
        spare: &mut Vec<Span>,
    ) {
        let reach = hull_of(&[query.point(span.alpha0), query.point(span.alpha1)]).grown(OVERLAP);
        let (ends, across) = ([query.from.xy(), query.to.xy()], (query.to - query.from).xy().perp());
        let may_hide = |hull: &Aabb| {
            hull.min.cmple(reach.max).all()
                && hull.max.xy().cmpge(reach.min.xy()).all()
                && across.dot((hull.centre() - query.from).xy()).abs()
                    <= across.abs().dot(hull.size().xy() * 0.5 + OVERLAP)
        };
        // What lies next to the segment often runs beside it, and hides much of it at one stroke.
        let scale = DVec3::ONE.with_z(self.depth_scale.at(reach.centre().z).recip());
        let distance = |node: &BvhNode<()>| ((node.hull.centre() - reach.centre()) * scale).length_squared();
        let is_backwards = |first: &BvhNode<()>, second: &BvhNode<()>| distance(second) < distance(first);
        self.tree.visit_in_order(is_backwards, &(), |node, ()| {
            if !may_hide(&node.hull) {
                return None;
            }
            let within = still_visible(
                visible,
                span.within_box(ends, node.hull.min.xy() - MAX_TIP, node.hull.max.xy() + MAX_TIP)?,
            )?;
            if let Some(bound) = self.sliver_bounds.get(&node.index()) {
                if query.search == Search::Quick {
                    still_visible(visible, bound.may_hide(query, within)?)?;
                }
                bound.hide(query, still_visible(visible, bound.may_hide(query, span)?)?, spare);
            }
            if node.leaf.is_some() {
                for occluder in
                    self.occluders[node.items.clone()].iter().filter(|occluder| may_hide(&occluder.hull()))
                {
                    occluder.hide(query, spare);
                }
            }
            for part in spare.drain(..) {
                remove(
                    visible,
                    Span { alpha0: part.alpha0.max(span.alpha0), alpha1: part.alpha1.min(span.alpha1) },
                );
            }
            Some(())
        });
    }
}

impl OccluderBvh<Triangle> {
    pub(super) fn with_sliver_bounds(mut self) -> Self {
        let nodes: Vec<&BvhNode<()>> = self.tree.nodes().collect();
        let bound = |node: &BvhNode<()>| {
            let contact = self.depth_scale.contact_tolerance(node.hull.min.z);
            Some((
                node.index(),
                SliverBound::around(&self.occluders[node.items.clone()], &node.hull, contact)?,
            ))
        };
        self.sliver_bounds = nodes.into_par_iter().filter_map(bound).collect();
        self
    }
}

/// Shrinks `span` to the first and the last of its points that are among some sorted spans.
fn still_visible(visible: &[Span], span: Span) -> Option<Span> {
    let first = visible.partition_point(|other| other.alpha1 < span.alpha0);
    let end = visible.partition_point(|other| other.alpha0 <= span.alpha1);
    (first < end).then(|| Span {
        alpha0: visible[first].alpha0.max(span.alpha0),
        alpha1: visible[end - 1].alpha1.min(span.alpha1),
    })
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
