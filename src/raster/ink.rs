//! Finding the samples that have ink, in a picture that is mostly blank.

use crate::simd::{PIXEL_LANES, set_lanes};

/// The first index of each group of eight pixels that has some ink. Most of a picture is blank.
#[inline(always)]
pub(crate) fn inked_groups(ink: &[u8]) -> impl Iterator<Item = usize> {
    // With a bit for each of many groups, no branch has to guess whether one group is blank.
    const GROUPS: usize = u64::BITS as usize;
    ink.as_chunks::<PIXEL_LANES>().0.chunks(GROUPS).enumerate().flat_map(|(block, groups)| {
        let mut inked = 0;
        for (index, group) in groups.iter().enumerate() {
            inked |= u64::from(*group != [0; PIXEL_LANES]) << index;
        }
        set_lanes(inked).map(move |index| (block * GROUPS + index) * PIXEL_LANES)
    })
}

/// The indices of the bytes that are not 0, passing over blank blocks.
#[inline]
pub(crate) fn inked(ink: &[u8]) -> impl Iterator<Item = usize> {
    const BLOCK: usize = 32;
    let blocks =
        ink.chunks(BLOCK).enumerate().filter(|(_, block)| block.iter().fold(0, |any, byte| any | byte) != 0);
    blocks.flat_map(|(index, block)| {
        (index * BLOCK..).zip(block).filter(|(_, byte)| **byte != 0).map(|(index, _)| index)
    })
}
