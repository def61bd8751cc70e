//! One primitive as a mesh: its vertices morphed and skinned, and joined as its mode says.

use glam::{DMat4, DVec3, DVec4};

use super::accessor::{AccessorData, ElementType};
use super::buffers::Buffers;
use super::draco::DracoMesh;
use super::schema::{Integer, Primitive};
use crate::error::Error;
use crate::geometry::{Mesh, Soup};

/// The morphing and skinning that move a mesh's vertices from their stored positions.
#[derive(Clone, Copy)]
pub(super) struct Deformation<'a> {
    /// One weight for each morph target.
    pub(super) weights: &'a [f64],
    pub(super) joints: Option<&'a [DMat4]>,
}

/// Converts glTF's linear colour to the gamma-encoded colour of a screen.
pub(super) fn linear_to_gamma(channels: [f64; 3]) -> [f64; 3] {
    channels.map(|channel| libm::pow(channel.abs(), 1.0 / 2.2))
}

pub(super) fn read(
    primitive: &Primitive,
    deformation: Deformation<'_>,
    buffers: &mut Buffers<'_, '_>,
) -> Result<Mesh, Error> {
    let draco_mesh = primitive.draco().map(|draco| DracoMesh::new(draco, buffers)).transpose()?;
    let mut reader = PrimitiveReader { primitive, draco_mesh, buffers };
    let mut soup = Soup::default();
    if let Some(listed) = reader.attribute("POSITION", 3)? {
        let mut ids = reader.indices(listed.count)?;
        let used = renumber(&mut ids, listed.count);
        // Draco gives separate triangles, even of a strip.
        let is_draco_strip = reader.draco_mesh.is_some() && primitive.mode == Some(Integer(TRIANGLE_STRIP));
        let mode = if is_draco_strip { TRIANGLES } else { primitive.mode.map_or(TRIANGLES, |mode| mode.0) };
        connect(&mut soup, mode, &ids)?;
        if soup.faces.len() + soup.edges.len() + soup.points.len() > 0 {
            let mut positions: Vec<DVec3> = used.iter().map(|&id| listed.get(id).into()).collect();
            reader.morph(&mut positions, &used, deformation.weights)?;
            if let Some(joints) = deformation.joints {
                reader.skin(&mut positions, &used, joints)?;
            }
            soup.vertices = positions.into_iter().map(|position| position.extend(1.0)).collect();
            if let Some(colors) = reader.attribute("COLOR_0", 3)? {
                let context = &mut reader.buffers.context;
                soup.colors = used.iter().map(|&id| context.color(linear_to_gamma(colors.get(id)))).collect();
            }
        }
    }
    Ok(buffers.context.mesh(soup))
}

/// Reads a primitive's data from its Draco mesh if it has one, and otherwise from its accessors.
struct PrimitiveReader<'s, 'a, 'b> {
    primitive: &'s Primitive,
    draco_mesh: Option<DracoMesh<'s>>,
    buffers: &'s mut Buffers<'a, 'b>,
}

