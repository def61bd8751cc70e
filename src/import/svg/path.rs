//! Converts usvg's paths to kurbo's, which have double precision, and those to curves.

use glam::{DVec4, dvec4};
use kurbo::{Affine, BezPath, PathEl, Point};
use usvg::Transform;
use usvg::tiny_skia_path::{self, PathSegment};

use crate::geometry::CurvesBuilder;

pub(super) fn to_bez_path(path: &usvg::Path) -> BezPath {
    let wide = |point: tiny_skia_path::Point| Point::new(point.x.into(), point.y.into());
    let element = |segment: PathSegment| match segment {
        PathSegment::MoveTo(point) => PathEl::MoveTo(wide(point)),
        PathSegment::LineTo(end) => PathEl::LineTo(wide(end)),
        PathSegment::QuadTo(control, end) => PathEl::QuadTo(wide(control), wide(end)),
        PathSegment::CubicTo(first, second, end) => PathEl::CurveTo(wide(first), wide(second), wide(end)),
        PathSegment::Close => PathEl::ClosePath,
    };
    path.data().segments().map(element).collect()
}

pub(super) fn affine(Transform { sx, kx, ky, sy, tx, ty }: Transform) -> Affine {
    Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from))
}

pub(super) fn homogeneous(point: Point) -> DVec4 {
    dvec4(point.x, point.y, 0.0, 1.0)
}

/// Adds a path to `curves`, flipping it from SVG's downward y to an upward y.
pub(super) fn add_upright(curves: &mut CurvesBuilder, path: &BezPath, page_height: f64) {
    let upright = |point: Point| homogeneous(Point::new(point.x, page_height - point.y));
    let mut start = DVec4::W;
    for element in path {
        match element {
            PathEl::MoveTo(point) => {
                start = upright(point);
                curves.move_to(start);
            }
            PathEl::LineTo(end) => curves.curve_to(&[upright(end)]),
            PathEl::QuadTo(control, end) => curves.curve_to(&[control, end].map(upright)),
            PathEl::CurveTo(first, second, end) => curves.curve_to(&[first, second, end].map(upright)),
            PathEl::ClosePath if curves.pen() == Some(start) => {}
            PathEl::ClosePath => curves.curve_to(&[start]),
        }
    }
}
