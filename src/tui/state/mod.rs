//! All that the viewer knows. What it wants done in the world outside, it keeps as an [`Effect`].

mod document;
mod editing;
mod help;
mod pictures;
mod requests;
mod shape;
mod themes;

use std::collections::VecDeque;
use std::time::Duration;

use glam::DVec2;
use ratatui::layout::Position;

pub(super) use document::Document;
pub(super) use help::{HELP_COLUMN, HELP_GUTTER};
pub(super) use pictures::{Pictures, Shown};

use super::action::RulerAction;
use super::graphics::Answers;
use super::jobs::{Export, Request};
use super::layout::Panel;
use super::options::Options;
use super::terminal::Measure;
use crate::encode::Fidelity;
use crate::error::Error;
use crate::inspect::Pane;
use crate::raster::Size;
use crate::scene::{Source, Watched};
use crate::style::Style;
use crate::world::{Origin, World};
use themes::Themes;

const FRAMES_REMEMBERED: usize = 64;

pub(super) enum Effect {
    Load(Request),
    Watch(Vec<Watched>),
    Export(Box<Export>),
    Edit(Origin),
    /// Builds what a style needs of a world.
    Prepare(World, Style),
    /// Measures a world as it stands at a time.
    Survey(World, f64),
    /// Asks the terminal about itself, and sends the next frame whole.
    Measure,
    Repaint,
    Suspend,
    Quit,
}

/// An input that is answered with the next frame, since that takes a pass over the scene.
#[derive(Clone, Copy, Debug)]
pub(super) enum Errand {
    PickSegment(Pane, Position),
    /// In heights of the picture from its centre.
    PickVertex(DVec2),
    StartRuler,
    InRuler(RulerAction),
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

/// A mouse button that is down.
#[derive(Clone, Copy, Debug)]
pub(super) struct Drag {
    pub(super) pane: Pane,
    pub(super) at: Position,
    pub(super) has_moved: bool,
}

pub(super) struct State {
    pub(super) options: Options,
    pub(super) themes: Themes,
    /// An index of the options' sources.
    pub(super) file: usize,
    /// The last good load of the file.
    pub(super) document: Option<Document>,
    pub(super) error: Option<Error>,
    pub(super) pending: Option<Pending>,
    pub(super) shows_statistics: bool,
    /// Takes the place of the statistics.
    pub(super) tool_panel: Option<Panel>,
    pub(super) sheet: Option<Sheet>,
    /// Shown in place of the hints, until the next key.
    pub(super) notice: Option<String>,
    pub(super) is_preparing: bool,
    pub(super) is_surveying: bool,
    pub(super) is_spinning: bool,
    pub(super) is_playing: bool,
    pub(super) drag: Option<Drag>,
    pub(super) frame_times: VecDeque<Duration>,
    /// The camera as it was last shown, to be printed on leaving.
    pub(super) shown_camera: Option<String>,
    pub(super) effects: Vec<Effect>,
    pub(super) errands: VecDeque<Errand>,
    pub(super) measure: Measure,
    /// What the terminal has said of itself, and the same with the replies since its last receipt.
    pub(super) answers: Answers,
    pub(super) arriving: Answers,
    /// How many of the screen's pixels, each way, a pixel of the picture covers.
    pub(super) coarseness: u32,
    /// What the link calls for.
    pub(super) fidelity: Fidelity,
    /// What the last load read.
    pub(super) files: Vec<Watched>,
    /// Of the latest request to load.
    pub(super) serial: u64,
    /// Answers up to this serial are for another file, or no newer than what is on show.
    pub(super) outdated: u64,
    /// Whether the picture has to be rendered again, and whether the screen has to be.
    pub(super) is_stale: bool,
    pub(super) is_dirty: bool,
    /// Whether a change was one of those that come in runs.
    pub(super) has_moved: bool,
}

impl State {
    pub(super) fn new(options: Options) -> Result<Self, Error> {
        let mut state = Self {
            themes: Themes::new(&options.theme, options.color_mode)?,
            options,
            file: 0,
            document: None,
            error: None,
            pending: None,
            shows_statistics: true,
            tool_panel: None,
            sheet: None,
            notice: None,
            is_preparing: false,
            is_surveying: false,
            is_spinning: false,
            is_playing: false,
            drag: None,
            frame_times: VecDeque::new(),
            shown_camera: None,
            effects: Vec::new(),
            errands: VecDeque::new(),
            measure: Measure { size: Size::clamped(1, 1), cell_aspect: None, cell: None },
            answers: Answers::default(),
            arriving: Answers::default(),
            coarseness: 1,
            fidelity: Fidelity::Exact,
            files: Vec::new(),
            serial: 0,
            outdated: 0,
            is_stale: true,
            is_dirty: true,
            has_moved: false,
        };
        state.load(Vec::new());
        Ok(state)
    }

    pub(super) fn is_moving(&self) -> bool {
        self.document
            .as_ref()
            .is_some_and(|document| self.is_spinning || (self.is_playing && document.is_animated()))
    }

    pub(super) fn is_loading(&self) -> bool {
        self.pending.is_some()
    }

    pub(super) fn source(&self) -> &Source {
        &self.options.sources[self.file]
    }

    pub(super) fn toggle(&mut self, panel: Panel) {
        self.tool_panel = Some(panel).filter(|&panel| self.tool_panel != Some(panel));
    }

    pub(super) fn say(&mut self, notice: impl Into<String>) {
        self.notice = Some(notice.into());
        self.is_dirty = true;
    }

    pub(super) fn changed(&mut self) {
        (self.is_stale, self.is_dirty) = (true, true);
        self.document.iter_mut().for_each(|document| document.vertices = None);
    }

    pub(super) fn put_off(&mut self, errand: Errand) {
        self.errands.push_back(errand);
        (self.is_stale, self.is_dirty) = (true, true);
    }

    pub(super) fn record_frame(&mut self, time: Duration) {
        self.frame_times.truncate(FRAMES_REMEMBERED - 1);
        self.frame_times.push_front(time);
        self.is_dirty = true;
    }

    pub(super) fn take_dirty(&mut self) -> bool {
        std::mem::take(&mut self.is_dirty)
    }

    pub(super) fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    pub(super) fn camera_ron(&self) -> Option<String> {
        let dots = self.dots_of(Pane::Camera);
        self.document
            .as_ref()
            .map(|document| document.view.camera.to_ron(dots.x / dots.y, &document.world.hull()))
    }

    pub(super) fn farewell(&self) -> String {
        let camera = if self.options.print_camera { self.camera_ron() } else { self.shown_camera.clone() };
        camera.map(|camera| camera + "\n").unwrap_or_default()
    }
}
