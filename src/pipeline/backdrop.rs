//! A scene from outside, as the pipeline itself draws it: in two parts, split by a camera's view volume.

use super::frame::{Frame, Part};
use super::{Destination, NoTrace, View, draw_faces, lines};
use crate::camera::{Projection, ViewCamera};
use crate::clip::{Volume, ZClip};
use crate::style::{HiddenLines, Style};
use crate::world::World;

/// Starts a frame from `onlooker`, whose projection that is. What is `seen` looks as it does to the
/// camera of `view`, and the rest recedes.
pub(crate) fn draw_backdrop(
    world: &World,
    view: &View,
    seen: &Volume,
    onlooker: &ViewCamera,
    projection: &Projection,
    device: &mut impl Destination,
) {
    let style = match view.style {
        Some(Style::Points) => Style::Points,
        _ if world.root.counts.faces > 0 => Style::Shaded,
        _ => Style::Wire,
    };
    let views = [seen.clone(), seen.complement()].map(|section| View {
        camera: *onlooker,
        z_clip: ZClip::Off,
        global_clip: true,
        style: Some(style),
        hidden_lines: HiddenLines::Removed,
        section,
        ..view.clone()
    });
    let frames = [(&views[0], Part::Seen), (&views[1], Part::Lost)]
        .map(|(view, part)| Frame { part, ..Frame::projected(world, view, *projection, device) });
    device.begin(projection, frames[0].plan());
    frames.iter().for_each(|frame| draw_faces(frame, device));
    frames.iter().for_each(|frame| _ = lines::draw(frame, device, &mut NoTrace));
}
