//! What the pipeline needs of each device beyond MoveTo and DrawTo: a place for its faces, and its shortcuts.

use fearless_simd::{Level, dispatch};
use glam::{DMat4, DVec3, Vec3};
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};

use super::faces;
use super::fast::{self, Job, Scratch};
use super::frame::Frame;
use crate::clip::Stats;
use crate::color::Paint;
use crate::device::{Chord, Device, Extent, Pen, Stroke};
use crate::raster::{Bitmap, Canvas, DepthBuffer, LineLanes, Mosaic, strip_count};
use crate::vector::Drawing;

/// A device that the pipeline can draw on.
pub(crate) trait Destination: Device {
    fn draw_faces(&mut self, frame: &Frame<'_>);

    /// Does all of an untraced pass for lines by a fast path, if the device has one for that scene.
    fn draw_all_lines(&mut self, _frame: &Frame<'_>) -> Option<Stats> {
        None
    }

    /// Does `job` by a fast path, if the device has one for that.
    fn draw_fast<const N: usize>(
        &mut self,
        _job: &Job<'_, N>,
        _scratch: &mut Option<Box<Scratch>>,
    ) -> Option<Stats> {
        None
    }

    /// Whether it may be given lines by [`Self::draw_chords`], in any order.
    fn takes_chords(&self) -> bool {
        false
    }

    /// It may leave another pen selected.
    fn draw_chords(&mut self, chords: &[Chord], stroke: Stroke, _lanes: &mut LineLanes) {
        one_by_one(self, chords, stroke);
    }

    /// Whether [`Self::is_unchanged_by`] is worth asking.
    fn can_skip(&self) -> bool {
        false
    }

    /// Whether no line in `extent`, of any paint and of no higher rank than `strongest`, could be seen.
    fn is_unchanged_by(&self, _extent: &Extent, _strongest: Stroke) -> bool {
        false
    }
}

fn one_by_one(device: &mut (impl Device + ?Sized), chords: &[Chord], stroke: Stroke) {
    for &Chord { ends: [from, to], paint } in chords {
        device.select(Pen::new(Paint::unpack(paint), stroke));
        device.move_to(from.as_dvec3());
        device.draw_to(to.as_dvec3());
    }
}

/// A large scene is shared among threads by strips.
fn draw_in_strips(frame: &Frame<'_>, depth: &mut DepthBuffer, vectors: Option<Level>, is_smooth: bool) {
    const SAMPLES_A_FACE: u64 = 16;
    let work =
        frame.world.root.counts.faces.saturating_add(depth.size().element_product() as u64 / SAMPLES_A_FACE);
    let count = if work < frame.view.tuning.thread_work as u64 / 4 {
        1
    } else {
        strip_count(depth.size().y as usize)
    };
    let strips = depth.strips(count, vectors, is_smooth);
    strips.into_par_iter().with_max_len(1).for_each(|mut strip| faces::draw(frame, &mut strip));
}

impl Destination for Drawing {
    fn draw_faces(&mut self, frame: &Frame<'_>) {
        faces::draw(frame, self);
    }
}

impl Destination for Canvas {
    fn draw_faces(&mut self, frame: &Frame<'_>) {
        draw_in_strips(frame, &mut self.depth, self.vectors, false);
    }

    fn draw_all_lines(&mut self, frame: &Frame<'_>) -> Option<Stats> {
        self.can_skip().then(|| fast::draw_copies(frame, self))?
    }

    fn draw_fast<const N: usize>(
        &mut self,
        job: &Job<'_, N>,
        scratch: &mut Option<Box<Scratch>>,
    ) -> Option<Stats> {
        fast::draw_dots(job, self.target()?, scratch)
    }

    fn takes_chords(&self) -> bool {
        self.vectors.is_some()
    }

    fn draw_chords(&mut self, chords: &[Chord], stroke: Stroke, lanes: &mut LineLanes) {
        self.select(Pen::new(Paint::MAX, stroke));
        let Some(mut target) = self.target().map(|target| target.for_any_paint(stroke)) else {
            return one_by_one(self, chords, stroke);
        };
        dispatch!(target.vectors, simd => {
            lanes.draw_chords(simd, &mut target, chords);
            lanes.finish(simd, &mut target);
        });
    }