impl PrimitiveReader<'_, '_, '_> {
    fn attribute(&mut self, name: &str, width: usize) -> Result<Option<AccessorData>, Error> {
        let Some(&index) = self.primitive.attributes.get(name) else { return Ok(None) };
        let element = ElementType::of(index.look_up(&self.buffers.root.accessors, "accessor")?)?;
        match self.draco_mesh.as_ref().and_then(|draco_mesh| draco_mesh.attribute(name, width, element)) {
            Some(items) => Ok(Some(items)),
            None => AccessorData::open(index, width, self.buffers).map(Some),
        }
    }

    fn indices(&mut self, vertex_count: usize) -> Result<Vec<u32>, Error> {
        let draco_ids = self.draco_mesh.as_ref().and_then(DracoMesh::indices);
        let ids: Vec<u32> = match (draco_ids, self.primitive.indices) {
            (Some(ids), _) => ids,
            (None, Some(index)) if self.draco_mesh.is_none() && vertex_count > 0 => {
                let items = AccessorData::open(index, 1, self.buffers)?;
                self.buffers.spend(items.count)?;
                (0..items.count).map(|k| items.get::<1>(k)[0] as u32).collect()
            }
            _ => {
                self.buffers.spend(vertex_count)?;
                (0..vertex_count as u32).collect()
            }
        };
        if let Some(id) = ids.iter().find(|&&id| id as usize >= vertex_count) {
            let cause =
                format!("vertex index {id} is out of range: its primitive has {vertex_count} vertices");
            return Err(Error::new(cause));
        }
        Ok(ids)
    }

    fn morph(&mut self, positions: &mut [DVec3], used: &[usize], weights: &[f64]) -> Result<(), Error> {
        for (target, &weight) in self.primitive.targets.iter().flatten().zip(weights) {
            if weight == 0.0 {
                continue;
            }
            let Some(&index) = target.get("POSITION") else { continue };
            let shifts = AccessorData::open(index, 3, self.buffers)?;
            self.buffers.spend(used.len())?;
            for (position, &id) in positions.iter_mut().zip(used) {
                *position += weight * DVec3::from(shifts.get(id));
            }
        }
        Ok(())
    }

    /// Linear blend skinning: each vertex goes to the weighted mean of where its joints would take it.
    fn skin(&mut self, positions: &mut [DVec3], used: &[usize], joints: &[DMat4]) -> Result<(), Error> {
        let mut sums = vec![DVec4::ZERO; positions.len()];
        for set in 0.. {
            let indices = self.attribute(&format!("JOINTS_{set}"), 4)?;
            let weights = self.attribute(&format!("WEIGHTS_{set}"), 4)?;
            let (Some(indices), Some(weights)) = (indices, weights) else { break };
            self.buffers.spend(used.len())?;
            for ((sum, &position), &id) in sums.iter_mut().zip(&*positions).zip(used) {
                let influences = indices.get::<4>(id).into_iter().zip(weights.get::<4>(id));
                for (joint, weight) in influences.filter(|&(_, weight)| weight != 0.0) {
                    let matrix = Integer(joint as usize).look_up(joints, "joint")?;
                    *sum += weight * (*matrix * position.extend(1.0)).with_w(1.0);
                }
            }
        }
        for (position, sum) in positions.iter_mut().zip(sums).filter(|(_, sum)| sum.w != 0.0) {
            *position = sum.project();
        }
        Ok(())
    }
}

/// Returns the vertices to read, and rewrites `ids` as indices into that list. Many primitives may share a
/// long list of vertices, and each should read only its own.
fn renumber(ids: &mut [u32], vertex_count: usize) -> Vec<usize> {
    if ids.len() >= vertex_count {
        return (0..vertex_count).collect();
    }
    let mut used: Vec<usize> = ids.iter().map(|&id| id as usize).collect();
    used.sort_unstable();
    used.dedup();
    for id in ids {
        *id = used.partition_point(|&other| other < *id as usize) as u32;
    }
    used
}

const POINTS: usize = 0;
const LINES: usize = 1;
const LINE_LOOP: usize = 2;
const LINE_STRIP: usize = 3;
const TRIANGLES: usize = 4;
const TRIANGLE_STRIP: usize = 5;
const TRIANGLE_FAN: usize = 6;

fn connect(soup: &mut Soup, mode: usize, ids: &[u32]) -> Result<(), Error> {
    match mode {
        POINTS => soup.points.extend(ids),
        LINES => soup.edges.extend(ids.as_chunks::<2>().0),
        LINE_LOOP => soup.add_polyline(&[ids, &ids[..ids.len().min(1)]].concat()),
        LINE_STRIP => soup.add_polyline(ids),
        TRIANGLES => {
            for face in ids.as_chunks::<3>().0 {
                soup.add_face(face);
            }
        }
        TRIANGLE_STRIP => soup.add_strip(ids),
        TRIANGLE_FAN => {
            for side in ids.windows(2).skip(1) {
                soup.add_face(&[ids[0], side[0], side[1]]);
            }
        }
        _ => return Err(Error::new(format_args!("the file has the unknown primitive mode {mode}"))),
    }
    Ok(())
}
