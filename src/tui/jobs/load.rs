//! Loading on a thread of its own, so that keys work meanwhile.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread;

use crate::error::Error;
use crate::import::Progress;
use crate::pipeline::{Overrides, View};
use crate::scene::{Loader, Scene, Source, Watched};

#[derive(Clone, Debug)]
pub(crate) struct Request {
    /// Distinguishes the response to the latest request from responses to earlier ones.
    pub(crate) serial: u64,
    pub(crate) source: Source,
    pub(crate) overrides: Overrides,
    pub(crate) changed: Vec<PathBuf>,
}

/// A scene, and the view that it opens in.
pub(crate) struct Opened {
    pub(crate) scene: Scene,
    pub(crate) view: View,
}

pub(crate) struct Loaded {
    pub(crate) serial: u64,
    pub(crate) result: Result<Opened, Error>,
    pub(crate) files: Vec<Watched>,
}

impl Request {
    pub(crate) fn answer(&self, loader: &mut Loader) -> Loaded {
        let result =
            loader.load(&self.source).map(|scene| Opened { view: self.overrides.view(&scene), scene });
        Loaded { serial: self.serial, result, files: loader.files.clone() }
    }
}

pub(crate) struct Loading {
    requests: Sender<Request>,
    progress: Arc<Progress>,
}

impl Loading {
    pub(crate) fn start(tell: impl Fn(Box<Loaded>) + Send + 'static) -> Self {
        let (requests, waiting) = mpsc::channel::<Request>();
        let mut loader = Loader::default();
        let progress = Arc::clone(&loader.progress);
        thread::spawn(move || {
            while let Ok(first) = waiting.recv() {
                let all: Vec<Request> = [first].into_iter().chain(waiting.try_iter()).collect();
                for path in all.iter().flat_map(|request| &request.changed) {
                    loader.forget(path);
                }
                tell(Box::new(all[all.len() - 1].answer(&mut loader)));
            }
        });
        Self { requests, progress }
    }

    pub(crate) fn request(&self, request: Request) {
        drop(self.requests.send(request));
    }

    pub(crate) fn percent(&self) -> usize {
        self.progress.percent()
    }
}
