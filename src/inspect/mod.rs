//! The inspector: what the real pipeline decided, as its trace reports it.

mod guides;
mod observer;
mod pick;
mod rims;
mod ruler;
mod section;
mod sketch;
mod survey;
mod tracer;
mod tree;
mod vertices;

#[cfg(test)]
mod tests;

pub(crate) use guides::{Guides, grid_spacing};
pub(crate) use observer::observer_camera;
pub(crate) use pick::{Pane, Pick, Picked};
pub(crate) use ruler::Ruler;
pub(crate) use section::Section;
pub(crate) use survey::Survey;
pub(crate) use tree::{HullOutcomes, SceneTree, TreeRow};
pub(crate) use vertices::Vertices;

use crate::camera::ViewCamera;
use crate::clip::Stats;
use crate::device::Device;
use crate::pipeline::{View, draw_traced};
use crate::world::World;
use observer::Observer;
use sketch::{GuideCaption, Sketch};
use tracer::Tracer;

/// The tools that are switched on. By default none is, and nothing is traced.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tools {
    pub(crate) fates: bool,
    /// Draws the tested hulls at this depth of the hierarchy.
    pub(crate) hull_level: Option<usize>,
    pub(crate) pick: Option<Pick>,
    pub(crate) hull_outcomes: bool,
}

/// What the inspector learnt from one frame.
#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    pub(crate) stats: Stats,
    pub(crate) picked: Option<Picked>,
    pub(crate) hull_outcomes: HullOutcomes,
    /// How many levels of hulls were tested.
    pub(crate) hull_levels: usize,
    /// Whether nothing of the scene was drawn. Only [`inspect_with_guides`] sets this.
    pub(crate) is_blank: bool,
    pub(crate) captions: Vec<GuideCaption>,
}

/// A second picture of the same frame, from outside.
pub(crate) struct ObserverView<'a> {
    pub(crate) camera: &'a ViewCamera,
    pub(crate) device: &'a mut dyn Device,
}

/// Draws a whole frame on `device`, with what `tools` add to it.
pub(crate) fn inspect(
    world: &World,
    view: &View,
    tools: Tools,
    device: &mut dyn Device,
    outside: Option<ObserverView<'_>>,
) -> Findings {
    let findings = draw_with_tools(world, view, tools, device, outside);
    device.end(&findings.stats);
    findings
}

/// As [`inspect`], with `guides` over the camera's picture.
pub(crate) fn inspect_with_guides(
    guides: &Guides<'_>,
    world: &World,
    view: &View,
    tools: Tools,
    device: &mut dyn Device,
    outside: Option<ObserverView<'_>>,
) -> Findings {
    let findings = draw_with_tools(world, view, tools, device, outside);
    let is_blank = device.is_blank();
    let captions = guides.draw(&view.camera, &view.projection(world, device.profile().aspect()), device);
    device.end(&findings.stats);
    Findings { is_blank, captions, ..findings }
}

/// Draws the frame and the tools' overlays, but leaves the caller to end the frame on `device`.
fn draw_with_tools(
    world: &World,
    view: &View,
    tools: Tools,
    device: &mut dyn Device,
    mut outside: Option<ObserverView<'_>>,
) -> Findings {
    let profile = device.profile();
    let projection = view.projection(world, profile.aspect());
    let observer = outside
        .as_mut()
        .map(|outside| Observer::new(outside.camera, outside.device, world, view, profile.aspect()));
    let backdrop_stats = observer.as_ref().map(|observer| observer.backdrop_stats).unwrap_or_default();
    let mut tracer = Tracer::new(tools, &projection, &profile, view.z_clip, observer);
    let stats = draw_traced(world, view, device, &mut tracer);
    let findings = tracer.finish(stats, &mut Sketch::new(device, &projection, view.z_clip));
    if let Some(outside) = outside {
        outside.device.end(&backdrop_stats);
    }
    findings
}
