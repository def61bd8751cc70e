//! The start of the observer's picture: blank, or with the scene in two parts that a camera's view volume splits.

use super::frame::Frame;
use super::trace::NoTrace;
use super::view::View;
use super::{plan, stages};
use crate::camera::{Projection, ViewCamera};
use crate::clip::{Stats, Volume, ZClip};
use crate::device::{Device, RenderPlan, Stage};
use crate::style::{HiddenLines, Style};
use crate::world::{Node, World};

/// Starts a wireframe that has nothing of the scene in it.
pub(crate) fn begin_blank(view: &View, projection: &Projection, device: &mut dyn Device) {
    let view = View { style: Some(Style::Wire), hidden_lines: HiddenLines::Removed, ..view.clone() };
    device
        .begin(&plan::resolve(&World::new(Node::nothing()), &view, &device.profile(), &NoTrace), projection);
}

/// Starts a frame as `observer` sees it through `projection`. What is in the `seen` volume looks as it does to
/// the camera of `view`, and the rest is faint. Returns the counts of points in the two parts.
pub(crate) fn draw_backdrop(
    world: &World,
    view: &View,
    seen: &Volume,
    observer: &ViewCamera,
    projection: &Projection,
    device: &mut dyn Device,
) -> Stats {
    let style = match view.style {
        Some(Style::Points) => Style::Points,
        _ if world.root.counts.faces > 0 => Style::Shaded,
        _ => Style::Wire,
    };
    let views = [seen.clone(), seen.complement()].map(|section| View {
        camera: *observer,
        z_clip: ZClip::Off,
        global_clip: true,
        style: Some(style),
        hidden_lines: HiddenLines::Removed,
        section,
        ..view.clone()
    });
    let [inside, outside] = views.each_ref().map(|view| RenderPlan {
        // Together the two parts are the whole scene, so the cut between them gets no caps or contours.
        caps_cuts: false,
        fills_caps: false,
        darkens_interiors: false,
        // Shapes are not merged, since the view volume would cut most merged meshes but misses most small shapes.
        merges_shapes: false,
        ..plan::resolve(world, view, &device.profile(), &NoTrace)
    });
    let outside = RenderPlan { is_ghost: true, draws_contours: false, ..outside };
    let frames = [
        Frame::new(world, &views[0], inside, *projection, device),
        Frame::new(world, &views[1], outside, *projection, device),
    ];

    device.begin(&inside, projection);
    for frame in &frames {
        stages::draw(frame, Stage::Faces, device);
    }
    let mut stats = Stats::default();
    for frame in &frames {
        if style == Style::Points || world.root.counts.points > 0 {
            stats.points.visible += stages::draw_and_count_lines(frame, device, &mut NoTrace).points.visible;
        } else {
            stages::draw(frame, Stage::Lines, device);
        }
    }
    stats
}
