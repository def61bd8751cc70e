//! A machine that follows G-code, and notes where its tool goes.

use glam::{BVec3, DVec3};

use super::arcs::{ArcDirection, ArcForm, ArcMove};
use super::modes::{AxisCommand, ModalState};
use super::toolpath::{MoveKind, Toolpath};
use super::words::BlockWords;
use crate::error::Error;
use crate::import::Context;

#[derive(Default)]
pub(super) struct Machine {
    pub(super) toolpath: Toolpath,
    modes: ModalState,
    /// What is added to the program's coordinates to give the drawing's.
    offset: DVec3,
    /// The axes whose position the program has set by a move or a G92 since homing or probing.
    is_position_known: BVec3,
    /// The extruder's position, as the program counts it.
    filament: f64,
    /// The R and the Z of the last hole, which later holes need not repeat.
    drill_r_and_z: [f64; 2],
}

impl Machine {
    /// Runs one block. An error has no position in the file; the caller adds that.
    pub(super) fn run(&mut self, words: &BlockWords, context: &mut Context<'_>) -> Result<(), Error> {
        let command = self.modes.update(words, context);
        let given_axes = BVec3::from(b"XYZ".map(|letter| words.get(letter).is_some()));
        match command {
            AxisCommand::Nothing => {}
            AxisCommand::Home => {
                let homed = if given_axes.any() { given_axes } else { BVec3::TRUE };
                self.is_position_known &= !homed;
                self.offset = DVec3::select(homed, DVec3::ZERO, self.offset);
                let home = DVec3::select(homed, DVec3::ZERO, self.toolpath.position);
                self.toolpath.line_to(home, MoveKind::Travel);
            }
            AxisCommand::Probe => self.is_position_known &= !given_axes,
            AxisCommand::ClearOffset => self.offset = DVec3::ZERO,
            AxisCommand::SetPosition => self.set_position(self.lengths(words, b"XYZ")?, given_axes, words),
            AxisCommand::Drill if given_axes.any() => self.drill(words, given_axes)?,
            AxisCommand::Drill => {}
            AxisCommand::Rapid | AxisCommand::Feed | AxisCommand::Arc(_) => {
                if b"ABC".iter().any(|&axis| words.get(axis).is_some_and(|angle| angle != 0.0)) {
                    context.warn("the moves of its axes A, B and C were left out");
                }
                let to = self.target(words, given_axes)?;
                let kind = self.move_kind(command, words);
                match command {
                    AxisCommand::Arc(direction) if given_axes.any() || words.has_any(b"IJK") => {
                        self.arc(to, direction, kind, words, context)?
                    }
                    _ => self.toolpath.line_to(to, kind),
                }
            }
        }
        Ok(())
    }

    /// The values of three letters in millimetres, with 0 for a letter that is absent.
    #[inline]
    fn lengths(&self, words: &BlockWords, letters: &[u8; 3]) -> Result<DVec3, Error> {
        let lengths = DVec3::from(letters.map(|letter| words.get(letter).unwrap_or(0.0))) * self.modes.unit;
        if !lengths.is_finite() {
            return Err(Error::new("a coordinate on this line has no number"));
        }
        Ok(lengths)
    }

    fn target(&mut self, words: &BlockWords, given_axes: BVec3) -> Result<DVec3, Error> {
        let origin = if self.modes.is_relative { self.toolpath.position } else { self.offset };
        self.is_position_known |= given_axes;
        Ok(DVec3::select(given_axes, origin + self.lengths(words, b"XYZ")?, self.toolpath.position))
    }

    fn move_kind(&mut self, command: AxisCommand, words: &BlockWords) -> MoveKind {
        let before = self.filament;
        if let Some(length) = words.finite(b'E') {
            let is_relative = self.modes.is_relative || self.modes.has_relative_extrusion;
            self.filament = length + if is_relative { before } else { 0.0 };
        }
        match command {
            _ if self.filament > before => MoveKind::Extrusion,
            AxisCommand::Rapid => MoveKind::Travel,
            _ => MoveKind::Feed,
        }
    }

    /// G92: gives the tool's position new `coordinates`, which shifts later moves. Along an axis whose
    /// position is not yet known, the tool jumps to the coordinate instead.
    fn set_position(&mut self, coordinates: DVec3, given_axes: BVec3, words: &BlockWords) {
        if !words.has_any(b"XYZEABCUVW") {
            self.offset = self.toolpath.position;
            self.filament = 0.0;
            return;
        }
        let position =
            DVec3::select(given_axes & !self.is_position_known, coordinates, self.toolpath.position);
        self.toolpath.line_to(position, MoveKind::Travel);
        self.offset = DVec3::select(given_axes, position - coordinates, self.offset);
        self.is_position_known |= given_axes;
        self.filament = words.finite(b'E').unwrap_or(self.filament);
    }

    fn arc(
        &mut self,
        to: DVec3,
        direction: ArcDirection,
        kind: MoveKind,
        words: &BlockWords,
        context: &mut Context<'_>,
    ) -> Result<(), Error> {
        let from = self.toolpath.position;
        let centre = self.lengths(words, b"IJK")?;
        let form = match words.get(b'R') {
            Some(radius) if !words.has_any(b"IJK") => ArcForm::Radius(radius * self.modes.unit),
            _ if self.modes.has_absolute_centres => ArcForm::Centre(centre + self.offset - from),
            _ => ArcForm::Centre(centre),
        };
        let extra_turns = (words.get(b'P').unwrap_or(1.0).floor() - 1.0).max(0.0);
        let arc_move = ArcMove { ends: [from, to], plane: self.modes.plane, direction, form, extra_turns };
        if !arc_move.fits_circle() {
            context.warn("some arcs have no circle through both their ends, and were bent to fit");
        }
        match arc_move.arc() {
            Some(arc) => {
                context.count_generated_edges(if extra_turns > 0.0 { arc.piece_count() } else { 0 })?;
                self.toolpath.arc_to(to, arc, kind);
            }
            None => self.toolpath.line_to(to, kind),
        }
        Ok(())
    }

    fn drill(&mut self, words: &BlockWords, given_axes: BVec3) -> Result<(), Error> {
        for (kept, letter) in self.drill_r_and_z.iter_mut().zip(b"RZ") {
            if let Some(value) = words.finite(*letter) {
                *kept = value * self.modes.unit;
            }
        }
        let over = self.target(words, given_axes & BVec3::new(true, true, false))?;
        let [r, z] = self.drill_r_and_z;
        let [top, bottom] = if self.modes.is_relative {
            [over.z + r, over.z + r + z]
        } else {
            [r + self.offset.z, z + self.offset.z]
        };
        self.toolpath.line_to(over, MoveKind::Travel);
        self.toolpath.line_to(over.with_z(top), MoveKind::Travel);
        self.toolpath.line_to(over.with_z(bottom), MoveKind::Feed);
        let retract = if self.modes.retracts_to_initial_z { over.z.max(top) } else { top };
        self.toolpath.line_to(over.with_z(retract), MoveKind::Travel);
        Ok(())
    }
}
