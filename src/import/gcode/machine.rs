//! A machine that follows G-code, and notes where its tool goes.

use glam::{BVec3, DVec3};

use super::arcs::{ArcDirection, ArcForm, ArcMove};
use super::modes::{AxisCommand, ModalState};
use super::offsets::Offsets;
use super::tool::Tool;
use super::toolpath::{MoveKind, Toolpath};
use super::words::BlockWords;
use crate::error::Error;
use crate::import::Context;

const MOVES_PER_HOLE: usize = 4;

#[derive(Default)]
pub(super) struct Machine {
    pub(super) toolpath: Toolpath,
    tool: Tool,
    modes: ModalState,
    offsets: Offsets,
    /// The axes whose position the program has set by a move or a G92 since homing or probing.
    is_position_known: BVec3,
    /// Whether U, V and W are axes of their own, as on a foam cutter. On a lathe, U and W are steps along X and Z.
    has_parallel_axes: bool,
    /// The R and the Z of the last hole, which later holes need not repeat.
    drill_r_and_z: [f64; 2],
}

impl Machine {
    /// Runs one block. An error has no position in the file; the caller adds that.
    pub(super) fn run(&mut self, words: &BlockWords, context: &mut Context<'_>) -> Result<(), Error> {
        let command = self.modes.update(words, &mut self.offsets, context);
        self.tool.update(words);
        let given_axes = words.has_each(b"XYZ");
        match command {
            AxisCommand::Nothing => {}
            AxisCommand::Home => {
                let homed = if given_axes.any() { given_axes } else { BVec3::TRUE };
                self.is_position_known &= !homed;
                self.offsets.shift = DVec3::select(homed, DVec3::ZERO, self.offsets.shift);
                let home = DVec3::select(homed, DVec3::ZERO, self.toolpath.position);
                self.toolpath.line_to(home, MoveKind::Travel);
            }
            AxisCommand::Probe => self.is_position_known &= !given_axes,
            AxisCommand::ClearShift => self.offsets.shift = DVec3::ZERO,
            AxisCommand::SetPosition => {
                self.tool.set_filament(words);
                let change = if words.has_axes() {
                    self.name_position(words, self.offsets.total())?
                } else {
                    self.toolpath.position - self.offsets.total()
                };
                self.offsets.shift += change;
            }
            AxisCommand::SetLocalOrigin => {
                self.offsets.local = DVec3::select(given_axes, self.coordinates(words)?, self.offsets.local);
            }
            AxisCommand::SetOrigin(system) => {
                if words.finite(b'R').is_some_and(|angle| angle != 0.0) {
                    context.warn("the rotation of its work offsets was left out");
                }
                let origin =
                    DVec3::select(given_axes, self.coordinates(words)?, self.offsets.origin_of(system));
                self.offsets.set_origin(system, origin);
            }
            AxisCommand::SetOriginByPosition(system) => {
                let origin = self.offsets.origin_of(system);
                let change = self.name_position(words, origin + self.offsets.local + self.offsets.shift)?;
                self.offsets.set_origin(system, origin + change);
            }
            AxisCommand::Drill if given_axes.any() => self.drill(words, given_axes, context)?,
            AxisCommand::Drill => {}
            AxisCommand::Rapid | AxisCommand::Feed | AxisCommand::Arc(_) => {
                self.move_tool(command, words, context)?
            }
        }
        Ok(())
    }

    fn move_tool(
        &mut self,
        command: AxisCommand,
        words: &BlockWords,
        context: &mut Context<'_>,
    ) -> Result<(), Error> {
        let given_axes = words.has_each(b"XYZ");
        let mut to = self.target(words, given_axes)?;
        if words.has_any(b"ABCUVW") {
            to += self.other_axes(words, context)?;
        }
        let kind = match command {
            _ if self.tool.extrude(words, self.modes.is_relative) => MoveKind::Extrusion,
            AxisCommand::Rapid => MoveKind::Travel,
            _ => self.tool.feed(),
        };
        match command {
            AxisCommand::Arc(direction) if words.has_any(b"XYZUWIJK") => {
                self.arc(to, direction, kind, words, context)?
            }
            _ => self.toolpath.line_to(to, kind),
        }
        Ok(())
    }

