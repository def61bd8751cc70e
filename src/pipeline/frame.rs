//! What is the same for all of one frame. Nothing changes it while the frame is drawn, so threads share it.

use super::cap_cache::CapCache;
use super::view::View;
use super::viewport::Viewport;
use crate::camera::Projection;
use crate::clip::{Containment, Scope};
use crate::device::{Device, RenderPlan, Stage};
use crate::world::World;

pub(super) struct Frame<'a> {
    pub(super) world: &'a World,
    pub(super) view: &'a View,
    pub(super) plan: RenderPlan,
    pub(super) projection: Projection,
    pub(super) viewport: Viewport,
    pub(super) caps: CapCache,
}

impl<'a> Frame<'a> {
    pub(super) fn new(
        world: &'a World,
        view: &'a View,
        plan: RenderPlan,
        projection: Projection,
        device: &dyn Device,
    ) -> Self {
        Self {
            world,
            view,
            plan,
            projection,
            viewport: Viewport::of(device, &projection),
            caps: CapCache::default(),
        }
    }

    /// What the hulls so far have decided. Without global clipping they decide nothing.
    #[inline]
    pub(super) fn containment(&self, scope: &Scope) -> Containment {
        if self.view.global_clip { scope.containment() } else { Containment::Straddling }
    }

    /// Whether a stage is enough work to be cut into bands.
    fn is_large(&self, stage: Stage) -> bool {
        /// Visiting a node takes about as long as drawing this many edges of a large mesh.
        const ELEMENTS_PER_NODE: u64 = 10;
        /// Clearing and finishing this many samples of the picture takes about as long as drawing one edge.
        const SAMPLES_PER_ELEMENT: u64 = 16;
        let counts = self.world.root.counts;
        let elements = match stage {
            Stage::Faces if counts.solids > 0 => counts.faces.max(counts.vertices),
            Stage::Faces => counts.faces,
            Stage::Lines => counts.segments.max(counts.vertices),
        };
        let work = elements
            .saturating_add(counts.nodes.saturating_mul(ELEMENTS_PER_NODE))
            .saturating_add(self.viewport.size.element_product() as u64 / SAMPLES_PER_ELEMENT);
        work >= self.view.tuning.min_parallel_work
    }

    /// It helps to have more bands than threads, since some have little in them. But geometry that lies across a
    /// border is worked on twice, so bands are not thin.
    pub(super) fn band_count(&self, stage: Stage) -> usize {
        const ROWS_PER_BAND: usize = 128;
        let threads = rayon::current_num_threads();
        if threads == 1 || !self.is_large(stage) {
            return 1;
        }
        let least = if stage == Stage::Faces { 2 * threads } else { threads };
        (self.viewport.size.y as usize / ROWS_PER_BAND).clamp(least, 4 * threads)
    }
}
