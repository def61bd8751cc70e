//! A machine that follows G-code, and notes where its tool goes.

use glam::{BVec3, DVec3};

use super::arcs::{ArcMove, Bend, Turn};
use super::modes::{Action, Modes};
use super::toolpath::{Purpose, Toolpath};
use super::words::Words;
use crate::error::Error;
use crate::import::Context;

#[derive(Default)]
pub(super) struct Machine {
    pub(super) toolpath: Toolpath,
    modes: Modes,
    /// What is added to the program's coordinates to give the drawing's.
    offset: DVec3,
    /// Along the other axes only the machine knows where the tool is, until a move or a G92 says.
    is_placed: BVec3,
    /// The extruder's position, as the program counts it.
    filament: f64,
    /// The R and the Z of the last hole, which later holes need not repeat.
    drilling: [f64; 2],
}

impl Machine {
    /// The error has no place.
    pub(super) fn run(&mut self, words: &Words, context: &mut Context<'_>) -> Result<(), Error> {
        let action = self.modes.take(words, context);
        let named = BVec3::from(b"XYZ".map(|letter| words.get(letter).is_some()));
        match action {
            Action::Nothing => {}
            Action::Home => {
                let homed = if named.any() { named } else { BVec3::TRUE };
                self.is_placed &= !homed;
                self.offset = DVec3::select(homed, DVec3::ZERO, self.offset);
                self.toolpath
                    .line_to(DVec3::select(homed, DVec3::ZERO, self.toolpath.position), Purpose::Travel);
            }
            Action::Probe => self.is_placed &= !named,
            Action::UndoRenaming => self.offset = DVec3::ZERO,
            Action::Rename => self.rename(self.lengths(words, b"XYZ")?, named, words),
            Action::Drill if named.any() => self.drill(words, named)?,
            Action::Drill => {}
            Action::Rapid | Action::Feed | Action::Arc(_) => {
                if b"ABC".iter().any(|&axis| words.get(axis).is_some_and(|angle| angle != 0.0)) {
                    context.warn("the moves of its axes A, B and C were left out");
                }
                let (to, purpose) = (self.target(words, named)?, self.purpose(action, words));
                match action {
                    Action::Arc(turn) if named.any() || words.has_any(b"IJK") => {
                        self.arc(to, turn, purpose, words, context)?
                    }
                    _ => self.toolpath.line_to(to, purpose),
                }
            }
        }
        Ok(())
    }

    /// In millimetres, and 0 for a letter that is not there.
    #[inline]
    fn lengths(&self, words: &Words, letters: &[u8; 3]) -> Result<DVec3, Error> {
        let lengths = DVec3::from(letters.map(|letter| words.get(letter).unwrap_or(0.0))) * self.modes.unit;
        if lengths.is_finite() {
            Ok(lengths)
        } else {
            Err(Error::new("a coordinate on this line has no number"))
        }
    }

    fn target(&mut self, words: &Words, named: BVec3) -> Result<DVec3, Error> {
        let origin = if self.modes.is_relative { self.toolpath.position } else { self.offset };
        self.is_placed |= named;
        Ok(DVec3::select(named, origin + self.lengths(words, b"XYZ")?, self.toolpath.position))
    }

    fn purpose(&mut self, action: Action, words: &Words) -> Purpose {
        let before = self.filament;
        if let Some(length) = words.get(b'E').filter(|length| length.is_finite()) {
            let is_relative = self.modes.is_relative || self.modes.has_relative_extrusion;
            self.filament = length + if is_relative { before } else { 0.0 };
        }
        match action {
            _ if self.filament > before => Purpose::Extrusion,
            Action::Rapid => Purpose::Travel,
            _ => Purpose::Feed,
        }
    }

    /// The tool stays where it is, and what comes after is shifted. If it was nowhere yet, it is now there.
    fn rename(&mut self, names: DVec3, named: BVec3, words: &Words) {
        if !words.has_any(b"XYZEABCUVW") {
            (self.offset, self.filament) = (self.toolpath.position, 0.0);
            return;
        }
        let position = DVec3::select(named & !self.is_placed, names, self.toolpath.position);
        self.toolpath.line_to(position, Purpose::Travel);
        self.offset = DVec3::select(named, position - names, self.offset);
        self.is_placed |= named;
        self.filament = words.get(b'E').filter(|length| length.is_finite()).unwrap_or(self.filament);
    }

    fn arc(
        &mut self,
        to: DVec3,
        turn: Turn,
        purpose: Purpose,
        words: &Words,
        context: &mut Context<'_>,
    ) -> Result<(), Error> {
        let (from, centre) = (self.toolpath.position, self.lengths(words, b"IJK")?);
        let bend = match words.get(b'R') {
            Some(radius) if !words.has_any(b"IJK") => Bend::Radius(radius * self.modes.unit),
            _ if self.modes.has_absolute_centres => Bend::Centre(centre + self.offset - from),
            _ => Bend::Centre(centre),
        };
        let more_turns = (words.get(b'P').unwrap_or(1.0).floor() - 1.0).max(0.0);
        let arc_move = ArcMove { ends: [from, to], plane: self.modes.plane, turn, bend, more_turns };
        if !arc_move.is_true() {
            context.warn("some arcs have no circle through both their ends, and were bent to fit");
        }
        match arc_move.arc() {
            Some(arc) => {
                context.count_generated_edges(if more_turns > 0.0 { arc.piece_count() } else { 0 })?;
                self.toolpath.arc_to(to, arc, purpose);
            }
            None => self.toolpath.line_to(to, purpose),
        }
        Ok(())
    }

    fn drill(&mut self, words: &Words, named: BVec3) -> Result<(), Error> {
        for (kept, letter) in self.drilling.iter_mut().zip(b"RZ") {
            *kept = words
                .get(*letter)
                .filter(|value| value.is_finite())
                .map_or(*kept, |value| value * self.modes.unit);
        }
        let over = self.target(words, named & BVec3::new(true, true, false))?;
        let [r, z] = self.drilling;
        let [top, bottom] = if self.modes.is_relative {
            [over.z + r, over.z + r + z]
        } else {
            [r + self.offset.z, z + self.offset.z]
        };
        self.toolpath.line_to(over, Purpose::Travel);
        self.toolpath.line_to(over.with_z(top), Purpose::Travel);
        self.toolpath.line_to(over.with_z(bottom), Purpose::Feed);
        self.toolpath.line_to(
            over.with_z(if self.modes.drill_returns { over.z.max(top) } else { top }),
            Purpose::Travel,
        );
        Ok(())
    }
}
