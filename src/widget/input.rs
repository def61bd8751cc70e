//! The widget's keys and mouse.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use glam::{DVec2, dvec2};
use ratatui::layout::Position;

use super::{OrbitState, Shown};
use crate::camera::{Motion, zoom_factor};
use crate::device::Device;

impl OrbitState {
    /// Returns whether the event was for the view, which should then be drawn again.
    ///
    /// The arrows, `h j k l` and a drag orbit. With Shift, or the right button, they pan; on a flat drawing the two
    /// are swapped. `+`, `-` and the wheel zoom, and `r` goes back to the scene's own view.
    pub fn handle(&mut self, event: &Event) -> bool {
        match *event {
            Event::Key(key) if !key.is_release() => self.press(key),
            Event::Mouse(mouse) => self.point(mouse),
            _ => None,
        }
        .is_some()
    }

    fn press(&mut self, KeyEvent { code, modifiers, .. }: KeyEvent) -> Option<()> {
        let shown = self.shown.as_ref().filter(|_| (modifiers - KeyModifiers::SHIFT).is_empty())?;
        let mut camera = self.steered.unwrap_or(shown.camera);
        match code {
            KeyCode::Char('r') => {
                self.steered = None;
                return Some(());
            }
            KeyCode::Char('+' | '=') => camera.zoom(zoom_factor(1.0)),
            KeyCode::Char('-' | '_') => camera.zoom(zoom_factor(-1.0)),
            _ => {
                let is_shifted = !modifiers.is_empty() || code.as_char().is_some_and(char::is_uppercase);
                let motion = if is_shifted { Motion::Pan } else { Motion::Orbit };
                camera.nudge(motion.swapped_if(shown.is_drawing), way_of(code)?, shown.mosaic.aspect());
            }
        }
        self.steered = Some(camera);
        Some(())
    }

    fn point(&mut self, MouseEvent { kind, column, row, modifiers }: MouseEvent) -> Option<()> {
        let (shown, at) = (self.shown.as_ref()?, Position::new(column, row));
        let (mut camera, aspect) = (self.steered.unwrap_or(shown.camera), shown.mosaic.aspect());
        match kind {
            MouseEventKind::Down(_) => {
                self.drag = shown.area.contains(at).then_some(at);
                return self.drag.map(drop);
            }
            MouseEventKind::Up(_) => return self.drag.take().map(drop),
            MouseEventKind::Drag(button) => {
                let from = std::mem::replace(self.drag.as_mut()?, at);
                let motion = if button == MouseButton::Left && modifiers.is_empty() {
                    Motion::Orbit
                } else {
                    Motion::Pan
                };
                camera.drag(
                    motion.swapped_if(shown.is_drawing),
                    shown.place_of(at) - shown.place_of(from),
                    aspect,
                );
            }
            MouseEventKind::ScrollUp | MouseEventKind::ScrollDown if shown.area.contains(at) => {
                let factor = zoom_factor(if kind == MouseEventKind::ScrollUp { 1.0 } else { -1.0 });
                camera.zoom_towards(shown.place_of(at), factor, aspect);
            }
            _ => return None,
        }
        self.steered = Some(camera);
        Some(())
    }
}

fn way_of(code: KeyCode) -> Option<DVec2> {
    match code {
        KeyCode::Left | KeyCode::Char('h' | 'H') => Some(DVec2::NEG_X),
        KeyCode::Right | KeyCode::Char('l' | 'L') => Some(DVec2::X),
        KeyCode::Up | KeyCode::Char('k' | 'K') => Some(DVec2::Y),
        KeyCode::Down | KeyCode::Char('j' | 'J') => Some(DVec2::NEG_Y),
        _ => None,
    }
}

impl Shown {
    /// In heights of the picture from its centre, with Y up.
    fn place_of(&self, at: Position) -> DVec2 {
        let cell =
            dvec2(f64::from(at.x) - f64::from(self.area.x), f64::from(at.y) - f64::from(self.area.y)) + 0.5;
        (cell / dvec2(self.area.width.into(), self.area.height.into()).max(DVec2::ONE) - 0.5)
            * dvec2(self.mosaic.aspect(), -1.0)
    }
}
