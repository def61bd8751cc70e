//! What each action does.

use glam::{DVec2, dvec2};

use super::export::Export;
use super::keymap::{Action, Step, Way, purpose_of};
use super::state::{Effect, Panel, Sheet, State};
use crate::camera::{Camera, Up};
use crate::clip::{Algorithm, ZClip};
use crate::device::Marker;
use crate::error::printable;
use crate::inspect::{Pane, Pick, Section, Tools};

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
            Action::Fates => self.options.tools.fates ^= true,
            Action::Observer => self.options.observer ^= true,
            Action::Hulls => self.options.tools.hull_level = self.options.tools.hull_level.xor(Some(0)),
            Action::Tree => self.tool_panel = Some(Panel::Tree).filter(|&tree| self.tool_panel != Some(tree)),
            Action::File(_) if self.options.sources.len() == 1 => self.say("Only one file is open"),
            Action::File(step) => {
                self.file = step.cycle(self.file, self.options.sources.len());
                (self.stage, self.error, self.pending) = (None, None, None);
                self.load(Vec::new());
            }
            Action::InTree(action) => self.stage.iter_mut().for_each(|stage| stage.act_in_tree(action)),
            _ => {
                self.steer(action);
                self.act_on_stage(action);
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

    fn act_on_stage(&mut self, action: Action) {
        let (dots, stem) = (
            self.dots_of(Pane::Camera),
            printable(self.source().path().file_stem().unwrap_or_default().display()),
        );
        let Some(stage) = &mut self.stage else { return };
        let (view, overrides, tools) =
            (&mut stage.view, &mut self.options.overrides, &mut self.options.tools);
        match action {
            Action::UpAxis => {
                overrides.up = Some(cycled(&Up::ALL, overrides.stance(&stage.scene).up, Step::On));
                view.camera = Camera::fitted(&stage.world, overrides.stance(&stage.scene));
                (stage.home, stage.observer) = (overrides.view(&stage.scene).camera, None);
            }
            Action::Style(step) => {
                view.style = Some(cycled(&Style::ALL, view.style_at(&stage.world, dots), step))
            }
            Action::Play | Action::Time(_) if stage.scene.world.root.duration == 0.0 => {
                self.say("This scene has no keyframes")
            }
            Action::Play => self.is_playing ^= true,
            Action::Time(step) => {
                self.is_playing = false;
                view.time = ((view.time / TIME_STEP).round() + step.sign()) * TIME_STEP;
            }
            Action::ZClip => view.z_clip = ZClip::from_enabled(view.z_clip == ZClip::Off),
            Action::GlobalClip => {
                (overrides.no_global_clip, view.global_clip) = (view.global_clip, !view.global_clip)
            }
            Action::Algorithm => {
                view.algorithm = cycled(&Algorithm::ALL, view.algorithm, Step::On);
                overrides.algorithm = view.algorithm;
            }
            Action::Push(cutter, step) => {
                let lens = view.lens(&stage.world, dots.x / dots.y);
                view.camera.push(cutter, [lens.near, lens.far], step.sign() * PLANE_PUSH);
                let (lens, is_off) = (view.lens(&stage.world, dots.x / dots.y), view.z_clip == ZClip::Off);
                self.say(format!(
                    "near {:.4}, far {:.4}{}",
                    lens.near,
                    lens.far,
                    if is_off { " (Z clipping is off; press z)" } else { "" }
                ));
            }
            Action::Steer => {
                let was_observer = self.options.observer && stage.steered == Pane::Observer;
                (stage.steered, self.options.observer) =
                    (if was_observer { Pane::Camera } else { Pane::Observer }, true);
            }
            Action::HullLevel => {
                let levels =
                    if stage.findings.hull_levels == 0 { usize::MAX } else { stage.findings.hull_levels };
                tools.hull_level =
                    Some(tools.hull_level.map_or(0, |level| Step::On.cycle(level.min(levels - 1), levels)));
            }
            Action::Segment(step) => {
                let counts = stage.findings.stats.segments;
                let count = (counts.clipped + counts.nontrivial_reject) as usize;
                let next = match (tools.pick, &stage.findings.picked) {
                    _ if self.tool_panel != Some(Panel::Segment) => 0,
                    (Some(Pick::Nth(asked)), _) => step.cycle(asked as usize, count),
                    (_, Some(picked)) if step == Step::On && !picked.fate.needed_interpolation() => {
                        picked.ordinal as usize
                    }
                    (_, picked) => {
                        picked.as_ref().map_or(0, |picked| step.cycle(picked.ordinal as usize, count))
                    }
                };
                (tools.pick, self.tool_panel) = (Some(Pick::Nth(next as u64)), Some(Panel::Segment));
            }
            Action::Section => stage.section = Section::after(stage.section, &stage.world, &view.camera),
            Action::FlipSection | Action::SlideSection(_) if stage.section.is_none() => {
                self.say("Press x for a section plane")
            }
            Action::FlipSection => stage.section.iter_mut().for_each(Section::flip),
            Action::SlideSection(step) => {
                stage.section.iter_mut().for_each(|section| section.slide(step.sign()))
            }
            Action::Export => {
                let (world, theme, title) =
                    (stage.world.clone(), self.themes.current.clone(), stage.scene.title.clone());
                let view = stage.cut_view();
                let tools = Tools { pick: None, ..*tools };
                self.effects.push(Effect::Export(Box::new(Export {
                    world,
                    view,
                    tools,
                    dots,
                    theme,
                    title,
                    stem,
                })));
                self.say("Saving…");
            }
            _ => {}
        }
    }
}
