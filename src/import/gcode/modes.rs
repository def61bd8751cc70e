//! What G and M codes mean, and the settings that last from one line to the next.

use super::arcs::{Plane, Turn};
use super::words::{HOME, Words};
use crate::import::Context;

const MILLIMETRES_AN_INCH: f64 = 25.4;

/// What a line's coordinates are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Rapid,
    Feed,
    Arc(Turn),
    /// A canned cycle: over the hole, down into it, and back.
    Drill,
    /// To a place that only the machine knows: home, or where a probe touches.
    Home,
    Probe,
    /// They are what the present place is to be called.
    Rename,
    UndoRenaming,
    /// They are the parameters of something that draws nothing.
    Nothing,
}

pub(super) struct Modes {
    motion: Action,
    pub(super) plane: Plane,
    /// In millimetres.
    pub(super) unit: f64,
    pub(super) is_relative: bool,
    pub(super) has_relative_extrusion: bool,
    pub(super) has_absolute_centres: bool,
    /// Whether a drill goes back to the height that it came from, rather than to just above the work.
    pub(super) drill_returns: bool,
    work_offset: Option<u16>,
}

impl Default for Modes {
    fn default() -> Self {
        Self {
            motion: Action::Rapid,
            plane: Plane::XY,
            unit: 1.0,
            is_relative: false,
            has_relative_extrusion: false,
            has_absolute_centres: false,
            drill_returns: true,
            work_offset: None,
        }
    }
}

impl Modes {
    /// Takes a line's codes, which are in tenths, and says what to do with its coordinates.
    pub(super) fn take(&mut self, words: &Words, context: &mut Context<'_>) -> Action {
        let mut once = None;
        for &code in &words.g_codes {
            match code {
                0 => self.motion = Action::Rapid,
                10 | 330 => self.motion = Action::Feed,
                20 => self.motion = Action::Arc(Turn::Clockwise),
                30 => self.motion = Action::Arc(Turn::Anticlockwise),
                730 | 740 | 810 | 820 | 830 | 840 | 850 | 860 | 890
                    if self.motion == Action::Drill || words.has_any(b"R") =>
                {
                    self.motion = Action::Drill
                }
                800 if self.motion == Action::Drill => self.motion = Action::Rapid,
                170 => self.plane = Plane::XY,
                180 => self.plane = Plane::ZX,
                190 => self.plane = Plane::YZ,
                200 => self.unit = MILLIMETRES_AN_INCH,
                210 => self.unit = 1.0,
                900 | 910 => self.is_relative = code == 910,
                901 | 911 => self.has_absolute_centres = code == 901,
                980 | 990 => self.drill_returns = code == 980,
                HOME => once = Some(Action::Home),
                310 | 382..=385 => once = Some(Action::Probe),
                920 => once = Some(Action::Rename),
                921 | 922 => once = Some(Action::UndoRenaming),
                100 if words.get(b'L') == Some(20.0) => once = Some(Action::Rename),
                540 | 550 | 560 | 570 | 580 | 590 => {
                    if self.work_offset.replace(code).is_some_and(|earlier| earlier != code) {
                        context.warn("its work offsets are kept in the machine, so all are drawn as one");
                    }
                }
                // Feed rates, tool lengths and the like, none of which changes the programmed path.
                150 | 400..=500 | 530 | 610..=640 | 690 | 800 | 930..=970 => {}
                // Dwells, retractions, levelling, and more that draws nothing.
                40 | 100..=120 | 260..=380 => once = once.or(Some(Action::Nothing)),
                _ => {
                    context.warn(format!("G{} is not interpreted, and was left out", f64::from(code) / 10.0));
                    once = once.or(Some(Action::Nothing));
                }
            }
        }
        for &code in &words.m_codes {
            match code {
                820 | 830 => self.has_relative_extrusion = code == 830,
                970 | 980 => context.warn("its calls of subprograms were left out"),
                _ => {}
            }
        }
        once.unwrap_or(self.motion)
    }
}
