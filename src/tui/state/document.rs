//! The scene on show: how the user is looking at it, and its last picture.

use std::borrow::Cow;

use glam::DVec2;

use super::pictures::{PanePicture, Pictures};
use super::sliders::Sliders;
use crate::camera::ViewCamera;
use crate::clip::Volume;
use crate::device::{Device, PictureKind};
use crate::difference::{Difference, Shown};
use crate::inspect::{
    Findings, Guides, ObserverView, Pane, Pick, Ruler, SceneTree, Section, Survey, Tools, Vertices,
    inspect_with_guides, observer_camera,
};
use crate::pipeline::{Halt, OpenedScene, View};
use crate::scene::Scene;
use crate::style::Style;
use crate::tui::action::Panel;
use crate::tui::options::Options;
use crate::world::World;

/// A difference that is shown in place of the scene.
pub(crate) struct Comparison {
    /// `None` until it has been computed.
    pub(crate) difference: Option<Difference>,
    pub(crate) shown: Shown,
    /// The index of the change that was last framed.
    pub(crate) place: Option<usize>,
    /// The style to go back to.
    pub(crate) earlier_style: Option<Style>,
}

pub(crate) struct Document {
    pub(crate) scene: Scene,
    /// The scene before the last reload.
    pub(crate) previous: Option<Scene>,
    pub(crate) comparison: Option<Comparison>,
    /// The scene's world, less what the tree leaves out, or else the difference that is shown.
    pub(crate) world: World,
    pub(crate) view: View,
    /// The camera that a reset goes back to.
    pub(crate) home: ViewCamera,
    /// The observer's camera, which is placed when it is first needed.
    pub(crate) observer: Option<ViewCamera>,
    pub(crate) steered: Pane,
    pub(crate) section: Option<Section>,
    pub(crate) tree: SceneTree,
    /// The selected row of the tree.
    pub(crate) cursor: usize,
    pub(crate) pictures: Pictures,
    /// The camera picture's size in dots or pixels at full resolution. The automatic style depends on it.
    pub(crate) detail: DVec2,
    pub(crate) picture_kind: PictureKind,
    pub(crate) findings: Findings,
    /// The last finished pictures, indexed by [`Pane`].
    pub(crate) shown: [PanePicture; 2],
    /// Whether something that the style needs is still being built.
    pub(crate) is_unprepared: bool,
    /// A style that `world` is known to be prepared for, which saves traversing the scene to ask again.
    pub(super) prepared_style: Option<Style>,
    /// The latest survey, which may be of an earlier time or an earlier version of the file.
    pub(crate) survey: Option<Survey>,
    pub(crate) shows_ground: bool,
    pub(crate) shows_flaws: bool,
    pub(crate) ruler: Ruler,
    pub(crate) sliders: Sliders,
    /// The vertices that are visible in the current view, found on demand.
    pub(crate) vertices: Option<Vertices>,
    /// Whether the scene has ever had geometry. Until it has, a reload replaces the camera.
    has_seen_geometry: bool,
}

impl Document {
    pub(crate) fn new(scene: Scene, view: View) -> Self {
        let mut sliders = Sliders { settings: scene.settings(), ..Sliders::default() };
        sliders.settle_cursor(scene.parameters());
        Self {
            sliders,
            previous: None,
            comparison: None,
            world: scene.world.clone(),
            has_seen_geometry: !scene.world.root.counts.is_empty(),
            scene,
            home: view.camera,
            view,
            observer: None,
            steered: Pane::Camera,
            section: None,
            tree: SceneTree::default(),
            cursor: 0,
            pictures: Pictures::cells(),
            detail: DVec2::ONE,
            picture_kind: PictureKind::Snapshot,
            findings: Findings::default(),
            shown: Default::default(),
            is_unprepared: false,
            prepared_style: None,
            survey: None,
            shows_ground: false,
            shows_flaws: false,
            ruler: Ruler::default(),
            vertices: None,
        }
    }

    /// Replaces the scene. Each of the user's settings is kept, unless the file has changed that setting.
    pub(crate) fn reload(&mut self, OpenedScene { scene, view }: OpenedScene) {
        self.sliders.reload(self.scene.parameters(), scene.parameters());
        let scene =
            scene.varied(&self.sliders.settings, self.view.time).map(Cow::into_owned).unwrap_or(scene);
        if scene.written_camera != self.scene.written_camera || !self.has_seen_geometry {
            self.view.camera = scene.camera.filter(|_| scene.has_computed_camera).unwrap_or(view.camera);
            self.has_seen_geometry = false;
        }
        self.has_seen_geometry |= !scene.world.root.counts.is_empty();
        if scene.z_clip != self.scene.z_clip {
            self.view.z_clip = scene.z_clip;
        }
        if scene.style != self.scene.style {
            self.view.style = scene.style;
        }
        self.previous = Some(std::mem::replace(&mut self.scene, scene));
        self.home = view.camera;
        self.tree.forget_missing(&self.scene.world);
        self.apply_tree();
    }

