//! Buffer views that meshoptimizer has compressed.

use meshoptimizer_rs::{Error, Workspace, codec};

use super::schema::Meshopt;

pub(super) fn decode(view: &Meshopt, source: &[u8]) -> Result<Vec<u8>, Error> {
    let (count, stride) = (view.count.0, view.byte_stride.0);
    let workspace = &mut Workspace::default();
    let mut bytes = match view.mode.as_str() {
        "ATTRIBUTES" => codec::decode_vertex_buffer(count, stride, source, workspace)?,
        "TRIANGLES" => codec::decode_index_buffer(count, stride, source, workspace)?,
        "INDICES" => codec::decode_index_sequence(count, stride, source, workspace)?,
        _ => return Err(Error::InvalidParameter),
    };
    match view.filter.as_deref() {
        None | Some("NONE") => {}
        Some("OCTAHEDRAL") => codec::decode_filter_oct(&mut bytes, count, stride, workspace)?,
        Some("QUATERNION") => codec::decode_filter_quat(&mut bytes, count, stride, workspace)?,
        Some("EXPONENTIAL") => codec::decode_filter_exp(&mut bytes, count, stride, workspace)?,
        Some("COLOR") => codec::decode_filter_color(&mut bytes, count, stride, workspace)?,
        Some(_) => return Err(Error::InvalidParameter),
    }
    Ok(bytes)
}
