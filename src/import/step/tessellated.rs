//! The triangles that AP242 can give in place of a face's surface.

use glam::DVec3;

use super::entity::{Entity, Value};
use super::exchange::Outcome;
use crate::brep::Triangle;
use crate::geometry::{Soup, area_normal, sides};

pub(super) struct TriangulatedFace {
    pub(super) soup: Soup,
    /// One for each vertex, or else none.
    normals: Vec<DVec3>,
}

impl TriangulatedFace {
    /// Reads a triangulated face or surface set, plain or complex.
    pub(super) fn read(entity: Entity<'_>) -> Outcome<Self> {
        let all = entity.all_attributes()?;
        // A face has one more attribute than a surface set, which links it to the exact face.
        let links = usize::from(entity.name().ends_with("FACE"));
        let (Some(&[_, coordinates, _, normals]), Some([indices, lists @ ..])) =
            (all.first_chunk(), all.get(4 + links..))
        else {
            return Err(entity.fatal("this tessellated face has too few attributes"));
        };
        let shared = coordinates.entity()?.attributes::<3>()?[2].list(Ok)?;
        let index_below = |value: Value<'_>, count: usize| match value.count()? {
            index if (1..=count).contains(&index) => Ok(index - 1),
            index => Err(entity.fatal(format_args!("there is no point {index}; the list has {count}"))),
        };
        let mut points = indices.list(|index| Ok(shared[index_below(index, shared.len())?]))?;
        if points.is_empty() {
            points = shared;
        }
        let mut soup = Soup {
            vertices: points.iter().map(|point| Ok(point.vector()?.extend(1.0))).collect::<Outcome<_>>()?,
            ..Soup::default()
        };
        // The first list is of triangles or of strips, and a triangle is a strip of three. The second is of fans.
        for (list, is_fan) in lists.iter().zip([false, true]) {
            for run in list.items()? {
                let ids = run.list(|index| Ok(index_below(index, points.len())? as u32))?;
                if is_fan {
                    ids.windows(2).skip(1).for_each(|side| soup.add_face(&[ids[0], side[0], side[1]]));
                } else {
                    soup.add_strip(&ids);
                }
            }
        }
        let normals = if normals.is_unset() { Vec::new() } else { normals.list(Value::vector)? };
        Ok(Self { soup, normals: if normals.len() == points.len() { normals } else { Vec::new() } })
    }

    /// `vertex_at` gives the index of the solid's vertex at a position.
    pub(super) fn into_triangles(self, mut vertex_at: impl FnMut(DVec3) -> u32) -> Vec<Triangle> {
        let Self { soup, mut normals } = self;
        let corners = || soup.faces.iter().map(|ids| [0, 1, 2].map(|corner| ids[corner] as usize));
        let position = |id: usize| soup.vertices[id].truncate();
        // A face is smooth by definition, so without normals each vertex takes the mean of its triangles'.
        if normals.is_empty() {
            normals.resize(soup.vertices.len(), DVec3::ZERO);
            for ids in corners() {
                let normal = area_normal(&ids.map(position));
                ids.iter().for_each(|&id| normals[id] += normal);
            }
        }
        let triangle = |ids: [usize; 3]| Triangle {
            corners: ids.map(|id| vertex_at(position(id))),
            normals: ids.map(|id| normals[id].normalize_or_zero().as_vec3()),
        };
        corners()
            .map(triangle)
            .filter(|triangle| sides(&triangle.corners).all(|[from, to]| from != to))
            .collect()
    }
}
