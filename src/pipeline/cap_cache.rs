//! The caps of one frame. Every band of both stages asks for them, and the first to ask works them out.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use glam::{DMat4, DVec3};
use rustc_hash::FxHashMap;

use crate::color::Role;
use crate::device::Shade;
use crate::world::NodePath;

/// A cap, on the device.
pub(super) struct Cap {
    pub(super) rings: Vec<Vec<DVec3>>,
    pub(super) shade: Shade,
}

pub(super) type Caps = Arc<[Cap]>;

#[derive(Default)]
pub(super) struct CapCache {
    caps: Mutex<FxHashMap<CutCopy, Arc<OnceLock<Caps>>>>,
    /// The colour of each part's caps.
    pub(super) roles: OnceLock<FxHashMap<CutCopy, Role>>,
}

/// One copy of a mesh: the path to its node, and the bits of a transform that places it.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct CutCopy {
    path: Vec<usize>,
    transform: [u64; 16],
}

impl CutCopy {
    pub(super) fn new(path: NodePath<'_>, transform: &DMat4) -> Self {
        Self { path: path.indices.to_vec(), transform: transform.to_cols_array().map(f64::to_bits) }
    }
}

impl CapCache {
    pub(super) fn get_or_cut(&self, copy: CutCopy, cut: impl FnOnce() -> Caps) -> Caps {
        // The lock is let go before the cut, so that threads can work on different copies.
        let entry =
            Arc::clone(self.caps.lock().unwrap_or_else(PoisonError::into_inner).entry(copy).or_default());
        Arc::clone(entry.get_or_init(cut))
    }
}
