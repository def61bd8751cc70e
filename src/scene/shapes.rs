//! Checks each shape of a scene file, and builds its geometry.

use std::sync::Arc;

use glam::DVec4;

use super::checks::{Mistake, positions, positive};
use super::schema::ShapeSpec;
use super::splines::{curve, nurbs_knots, surface};
use super::tessellation::{DIVISIONS, LINES, RINGS, SEGMENTS, SIDES, STEPS, STEPS_PER_SIDE, split_pair};
use super::{formulas, solids};
use crate::color::AXES;
use crate::error::printable;
use crate::geometry::{Knots, Mesh, Polygon, Soup, Welding, primitives, stroke_text};
use crate::limits;
use crate::mistakes::{each, try_all};
use crate::notation::{List, Numbers, Point, Real, Whole};
use crate::world::{Node, Parts, Shape};

impl ShapeSpec {
    pub(super) fn kind(&self) -> &'static str {
        macro_rules! name_of {
            ($($variant:ident)*) => { match self { $(Self::$variant { .. } => stringify!($variant)),* } };
        }
        name_of!(Polyline Mesh Points Cube Sphere Cylinder Cone Torus Circle Grid Axes Polygon Bezier BezierPatch Nurbs NurbsSurface Text Curve Surface Extrude Revolve Arrow Label File Use)
    }

    /// Gives `parts` this shape. A `File` or a `Use` is left to the caller.
    pub(super) fn build_into(&self, parts: &mut Parts) -> Result<(), Mistake> {
        let radius = |given: Option<Real>| positive("radius", given, 1.0);
        let height = |given: Option<Real>| positive("height", given, 2.0);
        let shape: Shape = match self {
            Self::Polyline { points, closed: Some(true) } => Mesh::loops([positions(points)]).into(),
            Self::Polyline { points, .. } => Mesh::polylines([positions(points)]).into(),
            Self::Mesh { vertices, edges, faces } => {
                mesh(vertices, edges.as_deref().unwrap_or_default(), faces.as_deref().unwrap_or_default())?
                    .into()
            }
            Self::Points(points) => mesh(points, &[], &[])?.into(),
            &Self::Cube { size } => primitives::cube(positive("size", size, 1.0)?).into(),
            &Self::Sphere { radius: r, segments, rings } => {
                try_all!(r = radius(r), segments = SEGMENTS.checked(segments), rings = RINGS.checked(rings));
                primitives::sphere(r, segments, rings).into()
            }
            &Self::Cylinder { radius: r, height: h, segments }
            | &Self::Cone { radius: r, height: h, segments } => {
                try_all!(r = radius(r), h = height(h), segments = SEGMENTS.checked(segments));
                let solid =
                    if matches!(self, Self::Cone { .. }) { primitives::cone } else { primitives::cylinder };
                solid(r, h, segments).into()
            }
            &Self::Torus { radius: r, tube, segments, sides } => {
                let tube = positive("tube", tube, radius(r).unwrap_or(1.0) * 0.3);
                try_all!(
                    r = radius(r),
                    tube = tube,
                    segments = SEGMENTS.checked(segments),
                    sides = SIDES.checked(sides)
                );
                primitives::torus(r, tube, segments, sides).into()
            }
            &Self::Circle { radius: r } => primitives::circle(radius(r)?).into(),
            &Self::Grid { size, divisions } => {
                try_all!(size = positive("size", size, 10.0), divisions = DIVISIONS.checked(divisions));
                primitives::grid(size, divisions).into()
            }
            &Self::Axes { size } => {
                parts.children.extend(axes(positive("size", size, 1.0)?, parts));
                return Ok(());
            }
            Self::Polygon { rings, fill: Some(true) } => filled(polygon(rings)?)?,
            Self::Polygon { rings, .. } => polygon(rings)?.border.into(),
            Self::Bezier { points } => curve(&Knots::bezier(points.len())?, points),
            Self::Nurbs { degree, knots, points } => {
                curve(&nurbs_knots(*degree, knots.as_ref(), points.len())?, points)
            }
            Self::BezierPatch { points, lines } => {
                surface(points, LINES.checked(*lines)?, |_, count| Ok(Knots::bezier(count)?))?
            }
            Self::NurbsSurface { degree, knots, points, lines } => {
                surface(points, LINES.checked(*lines)?, |direction, count| {
                    let degree = degree.map(|pair| pair.0[direction]);
                    nurbs_knots(degree, knots.as_ref().map(|pair| &pair.0[direction]), count)
                })?
            }
            Self::Text { text, size } => stroke_text(text, positive("size", *size, 1.0)?).into(),
            Self::Curve { x, y, z, t, steps } => formulas::curve([x, y, z], t, STEPS.checked(*steps))?.into(),
            Self::Surface { x, y, z, u, v, steps } => {
                let steps = each(split_pair(*steps).map(|steps| STEPS_PER_SIDE.checked(steps)));
                formulas::surface([x, y, z], [u, v], steps)?.into()
            }
            Self::Extrude { rings, depth } => solids::extrude(checked_rings(rings)?, *depth)?.into(),
            Self::Revolve { profile, segments } => {
                try_all!(profile = solids::profile(profile), segments = SEGMENTS.checked(*segments));
                primitives::revolved(&profile, segments).into()
            }
            &Self::Arrow { from, to, head } => solids::arrow(from, to, head)?.into(),
            Self::Label { text } => label(text)?,
            Self::File(_) | Self::Use(_) => return Ok(()),
        };
        parts.shape = Some(shape);
        Ok(())
    }
}

