//! Rendering the pictures, in cells or in pixels.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::Widget;

use super::errands;
use crate::encode::to_image;
use crate::inspect::Pane;
use crate::marker::Medium;
use crate::pipeline::Halt;
use crate::raster::{Canvas, LINES_A_CELL, Mosaic, PixelSize, Size};
use crate::style::Look;
use crate::theme::BLACK;
use crate::tui::graphics::Protocol;
use crate::tui::layout::PANES;
use crate::tui::state::{Pictures, Shown, State};

/// Returns whether it got to the end. If not, the last pictures stay on show.
pub(in crate::tui) fn render(state: &mut State, halt: &Halt) -> bool {
    if !errands::run(state, halt) {
        return false;
    }
    suit_devices(state);
    let (layout, mode, theme) = (state.layout(), state.pixel_mode(), &state.themes.current);
    let Some(document) = &mut state.document else { return false };
    if !document.render(&mut state.options, state.tool_panel, halt) {
        return false;
    }
    // Only kitty's frames replace the last. In the other protocols the last would show through.
    let background = theme.ground().or(mode.filter(|mode| mode.protocol != Protocol::Kitty).map(|_| BLACK));
    document.shown = PANES.map(|pane| match (layout.shown(pane), &document.pictures) {
        (None, _) => Shown::Nothing,
        (Some(area), Pictures::Pixels(bitmaps)) => {
            let (bitmap, cells) = (&bitmaps[pane as usize], Size::clamped(area.width, area.height));
            let labels = Box::new(Canvas::of_labels(cells, &bitmap.labels, bitmap.size.sides().as_dvec2()));
            Shown::Image {
                image: Arc::new(to_image(bitmap, theme, background)),
                fidelity: state.fidelity,
                labels,
            }
        }
        (Some(area), Pictures::Cells(mosaics)) => {
            let mut cells = Buffer::empty(Rect { x: 0, y: 0, ..area });
            mosaics[pane as usize].picture(theme).render(cells.area, &mut cells);
            Shown::Cells(cells)
        }
    });
    state.is_stale = false;
    true
}

fn suit_devices(state: &mut State) {
    let (medium, coarseness, cell_aspect) =
        (state.medium(), f64::from(state.coarseness), state.cell_aspect());
    let (sizes, dots, mode) =
        (PANES.map(|pane| state.size_of(pane)), PANES.map(|pane| state.dots_of(pane)), state.pixel_mode());
    let Some(document) = &mut state.document else { return };
    document.detail = dots[Pane::Camera as usize];
    document.pictures.suit(medium);
    match (&mut document.pictures, medium, mode) {
        (Pictures::Cells(mosaics), Medium::Glyphs(marker), _) => {
            document.view.look = state.themes.current.look();
            for (Mosaic { canvas, .. }, size) in mosaics.iter_mut().zip(sizes) {
                canvas.resize(size, cell_aspect);
                canvas.marker = marker;
            }
        }
        (Pictures::Pixels(bitmaps), _, Some(mode)) => {
            document.view.look = Look::Illustrated;
            for (bitmap, size) in
                bitmaps.iter_mut().zip(dots.map(|dots| (dots / coarseness).ceil().as_uvec2()))
            {
                bitmap.resize(PixelSize::clamped(size.x, size.y));
                bitmap.leaves_labels = true;
                bitmap.set_line_width(f64::from(mode.cell.y) / LINES_A_CELL / coarseness);
            }
        }
        _ => {}
    }
}
