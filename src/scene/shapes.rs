//! Checks each shape of a scene file, and builds its geometry.

use std::sync::Arc;

use glam::DVec4;

use super::checks::Mistake;
use super::schema::ShapeSpec;
use super::splines::{curve, nurbs_knots, surface};
use super::tessellation::{
    CountField, DIVISIONS, LINES, RINGS, SEGMENTS, SIDES, STEPS, STEPS_PER_SIDE, split_pair,
};
use super::text::formatted;
use super::values::{Values, mistake_in};
use super::{formulas, solids};
use crate::color::{AXES, Paint};
use crate::error::printable;
use crate::geometry::{Knots, Mesh, Polygon, Soup, Welding, primitives, stroke_text};
use crate::limits;
use crate::mistakes::{each, try_all};
use crate::notation::{List, Numbers, Point, Real, Whole};
use crate::style::Anchor;
use crate::world::{Node, Parts, Shape};

impl ShapeSpec {
    pub(super) fn kind(&self) -> &'static str {
        macro_rules! name_of {
            ($($variant:ident)*) => { match self { $(Self::$variant { .. } => stringify!($variant)),* } };
        }
        name_of!(Polyline Mesh Points Cube Sphere Cylinder Cone Torus Circle Grid Axes Polygon Bezier BezierPatch Nurbs NurbsSurface Text Curve Surface Extrude Revolve Arrow Label File Use)
    }

    /// The geometry of a shape that is made of numbers alone. One that is made of other nodes gives `None`.
    pub(super) fn build(&self, values: Values<'_>) -> Result<Option<Shape>, Mistake> {
        let radius = |given: &Option<Real>| values.positive("radius", given, 1.0);
        let count = |field: CountField, given: &Option<Whole>| field.checked(values, given.as_ref());
        Ok(Some(match self {
            Self::Polyline { points, closed: Some(true) } => Mesh::loops([values.points(points)?]).into(),
            Self::Polyline { points, .. } => Mesh::polylines([values.points(points)?]).into(),
            Self::Mesh { vertices, edges, faces } => {
                let (edges, faces) =
                    (edges.as_deref().unwrap_or_default(), faces.as_deref().unwrap_or_default());
                mesh(values, vertices, edges, faces)?.into()
            }
            Self::Points(points) => mesh(values, points, &[], &[])?.into(),
            Self::Cube { size } => primitives::cube(values.positive("size", size, 1.0)?).into(),
            Self::Sphere { radius: r, segments, rings } => {
                try_all!(r = radius(r), segments = count(SEGMENTS, segments), rings = count(RINGS, rings));
                primitives::sphere(r, segments, rings).into()
            }
            Self::Cylinder { radius: r, height, segments } | Self::Cone { radius: r, height, segments } => {
                try_all!(
                    r = radius(r),
                    h = values.positive("height", height, 2.0),
                    segments = count(SEGMENTS, segments)
                );
                let solid =
                    if matches!(self, Self::Cone { .. }) { primitives::cone } else { primitives::cylinder };
                solid(r, h, segments).into()
            }
            Self::Torus { radius: r, tube, segments, sides } => {
                let tube = values.positive("tube", tube, radius(r).unwrap_or(1.0) * 0.3);
                try_all!(
                    r = radius(r),
                    tube = tube,
                    segments = count(SEGMENTS, segments),
                    sides = count(SIDES, sides)
                );
                primitives::torus(r, tube, segments, sides).into()
            }
            Self::Circle { radius: r } => primitives::circle(radius(r)?).into(),
            Self::Grid { size, divisions } => {
                try_all!(size = values.positive("size", size, 10.0), divisions = count(DIVISIONS, divisions));
                primitives::grid(size, divisions).into()
            }
            Self::Polygon { rings, fill: Some(true) } => filled(Polygon::new(checked_rings(values, rings)?))?,
            Self::Polygon { rings, .. } => Polygon::new(checked_rings(values, rings)?).border.into(),
            Self::Bezier { points } => curve(&Knots::bezier(points.len())?, &values.points(points)?),
            Self::Nurbs { degree, knots, points } => curve(
                &nurbs_knots(values, degree.as_ref(), knots.as_ref(), points.len())?,
                &values.points(points)?,
            ),
            Self::BezierPatch { points, lines } => {
                surface(&values.rows(points)?, count(LINES, lines)?, |_, count| Ok(Knots::bezier(count)?))?
            }
            Self::NurbsSurface { degree, knots, points, lines } => {
                surface(&values.rows(points)?, count(LINES, lines)?, |direction, count| {
                    let knots = knots.as_ref().map(|pair| &pair.0[direction]);
                    nurbs_knots(values, split_pair(degree)[direction], knots, count)
                })?
            }
            Self::Text { text, values: numbers, size } => {
                stroke_text(&formatted(values, text, numbers)?, values.positive("size", size, 1.0)?).into()
            }
            Self::Curve { x, y, z, t, steps } => {
                formulas::curve(values, [x, y, z], t, count(STEPS, steps))?.into()
            }
            Self::Surface { x, y, z, u, v, steps } => {
                let steps = each(split_pair(steps).map(|steps| STEPS_PER_SIDE.checked(values, steps)));
                formulas::surface(values, [x, y, z], [u, v], steps)?.into()
            }
            Self::Extrude { rings: Some(rings), outlines: None, depth } => {
                solids::extrude("rings", &checked_rings(values, rings)?, values.real_or(depth, 1.0)?)?.into()
            }
            Self::Extrude { rings, outlines, .. } if rings.is_some() == outlines.is_some() => {
                return Err("an extrusion needs either `rings` or `outlines`".to_owned().into());
            }
            Self::Revolve { profile, segments } => {
                try_all!(profile = solids::profile(values, profile), segments = count(SEGMENTS, segments));
                primitives::revolved(&profile, segments).into()
            }
            Self::Arrow { from, to, head } => solids::arrow(values, from, to, head)?.into(),
            Self::Label { text, values: numbers, anchor } => {
                label(&formatted(values, text, numbers)?, anchor.unwrap_or_default())?
            }
            Self::Axes { .. } | Self::Extrude { .. } | Self::File(_) | Self::Use(_) => return Ok(None),
        }))
    }
}

