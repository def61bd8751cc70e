//! The mouse: a drag orbits or pans, the wheel zooms, and a click picks a segment or a vertex, or moves a slider.

use crossterm::event::{KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use glam::{DVec2, dvec2};
use ratatui::layout::Position;

use super::sliders;
use crate::camera::{Motion, zoom_factor};
use crate::inspect::{Pane, Pick};
use crate::pipeline::Halt;
use crate::tui::action::Panel;
use crate::tui::state::{DeferredAction, Drag, State};

pub(super) fn act(state: &mut State, event: MouseEvent) {
    let at = Position::new(event.column, event.row);
    let pane = state.layout().pane_at(at).filter(|_| state.overlay.is_none());
    match event.kind {
        MouseEventKind::Down(_) => state.is_sliding = sliders::press(state, at),
        MouseEventKind::Up(_) => state.is_sliding = false,
        _ => {}
    }
    match (event.kind, state.drag) {
        (MouseEventKind::Down(_) | MouseEventKind::Drag(_), _) if state.is_sliding => {
            sliders::drag(state, at)
        }
        (MouseEventKind::Down(_), _) => state.drag = pane.map(|pane| Drag { pane, at, has_moved: false }),
        (MouseEventKind::Drag(button), Some(drag)) if at != drag.at => {
            let orbits = button == MouseButton::Left && event.modifiers == KeyModifiers::NONE;
            let motion = if orbits { Motion::Orbit } else { Motion::Pan };
            let dots = state.dots_of(drag.pane);
            let pull = (in_dots(state, drag.pane, at) - in_dots(state, drag.pane, drag.at)) / dots.y;
            state.drag = Some(Drag { at, has_moved: true, ..drag });
            let Some(document) = &mut state.document else { return };
            let motion = motion.swapped_if(document.is_drawing(drag.pane));
            document.camera_of(drag.pane).drag(motion, pull, dots.x / dots.y);
            state.invalidate();
            state.has_moved = true;
        }
        (MouseEventKind::Up(button), Some(Drag { pane, at, has_moved })) => {
            state.drag = None;
            if button != MouseButton::Left || has_moved {
                return;
            }
            if state.tool_panel == Some(Panel::Ruler) && pane == Pane::Camera {
                state.defer(DeferredAction::PickVertex(in_dots(state, pane, at) / state.dots_of(pane).y));
            } else {
                state.defer(DeferredAction::PickSegment(pane, at));
            }
        }
        (MouseEventKind::ScrollUp | MouseEventKind::ScrollDown, _) => {
            let Some(pane) = pane else { return };
            let dots = state.dots_of(pane);
            let pointer = in_dots(state, pane, at);
            let Some(document) = &mut state.document else { return };
            let step = if event.kind == MouseEventKind::ScrollUp { 1.0 } else { -1.0 };
            document.camera_of(pane).zoom_towards(pointer / dots.y, zoom_factor(step), dots.x / dots.y);
            state.invalidate();
            state.has_moved = true;
        }
        _ => {}
    }
}

/// Picks the segment in the picture as it was clicked on, before the segment panel opens and narrows it.
pub(super) fn pick_at(state: &mut State, pane: Pane, at: Position, halt: &Halt) -> Option<()> {
    let share = in_dots(state, pane, at) / state.dots_of(pane);
    let document = state.document.as_mut()?;
    let pick = Pick::At(pane, share * document.pictures.size(pane));
    let earlier = state.options.tools.pick.replace(pick);
    let is_done = document.render(&mut state.options, Some(Panel::Segment), halt);
    match document.findings.picked {
        Some(_) if is_done => state.tool_panel = Some(Panel::Segment),
        _ => state.options.tools.pick = earlier,
    }
    state.invalidate();
    is_done.then_some(())
}

/// The middle of a cell, in dots from the middle of a pane, with Y up.
fn in_dots(state: &State, pane: Pane, at: Position) -> DVec2 {
    let area = state.layout().area_of(pane);
    let cell = dvec2(f64::from(at.x) - f64::from(area.x), f64::from(at.y) - f64::from(area.y)) + 0.5;
    (cell / dvec2(area.width.into(), area.height.into()).max(DVec2::ONE) - 0.5)
        * state.dots_of(pane)
        * dvec2(1.0, -1.0)
}
