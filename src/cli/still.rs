//! One frame on any device, as the options ask for it.

use super::args::PictureArguments;
use super::console::warn;
use crate::clip::Stats;
use crate::device::Device;
use crate::inspect::{ObserverView, inspect, observer_camera};
use crate::pipeline::View;
use crate::raster::Size;
use crate::scene::Scene;

pub(super) const DEFAULT_SIZE: Size = Size { columns: 80, rows: 24 };

/// The camera's picture, or the observer's if that was asked for.
pub(super) struct Still<D> {
    pub(super) device: D,
    pub(super) stats: Stats,
    pub(super) misses_scene: bool,
}

impl<D: Device> Still<D> {
    /// Draws the frame on a device that `blank` makes, and warns if nothing is in view.
    pub(super) fn new(scene: &Scene, view: &View, picture: &PictureArguments, blank: impl Fn() -> D) -> Self {
        let still = Self::without_warning(scene, view, picture, blank);
        if still.misses_scene {
            warn_nothing_in_view(scene);
        }
        still
    }

    pub(super) fn without_warning(
        scene: &Scene,
        view: &View,
        picture: &PictureArguments,
        blank: impl Fn() -> D,
    ) -> Self {
        let mut device = blank();
        let mut observer = picture
            .observer
            .then(|| (observer_camera(&scene.world, view, device.profile().aspect()), blank()));
        let outside = observer.as_mut().map(|(camera, device)| ObserverView { camera, device });
        let stats = inspect(&scene.world, view, picture.tools(), &mut device, outside).stats;
        let misses_scene = device.is_blank() && !scene.world.root.counts.is_empty();
        Self { device: observer.map_or(device, |(_, device)| device), stats, misses_scene }
    }
}

pub(super) fn warn_nothing_in_view(scene: &Scene) {
    warn(&format!("{}: nothing is in view", scene.title()));
}