    /// The step that a lathe's U and W add to a move. Any other axis gets a warning.
    fn other_axes(&mut self, words: &BlockWords, context: &mut Context<'_>) -> Result<DVec3, Error> {
        for axis in b"ABC".iter().filter(|&&axis| words.get(axis).is_some_and(|angle| angle != 0.0)) {
            context.warn(if self.tool.extruder_axes().contains(axis) {
                "its axes A and B were taken for extruders"
            } else {
                "the moves of its axes A, B and C were left out"
            });
        }
        let steps = words.has_each(b"UVW");
        self.has_parallel_axes |= steps.y || (steps & words.has_each(b"XYZ")).any();
        if self.has_parallel_axes {
            context.warn("the moves of its axes U, V and W were left out");
            return Ok(DVec3::ZERO);
        }
        Ok(self.lengths(words, b"UVW")? * self.modes.axis_scale)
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

    #[inline]
    fn coordinates(&self, words: &BlockWords) -> Result<DVec3, Error> {
        Ok(self.lengths(words, b"XYZ")? * self.modes.axis_scale)
    }

    fn target(&mut self, words: &BlockWords, given_axes: BVec3) -> Result<DVec3, Error> {
        const MACHINE_COORDINATES: u16 = 530;
        let origin = if words.g_codes.contains(&MACHINE_COORDINATES) {
            DVec3::ZERO
        } else if self.modes.is_relative {
            self.toolpath.position
        } else {
            self.offsets.total()
        };
        self.is_position_known |= given_axes;
        Ok(DVec3::select(given_axes, origin + self.coordinates(words)?, self.toolpath.position))
    }

    /// Gives the tool's position the block's coordinates, and returns how much `offset` has to change for that.
    /// Along an axis whose position is not yet known, the tool jumps to the coordinate instead.
    fn name_position(&mut self, words: &BlockWords, offset: DVec3) -> Result<DVec3, Error> {
        let (given_axes, named) = (words.has_each(b"XYZ"), offset + self.coordinates(words)?);
        let position = DVec3::select(given_axes & !self.is_position_known, named, self.toolpath.position);
        self.toolpath.line_to(position, MoveKind::Travel);
        self.is_position_known |= given_axes;
        Ok(DVec3::select(given_axes, position - named, DVec3::ZERO))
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
            _ if self.modes.has_absolute_centres => ArcForm::Centre(centre + self.offsets.total() - from),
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

    fn drill(
        &mut self,
        words: &BlockWords,
        given_axes: BVec3,
        context: &mut Context<'_>,
    ) -> Result<(), Error> {
        for (kept, letter) in self.drill_r_and_z.iter_mut().zip(b"RZ") {
            if let Some(value) = words.finite(*letter) {
                *kept = value * self.modes.unit;
            }
        }
        let ([r, z], initial_z) = (self.drill_r_and_z, self.toolpath.position.z);
        let [top, bottom] = if self.modes.is_relative {
            [initial_z + r, initial_z + r + z]
        } else {
            [r, z].map(|height| height + self.offsets.total().z)
        };
        let retract = if self.modes.retracts_to_initial_z { initial_z.max(top) } else { top };
        // Fanuc's controls count repeats with K. With absolute coordinates, every repeat is the same hole.
        let repeats = words.finite(b'L').or(words.finite(b'K')).unwrap_or(1.0) as usize;
        let holes = if self.modes.is_relative { repeats } else { repeats.min(1) };
        context.count_generated_edges(holes.saturating_sub(1).saturating_mul(MOVES_PER_HOLE))?;
        for _ in 0..holes {
            let over = self.target(words, given_axes & BVec3::new(true, true, false))?;
            self.toolpath.line_to(over, MoveKind::Travel);
            self.toolpath.line_to(over.with_z(top), MoveKind::Travel);
            self.toolpath.line_to(over.with_z(bottom), self.tool.feed());
            self.toolpath.line_to(over.with_z(retract), MoveKind::Travel);
        }
        Ok(())
    }
}
