//! The caps of one frame. Every band of both stages asks for them, and the first to ask works them out.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use glam::{DMat4, DVec3};
use rustc_hash::FxHashMap;

use crate::device::Shade;

/// A cap, on the device.
pub(super) struct Cap {
    pub(super) rings: Vec<Vec<DVec3>>,
    pub(super) shade: Shade,
}

pub(super) type Caps = Arc<[Cap]>;

#[derive(Default)]
pub(super) struct CapCache(Mutex<FxHashMap<CutCopy, Arc<OnceLock<Caps>>>>);

/// One copy of a mesh: the path to its node, and the bits of its T1.
#[derive(PartialEq, Eq, Hash)]
struct CutCopy {
    path: Vec<usize>,
    t1: [u64; 16],
}

impl CapCache {
    pub(super) fn get_or_cut(&self, path: &[usize], t1: &DMat4, cut: impl FnOnce() -> Caps) -> Caps {
        let copy = CutCopy { path: path.to_vec(), t1: t1.to_cols_array().map(f64::to_bits) };
        // The lock is let go before the cut, so that threads can work on different copies.
        let entry =
            Arc::clone(self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(copy).or_default());
        Arc::clone(entry.get_or_init(cut))
    }
}
