//! Finding the samples that have ink, in a picture that is mostly blank.

use crate::simd::PIXEL_LANES;

/// The first index of each group of eight pixels that has some ink. Most of a picture is blank.
#[inline(always)]
pub(crate) fn inked_groups(ink: &[u8]) -> impl Iterator<Item = usize> {
    let groups = ink.as_chunks::<PIXEL_LANES>().0.iter().enumerate();
    groups.filter(|(_, group)| **group != [0; PIXEL_LANES]).map(|(index, _)| index * PIXEL_LANES)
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
