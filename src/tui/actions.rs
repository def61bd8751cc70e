//! What the keys do to the viewer, the camera and the view. The inspector's are in `tools.rs`.

use glam::{DVec2, dvec2};

use super::keymap::{Action, Step, Way, purpose_of};
use super::state::{Effect, Sheet, State};
use crate::camera::{Camera, Projection, Up};
use crate::clip::{Algorithm, ZClip};
use crate::inspect::Pane;
use crate::marker::Marker;
use crate::style::Style;

const ORBIT_DEGREES: f64 = 7.5;
/// In heights of the picture.
const PAN: f64 = 0.08;
pub(super) const ZOOM: f64 = 1.2;
/// In distances from the eye to its target.
const DOLLY: f64 = 0.06;
const PLANE_PUSH: f64 = 0.025;
const TIME_STEP: f64 = 0.1;

impl Way {
    fn vector(self) -> DVec2 {
        match self {
            Self::Left => dvec2(-1.0, 0.0),
            Self::Right => dvec2(1.0, 0.0),
            Self::Up => dvec2(0.0, 1.0),
            Self::Down => dvec2(0.0, -1.0),
        }
    }
}

fn cycled<T: Copy + PartialEq>(all: &[T], now: T, step: Step) -> T {
    all[step.cycle(all.iter().position(|&value| value == now).unwrap_or(0), all.len())]
}

/// Upside down, a turn about the up axis goes the other way on the screen.
pub(super) fn orbit_on_screen(camera: &mut Camera, degrees: DVec2) {
    camera.orbit(if camera.is_upside_down() { -degrees.x } else { degrees.x }, degrees.y);
}

impl State {
    pub(super) fn act(&mut self, action: Action) {
        self.changed();
        match (action, &mut self.sheet) {
            (Action::Orbit(Way::Down), Some(Sheet::Help { scroll })) => {
                *scroll += 1;
                self.clamp_help_scroll();
            }
            (Action::Orbit(Way::Up), Some(Sheet::Help { scroll })) => *scroll = scroll.saturating_sub(1),
            (Action::Help, Some(Sheet::Help { .. }))
            | (Action::ShowCamera, Some(Sheet::Camera))
            | (Action::Close, Some(_)) => self.sheet = None,
            (Action::Help, _) => self.sheet = Some(Sheet::Help { scroll: 0 }),
            (Action::ShowCamera, _) => self.sheet = Some(Sheet::Camera),
            (Action::Close, None) => self.tool_panel = None,
            _ => self.act_on_viewer(action),
        }
        if self.sheet == Some(Sheet::Camera) {
            self.shown_camera = self.camera_ron();
        }
    }

    fn clamp_help_scroll(&mut self) {
        let most = super::panels::help_overflow(self.layout().body);
        if let Some(Sheet::Help { scroll }) = &mut self.sheet {
            *scroll = most.min(*scroll);
        }
    }

    fn act_on_viewer(&mut self, action: Action) {
        match action {
            Action::Quit => self.effects.push(Effect::Quit),
            Action::Suspend => self.effects.push(Effect::Suspend),
            Action::Repaint => self.effects.push(Effect::Repaint),
            Action::Spin => self.is_spinning ^= true,
            Action::Marker => self.options.marker = cycled(&Marker::ALL, self.options.marker, Step::On),
            Action::Theme => {
                self.themes.next();
                self.watch();
            }
            Action::Panel => {
                self.shows_statistics = self.tool_panel.take().is_some() || !self.shows_statistics
            }
            Action::File(_) if self.options.sources.len() == 1 => self.say("Only one file is open"),
            Action::File(step) => {
                self.file = step.cycle(self.file, self.options.sources.len());
                (self.stage, self.error, self.pending) = (None, None, None);
                self.load(Vec::new());
            }
            Action::Export => self.export(),
            _ => {
                self.steer(action);
                self.act_on_view(action);
                self.act_in_inspector(action);
            }
        }
        if matches!(
            action,
            Action::Theme | Action::Marker | Action::UpAxis | Action::Algorithm | Action::Steer
        ) && self.notice.is_none()
        {
            let purpose = purpose_of(action);
            self.setting(action).into_iter().for_each(|setting| self.say(format!("{purpose}: {setting}")));
        }
    }

