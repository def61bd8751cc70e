//! SVG: the outline of every shape, as curves in the XY plane with Y up.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DVec4, dvec4};
use usvg::tiny_skia_path::{PathSegment, Point};
use usvg::{Group, ImageHrefResolver, Options, Resolvers, Tree, roxmltree};

use super::Context;
use super::svg_limits::{check_expansion, check_nesting};
use crate::color::{Paint, Rgb};
use crate::error::{Error, offset_of};
use crate::geometry::CurvesBuilder;

use crate::world::{Node, Parts};

/// The strokes of each colour. Black, which is SVG's default, is no colour of their own.
type Strokes = BTreeMap<Option<Rgb>, CurvesBuilder>;

pub(super) fn read(source: &str, context: &mut Context<'_>) -> Result<Arc<Node>, Error> {
    let source = source.trim_start();
    check_nesting(source)?;
    let parsing = roxmltree::ParsingOptions { allow_dtd: true, ..roxmltree::ParsingOptions::default() };
    let document =
        roxmltree::Document::parse_with_options(source, parsing).map_err(|error| explain(source, &error))?;
    check_expansion(&document)?;
    for element in document.descendants() {
        match element.tag_name().name() {
            "text" | "flowRoot" => context.warn("its text was left out; convert text to paths to see it"),
            "image" => context.warn("its images were left out"),
            _ if element.has_attribute("clip-path") || element.has_attribute("mask") => {
                context.warn("its clip paths and masks were ignored")
            }
            _ => {}
        }
    }
    // By default an <image> would be read from wherever it points.
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    let tree = Tree::from_xmltree(&document, &Options::default(), &Resolvers { image_href })
        .map_err(|error| Error::new(format_args!("this is not an SVG file that can be drawn: {error}")))?;

    let mut strokes = Strokes::new();
    collect(tree.root(), tree.size().height().into(), &mut strokes);
    let of_color = |(color, curves): (Option<Rgb>, CurvesBuilder)| {
        let name = color.unwrap_or(Rgb([0; 3])).hex();
        Node::new(Parts {
            name,
            kind: "paths",
            paint: color.map(Paint::Rgb),
            shape: Some(curves.build().into()),
            ..Parts::default()
        })
    };
    Ok(Node::group(strokes.into_iter().map(of_color).collect()))
}

fn explain(source: &str, error: &roxmltree::Error) -> Error {
    if source.contains("<svg") && !source.contains("svg>") {
        return Error::at(source, source.trim_end().len(), "the file is truncated: it ends before </svg>");
    }
    let place = error.pos();
    Error::at(
        source,
        offset_of(source, place.row as usize, place.col as usize),
        format_args!("this is not valid XML: {}", error.to_string().replace(&format!(" at {place}"), "")),
    )
}

fn collect(group: &Group, page_height: f64, strokes: &mut Strokes) {
    for node in group.children() {
        match node {
            usvg::Node::Group(inner) => collect(inner, page_height, strokes),
            usvg::Node::Path(path) if path.is_visible() => {
                let paint = path.stroke().map(usvg::Stroke::paint).or(path.fill().map(usvg::Fill::paint));
                outline(path, page_height, strokes.entry(paint.and_then(color_of)).or_default());
            }
            _ => {}
        }
    }
}

fn color_of(paint: &usvg::Paint) -> Option<Rgb> {
    let color = match paint {
        usvg::Paint::Color(color) => *color,
        usvg::Paint::LinearGradient(gradient) => gradient.stops().first()?.color(),
        usvg::Paint::RadialGradient(gradient) => gradient.stops().first()?.color(),
        usvg::Paint::Pattern(_) => return None,
    };
    Some(Rgb([color.red, color.green, color.blue])).filter(|&rgb| rgb != Rgb([0; 3]))
}

fn outline(path: &usvg::Path, page_height: f64, curves: &mut CurvesBuilder) {
    let to_page = path.abs_transform();
    let [sx, kx, tx, ky, sy, ty] =
        [to_page.sx, to_page.kx, to_page.tx, to_page.ky, to_page.sy, to_page.ty].map(f64::from);
    let lift = |point: Point| {
        let (x, y) = (f64::from(point.x), f64::from(point.y));
        dvec4(sx * x + kx * y + tx, page_height - (ky * x + sy * y + ty), 0.0, 1.0)
    };
    let mut start = DVec4::W;
    for segment in path.data().segments() {
        match segment {
            PathSegment::MoveTo(point) => {
                start = lift(point);
                curves.move_to(start);
            }
            PathSegment::LineTo(end) => curves.curve_to(&[lift(end)]),
            PathSegment::QuadTo(control, end) => curves.curve_to(&[control, end].map(lift)),
            PathSegment::CubicTo(first, second, end) => curves.curve_to(&[first, second, end].map(lift)),
            PathSegment::Close if curves.pen() == Some(start) => {}
            PathSegment::Close => curves.curve_to(&[start]),
        }
    }
}
