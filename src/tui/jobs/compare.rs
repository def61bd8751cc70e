//! Comparing two versions, which is done on a thread of its own.

use crate::difference::{Difference, Shown};
use crate::error::Error;
use crate::scene::Scene;
use crate::style::Style;

pub(crate) struct CompareRequest {
    /// Distinguishes the answer to the latest request from answers to earlier ones.
    pub(crate) serial: u64,
    pub(crate) old: Scene,
    pub(crate) new: Scene,
    pub(crate) time: f64,
    pub(crate) tolerance: Option<f64>,
}

pub(crate) struct CompareResponse {
    pub(crate) serial: u64,
    pub(crate) result: Result<Difference, Error>,
}

impl CompareRequest {
    pub(crate) fn answer(&self) -> Box<CompareResponse> {
        let result = Difference::between(&self.old, &self.new, self.time, self.tolerance);
        result.iter().for_each(|difference| difference.world(Shown::Both).prepare(Style::Shaded));
        Box::new(CompareResponse { serial: self.serial, result })
    }
}
