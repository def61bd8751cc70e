//! The offsets between a program's coordinates and the machine's.

use glam::DVec3;
use rustc_hash::FxHashMap;

/// The number of a work coordinate system, as G10's P gives it: 1 for G54, 2 for G55, and so on.
pub(super) type WorkSystem = u32;

pub(super) struct Offsets {
    /// The origins that the file itself has set. Any other is kept in the machine, and counts as zero.
    origins: FxHashMap<WorkSystem, DVec3>,
    system: WorkSystem,
    origin: DVec3,
    /// The first system that was selected while its origin was unknown.
    unknown_system: Option<WorkSystem>,
    /// The shift of G52.
    pub(super) local: DVec3,
    /// The shift of G92.
    pub(super) shift: DVec3,
}

impl Default for Offsets {
    fn default() -> Self {
        let [origin, local, shift] = [DVec3::ZERO; 3];
        Self { origins: FxHashMap::default(), system: 1, origin, unknown_system: None, local, shift }
    }
}

impl Offsets {
    /// What is added to the program's coordinates to give the drawing's.
    #[inline]
    pub(super) fn total(&self) -> DVec3 {
        self.origin + self.local + self.shift
    }

    /// Selects a system. Returns whether it is now drawn on top of another, since neither origin is known.
    pub(super) fn select(&mut self, system: WorkSystem) -> bool {
        self.system = system;
        self.origin = self.origin_of(system);
        !self.origins.contains_key(&system) && *self.unknown_system.get_or_insert(system) != system
    }

    /// System 0 stands for the one that is selected.
    pub(super) fn origin_of(&self, system: WorkSystem) -> DVec3 {
        if system == 0 { self.origin } else { self.origins.get(&system).copied().unwrap_or_default() }
    }

    pub(super) fn set_origin(&mut self, system: WorkSystem, origin: DVec3) {
        self.origins.insert(if system == 0 { self.system } else { system }, origin);
        self.origin = self.origin_of(self.system);
    }
}
