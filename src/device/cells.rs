//! From dots to coloured cells: depth cueing, shading and dither.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style as CellStyle};
use ratatui::widgets::Widget;

use super::canvas::Canvas;
use super::depth::Sample;
use super::layer::Claim;
use super::{Marker, Stroke};
use crate::color::Role;
use crate::style::Style;
use crate::theme::{ColorMode, Theme};

/// A [`Canvas`] in the colours of a [`Theme`], as a ratatui widget.
#[derive(Clone, Copy, Debug)]
pub struct Picture<'a> {
    pub(super) canvas: &'a Canvas,
    pub(super) theme: &'a Theme,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    pub(super) glyph: char,
    pub(super) style: CellStyle,
}

impl Canvas {
    /// The canvas as a widget, which draws from the top left corner of the area that it is given.
    pub fn picture<'a>(&'a self, theme: &'a Theme) -> Picture<'a> {
        Picture { canvas: self, theme }
    }

    pub(super) fn dots_without_color(&self, column: usize, row: usize) -> u8 {
        let cell = row * self.lines.columns + column;
        match [self.lines.dots[cell], self.fills.dots[cell]] {
            [0, 0] if self.style == Style::Shaded => self.dither(column, row),
            [0, dots] | [dots, _] => dots,
        }
    }

    /// The faces under a cell's dots, in the order of the dots' bits.
    fn samples(&self, column: usize, row: usize) -> [Option<Sample>; 8] {
        std::array::from_fn(|bit| self.depth.at(2 * column + bit % 2, 4 * row + bit / 2))
    }

    /// Light as a density of dots, thin enough for lines to stand out.
    fn dither(&self, column: usize, row: usize) -> u8 {
        const BAYER: [[u8; 8]; 2] = [[0, 8, 12, 4, 3, 11, 15, 7], [2, 10, 14, 6, 1, 9, 13, 5]];
        let is_lit = |sample: Sample, bit: usize| {
            6.4 * sample.light().powi(3) > f32::from(BAYER[column % 2][bit]) + 0.2
        };
        let samples = self.samples(column, row);
        (0..8).map(|bit| u8::from(samples[bit].is_some_and(|sample| is_lit(sample, bit))) << bit).sum()
    }
}

/// Spreads the fading over the depths that are in the picture, as a camera sets its exposure.
struct DepthCue {
    nearest: f32,
    range: f32,
}

impl DepthCue {
    /// Few steps, so that neighbouring cells share a colour and a frame takes few bytes to send.
    const STEPS: f32 = 4.0;

    fn of(canvas: &Canvas) -> Self {
        const SAMPLED: usize = 512;
        let lines = canvas.lines.claims.iter().zip(&canvas.lines.dots).filter(|(_, dots)| **dots != 0);
        let stride = canvas.lines.dots.iter().filter(|&&dots| dots != 0).count() / SAMPLED + 1;
        let mut nearness: Vec<f32> = lines.step_by(stride).map(|(claim, _)| claim.nearness()).collect();
        nearness.sort_unstable_by(f32::total_cmp);
        let percentile =
            |percent: usize| nearness.get(nearness.len() * percent / 100).copied().unwrap_or(0.0);
        let (farthest, nearest) = (percentile(5), percentile(95));
        Self { nearest, range: (nearest - farthest).max(0.1 * nearest).max(f32::MIN_POSITIVE) }
    }

    /// From 0 for the nearest lines to 1 for the farthest.
    fn distance(&self, claim: Claim) -> f32 {
        let step = ((self.nearest - claim.nearness()) / self.range * Self::STEPS) as u8;
        if claim.is(Stroke::Plain) { (f32::from(step) / (Self::STEPS - 1.0)).min(1.0) } else { 0.0 }
    }
}

impl Picture<'_> {
    /// Calls `emit` with the column and the row of every cell, row by row.
    pub(super) fn for_each_cell(&self, mut emit: impl FnMut(usize, usize, Cell)) {
        let Self { canvas, theme } = self;
        let cue = DepthCue::of(canvas);
        let blank =
            Cell { glyph: ' ', style: CellStyle::new().fg(Color::Reset).bg(theme.color(Role::Background)) };
        let in_color = canvas.style == Style::Shaded && theme.mode() >= ColorMode::Indexed;
        // Most cells look like the one before.
        let mut last = (None, blank.style);
        for row in 0..canvas.size.rows.into() {
            for column in 0..canvas.size.columns.into() {
                let cell = row * canvas.lines.columns + column;
                let is_line = canvas.lines.dots[cell] != 0;
                let dots =
                    if in_color { canvas.lines.dots[cell] } else { canvas.dots_without_color(column, row) };
                let mut shown = blank;
                if dots != 0 {
                    let claim = if is_line { canvas.lines.claims[cell] } else { canvas.fills.claims[cell] };
                    let is_dither = !is_line && canvas.fills.dots[cell] == 0;
                    let look = if is_dither {
                        (Role::Muted.into(), 0.0)
                    } else {
                        (claim.paint(), cue.distance(claim))
                    };
                    if last.0 != Some(look) {
                        last = (Some(look), blank.style.patch(theme.line_style(look.0, look.1)));
                    }
                    shown = Cell { glyph: canvas.marker.glyph(dots), style: last.1 };
                }
                emit(column, row, if in_color { self.shaded(column, row, shown) } else { shown });
            }
        }
    }

    /// Puts the faces behind a cell's lines. A cell without lines shows two shades, one above the other.
    fn shaded(&self, column: usize, row: usize, cell: Cell) -> Cell {
        let Self { canvas, theme } = self;
        let samples = canvas.samples(column, row);
        let shade = |samples: &[Option<Sample>]| {
            let covered = samples.iter().flatten();
            let count = covered.clone().count();
            let light = covered.clone().map(|sample| sample.light()).sum::<f32>() / count as f32;
            covered
                .max()
                .filter(|_| 2 * count > samples.len())
                .map(|nearest| theme.shade(nearest.paint(), light))
        };
        if cell.glyph != ' ' || canvas.marker == Marker::Ascii {
            let Some(behind) = shade(&samples) else { return cell };
            let claim = canvas.lines.claims[row * canvas.lines.columns + column];
            let style = cell.style.bg(behind).remove_modifier(Modifier::DIM);
            return Cell {
                style: if claim.is(Stroke::Plain) { style.fg(theme.color(Role::Ink)) } else { style },
                ..cell
            };
        }
        match [shade(&samples[..4]), shade(&samples[4..])] {
            [None, None] => cell,
            [Some(upper), None] => Cell { glyph: '▀', style: cell.style.fg(upper) },
            [None, Some(lower)] => Cell { glyph: '▄', style: cell.style.fg(lower) },
            [Some(upper), Some(lower)] if upper == lower => Cell { glyph: ' ', style: cell.style.bg(lower) },
            [Some(upper), Some(lower)] => Cell { glyph: '▀', style: cell.style.fg(upper).bg(lower) },
        }
    }
}

impl Widget for Picture<'_> {
    fn render(self, area: Rect, buffer: &mut Buffer) {
        let area = area.intersection(buffer.area);
        self.for_each_cell(|column, row, cell| {
            if column < area.width.into() && row < area.height.into() {
                let target = &mut buffer[(area.x + column as u16, area.y + row as u16)];
                target.reset();
                target.set_char(cell.glyph).set_style(cell.style);
            }
        });
    }
}
