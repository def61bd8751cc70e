//! One item of a part that can be drawn: a solid, a shell, a set of triangles, or some curves.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::curves::bounded_curve;
use super::entity::{Entity, Value};
use super::exchange::Outcome;
use super::placement::coordinates;
use super::styles::Styles;
use super::tessellated::TriangulatedFace;
use super::topology::{BrepReader, Inherited, is_solid};
use super::units::Units;
use crate::brep::{Meter, Solid};
use crate::color::{Paint, Rgb};
use crate::geometry::{Mesh, Welding};
use crate::import::linework::Linework;
use crate::limits;
use crate::world::{Node, Parts, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BodyKind {
    /// Faces with true surfaces.
    Exact,
    /// Faces that are given as triangles.
    Tessellated,
    /// Triangles that are not grouped into faces.
    Triangles,
    Curves,
}

impl BodyKind {
    pub(super) fn of(item: Entity<'_>) -> Option<Self> {
        Some(match item.name() {
            "SHELL_BASED_SURFACE_MODEL"
            | "FACE_BASED_SURFACE_MODEL"
            | "CLOSED_SHELL"
            | "OPEN_SHELL"
            | "ADVANCED_FACE" => Self::Exact,
            _ if is_solid(item) => Self::Exact,
            "TESSELLATED_SOLID" | "TESSELLATED_SHELL" | "TRIANGULATED_FACE" | "COMPLEX_TRIANGULATED_FACE" => {
                Self::Tessellated
            }
            "TRIANGULATED_SURFACE_SET" | "COMPLEX_TRIANGULATED_SURFACE_SET" => Self::Triangles,
            "GEOMETRIC_CURVE_SET"
            | "GEOMETRIC_SET"
            | "EDGE_BASED_WIREFRAME_MODEL"
            | "POLYLINE"
            | "CIRCLE"
            | "ELLIPSE"
            | "CARTESIAN_POINT" => Self::Curves,
            name if name.ends_with("_CURVE")
                || name == "B_SPLINE_CURVE_WITH_KNOTS"
                || item.is("B_SPLINE_CURVE") =>
            {
                Self::Curves
            }
            _ => return None,
        })
    }
}

pub(super) struct Body<'a> {
    pub(super) kind: BodyKind,
    pub(super) item: Entity<'a>,
    pub(super) representation: Entity<'a>,
    pub(super) units: Units,
}

pub(super) struct BuiltBody {
    /// In the body's own unit.
    pub(super) node: Arc<Node>,
    pub(super) warnings: Vec<String>,
}

impl Body<'_> {
    pub(super) fn build(&self, styles: &Styles, meter: &dyn Meter) -> Outcome<BuiltBody> {
        let color = styles.color(self.item).or(styles.color(self.representation));
        let built = match self.kind {
            BodyKind::Exact | BodyKind::Tessellated => self.build_solid(styles, color, meter),
            BodyKind::Triangles => TriangulatedFace::read(self.item).map(|set| BuiltBody {
                node: painted(Mesh::new(set.soup, Welding::ByPosition).into(), color),
                warnings: Vec::new(),
            }),
            BodyKind::Curves => {
                let mut reader =
                    CurveReader { styles, units: self.units, lines: BTreeMap::new(), warnings: Vec::new() };
                reader.add(self.item, color).map(|()| reader.finish())
            }
        };
        built.or_else(|fault| {
            let warning = format!("#{} was left out: {}", self.item.id(), fault.into_cause()?);
            Ok(BuiltBody { node: Node::nothing(), warnings: vec![warning] })
        })
    }

    fn build_solid(&self, styles: &Styles, color: Option<Rgb>, meter: &dyn Meter) -> Outcome<BuiltBody> {
        let mut reader = BrepReader::new(styles, self.units);
        reader.add(self.item, Inherited { color, ..Inherited::default() })?;
        let BrepReader { mut brep, face_ids, mut warnings, .. } = reader;
        // A mesh in one colour is drawn faster with that colour on its node.
        let first_color = brep.faces.first().and_then(|face| face.color);
        let color = first_color.filter(|_| brep.faces.iter().all(|face| face.color == first_color));
        if color.is_some() {
            brep.faces.iter_mut().for_each(|face| face.color = None);
        }
        let solid = Solid::new(brep, meter).ok_or_else(|| {
            let limit = limits::grouped(limits::GENERATED);
            self.item.fatal(format_args!("the solids are past the limit of {limit} points and triangles"))
        })?;
        for unmeshed in &solid.unmeshed {
            warnings
                .push(format!("face #{} has only its edges: {}", face_ids[unmeshed.face], unmeshed.cause));
        }
        Ok(BuiltBody { node: painted(Shape::Solid(Arc::new(solid)), color), warnings })
    }
}

fn painted(shape: Shape, color: Option<Rgb>) -> Arc<Node> {
    Node::new(Parts { paint: color.map(Paint::Rgb), shape: Some(shape), ..Parts::default() })
}

struct CurveReader<'a> {
    styles: &'a Styles,
    units: Units,
    lines: BTreeMap<Option<Paint>, Linework>,
    warnings: Vec<String>,
}

impl CurveReader<'_> {
    fn add(&mut self, item: Entity<'_>, outer_color: Option<Rgb>) -> Outcome<()> {
        let color = self.styles.color(item).or(outer_color);
        let spline = match item.name() {
            "GEOMETRIC_CURVE_SET" | "GEOMETRIC_SET" | "EDGE_BASED_WIREFRAME_MODEL" | "CONNECTED_EDGE_SET" => {
                for member in item.attributes::<2>()?[1].list(Value::entity)? {
                    if let Err(fault) = self.add(member, color) {
                        self.warnings.push(format!("{}, and was left out", fault.into_cause()?));
                    }
                }
                return Ok(());
            }
            name if name.contains("PLACEMENT") => return Ok(()),
            "CARTESIAN_POINT" => {
                self.lines.entry(color.map(Paint::Rgb)).or_default().point(coordinates(item)?);
                return Ok(());
            }
            "EDGE_CURVE" | "ORIENTED_EDGE" => {
                let mut reader = BrepReader::new(self.styles, self.units);
                let edge = reader.coedge(item)?.edge;
                self.warnings.append(&mut reader.warnings);
                reader.brep.edges[edge].curve.to_spline()
            }
            _ => bounded_curve(item, self.units)?,
        };
        let lines = self.lines.entry(color.map(Paint::Rgb)).or_default();
        spline.pieces().for_each(|piece| lines.curve(piece));
        Ok(())
    }

    fn finish(self) -> BuiltBody {
        let node = |(paint, lines): (Option<Paint>, Linework)| {
            Node::new(Parts { paint, children: lines.into_nodes(), ..Parts::default() })
        };
        BuiltBody { node: Node::group(self.lines.into_iter().map(node).collect()), warnings: self.warnings }
    }
}
