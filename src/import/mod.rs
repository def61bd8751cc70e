//! Models and drawings: bytes in, a node out, and a file for each format.

mod files;
mod format;
mod gltf;
mod gltf_data;
mod obj;
mod ply;
mod ply_header;
mod progress;
mod scalar;
mod stl;
mod svg;
mod svg_limits;
mod text;

#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use files::{Stamp, read_file, read_stream, relative_path};
pub(crate) use format::{Format, ModelFormat};
pub(crate) use progress::Progress;
pub(crate) use text::decode;

use crate::error::Error;
use crate::geometry::{Mesh, Soup, Welding};
use crate::world::Node;

/// What a reader may ask of whoever is loading.
pub(crate) struct Context<'a> {
    pub(crate) progress: &'a Progress,
    /// Reads a file that the model refers to, by its path from the model's folder.
    pub(crate) read_beside: &'a mut dyn FnMut(&str) -> Result<Vec<u8>, Error>,
    /// What was left out or assumed.
    pub(crate) warnings: Vec<String>,
}

impl Context<'_> {
    fn warn(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}

/// Takes the bytes, so that they can be let go of before the mesh is built.
pub(crate) fn read_model(
    format: ModelFormat,
    bytes: Vec<u8>,
    context: &mut Context<'_>,
) -> Result<Arc<Node>, Error> {
    let as_mesh = |soup: Soup, bytes: Vec<u8>| {
        drop(bytes);
        Node::of(Mesh::new(soup, Welding::ByPosition))
    };
    let node = match format {
        ModelFormat::Obj => as_mesh(obj::read(&decode(&bytes)?, context)?, bytes),
        ModelFormat::AsciiStl => as_mesh(stl::read_ascii(&decode(&bytes)?, context)?, bytes),
        ModelFormat::BinaryStl => as_mesh(stl::read_binary(&bytes, context)?, bytes),
        ModelFormat::Ply => as_mesh(ply::read(&bytes, context)?, bytes),
        ModelFormat::Gltf => gltf::read(&bytes, context)?,
        ModelFormat::Svg => svg::read(&decode(&bytes)?, context)?,
    };
    if node.tally.is_empty() {
        let error = Error::new(format_args!("this {} file has no geometry to draw", format.name()));
        return Err(context.warnings.iter().fold(error, Error::with_note));
    }
    Ok(node)
}
