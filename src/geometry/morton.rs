//! Morton order: a curve through space along which neighbours mostly stay neighbours.

use glam::{DVec3, DVec4};

use super::aabb::Aabb;

const BITS: u32 = 21;

/// A cubic grid over a set of points.
#[derive(Clone, Copy, Debug)]
pub(super) struct MortonGrid {
    origin: DVec3,
    scale: f64,
}

impl MortonGrid {
    pub(super) fn over(points: &[DVec4]) -> Self {
        let bounds = Aabb::around(points.iter().map(|point| point.with_w(1.0)));
        Self { origin: bounds.min, scale: f64::from((1 << BITS) - 1) / bounds.size().max_element() }
    }

    /// The bits of the point's three grid coordinates, interleaved.
    pub(super) fn code(&self, point: DVec4) -> u64 {
        let cell = ((point.truncate() - self.origin) * self.scale).as_uvec3();
        spread(cell.x) << 2 | spread(cell.y) << 1 | spread(cell.z)
    }
}

/// Puts two zeros after each bit.
fn spread(coordinate: u32) -> u64 {
    let mut bits = u64::from(coordinate) & ((1 << BITS) - 1);
    bits = (bits | bits << 32) & 0x001f_0000_0000_ffff;
    bits = (bits | bits << 16) & 0x001f_0000_ff00_00ff;
    bits = (bits | bits << 8) & 0x100f_00f0_0f00_f00f;
    bits = (bits | bits << 4) & 0x10c3_0c30_c30c_30c3;
    (bits | bits << 2) & 0x1249_2492_4924_9249
}

/// The index at which a run in Morton order crosses the grid's coarsest plane, leaving two compact halves.
pub(super) fn morton_split<Item>(run: &[Item], code: impl Fn(&Item) -> u64) -> usize {
    let (first, last) = (code(&run[0]), code(&run[run.len() - 1]));
    match (first ^ last).checked_ilog2() {
        Some(bit) => run.partition_point(|item| code(item) >> bit == first >> bit),
        None => run.len() / 2,
    }
}