    fn can_skip(&self) -> bool {
        self.vectors.is_some()
    }

    fn is_unchanged_by(&self, extent: &Extent, strongest: Stroke) -> bool {
        self.is_covered(extent, strongest)
    }
}

impl Destination for Bitmap {
    fn draw_faces(&mut self, frame: &Frame<'_>) {
        draw_in_strips(frame, &mut self.depth, self.vectors, true);
    }

    fn draw_fast<const N: usize>(
        &mut self,
        job: &Job<'_, N>,
        scratch: &mut Option<Box<Scratch>>,
    ) -> Option<Stats> {
        match N {
            _ if self.vectors.is_none() || !job.is_accepted() => None,
            1 if !job.has_blocks() => None,
            1 => self.open_cloud().map(|cloud| fast::draw_cloud(job, cloud, DVec3::ONE)),
            _ => Some(fast::draw_edges(job, self, scratch.get_or_insert_with(Scratch::new))),
        }
    }

    fn takes_chords(&self) -> bool {
        self.vectors.is_some()
    }

    fn draw_chords(&mut self, chords: &[Chord], stroke: Stroke, _: &mut LineLanes) {
        self.add_chords(chords, stroke, Vec3::ONE);
    }

    fn can_skip(&self) -> bool {
        self.vectors.is_some() && self.removes_lines()
    }

    fn is_unchanged_by(&self, extent: &Extent, _: Stroke) -> bool {
        self.hides_all(extent)
    }
}

impl Destination for Mosaic {
    fn draw_faces(&mut self, frame: &Frame<'_>) {
        if !self.is_shaded() {
            return self.canvas.draw_faces(frame);
        }
        let mut finer = *frame;
        finer.viewport.t2 = DMat4::from_scale(self.scale) * frame.viewport.t2;
        self.bitmap.draw_faces(&finer);
    }

    fn draw_all_lines(&mut self, frame: &Frame<'_>) -> Option<Stats> {
        self.is_plain().then(|| self.canvas.draw_all_lines(frame))?
    }

    fn draw_fast<const N: usize>(
        &mut self,
        job: &Job<'_, N>,
        scratch: &mut Option<Box<Scratch>>,
    ) -> Option<Stats> {
        match N {
            _ if self.is_plain() => self.canvas.draw_fast(job, scratch),
            _ if self.bitmap.vectors.is_none() || !job.is_accepted() => None,
            1 if self.is_toned() || !job.has_blocks() => None,
            1 => self.bitmap.open_cloud().map(|cloud| fast::draw_cloud(job, cloud, self.scale)),
            _ => Some(fast::draw_edges(job, self, scratch.get_or_insert_with(Scratch::new))),
        }
    }

    fn takes_chords(&self) -> bool {
        self.canvas.takes_chords()
    }

    fn draw_chords(&mut self, chords: &[Chord], stroke: Stroke, lanes: &mut LineLanes) {
        const CHORDS_TO_SHARE: usize = 1024;
        let (is_shaded, is_toned, scale) = (self.is_shaded(), self.is_toned(), self.scale.as_vec3());
        let mut coarse = || self.canvas.draw_chords(chords, stroke, lanes);
        let mut fine = || self.bitmap.add_chords(chords, stroke, scale);
        match stroke {
            Stroke::Outline if is_shaded => fine(),
            _ if is_shaded => one_by_one(self, chords, stroke),
            _ if !is_toned => coarse(),
            _ if chords.len() < CHORDS_TO_SHARE => _ = (coarse(), fine()),
            _ => _ = rayon::join(coarse, fine),
        }
    }

    fn can_skip(&self) -> bool {
        if self.is_plain() { self.canvas.can_skip() } else { self.bitmap.can_skip() }
    }

    fn is_unchanged_by(&self, extent: &Extent, strongest: Stroke) -> bool {
        // A dot's point may be a dot away from its line.
        let [low, high] = [extent.low - Vec3::new(1.0, 1.0, 0.0), extent.high + Vec3::new(1.0, 1.0, 0.0)]
            .map(|corner| corner * self.scale.as_vec3());
        if self.is_plain() {
            self.canvas.is_unchanged_by(extent, strongest)
        } else {
            self.bitmap.hides_all(&Extent { low, high })
        }
    }
}
