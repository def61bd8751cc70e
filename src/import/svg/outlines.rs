//! The walk over usvg's tree, which gathers what can be seen by its colour.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use kurbo::BezPath;
use usvg::{ClipPath, Group, Opacity, Stop, Transform, Tree};

use super::clip;
use super::dashes::Dasher;
use super::path::{add_upright, affine, widened};
use crate::clip::Volume;
use crate::color::{Paint, Rgb};
use crate::geometry::CurvesBuilder;
use crate::import::Context;
use crate::world::{Node, Parts};

const BLACK: Rgb = Rgb([0; 3]);

pub(super) fn collect(tree: &Tree, context: &mut Context<'_>) -> Arc<Node> {
    let mut walk = Walk {
        context,
        page_height: tree.size().height().into(),
        strokes: BTreeMap::new(),
        dasher: Dasher::default(),
        clips: Vec::new(),
        last_clip: None,
    };
    walk.group(tree.root(), Transform::identity());
    let of_color = |(color, curves): (Rgb, CurvesBuilder)| {
        // Black, which is SVG's default, is no colour of the drawing's own.
        let paint = (color != BLACK).then_some(Paint::Rgb(color));
        Node::new(Parts {
            name: color.hex(),
            kind: "paths",
            paint,
            shape: Some(curves.build().into()),
            ..Parts::default()
        })
    };
    Node::group(walk.strokes.into_iter().map(of_color).collect())
}

struct Walk<'t, 'a, 'b> {
    context: &'a mut Context<'b>,
    page_height: f64,
    strokes: BTreeMap<Rgb, CurvesBuilder>,
    dasher: Dasher,
    /// Those of the groups around the shape in hand.
    clips: Vec<Rc<Volume>>,
    /// Shapes in a row often have the same one.
    last_clip: Option<PlacedClip<'t>>,
}

struct PlacedClip<'t> {
    path: &'t ClipPath,
    to_page: Transform,
    volume: Rc<Volume>,
}

impl<'t> Walk<'t, '_, '_> {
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
        let (outer_clips, own_clip) =
            (self.clips.len(), group.clip_path().map(|path| self.clip(path, to_page)));
        self.clips.extend(own_clip);
        for node in group.children() {
            match node {
                usvg::Node::Group(inner) => self.group(inner, to_page),
                usvg::Node::Path(path) if path.is_visible() => self.path(path, to_page),
                _ => {}
            }
        }
        self.clips.truncate(outer_clips);
    }

    fn clip(&mut self, path: &'t ClipPath, to_page: Transform) -> Rc<Volume> {
        let known =
            self.last_clip.take().filter(|last| std::ptr::eq(last.path, path) && last.to_page == to_page);
        let placed = known.unwrap_or_else(|| PlacedClip {
            path,
            to_page,
            volume: clip::volume(path, to_page, self.context).into(),
        });
        Rc::clone(&self.last_clip.insert(placed).volume)
    }

    fn path(&mut self, path: &usvg::Path, to_page: Transform) {
        let stroke = path.stroke().filter(|stroke| shows(stroke.paint(), stroke.opacity()));
        let fill = path.fill().filter(|fill| shows(fill.paint(), fill.opacity()));
        let Some(paint) = stroke.map(usvg::Stroke::paint).or(fill.map(usvg::Fill::paint)) else { return };
        if fill.is_some_and(|fill| matches!(fill.paint(), usvg::Paint::Pattern(_))) {
            self.context.warn("its pattern fills were left out");
        }
        let outline = match stroke {
            Some(stroke) => self.dasher.dashed(widened(path), stroke, self.context),
            None => widened(path),
        };
        let on_page: BezPath = affine(to_page) * outline;
        let hull = on_page.control_box();
        let volume = Volume::all(self.clips.iter().map(|clip| clip::within(clip, hull)));
        let kept = clip::cut(on_page, &volume);
        if !kept.is_empty() {
            add_upright(self.strokes.entry(color_of(paint)).or_default(), &kept, self.page_height);
        } else if fill.is_some() && volume.contains([hull.center().x, hull.center().y, 0.0]) {
            self.context.warn("fills that reach past their clip paths on every side have no outline to draw");
        }
    }
}

fn stops(paint: &usvg::Paint) -> &[Stop] {
    match paint {
        usvg::Paint::LinearGradient(gradient) => gradient.stops(),
        usvg::Paint::RadialGradient(gradient) => gradient.stops(),
        usvg::Paint::Color(_) | usvg::Paint::Pattern(_) => &[],
    }
}

fn shows(paint: &usvg::Paint, opacity: Opacity) -> bool {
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
