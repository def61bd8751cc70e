//! Curves, flattened for the view.
//!
//! A piece lies in the convex hull of its control points, so that hull is tested first, and a piece
//! out of view costs nothing more. A piece in view is halved until its chord will do.

mod flattener;
mod lanes;
mod uniform;

use glam::DVec4;

pub(super) use flattener::CurveFlattener;

use super::batcher::VertexId;
use super::cull::{Contents, Descent};
use super::item::Item;
use super::pass::Pass;
use super::points;
use super::segments::{self, Segment};
use super::viewport::divided;
use crate::clip::{Containment, Scope};
use crate::device::Pen;
use crate::geometry::{Aabb, BvhNode, Curves, split_in_half};
use crate::style::Style;
use crate::world::Counts;

/// How far a chord may be from its curve, in dots or pixels.
const TOLERANCE: f64 = 0.25;
/// This many halvings get down to a dot at any zoom that double precision can hold.
const MAX_DEPTH: u32 = 44;
/// The halvings that one piece may take in all. Only a degenerate piece, such as one whose points
/// all project to the eye, uses them up.
const MAX_HALVINGS: u32 = 1 << 14;

/// A larger node of the BVH is split before it is flattened, since part of it may lie in another band.
const MAX_RUN: usize = 32;

pub(super) fn draw(pass: &mut Pass<'_>, flattener: &mut CurveFlattener, item: &Item<'_>, curves: &Curves) {
    let frame = item.frame;
    let shows_points = item.style() == Style::Points;
    let suits_kernel = pass.uses_kernels() && !shows_points && curves.highest_degree <= 3;
    let mut subdivision = Subdivision { item, pen: item.pen(), next_vertex: 0, halvings_left: 0 };
    let mut next_piece = 0;
    let contents_of = |node: &BvhNode<()>| {
        let pieces = &node.items;
        // Counting the vertices takes a search, so it is done only in the style that shows them.
        let counts = if shows_points {
            Counts::of_pieces(curves, pieces)
        } else {
            Counts {
                segments: pieces.len() as u64,
                curves: curves.curved_in(pieces) as u64,
                ..Counts::default()
            }
        };
        Contents::of_subgraph(counts, &item.place.scope, frame, item.style())
    };
    pass.descend(item, &curves.bvh, contents_of, |pass, node, scope| {
        let is_accepted = frame.containment(scope) == Containment::Inside;
        if suits_kernel && is_accepted && node.items.len() <= MAX_RUN && item.least_w(&node.hull) > 0.0 {
            flattener.add(pass, item, curves, node.items.clone());
            return Descent::Stop;
        }
        if node.leaf.is_none() {
            return Descent::Continue;
        }
        for index in node.items.clone() {
            subdivision.next_vertex += u64::from(index != next_piece || !curves.continues(index));
            subdivision.halvings_left = MAX_HALVINGS;
            subdivision.pen = item.piece_pen(curves, index);
            next_piece = index + 1;
            let controls = curves.piece(index);
            subdivision.piece(pass, controls, scope, 0);
            // Each chord shows only its starting point, so the end of an open stroke is drawn here.
            if shows_points && curves.open_ends_in(&(index..index + 1)) == 1 {
                points::draw_one_by_one(pass, item, scope, controls.last().copied().into_iter(), |_| {
                    subdivision.pen.paint
                });
            }
        }
        Descent::Stop
    });
}

/// Recursive subdivision, a piece at a time. It is the reference that [`CurveFlattener`] is tested against.
struct Subdivision<'a> {
    item: &'a Item<'a>,
    pen: Pen,
    /// The ends of the chords are numbered as they are made, so that they can be joined into paths.
    next_vertex: VertexId,
    halvings_left: u32,
}

impl Subdivision<'_> {
    fn piece(&mut self, pass: &mut Pass<'_>, controls: &[DVec4], outer: &Scope, depth: u32) {
        let (item, view) = (self.item, self.item.frame.view);
        let degree = controls.len() - 1;
        if degree == 1 {
            return self.chord(pass, controls, outer);
        }
        // Without global clipping the hull decides no fate, but it still says where to stop halving.
        let mut scope = outer.clone();
        if outer.containment() == Containment::Straddling {
            scope = outer.within(controls, &item.transform.t1, view.z_clip);
            if view.global_clip {
                pass.ledger.hull(item.into(), &Aabb::around(controls.iter().copied()), &scope);
            }
        }
        if scope.containment() == Containment::Outside {
            return self.chord(pass, controls, if view.global_clip { &scope } else { outer });
        }
        if depth == MAX_DEPTH || self.halvings_left == 0 || is_flat(item, controls, &scope) {
            return self.chord(pass, controls, &scope);
        }
        self.halvings_left -= 1;
        let halves = split_in_half(controls);
        self.piece(pass, &halves[..=degree], &scope, depth + 1);
        self.piece(pass, &halves[degree..], &scope, depth + 1);
    }

    fn chord(&mut self, pass: &mut Pass<'_>, controls: &[DVec4], scope: &Scope) {
        let (item, pen) = (self.item, self.pen);
        let ends = [controls[0], controls[controls.len() - 1]];
        if item.style() == Style::Points {
            return points::draw_one_by_one(pass, item, scope, [ends[0]].into_iter(), |_| pen.paint);
        }
        let ids = [self.next_vertex, self.next_vertex + 1];
        self.next_vertex += 1;
        let chord = Segment {
            indices: [0, 1],
            ids,
            ends,
            controls,
            pen,
            end_paint: pen.paint,
            is_shown: true,
            is_inside_face: false,
        };
        segments::draw(pass, item, scope, ends.into_iter(), [chord].into_iter());
    }
}

fn is_flat(item: &Item<'_>, controls: &[DVec4], scope: &Scope) -> bool {
    let (t1, size) = (&item.transform.t1, item.frame.viewport.size);
    let in_front = controls.iter().filter(|&&point| (*t1 * point).w > 0.0).count();
    if in_front < controls.len() {
        // Nothing can be seen of a piece that is wholly behind the eye, and its chord is rejected too.
        return in_front == 0;
    }
    let in_dots = |index: usize| divided(*t1 * controls[index]) * size.extend(size.y);
    let (start, last) = (in_dots(0), controls.len() - 1);
    let chord = in_dots(last) - start;
    // A plane that is not seen edge-on can cut a nearly straight piece far from where it cuts the
    // chord. Around such a cut, pieces have to be small as well as flat.
    let is_cut_across = scope.straddled.has_near_or_far() || !scope.volume.is_everything();
    let mut is_flat = !is_cut_across || chord.length() <= TOLERANCE;
    for offset in (1..last).map(|index| in_dots(index) - start) {
        let nearest =
            chord * (offset.dot(chord) / chord.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        is_flat &= offset.distance(nearest) <= TOLERANCE;
    }
    is_flat
}
