//! The widget's keys and mouse.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use glam::{DVec2, dvec2};
use ratatui::layout::Position;

use super::{LastFrame, OrbitState};
use crate::camera::{Motion, zoom_factor};
use crate::device::Device;

impl OrbitState {
    /// Returns whether the event was for the view, which should then be drawn again.
    ///
    /// The arrows, `h j k l` and a drag orbit. With Shift, or the right button, they pan; on a flat drawing the two
    /// are swapped. `+`, `-` and the wheel zoom, and `r` goes back to the scene's own view.
    pub fn handle(&mut self, event: &Event) -> bool {
        match *event {
            Event::Key(key) if !key.is_release() => self.handle_key(key),
            Event::Mouse(mouse) => self.handle_mouse(mouse),
            _ => false,
        }
    }

    fn handle_key(&mut self, KeyEvent { code, modifiers, .. }: KeyEvent) -> bool {
        let Some(last) = &self.last_frame else { return false };
        if !(modifiers - KeyModifiers::SHIFT).is_empty() {
            return false;
        }
        let mut camera = self.steered.unwrap_or(last.camera);
        match code {
            KeyCode::Char('r') => {
                self.steered = None;
                return true;
            }
            KeyCode::Char('+' | '=') => camera.zoom(zoom_factor(1.0)),
            KeyCode::Char('-' | '_') => camera.zoom(zoom_factor(-1.0)),
            _ => {
                let is_shifted = !modifiers.is_empty() || code.as_char().is_some_and(char::is_uppercase);
                let motion = if is_shifted { Motion::Pan } else { Motion::Orbit };
                let Some(direction) = direction_of(code) else { return false };
                camera.nudge(motion.swapped_if(last.is_drawing), direction, last.mosaic.profile().aspect());
            }
        }
        self.steered = Some(camera);
        true
    }

    fn handle_mouse(&mut self, MouseEvent { kind, column, row, modifiers }: MouseEvent) -> bool {
        let Some(last) = &self.last_frame else { return false };
        let at = Position::new(column, row);
        let aspect = last.mosaic.profile().aspect();
        let mut camera = self.steered.unwrap_or(last.camera);
        match kind {
            MouseEventKind::Down(_) => {
                self.drag = last.area.contains(at).then_some(at);
                return self.drag.is_some();
            }
            MouseEventKind::Up(_) => return self.drag.take().is_some(),
            MouseEventKind::Drag(button) => {
                let Some(from) = self.drag else { return false };
                self.drag = Some(at);
                let orbits = button == MouseButton::Left && modifiers.is_empty();
                let motion = if orbits { Motion::Orbit } else { Motion::Pan };
                let offset = last.position_of(at) - last.position_of(from);
                camera.drag(motion.swapped_if(last.is_drawing), offset, aspect);
            }
            MouseEventKind::ScrollUp | MouseEventKind::ScrollDown if last.area.contains(at) => {
                let factor = zoom_factor(if kind == MouseEventKind::ScrollUp { 1.0 } else { -1.0 });
                camera.zoom_towards(last.position_of(at), factor, aspect);
            }
            _ => return false,
        }
        self.steered = Some(camera);
        true
    }
}

fn direction_of(code: KeyCode) -> Option<DVec2> {
    match code {
        KeyCode::Left | KeyCode::Char('h' | 'H') => Some(DVec2::NEG_X),
        KeyCode::Right | KeyCode::Char('l' | 'L') => Some(DVec2::X),
        KeyCode::Up | KeyCode::Char('k' | 'K') => Some(DVec2::Y),
        KeyCode::Down | KeyCode::Char('j' | 'J') => Some(DVec2::NEG_Y),
        _ => None,
    }
}

impl LastFrame {
    /// The middle of a cell, measured from the picture's centre in picture heights, with Y up.
    fn position_of(&self, at: Position) -> DVec2 {
        let cell =
            dvec2(f64::from(at.x) - f64::from(self.area.x), f64::from(at.y) - f64::from(self.area.y)) + 0.5;
        (cell / dvec2(self.area.width.into(), self.area.height.into()).max(DVec2::ONE) - 0.5)
            * dvec2(self.mosaic.profile().aspect(), -1.0)
    }
}
