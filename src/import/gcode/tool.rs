//! Whether the tool is at work: a spindle, a laser or an extruder.

use super::toolpath::MoveKind;
use super::words::BlockWords;

/// The axes that can drive an extruder. A and B do so only on a printer.
const EXTRUDER_AXES: &[u8; 3] = b"EAB";

#[derive(Default)]
pub(super) struct Tool {
    /// Whether the spindle or the laser was last switched on or off, if it has been switched at all.
    is_switched_on: Option<bool>,
    /// The last S word: a spindle's speed, or a laser's power.
    power: Option<f64>,
    /// Whether M101 has started an extruder that no axis drives.
    is_pumping: bool,
    has_relative_extrusion: bool,
    /// Whether the file has heated a nozzle.
    is_printer: bool,
    /// The position of each extruder, as the program counts it.
    filament: [f64; 3],
}

impl Tool {
    /// Applies a block's M codes, which are in tenths, and its S word.
    pub(super) fn update(&mut self, words: &BlockWords) {
        for &code in &words.m_codes {
            match code {
                30 | 40 | 130 | 140 => self.is_switched_on = Some(true),
                50 => self.is_switched_on = Some(false),
                820 | 830 => self.has_relative_extrusion = code == 830,
                1010..=1030 => self.is_pumping = code == 1010,
                1040 | 1090 if words.finite(b'S') != Some(0.0) => self.is_printer = true,
                // A laser that is fitted to a printer's frame is often wired to the fan's output.
                1060 | 1070 if !self.is_printer => {
                    (self.is_switched_on, self.power) = (Some(code == 1060), None)
                }
                _ => {}
            }
        }
        // After a dwell or another command with parameters, S means something else.
        if let Some(power) = words.finite(b'S')
            && (!self.is_printer || self.is_switched_on.is_some())
            && words.g_codes.iter().all(|code| !matches!(code, 40 | 100..=120 | 260..=380 | 500 | 920))
            && words
                .m_codes
                .iter()
                .all(|&code| matches!(code, 30..=140) || (code == 1060 && !self.is_printer))
        {
            self.power = Some(power);
        }
    }

    /// The axes that drive an extruder on this machine.
    pub(super) fn extruder_axes(&self) -> &'static [u8] {
        if self.is_printer { EXTRUDER_AXES } else { &EXTRUDER_AXES[..1] }
    }

    /// Moves the extruders as a block says, and returns whether one of them went forwards.
    #[inline]
    pub(super) fn extrude(&mut self, words: &BlockWords, is_relative: bool) -> bool {
        let mut has_advanced = false;
        for (&axis, filament) in self.extruder_axes().iter().zip(&mut self.filament) {
            if let Some(length) = words.finite(axis) {
                let position =
                    if is_relative || self.has_relative_extrusion { *filament + length } else { length };
                has_advanced |= position > std::mem::replace(filament, position);
            }
        }
        has_advanced
    }

    /// G92: names the extruders' positions anew. With no axis at all, they become 0.
    pub(super) fn set_filament(&mut self, words: &BlockWords) {
        for (&axis, filament) in EXTRUDER_AXES.iter().zip(&mut self.filament) {
            *filament = words.finite(axis).unwrap_or(if words.has_axes() { *filament } else { 0.0 });
        }
    }

    /// The kind of a move at the feed rate that drives no extruder.
    #[inline]
    pub(super) fn feed(&self) -> MoveKind {
        let is_on = match (self.is_switched_on, self.power) {
            (Some(false), _) | (None, None) => false,
            (_, power) => power != Some(0.0),
        };
        if is_on {
            MoveKind::Cut
        } else if self.is_pumping {
            MoveKind::Pumped
        } else {
            MoveKind::Feed
        }
    }
}
