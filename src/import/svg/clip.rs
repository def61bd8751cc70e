//! Turns a clip path into a clip volume, and clips paths to that volume.

use std::ops::Range;

use glam::{DVec2, dvec2};
use kurbo::{BezPath, ParamCurve, PathEl, PathSeg, Point, Rect};
use usvg::{ClipPath, FillRule, Group, Transform};

use super::path::{affine, homogeneous, to_bez_path};
use crate::clip::{Clipper, Transformed, Volume};
use crate::import::{Context, convex};
use crate::limits;

/// How far chords may stray from a clip path's curves, as fractions of its size. The first tolerance that
/// keeps within the limit on planes is used.
const TOLERANCES: [f64; 3] = [2e-5, 3e-4, 5e-3];
/// usvg rounds to single precision, and a line along the edge of a clip path must not be lost to that.
const ROUNDING: f64 = 1e-6;
const CURVE_HALVINGS: u32 = 10;

/// The region of the page that `clip` keeps.
pub(super) fn volume(clip: &ClipPath, to_page: Transform, context: &mut Context<'_>) -> Volume {
    let own = union(clip.root(), to_page.pre_concat(clip.transform()), context);
    Volume::all([own].into_iter().chain(clip.clip_path().map(|outer| volume(outer, to_page, context))))
}

fn union(group: &Group, to_page: Transform, context: &mut Context<'_>) -> Volume {
    let part = |node: &usvg::Node| match node {
        usvg::Node::Group(inner) => {
            let to_page = to_page.pre_concat(inner.transform());
            let clip = inner.clip_path().map(|clip| volume(clip, to_page, context));
            Volume::all([union(inner, to_page, context)].into_iter().chain(clip))
        }
        usvg::Node::Path(path) => {
            let rule = path.fill().map_or(FillRule::NonZero, usvg::Fill::rule);
            let outline = affine(to_page) * to_bez_path(path);
            interior(&outline, rule).unwrap_or_else(|| {
                let limit = limits::grouped(limits::PLANES as u64);
                context.warn(format!("clip paths past the limit of {limit} sides were ignored"));
                Volume::default()
            })
        }
        _ => Volume::any([]),
    };
    Volume::any(group.children().iter().map(part))
}

/// The closed outlines of the shapes of a clip path, and of the clip paths that it has in turn.
pub(super) fn outline(clip: &ClipPath, to_page: Transform) -> BezPath {
    let mut found = clip.clip_path().map(|outer| outline(outer, to_page)).unwrap_or_default();
    add_outlines(clip.root(), to_page.pre_concat(clip.transform()), &mut found);
    found
}

fn add_outlines(group: &Group, to_page: Transform, found: &mut BezPath) {
    for node in group.children() {
        match node {
            usvg::Node::Group(inner) => add_outlines(inner, to_page.pre_concat(inner.transform()), found),
            usvg::Node::Path(path) => {
                let outline = affine(to_page) * to_bez_path(path);
                for ring in outline.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
                    found.extend(ring.iter().copied().chain([PathEl::ClosePath]));
                }
            }
            _ => {}
        }
    }
}

/// The region of the page that a filled outline covers, unless it is past the limit on planes.
pub(super) fn interior(outline: &BezPath, rule: FillRule) -> Option<Volume> {
    TOLERANCES.into_iter().find_map(|tolerance| interior_to(outline, rule, tolerance))
}

fn interior_to(outline: &BezPath, rule: FillRule, tolerance: f64) -> Option<Volume> {
    let hull = outline.control_box();
    if !outline.is_finite() || hull.is_zero_area() {
        return Some(Volume::any([]));
    }
    let sag = tolerance * hull.size().max_side();
    let mut rings: Vec<Vec<DVec2>> = Vec::new();
    kurbo::flatten(outline, sag, |element| match (element, rings.last_mut()) {
        (PathEl::MoveTo(point), _) => rings.push(vec![dvec2(point.x, point.y)]),
        (PathEl::LineTo(point), Some(ring)) => ring.push(dvec2(point.x, point.y)),
        _ => {}
    });
    // Chords cut inside their curve, which would lose a line that runs along it.
    let is_curved = outline.segments().any(|segment| !matches!(segment, PathSeg::Line(_)));
    convex::interior(&rings, rule, if is_curved { 2.0 * sag } else { 0.0 }, ROUNDING)
}

/// Simplifies `volume` for use within a rectangle, by dropping the planes that miss the rectangle.
pub(super) fn within(volume: &Volume, Rect { x0, y0, x1, y1 }: Rect) -> Volume {
    volume.within(&[(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from).map(homogeneous))
}

/// The parts of `path` that are inside `volume`. Curves are split, not flattened.
pub(super) fn cut(path: BezPath, volume: &Volume) -> BezPath {
    if volume.is_everything() {
        return path;
    }
    let mut kept = Vec::new();
    let mut clipper = SegmentClipper::default();
    for segment in path.segments() {
        clipper.find(segment, 0.0..1.0, volume, CURVE_HALVINGS);
        let part = |span: Range<f64>| if span == (0.0..1.0) { segment } else { segment.subsegment(span) };
        kept.extend(clipper.spans.drain(..).map(part));
    }
    BezPath::from_path_segments(kept.into_iter())
}

#[derive(Default)]
struct SegmentClipper {
    clipper: Clipper,
    /// The stretches of the segment's parameter that are inside.
    spans: Vec<Range<f64>>,
}

impl SegmentClipper {
    /// Adds the inside spans of `segment`, halving it until each part is inside, outside, or as flat as a
    /// chord.
    fn find(&mut self, segment: PathSeg, span: Range<f64>, volume: &Volume, halvings: u32) {
        let part = segment.subsegment(span.clone()).to_cubic();
        let volume = volume.within(&[part.p0, part.p1, part.p2, part.p3].map(homogeneous));
        let straddles = !volume.is_everything() && !volume.is_nothing();
        if straddles && halvings > 0 && !matches!(segment, PathSeg::Line(_)) {
            let middle = span.start.midpoint(span.end);
            self.find(segment, span.start..middle, &volume, halvings - 1);
            return self.find(segment, middle..span.end, &volume, halvings - 1);
        }
        let at = |alpha: f64| span.start + alpha * (span.end - span.start);
        let ends = [part.p0, part.p3].map(homogeneous).map(Transformed::in_view);
        for visible in self.clipper.classify(&volume, ends).clip([0, 1]).visible {
            match self.spans.last_mut() {
                Some(last) if last.end == at(visible.alpha0) => last.end = at(visible.alpha1),
                _ => self.spans.push(at(visible.alpha0)..at(visible.alpha1)),
            }
        }
    }
}
