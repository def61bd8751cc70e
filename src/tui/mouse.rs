//! The mouse: a drag orbits or pans, the wheel zooms, and a click picks a segment.

use crossterm::event::{KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use glam::{DVec2, dvec2};
use ratatui::layout::Position;

use super::actions::{ZOOM, orbit_on_screen};
use super::state::{Panel, State};
use crate::inspect::{Pane, Pick};

/// How far a drag from the top of the picture to its bottom turns it.
const DEGREES_A_HEIGHT: f64 = 150.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Drag {
    pane: Pane,
    at: Position,
    has_moved: bool,
}

impl State {
    pub(super) fn mouse(&mut self, event: MouseEvent) {
        let at = Position::new(event.column, event.row);
        let pane = self.layout().pane_at(at).filter(|_| self.sheet.is_none());
        match (event.kind, self.drag) {
            (MouseEventKind::Down(_), _) => self.drag = pane.map(|pane| Drag { pane, at, has_moved: false }),
            (MouseEventKind::Drag(button), Some(drag)) if at != drag.at => {
                let is_plain = button == MouseButton::Left && event.modifiers == KeyModifiers::NONE;
                let dots = self.dots_of(drag.pane);
                let pull = (self.in_dots(drag.pane, at) - self.in_dots(drag.pane, drag.at)) / dots.y;
                self.drag = Some(Drag { at, has_moved: true, ..drag });
                let Some(stage) = &mut self.stage else { return };
                // The scene follows the pointer, so the camera goes the other way.
                if is_plain == stage.is_drawing(drag.pane) {
                    stage.camera_of(drag.pane).pan(-pull, dots.x / dots.y);
                } else {
                    orbit_on_screen(stage.camera_of(drag.pane), -pull * DEGREES_A_HEIGHT);
                }
                self.changed();
            }
            (MouseEventKind::Up(button), Some(Drag { pane, at, has_moved })) => {
                self.drag = None;
                if button == MouseButton::Left && !has_moved {
                    self.pick_at(pane, at);
                }
            }
            (MouseEventKind::ScrollUp | MouseEventKind::ScrollDown, _) => {
                if let (Some(pane), Some(stage)) = (pane, &mut self.stage) {
                    stage.camera_of(pane).zoom(if event.kind == MouseEventKind::ScrollUp {
                        ZOOM
                    } else {
                        ZOOM.recip()
                    });
                    self.changed();
                }
            }
            _ => {}
        }
    }

    /// The panel may narrow the picture, so the segment is found in the picture that was clicked on.
    fn pick_at(&mut self, pane: Pane, at: Position) {
        let pick = Pick::At(pane, self.in_dots(pane, at));
        let Some(stage) = &mut self.stage else { return };
        let earlier = self.options.tools.pick.replace(pick);
        stage.render(&mut self.options, Some(Panel::Segment));
        match stage.findings.picked {
            Some(_) => self.tool_panel = Some(Panel::Segment),
            None => self.options.tools.pick = earlier,
        }
        self.changed();
    }

    /// The middle of a cell, from the middle of a pane, with Y up.
    fn in_dots(&self, pane: Pane, at: Position) -> DVec2 {
        let area = self.layout().area_of(pane);
        let cell = dvec2(f64::from(at.x) - f64::from(area.x), f64::from(at.y) - f64::from(area.y)) + 0.5;
        (cell / dvec2(area.width.into(), area.height.into()).max(DVec2::ONE) - 0.5)
            * self.dots_of(pane)
            * dvec2(1.0, -1.0)
    }
}
