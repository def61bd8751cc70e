//! The visible part of a filled area, found by passing fine scan lines through hidden-line removal.

use glam::{DVec2, DVec3, DVec4, Vec4Swizzles, dvec4};

use super::occlusion::{Occlusion, SpanScratch};
use super::scan_lines::ScanLines;
use crate::geometry::{ScanSpan, loops};

/// The number of scan lines across the picture.
const ROWS: f64 = 2000.0;

/// An area of which nothing is hidden stays as it is. Any other gets a border of steps too fine to see.
pub(super) fn visible_area(rings: Vec<Vec<DVec3>>, occlusion: &Occlusion) -> Vec<Vec<DVec3>> {
    let widened: Vec<Vec<DVec4>> =
        rings.iter().map(|ring| ring.iter().map(|point| point.extend(1.0)).collect()).collect();
    let mut is_whole = true;
    let mut spans = SpanScratch::default();
    let mut upright_sides = Vec::new();
    // Sorted and paired up, these corners give the level sides, between a filled row and an empty one.
    let mut steps: Vec<StepCorner> = Vec::new();
    for ScanSpan { line, ends } in ScanLines::new(DVec2::X, 1.0, DVec2::splat(ROWS)).cut(&widened) {
        let whole = ends.map(DVec4::xyz);
        let parts = occlusion.visible_parts(&whole, &mut spans);
        is_whole &= parts == [whole];
        for end in parts.iter().flatten() {
            let corners = [line, line + 1].map(|level| StepCorner { level, x: end.x });
            upright_sides.push(corners.map(StepCorner::point));
            steps.extend(corners);
        }
    }
    if is_whole {
        return rings;
    }
    steps.sort_by(|a, b| a.level.cmp(&b.level).then(a.x.total_cmp(&b.x)));
    let level_sides =
        steps.as_chunks().0.iter().map(|ends| ends.map(StepCorner::point)).filter(|[from, to]| from != to);
    let border: Vec<[DVec4; 2]> = upright_sides.into_iter().chain(level_sides).collect();
    loops(&border).into_iter().map(|ring| ring.into_iter().map(DVec4::xyz).collect()).collect()
}

#[derive(Clone, Copy)]
struct StepCorner {
    /// The corner is half a row below the scan line of this number.
    level: i64,
    x: f64,
}

impl StepCorner {
    fn point(self) -> DVec4 {
        dvec4(self.x, (self.level as f64 - 0.5) / ROWS, 0.0, 1.0)
    }
}
