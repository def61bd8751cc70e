//! Readers of models and drawings. Each format has a module that turns bytes into a node.

mod context;
mod convex;
mod dxf;
mod files;
mod format;
mod gcode;
mod gltf;
mod linework;
mod obj;
mod off;
mod pcd;
mod ply;
mod points;
mod progress;
mod ptx;
mod scalar;
mod step;
mod stl;
mod svg;
mod text;
mod three_mf;
mod unsupported;

#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use context::Context;
#[cfg(feature = "cli")]
pub(crate) use files::read_stream;
pub(crate) use files::{Stamp, read_file, relative_path, without_gzip};
pub(crate) use format::{Format, ModelFormat};
pub(crate) use progress::Progress;
pub(crate) use text::decode;

use crate::camera::Up;
use crate::error::Error;
use crate::geometry::Soup;
use crate::unit::Unit;
use crate::world::Node;

/// The contents of a model file.
#[derive(Debug)]
pub(crate) struct Model {
    pub(crate) node: Arc<Node>,
    /// What the first view is fitted to, if that is not the whole model.
    pub(crate) subject: Option<Arc<Node>>,
    /// The up axis, if the programs that write this format agree on one.
    pub(crate) up: Option<Up>,
    pub(crate) unit: Option<Unit>,
    /// The heights of a toolpath's layers, lowest first.
    pub(crate) layers: Arc<[f64]>,
}

impl Model {
    fn new(node: Arc<Node>) -> Self {
        Self { node, subject: None, up: None, unit: None, layers: Arc::default() }
    }

    fn in_unit(self, unit: impl Into<Option<Unit>>) -> Self {
        Self { unit: unit.into(), ..self }
    }

    fn with_z_up(self) -> Self {
        Self { up: Some(Up::Z), ..self }
    }
}

/// Owns `bytes` so that it can free them before the mesh is built, which lowers peak memory.
pub(crate) fn read_model(
    format: ModelFormat,
    bytes: Vec<u8>,
    context: &mut Context<'_>,
) -> Result<Model, Error> {
    let as_mesh = |soup: Soup, bytes: Vec<u8>, context: &mut Context<'_>| {
        drop(bytes);
        Model::new(Node::of(context.mesh(soup)))
    };
    let model = match format {
        ModelFormat::Obj => as_mesh(obj::read(&decode(&bytes)?, context)?, bytes, context),
        ModelFormat::AsciiStl => {
            as_mesh(stl::read_ascii(&decode(&bytes)?, context)?, bytes, context).with_z_up()
        }
        ModelFormat::BinaryStl => as_mesh(stl::read_binary(&bytes, context)?, bytes, context).with_z_up(),
        ModelFormat::Ply => as_mesh(ply::read(&bytes, context)?, bytes, context),
        ModelFormat::Gltf => Model::new(gltf::read(&bytes, context)?).in_unit(Unit::METRE),
        ModelFormat::Svg => Model::new(svg::read(&decode(&bytes)?, context)?).in_unit(Unit::CSS_PIXEL),
        ModelFormat::Dxf => dxf::read(&bytes, context)?,
        ModelFormat::ThreeMf => three_mf::read(&bytes, context)?.with_z_up(),
        ModelFormat::Off => as_mesh(off::read(&decode(&bytes)?, context)?, bytes, context),
        ModelFormat::Points => as_mesh(points::read(&decode(&bytes)?, context)?, bytes, context),
        ModelFormat::Pcd => as_mesh(pcd::read(&decode(&bytes)?, context)?, bytes, context),
        ModelFormat::Ptx => as_mesh(ptx::read(&decode(&bytes)?, context)?, bytes, context).with_z_up(),
        ModelFormat::Step => step::read(&decode(&bytes)?, context)?,
        ModelFormat::GCode => gcode::read(&decode(&bytes)?, context)?,
    };
    if model.node.counts.is_empty() {
        let error = Error::new(format_args!("this {} file has no geometry to draw", format.name()));
        return Err(context.warnings.iter().fold(error, Error::with_note));
    }
    Ok(model)
}
