//! Loading a file and all that it includes, and remembering what was read so that it can be watched.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;

use rustc_hash::{FxHashMap, FxHashSet};

use super::build::{self, Includer, Usage};
use super::source::{Source, Watched};
use super::{Scene, cameras, schema};
use crate::camera::Stance;
use crate::clip::ZClip;
use crate::error::{Error, printable};
use crate::import::{
    Context, Format, Model, ModelFormat, Progress, Stamp, decode, read_file, read_model, relative_path,
    without_gzip,
};
use crate::mistakes::{both, try_all};
use crate::notation::{Recovered, recover};
use crate::world::{Node, World};

/// Parsers recurse, and a caller's thread may have too small a stack for the deepest nesting allowed.
const STACK_BYTES: usize = 64 << 20;

#[derive(Debug)]
struct Loaded {
    model: Model,
    warnings: Vec<String>,
    files: Vec<Watched>,
}

/// Loads one source after another, and keeps the models of the last for the next.
#[derive(Debug, Default)]
pub(crate) struct Loader {
    pub(crate) progress: Arc<Progress>,
    /// What the last load read or tried to read.
    pub(crate) files: Vec<Watched>,
    models: FxHashMap<PathBuf, Loaded>,
}

impl Loader {
    pub(crate) fn load(&mut self, source: &Source) -> Result<Scene, Error> {
        self.files.clear();
        self.progress.restart();
        let result = self.run(source, |load| load.source(source));
        // A save with a typo in it must not cost the models that it did not get as far as.
        if result.is_ok() {
            let used: FxHashSet<&PathBuf> = self.files.iter().map(|file| &file.path).collect();
            self.models.retain(|path, _| used.contains(path));
        }
        result.map_err(|error| error.in_file(source.path().display()))
    }

    /// For a scene that a program has put together.
    pub(super) fn build(&mut self, written: schema::Scene) -> Result<Scene, Error> {
        let source = Source::Bytes { name: "scene".to_owned(), bytes: Arc::default() };
        self.run(&source, |load| {
            load.written(written, "", Watched { path: PathBuf::new(), stamp: Stamp::default() })
        })
    }

