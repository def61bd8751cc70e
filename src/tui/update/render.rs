//! Rendering the pictures, in cells or in pixels.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::Widget;

use super::deferred;
use crate::color::Role;
use crate::device::PictureKind;
use crate::encode::{Fidelity, to_image};
use crate::inspect::Pane;
use crate::marker::Medium;
use crate::pipeline::Halt;
use crate::raster::{Canvas, LINE_WIDTHS_PER_CELL, Mosaic, PixelSize, Size};
use crate::theme::BLACK;
use crate::tui::graphics::Protocol;
use crate::tui::layout::PANES;
use crate::tui::state::{PanePicture, Pictures, State};

/// Renders both panes. Returns false if the frame was halted, which leaves the last pictures on show.
pub(in crate::tui) fn render(state: &mut State, halt: &Halt) -> bool {
    if let Some(document) = &mut state.document {
        document.follow_values();
    }
    if !deferred::run(state, halt) {
        return false;
    }
    configure_devices(state);
    let layout = state.layout();
    let has_opaque_images = state.pixel_mode().is_some_and(|mode| mode.protocol != Protocol::Kitty);
    let theme = &state.themes.current;
    let Some(document) = &mut state.document else { return false };
    if !document.render(&mut state.options, state.tool_panel, halt) {
        return false;
    }
    let background = if has_opaque_images {
        // Only a kitty image replaces the last one. In other protocols the last would show through transparency.
        Some(theme.known_background().unwrap_or(BLACK))
    } else if state.quality.fidelity == Fidelity::Lossy {
        // Only an opaque image can be reduced to a palette.
        theme.known_background()
    } else {
        theme.rgb(Role::Background)
    };
    document.shown = PANES.map(|pane| match (layout.shown(pane), &document.pictures) {
        (None, _) => PanePicture::Nothing,
        (Some(area), Pictures::Pixels(bitmaps)) => {
            let bitmap = &bitmaps[pane as usize];
            let cells = Size::clamped(area.width, area.height);
            let labels = Box::new(Canvas::of_labels(cells, &bitmap.labels, bitmap.size.sides().as_dvec2()));
            let image = Arc::new(to_image(bitmap, theme, background));
            PanePicture::Image { image, fidelity: state.quality.fidelity, labels }
        }
        (Some(area), Pictures::Cells(mosaics)) => {
            let mut cells = Buffer::empty(Rect { x: 0, y: 0, ..area });
            mosaics[pane as usize].picture(theme).render(cells.area, &mut cells);
            PanePicture::Cells(cells)
        }
    });
    state.is_stale = false;
    true
}

fn configure_devices(state: &mut State) {
    let medium = state.medium();
    let picture_kind = state.picture_kind_in(medium);
    let mode = state.pixel_mode();
    let downscale = f64::from(state.quality.downscale);
    let cell_aspect = state.cell_aspect();
    let sizes = PANES.map(|pane| state.size_of(pane));
    let dots = PANES.map(|pane| state.dots_of(pane));
    let Some(document) = &mut state.document else { return };
    document.detail = dots[Pane::Camera as usize];
    document.picture_kind = picture_kind;
    document.pictures.match_medium(medium);
    match (&mut document.pictures, medium, mode) {
        (Pictures::Cells(mosaics), Medium::Glyphs(marker), _) => {
            for (Mosaic { canvas, kind, .. }, size) in mosaics.iter_mut().zip(sizes) {
                // An illustration could need the very surfaces that are still being built.
                *kind = if document.is_unprepared { PictureKind::Snapshot } else { picture_kind };
                canvas.resize(size, cell_aspect);
                canvas.marker = marker;
            }
        }
        (Pictures::Pixels(bitmaps), _, Some(mode)) => {
            for (bitmap, dots) in bitmaps.iter_mut().zip(dots) {
                let size = (dots / downscale).ceil().as_uvec2();
                bitmap.resize(PixelSize::clamped(size.x, size.y));
                bitmap.leaves_labels = true;
                bitmap.set_line_width(f64::from(mode.cell.y) / LINE_WIDTHS_PER_CELL / downscale);
            }
        }
        _ => {}
    }
}
