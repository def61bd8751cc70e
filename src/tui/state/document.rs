//! The scene on show: how the user is looking at it, and its last picture.

use glam::DVec2;

use super::pictures::{Pictures, Shown};
use crate::camera::Camera;
use crate::clip::Volume;
use crate::inspect::{
    Findings, Guides, ObserverView, Pane, Pick, Ruler, SceneTree, Section, Survey, Tools, Vertices,
    inspect_with, observer_camera,
};
use crate::pipeline::{Destination, Halt, View};
use crate::scene::Scene;
use crate::style::{Look, Style};
use crate::tui::jobs::Opened;
use crate::tui::layout::Panel;
use crate::tui::options::Options;
use crate::world::World;

pub(crate) struct Document {
    pub(crate) scene: Scene,
    /// The scene's world, less what the tree leaves out.
    pub(crate) world: World,
    pub(crate) view: View,
    /// Where a reset goes back to.
    pub(crate) home: Camera,
    /// Placed when it is first needed.
    pub(crate) observer: Option<Camera>,
    pub(crate) steered: Pane,
    pub(crate) section: Option<Section>,
    pub(crate) tree: SceneTree,
    /// The row of the tree that is chosen.
    pub(crate) cursor: usize,
    pub(crate) pictures: Pictures,
    /// The dots or pixels of the camera's picture when it is sharp. The style is chosen for them.
    pub(crate) detail: DVec2,
    pub(crate) findings: Findings,
    /// The last whole pictures, by pane.
    pub(crate) shown: [Shown; 2],
    /// Whether something that the style needs is still being built.
    pub(crate) is_unprepared: bool,
    /// The latest, which may be of an earlier moment or save.
    pub(crate) survey: Option<Survey>,
    pub(crate) shows_ground: bool,
    pub(crate) shows_flaws: bool,
    pub(crate) ruler: Ruler,
    /// Those in the present view, once they have been asked for.
    pub(crate) vertices: Option<Vertices>,
    /// Whether the camera has had anything to look at. Until then, it is no view that a user would keep.
    has_seen_geometry: bool,
}

impl Document {
    pub(crate) fn new(scene: Scene, view: View) -> Self {
        Self {
            world: scene.world.clone(),
            has_seen_geometry: !scene.world.root.tally.is_empty(),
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
            findings: Findings::default(),
            shown: Default::default(),
            is_unprepared: false,
            survey: None,
            shows_ground: false,
            shows_flaws: false,
            ruler: Ruler::default(),
            vertices: None,
        }
    }

    /// What the user has set is kept, unless the file itself now says something else about it.
    pub(crate) fn reload(&mut self, Opened { scene, view }: Opened) {
        if scene.written_camera != self.scene.written_camera || !self.has_seen_geometry {
            self.view.camera = view.camera;
            self.has_seen_geometry = false;
        }
        self.has_seen_geometry |= !scene.world.root.tally.is_empty();
        if scene.z_clip != self.scene.z_clip {
            self.view.z_clip = scene.z_clip;
        }
        if scene.style != self.scene.style {
            self.view.style = scene.style;
        }
        (self.scene, self.home) = (scene, view.camera);
        self.tree.forget_missing(&self.scene.world);
        self.apply_tree();
    }

    pub(crate) fn apply_tree(&mut self) {
        self.world = self.tree.apply(&self.scene.world);
    }

    pub(crate) fn is_animated(&self) -> bool {
        self.scene.world.root.duration > 0.0
    }

    /// A drawing is panned by the keys that orbit a solid.
    pub(crate) fn is_drawing(&self, pane: Pane) -> bool {
        pane == Pane::Camera && self.scene.is_drawing()
    }

    /// What follows a length: a space and the file's unit, if it has one.
    pub(crate) fn unit(&self) -> String {
        self.scene.unit.map(|unit| format!(" {}", unit.symbol)).unwrap_or_default()
    }

    pub(crate) fn style(&self) -> Style {
        self.view.style_at(&self.world, self.detail)
    }

    pub(crate) fn camera_of(&mut self, pane: Pane) -> &mut Camera {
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

    /// None if it was halted.
    pub(crate) fn visible_vertices(&mut self, halt: &Halt) -> Option<&Vertices> {
        if self.vertices.is_none() {
            let mut view = self.cut_view().with_style(self.style());
            view.halt = halt.clone();
            let seen = Vertices::seen(&self.world, &view, self.detail.x / self.detail.y);
            self.vertices = (!halt.is_set()).then_some(seen);
        }
        self.vertices.as_ref()
    }

    /// Returns false if it was halted.
    pub(in crate::tui) fn render(
        &mut self,
        options: &mut Options,
        panel: Option<Panel>,
        halt: &Halt,
    ) -> bool {
        let mut view = self.cut_view().with_style(self.style());
        view.halt = halt.clone();
        if self.is_unprepared {
            (view.style, view.look, view.section) = (Some(Style::Wire), Look::Plain, Volume::default());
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
        let shot = Shot { world: &self.world, view: &view, tools, guides, observer: observer.as_ref() };
        let findings = match &mut self.pictures {
            Pictures::Cells(mosaics) => shot.draw(mosaics),
            Pictures::Pixels(bitmaps) => shot.draw(bitmaps),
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

/// All that goes into the two pictures.
struct Shot<'a> {
    world: &'a World,
    view: &'a View,
    tools: Tools,
    guides: Guides<'a>,
    observer: Option<&'a Camera>,
}

impl Shot<'_> {
    fn draw<D: Destination>(&self, [own, device]: &mut [D; 2]) -> Findings {
        inspect_with(
            &self.guides,
            self.world,
            self.view,
            self.tools,
            own,
            self.observer.map(|camera| ObserverView { camera, device }),
        )
    }
}
