//! What the camera's and the observer's pictures are drawn on.

use std::sync::Arc;

use glam::DVec2;
use ratatui::buffer::Buffer;

use crate::device::{Device, PictureKind};
use crate::encode::{Fidelity, Image};
use crate::inspect::Pane;
use crate::marker::Medium;
use crate::raster::{Bitmap, Canvas, Mosaic, PixelSize, Size};

/// A device for each pane, indexed by [`Pane`].
pub(crate) enum Pictures {
    Cells(Box<[Mosaic; 2]>),
    Pixels(Box<[Bitmap; 2]>),
}

/// A finished picture in the theme's colours, ready for the screen.
#[derive(Default)]
pub(crate) enum PanePicture {
    #[default]
    Nothing,
    Cells(Buffer),
    Image {
        image: Arc<Image>,
        fidelity: Fidelity,
        labels: Box<Canvas>,
    },
}

impl Pictures {
    pub(crate) fn cells() -> Self {
        Self::Cells(Box::new(
            [(); 2].map(|()| Mosaic::new(Canvas::of_size(Size::clamped(1, 1)), PictureKind::Snapshot)),
        ))
    }

    /// Switches between cells and pixels, if `medium` needs the other kind.
    pub(crate) fn match_medium(&mut self, medium: Medium) {
        match (&self, medium) {
            (Self::Cells(_), Medium::Pixels) => {
                let bitmaps = Box::new([(); 2].map(|()| Bitmap::new(PixelSize::clamped(1, 1))));
                *self = Self::Pixels(bitmaps);
            }
            (Self::Pixels(_), Medium::Glyphs(_)) => *self = Self::cells(),
            _ => {}
        }
    }

    pub(crate) fn size(&self, pane: Pane) -> DVec2 {
        match self {
            Self::Cells(mosaics) => mosaics[pane as usize].profile().size,
            Self::Pixels(bitmaps) => bitmaps[pane as usize].profile().size,
        }
    }
}
