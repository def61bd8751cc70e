//! The canvas: 2 x 4 dots a cell, and one colour a cell, which goes to the nearest line.

use std::fmt;
use std::str::FromStr;

use glam::{DMat4, DVec2, DVec3, IVec2, dvec2, dvec3};

use super::depth::DepthBuffer;
use super::marker::Marker;
use super::raster::{Spot, area, between};
use super::{Device, Pen, Stroke, depth_plane};
use crate::camera::Lens;
use crate::color::Paint;
use crate::error::Error;
use crate::limits;
use crate::style::Style;

/// A cell's height over its width, at which its dots are square.
pub(crate) const DEFAULT_CELL_ASPECT: f64 = 2.0;

/// A size in cells that is within the limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Size {
    pub(crate) columns: u16,
    pub(crate) rows: u16,
}

impl Size {
    fn new(columns: u64, rows: u64) -> Result<Self, Error> {
        match (u16::try_from(columns), u16::try_from(rows)) {
            (Ok(0), _) | (_, Ok(0)) => Err(Error::new("a canvas needs at least 1 column and 1 row")),
            (Ok(columns), Ok(rows)) if usize::from(columns) * usize::from(rows) <= limits::CELLS => {
                Ok(Self { columns, rows })
            }
            _ => Err(Error::new(format_args!(
                "a canvas of {columns}x{rows} is past the limit of {} cells, and {} to a side",
                limits::grouped(limits::CELLS as u64),
                limits::grouped(u16::MAX.into()),
            ))),
        }
    }

    /// The nearest size to that of a part of the screen.
    pub(crate) fn clamped(columns: u16, rows: u16) -> Self {
        let columns = columns.max(1);
        Self { columns, rows: usize::from(rows).clamp(1, limits::CELLS / usize::from(columns)) as u16 }
    }

    /// In units as long as a dot is high, for cells that are `cell_aspect` times as high as wide.
    pub(crate) fn in_dots(self, cell_aspect: f64) -> DVec2 {
        4.0 * dvec2(f64::from(self.columns) / cell_aspect, f64::from(self.rows))
    }
}

impl FromStr for Size {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let sides = text
            .split_once(['x', 'X', '×'])
            .map(|(columns, rows)| (columns.trim().parse(), rows.trim().parse()));
        match sides {
            Some((Ok(columns), Ok(rows))) => Self::new(columns, rows),
            _ => Err(Error::new("write the size as COLSxROWS, such as 80x24")),
        }
    }
}

/// A claim on a cell's colour: stroke, nearness and paint in one word, from the top bit down. The
/// greatest wins, so the picture does not depend on the order of drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Claim(pub(super) u64);

impl Claim {
    /// The bits of a positive float sort as the float does. The leading ones are enough.
    pub(super) const NEARNESS_MASK: u32 = 0x7fff_e000;
    pub(super) const NEARNESS_SHIFT: u32 = 16;
    const STROKE_SHIFT: u32 = 56;

    fn of(pen: Pen) -> Self {
        Self((pen.stroke as u64) << Self::STROKE_SHIFT | u64::from(pen.paint.pack()))
    }

    #[inline]
    pub(super) fn at(self, nearness: f32) -> Self {
        Self(self.0 | u64::from(nearness.max(0.0).to_bits() & Self::NEARNESS_MASK) << Self::NEARNESS_SHIFT)
    }

    pub(super) fn nearness(self) -> f32 {
        f32::from_bits((self.0 >> Self::NEARNESS_SHIFT) as u32 & Self::NEARNESS_MASK)
    }

    pub(super) fn paint(self) -> Paint {
        Paint::unpack(self.0 as u32 & 0x1ff_ffff)
    }

    pub(super) fn is(self, stroke: Stroke) -> bool {
        self.0 >> Self::STROKE_SHIFT == stroke as u64
    }
}

/// Dots and claims, by cell. Bit `2 * y + x` is the dot at (x, y) in the cell.
#[derive(Clone, Debug, Default)]
pub(super) struct Layer {
    pub(super) columns: usize,
    pub(super) dots: Vec<u8>,
    pub(super) claims: Vec<Claim>,
}

