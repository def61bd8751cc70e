//! The whole screen, from the state.

mod bars;
mod difference;
mod help;
mod messages;
mod model;
mod ruler;
mod segment;
mod sliders;
mod statistics;
mod text;
mod tree;

use std::sync::Arc;

use glam::DVec2;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::{Block, Borders, Paragraph, Widget};

use super::action::Panel;
use super::layout::{PANES, ScreenLayout};
use super::state::{Document, Overlay, PanePicture, State};
use super::terminal::{PlacedImage, reserve};
use crate::color::Role;
use crate::inspect::Pane;
use text::Themed;

pub(super) fn draw(state: &State, buffer: &mut Buffer) {
    let layout = state.layout();
    let themed = Themed(&state.themes.current);
    buffer.set_style(state.screen(), themed.base());
    bars::header(state, layout.header, buffer);
    bars::hints(state, layout.hints, buffer);
    if let Some(document) = &state.document {
        pictures(state, document, &layout, buffer);
        if let (Some(panel), Some(area), Some(inner)) = (state.panel(), layout.panel, layout.panel_content())
        {
            Block::new().borders(Borders::LEFT).border_style(themed.of(Role::Muted)).render(area, buffer);
            let content = match panel {
                Panel::Statistics => Paragraph::new(statistics::lines(state, document, inner)),
                Panel::Segment => segment::paragraph(document, themed, inner),
                Panel::Model => Paragraph::new(model::lines(document, themed, inner.width)),
                Panel::Ruler => Paragraph::new(ruler::lines(document, themed, inner.width)),
                Panel::Parameters => Paragraph::new(sliders::lines(document, themed, inner)),
                Panel::Difference => Paragraph::new(difference::lines(document, themed, inner.width)),
                Panel::Tree => Paragraph::new(tree::lines(document, themed, inner)),
            };
            content.render(inner, buffer);
        }
    }
    messages::draw(state, &layout, buffer);
    match state.overlay {
        Some(Overlay::Help { page }) => help::draw(state, page, layout.body, buffer),
        Some(Overlay::Camera) => messages::camera(state, layout.body, buffer),
        None => {}
    }
}

/// The images for the cells that [`draw`] reserves.
pub(super) fn images(state: &State) -> Vec<PlacedImage> {
    let (Some(document), Some(mode)) = (&state.document, state.pixel_mode()) else { return Vec::new() };
    let placed = |pane: Pane| {
        let PanePicture::Image { image, fidelity, .. } = &document.shown[pane as usize] else { return None };
        let area = state.layout().shown(pane)?;
        Some(PlacedImage { area, image: Arc::clone(image), mode, fidelity: *fidelity })
    };
    PANES.into_iter().filter_map(placed).collect()
}

fn pictures(state: &State, document: &Document, layout: &ScreenLayout, buffer: &mut Buffer) {
    let themed = Themed(&state.themes.current);
    for (pane, name) in PANES.into_iter().zip(["camera", "observer"]) {
        let Some(area) = layout.shown(pane) else { continue };
        match &document.shown[pane as usize] {
            // While a slow frame is drawn, the last one may be of another size.
            PanePicture::Cells(cells) => {
                let common = Rect { x: 0, y: 0, ..area }.intersection(cells.area);
                for at in common.positions() {
                    buffer[(area.x + at.x, area.y + at.y)] = cells[at].clone();
                }
            }
            PanePicture::Image { labels, .. } if state.pixel_mode().is_some() => {
                reserve(area, buffer);
                labels.picture(themed.0).write_labels(area, buffer);
            }
            PanePicture::Image { .. } | PanePicture::Nothing => {}
        }
        if layout.observer.is_some() {
            let label = if state.steered() == pane {
                themed.text(format!(" {name} ◂ keys "), Role::Accent).bold()
            } else {
                themed.text(format!(" {name} "), Role::Muted)
            };
            themed.over_picture(label).render(area, buffer);
        }
    }
    let Some(camera) = layout.camera else { return };
    captions(document, themed, camera, buffer);
    if layout.observer.is_some() {
        for row in (Rect { x: camera.right(), width: 1, ..camera }).rows() {
            Line::from(themed.text("│", Role::Muted)).render(row, buffer);
        }
    }
}

/// Draws the captions. A caption that would stick out is moved in, or left out if its middle is out of view.
fn captions(document: &Document, themed: Themed<'_>, area: Rect, buffer: &mut Buffer) {
    let is_in_view = |at: DVec2| at.min_element() >= 0.0 && at.max_element() < 1.0;
    for caption in document.findings.captions.iter().filter(|caption| is_in_view(caption.at)) {
        let words = themed.over_picture(themed.text(caption.text.clone(), caption.role));
        let width = words.width() as u16;
        let column = (caption.at.x * f64::from(area.width) - f64::from(width) / 2.0).round() as u16;
        let row = (caption.at.y * f64::from(area.height)) as u16;
        words.render(Rect::new(area.x + column, area.y + row, width, 1).clamp(area), buffer);
    }
}
