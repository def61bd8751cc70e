//! Drawings that have been put on a page.

use glam::{DVec2, dvec2};

use super::drawing::{Drawing, Drawn, Fill, Path};
use super::knockout::knock_out;
use crate::device::{Label, Pen, Stroke};
use crate::error::Error;
use crate::geometry::{LabelSetter, PageBox};

/// The longer side of a page that has no size in millimetres.
#[cfg(feature = "cli")]
pub(crate) const SCREEN_PAGE: f64 = 1200.0;
/// The height of capitals on paper, in millimetres.
pub(crate) const LETTER_HEIGHT: f64 = 2.8;
/// On a page in pixels, this many capitals fit the shorter side.
const LETTERS_PER_PAGE: f64 = 52.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PageUnit {
    Pixel,
    Millimetre,
}

/// A page of paths and fills. Points are measured from the top left corner, and keep the Z of clip space.
pub(crate) struct Plot {
    pub(crate) size: DVec2,
    pub(crate) unit: PageUnit,
    pub(crate) paths: Vec<Path>,
    pub(crate) fills: Vec<Fill>,
    /// A sheet's frame, dimensions and title, which are drawn in a finer line than the part.
    pub(crate) annotations: Vec<[DVec2; 2]>,
    labels: LabelSetter,
}

/// Where clip space's unit square goes on the page.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PageViewport {
    pub(crate) centre: DVec2,
    pub(crate) size: DVec2,
}

impl PageViewport {
    pub(crate) fn to_page(self, point: DVec2) -> DVec2 {
        self.centre + dvec2(point.x - 0.5, 0.5 - point.y) * self.size
    }
}

impl Plot {
    fn blank(size: DVec2, unit: PageUnit, margin: f64) -> Self {
        let height = match unit {
            PageUnit::Millimetre => LETTER_HEIGHT,
            PageUnit::Pixel => size.min_element() / LETTERS_PER_PAGE,
        };
        let labels = LabelSetter::new(PageBox { low: DVec2::splat(margin), high: size - margin }, height);
        Self { size, unit, paths: Vec::new(), fills: Vec::new(), annotations: Vec::new(), labels }
    }

    /// A blank page in millimetres.
    #[cfg(feature = "cli")]
    pub(crate) fn on_paper(size: DVec2, margin: f64) -> Self {
        Self::blank(size, PageUnit::Millimetre, margin)
    }

    /// A page in pixels that shows all that the camera does.
    ///
    /// # Errors
    /// As for [`Self::place`].
    #[cfg(feature = "cli")]
    pub(crate) fn for_screen(drawing: Drawing) -> Result<Self, Error> {
        let size = (drawing.size * SCREEN_PAGE / drawing.size.max_element()).round().max(DVec2::ONE);
        Self::on_screen(size, drawing)
    }

    /// As [`Self::for_screen`], with a page of `size`.
    pub(crate) fn on_screen(size: DVec2, drawing: Drawing) -> Result<Self, Error> {
        let mut plot = Self::blank(size, PageUnit::Pixel, 0.0);
        let viewport = PageViewport { centre: size / 2.0, size: size * drawing.coverage };
        plot.place(drawing, viewport)?;
        Ok(plot)
    }

    /// # Errors
    /// If the drawing was past its limit.
    pub(crate) fn place(&mut self, drawing: Drawing, viewport: PageViewport) -> Result<(), Error> {
        drawing.check()?;
        let Drawing { mut paths, mut fills, mut labels, .. } = drawing;
        let rings = fills.iter_mut().flat_map(|fill| &mut fill.geometry);
        for point in paths.iter_mut().map(|path| &mut path.geometry).chain(rings).flatten() {
            *point = viewport.to_page(point.truncate()).extend(point.z);
        }
        // Labels are placed from nearest to farthest, so that the farther one moves if two overlap.
        labels.sort_by(|a, b| a.geometry.at.z.total_cmp(&b.geometry.at.z));
        let mut strokes = Vec::new();
        for Drawn { geometry: Label { at, text, anchor, paint }, .. } in labels {
            let (lines, pen) = (
                self.labels.set(&text, viewport.to_page(at.truncate()), anchor.direction()),
                Pen::new(paint, Stroke::Normal),
            );
            strokes.extend(lines.iter().map(|ends| Path::line(pen, ends.map(|end| end.extend(at.z)))));
        }
        let mut paths = knock_out(paths, &self.labels.taken);
        paths.append(&mut strokes);
        // The new list may be most of a gigabyte, so the old one is added to it.
        paths.append(&mut self.paths);
        self.paths = paths;
        self.fills.append(&mut fills);
        Ok(())
    }
}
