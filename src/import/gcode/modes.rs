//! What G codes mean, and the settings that last from one line to the next.

use glam::DVec3;

use super::arcs::{ArcDirection, ArcPlane};
use super::offsets::{Offsets, WorkSystem};
use super::words::{BlockWords, HOME};
use crate::import::Context;

const MILLIMETRES_PER_INCH: f64 = 25.4;
/// Fanuc's G54.1 has work coordinate systems of its own, which are numbered from here.
const FIRST_EXTRA_SYSTEM: WorkSystem = 100;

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
    ClearShift,
    /// G52: the axis words become the origin, within the work coordinate system.
    SetLocalOrigin,
    /// G10 L2: the axis words become the origin of a work coordinate system.
    SetOrigin(WorkSystem),
    /// G10 L20: as `SetPosition`, by moving the origin of a work coordinate system.
    SetOriginByPosition(WorkSystem),
    /// The axis words are parameters of a command that draws nothing.
    Nothing,
}

pub(super) struct ModalState {
    motion: AxisCommand,
    pub(super) plane: ArcPlane,
    /// The length of the program's unit, in millimetres.
    pub(super) unit: f64,
    /// What each axis word is multiplied by. After a lathe's G7, X is a diameter.
    pub(super) axis_scale: DVec3,
    pub(super) is_relative: bool,
    pub(super) has_absolute_centres: bool,
    /// Whether a canned cycle returns to the height that it came from (G98), rather than to its R (G99).
    pub(super) retracts_to_initial_z: bool,
}

impl Default for ModalState {
    fn default() -> Self {
        Self {
            motion: AxisCommand::Rapid,
            plane: ArcPlane::XY,
            unit: 1.0,
            is_relative: false,
            axis_scale: DVec3::ONE,
            has_absolute_centres: false,
            retracts_to_initial_z: true,
        }
    }
}

impl ModalState {
    /// Applies a block's G codes, which are in tenths, and says what to do with its axis words.
    pub(super) fn update(
        &mut self,
        words: &BlockWords,
        offsets: &mut Offsets,
        context: &mut Context<'_>,
    ) -> AxisCommand {
        let (mut non_modal, mut has_parameters) = (None, false);
        let p = || words.finite(b'P').unwrap_or(0.0) as WorkSystem;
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
                // A spline is not drawn, but the next move starts at its end.
                50..=53 => {
                    warn_of(code, context);
                    self.motion = AxisCommand::Rapid;
                }
                70 | 80 => self.axis_scale.x = if code == 70 { 0.5 } else { 1.0 },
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
                921 | 922 => non_modal = Some(AxisCommand::ClearShift),
                // On a lathe G50 is what G92 is on a mill.
                500 if words.has_any(b"XZ") => non_modal = Some(AxisCommand::SetPosition),
                520 => non_modal = Some(AxisCommand::SetLocalOrigin),
                100 if words.get(b'L') == Some(2.0) => non_modal = Some(AxisCommand::SetOrigin(p())),
                100 if words.get(b'L') == Some(20.0) => {
                    non_modal = Some(AxisCommand::SetOriginByPosition(p()))
                }
                540..=593 => {
                    let system = match code {
                        541 => FIRST_EXTRA_SYSTEM.saturating_add(p()),
                        _ => WorkSystem::from(code / 10 - 53 + code % 10),
                    };
                    if offsets.select(system) {
                        context.warn("its work offsets are kept in the machine, so all are drawn as one");
                    }
                }
                // Tool tables and lengths, and places that are kept in the machine.
                100 | 281 | 283 | 300 | 301 | 431 | 432 => non_modal = Some(AxisCommand::Nothing),
                // Feed rates, cutter compensation and the like, none of which changes the programmed path.
                90 | 150 | 400..=500 | 530 | 610..=640 | 690 | 800 | 930..=970 => {}
                // Dwells, retractions, levelling, a MakerBot's homing and motor currents, and more that draws nothing.
                40 | 110 | 120 | 260..=380 | 1300 | 1610 | 1620 => has_parameters = true,
                // Pockets, scaling, macros, rotation and a lathe's cycles, whose axis words are not a move.
                130 | 510 | 511 | 650..=689 | 700..=799 | 870 | 880 | 1500 => {
                    warn_of(code, context);
                    has_parameters = true;
                }
                _ => warn_of(code, context),
            }
        }
        if words.m_codes.iter().any(|code| matches!(code, 970 | 980)) {
            context.warn("its calls of subprograms were left out");
        }
        let names_a_move = || words.g_codes.iter().any(|code| matches!(code, 0 | 10 | 20 | 30));
        non_modal.unwrap_or(if has_parameters && !names_a_move() {
            AxisCommand::Nothing
        } else {
            self.motion
        })
    }
}

fn warn_of(code: u16, context: &mut Context<'_>) {
    context.warn(format!("G{} is not interpreted, and was left out", f64::from(code) / 10.0));
}
