//! What the keys do to the style, the time and the clipper.

use crate::camera::{Projection, Up, ViewCamera};
use crate::clip::{Algorithm, ZClip};
use crate::inspect::Pane;
use crate::pipeline::Overrides;
use crate::style::{HiddenLines, Style};
use crate::tui::action::{Action, StepDirection};
use crate::tui::state::{Document, State};

/// One step of the near or far plane, as a fraction of the distance from the eye to its target.
const PLANE_PUSH: f64 = 0.025;
const TIME_STEP: f64 = 0.1;

pub(super) fn act(state: &mut State, action: Action) {
    let dots = state.dots_of(Pane::Camera);
    let Some(document) = &mut state.document else { return };
    let is_animated = document.is_animated();
    let view = &mut document.view;
    let overrides = &mut state.options.overrides;
    match action {
        Action::UpAxis => turn_up_axis(document, overrides),
        Action::Style(step) => {
            view.style =
                Some(step.among(&Style::ALL, view.style_on(&document.world, dots, document.picture_kind)));
        }
        Action::Play | Action::Time(_) if !is_animated => state.show_notice("Nothing in this scene moves"),
        Action::Play => state.is_playing ^= true,
        Action::Time(step) => {
            state.is_playing = false;
            view.time = ((view.time / TIME_STEP).round() + step.sign()) * TIME_STEP;
        }
        Action::ZClip => view.z_clip = ZClip::from_enabled(view.z_clip == ZClip::Off),
        // These three are kept in the overrides as well, so that they hold for the next file.
        Action::GlobalClip => {
            view.global_clip ^= true;
            overrides.no_global_clip = !view.global_clip;
        }
        Action::HiddenLines => {
            view.hidden_lines = StepDirection::Forward.among(&HiddenLines::ALL, view.hidden_lines);
            overrides.hidden_lines = view.hidden_lines;
        }
        Action::Algorithm => {
            view.algorithm = StepDirection::Forward.among(&Algorithm::ALL, view.algorithm);
            overrides.algorithm = view.algorithm;
        }
        Action::Push(plane, step) => {
            let before = view.projection(&document.world, dots.x / dots.y);
            view.camera.move_plane(plane, [before.near, before.far], step.sign() * PLANE_PUSH);
            let Projection { near, far, .. } = view.projection(&document.world, dots.x / dots.y);
            let advice = if view.z_clip == ZClip::Off { " (Z clipping is off; press z)" } else { "" };
            state.show_notice(format!("near {near:.4}, far {far:.4}{advice}"));
        }
        _ => {}
    }
}

fn turn_up_axis(document: &mut Document, overrides: &mut Overrides) {
    overrides.up = Some(StepDirection::Forward.among(&Up::ALL, overrides.orientation(&document.scene).up));
    document.home = overrides.view(&document.scene).camera;
    document.observer = None;
    document.view.camera = document.home;
    // The home camera is already fitted, unless the scene has its own camera or some nodes are hidden.
    if document.scene.camera.is_some() || document.tree.leaves_anything_out() {
        document.view.camera = ViewCamera::fitted(&document.world, overrides.orientation(&document.scene));
    }
}
