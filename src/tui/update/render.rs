//! Rendering the pictures when they are out of date, in cells or in pixels.

use std::sync::Arc;

use crate::encode::to_image;
use crate::inspect::Pane;
use crate::marker::{Marker, Medium};
use crate::raster::{LINES_A_CELL, Mosaic, PixelSize};
use crate::style::Look;
use crate::theme::BLACK;
use crate::tui::graphics::{PixelMode, Protocol};
use crate::tui::layout::PANES;
use crate::tui::state::{Pictures, State};

/// Returns whether it rendered.
pub(in crate::tui) fn render_if_stale(state: &mut State) -> bool {
    let (medium, detail) = (state.medium(), state.dots_of(Pane::Camera));
    let Some(document) = state.document.as_mut().filter(|_| state.is_stale) else { return false };
    document.detail = detail;
    document.pictures.suit(medium);
    match medium {
        Medium::Glyphs(marker) => render_cells(state, marker),
        Medium::Pixels => state.pixel_mode().into_iter().for_each(|mode| render_pixels(state, mode)),
    }
    state.is_stale = false;
    true
}

fn render_cells(state: &mut State, marker: Marker) {
    let (sizes, cell_aspect) = (PANES.map(|pane| state.size_of(pane)), state.cell_aspect());
    let Some(document) = &mut state.document else { return };
    if let Pictures::Cells(mosaics) = &mut document.pictures {
        for (Mosaic { canvas, .. }, size) in mosaics.iter_mut().zip(sizes) {
            canvas.resize(size, cell_aspect);
            canvas.marker = marker;
        }
    }
    document.view.look = state.themes.current.look();
    document.render(&mut state.options, state.tool_panel);
}

fn render_pixels(state: &mut State, mode: PixelMode) {
    let (coarseness, layout) = (f64::from(state.coarseness), state.layout());
    let sizes = PANES.map(|pane| (state.dots_of(pane) / coarseness).ceil().as_uvec2());
    let Some(document) = &mut state.document else { return };
    if let Pictures::Pixels { bitmaps, .. } = &mut document.pictures {
        for (bitmap, size) in bitmaps.iter_mut().zip(sizes).take(1 + usize::from(state.options.observer)) {
            bitmap.resize(PixelSize::clamped(size.x, size.y));
            bitmap.set_line_width(f64::from(mode.cell.y) / LINES_A_CELL / coarseness);
        }
    }
    document.view.look = Look::Illustrated;
    document.render(&mut state.options, state.tool_panel);

    if let Pictures::Pixels { bitmaps, images } = &mut document.pictures {
        let theme = &state.themes.current;
        // Only kitty's frames replace the last. In the other protocols the last would show through.
        let background = theme.ground().or((mode.protocol != Protocol::Kitty).then_some(BLACK));
        let colored = |pane: Pane| Arc::new(to_image(&bitmaps[pane as usize], theme, background));
        *images = PANES.map(|pane| layout.shown(pane).map(|_| colored(pane)));
    }
}
