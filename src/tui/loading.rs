//! Loading on a thread of its own, so that keys work meanwhile.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread;

use super::Event;
use crate::error::Error;
use crate::import::Progress;
use crate::pipeline::{Overrides, View};
use crate::scene::{Loader, Scene, Source, Watched};
use crate::style::Style;

#[derive(Clone, Debug)]
pub(super) struct Request {
    /// Tells the answer to the latest request from those to earlier ones.
    pub(super) serial: u64,
    pub(super) source: Source,
    pub(super) overrides: Overrides,
    pub(super) changed: Vec<PathBuf>,
    /// The style that is on show, unless it is left to the model. What it needs is built with the load.
    pub(super) style: Option<Style>,
}

/// A scene, and the view that it opens in.
pub(super) struct Opened {
    pub(super) scene: Scene,
    pub(super) view: View,
}

pub(super) struct Loaded {
    pub(super) serial: u64,
    pub(super) result: Result<Opened, Error>,
    pub(super) files: Vec<Watched>,
}

impl Request {
    pub(super) fn answer(&self, loader: &mut Loader) -> Event {
        let result =
            loader.load(&self.source).map(|scene| Opened { view: self.overrides.view(&scene), scene });
        if let Ok(Opened { scene, view }) = &result
            && self.style.or(view.style).is_none_or(Style::hides_lines)
        {
            scene.world.build_surfaces();
        }
        Event::Loaded(Box::new(Loaded { serial: self.serial, result, files: loader.files.clone() }))
    }
}

pub(super) struct Loading {
    requests: Sender<Request>,
    progress: Arc<Progress>,
}

impl Loading {
    pub(super) fn start(events: Sender<Event>) -> Self {
        let (requests, waiting) = mpsc::channel::<Request>();
        let mut loader = Loader::default();
        let progress = Arc::clone(&loader.progress);
        thread::spawn(move || {
            while let Ok(first) = waiting.recv() {
                let all: Vec<Request> = [first].into_iter().chain(waiting.try_iter()).collect();
                all.iter().flat_map(|request| &request.changed).for_each(|path| loader.forget(path));
                drop(events.send(all[all.len() - 1].answer(&mut loader)));
            }
        });
        Self { requests, progress }
    }

    pub(super) fn request(&self, request: Request) {
        drop(self.requests.send(request));
    }

    pub(super) fn percent(&self) -> usize {
        self.progress.percent()
    }
}
