//! A solid or a shell of a STEP file as a B-rep: its faces, their loops, and the edges that those share.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::curves::curve;
use super::entity::{Entity, Value};
use super::exchange::Outcome;
use super::placement::point;
use super::styles::Styles;
use super::surfaces::{OrientedSurface, surface};
use super::tessellated::TriangulatedFace;
use super::units::Units;
use crate::brep::{
    Axes, BoundedCurve, Brep, Coedge, Edge, Face, FaceGeometry, ParametricSurface, Spline, reverse_loop,
    unpaired,
};
use crate::color::Rgb;
use crate::geometry::{area_normal, exact_key, sides, undirected};

pub(super) struct BrepReader<'a> {
    styles: &'a Styles,
    units: Units,
    pub(super) brep: Brep,
    /// The entity number of each face.
    pub(super) face_ids: Vec<u64>,
    pub(super) warnings: Vec<String>,
    /// Vertices are known by their position, since the corners of a faceted solid are bare points.
    vertices: FxHashMap<[u64; 4], u32>,
    edges: FxHashMap<u64, usize>,
    /// The edges that no entity stands for, by their vertices, the lower first.
    lines: FxHashMap<[u32; 2], usize>,
}

/// What the faces of a shell inherit from it.
#[derive(Clone, Copy, Default)]
pub(super) struct Inherited {
    pub(super) is_reversed: bool,
    pub(super) color: Option<Rgb>,
}

impl<'a> BrepReader<'a> {
    pub(super) fn new(styles: &'a Styles, units: Units) -> Self {
        let (brep, face_ids, warnings, vertices, edges, lines) = Default::default();
        Self { styles, units, brep, face_ids, warnings, vertices, edges, lines }
    }

    /// Adds a solid, a shell or a face, or anything else that is made of them.
    pub(super) fn add(&mut self, entity: Entity<'_>, outer: Inherited) -> Outcome<()> {
        let mut own = Inherited { color: self.styles.color(entity).or(outer.color), ..outer };
        let members = match entity.name() {
            "ORIENTED_CLOSED_SHELL" | "ORIENTED_OPEN_SHELL" | "ORIENTED_FACE" => {
                let [_, _, element, orientation] = entity.attributes()?;
                own.is_reversed ^= !orientation.boolean()?;
                vec![element]
            }
            "CLOSED_SHELL"
            | "OPEN_SHELL"
            | "CONNECTED_FACE_SET"
            | "SHELL_BASED_SURFACE_MODEL"
            | "FACE_BASED_SURFACE_MODEL"
            | "TESSELLATED_SOLID"
            | "TESSELLATED_SHELL" => entity.attributes::<2>()?[1].list(Ok)?,
            "ADVANCED_FACE" | "FACE_SURFACE" | "FACE" => return self.add_face(entity, own),
            "TRIANGULATED_FACE" | "COMPLEX_TRIANGULATED_FACE" => {
                return self.add_triangulated_face(entity, own);
            }
            // The borders of the faces are drawn in place of these.
            "TESSELLATED_EDGE" | "TESSELLATED_CONNECTING_EDGE" | "TESSELLATED_VERTEX" => return Ok(()),
            _ if is_solid(entity) => {
                let [shell] = entity.attributes_of("MANIFOLD_SOLID_BREP", 1)?;
                let voids = entity.optional_attributes("BREP_WITH_VOIDS", 2)?.map(|[voids]| voids.list(Ok));
                [vec![shell], voids.transpose()?.unwrap_or_default()].concat()
            }
            _ => return Err(entity.unsupported()),
        };
        for member in members {
            let member = member.entity()?;
            if let Err(fault) = self.add(member, own) {
                self.warnings.push(format!("#{} was left out: {}", member.id(), fault.into_cause()?));
            }
        }
        Ok(())
    }

    fn add_face(&mut self, entity: Entity<'_>, inherited: Inherited) -> Outcome<()> {
        let mut loops = entity.attributes::<2>()?[1].list(|bound| self.bound(bound.entity()?))?;
        loops.retain(|coedges| !coedges.is_empty());
        let (geometry, is_flipped) = match self.surface_of(entity, &loops) {
            Ok(OrientedSurface { surface, is_flipped }) => (FaceGeometry::Surface(surface), is_flipped),
            Err(fault) => (FaceGeometry::Unknown(fault.into_cause()?), false),
        };
        if is_flipped {
            loops.iter_mut().for_each(|coedges| reverse_loop(coedges));
        }
        self.push_face(
            entity,
            Face { loops, geometry, is_reversed: inherited.is_reversed ^ is_flipped, color: inherited.color },
        );
        Ok(())
    }

    fn push_face(&mut self, entity: Entity<'_>, face: Face) {
        self.brep.faces.push(face);
        self.face_ids.push(entity.id());
    }