impl Layer {
    fn reset(&mut self, size: Size) {
        self.columns = size.columns.into();
        let cells = self.columns * usize::from(size.rows);
        self.dots.clear();
        self.dots.resize(cells, 0);
        self.claims.clear();
        self.claims.resize(cells, Claim::default());
    }

    #[inline]
    pub(super) fn plot(&mut self, dot: IVec2, claim: Claim) {
        let cell = (dot.y >> 2) as usize * self.columns + (dot.x >> 1) as usize;
        self.dots[cell] |= 1 << ((dot.y & 3) * 2 + (dot.x & 1));
        self.claims[cell] = self.claims[cell].max(claim);
    }
}

/// A grid of terminal cells to render into. Its [`Display`](fmt::Display) form is plain text, a line a row.
#[derive(Clone, Debug)]
pub struct Canvas {
    pub(super) size: Size,
    pub(super) marker: Marker,
    cell_aspect: f64,
    pub(super) style: Style,
    pub(super) lines: Layer,
    /// Seen only in cells that no line passes through, so that lines stay readable.
    pub(super) fills: Layer,
    pub(super) depth: DepthBuffer,
    pub(super) pen: Pen,
    pub(super) claim: Claim,
    pen_at: Spot,
}

impl Canvas {
    /// A blank canvas of Braille cells that are twice as high as wide.
    ///
    /// # Errors
    /// If it would have no cells, or more than four million.
    pub fn new(columns: u16, rows: u16) -> Result<Self, Error> {
        Size::new(columns.into(), rows.into()).map(Self::of_size)
    }

    pub(crate) fn of_size(size: Size) -> Self {
        let mut blank = Layer::default();
        blank.reset(size);
        Self {
            size,
            marker: Marker::default(),
            cell_aspect: DEFAULT_CELL_ASPECT,
            style: Style::default(),
            lines: blank.clone(),
            fills: blank,
            depth: DepthBuffer::default(),
            pen: Pen::default(),
            claim: Claim::of(Pen::default()),
            pen_at: Spot::default(),
        }
    }

    /// Itself if it has that size already, so that its memory is used again.
    pub(crate) fn resized(self, size: Size) -> Self {
        if self.size == size { self } else { Self::of_size(size) }
    }

    /// Shows the dots with other glyphs.
    pub fn with_marker(mut self, marker: Marker) -> Self {
        self.marker = marker;
        self
    }

    /// Sets a cell's height over its width, between 0.1 and 10, so that circles come out round.
    pub fn with_cell_aspect(mut self, cell_aspect: f64) -> Self {
        self.cell_aspect = if cell_aspect.is_nan() { self.cell_aspect } else { cell_aspect.clamp(0.1, 10.0) };
        self
    }

    pub(crate) fn is_blank(&self) -> bool {
        let has_shading = || self.style == Style::Shaded && !self.depth.is_blank();
        self.lines.dots.iter().chain(&self.fills.dots).all(|&dots| dots == 0) && !has_shading()
    }

    pub(super) fn last_dot(&self) -> IVec2 {
        IVec2::new(2 * i32::from(self.size.columns), 4 * i32::from(self.size.rows)) - 1
    }

    fn dot_counts(&self) -> [usize; 2] {
        (self.last_dot() + 1).to_array().map(|count| count as usize)
    }

    #[inline]
    pub(super) fn plot(&mut self, dot: IVec2, nearness: f32) {
        if !(self.style.hides_lines()
            && self.pen.stroke != Stroke::Overlay
            && self.depth.hides(dot, nearness))
        {
            self.lines.plot(dot, self.claim.at(nearness));
        }
    }
}

impl Device for Canvas {
    fn size(&self) -> DVec2 {
        self.size.in_dots(self.cell_aspect)
    }

    fn begin(&mut self, lens: &Lens, style: Style) {
        let [width, height] = self.dot_counts();
        self.style = style;
        self.lines.reset(self.size);
        self.fills.reset(self.size);
        if style.hides_lines() {
            self.depth.reset(width, height, lens);
        }
    }

