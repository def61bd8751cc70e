//! All that the viewer knows, and how events change it. It touches no terminal and starts no thread:
//! what it wants done, it leaves as an [`Effect`].

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::Duration;

use crossterm::event::{Event as Input, KeyEventKind};
use glam::DVec2;
use ratatui::layout::Rect;

use super::export::Export;
use super::keymap::{Action, actions_of};
use super::layout::{Layout, PanelNeed};
use super::loading::{Loaded, Opened, Request};
use super::mouse::Drag;
use super::stage::Stage;
use super::terminal::Measure;
use super::themes::Themes;
use super::{Event, Options};
use crate::error::Error;
use crate::inspect::Pane;
use crate::raster::{Canvas, DEFAULT_CELL_ASPECT, Size};
use crate::scene::{Source, Watched};

const FRAMES_REMEMBERED: usize = 64;
const SPIN_DEGREES_A_SECOND: f64 = 30.0;

pub(super) enum Effect {
    Load(Request),
    Watch(Vec<Watched>),
    Export(Box<Export>),
    Repaint,
    Suspend,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Panel {
    Statistics,
    Segment,
    Tree,
}

/// Something that lies over the picture until it is closed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Sheet {
    Help { scroll: usize },
    Camera,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pending {
    pub(super) waited: Duration,
    pub(super) percent: usize,
}

pub(super) struct State {
    pub(super) options: Options,
    pub(super) themes: Themes,
    /// An index of the options' sources.
    pub(super) file: usize,
    /// The last good load of the file.
    pub(super) stage: Option<Stage>,
    pub(super) error: Option<Error>,
    pub(super) pending: Option<Pending>,
    pub(super) shows_statistics: bool,
    /// Takes the place of the statistics.
    pub(super) tool_panel: Option<Panel>,
    pub(super) sheet: Option<Sheet>,
    /// Shown in place of the hints, until the next key.
    pub(super) notice: Option<String>,
    pub(super) is_spinning: bool,
    pub(super) is_playing: bool,
    pub(super) drag: Option<Drag>,
    pub(super) frame_times: VecDeque<Duration>,
    /// The camera as it was last shown, to be printed on leaving.
    pub(super) shown_camera: Option<String>,
    pub(super) effects: Vec<Effect>,
    measure: Measure,
    files: Vec<Watched>,
    serial: u64,
    /// Whether the picture has to be rendered again, and whether the screen has to be.
    is_stale: bool,
    is_dirty: bool,
}

impl State {
    pub(super) fn new(options: Options) -> Result<Self, Error> {
        let mut state = Self {
            themes: Themes::new(&options.theme, options.color_mode)?,
            options,
            file: 0,
            stage: None,
            error: None,
            pending: None,
            shows_statistics: true,
            tool_panel: None,
            sheet: None,
            notice: None,
            is_spinning: false,
            is_playing: false,
            drag: None,
            frame_times: VecDeque::new(),
            shown_camera: None,
            effects: Vec::new(),
            measure: Measure { size: Size::clamped(1, 1), cell_aspect: None },
            files: Vec::new(),
            serial: 0,
            is_stale: true,
            is_dirty: true,
        };
        state.load(Vec::new());
        Ok(state)
    }

    pub(super) fn update(&mut self, event: Event) {
        match event {
            Event::Input(Input::Key(key)) if key.kind != KeyEventKind::Release => {
                let in_tree = self.tool_panel == Some(Panel::Tree) && self.sheet.is_none();
                let is_for_tree = |action: &Action| matches!(action, Action::InTree(_));
                let action =
                    actions_of(key).filter(|action| in_tree || !is_for_tree(action)).max_by_key(is_for_tree);
                self.is_dirty |= self.notice.take().is_some();
                action.into_iter().for_each(|action| self.act(action));
            }
            Event::Input(Input::Mouse(mouse)) => self.mouse(mouse),
            Event::Input(_) | Event::Resumed => {}
            Event::InputEnded => self.effects.push(Effect::Quit),
            Event::FilesChanged(paths) => self.files_changed(paths),
            Event::Loaded(loaded) => self.loaded(*loaded),
            Event::Notice(notice) => self.say(notice),
        }
    }

    pub(super) fn resize(&mut self, measure: Measure) {
        self.measure = measure;
        self.changed();
    }

    pub(super) fn tick(&mut self, elapsed: Duration, percent: usize) {
        if let Some(pending) = &mut self.pending {
            *pending = Pending { waited: pending.waited + elapsed, percent };
            self.is_dirty = true;
        }
        if self.is_moving()
            && let Some(stage) = &mut self.stage
        {
            if self.is_spinning {
                stage.view.camera.orbit(SPIN_DEGREES_A_SECOND * elapsed.as_secs_f64(), 0.0);
            }
            if self.is_playing {
                stage.view.time += elapsed.as_secs_f64();
            }
            self.changed();
        }
    }