    fn surface_of(&self, face: Entity<'_>, loops: &[Vec<Coedge>]) -> Outcome<OrientedSurface> {
        let start = |coedge: &Coedge| self.brep.vertices[self.brep.ends_of(*coedge)[0] as usize];
        if face.name() == "FACE" {
            let corners: Vec<DVec3> = loops.iter().take(1).flatten().map(start).collect();
            let normal = area_normal(&corners).try_normalize().ok_or_else(|| face.unusable("has no area"))?;
            return Ok(OrientedSurface {
                surface: ParametricSurface::Plane(Axes::new(corners[0], normal, DVec3::X)),
                is_flipped: false,
            });
        }
        let [_, _, geometry, same_sense] = face.attributes()?;
        let edge_points = |coedge: &Coedge| [start(coedge), self.brep.edges[coedge.edge].curve.middle()];
        let edge_points: Vec<DVec3> = loops.iter().flatten().flat_map(edge_points).collect();
        let oriented = surface(geometry.entity()?, self.units, &edge_points)?;
        Ok(OrientedSurface { is_flipped: oriented.is_flipped == same_sense.boolean()?, ..oriented })
    }

    fn bound(&mut self, bound: Entity<'_>) -> Outcome<Vec<Coedge>> {
        let [_, ring, orientation] = bound.attributes()?;
        let ring = ring.entity()?;
        let [_, members] = ring.attributes()?;
        let mut coedges = match ring.name() {
            "EDGE_LOOP" => members.list(|edge| self.coedge(edge.entity()?))?,
            "POLY_LOOP" => {
                let corners = members.list(|corner| Ok(self.vertex_at(point(corner)?)))?;
                sides(&corners).map(|ends| self.line(ends)).collect()
            }
            // A lone vertex marks a pole, and poles are found from the surface.
            "VERTEX_LOOP" => Vec::new(),
            _ => return Err(ring.unsupported()),
        };
        if !orientation.boolean()? {
            reverse_loop(&mut coedges);
        }
        self.brep.chain(&mut coedges);
        Ok(coedges)
    }

    pub(super) fn coedge(&mut self, entity: Entity<'_>) -> Outcome<Coedge> {
        match entity.name() {
            "ORIENTED_EDGE" => {
                let [_, _, _, element, orientation] = entity.attributes()?;
                let inner = self.coedge(element.entity()?)?;
                Ok(Coedge { is_forward: inner.is_forward == orientation.boolean()?, ..inner })
            }
            "EDGE_CURVE" => Ok(Coedge { edge: self.edge(entity)?, is_forward: true }),
            _ => Err(entity.unsupported()),
        }
    }

    fn edge(&mut self, entity: Entity<'_>) -> Outcome<usize> {
        if let Some(&known) = self.edges.get(&entity.id()) {
            return Ok(known);
        }
        let [_, start, end, geometry, same_sense] = entity.attributes()?;
        let position = |vertex: Value<'_>| point(vertex.entity()?.attributes::<2>()?[1]);
        let ends = [position(start)?, position(end)?];
        let curve = match curve(geometry.entity()?, self.units) {
            Ok(curve) => curve.between(ends, same_sense.boolean()?),
            Err(fault) => {
                self.warnings.push(format!(
                    "edge #{} is drawn straight: {}",
                    entity.id(),
                    fault.into_cause()?
                ));
                BoundedCurve::Spline(Spline::line(ends))
            }
        };
        let ends = ends.map(|end| self.vertex_at(end));
        self.edges.insert(entity.id(), self.brep.edges.len());
        self.brep.edges.push(Edge { ends, curve });
        Ok(self.brep.edges.len() - 1)
    }

    fn vertex_at(&mut self, position: DVec3) -> u32 {
        *self.vertices.entry(exact_key(position.extend(1.0))).or_insert_with(|| {
            self.brep.vertices.push(position);
            self.brep.vertices.len() as u32 - 1
        })
    }

    fn line(&mut self, [from, to]: [u32; 2]) -> Coedge {
        let ends = undirected([from, to]);
        let edge = *self.lines.entry(ends).or_insert_with(|| {
            let line = Spline::line(ends.map(|end| self.brep.vertices[end as usize]));
            self.brep.edges.push(Edge { ends, curve: BoundedCurve::Spline(line) });
            self.brep.edges.len() - 1
        });
        Coedge { edge, is_forward: from < to }
    }

    fn add_triangulated_face(
        &mut self,
        entity: Entity<'_>,
        Inherited { is_reversed, color }: Inherited,
    ) -> Outcome<()> {
        let triangles = TriangulatedFace::read(entity)?.into_triangles(|position| self.vertex_at(position));
        let border = unpaired(triangles.iter().flat_map(|triangle| sides(&triangle.corners)));
        let loops = vec![border.into_iter().map(|ends| self.line(ends)).collect()];
        self.push_face(
            entity,
            Face { loops, geometry: FaceGeometry::Triangles(triangles), is_reversed, color },
        );
        Ok(())
    }
}

pub(super) const SOLID_TYPES: [&str; 3] = ["MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP"];

pub(super) fn is_solid(entity: Entity<'_>) -> bool {
    SOLID_TYPES.iter().any(|name| entity.is(name))
}
