//! Cuts a dashed stroke into its dashes.

use kurbo::{BezPath, ParamCurveArclen, PathSeg};
use usvg::Stroke;

use crate::import::Context;
use crate::limits::{self, grouped};

#[derive(Default)]
pub(super) struct Dasher {
    dashes_made: f64,
}

impl Dasher {
    /// `path` must not be transformed yet, since the dash lengths are in its own coordinates.
    pub(super) fn dashed(&mut self, path: BezPath, stroke: &Stroke, context: &mut Context<'_>) -> BezPath {
        let Some(pattern) = stroke.dasharray() else { return path };
        let pattern: Vec<f64> = pattern.iter().copied().map(f64::from).collect();
        let period: f64 = pattern.iter().sum();
        let length: f64 = path.segments().map(|segment: PathSeg| segment.arclen(period)).sum();
        let dashes = self.dashes_made + length / period * (pattern.len() / 2) as f64;
        let offset = f64::from(stroke.dashoffset()).rem_euclid(period);
        if dashes <= limits::SVG_DASHES as f64 && offset.is_finite() {
            self.dashes_made = dashes;
            return kurbo::dash(path.iter(), offset, &pattern).collect();
        }
        let limit = grouped(limits::SVG_DASHES);
        context.warn(format!("lines past the limit of {limit} dashes are drawn solid"));
        path
    }
}