    pub(super) fn is_moving(&self) -> bool {
        self.stage.as_ref().is_some_and(|stage| self.is_spinning || (self.is_playing && stage.is_animated()))
    }

    pub(super) fn is_loading(&self) -> bool {
        self.pending.is_some()
    }

    pub(super) fn source(&self) -> &Source {
        &self.options.sources[self.file]
    }

    pub(super) fn load(&mut self, changed: Vec<PathBuf>) {
        self.serial += 1;
        self.pending.get_or_insert_default();
        let style = self.stage.as_ref().and_then(|stage| stage.view.style);
        let request = Request {
            serial: self.serial,
            source: self.source().clone(),
            overrides: self.options.overrides,
            changed,
            style,
        };
        self.effects.push(Effect::Load(request));
    }

    fn files_changed(&mut self, paths: Vec<PathBuf>) {
        if self.themes.file().is_some_and(|theme| paths.contains(&theme.path)) {
            self.themes.reload();
            self.changed();
        }
        if self.files.iter().any(|file| paths.contains(&file.path)) {
            self.load(paths);
        }
    }

    fn loaded(&mut self, Loaded { serial, result, files }: Loaded) {
        if serial != self.serial {
            return;
        }
        (self.pending, self.files, self.error) = (None, files, result.as_ref().err().cloned());
        self.watch();
        match (result, &mut self.stage) {
            (Ok(opened), Some(stage)) => stage.reload(opened),
            (Ok(Opened { scene, view }), None) => self.stage = Some(Stage::new(scene, view)),
            (Err(_), _) => {}
        }
        self.changed();
    }

    pub(super) fn watch(&mut self) {
        self.effects.push(Effect::Watch(self.files.iter().chain(self.themes.file()).cloned().collect()));
    }

    pub(super) fn say(&mut self, notice: impl Into<String>) {
        self.notice = Some(notice.into());
        self.is_dirty = true;
    }

    pub(super) fn changed(&mut self) {
        (self.is_stale, self.is_dirty) = (true, true);
    }

    pub(super) fn screen(&self) -> Rect {
        let (size, most) = (self.measure.size, self.options.size.unwrap_or(self.measure.size));
        Rect::new(0, 0, size.columns.min(most.columns), size.rows.min(most.rows))
    }

    pub(super) fn panel(&self) -> Option<Panel> {
        self.tool_panel
            .or(self.shows_statistics.then_some(Panel::Statistics))
            .filter(|_| self.stage.is_some())
    }

    pub(super) fn layout(&self) -> Layout {
        let need = self.panel().map(|panel| PanelNeed {
            width: super::panels::width(panel),
            is_optional: panel == Panel::Statistics,
        });
        Layout::new(self.screen(), need, self.options.observer && self.stage.is_some())
    }

    pub(super) fn cell_aspect(&self) -> f64 {
        self.options.cell_aspect.or(self.measure.cell_aspect).unwrap_or(DEFAULT_CELL_ASPECT)
    }

    pub(super) fn size_of(&self, pane: Pane) -> Size {
        let area = self.layout().area_of(pane);
        Size::clamped(area.width, area.height)
    }

    pub(super) fn dots_of(&self, pane: Pane) -> DVec2 {
        self.size_of(pane).in_dots(self.cell_aspect())
    }

    /// Returns whether it rendered.
    pub(super) fn render_if_stale(&mut self) -> bool {
        let sizes = [Pane::Camera, Pane::Observer].map(|pane| self.size_of(pane));
        let (marker, cell_aspect) = (self.options.marker, self.cell_aspect());
        let Some(stage) = self.stage.as_mut().filter(|_| self.is_stale) else { return false };
        for (canvas, size) in stage.canvases.iter_mut().zip(sizes) {
            let reused = std::mem::replace(canvas, Canvas::of_size(Size::clamped(1, 1)));
            *canvas = reused.resized(size).with_marker(marker).with_cell_aspect(cell_aspect);
        }
        stage.view.dense_style = self.themes.current.dense_style();
        stage.render(&mut self.options, self.tool_panel);
        self.is_stale = false;
        true
    }

    pub(super) fn record_frame(&mut self, time: Duration) {
        self.frame_times.truncate(FRAMES_REMEMBERED - 1);
        self.frame_times.push_front(time);
    }

    pub(super) fn take_dirty(&mut self) -> bool {
        std::mem::take(&mut self.is_dirty)
    }

    pub(super) fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    pub(super) fn camera_ron(&self) -> Option<String> {
        let dots = self.dots_of(Pane::Camera);
        self.stage.as_ref().map(|stage| stage.view.camera.to_ron(dots.x / dots.y, &stage.world.hull()))
    }

    pub(super) fn farewell(&self) -> String {
        let camera = if self.options.print_camera { self.camera_ron() } else { self.shown_camera.clone() };
        camera.map(|camera| camera + "\n").unwrap_or_default()
    }
}