    /// Builds the scene for the sliders and the time. If that fails, the last good one stays.
    pub(crate) fn follow_values(&mut self) {
        let varied = self.scene.varied(&self.sliders.settings, self.view.time);
        self.sliders.error = varied.as_ref().err().cloned();
        let Ok(Cow::Owned(scene)) = varied else { return };
        if let Some(camera) = scene.camera.filter(|_| scene.written_camera != self.scene.written_camera) {
            (self.view.camera, self.home) = (camera, camera);
        }
        self.scene = scene;
        self.apply_tree();
    }

    pub(crate) fn apply_tree(&mut self) {
        self.world = match &self.comparison {
            Some(Comparison { difference: Some(difference), shown, .. }) => difference.world(*shown),
            _ => self.tree.apply(&self.scene.world),
        };
        self.prepared_style = None;
    }

    pub(crate) fn is_animated(&self) -> bool {
        self.scene.duration() > 0.0
    }

    /// Whether `pane` shows a flat drawing, which is panned by the keys that orbit a solid.
    pub(crate) fn is_drawing(&self, pane: Pane) -> bool {
        pane == Pane::Camera && self.scene.is_drawing()
    }

    /// The suffix for a length: a space and the file's unit, if the file has one.
    pub(crate) fn unit(&self) -> String {
        self.scene.unit.map(|unit| format!(" {}", unit.symbol)).unwrap_or_default()
    }

    pub(crate) fn style(&self) -> Style {
        self.view.style_on(&self.world, self.detail, self.picture_kind)
    }

    pub(crate) fn camera_of(&mut self, pane: Pane) -> &mut ViewCamera {
        match pane {
            Pane::Camera => &mut self.view.camera,
            Pane::Observer => self.observer.get_or_insert_with(|| {
                observer_camera(&self.world, &self.view, self.detail.x / self.detail.y)
            }),
        }
    }

    /// The view, with the section plane in it.
    pub(crate) fn cut_view(&self) -> View {
        let mut view = self.view.clone();
        view.section = self.section.as_ref().map(Section::volume).unwrap_or_default();
        view
    }

    /// The view for one pass over the scene, with its style resolved.
    fn haltable_view(&self, halt: &Halt) -> View {
        let mut view = self.cut_view().with_style(self.style());
        view.halt = halt.clone();
        view
    }

    /// Returns `None` if the search was halted.
    pub(crate) fn visible_vertices(&mut self, halt: &Halt) -> Option<&Vertices> {
        if self.vertices.is_none() {
            let seen = Vertices::seen(&self.world, &self.haltable_view(halt), self.detail.x / self.detail.y);
            self.vertices = (!halt.is_set()).then_some(seen);
        }
        self.vertices.as_ref()
    }

    /// Draws both panes. Returns false if the frame was halted.
    pub(in crate::tui) fn render(
        &mut self,
        options: &mut Options,
        panel: Option<Panel>,
        halt: &Halt,
    ) -> bool {
        let mut view = self.haltable_view(halt);
        if self.is_unprepared {
            view.style = Some(Style::Wire);
            view.section = Volume::default();
        }
        let pick = options.tools.pick.filter(|_| panel == Some(Panel::Segment));
        let tools = Tools { pick, hull_outcomes: panel == Some(Panel::Tree), ..options.tools };
        let observer = options.observer.then(|| *self.camera_of(Pane::Observer));
        let unit = self.unit();
        let guides = Guides {
            corner: true,
            unit: &unit,
            ground: self.survey.as_ref().filter(|_| self.shows_ground),
            flaws: self.survey.as_ref().filter(|_| self.shows_flaws),
            ruler: (panel == Some(Panel::Ruler)).then_some(&self.ruler),
        };
        let inputs =
            PaneInputs { world: &self.world, view: &view, tools, guides, observer: observer.as_ref() };
        let findings = match &mut self.pictures {
            Pictures::Cells(mosaics) => inputs.draw(mosaics),
            Pictures::Pixels(bitmaps) => inputs.draw(bitmaps),
        };
        if halt.is_set() {
            return false;
        }
        if let Some(picked) = &findings.picked {
            options.tools.pick = Some(Pick::Like(picked.in_world));
        }
        self.findings = findings;
        true
    }
}

/// Everything that the camera's and the observer's pictures are drawn from.
struct PaneInputs<'a> {
    world: &'a World,
    view: &'a View,
    tools: Tools,
    guides: Guides<'a>,
    observer: Option<&'a ViewCamera>,
}

impl PaneInputs<'_> {
    fn draw<D: Device>(&self, [own, device]: &mut [D; 2]) -> Findings {
        let observer = self.observer.map(|camera| ObserverView { camera, device });
        inspect_with_guides(&self.guides, self.world, self.view, self.tools, own, observer)
    }
}
