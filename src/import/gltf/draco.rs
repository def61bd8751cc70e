//! Primitives that Draco has compressed.

use draco_core::{DataType, DecodeLimits, DecoderBuffer, Mesh, MeshDecoder};

use super::buffers::Buffers;
use super::items::{Items, Layout};
use super::schema::Draco;
use crate::error::Error;
use crate::limits;

/// Three indices of four bytes.
const FACE_BYTES: u64 = 12;

pub(super) struct Unpacked<'a> {
    written: &'a Draco,
    mesh: Mesh,
}

impl<'a> Unpacked<'a> {
    pub(super) fn new(written: &'a Draco, buffers: &mut Buffers<'_, '_>) -> Result<Self, Error> {
        let view = written.buffer_view;
        let length = view.among(&buffers.root.buffer_views, "buffer view")?.byte_length;
        let data = buffers.view(view)?;
        let most = DecodeLimits::default()
            .with_max_points(limits::GENERATED)
            .with_max_faces(limits::GENERATED)
            .with_max_decoded_bytes(limits::UNPACKED_BYTES);
        let mut source = DecoderBuffer::new(data.first(length.0 as u64)?).with_limits(most);
        let mut mesh = Mesh::new();
        MeshDecoder::new().decode(&mut source, &mut mesh).map_err(|error| {
            Error::new(format_args!("the Draco data of buffer view {} cannot be read: {error}", view.0))
        })?;
        let attribute_bytes: usize =
            (0..mesh.num_attributes()).map(|id| mesh.attribute(id).buffer().data().len()).sum();
        buffers.unpack(FACE_BYTES * mesh.num_faces() as u64 + attribute_bytes as u64)?;
        Ok(Self { written, mesh })
    }

    /// Three for each triangle. A point cloud has none.
    pub(super) fn indices(&self) -> Option<Vec<u32>> {
        let faces = self.mesh.faces();
        (!faces.is_empty()).then(|| faces.as_flattened().iter().map(|corner| corner.0).collect())
    }

    /// An attribute, if it is among the compressed ones. `layout` is what its accessor says of it.
    pub(super) fn attribute(&self, name: &str, width: usize, layout: Layout) -> Option<Items> {
        let attribute = self.mesh.attribute_by_unique_id(self.written.attributes.get(name)?.0 as u32)?;
        let unit = if attribute.data_type() == DataType::Float32 { 1.0 } else { layout.unit() as f32 };
        let numbers = attribute.read_f32s(self.mesh.num_points(), width);
        Some(Items::listed(numbers.into_iter().map(|number| number / unit), width))
    }
}