    fn viewport(&self, lens: &Lens) -> DMat4 {
        let dots = (self.last_dot() + 1).as_dvec2();
        let (covered, margin) = (dots * lens.coverage, dots * (1.0 - lens.coverage) / 2.0);
        DMat4::from_translation(dvec3(margin.x, margin.y + covered.y, lens.backdrop))
            * DMat4::from_scale(dvec3(covered.x, -covered.y, -1.0))
    }

    fn select(&mut self, pen: Pen) {
        (self.pen, self.claim) = (pen, Claim::of(pen));
    }

    fn move_to(&mut self, point: DVec3) {
        self.pen_at = Spot::new(point, self.last_dot());
    }

    fn draw_to(&mut self, point: DVec3) {
        const GHOST_SPACING: usize = 3;
        let (from, to) = (self.pen_at, Spot::new(point, self.last_dot()));
        self.pen_at = to;
        self.plot(from.dot, from.position.z);
        self.plot(to.dot, to.position.z);
        let spacing = if self.pen.stroke == Stroke::Ghost { GHOST_SPACING } else { 1 };
        let mut wait = spacing;
        between(from, to, |dot, nearness| {
            wait -= 1;
            if wait == 0 {
                self.plot(dot, nearness);
                wait = spacing;
            }
        });
    }

    fn dot(&mut self, point: DVec3) {
        let spot = Spot::new(point, self.last_dot());
        self.plot(spot.dot, spot.position.z);
    }

    fn fill(&mut self, rings: &[Vec<DVec3>]) {
        let (Some(plane), [width, height]) = (depth_plane(rings), self.dot_counts()) else { return };
        area(rings, width, height, |x, y| {
            let (dot, nearness) = (
                IVec2::new(x as i32, y as i32),
                plane.dot(dvec3(x as f64 + 0.5, y as f64 + 0.5, 1.0)) as f32,
            );
            let on_lattice = y % 2 == 0 && (x + y / 2) % 2 == 0;
            if on_lattice && !(self.style.hides_lines() && self.depth.hides(dot, nearness)) {
                self.fills.plot(dot, self.claim.at(nearness));
            }
        });
    }

    fn face(&mut self, triangle: [DVec3; 3], light: f64) {
        self.depth.triangle(triangle, light, self.pen.paint.pack());
    }

    fn screen(&mut self, rings: &[Vec<DVec3>]) {
        self.depth.area(rings, self.pen.paint.pack());
    }
}

impl fmt::Display for Canvas {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for row in 0..self.size.rows.into() {
            let glyph = |column: usize| self.marker.glyph(self.dots_without_color(column, row));
            writeln!(out, "{}", (0..self.size.columns.into()).map(glyph).collect::<String>())?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::Role;

    fn line(canvas: &mut Canvas, from: [f64; 3], to: [f64; 3]) {
        canvas.move_to(from.into());
        canvas.draw_to(to.into());
    }

    #[test]
    fn lines_land_on_their_dots() {
        let mut canvas = Canvas::new(4, 2).unwrap();
        line(&mut canvas, [0.0, 0.0, 0.0], [8.0, 8.0, 0.0]);
        line(&mut canvas, [0.0, 8.0, 0.0], [3.5, 8.0, 0.0]);
        assert_eq!(canvas.to_string(), "⠑⢄⠀⠀\n⣀⣀⠑⢄\n");
    }

    #[test]
    fn the_nearest_line_has_the_cell_whichever_came_first() {
        for order in [[0, 1], [1, 0]] {
            let mut canvas = Canvas::new(1, 1).unwrap();
            for (role, nearness) in order.map(|k| [(Role::AxisX, 0.6), (Role::AxisY, 0.5)][k]) {
                canvas.select(Pen::new(role, Stroke::Plain));
                line(&mut canvas, [0.0, 0.0, nearness], [1.0, 3.0, nearness]);
            }
            assert_eq!(canvas.lines.claims[0].paint(), Role::AxisX.into());
        }
    }

    #[test]
    fn sizes_have_limits() {
        assert_eq!("2000x1000".parse(), Ok(Size { columns: 2000, rows: 1000 }));
        for (text, word) in
            [("60000x60000", "limit"), ("99999x1", "limit"), ("0x5", "at least"), ("80", "COLSxROWS")]
        {
            assert!(text.parse::<Size>().unwrap_err().cause().contains(word), "{text}");
        }
    }
}
