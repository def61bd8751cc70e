//! What G and M codes mean, and the settings that last from one line to the next.

use super::arcs::{ArcDirection, ArcPlane};
use super::words::{BlockWords, HOME};
use crate::import::Context;

const MILLIMETRES_PER_INCH: f64 = 25.4;

/// What a block does with its axis words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum AxisCommand {
    Rapid,
    Feed,
    Arc(ArcDirection),
    /// A canned cycle: over the hole, down into it, and back.
    Drill,
    /// `Home` and `Probe` end at a position that only the machine knows.
    Home,
    Probe,
    /// G92: the axis words become the coordinates of the current position.
    SetPosition,
    ClearOffset,
    /// The axis words are parameters of a command that draws nothing.
    Nothing,
}

pub(super) struct ModalState {
    motion: AxisCommand,
    pub(super) plane: ArcPlane,
    /// The length of the program's unit, in millimetres.
    pub(super) unit: f64,
    pub(super) is_relative: bool,
    pub(super) has_relative_extrusion: bool,
    pub(super) has_absolute_centres: bool,
    /// Whether a canned cycle returns to the height that it came from (G98), rather than to its R (G99).
    pub(super) retracts_to_initial_z: bool,
    work_offset: Option<u16>,
}

impl Default for ModalState {
    fn default() -> Self {
        Self {
            motion: AxisCommand::Rapid,
            plane: ArcPlane::XY,
            unit: 1.0,
            is_relative: false,
            has_relative_extrusion: false,
            has_absolute_centres: false,
            retracts_to_initial_z: true,
            work_offset: None,
        }
    }
}

impl ModalState {
    /// Applies a block's G and M codes, which are in tenths, and says what to do with its axis words.
    pub(super) fn update(&mut self, words: &BlockWords, context: &mut Context<'_>) -> AxisCommand {
        let mut non_modal = None;
        for &code in &words.g_codes {
            match code {
                0 => self.motion = AxisCommand::Rapid,
                10 | 330 => self.motion = AxisCommand::Feed,
                20 => self.motion = AxisCommand::Arc(ArcDirection::Clockwise),
                30 => self.motion = AxisCommand::Arc(ArcDirection::Anticlockwise),
                730 | 740 | 810 | 820 | 830 | 840 | 850 | 860 | 890
                    if self.motion == AxisCommand::Drill || words.has_any(b"R") =>
                {
                    self.motion = AxisCommand::Drill
                }
                800 if self.motion == AxisCommand::Drill => self.motion = AxisCommand::Rapid,
                170 => self.plane = ArcPlane::XY,
                180 => self.plane = ArcPlane::ZX,
                190 => self.plane = ArcPlane::YZ,
                200 => self.unit = MILLIMETRES_PER_INCH,
                210 => self.unit = 1.0,
                900 | 910 => self.is_relative = code == 910,
                901 | 911 => self.has_absolute_centres = code == 901,
                980 | 990 => self.retracts_to_initial_z = code == 980,
                HOME => non_modal = Some(AxisCommand::Home),
                310 | 382..=385 => non_modal = Some(AxisCommand::Probe),
                920 => non_modal = Some(AxisCommand::SetPosition),
                921 | 922 => non_modal = Some(AxisCommand::ClearOffset),
                100 if words.get(b'L') == Some(20.0) => non_modal = Some(AxisCommand::SetPosition),
                540 | 550 | 560 | 570 | 580 | 590 => {
                    if self.work_offset.replace(code).is_some_and(|earlier| earlier != code) {
                        context.warn("its work offsets are kept in the machine, so all are drawn as one");
                    }
                }
                // Feed rates, tool lengths and the like, none of which changes the programmed path.
                150 | 400..=500 | 530 | 610..=640 | 690 | 800 | 930..=970 => {}
                // Dwells, retractions, levelling, and more that draws nothing.
                40 | 100..=120 | 260..=380 => non_modal = non_modal.or(Some(AxisCommand::Nothing)),
                _ => {
                    context.warn(format!("G{} is not interpreted, and was left out", f64::from(code) / 10.0));
                    non_modal = non_modal.or(Some(AxisCommand::Nothing));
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
        non_modal.unwrap_or(self.motion)
    }
}