    fn run(
        &mut self,
        source: &Source,
        read: impl FnOnce(&mut Load<'_>) -> Result<Scene, Error> + Send,
    ) -> Result<Scene, Error> {
        let mut load = Load {
            loader: self,
            included: FxHashMap::default(),
            open: Vec::new(),
            warnings: Vec::new(),
            usage: Usage::default(),
        };
        thread::scope(|scope| {
            let work = || read(&mut load).and_then(|scene| load.finish(scene, source));
            let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
            worker.map_err(Error::new)?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    /// Makes the next load read a file again, even if its stamp is too coarse to show a change.
    pub(crate) fn forget(&mut self, changed: &Path) {
        self.models.retain(|_, loaded| loaded.files.iter().all(|file| file.path != changed));
    }
}

/// The state of one load.
struct Load<'a> {
    loader: &'a mut Loader,
    /// By real path, so that a file is shared however often it is included.
    included: FxHashMap<PathBuf, Result<Arc<Node>, Error>>,
    /// The scene files being read, outermost first.
    open: Vec<Watched>,
    warnings: Vec<String>,
    usage: Usage,
}

impl Load<'_> {
    fn source(&mut self, source: &Source) -> Result<Scene, Error> {
        match source {
            Source::File(path) => self.file(Watched::now(path)),
            Source::Bytes { bytes, .. } => self.contents(
                bytes.to_vec(),
                Watched { path: source.path().to_owned(), stamp: Stamp::default() },
            ),
        }
    }

    fn finish(&mut self, mut scene: Scene, source: &Source) -> Result<Scene, Error> {
        if let Some(cause) = build::excess(&scene.world.root) {
            return Err(Error::new(cause));
        }
        if scene.world.root.tally.is_empty() {
            self.warnings.push(format!("{}: the scene has no geometry to draw", source.name()));
        }
        scene.title = if scene.title.trim().is_empty() { source.name() } else { printable(scene.title) };
        scene.warnings = self.warnings.iter().map(printable).collect();
        Ok(scene)
    }

    /// The error names no file if this one could not be read at all.
    fn file(&mut self, file: Watched) -> Result<Scene, Error> {
        let path = file.path.clone();
        if let Some(loaded) =
            self.loader.models.remove(&path).filter(|loaded| !loaded.files.iter().any(Watched::has_changed))
        {
            self.loader.files.extend(loaded.files.iter().cloned());
            return Ok(self.keep(&path, loaded));
        }
        self.loader.files.push(file.clone());
        self.contents(read_file(&path)?, file).map_err(|error| error.in_file(path.display()))
    }

    fn contents(&mut self, bytes: Vec<u8>, file: Watched) -> Result<Scene, Error> {
        let bytes = without_gzip(bytes)?;
        match Format::detect(&bytes, &file.path)? {
            Format::Scene => self.scene(&decode(&bytes)?, file),
            Format::Model(format) => self.model(format, bytes, &file),
        }
    }

    fn scene(&mut self, source: &str, file: Watched) -> Result<Scene, Error> {
        let Recovered { text, value, mistakes } = recover(source, &schema::LISTS)?;
        let scene = self.written(value, &text, file);
        both(mistakes.map_or(Ok(()), Err), scene)
            .map(|((), scene)| scene)
            .map_err(|error| error.found_in(source))
    }

    fn written(&mut self, written: schema::Scene, source: &str, file: Watched) -> Result<Scene, Error> {
        let (path, nothing) = (file.path.clone(), World::new(Node::nothing()));
        self.open.push(file);
        let world = build::graph(&written, source, &path, self).map(World::new);
        self.open.pop();
        let camera_in = |world: &World| {
            written
                .camera
                .as_ref()
                .map(|camera| camera.checked(source, |camera| cameras::build(camera, world)))
                .transpose()
        };
        try_all!(camera = camera_in(world.as_ref().unwrap_or(&nothing)), world = world);
        Ok(Scene {
            written_camera: camera_in(&nothing).ok().flatten(),
            camera,
            title: written.title.unwrap_or_default(),
            stance: Stance::default(),
            z_clip: ZClip::from_enabled(written.z_clip.unwrap_or(true)),
            style: Some(written.style.unwrap_or_default()),
            world,
            unit: None,
            layers: Arc::default(),
            warnings: Vec::new(),
        })
    }

    fn model(&mut self, format: ModelFormat, bytes: Vec<u8>, file: &Watched) -> Result<Scene, Error> {
        let mut files = vec![file.clone()];
        let mut read_beside = |written: &str| {
            let path = relative_path(&file.path, written)?;
            files.push(Watched::now(&path));
            read_file(&path)
                .map_err(|error| Error::new(format_args!("it needs {}: {}", path.display(), error.cause())))
        };
        let mut context = Context::new(&self.loader.progress, &mut read_beside);
        let (model, warnings) = (read_model(format, bytes, &mut context), context.warnings);
        self.loader.files.extend(files[1..].iter().cloned());
        Ok(self.keep(&file.path, Loaded { model: model?, warnings, files }))
    }

    fn keep(&mut self, path: &Path, loaded: Loaded) -> Scene {
        self.warnings.extend(loaded.warnings.iter().map(|warning| format!("{}: {warning}", path.display())));
        let scene = Scene::of_model(&loaded.model);
        self.loader.models.insert(path.to_owned(), loaded);
        scene
    }
}

impl Includer for Load<'_> {
    fn include(&mut self, path: &Path) -> Result<Arc<Node>, Error> {
        let file = Watched::now(path);
        let Some(real_path) = file.stamp.real_path.clone() else {
            return self.file(file).map(|scene| scene.world.root);
        };
        if let Some(first) = self.open.iter().position(|open| open.stamp.real_path == file.stamp.real_path) {
            let names: Vec<String> = self.open[first..]
                .iter()
                .chain([&file])
                .map(|open| open.path.display().to_string())
                .collect();
            return Err(Error::new(format_args!("these files form a cycle: {}", names.join(" -> "))));
        }
        if !self.included.contains_key(&real_path) {
            let root = self.file(file).map(|scene| scene.world.root);
            self.included.insert(real_path.clone(), root);
        }
        self.included[&real_path].clone()
    }

    fn usage(&mut self) -> &mut Usage {
        &mut self.usage
    }

    fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
    }
}
