//! Primitives that Draco has compressed.

use draco_core::{DataType, DecodeLimits, DecoderBuffer, Mesh, MeshDecoder};

use super::accessor::{AccessorData, ElementType};
use super::buffers::Buffers;
use super::schema::Draco;
use crate::error::Error;
use crate::limits;

/// Three indices of four bytes.
const FACE_BYTES: u64 = 12;

pub(super) struct DracoMesh<'a> {
    extension: &'a Draco,
    mesh: Mesh,
}

impl<'a> DracoMesh<'a> {
    pub(super) fn new(extension: &'a Draco, buffers: &mut Buffers<'_, '_>) -> Result<Self, Error> {
        let view = extension.buffer_view;
        let length = view.look_up(&buffers.root.buffer_views, "buffer view")?.byte_length;
        let data = buffers.view(view)?;
        let decode_limits = DecodeLimits::default()
            .with_max_points(limits::GENERATED)
            .with_max_faces(limits::GENERATED)
            .with_max_decoded_bytes(limits::UNPACKED_BYTES);
        let mut source = DecoderBuffer::new(data.first(length.0 as u64)?).with_limits(decode_limits);
        let mut mesh = Mesh::new();
        MeshDecoder::new().decode(&mut source, &mut mesh).map_err(|error| {
            Error::new(format_args!("the Draco data of buffer view {} cannot be read: {error}", view.0))
        })?;
        let attribute_bytes: usize =
            (0..mesh.num_attributes()).map(|id| mesh.attribute(id).buffer().data().len()).sum();
        buffers.unpack(FACE_BYTES * mesh.num_faces() as u64 + attribute_bytes as u64)?;
        Ok(Self { extension, mesh })
    }

    /// Three vertex indices for each triangle, or `None` for a point cloud.
    pub(super) fn indices(&self) -> Option<Vec<u32>> {
        let faces = self.mesh.faces();
        (!faces.is_empty()).then(|| faces.as_flattened().iter().map(|corner| corner.0).collect())
    }

    /// An attribute, if it is among the compressed ones. `element` comes from the attribute's accessor.
    pub(super) fn attribute(&self, name: &str, width: usize, element: ElementType) -> Option<AccessorData> {
        let attribute = self.mesh.attribute_by_unique_id(self.extension.attributes.get(name)?.0 as u32)?;
        let divisor = if attribute.data_type() == DataType::Float32 { 1.0 } else { element.divisor() as f32 };
        let numbers = attribute.read_f32s(self.mesh.num_points(), width);
        Some(AccessorData::from_floats(numbers.into_iter().map(|number| number / divisor), width))
    }
}
