//! One primitive as a mesh: its vertices morphed and skinned, and joined as its mode says.

use glam::{DMat4, DVec3, DVec4};

use super::buffers::Buffers;
use super::draco::Unpacked;
use super::items::{Items, Layout};
use super::schema::{Primitive, Whole};
use crate::error::Error;
use crate::geometry::{Mesh, Soup};

/// What moves a mesh's vertices from where the file lists them.
#[derive(Clone, Copy)]
pub(super) struct Deformation<'a> {
    /// One for each morph target.
    pub(super) weights: &'a [f64],
    pub(super) joints: Option<&'a [DMat4]>,
}

/// The light that glTF measures, as a screen's channels.
pub(super) fn from_linear(channels: [f64; 3]) -> [f64; 3] {
    channels.map(|channel| libm::pow(channel.abs(), 1.0 / 2.2))
}

pub(super) fn read(
    primitive: &Primitive,
    deformation: Deformation<'_>,
    buffers: &mut Buffers<'_, '_>,
) -> Result<Mesh, Error> {
    let draco = primitive.extensions.as_ref().and_then(|extensions| extensions.draco.as_ref());
    let unpacked = draco.map(|draco| Unpacked::new(draco, buffers)).transpose()?;
    let mut source = Source { primitive, unpacked, buffers };
    let mut soup = Soup::default();
    if let Some(listed) = source.attribute("POSITION", 3)? {
        let mut ids = source.indices(listed.count)?;
        let used = renumber(&mut ids, listed.count);
        // Draco gives separate triangles, even of a strip.
        let is_unpacked_strip = source.unpacked.is_some() && primitive.mode == Some(Whole(TRIANGLE_STRIP));
        connect(
            &mut soup,
            primitive.mode.filter(|_| !is_unpacked_strip).map_or(TRIANGLES, |mode| mode.0),
            &ids,
        )?;
        if soup.faces.len() + soup.edges.len() + soup.points.len() > 0 {
            let mut positions: Vec<DVec3> = used.iter().map(|&id| listed.get(id).into()).collect();
            source.morph(&mut positions, &used, deformation.weights)?;
            if let Some(joints) = deformation.joints {
                source.skin(&mut positions, &used, joints)?;
            }
            soup.vertices = positions.into_iter().map(|position| position.extend(1.0)).collect();
            if let Some(colors) = source.attribute("COLOR_0", 3)? {
                soup.colors = used
                    .iter()
                    .map(|&id| source.buffers.context.color(from_linear(colors.get(id))))
                    .collect();
            }
        }
    }
    Ok(buffers.context.mesh(soup))
}

/// Where a primitive's numbers come from.
struct Source<'s, 'a, 'b> {
    primitive: &'s Primitive,
    unpacked: Option<Unpacked<'s>>,
    buffers: &'s mut Buffers<'a, 'b>,
}

impl Source<'_, '_, '_> {
    fn attribute(&mut self, name: &str, width: usize) -> Result<Option<Items>, Error> {
        let Some(&index) = self.primitive.attributes.get(name) else { return Ok(None) };
        let layout = Layout::of(index.among(&self.buffers.root.accessors, "accessor")?)?;
        match self.unpacked.as_ref().and_then(|unpacked| unpacked.attribute(name, width, layout)) {
            Some(items) => Ok(Some(items)),
            None => Items::open(index, width, self.buffers).map(Some),
        }
    }

    fn indices(&mut self, vertex_count: usize) -> Result<Vec<u32>, Error> {
        let ids: Vec<u32> = match (self.unpacked.as_ref().and_then(Unpacked::indices), self.primitive.indices)
        {
            (Some(ids), _) => ids,
            (None, Some(index)) if self.unpacked.is_none() && vertex_count > 0 => {
                let items = Items::open(index, 1, self.buffers)?;
                self.buffers.spend(items.count)?;
                (0..items.count).map(|k| items.get::<1>(k)[0] as u32).collect()
            }
            _ => {
                self.buffers.spend(vertex_count)?;
                (0..vertex_count as u32).collect()
            }
        };
        match ids.iter().find(|&&id| id as usize >= vertex_count) {
            Some(id) => Err(Error::new(format_args!(
                "vertex index {id} is out of range: its primitive has {vertex_count} vertices"
            ))),
            None => Ok(ids),
        }
    }

    fn morph(&mut self, positions: &mut [DVec3], used: &[usize], weights: &[f64]) -> Result<(), Error> {
        for (target, &weight) in self.primitive.targets.iter().flatten().zip(weights) {
            let Some(&index) = target.get("POSITION").filter(|_| weight != 0.0) else { continue };
            let shifts = Items::open(index, 3, self.buffers)?;
            self.buffers.spend(used.len())?;
            for (position, &id) in positions.iter_mut().zip(used) {
                *position += weight * DVec3::from(shifts.get(id));
            }
        }
        Ok(())
    }

    /// Each vertex goes to the weighted mean of where its joints would take it.
    fn skin(&mut self, positions: &mut [DVec3], used: &[usize], joints: &[DMat4]) -> Result<(), Error> {
        let mut sums = vec![DVec4::ZERO; positions.len()];
        for set in 0.. {
            let indices = self.attribute(&format!("JOINTS_{set}"), 4)?;
            let Some((indices, weights)) = indices.zip(self.attribute(&format!("WEIGHTS_{set}"), 4)?) else {
                break;
            };
            self.buffers.spend(used.len())?;
            for ((sum, &position), &id) in sums.iter_mut().zip(&*positions).zip(used) {
                let influences = indices.get::<4>(id).into_iter().zip(weights.get::<4>(id));
                for (joint, weight) in influences.filter(|&(_, weight)| weight != 0.0) {
                    let matrix = Whole(joint as usize).among(joints, "joint")?;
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

/// The vertices to read, with `ids` made to count among them. One of many primitives that share a
/// long list of vertices must not cost the whole list.
fn renumber(ids: &mut [u32], vertex_count: usize) -> Vec<usize> {
    if ids.len() >= vertex_count {
        return (0..vertex_count).collect();
    }
    let mut used: Vec<usize> = ids.iter().map(|&id| id as usize).collect();
    used.sort_unstable();
    used.dedup();
    ids.iter_mut().for_each(|id| *id = used.partition_point(|&other| other < *id as usize) as u32);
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
        TRIANGLES => ids.as_chunks::<3>().0.iter().for_each(|face| soup.add_face(face)),
        TRIANGLE_STRIP => soup.add_strip(ids),
        TRIANGLE_FAN => ids.windows(2).skip(1).for_each(|side| soup.add_face(&[ids[0], side[0], side[1]])),
        _ => return Err(Error::new(format_args!("the file has the unknown primitive mode {mode}"))),
    }
    Ok(())
}
