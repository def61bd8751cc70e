//! The viewer's state. Work that needs the terminal, a file or a thread is queued as an [`Effect`].

mod document;
mod editing;
mod help;
mod pictures;
mod requests;
mod screen;
mod sliders;
mod themes;

use std::collections::VecDeque;
use std::time::Duration;

use glam::DVec2;
use ratatui::layout::Position;

pub(super) use document::{Comparison, Document};
pub(super) use help::{HELP_COLUMN_WIDTH, HELP_GUTTER, HelpLine};
pub(super) use pictures::{PanePicture, Pictures};
pub(super) use sliders::is_adjustable;

use super::action::{Panel, RulerAction};
use super::graphics::Capabilities;
use super::jobs::{CompareRequest, Export, LoadRequest};
use super::options::Options;
use super::pace::Quality;
use super::terminal::TerminalMetrics;
use crate::error::Error;
use crate::inspect::Pane;
use crate::raster::Size;
use crate::scene::{Source, WatchedFile};
use crate::style::Style;
use crate::world::{SourcePosition, World};
use themes::Themes;

const MAX_FRAME_TIMES: usize = 64;

pub(super) enum Effect {
    Load(LoadRequest),
    Watch(Vec<WatchedFile>),
    Export(Box<Export>),
    Edit(SourcePosition),
    Compare(Box<CompareRequest>),
    /// Builds what a style needs of a world.
    Prepare(World, Style),
    /// Measures a world as it stands at a time.
    Survey(World, f64),
    /// Measures and queries the terminal, and sends the next frame whole.
    Measure,
    /// Sends the terminal more queries, which depend on its first answers.
    Ask(&'static str),
    Repaint,
    Suspend,
    Quit,
}

/// An input that needs a pass over the scene, and so is handled just before the next frame.
#[derive(Clone, Copy, Debug)]
pub(super) enum DeferredAction {
    PickSegment(Pane, Position),
    /// The position is measured from the picture's centre, in picture heights.
    PickVertex(DVec2),
    StartRuler,
    InRuler(RulerAction),
}

/// Something that lies over the picture until it is closed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Overlay {
    Help { page: usize },
    Camera,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PendingLoad {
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
    /// The index of the current file in `options.sources`.
    pub(super) file: usize,
    /// The last good load of the file.
    pub(super) document: Option<Document>,
    pub(super) error: Option<Error>,
    pub(super) pending: Option<PendingLoad>,
    pub(super) shows_statistics: bool,
    /// An open tool panel replaces the statistics panel.
    pub(super) tool_panel: Option<Panel>,
    pub(super) overlay: Option<Overlay>,
    /// A message that replaces the hints until the next key.
    pub(super) notice: Option<String>,
    pub(super) is_preparing: bool,
    pub(super) is_surveying: bool,
    pub(super) is_spinning: bool,
    pub(super) is_playing: bool,
    pub(super) drag: Option<Drag>,
    /// Whether a mouse button is down on the selected slider.
    pub(super) is_sliding: bool,
    pub(super) frame_times: VecDeque<Duration>,
    /// The camera as it was last shown, to be printed on leaving.
    pub(super) shown_camera: Option<String>,
    pub(super) effects: Vec<Effect>,
    pub(super) deferred: VecDeque<DeferredAction>,
    pub(super) metrics: TerminalMetrics,
    pub(super) capabilities: Capabilities,
    /// The capabilities with the replies since the last ack applied. The next ack commits them.
    pub(super) new_capabilities: Capabilities,
    /// The quality of the pictures in pixels, which drops while they move if frames are slow.
    pub(super) quality: Quality,
    /// The files that the last load read.
    pub(super) files: Vec<WatchedFile>,
    /// The serial number of the latest load request.
    pub(super) serial: u64,
    /// Responses up to this serial number are ignored, being for another file or no newer than the one shown.
    pub(super) outdated: u64,
    /// The serial number of the latest request for a difference.
    pub(super) comparisons: u64,
    /// Whether the picture has to be rendered again.
    pub(super) is_stale: bool,
    /// Whether the screen has to be drawn again.
    pub(super) is_dirty: bool,
    /// Whether the last change was a continuous motion, so that more frames are likely to follow.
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
            overlay: None,
            notice: None,
            is_preparing: false,
            is_surveying: false,
            is_spinning: false,
            is_playing: false,
            drag: None,
            is_sliding: false,
            frame_times: VecDeque::new(),
            shown_camera: None,
            effects: Vec::new(),
            deferred: VecDeque::new(),
            metrics: TerminalMetrics { size: Size::clamped(1, 1), cell_aspect: None, cell: None },
            capabilities: Capabilities::default(),
            new_capabilities: Capabilities::default(),
            quality: Quality::BEST,
            files: Vec::new(),
            serial: 0,
            outdated: 0,
            comparisons: 0,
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

    /// The error to show. One in the scene comes before one in the theme.
    pub(super) fn current_error(&self) -> Option<&Error> {
        let in_values = self.document.as_ref().and_then(|document| document.sliders.error.as_ref());
        self.error.as_ref().or(in_values).or(self.themes.error.as_ref())
    }

    pub(super) fn toggle(&mut self, panel: Panel) {
        self.tool_panel = if self.tool_panel == Some(panel) { None } else { Some(panel) };
    }

    pub(super) fn show_notice(&mut self, notice: impl Into<String>) {
        self.notice = Some(notice.into());
        self.is_dirty = true;
    }

    /// Notes that the view has changed, so that the picture and what was derived from it are out of date.
    pub(super) fn invalidate(&mut self) {
        self.is_stale = true;
        self.is_dirty = true;
        if let Some(document) = &mut self.document {
            document.vertices = None;
        }
    }

    pub(super) fn defer(&mut self, action: DeferredAction) {
        self.deferred.push_back(action);
        self.is_stale = true;
        self.is_dirty = true;
    }

    pub(super) fn record_frame(&mut self, time: Duration) {
        self.frame_times.truncate(MAX_FRAME_TIMES - 1);
        self.frame_times.push_front(time);
        self.is_dirty = true;
    }

    pub(super) fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    /// The camera, and the parameters on a line of their own if there are any.
    pub(super) fn camera_ron(&self) -> Option<String> {
        let Document { view, world, scene, .. } = self.document.as_ref()?;
        let dots = self.dots_of(Pane::Camera);
        let parameters = scene.parameters_ron().map(|ron| format!("\n{ron}")).unwrap_or_default();
        Some(view.camera.to_ron(dots.x / dots.y, &world.hull()) + &parameters)
    }

    pub(super) fn exit_text(&self) -> String {
        let camera = if self.options.print_camera { self.camera_ron() } else { self.shown_camera.clone() };
        camera.map(|camera| camera + "\n").unwrap_or_default()
    }
}