    /// The pane whose camera the keys move.
    pub(super) fn steered(&self) -> Pane {
        self.stage.as_ref().filter(|_| self.options.observer).map_or(Pane::Camera, |stage| stage.steered)
    }

    fn steer(&mut self, action: Action) {
        let pane = self.steered();
        let dots = self.dots_of(pane);
        let Some(stage) = &mut self.stage else { return };
        let (is_drawing, home, world) = (stage.is_drawing(pane), stage.home, stage.world.clone());
        if pane == Pane::Observer && matches!(action, Action::Fit | Action::Reset) {
            stage.observer = None;
            return;
        }
        let camera = stage.camera_of(pane);
        match (action, is_drawing) {
            (Action::Orbit(way), false) | (Action::Pan(way), true) => {
                orbit_on_screen(camera, way.vector() * ORBIT_DEGREES)
            }
            (Action::Pan(way), false) | (Action::Orbit(way), true) => {
                camera.pan(way.vector() * PAN, dots.x / dots.y)
            }
            (Action::Zoom(step), _) => camera.zoom(if step == Step::On { ZOOM } else { ZOOM.recip() }),
            (Action::Dolly(step), _) => camera.dolly(step.sign() * DOLLY),
            (Action::Fit, _) => camera.fit(&world),
            (Action::Reset, _) => *camera = home,
            (Action::LookFrom(side), _) => camera.look_from(side),
            (Action::Projection, _) => camera.switch_projection(),
            _ => {}
        }
    }

    fn act_on_view(&mut self, action: Action) {
        let dots = self.dots_of(Pane::Camera);
        let Some(stage) = &mut self.stage else { return };
        let (is_animated, view, overrides) =
            (stage.is_animated(), &mut stage.view, &mut self.options.overrides);
        match action {
            Action::UpAxis => {
                overrides.up = Some(cycled(&Up::ALL, overrides.stance(&stage.scene).up, Step::On));
                view.camera = Camera::fitted(&stage.world, overrides.stance(&stage.scene));
                (stage.home, stage.observer) = (overrides.view(&stage.scene).camera, None);
            }
            Action::Style(step) => {
                view.style = Some(cycled(&Style::ALL, view.style_at(&stage.world, dots), step));
            }
            Action::Play | Action::Time(_) if !is_animated => self.say("This scene has no keyframes"),
            Action::Play => self.is_playing ^= true,
            Action::Time(step) => {
                self.is_playing = false;
                view.time = ((view.time / TIME_STEP).round() + step.sign()) * TIME_STEP;
            }
            Action::ZClip => view.z_clip = ZClip::from_enabled(view.z_clip == ZClip::Off),
            // These two are kept in the overrides as well, so that they hold for the next file.
            Action::GlobalClip => {
                view.global_clip ^= true;
                overrides.no_global_clip = !view.global_clip;
            }
            Action::Algorithm => {
                view.algorithm = cycled(&Algorithm::ALL, view.algorithm, Step::On);
                overrides.algorithm = view.algorithm;
            }
            Action::Push(plane, step) => {
                let before = view.projection(&stage.world, dots.x / dots.y);
                view.camera.push(plane, [before.near, before.far], step.sign() * PLANE_PUSH);
                let Projection { near, far, .. } = view.projection(&stage.world, dots.x / dots.y);
                let advice = if view.z_clip == ZClip::Off { " (Z clipping is off; press z)" } else { "" };
                self.say(format!("near {near:.4}, far {far:.4}{advice}"));
            }
            _ => {}
        }
    }
}
