//! The boundary that XCLIP gives a reference to a block, as a clip volume.

use glam::{DMat4, DVec2, DVec3, dvec2};
use usvg::FillRule;

use super::document::Objects;
use super::record::Record;
use crate::clip::Volume;
use crate::import::{Context, convex};
use crate::limits;

/// The volume that a reference shows of its block, in the block's coordinates. `None` if it shows all.
pub(super) fn volume(
    reference: Record<'_>,
    objects: &Objects<'_>,
    context: &mut Context<'_>,
) -> Option<Volume> {
    // The filter is in a dictionary of its own, within the reference's extension dictionary.
    let owned = |owner: Record<'_>| -> Vec<Record<'_>> {
        owner.all(360).chain(owner.all(350)).filter_map(|pair| objects.get(pair.text).copied()).collect()
    };
    let filter = owned(reference)
        .into_iter()
        .flat_map(owned)
        .flat_map(owned)
        .find(|object| object.is("SPATIAL_FILTER"))?;
    if filter.number_or(71, 1.0) == 0.0 {
        return None;
    }
    let has_front_plane = filter.integer(72) == 1;
    if has_front_plane || filter.integer(73) == 1 {
        context.warn("the front and back planes of its clipped blocks were ignored");
    }
    let mut rows = DMat4::IDENTITY.to_cols_array();
    for (entry, value) in rows.iter_mut().zip(filter.numbers(40).skip(has_front_plane.into()).take(12)) {
        *entry = value;
    }
    let to_block = DMat4::from_cols_array(&rows).transpose();
    let corners = match filter.points(10)[..] {
        [low, high] => vec![low, low.with_x(high.x), high, low.with_y(high.y)],
        ref corners => corners.to_vec(),
    };
    let in_block = |corner: DVec3| (to_block * corner.extend(1.0)).truncate();
    let ring: Vec<DVec2> =
        corners.into_iter().map(in_block).map(|corner| dvec2(corner.x, corner.y)).collect();
    let volume = convex::interior(&[ring], FillRule::EvenOdd, 0.0, 1e-12);
    if volume.is_none() {
        let limit = limits::grouped(limits::PLANES as u64);
        context.warn(format!("clipping boundaries past the limit of {limit} sides were ignored"));
    }
    volume.as_ref().map(Volume::with_both_bodies)
}
