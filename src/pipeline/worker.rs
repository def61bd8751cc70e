//! What one thread owns while it draws: where its output and its counts go, and memory to use again.

use glam::DVec3;

use super::driver::Driver;
use super::fast::{CurveQueue, Scratch};
use super::ledger::Ledger;
use super::view::View;
use crate::clip::Clipper;
use crate::device::Device;

pub(super) struct Worker<'a, D, T> {
    pub(super) driver: Driver<'a, D>,
    pub(super) ledger: Ledger<'a, T>,
    pub(super) clipper: Clipper,
    /// Room for the vertices of a cluster on the device.
    pub(super) on_device: Vec<DVec3>,
    pub(super) curves: CurveQueue,
    /// Made when the fast path is first taken.
    pub(super) scratch: Option<Box<Scratch>>,
}

impl<'a, D: Device, T> Worker<'a, D, T> {
    pub(super) fn new(view: &View, device: &'a mut D, ledger: Ledger<'a, T>) -> Self {
        let clipper = Clipper::new(view.algorithm, view.z_clip);
        Self {
            driver: Driver::new(device),
            ledger,
            clipper,
            on_device: Vec::new(),
            curves: CurveQueue::default(),
            scratch: None,
        }
    }
}