fn label(text: &str) -> Result<Shape, Mistake> {
    if text.chars().count() > limits::LABEL_LENGTH {
        let cause = format!("this label is past the limit of {} characters", limits::LABEL_LENGTH);
        return Err(Mistake::in_field("text", cause));
    }
    Ok(Shape::Label(printable(text).into()))
}

fn mesh(vertices: &[Point], edges: &[Numbers<Whole, 2>], faces: &[List<Whole>]) -> Result<Mesh, Mistake> {
    let count = vertices.len();
    let ids = |field: &str, indices: &[Whole]| match indices.iter().find(|index| index.0 >= count as u64) {
        Some(Whole(index)) => Err(Mistake {
            near: vec![field.to_owned(), index.to_string()],
            cause: format!(
                "vertex index {index} is out of range: the mesh has {count} vertices, counted from 0"
            ),
            ..Mistake::default()
        }),
        None => Ok(indices.iter().map(|&Whole(index)| index as u32).collect::<Vec<u32>>()),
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
    let mut soup = Soup { vertices: positions(vertices), ..Soup::default() };
    for edge in &edges {
        soup.add_polyline(edge);
    }
    for face in &faces {
        soup.add_face(face);
    }
    Ok(Mesh::new(soup, Welding::None))
}

/// A line along each axis, in that axis's colour unless `parent` has a colour.
fn axes(size: f64, parent: &Parts) -> [Arc<Node>; 3] {
    std::array::from_fn(|axis| {
        let (name, role) = AXES[axis];
        let shape = Some(Mesh::polylines([[DVec4::W, DVec4::W + DVec4::AXES[axis] * size]]).into());
        let paint = parent.paint.or(Some(role.into()));
        Node::new(Parts { name: name.to_owned(), paint, shape, ..Parts::default() })
    })
}

fn checked_rings(rings: &[Vec<Point>]) -> Result<&[Vec<Point>], Mistake> {
    if let Some(short) = rings.iter().position(|ring| ring.len() < 3) {
        let cause = format!("a ring needs at least 3 points, but ring {short} has {}", rings[short].len());
        return Err(Mistake::in_field("rings", cause));
    }
    Ok(rings)
}

fn polygon(rings: &[Vec<Point>]) -> Result<Polygon, Mistake> {
    Ok(Polygon::new(checked_rings(rings)?.iter().map(|ring| positions(ring)).collect()))
}

fn filled(polygon: Polygon) -> Result<Shape, Mistake> {
    if !polygon.is_planar() {
        let cause = "a polygon that is filled must have all its points in one plane";
        return Err(Mistake::in_field("rings", cause));
    }
    Ok(Shape::Filled(Arc::new(polygon)))
}
