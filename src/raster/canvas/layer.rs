//! The dots that are lit, and which line has each cell's colour.

use std::ops::Range;

use fearless_simd::i32x16;
use fearless_simd::prelude::*;
use glam::IVec2;

use super::size::Size;
use crate::raster::depth_key::DepthKey;
use crate::raster::target::{Layer, SLOT_SHIFT};

/// Dots and keys, by cell. Bit `2 * y + x` is the dot at (x, y) in the cell.
#[derive(Clone, Debug, Default)]
pub(crate) struct CellLayer {
    pub(crate) columns: usize,
    pub(crate) dots: Vec<u8>,
    pub(crate) keys: Vec<DepthKey>,
    /// The columns of dots that it answers for. Others may be drawn on, but need not be.
    pub(super) share: Range<i32>,
}

impl CellLayer {
    pub(super) fn reset(&mut self, size: Size) {
        self.columns = size.columns.into();
        self.share = 0..2 * i32::from(size.columns);
        let cells = self.columns * usize::from(size.rows);
        self.dots.clear();
        self.dots.resize(cells, 0);
        self.keys.clear();
        self.keys.resize(cells, DepthKey::default());
    }

    /// Whether so many of the cells with lines are all but full that the dots no longer tell what is there.
    pub(in crate::raster) fn is_crowded(&self) -> bool {
        const ONE_IN: usize = 4;
        let count = |least: u32| self.dots.iter().filter(|dots| dots.count_ones() >= least).count();
        count(u8::BITS - 1) * ONE_IN > count(1)
    }

    /// A byte for each dot, row after row, which is 0 unless it is lit.
    pub(super) fn by_dot(&self) -> Vec<u8> {
        let rows = self.dots.chunks(self.columns).flat_map(|cells| (0..4).map(move |y| (cells, y)));
        rows.flat_map(|(cells, y)| {
            cells.iter().flat_map(move |dots| [0, 1].map(|x| dots & bit_of(IVec2::new(x, y))))
        })
        .collect()
    }

    pub(super) fn key_at(&self, dot: IVec2) -> DepthKey {
        self.keys[self.cell_of(dot)]
    }

    pub(super) fn erase(&mut self, dot: IVec2) {
        let cell = self.cell_of(dot);
        self.dots[cell] &= !bit_of(dot);
        if self.dots[cell] == 0 {
            self.keys[cell] = DepthKey::default();
        }
    }

    #[inline]
    fn cell_of(&self, dot: IVec2) -> usize {
        (dot.y >> 2) as usize * self.columns + (dot.x >> 1) as usize
    }
}

#[inline]
fn bit_of(dot: IVec2) -> u8 {
    1 << ((dot.y & 3) * 2 + (dot.x & 1))
}

/// A slot is a cell.
impl Layer for CellLayer {
    #[inline(always)]
    fn addresses<S: Simd>(&self, x: i32x16<S>, y: i32x16<S>) -> i32x16<S> {
        let cell = (y >> 2) * self.columns as i32 + (x >> 1);
        cell << SLOT_SHIFT | ((x & 1) + 1) << ((y & 3) << 1)
    }

    #[inline]
    fn plot(&mut self, dot: IVec2, key: DepthKey) {
        let cell = self.cell_of(dot);
        self.dots[cell] |= bit_of(dot);
        self.keys[cell] = self.keys[cell].max(key);
    }

    #[inline]
    fn has(&self, dot: IVec2, key: DepthKey) -> bool {
        let cell = self.cell_of(dot);
        self.dots[cell] & bit_of(dot) != 0 && self.keys[cell] >= key
    }

    #[inline(always)]
    fn plotter(&mut self) -> impl FnMut(i32, DepthKey) {
        let dots = &mut self.dots[..];
        // Of one length, so that one check of the bounds serves both.
        let keys = &mut self.keys[..dots.len()];
        move |address, key| {
            let cell = address as u32 as usize >> SLOT_SHIFT;
            dots[cell] |= address as u8;
            keys[cell] = keys[cell].max(key);
        }
    }

    fn is_saturated(&self, low: IVec2, high: IVec2, key: DepthKey) -> bool {
        let (low, high) =
            (low.with_x(low.x.max(self.share.start)), high.with_x(high.x.min(self.share.end - 1)));
        if high.x < low.x {
            return true;
        }
        // What is long and slants has its near end in a corner, so those are asked first.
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
                let cell = row as usize * self.columns + column as usize;
                if rows & columns & !self.dots[cell] != 0 || self.keys[cell] < key {
                    return false;
                }
            }
        }
        true
    }

    fn blank_copy(&self) -> Self {
        Self {
            columns: self.columns,
            share: self.share.clone(),
            dots: vec![0; self.dots.len()],
            keys: vec![DepthKey::default(); self.keys.len()],
        }
    }

    fn merge(&mut self, other: &Self) {
        self.dots.iter_mut().zip(&other.dots).for_each(|(dots, other)| *dots |= other);
        self.keys.iter_mut().zip(&other.keys).for_each(|(key, other)| *key = *other.max(key));
    }
}
