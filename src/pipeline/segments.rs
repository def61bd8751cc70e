//! Blinn's figure: segments through transform, clip and viewport to the device, one at a time.
//!
//! Every segment that needs interpolation comes this way. So does every other one, for a device that keeps
//! paths and at the scalar SIMD level, which makes this the reference that the kernels are tested against.

use glam::DVec4;

use super::batcher::{Batcher, VertexId};
use super::item::Item;
use super::ledger::Ledger;
use super::pass::Pass;
use super::trace::Judgement;
use super::viewport::VisibleLine;
use crate::clip::{Containment, Fate, Scope, Span, Volume};
use crate::color::Paint;
use crate::device::Pen;

pub(super) struct Segment<'a> {
    /// The ends, as indices of the vertices that the segment is drawn with.
    pub(super) indices: [u8; 2],
    /// The ends, as vertices of the whole shape. Segments that share one are joined into a path.
    pub(super) ids: [VertexId; 2],
    pub(super) ends: [DVec4; 2],
    /// If the segment is the chord of a piece of a curve, the control points of that piece.
    pub(super) controls: &'a [DVec4],
    pub(super) pen: Pen,
    /// The paint of the second vertex, which may have a colour of its own.
    pub(super) end_paint: Paint,
    /// Whether the style shows the segment. It meets its fate either way.
    pub(super) is_shown: bool,
    /// Whether the segment only divides a solid's face into triangles.
    pub(super) is_inside_face: bool,
}

/// Draws `segments` between `vertices`, all of which lie in a hull that has `scope`.
#[inline]
pub(super) fn draw<'a>(
    pass: &mut Pass<'_>,
    item: &Item<'_>,
    scope: &Scope,
    vertices: impl Iterator<Item = DVec4>,
    segments: impl Iterator<Item = Segment<'a>>,
) {
    let (transform, viewport) = (&item.transform, &item.frame.viewport);
    match item.frame.containment(scope) {
        Containment::Straddling => {
            let Pass { clipper, ledger, batcher, .. } = pass;
            let mut table = clipper.classify(&scope.volume, vertices.map(|vertex| transform.apply(vertex)));
            ledger.stats.work.add(table.work());
            for segment in segments {
                let clipped = table.clip(segment.indices.map(usize::from));
                ledger.stats.work.add(clipped.work);
                ledger.count_segments(clipped.fate, 1);
                segment.trace(ledger, item, scope, clipped.fate, clipped.visible);
                segment.send(batcher, item, clipped.fate, viewport.lines(clipped));
            }
        }
        // A global accept: with no clipping to be done between them, T1 and T2 are one matrix.
        Containment::Inside => {
            pass.scratch.clear();
            for vertex in vertices {
                pass.scratch.push(transform.project(vertex), 0);
            }
            for segment in segments {
                let ends = segment.indices.map(|index| pass.scratch.position(index));
                if segment.controls.len() <= 2 {
                    pass.ledger.count_segments(Fate::GlobalAccept, 1);
                } else {
                    pass.count_accepted_chords(ends[0].y as f32, 1);
                }
                segment.trace(&mut pass.ledger, item, scope, Fate::GlobalAccept, &[Span::WHOLE]);
                segment.send(
                    &mut pass.batcher,
                    item,
                    Fate::GlobalAccept,
                    [VisibleLine { ends, is_cut: [false; 2] }],
                );
            }
        }
        // A global reject gets this far if it is a piece of a curve, or if a trace asked to see it.
        Containment::Outside => {
            for segment in segments {
                pass.ledger.count_segments(Fate::GlobalReject, 1);
                segment.trace(&mut pass.ledger, item, scope, Fate::GlobalReject, &[]);
            }
        }
    }
}

/// Draws a line that is no segment of the scene, and so is neither counted nor traced.
pub(super) fn draw_uncounted(
    pass: &mut Pass<'_>,
    item: &Item<'_>,
    volume: &Volume,
    pen: Pen,
    ends: [DVec4; 2],
) {
    let mut table = pass.clipper.classify(volume, ends.map(|end| item.transform.apply(end)));
    for line in item.frame.viewport.lines(table.clip([0, 1])) {
        pass.batcher.line(pen, line.ends);
    }
}

impl Segment<'_> {
    #[inline]
    fn trace(&self, ledger: &mut Ledger<'_>, item: &Item<'_>, scope: &Scope, fate: Fate, visible: &[Span]) {
        ledger.trace_segment(&Judgement {
            to_world: &item.place.to_world,
            path: item.path,
            sign: item.sign,
            ends: self.ends,
            controls: self.controls,
            volume: &scope.volume,
            is_inside_face: self.is_inside_face,
            fate,
            visible,
        });
    }

    #[inline]
    fn send(
        &self,
        batcher: &mut Batcher<'_>,
        item: &Item<'_>,
        fate: Fate,
        lines: impl IntoIterator<Item = VisibleLine>,
    ) {
        let fate_pen = item.fate_pen(fate);
        if self.is_shown || fate_pen.is_none() {
            batcher.select(fate_pen.unwrap_or(self.pen));
        }
        if self.is_shown {
            for line in lines {
                batcher.path_line(line, self.ids, fate_pen.map_or(self.end_paint, |pen| pen.paint));
            }
        }
    }
}
