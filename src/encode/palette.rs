//! Colour quantisation: a palette of up to 256 colours, for sixel, GIF and lossy PNG.
//!
//! Colours are counted in bins four levels wide. The box of bins with the greatest squared error is then
//! split at its mean, again and again. Shading runs along a few ramps, which come out in steps too fine to
//! see. Nothing is dithered, since a dither would shimmer as the model turns.

use std::sync::atomic::{AtomicU16, Ordering};

use glam::{DVec3, U64Vec3};

use super::Image;
use crate::color::Rgb;

pub(crate) const MAX_COLORS: usize = 256;
const BINS: usize = 1 << 18;

fn bin_of([red, green, blue, _]: [u8; 4]) -> usize {
    usize::from(red >> 2) << 12 | usize::from(green >> 2) << 6 | usize::from(blue >> 2)
}

/// Pixels are taken in runs of this length, since most runs are of one colour and can be handled at once.
pub(super) const RUN_LENGTH: usize = 16;

#[inline(always)]
pub(super) fn is_uniform(run: &[[u8; 4]]) -> bool {
    run.iter().fold(0, |any, &pixel| any | u32::from_ne_bytes(pixel) ^ u32::from_ne_bytes(run[0])) == 0
}

#[derive(Clone, Copy)]
struct Bin {
    index: usize,
    count: u64,
    sum: U64Vec3,
}

impl Bin {
    fn mean(&self) -> DVec3 {
        self.sum.as_dvec3() / self.count as f64
    }
}

/// The colours of one image, or of several that are to share a palette.
pub(crate) struct Histogram {
    /// For each bin, its index in `occupied` plus 1, or 0 if the bin is empty.
    slots: Vec<u32>,
    occupied: Vec<Bin>,
}

impl Histogram {
    pub(crate) fn new() -> Self {
        Self { slots: vec![0; BINS], occupied: Vec::new() }
    }

    pub(crate) fn add(&mut self, image: &Image) {
        for run in image.pixels.chunks(RUN_LENGTH) {
            if is_uniform(run) {
                self.count(run[0], run.len() as u64);
            } else {
                run.iter().for_each(|&pixel| self.count(pixel, 1));
            }
        }
    }

    #[inline(always)]
    fn count(&mut self, pixel @ [red, green, blue, alpha]: [u8; 4], times: u64) {
        let index = bin_of(pixel);
        if alpha == 0 {
            return;
        }
        if self.slots[index] == 0 {
            self.occupied.push(Bin { index, count: 0, sum: U64Vec3::ZERO });
            self.slots[index] = self.occupied.len() as u32;
        }
        let bin = &mut self.occupied[self.slots[index] as usize - 1];
        bin.count += times;
        bin.sum += times * U64Vec3::new(red.into(), green.into(), blue.into());
    }

    pub(crate) fn into_palette(self, max_colors: usize) -> Palette {
        let mut bins = self.occupied;
        // The commonest colour is the background, which has to match what lies around the picture.
        let commonest = (0..bins.len()).max_by_key(|&index| bins[index].count);
        let background = Vec::from_iter(commonest.map(|index| bins.swap_remove(index)));
        let mut boxes: Vec<ColorBox> = [background, bins].into_iter().filter_map(ColorBox::new).collect();
        while boxes.len() < max_colors.min(MAX_COLORS)
            && let Some(worst) = (1..boxes.len())
                .filter(|&index| boxes[index].bins.len() > 1)
                .max_by(|&a, &b| boxes[a].error.element_sum().total_cmp(&boxes[b].error.element_sum()))
        {
            let halves = boxes.swap_remove(worst).halves();
            boxes.extend(halves.into_iter().filter_map(ColorBox::new));
        }
        let entries: Vec<AtomicU16> = (0..BINS).map(|_| AtomicU16::new(0)).collect();
        for (color_box, entry) in boxes.iter().zip(1..) {
            for bin in &color_box.bins {
                entries[bin.index].store(entry, Ordering::Relaxed);
            }
        }
        let colors = boxes.iter().map(|color_box| Rgb::from_unit((color_box.mean / 255.0).into())).collect();
        Palette { colors, entries }
    }
}

/// Bins that are to share one colour.
struct ColorBox {
    bins: Vec<Bin>,
    mean: DVec3,
    /// The sum of squared distances from the mean, in each channel.
    error: DVec3,
}

impl ColorBox {
    fn new(bins: Vec<Bin>) -> Option<Self> {
        let count = bins.iter().map(|bin| bin.count).reduce(|total, count| total + count)? as f64;
        let mean = bins.iter().map(|bin| bin.sum).sum::<U64Vec3>().as_dvec3() / count;
        let error = bins.iter().map(|bin| bin.count as f64 * (bin.mean() - mean) * (bin.mean() - mean)).sum();
        Some(Self { bins, mean, error })
    }

    /// Splits the box at its mean, across the channel that varies most.
    fn halves(self) -> [Vec<Bin>; 2] {
        let channel = self.error.max_position();
        self.bins.into_iter().partition(|bin| bin.mean()[channel] < self.mean[channel]).into()
    }
}

pub(crate) struct Palette {
    /// The commonest colour is first.
    pub(super) colors: Vec<Rgb>,
    /// For each bin, its index in `colors` plus 1, or 0 if that has not been looked up yet.
    entries: Vec<AtomicU16>,
}

impl Palette {
    pub(super) fn of(image: &Image, max_colors: usize) -> Self {
        let mut histogram = Histogram::new();
        histogram.add(image);
        histogram.into_palette(max_colors)
    }

    /// A colour that was not counted takes the entry that is nearest to the middle of its bin.
    #[inline]
    pub(super) fn entry_of(&self, pixel: [u8; 4]) -> u8 {
        match self.entries[bin_of(pixel)].load(Ordering::Relaxed) {
            0 => self.cache_nearest(pixel.map(|channel| channel & !3 | 2)),
            known => (known - 1) as u8,
        }
    }

    #[cold]
    fn cache_nearest(&self, pixel: [u8; 4]) -> u8 {
        let distance = |Rgb(color): Rgb| -> u32 {
            (0..3).map(|channel| u32::from(color[channel].abs_diff(pixel[channel])).pow(2)).sum()
        };
        debug_assert!(self.colors.len() <= MAX_COLORS);
        let entry = (0..self.colors.len()).min_by_key(|&entry| distance(self.colors[entry])).unwrap_or(0);
        self.entries[bin_of(pixel)].store(entry as u16 + 1, Ordering::Relaxed);
        entry as u8
    }
}
