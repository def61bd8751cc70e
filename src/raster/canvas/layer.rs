//! The dots that are lit, and which line has each cell's colour.

use std::ops::Range;

use glam::{IVec2, Vec3, ivec2};

use super::size::Size;
use crate::device::ScreenBounds;
use crate::raster::depth_key::DepthKey;

/// A cell has this many rows of dots, and two columns.
pub(in crate::raster) const CELL_ROWS: usize = 4;

/// Dots and keys, by cell. Bit `2 * y + x` is the dot at (x, y) in the cell.
#[derive(Clone, Debug, Default)]
pub(crate) struct CellLayer {
    pub(crate) columns: usize,
    pub(crate) dots: Vec<u8>,
    pub(crate) keys: Vec<DepthKey>,
}

impl CellLayer {
    pub(super) fn reset(&mut self, size: Size) {
        self.columns = size.columns.into();
        let cells = self.columns * usize::from(size.rows);
        self.dots.clear();
        self.dots.resize(cells, 0);
        self.keys.clear();
        self.keys.resize(cells, DepthKey::default());
    }

    /// Cuts the layer into bands that are `height` dots high.
    pub(super) fn bands(&mut self, height: usize) -> impl Iterator<Item = DotRows<'_>> {
        debug_assert!(height.is_multiple_of(CELL_ROWS));
        let columns = self.columns;
        let last_dot = ivec2(2 * columns as i32, (self.dots.len() / columns * CELL_ROWS) as i32) - 1;
        let cells = height / CELL_ROWS * columns;
        self.dots.chunks_mut(cells).zip(self.keys.chunks_mut(cells)).enumerate().map(
            move |(index, (dots, keys))| {
                let rows =
                    (index * height) as i32..(index * height + dots.len() / columns * CELL_ROWS) as i32;
                DotRows { columns, rows, last_dot, dots, keys }
            },
        )
    }

    /// Whether so many of the cells with lines are all but full that the dots no longer tell what is there.
    pub(in crate::raster) fn is_crowded(&self) -> bool {
        const ONE_IN: usize = 4;
        let count = |min_dots: u32| self.dots.iter().filter(|dots| dots.count_ones() >= min_dots).count();
        count(u8::BITS - 1) * ONE_IN > count(1)
    }

    /// A byte for each dot, row after row, which is 0 unless the dot is lit.
    pub(super) fn by_dot(&self) -> Vec<u8> {
        let rows = self.dots.chunks(self.columns).flat_map(|cells| (0..4).map(move |y| (cells, y)));
        rows.flat_map(|(cells, y)| {
            cells.iter().flat_map(move |dots| [0, 1].map(|x| dots & bit_of(ivec2(x, y))))
        })
        .collect()
    }

    pub(super) fn key_at(&self, dot: IVec2) -> DepthKey {
        self.keys[cell_of(dot, self.columns)]
    }

    pub(super) fn plot(&mut self, dot: IVec2, key: DepthKey) {
        let cell = cell_of(dot, self.columns);
        self.dots[cell] |= bit_of(dot);
        self.keys[cell] = self.keys[cell].max(key);
    }

    pub(super) fn erase(&mut self, dot: IVec2) {
        let cell = cell_of(dot, self.columns);
        self.dots[cell] &= !bit_of(dot);
        if self.dots[cell] == 0 {
            self.keys[cell] = DepthKey::default();
        }
    }
}

#[inline]
fn cell_of(dot: IVec2, columns: usize) -> usize {
    (dot.y >> 2) as usize * columns + (dot.x >> 1) as usize
}

#[inline]
fn bit_of(dot: IVec2) -> u8 {
    1 << ((dot.y & 3) * 2 + (dot.x & 1))
}

/// A band of a [`CellLayer`]. Dots have the coordinates that they have in the whole picture.
pub(super) struct DotRows<'a> {
    pub(super) columns: usize,
    /// The band's rows of dots.
    pub(super) rows: Range<i32>,
    /// The bottom right dot of the whole picture.
    pub(super) last_dot: IVec2,
    pub(super) dots: &'a mut [u8],
    pub(super) keys: &'a mut [DepthKey],
}

impl DotRows<'_> {
    #[inline]
    fn cell_of(&self, dot: IVec2) -> usize {
        debug_assert!(self.rows.contains(&dot.y) && (0..=self.last_dot.x).contains(&dot.x));
        cell_of(dot.with_y(dot.y - self.rows.start), self.columns)
    }

    /// A cell keeps the greatest key, so its colour does not depend on the order of drawing.
    #[inline]
    pub(super) fn plot(&mut self, dot: IVec2, key: DepthKey) {
        let cell = self.cell_of(dot);
        self.dots[cell] |= bit_of(dot);
        self.keys[cell] = self.keys[cell].max(key);
    }

    /// Whether a dot is lit, in a cell that `key` would not win.
    #[inline]
    pub(super) fn has(&self, dot: IVec2, key: DepthKey) -> bool {
        let cell = self.cell_of(dot);
        self.dots[cell] & bit_of(dot) != 0 && self.keys[cell] >= key
    }

    /// Whether every dot of the band within `bounds` is lit, in a cell that `key` would not win.
    #[inline]
    pub(super) fn is_saturated(&self, bounds: &ScreenBounds, key: DepthKey) -> bool {
        let (first, last) = (ivec2(0, self.rows.start), ivec2(self.last_dot.x, self.rows.end - 1));
        let dot = |corner: Vec3| corner.truncate().as_ivec2().max(first).min(last);
        let (low, high) = (dot(bounds.low), dot(bounds.high));
        // Geometry that is long and slants has its near end in a corner, so the corners are tried first.
        if !(self.has(low, key)
            & self.has(high, key)
            & self.has(low.with_x(high.x), key)
            & self.has(low.with_y(high.y), key))
        {
            return false;
        }
        for row in low.y >> 2..(high.y >> 2) + 1 {
            let rows = 0xff << (2 * (low.y - 4 * row).max(0)) & 0xff >> (2 * (4 * row + 3 - high.y).max(0));
            for column in low.x >> 1..(high.x >> 1) + 1 {
                let columns =
                    if 2 * column >= low.x { 0x55 } else { 0 } | if 2 * column < high.x { 0xaa } else { 0 };
                let cell = self.cell_of(ivec2(2 * column, 4 * row));
                if rows & columns & !self.dots[cell] != 0 || self.keys[cell] < key {
                    return false;
                }
            }
        }
        true
    }
}
