//! What the pipeline needs of each device beyond MoveTo and DrawTo: a place for its faces, and its shortcuts.

use fearless_simd::Level;
use glam::{DMat4, DVec3, Vec3};
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};

use super::faces;
use super::fast::{self, Job, Scratch};
use super::frame::Frame;
use crate::clip::Stats;
use crate::device::{Device, Extent, Stroke};
use crate::raster::{Bitmap, Canvas, DepthBuffer, Mosaic};
use crate::vector::Drawing;

/// A device that the pipeline can draw on.
pub(crate) trait Destination: Device {
    fn draw_faces(&mut self, frame: &Frame<'_>);

    /// Does `job` by a fast path, if the device has one for that.
    fn draw_fast<const N: usize>(
        &mut self,
        _job: &Job<'_, N>,
        _scratch: &mut Option<Box<Scratch>>,
    ) -> Option<Stats> {
        None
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

/// A large scene is shared among threads by strips. There are more than threads, since most have little in them.
fn draw_in_strips(frame: &Frame<'_>, depth: &mut DepthBuffer, vectors: Option<Level>, is_smooth: bool) {
    const SAMPLES_A_FACE: u64 = 16;
    let work =
        frame.world.root.tally.faces.saturating_add(depth.size().element_product() as u64 / SAMPLES_A_FACE);
    if rayon::current_num_threads() == 1 || work < frame.view.tuning.thread_work as u64 / 4 {
        return depth.strips(1, vectors, is_smooth).iter_mut().for_each(|strip| faces::draw(frame, strip));
    }
    let strips = depth.strips(3 * rayon::current_num_threads(), vectors, is_smooth);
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

    fn draw_fast<const N: usize>(
        &mut self,
        job: &Job<'_, N>,
        scratch: &mut Option<Box<Scratch>>,
    ) -> Option<Stats> {
        fast::draw_dots(job, self.target()?, scratch)
    }

    fn can_skip(&self) -> bool {
        self.vectors.is_some()
    }

    fn is_unchanged_by(&self, extent: &Extent, strongest: Stroke) -> bool {
        self.is_saturated(extent, strongest) || self.hides_all(extent)
    }
}

impl Destination for Bitmap {
    fn draw_faces(&mut self, frame: &Frame<'_>) {
        draw_in_strips(frame, &mut self.depth, self.vectors, true);
    }

    fn draw_fast<const N: usize>(&mut self, job: &Job<'_, N>, _: &mut Option<Box<Scratch>>) -> Option<Stats> {
        match N {
            _ if self.vectors.is_none() || !job.is_accepted() => None,
            1 => self.open_cloud().map(|cloud| fast::draw_cloud(job, cloud, DVec3::ONE)),
            _ => Some(fast::draw_edges(job, self)),
        }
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

    fn draw_fast<const N: usize>(
        &mut self,
        job: &Job<'_, N>,
        scratch: &mut Option<Box<Scratch>>,
    ) -> Option<Stats> {
        match N {
            _ if self.is_plain() => self.canvas.draw_fast(job, scratch),
            _ if self.bitmap.vectors.is_none() || !job.is_accepted() => None,
            1 if self.is_toned() => None,
            1 => self.bitmap.open_cloud().map(|cloud| fast::draw_cloud(job, cloud, self.scale)),
            _ => Some(fast::draw_edges(job, self)),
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
