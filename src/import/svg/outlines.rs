//! Walks usvg's tree, and gathers the outlines of visible shapes into a node for each colour.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use kurbo::{BezPath, Rect, Shape};
use usvg::{ClipPath, FillRule, Group, Opacity, Stop, Transform, Tree};

use super::clip;
use super::dashes::Dasher;
use super::path::{add_upright, affine, to_bez_path};
use crate::clip::Volume;
use crate::color::{Paint, Rgb};
use crate::geometry::CurvesBuilder;
use crate::import::Context;
use crate::world::{Node, Parts};

const BLACK: Rgb = Rgb([0; 3]);

pub(super) fn collect(tree: &Tree, context: &mut Context<'_>) -> Arc<Node> {
    let mut collector = OutlineCollector {
        context,
        page_height: tree.size().height().into(),
        strokes: BTreeMap::new(),
        dasher: Dasher::default(),
        clips: Vec::new(),
        last_clip: None,
    };
    collector.group(tree.root(), Transform::identity());
    let of_color = |(color, curves): (Rgb, CurvesBuilder)| {
        // Black is SVG's default, so it is drawn in the theme's colour.
        let paint = (color != BLACK).then_some(Paint::Rgb(color));
        let shape = Some(curves.build().into());
        Node::new(Parts { name: color.hex(), kind: "paths", paint, shape, ..Parts::default() })
    };
    Node::group(collector.strokes.into_iter().map(of_color).collect())
}

struct OutlineCollector<'t, 'a, 'b> {
    context: &'a mut Context<'b>,
    page_height: f64,
    strokes: BTreeMap<Rgb, CurvesBuilder>,
    dasher: Dasher,
    /// The clip paths of the groups around the current shape.
    clips: Vec<Rc<PlacedClip<'t>>>,
    /// A cache, since consecutive shapes often have the same clip path.
    last_clip: Option<Rc<PlacedClip<'t>>>,
}

struct PlacedClip<'t> {
    path: &'t ClipPath,
    to_page: Transform,
    volume: Volume,
    outline: BezPath,
    hull: Rect,
}

impl<'t> OutlineCollector<'t, '_, '_> {
    /// Transforms are composed here, since usvg's own product counts that of a symbol's `use` twice.
    fn group(&mut self, group: &'t Group, parent_to_page: Transform) {
        if group.opacity() == Opacity::ZERO {
            return;
        }
        if group.mask().is_some() {
            self.context.warn("its masks were ignored");
        }
        if !group.filters().is_empty() {
            self.context.warn("its filters were ignored");
        }
        let to_page = parent_to_page.pre_concat(group.transform());
        let outer_clips = self.clips.len();
        if let Some(path) = group.clip_path() {
            let clip = self.clip(path, to_page);
            self.clips.push(clip);
        }
        for node in group.children() {
            match node {
                usvg::Node::Group(inner) => self.group(inner, to_page),
                usvg::Node::Path(path) if path.is_visible() => self.path(path, to_page),
                _ => {}
            }
        }
        self.clips.truncate(outer_clips);
    }

    fn clip(&mut self, path: &'t ClipPath, to_page: Transform) -> Rc<PlacedClip<'t>> {
        if let Some(last) = &self.last_clip
            && std::ptr::eq(last.path, path)
            && last.to_page == to_page
        {
            return Rc::clone(last);
        }
        let (volume, outline) = (clip::volume(path, to_page, self.context), clip::outline(path, to_page));
        Rc::clone(self.last_clip.insert(Rc::new(PlacedClip {
            path,
            to_page,
            volume,
            hull: outline.control_box(),
            outline,
        })))
    }

    fn path(&mut self, path: &usvg::Path, to_page: Transform) {
        let stroke = path.stroke().filter(|stroke| is_visible(stroke.paint(), stroke.opacity()));
        let fill = path.fill().filter(|fill| is_visible(fill.paint(), fill.opacity()));
        let Some(paint) = stroke.map(usvg::Stroke::paint).or(fill.map(usvg::Fill::paint)) else { return };
        if fill.is_some_and(|fill| matches!(fill.paint(), usvg::Paint::Pattern(_))) {
            self.context.warn("its pattern fills were left out");
        }
        let outline = match stroke {
            Some(stroke) => self.dasher.dashed(to_bez_path(path), stroke, self.context),
            None => to_bez_path(path),
        };
        let on_page: BezPath = affine(to_page) * outline;
        let hull = on_page.control_box();
        let volume = Volume::all(self.clips.iter().map(|clip| clip::within(&clip.volume, hull)));
        let mut kept = clip::cut(on_page, &volume);
        if let Some(fill) = fill
            && volume.has_walls()
        {
            let covered = self.covered_clips(
                &(affine(to_page) * to_bez_path(path)),
                fill.rule(),
                &volume,
                kept.is_empty(),
            );
            // What is left of a covering fill's own edge lies along those outlines, and would be drawn twice.
            if !covered.is_empty() {
                kept = covered;
            }
        }
        if !kept.is_empty() {
            add_upright(self.strokes.entry(color_of(paint)).or_default(), &kept, self.page_height);
        }
    }

    /// The outlines of the clip paths that a fill covers, which are where that fill is seen to end. If the fill
    /// `has_no_edge` of its own in view, it covers whatever `volume` leaves of them.
    fn covered_clips(&self, filled: &BezPath, rule: FillRule, volume: &Volume, has_no_edge: bool) -> BezPath {
        /// A clip path that loses less of its length than this to the fill's edge is covered.
        const LOSS: f64 = 1e-3;
        let (hull, mut covered) = (filled.control_box(), BezPath::new());
        let is_inside = |clip: &&Rc<PlacedClip<'_>>| hull.contains_rect(clip.hull);
        let mut clips = self.clips.iter().filter(|clip| has_no_edge || is_inside(clip)).peekable();
        let Some(interior) = clips.peek().and_then(|_| clip::interior(filled, rule)) else { return covered };
        for clip in clips {
            let within = clip::cut(clip.outline.clone(), &interior);
            let length = |path: &BezPath| path.perimeter(LOSS * LOSS * hull.size().max_side());
            if has_no_edge || length(&within) >= (1.0 - LOSS) * length(&clip.outline) {
                covered.extend(clip::cut(within, volume));
            }
        }
        covered
    }
}

fn stops(paint: &usvg::Paint) -> &[Stop] {
    match paint {
        usvg::Paint::LinearGradient(gradient) => gradient.stops(),
        usvg::Paint::RadialGradient(gradient) => gradient.stops(),
        usvg::Paint::Color(_) | usvg::Paint::Pattern(_) => &[],
    }
}

fn is_visible(paint: &usvg::Paint, opacity: Opacity) -> bool {
    let stops = stops(paint);
    opacity != Opacity::ZERO && (stops.is_empty() || stops.iter().any(|stop| stop.opacity() != Opacity::ZERO))
}

fn color_of(paint: &usvg::Paint) -> Rgb {
    let color = match paint {
        usvg::Paint::Color(color) => Some(*color),
        _ => stops(paint).first().map(Stop::color),
    };
    color.map_or(BLACK, |color| Rgb([color.red, color.green, color.blue]))
}
