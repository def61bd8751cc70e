//! Finding the strokes that are too small to mean anything.
//!
//! The outline of a scan has a tiny crease or silhouette wherever its surface is rough. How small one
//! is depends on the zoom, and on what it joins up with, so they are found in the finished picture.

use glam::{IVec2, ivec2};

use super::bitmap::inked;
use super::depth::DepthBuffer;

/// The samples of every patch of ink that spans at most `longest` each way, and lies amid faces.
///
/// `ink` has a byte for each sample of `depth`, which is 0 where there is none.
pub(super) fn specks(
    mut ink: Vec<u8>,
    depth: &DepthBuffer,
    longest: i32,
    is_outline: impl Fn(IVec2) -> bool,
) -> Vec<IVec2> {
    let (size, mut specks, mut patch) = (depth.size(), Vec::new(), Vec::new());
    let mut next = 0;
    while let Some(gap) = { inked(&ink[next..]).next() } {
        next += gap;
        let start = ivec2(next as i32 % size.x, next as i32 / size.x);
        take_patch(&mut ink, size, start, &mut patch);
        let (low, high) = patch.iter().fold((start, start), |(low, high), &at| (low.min(at), high.max(at)));
        if (high - low).max_element() < longest
            && patch.iter().all(|&at| is_outline(at))
            && depth.has_faces(low - 1, high + 1)
        {
            specks.extend(&patch);
        }
    }
    specks
}

/// Moves into `patch` all the ink that touches `start`, by a side or by a corner.
fn take_patch(ink: &mut [u8], size: IVec2, start: IVec2, patch: &mut Vec<IVec2>) {
    let mut take = |at: IVec2| std::mem::take(&mut ink[(at.y * size.x + at.x) as usize]) != 0;
    take(start);
    patch.clear();
    patch.push(start);
    let mut visited = 0;
    while let Some(&at) = patch.get(visited) {
        let (low, high) = ((at - 1).max(IVec2::ZERO), (at + 1).min(size - 1));
        for y in low.y..=high.y {
            patch.extend((low.x..=high.x).map(|x| ivec2(x, y)).filter(|&near| take(near)));
        }
        visited += 1;
    }
}
