//! Loading on a thread of its own, so that keys work meanwhile.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread;

use crate::error::Error;
use crate::import::Progress;
use crate::pipeline::{OpenedScene, Overrides};
use crate::scene::{LoadOptions, Loader, Source, WatchedFile};

#[derive(Clone, Debug)]
pub(crate) struct LoadRequest {
    /// Distinguishes the response to the latest request from responses to earlier ones.
    pub(crate) serial: u64,
    pub(crate) source: Source,
    pub(crate) options: LoadOptions,
    pub(crate) overrides: Overrides,
    pub(crate) changed: Vec<PathBuf>,
}

pub(crate) struct LoadResponse {
    pub(crate) serial: u64,
    pub(crate) result: Result<OpenedScene, Error>,
    pub(crate) files: Vec<WatchedFile>,
}

impl LoadRequest {
    pub(crate) fn answer(&self, loader: &mut Loader) -> LoadResponse {
        loader.options = self.options.clone();
        let result = loader.load(&self.source).and_then(|scene| self.overrides.open(&scene));
        LoadResponse { serial: self.serial, result, files: loader.files.clone() }
    }
}

pub(crate) struct LoadThread {
    requests: Sender<LoadRequest>,
    progress: Arc<Progress>,
}

impl LoadThread {
    pub(crate) fn start(emit: impl Fn(Box<LoadResponse>) + Send + 'static) -> Self {
        let (requests, waiting) = mpsc::channel::<LoadRequest>();
        let mut loader = Loader::default();
        let progress = Arc::clone(&loader.progress);
        thread::spawn(move || {
            while let Ok(first) = waiting.recv() {
                let all: Vec<LoadRequest> = [first].into_iter().chain(waiting.try_iter()).collect();
                for path in all.iter().flat_map(|request| &request.changed) {
                    loader.forget(path);
                }
                emit(Box::new(all[all.len() - 1].answer(&mut loader)));
            }
        });
        Self { requests, progress }
    }

    pub(crate) fn request(&self, request: LoadRequest) {
        drop(self.requests.send(request));
    }

    pub(crate) fn percent(&self) -> usize {
        self.progress.percent()
    }
}
