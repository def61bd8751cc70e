//! The whole screen, from the state.

mod bars;
mod help;
mod messages;
mod segment;
mod statistics;
mod text;
mod tree;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::{Block, Borders, Padding, Widget};

use super::layout::{Layout, Panel};
use super::state::{Document, Sheet, State};
use crate::color::Role;
use crate::inspect::Pane;
use text::Themed;

pub(super) fn draw(state: &State, buffer: &mut Buffer) {
    let (layout, themed) = (state.layout(), Themed(&state.themes.current));
    buffer.set_style(state.screen(), themed.plain());
    bars::header(state, layout.header, buffer);
    bars::hints(state, layout.hints, buffer);
    if let Some(document) = &state.document {
        pictures(state, document, &layout, buffer);
        if let Some((panel, area)) = state.panel().zip(layout.panel) {
            let frame = Block::new()
                .borders(Borders::LEFT)
                .border_style(themed.of(Role::Muted))
                .padding(Padding::horizontal(1));
            let inner = frame.inner(area);
            frame.render(area, buffer);
            match panel {
                Panel::Statistics => statistics::draw(state, document, inner, buffer),
                Panel::Segment => segment::draw(document, themed, inner, buffer),
                Panel::Tree => tree::draw(document, themed, inner, buffer),
            }
        }
    }
    messages::draw(state, &layout, buffer);
    match state.sheet {
        Some(Sheet::Help { scroll }) => help::draw(state, scroll, layout.body, buffer),
        Some(Sheet::Camera) => messages::camera(state, layout.body, buffer),
        None => {}
    }
}

fn pictures(state: &State, document: &Document, layout: &Layout, buffer: &mut Buffer) {
    let themed = Themed(&state.themes.current);
    let panes = [(Pane::Camera, "camera", layout.camera), (Pane::Observer, "observer", layout.observer)];
    for ((pane, name, area), canvas) in panes.into_iter().zip(&document.canvases) {
        let Some(area) = area else { continue };
        canvas.picture(themed.0).render(area, buffer);
        if layout.observer.is_some() {
            let label = if state.steered() == pane {
                themed.text(format!(" {name} ◂ keys "), Role::Accent).bold()
            } else {
                themed.text(format!(" {name} "), Role::Muted)
            };
            label.not_dim().bg(themed.0.color(Role::Background)).render(area, buffer);
        }
    }
    if let (Some(camera), Some(_)) = (layout.camera, layout.observer) {
        for row in (Rect { x: camera.right(), width: 1, ..camera }).rows() {
            Line::from(themed.text("│", Role::Muted)).render(row, buffer);
        }
    }
}
