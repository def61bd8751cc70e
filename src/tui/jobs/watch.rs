//! Noticing that files have changed.
//!
//! Editors save by renaming over a file, so it is the folders that are watched. A file system may
//! send no events at all, so the files' stamps are compared now and then as well; once that finds a
//! change that no event told of, they are compared often.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{env, thread};

use notify::event::{AccessKind, AccessMode};
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::scene::Watched;

/// A save is several events. It is over when none has come for this long.
const QUIET: Duration = Duration::from_millis(15);
/// A file that is written without pause is still shown this often.
const PATIENCE: Duration = Duration::from_millis(300);
const POLL: Duration = Duration::from_millis(80);
const SAFETY_POLL: Duration = Duration::from_secs(1);

enum Message {
    Watch(Vec<Watched>),
    Touched(Vec<PathBuf>),
}

pub(crate) struct Watcher(Sender<Message>);

impl Watcher {
    pub(crate) fn start(poll: bool, tell: impl Fn(Vec<PathBuf>) + Send + 'static) -> Self {
        let (sender, messages) = mpsc::channel();
        let touches = sender.clone();
        let on_event = move |event: notify::Result<notify::Event>| {
            // Reading a file is an event too, and to heed it would be to reload for ever.
            let is_write = |kind: EventKind| {
                !kind.is_access() || kind == EventKind::Access(AccessKind::Close(AccessMode::Write))
            };
            if let Some(event) = event.ok().filter(|event| is_write(event.kind)) {
                drop(touches.send(Message::Touched(event.paths)));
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
        thread::spawn(move || watch_loop.run(&messages, tell));
        Self(sender)
    }

    /// Replaces the files. One that has changed since its stamp was taken is reported at once.
    pub(crate) fn watch(&self, files: Vec<Watched>) {
        drop(self.0.send(Message::Watch(files)));
    }
}

struct WatchLoop {
    notifier: Option<RecommendedWatcher>,
    is_polling: bool,
    folders: BTreeSet<PathBuf>,
    files: Vec<Watched>,
    /// Files that an event named. They are reported even if their stamps are too coarse to differ.
    touched: BTreeSet<PathBuf>,
    /// As it was at the start.
    current_folder: Option<PathBuf>,
}

/// A path that an event may give for a file.
struct Name {
    place: PathBuf,
    file: PathBuf,
}

/// Where a file is listed, and where it really is if that is elsewhere.
fn places(file: &Watched) -> impl Iterator<Item = PathBuf> {
    let listed = || {
        Some(
            std::path::absolute(&file.path).ok()?.parent()?.canonicalize().ok()?.join(file.path.file_name()?),
        )
    };
    listed().into_iter().chain(file.stamp.real_path.clone())
}

impl WatchLoop {
    fn run(mut self, messages: &Receiver<Message>, tell: impl Fn(Vec<PathBuf>)) {
        let mut names: Vec<Name> = Vec::new();
        let (mut due, mut latest) = (Instant::now() + POLL, None);
        loop {
            match messages.recv_timeout(due.saturating_duration_since(Instant::now())) {
                Ok(Message::Watch(files)) => {
                    names = files
                        .iter()
                        .flat_map(|file| places(file).map(|place| Name { place, file: file.path.clone() }))
                        .collect();
                    self.watch_folders(names.iter().filter_map(|name| name.place.parent()));
                    self.files = files;
                    due = Instant::now() + QUIET;
                    latest.get_or_insert(due);
                }
                Ok(Message::Touched(paths)) => {
                    for Name { file, .. } in names.iter().filter(|name| paths.contains(&name.place)) {
                        self.touched.insert(file.clone());
                        due = (Instant::now() + QUIET).min(*latest.get_or_insert(Instant::now() + PATIENCE));
                    }
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
            if Instant::now() >= due {
                let changed = self.take_changed();
                self.is_polling |= !changed.is_empty() && latest.is_none();
                if !changed.is_empty() {
                    tell(changed);
                }
                (due, latest) = (Instant::now() + if self.is_polling { POLL } else { SAFETY_POLL }, None);
            }
        }
    }

    /// A folder is watched again even if it was before, since it may have been replaced.
    fn watch_folders<'a>(&mut self, folders: impl Iterator<Item = &'a Path>) {
        let Some(notifier) = &mut self.notifier else { return };
        let folders: BTreeSet<PathBuf> = folders.map(Path::to_owned).collect();
        self.folders.difference(&folders).for_each(|old| drop(notifier.unwatch(old)));
        self.is_polling |= folders
            .iter()
            .filter(|folder| notifier.watch(folder, RecursiveMode::NonRecursive).is_err())
            .count()
            > 0;
        self.folders = folders;
    }

    /// A process stays in a folder that was removed or moved away, and would never see the one made in its place.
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
            let now = Watched::now(&file.path);
            if now != *file {
                self.touched.insert(std::mem::replace(file, now).path);
            }
        }
        std::mem::take(&mut self.touched).into_iter().collect()
    }
}
