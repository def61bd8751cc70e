//! Noticing that files have changed.
//!
//! Editors save by renaming over a file, so the folders are watched rather than the files. A file system may
//! send no events at all, so the files' stamps are also polled slowly. Once a poll finds a change that no
//! event reported, polling becomes fast.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{env, thread};

use notify::event::{AccessKind, AccessMode};
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::scene::WatchedFile;

/// One save causes several events, so a change is reported only once none has come for this long.
const DEBOUNCE: Duration = Duration::from_millis(15);
/// A file that is written without pause is still shown this often.
const MAX_DELAY: Duration = Duration::from_millis(300);
const FAST_POLL: Duration = Duration::from_millis(80);
const SLOW_POLL: Duration = Duration::from_secs(1);

enum WatchMessage {
    Watch(Vec<WatchedFile>),
    Touched(Vec<PathBuf>),
}

pub(crate) struct Watcher(Sender<WatchMessage>);

impl Watcher {
    pub(crate) fn start(poll: bool, emit: impl Fn(Vec<PathBuf>) + Send + 'static) -> Self {
        let (sender, messages) = mpsc::channel();
        let touches = sender.clone();
        let on_event = move |event: notify::Result<notify::Event>| {
            // Reading a file is an event too, and to heed it would be to reload for ever.
            let is_write = |kind: EventKind| {
                !kind.is_access() || kind == EventKind::Access(AccessKind::Close(AccessMode::Write))
            };
            if let Ok(event) = event
                && is_write(event.kind)
            {
                drop(touches.send(WatchMessage::Touched(event.paths)));
            }
        };
        let notifier = if poll { None } else { notify::recommended_watcher(on_event).ok() };
        let watch_loop = WatchLoop {
            is_polling: notifier.is_none(),
            notifier,
            folders: BTreeSet::new(),
            files: Vec::new(),
            touched: BTreeSet::new(),
            current_folder: env::current_dir().ok(),
        };
        thread::spawn(move || watch_loop.run(&messages, emit));
        Self(sender)
    }

    /// Replaces the watched files. A file that has changed since its stamp was taken is reported at once.
    pub(crate) fn watch(&self, files: Vec<WatchedFile>) {
        drop(self.0.send(WatchMessage::Watch(files)));
    }
}

struct WatchLoop {
    notifier: Option<RecommendedWatcher>,
    is_polling: bool,
    folders: BTreeSet<PathBuf>,
    files: Vec<WatchedFile>,
    /// Files that an event named. They are reported even if their stamps are too coarse to differ.
    touched: BTreeSet<PathBuf>,
    /// The working directory when the viewer started.
    current_folder: Option<PathBuf>,
}

/// A path that an event may give for a file.
struct EventPath {
    place: PathBuf,
    file: PathBuf,
}

/// The path of the file's own directory entry, which may be a symbolic link.
fn entry_path(file: &Path) -> Option<PathBuf> {
    Some(std::path::absolute(file).ok()?.parent()?.canonicalize().ok()?.join(file.file_name()?))
}

impl WatchLoop {
    fn run(mut self, messages: &Receiver<WatchMessage>, emit: impl Fn(Vec<PathBuf>)) {
        let mut names: Vec<EventPath> = Vec::new();
        let mut due = Instant::now() + FAST_POLL;
        // The latest time to report by. This is `None` while no event is waiting, so that only a poll is due.
        let mut latest = None;
        loop {
            match messages.recv_timeout(due.saturating_duration_since(Instant::now())) {
                Ok(WatchMessage::Watch(files)) => {
                    names.clear();
                    for file in &files {
                        for place in
                            [entry_path(&file.path), file.stamp.real_path.clone()].into_iter().flatten()
                        {
                            names.push(EventPath { place, file: file.path.clone() });
                        }
                    }
                    self.watch_folders(names.iter().filter_map(|name| name.place.parent()));
                    self.files = files;
                    due = Instant::now() + DEBOUNCE;
                    latest.get_or_insert(due);
                }
                Ok(WatchMessage::Touched(paths)) => {
                    for EventPath { file, .. } in names.iter().filter(|name| paths.contains(&name.place)) {
                        self.touched.insert(file.clone());
                        due = (Instant::now() + DEBOUNCE)
                            .min(*latest.get_or_insert(Instant::now() + MAX_DELAY));
                    }
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
            if Instant::now() >= due {
                let changed = self.take_changed();
                self.is_polling |= !changed.is_empty() && latest.is_none();
                if !changed.is_empty() {
                    emit(changed);
                }
                due = Instant::now() + if self.is_polling { FAST_POLL } else { SLOW_POLL };
                latest = None;
            }
        }
    }

    /// A folder is watched again even if it was before, since it may have been replaced.
    fn watch_folders<'a>(&mut self, folders: impl Iterator<Item = &'a Path>) {
        let Some(notifier) = &mut self.notifier else { return };
        let folders: BTreeSet<PathBuf> = folders.map(Path::to_owned).collect();
        for old in self.folders.difference(&folders) {
            drop(notifier.unwatch(old));
        }
        for folder in &folders {
            self.is_polling |= notifier.watch(folder, RecursiveMode::NonRecursive).is_err();
        }
        self.folders = folders;
    }

    /// Re-enters the working directory if it was replaced. The process would otherwise stay in the old one.
    fn follow_current_folder(&self) {
        if let Some(folder) = &self.current_folder
            && env::current_dir().ok().as_ref() != Some(folder)
        {
            let _ = env::set_current_dir(folder);
        }
    }

    fn take_changed(&mut self) -> Vec<PathBuf> {
        self.follow_current_folder();
        for file in &mut self.files {
            let now = WatchedFile::now(&file.path);
            if now != *file {
                self.touched.insert(std::mem::replace(file, now).path);
            }
        }
        std::mem::take(&mut self.touched).into_iter().collect()
    }
}
