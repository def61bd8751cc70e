//! The whole screen, from the state.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::{Block, Borders, Padding, Widget};

use super::layout::Layout;
use super::panels::{self, Look};
use super::stage::Stage;
use super::state::{Panel, Sheet, State};
use crate::color::Role;
use crate::inspect::Pane;

pub(super) fn view(state: &State, buffer: &mut Buffer) {
    let (layout, look) = (state.layout(), Look(&state.themes.current));
    buffer.set_style(state.screen(), look.plain());
    panels::header(state, layout.header, buffer);
    panels::hints(state, layout.hints, buffer);
    if let Some(stage) = &state.stage {
        pictures(state, stage, &layout, buffer);
        if let Some((panel, area)) = state.panel().zip(layout.panel) {
            let frame = Block::new()
                .borders(Borders::LEFT)
                .border_style(look.of(Role::Muted))
                .padding(Padding::horizontal(1));
            let inner = frame.inner(area);
            frame.render(area, buffer);
            match panel {
                Panel::Statistics => panels::statistics(state, stage, inner, buffer),
                Panel::Segment => panels::segment(stage, look, inner, buffer),
                Panel::Tree => panels::tree(stage, look, inner, buffer),
            }
        }
    }
    panels::messages(state, &layout, buffer);
    match state.sheet {
        Some(Sheet::Help { scroll }) => panels::help(state, scroll, layout.body, buffer),
        Some(Sheet::Camera) => panels::camera(state, layout.body, buffer),
        None => {}
    }
}

fn pictures(state: &State, stage: &Stage, layout: &Layout, buffer: &mut Buffer) {
    let look = Look(&state.themes.current);
    let panes = [(Pane::Camera, "camera", layout.camera), (Pane::Observer, "observer", layout.observer)];
    for ((pane, name, area), canvas) in panes.into_iter().zip(&stage.canvases) {
        let Some(area) = area else { continue };
        canvas.picture(look.0).render(area, buffer);
        if layout.observer.is_some() {
            let label = if state.steered() == pane {
                look.text(format!(" {name} ◂ keys "), Role::Accent).bold()
            } else {
                look.text(format!(" {name} "), Role::Muted)
            };
            label.not_dim().bg(look.0.color(Role::Background)).render(area, buffer);
        }
    }
    if let (Some(camera), Some(_)) = (layout.camera, layout.observer) {
        for row in (Rect { x: camera.right(), width: 1, ..camera }).rows() {
            Line::from(look.text("│", Role::Muted)).render(row, buffer);
        }
    }
}