fn label(text: &str, anchor: Anchor) -> Result<Shape, Mistake> {
    if text.chars().count() > limits::LABEL_LENGTH {
        let cause = format!("this label is past the limit of {} characters", limits::LABEL_LENGTH);
        return Err(Mistake::in_field("text", cause));
    }
    Ok(Shape::Label(printable(text).into(), anchor))
}

fn mesh(
    values: Values<'_>,
    vertices: &[Point],
    edges: &[Numbers<Whole, 2>],
    faces: &[List<Whole>],
) -> Result<Mesh, Mistake> {
    let count = vertices.len();
    let id = |field: &str, written: &Whole| match values.whole(written)? {
        index if index < count as u64 => Ok(index as u32),
        index => Err(Mistake {
            near: vec![field.to_owned(), index.to_string()],
            ..mistake_in(
                &written.0,
                format!(
                    "vertex index {index} is out of range: the mesh has {count} vertices, counted from 0"
                ),
            )
        }),
    };
    let ids = |field: &str, indices: &[Whole]| -> Result<Vec<u32>, Mistake> {
        indices.iter().map(|index| id(field, index)).collect()
    };
    let face = |(index, List(face)): (usize, &List<Whole>)| {
        if face.len() < 3 {
            let cause = format!("a face needs at least 3 vertices, but face {index} has {}", face.len());
            return Err(Mistake::in_field("faces", cause));
        }
        ids("faces", face)
    };
    try_all!(
        edges = each(edges.iter().map(|Numbers(edge)| ids("edges", edge))),
        faces = each(faces.iter().enumerate().map(face))
    );
    let mut soup = Soup { vertices: values.points(vertices)?, ..Soup::default() };
    for edge in &edges {
        soup.add_polyline(edge);
    }
    for face in &faces {
        soup.add_face(face);
    }
    Ok(Mesh::new(soup, Welding::None))
}

/// A line along each axis, in that axis's colour unless there is a `paint`.
pub(super) fn axes(size: f64, paint: Option<Paint>) -> [Arc<Node>; 3] {
    std::array::from_fn(|axis| {
        let (name, role) = AXES[axis];
        let shape = Some(Mesh::polylines([[DVec4::W, DVec4::W + DVec4::AXES[axis] * size]]).into());
        let paint = paint.or(Some(role.into()));
        Node::new(Parts { name: name.to_owned(), paint, shape, ..Parts::default() })
    })
}

fn checked_rings(values: Values<'_>, rings: &[Vec<Point>]) -> Result<Vec<Vec<DVec4>>, Mistake> {
    if let Some(short) = rings.iter().position(|ring| ring.len() < 3) {
        let cause = format!("a ring needs at least 3 points, but ring {short} has {}", rings[short].len());
        return Err(Mistake::in_field("rings", cause));
    }
    values.rows(rings)
}

fn filled(polygon: Polygon) -> Result<Shape, Mistake> {
    if !polygon.is_planar() {
        let cause = "a polygon that is filled must have all its points in one plane";
        return Err(Mistake::in_field("rings", cause));
    }
    Ok(Shape::Filled(Arc::new(polygon)))
}
