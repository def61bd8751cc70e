//! What is the same for all of one frame. Nothing changes it while the frame is drawn, so threads share it.

use super::cap_cache::CapCache;
use super::plan;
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
    /// Whether each segment is drawn in the colour of its fate.
    pub(super) colors_by_fate: bool,
    /// Whether all of the frame is drawn faintly, as the observer draws what the camera does not see.
    pub(super) is_ghost: bool,
    pub(super) caps: CapCache,
}

impl<'a> Frame<'a> {
    pub(super) fn new(world: &'a World, view: &'a View, projection: Projection, device: &dyn Device) -> Self {
        Self {
            world,
            view,
            plan: plan::resolve(world, view, &device.profile()),
            projection,
            viewport: Viewport::of(device, &projection),
            colors_by_fate: false,
            is_ghost: false,
            caps: CapCache::default(),
        }
    }

    /// What the hulls so far have decided. Without global clipping they decide nothing.
    #[inline]
    pub(super) fn containment(&self, scope: &Scope) -> Containment {
        if self.view.global_clip { scope.containment() } else { Containment::Straddling }
    }

    /// The graph that the passes which only draw go through.
    pub(super) fn drawn_world(&self) -> &'a World {
        // Fates depend on the hulls, and the cap of a section would be wrong where two merged solids overlap.
        let has_caps = self.plan.caps_cuts && !self.view.section.is_everything();
        let is_merged = self.plan.merges_shapes && self.view.global_clip && !self.colors_by_fate && !has_caps;
        if is_merged { self.world.batched() } else { self.world }
    }

    /// Whether a stage is enough work to be cut into bands.
    fn is_large(&self, stage: Stage) -> bool {
        /// A node takes as long to draw as this many edges of a large mesh, and so do this many samples.
        const ELEMENTS_PER_NODE: u64 = 10;
        const SAMPLES_PER_ELEMENT: u64 = 16;
        let counts = self.world.root.counts;
        let elements = match stage {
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
